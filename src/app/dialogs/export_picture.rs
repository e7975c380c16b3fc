//! The dialog that sets the format, size and caption of an exported picture, with a preview.

use eframe::egui::{
    Button, Context, DragValue, Image, Rect, Sense, TextEdit, TextureHandle, TextureOptions, Ui,
    Vec2, vec2,
};
use kurbo::Size;

use super::{Dialog, DialogState};
use crate::app::services::{
    Contents, ExportChoices, Memo, PictureRequest, PictureSnapshot, Purpose,
};
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets::{self, convert};
use crate::export::picture::{Canvas, PictureExporter, PictureFormat, PictureJob, driving_pane};
use crate::render::DisplayOptions;
use crate::text::counted;
use crate::workspace::Workspace;

const FORMATS: [(PictureFormat, &str); 3] = [
    (PictureFormat::Png, "PNG"),
    (PictureFormat::Svg, "SVG"),
    (PictureFormat::Gif, "GIF of the loop"),
];
const PREVIEW_HEIGHT: f32 = 240.0;
const LONGEST_CAPTION: usize = 500;

/// What a preview depends on.
#[derive(Clone, PartialEq)]
struct PreviewKey {
    request: PictureRequest,
    workspace: Workspace,
}

/// A small copy of the picture.
struct Preview {
    texture: TextureHandle,
    is_caption_cut: bool,
}

/// It starts from the choices of the last export.
pub struct ExportPicture {
    choices: ExportChoices,
    caption: String,
    preview: Memo<PreviewKey, Option<Preview>>,
}

impl ExportPicture {
    pub fn new(format: PictureFormat, state: &SharedState) -> Self {
        Self {
            choices: ExportChoices {
                format,
                ..state.settings.values.export.clone()
            },
            caption: String::new(),
            preview: Memo::default(),
        }
    }

    fn request(&self, state: &SharedState) -> PictureRequest {
        let is_one_of_several =
            self.choices.selected_pane_only && state.workspace().panes.len() > 1;
        let pane = is_one_of_several.then(|| state.pane().id);
        let as_shown = state.picture_as_shown(pane);
        PictureRequest {
            size_px: self.choices.size_px.unwrap_or(as_shown.size_px),
            pane,
            format: self.choices.format,
            caption: self.caption.clone(),
            stem: state.picture_stem(pane, self.choices.format),
        }
    }

    fn preview(&mut self, state: &SharedState, ui: &mut Ui) {
        // In a low window the controls matter more.
        let height = PREVIEW_HEIGHT.min(0.35 * ui.content_rect().height());
        let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let key = PreviewKey {
            request: self.request(state),
            workspace: state.workspace().clone(),
        };
        // A snapshot copies the catalog, so one is made only when it will be used.
        if self.preview.is_due(&key, &state.workers) {
            let snapshot = state.snapshot(key.request.clone());
            let context = state.workers.context().clone();
            let most_px = room.size() * ui.pixels_per_point();
            self.preview.get(&state.workers, key, move |_| {
                draw_preview(&snapshot, most_px, &context)
            });
        }

        if let Some(Some(preview)) = self.preview.latest() {
            let size = preview.texture.size_vec2();
            let rect =
                Rect::from_center_size(room.center(), size * (room.size() / size).min_elem());
            widgets::named(
                ui.place(rect, Image::new((preview.texture.id(), rect.size()))),
                "Preview",
            );
        }
    }

    fn size_boxes(&mut self, state: &SharedState, ui: &mut Ui) {
        let mut size_px = self.request(state).size_px;
        for (index, name) in ["Width", "Height"].into_iter().enumerate() {
            let label = ui.label(name);
            let number = DragValue::new(&mut size_px[index]).speed(4.0).suffix(" px");
            if ui.add(number).labelled_by(label.id).changed() {
                self.choices.size_px = Some(size_px);
            }
        }
        if ui
            .selectable_label(self.choices.size_px.is_none(), "As on screen")
            .clicked()
        {
            self.choices.size_px = None;
        }
    }

    fn caption_field(&mut self, ui: &mut Ui) {
        let field = TextEdit::singleline(&mut self.caption)
            .hint_text("A caption to go under the picture")
            .char_limit(LONGEST_CAPTION)
            .desired_width(f32::INFINITY);
        widgets::named(ui.add(field), "Caption");
        if matches!(self.preview.latest(), Some(Some(preview)) if preview.is_caption_cut) {
            widgets::warning(ui, "The end of the caption does not fit this picture");
        }
    }

    fn buttons(&self, request: PictureRequest, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        let save = ui.button("Save…");
        let copy = ui.add_enabled(
            request.format != PictureFormat::Gif,
            Button::new("Copy to the clipboard"),
        );
        if save.clicked() {
            actions.push(AppAction::ChooseFiles(Purpose::Save(Contents::Picture(
                request,
            ))));
        } else if copy.clicked() {
            actions.push(AppAction::CopyPicture(request));
        } else {
            return DialogState::StillOpen;
        }
        actions.push(AppAction::RememberExport(self.choices.clone()));
        DialogState::Done
    }
}

/// None if the picture's size is past the limits.
fn draw_preview(snapshot: &PictureSnapshot, most_px: Vec2, context: &Context) -> Option<Preview> {
    let whole = snapshot.job().ok()?;
    // At twice the size that is shown, small text keeps its shape.
    let canvas = whole
        .canvas
        .shrunk_to(2.0 * Size::new(most_px.x.into(), most_px.y.into()));
    let image = PictureExporter::default().image(PictureJob { canvas, ..whole });
    Some(Preview {
        texture: context.load_texture("preview", convert::image(&image), TextureOptions::LINEAR),
        is_caption_cut: whole.banner().is_some_and(|banner| banner.is_cut),
    })
}

/// Which frames a GIF would hold.
fn describe_loop(request: &PictureRequest, state: &SharedState) -> String {
    let workspace = state.workspace();
    let Some(pane) = driving_pane(workspace, request.pane) else {
        return String::new();
    };
    let played = workspace.loop_of(pane, &state.catalog).played_frames();
    let ends = [played.first(), played.last()].map(|frame| frame?.time);
    let times = state
        .options()
        .format_span(ends, DisplayOptions::format_time);
    format!("{}: {times}", counted(played.len().max(1), "frame"))
}

impl Dialog for ExportPicture {
    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        widgets::heading(ui, "Export a picture");
        self.preview(state, ui);
        ui.horizontal(|ui| {
            for (format, label) in FORMATS {
                ui.radio_value(&mut self.choices.format, format, label);
            }
        });
        if self.choices.format == PictureFormat::Gif {
            ui.weak(describe_loop(&self.request(state), state));
        }
        if state.workspace().panes.len() > 1 {
            ui.horizontal(|ui| {
                ui.radio_value(&mut self.choices.selected_pane_only, false, "All panes");
                ui.radio_value(
                    &mut self.choices.selected_pane_only,
                    true,
                    "The selected pane",
                );
            });
        }
        ui.horizontal(|ui| self.size_boxes(state, ui));
        self.caption_field(ui);
        let request = self.request(state);
        if let Err(error) = Canvas::new(request.size_px, None) {
            widgets::warning(ui, error);
            return DialogState::StillOpen;
        }
        ui.horizontal(|ui| self.buttons(request, actions, ui)).inner
    }
}
