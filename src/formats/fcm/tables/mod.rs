//! The code tables of the standard's appendices. Nothing here reads a file or keeps state.

pub mod backgrounds;
pub mod elements;
pub mod lines;
pub mod symbols;
pub mod units;

/// The value that a table of codes and values gives for `code`.
pub fn look_up<T: Copy>(table: &[(&str, T)], code: &str) -> Option<T> {
    table
        .iter()
        .find(|(listed, _)| *listed == code)
        .map(|&(_, value)| value)
}

/// The number that follows `prefix` in a code, such as the 3 of `AH3`.
pub fn number_after(prefix: &str, code: &str) -> Option<u8> {
    code.strip_prefix(prefix)?.parse().ok()
}
