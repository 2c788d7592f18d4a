//! The search for programs against OR-Tools CP-SAT, on one thread each.

use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;
use taktnet::Time;
use taktnet::cell::{Cell, Part, Policy, Step, Travel};
use taktnet::search::{Method, Search, Status};

use crate::python::run_peer;

/// Tanks and sets.
const LINES: [(usize, usize); 13] = [
    (12, 1),
    (18, 1),
    (24, 1),
    (30, 1),
    (36, 1),
    (12, 2),
    (16, 2),
    (20, 2),
    (12, 3),
    (14, 3),
    (36, 2),
    (24, 3),
    (36, 3),
];
const PROOF_SECONDS: u64 = 60;
/// Parts, and the machines at each station.
const CELLS: [(usize, &[usize]); 4] =
    [(10, &[1, 2, 1]), (15, &[2, 1, 3]), (20, &[1, 2, 2, 1]), (30, &[2, 3, 1])];
const PEER_SECONDS: u64 = 20;

/// A cell as the peer takes it. A step is its station, its time, its limit and its carry.
struct Problem {
    travel: Vec<Vec<u32>>,
    handling: u32,
    counts: Vec<usize>,
    routes: Vec<Vec<Visit>>,
}

type Visit = (usize, u32, Option<u32>, Option<u32>);

/// Plating lines, each to a proof.
pub(crate) fn hoists() {
    let (mut ours_in_all, mut theirs_in_all) = (0.0, 0.0);
    for ((tanks, sets), seed) in LINES.into_iter().zip(1..) {
        let line = plating_line(tanks, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let search = Search::new().method(Method::Exact).sets(sets).threads(1);
        let ours = search.time_limit(Duration::from_secs(PROOF_SECONDS)).run(&line.cell()).unwrap();
        let cycle_time = ours.cycle_time().to_f64();
        print!(
            "  {tanks} tanks, {sets} sets: ours {cycle_time:.1} {} in {:.3} s",
            ours.status(),
            ours.seconds()
        );
        let Some(theirs) = line.peer(sets, PROOF_SECONDS) else { continue };
        // The peer's cycle times are whole, so its bound may be above a fraction.
        assert!(ours.lower_bound().to_f64() <= theirs[0]);
        assert!(
            ours.status() != Status::Optimal || theirs[3] == 0.0 || theirs[0] <= cycle_time * 1.01
        );
        let status = if theirs[3] == 1.0 { "optimal" } else { "feasible" };
        println!("; CP-SAT {} {status} in {:.3} s", theirs[0], theirs[2]);
        (ours_in_all, theirs_in_all) = (ours_in_all + ours.seconds(), theirs_in_all + theirs[2]);
    }
    println!(
        "  in all {ours_in_all:.2} s against {theirs_in_all:.2} s: a ratio of {:.3}",
        ours_in_all / theirs_in_all
    );
}

/// Cells with parallel machines, in a tenth of the peer's time.
pub(crate) fn twins() {
    println!("cycle time / lower bound");
    for ((parts, counts), seed) in CELLS.into_iter().zip(1..) {
        let problem = twin_cell(parts, counts, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let search =
            Search::new().sets(1).threads(1).time_limit(Duration::from_secs(PEER_SECONDS) / 10);
        let ours = search.run(&problem.cell()).unwrap();
        print!(
            "  {parts} parts on {counts:?}: ours {} / {:.0} in {:.1} s",
            ours.cycle_time(),
            ours.lower_bound().to_f64(),
            ours.seconds()
        );
        if let Some(theirs) = problem.peer(1, PEER_SECONDS) {
            assert!(ours.lower_bound().to_f64() <= theirs[0]);
            println!("; CP-SAT {} / {} in {:.1} s", theirs[0], theirs[1], theirs[2]);
        }
    }
}

/// Tanks in a row, 1 to 6 apart, with the load station at one end. Stays last 30 to 200, and may be
/// 20 to 100% longer. A carry takes 15 more than the way.
fn plating_line(tanks: usize, random: &mut Xoshiro256PlusPlus) -> Problem {
    let mut places = vec![0u32];
    (0..tanks).for_each(|at| places.push(places[at] + random.random_range(1..=6)));
    places.push(0);
    let travel: Vec<Vec<u32>> =
        places.iter().map(|a| places.iter().map(|b| a.abs_diff(*b)).collect()).collect();
    let visit = |station: usize| {
        let (time, is_tank) = (random.random_range(30..=200), station <= tanks);
        let longest = time * random.random_range(120..=200) / 100;
        (
            station,
            time * u32::from(is_tank),
            is_tank.then_some(longest),
            Some(travel[station - 1][station] + 15),
        )
    };
    let routes = vec![(1..=tanks + 1).map(visit).collect()];
    Problem { travel, handling: 0, counts: vec![1; tanks + 2], routes }
}

/// A line with 4 between neighbours and 4 for handling. Times are 20 to 120 for each machine of a station.
fn twin_cell(parts: usize, counts: &[usize], random: &mut Xoshiro256PlusPlus) -> Problem {
    let counts = [&[1], counts, &[1]].concat();
    let stations = 0..counts.len();
    let travel = stations
        .clone()
        .map(|a| stations.clone().map(|b| 4 * a.abs_diff(b) as u32).collect())
        .collect();
    let mut visit = |station: usize| {
        let time = random.random_range(20..=120) * counts[station] as u32;
        (station, if station + 1 < counts.len() { time } else { 0 }, None, None)
    };
    let routes = (0..parts).map(|_| stations.clone().skip(1).map(&mut visit).collect()).collect();
    Problem { travel, handling: 4, counts, routes }
}

impl Problem {
    fn cell(&self) -> Cell {
        let name = |station: usize| format!("M{station}");
        let step = |&(station, time, longest, carry): &Visit| {
            let step = longest.into_iter().fold(Step::new(name(station), time), Step::with_longest);
            carry.into_iter().fold(step, Step::with_carry)
        };
        let part = |(route, number): (&Vec<Visit>, usize)| {
            let ((.., carry_out), steps) = route.split_last().unwrap();
            carry_out.iter().copied().fold(
                Part::routed(format!("P{number}"), steps.iter().map(step)),
                Part::with_carry_out,
            )
        };
        let machines = 1..self.counts.len() - 1;
        let travel = self.travel.iter().map(|row| row.iter().copied().map(Time::from).collect());
        let cell = Cell::builder()
            .machines(machines.clone().map(name))
            .parts(self.routes.iter().zip(1..).map(part));
        let cell =
            machines.fold(cell, |cell, station| cell.count(name(station), self.counts[station]));
        cell.travel(Travel::Matrix(travel.collect()))
            .handling(self.handling)
            .policy(Policy::Free)
            .build()
            .unwrap()
    }

    fn peer(&self, sets: usize, seconds: u64) -> Option<Vec<f64>> {
        let parts = vec![&self.routes[..]; sets].concat();
        let input = json!({ "travel": self.travel, "handling": self.handling, "counts": self.counts, "parts": parts });
        run_peer("cp_sat_programs.py", &[&seconds.to_string()], &input.to_string())
    }
}
