//! Units of time, as cells, headings and titles spell them.

use super::words::{self, Meaning};

/// A unit of time, as its length in milliseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit(u32);

impl Unit {
    pub(super) const SECOND: Self = Self(1000);
    pub(super) const MINUTE: Self = Self(60_000);
    pub(super) const HOUR: Self = Self(3_600_000);
    const DAY: Self = Self(86_400_000);

    /// The unit that one word names.
    pub(super) fn named(word: &str) -> Option<Self> {
        const LONGEST: usize = 16;
        if word.len() > LONGEST {
            return None;
        }
        Some(match word.trim_end_matches('.').to_lowercase().as_str() {
            "ms" | "msec" | "millisecond" | "milliseconds" | "millisekunden" => Self(1),
            "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunde" | "sekunden"
            | "seconde" | "secondes" | "seconden" | "secondi" | "seg" | "segundos" | "sekund"
            | "sekunder" | "sn" | "с" | "сек" | "秒" | "초" | "\"" | "″" => Self::SECOND,
            "m" | "mn" | "min" | "mins" | "minute" | "minutes" | "minuten" | "minuti"
            | "minutos" | "minut" | "minuter" | "dk" | "мин" | "分" | "分钟" | "분" | "'" | "′" => {
                Self::MINUTE
            }
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunde" | "stunden" | "heure"
            | "heures" | "hora" | "horas" | "ore" | "uur" | "ч" | "小时" => Self::HOUR,
            "day" | "days" => Self::DAY,
            _ => return None,
        })
    }

    /// The unit that a label states: `s`, `[min]`, `in minutes`, `sec/part` or `h:mm`.
    pub(super) fn stated(label: &str) -> Option<Self> {
        let label = label.trim_matches(|c: char| c.is_whitespace() || "()[]（）".contains(c));
        let label = match label.split_once(' ') {
            Some((first, rest)) if is_preposition(first) => rest,
            _ => label,
        };
        if label.contains(':') {
            return match label.to_lowercase().as_str() {
                "h:mm" | "hh:mm" | "h:min" => Some(Self::HOUR),
                "m:ss" | "mm:ss" | "min:s" | "min:sec" => Some(Self::MINUTE),
                "h:mm:ss" | "hh:mm:ss" => Some(Self::SECOND),
                _ => None,
            };
        }
        match label.split_once('/').or_else(|| label.split_once(" per ")) {
            Some((unit, each)) => Self::named(unit.trim())
                .filter(|_| words::only(each, &[Meaning::Part, Meaning::Count])),
            None => Self::named(label).filter(|_| label.starts_with(char::is_alphabetic)),
        }
    }

    /// The unit that a title or a footnote gives to all the times, as in `Times in minutes`.
    pub(super) fn announced(note: &str) -> Option<Self> {
        let is_edge = |c: char| c.is_whitespace() || ",;.:#*=".contains(c);
        let tokens: Vec<&str> = note.split(is_edge).filter(|token| !token.is_empty()).collect();
        let has_subject = words::split(note).iter().any(|word| {
            words::meaning(word) == Some(Meaning::Time)
                || matches!(word.as_str(), "all" | "values" | "unit" | "units" | "einheit")
        });
        let is_about_another_time =
            words::any(note, Meaning::OtherTime) || note.contains("convert");
        let mut units = tokens.iter().enumerate().filter_map(|(at, token)| {
            let before = at.checked_sub(1).map_or("", |before| tokens[before]).to_lowercase();
            let before = before.trim_start_matches(['(', '[']);
            let is_marked = token.starts_with(['(', '['])
                || is_preposition(before)
                || matches!(before, "unit" | "units" | "einheit" | "are");
            Self::stated(token).filter(|_| is_marked)
        });
        let unit = units.next()?;
        (has_subject && !is_about_another_time && units.all(|other| other == unit)).then_some(unit)
    }

    /// `amount` of this unit, in seconds.
    pub(super) fn to_seconds(self, amount: i128) -> i128 {
        if self == Self::SECOND { amount } else { amount.saturating_mul(self.0.into()) / 1000 }
    }
}

pub(super) fn is_preposition(word: &str) -> bool {
    ["in", "en", "em"].iter().any(|known| word.eq_ignore_ascii_case(known))
}
