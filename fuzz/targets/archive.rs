//! Unix compress, xz, zstd and zip.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::archive(bytes));
