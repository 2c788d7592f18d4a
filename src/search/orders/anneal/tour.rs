//! An order with its steady state stored after each part, so that a move replays only what it changes.
//!
//! After a cut the state soon rejoins the stored one, and from there to the next cut nothing
//! changes. If it has rejoined by the end of the order, the new states repeat as well, so the change
//! in waiting is exact. Otherwise the whole order is scored.

use std::ops::Range;

use crate::engine::maxplus::{Kernel, Waits};

/// A move that is still felt after this many laps is not worth following in a longer order.
const MOST_LAPS: usize = 400;

/// Exchanges the blocks `[a, b)` and `[c, d)`. What lies between them, if anything, stays between.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exchange {
    cuts: [usize; 4],
}

impl Exchange {
    /// `None` if a block is empty, they overlap, or they are all of an order of `n` parts.
    #[inline]
    pub(super) fn new(cuts @ [a, b, c, d]: [usize; 4], n: usize) -> Option<Self> {
        (a < b && b <= c && c < d && d <= n && d - a < n).then_some(Self { cuts })
    }

    /// The positions that change.
    pub(super) fn span(self) -> Range<usize> {
        let [a, _, _, d] = self.cuts;
        a..d
    }

    /// The old positions from `a` to `d`, in their new order.
    fn blocks(self) -> [Range<usize>; 3] {
        let [a, b, c, d] = self.cuts;
        [c..d, b..c, a..b]
    }

    fn apply(self, slots: &mut [Slot]) {
        let [a, b, c, d] = self.cuts;
        slots[a..d].rotate_left(c - a);
        slots[a + d - c..d].rotate_left(b - a);
    }
}

/// Positions in a row, which may run on past the end of the order to its beginning.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    length: usize,
}

/// Parts are numbered kind by kind.
#[derive(Clone, Copy, Debug)]
struct Slot {
    part: u32,
    kind: u32,
}

pub(super) struct Tour<'a> {
    kernel: &'a Kernel,
    memory: usize,
    slots: Vec<Slot>,
    positions: Vec<u32>,
    /// A row for each part: the state's live entries after its lap, counted from the last. In that
    /// one's place stands what the lap waited.
    rows: Vec<i64>,
    /// False if the order's steady state takes several cycles, so that there are no rows.
    is_settled: bool,
    waits: Waits,
    /// Laps played, for the accounts.
    pub(super) laps: u64,
    trial: Trial,
}

/// What scoring a move leaves behind, to be kept if it is accepted.
struct Trial {
    state: Vec<i64>,
    recent: Vec<u32>,
    parts: Vec<u32>,
    rows: Vec<i64>,
    slots: Vec<Slot>,
}

impl<'a> Tour<'a> {
    pub(super) fn new(kernel: &'a Kernel, kinds: &[u32]) -> Self {
        let (n, memory, width) = (kinds.len(), kernel.memory(), kernel.live().len());
        let mut positions: Vec<u32> = (0..n as u32).collect();
        positions.sort_by_key(|&position| kinds[position as usize]);
        let mut slots: Vec<Slot> = kinds.iter().map(|&kind| Slot { part: 0, kind }).collect();
        (0..).zip(&positions).for_each(|(part, &position)| slots[position as usize].part = part);
        let trial = Trial {
            state: vec![0; kernel.joins().len()],
            recent: vec![0; memory + n],
            parts: vec![0; n],
            rows: vec![0; n * width],
            slots: slots.clone(),
        };
        let rows = trial.rows.clone();
        let mut tour = Self {
            kernel,
            memory,
            slots,
            positions,
            rows,
            is_settled: false,
            waits: Waits::default(),
            laps: 0,
            trial,
        };
        (tour.waits, tour.is_settled) = tour.score_whole();
        tour.keep_rows(n);
        tour
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub(super) fn waits(&self) -> Waits {
        self.waits
    }

    #[inline]
    pub(super) fn kind(&self, position: usize) -> u32 {
        self.slots[position].kind
    }

    #[inline]
    pub(super) fn position(&self, part: usize) -> usize {
        self.positions[part] as usize
    }

    pub(super) fn kinds(&self) -> Vec<u32> {
        self.slots.iter().map(|slot| slot.kind).collect()
    }

    /// Whether the move only puts parts where others of their kind were.
    pub(super) fn is_unchanged_by(&self, exchange: Exchange) -> bool {
        let moved = exchange.blocks().into_iter().flatten();
        moved.zip(exchange.span().start..).all(|(from, to)| self.kind(from) == self.kind(to))
    }

    /// Makes the move if it adds no more than `tolerance` to the waiting.
    #[inline]
    pub(super) fn try_move(&mut self, exchange: Exchange, tolerance: f64) -> bool {
        // Copies for small cells, in which the compiler unrolls the joins.
        let local = match self.kernel.joins().len() {
            _ if !self.is_settled => None,
            2 => self.score_locally::<2>(exchange),
            3 => self.score_locally::<3>(exchange),
            4 => self.score_locally::<4>(exchange),
            5 => self.score_locally::<5>(exchange),
            _ => self.score_locally::<0>(exchange),
        };
        let replayed = match local {
            Some((change, _)) if change as f64 > tolerance => return false,
            Some((change, replayed)) => {
                self.waits = Waits::new_raw(self.waits.numer() + i128::from(change), 1);
                replayed
            }
            None if self.is_settled && self.len() > MOST_LAPS => return false,
            None => {
                self.trial.slots.copy_from_slice(&self.slots);
                exchange.apply(&mut self.trial.slots);
                let (waits, is_settled) = self.score_whole();
                let float = |waits: Waits| *waits.numer() as f64 / *waits.denom() as f64;
                if float(waits) - float(self.waits) > tolerance {
                    return false;
                }
                (self.waits, self.is_settled) = (waits, is_settled);
                self.len()
            }
        };
        self.keep_rows(replayed);
        exchange.apply(&mut self.slots);
        for position in exchange.span() {
            self.positions[self.slots[position].part as usize] = position as u32;
        }
        self.laps += 4 + exchange.span().len() as u64 / 6;
        debug_assert!(self.len() > MOST_LAPS || self.waits == self.kernel.waits(&self.kinds()));
        true
    }

    fn keep_rows(&mut self, replayed: usize) {
        let width = self.kernel.live().len();
        for (&part, row) in
            self.trial.parts[..replayed].iter().zip(self.trial.rows.chunks_exact(width))
        {
            self.rows[part as usize * width..][..width].copy_from_slice(row);
        }
    }

    /// The change in waiting and the number of rows in the trial, if the state rejoins in time.
    /// `JOINS` is the number of the kernel's joins, or 0 for any.
    #[inline]
    fn score_locally<const JOINS: usize>(&mut self, exchange: Exchange) -> Option<(i64, usize)> {
        let (n, memory, live) = (self.len(), self.memory, self.kernel.live());
        let [a, b, c, d] = exchange.cuts;
        // The blocks in their new order. The replay ends in the longest, which has the most room
        // to rejoin, and so it begins from the stored state at that one's end.
        let block = |start, length| Block { start, length };
        let blocks = [block(c, d - c), block(b, c - b), block(a, b - a), block(d, n - (d - a))];
        let longest = (0..4).max_by_key(|&at| blocks[at].length)?;
        if blocks[longest].length < memory {
            return None;
        }
        let wrap = |position: usize| if position >= n { position - n } else { position };
        let (width, slots, trial) = (live.len(), &self.slots[..], &mut self.trial);
        let mut few = [0; JOINS];
        let state = if JOINS == 0 { &mut trial.state[..] } else { &mut few[..] };
        let (mut change, mut replayed) = (0, 0);
        let mut rejoined = Some(blocks[longest]);
        for turn in 1..=4 {
            let Block { start, length } = blocks[(longest + turn) % 4];
            if length == 0 {
                continue;
            }
            if let Some(Block { start, length }) = rejoined.take() {
                let last = slots[wrap(start + length - 1)].part as usize;
                live.iter()
                    .zip(&self.rows[last * width..][..width])
                    .for_each(|(&at, &value)| state[at] = value);
                state[state.len() - 1] = 0;
                for back in 0..memory {
                    trial.recent[replayed + back] =
                        slots[wrap(start + length - memory + back)].kind;
                }
            }
            for offset in 0..length.min(MOST_LAPS) {
                let slot = slots[wrap(start + offset)];
                trial.parts[replayed] = slot.part;
                trial.recent[replayed + memory] = slot.kind;
                let row = &mut trial.rows[replayed * width..][..width];
                play(self.kernel, state, &trial.recent[replayed..=replayed + memory], row);
                replayed += 1;
                let old = &self.rows[slot.part as usize * width..][..width];
                change += row[width - 1] - old[width - 1];
                if offset + 1 >= memory
                    && row[..width - 1].iter().zip(old).all(|(new, old)| new == old)
                {
                    rejoined = Some(Block { start, length });
                    break;
                }
            }
            if rejoined.is_none() && length > MOST_LAPS {
                break;
            }
        }
        self.laps += replayed as u64;
        rejoined.map(|_| (change, replayed))
    }

    /// The waits of the trial's order, and whether its rows repeat after one cycle.
    fn score_whole(&mut self) -> (Waits, bool) {
        let (n, memory, width) = (self.len(), self.memory, self.kernel.live().len());
        let trial = &mut self.trial;
        for (position, slot) in trial.slots.iter().enumerate() {
            (trial.parts[position], trial.recent[memory + position]) = (slot.part, slot.kind);
        }
        for back in (0..memory).rev() {
            trial.recent[back] = trial.recent[back + n];
        }
        trial.state.fill(0);
        let mut row = vec![0; width];
        for (played, position) in (0..3).flat_map(|_| 0..n).enumerate() {
            play(
                self.kernel,
                &mut trial.state,
                &trial.recent[position..=position + memory],
                &mut row,
            );
            let stored = &mut trial.rows[position * width..][..width];
            let has_rejoined = played >= n && stored[..width - 1] == row[..width - 1];
            stored.copy_from_slice(&row);
            if has_rejoined {
                self.laps += played as u64 * 3 / 2;
                let waits: i64 = trial.rows.chunks_exact(width).map(|row| row[width - 1]).sum();
                return (Waits::new_raw(waits.into(), 1), true);
            }
        }
        self.laps += (n * (8 + width) + 100 + width * width) as u64;
        (self.kernel.waits(&trial.recent[memory..]), false)
    }
}

/// Plays the lap of the last of the `recent` kinds, and writes its row.
#[inline(always)]
fn play(kernel: &Kernel, state: &mut [i64], recent: &[u32], row: &mut [i64]) {
    kernel.lap(state, |join, lag| kernel.excess(recent[recent.len() - 1 - lag], join));
    let waited = state[state.len() - 1];
    state.iter_mut().for_each(|entry| *entry -= waited);
    kernel.live().iter().zip(&mut *row).for_each(|(&at, value)| *value = state[at]);
    row[row.len() - 1] = waited;
}
