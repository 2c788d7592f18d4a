//! Bytes to text, for every reader.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::table::known_foreign_words;
use crate::{Error, Result};

const UNICODE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// A file's text. Its lines end in `\n`.
pub(super) struct Decoded<'a> {
    pub(super) text: Cow<'a, str>,
    /// Set if the file's encoding is in doubt.
    pub(super) warning: Option<String>,
}

/// Decodes UTF-8 or UTF-16, with or without a mark, or else a legacy code page.
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let (text, warning) = match encoding.decode_without_bom_handling_and_without_replacement(bytes)
    {
        Some(text) => (text, None),
        None if encoding == UTF_8 => not_all_utf8(bytes, mark > 0),
        None => return Err(Error::new(format!("the file is not valid {}", encoding.name()))),
    };
    if text.contains('\0') {
        return Err(Error::new("the file is not text, and not a workbook"));
    }
    Ok(Decoded { text: with_plain_line_ends(text), warning })
}

/// Reads a legacy code page, or UTF-8 that some Windows-1252 was pasted into.
fn not_all_utf8(bytes: &[u8], is_marked: bool) -> (Cow<'_, str>, Option<String>) {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len().min(1);
    }
    // Now and then legacy bytes pass for UTF-8: seldom in Europe, but often in East Asia.
    let (encoding, is_sure) = code_page(bytes);
    if !is_marked && (sound < stray || !encoding.is_single_byte() && is_sure) {
        let is_sure = encoding == WINDOWS_1252 && is_sure && sound == 0;
        let doubt = format!(
            "the file is not UTF-8, and was read as {}; if a name comes out wrong, save it as UTF-8",
            encoding.name()
        );
        return (encoding.decode_without_bom_handling(bytes).0, (!is_sure).then_some(doubt));
    }
    let chunks = bytes.utf8_chunks();
    let before = chunks.clone().next().map_or("", |chunk| chunk.valid());
    let line = with_plain_line_ends(before.into()).matches('\n').count() + 1;
    let text: String =
        chunks.flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect();
    let warning = format!(
        "the file is UTF-8, but line {line} has a byte that is not; such bytes are read as Windows-1252"
    );
    (text.into(), Some(warning))
}

/// The likeliest code page, and whether a known word bears it out.
///
/// A table has few letters for a detector to go by, so the words of its headings come first.
fn code_page(bytes: &[u8]) -> (&'static Encoding, bool) {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1254};
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(100);
    let sample = &bytes[first..bytes.len().min(first + (1 << 14))];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    let decoded = |encoding: &'static Encoding| encoding.decode_without_bom_handling(sample).0;
    let guess = if decoded(guess) == decoded(WINDOWS_1252) { WINDOWS_1252 } else { guess };
    // Of several that do equally well, the last is taken.
    let pages = [
        BIG5,
        EUC_KR,
        SHIFT_JIS,
        GBK,
        WINDOWS_1254,
        WINDOWS_1251,
        WINDOWS_1250,
        WINDOWS_1252,
        guess,
    ];
    let known = pages.into_iter().map(|page| (page, known_foreign_words(&decoded(page))));
    known.max_by_key(|&(_, words)| words).map_or((guess, false), |(page, words)| (page, words > 0))
}

fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') {
        // A program that writes `\r\n` to a Windows text stream doubles the `\r`.
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else if !text.contains('\n') && text.contains(UNICODE_LINE_ENDS) {
        text.replace(UNICODE_LINE_ENDS, "\n").into()
    } else {
        text
    }
}

/// Whether `text` looks like another code page read as Windows-1252, as `FrÃ¤sen` and `Äåòàëü` do.
pub(super) fn looks_garbled(text: &str) -> bool {
    let is_high = |c: char| ('\u{a1}'..='ÿ').contains(&c) || "ƒ‰•‡†‚„ˆ‹Œ˜›".contains(c);
    let mut runs = text.split(|c| !is_high(c));
    !text.is_ascii()
        && runs.any(|run| run.chars().count() > 3 || run.starts_with('Ã') && run.len() > 2)
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Digits and separators give UTF-16 a zero in every other byte.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) > head.len() / 8 {
        UTF_16LE
    } else if zeros(0) > head.len() / 8 {
        UTF_16BE
    } else {
        UTF_8
    }
}
