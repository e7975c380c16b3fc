//! From a display list to pixels.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use kurbo::{Affine, BezPath, Cap, Join, Point, Shape, Stroke};
use vello_cpu::color::AlphaColor;
use vello_cpu::peniko::Fill;
use vello_cpu::{CompositeMode, PixmapMut, RasterizerSettings, RenderContext, Resources};

use super::drawing::{Drawing, Figure, Label, Paint, dash_pattern};
use super::fonts;
use super::image::{Image, lay, premultiplied, scaled};
use crate::panics::locked;
use crate::scene::{Colour, Dash, Typeface};

/// Larger words are drawn as paths; smaller ones are stamped from kept masks.
const LARGEST_STAMP_PX: f64 = 48.0;
const MAX_STAMPS: usize = 20_000;
pub const HALO_POINTS: f64 = 1.4;

/// A glyph's coverage, and its halo's, with the offset of their corner from the glyph's origin.
struct Stamp {
    corner: [i64; 2],
    width: usize,
    ink: Vec<u8>,
    halo: Vec<u8>,
}

/// The letter, its size and its halo in quarter pixels, and how many thirds of a pixel it is shifted.
type StampKey = (char, Typeface, u16, u16, u8);

static STAMPS: LazyLock<Mutex<HashMap<StampKey, Arc<Stamp>>>> = LazyLock::new(Mutex::default);

thread_local! {
    static CONTEXT: RefCell<RenderContext> = RefCell::new(RenderContext::new(1, 1));
}

/// Draws on top of what `image` holds.
pub fn draw(drawing: &Drawing, pixels_per_point: f64, image: &mut Image) {
    let is_stamped = |label: &&Label| {
        label.rotation_rad.abs() < 1e-3
            && label.size * pixels_per_point <= LARGEST_STAMP_PX
            && label.typeface != Typeface::Hollow
    };
    let outlined: Vec<Figure> = drawing
        .labels
        .iter()
        .filter(|label| !is_stamped(label))
        .flat_map(figures_of)
        .collect();
    if !(drawing.figures.is_empty() && outlined.is_empty()) {
        paint(
            drawing.figures.iter().chain(&outlined),
            drawing.clip.map(|clip| clip.to_path(0.1)),
            pixels_per_point,
            image,
        );
    }
    let columns = drawing.clip.map_or(0..i64::MAX, |clip| {
        (clip.x0 * pixels_per_point) as i64..(clip.x1 * pixels_per_point) as i64
    });
    for label in drawing.labels.iter().filter(is_stamped) {
        stamp_label(label, pixels_per_point, &columns, image);
    }
}

fn paint<'a>(
    figures: impl Iterator<Item = &'a Figure>,
    clip: Option<BezPath>,
    pixels_per_point: f64,
    image: &mut Image,
) {
    let (Ok(width), Ok(height)) = (u16::try_from(image.width), u16::try_from(image.height)) else {
        return;
    };
    CONTEXT.with_borrow_mut(|context| {
        context.reset_and_resize(width, height);
        context.set_transform(Affine::scale(pixels_per_point));
        if let Some(clip) = &clip {
            context.push_clip_path(clip);
        }
        for Figure {
            path,
            paint,
            colour: Colour([red, green, blue, alpha]),
        } in figures
        {
            context.set_paint(AlphaColor::from_rgba8(*red, *green, *blue, *alpha));
            if let Paint::Stroke {
                width,
                dash,
                added_width,
            } = *paint
            {
                let (dashes, width) = (dash_pattern(dash, width), width + added_width);
                // Round joins cost twice as much, and do not show on a thin line.
                let (join, cap) = if width * pixels_per_point > 1.6 {
                    (Join::Round, Cap::Round)
                } else {
                    (Join::Bevel, Cap::Butt)
                };
                let cap = if dash == Dash::Solid { cap } else { Cap::Butt };
                context.set_stroke(
                    Stroke::new(width)
                        .with_join(join)
                        .with_caps(cap)
                        .with_dashes(0.0, dashes),
                );
                context.stroke_path(path);
            } else {
                context.set_fill_rule(if *paint == Paint::Fill {
                    Fill::NonZero
                } else {
                    Fill::EvenOdd
                });
                context.fill_path(path);
            }
        }
        if clip.is_some() {
            context.pop_clip_path();
        }
        context.flush();
        if let Some(target) = PixmapMut::new(width, height, image.pixels.as_flattened_mut()) {
            context.render_with(
                target,
                &mut Resources::new(),
                RasterizerSettings {
                    composite_mode: CompositeMode::SrcOver,
                    ..RasterizerSettings::default()
                },
            );
        }
    });
}

fn figures_of(label: &Label) -> impl Iterator<Item = Figure> {
    let (mut path, mut along_em) = (BezPath::new(), 0.0);
    for letter in label.words.chars() {
        path.extend(
            label.screen_from_local()
                * Affine::scale(label.size)
                * Affine::translate((along_em, 0.0))
                * fonts::outline(letter, label.typeface),
        );
        along_em += fonts::advance_em(letter, label.typeface);
    }
    let stroke = |width: f64| Paint::stroke(width, Dash::Solid);
    let halo = label.halo.map(|colour| Figure {
        path: path.clone(),
        paint: stroke(2.0 * HALO_POINTS),
        colour,
    });
    halo.into_iter().chain([Figure {
        path,
        paint: if label.typeface == Typeface::Hollow {
            stroke(0.7)
        } else {
            Paint::Fill
        },
        colour: label.colour,
    }])
}

fn stamp_label(
    label: &Label,
    pixels_per_point: f64,
    columns: &std::ops::Range<i64>,
    image: &mut Image,
) {
    let size_px = label.size * pixels_per_point;
    let quarters = |pixels: f64| (4.0 * pixels).round() as u16;
    let halo_quarters = label
        .halo
        .map_or(0, |_| quarters(HALO_POINTS * pixels_per_point));
    let mut x = label.origin.x * pixels_per_point;
    let y = (label.origin.y * pixels_per_point).round();
    if !(-size_px..image.height as f64 + 2.0 * size_px).contains(&y) {
        return;
    }
    let mut placed = Vec::new();
    for letter in label.words.chars() {
        if letter != ' ' && (-2.0 * size_px..image.width as f64).contains(&x) {
            placed.push((
                x.floor() as i64,
                stamp((
                    letter,
                    label.typeface,
                    quarters(size_px),
                    halo_quarters,
                    ((x - x.floor()) * 3.0) as u8,
                )),
            ));
        }
        x += fonts::advance_em(letter, label.typeface) * size_px;
    }
    let columns = columns.start.max(0)..columns.end.min(image.width as i64);
    for (is_halo, colour) in label
        .halo
        .map(|halo| (true, halo))
        .into_iter()
        .chain([(false, label.colour)])
    {
        let pixel = premultiplied(colour);
        for (x, stamp) in &placed {
            let mask = if is_halo { &stamp.halo } else { &stamp.ink };
            for (row, coverage) in (y as i64 + stamp.corner[1]..).zip(mask.chunks(stamp.width)) {
                let Some(row) = usize::try_from(row)
                    .ok()
                    .and_then(|row| image.pixels.chunks_mut(image.width).nth(row))
                else {
                    continue;
                };
                for (column, &share) in (x + stamp.corner[0]..)
                    .zip(coverage)
                    .filter(|(column, share)| **share > 0 && columns.contains(column))
                {
                    lay(scaled(pixel, share), &mut row[column as usize]);
                }
            }
        }
    }
}

fn stamp(key: StampKey) -> Arc<Stamp> {
    if let Some(stamp) = locked(&STAMPS).get(&key) {
        return Arc::clone(stamp);
    }
    let (letter, typeface, size_quarters, halo_quarters, thirds) = key;
    let halo_px = f64::from(halo_quarters) / 4.0;
    let path = Affine::translate(((f64::from(thirds) + 0.5) / 3.0, 0.0))
        * Affine::scale(f64::from(size_quarters) / 4.0)
        * fonts::outline(letter, typeface);
    let bounds = path
        .control_box()
        .inflate(halo_px + 0.5, halo_px + 0.5)
        .expand();
    let mut image = Image::filled(
        [bounds.width() as usize, bounds.height() as usize],
        Colour::CLEAR,
    );
    let figure = Figure {
        path: Affine::translate(Point::ZERO - bounds.origin()) * path,
        paint: Paint::Fill,
        colour: Colour::rgb(0),
    };
    paint([&figure].into_iter(), None, 1.0, &mut image);
    let ink: Vec<u8> = image.pixels.iter().map(|pixel| pixel[3]).collect();
    let halo = if halo_quarters > 0 {
        widened(&ink, image.width, halo_px)
    } else {
        Vec::new()
    };
    let stamp = Arc::new(Stamp {
        corner: [bounds.x0 as i64, bounds.y0 as i64],
        width: image.width.max(1),
        ink,
        halo,
    });
    let mut stamps = locked(&STAMPS);
    if stamps.len() >= MAX_STAMPS {
        stamps.clear();
    }
    stamps.insert(key, Arc::clone(&stamp));
    stamp
}

/// The mask spread by `radius_px` in every direction. It has that much empty margin to spread into.
fn widened(ink: &[u8], width: usize, radius_px: f64) -> Vec<u8> {
    let (reach, mut halo) = (radius_px.ceil() as isize, vec![0; ink.len()]);
    for (across, down) in
        (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| (across, down)))
    {
        let weight = (((radius_px + 0.75 - (across as f64).hypot(down as f64)).clamp(0.0, 1.0))
            * 384.0) as u32;
        let shift = down * width as isize + across;
        for (halo, &ink) in halo
            .iter_mut()
            .skip(shift.max(0) as usize)
            .zip(ink.iter().skip((-shift).max(0) as usize))
        {
            *halo = ((u32::from(ink) * weight) >> 8)
                .min(255)
                .max(u32::from(*halo)) as u8;
        }
    }
    halo
}
