//! The attribute strings that describe a parameter or an array (Figure E-2).
//!
//! One looks like `name = Diameter; unit = km; value = 35; conversion = [0.1, 0.]`.

use crate::scene::units::Linear;
use crate::scene::{Flag, Reading, Scale};

const MAX_ATTRIBUTES: usize = 32;
const MAX_EXCEPTIONS: usize = 64;

/// Units as files spell them, each with the spelling that wxlens uses.
const UNIT_SPELLINGS: [(&str, &str); 10] = [
    ("inches/hour", "in/h"),
    ("in/hr", "in/h"),
    ("meter", "m"),
    ("meters", "m"),
    ("percent", "%"),
    ("degrees", "°"),
    ("deg", "°"),
    ("dbz", "dBZ"),
    ("knots", "kt"),
    ("kts", "kt"),
];

/// Why the attributes give no scale.
#[derive(Debug, thiserror::Error)]
pub enum ScaleError {
    #[error("the conversion \"{0}\" cannot be applied")]
    UnusableConversion(String),
    #[error("a conversion of floats is not applied")]
    ConversionOfFloats,
}

/// One section of [`Attributes`].
struct Attribute {
    /// In lower case.
    name: String,
    value: String,
}

/// Sections of the form `name = value`, separated by semicolons.
#[derive(Default)]
pub struct Attributes(Vec<Attribute>);

impl Attributes {
    /// Sections that have no `=` are ignored.
    pub fn parse(text: &str) -> Self {
        let attributes = split_unescaped(text, ';')
            .iter()
            .filter_map(|section| section.split_once('='))
            .take(MAX_ATTRIBUTES)
            .map(|(name, value)| Attribute {
                name: name.trim().to_lowercase(),
                value: value.trim().to_owned(),
            })
            .collect();
        Self(attributes)
    }

    /// The value of an attribute. The file may have the name in the plural.
    pub fn get(&self, name: &str) -> Option<&str> {
        let attribute = self.0.iter().find(|attribute| {
            attribute.name == name || attribute.name.strip_suffix('s') == Some(name)
        })?;
        Some(&attribute.value)
    }

    /// The items of an attribute that is a list, such as `[0.1, 0.]`. Empty if it is absent.
    pub fn list(&self, name: &str) -> Vec<String> {
        match self.get(name) {
            Some(list) => split_unescaped(list.trim_matches(['[', ']', '{', '}']), ','),
            None => Vec::new(),
        }
    }

    /// The unit, spelled as wxlens does if it is a known one. Empty if there is none.
    pub fn unit(&self) -> &str {
        let unit = self.get("unit").unwrap_or("");
        for (spelling, usual) in UNIT_SPELLINGS {
            if spelling.eq_ignore_ascii_case(unit) {
                return usual;
            }
        }
        unit
    }

    /// The scale that `conversion` and `exception` give to stored integers.
    ///
    /// `signed_bits` is the width of those integers if they have a sign.
    pub fn scale(&self, signed_bits: Option<u32>) -> Result<Scale, ScaleError> {
        let flags = self.exceptions();
        let terms = self.list("conversion");
        let scale = match terms.as_slice() {
            [keyword, pairs @ ..] if keyword == "valueMap" => value_map_scale(pairs, flags),
            terms => linear_conversion(terms).map(|convert| Scale::Linear {
                signed_bits,
                convert,
                flags,
                limits: [i64::MIN, i64::MAX],
            }),
        };
        scale.ok_or_else(|| {
            let conversion = self.get("conversion").unwrap_or_default();
            ScaleError::UnusableConversion(conversion.to_owned())
        })
    }

    /// The stored numbers that are flags, from a list such as `0, below threshold, 1, no data`.
    fn exceptions(&self) -> Vec<(i64, Flag)> {
        let items = self.list("exception");
        let (pairs, _) = items.as_chunks();
        pairs
            .iter()
            .filter_map(|[level, meaning]| Some((level.parse().ok()?, flag_meaning(meaning))))
            .take(MAX_EXCEPTIONS)
            .collect()
    }
}

/// The flag that the text of an exception stands for.
fn flag_meaning(text: &str) -> Flag {
    if text.eq_ignore_ascii_case("below threshold") {
        Flag::BelowThreshold
    } else if text.eq_ignore_ascii_case("range folded") {
        Flag::RangeFolded
    } else if text.eq_ignore_ascii_case("no data") {
        Flag::NoData
    } else {
        Flag::Other(text.into())
    }
}

/// A conversion of the form `[scale, offset]`, or the identity if there is none.
fn linear_conversion(terms: &[String]) -> Option<Linear> {
    match terms {
        [] => Some(Linear::IDENTITY),
        [scale, offset] => Some(Linear {
            scale: parse_finite(scale)?,
            offset: parse_finite(offset)?,
        }),
        _ => None,
    }
}

/// A conversion that lists pairs of a level and its value. A flag replaces a value.
fn value_map_scale(terms: &[String], flags: Vec<(i64, Flag)>) -> Option<Scale> {
    let mut readings = Vec::new();
    let (pairs, _) = terms.as_chunks();
    for [level, value] in pairs {
        let reading = Reading::Value(parse_finite(value)?);
        set_reading(&mut readings, level.parse().ok()?, reading);
    }
    for (level, flag) in flags {
        set_reading(&mut readings, level.try_into().ok()?, Reading::Flag(flag));
    }
    Some(Scale::Table(readings))
}

/// Sets the reading of a level, and fills any gap before it with "no data".
fn set_reading(readings: &mut Vec<Reading>, level: u16, reading: Reading) {
    let index = usize::from(level);
    if let Some(slot) = readings.get_mut(index) {
        *slot = reading;
    } else {
        readings.resize(index, Reading::NO_DATA);
        readings.push(reading);
    }
}

fn parse_finite(text: &str) -> Option<f64> {
    text.parse::<f64>().ok().filter(|number| number.is_finite())
}

/// Splits at a character, except where a backslash stands before it, and trims the parts.
fn split_unescaped(text: &str, separator: char) -> Vec<String> {
    // The text is all printable, so a NUL can stand in for the escaped separators.
    let escaped = format!("\\{separator}");
    text.replace(&escaped, "\0")
        .split(separator)
        .map(|part| part.trim().replace('\0', &separator.to_string()))
        .collect()
}
