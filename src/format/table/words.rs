//! What the words of a label say.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub(super) use super::vocabulary::Meaning;
use super::vocabulary::{PLACEHOLDERS, VOCABULARY};

/// The meaning of one word from [`split`].
pub(super) fn meaning(word: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| {
        let entries = |&(meaning, list): &(_, &'static str)| {
            list.split_whitespace().map(move |word| (word, meaning))
        };
        VOCABULARY.iter().flat_map(entries).collect()
    });
    MEANINGS.get(word).copied()
}

/// The words and the numbers of a label, in lower case and without accents. `Set-up`, `C/O`
/// and `C/T` are one word each.
pub(super) fn split(label: &str) -> Vec<String> {
    // No label says what it is any later than this.
    const LONGEST: usize = 200;
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in label.chars().take(LONGEST).filter(|c| !('\u{300}'..='\u{36f}').contains(c)) {
        if c.is_alphanumeric() || "€$£¥∑".contains(c) {
            let starts_word = !previous.is_alphanumeric()
                || !c.is_alphanumeric()
                || previous.is_numeric() != c.is_numeric()
                || previous.is_lowercase() && c.is_uppercase();
            if starts_word {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                c.to_lowercase().for_each(|c| push_plain(word, c));
            }
        }
        previous = c;
    }
    words.dedup_by(|second, first| {
        let one = match (first.as_str(), second.as_str()) {
            ("set", "up") | ("change", "over") | ("c", "o") => "setup",
            ("c", "t") => "ct",
            _ => return false,
        };
        *first = one.into();
        true
    });
    words
}

fn push_plain(word: &mut String, c: char) {
    const ACCENTED: &str = "àáâãäåąçćčďèéêëęěìíîïıłñńňòóôõöøőřśšşťùúûüůűýźżž";
    const PLAIN: &[u8] = b"aaaaaaacccdeeeeeeiiiiilnnnooooooorssstuuuuuuyzzz";
    match c {
        _ if c.is_ascii() => word.push(c),
        'ß' => word.push_str("ss"),
        _ => word.push(ACCENTED.chars().position(|a| a == c).map_or(c, |at| PLAIN[at].into())),
    }
}

/// Whether any word of `label` has this meaning.
pub(super) fn any(label: &str, wanted: Meaning) -> bool {
    split(label).iter().any(|word| meaning(word) == Some(wanted))
}

/// Whether `label` has a word with one of these meanings, and only fillers beside such words.
pub(super) fn only(label: &str, wanted: &[Meaning]) -> bool {
    let words = split(label);
    let mut meanings =
        words.iter().map(|word| meaning(word)).filter(|&m| m != Some(Meaning::Filler)).peekable();
    meanings.peek().is_some() && meanings.all(|m| m.is_some_and(|m| wanted.contains(&m)))
}

/// Whether `label` has a word for a total, an average or an extreme.
pub(super) fn may_sum_up(label: &str) -> bool {
    // This is asked of every part, and most names are codes such as P17.
    let is_code = label.is_ascii() && label.bytes().filter(u8::is_ascii_alphabetic).count() < 3;
    let sums_up = |word: &String| {
        matches!(meaning(word), Some(Meaning::Total | Meaning::Average | Meaning::Extreme))
    };
    !is_code && split(label).iter().any(sums_up)
}

/// Whether `label` is a machine's name, such as `M2`, `Station B` or `Lathe`.
pub(super) fn names_machine(label: &str) -> bool {
    numbers_machine(label) || any(label, Meaning::Process)
}

/// Whether `label` gives a machine's number or letter, such as `M2` or `Station B`.
pub(super) fn numbers_machine(label: &str) -> bool {
    is_numbered(&split(label), Meaning::Machine, &["m"])
}

/// Whether `label` is a part's name, such as `P2` or `Job 7`.
pub(super) fn names_part(label: &str) -> bool {
    is_numbered(&split(label), Meaning::Part, &["p", "j"])
}

fn is_numbered(words: &[String], kind: Meaning, initials: &[&str]) -> bool {
    let [word, tag] = words else { return false };
    let is_number = tag.starts_with(|c: char| c.is_ascii_digit());
    initials.contains(&word.as_str()) && is_number
        || meaning(word) == Some(kind) && (is_number || tag.len() == 1)
}

/// Whether `text`, in place of a time, says that the part skips the machine.
pub(super) fn is_skip(text: &str) -> bool {
    ["-", "--", "–", "—", "−", "n/a", "n.a.", "skip"]
        .iter()
        .any(|known| text.eq_ignore_ascii_case(known))
}

/// How many words of `text` are known and are written with letters outside ASCII.
pub(in crate::format) fn known_foreign_words(text: &str) -> usize {
    let foreign = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_ascii());
    foreign
        .filter(
            |word| matches!(&split(word)[..], [word] if word.len() > 2 && meaning(word).is_some()),
        )
        .count()
}

/// Whether `text` stands for a missing number: `tbd`, `-`, `?` or a spreadsheet's `#DIV/0!`.
pub(super) fn is_placeholder(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "-–—−?.".contains(c))
        || text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A")
        || text.len() <= 4 && PLACEHOLDERS.split(' ').any(|known| text.eq_ignore_ascii_case(known))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_has_one_meaning_and_can_be_found() {
        for (wanted, list) in VOCABULARY {
            for word in list.split_whitespace() {
                assert_eq!((split(word), meaning(word)), (vec![word.to_owned()], Some(wanted)));
            }
        }
    }

    #[test]
    fn labels_split_at_case_digits_and_signs() {
        assert_eq!(split("Losgröße_jeWoche2 (€)"), ["losgrosse", "je", "woche", "2", "€"]);
        assert_eq!(split("Ilość żółć"), ["ilosc", "zolc"]);
    }
}
