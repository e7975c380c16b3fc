//! The data description blocks, 3/21 and 3/22, which give the layout of a record.

use super::element::Element;
use super::{DataSet, Representation, Scaling};
use crate::formats::budget::Budget;
use crate::formats::fcm::tables::elements::{element_name, is_depression};
use crate::formats::fcm::tables::units::DIMENSIONLESS;
use crate::formats::fcm::{Block, Chart};
use crate::formats::reader::Width;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::{Column, Table};

/// Start bytes count from the start of a data block, so the first byte of data is number 4.
const FIRST_DATA_BYTE: usize = 4;

/// The two forms of the block, which the standard calls options.
#[derive(Clone, Copy)]
enum Form {
    /// Figure 6-2. Counts are one byte, and each element is one integer or string.
    Option1,
    /// Figure 6-3. Counts are two bytes, and an element has a representation and may be an array.
    Option2,
}

impl Form {
    fn count_width(self) -> Width {
        match self {
            Self::Option1 => Width::U8,
            Self::Option2 => Width::U16,
        }
    }
}

fn read_element(
    data: &mut Reader<'_>,
    form: Form,
    section_bytes: usize,
    block: Block,
) -> Result<Element> {
    let mnemonic = data.text("Mnemonic", 4)?;
    let start_byte = data.count("Start byte", form.count_width())?;
    let total_bytes = data.count("Bytes", form.count_width())?;
    let (value_bytes, scaling) = match form {
        Form::Option1 => (total_bytes, Scaling::read_without_representation(data)?),
        Form::Option2 => {
            let value_bytes = data.count("Bytes an element", Width::U16)?;
            (value_bytes, Scaling::read(data)?)
        }
    };

    let fits = start_byte >= FIRST_DATA_BYTE
        && (1..=total_bytes).contains(&value_bytes)
        && start_byte - FIRST_DATA_BYTE + total_bytes <= section_bytes;
    if !fits {
        return Err(DecodeError::malformed(
            block.span,
            format!("element {mnemonic} does not fit in a section of {section_bytes} bytes"),
        ));
    }
    // An array of characters is one string.
    let is_string = scaling.representation == Representation::Ascii && value_bytes == 1;
    let bytes = if is_string { total_bytes } else { value_bytes };
    Ok(Element {
        mnemonic,
        offset: start_byte - FIRST_DATA_BYTE,
        bytes,
        count: total_bytes / bytes,
        scaling,
    })
}

fn column_for(element: &Element) -> Column {
    let name = element_name(&element.mnemonic).unwrap_or(&element.mnemonic);
    let unit = match element.scaling.unit {
        DIMENSIONLESS => "",
        unit => unit,
    };
    Column {
        is_difference: is_depression(&element.mnemonic),
        ..Column::new(name, unit)
    }
}

impl Chart {
    /// Block 3/21 (Figure 6-2).
    pub fn read_option_1_description(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.read_description(data, Form::Option1, block)
    }

    /// Block 3/22 (Figure 6-3).
    pub fn read_option_2_description(&mut self, data: &mut Reader<'_>, block: Block) -> Result<()> {
        self.read_description(data, Form::Option2, block)
    }

    fn read_description(&mut self, data: &mut Reader<'_>, form: Form, block: Block) -> Result<()> {
        let element_count = data.count("Number of elements", form.count_width())?;
        let section_bytes = data.count("Bytes a section", form.count_width())?;
        let stated_sections = data.count("Number of sections", Width::U16)?;
        data.spend(Budget::Shapes, element_count + 1)?;

        // The data set is added even if an element proves damaged. Later descriptions then keep
        // their numbers, and its data blocks are not read with an earlier description.
        let data_sets = &mut self.records.data_sets;
        let title = format!("Data set {}", data_sets.len() + 1);
        let data_set = data_sets.push_mut(DataSet {
            elements: Vec::new(),
            table: Table::new(title, &[]),
            section_bytes,
            stated_sections,
            sections_read: 0,
            station_of_row: Vec::new(),
        });

        let mut elements = Vec::new();
        for index in 0..element_count {
            let element = data.section(format_args!("Element {index}"), |data| {
                read_element(data, form, section_bytes, block)
            })?;
            elements.push(element);
        }
        data_set.table.columns = elements.iter().map(column_for).collect();
        data_set.elements = elements;
        Ok(())
    }
}
