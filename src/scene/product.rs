//! One decoded product and the facts that describe it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use jiff::Timestamp;
use kurbo::{Point, Rect};

use super::{Colour, Content, CoordinateSystem, Field, Node, Plot, Table};
use crate::geo::{LatLon, Projection, places};

/// The family of file that a product came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A Redbook chart (FCM-S2-1994).
    Fcm,
    /// A TDWR or WSR-88D Level III message.
    Spg,
    /// A Fengyun satellite product.
    Awx,
    /// A user's own outlines, from GeoJSON or a shapefile.
    Map,
}

impl Format {
    /// The lower-case name used in JSON: `fcm`, `spg`, `awx` or `map`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fcm => "fcm",
            Self::Spg => "spg",
            Self::Awx => "awx",
            Self::Map => "map",
        }
    }
}

/// A run of bytes in the file or in a stream unpacked from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// 0 is the file itself; higher numbers are streams unpacked from it.
    pub buffer: usize,
    /// The first byte, counted from 0.
    pub offset: usize,
    /// The number of bytes.
    pub length: usize,
}

impl Span {
    pub(crate) fn end(self) -> usize {
        self.offset + self.length
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.buffer == other.buffer && self.offset <= other.offset && other.end() <= self.end()
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn through(self, last: Self) -> Self {
        Self {
            length: last.end().saturating_sub(self.offset),
            ..self
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.buffer {
            0 => write!(f, "offset {}", self.offset),
            buffer => write!(f, "offset {} of unpacked stream {buffer}", self.offset),
        }
    }
}

/// Something that could not be read or placed with certainty.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened, and what was done about it.
    pub message: String,
    /// The bytes concerned.
    pub span: Span,
    /// The file ends before the product does, as one does while it is being written.
    pub(crate) is_cut_short: bool,
}

impl Warning {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            is_cut_short: false,
        }
    }

    pub(crate) fn cut_short(span: Span, message: impl Into<String>) -> Self {
        Self {
            is_cut_short: true,
            ..Self::new(span, message)
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.span, self.message)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub name: Cow<'static, str>,
    pub value: String,
}

impl Fact {
    pub fn new(name: impl Into<Cow<'static, str>>, value: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            value: value.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TextPage {
    pub title: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub position: LatLon,
    pub height_m: f64,
    /// How far the product's data can reach.
    pub reach_m: f64,
}

/// The area that a product is about: what "fit" shows.
#[derive(Clone, Debug)]
pub struct Extent {
    pub coordinate_system: CoordinateSystem,
    /// In the frame's own coordinates.
    pub bounds: Rect,
}

impl Extent {
    /// A lattice over the bounds, as far as it is on the earth.
    pub fn samples(&self) -> impl Iterator<Item = LatLon> {
        const STEPS: u8 = 16;
        let share = |step: u8| f64::from(step) / f64::from(STEPS);
        let at = move |column, row| {
            self.bounds.origin()
                + (
                    self.bounds.width() * share(column),
                    self.bounds.height() * share(row),
                )
        };
        (0..=STEPS).flat_map(move |row| {
            (0..=STEPS).filter_map(move |column| self.coordinate_system.to_earth(at(column, row)))
        })
    }

    pub fn centre(&self) -> Option<LatLon> {
        self.coordinate_system
            .to_earth(self.bounds.center())
            .or_else(|| self.samples().next())
    }

    pub fn native_projection(&self) -> Option<Projection> {
        Some(
            self.coordinate_system
                .georef()?
                .native_projection(self.centre()?),
        )
    }
}

/// What release 0.1.0 called a product. Its workspaces find their layers by these names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FormerName {
    pub source: String,
    pub name: String,
    pub elevation_deg: Option<f64>,
    /// The former and the present name of each top-level group that was renamed.
    pub groups: Vec<(String, String)>,
}

/// One radar product, satellite product or chart.
#[derive(Debug)]
pub struct Product {
    pub(crate) format: Format,
    /// Without the elevation or the time, so that the frames of a loop share it.
    pub(crate) name: String,
    pub(crate) source: String,
    /// The source as people write it, where the file stores it otherwise.
    pub(crate) shown_source: Option<String>,
    /// What the file says that sets its series apart from others of the same source, code and elevation.
    pub(crate) series_traits: BTreeMap<&'static str, String>,
    /// None where the product has always been called what it is now.
    pub(crate) former_name: Option<FormerName>,
    pub(crate) code: Option<i32>,
    pub(crate) time: Option<Timestamp>,
    /// Which of its times that is, such as "valid", for a product that has several.
    pub(crate) time_kind: Option<&'static str>,
    pub(crate) elevation_deg: Option<f64>,
    pub(crate) site: Option<Site>,
    pub(crate) extent: Option<Extent>,
    pub(crate) span: Span,
    pub(crate) facts: Vec<Fact>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) scene: Node,
    /// Said on the picture: "No storms detected", or a classification.
    pub(crate) notices: Vec<String>,
    /// A chart's own legend, pinned to the screen.
    pub(crate) legend: Vec<String>,
    /// What the colours of lines and barbs mean.
    pub(crate) key: Vec<(Colour, String)>,
    pub(crate) pages: Vec<TextPage>,
    pub(crate) tables: Vec<Table>,
    pub(crate) plots: Vec<Plot>,
}

impl Product {
    /// More warnings than this are summed up in one.
    const MAX_WARNINGS: usize = 100;

    pub(crate) fn new(format: Format) -> Self {
        Self {
            format,
            name: String::new(),
            source: String::new(),
            shown_source: None,
            series_traits: BTreeMap::new(),
            former_name: None,
            code: None,
            time: None,
            time_kind: None,
            elevation_deg: None,
            site: None,
            extent: None,
            span: Span::default(),
            facts: Vec::with_capacity(32),
            warnings: Vec::new(),
            scene: Node::group("Scene", Vec::new()),
            notices: Vec::new(),
            legend: Vec::new(),
            key: Vec::new(),
            pages: Vec::new(),
            tables: Vec::new(),
            plots: Vec::new(),
        }
    }

    /// The format that the product was read from.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The product's name, with its elevation if it is one tilt of a radar.
    pub fn title(&self) -> String {
        match self.elevation_deg {
            Some(degrees) => format!("{} {degrees:.1}°", self.name),
            None => self.name.clone(),
        }
    }

    /// The radar's three letters, the satellite's name, or the originating centre.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The radar message code.
    pub fn code(&self) -> Option<i32> {
        self.code
    }

    /// The time of the scan, image or chart.
    pub fn time(&self) -> Option<std::time::SystemTime> {
        self.time?.try_into().ok()
    }

    /// What could not be read or placed with certainty.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Header facts, as names and values with their units. The wording may change between releases.
    pub fn facts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.facts
            .iter()
            .map(|fact| (fact.name.as_ref(), fact.value.as_str()))
    }

    /// The root of the scene graph.
    pub fn scene(&self) -> &Node {
        &self.scene
    }

    /// Every sweep and raster, the main one first.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.field_nodes().map(|(_, field)| field.as_ref())
    }

    pub(crate) fn field_nodes(&self) -> impl Iterator<Item = (&Node, &Arc<Field>)> {
        self.scene
            .descendants()
            .filter_map(|node| match &node.content {
                Content::Field(field) => Some((node, field)),
                _ => None,
            })
    }

    /// The source as titles give it: a satellite's usual name, or a radar's four letters where they are known.
    pub(crate) fn source_name(&self) -> &str {
        if let Some(shown) = &self.shown_source {
            return shown;
        }
        let radar = self.site.and_then(|site| places::radar_at(site.position));
        radar
            .map(|radar| radar.name)
            .filter(|name| name.ends_with(&self.source))
            .unwrap_or(&self.source)
    }

    /// As the window and pictures give it.
    pub(crate) fn full_title(&self) -> String {
        format!("{} {}", self.source_name(), self.title())
            .trim()
            .to_owned()
    }

    /// The time as `show` writes it, after the word for which time it is.
    pub(crate) fn time_label(&self, show: impl Fn(Timestamp) -> String) -> Option<String> {
        let time = show(self.time?);
        Some(
            self.time_kind
                .map(|kind| format!("{kind} {time}"))
                .unwrap_or(time),
        )
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.extent
            .as_ref()
            .is_some_and(|extent| extent.coordinate_system.georef().is_some())
    }

    pub(crate) fn fact(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<String>) {
        self.facts.push(Fact::new(name, value));
    }

    pub(crate) fn fact_value(&self, name: &str) -> Option<&str> {
        self.facts
            .iter()
            .find(|fact| fact.name == name)
            .map(|fact| fact.value.as_str())
    }

    /// Records something that the file says and all frames of the series share, such as a period or a channel.
    ///
    /// Workspaces store these, so `value` is a number or code from the file and never wording of ours.
    pub(crate) fn add_series_trait(&mut self, name: &'static str, value: impl fmt::Display) {
        self.series_traits.insert(name, value.to_string());
    }

    /// Call before a decoder changes the source, name or elevation from what release 0.1.0 gave.
    pub(crate) fn keep_former_name(&mut self) -> &mut FormerName {
        let present = FormerName {
            source: self.source_name().to_owned(),
            name: self.name.clone(),
            elevation_deg: self.elevation_deg,
            groups: Vec::new(),
        };
        self.former_name.get_or_insert(present)
    }

    /// Adds what tells the product from others of its kind, such as its period or channel.
    pub(crate) fn qualify_name(&mut self, qualifier: impl fmt::Display) {
        self.keep_former_name();
        self.name = format!("{}, {qualifier}", self.name);
    }

    /// Notes a problem; the same words are not repeated.
    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) {
        let message = match self.warnings.len() {
            ..Self::MAX_WARNINGS => message.into(),
            Self::MAX_WARNINGS => "there are further problems, which are not listed".to_owned(),
            _ => return,
        };
        if self
            .warnings
            .iter()
            .all(|warning| warning.message != message)
        {
            self.warnings.push(Warning::new(span, message));
        }
    }

    /// As [`Self::warn`], where the file ends before the product does. This is listed however many came before.
    pub(crate) fn warn_cut_short(&mut self, span: Span, message: impl Into<String>) {
        self.warnings.push(Warning::cut_short(span, message));
    }

    pub(crate) fn page(&mut self, title: impl Into<String>, text: impl Into<String>) {
        self.pages.push(TextPage {
            title: title.into(),
            text: text.into(),
        });
    }

    /// Adds a node to the top-level group of that name.
    pub(crate) fn add(&mut self, group: &str, node: Node) -> &mut Node {
        self.group(group).adopt(node)
    }

    /// The top-level group of that name, made if need be.
    pub(crate) fn group(&mut self, name: &str) -> &mut Node {
        self.scene.child_group(name)
    }

    /// Adds a field in a group of its own. The first is shown and gives the home; the others start hidden.
    pub(crate) fn add_field(&mut self, field: Field, frame: CoordinateSystem, span: Span) {
        let first = self.field_nodes().next().is_none();
        if first {
            self.extent = Some(Extent {
                coordinate_system: frame.clone(),
                bounds: field.local_bounds(),
            });
        }
        let taken = self
            .scene
            .children()
            .iter()
            .filter(|group| group.children().iter().any(|node| node.name == field.name))
            .count();
        let group = if taken == 0 {
            field.name.clone()
        } else {
            format!("{} ({})", field.name, taken + 1)
        };
        self.add(
            &group,
            Node::new(
                field.name.clone(),
                Content::Field(Arc::new(field)),
                frame,
                span,
            ),
        );
        self.group(&group).shown = first;
    }

    /// Makes everything drawn so far the home, with a margin.
    pub(crate) fn fit_extent_to_scene(&mut self, frame: CoordinateSystem) {
        if let Some(bounds) = self.scene.local_bounds(&self.tables) {
            let margin = (0.03 * bounds.size().max_side()).max(0.5);
            self.extent = Some(Extent {
                coordinate_system: frame,
                bounds: bounds.inflate(margin, margin),
            });
        }
    }

    /// The last step of decoding: numbers the nodes, and takes a home that is nowhere off the map.
    pub(crate) fn finish(&mut self, span: Span) {
        self.span = span;
        self.scene.number_from(&mut 0);
        if self.is_on_earth() && self.extent.as_ref().and_then(Extent::centre).is_none() {
            self.warn(
                span,
                "the coordinates lie nowhere on the earth, so the product is shown on a page",
            );
            self.scene
                .each_mut(&mut |node| node.coordinate_system = CoordinateSystem::Page);
            if let Some(extent) = &mut self.extent {
                extent.coordinate_system = CoordinateSystem::Page;
            }
        }
    }

    /// What is known about a shape or one of its dots: its own attributes, then its row in a table.
    pub(crate) fn attributes_of(&self, node: &Node, dot: Option<usize>) -> Vec<Fact> {
        let row = node
            .table_row(dot)
            .and_then(|(table, row)| Some(self.tables.get(table)?.facts_of(row)));
        node.attributes
            .iter()
            .cloned()
            .chain(row.into_iter().flatten())
            .collect()
    }

    /// The facts from the one of this number on, one to a line.
    pub(crate) fn facts_text(&self, first: usize) -> String {
        self.facts
            .iter()
            .skip(first)
            .map(|fact| format!("{:36} {}\n", fact.name, fact.value))
            .collect()
    }

    /// Roughly how much memory the product holds.
    pub(crate) fn memory_bytes(&self) -> usize {
        let node_bytes = |node: &Node| {
            size_of::<Node>()
                + match &node.content {
                    // A third more for the zoomed-out copies.
                    Content::Field(field) => {
                        field.levels.memory_bytes() * 4 / 3 + 40 * field.rows + 12_000
                    }
                    Content::Line(line) => line
                        .parts
                        .iter()
                        .map(|part| part.len() * size_of::<Point>())
                        .sum(),
                    _ => 64,
                }
        };
        let cells: usize = self
            .tables
            .iter()
            .map(|table| table.rows.len() * (table.columns.len() + 3))
            .sum();
        let text: usize = self.pages.iter().map(|page| page.text.len()).sum();
        self.scene.descendants().map(node_bytes).sum::<usize>() + cells * 24 + text + 4096
    }
}
