//! The plain arithmetic in which PIPE and GreatSPN give numbers, and the names that it may use.

use std::collections::BTreeMap;

use super::reading::{Reading, quoted, too_deep};
use super::spelling::Float;
use crate::{Error, Result, limits};

/// What a name stands for.
pub(super) enum Definition {
    Formula(String),
    /// A parameter, with the value that it had when the file was saved.
    Saved(String),
    /// A parameter with no value.
    Open,
}

/// GreatSPN works out a count in integers, so there a division drops its remainder.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arithmetic {
    Real,
    Whole,
}

struct Parameter {
    definition: Definition,
    arithmetic: Arithmetic,
    value: Option<f64>,
    is_set: bool,
    is_used: bool,
}

/// A file's constants and parameters.
#[derive(Default)]
pub(super) struct Parameters(BTreeMap<String, Parameter>);

impl Parameters {
    pub(super) fn define(&mut self, name: &str, definition: Definition, arithmetic: Arithmetic) {
        self.0.insert(
            name.into(),
            Parameter { definition, arithmetic, value: None, is_set: false, is_used: false },
        );
    }

    /// Gives a parameter that has no value this one, as saved.
    pub(super) fn save_if_open(&mut self, name: &str, formula: &str) {
        if let Some(parameter) =
            self.0.get_mut(name).filter(|it| matches!(it.definition, Definition::Open))
        {
            parameter.definition = Definition::Saved(formula.into());
        }
    }

    /// Lets the values in the options take the place of the file's.
    pub(super) fn take_options(&mut self, reading: &mut Reading) -> Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        for (name, value) in reading.parameter_values() {
            let Some(parameter) = self.0.get_mut(name) else {
                let known: Vec<&str> = self.0.keys().map(String::as_str).collect();
                let error = Error::new(format!("the net has no parameter named {name:?}"));
                let shown = format!("it has {:?}", format!("{:.200}", known.join(", ")));
                return Err(error.with_help(shown).suggest(name, known));
            };
            if parameter.arithmetic == Arithmetic::Whole && value.fract() != 0.0 {
                let cause =
                    format!("{name:?} is a whole number, so it cannot be {}", Float(*value));
                return Err(Error::new(cause));
            }
            (parameter.value, parameter.is_set) = (Some(*value), true);
        }
        Ok(())
    }

    /// Says which saved values were used, and which of those in the options were not.
    pub(super) fn report(&self, reading: &mut Reading) {
        let mut saved = Vec::new();
        for (name, parameter) in &self.0 {
            match (parameter.is_set, parameter.is_used, &parameter.definition, parameter.value) {
                (true, false, ..) => reading
                    .warn(&format!("the net does not use {name:?}, so setting it has no effect")),
                (false, true, Definition::Saved(_), Some(value)) => {
                    saved.push(format!("{name} = {}", Float(value)))
                }
                _ => {}
            }
        }
        if !saved.is_empty() {
            reading.warn(&format!(
                "parameters have their saved values: {:.400}; `set=NAME=VALUE` gives another",
                saved.join(", ")
            ));
        }
    }

    pub(super) fn evaluate(&mut self, formula: &str) -> Result<f64> {
        self.evaluate_within(formula, Arithmetic::Real, 0)
    }

    pub(super) fn value_of(&mut self, name: &str) -> Result<f64> {
        self.look_up(name, 0)
    }

    /// Evaluates a count.
    pub(super) fn whole_number(&mut self, formula: &str) -> Result<u64> {
        match self.evaluate_within(formula, Arithmetic::Whole, 0)? {
            value if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
            value => Err(Error::new(format!(
                "{} is {}, but must be a whole number from 0 up",
                quoted(formula),
                Float(value)
            ))),
        }
    }

    fn evaluate_within(
        &mut self,
        formula: &str,
        arithmetic: Arithmetic,
        depth: usize,
    ) -> Result<f64> {
        let mut parser = Parser { formula, rest: formula, arithmetic, parameters: self };
        let value = parser.sum(depth)?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.unreadable());
        }
        parser.finite(value)
    }

    fn look_up(&mut self, name: &str, depth: usize) -> Result<f64> {
        let Some(parameter) = self.0.get_mut(name) else {
            let error = Error::new(format!("no constant or parameter is named {}", quoted(name)));
            return Err(error.suggest(name, self.0.keys().map(String::as_str)));
        };
        let was_used = std::mem::replace(&mut parameter.is_used, true);
        let formula = match (parameter.value, &parameter.definition) {
            (Some(value), _) => return Ok(value),
            (None, Definition::Open) => {
                let error = Error::new(format!("the parameter {name:?} has no value"));
                return Err(error.with_help(format!("give it one with `set={name}=VALUE`")));
            }
            _ if was_used => return Err(Error::new(format!("{name:?} is defined by itself"))),
            (None, Definition::Formula(formula) | Definition::Saved(formula)) => formula.clone(),
        };
        let arithmetic = parameter.arithmetic;
        let value = self.evaluate_within(&formula, arithmetic, depth + 1)?;
        self.0.entry(name.into()).and_modify(|parameter| parameter.value = Some(value));
        Ok(value)
    }
}

struct Parser<'f, 'p> {
    formula: &'f str,
    rest: &'f str,
    arithmetic: Arithmetic,
    parameters: &'p mut Parameters,
}

impl<'f> Parser<'f, '_> {
    fn sum(&mut self, depth: usize) -> Result<f64> {
        let mut sum = self.product(depth)?;
        while let Some(sign) = self.take(&['+', '-']) {
            sum += self.product(depth)? * if sign == '+' { 1.0 } else { -1.0 };
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<f64> {
        let mut product = self.factor(depth)?;
        while let Some(operator) = self.take(&['*', '/']) {
            let factor = self.factor(depth)?;
            product = if operator == '*' { product * factor } else { self.divide(product, factor) };
        }
        Ok(product)
    }

    fn factor(&mut self, depth: usize) -> Result<f64> {
        if depth > limits::NESTING {
            return Err(too_deep());
        } else if self.take(&['-']).is_some() {
            return Ok(-self.factor(depth + 1)?);
        }
        let word = self.word();
        if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return word.parse().map_err(|_| self.unreadable());
        }
        // GreatSPN's functions take square brackets, and PIPE's round ones.
        let Some(bracket) = self.take(&['(', '[']) else {
            return if word.is_empty() {
                Err(self.unreadable())
            } else {
                self.parameters.look_up(word, depth)
            };
        };
        self.call(&word.to_ascii_lowercase(), if bracket == '(' { ')' } else { ']' }, depth + 1)
    }

    /// A function's arguments, up to its `closing` bracket. With no name it is only the brackets.
    fn call(&mut self, name: &str, closing: char, depth: usize) -> Result<f64> {
        let outside = self.arithmetic;
        if matches!(name, "ceil" | "floor" | "round") {
            self.arithmetic = Arithmetic::Real;
        }
        let argument = |parser: &mut Self| parser.sum(depth).and_then(|it| parser.finite(it));
        let first = argument(self)?;
        let second = self.take(&[',']).map(|_| argument(self)).transpose()?;
        self.take(&[closing]).ok_or_else(|| self.unreadable())?;
        self.arithmetic = outside;
        Ok(match (name, second) {
            ("", None) => first,
            ("abs", None) => first.abs(),
            ("ceil", None) => first.ceil(),
            ("floor", None) => first.floor(),
            ("round", None) => (first + 0.5).floor(),
            ("sqrt", None) => first.sqrt(),
            ("exp", None) => first.exp(),
            ("min", Some(second)) => first.min(second),
            ("max", Some(second)) => first.max(second),
            ("pow", Some(second)) => first.powf(second),
            ("fract", Some(second)) => self.divide(first, second),
            ("mod", Some(second)) => first % second,
            _ => return Err(self.unreadable()),
        })
    }

    fn divide(&self, dividend: f64, divisor: f64) -> f64 {
        match self.arithmetic {
            Arithmetic::Real => dividend / divisor,
            Arithmetic::Whole => (dividend / divisor).trunc(),
        }
    }

    fn finite(&self, value: f64) -> Result<f64> {
        let error = || Error::new(format!("{} has no finite value", quoted(self.formula)));
        value.is_finite().then_some(value).ok_or_else(error)
    }

    /// A number or a name, or nothing.
    fn word(&mut self) -> &'f str {
        let text = self.rest.trim_start();
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let belongs = |&(at, c): &(usize, char)| {
            let is_exponents_sign =
                is_number && matches!(c, '+' | '-') && text[..at].ends_with(['e', 'E']);
            c.is_alphanumeric() || matches!(c, '_' | '.') || is_exponents_sign
        };
        let end = text.char_indices().find(|it| !belongs(it)).map_or(text.len(), |(at, _)| at);
        self.rest = &text[end..];
        &text[..end]
    }

    fn take(&mut self, marks: &[char]) -> Option<char> {
        let text = self.rest.trim_start();
        self.rest = text.strip_prefix(marks)?;
        text.chars().next()
    }

    fn unreadable(&self) -> Error {
        Error::new(format!("the formula {} cannot be read", quoted(self.formula))).with_help(
            "use numbers, names, + - * /, brackets, and Min, Max, Pow, Sqrt, Exp, Abs, Fract, Mod, Floor, Ceil and Round",
        )
    }
}
