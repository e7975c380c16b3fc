//! The open products that tell of the storms of one radar scan.

use std::sync::Arc;

use jiff::Timestamp;

use super::{Catalog, Entry, nearest_frame};

/// A TDWR dates each tilt by itself, so an image may be this far in time from its scan's tables.
const IMAGE_LEEWAY_SECONDS: i64 = 150;
/// The tables of one scan are this near in time. The next scan's are at least three minutes off.
const TABLE_LEEWAY_SECONDS: i64 = 90;

/// One radar's products of one time that list storms.
#[derive(Clone, Debug, PartialEq)]
pub struct Scan {
    pub site: String,
    pub time: Timestamp,
    /// Never empty.
    pub entries: Vec<Arc<Entry>>,
}

impl Scan {
    /// The scan that a product is part of. None if no open product lists its storms.
    pub fn of(product: &Entry, catalog: &Catalog) -> Option<Self> {
        let site = product.site_name();
        let mut entries: Vec<Arc<Entry>> = catalog
            .all_frames()
            .filter_map(|frames| nearest_frame(frames, product.time))
            .filter(|entry| entry.tells_of_storms && entry.site_name() == site)
            .cloned()
            .collect();

        let seconds_apart =
            |first: Timestamp, second: Timestamp| first.duration_since(second).as_secs().abs();
        let product_time = product.time?;
        let times = entries.iter().filter_map(|entry| entry.time);
        let time = times.min_by_key(|time| seconds_apart(*time, product_time))?;
        if seconds_apart(time, product_time) > IMAGE_LEEWAY_SECONDS {
            return None;
        }
        entries.retain(|entry| {
            entry
                .time
                .is_some_and(|own| seconds_apart(own, time) <= TABLE_LEEWAY_SECONDS)
        });
        Some(Self {
            site: site.to_owned(),
            time,
            entries,
        })
    }
}
