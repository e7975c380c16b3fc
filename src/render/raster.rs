//! From a display list to pixels.
//!
//! Paths are rasterised by `vello_cpu`. So are large, rotated and hollow labels, as outlines. All
//! other labels take the much faster way of [`glyph_masks`].

use std::cell::RefCell;

use kurbo::{Affine, BezPath, Cap, Join, Rect, Shape, Stroke};
use vello_cpu::color::AlphaColor;
use vello_cpu::peniko::Fill;
use vello_cpu::{CompositeMode, PixmapMut, RasterizerSettings, RenderContext, Resources};

use super::drawing::{Drawing, Figure, Paint, dash_pattern};
use super::fills::FillSheet;
use super::glyph_masks::PlacedLabels;
use super::label::{HALO_RADIUS, HOLLOW_STROKE_WIDTH, Label};
use super::{Image, View, fonts, glyph_masks};
use crate::scene::{Colour, Dash, Typeface};

/// Round joins cost twice as much, and do not show on a line of this width or less.
const THIN_LINE_PX: f64 = 1.6;

thread_local! {
    /// Reused, so that its buffers are not allocated again for every drawing.
    static CONTEXT: RefCell<RenderContext> = RefCell::new(RenderContext::new(1, 1));
}

/// Draws on top of what `image` holds.
pub fn draw(drawing: Drawing, pixels_per_point: f64, image: &mut Image) {
    PreparedDrawing::new(drawing, pixels_per_point, [image.width, image.height]).draw(image);
}

/// A drawing for which all has been done that can be done without the image.
pub struct PreparedDrawing {
    figures: PreparedFigures,
    small_labels: PlacedLabels,
    clip: Option<Rect>,
    pixels_per_point: f64,
}

/// The figures of a drawing, and the outlines of those labels that are not small.
enum PreparedFigures {
    /// Each has been rasterised within its own bounds.
    Sprites(Vec<Sprite>),
    /// They are to be rasterised together, onto the image.
    Paths(Vec<Figure>),
}

impl PreparedDrawing {
    /// `size_px` is that of the image.
    pub fn new(drawing: Drawing, pixels_per_point: f64, size_px: [usize; 2]) -> Self {
        let Drawing {
            mut figures,
            labels,
            clip,
        } = drawing;
        let mut small_labels = Vec::new();
        for label in &labels {
            if glyph_masks::can_draw(label, pixels_per_point) {
                small_labels.push(label);
            } else {
                add_label_outline(label, &mut figures);
            }
        }
        let whole_px = Rect::new(0.0, 0.0, size_px[0] as f64, size_px[1] as f64);
        let fits_sprites =
            clip.is_none() && are_few_and_small(&figures, pixels_per_point, whole_px);
        let figures = if figures.is_empty() || fits_sprites {
            let sprite_of = |figure| Sprite::new(figure, pixels_per_point, whole_px);
            PreparedFigures::Sprites(figures.iter().filter_map(sprite_of).collect())
        } else {
            PreparedFigures::Paths(figures)
        };
        Self {
            figures,
            small_labels: PlacedLabels::new(&small_labels, pixels_per_point, size_px),
            clip,
            pixels_per_point,
        }
    }

    /// Draws on top of what `image` holds.
    pub fn draw(&self, image: &mut Image) {
        let pixels_per_point = self.pixels_per_point;
        match &self.figures {
            PreparedFigures::Sprites(sprites) => {
                for sprite in sprites {
                    image.composite_small(&sprite.image, sprite.corner_px);
                }
            }
            PreparedFigures::Paths(figures) => {
                draw_figures(figures, self.clip, pixels_per_point, image);
            }
        }
        // A clip is always as tall as the pane, so only its sides matter.
        let clip_columns = match self.clip {
            Some(clip) => (clip.x0 * pixels_per_point) as i64..(clip.x1 * pixels_per_point) as i64,
            None => 0..i64::MAX,
        };
        self.small_labels.draw(&clip_columns, image);
    }
}

/// The rasteriser goes over every pixel of its image, however little is drawn there.
fn are_few_and_small(figures: &[Figure], pixels_per_point: f64, whole_px: Rect) -> bool {
    /// Starting the rasteriser takes as long as going over this many pixels.
    const START_COST_PX: f64 = 3000.0;
    const MAX_SHARE: f64 = 0.3;

    let mut pixels_left = MAX_SHARE * whole_px.area();
    figures.iter().all(|figure| {
        pixels_left -= START_COST_PX + bounds_px(figure, pixels_per_point).area();
        pixels_left > 0.0
    })
}

/// The whole pixels that a figure may touch.
fn bounds_px(figure: &Figure, pixels_per_point: f64) -> Rect {
    let reach = match figure.paint {
        Paint::Stroke {
            width, added_width, ..
        } => width + added_width,
        Paint::Fill | Paint::FillCrisp | Paint::FillWithHoles => 0.0,
    };
    let bounds = figure.path.control_box().inflate(reach, reach);
    bounds.scale_from_origin(pixels_per_point).expand()
}

/// The pixels of one small figure.
struct Sprite {
    image: Image,
    /// The column and row of its top left corner.
    corner_px: [usize; 2],
}

impl Sprite {
    /// None if the figure lies outside `whole_px`.
    fn new(figure: &Figure, pixels_per_point: f64, whole_px: Rect) -> Option<Self> {
        let bounds = bounds_px(figure, pixels_per_point).intersect(whole_px);
        if bounds.is_zero_area() {
            return None;
        }
        let size_px = [bounds.width() as usize, bounds.height() as usize];
        let mut image = Image::filled(size_px, Colour::TRANSPARENT);
        let record = |context: &mut RenderContext| {
            let to_corner = Affine::translate(-bounds.origin().to_vec2());
            context.set_transform(to_corner * Affine::scale(pixels_per_point));
            record_figure(figure, pixels_per_point, context);
        };
        rasterise(
            None,
            CompositeMode::Replace,
            pixels_per_point,
            &mut image,
            record,
        );
        Some(Self {
            image,
            corner_px: [bounds.x0 as usize, bounds.y0 as usize],
        })
    }
}

/// Gives `image` the size of the view, and replaces all that it holds by figures on a background.
/// That is quicker than to fill it and then draw.
pub fn repaint(figures: &[Figure], background: Colour, view: &View, image: &mut Image) {
    let pixels_per_point = view.pixels_per_point;
    image.resize(view.size_px());
    let beyond_edges =
        Rect::new(0.0, 0.0, image.width as f64, image.height as f64).inflate(1.0, 1.0);
    let mut backdrop = Drawing::default();
    backdrop.fill(
        beyond_edges.scale_from_origin(pixels_per_point.recip()),
        background,
    );
    rasterise(
        None,
        CompositeMode::Replace,
        pixels_per_point,
        image,
        |context| {
            for figure in backdrop.figures.iter().chain(figures) {
                record_figure(figure, pixels_per_point, context);
            }
        },
    );
}

pub fn draw_fills(fills: &FillSheet, pixels_per_point: f64, image: &mut Image) {
    rasterise(
        fills.drawing.clip,
        CompositeMode::SrcOver,
        pixels_per_point,
        image,
        |context| {
            context.push_opacity_layer(fills.opacity);
            for figure in &fills.drawing.figures {
                record_figure(figure, pixels_per_point, context);
            }
            context.pop_layer();
        },
    );
}

pub fn draw_figures<'a>(
    figures: impl IntoIterator<Item = &'a Figure>,
    clip: Option<Rect>,
    pixels_per_point: f64,
    image: &mut Image,
) {
    rasterise(
        clip,
        CompositeMode::SrcOver,
        pixels_per_point,
        image,
        |context| {
            for figure in figures {
                record_figure(figure, pixels_per_point, context);
            }
        },
    );
}

/// Draws nothing on an image that is too large for the rasteriser, which counts pixels in 16 bits.
fn rasterise(
    clip: Option<Rect>,
    composite_mode: CompositeMode,
    pixels_per_point: f64,
    image: &mut Image,
    record: impl FnOnce(&mut RenderContext),
) {
    let (Ok(width), Ok(height)) = (u16::try_from(image.width), u16::try_from(image.height)) else {
        return;
    };
    CONTEXT.with_borrow_mut(|context| {
        context.reset_and_resize(width, height);
        context.set_transform(Affine::scale(pixels_per_point));
        if let Some(clip) = clip {
            context.push_clip_path(&clip.to_path(0.1));
        }
        record(context);
        if clip.is_some() {
            context.pop_clip_path();
        }
        context.flush();

        if let Some(target) = PixmapMut::new(width, height, image.pixels.as_flattened_mut()) {
            let settings = RasterizerSettings {
                composite_mode,
                ..RasterizerSettings::default()
            };
            context.render_with(target, &mut Resources::new(), settings);
        }
    });
}

fn record_figure(figure: &Figure, pixels_per_point: f64, context: &mut RenderContext) {
    let Colour([red, green, blue, alpha]) = figure.colour;
    context.set_paint(AlphaColor::from_rgba8(red, green, blue, alpha));
    match figure.paint {
        Paint::Fill | Paint::FillCrisp => {
            context.set_fill_rule(Fill::NonZero);
            context.fill_path(&figure.path);
        }
        Paint::FillWithHoles => {
            context.set_fill_rule(Fill::EvenOdd);
            context.fill_path(&figure.path);
        }
        Paint::Stroke {
            width,
            dash,
            added_width,
        } => {
            let full_width = width + added_width;
            let is_thick = full_width * pixels_per_point > THIN_LINE_PX;
            let join = if is_thick { Join::Round } else { Join::Bevel };
            let cap = if is_thick && dash == Dash::Solid {
                Cap::Round
            } else {
                Cap::Butt
            };
            let stroke = Stroke::new(full_width)
                .with_join(join)
                .with_caps(cap)
                .with_dashes(0.0, dash_pattern(dash, width));
            context.set_stroke(stroke);
            context.stroke_path(&figure.path);
        }
    }
}

/// Adds a figure for the label's halo, if it has one, and a figure for its glyphs.
fn add_label_outline(label: &Label, figures: &mut Vec<Figure>) {
    let screen_from_em = label.screen_from_baseline() * Affine::scale(label.size);
    let mut path = BezPath::new();
    let mut x_em = 0.0;
    for character in label.text.chars() {
        let screen_from_glyph = screen_from_em * Affine::translate((x_em, 0.0));
        path.extend(screen_from_glyph * fonts::outline(character, label.typeface));
        x_em += fonts::advance_em(character, label.typeface);
    }
    if let Some(colour) = label.halo {
        figures.push(Figure {
            path: path.clone(),
            paint: Paint::stroke(2.0 * HALO_RADIUS, Dash::Solid),
            colour,
        });
    }
    let paint = match label.typeface {
        Typeface::Hollow => Paint::stroke(HOLLOW_STROKE_WIDTH, Dash::Solid),
        _ => Paint::Fill,
    };
    figures.push(Figure {
        path,
        paint,
        colour: label.colour,
    });
}
