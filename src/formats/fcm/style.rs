//! The control blocks that say how later blocks are drawn: 1/4, 1/7, 1/11 and 1/12.

use std::collections::HashMap;

use super::tables::lines::{self, LineStyle};
use super::text::read_seven_bit_text;
use super::{Block, Chart};
use crate::formats::meaning;
use crate::formats::meaning::Meaning::{Codes, With};
use crate::formats::reader::Width::U8;
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Dash, Fill, Front, Line, Pen, Sizing, Typeface, ZoomRule};

/// The standard's "line character" is the dash pattern (Figure 4-4, note 5).
const LINE_CHARACTERS: meaning::Codes = &[
    (0, "continuous"),
    (1, "dotted"),
    (2, "short dashes"),
    (3, "long dashes"),
    (4, "sparse dots"),
    (5, "symbolic"),
];
/// The line character under which the line mnemonic says what is drawn.
const SYMBOLIC_LINE: u8 = 5;

const ZOOM_DISABLED_FLAG: i64 = 0x80;
const ZOOM_THRESHOLD_MASK: i64 = 0x7F;

/// The drawing state. Each value stays in force until a block changes it.
#[derive(Default)]
pub struct Style {
    pub zoom: ZoomRule,
    /// Enlarges text by this ratio of areas.
    pub zoom_factor: u8,
    pub typeface: Typeface,
    /// The colour of each colour number or pixel value, from 1/12.
    pub palette: HashMap<u32, Colour>,
    /// The value of the next line only, from 1/7.
    pub next_line_label: Option<String>,
    colour_number: u8,
    background_colour_number: u8,
    /// One of [`LINE_CHARACTERS`].
    line_character: u8,
    line_width_px: u8,
    line_mnemonic: String,
    /// Which side of a line is filled; 0 for neither.
    fill_side: u8,
    /// 0 for no fill.
    fill_pattern: u8,
}

impl Style {
    /// None without a palette, since colour numbers then mean nothing (Figure 4-10, note 4).
    pub fn colour(&self) -> Option<Colour> {
        self.palette.get(&u32::from(self.colour_number)).copied()
    }

    /// None without a palette, like [`Self::colour`].
    pub fn background_colour(&self) -> Option<Colour> {
        self.palette
            .get(&u32::from(self.background_colour_number))
            .copied()
    }

    /// What the line mnemonic in force calls for, if anything.
    pub fn mnemonic_style(&self) -> Option<LineStyle> {
        // A mnemonic stays in force, but draws its symbol only on a symbolic line (Figure 4-4,
        // notes 5 and 11).
        if self.line_character == SYMBOLIC_LINE {
            lines::symbolic_style(&self.line_mnemonic)
        } else {
            lines::contour_style(&self.line_mnemonic)
        }
    }

    /// A line with no points yet. The plot parameters override the mnemonic's `defaults`.
    pub fn empty_line(&self, defaults: Option<LineStyle>) -> Line {
        let colour = self.colour();
        let second_colour = if colour.is_some() {
            self.background_colour()
        } else {
            None
        };
        let front = defaults.and_then(|style| style.front).map(|front| Front {
            second_colour,
            ..front
        });
        let dash = match self.line_character {
            1 => Dash::Dotted,
            2 => Dash::Short,
            3 => Dash::Long,
            4 => Dash::SparseDots,
            _ => defaults.map_or(Dash::Solid, |style| style.dash),
        };
        let width = match defaults {
            Some(style) if front.is_some() || self.line_width_px <= 1 => style.width,
            _ => lines::THIN_WIDTH * f32::from(self.line_width_px.clamp(1, 16)),
        };
        let fill = if self.fill_side != 0 && self.fill_pattern != 0 {
            Some(Fill::Hatched(self.fill_pattern))
        } else {
            defaults.and_then(|style| style.fill)
        };
        let pen = Pen {
            colour: colour.or(defaults.and_then(|style| style.colour)),
            width,
            dash,
        };
        Line {
            front,
            fill,
            ..Line::new(Vec::new(), pen)
        }
    }
}

/// The typeface that is nearest to a character set of Table C2-6.
pub fn typeface(character_set: &str) -> Typeface {
    match character_set {
        "0000" | "0001" => Typeface::Sans,
        "0042" => Typeface::Hollow,
        "0054" => Typeface::Italic,
        _ => Typeface::Mono,
    }
}

fn zoom_rule(raw: i64) -> ZoomRule {
    // The threshold is a ratio of areas, and the rule wants one of lengths.
    let threshold = raw & ZOOM_THRESHOLD_MASK;
    let from = if threshold > 1 {
        (threshold as f32).sqrt()
    } else {
        0.0
    };
    let sizing = if raw & ZOOM_DISABLED_FLAG == 0 {
        Sizing::Grows
    } else {
        Sizing::Fixed
    };
    ZoomRule { from, sizing }
}

fn describe_zoom(raw: i64) -> String {
    let magnification = ((raw & ZOOM_THRESHOLD_MASK).max(1) as f64).sqrt();
    let sizing = if raw & ZOOM_DISABLED_FLAG == 0 {
        ""
    } else {
        ", fixed size"
    };
    format!("from {magnification:.1}× zoom{sizing}")
}

impl Chart {
    /// Block 1/4 (Figure 4-4). A shortened block leaves the later parameters as they were.
    pub fn read_plot_parameters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let style = &mut self.style;
        if data.len() >= 2 {
            let raw = data.number("Zoom disable and threshold", U8, With(describe_zoom))?;
            style.zoom = zoom_rule(raw);
            style.zoom_factor = data.u8("Zoom factor")?;
        }
        if data.len() >= 2 {
            style.colour_number = data.u8("Plot colour")?;
            style.background_colour_number = data.u8("Background colour")?;
        }
        if data.len() >= 2 {
            style.line_character = data.number("Line character", U8, Codes(LINE_CHARACTERS))? as u8;
            style.line_width_px = data.u8("Line width")?;
        }
        if data.len() >= 4 {
            style.line_mnemonic = data.text("Line mnemonic", 4)?;
            if style.line_character == SYMBOLIC_LINE && style.mnemonic_style().is_none() {
                self.product.warn(
                    block.span,
                    format!(
                        "the line mnemonic \"{}\" is not known, so a plain line is drawn",
                        style.line_mnemonic
                    ),
                );
            }
        }
        if data.len() >= 2 {
            style.fill_side = data.u8("Logical fill")?;
            style.fill_pattern = data.u8("Fill pattern")?;
        }
        Ok(())
    }

    /// Block 1/7 (Figure 4-7).
    pub fn read_line_information(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let label = read_seven_bit_text(data, "Line value")?;
        self.style.next_line_label = if label.is_empty() { None } else { Some(label) };
        Ok(())
    }

    /// Block 1/11.
    pub fn read_font(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.style.typeface = typeface(&data.text("Font name", 4)?);
        Ok(())
    }

    /// Block 1/12 (Figure 4-10).
    pub fn read_palette(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let base = data.u16("Pixel value base")?;
        while data.len() >= 4 {
            let offset = data.u8("Pixel value offset")?;
            let red = data.u8("Red")?;
            let green = data.u8("Green")?;
            let blue = data.u8("Blue")?;
            let number = u32::from(base) + u32::from(offset);
            self.style
                .palette
                .insert(number, Colour([red, green, blue, 255]));
        }
        Ok(())
    }
}
