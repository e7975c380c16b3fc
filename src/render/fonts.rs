//! Glyph outlines and widths, from the two built-in fonts or else one of the system's.

use std::path::PathBuf;
use std::sync::LazyLock;

use kurbo::{Affine, BezPath};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::files;
use crate::scene::Typeface;

pub const SANS: &[u8] = include_bytes!("../../assets/fonts/Inter-Medium.otf");
pub const MONO: &[u8] = include_bytes!("../../assets/fonts/JetBrainsMono-Medium.ttf");
/// The width of every character of the monospaced font.
pub const MONO_ADVANCE_EM: f64 = 0.6;

/// Parts of the file names of fonts with Chinese characters, the best first.
const WIDE_FONTS: [&str; 9] = [
    "notosanscjk",
    "sourcehansans",
    "wqy",
    "msyh",
    "pingfang",
    "hiragino sans gb",
    "droidsansfallback",
    "simsun",
    "arial unicode",
];

/// Looked for only when a character needs it.
static FALLBACK: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let windows = std::env::var_os("WINDIR").map(|folder| PathBuf::from(folder).join("Fonts"));
    let folders = [
        "/usr/share/fonts",
        "/usr/local/share/fonts",
        "/System/Library/Fonts",
    ]
    .map(PathBuf::from);
    let files: Vec<PathBuf> = folders
        .into_iter()
        .chain(windows)
        .chain(dirs::font_dir())
        .flat_map(|folder| files::below(&folder))
        .collect();
    let named = |part: &&str| {
        files
            .iter()
            .find(|file| files::name_of(file).to_lowercase().contains(*part))
    };
    WIDE_FONTS
        .iter()
        .filter_map(named)
        .find_map(|file| std::fs::read(file).ok())
        .unwrap_or_default()
});

fn find(letter: char, typeface: Typeface) -> Option<(FontRef<'static>, GlyphId)> {
    let within = |bytes: &'static [u8], letter: char| {
        let font = FontRef::from_index(bytes, 0).ok()?;
        font.charmap().map(letter).map(|glyph| (font, glyph))
    };
    let (first, second) = if typeface == Typeface::Mono {
        (MONO, SANS)
    } else {
        (SANS, MONO)
    };
    within(first, letter)
        .or_else(|| within(second, letter))
        .or_else(|| within(&FALLBACK, letter))
        .or_else(|| within(first, '?'))
}

fn measure(letter: char, typeface: Typeface) -> f64 {
    let width = |(font, glyph): (FontRef<'_>, GlyphId)| {
        font.glyph_metrics(Size::new(1000.0), LocationRef::default())
            .advance_width(glyph)
    };
    f64::from(find(letter, typeface).and_then(width).unwrap_or(0.0)) / 1000.0
}

pub fn advance_em(letter: char, typeface: Typeface) -> f64 {
    static ASCII: LazyLock<Vec<f64>> = LazyLock::new(|| {
        (' '..='~')
            .map(|letter| measure(letter, Typeface::Sans))
            .collect()
    });
    match ASCII.get((letter as usize).wrapping_sub(' ' as usize)) {
        Some(_) if typeface == Typeface::Mono => MONO_ADVANCE_EM,
        Some(advance) => *advance,
        None => measure(letter, typeface),
    }
}

pub fn width_em(words: &str, typeface: Typeface) -> f64 {
    words
        .chars()
        .map(|letter| advance_em(letter, typeface))
        .sum()
}

/// A glyph one unit to the em, y down, with its origin on the baseline.
pub fn outline(letter: char, typeface: Typeface) -> BezPath {
    let mut pen = Pen(BezPath::new());
    let drawn = find(letter, typeface).and_then(|(font, glyph)| {
        font.outline_glyphs()
            .get(glyph)?
            .draw(Size::new(1000.0), &mut pen)
            .ok()
    });
    let slant = if typeface == Typeface::Italic {
        0.2
    } else {
        0.0
    };
    drawn.map_or_else(BezPath::new, |_| {
        Affine::new([0.001, 0.0, 0.001 * slant, -0.001, 0.0, 0.0]) * pen.0
    })
}

struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.0.quad_to((control_x, control_y), (x, y));
    }

    fn curve_to(
        &mut self,
        first_x: f32,
        first_y: f32,
        second_x: f32,
        second_y: f32,
        x: f32,
        y: f32,
    ) {
        self.0
            .curve_to((first_x, first_y), (second_x, second_y), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
