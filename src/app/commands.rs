//! The one table behind the menus, the shortcuts and the shortcut help.

use eframe::egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::choosing::Purpose;
use super::details::Tab;
use super::dialogs::Dialog;
use super::leaving::Destination;
use super::saving::Contents;
use super::{App, Tool};
use crate::export::Parts;
use crate::render::Theme;
use crate::workspace::{Compare, Direction};

pub(super) struct Command {
    pub menu: &'static str,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub run: fn(&mut App),
    pub is_enabled: fn(&App) -> bool,
    pub is_ticked: Option<fn(&App) -> bool>,
    /// A line is drawn above it.
    pub begins_group: bool,
}

const fn command(menu: &'static str, label: &'static str, run: fn(&mut App)) -> Command {
    Command {
        menu,
        label,
        shortcut: None,
        run,
        is_enabled: |_| true,
        is_ticked: None,
        begins_group: false,
    }
}

impl Command {
    const fn keys(self, modifiers: Modifiers, key: Key) -> Self {
        Self {
            shortcut: Some(KeyboardShortcut::new(modifiers, key)),
            ..self
        }
    }

    const fn key(self, key: Key) -> Self {
        self.keys(Modifiers::NONE, key)
    }

    const fn when(self, is_enabled: fn(&App) -> bool) -> Self {
        Self { is_enabled, ..self }
    }

    const fn ticked(self, is_ticked: fn(&App) -> bool) -> Self {
        Self {
            is_ticked: Some(is_ticked),
            ..self
        }
    }

    const fn apart(self) -> Self {
        Self {
            begins_group: true,
            ..self
        }
    }
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub const MENUS: [&str; 7] = ["File", "View", "Panes", "Layers", "Time", "Tools", "Help"];

fn has_layer(app: &App) -> bool {
    app.chosen_slot().is_some()
}

fn has_two_layers(app: &App) -> bool {
    app.pane().visible().count() > 1 || app.pane().compare != Compare::Off
}

fn has_field(app: &App) -> bool {
    app.shown()
        .is_some_and(|(layer, _)| layer.fields().next().is_some())
}

/// Whether GeoJSON would hold anything without the cells.
fn has_shapes(app: &App) -> bool {
    app.shown().is_some_and(|(layer, _)| {
        let mut nodes = layer.product.scene.descendants();
        layer.product.is_on_earth()
            && nodes.any(|node| node.is_shape() || node.dotted_table().is_some())
    })
}

fn has_frames(app: &App) -> bool {
    app.workspace.frames(app.pane(), &app.catalog).0.len() > 1
}

pub fn toggle<T: PartialEq + Default>(value: &mut T, on: T) {
    *value = if *value == on { T::default() } else { on };
}

#[rustfmt::skip]
pub(super) static COMMANDS: &[Command] = &[
    command("File", "Open files…", |app| app.choose(Purpose::Open)).keys(CTRL, Key::O),
    command("File", "Open folder…", |app| app.choose(Purpose::OpenFolder)).keys(CTRL_SHIFT, Key::O),
    command("File", "Watch folders for new files", |app| app.workspace.watch_folders ^= true)
        .ticked(|app| app.workspace.watch_folders),
    command("File", "Save workspace", App::save_workspace).keys(CTRL, Key::S).apart(),
    command("File", "Save workspace as…", |app| app.choose(Purpose::Save(Contents::Workspace))).keys(CTRL_SHIFT, Key::S),
    command("File", "Export picture or loop…", App::ask_for_picture).keys(CTRL, Key::E).when(has_layer).apart(),
    command("File", "Copy picture", |app| app.copy_picture(app.picture_as_shown())).keys(CTRL, Key::P).when(has_layer),
    command("File", "Export GeoTIFF…", |app| app.export_data("tif", Parts::default())).when(has_field),
    command("File", "Export GeoJSON…", |app| app.export_data("geojson", Parts::default())).when(has_shapes),
    command("File", "Export GeoJSON with cells…", |app| {
        app.export_data("geojson", Parts { cells: true, ..Parts::default() });
    }).when(has_field),
    command("File", "Export CSV…", |app| app.export_data("csv", Parts::default())).when(has_layer),
    command("File", "Export text…", |app| app.export_data("txt", Parts::default())).when(has_layer),
    command("File", "Close all", |app| app.leave(Destination::CloseAll)).apart(),
    command("File", "Quit", |app| app.leave(Destination::Quit)).keys(CTRL, Key::Q),

    command("View", "Fit", |app| app.fit_to(None)).key(Key::F),
    command("View", "Zoom in", |app| app.zoom_by(1.5)).key(Key::Plus),
    command("View", "Zoom out", |app| app.zoom_by(1.0 / 1.5)).key(Key::Minus),
    command("View", "Go to…", |app| app.dialog = Some(Dialog::GoTo(String::new()))).key(Key::G),
    command("View", "Show everything at any zoom", |app| app.workspace.options.show_everything ^= true)
        .key(Key::A).ticked(|app| app.workspace.options.show_everything).apart(),
    command("View", "Light theme", |app| toggle(&mut app.workspace.options.theme, Theme::Light))
        .ticked(|app| app.workspace.options.theme == Theme::Light),
    command("View", "Colour-blind-safe palettes", |app| app.workspace.options.colour_blind_safe ^= true)
        .ticked(|app| app.workspace.options.colour_blind_safe),
    command("View", "Side panel", |app| app.settings.values.side_panel ^= true)
        .key(Key::F9).ticked(|app| app.settings.values.side_panel),

    command("Panes", "One pane", |app| app.set_panes(1)).key(Key::Num1),
    command("Panes", "Two panes", |app| app.set_panes(2)).key(Key::Num2),
    command("Panes", "Four panes", |app| app.set_panes(4)).key(Key::Num4),
    command("Panes", "Split side by side", |app| app.split_pane(Direction::SideBySide)).apart(),
    command("Panes", "Split top and bottom", |app| app.split_pane(Direction::Stacked)),
    command("Panes", "Close this pane", App::close_pane).keys(CTRL, Key::W).when(|app| app.workspace.panes.len() > 1),
    command("Panes", "Link this pane", App::toggle_link).key(Key::L).ticked(|app| app.pane().linked).apart(),

    command("Layers", "Undo", |app| app.history.step(&mut app.workspace, true))
        .keys(CTRL, Key::Z).when(|app| app.history.can_step(true)),
    command("Layers", "Redo", |app| app.history.step(&mut app.workspace, false))
        .keys(CTRL_SHIFT, Key::Z).when(|app| app.history.can_step(false)),
    command("Layers", "Raise", |app| app.move_layer(1)).key(Key::PageUp).when(has_layer).apart(),
    command("Layers", "Lower", |app| app.move_layer(-1)).key(Key::PageDown).when(has_layer),
    command("Layers", "Remove", App::remove_layer).key(Key::Delete).when(has_layer),
    command("Layers", "Swipe", |app| toggle(&mut app.pane_mut().compare, Compare::Swipe))
        .key(Key::S).when(has_two_layers).ticked(|app| app.pane().compare == Compare::Swipe).apart(),
    command("Layers", "Blink", |app| toggle(&mut app.pane_mut().compare, Compare::Blink))
        .key(Key::B).when(has_two_layers).ticked(|app| app.pane().compare == Compare::Blink),
    command("Layers", "Difference", |app| toggle(&mut app.pane_mut().compare, Compare::Difference))
        .key(Key::D).when(has_two_layers).ticked(|app| app.pane().compare == Compare::Difference),
    command("Layers", "Palettes…", App::open_gallery).key(Key::C).apart(),

    command("Time", "Play or pause", App::toggle_play).key(Key::Space).when(has_frames),
    command("Time", "Previous frame", |app| app.step(-1)).key(Key::ArrowLeft).when(has_frames),
    command("Time", "Next frame", |app| app.step(1)).key(Key::ArrowRight).when(has_frames),
    command("Time", "First frame", |app| app.jump(0)).key(Key::Home).when(has_frames),
    command("Time", "Newest frame", |app| app.jump(usize::MAX)).key(Key::End).when(has_frames),
    command("Time", "Elevation up", |app| app.change_elevation(true)).key(Key::ArrowUp).when(has_layer).apart(),
    command("Time", "Elevation down", |app| app.change_elevation(false)).key(Key::ArrowDown).when(has_layer),
    command("Time", "Local time", |app| app.workspace.options.local_time ^= true)
        .ticked(|app| app.workspace.options.local_time).apart(),

    command("Tools", "Ruler", |app| toggle(&mut app.tool, Tool::Ruler))
        .key(Key::R).ticked(|app| app.tool == Tool::Ruler),
    command("Tools", "Pin a point", |app| toggle(&mut app.tool, Tool::Pin))
        .key(Key::P).ticked(|app| app.tool == Tool::Pin),
    command("Tools", "Clear ruler, pin and selection", App::clear_marks).key(Key::Escape),
    command("Tools", "Inspect bytes", |app| toggle(&mut app.details.tab, Some(Tab::Bytes)))
        .key(Key::I).ticked(|app| app.details.tab == Some(Tab::Bytes)).apart(),

    command("Help", "Shortcuts", |app| app.dialog = Some(Dialog::Shortcuts)).key(Key::F1),
    command("Help", "About wxlens", |app| app.dialog = Some(Dialog::About)),
];

impl App {
    pub(super) fn take_shortcuts(&mut self, ui: &Ui) {
        // Escape that ends typing or closes a menu must do no more than that.
        let is_typing = ui.text_edit_focused() || self.was_typing;
        self.was_typing = ui.text_edit_focused();
        let is_asking = self.dialog.is_some()
            || self.chooser.is_some()
            || self.writes.shows_dialog()
            || self.departure.is_some();
        if is_typing || is_asking || eframe::egui::Popup::is_any_open(ui) {
            return;
        }
        // A shortcut also matches with Shift held, so those that ask for Shift go first.
        let mut keyed: Vec<_> = COMMANDS
            .iter()
            .filter_map(|command| Some((command.shortcut?, command)))
            .collect();
        keyed.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
        let has_focus = ui.memory(|memory| memory.focused().is_some());
        for (shortcut, command) in keyed {
            // A widget reached with Tab has the first claim on the keys that work it.
            let works_widgets = matches!(
                shortcut.logical_key,
                Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown
            );
            if !(has_focus && works_widgets)
                && ui.input_mut(|input| input.consume_shortcut(&shortcut))
                && (command.is_enabled)(self)
            {
                (command.run)(self);
            }
        }
    }

    fn clear_marks(&mut self) {
        (
            self.workspace.ruler,
            self.workspace.pin,
            self.tool,
            self.status,
        ) = (None, None, Tool::Pan, None);
        self.details.selection = Default::default();
        self.inspector.clear();
    }
}
