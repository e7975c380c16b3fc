//! Decodes and draws three weather product formats: FCM ("Redbook") charts, SPG (Level III)
//! radar products and AWX satellite products.
mod formats;
mod geo;
mod limits;
mod scene;
mod text;
mod files;
mod palette;
mod render;
