//! The open products that tell of the storms of one radar scan.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::{Catalog, Entry, Stretch};

/// A TDWR dates each tilt by itself, so an image may be this far in time from its scan's tables.
const IMAGE_LEEWAY: SignedDuration = SignedDuration::from_secs(150);
/// A WSR-88D dates the tables at the start of the volume, and a repeated tilt when it is scanned.
const LONGEST_VOLUME: SignedDuration = SignedDuration::from_mins(12);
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
        let product_time = product.time?;
        let times = times_of_tables(product)?;
        let is_table_of_volume = |entry: &&Arc<Entry>| {
            entry.tells_of_storms
                && entry.volume_number == product.volume_number
                && entry.site_name() == product.site_name()
        };
        let nearest_of_each_series = catalog.all_frames().filter_map(|frames| {
            let tables = times.frames_in(frames).iter().filter(is_table_of_volume);
            tables.min_by_key(|entry| seconds_from(product_time, entry))
        });
        let mut entries: Vec<Arc<Entry>> = nearest_of_each_series.cloned().collect();

        // A TDWR's volume has two scans' tables.
        let nearest = entries
            .iter()
            .min_by_key(|entry| seconds_from(product_time, entry));
        let time = nearest?.time?;
        entries.retain(|entry| seconds_from(time, entry) <= TABLE_LEEWAY_SECONDS);
        Some(Self {
            site: product.site_name().to_owned(),
            time,
            entries,
        })
    }
}

/// When the tables of a product's scan can be dated.
fn times_of_tables(product: &Entry) -> Option<Stretch> {
    let before = match product.volume_number {
        Some(_) => LONGEST_VOLUME,
        None => IMAGE_LEEWAY,
    };
    Some(Stretch {
        first: product.time?.checked_sub(before).ok()?,
        last: product.time?.checked_add(IMAGE_LEEWAY).ok()?,
    })
}

fn seconds_from(time: Timestamp, entry: &Entry) -> i64 {
    match entry.time {
        Some(own) => own.duration_since(time).as_secs().abs(),
        None => i64::MAX,
    }
}
