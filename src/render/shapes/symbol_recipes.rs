//! The shapes of symbols, written as recipes. A symbol is about 14 points across and centred on
//! the origin, with y down.
//!
//! A recipe is a list of parts separated by `;`. Each part is one of these:
//!
//! | Part | Meaning |
//! |---|---|
//! | `S path` | Strokes an SVG path. |
//! | `F path` | Fills an SVG path. |
//! | `name` | Adds one of the [`NAMED`] shapes. A name such as `w45` is [`WEATHER`] 45. |
//! | `name @ x y scale` | The same, moved and scaled. A negative scale mirrors left and right. |

/// Names and their recipes: the shapes of `Symbol::Named`, and parts that other recipes share.
#[rustfmt::skip]
pub const NAMED: &[(&str, &str)] = &[
    ("ring", "S M-5 0A5 5 0 1 1 5 0A5 5 0 1 1 -5 0Z"),
    ("disc", "F M-5 0A5 5 0 1 1 5 0A5 5 0 1 1 -5 0Z"),
    ("dot", "disc @ 0 0 .45"),
    ("storm cell", "ring; cross @ 0 0 .7"),
    ("calm", "ring; ring @ 0 0 .55"),
    ("plus", "S M-5 0H5M0 -5V5"),
    ("minus", "S M-5 0H5"),
    ("cross", "S M-4 -4L4 4M4 -4L-4 4"),
    ("diamond", "S M0 -5L5 0L0 5L-5 0Z"),
    ("square", "S M-4.5 -4.5H4.5V4.5H-4.5Z"),
    ("star", "F M0 -6.5L1.6 -2.1L6.2 -2L2.5 .8L3.8 5.3L0 2.6L-3.8 5.3L-2.5 .8L-6.2 -2L-1.6 -2.1Z"),
    ("open triangle", "S M0 -6L6 4.5H-6Z"),
    ("filled triangle", "F M0 -6L6 4.5H-6Z; open triangle"),
    ("elevated vortex", "S M0 7L7 -5H-7Z"),
    ("vortex", "F M0 7L7 -5H-7Z; elevated vortex"),
    ("arrowhead", "S M-4 4L0 -5L4 4"),
    ("radar", "S M-4 -6A7 7 0 0 0 6 3ZM1 -1.5L4 -5M-1 3L-3 7H3Z"),
    ("rain", "disc @ 0 0 .42"),
    ("drizzle", "disc @ 0 -.6 .36; S M1.5 -.4Q1.4 2.2 -.8 3.2"),
    ("snow", "S M-2.8 0H2.8M-1.4 -2.4L1.4 2.4M1.4 -2.4L-1.4 2.4"),
    ("hail", "F M0 -2.8L2.8 2.2H-2.8Z"),
    ("pellet", "open triangle @ 0 0 .45"),
    ("shower", "S M-4 -4H4L0 5Z"),
    ("heavy shower", "shower; S M-3 -1.5H3"),
    ("freezing", "S M-7 3C-9 -5 -1 -6 0 0S9 5 7 -3"),
    ("past hour", "S M-1.5 -7H1.5V7H-1.5"),
    ("past hour, top", "S M-1.5 -7H1.5V7"),
    ("past hour, bottom", "S M1.5 -7V7H-1.5"),
    ("right bar", "S M6 -6V6"),
    ("left bar", "S M-6 -6V6"),
    ("distant fog, left", "S M-6 -6Q-10 0 -6 6"),
    ("distant fog, right", "S M6 -6Q10 0 6 6"),
    ("brackets", "distant fog, left; distant fog, right"),
    ("after", "past hour @ 6 0 1"),
    ("ess", "S M3.5 -4C2 -7.5 -4 -6.5 -3.5 -3S3.5 -1 3.5 3S-2 7.5 -3.5 4"),
    ("heavy thunderstorm", "S M-5 6V-6H5L1 -2L5 1L1.5 6M1.3 3L1.5 6L4.4 5"),
    ("small storm", "w17 @ 0 2.5 .8"),
    ("small shower", "shower @ 0 3 1"),
    ("small heavy shower", "heavy shower @ 0 3 1"),
    ("storm over", "w17 @ -4.5 0 .8; past hour @ 1 0 1"),
    ("slight rain after", "rain"),
    ("heavy rain after", "w62"),
    ("slight snow after", "snow"),
    ("heavy snow after", "w72"),
    ("slight hail after", "pellet"),
    ("heavy hail after", "pellet @ 0 -3.5 1; pellet @ 0 3.5 1"),
    ("thunderstorm with snow", "small storm; snow @ 0 -6 1"),
    ("thunderstorm with rain and snow", "small storm; rain @ -3 -6 1; snow @ 3 -6 1"),
    ("arms", "S M-4 0Q-4 -8 3 -9M4 0Q4 8 -3 9"),
    ("tropical storm", "ring @ 0 0 .8; arms"),
    ("hurricane", "disc @ 0 0 .9; arms"),
    ("southern tropical storm", "tropical storm @ 0 0 -1"),
    ("southern hurricane", "hurricane @ 0 0 -1"),
    ("subtropical storm", "tropical storm; S M-4 0H4"),
    ("tropical depression", "ring; cross @ 0 0 .85"),
    ("subtropical depression", "ring; minus"),
    ("vorticity maximum", "cross @ 0 0 1.3"),
    ("triple point", "S M0 -6V0L5 4M0 0L-5 4; dot"),
    ("instability line", "S M-9 0H-4.500M4.5 0H9; disc @ -1.6 0 .22; disc @ 1.6 0 .22"),
    ("icing", "S M-6 -4A6 6 0 0 0 6 -4"),
];

/// Present weather, WMO code table 4677.
#[rustfmt::skip]
pub const WEATHER: [&str; 100] = [
    /* 00 */ "ring",
    /* 01 */ "ring; S M0 5V8",
    /* 02 */ "ring; S M-8 0H-5M5 0H8",
    /* 03 */ "ring; S M0 -5V-8",
    /* 04 */ "S M-5 7V-5Q-3 -8 -1.5 -5T2 -5T5.5 -5",
    /* 05 */ "S M0 0C-3 -5 -7 -3 -7 0S-3 5 0 0S7 -3 7 0S3 5 0 0",
    /* 06 */ "ess",
    /* 07 */ "ess; S M0 -8V8",
    /* 08 */ "S M3 -7C-6 -7 -5 -1 2 -2C-6 -1 -5 4 2 3C-3 3 -3 7 2 7",
    /* 09 */ "w31 @ 0 0 .8; brackets",
    /* 10 */ "S M-6 -2H6M-6 2H6",
    /* 11 */ "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H-1.500M1.5 0H6M-6 3.500H-1.500M1.5 3.500H6",
    /* 12 */ "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H-1.500M1.5 0H6M-6 3.500H6",
    /* 13 */ "S M3 -7L-3 0L3 6M0 5.600L3 6L2.7 3",
    /* 14 */ "rain @ 0 -1 1; S M-5 2Q0 7 5 2",
    /* 15 */ "rain; S M-7 -5Q-2 0 -7 5M7 -5Q2 0 7 5",
    /* 16 */ "rain; brackets @ 0 0 .75",
    /* 17 */ "S M-5 6V-6H5L0 0L5 6M2 5.500L5 6L4.9 3",
    /* 18 */ "S M-5 -6L0 -3L5 -6L0 6Z",
    /* 19 */ "S M-5 -7L-2 -4V4L-5 7M5 -7L2 -4V4L5 7",
    /* 20 */ "drizzle; after",
    /* 21 */ "rain; after",
    /* 22 */ "snow; after",
    /* 23 */ "w68; after",
    /* 24 */ "freezing @ -1 0 .8; after",
    /* 25 */ "w80; after",
    /* 26 */ "w85; after",
    /* 27 */ "w89; after",
    /* 28 */ "w45 @ -1 0 .9; after",
    /* 29 */ "w17 @ -1 0 .9; after",
    /* 30 */ "w31; right bar @ 3 0 1",
    /* 31 */ "ess; S M-7 0H7M4.5 -2L7 0L4.5 2",
    /* 32 */ "w31; left bar @ -3 0 1",
    /* 33 */ "w34; right bar @ 3 0 1",
    /* 34 */ "ess; S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3",
    /* 35 */ "w34; left bar @ -3 0 1",
    /* 36 */ "S M-7 0H7M4.5 -2L7 0L4.5 2M0 -7V7M-2 4.500L0 7L2 4.5",
    /* 37 */ "S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3M0 -7V7M-2 4.500L0 7L2 4.5",
    /* 38 */ "S M-7 0H7M4.5 -2L7 0L4.5 2M0 -7V7M-2 -4.500L0 -7L2 -4.5",
    /* 39 */ "S M-7 -1H5M-7 1H5M4 -3L7.5 0L4 3M0 -7V7M-2 -4.500L0 -7L2 -4.5",
    /* 40 */ "w45 @ 0 0 .85; brackets",
    /* 41 */ "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H6M-6 3.500H-1.500M1.5 3.500H6",
    /* 42 */ "w44; right bar @ 2 0 1",
    /* 43 */ "w45; right bar @ 2 0 1",
    /* 44 */ "S M-6 -3.500H-1.500M1.5 -3.500H6M-6 0H6M-6 3.500H6",
    /* 45 */ "S M-6 -3.500H6M-6 0H6M-6 3.500H6",
    /* 46 */ "w44; left bar @ -2 0 1",
    /* 47 */ "w45; left bar @ -2 0 1",
    /* 48 */ "w44; S M-3 -3.500L0 3.500L3 -3.5",
    /* 49 */ "w45; S M-3 -3.500L0 3.500L3 -3.5",
    /* 50 */ "drizzle",
    /* 51 */ "drizzle @ -3 0 1; drizzle @ 3 0 1",
    /* 52 */ "drizzle @ 0 -3.5 1; drizzle @ 0 3.5 1",
    /* 53 */ "drizzle @ 0 -3 1; w51 @ 0 3 1",
    /* 54 */ "drizzle @ 0 -6 .9; drizzle @ 0 0 .9; drizzle @ 0 6 .9",
    /* 55 */ "drizzle @ 0 -5 1; drizzle @ -4.5 0 1; drizzle @ 4.5 0 1; drizzle @ 0 5 1",
    /* 56 */ "freezing; drizzle @ -3.9 0 .8",
    /* 57 */ "w56; drizzle @ 3.9 -1 .8",
    /* 58 */ "rain @ 0 -3.5 1; drizzle @ 0 3 1",
    /* 59 */ "drizzle @ 0 -6.5 .9; rain; drizzle @ 0 5.5 .9",
    /* 60 */ "rain",
    /* 61 */ "rain @ -3 0 1; rain @ 3 0 1",
    /* 62 */ "rain @ 0 -3 1; rain @ 0 3 1",
    /* 63 */ "rain @ 0 -3 1; w61 @ 0 2.5 1",
    /* 64 */ "rain @ 0 -5.5 1; rain; rain @ 0 5.5 1",
    /* 65 */ "rain @ 0 -4.5 1; rain @ -4.5 0 1; rain @ 4.5 0 1; rain @ 0 4.5 1",
    /* 66 */ "freezing; rain @ -3.9 .3 .8",
    /* 67 */ "w66; rain @ 3.9 -.3 .8",
    /* 68 */ "rain @ 0 -3.5 1; snow @ 0 3 1",
    /* 69 */ "snow @ 0 -6 1; rain; snow @ 0 6 1",
    /* 70 */ "snow",
    /* 71 */ "snow @ -3.7 0 1; snow @ 3.7 0 1",
    /* 72 */ "snow @ 0 -3.5 1; snow @ 0 3.5 1",
    /* 73 */ "snow @ 0 -3.3 1; w71 @ 0 3 1",
    /* 74 */ "snow @ 0 -6.2 1; snow; snow @ 0 6.2 1",
    /* 75 */ "snow @ 0 -5 1; snow @ -5 0 1; snow @ 5 0 1; snow @ 0 5 1",
    /* 76 */ "S M-7 0H7M-4.5 -2L-7 0L-4.5 2M4.5 -2L7 0L4.5 2",
    /* 77 */ "open triangle @ 0 -.5 .7; S M-7 0H7",
    /* 78 */ "cross @ 0 0 .7; S M-7 0H7",
    /* 79 */ "open triangle; disc @ 0 1 .3",
    /* 80 */ "small shower; rain @ 0 -4.5 1",
    /* 81 */ "small heavy shower; rain @ 0 -4.5 1",
    /* 82 */ "small shower; w62 @ 0 -6 .8",
    /* 83 */ "small shower; w68 @ 0 -6.5 .8",
    /* 84 */ "small heavy shower; w68 @ 0 -6.5 .8",
    /* 85 */ "small shower; snow @ 0 -5 1",
    /* 86 */ "small heavy shower; snow @ 0 -5 1",
    /* 87 */ "small shower; pellet @ 0 -5 1",
    /* 88 */ "small heavy shower; pellet @ 0 -5 1",
    /* 89 */ "small shower; hail @ 0 -5 1",
    /* 90 */ "small heavy shower; hail @ 0 -5 1",
    /* 91 */ "storm over; rain @ 6 0 1",
    /* 92 */ "storm over; w62 @ 6 0 1",
    /* 93 */ "storm over; snow @ 6.5 0 1",
    /* 94 */ "storm over; w72 @ 6.5 0 1",
    /* 95 */ "small storm; rain @ 0 -5.5 1",
    /* 96 */ "small storm; pellet @ 0 -6 1",
    /* 97 */ "heavy thunderstorm @ 0 2.5 .8; rain @ 0 -5.5 1",
    /* 98 */ "small storm; w31 @ 0 -6.5 .5",
    /* 99 */ "heavy thunderstorm @ 0 2.5 .8; pellet @ 0 -6 1",
];

/// Sky cover in oktas. 9 is obscured and 10 is missing.
#[rustfmt::skip]
pub const SKY: [&str; 11] = [
    /* 00 */ "ring",
    /* 01 */ "ring; S M0 -5V5",
    /* 02 */ "ring; F M0 0V-5A5 5 0 0 1 5 0Z",
    /* 03 */ "ring; F M0 0V-5A5 5 0 0 1 5 0Z; S M0 0V5",
    /* 04 */ "ring; F M0 -5A5 5 0 0 1 0 5Z",
    /* 05 */ "ring; F M0 -5A5 5 0 0 1 0 5Z; S M-5 0H0",
    /* 06 */ "ring; F M0 0V-5A5 5 0 1 1 -5 0Z",
    /* 07 */ "ring; F M1.1 -4.900A5 5 0 0 1 1.1 4.900ZM-1.1 4.900A5 5 0 0 1 -1.1 -4.900Z",
    /* 08 */ "ring; disc",
    /* 09 */ "ring; cross @ 0 0 .85",
    /* 10 */ "ring; S M-2.3 2.300V-2.300L0 1L2.3 -2.300V2.3",
];

/// The WMO's characteristics of pressure tendency.
#[rustfmt::skip]
pub const TENDENCY: [&str; 9] = [
    /* 0 */ "S M-5 5L1 -5L5 0",
    /* 1 */ "S M-6 5L0 -4H6",
    /* 2 */ "S M-4 5L4 -5",
    /* 3 */ "S M-5 0L-1 5L5 -5",
    /* 4 */ "minus",
    /* 5 */ "S M-5 -5L1 5L5 0",
    /* 6 */ "S M-6 -5L0 4H6",
    /* 7 */ "S M-4 -5L4 5",
    /* 8 */ "S M-5 0L-1 -5L5 5",
];

/// The WMO's types of low cloud.
#[rustfmt::skip]
pub const LOW_CLOUDS: [&str; 9] = [
    /* 1 */ "S M-6 3A6 6 0 0 1 6 3Z",
    /* 2 */ "S M-6 5A6 5 0 0 1 6 5ZM-3 .6A3.2 3.8 0 1 1 3 .6",
    /* 3 */ "S M-6 5A6 5 0 0 1 6 5ZM-3 .6A3.2 3.8 0 1 1 3 .6M0 -4.500V0",
    /* 4 */ "S M-3.5 -2A3.5 3.5 0 0 1 3.5 -2ZM-7 1H-3.500A3.5 3.5 0 0 0 3.5 1H7",
    /* 5 */ "S M-7 -1H-3.500A3.5 3.5 0 0 0 3.5 -1H7",
    /* 6 */ "S M-7 0H7",
    /* 7 */ "S M-7 0H-3.500M-1.7 0H1.700M3.5 0H7",
    /* 8 */ "S M-5 7A5 4.5 0 0 1 5 7ZM-7 -4H-3.500A3.5 3.5 0 0 0 3.5 -4H7",
    /* 9 */ "S M-6 6A6 5 0 0 1 6 6ZM-2.5 1.400L-5.5 -5H5.500L2.5 1.4",
];

/// The WMO's types of middle cloud.
#[rustfmt::skip]
pub const MIDDLE_CLOUDS: [&str; 9] = [
    /* 1 */ "S M3 -5L-6 4H6",
    /* 2 */ "S M1 -5L-7 4H7M5 -5L-3 4",
    /* 3 */ "S M-7 -2A3.5 4 0 0 0 0 -2A3.5 4 0 0 0 7 -2",
    /* 4 */ "S M2 -6L-4 1A4 4 0 0 0 4 1",
    /* 5 */ "S M0 -6L-6 1A3 3.5 0 0 0 0 1A3 3.5 0 0 0 6 1",
    /* 6 */ "S M-7 -5A3.5 4 0 0 0 0 -5A3.5 4 0 0 0 7 -5M-4 5A4 5 0 0 1 4 5",
    /* 7 */ "S M0 -6L-6 1H6M-6 1A3 3.5 0 0 0 0 1A3 3.5 0 0 0 6 1",
    /* 8 */ "S M-5 5V-4A5 4.5 0 0 0 5 -4V5",
    /* 9 */ "S M1 -7L-4 -2A3 3 0 0 0 2 -2M-4 -2L-6 3A3 3 0 0 0 0 3A3 3 0 0 0 6 3",
];

/// The WMO's types of high cloud.
#[rustfmt::skip]
pub const HIGH_CLOUDS: [&str; 9] = [
    /* 1 */ "S M-7 3H4A3 3 0 0 0 4 -3",
    /* 2 */ "S M-7 3H4A3 3 0 0 0 4 -3M0 3A3 3 0 0 0 0 -3",
    /* 3 */ "S M-7 -3H4A3 3 0 0 1 4 3",
    /* 4 */ "S M-5 6L4 -1A2.8 2.8 0 0 0 0 -5",
    /* 5 */ "S M7 4H-5L1 -1A2.5 2.5 0 0 0 -2.5 -4.5",
    /* 6 */ "S M7 5H-6L4 -2A2.5 2.5 0 0 0 .5 -5.5",
    /* 7 */ "S M-4 -3A3 3 0 0 0 -4 3H4A3 3 0 0 0 4 -3",
    /* 8 */ "S M-7 3H4A3 3 0 0 0 4 -3M-7 3V0",
    /* 9 */ "S M-4 -6A2.3 2.3 0 0 1 -2.5 -2L-6 2A3 3 0 0 0 0 2A3 3 0 0 0 6 2",
];

/// Icing, from trace to severe.
#[rustfmt::skip]
pub const ICING: [&str; 4] = [
    /* 0 */ "icing",
    /* 1 */ "icing; S M0 -2V6",
    /* 2 */ "icing; S M-1.5 -2V6M1.5 -2V6",
    /* 3 */ "icing; S M-2.7 -2V6M0 -2V6M2.7 -2V6",
];

/// Turbulence, from light to severe.
#[rustfmt::skip]
pub const TURBULENCE: [&str; 3] = [
    /* 1 */ "S M-4 3L0 -3L4 3",
    /* 2 */ "S M-8 3H-4L0 -3L4 3H8",
    /* 3 */ "S M-8 4H-4L0 -2L4 4H8M-3.5 -1.500L0 -6.500L3.5 -1.5",
];
