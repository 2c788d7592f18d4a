//! Weighted choice among enabled transitions of one priority, in logarithmic time.

use rand::RngExt;

use super::draw::Random;
use super::wiring::Wiring;
use crate::net::Net;

#[derive(Clone, Debug)]
pub(super) struct Lottery {
    /// By rank; `None` for a transition with no weight.
    tickets: Vec<Option<Ticket>>,
    /// One for each priority that has weights.
    drums: Vec<Drum>,
}

#[derive(Clone, Copy, Debug)]
struct Ticket {
    drum: usize,
    leaf: usize,
    weight: f64,
}

#[derive(Clone, Debug, Default)]
struct Drum {
    ranks: Vec<usize>,
    /// A binary tree of sums, rooted at 1, whose leaves are the entered weights.
    sums: Vec<f64>,
    entered: usize,
}

impl Lottery {
    /// `None` if the net has no weights.
    pub(super) fn new(net: &Net, wiring: &Wiring) -> Option<Self> {
        net.transitions().find_map(|(_, transition)| transition.weight())?;
        let mut drums: Vec<Drum> = Vec::new();
        let mut priority = None;
        let ticket = |(rank, node): (usize, &super::wiring::Node)| {
            let transition = net.transition(node.id);
            let weight = transition.weight()?;
            if priority.replace(transition.priority()) != Some(transition.priority()) {
                drums.push(Drum::default());
            }
            let number = drums.len() - 1;
            let drum = &mut drums[number];
            drum.ranks.push(rank);
            drum.sums.extend([0.0; 2]);
            Some(Ticket { drum: number, leaf: drum.ranks.len() - 1, weight })
        };
        let tickets = wiring.nodes.iter().enumerate().map(ticket).collect();
        Some(Self { tickets, drums })
    }

    pub(super) fn set_entered(&mut self, rank: usize, entered: bool) {
        let Some(ticket) = self.tickets[rank] else { return };
        let drum = &mut self.drums[ticket.drum];
        drum.entered = if entered { drum.entered + 1 } else { drum.entered - 1 };
        let mut at = drum.ranks.len() + ticket.leaf;
        drum.sums[at] = if entered { ticket.weight } else { 0.0 };
        while at > 1 {
            at /= 2;
            drum.sums[at] = drum.sums[2 * at] + drum.sums[2 * at + 1];
        }
    }

    /// The last rank that `rank` draws against, if it has a weight.
    pub(super) fn last_rival(&self, rank: usize) -> Option<usize> {
        self.drums[self.tickets[rank]?.drum].ranks.last().copied()
    }

    /// Draws among `rank` and its enabled rivals; `None` if there is nothing to choose.
    pub(super) fn draw(&self, rank: usize, random: &mut Random) -> Option<usize> {
        let drum = &self.drums[self.tickets[rank]?.drum];
        if drum.entered < 2 {
            return None;
        }
        let mut left_over = random.random::<f64>() * drum.sums[1];
        let mut at = 1;
        while at < drum.ranks.len() {
            at *= 2;
            // Rounding must never lead into an empty branch.
            if left_over >= drum.sums[at] && drum.sums[at + 1] > 0.0 {
                left_over -= drum.sums[at];
                at += 1;
            }
        }
        Some(drum.ranks[at - drum.ranks.len()])
    }
}
