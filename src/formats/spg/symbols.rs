//! Storm features: cells, tracks, hail, mesocyclones and vortex signatures (Figure 3-14).

use kurbo::Point;

use super::Decoder;
use super::packets::Packet;
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{Codes as CodeList, name_of};
use crate::formats::reader::Width::*;
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Dash, Fact, Mark, MarkKind, Pen, Symbol, Text};

const HAIL: Colour = Colour::rgb(0x3DFF6E);
const MESOCYCLONE: Colour = Colour::rgb(0xFFE600);
const VORTEX: Colour = Colour::rgb(0xFF3B3B);
const EXTRAPOLATED: Colour = Colour::rgb(0xB4B9C3);
const BEYOND_RANGE: i64 = -999;

const FEATURE_TYPES: CodeList = &[
    (1, "mesocyclone, extrapolated"),
    (2, "correlated shear, extrapolated"),
    (3, "mesocyclone"),
    (4, "correlated shear"),
    (5, "TVS, extrapolated"),
    (6, "ETVS, extrapolated"),
    (7, "TVS"),
    (8, "ETVS"),
    (9, "strong circulation with a low base"),
    (10, "strong circulation aloft"),
    (11, "weak circulation"),
];

/// The characters of packet 2: the group, the name and the shape.
const SPECIAL_SYMBOLS: [(u8, &str, &str, &str); 5] = [
    (b'!', "Past tracks", "Past position", "dot"),
    (b'"', "Storm cells", "Storm cell", "storm cell"),
    (b'#', "Forecast tracks", "Forecast position", "plus"),
    (b'$', "Past tracks", "Past circulation", "diamond"),
    (b'%', "Forecast tracks", "Forecast circulation", "cross"),
];

/// The group, the name and the mark.
pub type Feature = (&'static str, &'static str, Mark);

fn named(at: Point, shape: &'static str, colour: Colour) -> Mark {
    Mark::symbol(at, Symbol::Named(shape)).coloured(colour)
}

/// A thin ring is weak and a thick one strong; spikes mark a strong one that reaches low.
pub fn circulation(at: Point, radius_km: f64, is_strong: bool, spikes: bool) -> Feature {
    let pen = Pen {
        colour: Some(MESOCYCLONE),
        width: if is_strong { 3.0 } else { 1.2 },
        dash: Dash::Solid,
    };
    (
        "Mesocyclones",
        "Mesocyclone",
        Mark::new(
            at,
            MarkKind::Circle {
                own_radius: radius_km,
                pen,
                spikes,
            },
        )
        .coloured(MESOCYCLONE),
    )
}

/// A feature that was not seen in this scan, but carried on from the last: grey, and dashed if it is a ring.
pub fn extrapolated((group, name, mut mark): Feature) -> Feature {
    let name = match &mut mark.kind {
        MarkKind::Circle { pen, .. } => {
            *pen = Pen {
                colour: Some(EXTRAPOLATED),
                width: 1.2,
                dash: Dash::Short,
            };
            "Extrapolated mesocyclone"
        }
        MarkKind::Symbol { label, .. } => {
            *label = "EXT".into();
            "Extrapolated vortex signature"
        }
        _ => name,
    };
    (group, name, mark.coloured(EXTRAPOLATED))
}

fn vortex(at: Point, is_elevated: bool) -> Feature {
    match is_elevated {
        true => (
            "Vortex signatures",
            "Elevated tornado vortex signature",
            named(at, "elevated vortex", VORTEX),
        ),
        false => (
            "Vortex signatures",
            "Tornado vortex signature",
            named(at, "vortex", VORTEX),
        ),
    }
}

/// Large for severe hail, small for any hail; filled from 50 % and open from 30 %.
fn hail(at: Point, any_percent: i64, severe_percent: i64, size_in: i64) -> Feature {
    let (shape, size) = match (severe_percent, any_percent) {
        (50.., _) => ("filled triangle", 1.5),
        (30.., _) => ("open triangle", 1.5),
        (_, 50..) => ("filled triangle", 0.9),
        (_, 30..) => ("open triangle", 0.9),
        _ => ("dot", 0.7),
    };
    let label = if size_in > 0 {
        format!("{size_in}\"")
    } else {
        String::new()
    };
    (
        "Hail",
        "Hail",
        Mark {
            size,
            ..Mark::new(
                at,
                MarkKind::Symbol {
                    symbol: Symbol::Named(shape),
                    label,
                },
            )
        }
        .coloured(HAIL),
    )
}

impl Decoder {
    pub(super) fn special_symbols(
        &mut self,
        reader: &mut Reader<'_>,
        packet: Packet,
    ) -> Result<()> {
        let at = self.read_point(reader)?;
        self.note_storm(at, packet);
        for &character in reader
            .characters("Symbols", reader.len())?
            .iter()
            .filter(|&&character| character > b' ' && !packet.is_table)
        {
            match SPECIAL_SYMBOLS.iter().find(|row| row.0 == character) {
                Some(&(_, group, name, shape)) => {
                    self.add(
                        reader,
                        group,
                        name,
                        Mark::symbol(at, Symbol::Named(shape)),
                        packet.span,
                    )?;
                }
                None => self.product.warn(
                    packet.span,
                    format!("special symbol {character:#04X} is not known, and is not drawn"),
                ),
            }
        }
        Ok(())
    }

    pub(super) fn storm_symbols(&mut self, reader: &mut Reader<'_>, packet: Packet) -> Result<()> {
        while !reader.is_empty() {
            let (start, at) = (reader.here(), self.read_point(reader)?);
            self.note_storm(at, packet);
            let mut attributes = Vec::new();
            let (group, name, mark) = match packet.code {
                3 | 11 => match reader.scaled("Radius", 0.25, "km")? {
                    0.0 => continue,
                    radius_km => circulation(at, radius_km, packet.code == 3, false),
                },
                12 | 26 => vortex(at, packet.code == 26),
                13 => hail(at, 100, 100, 0),
                14 => hail(at, 100, 30, 0),
                15 => (
                    "Storm identifiers",
                    "Storm cell",
                    Mark::text(at, Text::beside(reader.text("Storm ID", 2)?)).ranked(2),
                ),
                19 => {
                    let percent = With(|raw| {
                        if raw == BEYOND_RANGE {
                            "beyond the algorithm's range".into()
                        } else {
                            format!("{raw} %")
                        }
                    });
                    let items = [
                        ("Probability of hail", I16, percent),
                        ("Probability of severe hail", I16, percent),
                        ("Maximum hail size", I16, Unit("in")),
                    ];
                    let values @ [any, severe, size] = reader.numbers(items)?;
                    attributes.extend(
                        items.iter().zip(values).map(|((name, _, meaning), raw)| {
                            Fact::new(*name, meaning.describe(raw))
                        }),
                    );
                    hail(at, any, severe, size)
                }
                20 => {
                    let kind = reader.number("Point feature type", I16, Codes(FEATURE_TYPES))?;
                    let radius_km = reader.scaled("Point feature attribute", 0.25, "km")?;
                    attributes.extend(
                        name_of(FEATURE_TYPES, kind).map(|words| Fact::new("Feature", words)),
                    );
                    match kind {
                        1 | 2 => extrapolated(circulation(at, radius_km, false, false)),
                        3 | 4 | 9..=11 => {
                            circulation(at, radius_km, matches!(kind, 3 | 9 | 10), kind == 9)
                        }
                        5 | 6 => extrapolated(vortex(at, kind == 6)),
                        7 | 8 => vortex(at, kind == 8),
                        _ => {
                            self.product.warn(
                                reader.behind(4),
                                format!(
                                    "point feature type {kind} is not known, and is drawn as a dot"
                                ),
                            );
                            (
                                "Point features",
                                "Point feature",
                                Mark::symbol(at, Symbol::Named("dot")),
                            )
                        }
                    }
                }
                _ => {
                    let radius = reader.scaled("Radius", 1.0, "px")?;
                    (
                        "Storm cells",
                        "Storm circle",
                        Mark {
                            size: (radius as f32 / 5.0).clamp(0.4, 8.0),
                            ..Mark::symbol(at, Symbol::Sky(0))
                        },
                    )
                }
            };
            self.add(reader, group, name, mark, reader.since(start))?
                .attributes = attributes;
        }
        Ok(())
    }
}
