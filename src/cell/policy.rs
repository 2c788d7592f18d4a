//! The cycle that the robot repeats.

use std::fmt;
use std::str::FromStr;

use super::Cell;
use crate::{Error, ErrorKind, Result};

/// The activities of S1 to S6.
const THREE_MACHINE_POLICIES: [[usize; 4]; 6] =
    [[0, 1, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2], [0, 3, 1, 2], [0, 2, 3, 1], [0, 3, 2, 1]];

/// A rule for the robot's pick-ups and put-downs. Each lap brings one part in and takes one out.
///
/// Activity i unloads station i and loads station i + 1. A policy parses from, and prints as,
/// `forward`, `reverse`, `swap`, `free`, `S1` to `S6`, or activities such as `0,2,1,3`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// 0, 1, …, m: the robot follows one part through the cell.
    Forward,
    /// 0, m, …, 1: the paper's S6 when there are three machines.
    #[default]
    Reverse,
    /// Two grippers: at each machine in turn unload, switch grippers and load.
    Swap,
    /// Any order of the activities 0 to m, written from 0.
    Activities(Vec<usize>),
    /// No fixed lap: a search may choose any [`Program`](super::Program), and a bare order is run by
    /// the simple rule of [`Cell::program`].
    Free,
}

impl Policy {
    /// The activities in a cell of this many machines, or `None` if it is not a list of them.
    pub(crate) fn activities(&self, machines: usize) -> Option<Vec<usize>> {
        match self {
            Self::Forward => Some((0..=machines).collect()),
            Self::Reverse => Some([0].into_iter().chain((1..=machines).rev()).collect()),
            Self::Swap | Self::Free => None,
            Self::Activities(activities) => Some(activities.clone()),
        }
    }

    pub(crate) fn check(&self, machines: usize) -> Result<()> {
        let Self::Activities(activities) = self else { return Ok(()) };
        let help = format!("list the activities 0 to {machines} once each, starting with 0");
        let cause = if activities.len() != machines + 1 {
            match activities.len().saturating_sub(1) {
                1 => format!("is for 1 machine, but the cell has {machines}"),
                meant => format!("is for {meant} machines, but the cell has {machines}"),
            }
        } else if let Some(missing) = (0..=machines).find(|activity| !activities.contains(activity))
        {
            format!("lacks activity {missing}")
        } else if activities[0] != 0 {
            "does not start with activity 0".into()
        } else {
            return Ok(());
        };
        Err(Error::new(format!("the policy {self:.80} {cause}")).with_help(help))
    }
}

impl Cell {
    /// Refuses a policy that would leave some of the cell unused, or a part off its route.
    pub(crate) fn check_policy(&self) -> Result<()> {
        let policy = self.policy();
        let obstacle = if *policy == Policy::Free {
            return Ok(());
        } else if self.has_extra_spots() {
            "it would use no parallel machine and no shelf".into()
        } else if self.grippers() != 1 + usize::from(*policy == Policy::Swap) {
            format!("the robot has {}", ["one gripper", "two grippers"][self.grippers() - 1])
        } else if let Some(part) =
            (0..self.parts.len()).find(|&part| self.has_routes && !self.follows_line(part))
        {
            format!("part {:?} does not visit every machine in order", self.parts[part].name())
        } else {
            return Ok(());
        };
        Err(Error::new(format!("the policy {policy:.80} does not fit this cell: {obstacle}"))
            .with_help("use `policy=free`")
            .with_kind(ErrorKind::Unsupported))
    }

    /// Whether one lap of a policy makes the net, whatever the order. That net can be compiled.
    pub(crate) fn is_compiled(&self) -> bool {
        self.is_plain() && *self.policy() != Policy::Free && self.check_policy().is_ok()
    }

    /// The same cell under another policy for its machines, with the grippers that this needs.
    pub(crate) fn under(&self, policy: Policy) -> Self {
        let mut cell = self.clone();
        if policy != Policy::Free {
            cell.robot.grippers = 1 + usize::from(policy == Policy::Swap);
        }
        cell.robot.policy = policy;
        cell
    }
}

impl FromStr for Policy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().to_lowercase();
        match word.as_bytes() {
            b"forward" => Ok(Self::Forward),
            b"reverse" => Ok(Self::Reverse),
            b"swap" => Ok(Self::Swap),
            b"free" => Ok(Self::Free),
            [b's', number @ b'1'..=b'6'] => {
                Ok(Self::Activities(THREE_MACHINE_POLICIES[usize::from(number - b'1')].to_vec()))
            }
            _ => {
                let activities: Result<_, _> = word.split(',').map(|a| a.trim().parse()).collect();
                activities.map(Self::Activities).map_err(|_| {
                    Error::new(format!("{text:?} is not a policy"))
                        .with_help(
                            "use forward, reverse, swap, free, S1 to S6, or activities such as 0,2,1,3",
                        )
                        .suggest(&word, ["forward", "reverse", "swap", "free"])
                })
            }
        }
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Forward => f.pad("forward"),
            Self::Reverse => f.pad("reverse"),
            Self::Swap => f.pad("swap"),
            Self::Free => f.pad("free"),
            Self::Activities(activities) => {
                match THREE_MACHINE_POLICIES.iter().position(|named| named[..] == activities[..]) {
                    Some(at) => f.pad(&format!("S{}", at + 1)),
                    None => f.pad(
                        &activities.iter().map(usize::to_string).collect::<Vec<_>>().join(","),
                    ),
                }
            }
        }
    }
}
