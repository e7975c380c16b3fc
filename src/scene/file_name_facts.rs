//! The names of the facts that a decoder takes from a file's name, and not from its bytes.
//!
//! A comparison leaves these facts out, so that a renamed copy of a file is the same as the
//! original.

pub const DESCRIPTION: &str = "File name says";
pub const TIME: &str = "Time in the file name";
pub const SATELLITE: &str = "Satellite in the file name";
pub const CHANNEL: &str = "Channel in the file name";

pub const ALL: [&str; 4] = [DESCRIPTION, TIME, SATELLITE, CHANNEL];
