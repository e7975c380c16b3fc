//! The real app, driven as a user would drive it.

mod comparing;
mod inspecting;
mod keeping_work;
mod opening;
mod storing;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::formats::tests::{assert_at, assert_near};
use crate::geo::LatLon;
use crate::render::RenderRequest;
use crate::workspace::tests::frame;

/// Only so that a hang fails. Nothing here is timed.
const PATIENCE: Duration = Duration::from_secs(120);

struct User {
    harness: Harness<'static, App>,
    folder: Arc<tempfile::TempDir>,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("the app reads by path".into())
    }
}

impl User {
    fn new() -> Self {
        Self::in_folder(Arc::new(tempfile::tempdir().unwrap()))
    }

    fn in_folder(folder: Arc<tempfile::TempDir>) -> Self {
        let app = |creation: &mut eframe::CreationContext<'_>| App {
            system_dialog: None,
            ..App::new(&creation.egui_ctx, Some(folder.path().join("settings")))
        };
        let harness = Harness::builder()
            .with_size([1400.0, 900.0])
            .with_step_dt(0.05)
            .build_eframe(app);
        let mut user = Self { harness, folder };
        user.settle();
        user
    }

    /// With these files written into a folder `data`, and that folder dropped on the window.
    fn with_folder(files: &[(&str, Vec<u8>)]) -> Self {
        let mut user = Self::new();
        files
            .iter()
            .for_each(|(name, bytes)| drop(user.write(&format!("data/{name}"), bytes)));
        user.drop_files(&[user.path("data")]);
        user
    }

    /// With these files dropped together.
    fn with_files(files: &[(&str, Vec<u8>)]) -> Self {
        let mut user = Self::new();
        let paths: Vec<_> = files
            .iter()
            .map(|(name, bytes)| user.write(name, bytes))
            .collect();
        user.drop_files(&paths);
        user
    }

    fn with_sample(title: &str) -> Self {
        let mut user = Self::new();
        user.click(title);
        user
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    #[track_caller]
    fn wait_until(&mut self, mut holds: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "it never happened");
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
    }

    /// Runs until no worker has been busy for a few frames.
    fn settle(&mut self) {
        for _ in 0..60 {
            // A quick worker can start and end between two looks, so they are counted.
            let was_idle = self.app().workers.is_idle();
            let started = self.app().workers.started();
            self.harness.run_steps(3);
            if was_idle
                && self.app().workers.started() == started
                && !self
                    .app()
                    .views
                    .iter()
                    .any(|view| view.picture.is_running())
            {
                return;
            }
            self.wait_until(|user| user.app().workers.is_idle());
        }
    }

    fn drop_files(&mut self, paths: &[PathBuf]) {
        self.harness.input_mut().dropped_files = paths
            .iter()
            .map(|path| Arc::new(Dropped(path.clone())) as _)
            .collect();
        self.settle();
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    #[track_caller]
    fn click_containing(&mut self, words: &str) {
        self.harness
            .get_all_by_label_contains(words)
            .next()
            .unwrap()
            .click();
        self.settle();
    }

    #[track_caller]
    fn menu(&mut self, menu: &str, command: &str) {
        self.harness
            .get_by_role_and_label(egui::Role::Button, menu)
            .click();
        self.settle();
        self.click(command);
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Replaces what a field holds, and presses Enter.
    #[track_caller]
    fn enter(&mut self, label: &str, text: &str) {
        self.harness.get_all_by_label(label).last().unwrap().focus();
        self.settle();
        self.press_with(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
        self.press(Key::Enter);
    }

    fn choose_file(&mut self, name: &str) {
        self.enter("Name or path", self.path(name).to_str().unwrap());
    }

    fn sees(&self, words: &str) -> bool {
        self.harness
            .query_all_by_label_contains(words)
            .next()
            .is_some()
    }

    fn request(&self, pane: usize) -> &RenderRequest {
        &self.app().views[pane]
            .picture
            .value()
            .unwrap()
            .prepared
            .request
    }

    /// The minute of each layer that is drawn.
    fn minutes(&self, pane: usize) -> Vec<i64> {
        self.request(pane)
            .layers
            .iter()
            .filter(|layer| !layer.is_withheld)
            .map(|layer| layer.product.time.unwrap().as_second() / 60 % 60)
            .collect()
    }

    fn place(&self, pane: usize, lat: f64, lon: f64) -> Pos2 {
        theme::position(
            self.request(pane)
                .view
                .to_screen(LatLon::new(lat, lon))
                .unwrap(),
            self.app().views[pane].rect.min,
        )
    }

    fn centre(&self, pane: usize) -> LatLon {
        self.request(pane)
            .view
            .to_earth(self.request(pane).view.rect().center())
            .unwrap()
    }

    /// The pane's picture at a place, drawn again from the sheet that the window shows.
    fn colour(&self, pane: usize, lat: f64, lon: f64) -> [u8; 4] {
        let (image, at) = (
            crate::render::PaneRenderer::default()
                .draw(self.request(pane))
                .map,
            self.request(pane)
                .view
                .to_screen(LatLon::new(lat, lon))
                .unwrap(),
        );
        image.pixels[at.y as usize * image.width + at.x as usize]
    }

    fn hover(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        self.settle();
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }

    fn click_at(&mut self, at: Pos2) {
        self.hover(at);
        // Long enough that it is no double click.
        self.harness.run_steps(12);
        self.button(at, true);
        self.button(at, false);
        self.settle();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hover(from);
        self.button(from, true);
        [0.5, 1.0]
            .into_iter()
            .for_each(|share| self.harness.hover_at(from.lerp(to, share)));
        self.button(to, false);
        self.settle();
    }
}

fn reflectivity(dbz: f64) -> [u8; 4] {
    crate::palette::built_in("reflectivity")
        .unwrap()
        .colour_at(dbz)
        .unwrap()
        .0
}
