//! Everywhere that a part can be: the input, each machine and shelf, and the output.
//!
//! Spots are numbered in that order, machines before shelves, so in a plain cell a spot's number is
//! its station's.

use std::ops::Range;

use super::Cell;
use crate::net::check_unique;
use crate::{Error, Result, limits};

/// The input's spot.
pub(crate) const INPUT: usize = 0;

/// Something in a cell that takes time or holds a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The robot.
    Robot,
    /// A machine, counted from 0. Each of several parallel machines has a number of its own.
    Machine(usize),
    /// A shelf, counted from 0.
    Shelf(usize),
    /// The one fixture that is both input and output.
    LoadStation,
}

/// What stands at one machine's station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Equipment {
    pub(super) count: usize,
    pub(super) shelves: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpotKind {
    Input,
    Machine,
    Shelf,
    Output,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spot {
    pub(crate) name: String,
    pub(crate) station: usize,
    pub(crate) kind: SpotKind,
}

impl Default for Equipment {
    fn default() -> Self {
        Self { count: 1, shelves: 0 }
    }
}

/// The spots of these machines.
pub(super) fn list(machines: &[String], equipment: &[Equipment]) -> Result<Vec<Spot>> {
    let all: u128 = equipment.iter().map(|each| each.count as u128 + each.shelves as u128).sum();
    limits::check("machines and shelves", all, limits::SPOTS)?;
    if let Some(at) = equipment.iter().position(|each| each.count == 0) {
        return Err(Error::new(format!("the count of machine {:?} is 0", machines[at]))
            .with_help("give at least 1, or leave the machine out"));
    }
    let mut spots = vec![Spot { name: "input".into(), station: 0, kind: SpotKind::Input }];
    for kind in [SpotKind::Machine, SpotKind::Shelf] {
        for ((machine, each), station) in machines.iter().zip(equipment).zip(1..) {
            let (stem, count) = match kind {
                SpotKind::Machine => (machine.clone(), each.count),
                _ => (format!("{machine} shelf"), each.shelves),
            };
            let name = |copy| if count == 1 { stem.clone() } else { format!("{stem} {copy}") };
            spots.extend((1..=count).map(|copy| Spot { name: name(copy), station, kind }));
        }
    }
    spots.push(Spot { name: "output".into(), station: machines.len() + 1, kind: SpotKind::Output });
    Ok(spots)
}

impl Cell {
    /// How many parallel machines stand for an entry of [`machines`](Self::machines).
    ///
    /// # Panics
    /// If the cell has no such entry.
    pub fn count(&self, machine: usize) -> usize {
        self.equipment[machine].count
    }

    /// How many shelves stand beside an entry of [`machines`](Self::machines).
    ///
    /// # Panics
    /// If the cell has no such entry.
    pub fn shelves(&self, machine: usize) -> usize {
        self.equipment[machine].shelves
    }

    /// The robot, then the load station if there is one, then each station's machines and shelves.
    pub fn resources(&self) -> impl Iterator<Item = Resource> + use<> {
        let mut spots: Vec<usize> = (0..self.output()).collect();
        spots.sort_by_key(|&spot| self.spots[spot].station);
        let resources: Vec<_> = spots.into_iter().filter_map(|s| self.resource_at(s)).collect();
        [Resource::Robot].into_iter().chain(resources)
    }

    /// What a resource is called, such as `robot`, `lathe`, `mill 2` or `mill shelf`.
    ///
    /// # Panics
    /// If the cell has no such machine or shelf.
    pub fn resource_name(&self, resource: Resource) -> &str {
        match self.spot_of(resource) {
            None => "robot",
            Some(INPUT) => "load station",
            Some(spot) => &self.spots[spot].name,
        }
    }

    pub(crate) fn spots(&self) -> &[Spot] {
        &self.spots
    }

    /// The output's spot.
    pub(crate) fn output(&self) -> usize {
        self.spots.len() - 1
    }

    /// The spots of the machines at a station.
    pub(crate) fn machine_spots(&self, station: usize) -> Range<usize> {
        let first = 1 + self.equipment[..station - 1].iter().map(|each| each.count).sum::<usize>();
        first..first + self.equipment[station - 1].count
    }

    pub(crate) fn shelf_spots(&self) -> Range<usize> {
        self.machine_spots(self.machines.len()).end..self.output()
    }

    pub(crate) fn has_parallel_machines(&self) -> bool {
        self.equipment.iter().any(|each| each.count > 1)
    }

    /// Whether there are parallel machines or shelves.
    pub(crate) fn has_extra_spots(&self) -> bool {
        self.spots.len() > self.machines.len() + 2
    }

    /// The spot that holds one part for actions at `spot`. An endless input or output has none, and
    /// a single load station counts as the input.
    pub(crate) fn holder(&self, spot: usize) -> Option<usize> {
        match self.spots[spot].kind {
            SpotKind::Machine | SpotKind::Shelf => Some(spot),
            SpotKind::Input | SpotKind::Output => self.turnaround.map(|_| INPUT),
        }
    }

    pub(crate) fn resource_at(&self, spot: usize) -> Option<Resource> {
        match self.spots[spot].kind {
            SpotKind::Machine => Some(Resource::Machine(spot - 1)),
            SpotKind::Shelf => Some(Resource::Shelf(spot - self.shelf_spots().start)),
            SpotKind::Input | SpotKind::Output => self.turnaround.map(|_| Resource::LoadStation),
        }
    }

    /// `None` for the robot.
    pub(crate) fn spot_of(&self, resource: Resource) -> Option<usize> {
        let among =
            |mut spots: Range<usize>, at| spots.nth(at).expect("the cell has that resource");
        match resource {
            Resource::Robot => None,
            Resource::Machine(at) => Some(among(1..self.shelf_spots().start, at)),
            Resource::Shelf(at) => Some(among(self.shelf_spots(), at)),
            Resource::LoadStation => Some(INPUT),
        }
    }

    /// A program names its spots, so their names must differ. A policy has no need of that.
    pub(super) fn check_spot_names(&self) -> Result<()> {
        check_unique("places for a part", self.spots.iter().map(|spot| spot.name.as_str()))
            .map_err(|error| error.with_help("a program could not tell them apart, so rename one"))
    }
}
