//! The hourly rainfall array and its rate scans: packets 17 and 18 (Figures 3-11a and 3-11b).
//!
//! Both lie on HRAP, the polar stereographic grid that US rainfall analyses share. Their local
//! coordinates count meshes of that grid from the North Pole. The ICD calls a cell a box.

use kurbo::{Affine, Vec2};

use super::rows::Rows;
use super::{Packet, code};
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::spg::header::halfword;
use crate::formats::spg::{Decoder, scales};
use crate::formats::{Reader, Result};
use crate::geo::{Georef, Pole, Projection};
use crate::scene::{CoordinateSystem, Field, Geometry, Packing, Quantity, Span};

const MESH_M: f64 = 4762.5;
/// The meridian that runs straight up the grid.
const VERTICAL_LON_DEG: f64 = -105.0;
const MESHES_PER_RATE_BOX: f64 = 10.0;

impl Decoder {
    pub(super) fn read_hrap_array(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        let [_, _, columns, row_count] = reader.numbers([
            halfword("Spare", Spare),
            halfword("Spare", Spare),
            Item::new("Number of boxes in row", U16, Plain),
            Item::new("Number of rows", U16, Plain),
        ])?;
        let columns = columns as usize;
        let row_count = row_count as usize;
        let is_rate_scan = packet.code == code::RATE_ARRAY;
        let packing = if is_rate_scan {
            Packing::NibbleRuns
        } else {
            Packing::ByteRuns
        };
        let mut rows = Rows::new(reader, row_count, columns, packing)?;
        // The rows before any damage are still shown, so an error is returned only at the end.
        let result = rows.read_rows(reader, row_count);
        let span = reader.since(packet.span);

        let meshes_per_box = if is_rate_scan {
            MESHES_PER_RATE_BOX
        } else {
            1.0
        };
        let (geometry, coordinate_system) = self
            .place_on_hrap(row_count, columns, meshes_per_box)
            .unwrap_or((Geometry::image(row_count), CoordinateSystem::Page));
        let field = rows.into_field(row_count, geometry, &mut self.product);
        if is_rate_scan && !field.shape().contains(&0) {
            self.add_rate_scan(field, coordinate_system, span);
        } else {
            self.add_main_field(field, u8::BITS, coordinate_system, span);
        }
        result
    }

    /// Puts the radar in the array's middle box. `None` if the radar's position is not known.
    fn place_on_hrap(
        &self,
        rows: usize,
        columns: usize,
        meshes_per_box: f64,
    ) -> Option<(Geometry, CoordinateSystem)> {
        let projection = Projection::polar_stereographic(VERTICAL_LON_DEG, Pole::North);
        let radar_m = projection.forward(self.product.site?.position)?;
        let radar_box = (radar_m.to_vec2() / (MESH_M * meshes_per_box)).floor();
        let boxes_to_upper_left = Vec2::new(-((columns / 2) as f64), (rows / 2 + 1) as f64);
        let corner = (radar_box + boxes_to_upper_left) * meshes_per_box;
        let grid = Geometry::Grid {
            corner: corner.to_point(),
            step: Vec2::new(meshes_per_box, -meshes_per_box),
        };
        let georef = Georef::Plane {
            projection,
            plane_from_local: Affine::scale(MESH_M),
        };
        Some((grid, georef.into()))
    }

    fn add_rate_scan(&mut self, field: Field, coordinate_system: CoordinateSystem, span: Span) {
        let quantity = Quantity::PrecipitationRate;
        let fields = self.product.fields();
        let earlier_scans = fields.filter(|field| field.quantity == quantity).count();
        let name = format!("Rate scan {}", earlier_scans + 1);
        let field = field.measuring(name, quantity, "in/h", scales::rate_scan_scale());
        self.product.add_field(field, coordinate_system, span);
    }
}
