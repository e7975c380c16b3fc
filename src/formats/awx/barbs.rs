//! Draws a table of cloud-motion winds as barbs, grouped and coloured by bands of pressure.

use crate::scene::units::KNOTS_PER_METRE_PER_SECOND;
use crate::scene::{
    Barb, Cell, Colour, Content, CoordinateSystem, Mark, MarkKind, Node, Product, Table,
    TableRowIndex,
};

/// The size of a barb, as a multiple of a mark's usual size.
const BARB_SIZE: f32 = 0.8;

/// A layer of the atmosphere whose winds share a colour, and are switched on and off together.
struct PressureBand {
    max_hpa: f64,
    name: &'static str,
    /// The colour as `0xRRGGBB`.
    rgb: u32,
}

/// From the top down. A wind belongs to the first band that reaches its pressure.
const BANDS: [PressureBand; 5] = [
    PressureBand {
        max_hpa: 249.0,
        name: "Above 250 hPa",
        rgb: 0xFF6BD6,
    },
    PressureBand {
        max_hpa: 399.0,
        name: "250 to 399 hPa",
        rgb: 0xFF5F4D,
    },
    PressureBand {
        max_hpa: 549.0,
        name: "400 to 549 hPa",
        rgb: 0xFFD23D,
    },
    PressureBand {
        max_hpa: 699.0,
        name: "550 to 699 hPa",
        rgb: 0x4DE070,
    },
    PressureBand {
        max_hpa: f64::MAX,
        name: "700 hPa and below",
        rgb: 0x4DB8FF,
    },
];

/// Adds a group, and a line of the key, for each band that has winds.
///
/// The barbs refer to their rows, so `table` must become the product's first table.
pub fn add_barbs(product: &mut Product, table: &Table, coordinate_system: &CoordinateSystem) {
    let mut groups = BANDS.map(|band| (band, Vec::new()));
    for (row_index, row) in table.rows.iter().enumerate() {
        let Some(position) = row.position else {
            continue;
        };
        let Some(local) = coordinate_system.to_local(position) else {
            continue;
        };
        let &[
            Cell::Number(pressure_hpa),
            Cell::Number(direction_deg),
            Cell::Number(speed_m_s),
            ..,
        ] = row.cells.as_slice()
        else {
            continue;
        };
        let speed_kt = speed_m_s * KNOTS_PER_METRE_PER_SECOND;
        let barb = Barb::true_wind(direction_deg as f32, speed_kt as f32);
        if !barb.is_possible() {
            product.warn(
                row.span,
                "winds with an impossible direction or speed are listed, but not drawn",
            );
            continue;
        }

        let group = groups
            .iter_mut()
            .find(|(band, _)| pressure_hpa <= band.max_hpa);
        if let Some((band, nodes)) = group {
            let mut mark = Mark::new(local, MarkKind::Barb(barb))
                .coloured(Colour::rgb(band.rgb))
                .ranked(0);
            mark.size = BARB_SIZE;
            nodes.push(Node {
                row: Some(TableRowIndex {
                    table: 0,
                    row: row_index,
                }),
                ..Node::new("Wind", mark, coordinate_system.clone(), row.span)
            });
        }
    }

    for (band, nodes) in groups {
        if !nodes.is_empty() {
            product
                .colour_key
                .push((Colour::rgb(band.rgb), band.name.into()));
            product.group(band.name).content = Content::Group(nodes);
        }
    }
}
