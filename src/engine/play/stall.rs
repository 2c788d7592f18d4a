//! Proving that the clock will never advance. A long instant alone is no proof: it may end.

use super::simulator::Simulator;
use super::wiring::{Duration, Node};
use crate::net::{Net, TransitionId};
use crate::{Error, Result, Time};

/// Looks up to `steps` firings ahead, and fails if this instant provably never ends.
#[cold]
pub(super) fn check(simulator: &Simulator, steps: u64) -> Result<()> {
    let wiring = &*simulator.wiring;
    let mut mark = simulator.mark();
    let mut probe = simulator.clone();
    let mut endless = false;
    for _ in 0..steps {
        let Some(rank) = probe.state.choose::<false>(wiring) else { return Ok(()) };
        probe.state.start::<false>(wiring, rank);
        probe.state.settle(wiring);
        endless = mark.recurs_at_once(&probe);
        if endless {
            break;
        }
    }
    if steps == 0 || !(endless || is_trapped(&probe)) {
        return Ok(());
    }
    let fired = |&rank: &usize| probe.state.starts[rank] > simulator.state.starts[rank];
    let busy = (0..wiring.nodes.len()).filter(fired).map(|rank| wiring.nodes[rank].id);
    Err(stalled(simulator.net, Some(simulator.now()), busy.collect()))
}

/// Whether some token is caught among places that it must leave at once, and only for each other.
/// That holds whatever is drawn, which a repeated state cannot show.
fn is_trapped(simulator: &Simulator) -> bool {
    let (wiring, slots) = (&*simulator.wiring, &simulator.state.slots);
    let mut inside = vec![false; slots.len()];
    let mut givers = vec![Vec::new(); slots.len()];
    // An exponential race waits until nothing else can fire, so it has no part in this.
    let takes_part = |node: &Node| simulator.net.transition(node.id).race_rate().is_none();
    for (rank, node) in wiring.nodes.iter().enumerate().filter(|(_, node)| takes_part(node)) {
        let inputs = node.inputs.of(&wiring.inputs);
        // A transition that takes no time never holds its server, so that input does not count.
        let needed = simulator.net.inputs(node.id).count().max(1);
        if needed == 1
            && inputs.first().is_some_and(|input| input.weight == 1)
            && simulator.net.inhibitors(node.id).next().is_none()
        {
            inside[inputs[0].place as usize] = slots[inputs[0].place as usize].delay == 0;
        }
        node.outputs
            .of(&wiring.outputs)
            .iter()
            .for_each(|flow| givers[flow.place as usize].push(rank));
    }

    // A transition leaks if it takes time, or has no output inside. Its inputs are then outside.
    let mut kept: Vec<usize> = (wiring.nodes.iter())
        .map(|node| match node.duration {
            Duration::Fixed(0) => node
                .outputs
                .of(&wiring.outputs)
                .iter()
                .filter(|to| inside[to.place as usize])
                .count(),
            _ => 0,
        })
        .collect();
    let mut leaks: Vec<usize> = (0..kept.len())
        .filter(|&rank| kept[rank] == 0 && takes_part(&wiring.nodes[rank]))
        .collect();
    while let Some(rank) = leaks.pop() {
        for flow in wiring.nodes[rank].inputs.of(&wiring.inputs) {
            if std::mem::take(&mut inside[flow.place as usize]) {
                for &giver in &givers[flow.place as usize] {
                    if kept[giver] == 1 {
                        leaks.push(giver);
                    }
                    kept[giver] = kept[giver].saturating_sub(1);
                }
            }
        }
    }
    slots.iter().zip(inside).any(|(slot, inside)| inside && slot.usable > 0)
}

/// The error for a clock that stops, at `time` if that is known, while these transitions fire.
pub(crate) fn stalled(net: &Net, time: Option<Time>, mut busy: Vec<TransitionId>) -> Error {
    busy.sort_unstable();
    let past = time.map_or(String::new(), |time| format!(" past time {time}"));
    let verb = if busy.len() == 1 { "keeps" } else { "keep" };
    let names = net.name_transitions(&busy);
    let help = if busy.iter().any(|&id| net.transition(id).is_untimed()) {
        "give one of them a delay, or `default_delay=1` to every transition that has no timing"
    } else {
        "give one of them a delay"
    };
    Error::new(format!("the clock cannot advance{past}: {names} {verb} firing in no time"))
        .with_help(help)
}
