//! Bare radar messages.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::product_of(
    wxlens::Format::Spg,
    bytes
));
