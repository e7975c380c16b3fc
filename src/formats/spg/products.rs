//! What a product code means: the product's name, geometry, units and header.
//!
//! [`find`] looks a code up in the [`product_table`]. A new product is usually one row there.

use super::dependent::{self, Dependent};
use super::halfwords::{self, Halfwords};
use super::scales::Encoding;
use super::{codes, messages, product_table};
use crate::formats::meaning::name_of;
use crate::scene::Quantity;

/// Where a product's contents lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ContentLayout {
    /// A sweep round the radar. The packets have a scale factor, but it is not the gate size.
    Radial { gate_km: f64 },
    /// A raster centred on the radar.
    Raster { cell_km: f64 },
    /// A raster that combines many radars.
    Mosaic { cell_km: f64 },
    /// Part of HRAP, the national rainfall grid.
    Hrap,
    /// Symbols and lines round the radar.
    Features,
    /// A drawing in screen pixels.
    Page,
    /// Text, with no picture.
    Text,
    /// The product code is not known.
    Unknown,
}

/// What made a product. Each kind gives some codes and halfwords a meaning of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sender {
    Wsr88d,
    Tdwr,
    NationalMosaic,
    RegionalMosaic,
}

impl Sender {
    pub fn from_source_id(source_id: u16) -> Self {
        match source_id {
            3000..=3099 => Self::Tdwr,
            10_000 => Self::NationalMosaic,
            10_001..=10_099 => Self::RegionalMosaic,
            _ => Self::Wsr88d,
        }
    }

    pub fn is_radar(self) -> bool {
        matches!(self, Self::Wsr88d | Self::Tdwr)
    }
}

/// What the values of a field are.
#[derive(Clone, Copy)]
pub struct Measure {
    pub quantity: Quantity,
    /// "1" for a number that has no unit.
    pub unit: &'static str,
}

/// How the products of one code are read.
#[derive(Clone, Copy)]
pub struct ProductSpec {
    pub name: &'static str,
    pub layout: ContentLayout,
    pub measure: Measure,
    pub encoding: Encoding,
    /// The halfwords of the description block that are particular to the product.
    pub dependent: &'static [Dependent],
    /// Whether the product is of one elevation angle, so that range counts along the beam.
    pub is_tilt: bool,
    /// Whether halfword 50 tells when and why the elevation cut was scanned.
    pub describes_cut: bool,
    /// How far the product reaches from a WSR-88D.
    pub reach_km: f64,
    /// What the picture says when the product has nothing to draw.
    pub empty_notice: &'static str,
}

impl ProductSpec {
    /// What the halfword of this number means in this product, if anything.
    pub fn dependent_halfword(&self, number: usize) -> Option<&'static Dependent> {
        let cut = if self.describes_cut {
            dependent::CUT
        } else {
            &[]
        };
        let of_encoding = dependent::of_encoding(self.encoding);
        let mut rows = self.dependent.iter().chain(of_encoding).chain(cut);
        rows.find(|row| row.number == number)
    }
}

/// The specification of a product code. A negative code annotates the product of that magnitude.
pub fn find(code: i64, sender: Sender) -> ProductSpec {
    let table = match sender {
        Sender::Wsr88d | Sender::Tdwr => product_table::RADAR_PRODUCTS,
        Sender::NationalMosaic => product_table::NATIONAL_MOSAICS,
        Sender::RegionalMosaic => &[],
    };
    let Some(&(_, mut spec)) = table.iter().find(|(listed, _)| *listed == code.abs()) else {
        return product_table::UNKNOWN;
    };
    if code < 0 {
        return product_table::ANNOTATION;
    }
    if sender == Sender::Wsr88d {
        spec.describes_cut = product_table::SUPPLEMENTAL_CUT_CODES.contains(&code);
        // Table V is the TDWR's. A WSR-88D has no mini-volumes, and uses their halfword otherwise.
        spec.dependent = match code {
            codes::MESOCYCLONES => dependent::WSR88D_MESOCYCLONE,
            codes::DIGITAL_MESOCYCLONES => dependent::WSR88D_DIGITAL_MESOCYCLONE,
            _ => spec.dependent,
        };
    }
    spec
}

/// Like [`find`], but lets the header settle what the code leaves open.
pub fn find_for_header(code: i64, sender: Sender, halfwords: &Halfwords) -> ProductSpec {
    let spec = find(code, sender);
    // No available ICD defines product 184. If its first threshold is a label, which sets the top
    // bit, then it has coded thresholds as product 185 does.
    if code == codes::TDWR_SPECTRUM_WIDTH && halfwords.signed(halfwords::FIRST_THRESHOLD) < 0 {
        return ProductSpec {
            name: spec.name,
            ..find(codes::TDWR_SPECTRUM_WIDTH_8_LEVELS, sender)
        };
    }
    spec
}

/// A message or product code with its name, such as "180 (Base reflectivity)".
pub fn describe_code(code: i64) -> String {
    let name = name_of(messages::NAMES, code).unwrap_or(find(code, Sender::Wsr88d).name);
    format!("{code} ({name})")
}
