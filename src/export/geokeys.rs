//! A projection as GeoTIFF keys (OGC 19-008r4).

use crate::geo::Projection;

const USER_DEFINED: u16 = 32767;
const DOUBLE_PARAMS_TAG: u16 = 34736;

/// Each PROJ parameter and its key.
type Parameters = &'static [(&'static str, u16)];

/// Each PROJ name, its method's code, and its parameters.
const METHODS: [(&str, u16, Parameters); 9] = [
    ("merc", 7, &[("lat_ts", 3078), ("lon_0", 3080)]),
    (
        "lcc",
        8,
        &[
            ("lat_1", 3078),
            ("lat_2", 3079),
            ("lon_0", 3084),
            ("lat_0", 3085),
        ],
    ),
    ("laea", 10, &[("lon_0", 3088), ("lat_0", 3089)]),
    (
        "aea",
        11,
        &[
            ("lat_1", 3078),
            ("lat_2", 3079),
            ("lon_0", 3080),
            ("lat_0", 3081),
        ],
    ),
    ("aeqd", 12, &[("lon_0", 3088), ("lat_0", 3089)]),
    ("stere", 14, &[("lon_0", 3088), ("lat_0", 3089)]),
    ("polar stere", 15, &[("lat_ts", 3081), ("lon_0", 3095)]),
    ("eqc", 17, &[("lon_0", 3088), ("lat_0", 3089)]),
    ("cea", 28, &[("lat_ts", 3078), ("lon_0", 3080)]),
];

/// The key directory, and the doubles that it points to.
pub struct GeoKeys {
    pub directory: Vec<u16>,
    pub doubles: Vec<f64>,
}

impl GeoKeys {
    fn new(codes: &[(u16, u16)], numbers: &[(u16, f64)]) -> Self {
        let coded = codes.iter().map(|&(key, code)| [key, 0, 1, code]);
        let mut keys: Vec<[u16; 4]> = coded
            .chain(
                (0..)
                    .zip(numbers)
                    .map(|(index, &(key, _))| [key, DOUBLE_PARAMS_TAG, 1, index]),
            )
            .collect();
        keys.sort_unstable();
        keys.insert(0, [1, 1, 0, keys.len() as u16]);
        Self {
            directory: keys.into_flattened(),
            doubles: numbers.iter().map(|(_, number)| *number).collect(),
        }
    }

    /// WGS 84, with each pixel an area.
    pub fn geographic() -> Self {
        Self::new(&[(1024, 2), (1025, 1), (2048, 4326)], &[])
    }

    /// None for a projection that GeoTIFF has no code for.
    pub fn projected(projection: &Projection) -> Option<Self> {
        let word = |name: &str| {
            projection.definition().split(' ').find_map(|term| {
                term.strip_prefix('+')?
                    .strip_prefix(name)?
                    .strip_prefix('=')
            })
        };
        let number = |name: &str| word(name)?.parse::<f64>().ok();
        let name = if word("proj")? == "stere" && number("lat_ts").is_some() {
            "polar stere"
        } else {
            word("proj")?
        };
        let &(_, method, parameters) = METHODS.iter().find(|row| row.0 == name)?;
        // Projected, pixels as areas, a projection of its own in metres.
        let mut codes = vec![
            (1024, 1),
            (1025, 1),
            (3072, USER_DEFINED),
            (3074, USER_DEFINED),
            (3075, method),
            (3076, 9001),
        ];
        let mut numbers: Vec<(u16, f64)> = parameters
            .iter()
            .map(|&(name, key)| (key, number(name).unwrap_or(0.0)))
            .collect();
        match number("R") {
            Some(radius_m) => {
                codes.extend([
                    (2048, USER_DEFINED),
                    (2050, USER_DEFINED),
                    (2054, 9102),
                    (2056, USER_DEFINED),
                ]);
                numbers.extend([(2057, radius_m), (2058, radius_m)]);
            }
            None => codes.push((2048, 4326)),
        }
        Some(Self::new(&codes, &numbers))
    }
}
