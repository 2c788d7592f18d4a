//! Bounds that hold for every program of some parts.
//!
//! **Machines.** Between two put-downs on a machine lie the first one, the stay, the pick-up and the
//! reload: the robot's least time until it can put the next part down there, or a changeover if that
//! is longer. Those spans fill one cycle on each machine. So the steps that can only be done in a
//! group of c machines need c cycles between them, and one machine has at least a c-th of them.
//! If more than c types share the group, at most c − 1 have machines to themselves, and each of the
//! others is changed over to at least once.
//!
//! **The load station** holds each part for a put-down, a turnaround and a pick-up.
//!
//! **The robot** handles each part twice for each step. With one gripper it also carries each alone.
//! After a put-down it must then wait for that part or go to another station, and in all it must
//! come back empty from the output to the input once for each part. With two grippers, one move may
//! carry two parts.

use super::shop::{Load, Shop};
use super::timer::Period;
use crate::cell::{INPUT, Order};

/// More groups than this are not set against each other.
const MOST_GROUPS: usize = 256;
/// Changeovers count up to this many part types, since each pair is looked at.
const MOST_TYPES: usize = 2_000;
const NEVER: i64 = i64::MAX / 4;

/// What each load needs at least, wherever it stands in a program.
pub(super) struct Needs {
    /// From a pick-up at its next machine until it is put down there.
    pub(super) reloads: Vec<i64>,
    /// What its carry adds to a round of the robot that takes shortest paths.
    pub(super) robot: Vec<i64>,
}

impl Needs {
    pub(super) fn new(shop: &Shop) -> Self {
        let returns = returns(shop);
        let reload = |at: usize| {
            let ways = ends(shop, at).flat_map(|(from, to)| {
                let shelves =
                    shelf_stations(shop, &shop.loads[at]).map(move |shelf| (shelf, to, false));
                shelves.chain([(from, to, from == to)])
            });
            let time = |(from, to, is_revisit): (usize, usize, bool)| match shop.grippers {
                // The part that is picked up may be the one that is put down.
                _ if is_revisit => 0,
                1 => {
                    returns[to][from]
                        + handling(shop, from)
                        + carry(shop, &shop.loads[at], from, to)
                }
                _ => returns[to][to],
            };
            ways.map(time).min().unwrap_or(0)
        };
        let robot = |at: usize| {
            let is_straight = shop.grippers == 1 && !shop.may_shelve(&shop.loads[at]);
            let time = |(from, to)| {
                let slowness = carry(shop, &shop.loads[at], from, to) - shop.shortest(from, to);
                handling(shop, from) + handling(shop, to) + if is_straight { slowness } else { 0 }
            };
            ends(shop, at).map(time).min().unwrap_or(0)
        };
        let all = 0..shop.loads.len();
        Self { reloads: all.clone().map(reload).collect(), robot: all.map(robot).collect() }
    }
}

/// One for the robot, each group of machines and any load station. No program that makes the parts
/// of `order` has a shorter cycle than any.
pub(super) fn bounds(shop: &Shop, needs: &Needs, order: &Order) -> Vec<Period> {
    let mut counts = vec![0; shop.first_load.len()];
    order.parts().for_each(|part| counts[part] += 1);
    let counts = &counts;
    let groups =
        (0..shop.groups.len().min(MOST_GROUPS)).map(|group| machines(shop, needs, counts, group));
    let turnaround = shop.cell.turnaround().map(|_| {
        let finished = &shop.loads[shop.loads.len() - 1];
        counts.iter().sum::<i64>()
            * (handling(shop, INPUT) + handling(shop, shop.stations - 1) + finished.time)
    });
    groups.chain(turnaround.map(Period::whole)).chain([robot(shop, counts)]).collect()
}

fn handling(shop: &Shop, station: usize) -> i64 {
    let spot = if station == shop.stations - 1 {
        shop.sites.len() - 1
    } else if station == 0 {
        0
    } else {
        shop.cell.machine_spots(station).start
    };
    shop.sites[spot].handling
}

fn carry(shop: &Shop, load: &Load, from: usize, to: usize) -> i64 {
    load.carry.unwrap_or(shop.travel(from, to))
}

/// Each pair of stations between which a load may go.
fn ends<'a>(shop: &Shop<'a>, load: usize) -> impl Iterator<Item = (usize, usize)> + use<'a> {
    let Load { part, done, .. } = shop.loads[load];
    let (origins, targets) =
        (shop.cell.visit(part, done).stations, shop.cell.visit(part, done + 1).stations);
    origins.iter().flat_map(move |&from| targets.iter().map(move |&to| (from, to)))
}

fn shelf_stations<'a>(shop: &'a Shop, load: &Load) -> impl Iterator<Item = usize> + use<'a> {
    let shelves = if shop.may_shelve(load) { shop.shelves.clone() } else { 0..0 };
    shelves.map(|shelf| shop.sites[shelf].station)
}

fn is_alone(shop: &Shop, station: usize) -> bool {
    (1..shop.stations - 1).contains(&station)
        && shop.cell.count(station - 1) + shop.cell.shelves(station - 1) == 1
}

/// For each station, the least time from the end of a pick-up there. With one gripper: until that
/// part is put down and the robot is at each station. With two: until it can put another down there.
fn returns(shop: &Shop) -> Vec<Vec<i64>> {
    let stations = 0..shop.stations;
    if shop.grippers == 2 {
        let reload = |at: usize| {
            let others = stations.clone().filter(|&other| other != at || !is_alone(shop, at));
            let trips = others.map(|other| {
                shop.shortest(at, other) + handling(shop, other) + shop.shortest(other, at)
            });
            vec![trips.fold(shop.switch, i64::min); shop.stations]
        };
        return stations.clone().map(reload).collect();
    }
    let mut rid = vec![vec![NEVER; shop.stations]; shop.stations];
    for (at, load) in shop.loads.iter().enumerate() {
        for (from, to) in ends(shop, at) {
            let shelves = shelf_stations(shop, load).map(|shelf| (shelf, shop.travel(from, shelf)));
            for (to, time) in shelves.chain([(to, carry(shop, load, from, to))]) {
                rid[from][to] = rid[from][to].min(time + handling(shop, to));
            }
        }
    }
    let onwards = |rid: &Vec<i64>| {
        let to = |next: usize| {
            stations.clone().map(|at| rid[at] + shop.shortest(at, next)).min().unwrap_or(0)
        };
        stations.clone().map(to).map(|time| if time >= NEVER { 0 } else { time }).collect()
    };
    rid.iter().map(onwards).collect()
}

fn machines(shop: &Shop, needs: &Needs, counts: &[i64], group: usize) -> Period {
    let spots = &shop.groups[group];
    let sites = || spots.iter().map(|&spot| &shop.sites[usize::from(spot)]);
    let is_inside: Vec<bool> =
        shop.groups.iter().map(|other| other.iter().all(|it| spots.contains(it))).collect();
    let own = (0..shop.loads.len())
        .filter(|&at| is_inside[shop.loads[at].group] && !shop.loads[at].is_finished);
    let handling = sites().map(|site| site.handling).min().unwrap_or(0);
    let span = |at: usize| {
        (2 * handling + shop.loads[at].time + needs.reloads[at], counts[shop.loads[at].part])
    };
    let mut spans: Vec<(i64, i64)> = own.clone().map(span).collect();
    spans.sort_unstable();

    let (size, longest) = (spots.len() as i64, spans.last().map_or(0, |&(span, _)| span));
    let all: i64 = spans.iter().map(|(span, count)| span * count).sum();
    let mut on_fullest = (spans.iter().map(|(_, count)| count).sum::<i64>() + size - 1) / size;
    let shortest = spans.iter().map(|&(span, count)| {
        let taken = count.min(on_fullest);
        on_fullest -= taken;
        span * taken
    });
    let fullest = shortest.sum::<i64>().max(longest);

    let station = sites().map(|site| site.station).max().unwrap_or(0);
    let has_changeovers =
        sites().all(|site| site.station == station) && shop.has_changeovers(station);
    let changeovers =
        if has_changeovers { changeovers(shop, needs, own, station, spots.len()) } else { 0 };
    Period { length: all + changeovers, laps: size }.max(Period::whole(fullest))
}

/// What changeovers add to the reloads of the `own` loads of a station of `size` machines.
fn changeovers(
    shop: &Shop,
    needs: &Needs,
    own: impl Iterator<Item = usize>,
    station: usize,
    size: usize,
) -> i64 {
    let mut visitors: Vec<usize> =
        shop.loads.iter().filter(|it| shop.goes_to(it, station)).map(|it| it.part).collect();
    visitors.dedup();
    let own: Vec<usize> = own.collect();
    let types = own.chunk_by(|&a, &b| shop.loads[a].part == shop.loads[b].part);
    if visitors.len() > MOST_TYPES || types.clone().count() <= size {
        return 0;
    }
    let extra = |loads: &[usize]| {
        let part = shop.loads[loads[0]].part;
        let others = visitors.iter().filter(|&&other| other != part);
        let least = others.map(|&other| shop.changeover(station, other, part)).min().unwrap_or(0);
        (least - loads.iter().map(|&at| needs.reloads[at]).max().unwrap_or(0)).max(0)
    };
    let mut extras: Vec<i64> = types.map(extra).collect();
    extras.sort_unstable();
    extras[..extras.len() + 1 - size].iter().sum()
}

fn robot(shop: &Shop, counts: &[i64]) -> Period {
    let total = |time: &dyn Fn(&Load, usize, usize) -> i64| -> i64 {
        let least =
            |at: usize| ends(shop, at).map(|(from, to)| time(&shop.loads[at], from, to)).min();
        (0..shop.loads.len()).map(|at| least(at).unwrap_or(0) * counts[shop.loads[at].part]).sum()
    };
    let handled = total(&|_, from, to| handling(shop, from) + handling(shop, to));
    let output = shop.stations - 1;
    if shop.grippers == 2 {
        return Period {
            length: 2 * handled + total(&|_, from, to| shop.shortest(from, to)),
            laps: 2,
        };
    }
    let loaded = total(&|load, from, to| {
        if shop.may_shelve(load) { shop.shortest(from, to) } else { carry(shop, load, from, to) }
    });
    let nearest =
        |at: usize| (0..output).filter(|&next| next != at).map(|next| shop.travel(at, next)).min();
    let nearest: Vec<i64> = (0..shop.stations).map(|at| nearest(at).unwrap_or(0)).collect();
    let onwards = total(&|load, _, to| match to {
        _ if to == output => nearest[to],
        _ if is_alone(shop, to) => nearest[to].min(load.time),
        _ => 0,
    });
    let back = counts.iter().sum::<i64>() * shop.shortest(output, INPUT);
    Period::whole(handled + loaded + onwards.max(back))
}
