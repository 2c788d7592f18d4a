//! A kernel run on many orders at once, one to a vector lane.
//!
//! The code is compiled once for each instruction set, and the best one that the processor has is
//! chosen at run time. Fetching the parts' times costs more than the arithmetic, so there are two
//! ways to do it.

mod gather;
mod shuffle;
mod states;

use fearless_simd::{Level, dispatch};

use super::kernel::Kernel;
use super::waits::Waits;
use gather::Packed;
use shuffle::Planes;
use states::WIDTH;

const WIDTHS: [usize; 3] = [16, 32, 64];
/// Lanes are of use only if they hold the waits of this many laps.
const SHORTEST_STRETCH: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Lanes {
    level: Level,
    bits: usize,
    /// The laps whose waits surely fit in a lane.
    stretch: usize,
    times: Times,
}

#[derive(Clone, Debug)]
enum Times {
    Narrow(Packed<i16>),
    Middle(Packed<i32>),
    Wide(Packed<i64>),
    Planes(Planes),
}

impl Lanes {
    /// How many orders make a full batch.
    pub(crate) const WIDTH: usize = WIDTH;

    /// The narrowest lanes for a cycle of `length` parts; `None` if 64 bits do not.
    pub(crate) fn narrowest(kernel: &Kernel, length: usize) -> Option<Self> {
        Self::narrowest_on(Level::new(), kernel, length)
    }

    /// The same on each instruction set that this processor has.
    pub(crate) fn on_every_level(kernel: &Kernel, length: usize) -> Vec<Self> {
        every_level().into_iter().filter_map(|it| Self::narrowest_on(it, kernel, length)).collect()
    }

    fn narrowest_on(level: Level, kernel: &Kernel, length: usize) -> Option<Self> {
        let shuffled = shuffle::pays_on(level).then(|| Self::shuffled(level, kernel, length));
        shuffled
            .flatten()
            .or_else(|| WIDTHS.iter().find_map(|&it| Self::gathered(level, kernel, length, it)))
    }

    fn shuffled(level: Level, kernel: &Kernel, length: usize) -> Option<Self> {
        let stretch = stretch(kernel, length, 16)?;
        Some(Self { level, bits: 16, stretch, times: Times::Planes(Planes::new(kernel, length)?) })
    }

    fn gathered(level: Level, kernel: &Kernel, length: usize, bits: usize) -> Option<Self> {
        let stretch = stretch(kernel, length, bits)?;
        let times = match bits {
            16 => Times::Narrow(Packed::new(kernel)),
            32 => Times::Middle(Packed::new(kernel)),
            _ => Times::Wide(Packed::new(kernel)),
        };
        Some(Self { level, bits, stretch, times })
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

    fn waits(&self, kernel: &Kernel, orders: &[&[u32]], mut report: impl FnMut(Waits)) {
        let settled = dispatch!(self.level, simd => match &self.times {
            Times::Planes(planes) => planes.settle(simd, kernel, orders, self.stretch),
            Times::Narrow(packed) => packed.settle(simd, kernel, orders, self.stretch),
            Times::Middle(packed) => packed.settle(simd, kernel, orders, self.stretch),
            Times::Wide(packed) => packed.settle(simd, kernel, orders, self.stretch),
        });
        for (order, waited) in orders.iter().zip(settled) {
            report(
                waited
                    .map_or_else(|| kernel.waits(order), |waited| Waits::new_raw(waited.into(), 1)),
            );
        }
    }
}

/// The laps of a cycle of `length` whose waits fit in `bits`, unless they are too few.
fn stretch(kernel: &Kernel, length: usize, bits: usize) -> Option<usize> {
    // The state is at most a lap's waits below 0, and the whole cycle's are added up in 64 bits.
    let (lap, needed) = (kernel.longest_wait(1).max(1), length.min(SHORTEST_STRETCH));
    let laps = usize::try_from(((1 << (bits - 1)) - 1) / lap).unwrap_or(usize::MAX);
    let fits =
        laps >= needed.max(kernel.joins.len()) && lap * length as i128 <= i128::from(i64::MAX);
    fits.then_some(laps.min(length))
}

impl Kernel {
    /// Scores up to [`Lanes::WIDTH`] orders in turn, in `lanes` if there are any for their length.
    pub(crate) fn waits_of_batch(
        &self,
        lanes: Option<&Lanes>,
        orders: &[&[u32]],
        report: impl FnMut(Waits),
    ) {
        match lanes {
            Some(lanes) if orders.len() > 2 => lanes.waits(self, orders, report),
            _ => orders.iter().map(|order| self.waits(order)).for_each(report),
        }
    }
}

/// The portable path, and every instruction set that this processor has.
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
    let mut all: Vec<_> = [Some(Level::fallback())].into_iter().chain(older).flatten().collect();
    all.push(best);
    all.dedup_by_key(|level| std::mem::discriminant(level));
    all
}

#[cfg(test)]
impl Lanes {
    /// Every lane width that holds the cycle and every way of fetching, on every instruction set.
    pub(crate) fn every_variant(kernel: &Kernel, length: usize) -> Vec<Self> {
        let on_level = |level| {
            let gathered = WIDTHS.map(|bits| Self::gathered(level, kernel, length, bits));
            gathered.into_iter().chain([Self::shuffled(level, kernel, length)]).flatten()
        };
        every_level().into_iter().flat_map(on_level).collect()
    }
}
