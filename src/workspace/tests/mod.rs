//! The workspace's rules, without a window. This file has what the tests share.

mod cache;
mod difference;
mod editing;
mod migration;
pub mod radars;
mod series;
mod storing;
mod switching;
mod words;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use kurbo::Size;

use super::*;
use crate::formats::tests::spg;
use crate::render::{DisplayOptions, LayerStyle};

/// A sweep of one value, some minutes after 22:00.
pub fn frame(minutes: i32, tenths_of_degree: i32, dbz: i32) -> Vec<u8> {
    let second = 22 * 3600 + 60 * minutes;
    spg::sweep(
        &[(22, second >> 16), (23, second), (30, tenths_of_degree)],
        |_, _| (66 + 2 * dbz) as u8,
    )
}

fn scan(path: &Path, products: &ProductCache) -> ScannedFile {
    products.scan(path, &AtomicBool::new(false))
}

fn catalog_of(path: &Path, products: &ProductCache) -> Catalog {
    let mut catalog = Catalog::default();
    catalog.add(scan(path, products));
    catalog
}

/// An editor with some files open, and no window.
struct Fixture {
    editor: Editor,
    catalog: Catalog,
    resources: Resources,
    folder: tempfile::TempDir,
}

impl Fixture {
    /// With an empty workspace.
    fn with_files(files: &[Vec<u8>]) -> Self {
        let mut fixture = Self {
            editor: Editor::new(Workspace::default()),
            catalog: Catalog::default(),
            resources: Resources::default(),
            folder: tempfile::tempdir().unwrap(),
        };
        for bytes in files {
            fixture.add_file(bytes);
        }
        fixture
    }

    /// Writes a file and takes it into the catalog. Gives its path and its products.
    fn add_file(&mut self, bytes: &[u8]) -> (PathBuf, Vec<SeriesFrame>) {
        let number = self.folder.path().read_dir().unwrap().count();
        let path = self.folder.path().join(number.to_string());
        std::fs::write(&path, bytes).unwrap();
        let added = self.catalog.add(scan(&path, &self.resources.products));
        (path, added)
    }

    /// With each series overlaid on one pane, in the order of their names.
    fn showing_all(files: &[Vec<u8>]) -> Self {
        let mut fixture = Self::with_files(files);
        for key in fixture.series() {
            fixture.apply(Action::Overlay(key));
        }
        fixture
    }

    /// Replaces the workspace by one that is read from this text.
    fn open(&mut self, text: &str) {
        let mut workspace = Workspace::parse(text.as_bytes()).unwrap();
        workspace.sources = vec![self.folder.path().to_owned()];
        self.editor = Editor::new(workspace);
        self.apply(Action::FinishLoading);
    }

    fn series(&self) -> Vec<SeriesKey> {
        self.catalog.series_by_name().into_iter().cloned().collect()
    }

    /// The series that some words find.
    fn found(&self, words: &str) -> Vec<SeriesKey> {
        let query = Words::of_query(words);
        let mut series = self.series();
        series.retain(|key| self.catalog.frames(key)[0].is_found_by(&query));
        series
    }

    fn workspace(&self) -> &Workspace {
        self.editor.workspace()
    }

    fn pane_ids(&self) -> Vec<PaneId> {
        self.workspace().panes.iter().map(|pane| pane.id).collect()
    }

    /// Those of the selected pane, from the bottom up.
    fn layers(&self) -> &[Layer] {
        &self.editor.pane().layers
    }

    fn try_apply(&mut self, action: Action) -> Result<Option<Remark>, Refusal> {
        let mut viewports = Viewports::new();
        for pane in &self.workspace().panes {
            viewports.insert(
                pane.id,
                Viewport {
                    kind: self.prepare_pane(pane).kind,
                    size: PANE_SIZE,
                    pixels_per_point: 1.0,
                },
            );
        }
        let result = self.editor.apply(action, &self.catalog, &viewports);
        self.editor.end_undo_step();
        result
    }

    #[track_caller]
    fn apply(&mut self, action: Action) {
        self.try_apply(action).unwrap();
    }

    fn restyle(&mut self, layer: LayerId, style: LayerStyle) {
        self.apply(Action::SetStyle {
            layer,
            style: Box::new(style),
        });
    }

    fn prepare_pane(&self, pane: &Pane) -> Prepared {
        self.workspace()
            .plan(pane, &self.catalog, PANE_SIZE, 1.0)
            .prepare(&self.resources)
    }

    /// The selected pane, ready to be drawn.
    fn prepare(&self) -> Prepared {
        self.prepare_pane(self.editor.pane())
    }

    /// The value of each field that the selected pane draws, from the bottom up.
    fn values(&self) -> Vec<f64> {
        let prepared = self.prepare();
        let fields = prepared
            .layers
            .iter()
            .filter_map(|drawn| drawn.layer.fields().next_back());
        fields.map(|top| top.field.value(0, 0).unwrap()).collect()
    }
}

const PANE_SIZE: Size = Size::new(400.0, 300.0);
