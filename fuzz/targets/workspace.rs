//! Saved workspaces.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wxlens::exercise::workspace(bytes));
