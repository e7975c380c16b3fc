//! The methods with which a decoder fills in a [`Product`].
//!
//! A decoder starts from [`Product::new`], adds facts, warnings and nodes as it reads the file,
//! and ends with [`Product::finish`].

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use kurbo::Rect;

use super::product::FormerName;
use super::{
    Content, CoordinateSystem, Extent, Fact, Field, Format, Node, Product, Span, TextPage, Warning,
};

/// The margin round a scene, as a fraction of its longer side.
const MARGIN_FRACTION: f64 = 0.03;
/// The least margin round a scene, in local units.
const MIN_MARGIN: f64 = 0.5;

impl Product {
    /// Any warnings past this many are summed up in one.
    const MAX_WARNINGS: usize = 100;

    /// An empty product.
    pub(crate) fn new(format: Format) -> Self {
        Self {
            format,
            name: String::new(),
            source: String::new(),
            shown_source: None,
            series_traits: BTreeMap::new(),
            former_name: None,
            keywords: Vec::new(),
            code: None,
            time: None,
            time_kind: None,
            legend_time: None,
            title_details: Vec::new(),
            elevation_deg: None,
            volume_number: None,
            site: None,
            extent: None,
            drawn_bounds: None,
            span: Span::default(),
            facts: Vec::with_capacity(32),
            warnings: Vec::new(),
            scene: Node::group("Scene", Vec::new()),
            notices: Vec::new(),
            legend: Vec::new(),
            colour_key: Vec::new(),
            symbol_key: Vec::new(),
            pages: Vec::new(),
            tables: Vec::new(),
            plots: Vec::new(),
            storm_survey: None,
        }
    }

    /// Adds a header fact.
    pub(crate) fn fact(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<String>) {
        self.facts.push(Fact::new(name, value));
    }

    /// Adds a page of text.
    pub(crate) fn page(&mut self, title: impl Into<String>, text: impl Into<String>) {
        self.pages.push(TextPage {
            title: title.into(),
            text: text.into(),
        });
    }

    /// Records something that the file says and all frames of the series share, such as a period
    /// or a channel.
    ///
    /// Workspaces store these, so `value` is a number or code from the file and never wording of
    /// ours.
    pub(crate) fn add_series_trait(&mut self, name: &'static str, value: impl fmt::Display) {
        self.series_traits.insert(name, value.to_string());
    }

    /// Records the present source, name and elevation as the former ones, unless that has been
    /// done. Call it before changing any of them from what release 0.1.0 gave.
    pub(crate) fn keep_former_name(&mut self) -> &mut FormerName {
        let present = FormerName {
            source: self.source_name().to_owned(),
            name: self.name.clone(),
            elevation_deg: self.elevation_deg,
            groups: Vec::new(),
        };
        self.former_name.get_or_insert(present)
    }

    /// Adds to the name what tells the product from others of its kind, such as its period or
    /// channel.
    pub(crate) fn qualify_name(&mut self, qualifier: impl fmt::Display) {
        self.keep_former_name();
        self.name = format!("{}, {qualifier}", self.name);
    }

    /// Adds a warning, unless there is one with the same message already.
    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) {
        let message = match self.warnings.len() {
            ..Self::MAX_WARNINGS => message.into(),
            Self::MAX_WARNINGS => "there are further problems, which are not listed".to_owned(),
            _ => return,
        };
        let is_repeated = self
            .warnings
            .iter()
            .any(|warning| warning.message == message);
        if !is_repeated {
            self.warnings.push(Warning::new(span, message));
        }
    }

    /// Warns that the file ends before the product does. This is listed however many warnings came
    /// before it.
    pub(crate) fn warn_cut_short(&mut self, span: Span, message: impl Into<String>) {
        self.warnings.push(Warning::cut_short(span, message));
    }

    /// Adds a node to the top-level group of that name, and returns the node.
    pub(crate) fn add(&mut self, group: &str, node: Node) -> &mut Node {
        self.group(group).add_child(node)
    }

    /// The top-level group of that name, which is made if there is none.
    pub(crate) fn group(&mut self, name: &str) -> &mut Node {
        self.scene.child_group(name)
    }

    /// Adds a field in a group of its own. The first field is shown and sets the product's extent;
    /// the others start hidden.
    pub(crate) fn add_field(
        &mut self,
        field: Field,
        coordinate_system: CoordinateSystem,
        span: Span,
    ) {
        let is_first = self.field_nodes().next().is_none();
        if is_first {
            self.extent = Some(Extent {
                coordinate_system: coordinate_system.clone(),
                bounds: field.local_bounds(),
            });
        }
        let group_name = self.group_name_for(&field);
        let name = field.name.clone();
        let node = Node::new(
            name,
            Content::Field(Arc::new(field)),
            coordinate_system,
            span,
        );
        self.add(&group_name, node);
        self.group(&group_name).shown = is_first;
    }

    /// The field's name, followed by a number if other groups hold a node of that name.
    fn group_name_for(&self, field: &Field) -> String {
        let same_name_count = self
            .scene
            .children()
            .iter()
            .filter(|group| group.children().iter().any(|node| node.name == field.name))
            .count();
        if same_name_count == 0 {
            field.name.clone()
        } else {
            format!("{} ({})", field.name, same_name_count + 1)
        }
    }

    /// Sets the extent to everything that has been added so far, with a margin.
    pub(crate) fn fit_extent_to_scene(&mut self, coordinate_system: CoordinateSystem) {
        if let Some(bounds) = self.scene.local_bounds(&self.tables) {
            self.fit_extent_to(bounds, coordinate_system);
        }
    }

    /// Sets the extent to these local bounds, with a margin.
    pub(crate) fn fit_extent_to(&mut self, bounds: Rect, coordinate_system: CoordinateSystem) {
        let margin = (MARGIN_FRACTION * bounds.size().max_side()).max(MIN_MARGIN);
        self.extent = Some(Extent {
            coordinate_system,
            bounds: bounds.inflate(margin, margin),
        });
    }

    /// The last step of decoding. It numbers the nodes, and moves the product to a page if no part
    /// of its extent is on the earth.
    pub(crate) fn finish(&mut self, span: Span) {
        self.span = span;
        self.scene.assign_ids_and_spans(&mut 0);

        let has_centre = || self.extent.as_ref().and_then(Extent::centre).is_some();
        if self.is_on_earth() && !has_centre() {
            self.warn(
                span,
                "the coordinates lie nowhere on the earth, so the product is shown on a page",
            );
            self.move_to_page();
        }
    }

    fn move_to_page(&mut self) {
        self.scene
            .each_mut(&mut |node| node.coordinate_system = CoordinateSystem::Page);
        if let Some(extent) = &mut self.extent {
            extent.coordinate_system = CoordinateSystem::Page;
        }
    }
}
