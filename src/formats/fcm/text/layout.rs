//! Lays a label's characters out in a grid of cells.
//!
//! The control characters do not have their ASCII meanings. They move a cursor from cell to cell,
//! and switch to and from the AFOS symbol font.

use crate::formats::fcm::tables::symbols;
use crate::scene::{Glyphs, Run};

const CURSOR_LEFT: u8 = 0x08;
const CURSOR_RIGHT: u8 = 0x09;
const CURSOR_DOWN: u8 = 0x0A;
const CURSOR_UP: u8 = 0x0B;
/// Returns to the first column, one and a half lines down.
const NEW_PARAGRAPH: u8 = 0x0C;
/// Returns to the first column, one line down.
const NEW_LINE: u8 = 0x0D;
const SYMBOL_FONT_OFF: u8 = 0x11;
const SYMBOL_FONT_ON: u8 = 0x12;

/// Whether a label's first character moves the cursor by one cell.
pub fn begins_with_cursor_step(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [CURSOR_LEFT | CURSOR_RIGHT | CURSOR_DOWN | CURSOR_UP, ..]
    )
}

/// The runs of letters and the symbols in a label, up to its first NUL.
pub fn lay_out(bytes: &[u8]) -> Vec<Run> {
    let mut layout = TextLayout::default();
    for byte in bytes {
        // The high bit only marks the end of a block.
        match byte & 0x7F {
            0 => break,
            character => layout.put(character),
        }
    }
    for run in &mut layout.runs {
        if let Glyphs::Text(text) = &mut run.glyphs {
            text.truncate(text.trim_end().len());
        }
    }
    layout.runs
}

/// The runs so far, and the cursor. Its column and line count right and down from the anchor.
#[derive(Default)]
struct TextLayout {
    runs: Vec<Run>,
    column: f32,
    line: f32,
    is_in_symbol_font: bool,
}

impl TextLayout {
    fn put(&mut self, character: u8) {
        match character {
            CURSOR_LEFT => self.column -= 1.0,
            CURSOR_RIGHT => self.column += 1.0,
            CURSOR_DOWN => self.line += 1.0,
            CURSOR_UP => self.line -= 1.0,
            NEW_PARAGRAPH => self.start_line(1.5),
            NEW_LINE => self.start_line(1.0),
            SYMBOL_FONT_OFF => self.is_in_symbol_font = false,
            SYMBOL_FONT_ON => self.is_in_symbol_font = true,
            _ if self.is_in_symbol_font => self.put_symbol(character),
            b' '..=b'~' => self.put_letter(char::from(character)),
            _ => {}
        }
    }

    fn start_line(&mut self, lines_down: f32) {
        self.column = 0.0;
        self.line += lines_down;
    }

    fn put_symbol(&mut self, character: u8) {
        if let Some(symbol) = symbols::from_afos_font(character) {
            self.start_run(Glyphs::Symbol(symbol));
        }
        self.column += 1.0;
    }

    /// Continues the last run if it ends at the cursor. A run never begins with a space.
    fn put_letter(&mut self, letter: char) {
        if let Some(run) = self.runs.last_mut()
            && let Glyphs::Text(text) = &mut run.glyphs
            && run.line == self.line
            && run.column + text.len() as f32 == self.column
        {
            text.push(letter);
        } else if letter != ' ' {
            self.start_run(Glyphs::Text(letter.into()));
        }
        self.column += 1.0;
    }

    fn start_run(&mut self, glyphs: Glyphs) {
        self.runs.push(Run {
            column: self.column,
            line: self.line,
            glyphs,
        });
    }
}
