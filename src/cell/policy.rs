//! The cycle that the robot repeats.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// The activities of S1 to S6.
const THREE_MACHINE_POLICIES: [[usize; 4]; 6] =
    [[0, 1, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2], [0, 3, 1, 2], [0, 2, 3, 1], [0, 3, 2, 1]];

/// The robot's cycle of pick-ups and put-downs. Each cycle brings one part in and takes one out.
///
/// Activity i unloads station i and loads station i + 1. A policy parses from, and prints as,
/// `forward`, `reverse`, `swap`, `S1` to `S6`, or activities such as `0,2,1,3`.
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
}

impl Policy {
    /// The activities in a cell of this many machines, or `None` with two grippers.
    pub(crate) fn activities(&self, machines: usize) -> Option<Vec<usize>> {
        match self {
            Self::Forward => Some((0..=machines).collect()),
            Self::Reverse => Some([0].into_iter().chain((1..=machines).rev()).collect()),
            Self::Swap => None,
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

impl FromStr for Policy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().to_lowercase();
        match word.as_bytes() {
            b"forward" => Ok(Self::Forward),
            b"reverse" => Ok(Self::Reverse),
            b"swap" => Ok(Self::Swap),
            [b's', number @ b'1'..=b'6'] => {
                Ok(Self::Activities(THREE_MACHINE_POLICIES[usize::from(number - b'1')].to_vec()))
            }
            _ => {
                let activities: Result<_, _> = word.split(',').map(|a| a.trim().parse()).collect();
                activities.map(Self::Activities).map_err(|_| {
                    Error::new(format!("{text:?} is not a policy"))
                        .with_help(
                            "use forward, reverse, swap, S1 to S6, or activities such as 0,2,1,3",
                        )
                        .suggest(&word, ["forward", "reverse", "swap"])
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
