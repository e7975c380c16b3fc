//! The XDR primitives and attribute strings of the generic format (Appendix E).

use crate::formats::context::Budget;
use crate::formats::reader::Width::*;
use crate::formats::reader::printable_lines;
use crate::formats::{DecodeError, Reader, Result};
use crate::limits;
use crate::scene::units::{Linear, format_number, with_unit};
use crate::scene::{Fact, Flag, Reading, Scale};

/// A length, then bytes padded to a multiple of four.
pub fn string(reader: &mut Reader<'_>, name: &str) -> Result<String> {
    let length = reader.count(format_args!("Length of {}", name.to_lowercase()), U32)?;
    let text = printable_lines(reader.characters(name, length)?);
    reader.padding("Padding", length.next_multiple_of(4) - length);
    Ok(text)
}

/// A count of items of at least four bytes each.
pub fn count(reader: &mut Reader<'_>, name: &str) -> Result<usize> {
    let count = reader.count(name, U32)?;
    if count > limits::RADAR_MESSAGE_BYTES {
        Err(DecodeError::malformed(
            reader.behind(4),
            format!("\"{name}\" is {count}, more than a radar message can hold"),
        ))
    } else {
        Ok(count)
    }
}

/// A list that is not empty gives its count twice.
pub fn list_length(reader: &mut Reader<'_>, name: &str) -> Result<usize> {
    let length = count(reader, name)?;
    if length > 0 && reader.count("Length of list", U32)? != length {
        return Err(DecodeError::malformed(
            reader.behind(8),
            format!("the two counts for \"{name}\" differ"),
        ));
    }
    Ok(length)
}

/// Splits at a character, except where a backslash stands before it.
fn split(text: &str, separator: char) -> Vec<String> {
    let escaped = format!("\\{separator}");
    text.replace(&escaped, "\0")
        .split(separator)
        .map(|part| part.trim().replace('\0', &separator.to_string()))
        .collect()
}

/// Sections of the form `name = description`, parted by semicolons.
#[derive(Clone, Debug, Default)]
pub struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn parse(text: &str) -> Self {
        let section = |section: &String| {
            section
                .split_once('=')
                .map(|(name, value)| (name.trim().to_lowercase(), value.trim().to_owned()))
        };
        Self(
            split(text, ';')
                .iter()
                .filter_map(section)
                .take(32)
                .collect(),
        )
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(listed, _)| listed == name || listed.strip_suffix('s') == Some(name))
            .map(|(_, value)| value.as_str())
    }

    fn list(&self, name: &str) -> Vec<String> {
        self.get(name)
            .map(|list| split(list.trim_matches(['[', ']', '{', '}']), ','))
            .unwrap_or_default()
    }

    /// The unit, spelled as wxlens does where it is one that it knows.
    pub fn unit(&self) -> &str {
        let unit = self.get("unit").unwrap_or("");
        let spellings = [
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
        spellings
            .iter()
            .find(|(spelling, _)| spelling.eq_ignore_ascii_case(unit))
            .map_or(unit, |(_, ours)| ours)
    }

    /// The scale that `conversion` and `exception` give. An error names a conversion that cannot be applied.
    pub fn scale(&self, signed_bits: Option<u32>) -> Result<Scale, String> {
        let flag = |words: &str| {
            [Flag::BelowThreshold, Flag::RangeFolded, Flag::NoData]
                .into_iter()
                .find(|flag| flag.label().eq_ignore_ascii_case(words))
        };
        let exceptions = self.list("exception");
        let exception = |[level, words]: &[String; 2]| {
            Some((
                level.parse().ok()?,
                flag(words).unwrap_or_else(|| Flag::Other(words.as_str().into())),
            ))
        };
        let flags: Vec<(i64, Flag)> = exceptions
            .as_chunks()
            .0
            .iter()
            .filter_map(exception)
            .take(64)
            .collect();
        let terms = self.list("conversion");
        let number = |term: &String| term.parse::<f64>().ok().filter(|number| number.is_finite());
        let unusable = || {
            format!(
                "the conversion \"{}\" cannot be applied",
                self.get("conversion").unwrap_or_default()
            )
        };
        let convert = match terms.as_slice() {
            [] => Linear::IDENTITY,
            [word, pairs @ ..] if word == "valueMap" => {
                let mut readings = Vec::new();
                let values = pairs.as_chunks().0.iter().map(|[level, value]| {
                    Some((level.parse::<u16>().ok()?, Reading::Value(number(value)?)))
                });
                for entry in values.chain(
                    flags
                        .into_iter()
                        .map(|(level, flag)| Some((level.try_into().ok()?, Reading::Flag(flag)))),
                ) {
                    let (level, reading) = entry.ok_or_else(unusable)?;
                    readings.resize(readings.len().max(usize::from(level) + 1), Reading::NO_DATA);
                    if let Some(slot) = readings.get_mut(usize::from(level)) {
                        *slot = reading.clone();
                    }
                }
                return Ok(Scale::Table(readings));
            }
            [scale, offset] => number(scale)
                .zip(number(offset))
                .map(|(scale, offset)| Linear { scale, offset })
                .ok_or_else(unusable)?,
            _ => return Err(unusable()),
        };
        Ok(Scale::Linear {
            signed_bits,
            convert,
            flags,
            limits: [i64::MIN, i64::MAX],
        })
    }
}

/// The parameters of a product or a component (Figure E-2), by their identifiers.
#[derive(Default)]
pub struct Parameters(Vec<(String, Attributes)>);

impl Parameters {
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let length = list_length(reader, "Number of parameters")?;
        reader.spend(Budget::Shapes, length.min(reader.len() / 8))?;
        let parameter = |reader: &mut Reader<'_>| {
            Ok((
                string(reader, "Parameter ID")?,
                Attributes::parse(&string(reader, "Attributes")?),
            ))
        };
        (0..length)
            .map(|index| reader.section(format_args!("Parameter {index}"), parameter))
            .collect::<Result<_>>()
            .map(Self)
    }

    fn find(&self, id: &str) -> Option<&Attributes> {
        self.0
            .iter()
            .find(|(listed, _)| listed.eq_ignore_ascii_case(id))
            .map(|(_, attributes)| attributes)
    }

    pub fn text(&self, id: &str) -> Option<&str> {
        self.find(id)?.get("value")
    }

    /// With their conversion applied.
    pub fn numbers(&self, id: &str) -> Vec<f64> {
        let Some(attributes) = self.find(id) else {
            return Vec::new();
        };
        let convert = if let Ok(Scale::Linear { convert, .. }) = attributes.scale(None) {
            convert
        } else {
            Linear::IDENTITY
        };
        attributes
            .list("value")
            .iter()
            .filter_map(|value| Some(convert.apply(value.parse().ok()?)))
            .collect()
    }

    /// The first of these parameters that holds a number.
    pub fn number(&self, ids: &[&str]) -> Option<f64> {
        ids.iter()
            .find_map(|id| self.numbers(id).first().copied())
            .filter(|number| number.is_finite())
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.0.iter().take(200).map(|(id, attributes)| {
            let stored = attributes
                .get("value")
                .or(attributes.get("default"))
                .unwrap_or_default();
            let scale = attributes
                .get("conversion")
                .filter(|conversion| conversion.starts_with('[') || conversion.len() < 200)
                .and_then(|_| attributes.scale(Some(32)).ok());
            let converted = scale
                .zip(stored.parse::<i32>().ok())
                .and_then(|(scale, level)| scale.value(level as u32));
            let value =
                converted.map_or_else(|| stored.to_owned(), |value| format_number(value, 7));
            Fact::new(
                attributes.get("name").unwrap_or(id).to_owned(),
                with_unit(value, attributes.unit()),
            )
        })
    }
}
