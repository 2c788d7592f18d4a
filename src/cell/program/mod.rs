//! The robot's cycle as plain data: a list of pick-ups and put-downs.

mod check;
mod simple_rule;
mod steps;

use rustc_hash::FxHashMap;

use super::cycle::Cycle;
use super::{Action, ActionKind, Cell, INPUT, Order, Policy, RawAction};
use crate::{Error, ErrorKind, Result, limits};

/// Why a list of actions cannot run, and which of them is to blame, if one is.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) action: Option<usize>,
    pub(crate) error: Error,
}

/// A robot's cycle that can be run: actions that repeat for ever and make whole part sets.
///
/// It fixes the order of the parts, the machine that each uses, and every move of the robot.
///
/// ```
/// use taktnet::cell::{Action, Cell, Part};
/// let cell = Cell::builder().machines(["mill"]).parts([Part::new("A", [30])]).build()?;
/// let program = cell.program_of([
///     Action::pick("A", "input"),
///     Action::put("A", "mill"),
///     Action::pick("A", "mill"),
///     Action::put("A", "output"),
/// ])?;
/// assert_eq!(cell.schedule_of(&program)?.cycle_time().to_string(), "36");
/// # Ok::<(), taktnet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub(crate) actions: Vec<RawAction>,
    order: Order,
    /// The names of its cell's spots, by which it is carried over to a changed cell.
    spots: Vec<String>,
}

impl Program {
    /// The parts, as they enter.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The number of pick-ups and put-downs.
    pub fn size(&self) -> usize {
        self.actions.len()
    }
}

impl Cell {
    /// The program that runs `order`: the cell's policy written out, or under [`Policy::Free`] the
    /// simple rule.
    ///
    /// By that rule parts enter in order, and take parallel machines in turn. The robot moves a part
    /// on when a later one needs its machine, and stays with a part in a step that has a longest
    /// time. It uses one gripper and no shelf, and never deadlocks.
    ///
    /// # Errors
    /// If the order is not for this cell, the policy does not fit it, or the program would be longer
    /// than [`limits::ACTIONS`].
    pub fn program(&self, order: &Order) -> Result<Program> {
        self.check_order(order)?;
        let size: usize = order.parts().map(|part| 2 * self.steps(part) + 2).sum();
        limits::check("actions in a program", size, limits::ACTIONS)?;
        let actions = match self.policy() {
            Policy::Free => simple_rule::actions(self, &order.sequence),
            policy => Cycle::of_policy(self, policy).unrolled(&order.sequence),
        };
        self.program_from(actions)
    }

    /// Checks a list of actions into a program.
    ///
    /// # Errors
    /// If a name is unknown or the list cannot be run. The error names the action, from 1.
    pub fn program_of<'a>(&self, actions: impl IntoIterator<Item = Action<'a>>) -> Result<Program> {
        Ok(self.check_actions(actions)?)
    }

    /// The same, for a reader that knows each action's line.
    pub(crate) fn check_actions<'a>(
        &self,
        named: impl IntoIterator<Item = Action<'a>>,
    ) -> Result<Program, Fault> {
        self.check_spot_names()?;
        let parts = Names::new("a part of the cell", self.parts.iter().map(|part| part.name()));
        let spots = Names::new(
            "the input, the output, a machine or a shelf",
            self.spots.iter().map(|spot| spot.name.as_str()),
        );
        let (mut actions, mut given) = (Vec::new(), Vec::new());
        for Action { kind, part, at, step } in named {
            let blame = |error| Fault { action: Some(actions.len()), error };
            let (part, spot) = (parts.find(part).map_err(blame)?, spots.find(at).map_err(blame)?);
            actions.push(RawAction { kind, part, spot, step: 0 });
            given.push(step);
            limits::check("actions in a program", actions.len(), limits::ACTIONS)?;
        }
        self.checked(actions, &given)
    }

    /// Checks moves whose steps are known.
    pub(crate) fn program_from(&self, actions: Vec<RawAction>) -> Result<Program> {
        self.check_spot_names()?;
        let given: Vec<_> = actions.iter().map(|each| Some(each.step)).collect();
        Ok(self.checked(actions, &given)?)
    }

    /// The same program for this cell, which may have other times or more equipment than its own.
    pub(crate) fn adopt(&self, program: &Program) -> Result<Program> {
        if program.order.mix != self.mix {
            return Err(mismatch("it has other parts or other quantities".into()));
        }
        self.adopt_actions(program)
    }

    /// The same for a program of a cell that only numbers its parts as this one does.
    pub(crate) fn adopt_actions(&self, program: &Program) -> Result<Program> {
        // A single machine or shelf becomes the first of several.
        let find = |name: &String| {
            let position = |name: &str| self.spots.iter().position(|spot| spot.name == name);
            position(name).or_else(|| position(&format!("{name} 1")))
        };
        let spots: Vec<Option<usize>> = program.spots.iter().map(find).collect();
        let moved = |each: &RawAction| match spots[each.spot] {
            Some(spot) => Ok(RawAction { spot, ..*each }),
            None => Err(mismatch(format!("this one has no {:?}", program.spots[each.spot]))),
        };
        let actions = program.actions.iter().map(moved).collect::<Result<_>>()?;
        self.program_from(actions).map_err(|error| error.with_kind(ErrorKind::Mismatch))
    }

    /// `program`, said `times` times over.
    pub(crate) fn repeated_program(&self, program: &Program, times: usize) -> Result<Program> {
        limits::check(
            "actions in a program",
            program.size() as u128 * times as u128,
            limits::ACTIONS,
        )?;
        self.program_from(self.adopt(program)?.actions.repeat(times))
    }

    fn checked(
        &self,
        mut actions: Vec<RawAction>,
        given: &[Option<usize>],
    ) -> Result<Program, Fault> {
        check::spots(self, &actions)?;
        let in_hand = check::hand(self, &actions)?;
        steps::settle(self, &mut actions, given, &in_hand)?;
        check::shelving(self, &actions)?;
        let entering = actions.iter().filter(|each| each.spot == INPUT);
        let order = self.order_of(entering.map(|each| each.part as u32).collect());
        self.check_sets(&order, "program")?;
        let spots = self.spots.iter().map(|spot| spot.name.clone()).collect();
        Ok(Program { actions, order, spots })
    }
}

fn mismatch(cause: String) -> Error {
    Error::new(format!("the program is for another cell: {cause}")).with_kind(ErrorKind::Mismatch)
}

/// Looks names up. Spaces around one do not matter, nor does its case unless two differ only so.
struct Names<'a> {
    what: &'static str,
    exact: FxHashMap<&'a str, usize>,
    all: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn new(what: &'static str, all: impl Iterator<Item = &'a str>) -> Self {
        let all: Vec<_> = all.collect();
        Self { what, exact: all.iter().copied().zip(0..).collect(), all }
    }

    fn find(&self, name: &str) -> Result<usize> {
        if let Some(&at) = self.exact.get(name).or_else(|| self.exact.get(name.trim())) {
            return Ok(at);
        }
        let is_like = |at: &usize| self.all[*at].eq_ignore_ascii_case(name.trim());
        let mut alike = (0..self.all.len()).filter(is_like);
        alike.next().filter(|_| alike.next().is_none()).ok_or_else(|| {
            let error = Error::new(format!("{name:?} is not {}", self.what));
            let first_of_several = format!("{} 1", name.trim());
            if self.exact.contains_key(&first_of_several[..]) {
                return error.with_help(format!("say which, as in {first_of_several:?}"));
            }
            error
                .with_help(format!("use one of: {:.200}", self.all.join(", ")))
                .suggest(name, self.all.iter().copied())
        })
    }
}

impl Fault {
    fn at(action: usize, cause: String) -> Self {
        Self { action: Some(action), error: Error::new(cause) }
    }

    fn with_help(self, help: &str) -> Self {
        Self { error: self.error.with_help(help), ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { action: None, error }
    }
}

impl From<Fault> for Error {
    fn from(Fault { action, error }: Fault) -> Self {
        match action {
            Some(action) => error.at_place(format!("action {}", action + 1)),
            None => error,
        }
    }
}
