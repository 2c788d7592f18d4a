//! Bytes to text, for every reader.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

const UNICODE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Decodes UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines end in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or_else(|| Error::new(format!("the file is not valid {}", encoding.name())))?;
    if text.contains('\0') {
        return Err(Error::new("the file is not text, and not an xlsx or ods workbook"));
    }
    if text.contains('\r') {
        // A program that writes `\r\n` to a Windows text stream doubles the `\r`.
        return Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into());
    }
    if !text.contains('\n') && text.contains(UNICODE_LINE_ENDS) {
        return Ok(text.replace(UNICODE_LINE_ENDS, "\n").into());
    }
    Ok(text)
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
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
