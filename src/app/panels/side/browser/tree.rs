//! The browser's tree of sites, dates and products, as a list in which a node precedes its children.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;

use crate::render::DisplayOptions;
use crate::workspace::{Catalog, Entry, ListedProduct, SeriesKey, Stacking, Stretch, Words};

/// Names a node, in this tree and in the next one that is built.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeId {
    pub site: String,
    pub day: Option<Stretch>,
    /// It has no elevation.
    pub product: Option<SeriesKey>,
}

impl NodeId {
    /// The node under which a frame of a series is listed.
    pub fn of_frame(series: &SeriesKey, frame: &Entry, options: &DisplayOptions) -> Self {
        Self {
            site: frame.site_heading(),
            day: frame
                .time
                .map(|time| Stretch::day_of(time, options.time_zone())),
            product: Some(series.without_elevation()),
        }
    }

    /// Whether the other is this node, or lies below it.
    pub fn holds(&self, other: &Self) -> bool {
        match (self.day, &self.product) {
            (_, Some(_)) => self == other,
            (Some(_), None) => self.site == other.site && self.day == other.day,
            (None, None) => self.site == other.site,
        }
    }
}

/// One product on one day.
pub struct Leaf {
    /// Those of its tilts that have a frame on that day, and that the filter finds.
    pub series: Vec<SeriesKey>,
    pub stacking: Stacking,
    /// The times of its first and last frames on that day.
    times: Vec<Timestamp>,
}

/// One row.
pub struct Node {
    pub id: NodeId,
    /// 0 for a site.
    pub depth: u8,
    pub label: String,
    /// In fainter letters after the label.
    pub detail: String,
    /// None for a site or a date.
    pub leaf: Option<Leaf>,
}

/// What has no time comes first, and then the days from the newest.
type DayOrder = Option<Reverse<Timestamp>>;

/// Only the series that `filter` finds are in it.
pub fn build(catalog: &Catalog, filter: &Words, options: &DisplayOptions) -> Vec<Node> {
    let mut nodes = Vec::new();
    let products = catalog.products();
    for of_site in products
        .chunk_by(|first, second| first.sample.site_heading() == second.sample.site_heading())
    {
        let mut days: BTreeMap<DayOrder, Vec<Node>> = BTreeMap::new();
        for product in of_site {
            for (order, leaf) in leaves_of(product, catalog, filter, options) {
                days.entry(order).or_default().push(leaf);
            }
        }
        if let Some(product) = of_site.first()
            && !days.is_empty()
        {
            nodes.push(site_node(&product.sample));
        }
        for leaves in days.into_values() {
            nodes.extend(day_node(&leaves, options));
            nodes.extend(leaves);
        }
    }
    nodes
}

fn site_node(sample: &Entry) -> Node {
    let site = sample.site_heading();
    let (label, detail) = match sample.site_name() {
        "" => (site.clone(), String::new()),
        name => (name.to_owned(), sample.site_description()),
    };
    Node {
        id: NodeId {
            site,
            day: None,
            product: None,
        },
        depth: 0,
        label,
        detail,
        leaf: None,
    }
}

/// None for products that have no time.
fn day_node(leaves: &[Node], options: &DisplayOptions) -> Option<Node> {
    let id = NodeId {
        product: None,
        ..leaves.first()?.id.clone()
    };
    let start = id.day?.first;
    let times = || {
        leaves
            .iter()
            .filter_map(|node| node.leaf.as_ref())
            .flat_map(|leaf| &leaf.times)
    };
    let ends = [times().min().copied(), times().max().copied()];
    Some(Node {
        id,
        depth: 1,
        label: options.format_as(start, "%Y-%m-%d"),
        detail: options.format_span(ends, DisplayOptions::format_clock),
        leaf: None,
    })
}

/// A node for each day on which a product has frames.
fn leaves_of(
    product: &ListedProduct,
    catalog: &Catalog,
    filter: &Words,
    options: &DisplayOptions,
) -> BTreeMap<DayOrder, Node> {
    let mut nodes = BTreeMap::new();
    for series in &product.series {
        let mut frames = catalog.frames(series);
        let is_found = |newest: &Arc<Entry>| filter.is_empty() || newest.is_found_by(filter);
        if !frames.last().is_some_and(is_found) {
            continue;
        }
        while let Some(first) = frames.first() {
            let id = NodeId {
                site: product.sample.site_heading(),
                ..NodeId::of_frame(series, first, options)
            };
            let count = id.day.map_or(1, |day| day.indices_in(frames).end.max(1));
            let last = frames.get(count - 1).unwrap_or(first);
            frames = frames.get(count..).unwrap_or_default();

            let node = nodes
                .entry(id.day.map(|day| Reverse(day.first)))
                .or_insert_with(|| Node {
                    depth: if id.day.is_some() { 2 } else { 1 },
                    id,
                    label: product.title(),
                    detail: String::new(),
                    leaf: None,
                });
            let leaf = node.leaf.get_or_insert(Leaf {
                series: Vec::new(),
                stacking: product.stacking,
                times: Vec::new(),
            });
            leaf.series.push(series.clone());
            leaf.times
                .extend([first.time, last.time].into_iter().flatten());
        }
    }
    nodes
}
