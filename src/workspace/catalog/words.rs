//! Finding a series by the words that a user knows it by.
//!
//! The window's search, its filter and `--only` all use this, so they always agree.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::Entry;
use crate::formats::radar_abbreviations;
use crate::geo::places::RADARS;
use crate::scene::{Format, Quantity};

/// A user may type these, and they tell no series apart.
const FILLERS: [&str; 8] = [
    "the",
    "of",
    "at",
    "code",
    "tilt",
    "elevation",
    "deg",
    "degrees",
];

const QUANTITY_WORDS: [(Quantity, &str); 15] = [
    (Quantity::Reflectivity, "REF Z dBZ"),
    (Quantity::Velocity, "VEL V Doppler"),
    (Quantity::SpectrumWidth, "SW"),
    (Quantity::Precipitation, "rainfall precipitation QPE"),
    (Quantity::PrecipitationRate, "rainfall precipitation QPE"),
    (Quantity::EchoTops, "ET"),
    (Quantity::Vil, "VIL"),
    (Quantity::DifferentialReflectivity, "ZDR dual-pol"),
    (Quantity::Correlation, "CC RHO RhoHV dual-pol"),
    (Quantity::SpecificPhase, "KDP dual-pol"),
    (Quantity::Hydrometeor, "HC HCA classification dual-pol"),
    (Quantity::Infrared, "IR infrared"),
    (Quantity::MidInfrared, "IR infrared"),
    (Quantity::WaterVapour, "WV vapor"),
    (Quantity::Visible, "VIS"),
];

/// Abbreviations, and the words of the radars' towns. They mean something as they stand, so that
/// CC is not the start of CCX, nor Louis of Louisville.
static COMPLETE_WORDS: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let of_quantities = QUANTITY_WORDS
        .iter()
        .flat_map(|(_, words)| words.split(' '))
        .filter(|word| !word.contains(char::is_lowercase));
    let towns = RADARS
        .iter()
        .filter_map(|radar| Some(radar.region.split_once(',')?.0));
    let texts = of_quantities.chain(radar_abbreviations()).chain(towns);
    texts.flat_map(split).collect()
});

/// How well one text answers a query. The first is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    WholeWords,
    /// Some word of the query is only the start of a word.
    Starts,
}

/// Some text, as words in lower case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words(Vec<String>);

impl Words {
    /// What a user has typed.
    pub fn of_query(text: &str) -> Self {
        let mut words = split(text);
        if !words.iter().all(|word| FILLERS.contains(&word.as_str())) {
            words.retain(|word| !FILLERS.contains(&word.as_str()));
        }
        Self(words)
    }

    /// What is searched. A word with a hyphen is there both whole and in parts, as FY2G and 2G.
    pub fn of_text(text: &str) -> Self {
        let mut words = split(text);
        for hyphenated in text.split_whitespace().filter(|word| word.contains('-')) {
            words.push(split(hyphenated).concat());
        }
        Self(words)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one_number(&self) -> bool {
        matches!(&self.0[..], [only] if as_number(only).is_some())
    }

    /// None unless each word of the query is here. A number or a single letter must be whole.
    pub fn answer(&self, query: &Self) -> Option<Match> {
        let mut worst = Match::WholeWords;
        for wanted in &query.0 {
            let matches = self.0.iter().filter_map(|word| match_word(word, wanted));
            worst = worst.max(matches.min()?);
        }
        Some(worst)
    }
}

fn as_number(word: &str) -> Option<f64> {
    if word.contains(char::is_alphabetic) {
        return None;
    }
    word.parse().ok()
}

fn match_word(word: &str, wanted: &str) -> Option<Match> {
    if let Some(number) = as_number(wanted) {
        return (as_number(word) == Some(number)).then_some(Match::WholeWords);
    }
    if word == wanted {
        return Some(Match::WholeWords);
    }
    // Chinese puts no spaces between its words.
    let is_part = if wanted.is_ascii() {
        wanted.len() > 1 && word.starts_with(wanted)
    } else {
        word.contains(wanted)
    };
    is_part.then_some(Match::Starts)
}

fn split(text: &str) -> Vec<String> {
    let text = text
        .to_lowercase()
        .replace('’', "'")
        .replace(['µ', 'μ'], "u");
    let mut words = Vec::new();
    for piece in text.split(|letter: char| !letter.is_alphanumeric() && !".'".contains(letter)) {
        let piece = piece.trim_end_matches("'s").replace('\'', "");
        if as_number(&piece).is_some() {
            words.push(piece);
        } else {
            words.extend(
                piece
                    .split('.')
                    .filter(|part| !part.is_empty())
                    .map(short_form),
            );
        }
    }
    words
}

/// As the list of radars writes it.
fn short_form(word: &str) -> String {
    match word {
        "saint" => "st",
        "fort" => "ft",
        "mount" => "mt",
        other => other,
    }
    .to_owned()
}

fn words_for_quantity(quantity: Quantity) -> &'static str {
    let row = QUANTITY_WORDS.iter().find(|(own, _)| *own == quantity);
    row.map_or("", |(_, words)| words)
}

fn words_for_format(format: Format) -> &'static str {
    match format {
        Format::Spg => "SPG",
        Format::Awx => "AWX satellite Fengyun",
        Format::Fcm => "FCM Redbook chart",
        Format::Map => "map layer",
    }
}

impl Entry {
    /// The words that name where it comes from.
    pub fn site_words(&self) -> Words {
        Words::of_text(&self.site_text())
    }

    fn site_text(&self) -> String {
        let town = self.radar.map_or("", |radar| radar.region);
        format!("{} {} {town}", self.site_name(), self.stored_source)
    }

    /// Every word by which its series can be found.
    fn words(&self) -> Words {
        let code = self.code.map(|code| code.to_string()).unwrap_or_default();
        Words::of_text(&format!(
            "{} {} {} {code} {} {}",
            self.site_text(),
            self.key.title(),
            self.keywords,
            self.quantity.map_or("", words_for_quantity),
            words_for_format(self.format),
        ))
    }

    /// As [`Words::answer`], but each of the [`COMPLETE_WORDS`] must be whole too.
    pub fn answer(&self, query: &Words) -> Option<Match> {
        let words = self.words();
        let mut complete = query.0.iter().filter(|word| COMPLETE_WORDS.contains(*word));
        if !complete.all(|word| words.0.contains(word)) {
            return None;
        }
        words.answer(query)
    }

    pub fn is_found_by(&self, query: &Words) -> bool {
        self.answer(query).is_some()
    }
}
