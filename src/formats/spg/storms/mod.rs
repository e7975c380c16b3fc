//! Builds the table of a storm product, whose rows know their place on the map.
//!
//! A product draws its storms as symbols, and prints their attributes as text, with nothing to
//! connect the two. So [`text`] reads the printed table back, by the layouts in [`columns`], and
//! [`links`] matches its rows with the symbols. The wind profile's table is read in the same way.
//! [`survey`] then says what the rows mean for each storm.

mod columns;
mod links;
mod survey;
mod text;

use super::features::IDENTIFIER_RANK;
use super::{Decoder, ShapeName, codes};
use crate::scene::{Cell, Column, Justification, Mark, Node, Span, Table, Text};
use columns::{AZIMUTH, CELL, CIRCULATION, KM_PER_NAUTICAL_MILE, RANGE, cell_in, column_index};
pub use links::Track;
use links::{DrawnStorm, ListedStorm};

impl Decoder {
    /// Adds the table that the product prints, if it has any rows. Call once all blocks are read.
    pub(super) fn add_storm_table(&mut self) {
        let Some(spec) = columns::table_spec(self.code) else {
            return;
        };
        let mut table = Table::new(spec.title, spec.columns);
        text::read_rows(&self.product, &mut table);

        if self.code == codes::HAIL_INDEX {
            add_position_columns(&mut table);
        }
        let has_graphic_table = matches!(self.code, codes::STORM_TRACKS | codes::HAIL_INDEX);
        if has_graphic_table {
            text::read_graphic_pages(&self.product, &mut table);
        }
        if has_graphic_table || self.code == codes::STORM_STRUCTURE {
            let drawn = links::drawn_storms(&self.product, &self.tracks);
            add_drawn_storms(&drawn, &mut table);
        }
        if table.rows.is_empty() {
            return;
        }
        if column_index(&table, CELL).is_some() {
            self.link_rows_and_shapes(&mut table);
        }
        self.product.tables.push(table);
    }

    /// Gives each shape its row, and each row its position and its bytes in the file.
    fn link_rows_and_shapes(&mut self, table: &mut Table) {
        let listed = self.listed_storms(table);
        if self.has_field() {
            self.draw_listed_storms(&listed);
        }
        let mut drawn = links::drawn_storms(&self.product, &self.tracks);
        links::match_rows(&mut self.product, &mut drawn, &listed);
        links::link_shapes(&mut self.product, &self.tracks, &drawn);

        for (row, storm) in table.rows.iter_mut().zip(&listed) {
            row.position = storm.at.and_then(|at| self.coordinate_system.to_earth(at));
        }
        // A symbol's quarter kilometres are finer than the table's miles and degrees. The loop runs
        // backwards so that the first symbol drawn wins.
        for storm in drawn.iter().rev() {
            if let Some(index) = storm.row
                && let Some(row) = table.rows.get_mut(index)
                && let Some(listed_storm) = listed.get(index)
                && listed_storm.is_near(storm.at)
            {
                row.span = storm.span;
                row.position = self.coordinate_system.to_earth(storm.at);
            }
        }
    }

    /// One for each row of the table.
    fn listed_storms(&self, table: &Table) -> Vec<ListedStorm> {
        let is_part_of_storm = matches!(
            self.code,
            codes::LEGACY_MESOCYCLONES | codes::VORTEX_SIGNATURES
        );
        let mut storms = Vec::new();
        for row in &table.rows {
            let cells = &row.cells;
            let identifier = cell_in(table, cells, CIRCULATION).or(cell_in(table, cells, CELL));
            storms.push(ListedStorm {
                identifier: identifier.map(Cell::to_string).unwrap_or_default(),
                at: columns::listed_position(table, cells),
                is_part_of_storm,
            });
        }
        storms
    }

    /// A composite lists its storms but does not draw them. This adds them, in a hidden group.
    fn draw_listed_storms(&mut self, listed: &[ListedStorm]) {
        let ShapeName { group, name } = ShapeName::STORM_CELL;
        for storm in listed {
            let Some(at) = storm.at else { continue };
            let centred = Text {
                justify: Some(Justification::CENTRE),
                ..Text::plain(&storm.identifier)
            };
            let mark = Mark::text(at, centred).ranked(IDENTIFIER_RANK);
            let node = Node::new(name, mark, self.coordinate_system.clone(), Span::default());
            self.product.add(group, node);
        }
        self.product.group(group).shown = false;
    }
}

/// The hail table prints no positions, so their columns start empty.
fn add_position_columns(table: &mut Table) {
    for (name, unit) in [AZIMUTH, RANGE] {
        table.columns.push(Column::new(name, unit));
    }
    for row in &mut table.rows {
        row.cells.resize(table.columns.len(), Cell::Empty);
    }
}

/// A storm that is drawn but is on no page still gets a row, with its identifier and position.
fn add_drawn_storms(drawn: &[DrawnStorm], table: &mut Table) {
    for storm in drawn {
        let Some(identifier) = &storm.identifier else {
            continue;
        };
        let bearing_deg = storm.at.x.atan2(storm.at.y).to_degrees();
        // Adding zero turns -0 into 0.
        let azimuth_deg = bearing_deg.round().rem_euclid(360.0) + 0.0;
        let range_nmi = (storm.at.to_vec2().length() / KM_PER_NAUTICAL_MILE).round();
        text::fill_cell(table, identifier, AZIMUTH, Cell::Number(azimuth_deg));
        text::fill_cell(table, identifier, RANGE, Cell::Number(range_nmi));
    }
}
