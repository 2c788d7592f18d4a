//! Places, transitions and their ids.

use super::Delay;
use crate::{Error, Result, Time, limits};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                // A net too large for this is refused when it is built.
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }

            /// Its position among its kind, from 0, in the order they were added.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// Names a place of one net.
    PlaceId
}
id! {
    /// Names a transition of one net.
    TransitionId
}

/// A place: it holds tokens.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    name: Box<str>,
    tokens: u64,
    delay: Time,
}

impl Place {
    /// An empty place with no delay.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into().into(), tokens: 0, delay: Time::ZERO }
    }

    /// Sets the initial tokens. They are usable at time 0.
    #[must_use]
    pub fn with_tokens(self, tokens: u64) -> Self {
        Self { tokens, ..self }
    }

    /// Sets how long a token that arrives stays unusable.
    #[must_use]
    pub fn with_delay(self, delay: impl Into<Time>) -> Self {
        Self { delay: delay.into(), ..self }
    }

    /// Its name, which no other place of the net has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its initial tokens.
    pub fn tokens(&self) -> u64 {
        self.tokens
    }

    /// How long a token that arrives stays unusable.
    pub fn delay(&self) -> Time {
        self.delay
    }

    /// Refuses what no net may hold. Readers call it early, while they still know the line.
    pub(crate) fn check(&self) -> Result<()> {
        let name = &self.name;
        if name.is_empty() {
            return Err(Error::new("a place has an empty name"));
        }
        if self.tokens > limits::TOKENS {
            limits::check(&format!("tokens in place {name:?}"), self.tokens, limits::TOKENS)?;
        }
        limits::check_time(self.delay, || format!("the delay of place {name:?}"))
    }
}

/// A transition: it takes its inputs when it starts, and gives its outputs a delay later,
/// unless it is a [race](Self::with_race).
#[derive(Clone, Debug, PartialEq)]
pub struct Transition {
    name: Box<str>,
    label: Option<Box<str>>,
    delay: Delay,
    servers: Option<u64>,
    priority: i32,
    weight: Option<f64>,
    is_race: bool,
    is_untimed: Remark,
}

/// A fact about how a node was written. It changes no behaviour, so equal nodes may differ in it.
#[derive(Clone, Copy, Debug)]
struct Remark(bool);

impl PartialEq for Remark {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Transition {
    /// A transition that takes no time.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into().into(),
            label: None,
            delay: Delay::Fixed(Time::ZERO),
            servers: None,
            priority: 0,
            weight: None,
            is_race: false,
            is_untimed: Remark(false),
        }
    }

    /// Says in words what it does.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into().into()), ..self }
    }

    /// Sets how long a firing takes: a time, a list of times or a distribution.
    #[must_use]
    pub fn with_delay(self, delay: impl Into<Delay>) -> Self {
        Self { delay: delay.into(), ..self }
    }

    /// Limits how many firings run at once.
    #[must_use]
    pub fn with_servers(self, servers: u64) -> Self {
        Self { servers: Some(servers), ..self }
    }

    /// Sets its priority. The highest starts first, and the default is 0.
    #[must_use]
    pub fn with_priority(self, priority: i32) -> Self {
        Self { priority, ..self }
    }

    /// Enters it, with this weight, in the draw among enabled transitions of its priority.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight: Some(weight), ..self }
    }

    /// Makes it a race, or not. A race takes nothing when it becomes enabled: it starts a timer, one
    /// for each time that it is enabled, up to its servers. When a timer runs out it takes and gives
    /// its tokens at once. If it is enabled fewer times before that, it loses its newest timers.
    ///
    /// So exponential rivals fire in proportion to their rates, and a fixed delay is a time-out.
    #[must_use]
    pub fn with_race(self, is_race: bool) -> Self {
        Self { is_race, ..self }
    }

    /// Notes that it takes no time only because its file says nothing of that.
    pub(crate) fn untimed(self) -> Self {
        Self { is_untimed: Remark(true), ..self }
    }

    /// Its name, which no other transition of the net has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does, in words.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// How long a firing takes.
    pub fn delay(&self) -> &Delay {
        &self.delay
    }

    /// The limit on firings at once, if one was set. Without one, a source or a transition with a
    /// delay list has one server, and any other has no limit.
    pub fn servers(&self) -> Option<u64> {
        self.servers
    }

    /// Its priority.
    pub fn priority(&self) -> i32 {
        self.priority
    }

    /// Its weight in a random choice.
    pub fn weight(&self) -> Option<f64> {
        self.weight
    }

    /// Whether it is a [race](Self::with_race).
    pub fn is_race(&self) -> bool {
        self.is_race
    }

    /// Its rate for each timer, if it is an exponential race.
    pub(crate) fn race_rate(&self) -> Option<f64> {
        self.delay.rate().filter(|_| self.is_race)
    }

    /// Whether reading its file with a default delay would give it one.
    pub(crate) fn is_untimed(&self) -> bool {
        self.is_untimed.0
    }

    /// Refuses what no net may hold. Readers call it early, while they still know the line.
    pub(crate) fn check(&self) -> Result<()> {
        let name = &self.name;
        if name.is_empty() {
            return Err(Error::new("a transition has an empty name"));
        }
        let refuse = |cause: String| Err(Error::new(format!("transition {name:?} {cause}")));
        match (self.servers, &self.delay) {
            (Some(0), _) => return refuse("has 0 servers, so it could never fire".into()),
            (Some(servers @ 2..), Delay::List(_)) => {
                return refuse(format!("has a delay list, which allows one server, not {servers}"));
            }
            (Some(servers), _) if servers > limits::TOKENS => {
                return refuse(format!(
                    "has {servers} servers, and the limit is {}",
                    limits::TOKENS
                ));
            }
            _ => {}
        }
        // The upper end keeps any sum of weights finite.
        if let Some(weight) = self.weight.filter(|&weight| !(weight > 0.0 && weight <= 1e100)) {
            return refuse(format!(
                "has the weight {weight:?}; it must be above 0 and at most 1e100"
            ));
        }
        self.delay.check(name)
    }
}
