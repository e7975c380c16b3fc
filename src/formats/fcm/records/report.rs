//! Reads one row of a data set as a weather report, and draws up its station model.
//!
//! The mnemonics are listed in `tables::elements`.

use super::element::Element;
use crate::formats::fcm::tables::symbols;
use crate::formats::fcm::tables::units::TENS_OF_DEGREES;
use crate::geo::LatLon;
use crate::scene::units::conversion;
use crate::scene::{Barb, Cell, Row, Station, Symbol};

/// The symbol for sky cover that is missing.
const SKY_MISSING: Symbol = Symbol::Sky(10);
const OKTAS_PER_PERCENT: f32 = 0.08;
/// Table A2-2 numbers the pressure tendencies from here.
const FIRST_TENDENCY_CODE: u8 = 160;

/// One row, whose values are found by their elements' mnemonics.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    elements: &'a [Element],
    cells: &'a [Cell],
}

/// A cell, and the unit of its element.
struct Value<'a> {
    cell: &'a Cell,
    unit: &'static str,
}

/// The code may be a percentage, a number of oktas, or one of Table A2-2.
fn sky_symbol(code: u8, unit: &str) -> Symbol {
    match code {
        0..=100 if unit == "%" => Symbol::Sky((f32::from(code) * OKTAS_PER_PERCENT).round() as u8),
        0..=9 => Symbol::Sky(code),
        150..=159 => Symbol::Sky(code - 150),
        _ => SKY_MISSING,
    }
}

/// The code is the WMO's for present weather, whose first four have no symbol.
fn weather_symbol(code: u8) -> Option<Symbol> {
    (4..=99).contains(&code).then_some(Symbol::Weather(code))
}

/// The code may be the WMO's or one of Table A2-2.
fn tendency_symbol(code: u8) -> Option<Symbol> {
    let tendency = code % FIRST_TENDENCY_CODE;
    (tendency <= 8).then_some(Symbol::Tendency(tendency))
}

/// The code may be the WMO's for low cloud or one of Table A2-2.
fn cloud_symbol(code: u8) -> Option<Symbol> {
    match code {
        1..=9 | 111..=119 => Some(Symbol::LowCloud(code % 10)),
        121..=129 => Some(Symbol::MiddleCloud(code % 10)),
        131..=139 => Some(Symbol::HighCloud(code % 10)),
        _ => None,
    }
}

/// A value as a whole number, or nothing.
fn rounded(value: Option<f64>) -> String {
    match value {
        // Adding zero turns -0 into 0.
        Some(value) => format!("{:.0}", value.round() + 0.0),
        None => String::new(),
    }
}

fn tenths(value: f64) -> i64 {
    (value * 10.0).round() as i64
}

impl<'a> Report<'a> {
    pub fn new(elements: &'a [Element], row: &'a Row) -> Self {
        Self {
            elements,
            cells: &row.cells,
        }
    }

    fn value(self, mnemonic: &str) -> Option<Value<'a>> {
        let (element, cell) = self
            .elements
            .iter()
            .zip(self.cells)
            .find(|(element, _)| element.mnemonic == mnemonic)?;
        Some(Value {
            cell,
            unit: element.scaling.unit,
        })
    }

    fn unit(self, mnemonic: &str) -> Option<&'static str> {
        Some(self.value(mnemonic)?.unit)
    }

    /// In the element's unit.
    pub fn number(self, mnemonic: &str) -> Option<f64> {
        self.value(mnemonic)?.cell.number()
    }

    /// None also if the element's unit cannot be converted to `unit`.
    pub fn number_in(self, mnemonic: &str, unit: &str) -> Option<f64> {
        let value = self.value(mnemonic)?;
        Some(conversion(value.unit, unit)?.apply(value.cell.number()?))
    }

    /// The value as it prints, unless that is empty.
    fn text(self, mnemonic: &str) -> Option<String> {
        let text = self.value(mnemonic)?.cell.to_string();
        if text.is_empty() { None } else { Some(text) }
    }

    pub fn call_letters(self) -> Option<&'a Cell> {
        Some(self.value("CAL")?.cell)
    }

    pub fn position(self) -> Option<LatLon> {
        // Longitudes are positive to the west.
        LatLon::checked(self.number("LAT")?, -self.number("LON")?)
    }

    /// The dew point as it is reported, or else from the temperature and the depression.
    pub fn dew_point(self, unit: &str) -> Option<f64> {
        if let Some(dew_point) = self.number_in("DPT", unit) {
            return Some(dew_point);
        }
        // A difference of temperatures converts without the offset.
        let depression = self.number("DPD")? * conversion(self.unit("DPD")?, unit)?.scale;
        Some(self.number_in("TMP", unit)? - depression)
    }

    /// The call letters, or else the WMO's five-digit number.
    fn station_id(self) -> Option<String> {
        if let Some(call_letters) = self.text("CAL") {
            return Some(call_letters);
        }
        let wmo_block = self.text("BLK")?;
        let number = self.text("STN")?;
        Some(format!("{wmo_block:0>2}{number:0>3}"))
    }

    fn wind(self) -> Option<Barb> {
        let degrees_per_unit = if self.unit("DIR")? == TENS_OF_DEGREES {
            10.0
        } else {
            1.0
        };
        let direction_deg = self.number("DIR")? * degrees_per_unit;
        let speed_kt = self.number_in("SPD", "kt")?;
        let mut barb = Barb::true_wind(direction_deg as f32, speed_kt as f32);
        if let Some(gust_kt) = self.number_in("GST", "kt")
            && gust_kt > speed_kt
        {
            barb.gust_kt = Some(gust_kt as f32);
        }
        Some(barb)
    }

    /// The symbol of the first of these elements that gives one. An element may contain the
    /// symbol's mnemonic, or a number that `from_code` is given with its unit (section 6.5).
    fn symbol(
        self,
        mnemonics: &[&str],
        from_code: impl Fn(u8, &str) -> Option<Symbol>,
    ) -> Option<Symbol> {
        mnemonics.iter().find_map(|mnemonic| {
            let value = self.value(mnemonic)?;
            match value.cell {
                Cell::Empty | Cell::Json(_) => None,
                Cell::Text(text) => symbols::from_mnemonic(text),
                Cell::Number(number) => {
                    let code = u8::try_from(number.round() as i64).ok()?;
                    from_code(code, value.unit)
                }
            }
        })
    }

    /// The sea-level pressure as its last three digits in tenths, or else the height.
    fn pressure_or_height(self) -> String {
        match self.number("PPP") {
            Some(pressure_hpa) => format!("{:03}", tenths(pressure_hpa).rem_euclid(1000)),
            None => rounded(self.number("GPH")),
        }
    }

    fn pressure_change(self) -> String {
        match self.number("PP") {
            Some(change_hpa) => format!("{:+03}", tenths(change_hpa)),
            None => String::new(),
        }
    }

    /// `default_id` is used if the report does not name its station.
    pub fn station_model(self, default_id: &str) -> Station {
        let temperature_unit = if self.unit("TMP") == Some("°F") {
            "°F"
        } else {
            "°C"
        };
        Station {
            id: self.station_id().unwrap_or_else(|| default_id.to_owned()),
            centre: self.symbol(&["SKY", "CTA"], |code, unit| Some(sky_symbol(code, unit))),
            wind: self.wind(),
            weather: self.symbol(&["WW1"], |code, _| weather_symbol(code)),
            tendency: self.symbol(&["BC"], |code, _| tendency_symbol(code)),
            cloud: self.symbol(&["CLT", "L1T", "C1T", "CT"], |code, _| cloud_symbol(code)),
            upper_left: rounded(self.number_in("TMP", temperature_unit)),
            lower_left: rounded(self.dew_point(temperature_unit)),
            upper_right: self.pressure_or_height(),
            right: self.pressure_change(),
        }
    }
}
