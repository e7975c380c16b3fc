//! Text from users' files, and text on its way to a terminal or a file.

use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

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

/// As [`decode`], for the start of a file, which may end in the middle of a character.
pub fn decode_start(bytes: &[u8]) -> String {
    const SHORTEST_CUT_START: usize = 1024;

    // No byte of a longer character is a line feed, in any encoding but UTF-16.
    let is_utf16 = [UTF_16LE, UTF_16BE].contains(&guess_encoding(bytes));
    match bytes.iter().rposition(|&byte| byte == b'\n') {
        Some(end) if bytes.len() >= SHORTEST_CUT_START && !is_utf16 && !bytes.is_ascii() => {
            let (lines, rest) = bytes.split_at(end);
            decode(lines) + &String::from_utf8_lossy(rest)
        }
        _ => decode(bytes),
    }
}

/// Whether a short text that is not UTF-8, such as a name, is in GBK or GB 18030.
pub fn is_chinese(bytes: &[u8]) -> bool {
    // Both bytes of a common Chinese character are high. So are two accents in a row, as in Cañón,
    // but those have letters beside them.
    let mut words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let has_lone_character = words.any(|word| matches!(word, [0xA1..=0xFE, 0xA1..=0xFE]));
    (has_lone_character || has_chinese_run(bytes)) && is_valid(bytes, GB18030)
}

/// Reads a time in ISO 8601, or just its date, month or year. One with no offset is in UTC.
pub fn parse_time(text: &str) -> Option<Timestamp> {
    let text = text.trim();
    if let Ok(time) = text.parse() {
        return Some(time);
    }
    let local = ["", "-01", "-01-01"]
        .iter()
        .find_map(|missing| format!("{text}{missing}").parse::<DateTime>().ok())?;
    Offset::UTC.to_timestamp(local).ok()
}

/// Up to `count` of the candidates, from the one that is most like `wanted`.
pub fn most_alike(wanted: &str, mut candidates: Vec<String>, count: usize) -> Vec<String> {
    let wanted = wanted.to_lowercase();
    candidates.sort_by_cached_key(|candidate| {
        let candidate = candidate.to_lowercase();
        let shared = strsim::sorensen_dice(&wanted, &candidate);
        let spelt_alike = strsim::normalized_levenshtein(&wanted, &candidate);
        (-1000.0 * (shared + spelt_alike)) as i64
    });
    candidates.truncate(count);
    candidates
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

/// The start of some text from a file, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;

    text.trim().chars().take(MOST_CHARACTERS).collect()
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
