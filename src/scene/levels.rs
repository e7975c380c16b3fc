//! The numbers that a file stores for a field's cells.
//!
//! Such a number is called a level. Levels are kept as they were stored, and the field's
//! [`Scale`](super::Scale) turns one into a value or a flag when it is needed.

/// The level of each cell, row by row.
#[derive(Clone, Debug, PartialEq)]
pub enum Levels {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
}

impl Levels {
    /// None past the end. A product that was cut short has fewer levels than cells.
    pub fn get(&self, index: usize) -> Option<u32> {
        match self {
            Self::U8(levels) => levels.get(index).map(|&level| level.into()),
            Self::U16(levels) => levels.get(index).map(|&level| level.into()),
            Self::U32(levels) => levels.get(index).copied(),
        }
    }

    pub fn memory_bytes(&self) -> usize {
        match self {
            Self::U8(levels) => levels.len(),
            Self::U16(levels) => 2 * levels.len(),
            Self::U32(levels) => 4 * levels.len(),
        }
    }

    /// Calls `visit` with each level that occurs and a number of cells that hold it.
    ///
    /// A level may be visited more than once, and then its counts add up.
    pub fn tally(&self, mut visit: impl FnMut(u32, usize)) {
        match self {
            Self::U8(levels) => tally_in_table(levels, 1 << 8, visit),
            Self::U16(levels) => tally_in_table(levels, 1 << 16, visit),
            Self::U32(levels) => {
                for &level in levels {
                    visit(level, 1);
                }
            }
        }
    }
}

/// Visits each level once, in rising order. `table_size` is the number of values that `T` has.
fn tally_in_table<T: Copy + Into<usize>>(
    levels: &[T],
    table_size: usize,
    mut visit: impl FnMut(u32, usize),
) {
    let mut counts = vec![0; table_size];
    for &level in levels {
        counts[level.into()] += 1;
    }
    for (level, count) in (0..).zip(counts) {
        if count > 0 {
            visit(level, count);
        }
    }
}
