//! Boundedness, liveness and reversibility against their definitions.

use std::collections::HashSet;
use std::ops::ControlFlow::Continue;

use taktnet::analysis::{ReachEnd, Verdicts, verdicts};
use taktnet::net::{Net, TransitionId};

use crate::analysis::{fire, random_net};
use crate::support::{for_each_seed, net_of};

const LIMIT: usize = 150;

/// Every marking that `start` leads to, unless there are more than `limit`.
fn future(net: &Net, start: &[u64], limit: usize) -> Option<HashSet<Vec<u64>>> {
    let (mut seen, mut open) = (HashSet::from([start.to_vec()]), vec![start.to_vec()]);
    while let Some(marking) = open.pop() {
        let next = net.transitions().filter_map(|(id, _)| fire(net, &marking, id));
        open.extend(next.filter(|next| seen.insert(next.clone())));
        if seen.len() > limit {
            return None;
        }
    }
    Some(seen)
}

fn check_witnesses(net: &Net, found: &Verdicts, initial: &[u64]) {
    let play = |from: &[u64], firings: &[TransitionId]| {
        firings.iter().try_fold(from.to_vec(), |marking, &id| fire(net, &marking, id)).unwrap()
    };
    if let Some(pump) = found.pump() {
        let start = play(initial, pump.lead_in());
        let end = play(&start, &pump.repeated().repeat(30));
        assert!(!pump.growing().is_empty());
        for (id, _) in net.places() {
            let gain = end[id.index()] - start[id.index()];
            assert_eq!(gain >= 30, pump.growing().contains(&id));
        }
    }
    if let Some((firings, dead)) = found.dead_transition() {
        let later = future(net, &play(initial, firings), LIMIT).unwrap();
        assert!(later.iter().all(|marking| fire(net, marking, dead).is_none()));
    }
    if let Some(firings) = found.no_return() {
        let later = future(net, &play(initial, firings), LIMIT);
        assert!(later.map_or(found.pump().is_some(), |later| !later.contains(initial)));
    }
}

#[test]
fn every_verdict_meets_its_definition_and_every_witness_replays() {
    for_each_seed(1500, |random| {
        let net = random_net(random);
        let initial: Vec<_> = net.places().map(|(_, place)| place.tokens()).collect();
        let found = verdicts(&net, LIMIT, |_| Continue(()));
        check_witnesses(&net, &found, &initial);
        let given = [found.is_bounded(), found.is_live(), found.is_reversible()];
        let Some(markings) = future(&net, &initial, LIMIT) else {
            return assert!(!given.contains(&Some(true)));
        };
        let futures: Vec<_> = markings.iter().map(|it| future(&net, it, LIMIT).unwrap()).collect();
        let enables =
            |later: &HashSet<Vec<u64>>, id| later.iter().any(|it| fire(&net, it, id).is_some());
        let live = futures.iter().all(|later| net.transitions().all(|(id, _)| enables(later, id)));
        let reversible = futures.iter().all(|later| later.contains(&initial));
        assert_eq!(given, [true, live, reversible].map(Some));
    });
}

#[test]
fn a_pump_is_a_proof_only_if_what_it_fills_does_not_inhibit_it() {
    let judge = |inhibitors: &str| {
        let transitions = format!(
            r#"(name: "go", inputs: ["a"], outputs: ["b"], inhibitors: [{inhibitors}]),
               (name: "back", inputs: ["b"], outputs: ["a", "heap"])"#
        );
        let net = net_of(r#"(name: "a", tokens: 1), (name: "b"), (name: "heap")"#, &transitions);
        verdicts(&net, usize::MAX, |_| Continue(()))
    };
    for free in [judge(""), judge(r#""b""#)] {
        assert_eq!((free.reach().end(), free.is_reversible()), (ReachEnd::Unbounded, Some(false)));
        assert_eq!(
            (free.pump().unwrap().lead_in().len(), free.pump().unwrap().repeated().len()),
            (0, 2)
        );
    }
    let capped = judge(r#"("heap", 5000)"#);
    assert_eq!(
        (capped.is_bounded(), capped.is_live(), capped.reach().markings()),
        (Some(true), Some(false), 10_001)
    );
}
