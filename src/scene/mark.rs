//! Marks, which are the things that stand at one point: text, symbols, wind barbs, arrows, circles
//! and station models.
//!
//! That point is the mark's anchor, and is in local coordinates. Sizes are in screen points unless
//! they say otherwise.

use kurbo::Point;

use super::{Colour, Pen, Symbol, Text};

/// Something drawn at one point of a product.
#[derive(Clone, Debug)]
pub struct Mark {
    /// The anchor.
    pub at: Point,
    pub kind: MarkKind,
    /// None takes the layer's colour.
    pub colour: Option<Colour>,
    /// Multiplies the usual size.
    pub size: f32,
    /// Where marks would overlap, the one with the higher rank is drawn. A mark with no rank is
    /// never thinned out.
    pub rank: Option<u8>,
    /// Whether a symbol has its lower left corner on the anchor, instead of its centre.
    pub stands_on_corner: bool,
    /// A line round a filled symbol, for one that stands on data of its own colour.
    pub outline: Option<Colour>,
    /// What the picture's key says that it means. None for a mark that needs no key.
    pub meaning: Option<&'static str>,
}

/// What a [`Mark`] draws.
#[derive(Clone, Debug)]
pub enum MarkKind {
    Text(Box<Text>),
    Symbol {
        symbol: Symbol,
        /// May be empty.
        label: String,
    },
    Barb(Barb),
    Arrow(Arrow),
    /// A circle that has its true size on the map, but is never drawn too small to see.
    Circle {
        /// In local coordinates.
        local_radius: f64,
        pen: Pen,
        /// Whether four short lines point outwards from it.
        spikes: bool,
    },
    Station(Box<Station>),
}

impl Mark {
    /// The rank of a mark that displaces others but is never thinned out itself, such as a
    /// pressure centre.
    pub const ESSENTIAL: u8 = u8::MAX;

    /// A mark of the usual size, in the layer's colour, with no rank.
    pub fn new(at: Point, kind: MarkKind) -> Self {
        Self {
            at,
            kind,
            colour: None,
            size: 1.0,
            rank: None,
            stands_on_corner: false,
            outline: None,
            meaning: None,
        }
    }

    /// A symbol with no label.
    pub fn symbol(at: Point, symbol: Symbol) -> Self {
        let label = String::new();
        Self::new(at, MarkKind::Symbol { symbol, label })
    }

    pub fn text(at: Point, text: Text) -> Self {
        Self::new(at, MarkKind::Text(Box::new(text)))
    }

    pub fn coloured(self, colour: impl Into<Option<Colour>>) -> Self {
        Self {
            colour: colour.into(),
            ..self
        }
    }

    pub fn meaning(self, meaning: &'static str) -> Self {
        Self {
            meaning: Some(meaning),
            ..self
        }
    }

    pub fn ranked(self, rank: u8) -> Self {
        Self {
            rank: Some(rank),
            ..self
        }
    }

    /// A key that can be hashed, and is equal for marks that have exactly the same anchor.
    pub fn anchor_key(at: Point) -> [u64; 2] {
        [at.x.to_bits(), at.y.to_bits()]
    }

    /// All the text that is drawn at the mark, on one line.
    pub fn shown_text(&self) -> String {
        match &self.kind {
            MarkKind::Text(text) => text.lines().join(" "),
            MarkKind::Symbol { symbol, label } => {
                let letters = symbol.letters().unwrap_or("");
                format!("{letters} {label}").trim().to_owned()
            }
            MarkKind::Arrow(arrow) => arrow.label.clone(),
            MarkKind::Station(station) => station.shown_text(),
            MarkKind::Barb(_) | MarkKind::Circle { .. } => String::new(),
        }
    }

    /// The wind of a barb or of a station model.
    pub fn barb(&self) -> Option<Barb> {
        match &self.kind {
            MarkKind::Barb(barb) => Some(*barb),
            MarkKind::Station(station) => station.wind,
            _ => None,
        }
    }
}

/// A wind barb.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Barb {
    /// Where the wind blows from, clockwise.
    pub direction_deg: f32,
    /// Whether the direction counts from true north, and not from "up" in local coordinates.
    pub true_north: bool,
    pub speed_kt: f32,
    pub gust_kt: Option<f32>,
    /// Whether it is drawn as in the southern hemisphere. None leaves that to its latitude.
    pub southern: Option<bool>,
}

impl Barb {
    /// Faster than any wind that has been measured.
    pub const GREATEST_SPEED_KT: f32 = 450.0;

    /// A wind without gusts, whose direction counts from true north.
    pub fn true_wind(direction_deg: f32, speed_kt: f32) -> Self {
        Self {
            direction_deg,
            true_north: true,
            speed_kt,
            gust_kt: None,
            southern: None,
        }
    }

    /// False if the direction or the speed is out of range, as a fill value for missing data is.
    pub fn is_possible(&self) -> bool {
        (0.0..=360.0).contains(&self.direction_deg)
            && (0.0..=Self::GREATEST_SPEED_KT).contains(&self.speed_kt)
    }
}

/// A straight arrow, which may have a label.
#[derive(Clone, Debug)]
pub struct Arrow {
    /// Where it points, clockwise from "up" in local coordinates.
    pub heading_deg: f32,
    pub length: f32,
    /// Where along it the anchor lies: 0 at the tail, 1 at the head.
    pub anchor: f32,
    pub label: String,
    pub label_side: Side,
}

/// Where a label stands on the screen, relative to the point that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Left,
    On,
    Right,
}

/// A station model: the symbols and figures that are plotted round an observing station.
///
/// The text is ready to print, and is empty where nothing is plotted.
#[derive(Clone, Debug, Default)]
pub struct Station {
    pub id: String,
    /// The symbol on the station itself, such as the sky cover. None is drawn as a dot.
    pub centre: Option<Symbol>,
    pub wind: Option<Barb>,
    pub weather: Option<Symbol>,
    /// The pressure tendency.
    pub tendency: Option<Symbol>,
    pub cloud: Option<Symbol>,
    pub upper_left: String,
    pub lower_left: String,
    pub upper_right: String,
    pub right: String,
}

impl Station {
    fn shown_text(&self) -> String {
        let all = [
            &self.id,
            &self.upper_left,
            &self.lower_left,
            &self.upper_right,
            &self.right,
        ];
        let plotted: Vec<&str> = all
            .into_iter()
            .map(String::as_str)
            .filter(|text| !text.is_empty())
            .collect();
        plotted.join(" ")
    }
}
