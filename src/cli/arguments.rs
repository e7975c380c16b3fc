//! The command line's grammar. Its doc comments are the help and the manual page.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use crate::export::picture::Canvas;
use crate::geo::{LatLon, ProjectionChoice};
use crate::limits;

/// View FCM (Redbook) charts, SPG (TDWR and NEXRAD Level III) radar products and AWX satellite products
#[derive(Parser)]
#[command(name = "wxlens", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "Exit status: 0 on success, warnings included; 1 when a file cannot be used; 2 for a wrong call.\n\
    The paths sample:radar, sample:satellite and sample:chart are built-in synthetic products."
)]
pub struct Arguments {
    /// Files, folders or a saved workspace to open in the window
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Describe each product: source, time, fields and header facts
    Info {
        /// Files or folders
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Read the first field at places
    Probe {
        /// The product's file
        file: PathBuf,
        /// A place in degrees north and east; give as many as you like
        #[arg(long, required = true, value_name = "LAT,LON", allow_hyphen_values = true, value_parser = LatLon::parse)]
        at: Vec<LatLon>,
        /// Which product of a file of several, from 1
        #[arg(long, value_name = "N")]
        product: Option<NonZeroUsize>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Draw products or a saved workspace as PNG, SVG or an animated GIF
    Render(Render),
    /// Write data as GeoJSON, text, CSV or GeoTIFF
    Export(Export),
    /// Print what each byte of a file became
    Dump {
        /// The file, which need not decode
        file: PathBuf,
        /// Print only this many levels of the tree
        #[arg(long, value_name = "N")]
        depth: Option<NonZeroUsize>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Compare two files; exits 0 if they agree, 1 if they differ and 2 on trouble
    Diff {
        /// The first file
        a: PathBuf,
        /// The second file
        b: PathBuf,
    },
    /// Decode files and folders, and report every problem
    Check {
        /// Files or folders
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Fail on warnings too
        #[arg(long)]
        strict: bool,
        /// The number of threads [default: one for each core]
        #[arg(long, short, value_name = "N")]
        jobs: Option<NonZeroUsize>,
    },
    /// Write the manual pages and shell completions into a folder
    #[command(hide = true)]
    Manuals { folder: PathBuf },
}

/// What `render` and `export` share.
#[derive(Args)]
pub struct Batch {
    /// Files or folders
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Write one file for each product, with {name} and {time} filled into OUT
    #[arg(long)]
    pub each: bool,
    /// Which product of a file of several, from 1
    #[arg(long, value_name = "N")]
    pub product: Option<NonZeroUsize>,
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    pub batch: Batch,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1200x900", value_parser = parse_size)]
    pub size: [u32; 2],
    /// native, latlon, mercator, lambert, stereographic, azimuthal, globe, or a PROJ string [default: native]
    #[arg(long, value_name = "P", value_parser = str::parse::<ProjectionChoice>)]
    pub projection: Option<ProjectionChoice>,
    /// The centre of the picture [default: the middle of the first product]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true, value_parser = LatLon::parse)]
    pub center: Option<LatLon>,
    /// Linear magnification; 1 fits the first product
    #[arg(long, value_name = "Z", value_parser = parse_factor)]
    pub zoom: Option<f64>,
    /// A built-in palette, or a .pal or .cpt file
    #[arg(long, value_name = "NAME|FILE")]
    pub palette: Option<String>,
    /// Stretch the palette over these values, in the product's unit
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = parse_range)]
    pub range: Option<[f64; 2]>,
    /// Draw grids as labelled contours
    #[arg(long)]
    pub contours: bool,
    /// Draw the data alone, on a clear ground
    #[arg(long)]
    pub bare: bool,
    /// Use the light theme
    #[arg(long)]
    pub light: bool,
    /// Deal the products into this many linked panes
    #[arg(long, value_name = "N", conflicts_with = "each", value_parser = clap::value_parser!(u16).range(1..=limits::PANES as i64))]
    pub panes: Option<u16>,
    /// Magnify words and lines [default: 1, or more for a picture larger than a screen]
    #[arg(long, value_name = "S", value_parser = parse_factor)]
    pub scale: Option<f64>,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub batch: Batch,
    /// Which field, from 1, as `info` lists them
    #[arg(long, value_name = "N")]
    pub field: Option<NonZeroUsize>,
    /// Which table a CSV file holds, from 1, as `info` lists them
    #[arg(long, value_name = "N", conflicts_with = "field")]
    pub table: Option<NonZeroUsize>,
    /// Give GeoJSON a polygon for each cell
    #[arg(long)]
    pub cells: bool,
}

fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let sides = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
    let sides = sides.ok_or("expected a width and a height, such as 1200x900")?;
    Canvas::new(sides, None).map(|_| sides)
}

fn parse_factor(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|factor| (1e-6..=1e9).contains(factor))
        .ok_or("expected a number above zero")
}

fn parse_range(text: &str) -> Result<[f64; 2], &'static str> {
    let number = |word: &str| {
        word.trim()
            .parse::<f64>()
            .ok()
            .filter(|number| number.abs() < 1e12)
    };
    let ends = text
        .split_once(',')
        .and_then(|(low, high)| Some([number(low)?, number(high)?]));
    ends.filter(|[low, high]| low < high)
        .ok_or("expected two numbers, the lesser first, such as 200,300")
}

/// Lets `--at` take several places: no parser can tell `-4.2,110` from an option unless it follows one.
pub fn spread_places(words: impl Iterator<Item = std::ffi::OsString>) -> Vec<std::ffi::OsString> {
    let (mut spread, mut follows_place) = (Vec::<std::ffi::OsString>::new(), false);
    for word in words {
        let text = word.to_string_lossy();
        let is_place = text
            .split_once(',')
            .is_some_and(|(lat, _)| lat.trim().parse::<f64>().is_ok());
        if is_place && follows_place {
            spread.push("--at".into());
        }
        follows_place = text.starts_with("--at=")
            || (is_place && spread.last().is_some_and(|last| last == "--at"));
        spread.push(word);
    }
    spread
}
