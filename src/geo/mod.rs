//! Geography: positions on the earth, and the ways from them to flat coordinates and back.
//!
//! A point of a product reaches the map in two steps:
//!
//! ```text
//! local coordinates --Georef--> LatLon --Projection--> projected plane
//! ```
//!
//! - [`LatLon`] is a position on the WGS84 ellipsoid. `longitude` deals with the date line, and
//!   `spelling` reads positions as people write them.
//! - [`Georef`] says where a product's local coordinates lie, by a formula or by a [`Mesh`].
//! - [`Projection`] maps the earth to a plane, with one of the libraries in `engine`.
//!   [`ProjectionChoice`] is the projection that a user asks for.
//! - [`ReferenceSystem`] is the projection that a GIS file is stored in.
//! - [`trace`] carries whole lines and areas through such mappings, and [`clip`] cuts them to a
//!   rectangle. [`ring`] tells what is inside an area.
//! - [`beam`] relates range along a radar beam to distance and height.
//! - [`Patch`] stands in for a projection over a small area, and is far quicker.
//! - [`basemap`] holds the built-in coasts, borders and roads, and [`places`] the towns, airports,
//!   counties and radar sites.
//!
//! This module uses no other part of the crate.

pub mod basemap;
pub mod beam;
mod choice;
pub mod clip;
mod engine;
mod error;
mod georef;
mod longitude;
mod mesh;
mod patch;
pub mod places;
mod position;
mod projection;
mod reference_system;
pub mod ring;
mod spelling;
pub mod trace;

pub use choice::ProjectionChoice;
pub use error::{ParseLatLonError, ProjectionError};
pub use georef::Georef;
pub use longitude::{unwrap_longitudes, wrap_degrees};
pub use mesh::Mesh;
pub use patch::Patch;
pub use position::{Course, LatLon};
pub use projection::{Pole, Projection};
pub use reference_system::ReferenceSystem;
pub use spelling::{Angle, Axis, with_plain_numerals};

/// The length of a degree of latitude, for estimates.
pub const METRES_PER_DEGREE: f64 = 111_195.0;

/// The whole earth, with the longitude as x and the latitude as y.
pub const WORLD_DEG: kurbo::Rect = kurbo::Rect::new(-180.0, -90.0, 180.0, 90.0);

/// The equatorial radius of the WGS84 ellipsoid.
const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
/// The radius of a sphere of the earth's size.
const MEAN_RADIUS_M: f64 = 6_371_000.0;

#[cfg(test)]
mod tests;
