//! AWIPS colour tables.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::palette_with("<colorMap", bytes));
