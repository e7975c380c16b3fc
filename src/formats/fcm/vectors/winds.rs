//! Wind barbs (4/7 and 5/3) and arrows (4/10).

use kurbo::Point;

use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::{Codes, Plain, Scaled, Unit};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I16, U8, U16};
use crate::formats::{Reader, Result};
use crate::scene::{Arrow, Barb, Fact, Mark, MarkKind, Side, Span};

// The size of one barb or arrow in each block.
const BARB_VECTOR_BYTES: usize = 6;
const WIND_BARB_BYTES: usize = 10;
const ARROW_BYTES: usize = 8;

/// A barb with a shaft of this length is drawn at the usual size.
const USUAL_SHAFT_PX: f32 = 20.0;
/// Where marks would overlap, barbs give way to text and stations.
const BARB_RANK: u8 = 0;

// The codes of arrows (Figure 7-10, note 2). Code 2 is an arrow from the point.
const ARROW_THROUGH_POINT: i64 = 1;
const ARROW_TO_POINT: i64 = 3;
const LABELLED_THROUGH_POINT: i64 = 4;
const LABELLED_FROM_POINT: i64 = 5;
const LABELLED_TO_POINT: i64 = 6;
const VALUE_IS_LENGTH: i64 = 7;

/// Unpacks the word of block 4/7, which counts a barb's feathers (Figure 7-9).
fn barb_from_word(word: u16) -> Barb {
    let direction_tens = word >> 10;
    let is_southern = (word >> 9) & 1 == 1;
    let half_feathers = (word >> 8) & 1;
    let feathers = (word >> 4) & 0xF;
    let pennants = word & 0xF;
    Barb {
        direction_deg: f32::from(10 * direction_tens),
        true_north: false,
        speed_kt: f32::from(5 * half_feathers + 10 * feathers + 50 * pennants),
        gust_kt: None,
        southern: Some(is_southern),
    }
}

fn describe_wind(barb: &Barb) -> String {
    let reference = if barb.true_north {
        "true"
    } else {
        "from the top of the chart"
    };
    let gust = match barb.gust_kt {
        Some(gust_kt) => format!(", gusting {gust_kt} kt"),
        None => String::new(),
    };
    format!(
        "{}° {reference} {} kt{gust}",
        barb.direction_deg, barb.speed_kt
    )
}

fn read_arrow(data: &mut Reader<'_>) -> Result<Arrow> {
    let [code, direction_tens, length_px, value] = data.numbers([
        Item::new("Code", U8, Plain),
        Item::new("Direction", U8, Scaled(10.0, "°")),
        Item::new("Arrow length", U8, Unit("px")),
        Item::new("Value", U8, Plain),
    ])?;
    let length_px = if code == VALUE_IS_LENGTH {
        value
    } else {
        length_px
    };
    let anchor = match code {
        ARROW_THROUGH_POINT | LABELLED_THROUGH_POINT => 0.5,
        ARROW_TO_POINT | LABELLED_TO_POINT => 1.0,
        _ => 0.0,
    };
    let (label, label_side) = match code {
        LABELLED_THROUGH_POINT => (value.to_string(), Side::On),
        LABELLED_FROM_POINT => (value.to_string(), Side::Left),
        LABELLED_TO_POINT => (value.to_string(), Side::Right),
        _ => (String::new(), Side::On),
    };
    Ok(Arrow {
        heading_deg: 10.0 * direction_tens as f32,
        length: length_px as f32,
        anchor,
        label,
        label_side,
    })
}

impl Chart {
    /// Block 4/7 (Figure 7-9), whose directions count from the top of the chart.
    pub fn read_barb_vectors(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let shaft_px = data.u8("Shaft length")?;
        data.padding("Not used", 1);
        while data.len() >= BARB_VECTOR_BYTES {
            let span = data.ahead(BARB_VECTOR_BYTES);
            let at = self.read_point(data)?;
            let barb = barb_from_word(data.u16("Direction, hemisphere and flags")?);
            data.means(|| format!("{}°, {} kt", barb.direction_deg, barb.speed_kt));
            self.add_barb(data, at, barb, shaft_px, span)?;
        }
        Ok(())
    }

    /// Block 5/3 (Figure 8-4), whose directions count from true north.
    pub fn read_wind_barbs(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let shaft_px = data.u8("Shaft length")?;
        data.u8("Blanking flag")?;
        while data.len() >= WIND_BARB_BYTES {
            let span = data.ahead(WIND_BARB_BYTES);
            let at = self.read_point(data)?;
            let [direction_deg, speed_kt, gust_kt, hemisphere] = data.numbers([
                Item::new("Direction", I16, Unit("°")),
                Item::new("Speed", U16, Unit("kt")),
                Item::new("Gust", U8, Unit("kt")),
                Item::new("Hemisphere", U8, Codes(&[(0, "northern"), (1, "southern")])),
            ])?;
            let has_gust = !matches!(gust_kt, 0 | 0xFF);
            let barb = Barb {
                gust_kt: has_gust.then_some(gust_kt as f32),
                southern: Some(hemisphere & 1 == 1),
                ..Barb::true_wind(direction_deg as f32, speed_kt as f32)
            };
            self.add_barb(data, at, barb, shaft_px, span)?;
        }
        Ok(())
    }

    /// A `shaft_px` of 0 gives the usual size.
    fn add_barb(
        &mut self,
        data: &Reader<'_>,
        at: Point,
        barb: Barb,
        shaft_px: u8,
        span: Span,
    ) -> Result<()> {
        if !barb.is_possible() {
            self.product.warn(
                span,
                "winds with an impossible direction or speed are not drawn",
            );
            return Ok(());
        }
        let mut mark = Mark::new(at, MarkKind::Barb(barb))
            .coloured(self.style.colour())
            .ranked(BARB_RANK);
        if shaft_px != 0 {
            mark.size = (f32::from(shaft_px) / USUAL_SHAFT_PX).clamp(0.7, 1.6);
        }
        let node = self.add_shape(data, "Winds", "Wind barb", mark, span)?;
        node.attributes
            .push(Fact::new("Wind", describe_wind(&barb)));
        Ok(())
    }

    /// Block 4/10 (Figure 7-10).
    pub fn read_arrows(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        while data.len() >= ARROW_BYTES {
            let span = data.ahead(ARROW_BYTES);
            let at = self.read_point(data)?;
            let arrow = read_arrow(data)?;
            let mark = Mark::new(at, MarkKind::Arrow(arrow)).coloured(self.style.colour());
            self.add_shape(data, "Arrows", "Arrow", mark, span)?;
        }
        Ok(())
    }
}
