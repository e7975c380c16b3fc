//! What the catalog remembers of one product, or of one failure to read a product.

use std::cmp::Reverse;
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use kurbo::{Point, Rect};

use super::SeriesKey;
use crate::files;
use crate::formats::{Error, Found};
use crate::geo::LatLon;
use crate::geo::places::{self, Radar};
use crate::render::LayerStyle;
use crate::scene::{
    Extent, Field, Format, Geometry, Product, Quantity, RenamedGroup, Scale, Table, Warning,
};
use crate::workspace::{ByteSource, EntryId};

/// The radius of a product whose edge is off the earth, as a full disc's is.
const QUARTER_CIRCUMFERENCE_M: f64 = 1e7;

/// Where a product was found.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub path: PathBuf,
    /// Its name in an archive.
    pub member: Option<String>,
    /// Its place in the file or member, from 0.
    pub index: usize,
}

impl Origin {
    pub fn of(path: &Path, found: &Found<'_>) -> Self {
        Self {
            path: path.to_owned(),
            member: found.member.map(|member| member.name.to_owned()),
            index: found.index,
        }
    }

    /// The file's path, followed by the member's name if there is one.
    pub fn file_name(&self) -> String {
        match &self.member {
            Some(member) => format!("{}/{member}", self.path.display()),
            None => self.path.display().to_string(),
        }
    }

    /// The file's or member's name without its folders.
    pub fn short_name(&self) -> String {
        files::name_of(self.file_name().as_ref())
    }
}

/// How a product stacks with others, from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stacking {
    /// It has a field on the map.
    Image,
    /// It has only lines and marks on the map.
    Lines,
    /// It is not on the map.
    Page,
}

impl Stacking {
    pub fn of(product: &Product) -> Self {
        if !product.is_on_earth() {
            Self::Page
        } else if product.fields().next().is_some() {
            Self::Image
        } else {
            Self::Lines
        }
    }
}

/// A circle that roughly covers a product on the earth.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub centre: LatLon,
    pub radius_m: f64,
}

impl Footprint {
    fn of(extent: &Extent) -> Option<Self> {
        let centre = extent.centre()?;
        let metres_to = |edge: Point| match extent.coordinate_system.to_earth(edge) {
            Some(position) => centre.metres_to(position),
            None => QUARTER_CIRCUMFERENCE_M,
        };
        let middle = extent.bounds.center();
        let across_m = metres_to(Point::new(extent.bounds.x0, middle.y));
        let along_m = metres_to(Point::new(middle.x, extent.bounds.y0));
        Some(Self {
            centre,
            radius_m: across_m.max(along_m),
        })
    }
}

/// A top-level group of a scene that holds a field.
#[derive(Debug)]
struct FieldGroup {
    name: String,
    is_shown_by_default: bool,
}

/// One column of a map layer's table.
#[derive(Debug)]
pub struct ListedAttribute {
    pub name: String,
    pub holds_numbers: bool,
}

impl ListedAttribute {
    fn all_of(table: &Table) -> Vec<Self> {
        let listed = table
            .columns
            .iter()
            .enumerate()
            .map(|(index, column)| Self {
                name: column.name.clone(),
                holds_numbers: table.holds_numbers(index),
            });
        listed.collect()
    }
}

/// The number of a sweep's levels, which is 16 in the older products and 256 in the newer.
fn detail_of(field: &Field) -> usize {
    match (&field.geometry, &field.scale) {
        (Geometry::Sweep(_), Scale::Table(readings)) => readings.len(),
        _ => 0,
    }
}

/// A status message has only its radar's letters, and no position.
fn radar_of(product: &Product) -> Option<&'static Radar> {
    match product.site {
        Some(site) => places::radar_at(site.position),
        None if product.format == Format::Spg => places::radar_with_letters(&product.source),
        None => None,
    }
}

/// What is remembered of a product while the product itself may be out of memory.
#[derive(Debug)]
pub struct Entry {
    pub id: EntryId,
    pub origin: Origin,
    /// Its `copy` is always 0. The catalog may list the entry under a later copy.
    pub key: SeriesKey,
    /// The key that release 0.1.0 gave it, which workspaces may hold.
    pub former_key: SeriesKey,
    /// The groups of its scene that have been renamed since then.
    pub renamed_groups: Vec<RenamedGroup>,
    pub format: Format,
    /// The source as the file gives it.
    pub stored_source: String,
    pub code: Option<i32>,
    /// None unless it comes from a radar of the built-in list.
    pub radar: Option<&'static Radar>,
    /// See [`Product::keywords`]. They are joined by spaces.
    pub keywords: String,
    pub tells_of_storms: bool,
    pub time: Option<Timestamp>,
    /// See [`Product::volume_number`].
    pub volume_number: Option<NonZeroU16>,
    pub stacking: Stacking,
    pub extent: Option<Extent>,
    /// See [`Product::drawn_bounds`].
    pub drawn_bounds: Option<Rect>,
    /// What its main field measures.
    pub quantity: Option<Quantity>,
    /// None for a product that is not on the earth, and for a map layer with no shapes.
    pub footprint: Option<Footprint>,
    /// Whether it has a table whose rows are drawn as coloured dots, as soundings are.
    pub has_dots: bool,
    /// Empty unless it is a map layer.
    pub attributes: Vec<ListedAttribute>,
    pub is_empty_layer: bool,
    pub warnings: Vec<Warning>,
    pub byte_source: ByteSource,
    field_groups: Vec<FieldGroup>,
    /// Of two tilts at one elevation, the one with more of this is the better picture.
    pub(super) detail: usize,
}

impl Entry {
    pub fn new(product: &Product, origin: Origin, byte_source: ByteSource) -> Self {
        let mut field_groups = Vec::new();
        let mut has_dots = false;
        for group in product.scene.children() {
            let Some(first) = group.children().first() else {
                continue;
            };
            has_dots |= first.dotted_table().is_some();
            if first.field().is_some() {
                field_groups.push(FieldGroup {
                    name: group.name().to_owned(),
                    is_shown_by_default: group.shown,
                });
            }
        }
        Self {
            id: EntryId::unique(),
            origin,
            key: SeriesKey::of(product),
            former_key: SeriesKey::in_first_release(product),
            renamed_groups: product
                .former_name
                .as_ref()
                .map(|former| former.groups.clone())
                .unwrap_or_default(),
            format: product.format,
            stored_source: product.source.clone(),
            code: product.code,
            radar: radar_of(product),
            keywords: product.keywords.join(" "),
            tells_of_storms: product.storm_survey.is_some(),
            time: product.time,
            volume_number: product.volume_number,
            stacking: Stacking::of(product),
            extent: product.extent.clone(),
            drawn_bounds: product.drawn_bounds,
            quantity: product.fields().next().map(|field| field.quantity),
            footprint: match &product.extent {
                Some(extent) if !product.is_empty_layer() => Footprint::of(extent),
                _ => None,
            },
            has_dots,
            is_empty_layer: product.is_empty_layer(),
            attributes: match product.attribute_table() {
                Some(table) => ListedAttribute::all_of(table),
                None => Vec::new(),
            },
            warnings: product.warnings.clone(),
            byte_source,
            field_groups,
            detail: product.fields().next().map_or(0, detail_of),
        }
    }

    /// The radar, satellite or centre that it is listed under. Empty for a map layer.
    pub fn site_name(&self) -> &str {
        match self.radar {
            Some(radar) if radar.name.ends_with(&self.key.source) => radar.name,
            _ => &self.key.source,
        }
    }

    /// A radar's town, or else what kind of source it is.
    pub fn site_description(&self) -> String {
        match (self.radar, self.format) {
            (Some(radar), _) if radar.is_tdwr() => format!("{} (TDWR)", radar.region),
            (Some(radar), _) => radar.region.to_owned(),
            (None, Format::Awx) => "Satellite".to_owned(),
            (None, Format::Fcm) => "Charts".to_owned(),
            (None, Format::Spg | Format::Map) => String::new(),
        }
    }

    /// Its site's name and description together.
    pub fn site_heading(&self) -> String {
        match (self.site_name(), self.format) {
            ("", Format::Map) => "Map layers".to_owned(),
            ("", _) => "No source given".to_owned(),
            (name, _) => format!("{name} {}", self.site_description())
                .trim()
                .to_owned(),
        }
    }

    /// Its shortest name and its code, such as "N0Q 94". Either may be lacking.
    pub fn identifiers(&self) -> String {
        let is_identifier = |word: &&str| word.len() == 3 && !word.contains(char::is_lowercase);
        let identifier = self.keywords.split(' ').next().filter(is_identifier);
        let code = self.code.map(|code| code.to_string());
        let parts: Vec<&str> = identifier.into_iter().chain(code.as_deref()).collect();
        parts.join(" ")
    }

    /// Whether a place is within its reach.
    pub fn covers(&self, place: LatLon) -> bool {
        let (Some(extent), Some(footprint)) = (&self.extent, self.footprint) else {
            return false;
        };
        let local = extent.coordinate_system.to_local(place);
        // A radar does not reach the corners of its extent.
        let is_in_reach =
            self.radar.is_none() || footprint.centre.metres_to(place) < footprint.radius_m;
        is_in_reach && local.is_some_and(|local| extent.bounds.contains(local))
    }

    /// Of a folder's products, the one with the least of these keys is shown first: the lowest tilt
    /// of reflectivity, or else the infrared window, or else any image.
    pub fn opening_order(&self) -> impl Ord + use<> {
        let is_tilt = self.key.elevation.is_some();
        let preference = match self.quantity {
            Some(Quantity::Reflectivity) if is_tilt => 0,
            Some(Quantity::Reflectivity) => 1,
            Some(Quantity::Infrared) => 2,
            _ => 3,
        };
        (
            self.stacking,
            preference,
            self.key.elevation,
            Reverse(self.detail),
        )
    }

    /// Whether both are on the earth, and near enough to share a map.
    pub fn overlaps(&self, other: &Self) -> bool {
        match (self.footprint, other.footprint) {
            (Some(here), Some(there)) => {
                here.centre.metres_to(there.centre) < here.radius_m + there.radius_m
            }
            // A layer of warnings stays on its map while there are none.
            _ => self.is_empty_layer || other.is_empty_layer,
        }
    }

    /// Whether the middle of either lies within the other, so that one view shows much of both.
    pub fn shares_view_with(&self, other: &Self) -> bool {
        match (self.footprint, other.footprint) {
            (Some(here), Some(there)) => {
                here.centre.metres_to(there.centre) < here.radius_m.max(there.radius_m)
            }
            _ => self.overlaps(other),
        }
    }

    /// A map layer's attribute of this name, in any case.
    pub fn attribute(&self, name: &str) -> Option<&ListedAttribute> {
        let name = name.to_lowercase();
        self.attributes
            .iter()
            .find(|listed| listed.name.to_lowercase() == name)
    }

    /// Whether a layer of this style would draw a field of the product.
    pub fn shows_field(&self, style: &LayerStyle) -> bool {
        self.field_groups.iter().any(|group| {
            style
                .groups
                .get(&group.name)
                .copied()
                .unwrap_or(group.is_shown_by_default)
        })
    }

    pub(super) fn is_cut_short(&self) -> bool {
        self.warnings.iter().any(|warning| warning.is_cut_short)
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// A file, or a part of one, that gave no product.
#[derive(Clone, Debug)]
pub struct Failure {
    pub id: EntryId,
    pub origin: Origin,
    pub byte_source: ByteSource,
    pub error: Error,
}

impl Failure {
    pub fn new(origin: Origin, byte_source: ByteSource, error: Error) -> Self {
        Self {
            id: EntryId::unique(),
            origin,
            byte_source,
            error,
        }
    }
}
