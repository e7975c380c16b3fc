//! The commands of the menus and the keyboard.
//!
//! `table` has one row for each. The menus, the shortcuts and the help are all made from it, so
//! they cannot disagree.

mod table;

use eframe::egui::{Key, KeyboardShortcut, Modifiers, Popup, Ui};
pub use table::MENUS;

use super::state::{Actions, AppAction, SharedState};

/// A widget that was reached with Tab has the first claim on these keys.
const WIDGET_KEYS: [Key; 5] = [
    Key::Space,
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::ArrowUp,
    Key::ArrowDown,
];

/// One menu of the menu bar.
pub struct Menu {
    pub title: &'static str,
    /// A line is drawn between one group and the next.
    pub groups: &'static [&'static [Command]],
    /// The submenu that follows the groups.
    pub submenu: Option<Submenu>,
}

/// A part of a menu that is not a list of commands.
#[derive(Clone, Copy)]
pub enum Submenu {
    RecentFiles,
    Units,
}

/// One item of a menu.
pub struct Command {
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub action: fn(&SharedState) -> AppAction,
    pub is_enabled: fn(&SharedState) -> bool,
    /// None for a command that has no tick box.
    pub is_ticked: Option<fn(&SharedState) -> bool>,
}

impl Command {
    const fn new(label: &'static str, action: fn(&SharedState) -> AppAction) -> Self {
        Self {
            label,
            shortcut: None,
            action,
            is_enabled: |_| true,
            is_ticked: None,
        }
    }

    const fn keys(self, modifiers: Modifiers, key: Key) -> Self {
        Self {
            shortcut: Some(KeyboardShortcut::new(modifiers, key)),
            ..self
        }
    }

    const fn key(self, key: Key) -> Self {
        self.keys(Modifiers::NONE, key)
    }

    const fn when(self, is_enabled: fn(&SharedState) -> bool) -> Self {
        Self { is_enabled, ..self }
    }

    const fn ticked(self, is_ticked: fn(&SharedState) -> bool) -> Self {
        Self {
            is_ticked: Some(is_ticked),
            ..self
        }
    }
}

/// The commands that have a shortcut, each with it, in the order of the menus.
pub fn shortcuts() -> impl Iterator<Item = (KeyboardShortcut, &'static Command)> {
    let commands = MENUS.iter().flat_map(|menu| menu.groups).copied().flatten();
    commands.filter_map(|command| Some((command.shortcut?, command)))
}

/// Tells whether keys belong to a line of text.
#[derive(Default)]
pub struct Keyboard {
    was_typing: bool,
}

impl Keyboard {
    /// Call it once a frame. It stays true for one frame more, so that the Escape that ends typing
    /// does nothing else.
    pub fn update_typing(&mut self, ui: &Ui) -> bool {
        let is_typing = ui.text_edit_focused();
        std::mem::replace(&mut self.was_typing, is_typing) || is_typing
    }
}

/// Pushes the action of each command whose shortcut was pressed.
pub fn take_shortcuts(state: &SharedState, actions: &mut Actions, ui: &Ui) {
    if Popup::is_any_open(ui) {
        return;
    }
    let has_focused_widget = ui.memory(|memory| memory.focused().is_some());
    // A shortcut also matches with Shift held, so those that ask for Shift go first.
    let mut shortcuts: Vec<_> = shortcuts().collect();
    shortcuts.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
    for (shortcut, command) in shortcuts {
        if has_focused_widget && WIDGET_KEYS.contains(&shortcut.logical_key) {
            continue;
        }
        if ui.input_mut(|input| input.consume_shortcut(&shortcut)) && (command.is_enabled)(state) {
            actions.push((command.action)(state));
        }
    }
}
