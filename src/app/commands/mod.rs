//! The commands of the menus and the keyboard.
//!
//! `table` has one row for each. The menus, the toolbar, the search, the shortcuts and the help are
//! all made from it, so they cannot disagree.

mod table;
mod type_ahead;

use eframe::egui::{Key, KeyboardShortcut, Modifiers, Popup, Ui};
pub use table::{MENUS, PANE_MENU, READY_LAYOUTS, TOOLBAR};
use type_ahead::TypeAhead;

use super::state::{Actions, AppAction, SharedState};
use super::widgets::Icon;

/// A widget that was reached with Tab has the first claim on these keys.
const WIDGET_KEYS: [Key; 9] = [
    Key::Home,
    Key::End,
    Key::PageUp,
    Key::PageDown,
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
    /// A sentence for its tooltip. The search looks in it too.
    pub help: &'static str,
    /// None for a command that has no button.
    pub icon: Option<Icon>,
    pub shortcut: Option<KeyboardShortcut>,
    works_while_typing: bool,
    /// Whether what is typed after its shortcut belongs to a field that it opens.
    opens_field: bool,
    pub action: fn(&SharedState) -> AppAction,
    pub is_enabled: fn(&SharedState) -> bool,
    /// None for a command that has no tick box.
    pub is_ticked: Option<fn(&SharedState) -> bool>,
}

impl Command {
    const fn new(label: &'static str, action: fn(&SharedState) -> AppAction) -> Self {
        Self {
            label,
            help: "",
            icon: None,
            shortcut: None,
            works_while_typing: false,
            opens_field: false,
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

    const fn even_while_typing(self) -> Self {
        Self {
            works_while_typing: true,
            ..self
        }
    }

    const fn opening_field(self) -> Self {
        Self {
            opens_field: true,
            ..self
        }
    }

    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn icon(self, icon: Icon) -> Self {
        Self {
            icon: Some(icon),
            ..self
        }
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

/// Every command, in the order of the menus.
pub fn all() -> impl Iterator<Item = &'static Command> {
    MENUS.iter().flat_map(|menu| menu.groups).copied().flatten()
}

/// The commands that have a shortcut, each with it, in the order of the menus.
pub fn shortcuts() -> impl Iterator<Item = (KeyboardShortcut, &'static Command)> {
    all().filter_map(|command| Some((command.shortcut?, command)))
}

/// Whether keys belong to a line of text.
#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    No,
    Yes,
}

/// Tells whether the user is typing.
#[derive(Default)]
pub struct Keyboard {
    was_typing: bool,
    type_ahead: TypeAhead,
}

impl Keyboard {
    /// Call it once a frame. Typing lasts for one frame more, so that the Escape that ends it does
    /// nothing else.
    pub fn update_typing(&mut self, ui: &Ui) -> Typing {
        self.type_ahead.hold_or_release(ui);
        let is_typing = ui.text_edit_focused();
        if std::mem::replace(&mut self.was_typing, is_typing) || is_typing {
            Typing::Yes
        } else {
            Typing::No
        }
    }
}

/// Pushes the action of each command whose shortcut was pressed.
pub fn take_shortcuts(typing: Typing, state: &SharedState, actions: &mut Actions, ui: &Ui) {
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
        if typing == Typing::Yes && !command.works_while_typing {
            continue;
        }
        // A key may be pressed more than once in a slow frame.
        let presses = ui.input_mut(|input| {
            input.count_and_consume_key(shortcut.modifiers, shortcut.logical_key)
        });
        if presses > 0 && (command.is_enabled)(state) {
            for _ in 0..presses {
                actions.push((command.action)(state));
            }
        }
    }
}
