//! The base map: ground to go under the fields, and boundaries to go over them.

use std::collections::{HashMap, HashSet};

use kurbo::{BezPath, Point, Rect};
use rayon::prelude::*;

use super::View;
use super::drawing::{Drawing, Paint};
use super::style::{DisplayOptions, MapPart, ThemeColours};
use crate::geo::basemap::{self, TileId};
use crate::geo::trace::{Tracer, append};
use crate::geo::{LatLon, METRES_PER_DEGREE, Projection, clip};
use crate::scene::{Colour, Dash};

const MAX_KEPT_TILES: usize = 400;
const SAMPLE_SPACING_POINTS: f64 = 96.0;
/// Detail finer than this many points is dropped.
const FINEST_POINTS: f64 = 0.8;

/// Lines of the plane, each with its bounds.
type Shapes = Vec<(Rect, Vec<Point>)>;

struct ProjectedTile {
    whole: Shapes,
    land: Shapes,
    rivers: Shapes,
    counties: Shapes,
    states: Shapes,
    borders: Shapes,
    shores: Shapes,
}

/// What boundaries are drawn over. Of several layers, the greatest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Backdrop {
    Map,
    /// A field in any colour, the lines' own among them, so they need an outline.
    Colours,
    /// A mostly grey picture, over which they are yellow.
    Cloud,
}

impl Backdrop {
    /// Draws a line of the base map at a strength from 0 to 1.
    pub fn line(
        self,
        drawing: &mut Drawing,
        path: BezPath,
        paint: Paint,
        strength: f32,
        inks: &ThemeColours,
    ) {
        if self == Self::Colours {
            drawing.paint(
                path.clone(),
                paint.outline(0.8),
                inks.land.faded(strength * 1.4),
            );
        }
        drawing.paint(path, paint, inks.boundary.faded(strength));
    }
}

/// What part of the earth a view shows.
pub struct Coverage {
    pub metres_per_point: f64,
    pub tiles: Vec<TileId>,
    /// The whole picture is on the map.
    is_full: bool,
}

#[derive(Default)]
pub struct BaseMap {
    projection: Option<Projection>,
    tiles: HashMap<TileId, ProjectedTile>,
}

impl Coverage {
    pub fn of(view: &View) -> Self {
        let metres_per_point = view
            .ground_metres_per_point()
            .unwrap_or(view.plane_per_point);
        let steps = |length: f64| {
            let count = (length / SAMPLE_SPACING_POINTS).ceil().clamp(1.0, 64.0);
            (0..=count as u32).map(move |step| length * f64::from(step) / count)
        };
        let samples: Vec<Option<LatLon>> = steps(view.size.height)
            .flat_map(|y| steps(view.size.width).map(move |x| view.to_earth(Point::new(x, y))))
            .collect();
        let is_full = samples.iter().all(Option::is_some);
        let reach_deg = SAMPLE_SPACING_POINTS.max(view.size.max_side() / 64.0) * metres_per_point
            / METRES_PER_DEGREE;
        let mut near = HashSet::new();
        for position in samples.into_iter().flatten() {
            let reach_lon = (reach_deg
                / (position.lat.abs() + reach_deg)
                    .min(89.9)
                    .to_radians()
                    .cos())
            .min(180.0);
            near.extend(basemap::tiles_in(
                metres_per_point,
                Rect::from_center_size(
                    (position.lon, position.lat),
                    (2.0 * reach_lon, 2.0 * reach_deg),
                ),
            ));
        }
        // Towards a globe's limb, or far from the centre of a wide map, tiles are narrower than the samples' spacing.
        let has_corner_in_view = |tile: &TileId| {
            let Rect { x0, y0, x1, y1 } = tile.bounds_deg();
            [(y0, x0), (y0, x1), (y1, x0), (y1, x1)]
                .into_iter()
                .any(|(lat, lon)| {
                    view.to_screen(LatLon::new(lat, lon))
                        .is_some_and(|point| view.rect().contains(point))
                })
        };
        let is_wide = !is_full || metres_per_point * view.size.max_side() > 5.0e6;
        let tiles = basemap::tiles_in(metres_per_point, Rect::new(-180.0, -90.0, 179.9, 90.0))
            .filter(|tile| near.contains(tile) || (is_wide && has_corner_in_view(tile)));
        Self {
            metres_per_point,
            tiles: tiles.collect(),
            is_full,
        }
    }

    /// Longitudes and latitudes, as a box round every tile.
    pub fn bounds_deg(&self) -> Option<Rect> {
        self.tiles
            .iter()
            .map(|tile| tile.bounds_deg())
            .reduce(|a, b| a.union(b))
    }
}

fn project(id: TileId, projection: &Projection) -> ProjectedTile {
    let tile = id.unpack();
    let to_plane = |point: Point| projection.forward(LatLon::from_point_deg(point));
    // Areas are traced more finely, or hairlines would open between tiles.
    let for_lines = Tracer::unbounded(to_plane, id.tolerance_m() / 2.0);
    let for_areas = Tracer::unbounded(to_plane, id.tolerance_m() / 12.0);
    let bounded = |lines: Vec<Vec<Point>>| {
        lines
            .into_iter()
            .filter_map(|line| Some((clip::bounds_of(line.iter().copied())?, line)))
            .collect()
    };
    let lines = |lines: &[Vec<Point>]| {
        bounded(lines.iter().flat_map(|line| for_lines.line(line)).collect())
    };
    let pieces = for_areas.whole_pieces(id.bounds_deg(), 7);
    ProjectedTile {
        land: bounded(for_areas.area(&tile.land, &pieces)),
        whole: bounded(pieces.into_iter().map(|(_, outline)| outline).collect()),
        rivers: lines(&tile.rivers),
        counties: lines(&tile.counties),
        states: lines(&tile.states),
        borders: lines(&tile.borders),
        shores: lines(&tile.shores(id.bounds_deg())),
    }
}

impl BaseMap {
    /// Projects the tiles that are not yet kept.
    pub fn prepare(&mut self, projection: &Projection, coverage: &Coverage) {
        if self.projection.as_ref() != Some(projection)
            || self.tiles.len() > MAX_KEPT_TILES.max(2 * coverage.tiles.len())
        {
            *self = Self {
                projection: Some(projection.clone()),
                tiles: HashMap::new(),
            };
        }
        let missing = coverage
            .tiles
            .par_iter()
            .filter(|id| !self.tiles.contains_key(id));
        let projected: Vec<(TileId, ProjectedTile)> =
            missing.map(|&id| (id, project(id, projection))).collect();
        self.tiles.extend(projected);
    }

    fn path(
        &self,
        view: &View,
        coverage: &Coverage,
        closed: bool,
        shapes: fn(&ProjectedTile) -> &Shapes,
    ) -> BezPath {
        let screen_from_plane = view.screen_from_plane();
        let keep = view.rect().inflate(4.0, 4.0);
        let mut path = BezPath::new();
        for (bounds, points) in coverage
            .tiles
            .iter()
            .filter_map(|id| self.tiles.get(id))
            .flat_map(shapes)
        {
            let bounds = screen_from_plane.transform_rect_bbox(*bounds);
            if !bounds.overlaps(keep) {
                continue;
            }
            let mut points: Vec<Point> = points
                .iter()
                .map(|&point| screen_from_plane * point)
                .collect();
            if closed {
                append(
                    &mut path,
                    if keep.contains_rect(bounds) {
                        points
                    } else {
                        clip::ring(&points, keep)
                    },
                    true,
                );
                continue;
            }
            let last = points.last().copied();
            points.dedup_by(|next, kept| {
                next.distance_squared(*kept) < FINEST_POINTS * FINEST_POINTS
            });
            points.extend(last.filter(|last| points.last() != Some(last)));
            let mut pieces = Vec::new();
            points
                .array_windows()
                .for_each(|&[from, to]| clip::extend(&mut pieces, from, to, keep));
            pieces
                .into_iter()
                .for_each(|piece| append(&mut path, piece, false));
        }
        path
    }

    /// The colour to start from, and the water, land and rivers to draw on it.
    pub fn ground(
        &self,
        view: &View,
        coverage: &Coverage,
        look: &DisplayOptions,
    ) -> (Colour, Drawing) {
        let (inks, mut drawing) = (look.theme.colours(), Drawing::default());
        let background = if look.shows(MapPart::Land) && coverage.is_full {
            inks.water
        } else {
            inks.background
        };
        if look.shows(MapPart::Land) {
            if !coverage.is_full {
                drawing.fill(
                    self.path(view, coverage, true, |tile| &tile.whole),
                    inks.water,
                );
            }
            drawing.fill(
                self.path(view, coverage, true, |tile| &tile.land),
                inks.land,
            );
        }
        if look.shows(MapPart::Rivers) && coverage.metres_per_point < 6000.0 {
            drawing.stroke(
                self.path(view, coverage, false, |tile| &tile.rivers),
                0.9,
                inks.river,
            );
        }
        (background, drawing)
    }

    pub fn boundaries(
        &self,
        view: &View,
        coverage: &Coverage,
        look: &DisplayOptions,
        backdrop: Backdrop,
    ) -> Drawing {
        /// The part, its lines, the coarsest scale at which it shows (metres a point), its width and its strength.
        type Row = (MapPart, fn(&ProjectedTile) -> &Shapes, f64, f64, f32);
        const ROWS: [Row; 4] = [
            (MapPart::Counties, |tile| &tile.counties, 1500.0, 0.7, 0.24),
            (MapPart::States, |tile| &tile.states, 22_000.0, 0.9, 0.42),
            (
                MapPart::Borders,
                |tile| &tile.borders,
                f64::INFINITY,
                1.0,
                0.55,
            ),
            (
                MapPart::Coasts,
                |tile| &tile.shores,
                f64::INFINITY,
                0.9,
                0.55,
            ),
        ];
        let mut drawing = Drawing::default();
        for (part, shapes, coarsest, width, strength) in ROWS {
            if look.shows(part) && coverage.metres_per_point < coarsest {
                // Close in, a state line has to stand out from the counties.
                let (width, strength) =
                    if part != MapPart::Counties && coverage.metres_per_point < 1500.0 {
                        (width + 0.3, 0.7)
                    } else {
                        (width, strength)
                    };
                let path = self.path(view, coverage, false, shapes);
                if backdrop == Backdrop::Cloud {
                    drawing.stroke(path, width, Colour::rgb(0xFFD98C).faded(strength * 1.5));
                } else {
                    backdrop.line(
                        &mut drawing,
                        path,
                        Paint::stroke(width, Dash::Solid),
                        strength,
                        look.theme.colours(),
                    );
                }
            }
        }
        drawing
    }
}
