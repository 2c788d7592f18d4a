//! Speed as a ratio to a peer in the same run. `cargo bench -- NAME` runs one benchmark.

mod cycle_ratio;
mod engine;
mod markov;
mod oracle;
mod programs;
mod python;
#[cfg(feature = "cli")]
mod scaling;
mod search;
mod timing;

const BENCHMARKS: &[(&str, fn())] = &[
    ("oracle", oracle::run),
    ("python", oracle::python),
    ("engine", engine::run),
    ("cycle_ratio", cycle_ratio::run),
    ("markov", markov::run),
    ("search", search::run),
    ("hoists", programs::hoists),
    ("twins", programs::twins),
    #[cfg(feature = "cli")]
    ("scaling", scaling::run),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n== {name}");
            run();
        }
    }
}
