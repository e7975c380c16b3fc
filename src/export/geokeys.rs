//! Describes a coordinate system as GeoTIFF keys (OGC 19-008r4).
//!
//! A GeoTIFF keeps its coordinate system in a directory of numbered keys. A key holds either a
//! 16-bit code, or an index into a separate array of doubles. This module translates a PROJ string
//! into such keys.

use crate::geo::Projection;

/// The numbers of the keys, under shortened forms of their names in GeoTIFF 1.0.
mod key {
    pub const MODEL_TYPE: u16 = 1024;
    pub const RASTER_TYPE: u16 = 1025;

    pub const GEOGRAPHIC_TYPE: u16 = 2048;
    pub const GEODETIC_DATUM: u16 = 2050;
    pub const ANGULAR_UNITS: u16 = 2054;
    pub const ELLIPSOID: u16 = 2056;
    pub const SEMI_MAJOR_AXIS: u16 = 2057;
    pub const SEMI_MINOR_AXIS: u16 = 2058;

    pub const PROJECTED_TYPE: u16 = 3072;
    pub const PROJECTION: u16 = 3074;
    pub const COORD_TRANS: u16 = 3075;
    pub const LINEAR_UNITS: u16 = 3076;
    pub const STD_PARALLEL_1: u16 = 3078;
    pub const STD_PARALLEL_2: u16 = 3079;
    pub const NAT_ORIGIN_LONG: u16 = 3080;
    pub const NAT_ORIGIN_LAT: u16 = 3081;
    pub const FALSE_ORIGIN_LONG: u16 = 3084;
    pub const FALSE_ORIGIN_LAT: u16 = 3085;
    pub const CENTER_LONG: u16 = 3088;
    pub const CENTER_LAT: u16 = 3089;
    pub const STRAIGHT_VERT_POLE_LONG: u16 = 3095;
}

/// The codes that keys hold.
mod code {
    pub const MODEL_PROJECTED: u16 = 1;
    pub const MODEL_GEOGRAPHIC: u16 = 2;
    pub const PIXEL_IS_AREA: u16 = 1;
    pub const WGS_84: u16 = 4326;
    pub const METRE: u16 = 9001;
    pub const DEGREE: u16 = 9102;
    /// No standard code applies, and further keys give the details.
    pub const USER_DEFINED: u16 = 32767;
}

/// The location of a key whose value is in the directory itself.
const IN_DIRECTORY: u16 = 0;
/// The location of a key whose value is a double: the TIFF tag of the array of doubles.
const IN_DOUBLE_PARAMS: u16 = 34736;

/// PROJ has one name for both stereographic projections, but GeoTIFF has a method for each.
const POLAR_STEREOGRAPHIC: &str = "polar stere";

/// A kind of projection that GeoTIFF has a code for.
struct Method {
    proj_name: &'static str,
    /// The value of [`key::COORD_TRANS`].
    code: u16,
    /// Each PROJ parameter, and the key that holds it.
    parameters: &'static [(&'static str, u16)],
}

const CENTRE_PARAMETERS: &[(&str, u16)] =
    &[("lon_0", key::CENTER_LONG), ("lat_0", key::CENTER_LAT)];
const CYLINDER_PARAMETERS: &[(&str, u16)] = &[
    ("lat_ts", key::STD_PARALLEL_1),
    ("lon_0", key::NAT_ORIGIN_LONG),
];

const METHODS: [Method; 9] = [
    Method {
        proj_name: "merc",
        code: 7,
        parameters: CYLINDER_PARAMETERS,
    },
    Method {
        proj_name: "lcc",
        code: 8,
        parameters: &[
            ("lat_1", key::STD_PARALLEL_1),
            ("lat_2", key::STD_PARALLEL_2),
            ("lon_0", key::FALSE_ORIGIN_LONG),
            ("lat_0", key::FALSE_ORIGIN_LAT),
        ],
    },
    Method {
        proj_name: "laea",
        code: 10,
        parameters: CENTRE_PARAMETERS,
    },
    Method {
        proj_name: "aea",
        code: 11,
        parameters: &[
            ("lat_1", key::STD_PARALLEL_1),
            ("lat_2", key::STD_PARALLEL_2),
            ("lon_0", key::NAT_ORIGIN_LONG),
            ("lat_0", key::NAT_ORIGIN_LAT),
        ],
    },
    Method {
        proj_name: "aeqd",
        code: 12,
        parameters: CENTRE_PARAMETERS,
    },
    Method {
        proj_name: "stere",
        code: 14,
        parameters: CENTRE_PARAMETERS,
    },
    Method {
        proj_name: POLAR_STEREOGRAPHIC,
        code: 15,
        parameters: &[
            ("lat_ts", key::NAT_ORIGIN_LAT),
            ("lon_0", key::STRAIGHT_VERT_POLE_LONG),
        ],
    },
    Method {
        proj_name: "eqc",
        code: 17,
        parameters: CENTRE_PARAMETERS,
    },
    Method {
        proj_name: "cea",
        code: 28,
        parameters: CYLINDER_PARAMETERS,
    },
];

/// The contents of the two TIFF tags that give the coordinate system.
pub struct GeoKeys {
    /// A header and then each key, as four numbers apiece.
    pub directory: Vec<u16>,
    /// The doubles that keys point to.
    pub doubles: Vec<f64>,
}

impl GeoKeys {
    /// Longitude and latitude on WGS 84.
    pub fn geographic() -> Self {
        let mut keys = DirectoryBuilder::default();
        keys.add_code(key::MODEL_TYPE, code::MODEL_GEOGRAPHIC);
        keys.add_code(key::RASTER_TYPE, code::PIXEL_IS_AREA);
        keys.add_code(key::GEOGRAPHIC_TYPE, code::WGS_84);
        keys.finish()
    }

    /// Metres on a projection's plane, or None if GeoTIFF has no code for the projection.
    pub fn projected(projection: &Projection) -> Option<Self> {
        let mut proj_name = parameter_text(projection, "proj")?;
        if proj_name == "stere" && parameter_number(projection, "lat_ts").is_some() {
            proj_name = POLAR_STEREOGRAPHIC;
        }
        let method = METHODS
            .iter()
            .find(|method| method.proj_name == proj_name)?;

        let mut keys = DirectoryBuilder::default();
        keys.add_code(key::MODEL_TYPE, code::MODEL_PROJECTED);
        keys.add_code(key::RASTER_TYPE, code::PIXEL_IS_AREA);
        keys.add_code(key::PROJECTED_TYPE, code::USER_DEFINED);
        keys.add_code(key::PROJECTION, code::USER_DEFINED);
        keys.add_code(key::COORD_TRANS, method.code);
        keys.add_code(key::LINEAR_UNITS, code::METRE);
        for &(name, key) in method.parameters {
            keys.add_double(key, parameter_number(projection, name).unwrap_or(0.0));
        }

        if let Some(sphere_radius_m) = parameter_number(projection, "R") {
            keys.add_code(key::GEOGRAPHIC_TYPE, code::USER_DEFINED);
            keys.add_code(key::GEODETIC_DATUM, code::USER_DEFINED);
            keys.add_code(key::ANGULAR_UNITS, code::DEGREE);
            keys.add_code(key::ELLIPSOID, code::USER_DEFINED);
            keys.add_double(key::SEMI_MAJOR_AXIS, sphere_radius_m);
            keys.add_double(key::SEMI_MINOR_AXIS, sphere_radius_m);
        } else {
            keys.add_code(key::GEOGRAPHIC_TYPE, code::WGS_84);
        }
        Some(keys.finish())
    }
}

/// One key of the directory.
struct KeyEntry {
    key: u16,
    /// [`IN_DIRECTORY`] or [`IN_DOUBLE_PARAMS`].
    location: u16,
    /// The code, or the index of the double.
    value: u16,
}

/// Collects keys in any order.
#[derive(Default)]
struct DirectoryBuilder {
    entries: Vec<KeyEntry>,
    doubles: Vec<f64>,
}

impl DirectoryBuilder {
    fn add_code(&mut self, key: u16, code: u16) {
        self.entries.push(KeyEntry {
            key,
            location: IN_DIRECTORY,
            value: code,
        });
    }

    fn add_double(&mut self, key: u16, number: f64) {
        self.entries.push(KeyEntry {
            key,
            location: IN_DOUBLE_PARAMS,
            value: self.doubles.len() as u16,
        });
        self.doubles.push(number);
    }

    fn finish(mut self) -> GeoKeys {
        // The standard requires ascending order.
        self.entries.sort_unstable_by_key(|entry| entry.key);

        // The header is the directory's version (1), the keys' revision (1.0) and their count.
        let mut directory = vec![1, 1, 0, self.entries.len() as u16];
        for entry in self.entries {
            let value_count = 1;
            directory.extend([entry.key, entry.location, value_count, entry.value]);
        }
        GeoKeys {
            directory,
            doubles: self.doubles,
        }
    }
}

/// The value in the term `+name=value` of a projection's PROJ string.
fn parameter_text<'a>(projection: &'a Projection, name: &str) -> Option<&'a str> {
    projection.definition().split(' ').find_map(|term| {
        term.strip_prefix('+')?
            .strip_prefix(name)?
            .strip_prefix('=')
    })
}

fn parameter_number(projection: &Projection, name: &str) -> Option<f64> {
    parameter_text(projection, name)?.parse().ok()
}
