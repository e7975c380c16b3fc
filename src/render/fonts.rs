//! Glyph outlines and widths. They come from two built-in fonts, or for characters that those
//! lack, from a font of the system's that has Chinese.

use std::path::PathBuf;
use std::sync::LazyLock;

use kurbo::{Affine, BezPath};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::files;
use crate::scene::Typeface;

/// The file of the proportional font.
pub const SANS: &[u8] = include_bytes!("../../assets/fonts/Inter-Medium.otf");
/// The file of the monospaced font.
pub const MONO: &[u8] = include_bytes!("../../assets/fonts/JetBrainsMono-Medium.ttf");
/// The width of every character of the monospaced font.
pub const MONO_ADVANCE_EM: f64 = 0.6;

/// Glyphs are read at this size, and then scaled to one unit to the em.
const UNITS_PER_EM: f32 = 1000.0;
const EM_PER_UNIT: f64 = 0.001;
/// There is no italic font, so upright glyphs are sheared by this much.
const ITALIC_SHEAR: f64 = 0.2;

/// Parts of the file names of fonts with Chinese characters, the best first.
const CHINESE_FONT_NAMES: [&str; 9] = [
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

/// Empty if the system has no such font. It is looked for only when a character needs it.
static FALLBACK_FONT: LazyLock<Vec<u8>> = LazyLock::new(read_fallback_font);

fn read_fallback_font() -> Vec<u8> {
    let font_files: Vec<PathBuf> = system_font_folders()
        .iter()
        .flat_map(|folder| files::below(folder))
        .collect();
    for name in CHINESE_FONT_NAMES {
        let file = font_files
            .iter()
            .find(|file| files::name_of(file).to_lowercase().contains(name));
        if let Some(file) = file
            && let Ok(bytes) = std::fs::read(file)
        {
            return bytes;
        }
    }
    Vec::new()
}

fn system_font_folders() -> Vec<PathBuf> {
    let mut folders = vec![
        PathBuf::from("/usr/share/fonts"),
        PathBuf::from("/usr/local/share/fonts"),
        PathBuf::from("/System/Library/Fonts"),
    ];
    if let Some(windows) = std::env::var_os("WINDIR") {
        folders.push(PathBuf::from(windows).join("Fonts"));
    }
    folders.extend(dirs::font_dir());
    folders
}

/// A glyph, and the font that has it.
struct FontGlyph {
    font: FontRef<'static>,
    id: GlyphId,
}

impl FontGlyph {
    /// Settles for a question mark if no font has the character.
    fn find(character: char, typeface: Typeface) -> Option<Self> {
        Self::in_any_font(character, typeface).or_else(|| Self::in_any_font('?', typeface))
    }

    /// Tries the typeface's font, the other built-in one and the fallback.
    fn in_any_font(character: char, typeface: Typeface) -> Option<Self> {
        let [preferred, other] = match typeface {
            Typeface::Mono => [MONO, SANS],
            _ => [SANS, MONO],
        };
        Self::in_font(preferred, character)
            .or_else(|| Self::in_font(other, character))
            .or_else(|| Self::in_font(&FALLBACK_FONT, character))
    }

    fn in_font(font_file: &'static [u8], character: char) -> Option<Self> {
        let font = FontRef::from_index(font_file, 0).ok()?;
        let id = font.charmap().map(character)?;
        Some(Self { font, id })
    }

    /// At [`UNITS_PER_EM`].
    fn advance(&self) -> Option<f32> {
        let size = Size::new(UNITS_PER_EM);
        let metrics = self.font.glyph_metrics(size, LocationRef::default());
        metrics.advance_width(self.id)
    }

    /// At [`UNITS_PER_EM`], with y up.
    fn path(&self) -> Option<BezPath> {
        let mut pen = PathPen(BezPath::new());
        let outline = self.font.outline_glyphs().get(self.id)?;
        outline.draw(Size::new(UNITS_PER_EM), &mut pen).ok()?;
        Some(pen.0)
    }
}

/// Whether some font has every character of a text, so that none is drawn as a question mark.
pub fn can_write(text: &str) -> bool {
    let has_glyph = |character| FontGlyph::in_any_font(character, Typeface::Sans).is_some();
    text.is_ascii() || text.chars().all(has_glyph)
}

/// How far the next character starts from this one.
pub fn advance_em(character: char, typeface: Typeface) -> f64 {
    /// The advances of the printable ASCII characters, which are nearly all that is ever drawn.
    static SANS_ASCII_ADVANCES: LazyLock<Vec<f64>> = LazyLock::new(|| {
        (' '..='~')
            .map(|character| read_advance_em(character, Typeface::Sans))
            .collect()
    });
    /// Every town has this dot.
    static SANS_BULLET_ADVANCE: LazyLock<f64> =
        LazyLock::new(|| read_advance_em('•', Typeface::Sans));

    let ascii_index = (character as usize).wrapping_sub(' ' as usize);
    match SANS_ASCII_ADVANCES.get(ascii_index) {
        Some(_) if typeface == Typeface::Mono => MONO_ADVANCE_EM,
        Some(advance) => *advance,
        None if character == '•' && typeface == Typeface::Sans => *SANS_BULLET_ADVANCE,
        None => read_advance_em(character, typeface),
    }
}

fn read_advance_em(character: char, typeface: Typeface) -> f64 {
    let advance = FontGlyph::find(character, typeface).and_then(|glyph| glyph.advance());
    f64::from(advance.unwrap_or(0.0)) / f64::from(UNITS_PER_EM)
}

/// The width of a line of text. There is no kerning.
pub fn width_em(text: &str, typeface: Typeface) -> f64 {
    text.chars()
        .map(|character| advance_em(character, typeface))
        .sum()
}

/// A glyph at one unit to the em, with y down and its origin on the baseline.
pub fn outline(character: char, typeface: Typeface) -> BezPath {
    let Some(path) = FontGlyph::find(character, typeface).and_then(|glyph| glyph.path()) else {
        return BezPath::new();
    };
    let shear = if typeface == Typeface::Italic {
        ITALIC_SHEAR
    } else {
        0.0
    };
    Affine::new([
        EM_PER_UNIT,
        0.0,
        EM_PER_UNIT * shear,
        -EM_PER_UNIT,
        0.0,
        0.0,
    ]) * path
}

/// Collects the outline that skrifa draws into a path.
struct PathPen(BezPath);

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to((cx, cy), (x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.0.curve_to((cx0, cy0), (cx1, cy1), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
