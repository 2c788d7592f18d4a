//! Families of single-gripper policies, each as its activities.

/// Up to this many machines, every pyramidal policy is listed.
const ALL_PYRAMIDAL_UP_TO: usize = 9;

/// The policy that does the `rising` activities on its way up to m, and the rest on its way down.
pub(super) fn pyramid(m: usize, rising: impl Fn(usize) -> bool) -> Vec<usize> {
    let (up, down): (Vec<usize>, Vec<usize>) = (1..m).partition(|&i| rising(i));
    [0].into_iter().chain(up).chain([m]).chain(down.into_iter().rev()).collect()
}

/// The pyramidal policies, or in a long line a sample of them, and then those that go round the
/// cell several times and serve every second, third or fourth machine.
pub(super) fn regular_policies(m: usize) -> Vec<Vec<usize>> {
    let mut policies: Vec<Vec<usize>> = if m <= ALL_PYRAMIDAL_UP_TO {
        (0..1 << (m - 1)).map(|rising: usize| pyramid(m, |i| rising >> (i - 1) & 1 == 1)).collect()
    } else {
        (0..m).flat_map(|k| [pyramid(m, |i| i == k), pyramid(m, |i| i <= k)]).collect()
    };
    policies.extend((2..=4).map(|stride| {
        let mut activities: Vec<usize> = (0..=m).collect();
        activities.sort_by_key(|activity| (stride - activity % stride) % stride);
        activities
    }));
    policies
}

pub(super) fn every_policy(m: usize) -> Vec<Vec<usize>> {
    (1..=m).fold(vec![vec![0]], |shorter, activity| {
        let with_it =
            |policy: &Vec<usize>, at| [&policy[..at], &[activity], &policy[at..]].concat();
        shorter
            .iter()
            .flat_map(|policy| (1..=activity).map(move |at| with_it(policy, at)))
            .collect()
    })
}

/// The policies in which one activity has moved.
pub(super) fn neighbours(activities: &[usize]) -> Vec<Vec<usize>> {
    let places = 1..activities.len();
    let moves = places.clone().flat_map(|from| places.clone().map(move |to| (from, to)));
    let moved = |(from, to)| {
        let mut policy = activities.to_vec();
        let activity = policy.remove(from);
        policy.insert(to, activity);
        policy
    };
    moves.map(moved).collect()
}
