//! Reads a shapefile's attributes from its `.dbf`, which is a dBASE III table.
//!
//! The `dbase` crate refuses a whole table for one odd date or number, which real files often have.

use encoding_rs::{Encoding, GB18030, UTF_8, WINDOWS_1252};
use serde_json::Value;

use crate::formats::bytes::prefix;
use crate::formats::meaning::Meaning;
use crate::formats::reader::Width;
use crate::formats::{DecodeError, Reader, Result};
use crate::scene::Cell;
use crate::text;

const FIELD_DESCRIPTOR_BYTES: usize = 32;
const END_OF_FIELDS: u8 = 0x0D;
const DELETED_MARK: u8 = b'*';
/// The encoding is guessed from this many cells that are not ASCII.
const EXAMINED_CELLS: usize = 1000;

/// The encodings that a header's language byte stands for. Those of Western Europe are left out,
/// since many programs write one of them whatever the text is in.
const LANGUAGE_DRIVERS: [(u8, &str); 10] = [
    (0x13, "932"),
    (0x7B, "932"),
    (0x4D, "936"),
    (0x7A, "936"),
    (0x4E, "949"),
    (0x4F, "950"),
    (0x26, "866"),
    (0x65, "866"),
    (0xC8, "1250"),
    (0xC9, "1251"),
];

const WESTERN_DRIVERS: [u8; 2] = [0x03, 0x57];

/// One column.
struct FieldDescriptor<'a> {
    name: &'a [u8],
    /// A letter, such as `C` for characters and `N` for a number.
    kind: u8,
    length: usize,
}

/// A table whose records have not been decoded yet.
pub struct DbaseTable<'a> {
    fields: Vec<FieldDescriptor<'a>>,
    /// Each begins with a byte that says whether it is deleted.
    records: Vec<&'a [u8]>,
    encoding: &'static Encoding,
    /// A warning, if the encoding had to be guessed.
    pub doubt: Option<String>,
}

impl<'a> DbaseTable<'a> {
    /// `code_page` is the text of the `.cpg` file. Records that are cut short are left out.
    pub fn read(reader: &mut Reader<'a>, code_page: Option<&str>) -> Result<Self> {
        reader.little_endian = true;
        let start = reader.here();
        reader.u8("Version")?;
        reader.characters("Date of last change", 3)?;
        let record_count = reader.count("Number of records", Width::U32)?;
        let header_bytes = reader.count("Length of the header", Width::U16)?;
        let record_bytes = reader.count("Length of a record", Width::U16)?;
        reader.padding("Reserved", 17);
        let language = reader.number("Language driver", Width::U8, Meaning::Plain)? as u8;
        reader.padding("Reserved", 2);

        let mut descriptors = reader.split(header_bytes.saturating_sub(reader.since(start).length));
        let mut fields = Vec::new();
        while descriptors.len() >= FIELD_DESCRIPTOR_BYTES
            && descriptors.rest().first() != Some(&END_OF_FIELDS)
        {
            fields.push(descriptors.section("Field", FieldDescriptor::read)?);
        }
        descriptors.padding("End of the header", usize::MAX);
        if fields.iter().map(|field| field.length).sum::<usize>() >= record_bytes {
            let message = "its fields are longer than its records";
            return Err(DecodeError::malformed(reader.since(start), message));
        }

        let data = reader.data("Records", record_count.saturating_mul(record_bytes));
        reader.padding("End of the table", usize::MAX);
        let mut table = Self {
            fields,
            records: data.chunks_exact(record_bytes).collect(),
            encoding: UTF_8,
            doubt: None,
        };
        table.choose_encoding(code_page, language);
        Ok(table)
    }

    fn choose_encoding(&mut self, code_page: Option<&str>, language: u8) {
        let driver = LANGUAGE_DRIVERS.iter().find(|(byte, _)| *byte == language);
        let stated = code_page.and_then(encoding_named);
        if let Some(encoding) = stated.or(driver.and_then(|(_, name)| encoding_named(name))) {
            self.encoding = encoding;
            return;
        }
        self.encoding = self.guess_encoding();
        // Text is hardly ever valid UTF-8 by chance.
        let is_confirmed = self.encoding == UTF_8
            || (self.encoding == WINDOWS_1252 && WESTERN_DRIVERS.contains(&language));
        let reason = match code_page {
            Some(name) => format!(
                "the .cpg names {:?}, which is not known",
                text::excerpt(name)
            ),
            None => "no .cpg names its encoding".to_owned(),
        };
        if !is_confirmed || (code_page.is_some() && self.encoding != UTF_8) {
            let guess = self.encoding.name();
            self.doubt = Some(format!(
                "the text of the .dbf is taken as {guess}, since {reason}"
            ));
        }
    }

    /// Most cells decide, since a field's width may cut a character in half.
    fn guess_encoding(&self) -> &'static Encoding {
        let names = self.fields.iter().map(|field| field.name);
        let cells = self.records.iter().flat_map(|record| self.split(record));
        let samples: Vec<&[u8]> = names
            .chain(cells.map(|(_, bytes)| bytes))
            .filter(|bytes| !bytes.is_ascii())
            .take(EXAMINED_CELLS)
            .collect();
        let holds_for_most = |test: fn(&[u8]) -> bool| {
            2 * samples.iter().filter(|bytes| test(bytes)).count() >= samples.len()
        };
        if holds_for_most(|bytes| str::from_utf8(bytes).is_ok()) {
            UTF_8
        } else if holds_for_most(text::is_chinese) {
            GB18030
        } else {
            WINDOWS_1252
        }
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    pub fn record_count(&self) -> usize {
        self.records.len()
    }

    pub fn field_names(&self) -> Vec<String> {
        let names = self.fields.iter().map(|field| self.decode(field.name));
        names.collect()
    }

    pub fn is_deleted(&self, index: usize) -> bool {
        self.records.get(index).and_then(|record| record.first()) == Some(&DELETED_MARK)
    }

    /// The cells of a record, in the order of the fields. Empty if there is no such record.
    pub fn cells(&self, index: usize) -> Vec<Cell> {
        let Some(record) = self.records.get(index) else {
            return Vec::new();
        };
        let cells = self
            .split(record)
            .map(|(kind, bytes)| self.cell(kind, bytes));
        cells.collect()
    }

    /// The kind and the bytes of each field of a record.
    fn split(&self, record: &'a [u8]) -> impl Iterator<Item = (u8, &'a [u8])> {
        let mut rest = record.get(1..).unwrap_or_default();
        self.fields.iter().map(move |field| {
            let bytes = rest.split_off(..field.length).unwrap_or_default();
            (field.kind, bytes)
        })
    }

    fn cell(&self, kind: u8, bytes: &[u8]) -> Cell {
        let text = self.decode(bytes);
        let null = || Cell::from_json(&Value::Null);
        match (kind, text.as_str()) {
            (_, "") | (b'L', "?") | (b'D', "00000000") => null(),
            // Stars fill a number that is missing, or too long for its field.
            (b'N' | b'F', _) if text.starts_with('*') => null(),
            (b'N' | b'F', _) => number_cell(&text).unwrap_or(Cell::Text(text.into())),
            (b'L', letter) => Cell::from_json(&Value::Bool("TtYy".contains(letter))),
            (b'D', _) => match jiff::civil::Date::strptime("%Y%m%d", &text) {
                Ok(date) => Cell::Text(date.to_string().into()),
                Err(_) => Cell::Text(text.into()),
            },
            _ => Cell::Text(text.into()),
        }
    }

    /// The text up to any zero, without its padding and without half a character at its end.
    fn decode(&self, bytes: &[u8]) -> String {
        let length = bytes.iter().take_while(|&&byte| byte != 0).count();
        let bytes = prefix(bytes, length).trim_ascii();
        let (text, _) = self.encoding.decode_without_bom_handling(bytes);
        text.strip_suffix('\u{FFFD}').unwrap_or(&text).to_owned()
    }
}

impl<'a> FieldDescriptor<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let name = reader.characters("Name", 11)?;
        let kind = reader.characters("Type", 1)?.first().copied().unwrap_or(0);
        reader.padding("Reserved", 4);
        let length = reader.count("Length", Width::U8)?;
        reader.u8("Decimals")?;
        reader.padding("Reserved", 14);
        Ok(Self { name, kind, length })
    }
}

/// A number is padded to the width of its field, as in `1.500000000000000`.
fn number_cell(text: &str) -> Option<Cell> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(Cell::from_json(&whole.into()));
    }
    let number: f64 = text.replace(',', ".").parse().ok()?;
    Some(Cell::from_json(&number.into()))
}

/// A `.cpg` file has a name such as `UTF-8` or `GBK`, or a number such as `ANSI 1252` or `88591`.
fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim();
    let number = name.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let label = match number {
        "65001" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" | "54936" => "gb18030".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        _ => match number.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{number}"),
        },
    };
    let encoding = Encoding::for_label(name.as_bytes()).or(Encoding::for_label(label.as_bytes()));
    encoding.filter(|encoding| encoding.is_ascii_compatible())
}
