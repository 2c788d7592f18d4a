//! Proving that the clock will never advance. A long instant alone is no proof: it may end.

use super::simulator::Simulator;
use super::wiring::Duration;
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
        let Some(rank) = probe.state.choose(wiring) else { return Ok(()) };
        probe.state.start(wiring, rank);
        endless = mark.recurs_but_for_agenda(&probe).is_some();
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
    for (rank, node) in wiring.nodes.iter().enumerate() {
        let inputs = node.inputs.of(&wiring.inputs);
        // A transition that takes no time never holds its server, so that input does not count.
        let needed = simulator.net.inputs(node.id).count().max(1);
        if needed == 1
            && inputs[0].weight == 1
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
    let mut leaks: Vec<usize> = (0..kept.len()).filter(|&rank| kept[rank] == 0).collect();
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
    const SHOWN: usize = 12;
    busy.sort_unstable();
    let mut names: Vec<_> =
        busy.iter().take(SHOWN).map(|&id| format!("{:?}", net.transition(id).name())).collect();
    if busy.len() > SHOWN {
        names.push(format!("and {} more", busy.len() - SHOWN));
    }
    let past = time.map_or(String::new(), |time| format!(" past time {time}"));
    let verb = if busy.len() == 1 { "keeps" } else { "keep" };
    Error::new(format!(
        "the clock cannot advance{past}: {} {verb} firing in no time",
        names.join(", ")
    ))
    .with_help("give one of them a delay; for a net with no times at all, try --default-delay 1")
}
