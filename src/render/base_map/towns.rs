//! The names of towns. The most prominent are placed first, in the room that the data leave.

use kurbo::{Point, Rect};

use super::visible_area::VisibleArea;
use crate::geo::places::TOWNS;
use crate::render::View;
use crate::render::collision::CollisionGrid;
use crate::render::label::{Alignment, Label};
use crate::render::theme::ThemeColours;

/// The most towns that compete for room in one view.
const MAX_CANDIDATES: usize = 600;
/// On average, each name has at least this many square points of the pane to itself.
const AREA_PER_NAME: f64 = 150.0 * 150.0;
/// The space around a name that no other name's space may overlap.
const NAME_CLEARANCE: f64 = 14.0;
/// From a town's dot to its name.
const NAME_GAP: f64 = 5.0;

/// A town, and where it is on the screen.
pub struct VisibleTown {
    name: &'static str,
    centre: Point,
}

/// The towns in view, the most prominent first.
pub fn in_view(view: &View, area: &VisibleArea) -> Vec<VisibleTown> {
    let Some(bounds_deg) = area.bounds_deg() else {
        return Vec::new();
    };
    // Far out, only the great cities are worth naming, however empty the map.
    let scale = area.metres_per_point;
    let eligible_count = (6.0e6 / scale * (4000.0 / scale).max(0.5)) as usize;

    let mut towns = Vec::new();
    for town in TOWNS.iter().take(eligible_count) {
        if bounds_deg.contains(town.position.to_point_deg())
            && let Some(centre) = view.to_visible_point(town.position)
        {
            towns.push(VisibleTown {
                name: town.name,
                centre,
            });
            if towns.len() == MAX_CANDIDATES {
                break;
            }
        }
    }
    towns
}

/// A dot and a name for each town that there is room for. They then occupy it.
pub fn place_labels(
    towns: &[VisibleTown],
    view: &View,
    colours: &ThemeColours,
    occupied: &mut CollisionGrid,
) -> Vec<Label> {
    let max_names = view.size.area() / AREA_PER_NAME;
    let mut clearances = CollisionGrid::new(view.size);
    let mut labels = Vec::new();
    let mut name_count = 0_u32;
    for town in towns {
        if let Some(name) = town.name_on_free_side(view, colours, occupied) {
            let bounds = town.bounds_with(&name);
            if clearances.try_occupy(bounds.inflate(NAME_CLEARANCE, NAME_CLEARANCE)) {
                occupied.occupy(bounds);
                labels.push(town.dot(colours));
                labels.push(name);
                name_count += 1;
            }
        }
        if f64::from(name_count) > max_names {
            break;
        }
    }
    labels
}

impl VisibleTown {
    /// The name to the right of the dot, or failing that to its left.
    fn name_on_free_side(
        &self,
        view: &View,
        colours: &ThemeColours,
        occupied: &CollisionGrid,
    ) -> Option<Label> {
        for (x_offset, alignment) in [(NAME_GAP, Alignment::LEFT), (-NAME_GAP, Alignment::RIGHT)] {
            let name = town_label(self.name, 11.0, colours)
                .aligned(alignment, self.centre + (x_offset, 0.0));
            let bounds = self.bounds_with(&name);
            if view.rect().contains_rect(bounds) && occupied.is_free(bounds) {
                return Some(name);
            }
        }
        None
    }

    /// The dot is a character, because a cached glyph is drawn far faster than a path.
    fn dot(&self, colours: &ThemeColours) -> Label {
        town_label("•", 9.0, colours).aligned(Alignment::CENTRE, self.centre + (0.0, -0.3))
    }

    /// The room that the dot and the name take together.
    fn bounds_with(&self, name: &Label) -> Rect {
        name.bounds().union_pt(self.centre).inflate(3.0, 2.0)
    }
}

fn town_label(text: &str, size: f64, colours: &ThemeColours) -> Label {
    Label::new(text, size, colours.place).with_halo(colours.halo.faded(0.85))
}
