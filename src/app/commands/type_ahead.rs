//! Keys that are typed after Ctrl+K, but before its field has appeared.
//!
//! In a slow frame they arrive together with the shortcut. They would be lost, or taken for
//! shortcuts themselves, so they wait for the field.

use eframe::egui::{Event, Ui};

use super::shortcuts;

/// A field that has not taken the keyboard after this many frames is not going to.
const MOST_FRAMES: u8 = 5;

/// The keys that wait.
#[derive(Default)]
pub struct TypeAhead {
    keys: Vec<Event>,
    frames_left: u8,
}

impl TypeAhead {
    /// Call it once a frame, before anything reads the keys.
    pub fn hold_or_release(&mut self, ui: &Ui) {
        let has_field = ui.text_edit_focused();
        ui.input_mut(|input| {
            let events = &mut input.events;
            if self.frames_left == 0 {
                if let Some(index) = events.iter().position(opens_field) {
                    self.keys = events.extract_if(index + 1.., is_typed).collect();
                    self.frames_left = MOST_FRAMES;
                }
            } else if has_field {
                events.splice(..0, self.keys.drain(..));
                self.frames_left = 0;
            } else {
                self.keys.extend(events.extract_if(.., is_typed));
                self.frames_left -= 1;
            }
        });
        if self.frames_left > 0 {
            ui.request_repaint();
        }
    }
}

fn opens_field(event: &Event) -> bool {
    let Event::Key {
        key,
        modifiers,
        pressed: true,
        ..
    } = event
    else {
        return false;
    };
    shortcuts().any(|(shortcut, command)| {
        command.opens_field
            && shortcut.logical_key == *key
            && modifiers.matches_logically(shortcut.modifiers)
    })
}

fn is_typed(event: &mut Event) -> bool {
    matches!(event, Event::Key { .. } | Event::Text(_) | Event::Paste(_))
}
