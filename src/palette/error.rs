//! Why a palette could not be loaded.

use std::io;
use std::sync::Arc;

use super::BUILT_IN;

/// Why [`load`](super::load) gave no palette. It can be cloned, so that a cache can remember it.
#[derive(Clone, Debug, thiserror::Error)]
pub enum PaletteError {
    /// No built-in palette has this name, no such file exists, and the name has no extension.
    #[error("{0}: not a file, nor one of the palettes {names}", names = built_in_names())]
    UnknownName(String),
    /// The file is missing, too large or cannot be read.
    #[error("{path}: {source}")]
    Unreadable {
        path: String,
        source: Arc<io::Error>,
    },
    /// The file was read, but it is not a table that can be used.
    #[error("{path}: {source}")]
    Malformed {
        path: String,
        source: ParsePaletteError,
    },
}

/// Why a text is not a colour table that can be used. Lines are counted from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ParsePaletteError {
    /// No row gave a colour. The first warning, if there is one, may tell why.
    #[error(
        "it holds no colour rows of a .pal or .cpt table{}",
        in_brackets(.first_warning.as_deref())
    )]
    NoColourRows { first_warning: Option<String> },
    /// The file is in version 3 of the GRLevelX format.
    #[error(
        "line {line}: this is a version 3 table (a ColorTable block); \
         wxlens reads the older rows, such as \"Color: 20 0 255 0\""
    )]
    Version3 { line: usize },
    /// A second `Product` statement follows some colour rows.
    #[error(
        "line {line}: a second Product begins, so the file holds several tables; \
         save each as a file of its own"
    )]
    SecondProduct { line: usize },
    /// The colour rows are tagged with more than one type of precipitation.
    #[error(
        "line {line}: the file holds several tables (rows tagged RAIN, SNOW and so on); \
         save each as a file of its own"
    )]
    SeveralPrecipitationTypes { line: usize },
}

fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}

fn in_brackets(remark: Option<&str>) -> String {
    match remark {
        Some(remark) => format!(" ({remark})"),
        None => String::new(),
    }
}
