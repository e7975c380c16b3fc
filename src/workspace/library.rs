//! Reads files into entries, and keeps the decoded products within a budget of memory.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::catalog::{Entry, Failure, Origin, Scanned, SeriesKey, Stacking};
use super::palettes::Palettes;
use super::spool::{Spool, Spooled};
use crate::formats::{self, Error, ErrorKind};
use crate::limits;
use crate::panics::locked;
use crate::scene::Product;

/// Where a product comes from once it has left memory.
#[derive(Clone, Debug)]
pub enum Stored {
    File,
    /// An archive's member, copied out so that the archive need not be unpacked again.
    Spooled(Arc<Spooled>),
    /// It never leaves.
    Held(Arc<Product>),
}

#[derive(Default)]
struct Cache {
    /// By entry: the product, its size and when it was last used.
    products: HashMap<u64, (Arc<Product>, usize, u64)>,
    bytes: usize,
}

/// Shared by all threads.
pub struct Library {
    pub palettes: Palettes,
    budget_bytes: usize,
    cache: Mutex<Cache>,
    pub(super) spool: Spool,
}

fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Failure {
    pub fn new(origin: Origin, stored: Stored, error: Error) -> Self {
        Self {
            id: next_number(),
            origin,
            stored,
            error,
        }
    }
}

impl Entry {
    pub fn new(product: &Product, origin: Origin, stored: Stored) -> Self {
        let circle = product.extent.as_ref().and_then(|extent| {
            let (centre, bounds) = (extent.centre()?, extent.bounds);
            let edges = [
                (bounds.x0, bounds.center().y),
                (bounds.center().x, bounds.y0),
            ];
            let reach_m = |edge: (f64, f64)| {
                extent
                    .coordinate_system
                    .to_earth(edge.into())
                    .map_or(1e7, |edge| centre.metres_to(edge))
            };
            Some((centre, edges.map(reach_m).into_iter().fold(0.0, f64::max)))
        });
        let key = SeriesKey {
            source: product.source_name().to_owned(),
            product: product.name.clone(),
            copy: 0,
            elevation: product.elevation_deg.map(Into::into),
        };
        let former = product.former_name.as_ref();
        let former_key = former.map_or_else(
            || key.clone(),
            |former| SeriesKey {
                source: former.source.clone(),
                product: former.name.clone(),
                copy: 0,
                elevation: former.elevation_deg.map(Into::into),
            },
        );
        Self {
            id: next_number(),
            origin,
            key,
            former_key,
            renamed_groups: former
                .map(|former| former.groups.clone())
                .unwrap_or_default(),
            time: product.time,
            stacking: match product.fields().next() {
                _ if !product.is_on_earth() => Stacking::Page,
                Some(_) => Stacking::Image,
                None => Stacking::Lines,
            },
            extent: product.extent.clone(),
            circle,
            warnings: product.warnings.clone(),
            stored,
        }
    }
}

impl Library {
    pub fn new(palettes: Palettes) -> Self {
        Self::with_budget(palettes, limits::KEPT_PRODUCT_BYTES)
    }

    pub fn with_budget(palettes: Palettes, budget_bytes: usize) -> Self {
        Self {
            palettes,
            budget_bytes,
            cache: Mutex::default(),
            spool: Spool::default(),
        }
    }

    /// Decodes every product of a file, until `cancelled` is set.
    pub fn scan(&self, path: &Path, cancelled: &AtomicBool) -> Scanned {
        let mut scanned = Scanned {
            path: path.to_owned(),
            ..Scanned::default()
        };

        let mut spooled: Option<Stored> = None;
        formats::open_each(path, |found| {
            let origin = Origin::of(path, &found);
            match found.member {
                Some((_, bytes)) if found.index == 0 => {
                    spooled = self
                        .spool
                        .store(bytes)
                        .ok()
                        .map(Arc::new)
                        .map(Stored::Spooled)
                }
                Some(_) => {}
                None => spooled = Some(Stored::File),
            }
            match found.result.map(Arc::new) {
                Ok(product) => {
                    let stored = spooled
                        .clone()
                        .unwrap_or_else(|| Stored::Held(Arc::clone(&product)));
                    let entry = Entry::new(&product, origin, stored);
                    self.keep(entry.id, product);
                    scanned.entries.push(Arc::new(entry));
                }
                Err(error) => scanned.failures.push(Failure::new(
                    origin,
                    spooled.clone().unwrap_or(Stored::File),
                    error,
                )),
            }
            formats::stop_if(cancelled.load(Ordering::Relaxed))
        });
        scanned
    }

    /// The member of an archive, or else the whole file.
    pub fn bytes(&self, origin: &Origin, stored: &Stored) -> Result<Vec<u8>, Error> {
        let Stored::Spooled(member) = stored else {
            return formats::read_file(&origin.path);
        };
        member
            .read()
            .map_err(|error| Error::about_file(ErrorKind::Io, origin.file_name(), error))
    }

    pub fn keep(&self, id: u64, product: Arc<Product>) {
        let (bytes, mut cache) = (product.memory_bytes(), locked(&self.cache));
        while cache.bytes + bytes > self.budget_bytes
            && let Some(oldest) = cache
                .products
                .iter()
                .min_by_key(|(_, kept)| kept.2)
                .map(|(id, _)| *id)
        {
            cache.bytes -= cache.products.remove(&oldest).map_or(0, |kept| kept.1);
        }
        cache.bytes += bytes;
        cache.bytes -= cache
            .products
            .insert(id, (product, bytes, next_number()))
            .map_or(0, |replaced| replaced.1);
    }

    /// From memory, or else decoded again.
    pub fn product(&self, entry: &Entry) -> Result<Arc<Product>, Error> {
        if let Stored::Held(product) = &entry.stored {
            return Ok(Arc::clone(product));
        } else if let Some(kept) = locked(&self.cache).products.get_mut(&entry.id) {
            kept.2 = next_number();
            return Ok(Arc::clone(&kept.0));
        }
        let (file, mut wanted) = (entry.origin.file_name(), None);
        formats::decode_each(&self.bytes(&entry.origin, &entry.stored)?, &file, |found| {
            wanted = Some(found.result).filter(|_| found.index == entry.origin.index);
            formats::stop_if(wanted.is_some())
        });
        let is_same =
            |product: &Product| (product.time, &product.name) == (entry.time, &entry.key.product);
        let changed = || {
            Error::about_file(
                ErrorKind::Io,
                &file,
                "the file has changed since it was opened",
            )
        };
        let product = Arc::new(wanted.transpose()?.filter(is_same).ok_or_else(changed)?);
        self.keep(entry.id, Arc::clone(&product));
        Ok(product)
    }

    /// No product is handed out until this is dropped.
    #[cfg(test)]
    pub fn hold_products(&self) -> impl Sized {
        locked(&self.cache)
    }

    #[cfg(test)]
    pub fn kept_bytes(&self) -> usize {
        locked(&self.cache).bytes
    }
}
