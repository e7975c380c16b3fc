//! Text and symbols (mode 5).
//!
//! Blocks 5/1 and 5/2 put text at points of the chart, and [`layout`] follows the cursor controls
//! in it. Block 5/4 is a message, which has no position. A chart never says what a piece of text is
//! for, so after the last block [`legend`] picks out the legend, [`furniture`] the stamps and keys,
//! and [`labels`] links the rest to the centres and contours that it labels.

mod furniture;
mod labels;
mod layout;
pub mod legend;
mod neighbours;

use kurbo::{Point, Vec2};

use super::framing::{ETB, ETX};
use super::style::typeface;
use super::tables::symbols;
use super::{Block, Chart};
use crate::formats::budget::Budget;
use crate::formats::bytes::{printable, printable_lines};
use crate::formats::meaning::Meaning::{Codes, Plain, Unit, With};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{I8, I16, U8};
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{
    Content, Glyphs, Justification, Mark, MarkKind, Node, Run, Span, Symbol, Text, TextBackground,
};

/// The group of the scene that all text goes in, apart from lone symbols.
const LABELS_GROUP: &str = "Labels";
const SYMBOLS_GROUP: &str = "Symbols";
/// Where marks would overlap, text of this rank displaces barbs and gives way to stations. Marks
/// that share an anchor are one plot, and are thinned together.
const TEXT_RANK: u8 = 1;
/// A phrase explains something, as a key does, so it displaces the numbers round it.
const PHRASE_RANK: u8 = 3;
/// The largest that text is drawn, as a multiple of the usual size.
const MAX_TEXT_SIZE: f32 = 6.0;
/// ASCII's "record separator".
const RS: u8 = 0x1E;

// The parts of the byte that gives the size and background of text (Figure 8-2).
const BLANKING_FLAG: i64 = 0x80;
const REVERSE_FLAG: i64 = 0x40;
const SIZE_MASK: i64 = 0x3F;
const SIZE_AND_FLAGS: Item = Item::new(
    "Blanking, reverse and size",
    U8,
    With(describe_size_and_flags),
);

// The plot process codes, which say what the rest of block 5/2 contains.
const ONE_LABEL: i64 = 0;
const SYMBOL_MNEMONICS: i64 = 1;
const JUSTIFIED_LABELS: i64 = 2;
const PLOT_PROCESS_CODE: Item = Item::new(
    "Plot process code",
    U8,
    Codes(&[
        (ONE_LABEL, "one label"),
        (SYMBOL_MNEMONICS, "symbol mnemonics"),
        (JUSTIFIED_LABELS, "rotated and justified labels"),
    ]),
);
/// A point and a mnemonic.
const SYMBOL_ENTRY_BYTES: usize = 8;

fn describe_size_and_flags(raw: i64) -> String {
    let blanked = if raw & BLANKING_FLAG == 0 {
        ""
    } else {
        ", blanked"
    };
    let reversed = if raw & REVERSE_FLAG == 0 {
        ""
    } else {
        ", reversed"
    };
    format!("size {}{blanked}{reversed}", raw & SIZE_MASK)
}

/// Reads the rest of a block as characters. The last may have its high bit set to end the block.
fn read_seven_bit_bytes(data: &mut Reader<'_>, name: &str) -> Result<Vec<u8>> {
    let bytes = data.characters(name, data.len())?;
    Ok(bytes.iter().map(|byte| byte & 0x7F).collect())
}

/// Reads the rest of a block as one line of text, without its padding.
pub fn read_seven_bit_text(data: &mut Reader<'_>, name: &str) -> Result<String> {
    let bytes = read_seven_bit_bytes(data, name)?;
    Ok(printable(&bytes).trim().to_owned())
}

/// The anchor and the text of a node, if it is text.
fn text_of(node: &Node) -> Option<(Point, &Text)> {
    let Content::Mark(mark) = &node.content else {
        return None;
    };
    match &mark.kind {
        MarkKind::Text(text) => Some((mark.at, text)),
        _ => None,
    }
}

/// Whether a mark is text of two or more words of letters, each longer than an identifier.
fn is_phrase(mark: &Mark) -> bool {
    let is_word = |word: &&str| word.len() > 4 && word.chars().all(char::is_alphabetic);
    mark.shown_text().split(' ').filter(is_word).count() >= 2
}

/// Codes 1 to 9 run down the left side of a label, then its centre, then its right side.
fn justification(code: i64) -> Option<Justification> {
    if !(1..=9).contains(&code) {
        return None;
    }
    let column = (code - 1) / 3;
    let row = (code - 1) % 3;
    Some(Justification {
        right: column as f32 / 2.0,
        down: row as f32 / 2.0,
    })
}

/// A mark, with the group that it goes in and the name of its node.
struct NamedMark {
    group: &'static str,
    name: &'static str,
    mark: Mark,
}

impl NamedMark {
    /// Tells a high or a low with its value, and a lone symbol, from ordinary text.
    fn from_text(at: Point, text: Text) -> Self {
        if let [first, rest @ ..] = text.runs.as_slice()
            && let Glyphs::Symbol(symbol) = first.glyphs
            && first.column == 0.0
            && first.line == 0.0
        {
            if matches!(symbol, Symbol::High | Symbol::Low) && rest.len() <= 1 {
                let value = Text {
                    runs: rest.to_vec(),
                    ..Text::default()
                };
                let label = value.lines().concat();
                return Self {
                    group: "Highs and lows",
                    name: if symbol == Symbol::High {
                        "High"
                    } else {
                        "Low"
                    },
                    mark: Mark::new(at, MarkKind::Symbol { symbol, label }),
                };
            }
            if rest.is_empty() && text.offset == Vec2::ZERO && text.rotation_deg == 0.0 {
                return Self {
                    group: SYMBOLS_GROUP,
                    name: "Symbol",
                    mark: Mark::symbol(at, symbol),
                };
            }
        }
        Self {
            group: LABELS_GROUP,
            name: "Text",
            mark: Mark::text(at, text),
        }
    }
}

impl Chart {
    /// The nodes of the group that ordinary text goes in.
    pub fn labels(&self) -> &[Node] {
        self.group_nodes(LABELS_GROUP)
    }

    fn group_nodes(&self, name: &str) -> &[Node] {
        let groups = self.product.scene.children();
        match groups.iter().find(|group| group.name == name) {
            Some(group) => group.children(),
            None => &[],
        }
    }

    /// Block 5/1 (Figure 8-2).
    pub fn read_characters(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let at = self.read_point(data)?;
        let [delta_m, delta_n, size_and_flags] = data.numbers([
            Item::new("Delta M", I8, Unit("px")),
            Item::new("Delta N", I8, Unit("px")),
            SIZE_AND_FLAGS,
        ])?;
        let bytes = data.characters("Characters", data.len())?;
        let mut text = self.label_from_bytes(bytes, block.span);
        // GEMPAK states an offset twice: in the deltas, and as leading cursor controls.
        if !layout::begins_with_cursor_step(bytes) {
            text.offset = Vec2::new(delta_m as f64, -delta_n as f64);
        }
        self.add_text(data, at, text, size_and_flags, block.span)
    }

    /// Block 5/2.
    pub fn read_plot_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let [size_and_flags, process_code] = data.numbers([SIZE_AND_FLAGS, PLOT_PROCESS_CODE])?;
        match process_code {
            ONE_LABEL => {
                let at = self.read_point(data)?;
                let bytes = data.characters("Characters", data.len())?;
                let text = self.label_from_bytes(bytes, block.span);
                self.add_text(data, at, text, size_and_flags, block.span)
            }
            SYMBOL_MNEMONICS => self.read_symbol_mnemonics(data, size_and_flags),
            JUSTIFIED_LABELS => self.read_justified_labels(data, size_and_flags),
            _ => Err(DecodeError::unsupported(
                data.behind(1),
                format!(
                    "plot process code {process_code} is not in the standard, \
                     so the block is skipped"
                ),
            )),
        }
    }

    fn read_symbol_mnemonics(&mut self, data: &mut Reader<'_>, size_and_flags: i64) -> Result<()> {
        while data.len() >= SYMBOL_ENTRY_BYTES {
            let span = data.ahead(SYMBOL_ENTRY_BYTES);
            let at = self.read_point(data)?;
            let mnemonic = data.text("Symbol mnemonic", 4)?;
            let glyphs = match symbols::from_mnemonic(&mnemonic) {
                Some(symbol) => Glyphs::Symbol(symbol),
                None => {
                    self.product.warn(
                        span,
                        format!(
                            "the symbol mnemonic \"{mnemonic}\" has no standard shape, \
                             so its letters are shown"
                        ),
                    );
                    Glyphs::Text(mnemonic)
                }
            };
            let text = Text {
                runs: vec![Run {
                    column: 0.0,
                    line: 0.0,
                    glyphs,
                }],
                ..Text::default()
            };
            self.add_text(data, at, text, size_and_flags, span)?;
        }
        Ok(())
    }

    fn read_justified_labels(&mut self, data: &mut Reader<'_>, size_and_flags: i64) -> Result<()> {
        let [rotation_deg, justification_code] = data.numbers([
            Item::new("Rotation, clockwise", I16, Unit("°")),
            Item::new("Justification", I16, Plain),
        ])?;
        let typeface = typeface(&data.text("Character set", 4)?);
        while data.len() > 4 {
            let start = data.here();
            let at = self.read_point(data)?;
            let terminator = data
                .rest()
                .iter()
                .position(|&byte| byte == 0 || byte == ETX);
            let length = terminator.unwrap_or(data.len());
            let text = Text {
                runs: layout::lay_out(data.characters("Characters", length)?),
                justify: justification(justification_code),
                rotation_deg: rotation_deg as f32,
                typeface,
                ..Text::default()
            };
            // The terminator fills the label out to whole byte pairs.
            data.padding("Terminator", 2 - length % 2);
            self.add_text(data, at, text, size_and_flags, data.since(start))?;
        }
        Ok(())
    }

    /// Lays out a label in the typeface in force. A label is one string, which a NUL ends.
    fn label_from_bytes(&mut self, bytes: &[u8], span: Span) -> Text {
        let mut after_end = bytes.iter().skip_while(|&&byte| byte != 0);
        if after_end.any(|byte| (byte & 0x7F).is_ascii_alphanumeric()) {
            self.product.warn(
                span,
                "a label has characters after its end, which are not drawn",
            );
        }
        Text {
            runs: layout::lay_out(bytes),
            typeface: self.style.typeface,
            ..Text::default()
        }
    }

    /// Adds text in the style in force. `size_and_flags` is the block's [`SIZE_AND_FLAGS`] byte.
    fn add_text(
        &mut self,
        data: &Reader<'_>,
        at: Point,
        mut text: Text,
        size_and_flags: i64,
        span: Span,
    ) -> Result<()> {
        data.spend(Budget::Points, text.runs.len())?;
        if text.runs.is_empty() {
            return Ok(());
        }
        text.background = if size_and_flags & REVERSE_FLAG != 0 {
            TextBackground::Reverse
        } else if size_and_flags & BLANKING_FLAG != 0 {
            TextBackground::Blank(self.style.background_colour())
        } else {
            TextBackground::Halo
        };
        let NamedMark {
            group,
            name,
            mut mark,
        } = NamedMark::from_text(at, text);
        mark.size = self.text_size(size_and_flags & SIZE_MASK);
        mark.stands_on_corner = !self.is_from_gempak;
        mark.colour = self.style.colour();
        let rank = if labels::is_centre(&mark) {
            Mark::ESSENTIAL
        } else if is_phrase(&mark) {
            PHRASE_RANK
        } else {
            TEXT_RANK
        };
        self.add_shape(data, group, name, mark.ranked(rank), span)?;
        Ok(())
    }

    /// The size of text, as a multiple of the usual size.
    fn text_size(&self, size_code: i64) -> f32 {
        // The standard's multiplier is the code plus 1, but writers use 1 for ordinary text and 3
        // for titles.
        let multiplier = 1.0 + 0.25 * (size_code as f32 - 1.0).max(0.0);
        let magnification = f32::from(self.style.zoom_factor.clamp(1, 16)).sqrt();
        (multiplier * magnification).min(MAX_TEXT_SIZE)
    }

    /// Block 5/4.
    pub fn read_message_text(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let bytes = read_seven_bit_bytes(data, "Text")?;
        // Each of these characters ends a string (section 2.2.3.2 B).
        for string in bytes.split(|&byte| matches!(byte, 0 | ETX | ETB | RS)) {
            let lines = printable_lines(string);
            if !lines.is_empty() {
                self.message += &lines;
                self.message.push('\n');
            }
        }
        Ok(())
    }

    /// Block 5/20 (Figure 8-1).
    pub fn read_message_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        let text = read_seven_bit_text(data, "Message information")?;
        self.product.fact("Message information", text);
        Ok(())
    }
}
