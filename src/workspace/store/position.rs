//! A position in a workspace's file: `{ lat = 38.8, lon = -90.5 }`, or text such as
//! `"38.8N 90.5W"`.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::geo::LatLon;

/// For `deserialize_with` on a field that may be left out.
pub fn read_position<'de, D: Deserializer<'de>>(from: D) -> Result<Option<LatLon>, D::Error> {
    from.deserialize_any(PositionVisitor).map(Some)
}

struct PositionVisitor;

impl<'de> Visitor<'de> for PositionVisitor {
    type Value = LatLon;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a position such as { lat = 38.8, lon = -90.5 } or \"38.8N 90.5W\"")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<LatLon, E> {
        LatLon::parse(text).map_err(E::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<LatLon, A::Error> {
        LatLon::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, pair: A) -> Result<LatLon, A::Error> {
        LatLon::deserialize(SeqAccessDeserializer::new(pair))
    }
}
