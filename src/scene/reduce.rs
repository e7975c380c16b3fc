//! Smaller copies of a field, for drawing it zoomed out.

use rayon::prelude::*;

use super::{Field, Levels, Reading, Scale};

impl Field {
    /// The rows and columns of the field after halving it this many times.
    pub(crate) fn reduced_shape(&self, halvings: usize) -> [usize; 2] {
        self.shape().map(|cells| cells.div_ceil(1 << halvings))
    }

    /// The levels with each square of 2ⁿ cells averaged. Classes and flags are picked, never blended.
    pub(crate) fn reduced(&self, halvings: usize) -> &Levels {
        let Some(slot) = halvings
            .checked_sub(1)
            .and_then(|index| self.reduced.get(index))
        else {
            return &self.levels;
        };
        if let Some(levels) = slot.get() {
            return levels;
        }
        // Worked out before the slot is locked: a thread that waits inside rayon may be handed this same call.
        let shape = self.reduced_shape(halvings - 1);
        let halved = match self.reduced(halvings - 1) {
            Levels::U8(levels) => Levels::U8(self.halve(levels, shape, |level| level as u8)),
            Levels::U16(levels) => Levels::U16(self.halve(levels, shape, |level| level as u16)),
            Levels::U32(levels) => Levels::U32(self.halve(levels, shape, |level| level)),
        };
        slot.get_or_init(|| halved)
    }

    fn halve<T: Copy + Into<u32> + Default + Send + Sync>(
        &self,
        levels: &[T],
        [_, columns]: [usize; 2],
        narrow: fn(u32) -> T,
    ) -> Vec<T> {
        let blends = !self.is_classes() && self.embedded_colours.is_none();
        let plain_byte: Vec<bool> = (0..256)
            .map(|level| matches!(self.scale.reading(level), Reading::Value(_)))
            .collect();
        let plain = |level: u32| {
            plain_byte
                .get(level as usize)
                .copied()
                .unwrap_or_else(|| matches!(self.scale.reading(level), Reading::Value(_)))
        };
        let blend = |square: [u32; 4]| -> u32 {
            let mean = match self.scale {
                _ if !blends => return square[0],
                Scale::Rgb => {
                    let channel = |shift: u32| {
                        (square
                            .iter()
                            .map(|level| level >> shift & 0xFF)
                            .sum::<u32>()
                            / 4)
                            << shift
                    };
                    return channel(16) | channel(8) | channel(0);
                }
                Scale::Float => square
                    .iter()
                    .map(|&bits| f32::from_bits(bits) / 4.0)
                    .sum::<f32>()
                    .to_bits(),
                // Halves round up and down in turn, or every halving would brighten the image.
                _ => {
                    ((square
                        .iter()
                        .map(|&level| self.scale.stored_number(level))
                        .sum::<i64>()
                        + 1
                        + i64::from(square[0] & 1))
                        >> 2) as u32
                }
            };
            if square.into_iter().all(plain) && plain(narrow(mean).into()) {
                mean
            } else {
                square[0]
            }
        };
        let half_columns = columns.div_ceil(2).max(1);
        let mut halved =
            vec![T::default(); levels.len().div_ceil(2 * columns.max(1)) * half_columns];
        halved
            .par_chunks_mut(half_columns)
            .zip(levels.par_chunks(2 * columns.max(1)))
            .for_each(|(row, pair)| {
                let (upper, lower) = pair.split_at(columns.min(pair.len()));
                for (column, cell) in row.iter_mut().enumerate() {
                    let Some(&first) = upper.get(2 * column).or(upper.last()) else {
                        break;
                    };
                    let at = |line: &[T], step: usize| {
                        line.get(2 * column + step).copied().unwrap_or(first).into()
                    };
                    *cell = narrow(blend([
                        first.into(),
                        at(upper, 1),
                        at(lower, 0),
                        at(lower, 1),
                    ]));
                }
            });
        halved
    }
}
