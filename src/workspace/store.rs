//! Workspaces and settings as versioned TOML files.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::palettes::is_path;
use super::{Camera, Layout, Workspace};
use crate::formats::samples;
use crate::geo::LatLon;
use crate::output::Output;
use crate::render::{DisplayOptions, MapPart, Theme};
use crate::scene::units::DisplayUnits;
use crate::{files, limits, text};

/// The key that holds the version, and by which a workspace is known.
const VERSION_KEY: &str = "wxlens_workspace";
const VERSION: i64 = 1;

/// Why a stored file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error("it is of version {0}, from a newer wxlens; this one reads up to version {VERSION}")]
    Newer(i64),
    #[error("{0}")]
    Damaged(String),
}

/// Reads a table whose `version_key` must be at most [`VERSION`].
pub fn from_toml<T: DeserializeOwned>(bytes: &[u8], version_key: &str) -> Result<T, Unusable> {
    let text = text::decode(bytes);
    let located = |error: toml::de::Error| {
        let line = error
            .span()
            .and_then(|span| text.get(..span.start))
            .map(|before| before.matches('\n').count() + 1);
        let place = line
            .map(|line| format!("line {line}: "))
            .unwrap_or_default();
        Unusable::Damaged(format!("{place}{}", error.message().trim()))
    };
    let mut table = toml::de::DeTable::parse(&text).map_err(located)?;
    let version = table.get_mut().remove(version_key);
    match version.and_then(|version| version.get_ref().as_integer()?.as_str().parse::<i64>().ok()) {
        Some(1..=VERSION) => T::deserialize(toml::de::Deserializer::from(table)).map_err(located),
        Some(newer) if newer > VERSION => Err(Unusable::Newer(newer)),
        _ => Err(Unusable::Damaged(format!(
            "it lacks the line `{version_key} = {VERSION}`"
        ))),
    }
}

pub fn write_toml(
    value: &impl Serialize,
    version_key: &str,
    output: &Output,
) -> Result<(), String> {
    let path = output.path.display();
    let body =
        toml::to_string(value).map_err(|error| format!("{path}: cannot be written: {error}"))?;
    output.write_text(&format!("{version_key} = {VERSION}\n{body}"))
}

/// The parts of the look that a workspace's file spells out.
#[derive(Default, Deserialize)]
struct StatedLook {
    theme: Option<Theme>,
    local_time: Option<bool>,
    colour_blind_safe: Option<bool>,
    show_everything: Option<bool>,
    hidden_map_parts: Option<BTreeSet<MapPart>>,
    units: Option<DisplayUnits>,
}

impl StatedLook {
    fn of_file(bytes: &[u8]) -> Self {
        #[derive(Deserialize)]
        struct File {
            look: StatedLook,
        }
        from_toml::<File>(bytes, VERSION_KEY)
            .map(|file| file.look)
            .unwrap_or_default()
    }

    fn over(self, usual: DisplayOptions) -> DisplayOptions {
        DisplayOptions {
            theme: self.theme.unwrap_or(usual.theme),
            local_time: self.local_time.unwrap_or(usual.local_time),
            colour_blind_safe: self.colour_blind_safe.unwrap_or(usual.colour_blind_safe),
            show_everything: self.show_everything.unwrap_or(usual.show_everything),
            hidden_map_parts: self.hidden_map_parts.unwrap_or(usual.hidden_map_parts),
            units: self.units.unwrap_or(usual.units),
            bare: usual.bare,
        }
    }
}

/// By its content, or by its extension so that a damaged one is reported as such.
pub fn is_workspace(path: &Path) -> bool {
    let mut head = Vec::new();
    let is_read = path.is_file()
        && std::fs::File::open(path)
            .and_then(|file| file.take(4096).read_to_end(&mut head))
            .is_ok();
    let is_marked = || {
        text::decode(&head)
            .lines()
            .any(|line| line.trim_start().starts_with(VERSION_KEY))
    };
    is_read
        && (is_marked()
            || (path
                .extension()
                .is_some_and(|extension| extension == "toml")
                && !head.contains(&0)))
}

/// `path` as seen from `folder`, with forward slashes. Both are absolute.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    if shared == 0 {
        return path.to_owned();
    }
    let parts = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(path.components().skip(shared));
    let parts: Vec<&std::ffi::OsStr> = parts.map(Component::as_os_str).collect();
    if parts.is_empty() {
        ".".into()
    } else {
        parts.join("/".as_ref()).into()
    }
}

impl Workspace {
    fn change_paths(&mut self, change: impl Fn(&Path) -> PathBuf) {
        for source in self
            .sources
            .iter_mut()
            .filter(|source| !samples::is_sample(source))
        {
            *source = change(source);
        }
        let palettes = self
            .panes
            .iter_mut()
            .flat_map(|pane| &mut pane.layers)
            .filter_map(|layer| layer.style.palette.as_mut());
        for palette in palettes.filter(|palette| is_path(palette)) {
            let changed = change(Path::new(palette)).to_string_lossy().into_owned();
            *palette = if is_path(&changed) {
                changed
            } else {
                format!("./{changed}")
            };
        }
    }

    pub fn save(&self, output: &Output) -> Result<(), String> {
        let folder = files::absolute(files::folder_of(&output.path));
        let mut stored = self.clone();
        stored.change_paths(|path| relative(&files::absolute(path), &folder));
        write_toml(&stored, VERSION_KEY, output)
    }

    /// What the file does not say about its look is taken from `usual_look`.
    pub fn load(path: &Path, usual_look: &DisplayOptions) -> Result<Self, String> {
        let bytes = files::read(path, limits::TEXT_FILE_BYTES)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        let mut workspace = Self::parse(&bytes)
            .map_err(|why| format!("{}: not a usable workspace: {why}", path.display()))?;
        workspace.options = StatedLook::of_file(&bytes).over(usual_look.clone());
        workspace.change_paths(|stored| files::absolute(&files::folder_of(path).join(stored)));
        Ok(workspace)
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let mut workspace: Self = from_toml(bytes, VERSION_KEY).map_err(|why| why.to_string())?;
        workspace.check()?;
        // So that a pane can be added by hand, without describing the splits.
        if workspace.layout.panes() != workspace.panes.len() {
            workspace.layout = Layout::grid(workspace.panes.len());
        }
        Ok(workspace)
    }

    fn check(&self) -> Result<(), String> {
        const ANY: [f64; 2] = [-1e12, 1e12];
        let place = |at: LatLon| {
            [
                ("lat", at.lat, [-90.0, 90.0]),
                ("lon", at.lon, [-360.0, 360.0]),
            ]
        };
        let camera = |camera: &Camera| {
            let mut numbers = vec![
                ("zoom", camera.zoom, [1e-6, 1e12]),
                ("span_km", camera.span_km.unwrap_or(1.0), [1e-9, 1e12]),
            ];
            numbers.extend(
                camera
                    .page_centre
                    .into_iter()
                    .flatten()
                    .map(|number| ("page_centre", number, ANY)),
            );
            numbers.extend(camera.centre.into_iter().flat_map(place));
            numbers
        };
        let mut numbers = camera(&self.camera);
        numbers.extend([
            (
                "the number of panes",
                self.panes.len() as f64,
                [1.0, limits::PANES as f64],
            ),
            (
                "frames_per_second",
                self.timeline.frames_per_second,
                [0.1, 100.0],
            ),
            ("dwell_seconds", self.timeline.dwell_seconds, [0.0, 600.0]),
        ]);
        numbers.extend(
            self.ruler
                .into_iter()
                .flatten()
                .chain(self.pin)
                .flat_map(place),
        );
        for pane in &self.panes {
            numbers.extend(
                camera(&pane.camera)
                    .into_iter()
                    .chain(pane.projection_centre.into_iter().flat_map(place)),
            );
            numbers.extend([
                ("swipe", pane.swipe, [0.0, 1.0]),
                (
                    "the number of layers",
                    pane.layers.len() as f64,
                    [0.0, limits::LAYERS as f64],
                ),
            ]);
        }
        for style in self.layers().map(|layer| &layer.style) {
            numbers.extend([
                ("opacity", style.opacity, [0.0, 1.0]),
                ("line_width", style.line_width, [0.1, 20.0]),
            ]);
            numbers.extend(
                style
                    .range
                    .into_iter()
                    .flatten()
                    .chain(style.threshold)
                    .map(|value| ("a range or threshold", value, ANY)),
            );
            numbers.extend(
                style
                    .contour_interval
                    .map(|interval| ("contour_interval", interval, [1e-9, 1e12])),
            );
        }
        match numbers
            .into_iter()
            .find(|(_, number, [least, most])| !(least..=most).contains(&number))
        {
            Some((name, number, [least, most])) => Err(format!(
                "{name} is {number}, but must be from {least} to {most}"
            )),
            None => Ok(()),
        }
    }
}
