//! What helps to find a place: the graticule, range rings, place names and the ruler.

use kurbo::{Circle, Point, Vec2};

use super::View;
use super::base::{Backdrop, Coverage};
use super::crowd::CollisionGrid;
use super::drawing::{Drawing, Label, Paint, path_of};
use super::style::DisplayOptions;
use crate::geo::places::{self, TOWNS};
use crate::geo::{LatLon, METRES_PER_DEGREE, wrap_degrees};
use crate::scene::units::{format_number, multiples, round_step};
use crate::scene::{Dash, Quantity, Site};

const GRATICULE_STEPS_DEG: [f64; 12] = [
    0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0,
];
/// One place name for each square of this side, at most.
const POINTS_PER_PLACE: f64 = 150.0;

/// Lines, and the labels that may go with them where there is room.
pub fn graticule(view: &View, coverage: &Coverage, look: &DisplayOptions) -> Drawing {
    let (inks, mut drawing) = (look.theme.colours(), Drawing::default());
    let Some(bounds) = coverage.bounds_deg() else {
        return drawing;
    };
    let wanted_deg = 170.0 * coverage.metres_per_point / METRES_PER_DEGREE;
    let step = GRATICULE_STEPS_DEG
        .into_iter()
        .find(|&step| step >= wanted_deg)
        .unwrap_or(30.0);
    // Close in, the tiles are far larger than the view.
    let around = view
        .to_earth(view.rect().center())
        .filter(|centre| step < 1.0 && centre.lat.abs() < 80.0)
        .map(|centre| {
            let reach_deg = view.size.max_side() * coverage.metres_per_point / METRES_PER_DEGREE;
            kurbo::Rect::from_center_size(
                (centre.lon, centre.lat),
                (
                    2.0 * reach_deg / centre.lat.to_radians().cos(),
                    2.0 * reach_deg,
                ),
            )
        });
    let bounds = around.unwrap_or(bounds);
    let tracer = view.tracer(0.0, |point: Point| {
        view.to_screen(LatLon::from_point_deg(point))
    });
    let mut lines = Vec::new();
    let mut add = |from: Point, to: Point, degrees: f64, hemispheres: [&str; 2]| {
        let pieces = (from.distance(to) / 10.0).ceil().max(2.0);
        let traced = tracer.line(
            &(0..=pieces as u32)
                .map(|piece| from.lerp(to, f64::from(piece) / pieces))
                .collect::<Vec<_>>(),
        );
        let side = if degrees.abs() < 1e-6 || degrees.abs() > 179.999 {
            ""
        } else {
            hemispheres[usize::from(degrees < 0.0)]
        };
        let label = Label::new(
            format!("{}°{side}", format_number(degrees.abs(), 5)),
            10.0,
            inks.secondary_text,
        )
        .haloed(inks.halo.faded(0.7));
        let ends: Vec<Point> = traced
            .iter()
            .flat_map(|line| [line.first(), line.last()])
            .flatten()
            .copied()
            .collect();
        drawing.labels.extend(match from.x == to.x {
            true => ends
                .iter()
                .find(|end| end.y > view.size.height - 0.5)
                .map(|end| label.at(*end - (0.0, 4.0), 0.5, 1.0)),
            false => ends
                .iter()
                .find(|end| end.x < 0.5)
                .map(|end| label.at(*end + (4.0, 0.0), 0.0, 0.5)),
        });
        lines.extend(traced);
    };
    let polar_gap_deg = step.min(10.0);
    for lon in multiples(bounds.x0, bounds.x1.min(bounds.x0 + 359.99), step, 400) {
        add(
            Point::new(lon, bounds.y0.max(polar_gap_deg - 90.0)),
            Point::new(lon, bounds.y1.min(90.0 - polar_gap_deg)),
            wrap_degrees(lon),
            ["E", "W"],
        );
    }
    for lat in multiples(bounds.y0.max(-89.9), bounds.y1.min(89.9), step, 400) {
        add(
            Point::new(bounds.x0, lat),
            Point::new(bounds.x1, lat),
            lat,
            ["N", "S"],
        );
    }
    drawing.stroke(path_of(&lines, false), 0.6, inks.boundary.faded(0.16));
    drawing
}

pub fn range_rings(
    view: &View,
    site: Site,
    metres_per_point: f64,
    look: &DisplayOptions,
    backdrop: Backdrop,
) -> Drawing {
    let (inks, mut drawing) = (look.theme.colours(), Drawing::default());
    let (unit, shown_from_km) = look.units.for_unit("km");
    let reach = shown_from_km.apply(site.reach_m / 1000.0);
    let step = round_step(
        shown_from_km
            .apply(85.0 * metres_per_point / 1000.0)
            .max(reach / 40.0),
    );
    let tracer = view.tracer(4.0, |polar: Point| {
        view.to_screen(site.position.travel(polar.x, polar.y))
    });
    let mut rings = Vec::new();
    for range in multiples(step, reach * 1.005, step, 40) {
        let metres = shown_from_km.undo(range) * 1000.0;
        rings.extend(
            tracer.line(
                &(0..=24)
                    .map(|step| Point::new(f64::from(step) * 15.0, metres))
                    .collect::<Vec<_>>(),
            ),
        );
        let label = Label::new(
            format!("{} {unit}", format_number(range, 4)),
            10.0,
            inks.secondary_text,
        )
        .haloed(inks.halo.faded(0.8));
        drawing.labels.extend(
            view.to_screen(site.position.travel(180.0, metres))
                .map(|at| label.at(at, 0.5, 0.5)),
        );
    }
    backdrop.line(
        &mut drawing,
        path_of(&rings, false),
        Paint::stroke(0.8, Dash::Short),
        0.42,
        inks,
    );
    if let Some(at) = view
        .to_screen(site.position)
        .filter(|at| view.rect().contains(*at))
    {
        drawing.fill(Circle::new(at, 4.0), inks.halo);
        drawing.fill(Circle::new(at, 2.6), inks.text);
        let name = places::radar_at(site.position).map(|radar| {
            Label::new(radar.name, 11.0, inks.text)
                .haloed(inks.halo)
                .at(at - (0.0, 8.0), 0.5, 1.0)
        });
        drawing.labels.splice(..0, name);
    }
    drawing
}

/// The towns in view, the most prominent first.
pub fn towns(view: &View, coverage: &Coverage) -> Vec<(Point, &'static str)> {
    let Some(bounds) = coverage.bounds_deg() else {
        return Vec::new();
    };
    // Far out, only the great cities are worth naming, however empty the map.
    let eligible = (6.0e6 / coverage.metres_per_point
        * (4000.0 / coverage.metres_per_point).max(0.5)) as usize;
    let near = TOWNS
        .iter()
        .take(eligible)
        .filter(|town| bounds.contains(town.position.to_point_deg()));
    near.filter_map(|town| {
        Some((
            view.to_screen(town.position)
                .filter(|at| view.rect().contains(*at))?,
            town.name,
        ))
    })
    .take(600)
    .collect()
}

/// Names as many towns as have room.
pub fn name_towns(
    towns: &[(Point, &str)],
    view: &View,
    look: &DisplayOptions,
    crowd: &mut CollisionGrid,
) -> Drawing {
    let (inks, mut drawing, mut spacing) = (
        look.theme.colours(),
        Drawing::default(),
        CollisionGrid::new(view.size),
    );
    for &(at, name) in towns {
        let label = Label::new(name, 11.0, inks.place).haloed(inks.halo.faded(0.85));
        let sides = [(5.0, 0.0), (-5.0, 1.0)]
            .into_iter()
            .map(|(gap, right)| label.clone().at(at + (gap, 0.0), right, 0.5));
        let with_dot = |label: &Label| label.bounds().union_pt(at).inflate(3.0, 2.0);
        let mut fitting = sides.filter(|label| {
            view.rect().contains_rect(with_dot(label)) && crowd.is_free(with_dot(label))
        });
        if let Some(label) = fitting
            .next()
            .filter(|label| spacing.claim(with_dot(label).inflate(14.0, 14.0)))
        {
            crowd.take(with_dot(&label));
            // A character is stamped far faster than a path is drawn.
            drawing.labels.extend([
                Label {
                    words: "•".into(),
                    size: 9.0,
                    ..label.clone()
                }
                .at(at + (0.0, -0.3), 0.5, 0.5),
                label,
            ]);
        }
        if drawing.labels.len() as f64 / 2.0
            > view.size.area() / (POINTS_PER_PLACE * POINTS_PER_PLACE)
        {
            break;
        }
    }
    drawing
}

pub fn ruler_label([from, to]: [LatLon; 2], look: &DisplayOptions) -> String {
    let (metres, bearing_deg) = from.metres_and_bearing_to(to);
    format!(
        "{}  {bearing_deg:.0}°",
        look.units.show(metres / 1000.0, "km", Quantity::Other)
    )
}

/// A geodesic with its length and bearing, and a pinned point.
pub fn tools(
    view: &View,
    ruler: Option<[LatLon; 2]>,
    pin: Option<LatLon>,
    look: &DisplayOptions,
) -> Drawing {
    let (inks, mut drawing) = (look.theme.colours(), Drawing::default());
    let on_screen = |position: LatLon| {
        view.to_screen(position)
            .filter(|at| view.rect().contains(*at))
    };
    if let Some([from, to]) = ruler {
        let (metres, bearing_deg) = from.metres_and_bearing_to(to);
        let tracer = view.tracer(4.0, |along: Point| {
            view.to_screen(from.travel(bearing_deg, along.x * metres))
        });
        drawing.stroke(
            path_of(
                &tracer.line(
                    &(0..=16)
                        .map(|step| Point::new(f64::from(step) / 16.0, 0.0))
                        .collect::<Vec<_>>(),
                ),
                false,
            ),
            1.8,
            inks.accent,
        );
        [from, to]
            .into_iter()
            .filter_map(on_screen)
            .for_each(|end| drawing.fill(Circle::new(end, 3.5), inks.accent));
        let label = Label::new(ruler_label([from, to], look), 13.0, inks.accent).haloed(inks.halo);
        drawing.labels.extend(
            on_screen(to).map(|end| label.at(end - (0.0, 10.0), end.x / view.size.width, 1.0)),
        );
    }
    if let Some(at) = pin.and_then(on_screen) {
        drawing.stroke(
            kurbo::Line::new(at, at - Vec2::new(0.0, 12.0)),
            1.8,
            inks.accent,
        );
        drawing.fill(Circle::new(at - Vec2::new(0.0, 15.0), 4.5), inks.accent);
    }
    drawing.outline(inks.halo);
    drawing
}
