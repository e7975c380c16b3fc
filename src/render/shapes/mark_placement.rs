//! Puts marks on the screen: where each stands, how it is turned and scaled, and whether it has
//! room among the others.

use std::borrow::Cow;
use std::collections::HashMap;

use kurbo::{Affine, Point, Rect, Vec2};
use rayon::prelude::*;

use super::marks::MarkPainter;
use super::{ShapeColour, dot_bounds};
use crate::geo::LatLon;
use crate::render::collision::CollisionGrid;
use crate::render::drawing::Drawing;
use crate::render::{DisplayOptions, View};
use crate::scene::{Content, Mark, MarkKind, Node, Sizing};

/// How far outside the pane a mark can be anchored and still reach into it.
const MARK_MARGIN: f64 = 300.0;
const SCREEN_UP: Vec2 = Vec2::new(0.0, -1.0);
/// [`Sizing::Grows`] gives the usual size when the product is fitted to a pane of this side.
const REFERENCE_PANE_SIDE: f64 = 900.0;

/// See [`Mark::anchor_key`].
pub type AnchorKey = [u64; 2];

/// A mark, and where it is anchored on the screen.
pub struct PlacedMark<'a> {
    pub node: &'a Node,
    pub mark: &'a Mark,
    anchor: Point,
}

/// The marks among `nodes` that may show in the pane.
pub fn marks_in_view<'a>(nodes: &[&'a Node], view: &View) -> Vec<PlacedMark<'a>> {
    nodes
        .par_iter()
        .filter_map(|&node| PlacedMark::in_view(node, view))
        .collect()
}

impl<'a> PlacedMark<'a> {
    fn in_view(node: &'a Node, view: &View) -> Option<Self> {
        let Content::Mark(mark) = &node.content else {
            return None;
        };
        let anchor = view.screen_from_local(&node.coordinate_system, mark.at)?;
        let may_show = if mark.rank.is_some() {
            view.rect().contains(anchor)
        } else {
            // A mark that grows with the page can reach any distance.
            node.zoom.sizing == Sizing::WithPage
                || view
                    .rect()
                    .inflate(MARK_MARGIN, MARK_MARGIN)
                    .contains(anchor)
        };
        may_show.then_some(Self { node, mark, anchor })
    }

    pub fn anchor_key(&self) -> AnchorKey {
        Mark::anchor_key(self.mark.at)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.mark.kind, MarkKind::Text(_))
    }

    /// What other marks must keep clear of, given the bounds of this mark's drawing.
    pub fn occupied_area(&self, bounds: Rect) -> Rect {
        if self.mark.rank.is_some() || self.is_text() {
            bounds
        } else {
            dot_bounds(self.anchor)
        }
    }

    /// The mark in screen coordinates. `magnification` is 1 when the product just fits the pane.
    pub fn draw(
        &self,
        view: &View,
        options: &DisplayOptions,
        colour: ShapeColour,
        magnification: f64,
    ) -> Drawing {
        // Only a barb depends on where it is on the earth.
        let barb_position = match self.mark.barb() {
            Some(_) => self.node.coordinate_system.to_earth(self.mark.at),
            None => None,
        };
        let up = self.up_on_screen(view, barb_position).unwrap_or(SCREEN_UP);
        let painter = MarkPainter {
            theme: options.theme,
            colour,
            rotation_rad: up.x.atan2(-up.y),
            is_southern: barb_position.is_some_and(|position| position.lat < 0.0),
            points_per_local_unit: up.length(),
        };
        let zoom_factor = match self.node.zoom.sizing {
            // The painter gives a circle its true size.
            _ if matches!(self.mark.kind, MarkKind::Circle { .. }) => 1.0,
            Sizing::Fixed => 1.0,
            Sizing::Grows => {
                let zoom = magnification * view.size.min_side() / REFERENCE_PANE_SIDE;
                zoom.powf(0.3).clamp(0.8, 1.6)
            }
            Sizing::WithPage => up.length(),
        };
        let scale = (zoom_factor * f64::from(self.mark.size)).clamp(0.05, 40.0);
        let screen_from_mark = Affine::translate(self.anchor.to_vec2()) * Affine::scale(scale);
        painter
            .draw(&in_display_units(self.mark, options))
            .transformed(screen_from_mark)
    }

    /// The direction on the screen that the mark's angles count from: true north, or else one unit
    /// along the local y axis. None if the mark stands upright or the direction cannot be found.
    fn up_on_screen(&self, view: &View, barb_position: Option<LatLon>) -> Option<Vec2> {
        if let Some(position) = barb_position
            && self.mark.barb().is_some_and(|barb| barb.true_north)
            && view.projection.is_some()
        {
            let to_the_north = LatLon::new(position.lat + 0.001, position.lon);
            return self.step_to(view.to_screen(to_the_north)?);
        }
        let is_upright = matches!(self.mark.kind, MarkKind::Text(_) | MarkKind::Symbol { .. });
        if is_upright && self.node.zoom.sizing != Sizing::WithPage {
            return None;
        }
        // A hundredth of a unit is short enough for the projection not to bend it.
        let above =
            view.screen_from_local(&self.node.coordinate_system, self.mark.at + (0.0, 0.01))?;
        Some(self.step_to(above)? * 100.0)
    }

    /// None if the step has no direction.
    fn step_to(&self, screen: Point) -> Option<Vec2> {
        let step = screen - self.anchor;
        (step.length() > 0.0).then_some(step)
    }
}

/// A symbol's label such as `2"` is a size in inches, which the user may want in millimetres.
fn in_display_units<'a>(mark: &'a Mark, options: &DisplayOptions) -> Cow<'a, Mark> {
    let (unit, shown_from_inches) = options.units.for_unit("in");
    if let MarkKind::Symbol { symbol, label } = &mark.kind
        && unit != "in"
        && let Some(Ok(inches)) = label.strip_suffix('"').map(str::parse)
    {
        let label = format!("{:.0} {unit}", shown_from_inches.apply(inches));
        let kind = MarkKind::Symbol {
            symbol: *symbol,
            label,
        };
        return Cow::Owned(Mark {
            kind,
            ..mark.clone()
        });
    }
    Cow::Borrowed(mark)
}

/// Decides which marks are left out for lack of room. The first mark at an anchor decides for all
/// the others there, so that a station's barb and its numbers come and go together.
#[derive(Default)]
pub struct Thinning {
    is_accepted: HashMap<AnchorKey, bool>,
}

impl Thinning {
    /// A quick test, which saves drawing a mark only to find that it has no room.
    pub fn rejects_early(&mut self, placed: &PlacedMark<'_>, occupied: &CollisionGrid) -> bool {
        if let Some(&is_accepted) = self.is_accepted.get(&placed.anchor_key()) {
            return !is_accepted;
        }
        // Text need not cover its anchor, as other marks do.
        let is_rejected = !placed.is_text() && !occupied.is_free(dot_bounds(placed.anchor));
        if is_rejected {
            self.is_accepted.insert(placed.anchor_key(), false);
        }
        is_rejected
    }

    /// The full test, given the bounds of the mark's drawing.
    pub fn rejects(
        &mut self,
        placed: &PlacedMark<'_>,
        bounds: Rect,
        occupied: &CollisionGrid,
    ) -> bool {
        // Text may stand close beside the symbol that it names.
        let clearance = if placed.is_text() { -1.0 } else { 3.0 };
        let is_accepted = *self
            .is_accepted
            .entry(placed.anchor_key())
            .or_insert_with(|| occupied.is_free(bounds.inflate(clearance, clearance)));
        !is_accepted
    }

    /// Lets all later marks at this mark's anchor through.
    pub fn accept_anchor(&mut self, placed: &PlacedMark<'_>) {
        self.is_accepted.insert(placed.anchor_key(), true);
    }
}
