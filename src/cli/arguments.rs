//! The command line's grammar. Its doc comments are the help and the manual page.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::terminal::{Severity, print_problem};
use crate::derive::{RECIPES, Recipe};
use crate::export::picture::{Canvas, PictureSizeError};
use crate::geo::ProjectionChoice;
use crate::geo::places::{self, LocateError, Location};
use crate::limits;
use crate::workspace::Words;

/// View FCM (Redbook) charts, SPG (TDWR and NEXRAD Level III) radar products and AWX satellite
/// products
#[derive(Parser)]
#[command(name = "wxlens", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "Exit status: 0 on success, warnings included; 1 when a file cannot be used; \
    2 for a wrong call.\n\
    The paths sample:radar, sample:satellite and sample:chart are built-in synthetic products."
)]
pub struct Arguments {
    /// Files, folders or a saved workspace to open in the window
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<CommandArguments>,
}

/// The commands, each with its arguments.
#[derive(Subcommand)]
pub enum CommandArguments {
    /// List the series in files, folders and archives, with the words that find each
    List(ListArguments),
    /// Describe each product: source, time, fields and header facts
    Info(InfoArguments),
    /// Read the first field at places
    Probe(ProbeArguments),
    /// Draw products or a saved workspace as PNG, SVG or an animated GIF
    Render(Box<RenderArguments>),
    /// Write data as GeoJSON, text, CSV or GeoTIFF
    Export(ExportArguments),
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
    Check(CheckArguments),
    /// Write the manual pages and shell completions into a folder
    #[command(hide = true)]
    Manuals { folder: PathBuf },
}

/// The option `--derive`, which four commands share.
#[derive(Args)]
pub struct DeriveArguments {
    #[arg(help = derive_help())]
    #[arg(long = "derive", value_name = "RECIPE", value_parser = str::parse::<Recipe>)]
    pub recipe: Option<Recipe>,
}

fn derive_help() -> String {
    let mut help = "Work on what a recipe makes of the files, in the order named".to_owned();
    for recipe in RECIPES {
        help += &format!("; {recipe}: {}", recipe.summary);
    }
    help
}

/// The option `--only`, which four commands share.
#[derive(Args, Default)]
pub struct OnlyArguments {
    /// Keep the series that these words find: a town, site, name, identifier, code or tilt
    #[arg(long = "only", value_name = "WORDS", value_parser = parse_words)]
    pub query: Option<SeriesQuery>,
}

/// The words of `--only`.
#[derive(Clone)]
pub struct SeriesQuery {
    pub typed: String,
    pub words: Words,
}

/// The arguments of `list`.
#[derive(Args)]
pub struct ListArguments {
    /// Files or folders
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub only: OnlyArguments,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// The arguments of `info`.
#[derive(Args)]
pub struct InfoArguments {
    /// Files or folders
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub derive: DeriveArguments,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// The arguments of `probe`.
#[derive(Args)]
pub struct ProbeArguments {
    /// The product's file, or with --derive the recipe's inputs
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A place, such as 38.8,-90.5 or 38.8N 90.5W or "Moore, OK" or KDEN; give as many as you like
    #[arg(long, required = true, value_name = "LAT,LON|PLACE")]
    #[arg(allow_hyphen_values = true, value_parser = parse_place)]
    pub at: Vec<Location>,
    /// Which product of a file of several, from 1
    #[arg(long, value_name = "N", conflicts_with = "query")]
    pub product: Option<NonZeroUsize>,
    #[command(flatten)]
    pub only: OnlyArguments,
    #[command(flatten)]
    pub derive: DeriveArguments,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// The arguments of `check`.
#[derive(Args)]
pub struct CheckArguments {
    /// Files or folders
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    pub strict: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

/// What `render` and `export` share.
#[derive(Args)]
pub struct BatchArguments {
    /// Files or folders
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Write one file for each product, with {name} and {time} filled into OUT
    #[arg(long, conflicts_with = "recipe")]
    pub each: bool,
    #[command(flatten)]
    pub derive: DeriveArguments,
    /// Which product of a file of several, from 1
    #[arg(long, value_name = "N", conflicts_with = "query")]
    pub product: Option<NonZeroUsize>,
    #[command(flatten)]
    pub only: OnlyArguments,
    /// The number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

/// The arguments of `render`.
#[derive(Args)]
pub struct RenderArguments {
    #[command(flatten)]
    pub batch: BatchArguments,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1200x900", value_parser = parse_size)]
    pub size: [u32; 2],
    /// native, latlon, mercator, lambert, stereographic, azimuthal, globe, or a PROJ string
    /// [default: native]
    #[arg(long, value_name = "P", value_parser = str::parse::<ProjectionChoice>)]
    pub projection: Option<ProjectionChoice>,
    /// The centre of the picture, such as 38.8,-90.5 or "Moore, OK" [default: the middle of the
    /// first product]
    #[arg(long, visible_alias = "centre", value_name = "LAT,LON|PLACE")]
    #[arg(allow_hyphen_values = true, value_parser = parse_place)]
    pub center: Option<Location>,
    /// Linear magnification; 1 fits the first product
    #[arg(long, value_name = "Z", value_parser = parse_factor)]
    pub zoom: Option<f64>,
    /// A built-in palette, or a .pal, .wctpal, .cpt or .cmap file
    #[arg(long, value_name = "NAME|FILE")]
    pub palette: Option<String>,
    /// Stretch the palette over these values, in the product's unit
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = parse_range)]
    pub range: Option<[f64; 2]>,
    /// Draw grids as labelled contours
    #[arg(long)]
    pub contours: bool,
    /// Colour the features of map layers by this attribute
    #[arg(long, visible_alias = "color-by", value_name = "ATTRIBUTE")]
    pub colour_by: Option<String>,
    /// Label the features of map layers with this attribute; "" gives no labels
    #[arg(long, value_name = "ATTRIBUTE")]
    pub label_by: Option<String>,
    /// Fill the areas of map layers with this opacity, from 0 to 1 [default: as the file says]
    #[arg(long, value_name = "A", value_parser = parse_opacity)]
    pub fill: Option<f64>,
    /// Draw the data alone, on a clear ground
    #[arg(long)]
    pub bare: bool,
    /// Use the light theme
    #[arg(long)]
    pub light: bool,
    /// Name towns in Chinese, Japanese or Korean in those countries
    #[arg(long)]
    pub local_names: bool,
    /// Spread the products over this many linked panes
    #[arg(long, value_name = "N", conflicts_with_all = ["each", "recipe"])]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=limits::PANES as i64))]
    pub panes: Option<u16>,
    /// Magnify text and lines [default: 1, or more for a picture larger than a screen]
    #[arg(long, value_name = "S", value_parser = parse_factor)]
    pub scale: Option<f64>,
}

/// The arguments of `export`.
#[derive(Args)]
pub struct ExportArguments {
    #[command(flatten)]
    pub batch: BatchArguments,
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

/// An option's value that cannot be used.
#[derive(Debug, thiserror::Error)]
enum ValueError {
    #[error("expected a width and a height, such as 1200x900")]
    NotASize,
    #[error(transparent)]
    SizePastLimits(#[from] PictureSizeError),
    #[error("expected a number above zero")]
    NotAFactor,
    #[error("expected an opacity from 0 to 1, such as 0.4")]
    NotAnOpacity,
    #[error("expected two numbers, the lesser first, such as 200,300")]
    NotARange,
    #[error("expected some words, such as \"velocity 0.5\" or N0Q")]
    NoWords,
}

fn parse_words(text: &str) -> Result<SeriesQuery, ValueError> {
    let words = Words::of_query(text);
    if words.is_empty() {
        return Err(ValueError::NoWords);
    }
    Ok(SeriesQuery {
        typed: text.to_owned(),
        words,
    })
}

/// Says which place a bare name was taken to mean.
fn parse_place(text: &str) -> Result<Location, LocateError> {
    let location = places::locate(text)?;
    if let Some(assumption) = &location.assumption {
        print_problem(Severity::Note, assumption);
    }
    Ok(location)
}

fn parse_size(text: &str) -> Result<[u32; 2], ValueError> {
    let (width, height) = text.split_once(['x', 'X']).ok_or(ValueError::NotASize)?;
    let (Ok(width), Ok(height)) = (width.parse(), height.parse()) else {
        return Err(ValueError::NotASize);
    };
    Canvas::new([width, height], None)?;
    Ok([width, height])
}

fn parse_factor(text: &str) -> Result<f64, ValueError> {
    match text.parse() {
        Ok(factor) if (1e-6..=1e9).contains(&factor) => Ok(factor),
        _ => Err(ValueError::NotAFactor),
    }
}

fn parse_opacity(text: &str) -> Result<f64, ValueError> {
    match text.parse() {
        Ok(opacity) if (0.0..=1.0).contains(&opacity) => Ok(opacity),
        _ => Err(ValueError::NotAnOpacity),
    }
}

fn parse_range(text: &str) -> Result<[f64; 2], ValueError> {
    let parse_end = |end: &str| {
        end.trim()
            .parse::<f64>()
            .ok()
            .filter(|number| number.abs() < 1e12)
    };
    let (low, high) = text.split_once(',').ok_or(ValueError::NotARange)?;
    match (parse_end(low), parse_end(high)) {
        (Some(low), Some(high)) if low < high => Ok([low, high]),
        _ => Err(ValueError::NotARange),
    }
}
