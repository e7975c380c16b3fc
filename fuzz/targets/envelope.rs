//! Any file: headings, frames, compression, archives, and map layers.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::product(bytes));
