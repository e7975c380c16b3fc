//! One decoded product, and the facts that describe it.
//!
//! This file holds the type and the methods that read it. Those that fill it in are in
//! `building.rs`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::num::NonZeroU16;

use jiff::Timestamp;
use kurbo::{Point, Rect};

use super::storm::StormSurvey;
use super::units::DisplayUnits;
use super::{
    Cell, Colour, Content, Extent, Field, FieldNode, Node, Plot, Span, Symbol, Table, TitleDetail,
    Warning,
};
use crate::geo::{LatLon, places};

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
    /// A user's own map layer, from GeoJSON, KML, CSV, a placefile or a shapefile.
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

/// A named value that is ready to show, such as a field of a header or an attribute of a shape.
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

/// Text that comes with a product and is read apart from its picture.
#[derive(Clone, Debug)]
pub struct TextPage {
    pub title: String,
    pub text: String,
}

/// The radar that a product came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub position: LatLon,
    /// Above sea level.
    pub height_m: f64,
    /// How far the product's data can reach from the radar.
    pub reach_m: f64,
}

/// What release 0.1.0 called a product. Its workspaces find their layers by these names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FormerName {
    pub source: String,
    pub name: String,
    pub elevation_deg: Option<f64>,
    pub groups: Vec<RenamedGroup>,
}

/// A top-level group of a scene that release 0.1.0 gave another name.
#[derive(Clone, Debug, PartialEq)]
pub struct RenamedGroup {
    pub former: String,
    pub present: String,
}

/// One radar product, satellite product or chart.
#[derive(Debug)]
pub struct Product {
    pub(crate) format: Format,
    /// The name without the elevation or the time, so that the frames of a loop share it.
    pub(crate) name: String,
    /// The radar, satellite or centre, as the file gives it.
    pub(crate) source: String,
    /// The source as people write it, where the file stores it otherwise.
    pub(crate) shown_source: Option<String>,
    /// What the file says that sets its series apart from others of the same source, code and
    /// elevation.
    pub(crate) series_traits: BTreeMap<&'static str, String>,
    /// None where release 0.1.0 gave the product the same name.
    pub(crate) former_name: Option<FormerName>,
    /// Other words by which users know it, such as N0Q or TVS.
    pub(crate) keywords: Vec<String>,
    /// The radar message code.
    pub(crate) code: Option<i32>,
    pub(crate) time: Option<Timestamp>,
    /// For a product that has several times, which of them `time` is, such as "valid".
    pub(crate) time_kind: Option<&'static str>,
    /// The valid time as a chart's legend writes it, where the header gives another.
    pub(crate) legend_time: Option<String>,
    /// What a picture's title says besides the name and the time.
    pub(crate) title_details: Vec<TitleDetail>,
    /// Set for a product that is one tilt of a radar.
    pub(crate) elevation_deg: Option<f64>,
    /// The radar's count of its volume scans, which starts again after 80.
    pub(crate) volume_number: Option<NonZeroU16>,
    pub(crate) site: Option<Site>,
    pub(crate) extent: Option<Extent>,
    /// The part of a chart's extent that something is drawn on, in the extent's coordinates.
    pub(crate) drawn_bounds: Option<Rect>,
    /// The bytes of the whole product.
    pub(crate) span: Span,
    pub(crate) facts: Vec<Fact>,
    pub(crate) warnings: Vec<Warning>,
    /// The root of the scene graph. Its children are the top-level groups.
    pub(crate) scene: Node,
    /// Messages to write on the picture, such as "No storms detected" or a classification.
    pub(crate) notices: Vec<String>,
    /// The lines of a chart's own legend, which stay in one place on the screen.
    pub(crate) legend: Vec<String>,
    /// The colours of lines and barbs, each with what it means.
    pub(crate) colour_key: Vec<(Colour, String)>,
    /// The symbols of a key that a chart draws on itself, each with its words.
    pub(crate) symbol_key: Vec<(Symbol, String)>,
    pub(crate) pages: Vec<TextPage>,
    pub(crate) tables: Vec<Table>,
    pub(crate) plots: Vec<Plot>,
    /// None unless it is a radar product that tells of storm cells.
    pub(crate) storm_survey: Option<StormSurvey>,
}

impl Product {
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

    /// Header facts, as names and values with their units. The wording may change between
    /// releases.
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
        self.field_nodes().map(|found| found.field.as_ref())
    }

    /// Every field with the node that holds it, the main one first.
    pub(crate) fn field_nodes(&self) -> impl Iterator<Item = FieldNode<'_>> {
        self.scene.descendants().filter_map(FieldNode::of)
    }

    /// The source as titles give it: a satellite's usual name, or a radar's four letters where
    /// they are known.
    pub(crate) fn source_name(&self) -> &str {
        if let Some(shown) = &self.shown_source {
            return shown;
        }
        if let Some(site) = self.site
            && let Some(radar) = places::radar_at(site.position)
            && radar.name.ends_with(&self.source)
        {
            return radar.name;
        }
        &self.source
    }

    /// The source and the title, as the window and pictures give them.
    pub(crate) fn full_title(&self) -> String {
        format!("{} {}", self.source_name(), self.title())
            .trim()
            .to_owned()
    }

    /// The time as `format_time` writes it, after its kind (such as "valid") if it has one.
    pub(crate) fn time_label(&self, format_time: impl Fn(Timestamp) -> String) -> Option<String> {
        let time = format_time(self.time?);
        match self.time_kind {
            Some(kind) => Some(format!("{kind} {time}")),
            None => Some(time),
        }
    }

    /// False for a product that is drawn on a page, or that has no extent.
    pub(crate) fn is_on_earth(&self) -> bool {
        self.extent
            .as_ref()
            .is_some_and(|extent| extent.coordinate_system.georef().is_some())
    }

    /// The table with a row for each feature. None unless the product is a map layer.
    pub(crate) fn attribute_table(&self) -> Option<&Table> {
        if self.format != Format::Map {
            return None;
        }
        self.tables.first()
    }

    /// Whether it is a map layer with no shapes. That is on the earth, but nowhere in particular.
    pub(crate) fn is_empty_layer(&self) -> bool {
        self.format == Format::Map && self.scene.children().is_empty()
    }

    /// The value of the first header fact of that name.
    pub(crate) fn fact_value(&self, name: &str) -> Option<&str> {
        self.facts
            .iter()
            .find(|fact| fact.name == name)
            .map(|fact| fact.value.as_str())
    }

    /// The header facts from the one at index `first` onwards, one to a line.
    pub(crate) fn facts_text(&self, first: usize) -> String {
        self.facts
            .iter()
            .skip(first)
            .map(|fact| format!("{:36} {}\n", fact.name, fact.value))
            .collect()
    }

    /// What is known about a node, or about one of the dots that it draws: the node's attributes,
    /// then the cells of its row in a table.
    pub(crate) fn attributes_of(
        &self,
        node: &Node,
        dot: Option<usize>,
        units: &DisplayUnits,
    ) -> Vec<Fact> {
        let mut attributes = node.attributes.clone();
        // A map layer's attributes are the user's own words.
        if self.format != Format::Map {
            for attribute in &mut attributes {
                attribute.value = units.restate(&attribute.value);
            }
        }
        if let Some(index) = node.table_row(dot)
            && let Some(table) = self.tables.get(index.table)
        {
            attributes.extend(table.facts_of(index.row, units));
        }
        attributes
    }

    /// A rough estimate of the memory that the product holds.
    pub(crate) fn memory_bytes(&self) -> usize {
        const OVERHEAD_BYTES: usize = 4096;

        let nodes: usize = self.scene.descendants().map(node_memory_bytes).sum();
        let tables: usize = self.tables.iter().map(table_memory_bytes).sum();
        let pages: usize = self.pages.iter().map(|page| page.text.len()).sum();
        nodes + tables + pages + OVERHEAD_BYTES
    }
}

/// A rough estimate of the memory that a node holds, without its children.
fn node_memory_bytes(node: &Node) -> usize {
    const FIELD_BYTES_PER_ROW: usize = 40;
    const FIELD_OVERHEAD_BYTES: usize = 12_000;
    const OTHER_CONTENT_BYTES: usize = 64;

    let content_bytes = match &node.content {
        Content::Field(field) => {
            // The zoomed-out copies add a third.
            let level_bytes = field.levels.memory_bytes() * 4 / 3;
            level_bytes + FIELD_BYTES_PER_ROW * field.rows + FIELD_OVERHEAD_BYTES
        }
        Content::Line(line) => {
            let points: usize = line.parts.iter().map(Vec::len).sum();
            points * size_of::<Point>()
        }
        _ => OTHER_CONTENT_BYTES,
    };
    size_of::<Node>() + content_bytes
}

/// A rough estimate of the memory that a table holds.
fn table_memory_bytes(table: &Table) -> usize {
    const CELL_BYTES: usize = 24;
    const ROW_OVERHEAD_BYTES: usize = 72;

    let cells = table.rows.iter().flat_map(|row| &row.cells);
    let text_bytes: usize = cells.map(Cell::text_bytes).sum();
    table.rows.len() * (table.columns.len() * CELL_BYTES + ROW_OVERHEAD_BYTES) + text_bytes
}
