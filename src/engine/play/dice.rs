//! What decides a delay or a choice: the random stream, and the positions in delay lists.

use rand::RngExt;

use super::draw::{Random, Sampler, stream};
use super::wiring::{Duration, Wiring};

#[derive(Clone, Debug)]
pub(super) struct Dice {
    pub(super) random: Random,
    /// The share by which entries of delay lists vary.
    pub(super) spread: Option<f64>,
    /// How often chance has decided something.
    pub(super) draws: u64,
    /// The next entry of each delay list.
    pub(super) cursors: Vec<usize>,
}

impl Dice {
    pub(super) fn new(wiring: &Wiring) -> Self {
        Self { random: stream(0, 0), spread: None, draws: 0, cursors: vec![0; wiring.lists.len()] }
    }

    /// The ticks that a firing or a timer takes if it starts now.
    #[inline(always)]
    pub(super) fn delay(&mut self, wiring: &Wiring, duration: Duration) -> u64 {
        let sampler = match duration {
            Duration::Fixed(delay) => return delay,
            Duration::Race(_) => return 0,
            Duration::Random(sampler) => wiring.samplers[sampler as usize],
            Duration::List(list) => {
                let entry = wiring.lists[list as usize][self.cursors[list as usize]];
                match self.spread {
                    Some(share) if entry > 0 => Sampler::around(entry, share),
                    _ => return entry,
                }
            }
        };
        self.draws += 1;
        sampler.draw(&mut self.random)
    }

    /// Moves on in the list, if `duration` is one.
    #[inline(always)]
    pub(super) fn use_up(&mut self, wiring: &Wiring, duration: Duration) {
        if let Duration::List(list) = duration {
            let cursor = &mut self.cursors[list as usize];
            *cursor =
                if *cursor + 1 == wiring.lists[list as usize].len() { 0 } else { *cursor + 1 };
        }
    }

    /// A point from 0 to below `length`.
    #[inline]
    pub(super) fn point(&mut self, length: f64) -> f64 {
        self.draws += 1;
        self.random.random::<f64>() * length
    }
}
