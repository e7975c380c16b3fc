//! The coordinate system that a GIS file is stored in, and the way from it to latitude and
//! longitude.

use kurbo::Point;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::LatLon;

const WGS84: &str = "+proj=longlat +datum=WGS84";
const WEB_MERCATOR: &str = "+proj=merc +R=6378137 +nadgrids=@null";
/// The codes that web maps have had for [`WEB_MERCATOR`].
const WEB_MERCATOR_CODES: [u32; 4] = [3857, 3785, 102_100, 900_913];
/// The parser of WKT is recursive, and no real definition is nested half as deep.
const MOST_BRACKETS_OPEN: usize = 16;
const MOST_NAME_CHARACTERS: usize = 100;

/// A coordinate system that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the coordinates are in {name}, which wxlens cannot convert; reproject the file to WGS84")]
pub struct UnknownSystem {
    name: String,
}

/// A coordinate system whose points can be put on the earth.
pub struct ReferenceSystem {
    pub name: String,
    /// False if its datum differs from WGS84 by a shift that it does not state. That is up to a few
    /// hundred metres.
    pub has_known_datum: bool,
    stored: Proj,
    wgs84: Proj,
}

impl ReferenceSystem {
    /// From the well-known text in a `.prj` file.
    pub fn from_wkt(wkt: &str) -> Result<Self, UnknownSystem> {
        let wkt = without_vertical_system(wkt.trim());
        // The name is the first thing in quotes. The oldest files are not WKT, and have none.
        let name = wkt.split('"').nth(1).or(wkt.lines().next());
        let name: String = name
            .unwrap_or_default()
            .chars()
            .take(MOST_NAME_CHARACTERS)
            .collect();
        if bracket_depth(wkt) > MOST_BRACKETS_OPEN {
            return Err(UnknownSystem { name });
        }
        let Ok(definition) = proj4wkt::wkt_to_projstring(wkt) else {
            return Err(UnknownSystem { name });
        };
        let mut system = Self::new(name, &definition)?;
        // Weather grids are drawn on a sphere, and their latitudes are meant to be taken as they are.
        system.has_known_datum =
            wkt.contains("TOWGS84") || definition.contains("+R=") || has_modern_datum(wkt);
        // The definition leaves out that angles are in grads, and which way a satellite sweeps.
        let is_in_grads = system.is_in_degrees() && wkt.to_lowercase().contains("unit[\"grad");
        if is_in_grads || definition.contains("proj=geos") {
            return Err(UnknownSystem { name: system.name });
        }
        Ok(system)
    }

    /// From a name such as `EPSG:3857` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
    pub fn from_code(name: &str) -> Result<Self, UnknownSystem> {
        let name: String = name.chars().take(MOST_NAME_CHARACTERS).collect();
        let code = name.rsplit([':', '/']).next().unwrap_or_default();
        let definition = match code.parse::<u32>() {
            Ok(code) if WEB_MERCATOR_CODES.contains(&code) => WEB_MERCATOR.to_owned(),
            Ok(code @ 32_601..=32_660) => format!("+proj=utm +zone={} +datum=WGS84", code % 100),
            Ok(code @ 32_701..=32_760) => {
                format!("+proj=utm +zone={} +south +datum=WGS84", code % 100)
            }
            // WGS84, and the datums of Europe, North America, Australia and China that match it.
            Ok(4326 | 4979 | 4258 | 4269 | 6318 | 4283 | 7844 | 4490 | 4674) => WGS84.to_owned(),
            _ if code.starts_with("CRS8") || code.replace(' ', "") == "WGS84" => WGS84.to_owned(),
            _ => return Err(UnknownSystem { name }),
        };
        Self::new(name, &definition)
    }

    fn new(name: String, definition: &str) -> Result<Self, UnknownSystem> {
        let (Ok(stored), Ok(wgs84)) = (
            Proj::from_proj_string(definition),
            Proj::from_proj_string(WGS84),
        ) else {
            return Err(UnknownSystem { name });
        };
        if stored.is_geocent() || !stored.has_inverse() {
            return Err(UnknownSystem { name });
        }
        Ok(Self {
            name,
            has_known_datum: true,
            stored,
            wgs84,
        })
    }

    pub fn is_in_degrees(&self) -> bool {
        self.stored.is_latlong()
    }

    /// The length of one unit of a projected system.
    pub fn metres_per_unit(&self) -> f64 {
        self.stored.to_meter()
    }

    /// None for a point that is not on the earth.
    pub fn to_earth(&self, stored: Point) -> Option<LatLon> {
        /// A shift that is smaller than this is only the rounding of the formulas.
        const NO_SHIFT_DEG: f64 = 1e-7;

        if !stored.is_finite() {
            return None;
        }
        if !self.is_in_degrees() {
            return self.transform(stored.x, stored.y);
        }
        let written = LatLon::within_range(stored.y, stored.x).ok()?;
        let shifted = self.transform(stored.x.to_radians(), stored.y.to_radians())?;
        let is_unmoved = (shifted.lat - written.lat).abs() < NO_SHIFT_DEG
            && super::wrap_degrees(shifted.lon - written.lon).abs() < NO_SHIFT_DEG;
        Some(if is_unmoved { written } else { shifted })
    }

    fn transform(&self, x: f64, y: f64) -> Option<LatLon> {
        let (lon_rad, lat_rad) = transform_xy(&self.stored, &self.wgs84, x, y).ok()?;
        LatLon::checked(lat_rad.to_degrees(), lon_rad.to_degrees())
    }
}

/// A system of heights may follow, which says nothing of where things are.
fn without_vertical_system(wkt: &str) -> &str {
    match wkt.split_once(",VERTCS[") {
        Some((horizontal, _)) => horizontal,
        None => wkt,
    }
}

/// Whether the datum is fixed to the earth's centre, and so within a few metres of WGS84. The
/// ellipsoid does not tell, as the Greek grid shows.
fn has_modern_datum(wkt: &str) -> bool {
    const NAME_PARTS: [&str; 12] = [
        "wgs", "1983", "nad83", "1984", "1989", "199", "200", "201", "202", "etr", "sirgas",
        "sweref",
    ];
    let after_keyword = wkt.split_once("DATUM[").map(|(_, rest)| rest);
    let name = after_keyword.and_then(|rest| rest.split('"').nth(1));
    let name = name.unwrap_or_default().to_lowercase();
    NAME_PARTS.iter().any(|part| name.contains(part))
}

fn bracket_depth(text: &str) -> usize {
    let mut depth: usize = 0;
    let mut deepest = 0;
    let mut is_quoted = false;
    for character in text.chars() {
        match character {
            '"' => is_quoted = !is_quoted,
            '[' | '(' if !is_quoted => depth += 1,
            ']' | ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
