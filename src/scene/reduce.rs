//! Smaller copies of a field (mipmaps), for drawing it zoomed out.
//!
//! Mip level 0 is the field itself. Each further one has half the rows and half the columns of the
//! one before, and is made from it when it is first needed.

use rayon::prelude::*;

use super::{Field, Levels, Reading, Scale};

impl Field {
    /// The rows and columns of the copy at this mip level.
    pub(crate) fn reduced_shape(&self, mip_level: usize) -> [usize; 2] {
        self.shape().map(|cells| cells.div_ceil(1 << mip_level))
    }

    /// The copy at mip level n, in which each square of 2ⁿ by 2ⁿ cells is averaged. Classes and
    /// flags are never averaged: one cell of the square is picked.
    pub(crate) fn reduced(&self, mip_level: usize) -> &Levels {
        if mip_level == 0 {
            return &self.levels;
        }
        let larger_mip_level = mip_level - 1;
        let Some(slot) = self.reduced.get(larger_mip_level) else {
            return &self.levels;
        };
        if let Some(levels) = slot.get() {
            return levels;
        }
        // The copy is made before the slot is locked. A thread that waits inside rayon may be
        // handed this same call, and would then wait for its own lock.
        let [_, columns] = self.reduced_shape(larger_mip_level);
        let halved = match self.reduced(larger_mip_level) {
            Levels::U8(levels) => Levels::U8(self.halve(levels, columns, |level| level as u8)),
            Levels::U16(levels) => Levels::U16(self.halve(levels, columns, |level| level as u16)),
            Levels::U32(levels) => Levels::U32(self.halve(levels, columns, |level| level)),
        };
        slot.get_or_init(|| halved)
    }

    /// Merges each square of four cells into one. `narrow` casts a level back to its stored width.
    fn halve<T: Copy + Into<u32> + Default + Send + Sync>(
        &self,
        levels: &[T],
        columns: usize,
        narrow: fn(u32) -> T,
    ) -> Vec<T> {
        let merger = SquareMerger::new(self);
        let two_rows = 2 * columns.max(1);
        let half_columns = columns.div_ceil(2).max(1);
        let mut halved = vec![T::default(); levels.len().div_ceil(two_rows) * half_columns];
        halved
            .par_chunks_mut(half_columns)
            .zip(levels.par_chunks(two_rows))
            .for_each(|(halved_row, row_pair)| {
                let (upper, lower) = row_pair.split_at(columns.min(row_pair.len()));
                for (column, cell) in halved_row.iter_mut().enumerate() {
                    let Some(&first) = upper.get(2 * column).or(upper.last()) else {
                        break;
                    };
                    // At the edges, the first cell stands in for those that the square lacks.
                    let at = |row: &[T], across: usize| -> u32 {
                        row.get(2 * column + across)
                            .copied()
                            .unwrap_or(first)
                            .into()
                    };
                    let square = [first.into(), at(upper, 1), at(lower, 0), at(lower, 1)];
                    *cell = narrow(merger.merge(square, narrow));
                }
            });
        halved
    }
}

/// Chooses the one level that stands for a square of four.
struct SquareMerger<'a> {
    scale: &'a Scale,
    /// False where levels name classes or colours, so that their mean has no meaning.
    can_average: bool,
    /// The answers of [`Self::is_plain_value`] for the first 256 levels.
    byte_is_plain_value: Vec<bool>,
}

impl<'a> SquareMerger<'a> {
    fn new(field: &'a Field) -> Self {
        Self {
            scale: &field.scale,
            can_average: !field.is_classes() && field.embedded_colours.is_none(),
            byte_is_plain_value: (0..256)
                .map(|level| matches!(field.scale.reading(level), Reading::Value(_)))
                .collect(),
        }
    }

    /// Whether a level stands for an ordinary number, and not for a flag, a class or a limit.
    #[inline]
    fn is_plain_value(&self, level: u32) -> bool {
        match self.byte_is_plain_value.get(level as usize) {
            Some(&is_plain) => is_plain,
            None => matches!(self.scale.reading(level), Reading::Value(_)),
        }
    }

    /// The mean if it and all four levels are plain values, and otherwise the first level.
    #[inline]
    fn merge<T: Into<u32>>(&self, square: [u32; 4], narrow: fn(u32) -> T) -> u32 {
        let [first, ..] = square;
        if !self.can_average {
            return first;
        }
        let mean = match self.scale {
            Scale::Rgb => return mean_of_colours(square),
            Scale::Float => mean_of_floats(square),
            Scale::Table(_) | Scale::Linear { .. } => mean_of_integers(square, self.scale),
        };
        let all_are_plain = square.into_iter().all(|level| self.is_plain_value(level));
        if all_are_plain && self.is_plain_value(narrow(mean).into()) {
            mean
        } else {
            first
        }
    }
}

/// The mean of each channel of four `0xRRGGBB` colours.
#[inline]
fn mean_of_colours(square: [u32; 4]) -> u32 {
    let channel = |shift: u32| {
        let sum: u32 = square.iter().map(|level| (level >> shift) & 0xFF).sum();
        (sum / 4) << shift
    };
    channel(16) | channel(8) | channel(0)
}

#[inline]
fn mean_of_floats(square: [u32; 4]) -> u32 {
    let mean: f32 = square.iter().map(|&bits| f32::from_bits(bits) / 4.0).sum();
    mean.to_bits()
}

#[inline]
fn mean_of_integers(square: [u32; 4], scale: &Scale) -> u32 {
    let sum: i64 = square.iter().map(|&level| scale.stored_number(level)).sum();
    // A mean that ends in a half rounds up if the first level is odd, and down if it is even.
    // Always rounding up would make each smaller copy brighter.
    let rounding = 1 + i64::from(square[0] & 1);
    ((sum + rounding) >> 2) as u32
}
