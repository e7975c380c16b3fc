//! What a file is being chosen for, and what a file that is written is to hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;

use crate::export::picture::PictureFormat;
use crate::export::{DataFormat, Parts};
use crate::palette::Palette;
use crate::scene::Product;
use crate::workspace::PaneId;

/// The picture that the user has asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct PictureRequest {
    pub size_px: [u32; 2],
    /// None is all of them.
    pub pane: Option<PaneId>,
    pub format: PictureFormat,
    pub caption: String,
    /// The name to offer for the file, without its extension.
    pub stem: String,
}

/// What a file is to hold.
#[derive(Clone)]
pub enum Contents {
    Workspace,
    Palette(Arc<Palette>),
    Picture(PictureRequest),
    Data {
        product: Arc<Product>,
        parts: Parts,
        extension: &'static str,
    },
}

impl Contents {
    /// An export can be made again, where a workspace or a palette is the user's own work.
    pub fn is_export(&self) -> bool {
        matches!(self, Self::Picture(_) | Self::Data { .. })
    }

    fn extension(&self) -> &'static str {
        match self {
            Self::Workspace => "toml",
            Self::Palette(_) => "pal",
            Self::Picture(request) => request.format.extension(),
            Self::Data { extension, .. } => extension,
        }
    }

    /// Adds the default extension, unless the name ends in one that suits these contents.
    pub fn with_extension(&self, path: &Path) -> PathBuf {
        let is_suitable = match self {
            Self::Picture(_) => PictureFormat::of(path).is_ok(),
            Self::Data { .. } => DataFormat::of(path).is_ok(),
            Self::Workspace | Self::Palette(_) => path
                .extension()
                .is_some_and(|typed| typed.eq_ignore_ascii_case(self.extension())),
        };
        if is_suitable {
            path.to_owned()
        } else {
            path.with_added_extension(self.extension())
        }
    }
}

/// What files are being chosen for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    ImportPalette,
    Save(Contents),
}

impl Purpose {
    /// The title of the dialog.
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open files",
            Self::OpenFolder => "Open a folder",
            Self::ImportPalette => "Import a palette",
            Self::Save(Contents::Workspace) => "Save the workspace",
            Self::Save(Contents::Palette(_)) => "Save the palette",
            Self::Save(Contents::Picture(_)) => "Export a picture",
            Self::Save(Contents::Data { .. }) => "Export data",
        }
    }

    /// The name that the dialog offers. Empty unless a file is being saved.
    pub fn default_name(&self) -> String {
        let Self::Save(contents) = self else {
            return String::new();
        };
        let stem = match contents {
            Contents::Workspace => "workspace".to_owned(),
            Contents::Palette(palette) => file_stem(&palette.name, &[]),
            Contents::Picture(request) => request.stem.clone(),
            Contents::Data { product, .. } => {
                file_stem(&product.full_title(), product.time.as_slice())
            }
        };
        format!("{stem}.{}", contents.extension())
    }
}

/// A name that is safe on any system, such as `KTLX_Base_reflectivity_0.5_20130520_2016Z`.
pub fn file_stem(title: &str, times: &[Timestamp]) -> String {
    const LONGEST_TITLE: usize = 60;

    let title: String = title.chars().take(LONGEST_TITLE).collect();
    let words = title.split(|letter: char| !letter.is_alphanumeric() && !".-".contains(letter));
    let words = words.map(|word| word.trim_matches(['.', '-']).to_owned());
    let mut parts: Vec<String> = words.filter(|word| !word.is_empty()).collect();
    if parts.is_empty() {
        parts.push("wxlens".to_owned());
    }
    parts.extend(
        times
            .iter()
            .map(|time| time.strftime("%Y%m%d_%H%MZ").to_string()),
    );
    parts.join("_")
}
