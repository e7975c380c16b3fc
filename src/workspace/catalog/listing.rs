//! The catalog as users see it: products, each with its tilts inside it, in a useful order.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{Catalog, Entry, SeriesKey, Stacking};
use crate::scene::Quantity;

/// The series of one site that differ in nothing but their tilt.
#[derive(Clone, Debug)]
pub struct ListedProduct {
    /// From the lowest up. A product that has no tilts is one series.
    pub series: Vec<SeriesKey>,
    pub stacking: Stacking,
    /// The newest frame of its first series.
    pub sample: Arc<Entry>,
}

/// The groups of a site's products, in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Tilts,
    RadarOverlays,
    Images,
    Overlays,
    Pages,
}

/// What is looked at most comes first.
const QUANTITY_ORDER: [Quantity; 15] = [
    Quantity::Reflectivity,
    Quantity::Velocity,
    Quantity::DifferentialReflectivity,
    Quantity::Correlation,
    Quantity::SpecificPhase,
    Quantity::Hydrometeor,
    Quantity::SpectrumWidth,
    Quantity::Vil,
    Quantity::EchoTops,
    Quantity::PrecipitationRate,
    Quantity::Precipitation,
    Quantity::Visible,
    Quantity::Infrared,
    Quantity::WaterVapour,
    Quantity::MidInfrared,
];

impl ListedProduct {
    /// Its name, without its site or a tilt.
    pub fn title(&self) -> String {
        let first = self.series.first().unwrap_or(&self.sample.key);
        first.without_elevation().title()
    }

    pub fn has_tilts(&self) -> bool {
        self.sample.key.elevation.is_some()
    }

    fn order(&self) -> impl Ord + use<> {
        let sample = &self.sample;
        let group = match self.stacking {
            Stacking::Image if self.has_tilts() => Group::Tilts,
            Stacking::Image => Group::Images,
            Stacking::Lines if sample.radar.is_some() => Group::RadarOverlays,
            Stacking::Lines => Group::Overlays,
            Stacking::Page => Group::Pages,
        };
        let is_its_quantity = |quantity: &Quantity| Some(*quantity) == sample.quantity;
        let quantity_rank = QUANTITY_ORDER.iter().position(is_its_quantity);
        (
            // What has no source, as a map layer has not, comes last.
            (sample.site_name().is_empty(), sample.site_heading()),
            group,
            quantity_rank.unwrap_or(QUANTITY_ORDER.len()),
            Reverse(if self.has_tilts() { sample.detail } else { 0 }),
            sample.key.product.clone(),
        )
    }
}

impl Catalog {
    /// Every product, site by site.
    pub fn products(&self) -> Vec<ListedProduct> {
        let mut products: Vec<ListedProduct> = Vec::new();
        for (key, frames) in &self.series {
            let (Some(newest), Some(stacking)) = (frames.last(), self.stacking(key)) else {
                continue;
            };
            match products.last_mut() {
                Some(product) if product.series.iter().any(|tilt| tilt.is_same_product(key)) => {
                    product.series.push(key.clone());
                    product.stacking = product.stacking.min(stacking);
                }
                _ => products.push(ListedProduct {
                    series: vec![key.clone()],
                    stacking,
                    sample: Arc::clone(newest),
                }),
            }
        }
        products.sort_by_cached_key(ListedProduct::order);
        products
    }

    /// The products of the site that a series is from.
    pub fn products_beside(&self, key: &SeriesKey) -> Vec<ListedProduct> {
        let site = self.frames(key).last().map(|entry| entry.site_name());
        let mut products = self.products();
        products.retain(|product| Some(product.sample.site_name()) == site);
        products
    }

    /// The series that differ from this one in nothing but their tilt, from the lowest up.
    pub fn tilts_of(&self, key: &SeriesKey) -> Vec<SeriesKey> {
        let from_lowest = self.series.range(key.without_elevation()..);
        let tilts = from_lowest.map(|(tilt, _)| tilt);
        tilts
            .take_while(|tilt| tilt.is_same_product(key))
            .cloned()
            .collect()
    }
}
