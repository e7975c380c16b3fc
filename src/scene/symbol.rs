//! The weather symbols that a scene can hold, by their meaning. Their shapes are in
//! `render/symbols.rs`.

/// The kind of ice that forms on an aircraft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Icing {
    /// The kind is not stated.
    Plain,
    Clear,
    Rime,
    Mixed,
}

/// A symbol of a weather chart or a radar product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// WMO present weather, 0 to 99.
    Weather(u8),
    /// Sky cover in oktas; 9 is obscured and 10 is missing.
    Sky(u8),
    /// WMO pressure tendency, 0 to 8.
    Tendency(u8),
    /// WMO type of low cloud, 1 to 9.
    LowCloud(u8),
    /// WMO type of middle cloud, 1 to 9.
    MiddleCloud(u8),
    /// WMO type of high cloud, 1 to 9.
    HighCloud(u8),
    /// The kind of icing, and its intensity from 0 (trace) to 3 (severe).
    Icing(Icing, u8),
    /// The intensity, from 1 (light) to 3 (severe).
    Turbulence(u8),
    /// 0 is becalmed; 1 to 8 run clockwise from north-east.
    ShipCourse(u8),
    /// The feather of a wind barb for this many knots.
    Feather(u8),
    /// A centre of high pressure.
    High,
    /// A centre of low pressure.
    Low,
    /// A symbol that is, by convention, letters.
    Letters(&'static str),
    /// Any other shape, by its name in the table of shapes.
    Named(&'static str),
}

impl Symbol {
    /// The letters of a symbol that is drawn as text.
    pub fn letters(self) -> Option<&'static str> {
        match self {
            Self::High => Some("H"),
            Self::Low => Some("L"),
            Self::Letters(letters) => Some(letters),
            _ => None,
        }
    }

    /// What the symbol means, such as "sky cover 3/8".
    pub fn description(self) -> String {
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

/// The name of an intensity of icing or turbulence.
fn intensity(level: u8) -> &'static str {
    match level {
        0 => "trace",
        1 => "light",
        2 => "moderate",
        3.. => "severe",
    }
}
