//! GMT `.cpt` tables.

use vello_cpu::color::{AlphaColor, Hwb, Srgb, parse_color};

use super::{Palette, Stop, number};
use crate::scene::Colour;

/// A table of this many rows or more that counts 0, 1, 2 is indexed, not in a unit.
const FEWEST_INDEXED_ROWS: usize = 16;
/// GMT blends hues round the colour wheel; this many straight pieces follow it closely.
const PIECES_OF_A_HUE_RAMP: u8 = 12;

#[derive(Clone, Copy)]
enum Written {
    Rgb(Colour),
    Hsv([f64; 3], f32),
}

impl Written {
    fn colour(self) -> Colour {
        match self {
            Self::Rgb(colour) => colour,
            Self::Hsv([hue, saturation, value], opacity) => {
                let hwb = [
                    hue,
                    100.0 * (1.0 - saturation) * value,
                    100.0 * (1.0 - value),
                ]
                .map(|part| part as f32);
                Colour(
                    AlphaColor::<Hwb>::new([hwb[0], hwb[1], hwb[2], opacity])
                        .to_rgba8()
                        .to_u8_array(),
                )
            }
        }
    }

    /// From three numbers, or one word: `r/g/b`, `h-s-v`, a grey, `#rrggbb`, a name, or `-` for none.
    fn read(words: &[&str], model_is_hsv: bool) -> Option<Self> {
        let joined = words.join("/");
        let (text, transparency) = joined.split_once('@').unwrap_or((&joined, "0"));
        let opacity = 1.0 - number(transparency)? as f32 / 100.0;
        let numbers: Option<Vec<f64>> = text.split(['/', '-']).map(number).collect();
        let rgb = |channels: [f64; 3]| {
            Colour(
                [channels[0], channels[1], channels[2], 255.0].map(|channel| channel.round() as u8),
            )
        };
        let colour = match numbers.as_deref() {
            Some(&[hue, saturation, value]) if model_is_hsv || text.contains('-') => {
                return Some(Self::Hsv([hue, saturation, value], opacity));
            }
            Some(&[red, green, blue]) => rgb([red, green, blue]),
            Some(&[cyan, magenta, yellow, black]) => {
                rgb([cyan, magenta, yellow].map(|ink| 0.0255 * (100.0 - ink) * (100.0 - black)))
            }
            Some(&[grey]) => rgb([grey; 3]),
            _ if text == "-" => Colour::CLEAR,
            _ => named(&text.to_lowercase())?,
        };
        Some(Self::Rgb(colour.faded(opacity)))
    }
}

/// GMT takes its names from X11, which differs from the web in these.
fn named(name: &str) -> Option<Colour> {
    const X11: [(&str, u32); 5] = [
        ("green", 0x00FF00),
        ("gray", 0xBEBEBE),
        ("grey", 0xBEBEBE),
        ("maroon", 0xB03060),
        ("purple", 0xA020F0),
    ];
    let percent = name
        .strip_prefix("gray")
        .or(name.strip_prefix("grey"))
        .and_then(number);
    let grey =
        percent.map(|percent| Colour::rgb(0).towards(Colour::rgb(0xFFFFFF), percent / 100.0));
    let listed = X11
        .iter()
        .find(|row| row.0 == name)
        .map(|row| Colour::rgb(row.1));
    grey.or(listed).or_else(|| {
        let is_plain = name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == '#');
        Some(Colour(
            parse_color(is_plain.then_some(name)?)
                .ok()?
                .to_alpha_color::<Srgb>()
                .to_rgba8()
                .to_u8_array(),
        ))
    })
}

pub fn read(text: &str, palette: &mut Palette) {
    let (mut is_hsv, mut ends, mut is_categorical) = (false, Vec::new(), false);
    for (line, text) in (1..).zip(text.lines().map(str::trim)) {
        if text.starts_with('#') {
            is_hsv |= text.contains("COLOR_MODEL") && text.to_lowercase().contains("hsv");
            continue;
        }
        let mut words: Vec<&str> = text
            .split(';')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .take_while(|word| *word != "#")
            .collect();
        words.pop_if(|word| matches!(*word, "L" | "U" | "B"));
        let colour = |words: &[&str]| Written::read(words, is_hsv);
        let Some((&first, rest)) = words.split_first() else {
            continue;
        };
        let second_value_at = match rest.len() {
            7 => Some(3),
            3 if rest.first().is_some_and(|word| number(word).is_none()) => Some(1),
            // Three bare numbers are two greys round a value, or one colour of a category.
            3 if !is_categorical
                && rest.first() == rest.last()
                && rest.get(1).and_then(|word| number(word)) > number(first)
                && ends.len() == palette.stops.len() =>
            {
                Some(1)
            }
            _ => None,
        };
        let segment = |at: usize| {
            Some((
                colour(rest.get(..at)?)?,
                number(rest.get(at)?)?,
                colour(rest.get(at + 1..)?)?,
            ))
        };
        match (
            first,
            number(first),
            second_value_at.and_then(segment),
            colour(rest).map(Written::colour),
        ) {
            ("B", .., Some(colour)) => palette.below = Some(colour),
            ("F", .., Some(colour)) => palette.above = Some(colour),
            ("N", .., Some(colour)) => palette.no_data = Some(colour),
            (_, Some(low), Some((from, high, to)), _) => {
                let ((low, from), (high, to)) = if low <= high {
                    ((low, from), (high, to))
                } else {
                    ((high, to), (low, from))
                };
                add_segment(palette, [low, high], from, to);
                ends.push(Stop {
                    value: high,
                    colour: to.colour(),
                    end: None,
                });
            }
            (_, Some(value), None, Some(colour)) => {
                is_categorical = true;
                palette.stops.push(Stop {
                    value,
                    colour,
                    end: Some(colour),
                });
            }
            _ => palette.warn(
                line,
                "this is not a value and a colour, or two of each, so the row is left out",
            ),
        }
    }
    // A segment's end counts only where no other segment begins.
    palette.stops.splice(..0, ends);
    palette.sort_stops();
    let counts_up = palette.stops.len() >= FEWEST_INDEXED_ROWS
        && (0_u32..)
            .zip(&palette.stops)
            .all(|(index, stop)| stop.value == f64::from(index));
    palette.is_relative = !is_categorical
        && (counts_up || [[0.0, 1.0], [-1.0, 1.0], [0.0, 255.0]].contains(&palette.extent()));
}

fn add_segment(palette: &mut Palette, [low, high]: [f64; 2], from: Written, to: Written) {
    let (Written::Hsv([hue, saturation, value], opacity), Written::Hsv(end, _)) = (from, to) else {
        return palette.stops.push(Stop {
            value: low,
            colour: from.colour(),
            end: Some(to.colour()),
        });
    };
    let between = |start: f64, end: f64, piece: u8| {
        start + (end - start) * f64::from(piece) / f64::from(PIECES_OF_A_HUE_RAMP)
    };
    let colour = |piece| {
        Written::Hsv(
            [
                between(hue, end[0], piece),
                between(saturation, end[1], piece),
                between(value, end[2], piece),
            ],
            opacity,
        )
        .colour()
    };
    palette
        .stops
        .extend((0..PIECES_OF_A_HUE_RAMP).map(|piece| Stop {
            value: between(low, high, piece),
            colour: colour(piece),
            end: Some(colour(piece + 1)),
        }));
}
