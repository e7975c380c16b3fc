//! The built-in palettes, the default one for each quantity, and loading a palette from a file.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Palette, PaletteError, pal};
use crate::scene::Quantity;
use crate::scene::units::conversion;
use crate::{files, limits};

/// The name and the text of a table in `palettes/`, which is compiled into the program.
macro_rules! table {
    ($name:literal, $extension:literal) => {
        (
            $name,
            include_str!(concat!("../../palettes/", $name, ".", $extension)),
        )
    };
}

/// The name and the text of each built-in palette. Workspaces store these names.
pub const BUILT_IN: [(&str, &str); 38] = [
    table!("reflectivity", "pal"),
    table!("reflectivity-safe", "pal"),
    table!("velocity", "pal"),
    table!("velocity-safe", "pal"),
    table!("spectrum-width", "pal"),
    table!("precipitation", "pal"),
    table!("precipitation-safe", "pal"),
    table!("precipitation-mm", "pal"),
    table!("precipitation-mm-safe", "pal"),
    table!("precipitation-china", "pal"),
    table!("rain-rate", "pal"),
    table!("rain-rate-safe", "pal"),
    table!("rain-rate-mm", "pal"),
    table!("rain-rate-mm-safe", "pal"),
    table!("echo-tops", "pal"),
    table!("vil", "pal"),
    table!("differential-reflectivity", "pal"),
    table!("correlation", "pal"),
    table!("specific-phase", "pal"),
    table!("hydrometeors", "pal"),
    table!("hydrometeors-safe", "pal"),
    table!("infrared", "pal"),
    table!("infrared-enhanced", "pal"),
    table!("infrared-safe", "pal"),
    table!("infrared-convective", "pal"),
    table!("dvorak-bd", "pal"),
    table!("mid-infrared", "pal"),
    table!("water-vapour", "pal"),
    table!("water-vapour-safe", "pal"),
    table!("visible", "pal"),
    table!("cloud-amount", "pal"),
    table!("grey", "cpt"),
    table!("sequential", "cpt"),
    table!("thermal", "cpt"),
    table!("moisture", "cpt"),
    table!("vegetation", "cpt"),
    table!("diverging", "cpt"),
    table!("classes", "cpt"),
];

/// Which of a quantity's two default palettes is wanted.
#[derive(Clone, Copy, Debug)]
pub enum PaletteSet {
    Usual,
    ColourBlindSafe,
}

/// The name of the default palette for a quantity that is shown in this unit.
pub fn default_for(quantity: Quantity, unit: &str, set: PaletteSet) -> &'static str {
    let (usual, safe) = match quantity {
        Quantity::Reflectivity => ("reflectivity", "reflectivity-safe"),
        Quantity::Velocity => ("velocity", "velocity-safe"),
        Quantity::SpectrumWidth => ("spectrum-width", "sequential"),
        // Bands must begin at round numbers of the unit that the legend is in.
        Quantity::Precipitation if unit == "mm" => ("precipitation-mm", "precipitation-mm-safe"),
        Quantity::PrecipitationRate if unit == "mm/h" => ("rain-rate-mm", "rain-rate-mm-safe"),
        Quantity::Precipitation => ("precipitation", "precipitation-safe"),
        Quantity::PrecipitationRate => ("rain-rate", "rain-rate-safe"),
        Quantity::EchoTops => ("echo-tops", "sequential"),
        Quantity::Vil => ("vil", "sequential"),
        Quantity::DifferentialReflectivity => ("differential-reflectivity", "sequential"),
        Quantity::Correlation => ("correlation", "sequential"),
        Quantity::SpecificPhase => ("specific-phase", "sequential"),
        Quantity::Hydrometeor => ("hydrometeors", "hydrometeors-safe"),
        Quantity::Infrared => ("infrared-enhanced", "infrared-safe"),
        Quantity::MidInfrared => ("mid-infrared", "mid-infrared"),
        Quantity::WaterVapour => ("water-vapour", "water-vapour-safe"),
        Quantity::Visible => ("visible", "visible"),
        Quantity::Temperature => ("thermal", "sequential"),
        Quantity::CloudAmount => ("cloud-amount", "cloud-amount"),
        Quantity::Moisture => ("moisture", "moisture"),
        Quantity::Vegetation => ("vegetation", "sequential"),
        Quantity::Difference => ("diverging", "diverging"),
        Quantity::Classes => ("classes", "sequential"),
        Quantity::Grey => ("grey", "grey"),
        Quantity::Other => ("sequential", "sequential"),
    };
    match set {
        PaletteSet::Usual => usual,
        PaletteSet::ColourBlindSafe => safe,
    }
}

/// How well a palette suits some values. The first is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suitability {
    /// It is one of the quantity's own.
    Usual,
    /// Its values are in a unit that theirs convert to.
    SameUnit,
    Other,
}

impl Palette {
    pub fn suitability(&self, quantity: Quantity, unit: &str) -> Suitability {
        let sets = [PaletteSet::Usual, PaletteSet::ColourBlindSafe];
        let own_unit = self
            .unit
            .as_deref()
            .map(|own| pal::known_unit(own).unwrap_or(own));
        if sets
            .iter()
            .any(|set| default_for(quantity, unit, *set) == self.name)
        {
            Suitability::Usual
        } else if own_unit
            .is_some_and(|own| own.eq_ignore_ascii_case(unit) || conversion(unit, own).is_some())
        {
            Suitability::SameUnit
        } else {
            Suitability::Other
        }
    }
}

/// The built-in palette of that name. Each is parsed once, when it is first asked for.
pub fn built_in(name: &str) -> Option<Arc<Palette>> {
    static PARSED: [OnceLock<Option<Arc<Palette>>>; BUILT_IN.len()] =
        [const { OnceLock::new() }; BUILT_IN.len()];

    let index = BUILT_IN.iter().position(|(listed, _)| *listed == name)?;
    let (_, text) = BUILT_IN.get(index)?;
    let parse = || Palette::parse(name, text.as_bytes()).ok().map(Arc::new);
    PARSED.get(index)?.get_or_init(parse).clone()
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
