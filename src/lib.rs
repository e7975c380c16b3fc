//! Decodes and draws three weather product formats: FCM ("Redbook") charts, SPG (TDWR and NEXRAD
//! Level III) radar products and AWX satellite products.
//!
//! ```
//! use std::sync::Arc;
//! use wxlens::{LatLon, RenderOptions, Renderer};
//!
//! let product = wxlens::open("sample:satellite")?.remove(0);
//! let eye = product.probe(LatLon::new(21.0, 128.0));
//! assert_eq!(eye.unit, "K");
//!
//! let picture = Renderer::default().render(&[Arc::new(product)], &RenderOptions::default())?;
//! assert_eq!(picture.rgba.len(), 1200 * 900 * 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(
    not(feature = "gui"),
    expect(
        dead_code,
        unused_imports,
        reason = "the window alone uses parts of the modules below it"
    )
)]

#[cfg(feature = "gui")]
mod app;
mod cli;
#[cfg(test)]
#[cfg(feature = "corpus-tests")]
mod corpus_tests;
mod derive;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod exercise;
mod export;
mod files;
mod formats;
mod geo;
mod limits;
mod logging;
mod output;
mod palette;
mod panics;
mod render;
mod scene;
mod text;
mod workspace;
mod xml;

#[doc(hidden)]
pub use cli::main as run_program;
pub use export::{Picture, RenderError, RenderOptions, Renderer};
pub use formats::{Error, ErrorKind, decode, open};
pub use geo::LatLon;
pub use scene::{Field, Format, Node, NodeKind, Probe, Product, Span, Statistics, Warning};
