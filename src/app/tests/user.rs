//! A user at the window: what the tests can do to it, and see in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::screen::Screen;
use crate::app::App;
use crate::app::services::PanePicture;
use crate::app::state::SharedState;
use crate::app::widgets::convert;
use crate::geo::LatLon;
use crate::render::RenderRequest;
use crate::workspace::Workspace;
use crate::workspace::tests::frame;

/// Only so that a hang fails. Nothing here is timed.
const PATIENCE: Duration = Duration::from_secs(120);

/// How many times one wait may see new work begin. Past that, the window is going round in circles.
const MOST_ROUNDS_OF_WORK: usize = 60;

/// The app in a test harness, with a folder of its own for files and settings.
pub struct User {
    pub harness: Harness<'static, App>,
    pub folder: Arc<tempfile::TempDir>,
    screen: Screen,
}

/// A file that is dropped on the window.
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
    pub fn new() -> Self {
        Self::in_folder(Arc::new(tempfile::tempdir().unwrap()))
    }

    pub fn in_folder(folder: Arc<tempfile::TempDir>) -> Self {
        let create = |creation: &mut eframe::CreationContext<'_>| {
            let mut app = App::new(&creation.egui_ctx, Some(folder.path().join("settings")));
            app.files.file_dialog.system = None;
            // The harness's clock runs on while a test waits for a worker.
            app.state.messages.seconds_shown = 1e6;
            app
        };
        let screen = Screen::default();
        let harness = Harness::builder()
            .with_size([1400.0, 900.0])
            .with_step_dt(0.05)
            .renderer(screen.clone())
            .build_eframe(create);
        let mut user = Self {
            harness,
            folder,
            screen,
        };
        user.settle();
        user
    }

    /// With these files written into a folder `data`, and that folder dropped on the window.
    pub fn with_folder(files: &[(&str, Vec<u8>)]) -> Self {
        let mut user = Self::new();
        for (name, bytes) in files {
            user.write(&format!("data/{name}"), bytes);
        }
        user.drop_files(&[user.path("data")]);
        user
    }

    /// The same, for files whose names do not matter.
    pub fn with_products(products: &[Vec<u8>]) -> Self {
        let mut user = Self::new();
        for (index, bytes) in products.iter().enumerate() {
            user.write(&format!("data/{index:03}"), bytes);
        }
        user.drop_files(&[user.path("data")]);
        user
    }

    /// With these files dropped together.
    pub fn with_files(files: &[(&str, Vec<u8>)]) -> Self {
        let mut user = Self::new();
        let paths: Vec<_> = files
            .iter()
            .map(|(name, bytes)| user.write(name, bytes))
            .collect();
        user.drop_files(&paths);
        user
    }

    /// With one sweep of 20 dBZ, in a file named `radar`.
    pub fn with_radar() -> Self {
        Self::with_files(&[("radar", frame(0, 5, 20))])
    }

    pub fn with_sample(title: &str) -> Self {
        let mut user = Self::new();
        user.click(title);
        user
    }

    pub fn app(&self) -> &App {
        self.harness.state()
    }

    pub fn state(&self) -> &SharedState {
        &self.app().state
    }

    pub fn workspace(&self) -> &Workspace {
        self.state().workspace()
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    #[track_caller]
    pub fn wait_until(&mut self, mut holds: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "it never happened");
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
    }

    /// Runs until no worker has been busy for a few frames, and fails if that never comes.
    #[track_caller]
    pub fn settle(&mut self) {
        for _ in 0..MOST_ROUNDS_OF_WORK {
            // A quick worker can start and end between two checks, so they are counted.
            let was_idle = self.state().workers.is_idle();
            let started_before = self.state().workers.started_count();
            self.harness.run_steps(3);
            let has_started_work = self.state().workers.started_count() != started_before;
            if was_idle && !has_started_work && !self.state().pictures.is_drawing() {
                return;
            }
            self.wait_until(|user| user.state().workers.is_idle());
        }
        panic!("the window never came to rest");
    }

    pub fn drop_files(&mut self, paths: &[PathBuf]) {
        self.harness.input_mut().dropped_files = paths
            .iter()
            .map(|path| Arc::new(Dropped(path.clone())) as _)
            .collect();
        self.settle();
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.harness
            .get_all_by_label(label)
            .last()
            .unwrap()
            .scroll_to_me();
        self.harness.run_steps(8);
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    /// Clicks without waiting for the workers.
    #[track_caller]
    pub fn click_now(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.harness.run_steps(3);
    }

    #[track_caller]
    pub fn click_containing(&mut self, text: &str) {
        self.harness
            .get_all_by_label_contains(text)
            .next()
            .unwrap()
            .click();
        self.settle();
    }

    #[track_caller]
    pub fn menu(&mut self, menu: &str, command: &str) {
        self.harness
            .get_by_role_and_label(egui::Role::Button, menu)
            .click();
        self.settle();
        self.click(command);
    }

    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn save(&mut self) {
        self.press_with(Modifiers::COMMAND, Key::S);
    }

    pub fn quit(&mut self) {
        self.press_with(Modifiers::COMMAND, Key::Q);
    }

    /// Replaces what a field holds, and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, label: &str, text: &str) {
        self.harness.get_all_by_label(label).last().unwrap().focus();
        self.settle();
        self.press_with(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
        self.press(Key::Enter);
    }

    pub fn type_text(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    /// Opens the search, and takes its best match.
    pub fn search(&mut self, text: &str) {
        self.press_with(Modifiers::COMMAND, Key::K);
        self.type_text(text);
        self.press(Key::Enter);
    }

    #[track_caller]
    pub fn rect_of(&self, label: &str) -> egui::Rect {
        self.harness.get_all_by_label(label).last().unwrap().rect()
    }

    /// Of the layers that a pane's picture was made from, from the bottom up.
    pub fn titles(&self, pane: usize) -> Vec<String> {
        let layers = self.request(pane).layers.iter();
        layers.map(|layer| layer.product.full_title()).collect()
    }

    /// Quits, dropping any changes, and starts again.
    pub fn restarted(mut self) -> Self {
        self.quit();
        if self.sees("Don't save") {
            self.click("Don't save");
        }
        self.state().settings.finish();
        Self::in_folder(Arc::clone(&self.folder))
    }

    pub fn choose_file(&mut self, name: &str) {
        self.enter("Name or path", self.path(name).to_str().unwrap());
    }

    pub fn sees(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    pub fn picture(&self, pane: usize) -> &PanePicture {
        self.state()
            .pictures
            .picture(self.workspace().panes[pane].id)
            .unwrap()
    }

    pub fn pane_rect(&self, pane: usize) -> egui::Rect {
        self.state()
            .pictures
            .rect(self.workspace().panes[pane].id)
            .unwrap()
    }

    pub fn request(&self, pane: usize) -> &RenderRequest {
        &self.picture(pane).prepared.request
    }

    /// The minute of each layer that is drawn.
    pub fn minutes(&self, pane: usize) -> Vec<i64> {
        self.request(pane)
            .layers
            .iter()
            .filter(|layer| !layer.is_withheld)
            .map(|layer| layer.product.time.unwrap().as_second() / 60 % 60)
            .collect()
    }

    pub fn place(&self, pane: usize, lat: f64, lon: f64) -> Pos2 {
        convert::window_from_pane(
            self.request(pane)
                .view
                .to_screen(LatLon::new(lat, lon))
                .unwrap(),
            self.pane_rect(pane).min,
        )
    }

    pub fn centre(&self, pane: usize) -> LatLon {
        self.request(pane)
            .view
            .to_earth(self.request(pane).view.rect().center())
            .unwrap()
    }

    /// The colour that the window shows at a place in a pane.
    pub fn colour(&self, pane: usize, lat: f64, lon: f64) -> [u8; 4] {
        self.screen
            .colour_at(self.place(pane, lat, lon), &self.harness.output().shapes)
    }

    pub fn hover(&mut self, at: Pos2) {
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

    pub fn click_at(&mut self, at: Pos2) {
        self.hover(at);
        // Long enough that it is no double click.
        self.harness.run_steps(12);
        self.button(at, true);
        self.button(at, false);
        self.settle();
    }

    pub fn double_click_at(&mut self, at: Pos2) {
        for is_pressed in [true, false, true, false] {
            self.button(at, is_pressed);
        }
        self.settle();
    }

    /// The picture as SVG, in which its words can be read.
    pub fn exported_svg(&mut self) -> String {
        self.press_with(Modifiers::COMMAND, Key::E);
        self.click("SVG");
        self.click("Save…");
        self.choose_file("words.svg");
        String::from_utf8(self.read("words.svg")).unwrap()
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hover(from);
        self.button(from, true);
        for share in [0.5, 1.0] {
            self.harness.hover_at(from.lerp(to, share));
        }
        self.button(to, false);
        self.settle();
    }
}

#[test]
#[should_panic(expected = "the window never came to rest")]
fn waiting_fails_if_the_window_never_comes_to_rest() {
    let mut user = User::with_radar();
    // Each frame now plans a picture that equals no other, since NaN equals nothing.
    let layer = user.state().editor.layer().unwrap().id;
    let style = Box::new(crate::render::LayerStyle {
        contour_interval: Some(f64::NAN),
        ..Default::default()
    });
    user.harness
        .state_mut()
        .state
        .edit(crate::workspace::Action::SetStyle { layer, style });
    user.settle();
}
