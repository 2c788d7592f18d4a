//! The closed forms for three machines under S6. They exist to check the net, and nothing else
//! uses them.

use super::{Cell, Handling, Order, Policy, Travel};
use crate::{Result, Time};

/// The cycle time of one order by the exact recurrence, and by the paper's Lemma 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClosedForms {
    /// The exact cycle time.
    pub recurrence: Time,
    /// An upper bound: it forgets that M3 keeps working while the robot waits at M1.
    pub lemma1: Time,
    /// Where Lemma 1 counts too much. The excesses add up to its difference from the recurrence.
    pub overcounts: Vec<Overcount>,
}

/// A part whose time on M3 Lemma 1 counts although the robot spends it waiting at M1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overcount {
    /// The part on M3, as an index into [`Cell::parts`].
    pub on_last: usize,
    /// The part after it, for which the robot waits at M1.
    pub on_first: usize,
    /// How long that wait is.
    pub wait: Time,
    /// How much Lemma 1 counts twice.
    pub excess: Time,
}

impl Cell {
    /// The closed forms, if they apply: a plain cell of three machines, S6, one δ and one ε.
    ///
    /// # Errors
    /// If the order is not for this cell.
    pub fn closed_forms(&self, order: &Order) -> Result<Option<ClosedForms>> {
        self.check_order(order)?;
        let is_s6 = self.is_compiled()
            && self.machines.len() == 3
            && self.policy().activities(3) == Policy::Reverse.activities(3);
        let (true, &Travel::Step(delta), &Handling::Uniform(epsilon)) =
            (is_s6, self.travel(), self.handling())
        else {
            return Ok(None);
        };
        let n = order.size();
        let part = |k: usize, back: usize| order.sequence[(k + 2 * n - back) % n] as usize;
        // a′[k], b′[k − 1] and c′[k − 2]: machine i holds the part that entered i cycles ago.
        let reduced = |k: usize| {
            [0, 1, 2].map(|i| {
                (self.parts[part(k, i)].times()[i] - delta * 8 - epsilon * 4).max(Time::ZERO)
            })
        };
        let waits = |k: usize, carried: Time| {
            let [a, b, c] = reduced(k);
            let x = b.max(c - carried);
            (x, (a - x).max(Time::ZERO))
        };

        // A pass adds a constant to the carried y and clamps it, so its fixed point is where it
        // sends the lowest y, or else where it sends the highest.
        let pass = |carried: Time| (0..n).fold(carried, |y, k| waits(k, y).1);
        let lowest = pass(Time::ZERO);
        let mut carried = if pass(lowest) == lowest { lowest } else { pass(crate::limits::TIME) };

        let moving = (delta * 12 + epsilon * 8) * n as u64;
        let mut forms = ClosedForms { recurrence: moving, lemma1: moving, overcounts: Vec::new() };
        for k in 0..n {
            let (x, y) = waits(k, carried);
            let longest = reduced(k).into_iter().max().unwrap_or_default();
            forms.recurrence += x + y;
            forms.lemma1 += longest;
            if longest > x + y {
                let (on_last, on_first) = (part(k, 2), part(k, 1));
                forms.overcounts.push(Overcount {
                    on_last,
                    on_first,
                    wait: carried,
                    excess: longest - x - y,
                });
            }
            carried = y;
        }
        Ok(Some(forms))
    }
}
