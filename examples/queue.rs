//! An M/M/1 queue at 80% load, beside its formula.

use taktnet::engine::Simulation;
use taktnet::net::{Distribution, Net, Place, Transition};

fn main() -> taktnet::Result<()> {
    let exponential = |mean: u32| Distribution::Exponential { mean: mean.into() };
    let mut net = Net::builder();
    let queue = net.place(Place::new("queue"));
    let arrive = net.transition(Transition::new("arrive").with_delay(exponential(5)));
    let serve = net.transition(Transition::new("serve").with_delay(exponential(4)).with_servers(1));
    net.output(arrive, queue, 1).input(queue, serve, 1);

    let waiting = Simulation::new().run(&net.build()?)?.mean_tokens(queue);
    let margin = waiting.margin().unwrap_or(f64::NAN);
    println!("{:.2} ± {margin:.2} wait on average; ρ²/(1 − ρ) is 3.2", waiting.mean());
    Ok(())
}
