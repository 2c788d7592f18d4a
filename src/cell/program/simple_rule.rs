//! The rule that runs an order in any cell, as a controller would.
//!
//! Parts enter in order, and take parallel machines in turn. Each machine serves them in that order.
//! The robot moves a part on only when a later part needs its machine. Before a step with a longest
//! time it clears the way ahead, and then stays with the part. On a plain line this is `reverse`.
//!
//! It never deadlocks, since a part waits only for older ones. How far a part has come depends only
//! on the parts behind it, so once the first cycle's parts have all left, every cycle is the same.

use super::{ActionKind, RawAction};
use crate::cell::{Cell, INPUT};

/// One step of the part at one position of the order.
#[derive(Clone, Copy)]
struct Booking {
    spot: usize,
    /// How many parts earlier the machine's last user entered, and its last step there.
    behind: Option<(usize, usize)>,
}

struct Controller<'a> {
    cell: &'a Cell,
    order: &'a [u32],
    /// For each position, its steps from the input to the output.
    bookings: Vec<Vec<Booking>>,
    /// The step that each part so far is at.
    reached: Vec<u8>,
    actions: Vec<RawAction>,
    /// The fewest parts that entered from one part's entry to its exit, not counting itself.
    quickest_exit: usize,
}

/// One cycle of the rule, from the first part's entry.
pub(super) fn actions(cell: &Cell, order: &[u32]) -> Vec<RawAction> {
    let bookings = bookings(cell, order);
    let (reached, actions, quickest_exit) = (Vec::new(), Vec::new(), usize::MAX);
    let mut controller = Controller { cell, order, bookings, reached, actions, quickest_exit };
    controller.settle(None);
    if cell.turnaround().is_some() {
        // One part must leave for each that enters, so each leaves as early as the earliest did.
        controller.settle(Some(controller.quickest_exit));
    }
    let mut actions = controller.actions;
    let first = actions.iter().position(|each| each.spot == INPUT).unwrap_or(0);
    actions.rotate_left(first);
    actions
}

/// Gives each step the machine that has gone longest without one, starting afresh in each cycle.
fn bookings(cell: &Cell, order: &[u32]) -> Vec<Vec<Booking>> {
    let machines: Vec<_> = (1..=cell.machines.len()).map(|at| cell.machine_spots(at)).collect();
    let (mut last_turn, mut turn) = (vec![0; cell.spots.len()], 0);
    let mut book = |part: usize| -> Vec<Booking> {
        let steps = (1..=cell.steps(part)).map(|step| {
            let stations = cell.visit(part, step).stations.iter();
            let spots = stations.flat_map(|&station| machines[station - 1].clone());
            let spot = spots.min_by_key(|&spot| last_turn[spot]).expect("a step has a machine");
            turn += 1;
            last_turn[spot] = turn;
            spot
        });
        let spots = [INPUT].into_iter().chain(steps).chain([cell.output()]);
        spots.map(|spot| Booking { spot, behind: None }).collect()
    };
    let mut bookings: Vec<_> = order.iter().map(|&part| book(part as usize)).collect();

    // The second round finds the users of the cycle before.
    let mut last_user: Vec<Option<(usize, usize)>> = vec![None; cell.spots.len()];
    for number in 0..2 * order.len() {
        let steps = &mut bookings[number % order.len()];
        let on_machines = 1..steps.len() - 1;
        for booking in &mut steps[on_machines.clone()] {
            booking.behind = last_user[booking.spot].map(|(user, step)| (number - user, step));
        }
        on_machines.for_each(|step| last_user[steps[step].spot] = Some((number, step)));
    }
    bookings
}

impl Controller<'_> {
    /// Runs from an empty cell until the moves of one cycle repeat, and keeps those. Each part
    /// leaves by the time that `stay` more have entered, if that is given.
    fn settle(&mut self, stay: Option<usize>) {
        self.reached.clear();
        let size = self.order.len();
        while self.reached.len() < size || (0..size).any(|part| !self.has_left(part)) {
            self.actions.clear();
            for _ in 0..size {
                let newest = self.reached.len();
                self.reached.push(0);
                if let Some(due) = stay.and_then(|stay| newest.checked_sub(stay)) {
                    self.advance(due, self.exit(due));
                }
                self.advance(newest, 1);
            }
        }
    }

    fn exit(&self, part: usize) -> usize {
        self.bookings[part % self.order.len()].len() - 1
    }

    fn has_left(&self, part: usize) -> bool {
        usize::from(self.reached[part]) == self.exit(part)
    }

    /// Brings the part that entered as number `part` at least to step `target`.
    fn advance(&mut self, part: usize, target: usize) {
        let position = part % self.order.len();
        let (cell, kind) = (self.cell, self.order[position] as usize);
        while usize::from(self.reached[part]) < target {
            let first = usize::from(self.reached[part]) + 1;
            let limited = (first..).take_while(|&step| cell.visit(kind, step).longest.is_some());
            let run = first..=first + limited.count();
            for step in run.clone() {
                if let Some((earlier, its_step)) = self.bookings[position][step].behind
                    && let Some(user) = part.checked_sub(earlier)
                {
                    self.advance(user, its_step + 1);
                }
            }
            for step in run {
                for (action, step) in [(ActionKind::Pick, step - 1), (ActionKind::Put, step)] {
                    let spot = self.bookings[position][step].spot;
                    self.actions.push(RawAction { kind: action, part: kind, spot, step });
                }
                self.reached[part] = step as u8;
            }
            if self.has_left(part) {
                self.quickest_exit = self.quickest_exit.min(self.reached.len() - 1 - part);
            }
        }
    }
}
