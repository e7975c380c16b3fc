//! A chart's name, from its heading, from Table D-2 and from its legend.

use jiff::Timestamp;

use super::{Chart, known_charts};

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

/// What a chart's blocks say about which chart it is.
#[derive(Default)]
pub struct Identity {
    /// Characters 2 to 10 of the product identifier.
    pub identifier: String,
    /// Characters 11 to 16.
    pub parameter: String,
    /// From a definition block that has one.
    pub title: String,
    /// The last three characters of the AFOS name in block 2/2.
    pub afos_code: String,
    pub filed: Option<Timestamp>,
    pub base: Option<Timestamp>,
    pub valid: Option<Timestamp>,
}

/// How far ahead a chart forecasts.
#[derive(Clone, Copy)]
pub enum Lead {
    Hours(u32),
    Months(u32),
    Years(u32),
}

fn look_up(words: Words, key: Option<&str>) -> Option<&'static str> {
    let key = key?;
    let matches = |listed: &str| {
        listed == key
            || listed.strip_suffix('#').is_some_and(|stem| {
                key.strip_prefix(stem)
                    .is_some_and(|digit| digit.parse::<u8>().is_ok())
            })
    };
    words
        .iter()
        .find(|(listed, _)| matches(listed))
        .map(|(_, words)| *words)
}

impl Identity {
    fn level(&self) -> Option<String> {
        let code = self.identifier.get(2..4)?;
        match code.parse::<u32>() {
            Ok(kft) if matches!(self.parameter.as_str(), "WNDZ" | "TMPZ") => {
                Some(format!("{kft},000 ft"))
            }
            Ok(tens @ 1..=95) => Some(format!("{tens}0 mb")),
            _ => look_up(LEVELS, Some(code)).map(str::to_owned),
        }
    }

    pub fn lead(&self) -> Option<Lead> {
        match self.identifier.get(4..7)?.parse::<u32>().ok()? {
            hours @ 0..=199 => Some(Lead::Hours(hours)),
            halves @ 200..=299 => Some(Lead::Hours((halves - 200) * 12)),
            months @ 301..=399 => Some(Lead::Months(months - 300)),
            years @ 401..=499 => Some(Lead::Years(years - 400)),
            _ => None,
        }
    }

    fn forecast(&self) -> Option<String> {
        match self.lead()? {
            Lead::Hours(0) => None,
            Lead::Hours(hours) => Some(format!("{hours}-hour forecast")),
            Lead::Months(months) => Some(format!("{months}-month outlook")),
            Lead::Years(years) => Some(format!("{years} years")),
        }
    }

    pub fn own_title(&self) -> Option<String> {
        Some(self.title.clone()).filter(|title| !title.is_empty())
    }

    /// By Table D-2.
    pub fn name(&self) -> Option<String> {
        let parameter = look_up(PARAMETERS, Some(&self.parameter))
            .filter(|_| self.identifier.starts_with('P'))?;
        let mut name = self.level().map_or_else(
            || parameter.to_owned(),
            |level| format!("{level} {parameter}"),
        );
        name.get_mut(..1)?.make_ascii_uppercase();
        Some(
            self.forecast()
                .map_or(name.clone(), |forecast| format!("{name}, {forecast}")),
        )
    }
}

/// A legend line without its dates and times, so that the charts of a series share it.
pub fn undated(line: &str) -> String {
    let before_time = line
        .split("VALID")
        .next()
        .unwrap_or_default()
        .split("ISSUED")
        .next()
        .unwrap_or_default();
    let is_stamp = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_digit())
            && (word.ends_with('Z') || word.contains('/'))
    };
    before_time
        .split_whitespace()
        .filter(|word| !is_stamp(word))
        .collect::<Vec<_>>()
        .join(" ")
}

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "JANUARY", "FEBRUARY", "MARCH", "APRIL", "MAY", "JUNE", "JULY", "AUGUST", "SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER",
];

/// In full, or by its first three letters.
fn spells(word: &str, name: &str) -> bool {
    name == word || name.get(..3) == Some(word)
}

/// From 1, for a month's name or its first three letters.
pub fn month_number(word: &str) -> Option<i8> {
    (1..)
        .zip(MONTHS)
        .find(|(_, name)| spells(word, name))
        .map(|(number, _)| number)
}

/// An undated line up to its first time of day, day of the week, or month with a number beside it.
fn before_calendar_words(line: &str) -> String {
    const DAYS: [&str; 7] = [
        "MONDAY",
        "TUESDAY",
        "WEDNESDAY",
        "THURSDAY",
        "FRIDAY",
        "SATURDAY",
        "SUNDAY",
    ];
    const CLOCK_WORDS: [&str; 15] = [
        "UTC", "GMT", "Z", "AM", "PM", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT",
        "HST", "AKST",
    ];
    let words: Vec<&str> = line.split(' ').collect();
    let is_one_of = |index: usize, names: &[&str]| {
        words
            .get(index)
            .is_some_and(|word| names.iter().any(|name| spells(word, name)))
    };
    let is_number = |index: usize| {
        words
            .get(index)
            .is_some_and(|word| word.trim_end_matches(',').parse::<u16>().is_ok())
    };
    let is_time_of_day = |index: usize| {
        let word = words.get(index).copied().unwrap_or_default();
        let unit = word.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ':');
        let next = words.get(index + 1).copied().unwrap_or_default();
        unit.len() < word.len() && CLOCK_WORDS.contains(if unit.is_empty() { &next } else { &unit })
    };
    let begins_date = |&index: &usize| {
        let is_month_first = is_one_of(index, &MONTHS) && is_number(index + 1);
        let is_day_first =
            is_number(index) && is_one_of(index + 1, &MONTHS) && is_number(index + 2);
        is_one_of(index, &DAYS) || is_month_first || is_day_first || is_time_of_day(index)
    };
    let count = (0..words.len()).find(begins_date).unwrap_or(words.len());
    words.get(..count).unwrap_or_default().join(" ")
}

/// The first of a legend's undated lines that is in words.
pub fn title_in(lines: impl Iterator<Item = String>) -> Option<String> {
    let has_words = |line: &String| {
        line.split(' ')
            .filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic))
            .count()
            >= 2
    };
    // The first line is often a later one, cut to fit a directory listing.
    lines.filter(has_words).reduce(|first, later| {
        if later.starts_with(&first) {
            later
        } else {
            first
        }
    })
}

impl Chart {
    fn title_in_legend(&self) -> Option<String> {
        let is_credit =
            |line: &&String| line.starts_with("FCSTR") || line.starts_with("FORECASTER");
        let lines = self.product.legend.iter().filter(|line| !is_credit(line));
        title_in(lines.map(|line| before_calendar_words(&undated(line))))
    }

    fn subject(&self, from_legend: Option<String>) -> Option<String> {
        let identity = &self.identity;
        let known = known_charts::name(self.heading.designator(), &identity.afos_code);
        // A chart that a forecaster drew is given the nearest identifier that the standard has.
        let is_manual = identity.identifier.starts_with("PI");
        let described = if is_manual {
            from_legend.or(identity.name())
        } else {
            identity.name().or(from_legend)
        };
        let from_field = self.product.fields().next().map(|field| field.name.clone());
        identity.own_title().or(known).or(described).or(from_field)
    }

    /// The heading and the AFOS code end the name: charts that differ in them are different charts.
    pub(super) fn name_product(&mut self) {
        let identifier = &self.identity.identifier;
        if identifier.starts_with('P') {
            for (name, table, place) in [("Model", MODELS, 1..2), ("Area", AREAS, 7..9)] {
                if let Some(words) = look_up(table, identifier.get(place)) {
                    self.product.fact(name, words);
                }
            }
        }
        let codes = match (self.heading.designator(), self.identity.afos_code.as_str()) {
            ("", afos_code) if !afos_code.is_empty() => format!("AFOS {afos_code}"),
            (heading, afos_code) => format!("{heading} {afos_code}"),
        };
        let from_legend = self.title_in_legend();
        let subject = self.subject(from_legend.clone());
        let hides_lead = subject == from_legend && self.identity.lead().is_some();
        self.product.name = match (subject, codes.trim()) {
            // The identifier has the lead, which a legend often lacks.
            (Some(subject), "") if hides_lead => format!("{subject:.80} ({identifier})"),
            (Some(subject), "") => format!("{subject:.80}"),
            (Some(subject), codes) => format!("{subject:.80} ({codes})"),
            (None, "") => format!("Chart {identifier} {}", self.identity.parameter)
                .trim_end()
                .to_owned(),
            (None, codes) => format!("Chart {codes}"),
        };
    }
}
