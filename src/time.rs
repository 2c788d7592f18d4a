//! Exact times, and exact ratios of a time to a count.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub};
use std::str::FromStr;

use num_integer::Integer;

use crate::{Error, Result};

const PLACES: usize = 6;
const TICKS_PER_UNIT: i128 = 1_000_000;
const OVERFLOW: &str = "times within the limits add up to less than 2^127";

/// An exact time or duration: a decimal of up to six places, in the user's own unit.
///
/// ```
/// use taktnet::Time;
/// let sum = "0.1".parse::<Time>()? + "0.2".parse()?;
/// assert_eq!(sum, "0.3".parse()?);
/// # Ok::<(), taktnet::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i128);

impl Time {
    /// No time at all.
    pub const ZERO: Self = Self(0);

    /// A whole number of units.
    pub(crate) const fn from_units(units: u64) -> Self {
        Self(units as i128 * TICKS_PER_UNIT)
    }

    /// A number of ticks, each a millionth of a unit.
    pub const fn from_ticks(ticks: i128) -> Self {
        Self(ticks)
    }

    /// This time in millionths of a unit.
    pub const fn ticks(self) -> i128 {
        self.0
    }

    /// The nearest float, for display and statistics.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / TICKS_PER_UNIT as f64
    }

    /// Reads a decimal such as `-1.5` or `2e3`, rounding half up to six places.
    /// The flag says whether rounding changed the value.
    pub(crate) fn parse_rounded(text: &str) -> Result<(Self, bool)> {
        let shown = || text.chars().take(40).collect::<String>();
        let invalid = || Error::new(format!("{:?} is not a number", shown()));
        let too_large = || Error::new(format!("{} is too large a time", shown()));
        let negative = text.starts_with('-');
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => {
                (mantissa, exponent.parse::<i32>().map_err(|_| invalid())?)
            }
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = whole.bytes().chain(fraction.bytes());
        if whole.len() + fraction.len() == 0 || !digits.clone().all(|b| b.is_ascii_digit()) {
            return Err(invalid());
        }

        // Far above any limit, and low enough that sums of parsed times cannot overflow.
        const LARGEST: i128 = 10i128.pow(30);
        let mut to_keep = whole.len() as i64 + i64::from(exponent) + PLACES as i64;
        let (mut ticks, mut changed) = (0i128, false);
        for digit in digits.map(|b| i128::from(b - b'0')) {
            if to_keep > 0 {
                ticks = ticks * 10 + digit;
            } else {
                ticks += i128::from(to_keep == 0 && digit >= 5);
                changed |= digit != 0;
            }
            to_keep -= 1;
            if ticks > LARGEST {
                return Err(too_large());
            }
        }
        if ticks != 0 && to_keep > 0 {
            let scale = u32::try_from(to_keep).ok().and_then(|power| 10i128.checked_pow(power));
            let scaled = scale.and_then(|scale| ticks.checked_mul(scale));
            ticks = scaled.filter(|&ticks| ticks <= LARGEST).ok_or_else(too_large)?;
        }
        Ok((Self(if negative { -ticks } else { ticks }), changed))
    }
}

impl From<u32> for Time {
    fn from(units: u32) -> Self {
        Self::from_units(units.into())
    }
}

/// The time of six decimal places that is nearest to a float.
///
/// ```
/// assert_eq!(taktnet::Time::try_from(0.1 + 0.2)?.to_string(), "0.3");
/// assert!(taktnet::Time::try_from(f64::NAN).is_err());
/// # Ok::<(), taktnet::Error>(())
/// ```
impl TryFrom<f64> for Time {
    type Error = Error;

    fn try_from(units: f64) -> Result<Self> {
        // The shortest digits that give the float back are the ones that its writer meant.
        Self::parse_rounded(&format!("{units:e}")).map(|(time, _)| time)
    }
}

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Self::parse_rounded(text)? {
            (time, false) => Ok(time),
            (time, true) => Err(Error::new(format!("{text:.40} has more than six decimal places"))
                .with_help(format!("times are exact to six places; write {time}"))),
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (whole, fraction) = self.0.unsigned_abs().div_rem(&TICKS_PER_UNIT.unsigned_abs());
        if fraction == 0 {
            return f.pad(&format!("{sign}{whole}"));
        }
        f.pad(format!("{sign}{whole}.{fraction:0PLACES$}").trim_end_matches('0'))
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Add for Time {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.checked_add(other.0).expect(OVERFLOW))
    }
}

impl AddAssign for Time {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.checked_sub(other.0).expect(OVERFLOW))
    }
}

impl Mul<u64> for Time {
    type Output = Self;
    fn mul(self, times: u64) -> Self {
        Self(self.0.checked_mul(times.into()).expect(OVERFLOW))
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::ZERO, Add::add)
    }
}

/// An exact time divided by a whole number, such as a cycle time of 77/2.
///
/// It prints as a reduced fraction, and compares exactly.
#[derive(Clone, Copy)]
pub struct Ratio {
    // Left unreduced: a search makes millions of these and only compares them.
    ticks: i128,
    count: i128,
}

impl Ratio {
    /// `time / count`, for a positive `count`.
    #[inline]
    pub(crate) fn new(time: Time, count: i128) -> Self {
        assert!(count > 0, "a ratio needs a positive count");
        Self { ticks: time.0, count }
    }

    /// The time and the count, in lowest terms.
    pub(crate) fn terms(self) -> (Time, i128) {
        let common = self.ticks.gcd(&self.count);
        (Time(self.ticks / common), self.count / common)
    }

    /// This divided by a count, such as a cycle time by its parts.
    ///
    /// # Panics
    /// If `count` is 0.
    #[must_use]
    pub fn divided_by(self, count: u64) -> Self {
        let (time, per) = self.terms();
        Self::new(time, per.checked_mul(count.into()).expect(OVERFLOW))
    }

    /// The numerator and the denominator of the reduced fraction, in units.
    pub fn fraction(self) -> (i128, i128) {
        let (time, count) = self.terms();
        let common = time.0.gcd(&TICKS_PER_UNIT);
        (time.0 / common, count.checked_mul(TICKS_PER_UNIT / common).expect(OVERFLOW))
    }

    /// The same value as a [`Time`], if six decimal places hold it.
    pub fn to_time(self) -> Option<Time> {
        (self.ticks % self.count == 0).then(|| Time(self.ticks / self.count))
    }

    /// The nearest time of six decimal places.
    pub(crate) fn nearest_time(self) -> Time {
        Time((self.ticks + self.count / 2).div_euclid(self.count))
    }

    /// This multiplied by a count.
    pub(crate) fn times(self, count: u64) -> Self {
        Self::new(Time(self.ticks) * count, self.count)
    }

    /// The nearest float, for display and statistics.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // Floats hold such terms exactly, so reducing them would change nothing.
        const EXACT: i128 = 1 << f64::MANTISSA_DIGITS;
        if (-EXACT..EXACT).contains(&self.ticks) && self.count < EXACT / TICKS_PER_UNIT {
            return self.ticks as i64 as f64 / (self.count * TICKS_PER_UNIT) as i64 as f64;
        }
        let (numerator, denominator) = self.fraction();
        numerator as f64 / denominator as f64
    }
}

impl From<Time> for Ratio {
    fn from(time: Time) -> Self {
        Self::new(time, 1)
    }
}

impl Ord for Ratio {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Compares by continued fractions, so no product can overflow.
        let exact = |ratio: &Self| num_rational::Ratio::new_raw(ratio.ticks, ratio.count);
        exact(self).cmp(&exact(other))
    }
}

impl PartialOrd for Ratio {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fraction() {
            (whole, 1) => f.pad(&whole.to_string()),
            (numerator, denominator) => f.pad(&format!("{numerator}/{denominator}")),
        }
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_read_and_printed_exactly() {
        let cases = [
            ("9999999999.999999", "9999999999.999999"),
            ("1.50", "1.5"),
            (".5", "0.5"),
            ("2e3", "2000"),
            ("15E-6", "0.000015"),
            ("-0.25", "-0.25"),
            ("0e999999", "0"),
        ];
        for (text, printed) in cases {
            assert_eq!(text.parse::<Time>().unwrap().to_string(), printed);
        }
    }

    #[test]
    fn what_is_not_an_exact_time_is_refused() {
        for text in ["", ".", "NaN", "inf", "1e", "1.2.3", "1e400", "0.0000001", "--1"] {
            assert!(text.parse::<Time>().is_err(), "{text}");
        }
    }

    #[test]
    fn rounding_is_half_up_and_reported() {
        assert_eq!(Time::parse_rounded("0.0000015"), Ok((Time(2), true)));
        assert_eq!(Time::parse_rounded("9e-9"), Ok((Time(0), true)));
    }

    #[test]
    fn ratios_reduce_and_compare_without_overflow() {
        assert_eq!(Ratio::new(Time::from(154), 4).to_string(), "77/2");
        let big = 10i128.pow(30);
        assert!(Ratio::new(Time(big + 1), big) < Ratio::new(Time(big), big - 1));
        assert_eq!(Ratio::new(Time(6), 4), Ratio::new(Time(3), 2));
    }
}
