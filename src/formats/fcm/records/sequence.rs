//! The sequence block, 3/23, which says which description each of the coming data blocks follows.

use crate::formats::budget::Budget;
use crate::formats::fcm::{Block, Chart};
use crate::formats::meaning::Meaning::{Plain, Spare};
use crate::formats::reader::Item;
use crate::formats::reader::Width::{U8, U16};
use crate::formats::{DecodeError, Reader, Result};

const SEQUENCE_START: u8 = b'{';
const SEQUENCE_END: u8 = b'}';

/// A repeated run of data blocks: one block of a description, and then the nested sequences.
struct Sequence {
    /// Counts from 1, among the descriptions that come after the sequence block.
    description_number: usize,
    repeats: usize,
    nested: Vec<Sequence>,
}

fn read_sequences(data: &mut Reader<'_>, depth: usize) -> Result<Vec<Sequence>> {
    data.check_depth(depth, "sequences")?;
    let mut sequences = Vec::new();
    while data.rest().first() == Some(&SEQUENCE_START) {
        let [_, number, repeats] = data.numbers([
            Item::new("Start", U8, Spare),
            Item::new("Description number", U8, Plain),
            Item::new("Number of data blocks", U16, Plain),
        ])?;
        let nested = read_sequences(data, depth + 1)?;
        let [end, end_number] = data.numbers([
            Item::new("End", U8, Spare),
            Item::new("Description number", U8, Plain),
        ])?;
        if end != i64::from(SEQUENCE_END) || end_number != number {
            return Err(DecodeError::malformed(
                data.behind(2),
                format!("sequence {number} has no matching end"),
            ));
        }
        sequences.push(Sequence {
            description_number: number as usize,
            repeats: repeats as usize,
            nested,
        });
    }
    Ok(sequences)
}

/// How many data blocks the sequences call for.
fn count_blocks(sequences: &[Sequence]) -> usize {
    let mut total = 0_usize;
    for sequence in sequences {
        let blocks_per_repeat = count_blocks(&sequence.nested).saturating_add(1);
        total = total.saturating_add(sequence.repeats.saturating_mul(blocks_per_repeat));
    }
    total
}

/// Appends the index of each data block's data set. `first_index` is that of description 1.
fn unroll(sequences: &[Sequence], first_index: usize, schedule: &mut Vec<usize>) {
    for sequence in sequences {
        // A description number of 0 may wrap round, to an index that no data set has.
        let index = (first_index + sequence.description_number).wrapping_sub(1);
        for _ in 0..sequence.repeats {
            schedule.push(index);
            unroll(&sequence.nested, first_index, schedule);
        }
    }
}

impl Chart {
    /// Block 3/23 (Figure 6-5).
    pub fn read_data_sequence(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.u16("Number of descriptions")?;
        let sequences = read_sequences(data, 0)?;
        data.spend(Budget::Shapes, count_blocks(&sequences))?;
        let records = &mut self.records;
        records.schedule.clear();
        unroll(&sequences, records.data_sets.len(), &mut records.schedule);
        records.schedule.reverse();
        Ok(())
    }
}
