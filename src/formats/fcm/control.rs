//! Control blocks (mode 1) and system data (mode 2).

use super::{Block, Chart, mnemonics};
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{self, civil_time, name_of, show_time};
use crate::formats::reader::Width::*;
use crate::formats::reader::printable;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Colour, Dash, Fill, Front, Line, Pen, Sizing, Typeface, ZoomRule};

const CLASSIFICATIONS: meaning::Codes = &[
    (0x55, "Unclassified"),
    (0x43, "CONFIDENTIAL"),
    (0x53, "SECRET"),
    (0x54, "TOP SECRET"),
    (0x45, "ENCRYPT FOR TRANSMISSION ONLY"),
];
const LINE_CHARACTERS: meaning::Codes = &[
    (0, "continuous"),
    (1, "dotted"),
    (2, "short dashes"),
    (3, "long dashes"),
    (4, "sparse dots"),
    (5, "symbolic"),
];
const SYMBOLIC: u8 = 5;
const DASHES: [Dash; 5] = [
    Dash::Solid,
    Dash::Dotted,
    Dash::Short,
    Dash::Long,
    Dash::SparseDots,
];

/// Table D-1.
fn file_indicator(code: i64) -> String {
    match code {
        0o101..=0o107 => "Air Force",
        0o110..=0o115 => "National Weather Service",
        0o116..=0o123 => "FAA",
        0o124..=0o132 => "Navy",
        0o177 => "internal use",
        ..=0o100 => "by interagency agreement",
        _ => "not assigned",
    }
    .into()
}

/// The plot parameters in force (Figure 4-4).
#[derive(Default)]
pub struct DrawingState {
    pub zoom: ZoomRule,
    pub zoom_factor: u8,
    colour: u8,
    background: u8,
    character: u8,
    width: u8,
    mnemonic: String,
    fill_side: u8,
    fill_pattern: u8,
}

/// How data are packed into bits (Figure 4-5).
#[derive(Clone, Copy)]
pub struct Widths {
    pub field_bits: u32,
    pub data_bits: u32,
    pub is_continuous: bool,
    pub is_left_justified: bool,
}

impl Widths {
    pub const fn continuous(bits: u32) -> Self {
        Self {
            field_bits: bits,
            data_bits: bits,
            is_continuous: true,
            is_left_justified: false,
        }
    }

    /// How many bytes, in whole pairs, hold this many values.
    pub fn bytes_for(self, count: usize) -> usize {
        let field = self.field_bits as usize;
        2 * if self.is_continuous {
            (count * field).div_ceil(16)
        } else {
            count.div_ceil(16 / field)
        }
    }

    /// The values in some bytes. Fields that may not cross a byte pair are right-justified in it.
    pub fn unpack(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let field = self.field_bits as usize;
        let per_pair = 16 / field;
        let first_bit = move |index: usize| {
            if self.is_continuous {
                index * field
            } else {
                index / per_pair * 16 + 16 % field + index % per_pair * field
            }
        };
        (0..)
            .map(first_bit)
            .take_while(move |bit| bit + field <= 8 * bytes.len())
            .map(move |bit| {
                let window = (0..3).fold(0, |window, byte| {
                    window << 8 | u32::from(bytes.get(bit / 8 + byte).copied().unwrap_or(0))
                });
                let value = window >> (24 - bit % 8 - field) & ((1 << field) - 1);
                if self.is_left_justified {
                    value >> (self.field_bits - self.data_bits)
                } else {
                    value & ((1 << self.data_bits) - 1)
                }
            })
    }
}

/// Table C2-6.
pub fn typeface(name: &str) -> Typeface {
    match name {
        "0000" | "0001" => Typeface::Sans,
        "0042" => Typeface::Hollow,
        "0054" => Typeface::Italic,
        _ => Typeface::Mono,
    }
}

impl Chart {
    pub(super) fn identification(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let originator = data.characters("Originator", 4)?;
        // GEMPAK puts NULs here, and some writers the product's length.
        self.is_from_gempak = originator == [0; 4];
        let is_name = originator.iter().all(u8::is_ascii_alphanumeric);
        self.product.source = if is_name {
            printable(originator)
        } else {
            self.heading.centre().to_owned()
        };
        let retention = With(|days| {
            if days == 0 || days == 0xFF {
                "not given".into()
            } else {
                format!("{days} days")
            }
        });
        let [classification, ..] = data.facts(
            &mut self.product,
            [
                ("Classification", U8, Codes(CLASSIFICATIONS)),
                ("Retention time", U8, retention),
                ("File indicator", U8, With(file_indicator)),
            ],
        )?;
        self.product.notices.extend(
            name_of(CLASSIFICATIONS, classification)
                .filter(|_| classification != 0x55)
                .map(str::to_owned),
        );
        self.identity.identifier = data.text_fact(&mut self.product, "Product identifier", 9)?;
        let parts = [
            ("Year", U16, Plain),
            ("Month", U8, Plain),
            ("Day", U8, Plain),
            ("Hour", U8, Plain),
            ("Minute", U8, Plain),
        ];
        self.identity.filed = civil_time(data.section("File time", |data| data.numbers(parts))?);
        self.product
            .fact("File time", show_time(self.identity.filed));
        self.identity.parameter = data.text_fact(
            &mut self.product,
            "Identifier continuation",
            data.len().min(6),
        )?;
        Ok(())
    }

    pub(super) fn end(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.padding("Not used", usize::MAX);
        Ok(())
    }

    pub(super) fn classification(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let text = seven_bit_text(data, "Classification")?;
        if self.product.notices.len() < 4 {
            self.product.notices.push(text.clone());
        }
        self.product.fact("Further classification", text);
        Ok(())
    }

    /// A shortened block leaves the later parameters as they were.
    pub(super) fn plot_parameters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let style = &mut self.style;
        if data.len() >= 2 {
            let threshold = With(|raw| {
                format!(
                    "from {:.1}× zoom{}",
                    ((raw & 0x7F).max(1) as f64).sqrt(),
                    if raw & 0x80 == 0 { "" } else { ", fixed size" }
                )
            });
            let raw = data.number("Zoom disable and threshold", U8, threshold)?;
            // The threshold is a ratio of areas.
            style.zoom = ZoomRule {
                from: if raw & 0x7F > 1 {
                    ((raw & 0x7F) as f32).sqrt()
                } else {
                    0.0
                },
                sizing: if raw & 0x80 == 0 {
                    Sizing::Grows
                } else {
                    Sizing::Fixed
                },
            };
            style.zoom_factor = data.u8("Zoom factor")?;
        }
        if data.len() >= 2 {
            (style.colour, style.background) =
                (data.u8("Plot colour")?, data.u8("Background colour")?);
        }
        if data.len() >= 2 {
            style.character = data.number("Line character", U8, Codes(LINE_CHARACTERS))? as u8;
            style.width = data.u8("Line width")?;
        }
        if data.len() >= 4 {
            style.mnemonic = data.text("Line mnemonic", 4)?;
            if style.character == SYMBOLIC && mnemonics::line(&style.mnemonic).is_none() {
                self.product.warn(
                    block.span,
                    format!(
                        "the line mnemonic \"{}\" is not known, so a plain line is drawn",
                        style.mnemonic
                    ),
                );
            }
        }
        if data.len() >= 2 {
            (style.fill_side, style.fill_pattern) =
                (data.u8("Logical fill")?, data.u8("Fill pattern")?);
        }
        Ok(())
    }

    /// Without a palette, colour numbers mean nothing (Figure 4-10, note 4).
    pub(super) fn colours(&self) -> [Option<Colour>; 2] {
        [self.style.colour, self.style.background]
            .map(|number| self.palette.get(&number.into()).copied())
    }

    /// The group, the name, and a line with no points yet, in the style in force.
    pub(super) fn styled_line(&self) -> (&'static str, &'static str, Line) {
        let (style, [colour, second_colour]) = (&self.style, self.colours());
        // A mnemonic stays in force, but draws its symbol only on a symbolic line (notes 5 and 11).
        let look = match style.character {
            SYMBOLIC => mnemonics::line(&style.mnemonic),
            _ => mnemonics::contour(&style.mnemonic),
        };
        let dash = DASHES
            .get(usize::from(style.character))
            .copied()
            .filter(|dash| *dash != Dash::Solid)
            .or(look.map(|look| look.dash))
            .unwrap_or_default();
        let front = look.and_then(|look| look.front).map(|(kind, stage)| Front {
            kind,
            stage,
            second_colour: second_colour.filter(|_| colour.is_some()),
        });
        let width = look
            .map(|look| look.width)
            .filter(|_| front.is_some() || style.width <= 1)
            .unwrap_or(1.2 * f32::from(style.width.clamp(1, 16)));
        let fill = match (style.fill_side, style.fill_pattern) {
            (0, _) | (_, 0) => look.and_then(|look| look.fill),
            (_, pattern) => Some(Fill::Hatched(pattern)),
        };
        let pen = Pen {
            colour: colour.or(look.and_then(|look| look.colour)),
            width,
            dash,
        };
        (
            look.map_or("Lines", |look| look.group),
            look.map_or("Line", |look| look.name),
            Line {
                front,
                fill,
                ..Line::new(Vec::new(), pen)
            },
        )
    }

    pub(super) fn widths(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let bits = With(|raw| {
            format!(
                "{} bits{}",
                raw & 0x1F,
                if raw & 0x80 == 0 { "" } else { ", flag set" }
            )
        });
        let [field, used, mode, submode] = data.numbers([
            ("Field width", U8, bits),
            ("Data width", U8, bits),
            ("Mode", U8, Plain),
            ("Submode", U8, Plain),
        ])?;
        let (field_bits, data_bits) = (field as u32 & 0x1F, used as u32 & 0x1F);
        if !((1..=16).contains(&field_bits) && (1..=field_bits).contains(&data_bits)) {
            return Err(DecodeError::malformed(
                block.span,
                format!(
                    "{data_bits} bits of data in a field of {field_bits} is impossible, so the block is ignored"
                ),
            ));
        }
        self.widths.insert(
            (mode as u8, submode as u8),
            Widths {
                field_bits,
                data_bits,
                is_continuous: field & 0x80 != 0,
                is_left_justified: used & 0xC0 != 0,
            },
        );
        Ok(())
    }

    pub(super) fn information(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        // Leading zeros may be spaces.
        let digits = printable(data.characters("Base time (HHDDMMYY)", 8)?).replace(' ', "0");
        let part = |at: usize| digits.get(at..at + 2)?.parse::<i64>().ok();
        let year = part(6).map(|year| year + if year < 70 { 2000 } else { 1900 });
        self.identity.base =
            year.and_then(|year| civil_time([year, part(4)?, part(2)?, part(0)?, 0]));
        self.product
            .fact("Base time", show_time(self.identity.base));
        data.text_fact(&mut self.product, "Model or program", data.len())
            .map(drop)
    }

    pub(super) fn line_information(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.line_label =
            Some(seven_bit_text(data, "Line value")?).filter(|label| !label.is_empty());
        Ok(())
    }

    pub(super) fn font(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        self.typeface = typeface(&data.text("Font name", 4)?);
        Ok(())
    }

    pub(super) fn palette(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let base = data.u16("Pixel value base")?;
        while data.len() >= 4 {
            let [offset, red, green, blue] = data
                .numbers(
                    ["Pixel value offset", "Red", "Green", "Blue"].map(|name| (name, U8, Plain)),
                )?
                .map(|raw| raw as u8);
            self.palette.insert(
                u32::from(base) + u32::from(offset),
                Colour([red, green, blue, 255]),
            );
        }
        Ok(())
    }

    /// Mode 2 is the sender's own. These are the submodes that the National Weather Service uses.
    pub(super) fn system_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let is_text = data
            .rest()
            .iter()
            .all(|&byte| byte == 0 || (b' '..=b'~').contains(&byte))
            && data.len() <= 32;
        let is_afos = data
            .rest()
            .get(7..16)
            .is_some_and(|name| name.iter().all(u8::is_ascii_alphanumeric));
        match block.submode {
            1 if is_text => {
                drop(data.text_fact(&mut self.product, "AWIPS product number", data.len())?)
            }
            5 if is_text => {
                drop(data.text_fact(&mut self.product, "Encoder version", data.len())?)
            }
            2 if is_afos => {
                data.data("Routing and priority", 7);
                let name = data.text_fact(&mut self.product, "AFOS name", 9)?;
                self.identity.afos_code =
                    name.strip_prefix("NMCGPH").unwrap_or_default().to_owned();
                let minutes = data
                    .numbers([("Minutes into the year, 7 bits", U8, Plain); 3])?
                    .into_iter()
                    .fold(0, |sum, digit| sum << 7 | digit & 0x7F);
                self.product.fact(
                    "AFOS time",
                    format!(
                        "day {}, {}",
                        minutes / 1440 + 1,
                        MinuteOfDay.describe(minutes % 1440)
                    ),
                );
                data.data("AFOS header", usize::MAX);
            }
            3 if is_afos || !self.plot_text.is_empty() => self.plot_text.append(data),
            _ if self.product.facts.len() < 200 => self.product.fact(
                format!("System block {block}"),
                format!("{} bytes", data.data("System data", usize::MAX).len()),
            ),
            _ => drop(data.data("System data", usize::MAX)),
        }
        Ok(())
    }
}

/// The rest of a block as text, whose last byte may have its high bit set.
pub fn seven_bit_text(data: &mut Reader<'_>, name: &str) -> Result<String> {
    let bytes: Vec<u8> = data
        .characters(name, data.len())?
        .iter()
        .map(|byte| byte & 0x7F)
        .collect();
    Ok(printable(&bytes).trim().to_owned())
}
