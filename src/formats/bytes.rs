//! Searches slices of bytes, and turns them into text that is safe to show.

/// ASCII's "end of text" character, with which a feed closes a bulletin.
pub const END_OF_TEXT: u8 = 0x03;

/// The offset at which `wanted` first occurs.
pub fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted)
}

/// At most the first `length` bytes.
pub fn prefix(bytes: &[u8], length: usize) -> &[u8] {
    bytes.get(..length).unwrap_or(bytes)
}

/// The bytes as ASCII, with a space for each control character and `?` for each byte that is not
/// ASCII.
pub fn printable(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(|&byte| match byte {
            b' '..=b'~' => char::from(byte),
            0x80.. => '?',
            _ => ' ',
        })
        .collect()
}

/// As [`printable`], but keeps the line feeds. Trailing spaces, and empty lines at either end, are
/// dropped.
pub fn printable_lines(bytes: &[u8]) -> String {
    let lines: Vec<String> = bytes
        .split(|&byte| byte == b'\n')
        .map(|line| printable(line).trim_end().to_owned())
        .collect();
    lines.join("\n").trim_matches('\n').to_owned()
}
