//! The states, provinces and countries that places lie in.

use std::sync::LazyLock;

use super::Language;
use crate::geo::basemap::{self, layout};

/// A state or a province, with its country. Where only the country is known, the rest is empty.
pub struct Region {
    pub name: &'static str,
    /// The postal code of a state or province of the United States, Canada or Australia.
    pub code: &'static str,
    pub local_name: &'static str,
    pub country: &'static str,
    /// Of two letters and of three.
    pub country_codes: [&'static str; 2],
}

/// The text that [`REGIONS`] borrow from.
static TABLE: LazyLock<String> = LazyLock::new(|| basemap::entry_text(layout::REGIONS_ENTRY));
static REGIONS: LazyLock<Vec<Region>> =
    LazyLock::new(|| TABLE.lines().map(Region::parse).collect());

impl Region {
    pub fn with_index(index: usize) -> Option<&'static Self> {
        REGIONS.get(index)
    }

    /// Whether two letters are the postal code of a state of the United States.
    pub fn is_us_state(code: &str) -> bool {
        let mut states = REGIONS.iter().filter(|region| region.is_in_us());
        states.any(|state| state.code.eq_ignore_ascii_case(code))
    }

    fn is_in_us(&self) -> bool {
        self.country_codes[0] == "US"
    }

    fn parse(row: &'static str) -> Self {
        let mut cells = row.split('\t');
        let mut next = || cells.next().unwrap_or_default();
        Self {
            name: next(),
            code: next(),
            local_name: next(),
            country: next(),
            country_codes: [next(), next()],
        }
    }

    /// The least that says where a place is: `OK`, `Fujian`, or else the country.
    pub fn short_name(&self, language: Language) -> &'static str {
        if language == Language::Local && !self.local_name.is_empty() {
            return self.local_name;
        }
        let names = [self.code, self.name].into_iter();
        let mut given = names.filter(|name| !name.is_empty());
        given.next().unwrap_or(self.country)
    }

    /// `OK` for a state of the United States, and `Fujian, China` elsewhere.
    pub fn full_name(&self) -> String {
        let short_name = self.short_name(Language::English);
        if self.is_in_us() || short_name == self.country {
            short_name.to_owned()
        } else {
            format!("{short_name}, {}", self.country)
        }
    }
}
