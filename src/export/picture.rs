//! A workspace's panes as one picture: PNG, SVG or a GIF through its times.

use std::path::Path;

use kurbo::Size;

use super::{by_extension, gif};
use crate::limits;
use crate::output::Output;
use crate::render::{Image, PaneRenderer, PlacedRequest, svg, write_png};
use crate::scene::Colour;
use crate::workspace::{Catalog, Library, Selection, Workspace};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PictureFormat {
    Png,
    Svg,
    Gif,
}

impl PictureFormat {
    pub fn of(path: &Path) -> Result<Self, String> {
        by_extension(
            path,
            &[("png", Self::Png), ("svg", Self::Svg), ("gif", Self::Gif)],
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pixels: [u32; 2],
    pixels_per_point: f64,
}

impl Canvas {
    const LEAST_SIDE: u32 = 16;

    /// With no scale, words and lines grow with a picture that is larger than a screen.
    pub fn new([width, height]: [u32; 2], scale: Option<f64>) -> Result<Self, String> {
        let (least, most) = (Self::LEAST_SIDE, limits::PICTURE_SIDE);
        if width.min(height) < least
            || width.max(height) > most
            || u64::from(width) * u64::from(height) > limits::PICTURE_PIXELS
        {
            let millions = limits::PICTURE_PIXELS / 1_000_000;
            return Err(format!(
                "{width}x{height} is past the limits of a picture: {least} to {most} pixels a side, and {millions} million in all"
            ));
        }
        let usual = (f64::from(width) / 1600.0)
            .min(f64::from(height) / 1100.0)
            .max(1.0);
        Ok(Self {
            pixels: [width, height],
            pixels_per_point: scale.unwrap_or(usual).clamp(0.25, 16.0),
        })
    }

    fn size(self) -> Size {
        Size::new(self.pixels[0].into(), self.pixels[1].into()) / self.pixels_per_point
    }
}

/// Draws one picture after another, and keeps the base maps between them.
#[derive(Default)]
pub struct PictureExporter {
    painters: Vec<PaneRenderer>,
    /// What the user should know about the pictures so far, each once.
    notes: Vec<String>,
}

/// What to draw.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub workspace: &'a Workspace,
    pub catalog: &'a Catalog,
    pub library: &'a Library,
    pub canvas: Canvas,
    /// None is all of them.
    pub pane: Option<usize>,
    pub selection: Selection,
}

impl Subject<'_> {
    fn gap_colour(&self) -> Colour {
        let inks = self.workspace.options.theme.colours();
        if self.workspace.options.bare {
            Colour::CLEAR
        } else {
            inks.background.towards(inks.secondary_text, 0.4)
        }
    }
}

impl PictureExporter {
    fn note(&mut self, notes: impl IntoIterator<Item = String>) {
        for note in notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }

    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    fn sheets(&mut self, subject: Subject<'_>) -> Vec<PlacedRequest> {
        let Subject {
            workspace,
            catalog,
            library,
            canvas,
            pane,
            selection,
        } = subject;
        let area = canvas.size().to_rect();
        let rects = if pane.is_some() {
            vec![area]
        } else {
            workspace.layout.rects(area)
        };
        let mut sheets = Vec::new();
        for (pane, rect) in workspace.panes.iter().skip(pane.unwrap_or(0)).zip(rects) {
            let size = Size::new(rect.width().max(1.0), rect.height().max(1.0));
            let mut plan = workspace.plan(pane, catalog, size, canvas.pixels_per_point);
            plan.keep(selection);
            let prepared = plan.prepare(library);
            self.note(
                prepared
                    .notes
                    .into_iter()
                    .chain(prepared.request.messages.iter().cloned()),
            );
            sheets.push(PlacedRequest {
                request: prepared.request,
                corner: rect.origin(),
            });
        }
        sheets
    }

    pub fn image(&mut self, subject: Subject<'_>) -> Image {
        let sheets = self.sheets(subject);
        self.draw(&sheets, subject)
    }

    fn draw(&mut self, sheets: &[PlacedRequest], subject: Subject<'_>) -> Image {
        self.painters
            .resize_with(sheets.len(), PaneRenderer::default);
        let mut whole = None;
        for (index, PlacedRequest { request, corner }) in sheets.iter().enumerate() {
            let mut drawn = self.painters[index].draw(request);
            self.note(std::mem::take(&mut drawn.notes));
            if sheets.len() == 1 {
                return drawn.flattened();
            }
            let whole = whole.get_or_insert_with(|| {
                Image::filled(
                    subject.canvas.pixels.map(|side| side as usize),
                    subject.gap_colour(),
                )
            });
            whole.composite(
                &drawn.flattened(),
                [corner.x, corner.y]
                    .map(|points| (points * subject.canvas.pixels_per_point).round() as usize),
            );
        }
        whole.unwrap_or_default()
    }

    pub fn write(&mut self, subject: Subject<'_>, output: &Output) -> Result<(), String> {
        let format = PictureFormat::of(&output.path)?;
        output.write(|out| match format {
            PictureFormat::Png => write_png(self.image(subject), out),
            PictureFormat::Svg => {
                let (sheets, canvas) = (self.sheets(subject), subject.canvas);
                svg::write(
                    &sheets,
                    canvas.size(),
                    canvas.pixels_per_point,
                    subject.gap_colour(),
                    out,
                )
                .map(|notes| self.note(notes))
            }
            PictureFormat::Gif => self.write_loop(subject, out),
        })
    }

    fn write_loop(
        &mut self,
        subject: Subject<'_>,
        out: impl std::io::Write,
    ) -> std::io::Result<()> {
        let mut workspace = subject.workspace.clone();
        let driving = subject
            .pane
            .or_else(|| workspace.panes.iter().position(|pane| pane.linked))
            .unwrap_or(0);
        let count = workspace
            .panes
            .get(driving)
            .map_or(0, |pane| workspace.frames(pane, subject.catalog).0.len())
            .max(1);
        let seconds = [
            1.0 / workspace.timeline.frames_per_second,
            workspace.timeline.dwell_seconds,
        ];
        // A palette that is stretched over a field's own range would change from frame to frame.
        let first: Vec<PlacedRequest> = self.sheets(subject);
        let draw = |index: usize| {
            workspace.go_to_frame(driving, index, subject.catalog);
            let mut sheets = self.sheets(Subject {
                workspace: &workspace,
                ..subject
            });
            for (PlacedRequest { request, .. }, model) in sheets.iter_mut().zip(&first) {
                for (layer, model) in request
                    .layers
                    .iter_mut()
                    .zip(&model.request.layers)
                    .filter(|(layer, model)| layer.product.name == model.product.name)
                {
                    layer.style.range = layer
                        .style
                        .range
                        .or(model.stretched_range(&request.options));
                }
            }
            self.draw(&sheets, subject)
        };
        gif::write(count, seconds, draw, out)
    }
}
