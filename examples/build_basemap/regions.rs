//! The states, provinces and countries that tell places of the same name apart.

use std::collections::{BTreeMap, HashMap};

use kurbo::{Point, Rect};
use serde::Deserialize;

use crate::sources::{Row, Sources};
use crate::{Result, clip, ring};

/// Natural Earth's postal codes are in everyday use in these countries.
const COUNTRIES_WITH_CODES: [&str; 2] = ["CA", "AU"];
/// Their districts would tell nothing.
const CITY_STATES: [&str; 3] = ["HK", "MO", "SG"];

/// A row of GeoNames' list of countries.
#[derive(Deserialize)]
pub struct Country {
    name: String,
    iso3: String,
    pub capital: String,
}

/// A row of GeoNames' list of US states.
#[derive(Deserialize)]
struct UsState {
    name: String,
}

/// One of Natural Earth's provinces.
struct Province<'a> {
    row: &'a Row,
    bounds: Rect,
}

/// The regions of the world, and the list of those that some place lies in.
pub struct Regions<'a> {
    /// By their two-letter codes, as the two that follow are.
    pub countries: BTreeMap<String, Country>,
    us_states: HashMap<String, UsState>,
    provinces: HashMap<&'a str, Vec<Province<'a>>>,
    /// The rows of the table, each with its index.
    listed: HashMap<String, usize>,
}

impl<'a> Regions<'a> {
    pub fn read(sources: &Sources, rows: &'a [Row]) -> Result<Self> {
        let mut provinces: HashMap<&str, Vec<Province>> = HashMap::new();
        for row in rows {
            if let Some(bounds) = clip::bounds_of(row.lines.iter().flatten().copied()) {
                let of_country = provinces.entry(row.text("iso_a2")).or_default();
                of_country.push(Province { row, bounds });
            }
        }
        Ok(Self {
            countries: sources.geonames("countries")?,
            us_states: sources.geonames("us_states")?,
            provinces,
            listed: HashMap::new(),
        })
    }

    /// The index of a US state, or of a territory, by its postal code.
    pub fn us_state(&mut self, code: &str) -> usize {
        match self.us_states.get(code) {
            Some(state) => self.list(&format!("{}\t{code}\t", state.name), "US"),
            None => self.whole_country(code),
        }
    }

    /// The index of the province of a country that holds a point, or else of the country.
    pub fn at(&mut self, country_code: &str, point: Point) -> usize {
        let mut provinces = self.provinces.get(country_code).into_iter().flatten();
        let Some(province) = provinces.find(|province| province.holds(point)) else {
            return self.whole_country(country_code);
        };
        let row = province.row;
        let code = if COUNTRIES_WITH_CODES.contains(&country_code) {
            row.text("iso_3166_2").get(3..).unwrap_or_default()
        } else {
            ""
        };
        let local_name = match country_code {
            "CN" => row.text("name_zh"),
            "TW" => row.text("name_zht"),
            "JP" => row.text("name_ja"),
            "KR" | "KP" => row.text("name_ko"),
            _ => "",
        };
        let english = row.text("name_en").trim_end_matches('-');
        let name = match country_code {
            "GB" => row.text("geonunit"),
            _ if CITY_STATES.contains(&country_code) => "",
            // Some English names have lost a word, as "Federal" has from "Distrito Federal".
            _ if row.text("name").contains(english) => row.text("name"),
            _ => english,
        };
        self.list(&format!("{name}\t{code}\t{local_name}"), country_code)
    }

    pub fn whole_country(&mut self, country_code: &str) -> usize {
        self.list("\t\t", country_code)
    }

    fn list(&mut self, first_cells: &str, country_code: &str) -> usize {
        let country = match self.countries.get(country_code) {
            Some(country) => format!("{}\t{country_code}\t{}", country.name.trim(), country.iso3),
            None => format!("{country_code}\t{country_code}\t"),
        };
        let next_index = self.listed.len();
        let row = format!("{first_cells}\t{country}\n");
        *self.listed.entry(row).or_insert(next_index)
    }

    pub fn table(&self) -> String {
        let mut rows: Vec<(&String, &usize)> = self.listed.iter().collect();
        rows.sort_by_key(|(_, index)| **index);
        rows.into_iter().map(|(row, _)| row.as_str()).collect()
    }
}

impl Province<'_> {
    fn holds(&self, point: Point) -> bool {
        self.bounds.contains(point) && ring::area_holds(&self.row.lines, point)
    }
}
