//! What a column's heading says: a name, a unit and a meaning.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::format::csv_text::without_guard;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};

#[derive(Clone, Debug)]
pub(super) struct Heading {
    /// As it is written.
    pub(super) text: String,
    /// Without its unit.
    pub(super) name: String,
    pub(super) unit: Option<Unit>,
    pub(super) meaning: Meaning,
    /// What stands where a unit would, but is not a known one.
    pub(super) aside: Option<String>,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let text = without_guard(text).split_whitespace().collect::<Vec<_>>().join(" ");
        let (name, unit) = split_unit(text.trim_end_matches(['*', '†', ':', ' ']));
        let meaning = match unit {
            Some(unit) if unit.is_rate() => meaning_of_rate(&text, &name),
            _ => meaning(&text, &name, unit),
        };
        let slashed = || {
            let per = ["/h", "/hr", "/day", "/shift", "/week", " per shift", " per day"];
            per.into_iter().find(|per| name.ends_with(per))
        };
        let aside = brackets(&name).last().map(|at| &name[at]).or_else(slashed).map(str::to_owned);
        Self { name, text, unit, meaning, aside }
    }

    /// Whether it is a word that heads a column, and would be no part's name.
    pub(super) fn is_keyword(&self) -> bool {
        use Meaning::*;
        matches!(self.meaning, Part | Index | Machine) && self.name.chars().count() > 1
            || matches!(self.meaning, Quantity | Time)
    }
}

/// Where each pair of brackets stands.
fn brackets(text: &str) -> impl Iterator<Item = Range<usize>> {
    const MOST: usize = 4;
    text.match_indices(['(', '[', '（']).take(MOST).filter_map(|(start, _)| {
        let (length, close) = text[start..].match_indices([')', ']', '）']).next()?;
        Some(start..start + length + close.len())
    })
}

/// Splits `Lathe (min)`, `lathe_s` or `Lathe in seconds` into the name and the unit.
fn split_unit(text: &str) -> (String, Option<Unit>) {
    const SEPARATORS: [char; 4] = [' ', '_', '/', ','];
    const LONGEST_UNIT: usize = 40;
    // Alone, a letter is a machine's name and `Min` a minimum.
    let is_word =
        text.len() > 2 && !["min", "second", "std", "ore"].contains(&&*text.to_lowercase());
    let whole = Unit::stated(text).filter(|_| is_word).map(|unit| (0..text.len(), unit));
    let by_bracket =
        || brackets(text).filter_map(|at| Some((at.clone(), Unit::stated(&text[at])?))).last();
    let by_suffix = || {
        text.match_indices(SEPARATORS).filter(|(at, _)| text.len() - at <= LONGEST_UNIT).find_map(
            |(at, separator)| {
                let (name, suffix) = (&text[..at], &text[at + 1..]);
                let is_cut = suffix.starts_with(['/', ' '])
                    || name.matches(['(', '[']).count() > name.matches([')', ']']).count();
                let unit = Unit::stated(suffix).filter(|_| !is_cut)?;
                let is_timed = || words::any(name, Meaning::Time);
                let is_per = separator == "/" || name.ends_with(" per");
                let unit = match suffix {
                    // `Output/h` is a rate, `Lathe/s` a time, and `Lathe/h` could be either.
                    _ if is_per && unit >= Unit::HOUR && !is_timed() => {
                        unit.rate().filter(|_| !words::names_machine(name))?
                    }
                    "min" | "minute" if is_per && is_plural(name.trim_end_matches(" per")) => {
                        unit.rate()?
                    }
                    "s" | "S" | "h" if separator == "_" => unit,
                    // `Station H` and `Lathe_M` are names.
                    _ if suffix.len() > 1 || suffix == "s" || is_timed() => unit,
                    _ => Some(unit)
                        .filter(|_| "/,".contains(separator) || name.ends_with([',', '/']))?,
                };
                Some((at..text.len(), unit))
            },
        )
    };
    let Some((at, unit)) = whole.or_else(by_bracket).or_else(by_suffix) else {
        return (text.into(), None);
    };
    let name = text[..at.start].trim_end_matches(SEPARATORS).to_owned() + &text[at.end..];
    (name.trim().into(), Some(unit))
}

/// Whether text is one unknown word for things that are counted, as `Racks` and `Strokes` are.
fn is_plural(text: &str) -> bool {
    matches!(&words::split(text)[..], [word] if word.len() > 4 && word.ends_with('s')
        && !word.ends_with("ss") && words::meaning(word).is_none())
}

/// A rate is a machine's if it has a name that could be one, and otherwise a rate of demand.
fn meaning_of_rate(text: &str, name: &str) -> Meaning {
    use Meaning::*;
    let machine = name.strip_suffix(" rate").filter(|rest| words::names_machine(rest));
    if words::any(machine.unwrap_or(name), Property) {
        Property
    } else if name.is_empty() || words::only(name, &[Quantity, Count, LooseCount, Part, Step]) {
        if words::any(text, Quantity) { Quantity } else { LooseCount }
    } else {
        Unknown
    }
}

/// Where `Acid max` stands beside it, `Acid min` is the least time on `Acid`, and not in minutes.
pub(super) fn read_minimums<'a>(headings: impl Iterator<Item = &'a mut Heading>) {
    let texts = |heading: &Heading, word| {
        let at = heading.text.to_ascii_lowercase().find(word)?;
        let end = at + if heading.text[at + 3..].starts_with("imum") { 7 } else { 3 };
        Some((heading.text[..at].to_owned(), heading.text[end..].to_owned()))
    };
    let mut headings: Vec<&mut Heading> = headings.collect();
    let maximums: FxHashMap<_, _> =
        headings.iter().filter_map(|h| Some((texts(h, "max")?, h.unit))).collect();
    for heading in &mut headings {
        if let Some((rest, unit)) =
            texts(heading, "min").and_then(|rest| maximums.get_key_value(&rest))
        {
            let bare = format!("{}{}", rest.0, rest.1.trim_start_matches('.')).replace("()", "");
            let bare = Heading::new(bare.trim_matches([' ', '_', '-']));
            let meaning = if bare.name.is_empty() { Meaning::Time } else { bare.meaning };
            **heading = Heading { text: heading.text.clone(), unit: *unit, meaning, ..bare };
        }
    }
}

fn meaning(text: &str, name: &str, unit: Option<Unit>) -> Meaning {
    use Meaning::*;
    let only = |wanted: &[Meaning]| words::only(name, wanted);
    let any = |wanted| words::any(name, wanted);
    let is_counted = only(&[Part, Index]) && name.to_lowercase().contains(" of ")
        || name.starts_with('#') && only(&[Part]);
    let split = words::split(name);
    // `Saw 300 mm`, `Okuma LB3000` and `Okuma LB (s)` are machines, and `Saw (mm)` is not.
    let is_number = |word: &String| word.starts_with(|c: char| c.is_ascii_digit());
    let has_other_unit = split.iter().enumerate().any(|(at, word)| {
        let is_model = at > 0 && is_number(&split[at - 1])
            || split.get(at + 1).is_some_and(|next| is_number(next) && next.len() > 1)
            || unit.is_some() && text.ends_with([')', ']']) && !text.ends_with("m)");
        let is_name = word.len() <= 2 && word.is_ascii() && is_model && !name.contains(['(', '[']);
        words::meaning(word) == Some(OtherUnit) && !is_name
    });
    let is_code = name.ends_with('#')
        || split.len() > 1
            && split.last().is_some_and(|word| {
                matches!(word.as_str(), "no" | "nr" | "number" | "id" | "code" | "index")
            });
    let starts_with_part = split.first().is_some_and(|word| words::meaning(word) == Some(Part));
    let is_periodic =
        split.iter().any(|word| matches!(word.as_str(), "shift" | "day" | "week" | "month"));
    // Such as `Racks/shift`.
    let are_things = name
        .split_once('/')
        .or(name.split_once(" per "))
        .is_some_and(|(things, _)| is_plural(things));
    let unbracketed = name.split(['(', '[']).next().unwrap_or_default();
    match name {
        "" if unit.is_some() => Time,
        "" => Blank,
        "#" | "№" | "N°" | "Nº" | "n°" => Index,
        "%" => Count,
        _ if name.starts_with("Unnamed: ") => Blank,
        _ if has_other_unit => Property,
        _ if any(Setup) => Setup,
        _ if any(Quantity) && !any(Time) && (unit.is_none() || only(&[Quantity])) => {
            if any(Total) {
                Count
            } else {
                Quantity
            }
        }
        _ if any(Total)
            && !any(Count)
            && (!name.contains('-') || only(&[Total, Time, Machine, Part])) =>
        {
            Total
        }
        _ if (any(Average) || any(Extreme)) && only(&[Average, Extreme, Time, Machine, Part]) => {
            Total
        }
        _ if any(OtherTime) && only(&[OtherTime, Time, Part, Step, Machine]) => Property,
        _ if any(Time)
            && only(&[Time, Machine, Part])
            && !name.to_lowercase().ends_with("per cycle") =>
        {
            Time
        }
        _ if unit.is_some() && !text.ends_with("m)") && !only(&[Part, Machine]) => Unknown,
        _ if is_counted => Count,
        _ if (starts_with_part && only(&[Part]) || are_things) && is_periodic => LooseCount,
        _ if any(Count) && only(&[Count, LooseCount, Part, Index, Step, Total, OtherTime]) => Count,
        _ if any(LooseCount) && only(&[LooseCount, Part]) => {
            if split.len() > 1 {
                Count
            } else {
                LooseCount
            }
        }
        _ if words::names_machine(name) && !any(Index) && !name.contains('%')
            || words::names_part(name) =>
        {
            Unknown
        }
        _ if any(Note) && only(&[Note, Part, Index, Machine]) => Note,
        _ if any(Property) && only(&[Property, Part, Index, Note, Extreme, Total]) => Property,
        _ if words::only(unbracketed, &[Property]) => Property,
        _ if any(Route) && only(&[Route, Part, Machine]) => Route,
        _ if any(Step) && only(&[Step, Machine, Index]) => Step,
        _ if starts_with_part && name.contains(['/', '\\']) && only(&[Part, Machine]) => Part,
        _ if any(Machine) && only(&[Machine, Part, Index]) => Machine,
        _ if any(Part) && only(&[Part, Index, Step]) || name.eq_ignore_ascii_case("P/N") => Part,
        _ if only(&[Index, LooseCount]) || is_code => Index,
        _ if name.contains('%') => Property,
        _ => Unknown,
    }
}
