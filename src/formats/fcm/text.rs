//! Text, symbols and barbs (mode 5).

use kurbo::{Point, Vec2};

use super::control::{seven_bit_text, typeface};
use super::{Block, Chart, mnemonics};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Item;
use crate::formats::reader::Width::*;
use crate::formats::reader::printable_lines;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Barb, Glyphs, Mark, MarkKind, Run, Span, Symbol, Text, TextBackground};

/// The group that holds all text.
pub const LABELS: &str = "Labels";

const SIZE: Item = (
    "Blanking, reverse and size",
    U8,
    With(|raw| {
        format!(
            "size {}{}{}",
            raw & 0x3F,
            if raw & 0x80 == 0 { "" } else { ", blanked" },
            if raw & 0x40 == 0 { "" } else { ", reversed" }
        )
    }),
);

/// Follows the cursor controls, which are not ASCII's: they move by character cells.
fn lay_out(bytes: &[u8]) -> Vec<Run> {
    let (mut runs, mut column, mut line, mut is_symbols) = (Vec::<Run>::new(), 0.0, 0.0, false);
    for byte in bytes
        .iter()
        .map(|byte| byte & 0x7F)
        .take_while(|&byte| byte != 0)
    {
        match byte {
            0x08 => column -= 1.0,
            0x09 => column += 1.0,
            0x0A => line += 1.0,
            0x0B => line -= 1.0,
            0x0C => (column, line) = (0.0, line + 1.5),
            0x0D => (column, line) = (0.0, line + 1.0),
            0x11 | 0x12 => is_symbols = byte == 0x12,
            _ if is_symbols => {
                runs.extend(mnemonics::afos_symbol(byte).map(|symbol| Run {
                    column,
                    line,
                    glyphs: Glyphs::Symbol(symbol),
                }));
                column += 1.0;
            }
            b' '..=b'~' => {
                match runs.last_mut() {
                    Some(Run {
                        column: start,
                        line: on,
                        glyphs: Glyphs::Words(words),
                    }) if *on == line && *start + words.len() as f32 == column => {
                        words.push(byte.into())
                    }
                    _ if byte == b' ' => {}
                    _ => runs.push(Run {
                        column,
                        line,
                        glyphs: Glyphs::Words(char::from(byte).into()),
                    }),
                }
                column += 1.0;
            }
            _ => {}
        }
    }
    for run in &mut runs {
        if let Glyphs::Words(words) = &mut run.glyphs {
            words.truncate(words.trim_end().len());
        }
    }
    runs
}

fn marks_centre(symbol: &Symbol) -> bool {
    match symbol {
        Symbol::High | Symbol::Low | Symbol::Letters("A" | "C") => true,
        Symbol::Named(name) => name.ends_with("hurricane") || name.contains("tropical"),
        _ => false,
    }
}

/// A high, a low or a tropical cyclone, drawn as a symbol or as its letter.
pub fn is_centre(mark: &Mark) -> bool {
    match &mark.kind {
        MarkKind::Symbol { symbol, .. } => marks_centre(symbol),
        MarkKind::Text(text) => text.runs.iter().any(|run| match &run.glyphs {
            Glyphs::Symbol(symbol) => marks_centre(symbol),
            Glyphs::Words(words) => text.runs.len() <= 2 && matches!(words.as_str(), "H" | "L"),
        }),
        _ => false,
    }
}

impl Chart {
    fn add_text(
        &mut self,
        data: &Reader<'_>,
        at: Point,
        mut text: Text,
        flags: i64,
        span: Span,
    ) -> Result<()> {
        data.spend(Budget::Points, text.runs.len())?;
        let [colour, background] = self.colours();
        text.backdrop = match flags & 0xC0 {
            0 => TextBackground::Halo,
            0x80 => TextBackground::Blank(background),
            _ => TextBackground::Reverse,
        };
        // The standard's multiplier is size + 1, but writers use 1 for ordinary text and 3 for titles.
        let size = (1.0 + 0.25 * ((flags & 0x3F) as f32 - 1.0).max(0.0))
            * f32::from(self.style.zoom_factor.clamp(1, 16)).sqrt();
        let (group, name, mark) = match text.runs.as_slice() {
            [] => return Ok(()),
            [
                Run {
                    column: 0.0,
                    line: 0.0,
                    glyphs: Glyphs::Symbol(symbol @ (Symbol::High | Symbol::Low)),
                },
                rest @ ..,
            ] if rest.len() <= 1 => {
                let label = Text {
                    runs: rest.to_vec(),
                    ..Text::default()
                }
                .lines()
                .concat();
                (
                    "Highs and lows",
                    if *symbol == Symbol::High {
                        "High"
                    } else {
                        "Low"
                    },
                    Mark::new(
                        at,
                        MarkKind::Symbol {
                            symbol: *symbol,
                            label,
                        },
                    ),
                )
            }
            [
                Run {
                    column: 0.0,
                    line: 0.0,
                    glyphs: Glyphs::Symbol(symbol),
                },
            ] if text.offset == Vec2::ZERO && text.rotation_deg == 0.0 => {
                ("Symbols", "Symbol", Mark::symbol(at, *symbol))
            }
            _ => (LABELS, "Text", Mark::text(at, text)),
        };
        // Marks that share an anchor are one plot, and are thinned together.
        let rank = if is_centre(&mark) { Mark::ESSENTIAL } else { 1 };
        let mark = Mark {
            size: size.min(6.0),
            stands_on_corner: !self.is_from_gempak,
            ..mark
        };
        self.add(data, group, name, mark.coloured(colour).ranked(rank), span)
            .map(drop)
    }

    /// A label is one string, which a NUL ends.
    fn text_of(&mut self, bytes: &[u8], span: Span) -> Text {
        if bytes
            .iter()
            .skip_while(|&&byte| byte != 0)
            .any(|byte| (byte & 0x7F).is_ascii_alphanumeric())
        {
            self.product.warn(
                span,
                "a label has characters after its end, which are not drawn",
            );
        }
        Text {
            runs: lay_out(bytes),
            typeface: self.typeface,
            ..Text::default()
        }
    }

    pub(super) fn characters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let at = self.read_point(data)?;
        let [m, n, flags] = data.numbers([
            ("Delta M", I8, Unit("px")),
            ("Delta N", I8, Unit("px")),
            SIZE,
        ])?;
        let bytes = data.characters("Characters", data.len())?;
        // GEMPAK states an offset twice: here, and as leading cursor controls.
        let offset = if matches!(bytes.first(), Some(0x08..=0x0B)) {
            Vec2::ZERO
        } else {
            Vec2::new(m as f64, -n as f64)
        };
        let text = Text {
            offset,
            ..self.text_of(bytes, block.span)
        };
        self.add_text(data, at, text, flags, block.span)
    }

    pub(super) fn plot_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [flags, process] = data.numbers([
            SIZE,
            (
                "Plot process code",
                U8,
                Codes(&[
                    (0, "one label"),
                    (1, "symbol mnemonics"),
                    (2, "rotated and justified labels"),
                ]),
            ),
        ])?;
        match process {
            0 => {
                let at = self.read_point(data)?;
                let text = self.text_of(data.characters("Characters", data.len())?, block.span);
                self.add_text(data, at, text, flags, block.span)
            }
            1 => (0..data.len() / 8).try_for_each(|_| {
                let (span, at, mnemonic) = (data.ahead(8), self.read_point(data)?, data.text("Symbol mnemonic", 4)?);
                let glyphs =
                    mnemonics::symbol(&mnemonic).map_or_else(|| Glyphs::Words(mnemonic.clone()), Glyphs::Symbol);
                if matches!(glyphs, Glyphs::Words(_)) {
                    self.product.warn(
                        span,
                        format!("the symbol mnemonic \"{mnemonic}\" has no standard shape, so its letters are shown"),
                    );
                }
                self.add_text(
                    data,
                    at,
                    Text { runs: vec![Run { column: 0.0, line: 0.0, glyphs }], ..Text::default() },
                    flags,
                    span,
                )
            }),
            2 => self.justified_labels(data, flags),
            _ => Err(DecodeError::unsupported(
                data.behind(1),
                format!("plot process code {process} is not in the standard, so the block is skipped"),
            )),
        }
    }

    fn justified_labels(&mut self, data: &mut Reader<'_>, flags: i64) -> Result<()> {
        let [rotation, justification] = data.numbers([
            ("Rotation, clockwise", I16, Unit("°")),
            ("Justification", I16, Plain),
        ])?;
        let typeface = typeface(&data.text("Character set", 4)?);
        // Codes 1 to 9 run down the left, the centre and the right.
        let justify = (1..=9).contains(&justification).then(|| {
            (
                ((justification - 1) / 3) as f32 / 2.0,
                ((justification - 1) % 3) as f32 / 2.0,
            )
        });
        while data.len() > 4 {
            let (start, at) = (data.here(), self.read_point(data)?);
            let length = data
                .rest()
                .iter()
                .position(|&byte| byte == 0 || byte == 3)
                .unwrap_or(data.len());
            let runs = lay_out(data.characters("Characters", length)?);
            data.padding("Terminator", 2 - length % 2);
            self.add_text(
                data,
                at,
                Text {
                    runs,
                    justify,
                    rotation_deg: rotation as f32,
                    typeface,
                    ..Text::default()
                },
                flags,
                data.since(start),
            )?;
        }
        Ok(())
    }

    pub(super) fn wind_barbs(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let (shaft, _) = (data.u8("Shaft length")?, data.u8("Blanking flag")?);
        while data.len() >= 10 {
            let (span, at) = (data.ahead(10), self.read_point(data)?);
            let [direction, speed, gust, hemisphere] = data.numbers([
                ("Direction", I16, Unit("°")),
                ("Speed", U16, Unit("kt")),
                ("Gust", U8, Unit("kt")),
                ("Hemisphere", U8, Codes(&[(0, "northern"), (1, "southern")])),
            ])?;
            let barb = Barb {
                gust_kt: (1..255).contains(&gust).then_some(gust as f32),
                southern: Some(hemisphere & 1 == 1),
                ..Barb::true_wind(direction as f32, speed as f32)
            };
            self.add_barb(data, at, barb, shaft, span)?;
        }
        Ok(())
    }

    pub(super) fn message_text(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let bytes: Vec<u8> = data
            .characters("Text", data.len())?
            .iter()
            .map(|byte| byte & 0x7F)
            .collect();
        // NUL, ETX, ETB and RS each end a string (section 2.2.3.2 B).
        for string in bytes.split(|byte| matches!(byte, 0 | 0x03 | 0x17 | 0x1E)) {
            let lines = printable_lines(string);
            if !lines.is_empty() {
                self.message += &lines;
                self.message.push('\n');
            }
        }
        Ok(())
    }

    pub(super) fn message_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let text = seven_bit_text(data, "Message information")?;
        self.product.fact("Message information", text);
        Ok(())
    }
}
