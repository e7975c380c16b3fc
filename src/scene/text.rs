//! Text drawn on a product: letters and symbols set on a grid of character cells.

use kurbo::Vec2;

use super::{Colour, Symbol};

/// The offset of a label that stands beside a symbol.
const BESIDE_SYMBOL: Vec2 = Vec2::new(7.0, 4.0);

/// A block of text that stands at the anchor of a [`Mark`](super::Mark).
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub runs: Vec<Run>,
    /// Screen points right and down from the anchor, the same at any zoom.
    pub offset: Vec2,
    /// With none, the lower left of the first cell stands on the anchor, or that cell's centre if
    /// it holds a symbol.
    pub justify: Option<Justification>,
    /// Clockwise.
    pub rotation_deg: f32,
    pub typeface: Typeface,
    pub background: TextBackground,
}

/// The point of a block of text that stands on its anchor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Justification {
    /// From the left edge, as a fraction of the block's width.
    pub right: f32,
    /// From the top edge, as a fraction of the block's height.
    pub down: f32,
}

impl Justification {
    pub const TOP_LEFT: Self = Self {
        right: 0.0,
        down: 0.0,
    };
    pub const CENTRE: Self = Self {
        right: 0.5,
        down: 0.5,
    };
}

/// Glyphs that start in one character cell, which is counted right and down from the anchor's.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub column: f32,
    pub line: f32,
    pub glyphs: Glyphs,
}

/// What a [`Run`] holds: ordinary characters, or one symbol.
#[derive(Clone, Debug, PartialEq)]
pub enum Glyphs {
    Text(String),
    Symbol(Symbol),
}

/// The style of lettering.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Typeface {
    #[default]
    Mono,
    Sans,
    Italic,
    Hollow,
}

/// What is drawn behind text to set it off from the map.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TextBackground {
    /// An outline round each letter.
    #[default]
    Halo,
    /// Nothing, so that what lies beneath shows between the letters.
    Clear,
    /// A box in this colour or, if there is none, in the colour of the picture's background.
    Blank(Option<Colour>),
    /// Reverse video: a box in the text's colour.
    Reverse,
}

impl Text {
    /// One run of characters, in the default style.
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            runs: vec![Run {
                column: 0.0,
                line: 0.0,
                glyphs: Glyphs::Text(text.into()),
            }],
            ..Self::default()
        }
    }

    /// A label that stands to the lower right of a symbol.
    pub fn beside(text: impl Into<String>) -> Self {
        Self {
            offset: BESIDE_SYMBOL,
            justify: Some(Justification::TOP_LEFT),
            ..Self::plain(text)
        }
    }

    /// The text, line by line from the top. Empty lines, and symbols that are not letters, are
    /// left out.
    pub fn lines(&self) -> Vec<String> {
        let mut runs: Vec<&Run> = self.runs.iter().collect();
        runs.sort_by(|a, b| {
            a.line
                .total_cmp(&b.line)
                .then(a.column.total_cmp(&b.column))
        });

        let mut lines = Vec::new();
        for runs_of_line in runs.chunk_by(|a, b| a.line == b.line) {
            let pieces: Vec<&str> = runs_of_line.iter().filter_map(|run| run.text()).collect();
            let line = pieces.join(" ");
            if !line.is_empty() {
                lines.push(line);
            }
        }
        lines
    }
}

impl Run {
    /// None for a symbol that is not letters.
    fn text(&self) -> Option<&str> {
        match &self.glyphs {
            Glyphs::Text(text) => Some(text.trim()),
            Glyphs::Symbol(symbol) => symbol.letters(),
        }
    }
}
