//! Fields whose levels are classes, such as cloud types, each with a name and a colour.

use super::{Colour, Field, Levels, Reading, Scale};

/// A row of a table of classes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class {
    /// The value that a field holds for this class.
    number: u32,
    name: &'static str,
    colour: Colour,
}

impl Class {
    /// `rgb` is the colour as `0xRRGGBB`.
    pub const fn new(number: u32, name: &'static str, rgb: u32) -> Self {
        Self {
            number,
            name,
            colour: Colour::rgb(rgb),
        }
    }
}

/// Colours that are easy to tell apart, for classes that are not listed with one.
const SPARE_COLOURS: [u32; 20] = [
    0x3C78C8, 0xF0A028, 0x46AA6E, 0xD74B46, 0x9673C8, 0x96644B, 0xE691C8, 0x969696, 0xC8C83C,
    0x46C3D7, 0x1E3C82, 0xFFD9A0, 0x1E5F37, 0x821E28, 0x502D82, 0xAAF0BE, 0xC81E8C, 0x6E6E14,
    0x146E78, 0xF0F0F0,
];

/// How quickly the tint deepens with each pair of passes through [`SPARE_COLOURS`].
const TINT_RATE: f64 = 0.45;

/// The colour of an unlisted class. It depends on the number alone, so that a class keeps its
/// colour through a loop.
fn spare_colour(number: u32) -> Colour {
    let colour = Colour::rgb(SPARE_COLOURS[number as usize % SPARE_COLOURS.len()]);
    // Each pass through the list is tinted a little more, by turns towards white and black.
    let pass = number as usize / SPARE_COLOURS.len();
    let tint = if pass.is_multiple_of(2) {
        0x000000
    } else {
        0xFFFFFF
    };
    let strength = 1.0 - 1.0 / (1.0 + TINT_RATE * pass.div_ceil(2) as f64);
    colour.towards(Colour::rgb(tint), strength)
}

impl Field {
    /// Makes each value a class, named and coloured as listed. Flags stay flags.
    pub(crate) fn into_classes(mut self, listed: &[Class]) -> Self {
        let level_count = match self.levels {
            Levels::U8(_) => 1 << 8,
            Levels::U16(_) => 1 << 16,
            // These levels are too many for a table.
            Levels::U32(_) => return self,
        };
        let mut colours = Vec::with_capacity(level_count as usize);
        let mut readings = Vec::with_capacity(level_count as usize);
        for level in 0..level_count {
            let reading = self.scale.reading(level);
            let value = reading.value();
            let class = listed
                .iter()
                .find(|class| Some(f64::from(class.number)) == value);
            let (name, colour) = match class {
                Some(class) => (class.name, class.colour),
                None => ("", spare_colour(level)),
            };
            colours.push(colour);
            readings.push(match value {
                Some(value) => Reading::Class(value, name),
                None => reading,
            });
        }
        self.scale = Scale::Table(readings);
        self.embedded_colours = Some(colours);
        self
    }
}
