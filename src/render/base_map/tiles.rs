//! The base map's tiles in the plane of one projection.
//!
//! Projecting a tile is slow, and is done once. A pan or a zoom then needs only an affine transform
//! and clipping to turn it into paths on the screen.

use std::collections::HashMap;

use kurbo::{BezPath, Point, Rect};
use rayon::prelude::*;

use super::visible_area::VisibleArea;
use crate::geo::basemap::{self, Feature, Tile, TileId};
use crate::geo::trace::{Tracer, add_polygon, add_polyline};
use crate::geo::{LatLon, Patch, Projection, clip};
use crate::render::View;

/// With more tiles than this, the cache is emptied, unless the view needs half of them.
const MAX_CACHED_TILES: usize = 400;
/// How many times a tile that a seam or a horizon cuts is divided into quarters.
const MAX_TILE_SUBDIVISIONS: u32 = 7;
/// Areas are traced more finely than lines, or hairlines would open between tiles.
const AREA_TOLERANCE_SHARE: f64 = 1.0 / 12.0;
/// Paths are cut this far outside the pane.
const CLIP_MARGIN: f64 = 4.0;
/// Vertices of a line that are closer together than this are dropped.
const MIN_VERTEX_SPACING: f64 = 0.8;

/// The kinds of area and line that a tile holds.
#[derive(Clone, Copy)]
pub enum TileContent {
    /// The area of the whole tile, land and water.
    Surface,
    /// The outline of the land.
    Coasts,
    Of(Feature),
}

impl TileContent {
    /// The coarsest scale at which it is drawn.
    pub fn max_metres_per_point(self) -> f64 {
        match self {
            Self::Surface | Self::Coasts => f64::INFINITY,
            Self::Of(feature) => feature.max_metres_per_point(),
        }
    }
}

/// A line or a ring in the plane.
struct PlaneShape {
    bounds: Rect,
    points: Vec<Point>,
}

/// Gives each line its bounds, and drops those that are empty.
fn with_bounds(lines: impl IntoIterator<Item = Vec<Point>>) -> Vec<PlaneShape> {
    let mut shapes = Vec::new();
    for points in lines {
        if let Some(bounds) = clip::bounds_of(points.iter().copied()) {
            shapes.push(PlaneShape { bounds, points });
        }
    }
    shapes
}

/// The shapes of one tile, for each [`TileContent`].
struct ProjectedTile {
    surface: Vec<PlaneShape>,
    coasts: Vec<PlaneShape>,
    features: [Vec<PlaneShape>; Feature::ALL.len()],
}

impl ProjectedTile {
    fn new(id: TileId, projection: &Projection) -> Self {
        let to_plane = |point_deg: Point| projection.forward(LatLon::from_point_deg(point_deg));
        let tolerance_m = basemap::tolerance_m(id) * AREA_TOLERANCE_SHARE;
        match Patch::fit(id.bounds_deg(), tolerance_m, to_plane) {
            Some(patch) => Self::mapped_by(id, |point_deg| Some(patch.apply(point_deg))),
            None => Self::mapped_by(id, to_plane),
        }
    }

    fn mapped_by(id: TileId, to_plane: impl Fn(Point) -> Option<Point> + Copy) -> Self {
        let tile = Tile::unpack(id);
        let tolerance_m = basemap::tolerance_m(id);
        let line_tracer = Tracer::unbounded(to_plane, tolerance_m / 2.0);
        let area_tracer = Tracer::unbounded(to_plane, tolerance_m * AREA_TOLERANCE_SHARE);
        let project_lines = |lines: &[Vec<Point>]| {
            with_bounds(lines.iter().flat_map(|line| line_tracer.line(line)))
        };

        let pieces = area_tracer.whole_pieces(id.bounds_deg(), MAX_TILE_SUBDIVISIONS);
        let features = Feature::ALL.map(|feature| {
            if feature.is_area() {
                with_bounds(area_tracer.area(tile.lines(feature), &pieces))
            } else {
                project_lines(tile.lines(feature))
            }
        });
        Self {
            surface: with_bounds(pieces.into_iter().map(|piece| piece.target_outline)),
            coasts: project_lines(&tile.shores(id.bounds_deg())),
            features,
        }
    }

    fn shapes(&self, content: TileContent) -> &[PlaneShape] {
        match content {
            TileContent::Surface => &self.surface,
            TileContent::Coasts => &self.coasts,
            TileContent::Of(feature) => &self.features[feature as usize],
        }
    }
}

/// The tiles that have been projected for recent views, all in one projection.
#[derive(Default)]
pub struct TileCache {
    projection: Option<Projection>,
    tiles: HashMap<TileId, ProjectedTile>,
}

impl TileCache {
    /// Projects those tiles of the area that are not yet in the cache.
    pub fn load(&mut self, projection: &Projection, area: &VisibleArea) {
        let is_too_large = self.tiles.len() > MAX_CACHED_TILES.max(2 * area.tiles.len());
        if self.projection.as_ref() != Some(projection) || is_too_large {
            *self = Self {
                projection: Some(projection.clone()),
                tiles: HashMap::new(),
            };
        }
        let missing: Vec<(TileId, ProjectedTile)> = area
            .tiles
            .par_iter()
            .filter(|id| !self.tiles.contains_key(id))
            .map(|&id| (id, ProjectedTile::new(id, projection)))
            .collect();
        self.tiles.extend(missing);
    }

    /// One kind of area, as closed rings on the screen.
    pub fn area_path(&self, content: TileContent, view: &View, area: &VisibleArea) -> BezPath {
        let screen_from_plane = view.screen_from_plane();
        let clip_rect = view.rect().inflate(CLIP_MARGIN, CLIP_MARGIN);
        let mut path = BezPath::new();
        for shape in self.shapes(content, area) {
            let bounds = screen_from_plane.transform_rect_bbox(shape.bounds);
            if !bounds.overlaps(clip_rect) {
                continue;
            }
            let ring = shape.points.iter().map(|&point| screen_from_plane * point);
            if clip_rect.contains_rect(bounds) {
                add_polygon(&mut path, ring);
            } else {
                let ring: Vec<Point> = ring.collect();
                add_polygon(&mut path, clip::ring(&ring, clip_rect));
            }
        }
        path
    }

    /// One kind of line, as open lines on the screen.
    pub fn line_path(&self, content: TileContent, view: &View, area: &VisibleArea) -> BezPath {
        let screen_from_plane = view.screen_from_plane();
        let clip_rect = view.rect().inflate(CLIP_MARGIN, CLIP_MARGIN);
        let mut path = BezPath::new();
        for shape in self.shapes(content, area) {
            let bounds = screen_from_plane.transform_rect_bbox(shape.bounds);
            if !bounds.overlaps(clip_rect) {
                continue;
            }
            let mut line: Vec<Point> = shape
                .points
                .iter()
                .map(|&point| screen_from_plane * point)
                .collect();
            drop_fine_detail(&mut line);
            let mut pieces = Vec::new();
            for &[from, to] in line.array_windows() {
                clip::extend(&mut pieces, from, to, clip_rect);
            }
            for piece in pieces {
                add_polyline(&mut path, piece);
            }
        }
        path
    }

    fn shapes(
        &self,
        content: TileContent,
        area: &VisibleArea,
    ) -> impl Iterator<Item = &PlaneShape> {
        area.tiles
            .iter()
            .filter_map(|id| self.tiles.get(id))
            .flat_map(move |tile| tile.shapes(content))
    }
}

/// Drops the vertices that are too close to the one before to show. Both ends stay.
fn drop_fine_detail(line: &mut Vec<Point>) {
    let Some(&end) = line.last() else {
        return;
    };
    line.dedup_by(|next, previous| {
        next.distance_squared(*previous) < MIN_VERTEX_SPACING * MIN_VERTEX_SPACING
    });
    if line.last() != Some(&end) {
        line.push(end);
    }
}
