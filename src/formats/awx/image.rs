//! Geostationary and polar-orbiter images (sections 4 and 5).

use super::calibration::Calibration;
use super::placement::{self, Placement};
use super::{
    CHANNEL, HUNDREDTHS_OF_DEGREE, LONGITUDE, Parts, codes, identity, longitude, read_cells,
    read_time, word,
};
use crate::formats::meaning::Meaning::*;
use crate::formats::meaning::{Meaning, YES_NO, name_of};
use crate::formats::reader::Width::*;
use crate::formats::reader::{Item, check_shape};
use crate::formats::{Reader, Result};
use crate::scene::{Colour, Field, Geometry, Levels, Product, Quantity, Scale};

const SCOPE_LATITUDE: Meaning = With(|raw| {
    if raw == 9999 {
        "not given".into()
    } else {
        HUNDREDTHS_OF_DEGREE.describe(raw)
    }
});

const RESOLUTION: Meaning = With(|raw| match raw {
    1..placement::FINEST_RESOLUTION => {
        format!("{raw} (nominal km; not the hundredths that are specified)")
    }
    _ => Scaled(0.01, "km").describe(raw),
});

/// From the width to the end of the header, both kinds are alike.
const COMMON: [Item; 21] = [
    ("Width", U16, Unit("pixels")),
    ("Height", U16, Unit("pixels")),
    word("First scan line", Plain),
    word("First pixel", Plain),
    word("Sampling rate", Plain),
    word("Scope north", SCOPE_LATITUDE),
    word("Scope south", SCOPE_LATITUDE),
    word("Scope west", LONGITUDE),
    word("Scope east", LONGITUDE),
    word("Centre latitude", HUNDREDTHS_OF_DEGREE),
    word("Centre longitude", LONGITUDE),
    word("Standard latitude 1 or longitude", HUNDREDTHS_OF_DEGREE),
    word("Standard latitude 2", HUNDREDTHS_OF_DEGREE),
    ("Horizontal resolution", U16, RESOLUTION),
    ("Vertical resolution", U16, RESOLUTION),
    word("Grid lines burnt in", YES_NO),
    word("Grey of grid lines", Plain),
    ("Palette length", U16, Unit("bytes")),
    ("Calibration length", U16, Unit("bytes")),
    ("Positioning length", U16, Unit("bytes")),
    word("Reserved", Spare),
];

const POLAR: [Item; 9] = [
    word(CHANNEL, With(codes::polar_channel)),
    word("Red channel", Plain),
    word("Green channel", Plain),
    word("Blue channel", Plain),
    word("Pass", Codes(&[(0, "descending"), (1, "ascending")])),
    ("Orbit number", U16, Plain),
    word("Bytes a pixel", Plain),
    word("Projection", Codes(codes::PROJECTIONS)),
    word("Polar product", Codes(codes::POLAR_PRODUCTS)),
];

/// What the part of the header in which the two kinds differ says.
struct Opening {
    quantity: Quantity,
    projection: i64,
    pixel_bytes: usize,
    /// The red, green and blue channels of a colour image.
    planes: Option<[i64; 3]>,
}

/// An image's field, and so its group, is named after the product.
fn rename(product: &mut Product, name: String) {
    let former = product.keep_former_name();
    former.groups = vec![(former.name.clone(), name.clone())];
    product.name = name;
}

fn polar_opening(product: &mut Product, header: &mut Reader<'_>) -> Result<Opening> {
    read_time(header, product, "End time")?;
    let [
        channel,
        red,
        green,
        blue,
        _,
        _,
        pixel_bytes,
        projection,
        kind,
    ] = header.facts(product, POLAR)?;
    let kind_name = name_of(codes::POLAR_PRODUCTS, kind).unwrap_or(if kind >= 100 {
        "TOVS image"
    } else {
        "Image"
    });
    product.name = format!("{kind_name}, {}", codes::polar_channel(channel));
    if channel == 0 {
        rename(
            product,
            format!("{kind_name}, channels {red}, {green}, {blue}"),
        );
    }
    if name_of(codes::POLAR_PRODUCTS, kind).is_none() {
        rename(product, format!("{}, product {kind}", product.name));
    }
    let quantity = match (kind, channel) {
        (7 | 8 | 12, _) => Quantity::Temperature,
        (0 | 100.., 1 | 2) => Quantity::Visible,
        (0 | 100.., 3..=5 | 101..=119 | 201..=204) => Quantity::Infrared,
        _ => Quantity::Other,
    };
    let planes = (channel == 0).then_some([red, green, blue]);
    Ok(Opening {
        quantity,
        projection,
        pixel_bytes: pixel_bytes.max(1) as usize,
        planes,
    })
}

fn geostationary_opening(product: &mut Product, header: &mut Reader<'_>) -> Result<Opening> {
    let items = [
        word(CHANNEL, Codes(codes::CHANNELS)),
        word("Projection", Codes(codes::PROJECTIONS)),
    ];
    let [channel, projection] = header.facts(product, items)?;
    product.name = name_of(codes::CHANNELS, channel)
        .map_or_else(|| format!("Channel {channel}"), str::to_owned);
    // FY-4 reuses the channel codes for other wavelengths.
    if let Some(wavelength_um) = identity::fy4_wavelength_um(&product.source) {
        let by_code = product
            .name
            .trim_end_matches(|letter: char| !letter.is_ascii_alphabetic() || letter == 'm');
        product.name = format!("{by_code} {wavelength_um} µm");
        rename(
            product,
            format!("{} {wavelength_um} µm", identity::band_name(wavelength_um)),
        );
    }
    let quantity = match channel {
        1 | 3 | 5 => Quantity::Infrared,
        2 => Quantity::WaterVapour,
        4 => Quantity::Visible,
        _ => Quantity::Other,
    };
    Ok(Opening {
        quantity,
        projection,
        pixel_bytes: 1,
        planes: None,
    })
}

pub fn read(product: &mut Product, parts: &mut Parts<'_>, is_polar: bool) -> Result<()> {
    let header = &mut parts.second_header;
    let start = header.here();
    product.source = header.text_fact(product, "Satellite", 8)?;
    product.time = read_time(header, product, "Start time")?;
    let Opening {
        quantity,
        projection,
        pixel_bytes,
        planes,
    } = if is_polar {
        polar_opening(product, header)?
    } else {
        geostationary_opening(product, header)?
    };
    let [
        width,
        height,
        first_line,
        first_pixel,
        sampling,
        north,
        south,
        west,
        east,
        lat,
        lon,
        standard_1,
        standard_2,
        across,
        down,
        has_lines,
        line_grey,
        palette_bytes,
        table_bytes,
        mesh_bytes,
        _,
    ] = header.facts(product, COMMON)?;
    let (span, shape) = (header.since(start), [height as usize, width as usize]);
    let palette = header.data("Palette", palette_bytes as usize);
    let mut table = header.split(table_bytes as usize);
    let table_span = table.ahead(usize::MAX);
    let entries = table.section("Calibration table", |table| {
        (0..table.len() / 2)
            .map(|entry| table.u16(format_args!("Entry {entry}")))
            .collect::<Result<Vec<_>>>()
    })?;
    let mesh = header.split(mesh_bytes as usize);
    let Some(data) = &mut parts.data else {
        return Ok(());
    };
    check_shape(height as usize, width as usize, span)?;

    let is_fy4 = product
        .source
        .to_uppercase()
        .replace('-', "")
        .starts_with("FY4");
    let degrees = |raw: i64| raw as f64 / 100.0;
    // Unprojected visible images count their lines and pixels four to an infrared one.
    let origin_factor = if quantity == Quantity::Visible && !is_polar {
        4.0
    } else {
        1.0
    };
    let placement = Placement {
        span,
        projection,
        shape,
        // 99.99 is a real longitude, so only all four together mean that there is no scope.
        scope: ([north, south, west, east] != [9999; 4]).then(|| {
            [
                degrees(north),
                degrees(south),
                longitude(west),
                longitude(east),
            ]
        }),
        centre: [degrees(lat), longitude(lon)],
        standard: [longitude(standard_1), degrees(standard_2)],
        step_m: [across, down].map(|raw| raw as f64 * 10.0),
        origin: [first_pixel, first_line].map(|raw| raw as f64),
        satellite_units: origin_factor / sampling.max(1) as f64,
    };
    let (geometry, frame) = placement::place(product, &placement, mesh);
    let calibration = Calibration {
        entries,
        span: table_span,
        quantity,
        is_polar,
        is_fy4,
        grid_line: (has_lines == 1).then_some(u32::from(line_grey as u16)),
    };

    let data_start = data.here();
    let fields = match planes {
        Some(channels) => colour_fields(product, data, shape, pixel_bytes, channels, &geometry)?,
        None => {
            // A wide enough record holds two bytes a pixel, whatever the kind of image.
            let pixel_bytes = if !is_polar && parts.record_bytes == 2 * width as usize {
                2
            } else {
                pixel_bytes
            };
            let (levels, storage) = read_cells(data, product, shape, pixel_bytes)?;
            let (quantity, unit, scale) = calibration.scale(product, &levels);
            let mut field = Field::new(shape, levels, geometry)
                .measuring(product.name.clone(), quantity, unit, scale)
                .stored(storage);
            field.embedded_colours = embedded_colours(palette);
            vec![field]
        }
    };
    fields
        .into_iter()
        .for_each(|field| product.add_field(field, frame.clone(), data.since(data_start)));
    Ok(())
}

fn embedded_colours(palette: &[u8]) -> Option<Vec<Colour>> {
    let [red, green, blue] = palette.as_chunks::<256>().0 else {
        return None;
    };
    let colours: Vec<Colour> = red
        .iter()
        .zip(green)
        .zip(blue)
        .map(|((&red, &green), &blue)| Colour([red, green, blue, 255]))
        .collect();
    Some(colours).filter(|_| palette.iter().any(|&byte| byte != 0))
}

/// The composite, then each of its planes.
fn colour_fields(
    product: &mut Product,
    data: &mut Reader<'_>,
    shape: [usize; 2],
    pixel_bytes: usize,
    channels: [i64; 3],
    geometry: &Geometry,
) -> Result<Vec<Field>> {
    let [rows, columns] = shape;
    data.spend_field(rows, columns)?;
    let mut fields = Vec::new();
    for (colour, channel) in ["Red", "Green", "Blue"].into_iter().zip(channels) {
        let (levels, storage) = read_cells(data, product, shape, pixel_bytes)?;
        let name = format!("{colour}: {}", codes::polar_channel(channel));
        fields.push(
            Field::new(shape, levels, geometry.clone())
                .measuring(name, Quantity::Grey, "1", Scale::linear(None, 1.0, 0.0))
                .stored(storage),
        );
    }
    let brightest = fields
        .iter()
        .filter_map(|field| field.statistics().max)
        .fold(255.0, f64::max) as u32;
    let pixel = |index: usize| {
        fields.first()?.levels.get(index)?;
        Some(fields.iter().fold(0, |rgb, field| {
            rgb << 8
                | (u64::from(field.levels.get(index).unwrap_or(0)) * 255 / u64::from(brightest))
                    as u32
        }))
    };
    let composite = Field::new(
        shape,
        Levels::U32((0..rows * columns).map_while(pixel).collect()),
        geometry.clone(),
    );
    let storage = fields
        .first()
        .map(|field| field.storage.clone())
        .unwrap_or_default();
    fields.insert(
        0,
        composite
            .measuring("Colour composite", Quantity::Other, "1", Scale::Rgb)
            .stored(storage),
    );
    Ok(fields)
}
