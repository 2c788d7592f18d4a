//! The static analysis, against naive versions and known answers.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::ControlFlow::{Break, Continue};

use rand::RngExt;
use taktnet::Time;
use taktnet::analysis::{
    Circuit, Class, CycleRatio, ReachEnd, class, cycle_ratio, reach, token_free_circuit,
};
use taktnet::cell::{Cell, Part};
use taktnet::net::{Delay, Distribution, Net, Place, Transition, TransitionId};

use crate::support::{Random, for_each_seed};

/// A place of a marked graph: producer, consumer, delay in ticks, tokens.
type Link = (usize, usize, i128, u64);

fn marked_graph(transitions: Vec<Transition>, links: &[Link]) -> Net {
    let mut net = Net::builder();
    let ids: Vec<_> = transitions.into_iter().map(|node| net.transition(node)).collect();
    for (at, &(from, to, ticks, tokens)) in links.iter().enumerate() {
        let place = Place::new(format!("p{at}")).with_delay(Time::from_ticks(ticks));
        let place = net.place(place.with_tokens(tokens));
        net.output(ids[from], place, 1).input(place, ids[to], 1);
    }
    net.build().unwrap()
}

fn instant(count: usize) -> Vec<Transition> {
    (0..count).map(|at| Transition::new(format!("t{at}"))).collect()
}

/// A small marked graph with ties, loops, parallel places, sources, servers and lists.
fn random_marked_graph(random: &mut Random) -> Net {
    let with_lists = random.random_bool(0.5);
    let count = random.random_range(1..=if with_lists { 3 } else { 7 });
    let longest = [1, 5, 1000, 10i128.pow(18)][random.random_range(0..4)];
    let most_tokens = [1, 3, 7, 10u64.pow(12)][random.random_range(0..4)];
    let time = |random: &mut Random| Time::from_ticks(random.random_range(0..=longest));
    let dress = |node: Transition| match random.random_range(0..4) {
        0 | 1 if with_lists => {
            let length = random.random_range(1..=3);
            node.with_delay((0..length).map(|_| time(random)).collect::<Vec<_>>())
        }
        2 => node.with_delay(time(random)).with_servers(random.random_range(1..=3)),
        _ => node.with_delay(time(random)),
    };
    let transitions = instant(count).into_iter().map(dress).collect();
    let links: Vec<Link> = (0..random.random_range(0..=2 * count))
        .map(|_| {
            let (from, to) = (random.random_range(0..count), random.random_range(0..count));
            let fewest = u64::from(from >= to && random.random_bool(0.8));
            (from, to, time(random).ticks(), random.random_range(fewest..=most_tokens))
        })
        .collect();
    marked_graph(transitions, &links)
}

fn delay(net: &Net, id: TransitionId, firing: u64) -> i128 {
    match net.transition(id).delay() {
        Delay::Fixed(time) => time.ticks(),
        Delay::List(times) => times[firing as usize % times.len()].ticks(),
        _ => unreachable!("these nets are not random"),
    }
}

fn servers(net: &Net, id: TransitionId) -> Option<u64> {
    let node = net.transition(id);
    let has_one = matches!(node.delay(), Delay::List(_)) || net.inputs(id).count() == 0;
    node.servers().or(has_one.then_some(1))
}

/// For each firing of a cycle, the arcs that leave it: target, ticks and tokens.
fn unroll(net: &Net, firings: u64) -> Vec<Vec<(usize, i128, i128)>> {
    let mut arcs = Vec::new();
    for ((id, _), firing) in net.transitions().flat_map(|t| (0..firings).map(move |k| (t, k))) {
        let places = net.outputs(id).map(|(place, _)| {
            let takes = |&(other, _): &_| net.inputs(other).any(|(input, _)| input == place);
            let (to, _) = net.transitions().find(takes).unwrap();
            (to, net.place(place).delay().ticks(), net.place(place).tokens())
        });
        let links = places.chain(servers(net, id).map(|servers| (id, 0, servers)));
        let arc = |(to, ticks, tokens): (TransitionId, i128, u64)| {
            let to = to.index() * firings as usize + ((firing + tokens) % firings) as usize;
            (to, ticks + delay(net, id, firing), ((firing + tokens) / firings).into())
        };
        arcs.push(links.map(arc).collect());
    }
    arcs
}

/// Ticks over tokens. With no tokens it stands for a deadlock, and is above all else.
type Fraction = (i128, i128);

fn larger(a: Fraction, b: Fraction) -> Fraction {
    if a.1 == 0 || (b.1 != 0 && a.0 * b.1 >= b.0 * a.1) { a } else { b }
}

/// Each firing's pace, from a list of every circuit.
fn naive_paces(arcs: &[Vec<(usize, i128, i128)>]) -> Vec<Fraction> {
    let mut paces = vec![(0, 1); arcs.len()];
    for (start, pace) in paces.iter_mut().enumerate() {
        let mut paths = vec![(start, 0u64, 0, 0)];
        while let Some((node, seen, time, tokens)) = paths.pop() {
            for &(to, more_time, more_tokens) in &arcs[node] {
                let (time, tokens) = (time + more_time, tokens + more_tokens);
                if to == start {
                    *pace = larger(*pace, (time, tokens));
                } else if to > start && seen & 1 << to == 0 {
                    paths.push((to, seen | 1 << to, time, tokens));
                }
            }
        }
    }
    for from in (0..arcs.len()).cycle().take(arcs.len().pow(2)) {
        arcs[from].iter().for_each(|&(to, ..)| paces[to] = larger(paces[to], paces[from]));
    }
    paces
}

#[track_caller]
fn assert_same(found: Option<taktnet::Ratio>, (ticks, tokens): Fraction) {
    let common = num_integer::gcd(ticks, tokens * 1_000_000);
    let expected = (tokens != 0).then(|| (ticks / common, tokens * 1_000_000 / common));
    assert_eq!(found.map(|ratio| ratio.fraction()), expected);
}

/// Checks that `circuit` is a simple circuit of `net`, and returns its ratio.
fn walk(net: &Net, circuit: &Circuit, firings: u64) -> Fraction {
    let steps = circuit.steps();
    let keys: HashSet<_> = steps.iter().map(|step| (step.firing(), step.transition())).collect();
    assert_eq!(keys.len(), steps.len());
    assert_eq!(keys.iter().min(), Some(&(steps[0].firing(), steps[0].transition())));
    let (mut time, mut tokens) = (0, 0);
    for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
        let held = if let Some(place) = step.place() {
            assert!(net.outputs(step.transition()).any(|(output, _)| output == place));
            assert!(net.inputs(next.transition()).any(|(input, _)| input == place));
            time += net.place(place).delay().ticks();
            net.place(place).tokens()
        } else {
            assert_eq!(step.transition(), next.transition());
            servers(net, step.transition()).unwrap()
        };
        assert_eq!((step.firing() + held) % firings, next.firing());
        time += delay(net, step.transition(), step.firing());
        tokens += (step.firing() + held) / firings;
    }
    assert_eq!(circuit.tokens(), tokens);
    (time, tokens.into())
}

/// The cycle ratio, once its circuit is seen to reach it.
fn witnessed(net: &Net) -> CycleRatio {
    let answer = cycle_ratio(net).unwrap();
    let ratio = walk(net, answer.circuit().unwrap(), answer.firings_per_cycle());
    assert_same(answer.cycle_time(), ratio);
    answer
}

fn cycle_time(net: &Net) -> String {
    witnessed(net).cycle_time().unwrap().to_string()
}

#[test]
fn the_cycle_ratio_is_the_largest_over_all_circuits() {
    for_each_seed(5000, |random| {
        let net = random_marked_graph(random);
        let answer = witnessed(&net);
        let firings = answer.firings_per_cycle();
        let paces = naive_paces(&unroll(&net, firings));
        assert_same(answer.cycle_time(), paces.iter().copied().reduce(larger).unwrap());
        for (id, _) in net.transitions() {
            assert_same(answer.pace(id), paces[id.index() * firings as usize]);
        }
        let blocking = token_free_circuit(&net);
        assert_eq!(blocking.as_ref(), answer.circuit().filter(|circuit| circuit.tokens() == 0));
    });
}

#[test]
fn figure_3_takes_128() {
    let parts = [Part::new("A", [100, 10, 10]), Part::new("B", [10, 10, 100])];
    let cell = Cell::builder().parts(parts).build().unwrap();
    assert_eq!(cycle_time(&cell.net(&cell.given_order()).unwrap()), "128");
}

#[test]
fn a_long_order_of_equal_parts_takes_as_long_as_each_alone() {
    let cell = |count| {
        let parts = (0..count).map(|at| Part::new(format!("p{at}"), [600, 10, 600]));
        Cell::builder().parts(parts).build().unwrap()
    };
    let time = |cell: Cell| cycle_time(&cell.net(&cell.given_order()).unwrap());
    assert_eq!([time(cell(1)), time(cell(10_000))], ["608", "6080000"]);
}

#[test]
fn a_long_ring_overflows_neither_the_stack_nor_128_bits() {
    let count = 50_000;
    let (ticks, tokens) = (10i128.pow(18), 10u64.pow(12));
    let mut ring: Vec<Link> = (0..count).map(|at| ((at + 1) % count, at, ticks, tokens)).collect();
    assert_eq!(cycle_time(&marked_graph(instant(count), &ring)), "1");
    // A place beside the first, with one token fewer, makes the ring slower by a hair.
    ring.push((1, 0, ticks, tokens - 1));
    ring[1].2 -= 1;
    let expected = (ticks * count as i128 - 1, i128::from(tokens) * count as i128 - 1);
    assert_same(witnessed(&marked_graph(instant(count), &ring)).cycle_time(), expected);
}

#[test]
fn a_line_whose_circuits_improve_a_hair_at_a_time_is_solved() {
    let count = 20_000;
    let pair = |at: usize| [(at - 1, at, 1, 1), (at, at - 1, 1_000_000_000_000 - at as i128, 1)];
    let line: Vec<Link> = (1..count).flat_map(pair).collect();
    assert_eq!(cycle_time(&marked_graph(instant(count), &line)), "500000");
}

#[test]
fn what_has_no_cycle_ratio_is_refused() {
    let refusal = |net: Net| cycle_ratio(&net).unwrap_err().to_string();
    assert!(refusal(plain_net(&[1], &[(&[0], &[])])).contains("not a marked graph"));

    let random = Transition::new("arrive").with_delay(Distribution::Exponential { mean: 2.into() });
    let random = marked_graph(vec![random], &[(0, 0, 0, 0)]);
    assert_eq!(token_free_circuit(&random).unwrap().steps().len(), 1);
    assert!(refusal(random).contains("\"arrive\" has a random delay"));

    let list = |length| Transition::new(format!("t{length}")).with_delay(vec![Time::ZERO; length]);
    let coprime = marked_graph([997, 991, 983, 977].map(list).into(), &[]);
    assert!(refusal(coprime).contains("too many firings in one cycle"));
}

#[test]
fn a_net_with_no_transitions_takes_no_time() {
    let answer = cycle_ratio(&marked_graph(Vec::new(), &[])).unwrap();
    assert_eq!((answer.cycle_time(), answer.circuit()), (Some(Time::ZERO.into()), None));
}

/// A net from each place's tokens, and each transition's inputs and outputs.
fn plain_net(tokens: &[u64], transitions: &[(&[usize], &[usize])]) -> Net {
    let mut net = Net::builder();
    let place = |(at, &tokens)| net.place(Place::new(format!("p{at}")).with_tokens(tokens));
    let places: Vec<_> = tokens.iter().enumerate().map(place).collect();
    for (node, (inputs, outputs)) in instant(transitions.len()).into_iter().zip(transitions) {
        let id = net.transition(node);
        inputs.iter().for_each(|&at| _ = net.input(places[at], id, 1));
        outputs.iter().for_each(|&at| _ = net.output(id, places[at], 1));
    }
    net.build().unwrap()
}

#[test]
fn a_net_is_in_the_narrowest_class_that_fits() {
    let of = |transitions| class(&plain_net(&[0, 0], transitions));
    assert_eq!(of(&[(&[0], &[1]), (&[1], &[0])]), Class::MarkedGraph);
    assert_eq!(of(&[(&[0], &[1]), (&[0], &[0])]), Class::StateMachine);
    assert_eq!(of(&[(&[0], &[0, 1]), (&[0], &[])]), Class::FreeChoice);
    assert_eq!(of(&[(&[0, 1], &[]), (&[0, 1], &[0])]), Class::ExtendedFreeChoice);
    assert_eq!(of(&[(&[0, 1], &[]), (&[1], &[0])]), Class::Ordinary);
    assert_eq!(of(&[(&[1], &[]), (&[0, 1], &[0])]), Class::Ordinary);
    assert_eq!(of(&[(&[0, 0], &[1])]), Class::Weighted);

    let mut net = Net::builder();
    let (stop, go) = (net.place(Place::new("stop")), net.transition(Transition::new("go")));
    net.inhibitor(stop, go, 1);
    assert_eq!(class(&net.build().unwrap()).to_string(), "net with inhibitors");
}

/// A small net with weights and inhibitors, among many places that nothing touches.
pub(crate) fn random_net(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let (spacing, scale) = if random.random_bool(0.1) { (70, 100_000) } else { (1, 1) };
    let places: Vec<_> = (0..random.random_range(1..6) * spacing)
        .map(|at| {
            let tokens = if at % spacing == 0 { random.random_range(0..4) * scale } else { 0 };
            net.place(Place::new(format!("p{at}")).with_tokens(tokens))
        })
        .collect();
    for node in instant(random.random_range(0..6)) {
        let id = net.transition(node);
        for &place in places.iter().step_by(spacing) {
            let weight = random.random_range(1..3) * scale;
            match random.random_range(0..10) {
                0..3 => net.input(place, id, weight),
                3..5 => net.output(id, place, weight),
                5 => net.input(place, id, scale).output(id, place, weight),
                6 => net.inhibitor(place, id, weight),
                _ => continue,
            };
        }
    }
    net.build().unwrap()
}

#[test]
fn just_the_marked_graphs_have_a_cycle_ratio() {
    for_each_seed(5000, |random| {
        let net = random_net(random);
        assert_eq!(cycle_ratio(&net).is_ok(), net.is_marked_graph());
    });
}

pub(crate) fn fire(net: &Net, marking: &[u64], id: TransitionId) -> Option<Vec<u64>> {
    let mut next = marking.to_vec();
    for (place, weight) in net.inputs(id) {
        next[place.index()] = next[place.index()].checked_sub(weight)?;
    }
    net.outputs(id).for_each(|(place, weight)| next[place.index()] += weight);
    net.inhibitors(id).all(|(place, weight)| marking[place.index()] < weight).then_some(next)
}

#[test]
fn reach_finds_what_a_naive_search_finds() {
    const LIMIT: usize = 200;
    for_each_seed(1000, |random| {
        let net = random_net(random);
        let successors = |marking: &[u64]| -> Vec<_> {
            net.transitions().filter_map(|(id, _)| fire(&net, marking, id)).collect()
        };
        let initial: Vec<_> = net.places().map(|(_, place)| place.tokens()).collect();
        let mut depths = HashMap::new();
        let mut queue = VecDeque::from([(initial.clone(), 0)]);
        while let Some((marking, depth)) = queue.pop_front().filter(|_| depths.len() <= LIMIT) {
            depths.entry(marking).or_insert_with_key(|marking| {
                queue.extend(successors(marking).into_iter().map(|next| (next, depth + 1)));
                depth
            });
        }
        let found = reach(&net, depths.len().min(LIMIT), |_| Continue(()));
        if depths.len() > LIMIT {
            return assert_eq!((found.end(), found.markings()), (ReachEnd::MarkingLimit, LIMIT));
        }
        assert_eq!((found.end(), found.markings()), (ReachEnd::Complete, depths.len()));
        assert_eq!(found.edges(), depths.keys().map(|m| successors(m).len() as u64).sum::<u64>());
        for (id, _) in net.places() {
            assert_eq!(Some(found.bound(id)), depths.keys().map(|m| m[id.index()]).max());
        }
        let dead = depths.iter().filter(|(marking, _)| successors(marking).is_empty());
        assert_eq!(found.dead_markings(), dead.clone().count());
        assert_eq!(found.shortest_to_dead().map(<[_]>::len), dead.map(|(_, &depth)| depth).min());
        if let Some(firings) = found.shortest_to_dead() {
            let end = firings.iter().try_fold(initial, |marking, &id| fire(&net, &marking, id));
            assert!(successors(&end.unwrap()).is_empty());
        }
    });
}

#[test]
fn progress_can_stop_an_endless_search() {
    let mut heard = 0;
    let found = reach(&plain_net(&[0], &[(&[], &[0])]), usize::MAX, |markings| {
        heard = markings;
        Break(())
    });
    assert_eq!((found.end(), found.markings()), (ReachEnd::Stopped, heard));
}
