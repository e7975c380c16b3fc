//! Text packets 1 and 8 (Figure 3-8b), which are either labels in the picture or parts of a page.

use kurbo::{Point, Vec2};

use super::Packet;
use super::colours::read_colour_level;
use crate::formats::budget::Budget;
use crate::formats::bytes::printable;
use crate::formats::spg::features::label_mark;
use crate::formats::spg::products::ContentLayout;
use crate::formats::spg::text_pages::PlacedText;
use crate::formats::spg::{Decoder, ShapeName, codes};
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Justification, Mark, Text, TextBackground};

const PAGE_TEXT: ShapeName = ShapeName::new("Labels", "Text");
const NO_DATA: &str = "ND";
/// From the upper left corner of the full-size letters to where the small ones begin.
const NO_DATA_SHIFT_PX: Vec2 = Vec2::new(10.0, 3.0);
const NO_DATA_COLOUR: Colour = Colour::rgb(0x8A9099);

impl Decoder {
    pub(super) fn read_text(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        let level = read_colour_level(reader, packet)?;
        let position = self.read_position(reader, packet.surroundings.container)?;
        let text = printable(reader.characters("Characters", reader.len())?);

        let at = self.local_point(position);
        let is_in_picture = !packet.is_on_graphic_page();
        match self.spec.layout {
            ContentLayout::Page if is_in_picture => {
                let mark = if self.code == codes::WIND_PROFILE && text.trim() == NO_DATA {
                    no_data_mark(at)
                } else {
                    let from_upper_left = Text {
                        justify: Some(Justification::TOP_LEFT),
                        ..Text::plain(text)
                    };
                    Mark::text(at, from_upper_left).coloured(self.shape_colour(level))
                };
                self.add_shape(reader, PAGE_TEXT, mark, packet.span)?;
            }
            ContentLayout::Features | ContentLayout::Unknown if is_in_picture => {
                self.note_storm(at, packet);
                let mark = label_mark(at, text.trim());
                self.add_shape(reader, ShapeName::LABEL, mark, packet.span)?;
            }
            _ => {
                reader.spend(Budget::Shapes, 1)?;
                self.page_text.push(PlacedText { position, text });
            }
        }
        Ok(())
    }
}

/// The barb of the level above reaches this far, so the letters are small, faint and to one side.
fn no_data_mark(upper_left: Point) -> Mark {
    let letters = Text {
        justify: Some(Justification::TOP_LEFT),
        background: TextBackground::Clear,
        ..Text::plain(NO_DATA)
    };
    let mut mark = Mark::text(upper_left + NO_DATA_SHIFT_PX, letters);
    mark.size = 0.6;
    mark.coloured(NO_DATA_COLOUR).meaning("No data")
}
