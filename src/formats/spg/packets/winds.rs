//! The packets that draw winds: barbs (Figure 3-13) and arrows.

use super::Packet;
use super::colours::{RMS_BANDS, entry_for_level};
use crate::formats::spg::products::ContentLayout;
use crate::formats::spg::{Decoder, ShapeName};
use crate::formats::{Reader, Result};
use crate::scene::{Arrow, Barb, Fact, Mark, MarkKind, Side};

const BARB: ShapeName = ShapeName::new("Winds", "Wind barb");
const ARROW: ShapeName = ShapeName::new("Arrows", "Arrow");

const BYTES_PER_BARB: usize = 10;
const BYTES_PER_ARROW: usize = 10;
/// How large a barb is on a page, relative to one on the map.
const PAGE_BARB_SIZE: f32 = 0.75;

impl Decoder {
    pub(super) fn read_barbs(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        if self.product.colour_key.is_empty() {
            for band in RMS_BANDS {
                self.product
                    .colour_key
                    .push((band.colour, band.label.to_owned()));
            }
        }
        while !reader.is_empty() {
            self.read_barb(reader)?;
        }
        Ok(())
    }

    fn read_barb(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let span = reader.ahead(BYTES_PER_BARB);
        let band = entry_for_level(&RMS_BANDS, reader.u16("Value (RMS band)")?);
        let at = self.read_point(reader)?;
        let direction_deg = reader.scaled("Direction of wind", 1.0, "°")? as f32;
        let speed_kt = reader.scaled("Wind speed", 1.0, "kt")? as f32;

        let barb = Barb::true_wind(direction_deg, speed_kt);
        if !barb.is_possible() {
            let message = "winds with an impossible direction or speed are not drawn";
            self.product.warn(span, message);
            return Ok(());
        }
        let mut mark = Mark::new(at, MarkKind::Barb(barb)).coloured(band.map(|band| band.colour));
        if self.spec.layout == ContentLayout::Page {
            mark.size = PAGE_BARB_SIZE;
        }
        let node = self.add_shape(reader, BARB, mark, span)?;
        let wind = format!("{direction_deg}° {speed_kt} kt");
        node.attributes.push(Fact::new("Wind", wind));
        if let Some(band) = band {
            node.attributes.push(Fact::new("Fit", band.label));
        }
        Ok(())
    }

    pub(super) fn read_arrows(&mut self, reader: &mut Reader<'_>, _: Packet) -> Result<()> {
        while !reader.is_empty() {
            let span = reader.ahead(BYTES_PER_ARROW);
            let at = self.read_point(reader)?;
            let from_deg = reader.scaled("Direction of arrow", 1.0, "°")?;
            let length_px = reader.scaled("Arrow length", 1.0, "px")?;
            reader.scaled("Arrowhead length", 1.0, "px")?;
            let arrow = Arrow {
                heading_deg: from_deg as f32 + 180.0,
                length: length_px as f32,
                anchor: 0.5,
                label: String::new(),
                label_side: Side::On,
            };
            self.add_shape(reader, ARROW, Mark::new(at, MarkKind::Arrow(arrow)), span)?;
        }
        Ok(())
    }
}
