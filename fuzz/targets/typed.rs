//! Positions and times as users type them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::typed_text(bytes));
