//! What a user can choose about a picture, and the colours of the two themes.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use crate::scene::units::DisplayUnits;
use crate::scene::{Colour, Node, NodeKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FieldDisplay {
    #[default]
    Colours,
    Contours,
    Both,
}

/// How one layer is drawn. Values are in the product's own unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerStyle {
    pub opacity: f64,
    /// A built-in name or a path. None goes by the quantity.
    pub palette: Option<String>,
    /// The values at the two ends of the palette.
    pub range: Option<[f64; 2]>,
    pub threshold: Option<f64>,
    pub smooth: bool,
    pub field: FieldDisplay,
    /// In the unit that is displayed.
    pub contour_interval: Option<f64>,
    /// Replaces every colour of lines and marks.
    pub line_colour: Option<Colour>,
    /// Multiplies the product's own widths.
    pub line_width: f64,
    /// The heading of the column that colours sounding points.
    pub column: Option<String>,
    /// Top-level groups that the user has switched, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub groups: BTreeMap<String, bool>,
    #[serde(skip)]
    pub overrides: InspectorOverrides,
}

/// The inspector's switches, which are not saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InspectorOverrides {
    pub raw_levels: bool,
    pub local_coordinates: bool,
    pub hidden_nodes: BTreeSet<u32>,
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
            groups: BTreeMap::new(),
            overrides: InspectorOverrides::default(),
        }
    }
}

impl LayerStyle {
    pub fn shows_group(&self, group: &Node) -> bool {
        self.groups
            .get(group.name())
            .copied()
            .unwrap_or(group.shown)
    }

    /// The leaves of a scene that are switched on.
    pub fn leaves<'a>(&self, scene: &'a Node) -> Vec<&'a Node> {
        fn gather<'a>(node: &'a Node, hidden: &BTreeSet<u32>, leaves: &mut Vec<&'a Node>) {
            match node.kind() {
                _ if hidden.contains(&node.id) => {}
                NodeKind::Group => node
                    .children()
                    .iter()
                    .for_each(|child| gather(child, hidden, leaves)),
                _ => leaves.push(node),
            }
        }
        let mut leaves = Vec::new();
        let mut add = |node| gather(node, &self.overrides.hidden_nodes, &mut leaves);
        match self.overrides.solo_node.and_then(|id| scene.find(id)) {
            Some(solo) => add(solo),
            None => scene
                .children()
                .iter()
                .filter(|group| self.shows_group(group))
                .for_each(add),
        }
        leaves
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MapPart {
    Land,
    Coasts,
    Rivers,
    Borders,
    States,
    Counties,
    Places,
    Graticule,
    RangeRings,
    ScaleBar,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    #[default]
    Dark,
    Light,
}

/// What all panes share.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DisplayOptions {
    pub theme: Theme,
    pub local_time: bool,
    pub colour_blind_safe: bool,
    /// Ignores zoom thresholds and thinning.
    pub show_everything: bool,
    pub hidden_map_parts: BTreeSet<MapPart>,
    pub units: DisplayUnits,
    /// The data alone, on a clear ground.
    #[serde(skip)]
    pub bare: bool,
}

impl DisplayOptions {
    pub fn shows(&self, part: MapPart) -> bool {
        !self.bare && !self.hidden_map_parts.contains(&part)
    }

    pub fn format_time(&self, time: Timestamp) -> String {
        match self.local_time {
            true => time
                .to_zoned_datetime(TimeZone::system())
                .strftime("%Y-%m-%d %H:%M %Z")
                .to_string(),
            false => time.strftime("%Y-%m-%d %H:%MZ").to_string(),
        }
    }
}

pub struct ThemeColours {
    /// Beyond the edge of the map, and behind a page.
    pub background: Colour,
    pub water: Colour,
    pub land: Colour,
    pub river: Colour,
    /// Boundaries take this at several strengths.
    pub boundary: Colour,
    pub place: Colour,
    pub text: Colour,
    pub secondary_text: Colour,
    pub halo: Colour,
    pub overlay: Colour,
    pub accent: Colour,
    /// For the lines of overlaid charts, in turn.
    pub charts: [Colour; 6],
}

impl Theme {
    pub fn colours(self) -> &'static ThemeColours {
        const fn rgb(hex: u32) -> Colour {
            Colour::rgb(hex)
        }
        match self {
            Self::Dark => {
                &const {
                    ThemeColours {
                        background: rgb(0x0B0D11),
                        water: rgb(0x101A26),
                        land: rgb(0x20242A),
                        river: rgb(0x2A4460),
                        boundary: rgb(0xC3CAD4),
                        place: rgb(0xD5DAE1),
                        text: rgb(0xF0F2F5),
                        secondary_text: rgb(0xA9B1BC),
                        halo: rgb(0x101318),
                        overlay: Colour([0x12, 0x15, 0x1A, 0xE0]),
                        accent: rgb(0xFFC53D),
                        charts: [
                            rgb(0xF5E08C),
                            rgb(0x6FD6F5),
                            rgb(0xF79AD3),
                            rgb(0x9BE88A),
                            rgb(0xFFA866),
                            rgb(0xC3B1FF),
                        ],
                    }
                }
            }
            Self::Light => {
                &const {
                    ThemeColours {
                        background: rgb(0xFFFFFF),
                        water: rgb(0xD6E4F0),
                        land: rgb(0xF5F3EE),
                        river: rgb(0xA6C3DE),
                        boundary: rgb(0x39404A),
                        place: rgb(0x2B3038),
                        text: rgb(0x14171C),
                        secondary_text: rgb(0x525A66),
                        halo: rgb(0xFFFFFF),
                        overlay: Colour([0xFF, 0xFF, 0xFF, 0xE6]),
                        accent: rgb(0xB4500A),
                        charts: [
                            rgb(0x5A3A10),
                            rgb(0x0A5FA8),
                            rgb(0xA81E78),
                            rgb(0x1E7828),
                            rgb(0xC2500A),
                            rgb(0x5A3CBE),
                        ],
                    }
                }
            }
        }
    }

    /// A product's own colour, moved just far enough to be seen on this theme's ground.
    pub fn legible(self, colour: Colour) -> Colour {
        let [red, green, blue, alpha] = colour.0;
        let luma =
            (0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue)) / 255.0;
        match self {
            Self::Dark if luma < 0.28 => {
                colour.towards(Colour([255, 255, 255, alpha]), (0.45 - luma) / (1.0 - luma))
            }
            Self::Light if luma > 0.55 => colour.towards(
                Colour([0, 0, 0, alpha]),
                1.0 - (1.1 - luma).max(0.35) / luma,
            ),
            _ => colour,
        }
    }
}
