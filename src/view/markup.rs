//! Makes users' text fit for SVG and HTML. Escaping is left to maud.

use std::borrow::Cow;

/// `text` with U+FFFD in place of each character that XML forbids even when it is escaped.
pub(crate) fn legible(text: &str) -> Cow<'_, str> {
    let forbidden = |c: char| {
        matches!(c, '\u{fffe}' | '\u{ffff}') || (c < ' ' && !matches!(c, '\t' | '\n' | '\r'))
    };
    if text.contains(forbidden) { text.replace(forbidden, "\u{fffd}").into() } else { text.into() }
}

/// `text` in at most `most_chars` characters, the last of them an ellipsis if it had to be cut.
pub(crate) fn shorten(text: &str, most_chars: usize) -> Cow<'_, str> {
    if text.chars().nth(most_chars).is_none() {
        return text.into();
    }
    text.chars().take(most_chars.saturating_sub(1)).chain(['…']).take(most_chars).collect()
}

/// The reader's font is unknown, so this errs on the wide side.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let ems = |c| match c {
        ' ' | ',' | '.' | ':' | ';' | 'i' | 'j' | 'l' | 'I' => 0.33,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' => 0.45,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{1100}'.. => 1.0,
        c if c.is_uppercase() => 0.77,
        _ => 0.65,
    };
    size * text.chars().map(ems).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_forbidden_characters_are_replaced() {
        assert_eq!(legible("a\0<ö>\t\u{ffff}"), "a\u{fffd}<ö>\t\u{fffd}");
    }

    #[test]
    fn shortening_counts_characters() {
        assert_eq!([4, 3, 1, 0].map(|most| shorten("größ", most)), ["größ", "gr…", "…", ""]);
    }
}
