//! Finds towns, airports and radars by what a user types.
//!
//! A query is a name or a code. Any of its county, state, province and country may follow, with
//! commas between them. Capitals, accents, spaces and stops make no difference.

use std::cmp::Reverse;

use deunicode::deunicode_char;
use rayon::prelude::*;

use super::counties::county_at;
use super::radars::{RADARS, Radar};
use super::regions::Region;
use super::{Language, Place, PlaceKind, in_tile};
use crate::geo::LatLon;
use crate::geo::basemap::TileId;
use crate::geo::basemap::layout::FINEST_LEVEL;

/// Words that are often cut short, each with its short form.
const ABBREVIATIONS: [(&str, &str); 5] = [
    ("saint", "st"),
    ("sainte", "ste"),
    ("mount", "mt"),
    ("fort", "ft"),
    ("international", "intl"),
];
/// What people call some countries, with their codes.
const COUNTRY_NICKNAMES: [(&str, &str); 5] = [
    ("uk", "GB"),
    ("中国", "CN"),
    ("日本", "JP"),
    ("netherlands", "NL"),
    ("korea", "KR"),
];
/// A county, a state, a country and another name. More could only slow the search.
const MAX_QUALIFIERS: usize = 4;

/// How well a place answers a query, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// The query is a code, and is in capitals.
    Code,
    Name,
    /// As "Bombay" is for Mumbai, "New York" for New York City, and "宁德市" for 宁德.
    OtherName,
    /// A code in small letters may be meant as a name, as Ada is.
    CodeInSmallLetters,
    StartOfName,
    /// As "O'Hare" is in "Chicago O'Hare International Airport".
    LaterWords,
}

/// What a search can find.
#[derive(Clone, Copy)]
pub(super) enum Site {
    Place(Place),
    Radar(&'static Radar),
}

/// A place that a query may mean.
#[derive(Clone, Copy)]
pub struct Found {
    pub(super) site: Site,
    pub(super) fit: Fit,
    /// That of the query.
    language: Language,
}

/// The best answers come first, and among equals the radars and then the larger places.
pub fn search(text: &str) -> Vec<Found> {
    let found = Query::with_commas(text).answers();
    if !found.is_empty() || text.contains(',') {
        return found;
    }
    // "Moore OK" and "Raleigh North Carolina" lack their commas.
    let spaces = text.trim().rmatch_indices(' ').take(2);
    let mut retries = spaces.map(|(index, _)| {
        let (name, region) = text.trim().split_at(index);
        Query::with_commas(&format!("{name},{region}")).answers()
    });
    retries.find(|found| !found.is_empty()).unwrap_or_default()
}

impl Found {
    pub fn position(&self) -> LatLon {
        match self.site {
            Site::Place(place) => place.position,
            Site::Radar(radar) => radar.position,
        }
    }

    /// Whether the query was all of its name or code, and not only a part.
    pub fn is_named_in_full(&self) -> bool {
        self.fit < Fit::StartOfName
    }

    /// Its name with all that sets it apart from its namesakes, in a form that finds it again.
    pub fn label(&self) -> String {
        let place = match self.site {
            Site::Radar(radar) => return format!("{} radar, {}", radar.name, radar.region),
            Site::Place(place) => place,
        };
        let mut label = place.name.to_owned();
        let local_name = place.name_in(self.language);
        if let Some(code) = place.codes().next() {
            label += &format!(" ({code})");
        } else if local_name != place.name {
            label += &format!(" ({local_name})");
        } else if let Some(county) = county_at(place.position)
            && county.state().map(|state| state.code) == place.region().map(|state| state.code)
        {
            label += &format!(", {}", county.name);
        }
        if let Some(region) = place.region() {
            label += &format!(", {}", region.full_name());
        }
        label
    }

    pub(super) fn rank(&self) -> u8 {
        match self.site {
            Site::Place(place) => place.rank,
            Site::Radar(_) => u8::MAX,
        }
    }
}

/// What a user has typed, as keys.
struct Query {
    name: String,
    is_in_capitals: bool,
    /// The parts after the name.
    qualifiers: Vec<String>,
}

impl Query {
    fn with_commas(text: &str) -> Self {
        let mut parts = text.split([',', '，', '(', ')']);
        let name = parts.next().unwrap_or_default();
        Self {
            name: key_of(name),
            is_in_capitals: !name.contains(char::is_lowercase),
            qualifiers: parts.map(key_of).filter(|key| !key.is_empty()).collect(),
        }
    }

    fn language(&self) -> Language {
        if self.name.is_ascii() {
            Language::English
        } else {
            Language::Local
        }
    }

    fn found(&self, site: Site, fit: Fit) -> Found {
        let language = self.language();
        Found {
            site,
            fit,
            language,
        }
    }

    fn answers(&self) -> Vec<Found> {
        if self.name.is_empty() || self.qualifiers.len() > MAX_QUALIFIERS {
            return Vec::new();
        }
        let tiles: Vec<TileId> = TileId::all_of_level(FINEST_LEVEL).collect();
        let in_tiles = tiles.par_iter().flat_map_iter(|&tile| self.in_tile(tile));
        let mut found: Vec<Found> = in_tiles.collect();
        found.extend(RADARS.iter().filter_map(|radar| self.as_radar(radar)));
        found.sort_by_key(|found| (found.fit, Reverse(found.rank())));
        found
    }

    fn in_tile(&self, tile: TileId) -> Vec<Found> {
        let mut found = Vec::new();
        // One buffer serves all the names, of which the world has 250,000.
        let mut key = String::new();
        for place in in_tile(tile) {
            if let Some(fit) = self.fit_of(&place, &mut key)
                && self.qualifiers.iter().all(|part| is_true_of(part, &place))
            {
                let site = Site::Place(place);
                found.push(self.found(site, fit));
            }
        }
        found
    }

    fn fit_of(&self, place: &Place, key: &mut String) -> Option<Fit> {
        if place.kind == PlaceKind::Route {
            return None;
        }
        let code = self.name.strip_suffix("airport").unwrap_or(&self.name);
        if place.codes().any(|own| own.eq_ignore_ascii_case(code)) {
            return Some(self.fit_of_code());
        }
        write_key(place.name_in(self.language()), key);
        let suffix = match key.strip_prefix(&self.name) {
            Some(rest) => Some(rest),
            None => self
                .name
                .strip_prefix(key.as_str())
                .filter(|rest| *rest == "市"),
        };
        let fit = match suffix {
            Some("") => return Some(Fit::Name),
            Some("市" | "县" | "区" | "시") => return Some(Fit::OtherName),
            Some(_) => Some(Fit::StartOfName),
            None if place.kind == PlaceKind::Airport => {
                let mut words = place.name.match_indices(' ');
                let matches = words.any(|(index, _)| {
                    write_key(&place.name[index..], key);
                    key.starts_with(&self.name)
                });
                matches.then_some(Fit::LaterWords)
            }
            None => None,
        };
        let has_other_name = place.other_names.split_terminator('\t').any(|name| {
            write_key(name, key);
            *key == self.name
        });
        if has_other_name {
            Some(Fit::OtherName)
        } else {
            fit
        }
    }

    fn fit_of_code(&self) -> Fit {
        if self.is_in_capitals {
            Fit::Code
        } else {
            Fit::CodeInSmallLetters
        }
    }

    /// A radar goes by its four letters, or by the three that its products give.
    fn as_radar(&self, radar: &'static Radar) -> Option<Found> {
        let letters = self.name.strip_suffix("radar").unwrap_or(&self.name);
        let mut identifiers = [Some(radar.name), radar.short_identifier()].into_iter();
        let is_named =
            identifiers.any(|own| own.is_some_and(|own| own.eq_ignore_ascii_case(letters)));
        let is_there = |part: &String| radar.region.split(',').any(|own| key_of(own) == *part);
        (is_named && self.qualifiers.iter().all(is_there))
            .then(|| self.found(Site::Radar(radar), self.fit_of_code()))
    }
}

/// Whether a part that follows the name in a query is the place's region, county or other name.
fn is_true_of(part: &str, place: &Place) -> bool {
    let is_county = || {
        county_at(place.position).is_some_and(|county| {
            let key = key_of(county.name);
            matches!(key.strip_prefix(part), Some("" | "county" | "parish"))
        })
    };
    place.region().is_some_and(|region| names_region(part, region))
        || place.codes().any(|code| code.eq_ignore_ascii_case(part))
        || place.alias == part
        // Two letters are a state, and looking the county up takes time.
        || (part.len() > 2 && is_county())
}

fn names_region(part: &str, region: &Region) -> bool {
    let [short_code, long_code] = region.country_codes;
    // After a town, "CA" and "IN" are California and Indiana, and not Canada and India.
    let is_country_code = part.eq_ignore_ascii_case(short_code) && !Region::is_us_state(part);
    let names = [region.name, region.code, region.country, long_code];
    is_country_code
        || names.into_iter().any(|name| key_of(name) == part)
        || COUNTRY_NICKNAMES.contains(&(part, short_code))
        // A Chinese province's name ends in a word for its kind, which people leave out.
        || (!part.is_ascii() && region.local_name.starts_with(part))
}

/// A form of a name in which "St. Louis" and "saint louis" are the same, as are "Köln" and "Koln".
fn key_of(name: &str) -> String {
    let mut key = String::new();
    write_key(name, &mut key);
    key
}

/// Such a letter is not spelt out in Latin ones, which would find towns that merely sound alike.
fn is_in_other_script(letter: char) -> bool {
    letter.is_alphabetic() && !matches!(letter, '\0'..='\u{036F}' | '\u{1E00}'..='\u{1EFF}')
}

fn write_key(name: &str, key: &mut String) {
    key.clear();
    for word in name.split([' ', '-', '.', '/']) {
        let mut abbreviations = ABBREVIATIONS.iter();
        if let Some((_, short)) = abbreviations.find(|(long, _)| long.eq_ignore_ascii_case(word)) {
            key.push_str(short);
            continue;
        }
        for letter in word.chars() {
            if letter.is_ascii_alphanumeric() || is_in_other_script(letter) {
                key.push(letter);
            } else if !letter.is_ascii() {
                let plain = deunicode_char(letter).unwrap_or_default().chars();
                key.extend(plain.filter(char::is_ascii_alphanumeric));
            }
        }
    }
    key.make_ascii_lowercase();
}
