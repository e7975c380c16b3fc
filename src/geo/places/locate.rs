//! Turns what was typed for a place into one position, or says why it cannot.

use super::PlaceKind;
use super::search::{Fit, Found, Site, search};
use crate::geo::{LatLon, ParseLatLonError};

/// A city is taken without asking if it has this many people, and this many times as many as any
/// of its namesakes. So Chicago is taken, but not Springfield or Portland.
const GREAT_CITY_POPULATION: f64 = 300_000.0;
const GREAT_CITY_RATIO: f64 = 100.0;
const MOST_CANDIDATES: usize = 20;
const MOST_SUGGESTIONS: usize = 5;

/// A position that was given in degrees or by name.
#[derive(Clone, Debug)]
pub struct Location {
    pub position: LatLon,
    /// The full name of the place, if it was given by name.
    pub name: Option<String>,
    /// Says which place was taken, if the name could also mean lesser ones.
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
    // No name or code is made of digits and the letters of the compass alone.
    let is_name_letter = |letter: char| letter.is_alphabetic() && !"NSEWnsew".contains(letter);
    let has_digits = text.contains(char::is_numeric);
    let mut found = if has_digits && !text.contains(is_name_letter) && text.len() > 4 {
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

    // "New York" must not become a hamlet of just that name, while the city goes unmentioned.
    found.retain(|other| {
        let is_greater_city = other.fit == Fit::NameWithoutSuffix && other.rank() > best.rank();
        other.fit == best.fit || (best.fit == Fit::Name && is_greater_city)
    });
    found.sort_by_key(|found| std::cmp::Reverse(found.rank()));
    match found.as_slice() {
        [only] => Ok(location_of(only, None)),
        [first, second, ..] if overshadows(first, second, text) => {
            let assumption = format!(
                "{text:?} is taken to mean {}, and not {}",
                first.label(),
                second.label()
            );
            Ok(location_of(first, Some(assumption)))
        }
        _ => {
            let candidates = Candidates::first(MOST_CANDIDATES, &found);
            Err(LocateError::Ambiguous(candidates))
        }
    }
}

fn location_of(found: &Found, assumption: Option<String>) -> Location {
    Location {
        position: found.position(),
        name: Some(found.label()),
        assumption,
    }
}

/// A radar's four letters may also be those of an airport near it.
fn overshadows(first: &Found, second: &Found, text: &str) -> bool {
    match (first.site, second.site) {
        (Site::Radar(radar), Site::Place(_)) => radar.name.eq_ignore_ascii_case(text.trim()),
        (Site::Place(city), Site::Place(other)) => {
            city.kind == PlaceKind::Town
                && city.population() >= GREAT_CITY_POPULATION
                && city.population() >= GREAT_CITY_RATIO * other.population()
        }
        (_, Site::Radar(_)) => false,
    }
}
