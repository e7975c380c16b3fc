//! The symbols that a scene can hold. `render/symbols.rs` has their shapes.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Icing {
    Plain,
    Clear,
    Rime,
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// WMO present weather, 0 to 99.
    Weather(u8),
    /// Oktas; 9 is obscured and 10 missing.
    Sky(u8),
    /// WMO pressure tendency, 0 to 8.
    Tendency(u8),
    /// WMO cloud types, 1 to 9.
    LowCloud(u8),
    MiddleCloud(u8),
    HighCloud(u8),
    /// From 0 (trace) to 3 (severe).
    Icing(Icing, u8),
    /// From 1 (light) to 3 (severe).
    Turbulence(u8),
    /// 0 is becalmed; 1 to 8 run clockwise from north-east.
    ShipCourse(u8),
    /// The feather for this many knots.
    Feather(u8),
    High,
    Low,
    /// A symbol that is, by convention, letters.
    Letters(&'static str),
    /// Any other shape, by its name in the table of shapes.
    Named(&'static str),
}

impl Symbol {
    pub fn letters(self) -> Option<&'static str> {
        match self {
            Self::High => Some("H"),
            Self::Low => Some("L"),
            Self::Letters(letters) => Some(letters),
            _ => None,
        }
    }

    pub fn description(self) -> String {
        const INTENSITIES: [&str; 4] = ["trace", "light", "moderate", "severe"];
        let intensity = |level: u8| INTENSITIES[usize::from(level.min(3))];
        match self {
            Self::Weather(code) => format!("weather {code:02}"),
            Self::Sky(9) => "sky obscured".into(),
            Self::Sky(10..) => "sky cover missing".into(),
            Self::Sky(oktas) => format!("sky cover {oktas}/8"),
            Self::Tendency(code) => format!("pressure tendency {code}"),
            Self::LowCloud(code) => format!("low cloud {code}"),
            Self::MiddleCloud(code) => format!("middle cloud {code}"),
            Self::HighCloud(code) => format!("high cloud {code}"),
            Self::Icing(Icing::Plain, level) => format!("{} icing", intensity(level)),
            Self::Icing(kind, level) => {
                format!("{} {kind:?} icing", intensity(level)).to_lowercase()
            }
            Self::Turbulence(level) => format!("{} turbulence", intensity(level)),
            Self::ShipCourse(code) => format!("ship's course {code}"),
            Self::Feather(knots) => format!("{knots} kt"),
            Self::High => "high".into(),
            Self::Low => "low".into(),
            Self::Letters(name) | Self::Named(name) => name.into(),
        }
    }
}
