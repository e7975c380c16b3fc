//! The second-level headers of geostationary and polar-orbiter images (tables 1.5 and 1.11).
//!
//! The two differ only in the items between the start time and the width, which say what the image
//! shows. Reading those items also names the product.

use super::cells::RasterSize;
use super::degree_grid::Scope;
use super::items::{
    HUNDREDTHS_OF_DEGREE, LONGITUDE, degrees, longitude, read_end_time, read_satellite,
    read_start_time, word,
};
use super::placement::{FINEST_RESOLUTION, ImagePlacement};
use super::{codes, identity, series};
use crate::formats::meaning::Meaning::{Codes, Plain, Scaled, Spare, Unit, With};
use crate::formats::meaning::{YES_NO, name_of};
use crate::formats::reader::Item;
use crate::formats::reader::Width::U16;
use crate::formats::{Reader, Result};
use crate::scene::{Product, Quantity, RenamedGroup};

/// What each word of the scope holds when the header gives none.
const NO_SCOPE: i64 = 9999;

/// The kind of satellite that took an image.
#[derive(Clone, Copy, PartialEq)]
pub enum Orbit {
    Geostationary,
    Polar,
}

/// The fixed part of an image's second-level header.
pub struct ImageHeader {
    pub description: ImageDescription,
    pub placement: ImagePlacement,
    /// The pixel value of the grid lines, if any are burnt into the image.
    pub grid_line_pixel: Option<u32>,
    // The lengths of the three blocks that follow, in their order. An absent block has length 0.
    pub palette_bytes: usize,
    pub calibration_bytes: usize,
    pub positioning_bytes: usize,
}

/// The items in which the two kinds of header differ.
pub struct ImageDescription {
    pub quantity: Quantity,
    /// One of [`codes::PROJECTIONS`].
    projection: i64,
    pub pixel_bytes: usize,
    /// The red, green and blue channel codes of a colour image.
    pub rgb_channels: Option<[i64; 3]>,
}

impl ImageHeader {
    /// Reads the header as facts, and sets the product's source, time, name and series traits.
    pub fn read(header: &mut Reader<'_>, product: &mut Product, orbit: Orbit) -> Result<Self> {
        let start = header.here();
        product.source = read_satellite(header, product)?;
        product.time = read_start_time(header, product)?;
        let description = match orbit {
            Orbit::Geostationary => read_geostationary_items(header, product)?,
            Orbit::Polar => read_polar_items(header, product)?,
        };

        let mut fact = |item| header.fact(product, item);
        let columns = fact(Item::new("Width", U16, Unit("pixels")))? as usize;
        let rows = fact(Item::new("Height", U16, Unit("pixels")))? as usize;
        let first_line = fact(word("First scan line", Plain))?;
        let first_pixel = fact(word("First pixel", Plain))?;
        let sampling_rate = fact(word("Sampling rate", Plain))?;
        let north = fact(word("Scope north", With(describe_scope_latitude)))?;
        let south = fact(word("Scope south", With(describe_scope_latitude)))?;
        let west = fact(word("Scope west", LONGITUDE))?;
        let east = fact(word("Scope east", LONGITUDE))?;
        let centre_lat = fact(word("Centre latitude", HUNDREDTHS_OF_DEGREE))?;
        let centre_lon = fact(word("Centre longitude", LONGITUDE))?;
        let standard_1 = fact(word(
            "Standard latitude 1 or longitude",
            HUNDREDTHS_OF_DEGREE,
        ))?;
        let standard_2 = fact(word("Standard latitude 2", HUNDREDTHS_OF_DEGREE))?;
        let across = fact(Item::new(
            "Horizontal resolution",
            U16,
            With(describe_resolution),
        ))?;
        let down = fact(Item::new(
            "Vertical resolution",
            U16,
            With(describe_resolution),
        ))?;
        let has_grid_lines = fact(word("Grid lines burnt in", YES_NO))? == 1;
        let grid_line_grey = fact(word("Grey of grid lines", Plain))? as u16;
        let palette_bytes = fact(Item::new("Palette length", U16, Unit("bytes")))? as usize;
        let calibration_bytes = fact(Item::new("Calibration length", U16, Unit("bytes")))? as usize;
        let positioning_bytes = fact(Item::new("Positioning length", U16, Unit("bytes")))? as usize;
        fact(word("Reserved", Spare))?;

        // 99.99 is a real longitude, so only all four together mean that there is no scope.
        let has_scope = [north, south, west, east] != [NO_SCOPE; 4];
        let scope = Scope {
            north: degrees(north),
            south: degrees(south),
            west: longitude(west),
            east: longitude(east),
        };
        // Unprojected visible images count four lines and pixels to each infrared one.
        let is_geostationary_visible =
            orbit == Orbit::Geostationary && description.quantity == Quantity::Visible;
        let samples_per_satellite_pixel = if is_geostationary_visible { 4.0 } else { 1.0 };
        let placement = ImagePlacement {
            span: header.since(start),
            projection: description.projection,
            size: RasterSize { rows, columns },
            scope: has_scope.then_some(scope),
            centre_lat: degrees(centre_lat),
            centre_lon: longitude(centre_lon),
            standard_1_deg: longitude(standard_1),
            standard_2_deg: degrees(standard_2),
            // Resolutions are stored in hundredths of a kilometre.
            across_m: across as f64 * 10.0,
            down_m: down as f64 * 10.0,
            first_line: first_line as f64,
            first_pixel: first_pixel as f64,
            pixels_per_satellite_pixel: samples_per_satellite_pixel / sampling_rate.max(1) as f64,
        };
        Ok(Self {
            description,
            placement,
            grid_line_pixel: has_grid_lines.then_some(grid_line_grey.into()),
            palette_bytes,
            calibration_bytes,
            positioning_bytes,
        })
    }
}

fn describe_scope_latitude(raw: i64) -> String {
    match raw {
        NO_SCOPE => "not given".into(),
        _ => HUNDREDTHS_OF_DEGREE.describe(raw),
    }
}

fn describe_resolution(raw: i64) -> String {
    match raw {
        1..FINEST_RESOLUTION => {
            format!("{raw} (nominal km; not the hundredths that are specified)")
        }
        _ => Scaled(0.01, "km").describe(raw),
    }
}

/// Items 7 and 8 of table 1.5.
fn read_geostationary_items(
    header: &mut Reader<'_>,
    product: &mut Product,
) -> Result<ImageDescription> {
    let mut fact = |item| header.fact(product, item);
    let channel = fact(word("Channel", Codes(codes::GEOSTATIONARY_CHANNELS)))?;
    let projection = fact(word("Projection", Codes(codes::PROJECTIONS)))?;

    name_geostationary_image(product, channel);
    let quantity = match channel {
        1 | 3 => Quantity::Infrared,
        5 => Quantity::MidInfrared,
        2 => Quantity::WaterVapour,
        4 => Quantity::Visible,
        _ => Quantity::Other,
    };
    Ok(ImageDescription {
        quantity,
        projection,
        pixel_bytes: 1,
        rgb_channels: None,
    })
}

fn name_geostationary_image(product: &mut Product, channel: i64) {
    let channel_name = match name_of(codes::GEOSTATIONARY_CHANNELS, channel) {
        Some(name) => name.to_owned(),
        None => format!("Channel {channel}"),
    };
    let Some(wavelength_um) = identity::fy4_wavelength_um(&product.source) else {
        product.name = channel_name;
        let label = name_of(codes::FY2_CHANNEL_LABELS, channel);
        product.keywords.extend(label.map(str::to_owned));
        product.add_series_trait(series::CHANNEL, channel);
        return;
    };

    // FY-4 reuses the channel codes for other wavelengths, so the wavelength names the image.
    // Release 0.1.0 took the code's name and replaced the number and the "µm" at its end.
    let former_band = channel_name
        .trim_end_matches(|character: char| !character.is_ascii_alphabetic() || character == 'm');
    product.name = format!("{former_band} {wavelength_um} µm");
    let band = codes::band_name(wavelength_um);
    rename(product, format!("{band} {wavelength_um} µm"));
}

/// Items 7 to 20 of table 1.11.
fn read_polar_items(header: &mut Reader<'_>, product: &mut Product) -> Result<ImageDescription> {
    read_end_time(header, product)?;
    let mut fact = |item| header.fact(product, item);
    let channel = fact(word("Channel", With(codes::polar_channel)))?;
    let red = fact(word("Red channel", Plain))?;
    let green = fact(word("Green channel", Plain))?;
    let blue = fact(word("Blue channel", Plain))?;
    fact(word("Pass", Codes(&[(0, "descending"), (1, "ascending")])))?;
    fact(Item::new("Orbit number", U16, Plain))?;
    let pixel_bytes = fact(word("Bytes a pixel", Plain))?;
    let projection = fact(word("Projection", Codes(codes::PROJECTIONS)))?;
    let polar_product = fact(word("Polar product", Codes(codes::POLAR_PRODUCTS)))?;

    let rgb_channels = (channel == codes::THREE_CHANNELS).then_some([red, green, blue]);
    name_polar_image(product, polar_product, channel, rgb_channels);
    Ok(ImageDescription {
        quantity: polar_quantity(polar_product, channel),
        projection,
        pixel_bytes: pixel_bytes.max(1) as usize,
        rgb_channels,
    })
}

fn name_polar_image(
    product: &mut Product,
    polar_product: i64,
    channel: i64,
    rgb_channels: Option<[i64; 3]>,
) {
    let listed_name = name_of(codes::POLAR_PRODUCTS, polar_product);
    let kind = match listed_name {
        Some(name) => name,
        None if polar_product >= codes::FIRST_TOVS_PRODUCT => "TOVS image",
        None => "Image",
    };
    product.name = format!("{kind}, {}", codes::polar_channel(channel));
    product.add_series_trait(series::POLAR_PRODUCT, polar_product);
    product.add_series_trait(series::CHANNEL, channel);

    if let Some([red, green, blue]) = rgb_channels {
        rename(product, format!("{kind}, channels {red}, {green}, {blue}"));
        product.add_series_trait(series::RGB_CHANNELS, format!("{red},{green},{blue}"));
    }
    if listed_name.is_none() {
        let name = format!("{}, product {polar_product}", product.name);
        rename(product, name);
    }
}

fn polar_quantity(polar_product: i64, channel: i64) -> Quantity {
    match polar_product {
        // Sea surface temperature, land surface temperature and urban heat island.
        7 | 8 | 12 => Quantity::Temperature,
        // General and TOVS images show whatever their channel measures.
        0 | codes::FIRST_TOVS_PRODUCT.. => match channel {
            1 | 2 => Quantity::Visible,
            3 => Quantity::MidInfrared,
            4 | 5 | 101..=119 | 201..=204 => Quantity::Infrared,
            _ => Quantity::Other,
        },
        _ => Quantity::Other,
    }
}

/// Renames the product, and records its first name as the one that release 0.1.0 gave it.
///
/// An image's field, and so its group, is named after the product. Its former name is kept too.
fn rename(product: &mut Product, name: String) {
    let former = product.keep_former_name();
    former.groups = vec![RenamedGroup {
        former: former.name.clone(),
        present: name.clone(),
    }];
    product.name = name;
}
