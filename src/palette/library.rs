//! The built-in palettes, which one a quantity takes, and loading users' own.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Palette, PaletteError};
use crate::scene::Quantity::{self, *};
use crate::{files, limits};

macro_rules! tables {
    ($($name:literal $extension:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../palettes/", $name, ".", $extension)))),*]
    };
}

/// Each name and its table. Workspaces store these names.
pub const BUILT_IN: [(&str, &str); 30] = tables![
    "reflectivity" "pal", "reflectivity-safe" "pal", "velocity" "pal", "velocity-safe" "pal", "spectrum-width" "pal",
    "precipitation" "pal", "precipitation-safe" "pal", "rain-rate" "pal", "rain-rate-safe" "pal", "echo-tops" "pal",
    "vil" "pal", "differential-reflectivity" "pal", "correlation" "pal", "specific-phase" "pal", "hydrometeors" "pal",
    "hydrometeors-safe" "pal", "infrared" "pal", "infrared-enhanced" "pal", "infrared-safe" "pal", "water-vapour" "pal",
    "water-vapour-safe" "pal", "visible" "pal", "cloud-amount" "pal", "grey" "cpt", "sequential" "cpt", "thermal" "cpt",
    "moisture" "cpt", "vegetation" "cpt", "diverging" "cpt", "classes" "cpt",
];

/// The usual palette for a quantity, or the one that is safe for colour-blind readers.
pub fn default_for(quantity: Quantity, colour_blind_safe: bool) -> &'static str {
    let (usual, safe) = match quantity {
        Reflectivity => ("reflectivity", "reflectivity-safe"),
        Velocity => ("velocity", "velocity-safe"),
        SpectrumWidth => ("spectrum-width", "sequential"),
        Precipitation => ("precipitation", "precipitation-safe"),
        PrecipitationRate => ("rain-rate", "rain-rate-safe"),
        EchoTops => ("echo-tops", "sequential"),
        Vil => ("vil", "sequential"),
        DifferentialReflectivity => ("differential-reflectivity", "sequential"),
        Correlation => ("correlation", "sequential"),
        SpecificPhase => ("specific-phase", "sequential"),
        Hydrometeor => ("hydrometeors", "hydrometeors-safe"),
        Infrared => ("infrared-enhanced", "infrared-safe"),
        WaterVapour => ("water-vapour", "water-vapour-safe"),
        Visible => ("visible", "visible"),
        Temperature => ("thermal", "sequential"),
        CloudAmount => ("cloud-amount", "cloud-amount"),
        Moisture => ("moisture", "moisture"),
        Vegetation => ("vegetation", "sequential"),
        Difference => ("diverging", "diverging"),
        Classes => ("classes", "sequential"),
        Grey => ("grey", "grey"),
        Other => ("sequential", "sequential"),
    };
    if colour_blind_safe { safe } else { usual }
}

pub fn built_in(name: &str) -> Option<Arc<Palette>> {
    static PARSED: [OnceLock<Option<Arc<Palette>>>; BUILT_IN.len()] =
        [const { OnceLock::new() }; BUILT_IN.len()];
    let ((name, table), parsed) = BUILT_IN
        .iter()
        .zip(&PARSED)
        .find(|((listed, _), _)| *listed == name)?;
    parsed
        .get_or_init(|| Palette::parse(name, table.as_bytes()).ok().map(Arc::new))
        .clone()
}

/// A built-in palette by its name, or else a file by its path.
pub fn load(name_or_path: &str) -> Result<Arc<Palette>, PaletteError> {
    if let Some(palette) = built_in(name_or_path) {
        return Ok(palette);
    }
    let path = Path::new(name_or_path);
    if !path.exists() && path.extension().is_none() {
        return Err(PaletteError::UnknownName(name_or_path.to_owned()));
    }
    let bytes =
        files::read(path, limits::TEXT_FILE_BYTES).map_err(|error| PaletteError::Unreadable {
            path: name_or_path.to_owned(),
            source: Arc::new(error),
        })?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let palette = Palette::parse(&name, &bytes).map_err(|source| PaletteError::Malformed {
        path: name_or_path.to_owned(),
        source,
    })?;
    Ok(Arc::new(palette))
}
