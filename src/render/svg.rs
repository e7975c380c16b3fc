//! Writes panes as SVG. The passes are the same as for pixels: lines stay paths, text stays text,
//! and fields are embedded as PNG images.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use kurbo::{BezPath, PathEl, Point, Rect, Size};

use super::compose::Pass;
use super::drawing::{Drawing, Figure, Paint, dash_pattern};
use super::fields::{self, FieldPass, LookupCache};
use super::label::{HALO_RADIUS, HOLLOW_STROKE_WIDTH, Label};
use super::{Banner, ComposedPane, Image, PlacedRequest, View, write_png};
use crate::scene::{Colour, Typeface};
use crate::text::for_xml;

const NAMESPACES: &str =
    r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
/// Fonts are not embedded, so each built-in one is followed by others that a viewer may have.
const MONO_FAMILIES: &str = "'JetBrains Mono', 'DejaVu Sans Mono', monospace";
const SANS_FAMILIES: &str = "Inter, Helvetica, Arial, sans-serif";

/// Writes one document of `size` points, in which `gap_colour` shows between the panes and a
/// banner stands at the foot. Returns the [notes](super::RenderedPane::notes) of all panes.
pub fn write(
    panes: &[PlacedRequest],
    size: Size,
    pixels_per_point: f64,
    gap_colour: Colour,
    banner: Option<&Banner>,
    out: &mut impl Write,
) -> io::Result<Vec<String>> {
    let size_px = (size * pixels_per_point).round();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, "<svg {NAMESPACES} {}", size_attributes(size_px))?;
    write!(out, r#" viewBox="0 0 {} {}""#, size.width, size.height)?;
    writeln!(out, r#" stroke-linejoin="round" xml:space="preserve">"#)?;
    let gap_fill = colour_attributes("fill", gap_colour);
    writeln!(out, r#"<rect width="100%" height="100%" {gap_fill}/>"#)?;

    let mut notes = Vec::new();
    for pane in panes {
        let composed = ComposedPane::new(&pane.request);
        write_pane(&composed, &pane.request.view, pane.corner, out)?;
        notes.extend(composed.composition.notes);
    }
    if let Some(banner) = banner {
        let y = size.height - banner.size.height;
        writeln!(out, r#"<g transform="translate(0 {y})">"#)?;
        write_drawing(&banner.drawing, out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")?;
    Ok(notes)
}

/// A pane is a nested `<svg>`, which clips what it holds.
fn write_pane(
    pane: &ComposedPane,
    view: &View,
    corner: Point,
    out: &mut impl Write,
) -> io::Result<()> {
    let size = size_attributes(view.size);
    let background = colour_attributes("fill", pane.base_map.background);
    writeln!(out, r#"<svg x="{}" y="{}" {size}>"#, corner.x, corner.y)?;
    writeln!(out, "<rect {size} {background}/>")?;
    write_drawing(&pane.base_map.ground, out)?;
    for pass in &pane.composition.passes {
        match pass {
            Pass::Fields(stack) => write_fields(stack, view, out)?,
            Pass::Boundaries => write_drawing(&pane.base_map.cased_boundaries(), out)?,
            Pass::Fills(fills) => {
                writeln!(out, r#"<g opacity="{}">"#, fills.opacity)?;
                write_drawing(&fills.drawing, out)?;
                writeln!(out, "</g>")?;
            }
            Pass::Drawing(drawing) => write_drawing(drawing, out)?,
        }
    }
    write_drawing(&pane.names, out)?;
    write_drawing(&pane.composition.tools, out)?;
    for overlay in &pane.composition.overlays {
        let Point { x, y } = overlay.rect.origin();
        writeln!(out, r#"<g transform="translate({x} {y})">"#)?;
        write_drawing(&overlay.drawing, out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn write_fields(stack: &[FieldPass], view: &View, out: &mut impl Write) -> io::Result<()> {
    let mut image = Image::filled(view.size_px(), Colour::TRANSPARENT);
    fields::draw_stack(stack, view, &LookupCache::default(), &mut image);
    let mut png = Vec::new();
    write_png(image, &mut png)?;
    let size = size_attributes(view.size);
    let data = BASE64_STANDARD.encode(png);
    writeln!(
        out,
        r#"<image {size} xlink:href="data:image/png;base64,{data}"/>"#
    )
}

fn write_drawing(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    if let Some(clip) = drawing.clip {
        open_clip(clip, out)?;
    }
    for figure in &drawing.figures {
        write!(out, r#"<path {} d=""#, figure_paint_attributes(figure))?;
        write_path_data(&figure.path, out)?;
        writeln!(out, r#""/>"#)?;
    }
    for label in &drawing.labels {
        write_label(label, out)?;
    }
    if drawing.clip.is_some() {
        writeln!(out, "</svg>")?;
    }
    Ok(())
}

/// Opens a nested `<svg>` that clips without changing the coordinates.
fn open_clip(clip: Rect, out: &mut impl Write) -> io::Result<()> {
    let Point { x, y } = clip.origin();
    let Size { width, height } = clip.size();
    write!(
        out,
        r#"<svg x="{x}" y="{y}" width="{width}" height="{height}""#
    )?;
    writeln!(out, r#" viewBox="{x} {y} {width} {height}">"#)
}

fn write_path_data(path: &BezPath, out: &mut impl Write) -> io::Result<()> {
    for element in path.elements() {
        match *element {
            PathEl::MoveTo(to) => write_path_command('M', &[to], out)?,
            PathEl::LineTo(to) => write_path_command('L', &[to], out)?,
            PathEl::QuadTo(control, to) => write_path_command('Q', &[control, to], out)?,
            PathEl::CurveTo(first, second, to) => {
                write_path_command('C', &[first, second, to], out)?
            }
            PathEl::ClosePath => write_path_command('Z', &[], out)?,
        }
    }
    Ok(())
}

fn write_path_command(command: char, points: &[Point], out: &mut impl Write) -> io::Result<()> {
    write!(out, "{command}")?;
    for point in points {
        write!(out, "{:.2} {:.2} ", point.x, point.y)?;
    }
    Ok(())
}

fn write_label(label: &Label, out: &mut impl Write) -> io::Result<()> {
    let Point { x, y } = label.origin;
    let families = match label.typeface {
        Typeface::Mono => MONO_FAMILIES,
        _ => SANS_FAMILIES,
    };
    write!(
        out,
        r#"<text x="{x:.2}" y="{y:.2}" font-family="{families}""#
    )?;
    write!(out, r#" font-size="{:.2}" font-weight="500""#, label.size)?;
    if label.typeface == Typeface::Italic {
        write!(out, r#" font-style="italic""#)?;
    }
    if label.rotation_rad != 0.0 {
        let degrees = label.rotation_rad.to_degrees();
        write!(out, r#" transform="rotate({degrees:.2} {x:.2} {y:.2})""#)?;
    }
    // A label holds no control characters, so these two are all that is left of what XML forbids.
    let text = for_xml(&label.text).replace(['\u{FFFE}', '\u{FFFF}'], "?");
    writeln!(out, " {}>{text}</text>", label_paint_attributes(label))
}

fn size_attributes(size: Size) -> String {
    format!(r#"width="{}" height="{}""#, size.width, size.height)
}

/// `property` is `fill` or `stroke`.
fn colour_attributes(property: &str, colour: Colour) -> String {
    let Colour([red, green, blue, alpha]) = colour;
    let opaque = format!(r##"{property}="#{red:02x}{green:02x}{blue:02x}""##);
    if alpha == 255 {
        return opaque;
    }
    let opacity = f64::from(alpha) / 255.0;
    format!(r#"{opaque} {property}-opacity="{opacity:.3}""#)
}

fn figure_paint_attributes(figure: &Figure) -> String {
    let colour = figure.colour;
    match figure.paint {
        Paint::Fill => colour_attributes("fill", colour),
        Paint::FillCrisp => colour_attributes("fill", colour) + r#" shape-rendering="crispEdges""#,
        Paint::FillWithHoles => colour_attributes("fill", colour) + r#" fill-rule="evenodd""#,
        Paint::Stroke {
            width,
            dash,
            added_width,
        } => {
            let stroke = colour_attributes("stroke", colour);
            let full_width = width + added_width;
            let dashes = dash_attributes(&dash_pattern(dash, width));
            format!(r#"fill="none" {stroke} stroke-width="{full_width:.2}" {dashes}"#)
        }
    }
}

/// A solid line gets round ends instead of dashes.
fn dash_attributes(pattern: &[f64]) -> String {
    if pattern.is_empty() {
        return r#"stroke-linecap="round""#.to_owned();
    }
    let lengths: Vec<String> = pattern
        .iter()
        .map(|length| format!("{length:.1}"))
        .collect();
    format!(r#"stroke-dasharray="{}""#, lengths.join(" "))
}

fn label_paint_attributes(label: &Label) -> String {
    if label.typeface == Typeface::Hollow {
        let stroke = colour_attributes("stroke", label.colour);
        return format!(r#"fill="none" {stroke} stroke-width="{HOLLOW_STROKE_WIDTH}""#);
    }
    let fill = colour_attributes("fill", label.colour);
    let Some(halo) = label.halo else {
        return fill;
    };
    let stroke = colour_attributes("stroke", halo);
    let width = 2.0 * HALO_RADIUS;
    format!(r#"{fill} {stroke} stroke-width="{width}" paint-order="stroke""#)
}
