//! Sweeps: packet AF1F, which has runs of 16 levels (Figure 3-10), and packet 16, which has a byte
//! for each gate (Figure 3-11c). The ICD calls a gate a range bin.

use std::ops::RangeInclusive;

use super::rows::Rows;
use super::{Packet, code};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::Decoder;
use crate::formats::spg::header::{TENTHS_OF_DEGREE, halfword};
use crate::formats::spg::products::ContentLayout;
use crate::formats::{Reader, Result};
use crate::scene::{CoordinateSystem, Geometry, Packing, Radial, Span, Sweep};

const POSSIBLE_STARTS_DEG: RangeInclusive<f32> = -360.0..=720.0;
const POSSIBLE_WIDTHS_DEG: RangeInclusive<f32> = 0.0..=20.0;

const SWEEP_HEADER: [Item; 6] = [
    Item::new("Index of first range bin", U16, Plain),
    Item::new("Number of range bins", U16, Plain),
    halfword("I centre of sweep", Plain),
    halfword("J centre of sweep", Plain),
    halfword("Scale factor", Scaled(0.001, "")),
    Item::new("Number of radials", U16, Plain),
];

impl Decoder {
    pub(super) fn read_sweep(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        // Most files give a screen position as the centre, so it is ignored for the radar's own.
        let [first_gate, gate_count, .., radial_count] = reader.numbers(SWEEP_HEADER)?;
        let radial_count = radial_count as usize;
        let packing = match packet.code {
            code::DIGITAL_RADIALS => Packing::Cells { bits: 8 },
            _ => Packing::NibbleRuns,
        };
        let mut rows = Rows::new(reader, radial_count, gate_count as usize, packing)?;
        let mut radials = Vec::with_capacity(radial_count);
        // The radials before any damage are still shown, so an error is returned only at the end.
        let result = read_radials(reader, packet, radial_count, &mut rows, &mut radials);
        let span = reader.since(packet.span);

        let (gate_km, coordinate_system) = match self.spec.layout {
            ContentLayout::Radial { gate_km } => (gate_km, self.coordinate_system.clone()),
            _ => {
                self.warn_of_unknown_cell_size(span);
                (1.0, CoordinateSystem::Page)
            }
        };
        let row_count = radials.len();
        let geometry = self.sweep_geometry(radials, first_gate as f64 * gate_km, gate_km, span);
        let field = rows.into_field(row_count, geometry, &mut self.product);
        self.add_main_field(field, u8::BITS, coordinate_system, span);
        result
    }

    /// The geometry of a sweep. A radial with impossible angles gets a warning, and no width.
    pub fn sweep_geometry(
        &mut self,
        mut radials: Vec<Radial>,
        first_km: f64,
        gate_km: f64,
        span: Span,
    ) -> Geometry {
        for radial in &mut radials {
            let is_possible = POSSIBLE_STARTS_DEG.contains(&radial.start_deg)
                && POSSIBLE_WIDTHS_DEG.contains(&radial.width_deg);
            if !is_possible {
                let message = "radials with impossible angles are not drawn";
                self.product.warn(span, message);
                *radial = Radial {
                    start_deg: 0.0,
                    width_deg: 0.0,
                };
            }
        }
        Geometry::Sweep(Sweep {
            radials,
            first_km,
            gate_km,
            elevation_deg: self.product.elevation_deg,
        })
    }
}

/// Reads `count` radials. Their levels go to `rows`, and their angles to `radials`.
fn read_radials(
    reader: &mut Reader<'_>,
    packet: Packet,
    count: usize,
    rows: &mut Rows,
    radials: &mut Vec<Radial>,
) -> Result<()> {
    for index in 0..count {
        let radial = reader.section(format_args!("Radial {index}"), |reader| {
            read_radial(reader, packet.code, rows)
        })?;
        radials.push(radial);
    }
    Ok(())
}

fn read_radial(reader: &mut Reader<'_>, packet_code: u16, rows: &mut Rows) -> Result<Radial> {
    let length = match packet_code {
        code::DIGITAL_RADIALS => reader.count("Number of bytes in radial", U16)?,
        _ => 2 * reader.count("Number of run-length halfwords", U16)?,
    };
    let start_deg = reader.number("Start angle", I16, TENTHS_OF_DEGREE)? as f32 / 10.0;
    let width_deg = reader.number("Angle delta", I16, TENTHS_OF_DEGREE)? as f32 / 10.0;
    rows.read_row(reader, length)?;
    Ok(Radial {
        start_deg,
        width_deg,
    })
}
