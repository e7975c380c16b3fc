//! A workspace's panes as one picture: PNG, SVG, or a GIF through its times.

use std::io::{self, Write};
use std::path::Path;

use kurbo::{Rect, Size};
use serde::{Deserialize, Serialize};

use super::{ExportError, UnknownExtension, format_by_extension, gif};
use crate::limits;
use crate::output::Output;
use crate::render::{Banner, Image, PaneRenderer, PlacedRequest, RenderRequest, svg, write_png};
use crate::scene::Colour;
use crate::workspace::{Catalog, Pane, PaneId, Picked, Resources, Workspace};

const LEAST_SIDE_PX: u32 = 16;
/// In a picture larger than this, text and lines grow with the picture.
const SCREEN_PX: Size = Size::new(1600.0, 1100.0);

/// The formats in which a picture can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PictureFormat {
    #[default]
    Png,
    Svg,
    Gif,
}

impl PictureFormat {
    const EXTENSIONS: &[(&str, Self)] =
        &[("png", Self::Png), ("svg", Self::Svg), ("gif", Self::Gif)];

    pub fn of(path: &Path) -> Result<Self, UnknownExtension> {
        format_by_extension(path, Self::EXTENSIONS)
    }

    pub fn extension(self) -> &'static str {
        let row = Self::EXTENSIONS.iter().find(|(_, format)| *format == self);
        row.map_or("", |(extension, _)| extension)
    }
}

/// A size that no picture may have.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "{width}x{height} is past the limits of a picture: {LEAST_SIDE_PX} to {} pixels a side, \
     and {} million in all",
    limits::PICTURE_SIDE,
    limits::PICTURE_PIXELS / 1_000_000
)]
pub struct PictureSizeError {
    width: u32,
    height: u32,
}

/// A picture's size, within the limits, and the scale of its text and lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    size_px: [u32; 2],
    pixels_per_point: f64,
}

impl Canvas {
    /// With no `pixels_per_point`, it is 1 up to the size of a screen and grows from there.
    pub fn new(size_px: [u32; 2], pixels_per_point: Option<f64>) -> Result<Self, PictureSizeError> {
        let [width, height] = size_px;
        let sides = LEAST_SIDE_PX..=limits::PICTURE_SIDE;
        let area = u64::from(width) * u64::from(height);
        if !sides.contains(&width) || !sides.contains(&height) || area > limits::PICTURE_PIXELS {
            return Err(PictureSizeError { width, height });
        }
        let screens =
            (f64::from(width) / SCREEN_PX.width).min(f64::from(height) / SCREEN_PX.height);
        let pixels_per_point = pixels_per_point
            .unwrap_or(screens.max(1.0))
            .clamp(0.25, 16.0);
        Ok(Self {
            size_px,
            pixels_per_point,
        })
    }

    /// The same picture, no larger than `most_px`. Its text and lines shrink with it.
    pub fn shrunk_to(self, most_px: Size) -> Self {
        let size = self.size_points();
        let fitting = (most_px.width / size.width).min(most_px.height / size.height);
        let pixels_per_point = fitting.min(self.pixels_per_point);
        let size_px = (size * pixels_per_point).round();
        Self {
            size_px: [size_px.width, size_px.height].map(|side| side.max(1.0) as u32),
            pixels_per_point,
        }
    }

    fn size_points(self) -> Size {
        let [width, height] = self.size_px;
        Size::new(width.into(), height.into()) / self.pixels_per_point
    }
}

/// What to draw, and how large.
#[derive(Clone, Copy)]
pub struct PictureJob<'a> {
    pub workspace: &'a Workspace,
    pub catalog: &'a Catalog,
    pub resources: &'a Resources,
    pub canvas: Canvas,
    /// None is all of them.
    pub pane: Option<PaneId>,
    pub picked: Picked,
    /// Written under the panes, unless it is blank.
    pub caption: &'a str,
}

impl<'a> PictureJob<'a> {
    /// A picture of all the panes, with nothing picked.
    pub fn new(
        workspace: &'a Workspace,
        catalog: &'a Catalog,
        resources: &'a Resources,
        canvas: Canvas,
    ) -> Self {
        Self {
            workspace,
            catalog,
            resources,
            canvas,
            pane: None,
            picked: Picked::default(),
            caption: "",
        }
    }

    fn only_pane(&self) -> Option<&'a Pane> {
        self.workspace.pane(self.pane?)
    }

    pub fn banner(&self) -> Option<Banner> {
        Banner::new(
            self.caption,
            self.canvas.size_points(),
            self.workspace.options.theme,
        )
    }

    /// The panes to draw, each with its rectangle in points.
    fn panes(&self) -> Vec<(&'a Pane, Rect)> {
        let mut area = self.canvas.size_points().to_rect();
        area.y1 -= self.banner().map_or(0.0, |banner| banner.size.height);
        match self.only_pane() {
            Some(pane) => vec![(pane, area)],
            None => self
                .workspace
                .panes
                .iter()
                .zip(self.workspace.layout.rects(area))
                .collect(),
        }
    }

    fn gap_colour(&self) -> Colour {
        let colours = self.workspace.options.theme.colours();
        if self.workspace.options.bare {
            Colour::TRANSPARENT
        } else {
            colours.background.towards(colours.secondary_text, 0.4)
        }
    }
}

/// The pane whose frames a loop goes through, in a picture of one pane or of all.
pub fn driving_pane(workspace: &Workspace, only: Option<PaneId>) -> Option<&Pane> {
    let panes = &workspace.panes;
    only.and_then(|id| workspace.pane(id))
        .or_else(|| panes.iter().find(|pane| pane.linked))
        .or(panes.first())
}

/// Draws one picture after another, and keeps the base maps between them.
#[derive(Default)]
pub struct PictureExporter {
    /// One for each pane.
    renderers: Vec<PaneRenderer>,
    notes: Vec<String>,
}

impl PictureExporter {
    /// What the user should know about the pictures since the last call, each thing once.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    pub fn image(&mut self, job: PictureJob<'_>) -> Image {
        let requests = self.requests(job);
        self.draw(&requests, job)
    }

    /// Writes the picture in the format that the output's extension names.
    pub fn write(&mut self, job: PictureJob<'_>, output: &Output) -> Result<(), ExportError> {
        let format = PictureFormat::of(&output.path)?;
        output.write(|out| match format {
            PictureFormat::Png => write_png(self.image(job), out),
            PictureFormat::Svg => self.write_svg(job, out),
            PictureFormat::Gif => self.write_loop(job, out),
        })?;
        Ok(())
    }

    fn add_notes(&mut self, notes: impl IntoIterator<Item = String>) {
        for note in notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }

    fn requests(&mut self, job: PictureJob<'_>) -> Vec<PlacedRequest> {
        let mut requests = Vec::new();
        for (pane, rect) in job.panes() {
            let size = Size::new(rect.width().max(1.0), rect.height().max(1.0));
            let mut plan = job
                .workspace
                .plan(pane, job.catalog, size, job.canvas.pixels_per_point);
            plan.keep_from_thinning(job.picked);
            let prepared = plan.prepare(job.resources);
            self.add_notes(prepared.notes);
            self.add_notes(prepared.request.messages.iter().cloned());
            requests.push(PlacedRequest {
                request: RenderRequest {
                    can_be_zoomed: false,
                    ..prepared.request
                },
                corner: rect.origin(),
            });
        }
        requests
    }

    fn draw(&mut self, requests: &[PlacedRequest], job: PictureJob<'_>) -> Image {
        self.renderers
            .resize_with(requests.len(), PaneRenderer::default);
        let banner = job.banner();
        if let ([only], None) = (requests, &banner) {
            return self.draw_pane(0, &only.request);
        }
        let mut whole = Image::filled(
            job.canvas.size_px.map(|side| side as usize),
            job.gap_colour(),
        );
        for (index, PlacedRequest { request, corner }) in requests.iter().enumerate() {
            let corner_px = [corner.x, corner.y]
                .map(|points| (points * job.canvas.pixels_per_point).round() as usize);
            whole.composite(&self.draw_pane(index, request), corner_px);
        }
        if let Some(banner) = banner {
            let strip = banner.to_image(job.canvas.pixels_per_point);
            whole.composite(&strip, [0, whole.height.saturating_sub(strip.height)]);
        }
        whole
    }

    fn draw_pane(&mut self, index: usize, request: &RenderRequest) -> Image {
        let mut rendered = self.renderers[index].draw(request);
        self.add_notes(std::mem::take(&mut rendered.notes));
        rendered.flattened()
    }

    fn write_svg(&mut self, job: PictureJob<'_>, out: &mut impl Write) -> io::Result<()> {
        let requests = self.requests(job);
        let canvas = job.canvas;
        let notes = svg::write(
            &requests,
            canvas.size_points(),
            canvas.pixels_per_point,
            job.gap_colour(),
            job.banner().as_ref(),
            out,
        )?;
        self.add_notes(notes);
        Ok(())
    }

    fn write_loop(&mut self, job: PictureJob<'_>, out: impl Write) -> io::Result<()> {
        let driving_pane = driving_pane(job.workspace, job.pane);
        let played = driving_pane.map_or(0..0, |pane| {
            job.workspace.loop_of(pane, job.catalog).played()
        });
        let timeline = &job.workspace.timeline;
        let timing = gif::Timing {
            frame_seconds: 1.0 / timeline.frames_per_second,
            dwell_seconds: timeline.dwell_seconds,
        };

        let present = self.requests(job);
        let mut workspace = job.workspace.clone();
        let draw_frame = |index: usize| {
            if let Some(pane) = driving_pane {
                workspace.go_to_frame(pane.id, played.start + index, job.catalog);
            }
            let mut requests = self.requests(PictureJob {
                workspace: &workspace,
                ..job
            });
            for (frame, model) in requests.iter_mut().zip(&present) {
                copy_stretched_ranges(&model.request, &mut frame.request);
            }
            self.draw(&requests, job)
        };
        gif::write(played.len().max(1), timing, draw_frame, out)
    }
}

/// A palette that is stretched over each field's own values would change from frame to frame.
fn copy_stretched_ranges(model: &RenderRequest, frame: &mut RenderRequest) {
    for (layer, model_layer) in frame.layers.iter_mut().zip(&model.layers) {
        if layer.style.range.is_none() && layer.product.name == model_layer.product.name {
            layer.style.range = model_layer.stretched_range(&frame.options);
        }
    }
}
