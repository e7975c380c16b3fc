//! A chart's name and time, from Table D-2 and its legend.

use jiff::Timestamp;

use super::Chart;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{civil_time, show_time};
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};

type Words = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const MODELS: Words = &[
    ("A", "Aviation model"), ("B", "Eta model"), ("F", "LFM MOS"), ("H", "Hurricane"), ("I", "Manual"), ("L", "LFM"), ("M", "MRF"), ("R", "RAFS"), ("S", "RAFS perfect prog"), ("T", "Trajectory model"),
];

#[rustfmt::skip]
const LEVELS: Words = &[
    ("99", "1000 mb"), ("AI", "Surface air"), ("LW", "Land and water"), ("HL", "High-level"), ("LL", "Low-level"), ("FL", "Freezing level"), ("SF", "Surface"), ("OC", "Ocean surface"),
    ("SL", "Sea-level"), ("MW", "Maximum wind level"), ("TR", "Tropopause"), ("BL", "Boundary layer"), ("K5", "1000-500 mb"), ("S5", "Surface-500 mb"), ("A5", "850-500 mb"),
];

#[rustfmt::skip]
const AREAS: Words = &[
    ("SH", "Southern Hemisphere"), ("NH", "Northern Hemisphere"), ("EH", "Eastern Hemisphere"), ("WH", "Western Hemisphere"), ("PA", "Pacific"), ("AH", "Atlantic"), ("CN", "Contiguous US"),
    ("AN", "Alaska"), ("HN", "Hawaii"), ("PN", "Puerto Rico"), ("EC", "Eastern US"), ("WC", "Western US"), ("AR", "Alaska regional"), ("HR", "Hawaii regional"), ("PR", "Puerto Rico regional"),
    ("LO", "Local area"), ("FO", "Forecast office area"),
];

/// A key that ends in `#` stands for itself with any digit.
#[rustfmt::skip]
const PARAMETERS: Words = &[
    ("AIRSTG", "air stagnation"), ("DRY#", "drought and heat severity"), ("DRYCH#", "drought and heat severity"), ("DRYHY#", "hydrologic conditions"), ("FNT", "fronts"), ("HGT", "height"),
    ("HGTAN", "height anomaly"), ("IXK", "K index"), ("IXL", "lifted index"), ("IXL4", "four-layer lifted index"), ("MAXMIN", "maximum and minimum temperature"), ("MAXT", "maximum temperature"),
    ("MAXTAN", "maximum temperature anomaly"), ("MAXTNR", "normal maximum temperature"), ("MENTAN", "mean temperature anomaly"), ("MENTNR", "normal mean temperature"),
    ("MINT", "minimum temperature"), ("MINTAN", "minimum temperature anomaly"), ("MINTNR", "normal minimum temperature"), ("MOIST", "moisture convergence"), ("PCPTOT", "precipitation total"),
    ("PCPNR", "normal precipitation"), ("PCPXSV", "excessive rain outlook"), ("PCPWTR", "precipitable water"), ("PCP3MO", "three-month precipitation outlook"),
    ("POSV4", "probability of severe weather"), ("POTST", "probability of thunderstorms"), ("POP", "probability of precipitation"), ("POPT", "precipitation type"), ("PRS", "pressure"),
    ("PRSCHG", "pressure change"), ("QP6", "6-hour precipitation"), ("QP12", "12-hour precipitation"), ("RDR", "radar summary"), ("RH", "relative humidity"), ("RHMEAN", "mean relative humidity"),
    ("SIGWX", "significant weather"), ("SNOCOV", "snow cover"), ("SNOFAL", "snowfall"), ("SNOHVY", "heavy snow"), ("STRLIN", "streamlines"), ("THK", "thickness"), ("TJDEW", "trajectory dew point"),
    ("TJPARE", "trajectories, east"), ("TJPARW", "trajectories, west"), ("TJTMP", "trajectory temperature"), ("TMP", "temperature"), ("TMPZ", "temperature"),
    ("TMP3MO", "three-month temperature outlook"), ("VOT", "vorticity"), ("VOTGEO", "geostrophic vorticity"), ("VVEL", "vertical velocity"), ("VWS", "vertical wind shear"),
    ("WAVDIR", "wave direction"), ("WAVHGT", "significant wave height"), ("WAVPER", "wave period"), ("WNDPLT", "wind plot"), ("WNDATL", "Atlantic wind plot"), ("WNDPAC", "Pacific wind plot"),
    ("WND", "wind"), ("WNDGEO", "geostrophic wind"), ("WNDZ", "wind"), ("WXDEP", "weather depiction"), ("WXDEPC", "weather depiction contours"), ("PLTUPA", "upper-air plot"),
];

#[derive(Default)]
pub struct Identity {
    /// Characters 2 to 10 of the product identifier.
    pub identifier: String,
    /// Characters 11 to 16.
    pub parameter: String,
    /// From a definition block that has one.
    pub title: String,
    pub filed: Option<Timestamp>,
    pub base: Option<Timestamp>,
    valid: Option<Timestamp>,
}

fn look_up(words: Words, key: Option<&str>) -> Option<&'static str> {
    let key = key?;
    let matches = |listed: &str| {
        listed == key
            || listed
                .strip_suffix('#')
                .is_some_and(|stem| key.strip_prefix(stem).is_some_and(|digit| digit.parse::<u8>().is_ok()))
    };
    words.iter().find(|(listed, _)| matches(listed)).map(|(_, words)| *words)
}

impl Identity {
    fn level(&self) -> Option<String> {
        let code = self.identifier.get(2..4)?;
        match code.parse::<u32>() {
            Ok(kft) if matches!(self.parameter.as_str(), "WNDZ" | "TMPZ") => Some(format!("{kft},000 ft")),
            Ok(tens @ 1..=95) => Some(format!("{tens}0 mb")),
            _ => look_up(LEVELS, Some(code)).map(str::to_owned),
        }
    }

    fn forecast(&self) -> Option<String> {
        match self.identifier.get(4..7)?.parse::<u32>().ok()? {
            hours @ 1..=199 => Some(format!("{hours}-hour forecast")),
            halves @ 201..=299 => Some(format!("{}-hour forecast", (halves - 200) * 12)),
            months @ 301..=399 => Some(format!("{}-month outlook", months - 300)),
            years @ 401..=499 => Some(format!("{} years", years - 400)),
            _ => None,
        }
    }

    fn name(&self) -> Option<String> {
        let parameter = look_up(PARAMETERS, Some(&self.parameter)).filter(|_| self.identifier.starts_with('P'))?;
        let mut name = self.level().map_or_else(|| parameter.to_owned(), |level| format!("{level} {parameter}"));
        name.get_mut(..1)?.make_ascii_uppercase();
        Some(self.forecast().map_or(name.clone(), |forecast| format!("{name}, {forecast}")))
    }
}

/// A legend line without its dates and times, so that the charts of a series share it.
fn undated(line: &str) -> String {
    let before_time = line.split("VALID").next().unwrap_or_default().split("ISSUED").next().unwrap_or_default();
    let is_stamp = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_digit()) && (word.ends_with('Z') || word.contains('/'))
    };
    before_time.split_whitespace().filter(|word| !is_stamp(word)).collect::<Vec<_>>().join(" ")
}

impl Chart {
    /// Reads a valid time and the end of its period. They have no year, so it is the one nearest the file time.
    pub(super) fn valid_period(&mut self, data: &mut Reader<'_>) -> Result<()> {
        let filed = self.identity.filed.or(self.identity.base);
        for name in ["Valid time", "End of valid period"] {
            if data.len() < 4 {
                break;
            }
            let [month, day, hour, minute] = data
                .section(name, |data| data.numbers(["Month", "Day", "Hour", "Minute"].map(|part| (part, U8, Plain))))?;
            let time = filed.and_then(|filed| {
                let year = i64::from(jiff::tz::Offset::UTC.to_datetime(filed).year());
                (year - 1..=year + 1)
                    .filter_map(|year| civil_time([year, month, day, hour, minute]))
                    .min_by_key(|time| (time.as_second() - filed.as_second()).abs())
            });
            if time.is_some() {
                self.product.fact(name, show_time(time));
                self.identity.valid = self.identity.valid.or(time);
            }
        }
        Ok(())
    }

    pub(super) fn name_product(&mut self) {
        let (identity, product) = (&self.identity, &mut self.product);
        product.time = identity.valid.or(identity.base).or(identity.filed);
        if identity.identifier.starts_with('P') {
            let known = [
                ("Model", look_up(MODELS, identity.identifier.get(1..2))),
                ("Area", look_up(AREAS, identity.identifier.get(7..9))),
            ];
            known
                .into_iter()
                .filter_map(|(name, words)| Some((name, words?)))
                .for_each(|(name, words)| product.fact(name, words));
        }
        let has_words = |line: &String| {
            line.split(' ').filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic)).count() >= 2
        };
        // The first line is often a later one, cut to fit a directory listing.
        let titles = product.legend.iter().map(|line| undated(line)).filter(has_words);
        let from_legend = titles.reduce(|first, later| if later.starts_with(&first) { later } else { first });
        let from_field = product.fields().next().map(|field| field.name.clone());
        let name = Some(identity.title.clone())
            .filter(|title| !title.is_empty())
            .or_else(|| identity.name())
            .or(from_legend)
            .or(from_field);
        let code = if self.heading.wmo.is_empty() { &identity.identifier } else { self.heading.designator() };
        product.name = name.unwrap_or_else(|| format!("Chart {code}")).chars().take(80).collect();
    }
}
