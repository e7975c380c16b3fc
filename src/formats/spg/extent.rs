//! Chooses the area that a decoded product covers, and says so if there is nothing in it.

use kurbo::Rect;

use super::Decoder;
use super::products::ContentLayout;
use crate::scene::{CoordinateSystem, Extent, NodeKind};

/// A stray shape widens the extent to no more than this distance from the radar.
const MAX_SHAPE_DISTANCE_KM: f64 = 600.0;

impl Decoder {
    /// Call once the scene is complete.
    pub(super) fn set_extent_and_empty_notice(&mut self) {
        let groups = self.product.scene.children();
        let draws_something = groups.iter().any(|group| group.shown);
        if self.spec.layout == ContentLayout::Text && !draws_something {
            return;
        }

        if self.has_field() {
            self.take_reach_from_sweep();
            self.crop_raster_to_reach();
        } else if let Some(site) = self.product.site
            && self.coordinate_system != CoordinateSystem::Page
        {
            self.set_extent_around_radar(site.reach_m / 1000.0);
        } else {
            self.product.fit_extent_to_scene(CoordinateSystem::Page);
        }

        if !draws_something && self.product.notices.is_empty() {
            let notice = if self.product.warnings.is_empty() {
                self.spec.empty_notice
            } else {
                "No data could be read"
            };
            self.product.notices.push(notice.into());
        }
    }

    /// The gates of a sweep give the radar's reach better than the product's code does.
    fn take_reach_from_sweep(&mut self) {
        let product = &mut self.product;
        let reach_km = match &product.extent {
            Some(extent) => extent.bounds.size().max_side() / 2.0,
            None => 0.0,
        };
        let has_sweep = product
            .scene
            .descendants()
            .any(|node| node.kind() == NodeKind::Radials);
        if has_sweep && let Some(site) = &mut product.site {
            site.reach_m = reach_km * 1000.0;
        }
    }

    /// A TDWR fills only the middle of a raster that is sized for the WSR-88D.
    fn crop_raster_to_reach(&mut self) {
        if let ContentLayout::Raster { .. } = self.spec.layout
            && let Some(site) = self.product.site
            && let Some(extent) = &mut self.product.extent
        {
            let reach = square_around_radar(site.reach_m / 1000.0);
            extent.bounds = extent.bounds.intersect(reach);
        }
    }

    /// Covers the radar's reach, and any shapes that lie beyond it.
    fn set_extent_around_radar(&mut self, reach_km: f64) {
        let mut farthest_km = reach_km;
        if let Some(bounds) = self.product.scene.local_bounds(&[]) {
            for edge_km in [bounds.x0, bounds.x1, bounds.y0, bounds.y1] {
                farthest_km = farthest_km.max(edge_km.abs());
            }
        }
        let growth = farthest_km.min(MAX_SHAPE_DISTANCE_KM) / reach_km;
        self.product.extent = Some(Extent {
            coordinate_system: self.coordinate_system.clone(),
            bounds: square_around_radar(reach_km).scale_from_origin(growth),
        });
    }
}

fn square_around_radar(reach_km: f64) -> Rect {
    Rect::new(-reach_km, -reach_km, reach_km, reach_km)
}
