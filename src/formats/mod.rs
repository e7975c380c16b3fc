//! Turns the bytes of a file into [`Product`]s. No other module knows the formats' codes.
//!
//! # How a file is read
//!
//! The content of a file decides how it is read. Its name only ties a shapefile to its
//! [`companions`], and helps [`sifting`] to pass over what is plainly not a product. A file passes
//! through four layers.
//!
//! 1. **Archive.** [`archive`] unpacks compressed streams, tar and zip, nested in any order, until
//!    it reaches plain files.
//! 2. **Envelope.** A plain file holds one or more bulletins, each a product with whatever a feed
//!    put round it. [`bulletin`] steps through them. [`envelope`] reads the WMO heading and the
//!    other lines before a product, and [`zlib_chain`] and [`uuencode`] unpack a body that the feed
//!    packed.
//! 3. **Decoder.** The first row of the table in [`decoders`] that recognises the body decodes it,
//!    with [`fcm`], [`awx`], [`spg`] or [`map_layers`]. If no row does, [`identify`] says what the
//!    bytes look like. If there is an error or a warning, [`text_transfer`] checks whether a
//!    text-mode transfer is the cause.
//! 4. **Reader.** The layers above take their bytes through a [`Reader`], which checks bounds. The
//!    readers of one file share a [`context`], through which they charge allocations to a
//!    [`budget`] and note the bytes that were read in [`read_spans`]. For [`inspect`], they also
//!    record the tree in [`structure`].
//!
//! Damage to part of a product gives a warning, and the rest is kept. An [`error`] means that there
//! is no product to show.
//!
//! The other files are helpers: [`meaning`] describes the numbers in headers, [`bytes`] searches
//! and prints bytes, and [`samples`] writes synthetic files.
//!
//! # Adding a format
//!
//! 1. Add a variant to [`Format`](crate::Format). The compiler then points out each `match` that
//!    needs it.
//! 2. Add a module here with a function that recognises the first bytes of a product, and one that
//!    decodes the product from a [`Reader`]. The second must move the reader to the end of the
//!    product, read or mark as padding every byte on the way, and call [`Reader::spend`] before it
//!    allocates. It calls [`Product::add_series_trait`] for whatever sets one series of products
//!    apart from another.
//! 3. Add a row to the table in [`decoders`]. Archives, envelopes and the inspector then work with
//!    the format.
//! 4. Add an example to the test in [`decoders`]. The test does not compile without one, and fails
//!    without the row.
//! 5. Add tests in `tests/` that build small products byte by byte, a fuzz target, and a page in
//!    `docs/`. Name the format in the message of [`identify`] that lists what wxlens reads.
//!
//! This module may use `scene`, `geo`, `files`, `limits`, `panics` and `text`.

#![warn(clippy::indexing_slicing)]

mod archive;
mod awx;
mod budget;
mod bulletin;
mod bytes;
mod companions;
mod context;
mod decoders;
mod envelope;
mod error;
mod fcm;
mod identify;
mod map_layers;
mod meaning;
mod read_spans;
mod reader;
pub mod samples;
mod sifting;
mod spg;
pub mod structure;
mod text_transfer;
mod uuencode;
mod zlib_chain;

use std::io;
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;

pub use archive::Member;
pub use companions::{Companion, Companions, companions_on_disk, is_companion_of};
use context::DecodeContext;
#[cfg(any(fuzzing, test))]
pub use decoders::bare_format;
use error::{DecodeError, Result};
pub use error::{Error, ErrorKind};
#[cfg(test)]
pub use fcm::symbol_names;
#[cfg(any(fuzzing, test))]
pub use map_layers::text_kind_name;
use reader::Reader;
pub use sifting::{PassedOver, SiftedFiles, sift};
pub use spg::abbreviations as radar_abbreviations;
use structure::Structure;

use crate::files;
use crate::limits::{self, MIB};
use crate::panics::contained;
use crate::scene::Product;

/// All that decoding needs of a file or of an archive's member.
pub struct FileContents {
    pub bytes: Vec<u8>,
    pub companions: Rc<Companions>,
}

impl From<Vec<u8>> for FileContents {
    /// A file that has no companions.
    fn from(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            companions: Rc::default(),
        }
    }
}

/// One product of a file, or the error that took its place.
pub struct Found<'a> {
    /// If it came from an archive, the member that holds it.
    pub member: Option<Member<'a>>,
    /// Its place among the products of the file or member, from 0.
    pub index: usize,
    pub result: Result<Product, Error>,
}

/// A function that is given each product as it is decoded, and says whether to go on to the next.
type Sink<'s> = dyn FnMut(Found<'_>) -> ControlFlow<()> + 's;

/// Gives each product to `sink` as it is decoded, so that the products of an archive need not all
/// be in memory. Returns the members of an archive that are not products.
pub fn decode_each(
    contents: &FileContents,
    file: &str,
    mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>,
) -> PassedOver {
    let context = DecodeContext::new(contents.bytes.len());
    context.set_companions(Rc::clone(&contents.companions));
    archive::walk(&context, &contents.bytes, file, &mut sink)
}

/// As [`decode_each`], from the disk. If the file cannot be read, or there is a panic, `sink` is
/// given an error.
pub fn open_each(path: &Path, mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>) -> PassedOver {
    let file = path.display().to_string();
    let outcome = contained(|| Ok(decode_each(&read_file(path)?, &file, &mut sink)));
    let error = match outcome {
        Ok(Ok(passed_over)) => return passed_over,
        Ok(Err(error)) => error,
        Err(panic) => Error::about_file(ErrorKind::Malformed, &file, panic),
    };
    // Nothing follows this error, so the sink's answer does not matter.
    let _flow = sink(Found {
        member: None,
        index: 0,
        result: Err(error),
    });
    PassedOver::default()
}

/// The answer of a sink that wants no more products once `is_done` is true.
pub fn stop_if(is_done: bool) -> ControlFlow<()> {
    if is_done {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// As [`decode_each`], and also gives the tree of what each byte became.
pub fn inspect(
    contents: &FileContents,
    file: &str,
    mut sink: impl FnMut(Found<'_>) -> ControlFlow<()>,
) -> Structure {
    let context = DecodeContext::with_recording(contents.bytes.len());
    context.set_companions(Rc::clone(&contents.companions));
    archive::walk(&context, &contents.bytes, file, &mut sink);
    context.into_structure()
}

/// Decodes every product in the bytes of a file. `file` names it in errors; the content alone
/// decides the format.
///
/// A damaged product gives what could be read, with [`Product::warnings`]. Where some products of a
/// file fail outright, the first that did not carries their errors as warnings.
///
/// # Errors
/// When no product can be read, or together they are past the limit on memory.
pub fn decode(bytes: &[u8], file: &str) -> Result<Vec<Product>, Error> {
    decode_all(bytes, Rc::default(), file)
}

fn decode_all(bytes: &[u8], companions: Rc<Companions>, file: &str) -> Result<Vec<Product>, Error> {
    let context = DecodeContext::new(bytes.len());
    context.set_companions(companions);
    let mut products = Vec::new();
    let mut errors = Vec::new();
    let mut memory_bytes = 0;
    archive::walk(&context, bytes, file, &mut |found| {
        match found.result {
            Ok(product) => {
                // The first product is not counted, so this limit never refuses a file of one
                // product.
                if !products.is_empty() {
                    memory_bytes += product.memory_bytes();
                }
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
        return Err(match errors.into_iter().next() {
            Some(first_error) => first_error,
            None => Error::about_file(ErrorKind::Unsupported, file, "it holds no product"),
        });
    };
    for error in errors {
        first.warn(
            error.span.unwrap_or_default(),
            format!("part of {} is left out: {}", error.file, error.message),
        );
    }
    Ok(products)
}

/// Reads a file and decodes every product in it, as [`decode`] does. A shapefile's `.dbf`,
/// `.cpg` and `.prj` are read with its `.shp`.
///
/// # Errors
/// When the file cannot be read or is past the limit on size, and as [`decode`].
pub fn open(path: impl AsRef<Path>) -> Result<Vec<Product>, Error> {
    let path = path.as_ref();
    let FileContents { bytes, companions } = read_file(path)?;
    decode_all(&bytes, companions, &path.display().to_string())
}

/// A file with its companions, or the sample that `path` names. A file past the limit on size is
/// refused.
pub fn read_file(path: &Path) -> Result<FileContents, Error> {
    if let Some(bytes) = path.to_str().and_then(samples::bytes) {
        return Ok(bytes.into());
    }
    let bytes = read_within_limit(path)?;
    let companions = Companions::gather(&files::name_of(path), |name| {
        let extension = name.rsplit('.').next().unwrap_or_default();
        let sibling = companions::sibling_on_disk(path, extension);
        sibling.as_deref().map(read_within_limit).transpose()
    })?;
    Ok(FileContents {
        bytes,
        companions: Rc::new(companions),
    })
}

fn read_within_limit(path: &Path) -> Result<Vec<u8>, Error> {
    files::read(path, limits::FILE_BYTES).map_err(|error| {
        let kind = if error.kind() == io::ErrorKind::FileTooLarge {
            ErrorKind::TooLarge
        } else {
            ErrorKind::Io
        };
        Error::about_file(kind, path.display(), error)
    })
}

#[cfg(test)]
pub mod tests;
