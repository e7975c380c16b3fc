//! Unpacks the `.Z` files of Unix `compress`, in which NCEI keeps its older days of radar.
//!
//! The data are LZW codes of 9 to 16 bits, least significant bit first. The crates that read them
//! unpack the whole file at once, where the limits on size need a stream that can be stopped.

use std::io::{self, Read};

/// The two bytes of the signature, and one of flags.
const HEADER_BYTES: usize = 3;
const WIDEST_CODE_MASK: u8 = 0x1F;
/// With this flag, [`CLEAR`] empties the table.
const BLOCK_MODE_FLAG: u8 = 0x80;
const FIRST_WIDTH_BITS: usize = 9;
const MOST_WIDTH_BITS: usize = 16;
/// Codes below this stand for themselves.
const LITERAL_COUNT: usize = 256;
const CLEAR: usize = 256;
/// Codes are written this many at a time. When their width changes, the rest of a group is unused.
const CODES_PER_GROUP: usize = 8;

/// A string of the table: an earlier string, and one more byte.
#[derive(Clone, Copy, Default)]
struct TableEntry {
    prefix_code: usize,
    last_byte: u8,
}

/// The code that was read last.
#[derive(Clone, Copy)]
struct PreviousCode {
    code: usize,
    /// The first byte of its string.
    first_byte: u8,
}

/// The unpacked bytes of a `.Z` file.
pub struct Decoder<'a> {
    codes: &'a [u8],
    position_bits: usize,
    /// Where the codes of the present width began.
    width_start_bits: usize,
    width_bits: usize,
    widest_bits: usize,
    is_block_mode: bool,
    /// The strings of the codes from [`LITERAL_COUNT`] on.
    table: Vec<TableEntry>,
    /// None at the start, and after [`CLEAR`].
    previous: Option<PreviousCode>,
    /// What has been unpacked and not yet read, last byte first.
    pending: Vec<u8>,
}

impl<'a> Decoder<'a> {
    pub fn new(file: &'a [u8]) -> io::Result<Self> {
        let Some(([_, _, flags], codes)) = file.split_first_chunk::<HEADER_BYTES>() else {
            return Err(io::ErrorKind::UnexpectedEof.into());
        };
        let widest_bits = usize::from(flags & WIDEST_CODE_MASK);
        if !(FIRST_WIDTH_BITS..=MOST_WIDTH_BITS).contains(&widest_bits) {
            return Err(io::Error::other(format!("codes of {widest_bits} bits")));
        }
        let mut decoder = Self {
            codes,
            position_bits: 0,
            width_start_bits: 0,
            width_bits: FIRST_WIDTH_BITS,
            widest_bits,
            is_block_mode: flags & BLOCK_MODE_FLAG != 0,
            table: Vec::new(),
            previous: None,
            pending: Vec::new(),
        };
        decoder.clear_table();
        Ok(decoder)
    }

    fn clear_table(&mut self) {
        self.table.clear();
        if self.is_block_mode {
            // This keeps the place of `CLEAR`.
            self.table.push(TableEntry::default());
        }
        self.previous = None;
    }

    fn next_free_code(&self) -> usize {
        LITERAL_COUNT + self.table.len()
    }

    fn change_width(&mut self, width_bits: usize) {
        let used_bits = self.position_bits - self.width_start_bits;
        let group_bits = CODES_PER_GROUP * self.width_bits;
        self.position_bits = self.width_start_bits + used_bits.next_multiple_of(group_bits);
        self.width_start_bits = self.position_bits;
        self.width_bits = width_bits;
    }

    /// None at the end of the file, which has no mark of its own.
    fn read_code(&mut self) -> Option<usize> {
        if self.next_free_code() >= 1 << self.width_bits && self.width_bits < self.widest_bits {
            self.change_width(self.width_bits + 1);
        }
        let end_bits = self.position_bits + self.width_bits;
        let bytes = self
            .codes
            .get(self.position_bits / 8..end_bits.div_ceil(8))?;
        let mut bits = 0;
        for &byte in bytes.iter().rev() {
            bits = bits << 8 | usize::from(byte);
        }
        let code = (bits >> (self.position_bits % 8)) & ((1 << self.width_bits) - 1);
        self.position_bits = end_bits;
        Some(code)
    }

    /// Puts the string of a code in `pending`, and adds to the table.
    fn expand(&mut self, code: usize) -> io::Result<()> {
        let mut rest_code = code;
        if code >= self.next_free_code() {
            // A code may be used one step before it is defined. Its string is then the last one,
            // followed by its own first byte.
            match self.previous {
                Some(previous) if code == self.next_free_code() => {
                    self.pending.push(previous.first_byte);
                    rest_code = previous.code;
                }
                _ => return Err(io::Error::other(format!("code {code} is not defined"))),
            }
        }
        // Each prefix is a smaller code than its entry's own, so this ends.
        while let Some(index) = rest_code.checked_sub(LITERAL_COUNT)
            && let Some(entry) = self.table.get(index)
        {
            self.pending.push(entry.last_byte);
            rest_code = entry.prefix_code;
        }
        let first_byte = rest_code as u8;
        self.pending.push(first_byte);

        if let Some(previous) = self.previous
            && self.next_free_code() < 1 << self.widest_bits
        {
            self.table.push(TableEntry {
                prefix_code: previous.code,
                last_byte: first_byte,
            });
        }
        self.previous = Some(PreviousCode { code, first_byte });
        Ok(())
    }
}

impl Read for Decoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.pending.is_empty() {
            match self.read_code() {
                None => return Ok(0),
                Some(CLEAR) if self.is_block_mode => {
                    self.change_width(FIRST_WIDTH_BITS);
                    self.clear_table();
                }
                Some(code) => self.expand(code)?,
            }
        }
        let length = buffer.len().min(self.pending.len());
        let kept = self.pending.len() - length;
        for (target, byte) in buffer.iter_mut().zip(self.pending.drain(kept..).rev()) {
            *target = byte;
        }
        Ok(length)
    }
}
