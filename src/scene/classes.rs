//! Fields whose levels are classes: a name and a colour for each.

use super::{Colour, Field, Levels, Reading, Scale};

/// A class's number, its name, and its colour as `0xRRGGBB`.
pub type Class = (u32, &'static str, u32);

/// Colours that are easy to tell apart, for classes that have none of their own.
const SPARE_COLOURS: [u32; 20] = [
    0x3C78C8, 0xF0A028, 0x46AA6E, 0xD74B46, 0x9673C8, 0x96644B, 0xE691C8, 0x969696, 0xC8C83C,
    0x46C3D7, 0x1E3C82, 0xFFD9A0, 0x1E5F37, 0x821E28, 0x502D82, 0xAAF0BE, 0xC81E8C, 0x6E6E14,
    0x146E78, 0xF0F0F0,
];

/// It depends on the number alone, so that a class keeps its colour through a loop.
fn spare_colour(number: u32) -> Colour {
    let round = number as usize / SPARE_COLOURS.len();
    let colour = Colour::rgb(SPARE_COLOURS[number as usize % SPARE_COLOURS.len()]);
    // Each time round, the list is tinted a little more, by turns towards white and black.
    let tint = Colour::rgb(if round.is_multiple_of(2) {
        0x000000
    } else {
        0xFFFFFF
    });
    colour.towards(tint, 1.0 - 1.0 / (1.0 + 0.45 * round.div_ceil(2) as f64))
}

impl Field {
    /// Makes each value a class, named and coloured as listed. Flags stay flags.
    pub(crate) fn into_classes(mut self, listed: &[Class]) -> Self {
        let count = match self.levels {
            Levels::U8(_) => 1 << 8,
            Levels::U16(_) => 1 << 16,
            // Too many levels for a table.
            Levels::U32(_) => return self,
        };
        let mut colours = Vec::with_capacity(count as usize);
        let mut readings = Vec::with_capacity(count as usize);
        for level in 0..count {
            let reading = self.scale.reading(level);
            let value = reading.value();
            let class = listed
                .iter()
                .find(|class| Some(f64::from(class.0)) == value);
            colours.push(class.map_or_else(|| spare_colour(level), |class| Colour::rgb(class.2)));
            readings.push(value.map_or(reading, |value| {
                Reading::Class(value, class.map_or("", |class| class.1))
            }));
        }
        self.scale = Scale::Table(readings);
        self.embedded_colours = Some(colours);
        self
    }
}
