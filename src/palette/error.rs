//! Why a palette could not be loaded.

use std::io;
use std::sync::Arc;

use super::BUILT_IN;
use crate::xml::XmlError;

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
        "it holds no colour rows of a .pal, .wctpal, .cpt or .cmap table{}",
        in_brackets(.first_warning.as_deref())
    )]
    NoColourRows { first_warning: Option<String> },
    #[error(transparent)]
    Xml(#[from] XmlError),
    #[error("it is XML, but has no <colorMap> as an AWIPS table does")]
    NotAwips,
    /// It cannot be left out, since the entries after it would all move.
    #[error("line {line}: a <color> needs numbers for r, g and b")]
    BadEntry { line: usize },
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
