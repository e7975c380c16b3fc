//! The colour tables of NOAA's Weather and Climate Toolkit.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::palette_with("Unique", bytes));
