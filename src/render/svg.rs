//! The same passes as SVG: lines and words stay lines and words, and fields are embedded images.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use kurbo::{BezPath, PathEl, Point, Rect, Size};

use super::compose::Pass;
use super::drawing::{Drawing, Figure, Label, Paint, dash_pattern};
use super::raster::HALO_POINTS;
use super::{Image, PaneRenderer, PlacedRequest, write_png};
use crate::scene::{Colour, Typeface};
use crate::text::for_xml;

/// Writes one document of several sheets, each with the position of its corner. Returns the palettes' notes.
pub fn write(
    sheets: &[PlacedRequest],
    size: Size,
    pixels_per_point: f64,
    gaps: Colour,
    out: &mut impl Write,
) -> io::Result<Vec<String>> {
    let (pixels, mut notes) = ((size * pixels_per_point).round(), Vec::new());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="0 0 {} {}" stroke-linejoin="round" xml:space="preserve">"#,
        pixels.width, pixels.height, size.width, size.height
    )?;
    writeln!(
        out,
        r#"<rect width="100%" height="100%" {}/>"#,
        ink("fill", gaps)
    )?;
    for PlacedRequest { request, corner } in sheets {
        let (view, mut painter) = (&request.view, PaneRenderer::default());
        let (made, scenery, _) = painter.compose(request);
        let Size { width, height } = view.size;
        writeln!(
            out,
            r#"<svg x="{}" y="{}" width="{width}" height="{height}">"#,
            corner.x, corner.y
        )?;
        writeln!(
            out,
            r#"<rect width="{width}" height="{height}" {}/>"#,
            ink("fill", scenery.background)
        )?;
        drawing(&scenery.ground, out)?;
        for pass in &made.passes {
            match pass {
                Pass::Field {
                    paint,
                    frame,
                    across,
                } => {
                    let (mut image, mut png) =
                        (Image::filled(view.size_px(), Colour::CLEAR), Vec::new());
                    painter.draw_field(view, paint, frame, across, &mut image);
                    write_png(image, &mut png)?;
                    writeln!(
                        out,
                        r#"<image width="{width}" height="{height}" xlink:href="data:image/png;base64,{}"/>"#,
                        BASE64_STANDARD.encode(png)
                    )?;
                }
                Pass::Boundaries => drawing(&scenery.boundaries, out)?,
                Pass::Shapes(shapes) => drawing(shapes, out)?,
            }
        }
        for card in &made.cards {
            writeln!(
                out,
                r#"<g transform="translate({} {})">"#,
                card.rect.x0, card.rect.y0
            )?;
            drawing(&card.drawing, out)?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")?;
        notes.extend(made.notes);
    }
    writeln!(out, "</svg>").map(|()| notes)
}

fn ink(attribute: &str, Colour([red, green, blue, alpha]): Colour) -> String {
    let opacity = if alpha == 255 {
        String::new()
    } else {
        format!(r#" {attribute}-opacity="{:.3}""#, f64::from(alpha) / 255.0)
    };
    format!(r##"{attribute}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

fn drawing(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    if let Some(clip @ Rect { x0, y0, .. }) = drawing.clip {
        let Size { width, height } = clip.size();
        writeln!(
            out,
            r#"<svg x="{x0}" y="{y0}" width="{width}" height="{height}" viewBox="{x0} {y0} {width} {height}">"#
        )?;
    }
    for Figure {
        path,
        paint,
        colour,
    } in &drawing.figures
    {
        let paint = match *paint {
            // The rows of a legend's bar must meet without seams.
            Paint::Fill if path.elements().len() == 5 && path.control_box().height() == 1.0 => {
                ink("fill", *colour) + r#" shape-rendering="crispEdges""#
            }
            Paint::Fill => ink("fill", *colour),
            Paint::FillWithHoles => ink("fill", *colour) + r#" fill-rule="evenodd""#,
            Paint::Stroke {
                width,
                dash,
                added_width,
            } => {
                let dashes = dash_pattern(dash, width)
                    .iter()
                    .map(|length| format!("{length:.1}"))
                    .collect::<Vec<_>>()
                    .join(" ");
                let ends = if dashes.is_empty() {
                    r#"stroke-linecap="round""#.to_owned()
                } else {
                    format!(r#"stroke-dasharray="{dashes}""#)
                };
                format!(
                    r#"fill="none" {} stroke-width="{:.2}" {ends}"#,
                    ink("stroke", *colour),
                    width + added_width
                )
            }
        };
        write!(out, r#"<path {paint} d=""#)?;
        path_data(path, out)?;
        writeln!(out, r#""/>"#)?;
    }
    drawing
        .labels
        .iter()
        .try_for_each(|label| text(label, out))?;
    drawing.clip.map_or(Ok(()), |_| writeln!(out, "</svg>"))
}

fn path_data(path: &BezPath, out: &mut impl Write) -> io::Result<()> {
    for element in path.elements() {
        let (command, points): (char, &[Point]) = match *element {
            PathEl::MoveTo(to) => ('M', &[to]),
            PathEl::LineTo(to) => ('L', &[to]),
            PathEl::QuadTo(control, to) => ('Q', &[control, to]),
            PathEl::CurveTo(first, second, to) => ('C', &[first, second, to]),
            PathEl::ClosePath => ('Z', &[]),
        };
        write!(out, "{command}")?;
        points
            .iter()
            .try_for_each(|point| write!(out, "{:.2} {:.2} ", point.x, point.y))?;
    }
    Ok(())
}

fn text(label: &Label, out: &mut impl Write) -> io::Result<()> {
    // A label holds no control characters, so these are all that XML forbids.
    let words = for_xml(&label.words).replace(['\u{FFFE}', '\u{FFFF}'], "?");
    let family = if label.typeface == Typeface::Mono {
        "'JetBrains Mono', 'DejaVu Sans Mono', monospace"
    } else {
        "Inter, Helvetica, Arial, sans-serif"
    };
    let slant = if label.typeface == Typeface::Italic {
        r#" font-style="italic""#
    } else {
        ""
    };
    let Point { x, y } = label.origin;
    let turn = if label.rotation_rad == 0.0 {
        String::new()
    } else {
        format!(
            r#" transform="rotate({:.2} {x:.2} {y:.2})""#,
            label.rotation_rad.to_degrees()
        )
    };
    let paint = match label.halo {
        _ if label.typeface == Typeface::Hollow => {
            format!(
                r#"fill="none" {} stroke-width="0.7""#,
                ink("stroke", label.colour)
            )
        }
        Some(halo) => format!(
            r#"{} {} stroke-width="{}" paint-order="stroke""#,
            ink("fill", label.colour),
            ink("stroke", halo),
            2.0 * HALO_POINTS
        ),
        None => ink("fill", label.colour),
    };
    writeln!(
        out,
        r#"<text x="{x:.2}" y="{y:.2}" font-family="{family}" font-size="{:.2}" font-weight="500"{slant}{turn} {paint}>{words}</text>"#,
        label.size
    )
}
