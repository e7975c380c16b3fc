//! A shapefile with its `.dbf`, `.prj` and `.cpg`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::shapefile(bytes));
