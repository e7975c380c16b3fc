//! The shapes of symbols, about 14 points across and centred on the origin, y down.
//!
//! A recipe is pieces parted by `;`. `S` strokes an SVG path and `F` fills one. Any other piece names
//! another shape, perhaps followed by `@ x y scale`; a negative scale mirrors it. `w45` is weather 45.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use kurbo::{Affine, BezPath};

use crate::panics::locked;
use crate::scene::{Icing, Symbol};

#[derive(Default)]
pub struct Outline {
    pub strokes: BezPath,
    pub fills: BezPath,
}

#[rustfmt::skip]
const SHAPES: &[(&str, &str)] = &[
    ("ring", "S M-5 0A5 5 0 1 1 5 0A5 5 0 1 1 -5 0Z"), ("disc", "F M-5 0A5 5 0 1 1 5 0A5 5 0 1 1 -5 0Z"),
    ("dot", "disc @ 0 0 .45"), ("storm cell", "ring; cross @ 0 0 .7"), ("calm", "ring; ring @ 0 0 .55"),
    ("plus", "S M-5 0H5M0 -5V5"), ("minus", "S M-5 0H5"), ("cross", "S M-4 -4L4 4M4 -4L-4 4"),
    ("diamond", "S M0 -5L5 0L0 5L-5 0Z"), ("square", "S M-4.5 -4.5H4.5V4.5H-4.5Z"),
    ("star", "F M0 -6.5L1.6 -2.1L6.2 -2L2.5 .8L3.8 5.3L0 2.6L-3.8 5.3L-2.5 .8L-6.2 -2L-1.6 -2.1Z"),
    ("open triangle", "S M0 -6L6 4.5H-6Z"), ("filled triangle", "F M0 -6L6 4.5H-6Z; open triangle"),
    ("elevated vortex", "S M0 7L7 -5H-7Z"), ("vortex", "F M0 7L7 -5H-7Z; elevated vortex"),
    ("arrowhead", "S M-4 4L0 -5L4 4"), ("radar", "S M-4 -6A7 7 0 0 0 6 3ZM1 -1.5L4 -5M-1 3L-3 7H3Z"),
    ("rain", "disc @ 0 0 .42"), ("drizzle", "disc @ 0 -.6 .36; S M1.5 -.4Q1.4 2.2 -.8 3.2"),
    ("snow", "S M-2.8 0H2.8M-1.4 -2.4L1.4 2.4M1.4 -2.4L-1.4 2.4"), ("hail", "F M0 -2.8L2.8 2.2H-2.8Z"), ("pellet", "open triangle @ 0 0 .45"),
    ("shower", "S M-4 -4H4L0 5Z"), ("heavy shower", "shower; S M-3 -1.5H3"),
    ("freezing", "S M-7 3C-9 -5 -1 -6 0 0S9 5 7 -3"), ("past hour", "S M-1.5 -7H1.5V7H-1.5"),
    ("past hour, top", "S M-1.5 -7H1.5V7"), ("past hour, bottom", "S M1.5 -7V7H-1.5"),
    ("right bar", "S M6 -6V6"), ("left bar", "S M-6 -6V6"),
    ("distant fog, left", "S M-6 -6Q-10 0 -6 6"), ("distant fog, right", "S M6 -6Q10 0 6 6"),
    ("brackets", "distant fog, left; distant fog, right"), ("after", "past hour @ 6 0 1"),
    ("ess", "S M3.5 -4C2 -7.5 -4 -6.5 -3.5 -3S3.5 -1 3.5 3S-2 7.5 -3.5 4"),
    ("heavy thunderstorm", "S M-5 6V-6H5L1 -2L5 1L1.5 6M1.3 3L1.5 6L4.4 5"),
    ("small storm", "w17 @ 0 2.5 .8"), ("small shower", "shower @ 0 3 1"), ("small heavy shower", "heavy shower @ 0 3 1"),
    ("storm over", "w17 @ -4.5 0 .8; past hour @ 1 0 1"),
    ("slight rain after", "rain"), ("heavy rain after", "w62"), ("slight snow after", "snow"), ("heavy snow after", "w72"),
    ("slight hail after", "pellet"), ("heavy hail after", "pellet @ 0 -3.5 1; pellet @ 0 3.5 1"),
    ("thunderstorm with snow", "small storm; snow @ 0 -6 1"), ("thunderstorm with rain and snow", "small storm; rain @ -3 -6 1; snow @ 3 -6 1"),
    ("arms", "S M-4 0Q-4 -8 3 -9M4 0Q4 8 -3 9"), ("tropical storm", "ring @ 0 0 .8; arms"), ("hurricane", "disc @ 0 0 .9; arms"),
    ("southern tropical storm", "tropical storm @ 0 0 -1"), ("southern hurricane", "hurricane @ 0 0 -1"),
    ("subtropical storm", "tropical storm; S M-4 0H4"), ("tropical depression", "ring; cross @ 0 0 .85"), ("subtropical depression", "ring; minus"),
    ("vorticity maximum", "cross @ 0 0 1.3"), ("triple point", "S M0 -6V0L5 4M0 0L-5 4; dot"),
    ("instability line", "S M-9 0H-4.500M4.5 0H9; disc @ -1.6 0 .22; disc @ 1.6 0 .22"),
    ("icing", "S M-6 -4A6 6 0 0 0 6 -4"),
];

/// WMO code table 4677.
#[rustfmt::skip]
const WEATHER: [&str; 100] = [
    "ring", "ring; S M0 5V8", "ring; S M-8 0H-5M5 0H8", "ring; S M0 -5V-8", "S M-5 7V-5Q-3 -8 -1.5 -5T2 -5T5.5 -5",
    "S M0 0C-3 -5 -7 -3 -7 0S-3 5 0 0S7 -3 7 0S3 5 0 0", "ess", "ess; S M0 -8V8", "S M3 -7C-6 -7 -5 -1 2 -2C-6 -1 -5 4 2 3C-3 3 -3 7 2 7", "w31 @ 0 0 .8; brackets",
    "S M-6 -2H6M-6 2H6", "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H-1.500M1.5 0H6M-6 3.500H-1.500M1.5 3.500H6", "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H-1.500M1.5 0H6M-6 3.500H6",
    "S M3 -7L-3 0L3 6M0 5.600L3 6L2.7 3", "rain @ 0 -1 1; S M-5 2Q0 7 5 2", "rain; S M-7 -5Q-2 0 -7 5M7 -5Q2 0 7 5", "rain; brackets @ 0 0 .75",
    "S M-5 6V-6H5L0 0L5 6M2 5.500L5 6L4.9 3", "S M-5 -6L0 -3L5 -6L0 6Z", "S M-5 -7L-2 -4V4L-5 7M5 -7L2 -4V4L5 7",
    "drizzle; after", "rain; after", "snow; after", "w68; after", "freezing @ -1 0 .8; after", "w80; after", "w85; after", "w89; after", "w45 @ -1 0 .9; after", "w17 @ -1 0 .9; after",
    "w31; right bar @ 3 0 1", "ess; S M-7 0H7M4.5 -2L7 0L4.5 2", "w31; left bar @ -3 0 1", "w34; right bar @ 3 0 1", "ess; S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3", "w34; left bar @ -3 0 1",
    "S M-7 0H7M4.5 -2L7 0L4.5 2M0 -7V7M-2 4.500L0 7L2 4.5", "S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3M0 -7V7M-2 4.500L0 7L2 4.5",
    "S M-7 0H7M4.5 -2L7 0L4.5 2M0 -7V7M-2 -4.500L0 -7L2 -4.5", "S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3M0 -7V7M-2 -4.500L0 -7L2 -4.5",
    "w45 @ 0 0 .85; brackets", "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H6M-6 3.500H-1.500M1.5 3.500H6", "w44; right bar @ 2 0 1", "w45; right bar @ 2 0 1",
    "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H6M-6 3.500H6", "S M-6 -3.500H6M-6 0H6M-6 3.500H6", "w44; left bar @ -2 0 1", "w45; left bar @ -2 0 1",
    "w44; S M-3 -3.500L0 3.500L3 -3.5", "w45; S M-3 -3.500L0 3.500L3 -3.5",
    "drizzle", "drizzle @ -3 0 1; drizzle @ 3 0 1", "drizzle @ 0 -3.5 1; drizzle @ 0 3.5 1", "drizzle @ 0 -3 1; w51 @ 0 3 1",
    "drizzle @ 0 -6 .9; drizzle @ 0 0 .9; drizzle @ 0 6 .9", "drizzle @ 0 -5 1; drizzle @ -4.5 0 1; drizzle @ 4.5 0 1; drizzle @ 0 5 1",
    "freezing; drizzle @ -3.9 0 .8", "w56; drizzle @ 3.9 -1 .8", "rain @ 0 -3.5 1; drizzle @ 0 3 1", "drizzle @ 0 -6.5 .9; rain; drizzle @ 0 5.5 .9",
    "rain", "rain @ -3 0 1; rain @ 3 0 1", "rain @ 0 -3 1; rain @ 0 3 1", "rain @ 0 -3 1; w61 @ 0 2.5 1",
    "rain @ 0 -5.5 1; rain; rain @ 0 5.5 1", "rain @ 0 -4.5 1; rain @ -4.5 0 1; rain @ 4.5 0 1; rain @ 0 4.5 1",
    "freezing; rain @ -3.9 .3 .8", "w66; rain @ 3.9 -.3 .8", "rain @ 0 -3.5 1; snow @ 0 3 1", "snow @ 0 -6 1; rain; snow @ 0 6 1",
    "snow", "snow @ -3.7 0 1; snow @ 3.7 0 1", "snow @ 0 -3.5 1; snow @ 0 3.5 1", "snow @ 0 -3.3 1; w71 @ 0 3 1",
    "snow @ 0 -6.2 1; snow; snow @ 0 6.2 1", "snow @ 0 -5 1; snow @ -5 0 1; snow @ 5 0 1; snow @ 0 5 1",
    "S M-7 0H7M-4.5 -2L-7 0L-4.5 2M4.5 -2L7 0L4.5 2", "open triangle @ 0 -.5 .7; S M-7 0H7", "cross @ 0 0 .7; S M-7 0H7", "open triangle; disc @ 0 1 .3",
    "small shower; rain @ 0 -4.5 1", "small heavy shower; rain @ 0 -4.5 1", "small shower; w62 @ 0 -6 .8", "small shower; w68 @ 0 -6.5 .8", "small heavy shower; w68 @ 0 -6.5 .8",
    "small shower; snow @ 0 -5 1", "small heavy shower; snow @ 0 -5 1", "small shower; pellet @ 0 -5 1", "small heavy shower; pellet @ 0 -5 1", "small shower; hail @ 0 -5 1",
    "small heavy shower; hail @ 0 -5 1", "storm over; rain @ 6 0 1", "storm over; w62 @ 6 0 1", "storm over; snow @ 6.5 0 1", "storm over; w72 @ 6.5 0 1",
    "small storm; rain @ 0 -5.5 1", "small storm; pellet @ 0 -6 1", "heavy thunderstorm @ 0 2.5 .8; rain @ 0 -5.5 1", "small storm; w31 @ 0 -6.5 .5", "heavy thunderstorm @ 0 2.5 .8; pellet @ 0 -6 1",
];

#[rustfmt::skip]
const SKY: [&str; 11] = [
    "ring", "ring; S M0 -5V5", "ring; F M0 0V-5A5 5 0 0 1 5 0Z", "ring; F M0 0V-5A5 5 0 0 1 5 0Z; S M0 0V5", "ring; F M0 -5A5 5 0 0 1 0 5Z",
    "ring; F M0 -5A5 5 0 0 1 0 5Z; S M-5 0H0", "ring; F M0 0V-5A5 5 0 1 1 -5 0Z", "ring; F M1.1 -4.900A5 5 0 0 1 1.1 4.900ZM-1.1 4.900A5 5 0 0 1 -1.1 -4.900Z",
    "ring; disc", "ring; cross @ 0 0 .85", "ring; S M-2.3 2.300V-2.300L0 1L2.3 -2.300V2.3",
];

const TENDENCY: [&str; 9] = [
    "S M-5 5L1 -5L5 0",
    "S M-6 5L0 -4H6",
    "S M-4 5L4 -5",
    "S M-5 0L-1 5L5 -5",
    "minus",
    "S M-5 -5L1 5L5 0",
    "S M-6 -5L0 4H6",
    "S M-4 -5L4 5",
    "S M-5 0L-1 -5L5 5",
];

/// Low, middle and high, each from type 1 to type 9.
#[rustfmt::skip]
const CLOUDS: [[&str; 9]; 3] = [
    ["S M-6 3A6 6 0 0 1 6 3Z", "S M-6 5A6 5 0 0 1 6 5ZM-3 .6A3.2 3.8 0 1 1 3 .6", "S M-6 5A6 5 0 0 1 6 5ZM-3 .6A3.2 3.8 0 1 1 3 .6M0 -4.500V0",
     "S M-3.5 -2A3.5 3.5 0 0 1 3.5 -2ZM-7 1H-3.500A3.5 3.5 0 0 0 3.5 1H7", "S M-7 -1H-3.500A3.5 3.5 0 0 0 3.5 -1H7", "S M-7 0H7", "S M-7 0H-3.500M-1.7 0H1.700M3.5 0H7",
     "S M-5 7A5 4.5 0 0 1 5 7ZM-7 -4H-3.500A3.5 3.5 0 0 0 3.5 -4H7", "S M-6 6A6 5 0 0 1 6 6ZM-2.5 1.400L-5.5 -5H5.500L2.5 1.4"],
    ["S M3 -5L-6 4H6", "S M1 -5L-7 4H7M5 -5L-3 4", "S M-7 -2A3.5 4 0 0 0 0 -2A3.5 4 0 0 0 7 -2", "S M2 -6L-4 1A4 4 0 0 0 4 1",
     "S M0 -6L-6 1A3 3.5 0 0 0 0 1A3 3.5 0 0 0 6 1", "S M-7 -5A3.5 4 0 0 0 0 -5A3.5 4 0 0 0 7 -5M-4 5A4 5 0 0 1 4 5", "S M0 -6L-6 1H6M-6 1A3 3.5 0 0 0 0 1A3 3.5 0 0 0 6 1",
     "S M-5 5V-4A5 4.5 0 0 0 5 -4V5", "S M1 -7L-4 -2A3 3 0 0 0 2 -2M-4 -2L-6 3A3 3 0 0 0 0 3A3 3 0 0 0 6 3"],
    ["S M-7 3H4A3 3 0 0 0 4 -3", "S M-7 3H4A3 3 0 0 0 4 -3M0 3A3 3 0 0 0 0 -3", "S M-7 -3H4A3 3 0 0 1 4 3", "S M-5 6L4 -1A2.8 2.8 0 0 0 0 -5",
     "S M7 4H-5L1 -1A2.5 2.5 0 0 0 -2.5 -4.5", "S M7 5H-6L4 -2A2.5 2.5 0 0 0 .5 -5.5", "S M-4 -3A3 3 0 0 0 -4 3H4A3 3 0 0 0 4 -3", "S M-7 3H4A3 3 0 0 0 4 -3M-7 3V0",
     "S M-4 -6A2.3 2.3 0 0 1 -2.5 -2L-6 2A3 3 0 0 0 0 2A3 3 0 0 0 6 2"],
];

const ICING_BARS: [&str; 4] = [
    "icing",
    "icing; S M0 -2V6",
    "icing; S M-1.5 -2V6M1.5 -2V6",
    "icing; S M-2.7 -2V6M0 -2V6M2.7 -2V6",
];
const TURBULENCE: [&str; 3] = [
    "S M-4 3L0 -3L4 3",
    "S M-8 3H-4L0 -3L4 3H8",
    "S M-8 4H-4L0 -2L4 4H8M-3.5 -1.500L0 -6.500L3.5 -1.5",
];

fn recipe(symbol: Symbol) -> Option<String> {
    let pick = |table: &[&str], index: u8| {
        table
            .get(usize::from(index))
            .map(|&recipe| recipe.to_owned())
    };
    match symbol {
        Symbol::Weather(code) => pick(&WEATHER, code),
        Symbol::Sky(oktas) => pick(&SKY, oktas.min(10)),
        Symbol::Tendency(code) => pick(&TENDENCY, code),
        Symbol::LowCloud(kind) => pick(&CLOUDS[0], kind.checked_sub(1)?),
        Symbol::MiddleCloud(kind) => pick(&CLOUDS[1], kind.checked_sub(1)?),
        Symbol::HighCloud(kind) => pick(&CLOUDS[2], kind.checked_sub(1)?),
        Symbol::Turbulence(level) => pick(&TURBULENCE, level.checked_sub(1)?),
        Symbol::Icing(kind, level) => pick(&ICING_BARS, level).map(|bars| match kind {
            Icing::Plain => bars,
            Icing::Clear => bars + "; ring @ 0 -6 .35",
            Icing::Rime => bars + "; cross @ 0 -6 .45",
            Icing::Mixed => bars + "; ring @ -2.5 -6.5 .35; cross @ 2.5 -6.5 .45",
        }),
        Symbol::ShipCourse(0) => Some("calm".into()),
        Symbol::ShipCourse(_) => Some("S M0 7V-7M-3 -3L0 -7L3 -3".into()),
        Symbol::Feather(knots) => Some(match knots {
            0..5 => "S M-6 3H6".into(),
            5..10 => "S M-6 3H6M3 3L4.5 -1".into(),
            10..50 => "S M-6 3H4L7 -5".into(),
            50..100 => "S M-6 3H5; F M0 3L5 -5V3Z".into(),
            _ => "S M-8 3H7; F M2 3L7 -5V3ZM-3 3L2 -5V3Z".into(),
        }),
        Symbol::Named(name) => SHAPES
            .iter()
            .any(|shape| shape.0 == name)
            .then(|| name.to_owned()),
        Symbol::High | Symbol::Low | Symbol::Letters(_) => None,
    }
}

fn build(recipe: &str, transform: Affine, outline: &mut Outline) -> Option<()> {
    for piece in recipe.split(';').map(str::trim) {
        match piece.split_once(' ') {
            Some(("S", path)) => outline
                .strokes
                .extend(transform * BezPath::from_svg(path).ok()?),
            Some(("F", path)) => outline
                .fills
                .extend(transform * BezPath::from_svg(path).ok()?),
            _ => {
                let (name, placing) = piece.split_once(" @ ").unwrap_or((piece, "0 0 1"));
                let [x, y, scale]: [f64; 3] = placing
                    .split(' ')
                    .flat_map(str::parse)
                    .collect::<Vec<_>>()
                    .try_into()
                    .ok()?;
                let weather = name
                    .strip_prefix('w')
                    .and_then(|code| WEATHER.get(code.parse::<usize>().ok()?).copied());
                let named = weather.or_else(|| {
                    SHAPES
                        .iter()
                        .find(|shape| shape.0 == name)
                        .map(|shape| shape.1)
                })?;
                build(
                    named,
                    transform * Affine::new([scale, 0.0, 0.0, scale.abs(), x, y]),
                    outline,
                )?;
            }
        }
    }
    Some(())
}

/// None for a symbol that is letters, or that has no shape.
pub fn outline(symbol: Symbol) -> Option<Arc<Outline>> {
    static BUILT: LazyLock<Mutex<HashMap<Symbol, Option<Arc<Outline>>>>> =
        LazyLock::new(Mutex::default);
    let make = || {
        let turn_deg = if let Symbol::ShipCourse(eighths) = symbol {
            45.0 * f64::from(eighths)
        } else {
            0.0
        };
        let mut outline = Outline::default();
        build(
            &recipe(symbol)?,
            Affine::rotate(turn_deg.to_radians()),
            &mut outline,
        )
        .map(|()| Arc::new(outline))
    };
    locked(&BUILT).entry(symbol).or_insert_with(make).clone()
}
