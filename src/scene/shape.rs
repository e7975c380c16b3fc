//! Lines, and marks that stand at a point. Sizes are in points of the screen.

use kurbo::{Point, Vec2};

use super::Symbol;

/// Red, green, blue and alpha, not premultiplied.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const CLEAR: Self = Self([0; 4]);

    /// From `0xRRGGBB`.
    pub const fn rgb(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self([red, green, blue, 255])
    }

    pub fn faded(self, opacity: f32) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([
            red,
            green,
            blue,
            (f32::from(alpha) * opacity.clamp(0.0, 1.0)).round() as u8,
        ])
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f64::from(self.0[channel]), f64::from(other.0[channel]));
            (from + (to - from) * share + 0.5) as u8
        }))
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue, alpha]): Colour) -> Self {
        let opaque = format!("#{red:02x}{green:02x}{blue:02x}");
        if alpha == 255 {
            opaque
        } else {
            format!("{opaque}{alpha:02x}")
        }
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.strip_prefix('#').unwrap_or_default();
        match (digits.len(), u32::from_str_radix(digits, 16)) {
            (6, Ok(hex)) => Ok(Self::rgb(hex)),
            (8, Ok(hex)) => Ok(Self(hex.to_be_bytes())),
            _ => Err(format!("{text:?} is not a colour such as \"#ff8800\"")),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dash {
    #[default]
    Solid,
    Dotted,
    SparseDots,
    Short,
    Long,
    Chain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// None takes the layer's colour.
    pub colour: Option<Colour>,
    pub width: f32,
    pub dash: Dash,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            colour: None,
            width: 1.2,
            dash: Dash::Solid,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FrontKind {
    Cold,
    Warm,
    Occluded,
    Stationary,
    StationaryOccluded,
    DryLine,
    Ridge,
    /// Dashes parted by two dots: a squall or shear line.
    Instability,
    Convergence,
    /// The outline of cloud or weather.
    Scalloped,
    /// Ends in an arrowhead of one of six styles.
    Arrow(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum FrontStage {
    #[default]
    Surface,
    Aloft,
    Forming,
    Dissipating,
}

/// Pips stand on the left of the line as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Front {
    pub kind: FrontKind,
    pub stage: FrontStage,
    /// Replaces the warm side's colour on a two-colour front.
    pub second_colour: Option<Colour>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    Solid,
    /// A pattern number, which picks the direction of the hatching.
    Hatched(u8),
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// A part of one point is a dot.
    pub parts: Vec<Vec<Point>>,
    pub pen: Pen,
    pub front: Option<Front>,
    pub fill: Option<Fill>,
    /// The contour's value.
    pub label: Option<String>,
    /// Where the product writes that value as text of its own. While one of these is in view, no label is added.
    pub labelled_at: Vec<Point>,
}

impl Line {
    pub fn new(parts: Vec<Vec<Point>>, pen: Pen) -> Self {
        Self {
            parts,
            pen,
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub at: Point,
    pub kind: MarkKind,
    /// None takes the layer's colour.
    pub colour: Option<Colour>,
    /// Multiplies the usual size.
    pub size: f32,
    /// Where marks would overlap, the higher rank stays. None is never thinned out.
    pub rank: Option<u8>,
    /// A symbol has its lower left corner on the point, and not its centre.
    pub stands_on_corner: bool,
}

#[derive(Clone, Debug)]
pub enum MarkKind {
    Text(Box<Text>),
    Symbol {
        symbol: Symbol,
        label: String,
    },
    Barb(Barb),
    Arrow(Arrow),
    /// Of true size on the map, but never too small to see.
    Circle {
        own_radius: f64,
        pen: Pen,
        spikes: bool,
    },
    Station(Box<Station>),
}

impl Mark {
    /// The same for marks that stand on the very same point.
    pub fn anchor_key(at: Point) -> [u64; 2] {
        [at.x, at.y].map(f64::to_bits)
    }

    /// The rank of a mark that crowds others out but is never thinned itself, such as a pressure centre.
    pub const ESSENTIAL: u8 = u8::MAX;

    pub fn new(at: Point, kind: MarkKind) -> Self {
        Self {
            at,
            kind,
            colour: None,
            size: 1.0,
            rank: None,
            stands_on_corner: false,
        }
    }

    pub fn symbol(at: Point, symbol: Symbol) -> Self {
        Self::new(
            at,
            MarkKind::Symbol {
                symbol,
                label: String::new(),
            },
        )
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

    pub fn ranked(self, rank: u8) -> Self {
        Self {
            rank: Some(rank),
            ..self
        }
    }

    /// All the words drawn at the mark.
    pub fn shown_text(&self) -> String {
        match &self.kind {
            MarkKind::Text(text) => text.lines().join(" "),
            MarkKind::Symbol { symbol, label } => {
                format!("{} {label}", symbol.letters().unwrap_or(""))
                    .trim()
                    .to_owned()
            }
            MarkKind::Arrow(arrow) => arrow.label.clone(),
            MarkKind::Station(station) => {
                let words = [
                    &station.id,
                    &station.upper_left,
                    &station.lower_left,
                    &station.upper_right,
                    &station.right,
                ];
                words
                    .into_iter()
                    .filter(|word| !word.is_empty())
                    .cloned()
                    .collect::<Vec<_>>()
                    .join(" ")
            }
            MarkKind::Barb(_) | MarkKind::Circle { .. } => String::new(),
        }
    }

    pub fn barb(&self) -> Option<Barb> {
        match &self.kind {
            MarkKind::Barb(barb) => Some(*barb),
            MarkKind::Station(station) => station.wind,
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Barb {
    /// Where the wind blows from, clockwise.
    pub direction_deg: f32,
    /// Whether the direction counts from true north, or from the product's own "up".
    pub true_north: bool,
    pub speed_kt: f32,
    pub gust_kt: Option<f32>,
    /// None goes by the latitude.
    pub southern: Option<bool>,
}

impl Barb {
    /// Faster than any wind that has been measured.
    pub const GREATEST_SPEED_KT: f32 = 450.0;

    /// False if a fill stands for the direction or the speed.
    pub fn is_possible(&self) -> bool {
        (0.0..=360.0).contains(&self.direction_deg)
            && (0.0..=Self::GREATEST_SPEED_KT).contains(&self.speed_kt)
    }

    pub fn true_wind(direction_deg: f32, speed_kt: f32) -> Self {
        Self {
            direction_deg,
            true_north: true,
            speed_kt,
            gust_kt: None,
            southern: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Arrow {
    /// Where it points, clockwise from the product's own "up".
    pub heading_deg: f32,
    pub length: f32,
    /// Where along it the anchor lies: 0 at the tail, 1 at the head.
    pub anchor: f32,
    pub label: String,
    pub label_side: Side,
}

/// Where words stand, on the screen, from the point that they belong to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Left,
    On,
    Right,
}

/// A station model. The words are ready to print.
#[derive(Clone, Debug, Default)]
pub struct Station {
    pub id: String,
    pub centre: Option<Symbol>,
    pub wind: Option<Barb>,
    pub weather: Option<Symbol>,
    pub tendency: Option<Symbol>,
    pub cloud: Option<Symbol>,
    pub upper_left: String,
    pub lower_left: String,
    pub upper_right: String,
    pub right: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Typeface {
    #[default]
    Mono,
    Sans,
    Italic,
    Hollow,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TextBackground {
    #[default]
    Halo,
    /// Clears the area beneath, in this colour or the ground's.
    Blank(Option<Colour>),
    Reverse,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Glyphs {
    Words(String),
    Symbol(Symbol),
}

/// Glyphs that start in a character cell, counted right and down from the anchor's.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub column: f32,
    pub line: f32,
    pub glyphs: Glyphs,
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub runs: Vec<Run>,
    /// Right and down, the same at any zoom.
    pub offset: Vec2,
    /// The point of the whole block that stands on the anchor, as shares right and down.
    /// None is the lower left of the first cell, or its centre if a symbol stands there.
    pub justify: Option<(f32, f32)>,
    /// Clockwise.
    pub rotation_deg: f32,
    pub typeface: Typeface,
    pub backdrop: TextBackground,
}

impl Text {
    pub fn plain(words: impl Into<String>) -> Self {
        Self {
            runs: vec![Run {
                column: 0.0,
                line: 0.0,
                glyphs: Glyphs::Words(words.into()),
            }],
            ..Self::default()
        }
    }

    /// A label that stands to the lower right of a symbol.
    pub fn beside(words: impl Into<String>) -> Self {
        Self {
            offset: Vec2::new(7.0, 4.0),
            justify: Some((0.0, 0.0)),
            ..Self::plain(words)
        }
    }

    /// The words, line by line from the top.
    pub fn lines(&self) -> Vec<String> {
        let mut runs: Vec<&Run> = self.runs.iter().collect();
        runs.sort_by(|a, b| {
            a.line
                .total_cmp(&b.line)
                .then(a.column.total_cmp(&b.column))
        });
        let words = |run: &&Run| match &run.glyphs {
            Glyphs::Words(words) => Some(words.trim().to_owned()),
            Glyphs::Symbol(symbol) => symbol.letters().map(str::to_owned),
        };
        let lines = runs
            .chunk_by(|a, b| a.line == b.line)
            .map(|line| line.iter().filter_map(words).collect::<Vec<_>>().join(" "));
        lines.filter(|line| !line.is_empty()).collect()
    }
}
