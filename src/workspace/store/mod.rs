//! Workspaces as files.
//!
//! `versioned` reads and writes TOML with a version line, for workspaces and settings alike. A
//! workspace that has been parsed is checked by `validation`, and its `paths` are made absolute.
//! Once its files have been read, `migration` matches the series that it names with the catalog's.
//!
//! | Version | What it added |
//! |---|---|
//! | 1 | Layers that name a series by its source and title |
//! | 2 | Series ids, recipes, map layers' styles, `local_names`, more map parts and units |
//! | | `timeline.stretch`, and a pane's `driver` |

mod layer;
mod migration;
mod paths;
mod position;
mod validation;
mod versioned;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(super) use position::read_position;
use serde::Deserialize;
use validation::OutOfRange;
pub use versioned::{FileKind, ReadTomlError};

use super::{Layout, Workspace};
use crate::output::{Output, WriteError};
use crate::render::{DisplayOptions, MapPart, Theme};
use crate::scene::units::DisplayUnits;
use crate::{files, limits, text};

const WORKSPACE_FILE: FileKind = FileKind {
    version_key: "wxlens_workspace",
    version: 2,
};

/// How much of a file is searched for the version line, to tell whether it is a workspace.
const HEAD_BYTES: u64 = 4096;

/// Why some text is not a workspace.
#[derive(Debug, thiserror::Error)]
pub enum ParseWorkspaceError {
    #[error(transparent)]
    Toml(#[from] ReadTomlError),
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
}

/// Why a file does not open as a workspace.
#[derive(Debug, thiserror::Error)]
pub enum LoadWorkspaceError {
    #[error("{}: {source}", path.display())]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("{}: not a usable workspace: {source}", path.display())]
    Unusable {
        path: PathBuf,
        source: ParseWorkspaceError,
    },
}

/// Where the settings and the user's own palettes are kept.
pub fn settings_folder() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("wxlens"))
}

/// Goes by the content, or by the extension so that a damaged workspace is reported as one.
pub fn is_workspace(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    let mut head = Vec::new();
    if File::open(path)
        .and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head))
        .is_err()
    {
        return false;
    }
    let has_version_line = text::decode(&head)
        .lines()
        .any(|line| line.trim_start().starts_with(WORKSPACE_FILE.version_key));
    let is_toml_text = path
        .extension()
        .is_some_and(|extension| extension == "toml")
        && !head.contains(&0);
    has_version_line || is_toml_text
}

/// The display options that a workspace's file spells out.
#[derive(Default, Deserialize)]
struct StatedOptions {
    theme: Option<Theme>,
    local_time: Option<bool>,
    #[serde(alias = "color_blind_safe")]
    colour_blind_safe: Option<bool>,
    show_everything: Option<bool>,
    local_names: Option<bool>,
    hidden_map_parts: Option<BTreeSet<MapPart>>,
    units: Option<DisplayUnits>,
}

impl StatedOptions {
    fn of_file(bytes: &[u8]) -> Self {
        /// A workspace's file, but for its other keys.
        #[derive(Deserialize)]
        struct OnlyOptions {
            look: StatedOptions,
        }
        WORKSPACE_FILE
            .parse::<OnlyOptions>(bytes)
            .map(|file| file.look)
            .unwrap_or_default()
    }

    fn or(self, defaults: DisplayOptions) -> DisplayOptions {
        DisplayOptions {
            theme: self.theme.unwrap_or(defaults.theme),
            local_time: self.local_time.unwrap_or(defaults.local_time),
            colour_blind_safe: self.colour_blind_safe.unwrap_or(defaults.colour_blind_safe),
            show_everything: self.show_everything.unwrap_or(defaults.show_everything),
            local_names: self.local_names.unwrap_or(defaults.local_names),
            hidden_map_parts: self.hidden_map_parts.unwrap_or(defaults.hidden_map_parts),
            units: self.units.unwrap_or(defaults.units),
            bare: defaults.bare,
        }
    }
}

impl Workspace {
    /// Paths are written relative to the file, so that it can move together with its data.
    pub fn save(&self, output: &Output) -> Result<(), WriteError> {
        let folder = files::absolute(files::folder_of(&output.path));
        let mut stored = self.clone();
        stored.change_paths(|path| paths::relative(&files::absolute(path), &folder));
        WORKSPACE_FILE.write(&stored, output)
    }

    /// Display options that the file does not state are taken from `default_options`.
    pub fn load(path: &Path, default_options: &DisplayOptions) -> Result<Self, LoadWorkspaceError> {
        let bytes = files::read(path, limits::TEXT_FILE_BYTES).map_err(|source| {
            LoadWorkspaceError::Unreadable {
                path: path.to_owned(),
                source,
            }
        })?;
        let (mut workspace, version) =
            Self::parse_with_version(&bytes).map_err(|source| LoadWorkspaceError::Unusable {
                path: path.to_owned(),
                source,
            })?;
        workspace.options = StatedOptions::of_file(&bytes).or(default_options.clone());
        if version == 1 {
            workspace.keep_units_of_contours();
        }
        workspace.change_paths(|stored| files::absolute(&files::folder_of(path).join(stored)));
        Ok(workspace)
    }

    #[cfg(any(test, fuzzing))]
    pub fn parse(bytes: &[u8]) -> Result<Self, ParseWorkspaceError> {
        let (workspace, _) = Self::parse_with_version(bytes)?;
        Ok(workspace)
    }

    /// Also gives the version that the file states.
    fn parse_with_version(bytes: &[u8]) -> Result<(Self, i64), ParseWorkspaceError> {
        let (mut workspace, version) = WORKSPACE_FILE.parse_with_version::<Self>(bytes)?;
        validation::check(&workspace)?;
        // This lets a pane be added by hand, without describing the splits.
        if workspace.layout.pane_count() != workspace.panes.len() {
            workspace.layout = Layout::grid(workspace.panes.len());
        }
        Ok((workspace, version))
    }
}
