//! Runs the real program on the built-in samples, and on synthetic files made here.
//!
//! The topics are modules of one test binary, because each further binary takes time to link.

// This tells clippy that the helpers are test code too, and so may unwrap.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;

mod batches;
mod deriving;
mod describing;
mod exit_codes;
mod folders;
mod listing;
mod map_layers;
mod places;
mod reference_pictures;
mod rendering;
mod text_snapshots;
mod typed_input;
