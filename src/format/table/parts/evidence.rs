//! The one rule that makes a column a machine, or a row a part, where its label does not settle it.
//!
//! Each such line is weighed against its neighbours. What sets it apart counts against it: a word
//! in its label, another unit, a name that breaks their pattern, its size, a constant value. What
//! ties it to them counts for it: a known name, their pattern or unit, a place between them. A line
//! that is behind by [`ODD`] is left out. One that is behind by less, or level, is taken. The user
//! is told of both.

use super::heading::Heading;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};

/// How far the signs against a line outweigh those for it, when it is left out.
const ODD: i32 = 2;
/// Sizes within this ratio of each other are alike.
const NEAR: f64 = 4.0;
const FAR: f64 = 8.0;

/// A column that may be a machine, or a row that may be a part.
pub(super) struct Line {
    pub(super) label: Heading,
    /// Its first numbers.
    pub(super) numbers: Vec<f64>,
    /// Whether its label, or a quantity, says that it is one.
    pub(super) is_known: bool,
    /// What only the caller can see, such as a sum.
    pub(super) signs: Vec<Sign>,
}

/// Something that sets a line apart: its weight, and the words for it. One with no words is never
/// a doubt on its own.
pub(super) type Sign = (i32, &'static str);

/// Why a line is in doubt.
pub(super) struct Doubt {
    pub(super) reasons: String,
    pub(super) is_odd: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Machines,
    Parts,
}

/// The doubt about each of `lines`, which are in the table's order.
pub(super) fn weigh(lines: &[Line], axis: Axis) -> Vec<Option<Doubt>> {
    let peers = Peers::new(lines, axis);
    let signs: Vec<Vec<Sign>> = (0..lines.len()).map(|at| peers.signs(at)).collect();
    let against = |at: usize| signs[at].iter().map(|sign| sign.0).sum::<i32>();
    let is_sound = |&at: &usize| against(at) <= peers.ties[at];
    let (first, last) = ((0..lines.len()).find(is_sound), (0..lines.len()).rfind(is_sound));
    let doubt = |at: usize| {
        let is_between = first.is_some_and(|first| first < at) && Some(at) < last;
        let by_place = if other_word(&lines[at].label, axis) > 0 { 1 } else { 2 };
        let behind = against(at) - peers.ties[at] - by_place * i32::from(is_between);
        let reasons: Vec<&str> =
            signs[at].iter().map(|sign| sign.1).filter(|why| !why.is_empty()).collect();
        // With no sound line, there is nothing for one to be odd beside.
        let is_odd = behind >= ODD && first.is_some();
        (behind >= 0 && !reasons.is_empty())
            .then(|| Doubt { reasons: reasons.join(", and "), is_odd })
    };
    (0..lines.len()).map(doubt).collect()
}

/// What the lines have in common.
struct Peers<'a> {
    lines: &'a [Line],
    axis: Axis,
    /// Whether each name keeps the pattern of the others, if they have one.
    keeps_pattern: Option<Vec<bool>>,
    /// The weight of what ties each line to the others.
    ties: Vec<i32>,
    /// The median of each line's numbers other than 0.
    sizes: Vec<Option<f64>>,
    /// Whether each line is one to measure the others' sizes by.
    is_typical: Vec<bool>,
}

impl<'a> Peers<'a> {
    fn new(lines: &'a [Line], axis: Axis) -> Self {
        let patterns: Vec<_> = lines.iter().map(|line| pattern(&line.label.name, axis)).collect();
        let count = |own: &Option<String>| patterns.iter().filter(|&other| other == own).count();
        let common = patterns.iter().filter(|own| own.is_some()).max_by_key(|own| count(own));
        let known_others = |common| {
            lines.iter().zip(&patterns).filter(move |(line, own)| line.is_known && *own != common)
        };
        let common = common.filter(|&common| {
            count(common) > 1.max(known_others(common).count()) && 2 * count(common) >= lines.len()
        });
        let keeps_pattern: Option<Vec<bool>> =
            common.map(|common| patterns.iter().map(|own| own == common).collect());

        let ties = lines.iter().enumerate().map(|(at, line)| {
            let Heading { name, unit, .. } = &line.label;
            let shares_unit = lines.iter().filter(|other| other.label.unit == *unit).count() > 1;
            let by_unit =
                unit.map_or(0, |unit| if shares_unit { 2 } else { i32::from(!unit.is_rate()) });
            let by_pattern = 2 * i32::from(keeps_pattern.as_ref().is_some_and(|keeps| keeps[at]));
            let by_word = i32::from(name.ends_with("ing") || words::any(name, Meaning::Time));
            match axis {
                Axis::Parts => 4 * i32::from(line.is_known) + by_pattern,
                Axis::Machines if other_word(&line.label, axis) > 0 => 0,
                Axis::Machines => 4 * i32::from(line.is_known) + by_pattern + by_unit + by_word,
            }
        });
        let ties: Vec<i32> = ties.collect();

        let sizes: Vec<_> = lines
            .iter()
            .map(|line| median(line.numbers.iter().copied().filter(|&n| n > 0.0)))
            .collect();
        let votes = (0..lines.len()).filter(|&at| other_word(&lines[at].label, axis) == 0);
        let middle = median(
            votes
                .flat_map(|at| std::iter::repeat_n(sizes[at], 1 + usize::from(ties[at] > 0)))
                .flatten(),
        );
        let is_near = |at: usize| {
            sizes[at].zip(middle).is_some_and(|(size, middle)| ratio(size, middle) < NEAR)
        };
        let is_typical = (0..lines.len()).map(|at| ties[at] > 1 || is_near(at)).collect();
        Self { lines, axis, keeps_pattern, ties, sizes, is_typical }
    }

    fn others(&self, at: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.lines.len()).filter(move |&other| other != at)
    }

    fn signs(&self, at: usize) -> Vec<Sign> {
        let (line, are_machines) = (&self.lines[at], self.axis == Axis::Machines);
        let is_constant =
            |line: &Line| line.numbers.len() > 1 && line.numbers.is_sorted_by(|a, b| a == b);
        let varies = |other: usize| !is_constant(&self.lines[other]);
        let breaks = self.keeps_pattern.as_ref().filter(|keeps| !keeps[at]);
        // The names of parts are less orderly than those of machines.
        let pattern = breaks.map_or(0, |keeps| match self.axis {
            Axis::Machines => 2,
            Axis::Parts => {
                let is_series = keeps.iter().filter(|&&keeps| keeps).count() > 2;
                i32::from(is_series && !line.label.name.contains(char::is_numeric))
            }
        });
        let constant = (1, if are_machines { "never changes" } else { "" });
        let weighed = [
            (other_word(&line.label, self.axis), "has the name of something else"),
            (pattern, "is not named as the others are"),
            (self.other_unit(at), "differs from the others in its unit"),
            (self.other_size(at), "differs from the others in size"),
        ];
        let is_stranger = are_machines
            && self.ties[at] == 0
            && self.lines.len() > 2
            && self.others(at).all(|other| self.lines[other].is_known);
        let mut signs = line.signs.clone();
        signs.extend(weighed.into_iter().filter(|sign| sign.0 > 0));
        signs.extend((is_constant(line) && self.others(at).any(varies)).then_some(constant));
        signs.extend(
            (is_stranger && signs.is_empty())
                .then_some((0, "is the only heading that is not a known machine")),
        );
        signs
    }

    /// The weight of having a rate among times, or no unit where most have one.
    fn other_unit(&self, at: usize) -> i32 {
        let kind = |at: usize| self.lines[at].label.unit.map(Unit::is_rate);
        let unlike = self.others(at).filter(|&other| kind(other) != kind(at)).count();
        match kind(at) {
            _ if 2 * unlike < self.lines.len() => 0,
            Some(true) => 2,
            None if self.axis == Axis::Machines => unlike.min(2) as i32,
            Some(false) => i32::from(self.axis == Axis::Parts),
            None => 0,
        }
    }

    /// The weight of being much larger or smaller than the nearest typical line.
    fn other_size(&self, at: usize) -> i32 {
        let Some(size) = self.sizes[at].filter(|_| !self.is_typical[at]) else { return 0 };
        let typical = self.others(at).filter(|&other| self.is_typical[other]);
        let sizes = typical.clone().filter_map(|other| self.sizes[other]);
        let Some(nearest) = sizes.min_by(|&a, &b| ratio(a, size).total_cmp(&ratio(b, size))) else {
            return 0;
        };
        let has_witness = typical.map(|other| 1 + self.ties[other]).sum::<i32>() > 1;
        // A short operation is ordinary. A share, a count of a few things or a demand is none.
        let is_telling = match self.axis {
            Axis::Machines => size > nearest || size <= 4.0,
            Axis::Parts => self.lines[at].numbers.iter().all(|&number| number <= 1.0),
        };
        match ratio(nearest, size) {
            FAR.. => 1 + i32::from(is_telling && has_witness),
            NEAR.. => i32::from(self.axis == Axis::Machines),
            _ => 0,
        }
    }
}

/// The weight of a label's words for things that are not processing times: 2 if it has no others.
fn other_word(label: &Heading, axis: Axis) -> i32 {
    use Meaning::*;
    // A unit that is not understood is refused later, which is better than losing its machine.
    let unit = label.aside.as_deref().filter(|aside| aside.contains('/'));
    let name = unit.and_then(|unit| label.name.strip_suffix(unit)).unwrap_or(&label.name);
    let has = |meanings: &[Meaning]| meanings.iter().any(|&meaning| words::any(name, meaning));
    match axis {
        Axis::Machines if label.meaning == Time => 2,
        Axis::Machines if label.meaning == Machine => 1,
        Axis::Machines => i32::from(has(&[Property, OtherTime, Count, Extreme])),
        Axis::Parts => {
            const FIGURES: [Meaning; 7] =
                [Property, OtherUnit, Time, OtherTime, Setup, Quantity, Count];
            let words = words::split(name);
            let is = |word: &String, meanings: &[Meaning]| {
                word.len() > 1
                    && words::meaning(word).is_some_and(|meaning| meanings.contains(&meaning))
            };
            let is_figure = !words.is_empty()
                && words.iter().all(|word| is(word, &FIGURES) || is(word, &[Filler]));
            let is_share = name.contains('%') && !name.contains(char::is_numeric);
            // The last word says what a thing is, as in `Tool holder` and `Load time`.
            let ends_so = words.last().is_some_and(|word| is(word, &[Property, Time]));
            if is_figure || is_share {
                2
            } else {
                i32::from(ends_so || label.meaning == Total || label.unit.is_some())
            }
        }
    }
}

/// What a name has in common with others of its series: `op` for `OP20A`, `9` for `20`, `a` for `B`.
fn pattern(name: &str, axis: Axis) -> Option<String> {
    let is_number = |word: &str| word.starts_with(char::is_numeric);
    let is_letter = |word: &str| word.len() == 1;
    match &words::split(name)[..] {
        [first, ..] if is_number(first) => Some("9".into()),
        [only] if is_letter(only) => Some("a".into()),
        // `Rinse 1` and `Rinse 2` say nothing of how the other machines are named.
        [stem, tag, ..] if is_number(tag) || is_letter(tag) => {
            let is_general = match words::meaning(stem) {
                Some(Meaning::Process) => false,
                meaning => stem.len() <= 3 || meaning == Some(Meaning::Machine),
            };
            (is_general || axis == Axis::Parts).then(|| stem.clone())
        }
        _ => None,
    }
}

fn median(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let mut numbers: Vec<f64> = numbers.collect();
    numbers.sort_by(f64::total_cmp);
    numbers.get(numbers.len().saturating_sub(1) / 2).copied()
}

fn ratio(a: f64, b: f64) -> f64 {
    a.max(b) / a.min(b)
}
