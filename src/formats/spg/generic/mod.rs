//! The generic format of packets 28 and 29 (Appendix E).
//!
//! Unlike the other packets, these describe themselves. They are written in [`xdr`], and hold a
//! description, a list of [`parameters`] and a list of components. A component is a sweep or a
//! grid ([`fields`]), points or a line ([`areas`]), a text or a table ([`text`]), or an event,
//! which holds further components.

mod areas;
mod arrays;
mod attributes;
mod fields;
mod parameters;
mod text;
mod xdr;

use std::fmt;

use super::Decoder;
use super::packets::{Packet, code};
use crate::formats::budget::Budget;
use crate::formats::meaning::Meaning::{self, *};
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::Fact;
use parameters::Parameters;

const RADIAL_COMPONENT: i64 = 1;
const GRID_COMPONENT: i64 = 2;
const AREA_COMPONENT: i64 = 3;
const TEXT_COMPONENT: i64 = 4;
const TABLE_COMPONENT: i64 = 5;
const EVENT_COMPONENT: i64 = 6;
const COMPONENT_TYPE: Meaning = Codes(&[
    (RADIAL_COMPONENT, "radial"),
    (GRID_COMPONENT, "grid"),
    (AREA_COMPONENT, "area"),
    (TEXT_COMPONENT, "text"),
    (TABLE_COMPONENT, "table"),
    (EVENT_COMPONENT, "event"),
]);

const PRODUCT_TYPE: Meaning = Codes(&[
    (1, "volume"),
    (2, "elevation"),
    (3, "time"),
    (4, "on demand"),
    (5, "on request"),
    (6, "radial"),
    (7, "external"),
]);
const OPERATIONAL_MODE: Meaning = Codes(&[(1, "test"), (2, "clear air"), (3, "precipitation")]);

/// What both packets have after their name and description.
const IDENTIFICATION: [Item; 3] = [
    Item::new("Code", I32, Plain),
    Item::new("Type", I32, PRODUCT_TYPE),
    Item::new("Generation time", U32, UnixTime),
];

/// Figure E-1. What the figure lists as a halfword takes four bytes in XDR.
const RADAR_DESCRIPTION: [Item; 12] = [
    Item::new("Radar latitude", U32, Float("°")),
    Item::new("Radar longitude", U32, Float("°")),
    Item::new("Radar height", U32, Float("m")),
    Item::new("Volume scan start time", U32, UnixTime),
    Item::new("Elevation scan start time", U32, UnixTime),
    Item::new("Elevation angle", U32, Float("°")),
    Item::new("Volume scan number", I32, Plain),
    Item::new("Operational mode", I32, OPERATIONAL_MODE),
    Item::new("Volume coverage pattern", I32, Plain),
    Item::new("Elevation number", I32, Plain),
    Item::new("Spare", I32, Spare),
    Item::new("Spare", I32, Spare),
];

impl Decoder {
    pub fn read_generic(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        reader.number("Reserved", U16, Spare)?;
        let length = reader.count("Length of serialised data", U32)?;
        let reader = &mut reader.split(length);

        for name in ["Name", "Description"] {
            let text = xdr::read_string(reader, name)?;
            self.product.fact(name, text);
        }
        reader.numbers(IDENTIFICATION)?;
        if packet.code == code::GENERIC_PRODUCT {
            xdr::read_string(reader, "Radar name")?;
            reader.numbers(RADAR_DESCRIPTION)?;
        } else {
            for _ in 0..count_external_spares(reader) {
                reader.number("Spare", I32, Spare)?;
            }
        }
        self.read_parameters_as_facts(reader)?;
        self.read_components(reader, &[], packet.surroundings.depth)
    }

    /// Reads a list of parameters, and adds them to the product's facts.
    fn read_parameters_as_facts(&mut self, reader: &mut Reader<'_>) -> Result<Parameters> {
        let parameters = Parameters::read(reader)?;
        self.product.facts.extend(parameters.facts());
        Ok(parameters)
    }

    /// Reads a list of components. `event_facts` describe the event that holds them, if one does.
    fn read_components(
        &mut self,
        reader: &mut Reader<'_>,
        event_facts: &[Fact],
        depth: usize,
    ) -> Result<()> {
        reader.check_depth(depth, "components")?;
        for index in 0..xdr::read_list_length(reader, "Number of components")? {
            reader.spend(Budget::Shapes, 1 + event_facts.len())?;
            // The type follows a word that says whether the component is present.
            let mut ahead = reader.quiet().after(xdr::WORD_BYTES);
            let kind = ahead.number("", I32, Plain).unwrap_or(0);
            // Only the inspector needs the name, so it is not formatted until then.
            let name =
                fmt::from_fn(|f| write!(f, "Component {index}: {}", COMPONENT_TYPE.describe(kind)));
            reader.section(name, |reader| {
                self.read_component(reader, event_facts, depth)
            })?;
        }
        Ok(())
    }

    fn read_component(
        &mut self,
        reader: &mut Reader<'_>,
        event_facts: &[Fact],
        depth: usize,
    ) -> Result<()> {
        let start = reader.here();
        if reader.count("Present", U32)? == 0 {
            return Ok(());
        }
        match reader.number("Component type", I32, COMPONENT_TYPE)? {
            RADIAL_COMPONENT => self.read_radial_component(reader, start),
            GRID_COMPONENT => self.read_grid_component(reader, start),
            AREA_COMPONENT => self.read_area_component(reader, start, event_facts),
            TEXT_COMPONENT => self.read_text_component(reader),
            TABLE_COMPONENT => self.read_table_component(reader, start),
            EVENT_COMPONENT => {
                let facts: Vec<Fact> = Parameters::read(reader)?.facts().collect();
                self.read_components(reader, &facts, depth + 1)
            }
            kind => Err(DecodeError::unsupported(
                reader.behind(xdr::WORD_BYTES),
                format!("component type {kind} is not known, so the rest of the packet is skipped"),
            )),
        }
    }
}

/// How many spare words start at `reader`, in packet 29.
///
/// Figure E-1b has five, but the radar's software writes seven. The spares are followed by the list
/// of parameters and the list of components, and each list starts with a zero or with its count
/// twice. So there are five if the words after the fifth look like that.
fn count_external_spares(reader: &Reader<'_>) -> usize {
    const IN_ICD: usize = 5;
    const IN_PRACTICE: usize = 7;
    let mut ahead = reader.quiet().after(xdr::WORD_BYTES * IN_ICD);
    let words: [Option<usize>; 3] = std::array::from_fn(|_| ahead.count("", U32).ok());
    let lists_start_here = match words {
        // Both lists are empty, and the packet ends.
        [Some(0), Some(0), None] => true,
        [Some(0), Some(components), repeated] => components > 0 && repeated == Some(components),
        [Some(parameters), repeated, _] => parameters > 0 && repeated == Some(parameters),
        [None, ..] => false,
    };
    if lists_start_here {
        IN_ICD
    } else {
        IN_PRACTICE
    }
}
