//! Turns what was typed for a place into one position, or says why it cannot.

use super::PlaceKind;
use super::search::{Fit, Found, Site, search};
use crate::geo::{LatLon, ParseLatLonError};

/// A city is taken without asking if it has this many people, and this many times as many as any
/// of its namesakes. So Chicago is taken, but not Springfield or Portland.
const GREAT_CITY_POPULATION: f64 = 300_000.0;
const GREAT_CITY_RATIO: f64 = 100.0;
const SAME_TOWN_M: f64 = 30_000.0;
const MOST_CANDIDATES: usize = 20;
const MOST_SUGGESTIONS: usize = 5;

/// A position that was given in degrees or by name.
#[derive(Clone, Debug)]
pub struct Location {
    pub position: LatLon,
    /// The full name of the place, if it was given by name.
    pub name: Option<String>,
    /// Says which place was taken, unless the text leaves no doubt of that.
    pub assumption: Option<String>,
}

/// Why a text is not one place.
#[derive(Debug, thiserror::Error)]
pub enum LocateError {
    #[error(transparent)]
    Position(#[from] ParseLatLonError),
    #[error(
        "no town, airport or radar has that name; expected a place such as \"Moore, OK\", or a \
         latitude and a longitude such as 38.8,-90.5"
    )]
    Unknown,
    #[error("no place has just that name; did you mean one of these?{0}")]
    OnlyAlike(Candidates),
    #[error("{} places have that name; give one of these names or positions:{}", .0.count, .0)]
    Ambiguous(Candidates),
}

/// The first few of the places that a name may mean. It is shown with a line for each.
#[derive(Debug)]
pub struct Candidates {
    lines: Vec<String>,
    count: usize,
}

impl Candidates {
    fn first(most: usize, found: &[Found]) -> Self {
        let line = |found: &Found| {
            let LatLon { lat, lon } = found.position();
            format!(
                "{:<46}  {lat:.4},{lon:.4}",
                format!("\"{}\"", found.label())
            )
        };
        Self {
            lines: found.iter().take(most).map(line).collect(),
            count: found.len(),
        }
    }
}

impl std::fmt::Display for Candidates {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        for line in &self.lines {
            write!(f, "\n  {line}")?;
        }
        if self.count > self.lines.len() {
            write!(f, "\n  and {} more", self.count - self.lines.len())?;
        }
        Ok(())
    }
}

/// Reads a position in degrees, or else looks the text up as a name.
pub fn locate(text: &str) -> Result<Location, LocateError> {
    let not_a_position = match LatLon::parse(text) {
        Ok(position) => {
            return Ok(Location {
                position,
                name: None,
                assumption: None,
            });
        }
        Err(error) => error,
    };
    // Digits and the letters of the compass alone are a mistyped position, and not an airfield.
    let is_name_letter = |letter: char| letter.is_alphabetic() && !"NSEWnsew".contains(letter);
    let has_digits = text.contains(char::is_numeric);
    let mut found = if has_digits && !text.contains(is_name_letter) {
        Vec::new()
    } else {
        search(text)
    };
    let Some(&best) = found.first() else {
        return Err(if has_digits || text.trim().is_empty() {
            not_a_position.into()
        } else {
            LocateError::Unknown
        });
    };
    if best.fit >= Fit::StartOfName {
        let alike = Candidates::first(MOST_SUGGESTIONS, &found);
        return Err(LocateError::OnlyAlike(alike));
    }

    // A hamlet of just that name must not hide a city that goes by it too, nor a code a town.
    let has_region = text.contains([',', '，']);
    found.retain(|other| match other.fit {
        Fit::Code | Fit::Name => true,
        Fit::OtherName => other.fit == best.fit || (!has_region && other.rank() > best.rank()),
        _ => other.fit == best.fit,
    });
    drop_radar_of_airport(&mut found, text);
    found.sort_by_key(|found| std::cmp::Reverse(found.rank()));
    // GeoNames lists some cities twice.
    found.dedup_by(|next, first| {
        next.position().metres_to(first.position()) < SAME_TOWN_M && next.label() == first.label()
    });
    let (chosen, lesser) = match found.as_slice() {
        [only] => (only, String::new()),
        [first, second, ..] if overshadows(first, second, text) => {
            (first, format!(", and not {}", second.label()))
        }
        _ => {
            let candidates = Candidates::first(MOST_CANDIDATES, &found);
            return Err(LocateError::Ambiguous(candidates));
        }
    };
    let name = chosen.label();
    // With its state or country, a name can hardly have been meant as another place.
    let is_certain = lesser.is_empty() && has_region;
    Ok(Location {
        position: chosen.position(),
        assumption: (!is_certain).then(|| format!("{text:?} is taken to mean {name}{lesser}")),
        name: Some(name),
    })
}

/// Three letters are an airport's before they are those of the radar that watches it.
fn drop_radar_of_airport(found: &mut Vec<Found>, text: &str) {
    let is_airport = |found: &&Found| match found.site {
        Site::Place(place) => place.kind == PlaceKind::Airport,
        Site::Radar(_) => false,
    };
    if let Some(airport) = found.iter().find(is_airport).map(Found::position) {
        found.retain(|other| match other.site {
            Site::Radar(radar) if !radar.name.eq_ignore_ascii_case(text.trim()) => {
                radar.position.metres_to(airport) > SAME_TOWN_M
            }
            _ => true,
        });
    }
}

/// A radar's four letters may also be those of an airport near it.
fn overshadows(first: &Found, second: &Found, text: &str) -> bool {
    match (first.site, second.site) {
        (Site::Radar(radar), Site::Place(_)) => radar.name.eq_ignore_ascii_case(text.trim()),
        // ORD is O'Hare before it is Ord, Nebraska.
        (Site::Place(_), Site::Place(_)) if first.fit == Fit::Code => second.fit != Fit::Code,
        (Site::Place(city), Site::Place(other)) => {
            city.kind == PlaceKind::Town
                && city.population() >= GREAT_CITY_POPULATION
                && city.population() >= GREAT_CITY_RATIO * other.population()
        }
        (_, Site::Radar(_)) => false,
    }
}
