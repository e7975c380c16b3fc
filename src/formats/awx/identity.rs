//! Works out a product's satellite and channel, where its second-level header leaves them open.
//!
//! FY-4 images do not say which FY-4 took them, and grids and winds have no channel. The names
//! stored in the file are tried first, by [`name_from_header`]. The file's own name only fills in
//! what is still unknown, in [`name_from_file`]. The series traits show what is known already.

use std::fmt;
use std::ops::Range;

use super::file_header::StoredNames;
use super::series;
use crate::scene::{Product, file_name_facts};

/// FY-4B was launched on 2 June 2021 (UTC). This is the start of that day, in Unix time.
const FY4B_LAUNCH_SECOND: i64 = 1_622_592_000;

/// The wavelengths at which FY-4 has two channels, both at 3.7 µm but of different gain.
const TWIN_CHANNELS_UM: Range<f64> = 3.0..5.0;

/// A channel as file names give it.
#[derive(Clone, Copy)]
struct NamedChannel {
    /// The part of a file name that stands for the channel.
    code: &'static str,
    /// What titles call the channel.
    label: &'static str,
}

const INFRARED: NamedChannel = NamedChannel::new("IR1", "infrared");
const WATER_VAPOUR: NamedChannel = NamedChannel::new("IR3", "water vapour");

/// The channels of SAT2004 names (section 2.2.2).
const SAT2004_CHANNELS: &[NamedChannel] = &[
    INFRARED,
    NamedChannel::new("IR2", "split window"),
    WATER_VAPOUR,
    NamedChannel::new("IR4", "mid-infrared"),
    NamedChannel::new("VIS", "visible"),
    NamedChannel::new("VS1", "visible 1"),
    NamedChannel::new("VS2", "visible 2"),
    NamedChannel::new("VS3", "visible 3"),
    NamedChannel::new("VS4", "visible 4"),
];

/// FY-4's two channels at [`TWIN_CHANNELS_UM`].
const TWIN_CHANNELS: &[NamedChannel] = &[
    NamedChannel::new("C007", "channel 7"),
    NamedChannel::new("C008", "channel 8"),
];

impl NamedChannel {
    const fn new(code: &'static str, label: &'static str) -> Self {
        Self { code, label }
    }

    /// The first of `channels` that a file's name mentions.
    fn find_in(file_name: &str, channels: &[Self]) -> Option<Self> {
        let parts = name_parts(file_name);
        channels
            .iter()
            .find(|channel| parts.iter().any(|part| part == channel.code))
            .copied()
    }

    /// The channel that winds were tracked in, from the second and third letters of a SAT96 name.
    fn of_winds(sat96_name: &str) -> Option<Self> {
        match sat96_name.to_uppercase().get(1..3)? {
            "WD" => Some(INFRARED),
            "WW" => Some(WATER_VAPOUR),
            _ => None,
        }
    }

    /// Puts the channel into the product's name, and into the series trait `trait_name`.
    fn assign_to(self, product: &mut Product, trait_name: &'static str) {
        product.qualify_name(self.label);
        product.add_series_trait(trait_name, self.code);
    }
}

/// One Fengyun satellite. It is displayed as people write it, as in `FY-2G`.
#[derive(Clone, Copy)]
struct Fengyun {
    /// The digit of the series.
    number: char,
    letter: char,
}

impl Fengyun {
    const fn fy4(letter: char) -> Self {
        Self {
            number: '4',
            letter,
        }
    }

    /// Accepts spellings such as `FY2G`, `fy2g` and `FY-2G`.
    fn parse(text: &str) -> Option<Self> {
        let name = text.to_uppercase().replace(['-', ' '], "");
        let &[b'F', b'Y', number @ b'1'..=b'9', letter @ b'A'..=b'Z'] = name.as_bytes() else {
            return None;
        };
        Some(Self {
            number: number.into(),
            letter: letter.into(),
        })
    }

    /// The first FY-4 satellite that a file's name mentions.
    fn find_fy4_in(file_name: &str) -> Option<Self> {
        name_parts(file_name)
            .iter()
            .filter_map(|part| Self::parse(part))
            .find(|satellite| satellite.number == '4')
    }

    /// Puts the satellite into the title and series traits of a product whose source lacks it.
    fn assign_to(self, product: &mut Product) {
        product.shown_source = Some(self.to_string());
        let code = format!("FY{}{}", self.number, self.letter);
        product.add_series_trait(series::SATELLITE, code);
    }
}

impl fmt::Display for Fengyun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FY-{}{}", self.number, self.letter)
    }
}

/// FY-4 images give their wavelength in place of the satellite's letter: `FY4-108` is 10.8 µm.
pub fn fy4_wavelength_um(source: &str) -> Option<f64> {
    let source = source.to_uppercase();
    let tenths: u16 = source.strip_prefix("FY4-")?.parse().ok()?;
    Some(f64::from(tenths) / 10.0)
}

/// Whether the source is an FY-4, be it named by its letter or by a wavelength.
pub fn is_fy4(source: &str) -> bool {
    source.to_uppercase().replace('-', "").starts_with("FY4")
}

/// Names the satellite and the channel from what the file itself holds.
pub fn name_from_header(product: &mut Product, stored_names: &StoredNames) {
    product.keep_former_name();
    if let Some(wavelength_um) = fy4_wavelength_um(&product.source) {
        match which_fy4(product, stored_names, wavelength_um) {
            Some(satellite) => satellite.assign_to(product),
            None => product.shown_source = Some("FY-4".into()),
        }
    } else if let Some(satellite) = Fengyun::parse(&product.source) {
        product.shown_source = Some(satellite.to_string());
    }

    if lacks_channel(product)
        && let Some(channel) = NamedChannel::find_in(&stored_names.sat2004, SAT2004_CHANNELS)
            .or_else(|| NamedChannel::of_winds(&stored_names.sat96))
    {
        channel.assign_to(product, series::NAMED_CHANNEL);
        product.fact("Channel", channel.label);
    }
}

/// Takes from the file's name whatever [`name_from_header`] could not find.
pub fn name_from_file(product: &mut Product, file_name: &str) {
    let wavelength_um = fy4_wavelength_um(&product.source);
    let lacks_satellite = wavelength_um.is_some() && !has_trait(product, series::SATELLITE);
    if lacks_satellite && let Some(satellite) = Fengyun::find_fy4_in(file_name) {
        satellite.assign_to(product);
        product.fact(
            file_name_facts::SATELLITE,
            format!("{satellite} (the header does not say which FY-4)"),
        );
    }

    if lacks_channel(product)
        && let Some(channel) = NamedChannel::find_in(file_name, SAT2004_CHANNELS)
    {
        channel.assign_to(product, series::NAMED_CHANNEL);
        product.fact(
            file_name_facts::CHANNEL,
            format!("{} (the header does not say which)", channel.label),
        );
    }

    if let Some(wavelength_um) = wavelength_um
        && TWIN_CHANNELS_UM.contains(&wavelength_um)
        && let Some(channel) = NamedChannel::find_in(file_name, TWIN_CHANNELS)
    {
        channel.assign_to(product, series::TWIN_CHANNEL);
    }
}

/// Tells FY-4A from FY-4B by a stored name, or else by the date, or else by the wavelength.
fn which_fy4(product: &Product, stored_names: &StoredNames, wavelength_um: f64) -> Option<Fengyun> {
    let named = Fengyun::find_fy4_in(&stored_names.satellite)
        .or_else(|| Fengyun::find_fy4_in(&stored_names.sat2004));
    if named.is_some() {
        return named;
    }
    if let Some(time) = product.time
        && time.as_second() < FY4B_LAUNCH_SECOND
    {
        return Some(Fengyun::fy4('A'));
    }
    // The two differ in their lower water vapour channels.
    match wavelength_um {
        7.05..7.25 => Some(Fengyun::fy4('A')),
        6.85..7.05 | 7.25..7.5 => Some(Fengyun::fy4('B')),
        _ => None,
    }
}

/// Whether the product is a grid or a discrete field whose channel is not known yet.
///
/// Their headers give an element but no channel, though one element is made from several channels.
fn lacks_channel(product: &Product) -> bool {
    has_trait(product, series::ELEMENT) && !has_trait(product, series::NAMED_CHANNEL)
}

fn has_trait(product: &Product, name: &str) -> bool {
    product.series_traits.contains_key(name)
}

/// The runs of letters and digits in a file's name, in upper case and without its folders.
fn name_parts(path: &str) -> Vec<String> {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.split(|character: char| !character.is_ascii_alphanumeric())
        .map(str::to_uppercase)
        .collect()
}
