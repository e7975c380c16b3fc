//! Writes workspaces, palettes, pictures and data on workers.
//!
//! Every such write goes through [`Writer::start`], which replaces no file without permission, and
//! never one that is open as a product.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Contents, Mailbox, PictureRequest, Workers, WorkspaceFile};
use crate::export::picture::{Canvas, PictureExporter, PictureJob, PictureSizeError};
use crate::export::{ExportError, NamedProduct, Parts, write_data};
use crate::files::{self, FileVersion, InputFiles};
use crate::output::{Existing, Output, StopSignal, WriteError};
use crate::palette::{Palette, pal};
use crate::panics::{Panic, contained};
use crate::scene::Product;
use crate::workspace::{Catalog, Picked, Resources, Workspace};

/// Why nothing was saved.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{} is still being written", .0.display())]
    Busy(PathBuf),
    #[error("{} is an open product, and is not written over", .0.display())]
    OpenProduct(PathBuf),
    #[error(transparent)]
    PictureSize(#[from] PictureSizeError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Panic(#[from] Panic),
}

/// What may be done about a file that already has the name.
#[derive(Clone, Copy, PartialEq)]
pub enum Permission {
    Ask,
    /// Leave it, and put a number in the new file's name.
    Renumber,
    /// The user has agreed.
    Replace,
    /// It is the open workspace's own file, unless something else has written to it since.
    ReplaceVersion(Option<FileVersion>),
}

impl Permission {
    /// None if the user must be asked.
    fn for_path(self, path: &Path) -> Option<Existing> {
        match self {
            Self::Replace => Some(Existing::Replace),
            _ if !files::is_taken(path) => Some(Existing::Keep),
            Self::ReplaceVersion(known) if FileVersion::of(path) == known => {
                Some(Existing::Replace)
            }
            Self::Ask | Self::Renumber | Self::ReplaceVersion(_) => None,
        }
    }
}

/// A write that the user has asked for.
pub struct WriteRequest {
    pub contents: Contents,
    pub path: PathBuf,
    pub permission: Permission,
}

/// What the window showed at one moment, for a worker to draw.
pub struct PictureSnapshot {
    pub request: PictureRequest,
    pub pixels_per_point: f64,
    pub workspace: Workspace,
    pub catalog: Catalog,
    pub resources: Arc<Resources>,
    pub picked: Picked,
}

impl PictureSnapshot {
    pub fn job(&self) -> Result<PictureJob<'_>, PictureSizeError> {
        let canvas = Canvas::new(self.request.size_px, Some(self.pixels_per_point))?;
        Ok(PictureJob {
            pane: self.request.pane,
            picked: self.picked,
            caption: &self.request.caption,
            ..PictureJob::new(&self.workspace, &self.catalog, &self.resources, canvas)
        })
    }
}

/// A copy of what is to be written, which the worker owns while the user carries on.
pub enum Payload {
    Workspace(Box<Workspace>),
    Palette(Arc<Palette>),
    Picture(Box<PictureSnapshot>),
    Data { product: Arc<Product>, parts: Parts },
}

/// What a write that succeeded has to tell.
pub enum Written {
    Workspace {
        workspace: Box<Workspace>,
        file: WorkspaceFile,
    },
    Palette {
        path: PathBuf,
    },
    Export {
        notes: Vec<String>,
    },
}

impl Payload {
    fn write(self, output: &Output) -> Result<Written, SaveError> {
        match self {
            Self::Workspace(workspace) => {
                workspace.save(output)?;
                let file = WorkspaceFile {
                    path: output.path.clone(),
                    version: FileVersion::of(&output.path),
                };
                Ok(Written::Workspace { workspace, file })
            }
            Self::Palette(palette) => {
                output.write_text(&pal::write(&palette))?;
                Ok(Written::Palette {
                    path: output.path.clone(),
                })
            }
            Self::Picture(snapshot) => {
                // Its notes are those of the panes, which the window has shown already.
                PictureExporter::default().write(snapshot.job()?, output)?;
                Ok(Written::Export { notes: Vec::new() })
            }
            Self::Data { product, parts } => {
                let named = NamedProduct {
                    file: &product.title(),
                    product: &product,
                };
                let notes = write_data(&[named], parts, output)?;
                Ok(Written::Export { notes })
            }
        }
    }
}

/// How a write ended.
pub enum WriteOutcome {
    Done(Written),
    /// A file is in the way, and the user must be asked.
    NameTaken,
    Failed(SaveError),
}

/// A write that has ended.
pub struct FinishedWrite {
    pub request: WriteRequest,
    pub outcome: WriteOutcome,
    stop: StopSignal,
}

/// A write that a worker is doing.
struct RunningWrite {
    path: PathBuf,
    is_export: bool,
    stop: StopSignal,
}

/// The writes that have not ended.
pub struct Writer {
    running: Vec<RunningWrite>,
    finished: Mailbox<FinishedWrite>,
}

impl Writer {
    pub fn new(workers: &Workers) -> Self {
        Self {
            running: Vec::new(),
            finished: Mailbox::new(workers.context()),
        }
    }

    /// `open_files` are those of the open products.
    pub fn start(
        &mut self,
        request: WriteRequest,
        payload: Payload,
        open_files: Vec<PathBuf>,
        workers: &Workers,
    ) -> Result<(), SaveError> {
        if self.running.iter().any(|write| write.path == request.path) {
            return Err(SaveError::Busy(request.path));
        }
        let stop = StopSignal::default();
        self.running.push(RunningWrite {
            path: request.path.clone(),
            is_export: request.contents.is_export(),
            stop: stop.clone(),
        });
        let sender = self.finished.sender();
        workers.spawn(move || {
            let outcome = write(&request, payload, &open_files, &stop);
            sender.send(FinishedWrite {
                request,
                outcome,
                stop,
            });
        });
        Ok(())
    }

    /// The next write that has ended, other than by being stopped.
    pub fn take_finished(&mut self) -> Option<FinishedWrite> {
        loop {
            let finished = self.finished.take()?;
            if !finished.stop.is_stopped() {
                self.running
                    .retain(|write| write.path != finished.request.path);
                return Some(finished);
            }
        }
    }

    pub fn file_names(&self) -> Vec<String> {
        self.running
            .iter()
            .map(|write| files::name_of(&write.path))
            .collect()
    }

    /// Whether a workspace or a palette is being written.
    pub fn is_saving(&self) -> bool {
        self.running.iter().any(|write| !write.is_export)
    }

    /// None of them leaves a partial file.
    pub fn stop_all(&mut self) {
        for write in self.running.drain(..) {
            write.stop.stop();
        }
    }
}

/// The path itself, or else the first of `name-2`, `name-3` and so on that no file has.
fn free_name(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let mut free = path.to_owned();
    for number in 2.. {
        if !files::is_taken(&free) {
            break;
        }
        free.set_file_name(format!("{stem}-{number}.{extension}"));
    }
    free
}

fn write(
    request: &WriteRequest,
    payload: Payload,
    open_files: &[PathBuf],
    stop: &StopSignal,
) -> WriteOutcome {
    let path = &match request.permission {
        Permission::Renumber => free_name(&request.path),
        _ => request.path.clone(),
    };
    if path.exists() && InputFiles::new(open_files).contains(path) {
        return WriteOutcome::Failed(SaveError::OpenProduct(path.clone()));
    }
    let Some(existing) = request.permission.for_path(path) else {
        return WriteOutcome::NameTaken;
    };
    let output = Output {
        path: path.clone(),
        existing,
        stop: stop.clone(),
    };
    match contained(|| payload.write(&output)) {
        Ok(Ok(written)) => WriteOutcome::Done(written),
        Ok(Err(error)) => WriteOutcome::Failed(error),
        Err(panic) => WriteOutcome::Failed(panic.into()),
    }
}
