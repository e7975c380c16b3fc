//! The ranges that the numbers in a workspace's file must keep to.
//!
//! They are wide. They only keep out what would break the arithmetic or exhaust memory, such as
//! NaN.

use std::ops::RangeInclusive;

use crate::geo::LatLon;
use crate::limits;
use crate::render::LayerStyle;
use crate::workspace::{Camera, Pane, Workspace};

const LARGEST: f64 = 1e12;
const ANY_SIGN: RangeInclusive<f64> = -LARGEST..=LARGEST;
const ABOVE_ZERO: RangeInclusive<f64> = 1e-9..=LARGEST;

/// A number that a workspace cannot have.
#[derive(Debug, thiserror::Error)]
#[error("{name} is {number}, but must be from {} to {}", range.start(), range.end())]
pub struct OutOfRange {
    name: &'static str,
    number: f64,
    range: RangeInclusive<f64>,
}

pub fn check(workspace: &Workspace) -> Result<(), OutOfRange> {
    check_camera(&workspace.camera)?;
    check_number(
        "the number of panes",
        workspace.panes.len() as f64,
        1.0..=limits::PANES as f64,
    )?;
    check_number(
        "frames_per_second",
        workspace.timeline.frames_per_second,
        0.1..=100.0,
    )?;
    check_number(
        "dwell_seconds",
        workspace.timeline.dwell_seconds,
        0.0..=600.0,
    )?;
    for place in workspace.ruler.into_iter().flatten().chain(workspace.pin) {
        check_place(place)?;
    }
    for pane in &workspace.panes {
        check_pane(pane)?;
    }
    for layer in workspace.all_layers() {
        check_style(&layer.style)?;
    }
    Ok(())
}

fn check_number(
    name: &'static str,
    number: f64,
    range: RangeInclusive<f64>,
) -> Result<(), OutOfRange> {
    if range.contains(&number) {
        Ok(())
    } else {
        Err(OutOfRange {
            name,
            number,
            range,
        })
    }
}

fn check_place(place: LatLon) -> Result<(), OutOfRange> {
    check_number("lat", place.lat, -90.0..=90.0)?;
    check_number("lon", place.lon, -360.0..=360.0)
}

fn check_camera(camera: &Camera) -> Result<(), OutOfRange> {
    check_number("zoom", camera.zoom, 1e-6..=LARGEST)?;
    if let Some(span_km) = camera.span_km {
        check_number("span_km", span_km, ABOVE_ZERO)?;
    }
    for coordinate in camera.page_centre.into_iter().flatten() {
        check_number("page_centre", coordinate, ANY_SIGN)?;
    }
    camera.centre.map_or(Ok(()), check_place)
}

fn check_pane(pane: &Pane) -> Result<(), OutOfRange> {
    check_camera(&pane.camera)?;
    if let Some(centre) = pane.projection_centre {
        check_place(centre)?;
    }
    check_number("swipe", pane.swipe, 0.0..=1.0)?;
    check_number(
        "the number of layers",
        pane.all_series().count() as f64,
        0.0..=limits::LAYERS as f64,
    )
}

fn check_style(style: &LayerStyle) -> Result<(), OutOfRange> {
    check_number("opacity", style.opacity, 0.0..=1.0)?;
    check_number("fill", style.fill.unwrap_or(0.0), 0.0..=1.0)?;
    check_number("line_width", style.line_width, 0.1..=20.0)?;
    for value in style.range.into_iter().flatten().chain(style.threshold) {
        check_number("a range or threshold", value, ANY_SIGN)?;
    }
    if let Some(interval) = style.contour_interval {
        check_number("contour_interval", interval, ABOVE_ZERO)?;
    }
    Ok(())
}
