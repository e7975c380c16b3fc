//! GRLevelX colour tables of version 3.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::palette_with("ColorTable", bytes));
