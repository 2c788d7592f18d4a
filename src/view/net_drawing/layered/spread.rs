//! The distances across: each item near its neighbours, and clear of the others on its level.

use super::rows::Rows;

const SMOOTHING_SWEEPS: usize = 60;
const ALIGNING_SWEEPS: usize = 4;
/// An item this close to being in line with a neighbour moves there.
const NEAR: f64 = 14.0;

/// The x of each item, given the room that each needs to its left and to its right.
pub(super) fn positions(rows: &Rows, room: &[(f64, f64)]) -> Vec<f64> {
    let mut xs = vec![0.0; room.len()];
    let count = rows.rows.len();
    let neighbours = |at: usize| rows.items[at].above.iter().chain(&rows.items[at].below);
    for sweep in 0..SMOOTHING_SWEEPS {
        for step in 0..count {
            let row = &rows.rows[if sweep % 2 == 0 { step } else { count - 1 - step }];
            let wishes = row.iter().map(|&at| {
                let weight = (neighbours(at).count() as f64).max(0.01);
                let sum: f64 = neighbours(at).map(|&other| xs[other]).sum();
                Wish { at: sum / weight, weight, room: room[at] }
            });
            row.iter().zip(spread(wishes)).for_each(|(&at, x)| xs[at] = x);
        }
    }

    // A small offset looks like a mistake, so line up what has the room.
    let mut columns = vec![0; room.len()];
    rows.rows.iter().flat_map(|row| row.iter().enumerate()).for_each(|(to, &at)| columns[at] = to);
    let slack = |at: usize, xs: &[f64]| {
        let row = &rows.rows[rows.items[at].level];
        let (left, right) = (row[..columns[at]].last(), row.get(columns[at] + 1));
        let least = left.map_or(f64::MIN, |&left| xs[left] + room[left].1 + room[at].0);
        (least, right.map_or(f64::MAX, |&right| xs[right] - room[right].0 - room[at].1))
    };
    let runs = runs(rows);
    for run in runs.iter().cycle().take(ALIGNING_SWEEPS * runs.len()) {
        let mut rest = &run[..];
        while !rest.is_empty() {
            // The longest stretch that can share one x.
            let (mut length, mut range) = (1, slack(rest[0], &xs));
            while let Some((least, most)) = rest.get(length).map(|&at| slack(at, &xs))
                && least.max(range.0) <= most.min(range.1)
            {
                (length, range) = (length + 1, (least.max(range.0), most.min(range.1)));
            }
            let (stretch, tail) = rest.split_at(length);
            let mean = stretch.iter().map(|&at| xs[at]).sum::<f64>() / length as f64;
            let ends =
                rows.items[stretch[0]].above.iter().chain(&rows.items[stretch[length - 1]].below);
            let near = ends.map(|&at| xs[at]).filter(|x| (x - mean).abs() < NEAR);
            let wish = near.min_by(|a, b| (a - mean).abs().total_cmp(&(b - mean).abs()));
            let x = wish.unwrap_or(mean).max(range.0).min(range.1);
            stretch.iter().for_each(|&at| xs[at] = x);
            rest = tail;
        }
    }
    xs
}

/// The items, in runs down which nothing branches off.
fn runs(rows: &Rows) -> Vec<Vec<usize>> {
    let next = |&at: &usize| match rows.items[at].below[..] {
        [below] if rows.items[below].above.len() == 1 => Some(below),
        _ => None,
    };
    let starts = |at: &&usize| rows.items[**at].above.first().and_then(next).is_none();
    let run = |&start| std::iter::successors(Some(start), next).collect();
    rows.rows.iter().flatten().filter(starts).map(run).collect()
}

/// Where one of several things in a line would like to be.
pub(super) struct Wish {
    pub(super) at: f64,
    pub(super) weight: f64,
    /// The room that it needs before and after it.
    pub(super) room: (f64, f64),
}

/// The positions nearest to the wishes, by least squares, that keep their order and their room.
pub(super) fn spread(wishes: impl Iterator<Item = Wish>) -> Vec<f64> {
    // With the room taken out, things that would be out of order pool into a block at their mean.
    let mut offsets = Vec::new();
    let mut blocks: Vec<(f64, f64, usize)> = Vec::new();
    let mut used = 0.0;
    for wish in wishes {
        offsets.push(used + wish.room.0);
        let (mut at, mut weight, mut count) = (wish.at - used - wish.room.0, wish.weight, 1);
        while let Some(before) = blocks.pop_if(|before| before.0 > at) {
            at = (at * weight + before.0 * before.1) / (weight + before.1);
            (weight, count) = (weight + before.1, count + before.2);
        }
        blocks.push((at, weight, count));
        used += wish.room.0 + wish.room.1;
    }
    let starts = blocks.into_iter().flat_map(|(at, _, count)| std::iter::repeat_n(at, count));
    starts.zip(offsets).map(|(start, offset)| start + offset).collect()
}
