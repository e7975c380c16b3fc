//! The packets that place storm features (Figure 3-14), and the special symbols of packet 2.

use kurbo::Point;

use super::{Packet, code};
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{self, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::Decoder;
use crate::formats::spg::features::{Feature, STORM_CELL_SYMBOL, Strength};
use crate::formats::spg::header::halfword;
use crate::formats::{Reader, Result};
use crate::scene::{Fact, Mark, Symbol};

/// The types of packet 20 (Figure 3-14, sheet 4).
const POINT_FEATURE_TYPES: meaning::Codes = &[
    (1, "mesocyclone, extrapolated"),
    (2, "correlated shear, extrapolated"),
    (3, "mesocyclone"),
    (4, "correlated shear"),
    (5, "TVS, extrapolated"),
    (6, "ETVS, extrapolated"),
    (7, "TVS"),
    (8, "ETVS"),
    (9, "strong circulation with a low base"),
    (10, "strong circulation aloft"),
    (11, "weak circulation"),
];

/// What follows each position in packet 19.
const HAIL_ITEMS: [Item; 3] = [
    halfword("Probability of hail", With(describe_probability)),
    halfword("Probability of severe hail", With(describe_probability)),
    halfword("Maximum hail size", Unit("in")),
];

fn describe_probability(percent: i64) -> String {
    const BEYOND_RANGE: i64 = -999;
    match percent {
        BEYOND_RANGE => "beyond the algorithm's range".into(),
        _ => format!("{percent} %"),
    }
}

/// The symbol that a character of packet 2 stands for (Figure 3-8b).
fn special_symbol(character: u8, at: Point) -> Option<Feature> {
    let (group, name, symbol) = match character {
        b'!' => ("Past tracks", "Past position", "dot"),
        b'"' => ("Storm cells", "Storm cell", STORM_CELL_SYMBOL),
        b'#' => ("Forecast tracks", "Forecast position", "plus"),
        b'$' => ("Past tracks", "Past circulation", "diamond"),
        b'%' => ("Forecast tracks", "Forecast circulation", "cross"),
        _ => return None,
    };
    let mark = Mark::symbol(at, Symbol::Named(symbol)).meaning(name);
    Some(Feature::new(group, name, mark))
}

impl Decoder {
    pub(super) fn read_special_symbols(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        let at = self.read_point(reader)?;
        self.note_storm(at, packet);
        let characters = reader.characters("Symbols", reader.len())?;
        if packet.is_on_graphic_page() {
            return Ok(());
        }
        for &character in characters {
            let is_padding = character <= b' ';
            if let Some(feature) = special_symbol(character, at) {
                self.add_shape(reader, feature.shape, feature.mark, packet.span)?;
            } else if !is_padding {
                let message =
                    format!("special symbol {character:#04X} is not known, and is not drawn");
                self.product.warn(packet.span, message);
            }
        }
        Ok(())
    }

    /// Reads a packet that is a list of positions, each followed by the details of one feature.
    pub(super) fn read_storm_symbols(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        while !reader.is_empty() {
            let start = reader.here();
            let at = self.read_point(reader)?;
            self.note_storm(at, packet);
            if let Some(feature) = self.read_feature(reader, packet.code, at)? {
                let span = reader.since(start);
                let node = self.add_shape(reader, feature.shape, feature.mark, span)?;
                node.attributes = feature.attributes;
            }
        }
        Ok(())
    }

    /// Reads what follows a position. Returns `None` if there is nothing to draw there.
    fn read_feature(
        &mut self,
        reader: &mut Reader<'_>,
        packet_code: u16,
        at: Point,
    ) -> Result<Option<Feature>> {
        let feature = match packet_code {
            code::MESOCYCLONE => return read_ring(reader, at, Strength::Strong),
            code::CORRELATED_SHEAR => return read_ring(reader, at, Strength::Weak),
            code::VORTEX_SIGNATURE => Feature::vortex(at),
            code::ELEVATED_VORTEX_SIGNATURE => Feature::elevated_vortex(at),
            // These two have no probabilities. The numbers pick a filled and an open triangle.
            code::HAIL_POSITIVE => Feature::hail(at, 100, 100, 0),
            code::HAIL_PROBABLE => Feature::hail(at, 100, 30, 0),
            code::STORM_ID => Feature::storm_identifier(at, reader.text("Storm ID", 2)?),
            code::HAIL => read_hail(reader, at)?,
            code::POINT_FEATURES => self.read_point_feature(reader, at)?,
            _ => Feature::storm_circle(at, reader.scaled("Radius", 1.0, "px")?),
        };
        Ok(Some(feature))
    }

    fn read_point_feature(&mut self, reader: &mut Reader<'_>, at: Point) -> Result<Feature> {
        let kind = reader.number("Point feature type", I16, Codes(POINT_FEATURE_TYPES))?;
        let radius_km = reader.scaled("Point feature attribute", 0.25, "km")?;
        let mut feature = match kind {
            1 | 2 => Feature::circulation(at, radius_km, Strength::Weak).extrapolated(),
            3 | 10 => Feature::circulation(at, radius_km, Strength::Strong),
            4 | 11 => Feature::circulation(at, radius_km, Strength::Weak),
            5 => Feature::vortex(at).extrapolated(),
            6 => Feature::elevated_vortex(at).extrapolated(),
            7 => Feature::vortex(at),
            8 => Feature::elevated_vortex(at),
            9 => Feature::circulation(at, radius_km, Strength::StrongWithLowBase),
            _ => {
                let message =
                    format!("point feature type {kind} is not known, and is drawn as a dot");
                self.product.warn(reader.behind(4), message);
                Feature::dot("Point features", "Point feature", at)
            }
        };
        if let Some(name) = name_of(POINT_FEATURE_TYPES, kind) {
            feature.attributes.push(Fact::new("Feature", name));
        }
        Ok(feature)
    }
}

/// A radius of 0 means that there is no circulation.
fn read_ring(reader: &mut Reader<'_>, at: Point, strength: Strength) -> Result<Option<Feature>> {
    let radius_km = reader.scaled("Radius", 0.25, "km")?;
    if radius_km == 0.0 {
        return Ok(None);
    }
    Ok(Some(Feature::circulation(at, radius_km, strength)))
}

fn read_hail(reader: &mut Reader<'_>, at: Point) -> Result<Feature> {
    let values = reader.numbers(HAIL_ITEMS)?;
    let [any_percent, severe_percent, size_in] = values;
    let mut feature = Feature::hail(at, any_percent, severe_percent, size_in);
    for (item, raw) in HAIL_ITEMS.into_iter().zip(values) {
        let fact = Fact::new(item.name, item.meaning.describe(raw));
        feature.attributes.push(fact);
    }
    Ok(feature)
}
