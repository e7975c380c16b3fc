//! Formatted binary data (mode 3): descriptions, sequences and the records that they describe.

use super::element::{Element, Scaling};
use super::placement::read_position;
use super::{Block, Chart, mnemonics};
use crate::formats::context::Budget;
use crate::formats::meaning::Meaning::*;
use crate::formats::reader::Width::*;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::LatLon;
use crate::scene::{Cell, Column, Row, Table};

/// Start bytes count from the start of the block, so the first datum is byte 4.
const DATA_START: usize = 4;

pub struct Description {
    pub elements: Vec<Element>,
    section_bytes: usize,
    /// How many sections the block promises, and how many have come.
    pub stated_sections: usize,
    pub sections: usize,
    /// A column for each element.
    pub table: Table,
    /// For each row, the station that it belongs to.
    pub stations: Vec<Option<usize>>,
}

/// A description's number, how many times it comes, and the sequences nested in it (Figure 6-5).
struct Sequence {
    number: usize,
    times: usize,
    inner: Vec<Sequence>,
}

#[derive(Default)]
pub struct Binary {
    pub descriptions: Vec<Description>,
    /// From 3/20: each station's name and position.
    pub stations: Vec<(String, Option<LatLon>)>,
    /// The descriptions of the data blocks still to come, last first.
    schedule: Vec<usize>,
}

fn read_sequences(data: &mut Reader<'_>, depth: usize) -> Result<Vec<Sequence>> {
    data.check_depth(depth, "sequences")?;
    let mut sequences = Vec::new();
    while data.rest().first() == Some(&b'{') {
        let [_, number, times] = data.numbers([
            ("Start", U8, Spare),
            ("Description number", U8, Plain),
            ("Number of data blocks", U16, Plain),
        ])?;
        let inner = read_sequences(data, depth + 1)?;
        if data.numbers([("End", U8, Spare), ("Description number", U8, Plain)])?
            != [b'}'.into(), number]
        {
            return Err(DecodeError::malformed(
                data.behind(2),
                format!("sequence {number} has no matching end"),
            ));
        }
        sequences.push(Sequence {
            number: number as usize,
            times: times as usize,
            inner,
        });
    }
    Ok(sequences)
}

fn count_blocks(sequences: &[Sequence]) -> usize {
    sequences.iter().fold(0, |total, sequence| {
        total.saturating_add(
            sequence
                .times
                .saturating_mul(count_blocks(&sequence.inner).saturating_add(1)),
        )
    })
}

fn unroll(sequences: &[Sequence], first: usize, schedule: &mut Vec<usize>) {
    for sequence in sequences {
        for _ in 0..sequence.times {
            schedule.push((first + sequence.number).wrapping_sub(1));
            unroll(&sequence.inner, first, schedule);
        }
    }
}

impl Chart {
    pub(super) fn station_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.spend(Budget::Shapes, 1)?;
        let letters = data.text("Call letters", 4)?;
        let [block, number] = data.numbers([
            ("WMO block number", U16, Plain),
            ("Station number", U16, Plain),
        ])?;
        let position = if data.len() >= 4 {
            read_position(data)?.on_earth()
        } else {
            None
        };
        self.binary.stations.push((
            if letters.is_empty() {
                format!("{block:02}{number:03}")
            } else {
                letters
            },
            position,
        ));
        Ok(())
    }

    pub(super) fn orbit_definition(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        for (name, length) in [
            ("Satellite series", 2),
            ("Satellite number", 2),
            ("Start orbit", 4),
            ("End orbit", 2),
        ] {
            data.text_fact(&mut self.product, name, length)?;
        }
        let time = With(|raw| format!("{:02}:{:02} UTC", raw >> 8, raw & 0xFF));
        data.facts(
            &mut self.product,
            [
                ("Start day of year", U16, Plain),
                ("Start time", U16, time),
                ("End time", U16, time),
            ],
        )
        .map(drop)
    }

    pub(super) fn data_description(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let is_mixed = block.submode == 0o22;
        let width = if is_mixed { U16 } else { U8 };
        let count = data.count("Number of elements", width)?;
        let section_bytes = data.count("Bytes a section", width)?;
        let stated_sections = data.count("Number of sections", U16)?;
        data.spend(Budget::Shapes, count + 1)?;
        let element = |data: &mut Reader<'_>| {
            let mnemonic = data.text("Mnemonic", 4)?;
            let start = data.count("Start byte", width)?;
            let set_bytes = data.count("Bytes", width)?;
            let bytes = if is_mixed {
                data.count("Bytes an element", U16)?
            } else {
                set_bytes
            };
            let (scaling, offset) = (
                Scaling::read(data, is_mixed)?,
                start.checked_sub(DATA_START),
            );
            let Some(offset) = offset.filter(|offset| {
                bytes > 0 && bytes <= set_bytes && offset + set_bytes <= section_bytes
            }) else {
                return Err(DecodeError::malformed(
                    block.span,
                    format!(
                        "element {mnemonic} does not fit in a section of {section_bytes} bytes"
                    ),
                ));
            };
            // An array of characters is one string.
            let bytes = if scaling.representation == Some(2) && bytes == 1 {
                set_bytes
            } else {
                bytes
            };
            Ok(Element {
                mnemonic,
                offset,
                bytes,
                count: set_bytes / bytes,
                scaling,
            })
        };
        let read = (0..count)
            .map(|index| data.section(format_args!("Element {index}"), element))
            .collect::<Result<Vec<_>>>();
        let elements = read.clone().unwrap_or_default();
        let column = |element: &Element| {
            Column::new(
                mnemonics::element_name(&element.mnemonic).unwrap_or(&element.mnemonic),
                Some(element.scaling.unit)
                    .filter(|unit| *unit != "1")
                    .unwrap_or(""),
            )
        };
        let table = Table {
            title: format!("Data set {}", self.binary.descriptions.len() + 1),
            columns: elements.iter().map(column).collect(),
            rows: Vec::new(),
        };
        self.binary.descriptions.push(Description {
            elements,
            section_bytes,
            stated_sections,
            sections: 0,
            table,
            stations: Vec::new(),
        });
        read.map(drop)
    }

    pub(super) fn data_sequence(&mut self, data: &mut Reader<'_>, _: Block) -> Result<()> {
        data.u16("Number of descriptions")?;
        let sequences = read_sequences(data, 0)?;
        data.spend(Budget::Shapes, count_blocks(&sequences))?;
        self.binary.schedule.clear();
        unroll(
            &sequences,
            self.binary.descriptions.len(),
            &mut self.binary.schedule,
        );
        self.binary.schedule.reverse();
        Ok(())
    }

    pub(super) fn binary_data(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        let binary = &mut self.binary;
        let index = binary
            .schedule
            .pop()
            .unwrap_or(binary.descriptions.len().wrapping_sub(1));
        let station = binary.stations.len().checked_sub(1);
        let Some(description) = binary
            .descriptions
            .get_mut(index)
            .filter(|description| !description.elements.is_empty())
        else {
            return Err(DecodeError::unsupported(
                block.span,
                "formatted binary data come with no usable description, so they cannot be read",
            ));
        };
        // Arrays run down the rows, and single values repeat beside them.
        let depth = description
            .elements
            .iter()
            .map(|element| element.count)
            .max()
            .unwrap_or(1);
        while data.len() >= description.section_bytes {
            // Sections of one byte leave room for the byte that fills the block.
            let is_complete = description.sections > 0
                && description
                    .sections
                    .is_multiple_of(description.stated_sections);
            if is_complete && data.rest() == [0] {
                break;
            }
            description.sections += 1;
            data.spend(
                if self.grid.is_some() {
                    Budget::Points
                } else {
                    Budget::Shapes
                },
                depth,
            )?;
            data.spend(Budget::Points, depth * description.elements.len())?;
            let section = data.split(description.section_bytes);
            let span = section.ahead(usize::MAX);
            data.group("Section", span);
            for row in 0..depth {
                let cell = |element: &Element| match element.count {
                    1 if row > 0 => element.read(
                        &mut section.quiet().after(element.offset),
                        &mut self.product,
                    ),
                    count if row >= count => Ok(Cell::Empty),
                    _ => element.read(
                        &mut section.after(element.offset + row * element.bytes),
                        &mut self.product,
                    ),
                };
                description.table.rows.push(Row {
                    cells: description
                        .elements
                        .iter()
                        .map(cell)
                        .collect::<Result<_>>()?,
                    position: None,
                    span,
                });
                description.stations.push(station);
            }
        }
        Ok(())
    }
}
