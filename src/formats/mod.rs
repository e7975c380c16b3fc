//! From bytes to products. Only this module knows the formats' codes.

#![warn(clippy::indexing_slicing)]

mod archive;
mod awx;
mod bulletin;
mod context;
mod coverage;
mod envelope;
mod error;
mod fcm;
mod identify;
mod meaning;
mod outlines;
mod reader;
pub mod samples;
mod spg;
pub mod structure;

use std::ops::ControlFlow;
use std::path::Path;

#[cfg(any(fuzzing, test))]
pub use bulletin::bare_format;
use context::DecodeContext;
use error::{DecodeError, Result};
pub use error::{Error, ErrorKind};
#[cfg(test)]
pub use fcm::symbol_names;
use reader::Reader;
use structure::Structure;

use crate::files;
use crate::limits::{self, MIB};
use crate::panics::contained;
use crate::scene::{Format, Product};

/// One product of a file, or one failure.
pub struct Found<'a> {
    /// The name and bytes of the archive's member that holds it.
    pub member: Option<(&'a str, &'a [u8])>,
    /// Its place in the file or member, from 0.
    pub index: usize,
    pub result: Result<Product, Error>,
}

type Sink<'s> = dyn FnMut(Found<'_>) -> ControlFlow<()> + 's;

/// Hands over each product as it is decoded, so that an archive is never held whole.
pub fn decode_each(bytes: &[u8], file: &str, mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>) {
    archive::walk(
        &DecodeContext::new(bytes.len(), false),
        bytes,
        file,
        &mut sink,
    );
}

/// As [`decode_each`], from the disk. A file that cannot be read, and a panic, are handed over as failures.
pub fn open_each(path: &Path, mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>) {
    let file = path.display().to_string();
    let read = contained(|| read_file(path).map(|bytes| decode_each(&bytes, &file, &mut sink)));
    if let Err(error) =
        read.unwrap_or_else(|why| Err(Error::about_file(ErrorKind::Malformed, &file, why)))
    {
        _ = sink(Found {
            member: None,
            index: 0,
            result: Err(error),
        });
    }
}

/// What a sink returns.
pub fn stop_if(is_done: bool) -> ControlFlow<()> {
    if is_done {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// The same decoding, with the tree of what each byte became.
pub fn inspect(
    bytes: &[u8],
    file: &str,
    mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>,
) -> Structure {
    let context = DecodeContext::new(bytes.len(), true);
    archive::walk(&context, bytes, file, &mut sink);
    context.into_structure()
}

/// Decodes every product in the bytes of a file. `file` names it in errors; the content alone decides the format.
///
/// A damaged product gives what could be read, with [`Product::warnings`]. Where some products of a file
/// fail outright, the first that did not carries their errors as warnings.
///
/// # Errors
/// When no product can be read, or together they are past the limit on memory.
pub fn decode(bytes: &[u8], file: &str) -> Result<Vec<Product>, Error> {
    let (mut products, mut errors, mut memory_bytes) = (Vec::new(), Vec::new(), 0);
    decode_each(bytes, file, |found| {
        match found.result {
            Ok(product) => {
                memory_bytes += if products.is_empty() {
                    0
                } else {
                    product.memory_bytes()
                };
                products.push(product);
            }
            Err(error) => errors.push(error),
        }
        stop_if(memory_bytes > limits::DECODED_BYTES)
    });
    if memory_bytes > limits::DECODED_BYTES {
        let message = format!(
            "the products together are past the limit of {} MiB in memory",
            limits::DECODED_BYTES / MIB
        );
        return Err(Error::about_file(ErrorKind::TooLarge, file, message));
    }
    let Some(first) = products.first_mut() else {
        return Err(errors.into_iter().next().unwrap_or_else(|| {
            Error::about_file(ErrorKind::Unsupported, file, "it holds no product")
        }));
    };
    for error in errors {
        first.warn(
            error.span.unwrap_or_default(),
            format!("part of {} is left out: {}", error.file, error.message),
        );
    }
    Ok(products)
}

/// Reads a file and decodes every product in it, as [`decode`] does.
///
/// # Errors
/// When the file cannot be read or is past the limit on size, and as [`decode`].
pub fn open(path: impl AsRef<Path>) -> Result<Vec<Product>, Error> {
    let path = path.as_ref();
    decode(&read_file(path)?, &path.display().to_string())
}

/// A whole file, unless it is past the limit.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    if let Some(bytes) = path.to_str().and_then(samples::bytes) {
        return Ok(bytes);
    }
    files::read(path, limits::FILE_BYTES).map_err(|error| {
        let kind = if error.kind() == std::io::ErrorKind::FileTooLarge {
            ErrorKind::TooLarge
        } else {
            ErrorKind::Io
        };
        Error::about_file(kind, path.display(), error)
    })
}

/// Adds what a file's name says. No value or place depends on it.
fn note_file_name(product: &mut Product, file: &str) {
    if samples::is_sample(file) {
        product.notices.push(samples::NOTICE.into());
    } else if product.format == Format::Map {
        product.name = files::name_of(Path::new(file));
    } else if product.format == Format::Awx {
        awx::note_file_name(product, file.rsplit(['/', '\\']).next().unwrap_or(file));
    }
}

#[cfg(test)]
pub mod tests;
