//! A level that changes now and then, added up over a clock.

/// Its sums wrap, so a reading is exact whenever the true total fits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Meter {
    level: u64,
    /// What it would read at 0, had it always been at this level.
    offset: i128,
}

impl Meter {
    pub(super) fn set(&mut self, level: u64, clock: i128) {
        let fall = i128::from(self.level) - i128::from(level);
        *self = Self { level, offset: self.offset.wrapping_add(fall.wrapping_mul(clock)) };
    }

    pub(super) fn read(&self, clock: i128) -> i128 {
        self.offset.wrapping_add(clock.wrapping_mul(self.level.into()))
    }
}
