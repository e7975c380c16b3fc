//! Text from users' files, and text on its way to a terminal or a file.

use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16, GB 18030 or Windows-1252, with any line ending, as text whose lines end in
/// `\n`.
pub fn decode(bytes: &[u8]) -> String {
    // A byte-order mark overrules the guess.
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    text.replace("\r\n", "\n")
        .replace('\r', "\n")
        .trim_end_matches(['\0', '\x1A'])
        .to_owned()
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every other byte of Latin text is zero.
    let zeros_from = |first: usize| {
        let every_other = bytes.iter().skip(first).step_by(2).take(32);
        every_other.filter(|&&byte| byte == 0).count()
    };
    match (zeros_from(0), zeros_from(1)) {
        (0..=1, 4..) => UTF_16LE,
        (4.., 0..=1) => UTF_16BE,
        _ if is_valid(bytes, UTF_8) => UTF_8,
        _ if has_chinese_run(bytes) && is_valid(bytes, GB18030) => GB18030,
        _ => WINDOWS_1252,
    }
}

fn is_valid(bytes: &[u8], encoding: &'static Encoding) -> bool {
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .is_some()
}

/// A lone accent or degree sign can pass for half a Chinese character, but real ones come in runs.
fn has_chinese_run(bytes: &[u8]) -> bool {
    bytes
        .windows(4)
        .any(|four| four.iter().all(|&byte| byte > 0xA0))
}

/// Whether a terminal would act on the character, or reorder text for it. Line feeds are let
/// through.
pub fn is_unsafe(character: char) -> bool {
    (character.is_control() && character != '\n')
        || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Spells out the characters that are not safe, as `\u{1b}`.
pub fn for_terminal(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Escapes text that goes between XML tags.
pub fn for_xml(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// With its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// Such as "1 file" or "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
