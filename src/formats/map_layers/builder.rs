//! Makes a product out of features, and accounts for those that cannot be drawn.

use std::fmt::Display;

use super::attributes::{AttributeTable, SparseRow};
use super::feature::{Feature, FeatureStyle, Shape};
use super::nodes;
use super::placement::{self, Edges};
use crate::formats::budget::Budget;
use crate::formats::{DecodeError, Reader, Result};
use crate::geo::{Georef, LatLon, ReferenceSystem, WORLD_DEG};
use crate::scene::{
    Colour, CoordinateSystem, Extent, Format, Node, NodeKind, Product, Span, TableRowIndex,
};
use crate::text::counted;

/// Workspaces store the names of the groups. Areas are among the lines.
const LINES_GROUP: &str = "Lines";
const POINTS_GROUP: &str = "Points";
const HIDDEN_GROUP: &str = "Hidden by the file";
/// A layer with more pairs of a colour and a label than this has no key.
const MOST_KEY_ROWS: usize = 12;

/// Things that were left out for one reason.
struct LeftOut {
    /// What is wrong with all of them.
    reason: &'static str,
    /// Where the first is, and what is wrong with it.
    first: String,
    count: usize,
}

impl LeftOut {
    fn message(&self) -> String {
        match self.count {
            1 => format!("{}, so it is left out", self.first),
            count => format!(
                "{}, so it is left out. So are {} more, {}",
                self.first,
                count - 1,
                self.reason
            ),
        }
    }
}

/// A map layer as it is read.
pub struct LayerBuilder<'a> {
    pub product: Product,
    pub table: AttributeTable,
    /// The whole file.
    pub span: Span,
    /// It stays at the start of the file, and serves only to charge the budgets.
    reader: Reader<'a>,
    /// None if the features come in degrees on WGS84.
    stored_in: Option<ReferenceSystem>,
    coordinate_system: CoordinateSystem,
    left_out: Vec<LeftOut>,
    shapeless_count: usize,
    /// The widest view in which each feature is drawn, by its row.
    widest_views_km: Vec<Option<f64>>,
}

impl<'a> LayerBuilder<'a> {
    /// `kind` names the kind of file that the reader is at.
    pub fn new(kind: &str, reader: &Reader<'a>) -> Self {
        let mut product = Product::new(Format::Map);
        product.name = kind.to_owned();
        product.fact("Kind of file", kind);
        Self {
            product,
            table: AttributeTable::default(),
            span: reader.ahead(usize::MAX),
            reader: reader.clone(),
            stored_in: None,
            coordinate_system: Georef::degrees_around(0.0).into(),
            left_out: Vec::new(),
            shapeless_count: 0,
            widest_views_km: Vec::new(),
        }
    }

    /// Says what the coordinates of the features to come are in. None is degrees on WGS84.
    pub fn set_reference_system(&mut self, system: Option<ReferenceSystem>) {
        self.stored_in = None;
        let Some(system) = system else { return };
        if self.product.fact_value("Coordinate system").is_none() {
            self.product.fact("Coordinate system", &system.name);
        }
        if !system.has_known_datum {
            self.warn(format!(
                "the datum of {} is taken as WGS84, which may be some hundred metres off",
                system.name
            ));
        }
        self.stored_in = Some(system);
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        self.product.warn(self.span, message);
    }

    /// Notes something that cannot be drawn. All that have the same `reason` share one warning, in
    /// which `what` describes the first.
    pub fn leave_out(&mut self, what: impl Display, reason: &'static str) {
        match self.left_out.iter_mut().find(|same| same.reason == reason) {
            Some(same) => same.count += 1,
            None => self.left_out.push(LeftOut {
                reason,
                first: what.to_string(),
                count: 1,
            }),
        }
    }

    /// Charges for points or cells that are about to be made.
    pub fn spend_points(&self, count: usize) -> Result<()> {
        self.reader.spend(Budget::Points, count)
    }

    /// Adds a feature. `place` says where it is in the file, such as "line 7".
    pub fn add(&mut self, mut feature: Feature, place: impl Display) -> Result<()> {
        for shape in &mut feature.shapes {
            for part in shape.parts_mut() {
                self.reader.spend(Budget::Shapes, 1)?;
                self.spend_points(part.len())?;
                if let Some(system) = &self.stored_in
                    && !matches!(part.as_slice(), [_])
                {
                    self.spend_points(placement::points_added(part, system))?;
                }
            }
        }
        feature.shapes.retain_mut(nodes::tidy_parts);
        if feature.shapes.is_empty() {
            self.shapeless_count += 1;
        }
        for shape in &mut feature.shapes {
            let outcome = placement::place(shape, self.stored_in.as_ref());
            if let Ok(Edges::SomeTheLongWay) = outcome {
                self.warn("an edge of an area spans more than 180°, and is drawn as it is written");
            } else if let Err(error) = outcome {
                let reason = "whose coordinates are not on the earth";
                self.leave_out(format_args!("{place}: {error}"), reason);
                feature.shapes.clear();
                break;
            }
        }
        self.add_placed(feature)
    }

    /// Adds a feature whose shapes are ready to draw. One with no shape has only its row.
    pub fn add_placed(&mut self, feature: Feature) -> Result<()> {
        self.spend_points(feature.attributes.len())?;
        let span = feature.span.unwrap_or(self.span);
        let label = self.table.default_label(&feature.attributes);
        if feature.shapes.is_empty() {
            self.reader.spend(Budget::Shapes, 1)?;
        }
        let mut position = None;
        for shape in feature.shapes {
            if let Shape::Points(points) = &shape {
                self.reader.spend(Budget::Shapes, points.len() - 1)?;
            }
            for content in nodes::contents_of(shape, &feature.style, label.as_deref()) {
                let name = nodes::name_of(&content);
                let node = Node::new(name, content, self.coordinate_system.clone(), span);
                position = position.or_else(|| middle_of(&node));
                self.add_node(node, &feature.style);
            }
        }
        self.note_colour(&feature.style, label);
        self.widest_views_km.push(feature.style.widest_view_km);
        self.table.add_row(SparseRow {
            attributes: feature.attributes,
            position,
            span,
        });
        Ok(())
    }

    fn add_node(&mut self, mut node: Node, style: &FeatureStyle) {
        node.row = Some(TableRowIndex {
            table: 0,
            row: self.table.row_count(),
        });
        node.valid = style.valid.map(Box::new);
        let group = if style.is_hidden {
            HIDDEN_GROUP
        } else if node.kind() == NodeKind::Vector {
            LINES_GROUP
        } else {
            POINTS_GROUP
        };
        self.product.add(group, node);
        self.product.group(group).shown = !style.is_hidden;
    }

    /// Lists the colour of a filled area in the key, up to one row more than the key can have.
    fn note_colour(&mut self, style: &FeatureStyle, label: Option<String>) {
        let key = &mut self.product.colour_key;
        if let (Some(fill), Some(label)) = (style.fill, label)
            && fill.is_visible()
        {
            let row = (fill.opaque(), label);
            if key.len() <= MOST_KEY_ROWS && !key.contains(&row) {
                key.push(row);
            }
        }
    }

    /// Gives the product. A layer may be empty, but not because all of it was left out.
    pub fn finish(mut self) -> Result<Product> {
        let bounds = placement::narrowest_bounds(&self.product.scene);
        if bounds.is_none()
            && let Some(first) = self.left_out.first()
        {
            let message = format!("nothing can be drawn: {}", first.message());
            return Err(DecodeError::unsupported(self.span, message));
        }
        self.add_warnings();
        let mut product = self.product;
        product.tables.push(self.table.finish());
        if !is_useful_key(&product.colour_key) {
            product.colour_key.clear();
        }
        match bounds {
            Some(bounds) => {
                product.fit_extent_to(bounds, self.coordinate_system);
                nodes::set_zoom_thresholds(&mut product, &self.widest_views_km);
            }
            None => {
                product.notices.push("The layer has no shapes".to_owned());
                product.extent = Some(Extent {
                    coordinate_system: self.coordinate_system,
                    bounds: WORLD_DEG,
                });
            }
        }
        Ok(product)
    }

    fn add_warnings(&mut self) {
        for left_out in std::mem::take(&mut self.left_out) {
            self.warn(left_out.message());
        }
        if self.shapeless_count > 0 {
            let features = counted(self.shapeless_count, "feature");
            self.warn(format!("the table has {features} with no shape to draw"));
        }
        if self.table.overflows() {
            self.warn("there are too many kinds of attribute, so the rarest share the last column");
        }
    }
}

/// A key is of use if it is short, and has several colours that each mean one thing.
fn is_useful_key(key: &[(Colour, String)]) -> bool {
    let is_unique = |colour: Colour| key.iter().filter(|(other, _)| *other == colour).count() == 1;
    (2..=MOST_KEY_ROWS).contains(&key.len()) && key.iter().all(|(colour, _)| is_unique(*colour))
}

/// Where a click on a feature's row takes the view.
fn middle_of(node: &Node) -> Option<LatLon> {
    node.coordinate_system
        .to_earth(node.local_bounds(&[])?.center())
}
