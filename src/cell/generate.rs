//! Problems drawn by the paper's rules.

use rand::RngExt;

use super::{Cell, Part};
use crate::engine::stream;
use crate::{Error, Result, limits};

impl Cell {
    /// Draws a problem by the paper's rules: δ = ε = 1, and whole times even on 10 to 100.
    ///
    /// `condition` is `free`, or the machines' letters from the longest time to the shortest:
    /// `bca` means that b ≥ c ≥ a holds for every part.
    ///
    /// # Errors
    /// If a size is 0 or past its limit, or the condition does not name each machine once.
    pub fn generate(parts: usize, machines: usize, condition: &str, seed: u64) -> Result<Self> {
        limits::check("machines", machines, limits::MACHINES)?;
        limits::check_parts(parts as u128, machines)?;
        let letters = condition.to_lowercase();
        // Each machine's place among a part's times, from the longest.
        let places = (b'a'..=b'z').take(machines).map(|letter| letters.find(char::from(letter)));
        let places: Option<Vec<usize>> = places.collect();
        let places =
            match places.filter(|places| places.len() == machines && letters.len() == machines) {
                _ if letters == "free" => None,
                Some(places) => Some(places),
                None => {
                    return Err(Error::new(format!(
                        "the condition {condition:?} does not fit {machines} machines"
                    ))
                    .with_help("use free, or each machine's letter once: bca means b ≥ c ≥ a"));
                }
            };
        let mut random = stream(seed, 0);
        let part = |number| {
            let mut times: Vec<u32> =
                (0..machines).map(|_| random.random_range(10..=100)).collect();
            if let Some(places) = &places {
                times.sort_unstable_by(|a, b| b.cmp(a));
                times = places.iter().map(|&place| times[place]).collect();
            }
            Part::new(format!("P{number}"), times)
        };
        Self::builder().parts((1..=parts).map(part)).build()
    }
}
