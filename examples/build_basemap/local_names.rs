//! Picks a town's Chinese, Japanese or Korean name out of GeoNames' list of its other names.
//!
//! That list does not say which language a name is in, and holds former names too. So the choice
//! goes by the script, and by how much a name sounds like the English one.

use std::sync::LazyLock;

use deunicode::{deunicode, deunicode_char};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS};
use skrifa::charmap::Charmap;
use skrifa::{FontRef, MetadataProvider};

/// The words for city, county, district, town and village that follow a name in official use.
const SUFFIXES: [char; 12] = [
    '市', '县', '縣', '区', '區', '镇', '鎮', '乡', '鄉', '町', '村', '都',
];

/// None outside those countries, and if the list has no name in the country's script.
pub fn choose<'a>(country_code: &str, english: &str, names: &'a [String]) -> Option<&'a str> {
    let is_in_script: fn(char) -> bool = match country_code {
        "CN" => is_simplified_chinese,
        "TW" | "HK" | "MO" => |letter| is_han(letter) && encodes(BIG5, letter),
        "JP" => |letter| is_japanese(letter) && encodes(SHIFT_JIS, letter),
        "KR" | "KP" => |letter| ('가'..='힣').contains(&letter),
        _ => return None,
    };
    let english = sound_of(english);
    let score = |name: &str| {
        let has_official_form = names.iter().any(|other| {
            let suffix = other.strip_prefix(name).unwrap_or_default();
            suffix.chars().count() == 1 && suffix.ends_with(SUFFIXES)
        });
        let official_bonus = if has_official_form { 0.2 } else { 0.0 };
        // Japanese names are written in characters, whose Chinese sounds say nothing of them.
        let likeness = if country_code == "JP" {
            f64::from(name.chars().any(is_han))
        } else {
            strsim::normalized_levenshtein(&sound_of(name), &english)
        };
        likeness + official_bonus - 0.01 * name.chars().count() as f64
    };
    let candidates = names.iter().map(String::as_str);
    let best = candidates
        .filter(|name| !name.is_empty() && name.chars().all(is_in_script))
        .max_by(|a, b| score(a).total_cmp(&score(b)))?;
    // Maps leave out the word for city, unless it is a part of the name, as in Shashi.
    match best.strip_suffix('市') {
        Some(stem) if stem.chars().count() > 1 && !english.ends_with("shi") => Some(stem),
        _ => Some(best),
    }
}

/// The names that someone might type: those in Chinese characters, and those in Latin letters but
/// for codes and for the transliterations, which GeoNames writes in small letters.
pub fn others(names: &[String]) -> Vec<String> {
    let is_latin_name = |name: &str| {
        name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
            && name.len() > 3
            && writable(name) == name
    };
    let mut others = names.to_vec();
    others.retain(|name| is_latin_name(name) || (!name.is_empty() && name.chars().all(is_han)));
    others
}

/// A name with the few letters that the built-in font lacks replaced by plain ones.
pub fn writable(name: &str) -> String {
    static FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Medium.otf");
    static LETTERS: LazyLock<Option<Charmap>> =
        LazyLock::new(|| Some(FontRef::new(FONT).ok()?.charmap()));

    let mut written = String::new();
    for letter in name.trim().chars() {
        if LETTERS.as_ref().and_then(|font| font.map(letter)).is_some() {
            written.push(letter);
        } else if letter == 'ə' {
            written.push('a');
        } else if !letter.is_control() {
            written.push_str(deunicode_char(letter).unwrap_or_default());
        }
    }
    written
}

fn sound_of(name: &str) -> String {
    let mut letters = deunicode(name).to_lowercase();
    letters.retain(|letter| letter.is_ascii_alphabetic());
    letters
}

fn is_han(letter: char) -> bool {
    ('\u{4E00}'..='\u{9FFF}').contains(&letter)
}

fn is_japanese(letter: char) -> bool {
    is_han(letter) || ('\u{3005}'..='\u{30FC}').contains(&letter)
}

fn encodes(encoding: &'static Encoding, letter: char) -> bool {
    let (_, _, has_errors) = encoding.encode(&letter.to_string());
    !has_errors
}

/// GB 2312 has the common simplified characters, which GBK gives two bytes of 0xA1 or more. The
/// rare ones are those that are neither traditional (Big5) nor Japanese.
fn is_simplified_chinese(letter: char) -> bool {
    let text = letter.to_string();
    let is_common = GBK.encode(&text).0.iter().all(|byte| *byte >= 0xA1);
    is_han(letter) && (is_common || !(encodes(BIG5, letter) || encodes(SHIFT_JIS, letter)))
}
