//! Results and errors, shown for a few seconds at the foot of the panes.

use eframe::egui::{Align2, Area, Frame, Id, Label, Order, Rect, RichText, Ui, vec2};

use crate::app::services::{Notice, NoticeKind};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::{self, Icon, icons};

const MOST_WIDTH: f32 = 560.0;
/// The room for an icon and two buttons beside the text.
const BUTTONS_WIDTH: f32 = 170.0;
const BOTTOM_MARGIN: f32 = 24.0;

/// `area` is that of the panes, and `being_written` has the names of files.
pub fn show(
    state: &SharedState,
    being_written: &[String],
    area: Rect,
    actions: &mut Actions,
    ui: &Ui,
) {
    let notices = state.messages.notices();
    if notices.is_empty() && being_written.is_empty() {
        return;
    }
    let text_width = MOST_WIDTH
        .min(area.width() - BUTTONS_WIDTH)
        .max(BUTTONS_WIDTH);
    // With an id of its own, each text is measured afresh.
    let texts: Vec<&String> = notices
        .iter()
        .map(|notice| &notice.text)
        .chain(being_written)
        .collect();
    Area::new(Id::unique(("notices", texts)))
        .order(Order::Foreground)
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(area.center_bottom() - vec2(0.0, BOTTOM_MARGIN))
        .default_width(text_width + BUTTONS_WIDTH)
        .show(ui, |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                for name in being_written {
                    let text = RichText::new(format!("Writing {name}…"));
                    ui.horizontal(|ui| line(icons::ICON_HOURGLASS_TOP, text, text_width, ui));
                }
                for notice in notices {
                    ui.horizontal(|ui| notice_row(notice, text_width, actions, ui));
                }
            });
        });
}

fn line(icon: Icon, text: RichText, text_width: f32, ui: &mut Ui) {
    ui.label(widgets::icon_text(icon));
    ui.scope(|ui| {
        ui.set_max_width(text_width);
        ui.add(Label::new(text).wrap());
    });
}

fn notice_row(notice: &Notice, text_width: f32, actions: &mut Actions, ui: &mut Ui) {
    let text = RichText::new(&notice.text);
    match notice.kind {
        NoticeKind::Error => {
            let text = text.color(ui.visuals().warn_fg_color);
            line(icons::ICON_WARNING, text, text_width, ui)
        }
        NoticeKind::Result | NoticeKind::Remark => line(icons::ICON_INFO, text, text_width, ui),
    }
    if let Some(remedy) = &notice.remedy
        && ui.button(remedy.label).clicked()
    {
        actions.push(remedy.action.clone());
    }
    if widgets::icon_button(ui, icons::ICON_CLOSE, "Dismiss").clicked() {
        actions.push(AppAction::DismissNotice(notice.kind));
    }
}
