//! The names on the map: towns, radars, airports, the numbers of roads and counties. They are
//! placed in that order, each kind with its most prominent first, in the room that the data leave.

use std::cmp::Reverse;

use kurbo::{Circle, Point, Rect, Vec2};

use super::BaseMapInputs;
use super::county_names::{self, CountyName};
use super::underlay::Underlay;
use super::visible_area::VisibleArea;
use crate::geo::places::{self, Place, PlaceKind, RADARS};
use crate::render::collision::{CollisionGrid, Room};
use crate::render::drawing::Drawing;
use crate::render::label::{Alignment, Label};
use crate::render::theme::ThemeColours;
use crate::render::{MapPart, View, fonts};
use crate::scene::Colour;

/// On average, each town and each road number has at least this many square points to itself.
const AREA_PER_TOWN: f64 = 125.0 * 125.0;
const AREA_PER_ROUTE: f64 = 210.0 * 210.0;
const ROUTE_REPEAT_DISTANCE: f64 = 330.0;
/// The space around a name that no other name's space may overlap.
const NAME_CLEARANCE: f64 = 7.0;
/// The font size of a town that is at least this large for the scale, counted as the square root of
/// its population over the metres per point. So on a continent even a great city's name is small.
const TOWN_SIZES: [(f64, f64); 3] = [(7.0, 13.5), (0.8, 12.0), (0.0, 11.0)];
const SMALL_FONT_SIZE: f64 = 10.0;
/// The other radars are marked at scales finer than this.
const RADARS_METRES_PER_POINT: f64 = 1200.0;
/// The runways of an airport reach about this far from its centre, and its name keeps off them.
const AIRFIELD_RADIUS_M: f64 = 1800.0;

/// The ways in which a name may lie from its point, the best first. Each has the point of the name
/// that is nearest.
const SIDES: [(Vec2, Alignment); 8] = [
    (Vec2::new(1.0, 0.0), Alignment::LEFT),
    (Vec2::new(-1.0, 0.0), Alignment::RIGHT),
    (Vec2::new(0.0, -1.2), Alignment::BOTTOM),
    (Vec2::new(0.0, 1.2), Alignment::TOP),
    (Vec2::new(0.8, -0.8), Alignment::BOTTOM_LEFT),
    (Vec2::new(-0.8, -0.8), Alignment::BOTTOM_RIGHT),
    (Vec2::new(0.8, 0.8), Alignment::TOP_LEFT),
    (Vec2::new(-0.8, 0.8), Alignment::TOP_RIGHT),
];

/// A place, and where it is on the screen.
struct VisiblePlace {
    place: Place,
    centre: Point,
}

/// A radar, and where it is on the screen.
struct VisibleRadar {
    /// None if it is not in the list of radars.
    name: Option<&'static str>,
    centre: Point,
    /// It is the one that the range rings are about.
    is_shown_product: bool,
}

/// All that could be named in a view.
#[derive(Default)]
pub struct Names {
    metres_per_point: f64,
    radars: Vec<VisibleRadar>,
    /// The most prominent first.
    places: Vec<VisiblePlace>,
    counties: Vec<CountyName>,
}

impl Names {
    pub fn in_view(area: &VisibleArea, inputs: &BaseMapInputs) -> Self {
        let BaseMapInputs { view, options, .. } = inputs;
        let mut places = Vec::new();
        for place in area.tiles.iter().flat_map(|&tile| places::in_tile(tile)) {
            let part = match place.kind {
                PlaceKind::Town => MapPart::Places,
                PlaceKind::Airport => MapPart::Airports,
                PlaceKind::Route => MapPart::Roads,
            };
            if area.metres_per_point <= place.max_metres_per_point()
                && options.shows(part)
                && let Some(centre) = area.to_visible_point(place.position, view)
            {
                places.push(VisiblePlace { place, centre });
            }
        }
        places.sort_by_key(|visible| Reverse(visible.place.rank));
        let counties = if options.shows(MapPart::CountyNames) {
            county_names::in_view(view, area)
        } else {
            Vec::new()
        };
        Self {
            metres_per_point: area.metres_per_point,
            radars: radars_in_view(area, inputs),
            places,
            counties,
        }
    }

    /// Draws the names for which there is room. They then occupy it.
    pub fn place(&self, inputs: &BaseMapInputs, room: &mut Room) -> Drawing {
        let view = &inputs.view;
        let colours = inputs.options.theme.colours();
        let mut placer = Placer {
            view,
            colours,
            // On a chart, bright names would compete with its thin lines and figures.
            town_colour: match inputs.underlay {
                Underlay::Ground => colours.secondary_text,
                Underlay::Colours | Underlay::Cloud => colours.place,
            },
            metres_per_point: self.metres_per_point,
            room,
            clearances: CollisionGrid::new(view.size),
            routes: Vec::new(),
            drawing: Drawing::default(),
        };
        // A radar's mark has to be where it is, but its name can give way to a town's.
        let marked_radars: Vec<&VisibleRadar> = self
            .radars
            .iter()
            .filter(|radar| placer.add_radar_mark(radar))
            .collect();
        self.place_kind(PlaceKind::Town, view.size.area() / AREA_PER_TOWN, |town| {
            let local_name = town.place.name_in(inputs.options.language());
            let name = if fonts::can_write(local_name) {
                local_name
            } else {
                town.place.name
            };
            placer.add_town(town, name)
        });
        for radar in marked_radars {
            placer.add_radar_name(radar);
        }
        self.place_kind(PlaceKind::Airport, f64::INFINITY, |airport| {
            placer.add_airport(airport)
        });
        self.place_kind(
            PlaceKind::Route,
            view.size.area() / AREA_PER_ROUTE,
            |route| placer.add_route(route),
        );
        for county in &self.counties {
            placer.add_county(county);
        }
        placer.drawing
    }

    /// Whether a town in view has a local name that no font can write.
    pub fn lacks_font(&self, inputs: &BaseMapInputs) -> bool {
        let language = inputs.options.language();
        let mut names = self.places.iter().map(|town| town.place.name_in(language));
        inputs.options.local_names && !names.all(fonts::can_write)
    }

    /// Offers the places of one kind to `add`, until it has taken more than `most` of them.
    fn place_kind(&self, kind: PlaceKind, most: f64, mut add: impl FnMut(&VisiblePlace) -> bool) {
        let mut count = 0_u32;
        for visible in &self.places {
            if visible.place.kind == kind && f64::from(count) <= most && add(visible) {
                count += 1;
            }
        }
    }
}

fn radars_in_view(area: &VisibleArea, inputs: &BaseMapInputs) -> Vec<VisibleRadar> {
    let BaseMapInputs { view, options, .. } = inputs;
    let mut radars = Vec::new();
    let mut shown_name = None;
    if let Some(site) = inputs.site {
        shown_name = places::radar_at(site.position).map(|radar| radar.name);
        if options.shows(MapPart::RangeRings)
            && let Some(centre) = view.to_visible_point(site.position)
        {
            radars.push(VisibleRadar {
                name: shown_name,
                centre,
                is_shown_product: true,
            });
        }
    }
    if !options.shows(MapPart::Radars) || area.metres_per_point > RADARS_METRES_PER_POINT {
        return radars;
    }
    for radar in RADARS.iter() {
        if Some(radar.name) != shown_name
            && let Some(centre) = area.to_visible_point(radar.position, view)
        {
            radars.push(VisibleRadar {
                name: Some(radar.name),
                centre,
                is_shown_product: false,
            });
        }
    }
    radars
}

/// Draws names one after another, each clear of the data's marks and of the names before it.
struct Placer<'a> {
    view: &'a View,
    colours: &'a ThemeColours,
    town_colour: Colour,
    metres_per_point: f64,
    room: &'a mut Room,
    /// The names so far, each with the space that it keeps around itself.
    clearances: CollisionGrid,
    /// The numbers of roads so far, and where each stands.
    routes: Vec<(&'static str, Point)>,
    drawing: Drawing,
}

impl Placer<'_> {
    fn label(&self, text: &str, size: f64) -> Label {
        Label::new(text, size, self.town_colour).with_halo(self.colours.halo)
    }

    /// Occupies the bounds of a name, if they are free and within the pane.
    fn claim(&mut self, bounds: Rect) -> bool {
        let bounds = bounds.inflate(2.0, 2.0);
        let has_room = self.view.rect().contains_rect(bounds)
            && self.room.occupied.is_free(bounds)
            && (self.clearances).try_occupy(bounds.inflate(NAME_CLEARANCE, NAME_CLEARANCE));
        if has_room {
            self.room.occupied.occupy(bounds);
        }
        has_room
    }

    /// Writes a name at `gap` from a point, on the first side that has room.
    fn add_beside(&mut self, name: &Label, centre: Point, gap: f64) -> bool {
        // Most names find no room, so each is measured only once.
        let bounds = name.bounds();
        for (direction, alignment) in SIDES {
            let origin =
                centre + direction * gap + name.origin_from_anchor(alignment, bounds.width());
            if self.claim(bounds + (origin - name.origin)) {
                self.drawing.labels.push(name.clone().with_origin(origin));
                return true;
            }
        }
        false
    }

    fn add_town(&mut self, town: &VisiblePlace, name: &str) -> bool {
        if self.room.is_under_overlay(town.centre) {
            return false;
        }
        let prominence = town.place.population().sqrt() / self.metres_per_point;
        let class = TOWN_SIZES.iter().find(|(least, _)| prominence >= *least);
        let name = self.label(name, class.map_or(SMALL_FONT_SIZE, |(_, size)| *size));
        // Under a storm's symbol is where a town matters most, so its name may stand off a little.
        let is_placed =
            self.add_beside(&name, town.centre, 5.0) || self.add_beside(&name, town.centre, 10.0);
        let dot_bounds = Rect::from_center_size(town.centre, (3.0, 3.0));
        if is_placed && !self.room.touches_reading(dot_bounds) {
            // The dot is a character, because a cached glyph is drawn far faster than a path.
            let dot = self.label("•", 10.0);
            let dot = dot.aligned(Alignment::CENTRE, town.centre + (0.0, -0.3));
            self.room.occupied.occupy(dot.bounds());
            self.drawing.labels.push(dot);
        }
        is_placed
    }

    /// The radar of the product is a dot, which gives way only to the data's text. Any other is a
    /// small ring, if there is room for that.
    fn add_radar_mark(&mut self, radar: &VisibleRadar) -> bool {
        let bounds = Rect::from_center_size(radar.centre, (8.0, 8.0));
        let may_intrude = radar.is_shown_product && !self.room.touches_reading(bounds);
        if !self.room.occupied.try_occupy(bounds) && !may_intrude {
            return false;
        }
        let mark = Circle::new(radar.centre, 2.6);
        self.drawing
            .fill(Circle::new(radar.centre, 4.2), self.colours.halo);
        if radar.is_shown_product {
            self.drawing.fill(mark, self.colours.text);
        } else {
            self.drawing.stroke(mark, 1.2, self.colours.secondary_text);
        }
        true
    }

    fn add_radar_name(&mut self, radar: &VisibleRadar) {
        if let Some(name) = radar.name {
            let mut name = self.label(name, SMALL_FONT_SIZE);
            if !radar.is_shown_product {
                name.colour = self.colours.secondary_text;
            }
            self.add_beside(&name, radar.centre, 8.0);
        }
    }

    /// A small square stands for an airport whose runways are too short to see, or not known.
    fn add_airport(&mut self, airport: &VisiblePlace) -> bool {
        let airfield_radius = AIRFIELD_RADIUS_M / self.metres_per_point;
        let code = airport.place.codes().next().unwrap_or(airport.place.name);
        let mut name = self.label(code, SMALL_FONT_SIZE);
        name.colour = self.colours.airport;
        let is_placed = self.add_beside(&name, airport.centre, airfield_radius.clamp(6.0, 14.0));
        if is_placed {
            let square = Rect::from_center_size(airport.centre, (3.5, 3.5));
            self.drawing
                .fill(square.inflate(1.2, 1.2), self.colours.halo);
            self.drawing.fill(square, self.colours.airport);
        }
        is_placed
    }

    /// The number stands on its road, on a small plate.
    fn add_route(&mut self, route: &VisiblePlace) -> bool {
        let number = Label::new(route.place.name, SMALL_FONT_SIZE, self.colours.road)
            .aligned(Alignment::CENTRE, route.centre);
        let plate = number.bounds().inflate(3.0, 1.8);
        let is_repeat = |(name, centre): &(&str, Point)| {
            *name == route.place.name && centre.distance(route.centre) < ROUTE_REPEAT_DISTANCE
        };
        let is_placed = !self.routes.iter().any(is_repeat) && self.claim(plate);
        if is_placed {
            self.routes.push((route.place.name, route.centre));
            let plate = plate.to_rounded_rect(3.0);
            self.drawing.fill(plate, self.colours.halo.faded(0.85));
            self.drawing.labels.push(number);
        }
        is_placed
    }

    fn add_county(&mut self, county: &CountyName) {
        let mut name = self.label(&county.text, SMALL_FONT_SIZE);
        name.colour = self.colours.secondary_text;
        for &centre in &county.anchors {
            let placed = name.clone().aligned(Alignment::CENTRE, centre);
            if self.claim(placed.bounds()) {
                self.drawing.labels.push(placed);
                return;
            }
        }
    }
}
