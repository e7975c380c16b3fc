//! Colours, and their form in settings and workspaces: `#rrggbb` or `#rrggbbaa`.

use serde::{Deserialize, Serialize};
use vello_cpu::color::{Srgb, parse_color};

const MOST_CSS_BYTES: usize = 64;

/// Red, green, blue and alpha, not premultiplied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const TRANSPARENT: Self = Self([0; 4]);

    /// An opaque colour from `0xRRGGBB`.
    pub const fn rgb(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self([red, green, blue, 255])
    }

    /// From red, green, blue and alpha that each run from 0 to 1.
    pub fn from_shares(shares: [f64; 4]) -> Self {
        Self(shares.map(|share| (255.0 * share).round() as u8))
    }

    /// Reads a colour as a web page writes it: a name, a function, or digits with or without `#`.
    pub fn from_css(text: &str) -> Option<Self> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("none") {
            return Some(Self::TRANSPARENT);
        }
        if text.len() > MOST_CSS_BYTES || !text.is_ascii() {
            return None;
        }
        let parsed = parse_color(text).or_else(|_| parse_color(&format!("#{text}")));
        let colour = parsed.ok()?.to_alpha_color::<Srgb>();
        Some(Self(colour.to_rgba8().to_u8_array()))
    }

    /// From HSLuv, which GRLevelX uses: a hue in degrees, and two percentages.
    pub fn from_hsluv(hue_deg: f64, saturation: f64, lightness: f64) -> Self {
        let (red, green, blue) = hsluv::hsluv_to_rgb(
            hue_deg.rem_euclid(360.0),
            saturation.clamp(0.0, 100.0),
            lightness.clamp(0.0, 100.0),
        );
        Self::from_shares([red, green, blue, 1.0])
    }

    /// From 0 to 1, to two decimals.
    pub fn opacity(self) -> f64 {
        let Self([.., alpha]) = self;
        (f64::from(alpha) / 2.55).round() / 100.0
    }

    pub fn is_visible(self) -> bool {
        let Self([.., alpha]) = self;
        alpha > 0
    }

    pub fn opaque(self) -> Self {
        let Self([red, green, blue, _]) = self;
        Self([red, green, blue, u8::MAX])
    }

    /// The colour with its alpha multiplied by `opacity`, which runs from 0 to 1.
    pub fn faded(self, opacity: f32) -> Self {
        let Self([red, green, blue, alpha]) = self;
        let alpha = (f32::from(alpha) * opacity.clamp(0.0, 1.0)).round() as u8;
        Self([red, green, blue, alpha])
    }

    /// The colour that lies `fraction` of the way from this one to `other`.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let from = f64::from(self.0[channel]);
            let to = f64::from(other.0[channel]);
            (from + (to - from) * fraction + 0.5) as u8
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

/// Text that is neither `#rrggbb` nor `#rrggbbaa`.
#[derive(Debug, thiserror::Error)]
#[error("{text:?} is not a colour such as \"#ff8800\"")]
pub struct ParseColourError {
    text: String,
}

impl TryFrom<String> for Colour {
    type Error = ParseColourError;

    fn try_from(text: String) -> Result<Self, ParseColourError> {
        let digits = text.strip_prefix('#').unwrap_or_default();
        match (digits.len(), u32::from_str_radix(digits, 16)) {
            (6, Ok(hex)) => Ok(Self::rgb(hex)),
            (8, Ok(hex)) => Ok(Self(hex.to_be_bytes())),
            _ => Err(ParseColourError { text }),
        }
    }
}
