//! What makes products the frames of one series.
//!
//! A series is known by what its files say, and never by wording of ours, so that titles can be
//! improved without breaking a saved workspace.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::scene::Product;

/// An elevation angle in tenths of a degree, so that it can be compared. It is stored as degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub struct Elevation(i32);

impl Elevation {
    pub fn tenths_from(self, other: Self) -> u32 {
        self.0.abs_diff(other.0)
    }
}

impl fmt::Display for Elevation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1}°", f64::from(*self))
    }
}

impl From<f64> for Elevation {
    fn from(degrees: f64) -> Self {
        Self((degrees * 10.0).round() as i32)
    }
}

impl From<Elevation> for f64 {
    fn from(elevation: Elevation) -> Self {
        Self::from(elevation.0) / 10.0
    }
}

/// A product's format, source, code and series traits, as one line of text.
///
/// An example is `spg TLX code=173 period_minutes=180`. Workspaces store it, so its form never
/// changes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SeriesId(String);

impl SeriesId {
    fn of(product: &Product) -> Self {
        // One satellite's files write its name as FY2G, FY-2G and fy2g.
        let source: String = product
            .source
            .chars()
            .filter(|letter| letter.is_alphanumeric())
            .collect();
        let mut parts = vec![product.format.name().to_owned()];
        if !source.is_empty() {
            parts.push(source.to_uppercase());
        }
        if let Some(code) = product.code {
            parts.push(format!("code={code}"));
        }
        for (name, value) in &product.series_traits {
            parts.push(format!("{name}={value}"));
        }
        Self(parts.join(" "))
    }
}

/// Names one series. Keys are equal when their id, elevation and copy are; the names are labels.
///
/// A key with no id comes from a workspace of version 1, or one written by hand. It stands for
/// whichever series has its names, until `Workspace::resolve_series` gives it that series' id.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SeriesKey {
    pub id: Option<SeriesId>,
    /// The radar, satellite or centre, as people write it.
    pub source: String,
    /// The product's name, without its elevation or time.
    pub product: String,
    /// Tells apart products that agree in all else, and in time too. It counts from 0.
    #[serde(skip_serializing_if = "is_zero")]
    pub copy: usize,
    pub elevation: Option<Elevation>,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl SeriesKey {
    pub fn of(product: &Product) -> Self {
        Self {
            id: Some(SeriesId::of(product)),
            source: product.source_name().to_owned(),
            product: product.name.clone(),
            copy: 0,
            elevation: product.elevation_deg.map(Elevation::from),
        }
    }

    /// The key that release 0.1.0 gave the product. It has no id.
    pub fn in_first_release(product: &Product) -> Self {
        match &product.former_name {
            Some(former) => Self {
                id: None,
                source: former.source.clone(),
                product: former.name.clone(),
                copy: 0,
                elevation: former.elevation_deg.map(Elevation::from),
            },
            None => Self {
                id: None,
                ..Self::of(product)
            },
        }
    }

    /// Orders by source, product, copy and elevation.
    pub fn cmp_by_name(&self, other: &Self) -> Ordering {
        self.source
            .cmp(&other.source)
            .then_with(|| self.product.cmp(&other.product))
            .then_with(|| self.cmp_within_product(other))
    }

    /// Whether this key, if it was written by hand, may mean one that the catalog lists. It may be
    /// in any case, name a radar by three letters or four, and leave the elevation out.
    pub fn may_mean(&self, listed: &Self) -> bool {
        let plain = |name: &str| -> String {
            let letters = name.chars().filter(|letter| letter.is_alphanumeric());
            letters.flat_map(char::to_lowercase).collect()
        };
        let source = plain(&self.source);
        let listed_source = plain(&listed.source);
        let is_short_for =
            |short: &str, long: &str| long.len() == 4 && long.get(1..) == Some(short);
        let is_same_source = source == listed_source
            || is_short_for(&source, &listed_source)
            || is_short_for(&listed_source, &source);
        self.id.is_none()
            && is_same_source
            && self.product.trim().to_lowercase() == listed.product.to_lowercase()
            && self.copy == listed.copy
            && (self.elevation.is_none() || self.elevation == listed.elevation)
    }

    /// A key that stands for the product, at any tilt.
    pub fn without_elevation(&self) -> Self {
        Self {
            elevation: None,
            ..self.clone()
        }
    }

    /// Whether the two differ in nothing but their elevation.
    pub fn is_same_product(&self, other: &Self) -> bool {
        self.cmp_product(other).is_eq() && self.copy == other.copy
    }

    fn cmp_product(&self, other: &Self) -> Ordering {
        match (&self.id, &other.id) {
            (None, None) => self
                .source
                .cmp(&other.source)
                .then_with(|| self.product.cmp(&other.product)),
            (id, other_id) => id.cmp(other_id),
        }
    }

    fn cmp_within_product(&self, other: &Self) -> Ordering {
        self.copy
            .cmp(&other.copy)
            .then(self.elevation.cmp(&other.elevation))
    }

    /// The name without the source, such as "Base reflectivity 0.5°".
    pub fn title(&self) -> String {
        let mut title = self.product.clone();
        if let Some(elevation) = self.elevation {
            title += &format!(" {elevation}");
        }
        if self.copy > 0 {
            title += &format!(" ({})", self.copy.saturating_add(1));
        }
        title
    }
}

impl Ord for SeriesKey {
    fn cmp(&self, other: &Self) -> Ordering {
        self.cmp_product(other)
            .then_with(|| self.cmp_within_product(other))
    }
}

impl PartialOrd for SeriesKey {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SeriesKey {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for SeriesKey {}

impl fmt::Display for SeriesKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.source, self.title()).trim())
    }
}
