//! Panels whose size is the user's alone: nothing inside them changes it.

use eframe::egui::{Ui, UiBuilder};

/// Fills a panel, and cuts off whatever is too large for it.
pub fn fill(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let rect = ui.available_rect_before_wrap();
    let mut inner = ui.new_child(UiBuilder::new().max_rect(rect));
    // The frames of selected widgets reach a little beyond them.
    inner.shrink_clip_rect(rect.expand(3.0));
    contents(&mut inner);
    ui.advance_cursor_after_rect(rect);
}

/// The size to remember, if the user is dragging a panel's edge. A small window may squeeze a
/// panel too, which is no choice of theirs.
pub fn dragged_size(ui: &Ui, size: f32, remembered: u16) -> Option<u16> {
    let size = size.round() as u16;
    let is_dragging = ui.input(|input| input.pointer.is_decidedly_dragging());
    (is_dragging && size != remembered).then_some(size)
}
