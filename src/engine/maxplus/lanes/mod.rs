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

#[derive(Clone, Debug)]
pub(crate) struct Lanes {
    level: Level,
    bits: usize,
    times: Times,
}

#[derive(Clone, Debug)]
enum Times {
    Packed(Packed),
    Planes(Planes),
}

impl Lanes {
    /// How many orders make a full batch.
    pub(crate) const WIDTH: usize = WIDTH;

    /// The narrowest lanes that hold a cycle of `length` parts; `None` if 64 bits do not.
    pub(crate) fn narrowest(kernel: &Kernel, length: usize) -> Option<Self> {
        Self::narrowest_on(Level::new(), kernel, length)
    }

    /// The same on each instruction set that this processor has.
    pub(crate) fn on_every_level(kernel: &Kernel, length: usize) -> Vec<Self> {
        every_level().into_iter().filter_map(|it| Self::narrowest_on(it, kernel, length)).collect()
    }

    fn narrowest_on(level: Level, kernel: &Kernel, length: usize) -> Option<Self> {
        // A cycle starts from at most one lap's waits below zero, so only its top end is at stake.
        let longest = kernel.longest_wait(length.max(kernel.joins.len()));
        let bits = [16, 32, 64].into_iter().find(|bits| longest < 1 << (bits - 1))?;
        let planes =
            (bits == 16 && shuffle::pays_on(level)).then(|| Planes::new(kernel, length)).flatten();
        let times = planes.map_or_else(|| Times::Packed(Packed::new(kernel, bits)), Times::Planes);
        Some(Self { level, bits, times })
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
        let settled = dispatch!(self.level, simd => match (&self.times, self.bits) {
            (Times::Planes(planes), _) => planes.settle(simd, kernel, orders),
            (Times::Packed(packed), 16) => packed.settle::<_, i16>(simd, kernel, orders),
            (Times::Packed(packed), 32) => packed.settle::<_, i32>(simd, kernel, orders),
            (Times::Packed(packed), _) => packed.settle::<_, i64>(simd, kernel, orders),
        });
        for (order, waited) in orders.iter().zip(settled) {
            report(
                waited
                    .map_or_else(|| kernel.waits(order), |waited| Waits::new_raw(waited.into(), 1)),
            );
        }
    }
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
        let narrowest = Self::narrowest(kernel, length).map_or(usize::MAX, |lanes| lanes.bits);
        let widths = [16, 32, 64].into_iter().filter(|&bits| bits >= narrowest);
        let planes = (narrowest == 16).then(|| Planes::new(kernel, length)).flatten();
        let ways = widths.map(|bits| (bits, Times::Packed(Packed::new(kernel, bits))));
        let on_every_level = |(bits, times): (usize, Times)| {
            every_level().into_iter().map(move |level| Self { level, bits, times: times.clone() })
        };
        ways.chain(planes.map(|planes| (16, Times::Planes(planes))))
            .flat_map(on_every_level)
            .collect()
    }
}
