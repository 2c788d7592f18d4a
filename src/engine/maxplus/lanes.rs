//! A kernel run on many sequences at once, one to a vector lane.
//!
//! The loops are plain Rust over fixed arrays. They are compiled once for each instruction set, and
//! the best one that the processor has is chosen at run time.

use std::ops::{Add, Sub};

use fearless_simd::{Level, dispatch};

use super::kernel::{PASSES, WARM_UP};
use super::{Kernel, Waits};

/// Sequences in flight. Several vectors' worth hides the latency of each step.
const WIDTH: usize = 32;

/// A lane's integer type. Several are packed in a `u64`, so that one load fetches an item's times.
trait Word: Copy + Ord + Default + Add<Output = Self> + Sub<Output = Self> + Into<i128> {
    const BITS: usize;
    fn truncate(packed: u64) -> Self;
}

macro_rules! word {
    ($($integer:ty),*) => {$(
        impl Word for $integer {
            const BITS: usize = <$integer>::BITS as usize;
            #[inline(always)]
            fn truncate(packed: u64) -> Self {
                packed as Self
            }
        }
    )*};
}
word!(i16, i32, i64);

#[derive(Clone, Debug)]
pub(crate) struct Lanes {
    level: Level,
    bits: usize,
    /// For each group of steps that shares a `u64`, that word for each kind of item.
    packed: Vec<Vec<u64>>,
}

impl Lanes {
    /// How many sequences make a full batch.
    pub(crate) const WIDTH: usize = WIDTH;

    /// The narrowest lanes that hold a pass of `length` items; `None` if 64 bits do not.
    pub(crate) fn narrowest(kernel: &Kernel, length: usize) -> Option<Self> {
        // A pass starts from at most one lap's waits below zero, so only its top end is at stake.
        let longest = kernel.longest_wait(length.max(kernel.steps.len()));
        let bits = [16, 32, 64].into_iter().find(|bits| longest < 1 << (bits - 1))?;
        Some(Self::new(kernel, bits, Level::new()))
    }

    fn new(kernel: &Kernel, bits: usize, level: Level) -> Self {
        let per_word = 64 / bits;
        let pack = |fields: &[i64]| {
            fields
                .iter()
                .take(per_word)
                .rev()
                .fold(0, |word: u64, &e| word.unbounded_shl(bits as u32) | e as u64)
        };
        let group = |first| kernel.rows().map(|row| pack(&row[first..])).collect();
        Self { level, bits, packed: (0..kernel.steps.len()).step_by(per_word).map(group).collect() }
    }

    /// The instruction set and the lane width, in words.
    pub(crate) fn describe(&self) -> String {
        let level = format!("{:?}", self.level);
        let name = match level.split('(').next().unwrap_or_default() {
            "Avx512" => "AVX-512".into(),
            "Sse4_2" => "SSE4.2".into(),
            "Fallback" => "portable".into(),
            other => other.to_uppercase(),
        };
        format!("{name}, {}-bit lanes", self.bits)
    }

    fn waits(&self, kernel: &Kernel, sequences: &[&[u32]], mut report: impl FnMut(Waits)) {
        let Some(&first) = sequences.first() else { return };
        let lanes = std::array::from_fn(|lane| sequences.get(lane).copied().unwrap_or(first));
        let settled = dispatch!(self.level, _ => match self.bits {
            16 => Batch::<i16>::new(kernel, &self.packed, lanes).settle(),
            32 => Batch::<i32>::new(kernel, &self.packed, lanes).settle(),
            _ => Batch::<i64>::new(kernel, &self.packed, lanes).settle(),
        });
        for (sequence, waited) in sequences.iter().zip(settled) {
            report(
                waited.map_or_else(|| kernel.waits(sequence), |waited| Waits::new_raw(waited, 1)),
            );
        }
    }
}

impl Kernel {
    /// Scores up to [`Lanes::WIDTH`] sequences in turn, in `lanes` if there are any for their length.
    pub(crate) fn waits_of_batch(
        &self,
        lanes: Option<&Lanes>,
        sequences: &[&[u32]],
        report: impl FnMut(Waits),
    ) {
        match lanes {
            Some(lanes) if sequences.len() > 2 => lanes.waits(self, sequences, report),
            _ => sequences.iter().map(|sequence| self.waits(sequence)).for_each(report),
        }
    }
}

struct Batch<'a, W> {
    kernel: &'a Kernel,
    packed: &'a [Vec<u64>],
    sequences: [&'a [u32]; WIDTH],
    registers: Vec<[W; WIDTH]>,
    /// For each group of steps, the packed times of the positions being played.
    fetched: Vec<[u64; WIDTH]>,
}

/// Laps whose times are fetched together: few enough to stay in the first-level cache.
const CHUNK: usize = 64;

impl<'a, W: Word> Batch<'a, W> {
    #[inline(always)]
    fn new(kernel: &'a Kernel, packed: &'a [Vec<u64>], sequences: [&'a [u32]; WIDTH]) -> Self {
        let registers = vec![[W::default(); WIDTH]; kernel.steps.len()];
        let fetched = vec![[0; WIDTH]; packed.len() * (CHUNK + kernel.memory())];
        Self { kernel, packed, sequences, registers, fetched }
    }

    /// What each lane waits in a pass that ends as it began, if it has one soon.
    #[inline(always)]
    fn settle(mut self) -> [Option<i128>; WIDTH] {
        let n = self.sequences[0].len();
        self.play(n.saturating_sub(WARM_UP * self.kernel.live.len()));
        let mut settled = [None; WIDTH];
        for _ in 0..PASSES {
            let before = self.registers.clone();
            let waited = self.play(0);
            for lane in 0..WIDTH {
                if self.kernel.live.iter().all(|&at| self.registers[at][lane] == before[at][lane]) {
                    settled[lane] = Some(waited[lane].into());
                }
            }
            // A straggler costs less alone than another pass of every lane does.
            if settled.iter().filter(|lane| lane.is_none()).count() <= 2 {
                break;
            }
        }
        settled
    }

    /// Plays from lap `first` to the end of the pass, and counts the registers from the last one.
    #[inline(always)]
    fn play(&mut self, first: usize) -> [W; WIDTH] {
        let n = self.sequences[0].len();
        let (memory, per_word) = (self.kernel.memory(), 64 / W::BITS);
        let mut waited = [W::default(); WIDTH];
        for start in (first..n).step_by(CHUNK) {
            let laps = CHUNK.min(n - start);
            self.fetch(start, laps, memory);
            for lap in 0..laps {
                for (at, step) in self.kernel.steps.iter().enumerate() {
                    let words =
                        &self.fetched[at / per_word * (CHUNK + memory) + memory + lap - step.lag];
                    let shift = at % per_word * W::BITS;
                    let from = self.registers[step.from];
                    for lane in 0..WIDTH {
                        waited[lane] =
                            waited[lane].max(from[lane] + W::truncate(words[lane] >> shift));
                    }
                    self.registers[at] = waited;
                }
            }
        }
        for register in &mut self.registers {
            for lane in 0..WIDTH {
                register[lane] = register[lane] - waited[lane];
            }
        }
        waited
    }

    /// Fetches the times of `laps` positions from `start`, and of the `memory` positions before.
    #[inline(always)]
    fn fetch(&mut self, start: usize, laps: usize, memory: usize) {
        let n = self.sequences[0].len();
        for (table, fetched) in
            self.packed.iter().zip(self.fetched.chunks_exact_mut(CHUNK + memory))
        {
            let (earlier, current) = fetched.split_at_mut(memory);
            for (back, words) in earlier.iter_mut().rev().enumerate() {
                let position = (start + n - (back + 1) % n) % n;
                for (word, sequence) in words.iter_mut().zip(self.sequences) {
                    *word = table[sequence[position] as usize];
                }
            }
            for (lane, sequence) in self.sequences.iter().enumerate() {
                for (words, &item) in current.iter_mut().zip(&sequence[start..start + laps]) {
                    words[lane] = table[item as usize];
                }
            }
        }
    }
}

/// The portable path, and every instruction set that this processor has.
#[cfg(test)]
pub(crate) fn every_level() -> Vec<Level> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let older = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let older = [None];
    older.into_iter().flatten().chain([Level::fallback(), best]).collect()
}

#[cfg(test)]
impl Lanes {
    /// Every lane width that holds the pass, on every instruction set.
    pub(crate) fn every_variant(kernel: &Kernel, length: usize) -> Vec<Self> {
        let narrowest = Self::narrowest(kernel, length).map_or(usize::MAX, |lanes| lanes.bits);
        let widths = [16, 32, 64].into_iter().filter(|&bits| bits >= narrowest);
        widths
            .flat_map(|bits| {
                every_level().into_iter().map(move |level| Self::new(kernel, bits, level))
            })
            .collect()
    }
}
