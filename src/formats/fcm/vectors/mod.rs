//! Vector blocks (mode 4), which draw lines as a pen plotter would.
//!
//! Each line block has a starting point, and then moves in one of several encodings. The moves are
//! collected in a [`Path`], which becomes one line of the scene in the style in force.
//!
//! - [`absolute`]: blocks that give each point's coordinates.
//! - [`relative`]: blocks that give the step from one point to the next.
//! - [`winds`]: barbs and arrows, which are marks and not lines.

mod absolute;
mod longitude;
mod path;
mod relative;
mod spline;
mod winds;

use kurbo::Point;

use super::tables::lines::LINES_GROUP;
use super::{Block, Chart};
use crate::formats::budget::Budget;
use crate::formats::{Reader, Result};
use crate::scene::units::with_unit;
use crate::scene::{Fact, Line};
use path::Path;

impl Chart {
    /// Reads the point that a line starts from.
    fn read_path_start(&self, data: &mut Reader<'_>) -> Result<Path> {
        Ok(Path::starting_at(self.read_point(data)?))
    }

    /// Adds a line in the style in force, and uses up the label of the last 1/7 block.
    fn add_line(&mut self, data: &Reader<'_>, parts: Vec<Vec<Point>>, block: Block) -> Result<()> {
        data.spend(Budget::Points, parts.iter().map(Vec::len).sum())?;
        let label = self.style.next_line_label.take();
        if parts.is_empty() {
            return Ok(());
        }
        let mnemonic_style = self.style.mnemonic_style();
        let group = mnemonic_style.map_or(LINES_GROUP, |style| style.group);
        let name = match mnemonic_style.and_then(|style| style.name) {
            Some(name) => name,
            None if label.is_some() => "Contour",
            None => "Line",
        };
        let unit = self.placement.contours.map_or("", |contours| contours.unit);
        let value = label
            .as_ref()
            .map(|label| Fact::new("Value", with_unit(label, unit)));
        let line = Line {
            parts,
            label,
            ..self.style.empty_line(mnemonic_style)
        };
        let node = self.add_shape(data, group, name, line, block.span)?;
        node.attributes.extend(value);
        Ok(())
    }
}
