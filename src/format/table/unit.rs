//! Units of time, as cells, headings and titles spell them.

use super::words::{self, Meaning};

/// The amount of 1. Amounts keep nine more places than a time, so that a unit is applied before
/// rounding.
pub(super) const ONE: i128 = 10i128.pow(15);

/// What a number stands for, as a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit {
    milliseconds: u32,
    /// 100 for `1/100 min` or `h/100 pcs`.
    divisor: u32,
    pub(super) form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Plain,
    /// Parts in that time, as in `pcs/h`.
    Rate,
    /// `mm:ss`.
    MinutesSeconds,
    /// `mm.ss`, where 1.35 is 95 seconds.
    Dotted,
}

impl Unit {
    pub(super) const SECOND: Self = Self::of(1000);
    pub(super) const MINUTE: Self = Self::of(60_000);
    pub(super) const HOUR: Self = Self::of(3_600_000);

    const fn of(milliseconds: u32) -> Self {
        Self { milliseconds, divisor: 1, form: Form::Plain }
    }

    pub(super) fn is_rate(self) -> bool {
        self.form == Form::Rate
    }

    /// Parts in this time. How long a cell works in a day is not known.
    pub(super) fn rate(self) -> Option<Self> {
        (self <= Self::HOUR).then_some(Self { form: Form::Rate, ..self })
    }

    /// The unit that one word names.
    pub(super) fn named(word: &str) -> Option<Self> {
        const LONGEST: usize = 16;
        if word.len() > LONGEST {
            return None;
        }
        Some(match word.trim_end_matches('.').to_lowercase().as_str() {
            "ms" | "msec" | "millisecond" | "milliseconds" | "millisekunden" => Self::of(1),
            "tmu" => Self::of(36),
            "dmh" => Self::of(360),
            "cmin" | "cmn" | "centiminute" | "centiminutes" | "zentiminuten" => Self::of(600),
            "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunde" | "sekunden"
            | "seconde" | "secondes" | "seconden" | "secondi" | "seg" | "segundos" | "sekund"
            | "sekunder" | "sn" | "с" | "сек" | "秒" | "초" | "\"" | "″" => Self::SECOND,
            "m" | "mn" | "min" | "mins" | "minute" | "minutes" | "minuten" | "minuti"
            | "minutos" | "minut" | "minuter" | "dk" | "мин" | "分" | "分钟" | "분" | "'" | "′" => {
                Self::MINUTE
            }
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunde" | "stunden" | "heure"
            | "heures" | "hora" | "horas" | "ore" | "uur" | "godz" | "hod" | "ч" | "小时" => {
                Self::HOUR
            }
            "day" | "days" => Self::of(86_400_000),
            "uph" | "pph" | "jph" => Self::HOUR.rate()?,
            _ => return None,
        })
    }

    /// The unit that a label states: `s`, `[min]`, `in minutes`, `sec/part`, `pcs/h` or `h:mm`.
    pub(super) fn stated(label: &str) -> Option<Self> {
        const LONGEST: usize = 40;
        let label = label.trim_matches(|c: char| c.is_whitespace() || "()[]（）".contains(c));
        let label = match label.split_once(' ') {
            Some((first, rest)) if is_preposition(first) => rest,
            _ => label,
        };
        if label.len() > LONGEST {
            return None;
        }
        let label = label.to_lowercase();
        let hundredths = ["1/100", "0.01", "0,01", "hundredths of a", "hundredths of an"];
        if let Some(unit) =
            hundredths.iter().find_map(|s| Self::named(label.strip_prefix(s)?.trim()))
        {
            return Some(Self { divisor: 100, ..unit });
        }
        let minutes = |form| Some(Self { form, ..Self::MINUTE });
        match label.as_str() {
            "h:mm" | "hh:mm" | "h:min" => return Some(Self::HOUR),
            "h:mm:ss" | "hh:mm:ss" => return Some(Self::SECOND),
            "m:ss" | "mm:ss" | "m:s" | "min:s" | "min:ss" | "min:sec" | "min:sek" => {
                return minutes(Form::MinutesSeconds);
            }
            "m.ss" | "mm.ss" | "mm,ss" | "min.sec" => return minutes(Form::Dotted),
            _ => {}
        }
        let by = ["/", " per ", " pro ", " je "].iter().find_map(|by| label.split_once(by));
        let Some((over, under)) = by.or_else(|| Some(("", label.strip_prefix("per ")?))) else {
            return Self::named(&label).filter(|_| label.starts_with(char::is_alphabetic));
        };
        let are_parts =
            |text| words::only(text, &[Meaning::Part, Meaning::Count, Meaning::Quantity]);
        let (over, under) = (over.trim(), under.trim());
        let Some(unit) = Self::named(over) else {
            return Self::named(under)
                .filter(|_| are_parts(over) || matches!(over, "" | "1" | "st" | "cycles"))?
                .rate();
        };
        let each = under.trim_start_matches(|c: char| c.is_ascii_digit());
        let divisor = match &under[..under.len() - each.len()] {
            "" => 1,
            digits => digits.parse().ok().filter(|&divisor| divisor > 0)?,
        };
        let is_each = are_parts(each) || matches!(each.trim(), "unit" | "cycle" | "ea" | "st");
        (is_each || each.is_empty() && divisor > 1).then_some(Self { divisor, ..unit })
    }

    /// What a title or a footnote says about all the times, as `Times in minutes` does: nothing,
    /// something that is not understood, or a unit. The times are of the kind `about`.
    pub(super) fn announced(note: &str, about: Meaning) -> Option<Option<Self>> {
        const MOST_TOKENS: usize = 4;
        let is_edge = |c: char| c.is_whitespace() || ",;|#*=".contains(c);
        let tokens = note.split(is_edge).map(|token| token.trim_matches([':', '.']));
        let tokens: Vec<&str> = tokens.filter(|token| !token.is_empty()).take(100).collect();
        let has_subject = words::split(note).iter().any(|word| {
            words::meaning(word).is_some_and(|meaning| meaning == Meaning::Time || meaning == about)
                || matches!(
                    word.as_str(),
                    "all" | "values" | "unit" | "units" | "einheit" | "rates"
                )
        });
        let mut others = [Meaning::OtherTime, Meaning::Setup].into_iter();
        let is_about_another_time = others.any(|other| other != about && words::any(note, other))
            || note.contains("convert");
        if is_about_another_time {
            return None;
        }
        // The longest phrase from a token on that is a unit.
        let phrase = |at: usize| {
            let ends = (at + 1..=tokens.len().min(at + MOST_TOKENS)).rev();
            ends.map(|end| tokens[at..end].join(" ")).find(|phrase| Self::stated(phrase).is_some())
        };
        let before = |at: usize| at.checked_sub(1).map_or("", |before| tokens[before]);
        if !has_subject {
            // `Parts per hour` may be about the times, while `40 pcs/h` and `Day shift` are not.
            let is_unit = |at: usize| {
                !before(at).ends_with(char::is_numeric)
                    && tokens[at] != "per"
                    && phrase(at)
                        .is_some_and(|it| it.len() > 3 && it.contains([' ', '/', '(', '[']))
            };
            let last = note.trim_end_matches(is_edge).rsplit_once([':', '：']);
            let last = last.and_then(|(_, end)| Self::stated(end));
            return (last.is_some() || (0..tokens.len()).any(is_unit)).then_some(None);
        }
        let mut units = (0..tokens.len()).filter_map(|at| {
            let before = before(at).to_lowercase();
            let before = before.trim_start_matches(['(', '[']);
            let is_marked = tokens[at].starts_with(['(', '['])
                || is_preposition(before)
                || matches!(before, "unit" | "units" | "einheit" | "are");
            Self::stated(&is_marked.then(|| phrase(at))??)
        });
        match units.next() {
            Some(unit) => Some(units.all(|other| other == unit).then_some(unit)),
            None => {
                let has_unit = tokens.iter().any(|t| t.len() > 2 && Self::stated(t).is_some());
                let is_in = matches!(tokens[..], [.., time, word, _]
                    if is_preposition(word) && words::any(time, Meaning::Time));
                (has_unit || is_in).then_some(None)
            }
        }
    }

    /// `amount` of this unit in seconds, both times [`ONE`]. A rate of 0 has none, nor has 1.75 as `mm.ss`.
    pub(super) fn to_seconds(self, amount: i128) -> Option<i128> {
        let milliseconds = i128::from(self.milliseconds);
        match self.form {
            _ if self == Self::SECOND => Some(amount),
            Form::Rate => (milliseconds * ONE * (ONE / 1000)).checked_div(amount),
            Form::Dotted => {
                let seconds = amount % ONE * 100;
                (seconds < 60 * ONE).then(|| (amount - amount % ONE).saturating_mul(60) + seconds)
            }
            _ => Some(amount.saturating_mul(milliseconds) / (1000 * i128::from(self.divisor))),
        }
    }
}

fn is_preposition(word: &str) -> bool {
    ["in", "en", "em"].iter().any(|known| word.eq_ignore_ascii_case(known))
}
