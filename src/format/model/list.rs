//! Long lists in RON and JSON, taken an entry at a time so limits hold before memory is spent.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};

use crate::{Error, Result};

/// Hands each entry of a list to a function as soon as it is parsed.
pub(super) struct Each<'f, T, F> {
    take: F,
    /// serde carries only a message, so the function's error waits here with its line and advice.
    fault: &'f mut Option<Error>,
    entry: PhantomData<T>,
}

impl<'f, T, F: FnMut(T) -> Result<()>> Each<'f, T, F> {
    pub(super) fn new(fault: &'f mut Option<Error>, take: F) -> Self {
        Self { take, fault, entry: PhantomData }
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<()>> DeserializeSeed<'de> for Each<'_, T, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Result<()>> Visitor<'de> for Each<'_, T, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        while let Some(entry) = entries.next_element()? {
            if let Err(error) = (self.take)(entry) {
                return Err(de::Error::custom(self.fault.insert(error).message()));
            }
        }
        Ok(())
    }
}

/// A list of at most `LIMIT` entries.
pub(super) struct List<T, const LIMIT: u64>(pub(super) Vec<T>);

impl<T, const LIMIT: u64> Default for List<T, LIMIT> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: u64> Deserialize<'de> for List<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut entries = Vec::new();
        let keep = |entry| {
            if entries.len() as u64 == LIMIT {
                return Err(Error::new(format!("this list is past its limit of {LIMIT} entries")));
            }
            entries.push(entry);
            Ok(())
        };
        Each::new(&mut None, keep).deserialize(deserializer)?;
        Ok(Self(entries))
    }
}
