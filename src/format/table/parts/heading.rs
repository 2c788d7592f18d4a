//! What a column's heading says: a name, a unit and a meaning.

use crate::format::csv_text::without_guard;
use crate::format::table::unit::{Unit, is_preposition};
use crate::format::table::words::{self, Meaning};

#[derive(Clone, Debug)]
pub(super) struct Heading {
    /// As it is written.
    pub(super) text: String,
    /// Without its unit.
    pub(super) name: String,
    pub(super) unit: Option<Unit>,
    pub(super) meaning: Meaning,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let text = without_guard(text).split_whitespace().collect::<Vec<_>>().join(" ");
        let (name, unit) = split_unit(text.trim_end_matches(['*', '†', ':', ' ']));
        let meaning = meaning(&text, name, unit);
        Self { name: name.to_owned(), text, unit, meaning }
    }

    /// Whether it is a word that heads a column, and would be no part's name.
    pub(super) fn is_keyword(&self) -> bool {
        use Meaning::*;
        matches!(self.meaning, Part | Index | Machine) && self.name.chars().count() > 1
            || matches!(self.meaning, Quantity | Time)
    }
}

/// Splits `Lathe (min)`, `lathe_s` or `Lathe in seconds` into the name and the unit.
fn split_unit(text: &str) -> (&str, Option<Unit>) {
    // Alone, a letter is a machine's name and `Min` a minimum.
    let is_word = text.len() > 3 && !text.eq_ignore_ascii_case("second");
    if (is_word || text.starts_with(['(', '[']) || text.eq_ignore_ascii_case("sec"))
        && let Some(unit) = Unit::stated(text)
    {
        return ("", Some(unit));
    }
    let bracket = text.rfind(['(', '[', '（']).filter(|_| text.ends_with([')', ']', '）']));
    let by_bracket = || Some((&text[..bracket?], Unit::stated(&text[bracket?..])?));
    let by_suffix = || {
        let (name, suffix) = text.rsplit_once([' ', '_', '/', ','])?;
        let unit = Unit::stated(suffix)?;
        match name.rsplit_once([' ', '_']) {
            Some((name, word)) if is_preposition(word) => Some((name, unit)),
            // `Station H` and `Lathe_M` are names.
            _ if suffix.len() > 1 || suffix == "s" => Some((name, unit)),
            _ if text[name.len()..].starts_with(['/', ','])
                || name.ends_with([',', '/'])
                || words::any(name, Meaning::Time) =>
            {
                Some((name, unit))
            }
            _ => (text.ends_with("_S") || text.ends_with("_h")).then_some((name, unit)),
        }
    };
    match by_bracket().or_else(by_suffix) {
        Some((name, unit)) => (name.trim_end_matches([' ', '_', '/', ',']), Some(unit)),
        None => (text, None),
    }
}

fn meaning(text: &str, name: &str, unit: Option<Unit>) -> Meaning {
    use Meaning::*;
    let only = |wanted: &[Meaning]| words::only(name, wanted);
    let any = |wanted| words::any(name, wanted);
    let is_rate = unit.is_some() && (text.contains('/') || text.to_lowercase().contains("per "));
    let is_counted = only(&[Part, Index]) && name.to_lowercase().contains(" of ")
        || name.starts_with('#') && only(&[Part]);
    let split = words::split(name);
    // `Saw 300 mm` is a machine, and `Saw (mm)` is not.
    let has_other_unit = split.iter().enumerate().any(|(at, word)| {
        let is_size =
            word.len() <= 2 && at > 0 && split[at - 1].starts_with(|c: char| c.is_ascii_digit());
        words::meaning(word) == Some(OtherUnit) && (!is_size || name.contains(['(', '[']))
    });
    let is_code = name.ends_with('#')
        || split.len() > 1
            && split.last().is_some_and(|word| {
                matches!(word.as_str(), "no" | "nr" | "number" | "id" | "code" | "index")
            });
    let starts_with_part = split.first().is_some_and(|word| words::meaning(word) == Some(Part));
    match name {
        "" if unit.is_some() => Meaning::Time,
        "" => Meaning::Blank,
        "#" | "№" | "N°" | "Nº" | "n°" => Meaning::Index,
        "%" => Meaning::Count,
        _ if name.starts_with("Unnamed: ") => Meaning::Blank,
        _ if has_other_unit => Meaning::Property,
        _ if any(Quantity) && !any(Time) && (unit.is_none() || is_rate || only(&[Quantity])) => {
            if any(Total) {
                Meaning::Count
            } else {
                Meaning::Quantity
            }
        }
        _ if any(Total)
            && !any(Count)
            && (!name.contains('-') || only(&[Total, Time, Machine, Part])) =>
        {
            Meaning::Total
        }
        _ if (any(Average) || any(Extreme)) && only(&[Average, Extreme, Time, Machine, Part]) => {
            Meaning::Total
        }
        _ if any(OtherTime) && only(&[OtherTime, Time, Part, Step, Machine]) => Meaning::Property,
        _ if any(Time) && only(&[Time, Machine, Part]) => Meaning::Time,
        _ if is_rate && only(&[Part, Count]) => Meaning::Count,
        _ if unit.is_some() && !text.ends_with("m)") && !only(&[Part, Machine]) => Meaning::Unknown,
        _ if is_counted => Meaning::Count,
        _ if any(Count) && only(&[Count, LooseCount, Part, Index, Step, Total]) => Meaning::Count,
        _ if any(LooseCount) && only(&[LooseCount, Part]) => {
            if split.len() > 1 {
                Meaning::Count
            } else {
                Meaning::LooseCount
            }
        }
        _ if words::names_machine(name) && !any(Index) || words::names_part(name) => {
            Meaning::Unknown
        }
        _ if any(Note) && only(&[Note, Part, Index, Machine]) => Meaning::Note,
        _ if any(Property) && only(&[Property, Part, Index, Note, Extreme, Total]) => {
            Meaning::Property
        }
        _ if any(Route) && only(&[Route, Part, Machine]) => Meaning::Route,
        _ if any(Step) && only(&[Step, Machine, Index]) => Meaning::Step,
        _ if starts_with_part && name.contains(['/', '\\']) && only(&[Part, Machine]) => {
            Meaning::Part
        }
        _ if any(Machine) && only(&[Machine, Part, Index]) => Meaning::Machine,
        _ if any(Part) && only(&[Part, Index, Step]) || name.eq_ignore_ascii_case("P/N") => {
            Meaning::Part
        }
        _ if only(&[Index, LooseCount]) || is_code => Meaning::Index,
        _ if name.contains('%') => Meaning::Property,
        _ => Meaning::Unknown,
    }
}
