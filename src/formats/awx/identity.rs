//! Which satellite and channel a product is from, where its second-level header does not say it plainly.
//!
//! The names stored in the file come first. The file's own name only fills in what they leave open.

use super::{CHANNEL, ELEMENT, EXTENDED_SATELLITE, SAT96_NAME, SAT2004_NAME};
use crate::scene::Product;

/// FY-4B was launched on 2 June 2021 (UTC).
const FY4B_LAUNCH_SECOND: i64 = 1_622_592_000;
/// Either satellite of the series.
const FY4: &str = "FY-4";

/// The channel codes of SAT2004 names.
const CHANNELS: [(&str, &str); 9] = [
    ("IR1", "infrared"),
    ("IR2", "split window"),
    ("IR3", "water vapour"),
    ("IR4", "mid-infrared"),
    ("VIS", "visible"),
    ("VS1", "visible 1"),
    ("VS2", "visible 2"),
    ("VS3", "visible 3"),
    ("VS4", "visible 4"),
];

/// FY-4 images give their wavelength in place of the satellite's letter: `FY4-108` is 10.8 µm.
pub fn fy4_wavelength_um(satellite: &str) -> Option<f64> {
    let tenths: u16 = satellite
        .to_uppercase()
        .strip_prefix("FY4-")?
        .parse()
        .ok()?;
    Some(f64::from(tenths) / 10.0)
}

pub fn band_name(wavelength_um: f64) -> &'static str {
    match wavelength_um {
        ..0.75 => "Visible",
        ..1.0 => "Near-infrared",
        ..3.0 => "Shortwave infrared",
        ..5.0 => "Mid-infrared",
        ..8.0 => "Water vapour",
        11.5..12.5 => "Split window",
        _ => "Infrared",
    }
}

/// `FY-2G` from `FY2G`, `fy2g` or `FY-2G`.
fn fengyun_name(stored: &str) -> Option<String> {
    let name = stored.to_uppercase().replace(['-', ' '], "");
    let &[b'F', b'Y', series @ b'1'..=b'9', letter @ b'A'..=b'Z'] = name.as_bytes() else {
        return None;
    };
    Some(format!("FY-{}{}", char::from(series), char::from(letter)))
}

/// The words of a file's name, without its folders.
fn words_of(name: &str) -> Vec<String> {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    name.split(|letter: char| !letter.is_ascii_alphanumeric())
        .map(str::to_uppercase)
        .collect()
}

fn fy4_named_in(name: &str) -> Option<String> {
    words_of(name)
        .iter()
        .filter_map(|word| fengyun_name(word))
        .find(|satellite| satellite.starts_with(FY4))
}

fn channel_named_in(name: &str) -> Option<&'static str> {
    let words = words_of(name);
    CHANNELS
        .iter()
        .find(|(code, _)| words.iter().any(|word| word == code))
        .map(|(_, channel)| *channel)
}

/// The second and third letters of a SAT96 name tell the two kinds of wind apart.
fn wind_channel(sat96_name: &str) -> Option<&'static str> {
    match sat96_name.to_uppercase().get(1..3)? {
        "WD" => Some("infrared"),
        "WW" => Some("water vapour"),
        _ => None,
    }
}

fn fy4_satellite(product: &Product, wavelength_um: f64) -> String {
    let stored = [EXTENDED_SATELLITE, SAT2004_NAME]
        .into_iter()
        .find_map(|fact| fy4_named_in(product.fact_value(fact)?));
    let is_early = product
        .time
        .is_some_and(|time| time.as_second() < FY4B_LAUNCH_SECOND);
    // The two differ in their lower water vapour channels.
    let by_evidence = match wavelength_um {
        _ if is_early => "FY-4A",
        6.85..7.05 | 7.25..7.5 => "FY-4B",
        7.05..7.25 => "FY-4A",
        _ => FY4,
    };
    stored.unwrap_or_else(|| by_evidence.to_owned())
}

/// Grids and winds have no channel in their header, though the same element is made from several.
fn lacks_channel(product: &Product) -> bool {
    product.fact_value(ELEMENT).is_some() && product.fact_value(CHANNEL).is_none()
}

fn set_channel(product: &mut Product, channel: &str) {
    product.qualify_name(channel);
    product.fact(CHANNEL, channel);
}

pub fn name_from_header(product: &mut Product) {
    product.keep_former_name();
    product.shown_source = match fy4_wavelength_um(&product.source) {
        Some(wavelength_um) => Some(fy4_satellite(product, wavelength_um)),
        None => fengyun_name(&product.source),
    };
    let stored_channel = product.fact_value(SAT2004_NAME).and_then(channel_named_in);
    let stored_channel = stored_channel.or_else(|| wind_channel(product.fact_value(SAT96_NAME)?));
    if lacks_channel(product)
        && let Some(channel) = stored_channel
    {
        set_channel(product, channel);
    }
}

pub fn name_from_file(product: &mut Product, file: &str) {
    if product.shown_source.as_deref() == Some(FY4)
        && let Some(satellite) = fy4_named_in(file)
    {
        product.fact(
            "Satellite in the file name",
            format!("{satellite} (the header does not say which FY-4)"),
        );
        product.shown_source = Some(satellite);
    }
    if lacks_channel(product)
        && let Some(channel) = channel_named_in(file)
    {
        product.qualify_name(channel);
        product.fact(
            "Channel in the file name",
            format!("{channel} (the header does not say which)"),
        );
    }
    // FY-4 has two channels at 3.7 µm, of different gain.
    let numbers = [("C007", 7), ("C008", 8)];
    if fy4_wavelength_um(&product.source)
        .is_some_and(|wavelength_um| (3.0..5.0).contains(&wavelength_um))
        && let Some((_, number)) = numbers
            .iter()
            .find(|(word, _)| words_of(file).iter().any(|named| named == word))
    {
        product.qualify_name(format!("channel {number}"));
    }
}
