//! CSV files of points.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::map_layer("CSV", bytes));
