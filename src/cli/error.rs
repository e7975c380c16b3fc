//! How a command ends: its errors, and the exit status of each.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::terminal::{Severity, print_problem};
use crate::derive::{DeriveError, Recipe};
use crate::export::picture::PictureSizeError;
use crate::export::{ExportError, UnknownExtension};
use crate::files::OutputIsInput;
use crate::palette::PaletteError;
use crate::workspace::LayerError;
use crate::workspace::store::LoadWorkspaceError;
use crate::{formats, limits};

/// What every command returns.
pub type Outcome = Result<(), CommandError>;

/// A call that cannot work, whatever the files hold. It exits with 2.
#[derive(Debug, thiserror::Error)]
pub enum UsageError {
    #[error("{word}: no such file or command; {advice}")]
    UnknownCommand { word: String, advice: String },
    #[error(transparent)]
    UnknownExtension(#[from] UnknownExtension),
    #[error(transparent)]
    PictureSize(#[from] PictureSizeError),
    #[error(transparent)]
    OutputIsInput(#[from] OutputIsInput),
    #[error(transparent)]
    UnknownPalette(PaletteError),
    #[error(transparent)]
    InputCount(DeriveError),
    #[error("{0} layers are past the limit of {limit}; see --each", limit = limits::LAYERS)]
    TooManyLayers(usize),
    #[error("a workspace is drawn alone, with no other path")]
    WorkspaceAmongPaths,
    #[error("--derive works on products, not on a workspace")]
    DeriveFromWorkspace,
    #[error("--only works on products, not on a workspace")]
    OnlyFromWorkspace,
    #[error("probe reads one file, or with --derive the inputs of the recipe")]
    SeveralFilesToProbe,
    #[error("a GeoTIFF holds one product; use --each with {{name}} in the output's name")]
    SeveralInGeoTiff,
    #[error("with --each, the output's name must be UTF-8")]
    TemplateNotUtf8,
    #[error(
        "with --each, the output's name must hold {{name}} or {{time}}, as in out/{{name}}.png"
    )]
    TemplateWithoutName,
    #[cfg(not(feature = "gui"))]
    #[error("this build has no window; `wxlens render FILE -o picture.png` draws to a file")]
    NoWindow,
}

/// Why a command did not succeed. It exits with 1 unless the variant says otherwise.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    /// Exits with 2.
    #[error(transparent)]
    Usage(#[from] UsageError),
    /// Exits with 2, because for `diff` 1 means that the files differ.
    #[error(transparent)]
    CannotCompare(formats::Error),
    /// Exits with 0 and no message if the reader has merely closed the pipe.
    #[error("cannot write the output: {0}")]
    Print(#[from] io::Error),
    /// The reasons have been printed already, so it has no message.
    #[error("not everything succeeded")]
    Reported,
    #[error(transparent)]
    Decode(#[from] formats::Error),
    #[error("{}: the folder holds no files", .0.display())]
    EmptyFolder(PathBuf),
    #[error("{folders}: there are no products, only {}", passed_over.names())]
    NoProducts {
        folders: String,
        passed_over: formats::PassedOver,
    },
    #[error("{}: there is no product {number}; it holds {count}", path.display())]
    NoSuchProduct {
        path: PathBuf,
        number: usize,
        count: usize,
    },
    #[error("--only {0:?} finds no series; `wxlens list` shows those that there are")]
    NothingFound(String),
    #[error(
        "--only {typed:?} finds {count} products, and one is needed; `wxlens list` shows words to add"
    )]
    SeveralFound { typed: String, count: usize },
    #[error("no map layer has the attribute {name:?}; {advice}")]
    NoSuchAttribute { name: String, advice: String },
    #[error("no {recipe} of {files}: {source}")]
    Derive {
        recipe: Recipe,
        files: String,
        source: Box<DeriveError>,
    },
    #[error(transparent)]
    Layer(Box<LayerError>),
    #[error(transparent)]
    Palette(PaletteError),
    #[error(transparent)]
    Workspace(#[from] LoadWorkspaceError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[cfg(feature = "gui")]
    #[error(transparent)]
    Window(#[from] crate::app::WindowError),
}

impl CommandError {
    /// Prints the message, if there is one to print, and gives the exit status.
    pub fn report(&self) -> ExitCode {
        let status = match self {
            Self::Print(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Reported => return ExitCode::FAILURE,
            Self::Usage(_) | Self::CannotCompare(_) => ExitCode::from(2),
            _ => ExitCode::FAILURE,
        };
        print_problem(Severity::Error, self);
        status
    }
}

/// The outcome of a command that has printed its own problems.
pub fn succeed_if(has_succeeded: bool) -> Outcome {
    if has_succeeded {
        Ok(())
    } else {
        Err(CommandError::Reported)
    }
}
