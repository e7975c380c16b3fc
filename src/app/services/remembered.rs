//! The parts of the settings that the window fills in by itself, as it is used.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::export::picture::PictureFormat;

/// The tabs of the details panel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tab {
    Info,
    Storms,
    Text,
    Tables,
    Plots,
    Compare,
    Scene,
    Bytes,
    Problems,
}

impl Tab {
    /// Each with its label, in the order of their buttons.
    pub const ALL: [(Self, &str); 9] = [
        (Self::Info, "Info"),
        (Self::Storms, "Storms"),
        (Self::Text, "Text"),
        (Self::Tables, "Tables"),
        (Self::Plots, "Plots"),
        (Self::Compare, "Compare"),
        (Self::Scene, "Scene"),
        (Self::Bytes, "Bytes"),
        (Self::Problems, "Problems"),
    ];
}

/// The size of the window and of its panels, in points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WindowLayout {
    /// When it is not maximised.
    pub size: [u16; 2],
    pub maximised: bool,
    pub side_width: u16,
    /// Of the lower part of the side panel.
    pub layers_height: u16,
    pub details_width: u16,
    /// None if the details panel is folded away.
    pub tab: Option<Tab>,
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self {
            size: [1400, 880],
            maximised: false,
            side_width: 290,
            layers_height: 250,
            details_width: 400,
            tab: None,
        }
    }
}

/// How the last picture was exported. A caption is of one picture, and is not kept.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ExportChoices {
    pub format: PictureFormat,
    /// None is the size on the screen.
    #[serde(rename = "size")]
    pub size_px: Option<[u32; 2]>,
    pub selected_pane_only: bool,
    /// Where the last picture or data went.
    pub folder: Option<PathBuf>,
}

/// The workspace that the welcome view offers to go on with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LastWorkspace {
    pub path: PathBuf,
    /// Its file's name, or for one that was never saved, what it showed.
    pub description: String,
}
