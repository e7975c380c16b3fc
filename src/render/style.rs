//! What a user can choose about a picture: [`LayerStyle`] for one layer, and [`DisplayOptions`]
//! for all panes. Both are saved in workspace files, so their field names are part of that format.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::Theme;
use crate::geo::LatLon;
use crate::geo::places::{Language, Whereabouts};
use crate::palette::{self, PaletteSet};
use crate::scene::units::DisplayUnits;
use crate::scene::{Colour, Node, NodeKind, Quantity};

/// Whether a field is shown as coloured cells, as contour lines, or as both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FieldDisplay {
    #[default]
    #[serde(alias = "colors")]
    Colours,
    Contours,
    Both,
}

/// How one layer is drawn. Values are in the product's unit, unless a field says otherwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerStyle {
    /// From 0 (invisible) to 1.
    pub opacity: f64,
    /// A built-in name or a path. With none, the default palette of the quantity is used.
    pub palette: Option<String>,
    /// The values at the two ends of the palette.
    pub range: Option<[f64; 2]>,
    /// Smaller values are left clear.
    pub threshold: Option<f64>,
    /// Interpolates between the cells of a field.
    pub smooth: bool,
    pub field: FieldDisplay,
    /// In the unit that is displayed.
    pub contour_interval: Option<f64>,
    /// Replaces every colour of lines and marks.
    #[serde(alias = "line_color")]
    pub line_colour: Option<Colour>,
    /// Multiplies the widths that the product gives.
    pub line_width: f64,
    /// The heading of the column that colours sounding points.
    pub column: Option<String>,
    /// The attribute that colours a map layer's features, in place of their own colours.
    #[serde(alias = "color_by")]
    pub colour_by: Option<String>,
    /// The attribute that labels them, in place of their names. An empty one gives no labels.
    pub label_by: Option<String>,
    /// The opacity with which a map layer's areas are filled. None leaves that to the file.
    pub fill: Option<f64>,
    /// The top-level groups that the user has switched on or off, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub groups: BTreeMap<String, bool>,
    #[serde(skip)]
    pub overrides: InspectorOverrides,
}

/// The inspector's switches, which are not saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InspectorOverrides {
    /// Colours fields by their stored levels instead of their values.
    pub raw_levels: bool,
    /// Shows the product as a page, in its local coordinates, instead of on the map.
    pub local_coordinates: bool,
    /// The ids of nodes that are not drawn. Hiding a group hides all that is in it.
    pub hidden_nodes: BTreeSet<u32>,
    /// The id of the only node to draw.
    pub solo_node: Option<u32>,
}

impl Default for LayerStyle {
    fn default() -> Self {
        Self {
            opacity: 1.0,
            palette: None,
            range: None,
            threshold: None,
            smooth: false,
            field: FieldDisplay::default(),
            contour_interval: None,
            line_colour: None,
            line_width: 1.0,
            column: None,
            colour_by: None,
            label_by: None,
            fill: None,
            groups: BTreeMap::new(),
            overrides: InspectorOverrides::default(),
        }
    }
}

impl LayerStyle {
    /// Whether a top-level group is switched on, by the user or else by the product.
    pub fn shows_group(&self, group: &Node) -> bool {
        let user_choice = self.groups.get(group.name()).copied();
        user_choice.unwrap_or(group.shown)
    }

    /// The leaves of a scene that are switched on, in drawing order.
    pub fn leaves<'a>(&self, scene: &'a Node) -> Vec<&'a Node> {
        let mut leaves = Vec::new();
        if let Some(solo) = self.overrides.solo_node.and_then(|id| scene.find(id)) {
            self.collect_leaves(solo, &mut leaves);
            return leaves;
        }
        for group in scene.children() {
            if self.shows_group(group) {
                self.collect_leaves(group, &mut leaves);
            }
        }
        leaves
    }

    fn collect_leaves<'a>(&self, node: &'a Node, leaves: &mut Vec<&'a Node>) {
        if self.overrides.hidden_nodes.contains(&node.id) {
            return;
        }
        if node.kind() == NodeKind::Group {
            for child in node.children() {
                self.collect_leaves(child, leaves);
            }
        } else {
            leaves.push(node);
        }
    }
}

/// A part of the base map that can be switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MapPart {
    /// The colours of land and water.
    Land,
    Coasts,
    Rivers,
    /// The borders of countries.
    Borders,
    States,
    Counties,
    CountyNames,
    /// With their numbers.
    Roads,
    UrbanAreas,
    /// The names of towns.
    Places,
    /// With their runways.
    Airports,
    /// The radars whose products are not shown.
    Radars,
    Graticule,
    RangeRings,
    ScaleBar,
}

/// The choices that all panes share.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DisplayOptions {
    pub theme: Theme,
    /// Shows times in the system's time zone instead of UTC.
    pub local_time: bool,
    /// Makes the default palettes ones that colour-blind users can read.
    #[serde(alias = "color_blind_safe")]
    pub colour_blind_safe: bool,
    /// Ignores zoom thresholds and thinning.
    pub show_everything: bool,
    /// Names towns in Chinese, Japanese or Korean in those countries.
    pub local_names: bool,
    pub hidden_map_parts: BTreeSet<MapPart>,
    pub units: DisplayUnits,
    /// Draws the data alone on a transparent background, with no base map or overlays.
    #[serde(skip)]
    pub bare: bool,
}

impl DisplayOptions {
    /// The name of the default palette for values that a product has in this unit.
    pub fn default_palette(&self, quantity: Quantity, unit: &str) -> &'static str {
        let set = if self.colour_blind_safe {
            PaletteSet::ColourBlindSafe
        } else {
            PaletteSet::Usual
        };
        let (shown_unit, _) = self.units.for_unit(unit);
        palette::default_for(quantity, shown_unit, set)
    }

    pub fn language(&self) -> Language {
        if self.local_names {
            Language::Local
        } else {
            Language::English
        }
    }

    /// Where a position is in words, such as "4 km SW of Moore, Cleveland County".
    pub fn whereabouts(&self, position: LatLon) -> Option<String> {
        let (unit, shown_from_km) = self.units.for_unit("km");
        let whereabouts = Whereabouts::of(position)?;
        Some(whereabouts.describe(self.language(), unit, |km| shown_from_km.apply(km)))
    }

    pub fn shows(&self, part: MapPart) -> bool {
        !self.bare && !self.hidden_map_parts.contains(&part)
    }

    /// The zone in which times are shown.
    pub fn time_zone(&self) -> TimeZone {
        if self.local_time {
            TimeZone::system()
        } else {
            TimeZone::UTC
        }
    }

    /// A time in the zone that is shown, after a `strftime` pattern.
    pub fn format_as(&self, time: Timestamp, pattern: &str) -> String {
        let local = time.to_zoned_datetime(self.time_zone());
        local.strftime(pattern).to_string()
    }

    /// The time of day to the minute, as "20:16Z" or "15:16 CDT".
    pub fn format_clock(&self, time: Timestamp) -> String {
        let format = if self.local_time {
            "%H:%M %Z"
        } else {
            "%H:%MZ"
        };
        self.format_as(time, format)
    }

    /// The time to the minute, with its zone.
    pub fn format_time(&self, time: Timestamp) -> String {
        let date = self.format_as(time, "%Y-%m-%d");
        format!("{date} {}", self.format_clock(time))
    }

    /// From one time to another, or only one if they read the same.
    pub fn format_span(
        &self,
        ends: [Option<Timestamp>; 2],
        format: fn(&Self, Timestamp) -> String,
    ) -> String {
        let ends = ends.into_iter().flatten();
        let mut texts: Vec<String> = ends.map(|time| format(self, time)).collect();
        texts.dedup();
        texts.join(" to ")
    }
}
