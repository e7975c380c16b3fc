//! The product identifier of block 1/1, and what it stands for (Table D-2).
//!
//! `PA50024NH` reads as: `P` for a graphic, `A` for the model, `50` for the level, `024` for the
//! lead and `NH` for the area. A continuation such as `HGT` gives the parameter.

use std::fmt;
use std::ops::Range;

use crate::formats::fcm::tables::{look_up, number_after};
use crate::scene::Product;

// Where each part lies in `Identifier::code`.
const MODEL_CHARACTERS: Range<usize> = 1..2;
const LEVEL_CHARACTERS: Range<usize> = 2..4;
const LEAD_CHARACTERS: Range<usize> = 4..7;
const AREA_CHARACTERS: Range<usize> = 7..9;

/// Codes and their names.
type CodeTable = &'static [(&'static str, &'static str)];

const MODELS: CodeTable = &[
    ("A", "Aviation model"),
    ("B", "Eta model"),
    ("F", "LFM MOS"),
    ("H", "Hurricane"),
    ("I", "Manual"),
    ("L", "LFM"),
    ("M", "MRF"),
    ("R", "RAFS"),
    ("S", "RAFS perfect prog"),
    ("T", "Trajectory model"),
];

const LEVELS: CodeTable = &[
    ("99", "1000 mb"),
    ("AI", "Surface air"),
    ("LW", "Land and water"),
    ("HL", "High-level"),
    ("LL", "Low-level"),
    ("FL", "Freezing level"),
    ("SF", "Surface"),
    ("OC", "Ocean surface"),
    ("SL", "Sea-level"),
    ("MW", "Maximum wind level"),
    ("TR", "Tropopause"),
    ("BL", "Boundary layer"),
    ("K5", "1000-500 mb"),
    ("S5", "Surface-500 mb"),
    ("A5", "850-500 mb"),
];

const AREAS: CodeTable = &[
    ("SH", "Southern Hemisphere"),
    ("NH", "Northern Hemisphere"),
    ("EH", "Eastern Hemisphere"),
    ("WH", "Western Hemisphere"),
    ("PA", "Pacific"),
    ("AH", "Atlantic"),
    ("CN", "Contiguous US"),
    ("AN", "Alaska"),
    ("HN", "Hawaii"),
    ("PN", "Puerto Rico"),
    ("EC", "Eastern US"),
    ("WC", "Western US"),
    ("AR", "Alaska regional"),
    ("HR", "Hawaii regional"),
    ("PR", "Puerto Rico regional"),
    ("LO", "Local area"),
    ("FO", "Forecast office area"),
];

/// In these codes, `#` stands for any number.
const PARAMETERS: CodeTable = &[
    ("AIRSTG", "air stagnation"),
    ("DRY#", "drought and heat severity"),
    ("DRYCH#", "drought and heat severity"),
    ("DRYHY#", "hydrologic conditions"),
    ("FNT", "fronts"),
    ("HGT", "height"),
    ("HGTAN", "height anomaly"),
    ("IXK", "K index"),
    ("IXL", "lifted index"),
    ("IXL4", "four-layer lifted index"),
    ("MAXMIN", "maximum and minimum temperature"),
    ("MAXT", "maximum temperature"),
    ("MAXTAN", "maximum temperature anomaly"),
    ("MAXTNR", "normal maximum temperature"),
    ("MENTAN", "mean temperature anomaly"),
    ("MENTNR", "normal mean temperature"),
    ("MINT", "minimum temperature"),
    ("MINTAN", "minimum temperature anomaly"),
    ("MINTNR", "normal minimum temperature"),
    ("MOIST", "moisture convergence"),
    ("PCPTOT", "precipitation total"),
    ("PCPNR", "normal precipitation"),
    ("PCPXSV", "excessive rain outlook"),
    ("PCPWTR", "precipitable water"),
    ("PCP3MO", "three-month precipitation outlook"),
    ("POSV4", "probability of severe weather"),
    ("POTST", "probability of thunderstorms"),
    ("POP", "probability of precipitation"),
    ("POPT", "precipitation type"),
    ("PRS", "pressure"),
    ("PRSCHG", "pressure change"),
    ("QP6", "6-hour precipitation"),
    ("QP12", "12-hour precipitation"),
    ("RDR", "radar summary"),
    ("RH", "relative humidity"),
    ("RHMEAN", "mean relative humidity"),
    ("SIGWX", "significant weather"),
    ("SNOCOV", "snow cover"),
    ("SNOFAL", "snowfall"),
    ("SNOHVY", "heavy snow"),
    ("STRLIN", "streamlines"),
    ("THK", "thickness"),
    ("TJDEW", "trajectory dew point"),
    ("TJPARE", "trajectories, east"),
    ("TJPARW", "trajectories, west"),
    ("TJTMP", "trajectory temperature"),
    ("TMP", "temperature"),
    ("TMPZ", "temperature"),
    ("TMP3MO", "three-month temperature outlook"),
    ("VOT", "vorticity"),
    ("VOTGEO", "geostrophic vorticity"),
    ("VVEL", "vertical velocity"),
    ("VWS", "vertical wind shear"),
    ("WAVDIR", "wave direction"),
    ("WAVHGT", "significant wave height"),
    ("WAVPER", "wave period"),
    ("WNDPLT", "wind plot"),
    ("WNDATL", "Atlantic wind plot"),
    ("WNDPAC", "Pacific wind plot"),
    ("WND", "wind"),
    ("WNDGEO", "geostrophic wind"),
    ("WNDZ", "wind"),
    ("WXDEP", "weather depiction"),
    ("WXDEPC", "weather depiction contours"),
    ("PLTUPA", "upper-air plot"),
];

/// The parameters whose level is a height and not a pressure.
const PARAMETERS_AT_HEIGHTS: [&str; 2] = ["WNDZ", "TMPZ"];

/// A product identifier. Its first character, the file indicator, is read separately.
#[derive(Default)]
pub struct Identifier {
    /// Characters 2 to 10.
    pub code: String,
    /// Characters 11 to 16.
    pub parameter: String,
}

/// How far ahead a chart forecasts.
#[derive(Clone, Copy)]
pub enum Lead {
    Hours(u32),
    Months(u32),
    Years(u32),
}

/// Where in the atmosphere a chart applies.
#[derive(Clone, Copy)]
enum VerticalLevel {
    ThousandsOfFeet(u32),
    Millibars(u32),
    /// One of [`LEVELS`].
    Listed(CodeRow),
}

impl fmt::Display for VerticalLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ThousandsOfFeet(thousands) => write!(f, "{thousands},000 ft"),
            Self::Millibars(millibars) => write!(f, "{millibars} mb"),
            Self::Listed(entry) => f.write_str(entry.name),
        }
    }
}

/// A row of a [`CodeTable`].
#[derive(Clone, Copy)]
struct CodeRow {
    code: &'static str,
    name: &'static str,
}

impl CodeRow {
    fn find(table: CodeTable, wanted: &str) -> Option<Self> {
        for &(code, name) in table {
            let matches_with_number = code
                .strip_suffix('#')
                .is_some_and(|prefix| number_after(prefix, wanted).is_some());
            if code == wanted || matches_with_number {
                return Some(Self { code, name });
            }
        }
        None
    }
}

/// What an identifier says that its chart shows.
pub struct ChartDescription {
    parameter: CodeRow,
    level: Option<VerticalLevel>,
    lead: Option<Lead>,
}

impl Identifier {
    /// Only the identifiers of graphics follow Table D-2.
    fn is_graphic(&self) -> bool {
        self.code.starts_with('P')
    }

    /// Whether the model is "manual".
    pub fn is_drawn_by_hand(&self) -> bool {
        self.code.starts_with("PI")
    }

    pub fn lead(&self) -> Option<Lead> {
        let number: u32 = self.code.get(LEAD_CHARACTERS)?.parse().ok()?;
        match number {
            0..=199 => Some(Lead::Hours(number)),
            // These count half days.
            200..=299 => Some(Lead::Hours((number - 200) * 12)),
            301..=399 => Some(Lead::Months(number - 300)),
            401..=499 => Some(Lead::Years(number - 400)),
            _ => None,
        }
    }

    fn level(&self) -> Option<VerticalLevel> {
        let code = self.code.get(LEVEL_CHARACTERS)?;
        let is_at_height = PARAMETERS_AT_HEIGHTS.contains(&self.parameter.as_str());
        match code.parse::<u32>() {
            Ok(thousands) if is_at_height => Some(VerticalLevel::ThousandsOfFeet(thousands)),
            Ok(tens @ 1..=95) => Some(VerticalLevel::Millibars(10 * tens)),
            _ => CodeRow::find(LEVELS, code).map(VerticalLevel::Listed),
        }
    }

    /// Returns None unless the chart is a graphic of a parameter in Table D-2.
    pub fn description(&self) -> Option<ChartDescription> {
        if !self.is_graphic() {
            return None;
        }
        Some(ChartDescription {
            parameter: CodeRow::find(PARAMETERS, &self.parameter)?,
            level: self.level(),
            lead: self.lead(),
        })
    }

    /// Lists the model and the area among the product's facts. They are no part of its name.
    pub fn add_facts(&self, product: &mut Product) {
        if !self.is_graphic() {
            return;
        }
        if let Some(code) = self.code.get(MODEL_CHARACTERS)
            && let Some(model) = look_up(MODELS, code)
        {
            product.fact("Model", model);
        }
        if let Some(code) = self.code.get(AREA_CHARACTERS)
            && let Some(area) = look_up(AREAS, code)
        {
            product.fact("Area", area);
        }
    }
}

impl ChartDescription {
    /// Such as "500 mb height, 24-hour forecast".
    pub fn name(&self) -> String {
        let mut name = match self.level {
            Some(level) => format!("{level} {}", self.parameter.name),
            None => self.parameter.name.to_owned(),
        };
        if let Some(first_letter) = name.get_mut(..1) {
            first_letter.make_ascii_uppercase();
        }
        match self.lead {
            None | Some(Lead::Hours(0)) => name,
            Some(Lead::Hours(hours)) => format!("{name}, {hours}-hour forecast"),
            Some(Lead::Months(months)) => format!("{name}, {months}-month outlook"),
            Some(Lead::Years(years)) => format!("{name}, {years} years"),
        }
    }

    /// Identifiers that mean the same get the same traits, however they spell it.
    pub fn add_series_traits(&self, product: &mut Product) {
        let parameter = match self.parameter.code {
            "DRYCH#" => "DRY#",
            "TMPZ" => "TMP",
            "WNDZ" => "WND",
            code => code,
        };
        product.add_series_trait("parameter", parameter);
        match self.level {
            None => {}
            Some(VerticalLevel::ThousandsOfFeet(height)) => {
                product.add_series_trait("level_kft", height)
            }
            Some(VerticalLevel::Millibars(pressure)) => {
                product.add_series_trait("level_mb", pressure)
            }
            Some(VerticalLevel::Listed(entry)) => product.add_series_trait("level", entry.code),
        }
        match self.lead {
            None | Some(Lead::Hours(0)) => {}
            Some(Lead::Hours(hours)) => product.add_series_trait("lead_hours", hours),
            Some(Lead::Months(months)) => product.add_series_trait("lead_months", months),
            Some(Lead::Years(years)) => product.add_series_trait("lead_years", years),
        }
    }
}
