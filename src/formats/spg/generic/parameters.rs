//! The parameters of a generic product or component (Figure E-2).

use super::attributes::Attributes;
use super::xdr;
use crate::formats::budget::Budget;
use crate::formats::{Reader, Result};
use crate::scene::units::{Linear, format_number, with_unit};
use crate::scene::{Fact, Scale};

/// A parameter is two strings, each of at least one word.
const MIN_PARAMETER_BYTES: usize = 2 * xdr::WORD_BYTES;
const MAX_FACTS: usize = 200;
/// A conversion without brackets is applied to a fact only if it is shorter than this.
const LONG_CONVERSION_BYTES: usize = 200;

/// A named value, whose attributes give the value itself, its unit and so on.
struct Parameter {
    id: String,
    attributes: Attributes,
}

impl Parameter {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let id = xdr::read_string(reader, "Parameter ID")?;
        let attributes = Attributes::parse(&xdr::read_string(reader, "Attributes")?);
        Ok(Self { id, attributes })
    }

    fn to_fact(&self) -> Fact {
        let attributes = &self.attributes;
        let name = attributes.get("name").unwrap_or(&self.id);
        let stored = attributes
            .get("value")
            .or(attributes.get("default"))
            .unwrap_or_default();
        let value = match self.convert(stored) {
            Some(number) => format_number(number, 7),
            None => stored.to_owned(),
        };
        Fact::new(name.to_owned(), with_unit(value, attributes.unit()))
    }

    /// Applies the conversion, if there is a usable one and the stored value is an integer.
    fn convert(&self, stored: &str) -> Option<f64> {
        let conversion = self.attributes.get("conversion")?;
        if !conversion.starts_with('[') && conversion.len() >= LONG_CONVERSION_BYTES {
            return None;
        }
        let level: i32 = stored.parse().ok()?;
        let scale = self.attributes.scale(Some(i32::BITS)).ok()?;
        scale.value(level as u32)
    }
}

/// A list of parameters, which are looked up by their identifiers without regard to case.
pub struct Parameters(Vec<Parameter>);

impl Parameters {
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let count = xdr::read_list_length(reader, "Number of parameters")?;
        // A count that the bytes cannot hold is damage, and must not be reported as past a limit.
        let possible_count = count.min(reader.len() / MIN_PARAMETER_BYTES);
        reader.spend(Budget::Shapes, possible_count)?;
        let mut parameters = Vec::new();
        for index in 0..count {
            parameters.push(reader.section(format_args!("Parameter {index}"), Parameter::read)?);
        }
        Ok(Self(parameters))
    }

    fn find(&self, id: &str) -> Option<&Attributes> {
        let mut parameters = self.0.iter();
        let parameter = parameters.find(|parameter| parameter.id.eq_ignore_ascii_case(id))?;
        Some(&parameter.attributes)
    }

    /// A parameter's value as it is written.
    pub fn text(&self, id: &str) -> Option<&str> {
        self.find(id)?.get("value")
    }

    /// The numbers in a parameter's value, with any linear conversion applied.
    pub fn numbers(&self, id: &str) -> Vec<f64> {
        let Some(attributes) = self.find(id) else {
            return Vec::new();
        };
        let convert = match attributes.scale(None) {
            Ok(Scale::Linear { convert, .. }) => convert,
            _ => Linear::IDENTITY,
        };
        attributes
            .list("value")
            .iter()
            .filter_map(|item| item.parse().ok())
            .map(|number| convert.apply(number))
            .collect()
    }

    /// The number in the first of these parameters that holds one, unless it is not finite.
    pub fn number(&self, ids: &[&str]) -> Option<f64> {
        ids.iter()
            .find_map(|id| self.numbers(id).first().copied())
            .filter(|number| number.is_finite())
    }

    /// The parameters as the user sees them.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.0.iter().take(MAX_FACTS).map(Parameter::to_fact)
    }
}
