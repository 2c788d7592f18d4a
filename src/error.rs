//! The one error type: a cause, where it is, and what to do about it.

use std::fmt;

/// The result of anything here that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done.
///
/// It prints as `file, line 3: cause`, then the offending line and advice where it has them.
/// Its words name an option in backticks, such as `` `default_delay` `` or `` `policy=free` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// What sort of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a model or a setting is wrong or ambiguous.
    #[default]
    Input,
    /// Something is past one of the [limits](crate::limits).
    Limit,
    /// An order or a program was made for another cell.
    Mismatch,
    /// The input is sound, but what was asked does not apply to it.
    Unsupported,
    /// No timing keeps a cell's limits.
    Infeasible,
    /// Two exact computations differ, which is a bug.
    Disagreement,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    file: Option<String>,
    place: Option<String>,
    line: Option<usize>,
    excerpt: Option<String>,
    caret: Option<usize>,
}

/// Characters of a long line that are shown on each side of the fault.
const EXCERPT_REACH: usize = 50;

impl Error {
    /// An error with this cause.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// What sort of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What the user can do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The cause alone.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the file, counted from 1, if the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// Adds what the user can do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Says what sort of fault it is. The default is [`ErrorKind::Input`].
    #[must_use]
    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Names the file that the fault is in.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// Points at a byte of `text`, and shows the line around it.
    pub(crate) fn at_byte(mut self, text: &str, byte: usize) -> Self {
        let byte = (0..=byte.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(byte);
        let head: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(EXCERPT_REACH).collect();
        let tail = after.chars().take_while(|&c| c != '\n').take(EXCERPT_REACH);
        self.0.line = Some(before.bytes().filter(|&b| b == b'\n').count() + 1);
        self.0.caret = Some(head.len());
        self.0.excerpt = Some(head.into_iter().rev().chain(tail).collect());
        self
    }

    /// Points at a line, counted from 1, and shows `content` as that line.
    pub(crate) fn at_line(mut self, line: usize, content: &str) -> Self {
        self.0.line = Some(line);
        self.0.excerpt = Some(content.chars().take(2 * EXCERPT_REACH).collect());
        self
    }

    /// Names the place in words, such as `sheet "Times", cell C4`, in place of a line number.
    pub(crate) fn at_place(mut self, place: impl Into<String>) -> Self {
        self.0.place = Some(place.into());
        self
    }

    /// Suggests the one of `known` that `name` most likely misspells, if any is close.
    pub(crate) fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        // Edit distance is quadratic, and nobody misspells a name this long.
        const LONGEST: usize = 100;
        if name.len() > LONGEST {
            return self;
        }
        let name = name.to_lowercase();
        let reach = name.chars().count().div_ceil(3);
        let nearest = known
            .into_iter()
            .filter(|other| other.len().abs_diff(name.len()) <= 2 * reach)
            .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
            .min_by_key(|&(distance, _)| distance);
        match nearest {
            Some((distance, other)) if distance <= reach => {
                self.with_help(format!("did you mean {other:?}?"))
            }
            _ => self,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        let place = details.place.clone().or(details.line.map(|line| format!("line {line}")));
        let location: Vec<&str> = details.file.iter().chain(&place).map(String::as_str).collect();
        if !location.is_empty() {
            write!(f, "{}: ", location.join(", "))?;
        }
        f.write_str(&details.message)?;
        if let Some(excerpt) = details.excerpt.as_ref().filter(|text| !text.trim().is_empty()) {
            // A file's control characters must not reach the terminal.
            write!(f, "\n  | {}", excerpt.replace(char::is_control, " ").trim_end())?;
            if let Some(caret) = details.caret {
                write!(f, "\n  | {}^", " ".repeat(caret))?;
            }
        }
        if let Some(help) = &details.help {
            write!(f, "\n  help: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_the_line_and_the_nearest_name() {
        let error = Error::new("no such place")
            .at_byte("one\ntwö stokc\nthree", 9)
            .suggest("stokc", ["belt", "stock"])
            .in_file("a.ron");
        let expected = "a.ron, line 2: no such place\n  | twö stokc\n  |     ^\n  help: did you mean \"stock\"?";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn suggests_nothing_that_is_far_off() {
        assert_eq!(Error::new("no").suggest("lathe", ["washer"]).to_string(), "no");
    }
}
