//! The many ways in which a GMT `.cpt` table may write a colour.

use vello_cpu::color::{AlphaColor, Hwb, Srgb, parse_color};

use super::parse_number;
use crate::scene::Colour;

/// Turns the product of two percentages into a channel from 0 to 255.
const CHANNEL_PER_PERCENT_SQUARED: f64 = 0.0255;

/// How a table means three numbers that have spaces or slashes between them.
#[derive(Clone, Copy, PartialEq)]
pub enum ColourModel {
    Rgb,
    Hsv,
}

/// A colour in the model in which the table gave it, since that decides how it is blended.
#[derive(Clone, Copy)]
pub enum CptColour {
    Rgb(Colour),
    Hsv(Hsv),
}

/// Hue, saturation and value. All but the hue run from 0 to 1.
#[derive(Clone, Copy)]
pub struct Hsv {
    pub hue_deg: f64,
    pub saturation: f64,
    pub value: f64,
    pub opacity: f32,
}

impl Hsv {
    pub fn to_colour(self) -> Colour {
        // The colour library has no HSV, but it has the equivalent hue, whiteness and blackness.
        let whiteness_percent = 100.0 * (1.0 - self.saturation) * self.value;
        let blackness_percent = 100.0 * (1.0 - self.value);
        let hwb = AlphaColor::<Hwb>::new([
            self.hue_deg as f32,
            whiteness_percent as f32,
            blackness_percent as f32,
            self.opacity,
        ]);
        Colour(hwb.to_rgba8().to_u8_array())
    }
}

impl CptColour {
    /// Reads a colour from separate numbers, or from one token: `r/g/b`, `h-s-v`, `c/m/y/k`, a
    /// grey level, `#rrggbb`, a name, or `-` for none. An `@` and a percentage of transparency may
    /// follow.
    pub fn parse(tokens: &[&str], model: ColourModel) -> Option<Self> {
        let joined = tokens.join("/");
        let (text, transparency_percent) = joined.split_once('@').unwrap_or((&joined, "0"));
        let opacity = 1.0 - parse_number(transparency_percent)? as f32 / 100.0;

        let is_hsv = model == ColourModel::Hsv || text.contains('-');
        let numbers: Option<Vec<f64>> = text.split(['/', '-']).map(parse_number).collect();
        let colour = match numbers.as_deref() {
            Some(&[hue_deg, saturation, value]) if is_hsv => {
                return Some(Self::Hsv(Hsv {
                    hue_deg,
                    saturation,
                    value,
                    opacity,
                }));
            }
            Some(&[red, green, blue]) => from_rgb([red, green, blue]),
            Some(&[cyan, magenta, yellow, black]) => from_cmyk([cyan, magenta, yellow], black),
            Some(&[grey]) => from_rgb([grey; 3]),
            _ if text == "-" => Colour::TRANSPARENT,
            _ => from_name(&text.to_lowercase())?,
        };
        Some(Self::Rgb(colour.faded(opacity)))
    }

    pub fn to_colour(self) -> Colour {
        match self {
            Self::Rgb(colour) => colour,
            Self::Hsv(hsv) => hsv.to_colour(),
        }
    }
}

/// The channels run from 0 to 255.
fn from_rgb(channels: [f64; 3]) -> Colour {
    let [red, green, blue] = channels.map(|channel| channel.round() as u8);
    Colour([red, green, blue, u8::MAX])
}

/// The inks are percentages.
fn from_cmyk(inks: [f64; 3], black: f64) -> Colour {
    from_rgb(inks.map(|ink| CHANNEL_PER_PERCENT_SQUARED * (100.0 - ink) * (100.0 - black)))
}

/// Reads a name in lower case, or a hexadecimal colour.
fn from_name(name: &str) -> Option<Colour> {
    // GMT takes its names from X11, where "gray40" is 40 % of the way from black to white.
    if let Some(suffix) = name.strip_prefix("gray").or(name.strip_prefix("grey"))
        && let Some(percent) = parse_number(suffix)
    {
        return Some(Colour::rgb(0x000000).towards(Colour::rgb(0xFFFFFF), percent / 100.0));
    }
    // These are the names that mean another colour in X11 than in CSS.
    match name {
        "green" => Some(Colour::rgb(0x00FF00)),
        "gray" | "grey" => Some(Colour::rgb(0xBEBEBE)),
        "maroon" => Some(Colour::rgb(0xB03060)),
        "purple" => Some(Colour::rgb(0xA020F0)),
        _ => from_css_name(name),
    }
}

/// Reads a CSS name or hexadecimal colour, but not a function such as `rgb(0,0,0)`.
fn from_css_name(name: &str) -> Option<Colour> {
    let is_name_or_hex = name
        .chars()
        .all(|character| character.is_ascii_alphanumeric() || character == '#');
    if !is_name_or_hex {
        return None;
    }
    let colour = parse_color(name).ok()?.to_alpha_color::<Srgb>();
    Some(Colour(colour.to_rgba8().to_u8_array()))
}
