//! Finds where a table of points begins in its file, and what separates its cells.

use super::header::{CoordinateColumns, Header};
use crate::geo::Angle;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The headings are looked for in this many lines, to allow for a title and comments.
const MOST_LINES_BEFORE: usize = 100;

/// Where a table begins in its file, and what separates its cells.
pub struct Layout {
    pub separator: u8,
    /// In bytes of the text.
    pub header_offset: usize,
    /// Counted from 1.
    pub header_line: usize,
}

impl Layout {
    /// None if the text is not a table of points.
    pub fn of(text: &str) -> Option<Self> {
        let mut empty_table = None;
        let mut header_offset = 0;
        let lines = text.split_inclusive('\n').take(MOST_LINES_BEFORE);
        for (header_line, line) in (1..).zip(lines) {
            for separator in SEPARATORS {
                let Some(header) = Header::of(&split(line, separator)) else {
                    continue;
                };
                let layout = Self {
                    separator,
                    header_offset,
                    header_line,
                };
                match layout.judge_rows(text, header) {
                    Rows::Fit => return Some(layout),
                    Rows::None => empty_table = empty_table.or(Some(layout)),
                    Rows::Prose => {}
                }
            }
            header_offset += line.len();
        }
        // With no rows to go by, a README that ends by naming the columns must not pass for a table.
        empty_table.filter(|layout| layout.header_line == 1)
    }

    /// Looks at the first rows under what may be a row of headings, or only a sentence.
    fn judge_rows(&self, text: &str, header: Header) -> Rows {
        const EXAMINED_ROWS: usize = 3;

        let table = text.get(self.header_offset..).unwrap_or_default();
        let mut lines = table.lines().filter(|line| !line.trim().is_empty());
        let heading_count = split(lines.next().unwrap_or_default(), self.separator).len();
        let mut verdict = Rows::None;
        for (index, line) in lines.take(MOST_LINES_BEFORE).enumerate() {
            let cells = split(line, self.separator);
            let is_angle = |column: CoordinateColumns| {
                cells
                    .get(column.degrees)
                    .is_some_and(|cell| Angle::parse(cell).is_ok())
            };
            if Header::of(&cells).is_some() {
                // The line before was a remark on these headings, unless it is an empty section's.
                if cells.len() != heading_count {
                    return Rows::Prose;
                }
                continue;
            }
            // Quotes can put the coordinates in other cells of this rough split.
            let has_fitting_width = cells.len() >= heading_count
                && line.contains(|digit: char| digit.is_ascii_digit())
                && index < EXAMINED_ROWS;
            if (is_angle(header.latitude) && is_angle(header.longitude)) || has_fitting_width {
                return Rows::Fit;
            }
            verdict = Rows::Prose;
        }
        verdict
    }
}

/// What follows a line that looks like a row of headings.
enum Rows {
    Fit,
    None,
    Prose,
}

/// A rough split of one line, which takes no notice of quotes but to drop them.
fn split(line: &str, separator: u8) -> Vec<&str> {
    line.split(char::from(separator))
        .map(|cell| cell.trim().trim_matches('"'))
        .collect()
}
