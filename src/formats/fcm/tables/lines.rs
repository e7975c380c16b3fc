//! The line mnemonics of Table A2-1, and how each is drawn.

use super::elements::element_name;
use super::{look_up, number_after};
use crate::scene::FrontKind::{self, *};
use crate::scene::FrontStage::{self, *};
use crate::scene::{Colour, Dash, Fill, Front};

// The groups of the scene that lines go in.
pub const LINES_GROUP: &str = "Lines";
const FRONTS_GROUP: &str = "Fronts";
const AREAS_GROUP: &str = "Areas";

// Widths in points of the screen.
pub const THIN_WIDTH: f32 = 1.2;
const AREA_WIDTH: f32 = 1.6;
const FRONT_WIDTH: f32 = 2.2;

const RED: Colour = Colour::rgb(0xFF5A4D);
const GREEN: Colour = Colour::rgb(0x4DE070);
const BLUE: Colour = Colour::rgb(0x4DB8FF);
const YELLOW: Colour = Colour::rgb(0xFFD23D);
const CYAN: Colour = Colour::rgb(0x45E5E0);
const MAGENTA: Colour = Colour::rgb(0xFF6BD6);
const ORANGE: Colour = Colour::rgb(0xFF9A3D);
const VIOLET: Colour = Colour::rgb(0xB48CFF);
const SAND: Colour = Colour::rgb(0xE0C060);

/// The colours of `SL1` to `SL7` and `DL1` to `DL7`. The standard does not say which they are.
const NUMBERED_COLOURS: [Colour; 7] = [RED, GREEN, BLUE, YELLOW, CYAN, MAGENTA, ORANGE];

/// How a mnemonic's lines are named and drawn, unless the plot parameters say otherwise.
#[derive(Clone, Copy)]
pub struct LineStyle {
    pub group: &'static str,
    /// None if the mnemonic does not say what the line stands for.
    pub name: Option<&'static str>,
    /// The pips, scallops or arrowhead along the line.
    pub front: Option<Front>,
    pub dash: Dash,
    pub width: f32,
    pub colour: Option<Colour>,
    pub fill: Option<Fill>,
}

const UNNAMED_LINE: LineStyle = LineStyle {
    group: LINES_GROUP,
    name: None,
    front: None,
    dash: Dash::Solid,
    width: THIN_WIDTH,
    colour: None,
    fill: None,
};

const fn decoration(kind: FrontKind, stage: FrontStage) -> Option<Front> {
    Some(Front {
        kind,
        stage,
        second_colour: None,
    })
}

const fn plain(name: &'static str, dash: Dash) -> LineStyle {
    LineStyle {
        name: Some(name),
        dash,
        ..UNNAMED_LINE
    }
}

const fn front(name: &'static str, kind: FrontKind, stage: FrontStage) -> LineStyle {
    LineStyle {
        group: FRONTS_GROUP,
        front: decoration(kind, stage),
        width: FRONT_WIDTH,
        ..plain(name, Dash::Solid)
    }
}

const fn trough(name: &'static str) -> LineStyle {
    LineStyle {
        group: FRONTS_GROUP,
        colour: Some(ORANGE),
        width: FRONT_WIDTH,
        ..plain(name, Dash::Long)
    }
}

const fn arrow(name: &'static str, dash: Dash, arrowhead_style: u8) -> LineStyle {
    LineStyle {
        front: decoration(Arrow(arrowhead_style), Surface),
        ..plain(name, dash)
    }
}

const fn area(name: &'static str, dash: Dash, colour: Colour) -> LineStyle {
    LineStyle {
        group: AREAS_GROUP,
        colour: Some(colour),
        width: AREA_WIDTH,
        ..plain(name, dash)
    }
}

const fn scalloped(name: &'static str, colour: Colour) -> LineStyle {
    LineStyle {
        front: decoration(Scalloped, Surface),
        ..area(name, Dash::Solid, colour)
    }
}

const fn filled(name: &'static str, fill: Fill) -> LineStyle {
    LineStyle {
        group: AREAS_GROUP,
        fill: Some(fill),
        ..plain(name, Dash::Solid)
    }
}

/// Each mnemonic and its style.
#[rustfmt::skip]
const LINES: &[(&str, LineStyle)] = &[
    ("CFS", front("Cold front", Cold, Surface)),
    ("CFA", front("Cold front aloft", Cold, Aloft)),
    ("CFG", front("Cold frontogenesis", Cold, Forming)),
    ("CFX", front("Cold frontolysis", Cold, Dissipating)),
    ("WFS", front("Warm front", Warm, Surface)),
    ("WFA", front("Warm front aloft", Warm, Aloft)),
    ("WFG", front("Warm frontogenesis", Warm, Forming)),
    ("WFX", front("Warm frontolysis", Warm, Dissipating)),
    ("OFS", front("Occluded front", Occluded, Surface)),
    ("OFA", front("Occluded front aloft", Occluded, Aloft)),
    ("OFG", front("Occluded frontogenesis", Occluded, Forming)),
    ("OFX", front("Occluded frontolysis", Occluded, Dissipating)),
    ("SFS", front("Stationary front", Stationary, Surface)),
    ("SFA", front("Stationary front aloft", Stationary, Aloft)),
    ("SFG", front("Stationary frontogenesis", Stationary, Forming)),
    ("SFX", front("Stationary frontolysis", Stationary, Dissipating)),
    ("SOS", front("Stationary occluded front", StationaryOccluded, Surface)),
    ("SOA", front("Stationary occluded front aloft", StationaryOccluded, Aloft)),
    ("SOX", front("Stationary occluded frontolysis", StationaryOccluded, Dissipating)),
    ("DRY", front("Dry line", DryLine, Surface)),
    ("RDG", front("Ridge axis", Ridge, Surface)),
    ("TR7", front("700 mb temperature ridge", Ridge, Aloft)),
    ("INS", front("Shear or instability line", Instability, Surface)),
    ("SQL", front("Squall line", Instability, Surface)),
    ("CVL", front("Convergence line", Convergence, Surface)),
    ("TRO", trough("Trough axis")),
    ("STM", arrow("Streamline", Dash::Solid, 1)),
    ("AOA", arrow("Axis of advection", Dash::Long, 2)),
    ("ACZ", plain("Anticyclonic shear zone", Dash::Chain)),
    ("AUX", plain("Auxiliary contour", Dash::Short)),
    ("HSS", plain("Horizontal speed shear", Dash::Chain)),
    ("PVA", plain("Positive vorticity advection", Dash::Long)),
    ("ICD", plain("Ice edge", Dash::Chain)),
    ("ICE", plain("Ice cover", Dash::Solid)),
    ("B11", area("Ceiling under 1,000 ft or visibility under 1 mile", Dash::Solid, RED)),
    ("C33", scalloped("Ceiling under 3,000 ft or visibility under 3 miles", BLUE)),
    ("D10", scalloped("Ceiling under 10,000 ft", VIOLET)),
    ("LES", scalloped("Less than 2/8 cloud", SAND)),
    ("CVA", scalloped("Thunderstorm area", RED)),
    ("CAT", area("Clear-air turbulence", Dash::Long, YELLOW)),
    ("CVG", area("Convergence area", Dash::Chain, ORANGE)),
    ("HTF", area("Height fall area", Dash::Short, VIOLET)),
    ("ICG", area("Icing area", Dash::Dotted, BLUE)),
    ("WET", area("Precipitation area", Dash::Chain, GREEN)),
    ("SFIL", filled("Filled area", Fill::Solid)),
    ("HFIL", filled("Hatched area", Fill::Hatched(1))),
];

/// The style that a mnemonic gives to a symbolic line.
pub fn symbolic_style(mnemonic: &str) -> Option<LineStyle> {
    if let Some(style) = look_up(LINES, mnemonic) {
        return Some(style);
    }
    if let Some(colour) = numbered_colour("SL", mnemonic) {
        return Some(LineStyle {
            colour: Some(colour),
            ..UNNAMED_LINE
        });
    }
    if let Some(colour) = numbered_colour("DL", mnemonic) {
        return Some(LineStyle {
            colour: Some(colour),
            ..plain("Dashed line", Dash::Short)
        });
    }
    if let Some(arrowhead_style @ 1..=6) = number_after("AH", mnemonic) {
        return Some(arrow("Arrow", Dash::Solid, arrowhead_style));
    }
    contour_style(mnemonic)
}

/// An element's mnemonic marks a contour of that element.
pub fn contour_style(mnemonic: &str) -> Option<LineStyle> {
    Some(plain(element_name(mnemonic)?, Dash::Solid))
}

fn numbered_colour(prefix: &str, mnemonic: &str) -> Option<Colour> {
    let index = number_after(prefix, mnemonic)?.checked_sub(1)?;
    NUMBERED_COLOURS.get(usize::from(index)).copied()
}
