//! Numbers and durations as people type them.

pub(super) use super::unit::ONE;
use super::unit::Unit;
use crate::Time;

/// The amount of one tick.
pub(super) const TICK: i128 = ONE / 1_000_000;
/// Stands for every amount that is too large to read. It is far past the limits.
const HUGE: i128 = 10i128.pow(32);
/// No number or duration is written with more bytes.
const LONGEST: usize = 100;

/// What a number says about the decimal mark of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    Silent,
    /// This is the decimal mark, as in `1,5` or `1.234,5`.
    Shows(char),
    /// This may be the decimal mark or a thousands separator, as in `1,500`.
    Open(char),
}

/// A number or a duration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    /// The value, times [`ONE`].
    pub(super) amount: i128,
    /// Whether the text had a unit, which makes the amount seconds.
    pub(super) is_duration: bool,
    pub(super) hint: Hint,
}

/// Whether `text` is a number or a duration.
pub(super) fn is_value(text: &str) -> bool {
    parse(text, '.', None).is_some()
}

/// Whether `text` is a range or an estimate, such as `180-300`, `60 ± 5` or `~22`.
pub(super) fn is_inexact(text: &str) -> bool {
    let sides =
        text.split_once(['-', '–', '±', '~', '<', '>', '≤', '≥']).or(text.split_once(" to "));
    sides.is_some_and(|(a, b)| (a.is_empty() || is_value(a.trim())) && is_value(b.trim()))
}

/// Reads `text`. `mark` settles a number like `1,500`; a `unit` of hours makes `1:30` 90 minutes.
#[inline]
pub(super) fn parse(text: &str, mark: char, unit: Option<Unit>) -> Option<Value> {
    plain(text).or_else(|| elaborate(text, mark, unit))
}

/// The fast path: digits, with at most one mark that cannot be a thousands separator.
#[inline]
fn plain(text: &str) -> Option<Value> {
    if text.is_empty() || text.len() > 15 {
        return None;
    }
    let (mut digits, mut mark) = (0u64, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + u64::from(byte - b'0'),
            b'.' | b',' if mark.is_none() => mark = Some((text.len() - at - 1, char::from(byte))),
            _ => return None,
        }
    }
    let (scale, hint) = match mark {
        None => (ONE as u64, Hint::Silent),
        Some((0 | 3, _)) => return None,
        Some((places, mark)) => (10u64.pow(15 - places as u32), Hint::Shows(mark)),
    };
    Some(Value { amount: i128::from(digits) * i128::from(scale), is_duration: false, hint })
}

fn elaborate(text: &str, mark: char, unit: Option<Unit>) -> Option<Value> {
    let first = text.chars().next().map(narrow)?;
    let is_iso = text.starts_with("PT") || text.starts_with("P0DT");
    if text.len() > LONGEST || !(first.is_ascii_digit() || "+-.,'".contains(first) || is_iso) {
        return None;
    }
    let text: String = text.chars().map(narrow).collect();
    // An apostrophe marks a number as text, and a star points to a footnote.
    let text = text.trim_start_matches('\'').trim_end_matches(['*', '†', ' ']);
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let value = if is_iso {
        terms(text.split_once('T')?.1, mark)?
    } else if unsigned.contains(':') {
        clock(unsigned, mark, unit)?
    } else {
        decimal(unsigned, mark).or_else(|| terms(unsigned, mark))?
    };
    Some(if text.starts_with('-') { Value { amount: -value.amount, ..value } } else { value })
}

/// Maps full-width and typographic characters to ASCII.
fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
        '−' => '-',
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Reads `1234.5`, `1.234,5`, `1 234`, `1'234` or `1.2e3`.
fn decimal(text: &str, mark: char) -> Option<Value> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i16>().ok()?)),
        None => (text, None),
    };
    let other = |mark| if mark == '.' { ',' } else { '.' };
    let (mark, hint) = match mantissa.rfind(['.', ',']) {
        None => (mark, Hint::Silent),
        Some(at) => {
            let last = char::from(mantissa.as_bytes()[at]);
            let before = &mantissa[..at];
            if before.contains(last) {
                (other(last), Hint::Shows(other(last)))
            } else if exponent.is_none() && is_grouped(mantissa, last) {
                (mark, Hint::Open(last))
            } else {
                (last, Hint::Shows(last))
            }
        }
    };
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let separator = whole.chars().find(|c| !c.is_ascii_digit());
    let is_sound = separator.is_none_or(|c| ".,' ".contains(c) && is_grouped(whole, c));
    if !is_sound || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let whole = whole.replace(|c: char| !c.is_ascii_digit(), "");
    let exponent = i32::from(exponent.unwrap_or(0)) + TICK.ilog10() as i32;
    let scaled = Time::parse_rounded(&format!("{whole}.{fraction}e{exponent}"));
    Some(Value { amount: scaled.map_or(HUGE, |(time, _)| time.ticks()), is_duration: false, hint })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `separator` parts `text` into thousands.
fn is_grouped(text: &str, separator: char) -> bool {
    let mut groups = text.split(separator);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Reads `90 s`, `1.5min`, `40 pcs/h` or `1 min 30 s`.
fn terms(mut text: &str, mark: char) -> Option<Value> {
    let mut sum = Value { amount: 0, is_duration: true, hint: Hint::Silent };
    let mut larger = None;
    while !text.is_empty() {
        let (number, rest) = text.split_at(unit_start(text)?);
        let (unit, rest) =
            rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
        let unit = unit.trim_end_matches([' ', ',']);
        let unit =
            Unit::named(unit).or_else(|| Unit::stated(unit).filter(|_| unit.contains('/')))?;
        if larger.replace(unit).is_some_and(|larger| larger <= unit) {
            return None;
        }
        let term = decimal(number.trim_end(), mark)?;
        sum.amount += unit.to_seconds(term.amount)?.min(HUGE);
        sum.hint = if term.hint == Hint::Silent { sum.hint } else { term.hint };
        text = rest;
    }
    larger.map(|_| sum)
}

/// Where the first unit of `text` begins.
fn unit_start(text: &str) -> Option<usize> {
    let minute_tick = text.find('\'').filter(|_| text.ends_with(['\'', '"']));
    minute_tick.or_else(|| text.find(|c: char| !"0123456789.,' eE+-".contains(c)))
}

/// Reads `1:30`, `00:01:30.5`, `1:30 h` or `0 days 00:01:30`.
fn clock(text: &str, mark: char, unit: Option<Unit>) -> Option<Value> {
    let start = text[..text.find(':')?].rfind(' ').map_or(0, |space| space + 1);
    let (days, text) = text.split_at(start);
    let days = if days.is_empty() { 0 } else { terms(days, mark)?.amount };
    let (text, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    // A spreadsheet may show a duration as a time of day, where 12:01:30 AM is 90 seconds.
    let is_of_day = suffix.eq_ignore_ascii_case("am");
    let unit = match suffix {
        "" => unit,
        _ if is_of_day => Some(Unit::HOUR),
        _ => Some(Unit::named(suffix)?),
    };
    let mut fields: Vec<&str> = text.trim_end().split(':').collect();
    if is_of_day && fields[0] == "12" {
        fields[0] = "0";
    }
    let units: &[Unit] = match fields.len() {
        2 if unit == Some(Unit::HOUR) => &[Unit::HOUR, Unit::MINUTE],
        2 => &[Unit::MINUTE, Unit::SECOND],
        3 => &[Unit::HOUR, Unit::MINUTE, Unit::SECOND],
        _ => return None,
    };
    let mut amount = days;
    for (at, (field, unit)) in fields.iter().zip(units).enumerate() {
        let whole = field.split(['.', ',']).next().unwrap_or_default();
        let term = decimal(&field.replace(',', "."), '.')?.amount;
        let is_last = at + 1 == fields.len();
        if !(is_last || is_digits(field)) || at > 0 && (whole.len() != 2 || term >= 60 * ONE) {
            return None;
        }
        amount += unit.to_seconds(term)?.min(HUGE);
    }
    Some(Value { amount, is_duration: true, hint: Hint::Silent })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        parse(text, '.', None).map(|value| Time::from_ticks(value.amount / TICK).to_string())
    }

    #[test]
    fn every_spelling_of_ninety_seconds() {
        let spellings = "90|90.0|90,00|9e1|9.000E+01|９０|'90|90*|90 s|90sec.|1.5 min|1,5 MIN|1:30|\
            01:30.000|0:01:30|1:30 min|1m30s|1 min 30 s|1'30\"|0.025 h|90000 ms|PT00H01M30S|\
            0 days 00:01:30|12:01:30 AM|150 cmin|40 pcs/h|90 s/part";
        for text in spellings.split('|') {
            assert_eq!(read(text).as_deref(), Some("90"), "{text}");
        }
    }

    #[test]
    fn thousands_are_told_from_decimals() {
        for text in ["1,234.5", "1.234,5", "1\u{a0}234,5", "1'234.5", "1234,500"] {
            assert_eq!(read(text).as_deref(), Some("1234.5"), "{text}");
        }
        let hint = |text| parse(text, '.', None).map(|value| value.hint);
        assert_eq!(hint("1,500"), Some(Hint::Open(',')));
        assert_eq!(hint("0,500"), Some(Hint::Shows(',')));
        assert_eq!(hint("1.500.000"), Some(Hint::Shows(',')));
    }

    #[test]
    fn what_is_no_time_is_not_read() {
        let texts = "|.|-|NaN|1,2,3|1.2.2024|2024-01-02|1:75|1:5|40-45|5 kg|30 s 1 min|12 34|PT|s";
        for text in texts.split('|') {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
