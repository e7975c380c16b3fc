//! The arrays that hold the values of generic sweeps and grids (Figure E-11).

use std::ops::Range;

use super::attributes::{Attributes, ScaleError};
use super::xdr;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Levels, Packing, Scale, Span, Storage};

/// The type of an array's values.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ValueType {
    Signed {
        bits: u32,
    },
    Unsigned {
        bits: u32,
    },
    #[default]
    Float,
    Double,
}

impl ValueType {
    fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "byte" => Self::Signed { bits: 8 },
            "ubyte" => Self::Unsigned { bits: 8 },
            "short" => Self::Signed { bits: 16 },
            "ushort" => Self::Unsigned { bits: 16 },
            "int" => Self::Signed { bits: 32 },
            "uint" | "unit" => Self::Unsigned { bits: 32 },
            "float" => Self::Float,
            "double" => Self::Double,
            _ => return None,
        })
    }

    /// The width of an integer type, or `None` for a floating-point one.
    pub fn integer_bits(self) -> Option<u32> {
        match self {
            Self::Signed { bits } | Self::Unsigned { bits } => Some(bits),
            Self::Float | Self::Double => None,
        }
    }

    fn signed_bits(self) -> Option<u32> {
        match self {
            Self::Signed { bits } => Some(bits),
            _ => None,
        }
    }

    /// The size of a value in the file. XDR pads the small integers to a whole word.
    pub fn stored_bytes(self) -> usize {
        match self {
            Self::Double => 2 * xdr::WORD_BYTES,
            _ => xdr::WORD_BYTES,
        }
    }
}

/// The values of one or more arrays, end to end. The last array's type and attributes apply to all.
#[derive(Default)]
pub struct Arrays {
    pub attributes: Attributes,
    pub value_type: ValueType,
    /// Each value as an integer, or as the bits of a 32-bit float.
    pub values: Vec<u32>,
    pub storage: Storage,
}

impl Arrays {
    /// Appends one array, and returns where its values are in the file.
    pub fn read_array(&mut self, reader: &mut Reader<'_>) -> Result<Span> {
        let attributes = Attributes::parse(&xdr::read_string(reader, "Attributes")?);
        let type_name = attributes.get("type").unwrap_or("int").to_lowercase();
        let Some(value_type) = ValueType::from_name(&type_name) else {
            return Err(DecodeError::unsupported(
                reader.behind(xdr::WORD_BYTES),
                format!("arrays of type \"{type_name}\" cannot be drawn"),
            ));
        };
        let length = xdr::read_count(reader, "Number of values")? * value_type.stored_bytes();
        if reader.len() < length {
            return Err(reader.cut_short(&"Values", length));
        }

        let bytes = reader.data("Values", length);
        if value_type == ValueType::Double {
            let (doubles, _) = bytes.as_chunks();
            let floats = doubles
                .iter()
                .map(|&bytes| f64::from_be_bytes(bytes) as f32);
            self.values.extend(floats.map(f32::to_bits));
        } else {
            let (words, _) = bytes.as_chunks();
            let values = words.iter().map(|&bytes| u32::from_be_bytes(bytes));
            self.values.extend(values);
        }
        self.attributes = attributes;
        self.value_type = value_type;
        self.storage.packing = Packing::Cells {
            bits: 8 * value_type.stored_bytes(),
        };
        Ok(reader.behind(length))
    }

    /// The values in a range, as far as there are any, in the narrowest storage for their type.
    pub fn levels(&self, range: Range<usize>) -> Levels {
        let end = range.end.min(self.values.len());
        let values = self.values.get(range.start..end).unwrap_or_default();
        match self.value_type.integer_bits() {
            Some(8) => Levels::U8(values.iter().map(|&value| value as u8).collect()),
            Some(16) => Levels::U16(values.iter().map(|&value| value as u16).collect()),
            _ => Levels::U32(values.to_vec()),
        }
    }

    /// The scale that the attributes describe.
    pub fn described_scale(&self) -> Result<Scale, ScaleError> {
        let scale = self.attributes.scale(self.value_type.signed_bits())?;
        if self.value_type.integer_bits().is_some() {
            Ok(scale)
        } else if self.attributes.get("conversion").is_none() {
            Ok(Scale::Float)
        } else {
            Err(ScaleError::ConversionOfFloats)
        }
    }

    /// The scale that shows the values just as they are stored.
    pub fn identity_scale(&self) -> Scale {
        match self.value_type {
            ValueType::Float | ValueType::Double => Scale::Float,
            integer => Scale::linear(integer.signed_bits(), 1.0, 0.0),
        }
    }
}
