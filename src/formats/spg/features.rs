//! How storm features look: cells, hail, mesocyclones and vortex signatures.

use kurbo::{Point, Vec2};

use super::ShapeName;
use crate::scene::{Colour, Dash, Fact, Mark, MarkKind, Pen, Symbol, Text};

/// The name of the crossed circle among the scene's symbols.
pub const STORM_CELL_SYMBOL: &str = "storm cell";
/// Where text would overlap, a storm's identifier stays and other labels give way.
pub const IDENTIFIER_RANK: u8 = 2;
const LABEL_RANK: u8 = 1;

/// A circulation of at least this strength rank is a mesocyclone.
pub const MIN_STRONG_RANK: f64 = 5.0;

const HAIL_COLOUR: Colour = Colour::rgb(0x3DFF6E);
const MESOCYCLONE_COLOUR: Colour = Colour::rgb(0xFFE600);
const VORTEX_COLOUR: Colour = Colour::rgb(0xFF3B3B);
const EXTRAPOLATED_COLOUR: Colour = Colour::rgb(0xB4B9C3);
const THIN_RING_WIDTH: f32 = 1.2;
const THICK_RING_WIDTH: f32 = 3.0;

/// How a circulation is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    /// A thin ring.
    Weak,
    /// A thick ring.
    Strong,
    /// A thick ring with spikes.
    StrongWithLowBase,
}

/// A symbol that is ready to be added to the scene.
pub struct Feature {
    pub shape: ShapeName,
    pub mark: Mark,
    pub attributes: Vec<Fact>,
}

impl Feature {
    pub fn new(group: &'static str, name: &'static str, mark: Mark) -> Self {
        Self {
            shape: ShapeName::new(group, name),
            mark,
            attributes: Vec::new(),
        }
    }

    /// A point that has no symbol of its own.
    pub fn dot(group: &'static str, name: &'static str, at: Point) -> Self {
        Self::new(group, name, Mark::symbol(at, Symbol::Named("dot")))
    }

    /// A ring of true size.
    pub fn circulation(at: Point, radius_km: f64, strength: Strength) -> Self {
        let (width, meaning) = match strength {
            Strength::Weak => (THIN_RING_WIDTH, "Weak circulation"),
            Strength::Strong => (THICK_RING_WIDTH, "Mesocyclone"),
            Strength::StrongWithLowBase => (THICK_RING_WIDTH, "Mesocyclone with a low base"),
        };
        let ring = MarkKind::Circle {
            local_radius: radius_km,
            pen: Pen {
                colour: Some(MESOCYCLONE_COLOUR),
                width,
                dash: Dash::Solid,
            },
            spikes: strength == Strength::StrongWithLowBase,
        };
        let mark = Mark::new(at, ring)
            .coloured(MESOCYCLONE_COLOUR)
            .meaning(meaning);
        Self::new("Mesocyclones", "Mesocyclone", mark)
    }

    pub fn vortex(at: Point) -> Self {
        let mark = vortex_mark(at, "vortex").meaning("Tornado vortex signature");
        Self::new("Vortex signatures", "Tornado vortex signature", mark)
    }

    pub fn elevated_vortex(at: Point) -> Self {
        let mark = vortex_mark(at, "elevated vortex").meaning("Vortex signature aloft");
        Self::new(
            "Vortex signatures",
            "Elevated tornado vortex signature",
            mark,
        )
    }

    /// A triangle, large for severe hail and small for any hail. It is filled from a probability of
    /// 50 %, and open from 30 %.
    pub fn hail(at: Point, any_percent: i64, severe_percent: i64, size_in: i64) -> Self {
        let (symbol, size, meaning) = match (severe_percent, any_percent) {
            (50.., _) => ("filled triangle", 1.5, "Severe hail, 50 % or more"),
            (30.., _) => ("open triangle", 1.5, "Severe hail, 30 to 50 %"),
            (_, 50..) => ("filled triangle", 0.9, "Hail, 50 % or more"),
            (_, 30..) => ("open triangle", 0.9, "Hail, 30 to 50 %"),
            (_, 0..) => ("dot", 0.7, "Hail, under 30 %"),
            (_, ..0) => return Self::unknown_hail(at),
        };
        let label = if size_in > 0 {
            format!("{size_in}\"")
        } else {
            String::new()
        };
        let symbol = Symbol::Named(symbol);
        let mut mark = Mark::new(at, MarkKind::Symbol { symbol, label }).coloured(HAIL_COLOUR);
        mark.size = size;
        Self::new("Hail", "Hail", mark.meaning(meaning))
    }

    /// A cell that is beyond the range of the algorithm, which is not one without hail.
    fn unknown_hail(at: Point) -> Self {
        let mark = Mark::symbol(at, Symbol::Letters("?"))
            .coloured(EXTRAPOLATED_COLOUR)
            .meaning("Hail not known: too far away");
        Self::new("Hail", "Hail", mark)
    }

    pub fn storm_identifier(at: Point, identifier: String) -> Self {
        // Lower down, it would run into the foot of a hail symbol and the size under that.
        let text = Text {
            offset: Vec2::new(7.0, -15.0),
            ..Text::beside(identifier)
        };
        let mark = Mark::text(at, text).ranked(IDENTIFIER_RANK);
        Self::new("Storm identifiers", "Storm cell", mark)
    }

    pub fn storm_circle(at: Point, radius_px: f64) -> Self {
        /// The radius of a symbol of the usual size.
        const SYMBOL_RADIUS_PX: f32 = 5.0;
        // The symbol for a clear sky is an empty circle.
        let mut mark = Mark::symbol(at, Symbol::Sky(0));
        mark.size = (radius_px as f32 / SYMBOL_RADIUS_PX).clamp(0.4, 8.0);
        Self::new("Storm cells", "Storm circle", mark)
    }

    /// Marks a feature that was not seen in this scan, but carried on from the last one.
    pub fn extrapolated(mut self) -> Self {
        match &mut self.mark.kind {
            MarkKind::Circle { pen, .. } => {
                *pen = Pen {
                    colour: Some(EXTRAPOLATED_COLOUR),
                    width: THIN_RING_WIDTH,
                    dash: Dash::Short,
                };
                self.shape.name = "Extrapolated mesocyclone";
            }
            MarkKind::Symbol { label, .. } => {
                *label = "EXT".into();
                self.shape.name = "Extrapolated vortex signature";
            }
            _ => {}
        }
        self.mark.colour = Some(EXTRAPOLATED_COLOUR);
        self.mark.meaning = Some(self.shape.name);
        self
    }
}

/// It is larger than other symbols and has an outline, since it mostly stands on red echoes.
fn vortex_mark(at: Point, symbol: &'static str) -> Mark {
    let mut mark = Mark::symbol(at, Symbol::Named(symbol)).coloured(VORTEX_COLOUR);
    mark.size = 1.3;
    mark.outline = Some(Colour::rgb(0xFFFFFF));
    mark
}

/// Text that stands beside a feature.
pub fn label_mark(at: Point, text: impl Into<String>) -> Mark {
    Mark::text(at, Text::beside(text)).ranked(LABEL_RANK)
}
