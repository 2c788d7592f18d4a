//! Round numbers for a scale.

use crate::Time;

/// The least of 1, 2 or 5 times a power of ten that cuts `length` into at most `most` steps.
pub(super) fn round_step(length: Time, most: usize) -> Time {
    let least = (length.ticks() - 1) / most.max(1) as i128 + 1;
    let power = 10i128.pow(least.max(1).ilog10());
    let step = [1, 2, 5].into_iter().map(|digit| digit * power).find(|&step| step >= least);
    Time::from_ticks(step.unwrap_or(10 * power))
}

/// The multiples of `step` from `start` to `end`, both included.
pub(super) fn marks(start: Time, end: Time, step: Time) -> impl Iterator<Item = Time> + Clone {
    let step = step.ticks();
    let first = (start.ticks() + step - 1).div_euclid(step);
    (first..=end.ticks().div_euclid(step)).map(move |count| Time::from_ticks(count * step))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_round_and_few_enough() {
        let step = |length: u32, most| round_step(length.into(), most).to_string();
        assert_eq!(
            [step(100, 10), step(101, 10), step(128, 3), step(1, 4)],
            ["10", "20", "50", "0.5"]
        );
        let found: Vec<_> = marks(15.into(), 40.into(), 10.into()).collect();
        assert_eq!(found, [20, 30, 40].map(Time::from));
    }
}
