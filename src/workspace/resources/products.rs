//! Reads files into entries, and keeps decoded and derived products within a budget of memory.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::lru::Lru;
use super::spool::{Spool, SpooledMember};
use crate::derive::{DeriveError, Derived, Input, Recipe};
use crate::formats::{self, Error, ErrorKind, FileContents, Member};
use crate::limits;
use crate::panics::locked;
use crate::scene::Product;
use crate::workspace::{Entry, EntryId, Failure, Origin, ScannedFile, SeriesKey};

/// What a recipe's refusal is counted as, so that refusals cannot pile up without limit.
const REFUSAL_BYTES: usize = 1024;

/// Where a product comes from once it has left the cache.
#[derive(Clone, Debug)]
pub enum ByteSource {
    File,
    /// An archive's member, copied out so that the archive need not be unpacked again.
    Spooled(Arc<SpooledMember>),
    /// It has no file, so it never leaves memory.
    InMemory(Arc<Product>),
}

/// Names a product by how it was made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ProductKey {
    Decoded(EntryId),
    Derived {
        recipe: Recipe,
        inputs: Vec<FieldKey>,
    },
}

/// Names one field of a product.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FieldKey {
    product: ProductKey,
    node: u32,
}

/// An input of a recipe, with the key of its product.
pub struct DerivedInput<'a> {
    pub key: &'a ProductKey,
    pub input: Input<'a>,
}

impl ProductKey {
    pub fn derived(recipe: Recipe, inputs: &[DerivedInput<'_>]) -> Self {
        let field_key = |keyed: &DerivedInput<'_>| FieldKey {
            product: keyed.key.clone(),
            node: keyed.input.node.id,
        };
        Self::Derived {
            recipe,
            inputs: inputs.iter().map(field_key).collect(),
        }
    }
}

/// What the cache holds under a [`ProductKey`].
#[derive(Clone)]
enum Cached {
    Decoded(Arc<Product>),
    /// A refusal is kept too, since finding that two fields do not overlap takes a pass over both.
    Derived(Result<Derived, DeriveError>),
}

/// The products that were used most recently. Others are made again when they are asked for.
pub struct ProductCache {
    cached: Mutex<Lru<ProductKey, Cached>>,
    spool: Spool,
}

impl Default for ProductCache {
    fn default() -> Self {
        Self::with_budget(limits::PRODUCT_CACHE_BYTES)
    }
}

impl ProductCache {
    pub fn with_budget(budget_bytes: usize) -> Self {
        Self {
            cached: Mutex::new(Lru::new(budget_bytes)),
            spool: Spool::default(),
        }
    }

    /// Decodes every product of a file, until `cancelled` is set.
    pub fn scan(&self, path: &Path, cancelled: &AtomicBool) -> ScannedFile {
        let started = Instant::now();
        let mut scanned = ScannedFile {
            path: path.to_owned(),
            ..ScannedFile::default()
        };
        // The products of one member share its copy. None if the copy could not be made.
        let mut byte_source: Option<ByteSource> = None;
        scanned.passed_over = formats::open_each(path, |found| {
            let origin = Origin::of(path, &found);
            match found.member {
                Some(member) if found.index == 0 => {
                    byte_source = self.spool_member(&origin, member);
                }
                Some(_) => {}
                None => byte_source = Some(ByteSource::File),
            }
            match found.result {
                Ok(product) => {
                    let product = Arc::new(product);
                    let byte_source = byte_source
                        .clone()
                        .unwrap_or_else(|| ByteSource::InMemory(Arc::clone(&product)));
                    let entry = Entry::new(&product, origin, byte_source);
                    self.keep_decoded(entry.id, product);
                    scanned.entries.push(Arc::new(entry));
                }
                Err(error) => {
                    let byte_source = byte_source.clone().unwrap_or(ByteSource::File);
                    scanned
                        .failures
                        .push(Failure::new(origin, byte_source, error));
                }
            }
            formats::stop_if(cancelled.load(Ordering::Relaxed))
        });
        log::debug!(
            "read {} in {:.1?}: {} decoded, {} failed",
            path.display(),
            started.elapsed(),
            scanned.entries.len(),
            scanned.failures.len()
        );
        scanned
    }

    fn spool_member(&self, origin: &Origin, member: Member<'_>) -> Option<ByteSource> {
        match self.spool.store_member(member) {
            Ok(spooled) => Some(ByteSource::Spooled(Arc::new(spooled))),
            Err(error) => {
                log::info!(
                    "{} stays in memory, for want of a temporary file: {error}",
                    origin.file_name()
                );
                None
            }
        }
    }

    /// From the cache, or else decoded again.
    pub fn product(&self, entry: &Entry) -> Result<Arc<Product>, Error> {
        if let ByteSource::InMemory(product) = &entry.byte_source {
            return Ok(Arc::clone(product));
        }
        if let Some(Cached::Decoded(product)) =
            locked(&self.cached).get(&ProductKey::Decoded(entry.id))
        {
            return Ok(Arc::clone(product));
        }
        let product = Arc::new(decode_again(entry)?);
        self.keep_decoded(entry.id, Arc::clone(&product));
        Ok(product)
    }

    /// From the cache, or else made by the recipe.
    pub fn derived(
        &self,
        recipe: Recipe,
        inputs: &[DerivedInput<'_>],
    ) -> Result<Derived, DeriveError> {
        let key = ProductKey::derived(recipe, inputs);
        if let Some(Cached::Derived(result)) = locked(&self.cached).get(&key) {
            return result.clone();
        }
        let started = Instant::now();
        let plain_inputs: Vec<Input<'_>> = inputs.iter().map(|keyed| keyed.input).collect();
        let result = recipe.apply(&plain_inputs);
        log::debug!("ran the recipe {recipe} in {:.1?}", started.elapsed());

        let bytes = match &result {
            Ok(derived) => derived.product.memory_bytes(),
            Err(_) => REFUSAL_BYTES,
        };
        locked(&self.cached).insert(key, Cached::Derived(result.clone()), bytes);
        result
    }

    fn keep_decoded(&self, id: EntryId, product: Arc<Product>) {
        let bytes = product.memory_bytes();
        locked(&self.cached).insert(ProductKey::Decoded(id), Cached::Decoded(product), bytes);
    }
}

#[cfg(test)]
impl ProductCache {
    /// No product is handed out until this is dropped.
    pub fn block(&self) -> impl Sized {
        locked(&self.cached)
    }

    pub fn cached_bytes(&self) -> usize {
        locked(&self.cached).bytes()
    }

    pub fn spooled_bytes(&self) -> u64 {
        self.spool.file_bytes()
    }
}

impl ByteSource {
    /// The member of an archive, or else the whole file.
    pub fn read(&self, origin: &Origin) -> Result<FileContents, Error> {
        match self {
            Self::Spooled(member) => member
                .read()
                .map_err(|error| Error::about_file(ErrorKind::Io, origin.file_name(), error)),
            Self::File | Self::InMemory(_) => formats::read_file(&origin.path),
        }
    }
}

impl Origin {
    /// The error for a product that is no longer where it was found.
    pub fn changed_error(&self) -> Error {
        Error::about_file(
            ErrorKind::Io,
            self.file_name(),
            "the file has changed since it was opened",
        )
    }
}

/// Fails if the file now holds another product in the entry's place.
fn decode_again(entry: &Entry) -> Result<Product, Error> {
    let file = entry.origin.file_name();
    log::debug!("decoding {file} again");
    let contents = entry.byte_source.read(&entry.origin)?;
    let mut result = None;
    formats::decode_each(&contents, &file, |found| {
        if found.index == entry.origin.index {
            result = Some(found.result);
        }
        formats::stop_if(result.is_some())
    });
    match result.transpose()? {
        Some(product) if product.time == entry.time && SeriesKey::of(&product) == entry.key => {
            Ok(product)
        }
        _ => Err(entry.origin.changed_error()),
    }
}
