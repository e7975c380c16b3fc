//! Bare satellite products.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::product_of(
    wxlens::Format::Awx,
    bytes
));
