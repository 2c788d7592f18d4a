//! The one rule that makes a column a machine, or a row a part, where its label does not settle it.
//!
//! Each such line is weighed against its neighbours. What sets it apart counts against it: a word
//! in its label, another unit, a name that breaks their pattern, its size, a constant value, being
//! their sum. What ties it to them counts for it: a known name, their pattern or unit, a place
//! between them. A line that is behind by [`ODD`] is left out. One that is behind by less, or is
//! level, is taken. The user is told of both.

use rustc_hash::FxHashMap;

use super::heading::Heading;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};

/// How far the signs against a line outweigh those for it, when it is left out.
const ODD: i32 = 2;
/// Sizes within this ratio of each other are alike.
const NEAR: f64 = 4.0;
const FAR: f64 = 8.0;
/// The most lines that another is looked for as the sum of.
const FARTHEST: usize = 2000;

/// A column that may be a machine, or a row that may be a part.
pub(super) struct Line {
    pub(super) label: Heading,
    /// Its first cells, with `None` for each that is no number.
    pub(super) numbers: Vec<Option<f64>>,
    /// Whether its label, or a quantity, says that it is one.
    pub(super) is_known: bool,
    /// What only the caller can see.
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
    let behind = |at: usize| signs[at].iter().map(|sign| sign.0).sum::<i32>() - peers.ties[at];
    let sound = (0..lines.len()).filter(|&at| behind(at) <= 0);
    let (first, last) = (sound.clone().min(), sound.max());
    let doubt = |at: usize| {
        let is_between = first.is_some_and(|first| first < at) && Some(at) < last;
        let alone = behind(at);
        let behind = alone - i32::from(is_between) * (2 - peers.words[at].min(1));
        let reasons = signs[at].iter().map(|sign| sign.1).filter(|why| !why.is_empty());
        let reasons = Vec::from_iter(reasons).join(", and ");
        // With no sound line, there is nothing for one to be odd beside.
        let is_odd = behind >= ODD && first.is_some();
        // A place between machines keeps a column that is plainly odd, but not in silence.
        let is_plain = axis == Axis::Machines && signs[at].iter().any(|sign| sign.0 >= ODD);
        let is_doubted = (behind >= 0 || alone > 0 && is_plain) && lines.len() > 1;
        (is_doubted && !reasons.is_empty()).then_some(Doubt { reasons, is_odd })
    };
    (0..lines.len()).map(doubt).collect()
}

/// How many of the lines `before` it a line is the sum, the greatest or the least of. They are
/// given nearest first.
pub(super) fn sources(
    own: &[Option<f64>],
    before: impl Iterator<Item: AsRef<[Option<f64>]>>,
) -> Option<usize> {
    let is = |numbers: &mut dyn Iterator<Item = f64>| {
        own.iter()
            .zip(numbers)
            .all(|(own, other)| own.is_none_or(|own| (own - other).abs() < 0.001))
    };
    own.iter().flatten().next()?;
    let mut folds = vec![[0.0, f64::MIN, f64::MAX]; own.len()];
    let mut found = None;
    for (line, count) in before.take(FARTHEST).zip(1..) {
        let line = line.as_ref();
        for ([sum, most, least], number) in folds.iter_mut().zip(line) {
            let Some(number) = *number else { continue };
            (*sum, *most, *least) = (*sum + number, number.max(*most), number.min(*least));
        }
        // A twin equals its sibling, and so may well equal the greatest.
        if is(&mut line.iter().map(|number| number.unwrap_or(0.0))) {
            return (count == 1).then_some(1).or(found);
        }
        found = (0..3)
            .any(|fold| is(&mut folds.iter().map(|folds| folds[fold])))
            .then_some(count)
            .or(found);
        // Between the least and the greatest, it can no longer be any of them.
        let is_passed = |(own, [_, most, least]): (&Option<f64>, &[f64; 3])| {
            own.is_some_and(|own| *least < own && own < *most)
        };
        if own.iter().zip(&folds).any(is_passed) {
            break;
        }
    }
    found
}

/// What is measured of each line.
struct Peers<'a> {
    lines: &'a [Line],
    axis: Axis,
    /// The weight of its words for other things.
    words: Vec<i32>,
    /// Whether its name keeps the pattern of the others, and how many do. None do if they have none.
    keeps_pattern: Vec<bool>,
    series: usize,
    /// The weight of what ties it to the others.
    ties: Vec<i32>,
    /// The geometric mean of its numbers other than 0.
    sizes: Vec<Option<f64>>,
    /// The lines that the others' sizes are measured by.
    typical: Vec<usize>,
}

impl<'a> Peers<'a> {
    fn new(lines: &'a [Line], axis: Axis) -> Self {
        let all = 0..lines.len();
        let words: Vec<i32> = lines.iter().map(|line| other_word(&line.label, axis)).collect();
        let keeps_pattern = keep_pattern(lines, axis);
        let tie = |at: usize| {
            let Heading { name, unit, .. } = &lines[at].label;
            let by_name = 4 * i32::from(lines[at].is_known) + 2 * i32::from(keeps_pattern[at]);
            let is_shared = || lines.iter().filter(|other| other.label.unit == *unit).count() > 1;
            let by_unit =
                || unit.map_or(0, |unit| if is_shared() { 2 } else { i32::from(!unit.is_rate()) });
            match axis {
                Axis::Parts => by_name,
                Axis::Machines if words[at] > 0 => 0,
                Axis::Machines => {
                    by_name
                        + by_unit()
                        + i32::from(name.ends_with("ing") || words::any(name, Meaning::Time))
                }
            }
        };
        let ties: Vec<i32> = all.clone().map(tie).collect();
        let size = |line: &Line| {
            let logs = line.numbers.iter().flatten().filter(|&&n| n > 0.0).map(|n| n.ln());
            Some((logs.clone().sum::<f64>() / logs.count() as f64).exp())
                .filter(|size| size.is_finite())
        };
        let sizes: Vec<Option<f64>> = lines.iter().map(size).collect();
        let votes = all.clone().chain(all.clone().filter(|&at| ties[at] > 0));
        let middle = median(votes.filter(|&at| words[at] == 0).filter_map(|at| sizes[at]));
        let is_near = |at: usize| sizes[at].zip(middle).is_some_and(|(a, b)| ratio(a, b) < NEAR);
        let typical = all.filter(|&at| ties[at] > 1 || is_near(at)).collect();
        let series = keeps_pattern.iter().filter(|&&keeps| keeps).count();
        Self { lines, axis, words, keeps_pattern, series, ties, sizes, typical }
    }

    fn signs(&self, at: usize) -> Vec<Sign> {
        let (line, are_machines) = (&self.lines[at], self.axis == Axis::Machines);
        let is_constant = |line: &Line| {
            let numbers = line.numbers.iter().flatten();
            numbers.clone().count() > 1 && numbers.is_sorted_by(|a, b| a == b)
        };
        let is_constant = is_constant(line) && !self.lines.iter().all(is_constant);
        // The names of parts are less orderly than those of machines.
        let pattern = match self.axis {
            _ if self.series == 0 || self.keeps_pattern[at] => 0,
            Axis::Machines => 2,
            Axis::Parts => {
                i32::from(self.series > 2 && !line.label.name.contains(char::is_numeric))
            }
        };
        let mut signs = vec![
            (self.words[at], "has the name of something else"),
            (pattern, "is not named as the others are"),
            (self.other_unit(at), "differs from the others in its unit"),
            (self.other_size(at), "differs from the others in size"),
            (i32::from(is_constant), if are_machines { "never changes" } else { "" }),
        ];
        signs.extend(&line.signs);
        signs.retain(|sign| sign.0 > 0);
        let known = || self.lines.iter().filter(|line| line.is_known).count();
        if are_machines
            && signs.is_empty()
            && self.ties[at] == 0
            && known() >= 2.max(self.lines.len() - 1)
        {
            signs.push((0, "is the only heading that is not a known machine"));
        }
        signs
    }

    /// The weight of having a rate among times, no unit among machines, or a unit among parts.
    fn other_unit(&self, at: usize) -> i32 {
        let kind = |line: &Line| line.label.unit.map(Unit::is_rate);
        let own = kind(&self.lines[at]);
        let unlike = self.lines.iter().filter(|&other| kind(other) != own).count();
        match (own, self.axis) {
            _ if 2 * unlike < self.lines.len() => 0,
            (Some(true), _) => 2,
            (None, Axis::Machines) => unlike.min(2) as i32,
            (Some(false), Axis::Parts) => 1,
            _ => 0,
        }
    }

    /// The weight of being much larger or smaller than the nearest typical line.
    fn other_size(&self, at: usize) -> i32 {
        let Some(size) = self.sizes[at].filter(|_| self.typical.binary_search(&at).is_err()) else {
            return 0;
        };
        let sizes = self.typical.iter().filter_map(|&other| self.sizes[other]);
        let nearest =
            sizes.min_by(|&a, &b| ratio(a, size).total_cmp(&ratio(b, size))).unwrap_or(size);
        let has_witness = self.typical.iter().map(|&other| 1 + self.ties[other]).sum::<i32>() > 1;
        // A short or a long operation is ordinary. A share, a few things or a round demand is none.
        let mut numbers = self.lines[at].numbers.iter().flatten();
        let is_telling = match self.axis {
            Axis::Machines if size < nearest => size < 4.5,
            Axis::Machines => {
                // Whole minutes, such as 1200 and 1800, are round times.
                let are_multiples = |of: f64| numbers.clone().all(|number| number % of == 0.0);
                size > NEAR * FAR * nearest || are_multiples(50.0) && !are_multiples(60.0)
            }
            Axis::Parts => numbers.all(|&number| number <= 1.0),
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
    let meaning =
        |word: &String| words::meaning(word).filter(|_| word.len() > 1).unwrap_or(Unknown);
    let meanings: Vec<Meaning> = words::split(name).iter().map(meaning).collect();
    let is_other = |m: &Meaning| matches!(m, Property | OtherTime | Chore | Count | Extreme);
    let is_figure = |m: &Meaning| {
        is_other(m) && *m != Extreme || matches!(m, OtherUnit | Time | Setup | Quantity | Filler)
    };
    // Such as `Current (A)`.
    let is_symbol = |aside: &String| aside.chars().count() < 6 && !aside.contains(char::is_numeric);
    let has_symbol = label.aside.as_ref().is_some_and(|aside| unit.is_none() && is_symbol(aside));
    match (axis, meanings.last()) {
        (Axis::Machines, _) if label.meaning == Time => 2,
        (Axis::Machines, _)
            if has_symbol && label.unit.is_none() && !words::names_machine(name) =>
        {
            1
        }
        (Axis::Machines, _) => i32::from(label.meaning == Machine || meanings.iter().any(is_other)),
        (Axis::Parts, Some(_)) if meanings.iter().all(is_figure) => 2,
        (Axis::Parts, _) if name.contains('%') && !name.contains(char::is_numeric) => 2,
        // The last word says what a thing is, as in `Tool holder` and `Load time`.
        (Axis::Parts, last) => i32::from(
            matches!(last, Some(Property | Time | Average))
                || matches!(meanings[..], [Extreme, ..])
                || label.meaning == Total
                || label.unit.is_some(),
        ),
    }
}

/// Whether each name is of a series that at least half of them are, and that known names outside
/// it do not outnumber.
fn keep_pattern(lines: &[Line], axis: Axis) -> Vec<bool> {
    let patterns: Vec<_> = lines.iter().map(|line| pattern(&line.label.name, axis)).collect();
    let mut counts = FxHashMap::default();
    patterns.iter().flatten().for_each(|pattern| *counts.entry(pattern).or_insert(0) += 1);
    let common = counts.into_iter().map(|(pattern, count)| (count, Some(pattern))).max();
    let (count, common) = common.unwrap_or((0, None));
    let keeps = patterns.iter().map(|own| own.as_ref() == common);
    let outside = keeps.clone().zip(lines).filter(|(keeps, line)| !keeps && line.is_known).count();
    keeps.map(|keeps| keeps && count > outside.max(1) && 2 * count >= lines.len()).collect()
}

/// What a name has in common with others of its series: `op` for `OP20A`, `9` for `20`, `a` for `B`.
fn pattern(name: &str, axis: Axis) -> Option<String> {
    let is_number = |word: &str| word.starts_with(char::is_numeric);
    match &words::split(name)[..] {
        [first, ..] if is_number(first) => Some("9".into()),
        [only] if only.len() == 1 => Some("a".into()),
        // `Rinse 1` and `Rinse 2` say nothing of how the other machines are named.
        [stem, tag, ..] if is_number(tag) || tag.len() == 1 => {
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
