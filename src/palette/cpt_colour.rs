//! The many ways in which a GMT `.cpt` table may write a colour.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::parse_number;
use crate::scene::Colour;

/// The names of X11, and the few that GMT adds. Some, such as `green`, differ from the web's.
static NAMES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("../../assets/colour-names.tsv").lines();
    lines.filter_map(|line| line.split_once('\t')).collect()
});

/// What a table means by three numbers that have spaces between them.
#[derive(Clone, Copy, PartialEq)]
pub enum ColourModel {
    Rgb,
    Hsv,
}

/// Hue, saturation and value. All but the hue run from 0 to 1.
#[derive(Clone, Copy)]
pub struct Hsv {
    pub hue_deg: f64,
    pub saturation: f64,
    pub value: f64,
    pub opacity: f64,
}

impl Hsv {
    pub fn to_colour(self) -> Colour {
        let channel = |offset: f64| {
            let sector = (offset + self.hue_deg / 60.0).rem_euclid(6.0);
            let fall = sector.min(4.0 - sector).clamp(0.0, 1.0);
            self.value * (1.0 - self.saturation * fall)
        };
        Colour::from_shares([channel(5.0), channel(3.0), channel(1.0), self.opacity])
    }

    /// A grey has the hue of red, as in GMT.
    fn from_rgb(channels: [f64; 3]) -> Self {
        let [red, green, blue] = channels.map(|channel| channel.min(255.0));
        let greatest = red.max(green).max(blue);
        let chroma = greatest - red.min(green).min(blue);
        let sector = if chroma == 0.0 {
            0.0
        } else if greatest == red {
            (green - blue) / chroma
        } else if greatest == green {
            2.0 + (blue - red) / chroma
        } else {
            4.0 + (red - green) / chroma
        };
        Self {
            hue_deg: (60.0 * sector).rem_euclid(360.0),
            saturation: if chroma == 0.0 {
                0.0
            } else {
                chroma / greatest
            },
            value: greatest / 255.0,
            opacity: 1.0,
        }
    }

    /// The colour `fraction` of the way to another. The hue never takes the short way through red.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        let between = |from: f64, to: f64| from + (to - from) * fraction;
        Self {
            hue_deg: between(self.hue_deg, other.hue_deg),
            saturation: between(self.saturation, other.saturation),
            value: between(self.value, other.value),
            opacity: between(self.opacity, other.opacity),
        }
    }

    /// Reads a colour from separate numbers, or from one token: `r/g/b`, `h-s-v`, `c/m/y/k`, a
    /// grey level, `#rrggbb`, a name, or `-` for none. An `@` and a percentage of transparency may
    /// follow. Every colour is kept as HSV, since only that tells a hue of 360 from one of 0.
    pub fn parse(tokens: &[&str], model: ColourModel) -> Option<Self> {
        if tokens.iter().all(|token| *token == "-") && !tokens.is_empty() {
            return Some(Self {
                opacity: 0.0,
                ..Self::from_rgb([0.0; 3])
            });
        }
        let joined = tokens.join("/");
        let (text, transparency_percent) = joined.split_once('@').unwrap_or((&joined, "0"));
        let opacity = (1.0 - parse_number(transparency_percent)? / 100.0).clamp(0.0, 1.0);

        let is_hsv = match tokens {
            [_] => text.contains('-') && !text.contains('/'),
            _ => model == ColourModel::Hsv,
        };
        let separator = if text.contains('/') { '/' } else { '-' };
        let numbers: Option<Vec<f64>> = text.split(separator).map(parse_number).collect();
        let all_within =
            |numbers: &[f64], most: f64| numbers.iter().all(|number| (0.0..=most).contains(number));
        let colour = match numbers.as_deref() {
            Some(&[hue_deg, saturation, value]) if is_hsv => {
                if !all_within(&[hue_deg / 360.0, saturation, value], 1.0) {
                    return None;
                }
                Self {
                    hue_deg,
                    saturation,
                    value,
                    opacity,
                }
            }
            // Some tables overshoot by one.
            Some(numbers) if !all_within(numbers, 256.0) => return None,
            Some(&[red, green, blue]) => Self::from_rgb([red, green, blue]),
            Some(&[grey]) => Self::from_rgb([grey; 3]),
            Some(inks @ &[cyan, magenta, yellow, black]) if all_within(inks, 100.0) => {
                let channel = |ink: f64| 255.0 * (1.0 - ink / 100.0) * (1.0 - black / 100.0);
                Self::from_rgb([cyan, magenta, yellow].map(channel))
            }
            Some(_) => return None,
            None => from_name(&text.to_lowercase())?,
        };
        Some(Self {
            opacity: opacity.min(colour.opacity),
            ..colour
        })
    }
}

/// Reads a name in lower case, or a hexadecimal colour.
fn from_name(name: &str) -> Option<Hsv> {
    let colour = match NAMES.get(name) {
        Some(digits) => Colour::from_css(digits)?,
        // The web has a few more names, such as `teal`.
        None => Colour::from_css(name)?,
    };
    let Colour([red, green, blue, alpha]) = colour;
    Some(Hsv {
        opacity: f64::from(alpha) / 255.0,
        ..Hsv::from_rgb([red, green, blue].map(f64::from))
    })
}
