//! The paths inside a workspace, which are absolute in memory and relative in its file.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use crate::formats::samples;
use crate::workspace::{Workspace, is_palette_path};

/// `path` as seen from `folder`, with forward slashes. Both are absolute.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(in_path, in_folder)| in_path == in_folder)
        .count();
    // On Windows they may be on different drives.
    if shared == 0 {
        return path.to_owned();
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = path.components().skip(shared);
    let parts: Vec<&OsStr> = up.chain(down).map(Component::as_os_str).collect();
    if parts.is_empty() {
        PathBuf::from(".")
    } else {
        PathBuf::from(parts.join(OsStr::new("/")))
    }
}

impl Workspace {
    /// Replaces the path of every source and palette.
    pub(super) fn change_paths(&mut self, change: impl Fn(&Path) -> PathBuf) {
        for source in &mut self.sources {
            if !samples::is_sample(source.as_path()) {
                *source = change(source);
            }
        }
        for pane in &mut self.panes {
            pane.visit_layers_mut(|layer| {
                if let Some(palette) = &mut layer.style.palette
                    && is_palette_path(palette)
                {
                    let changed = change(Path::new(palette)).to_string_lossy().into_owned();
                    // A bare name would be taken for a built-in palette's.
                    *palette = if is_palette_path(&changed) {
                        changed
                    } else {
                        format!("./{changed}")
                    };
                }
            });
        }
    }
}
