//! Writing what the window shows: workspaces, palettes, pictures and data. Every such write goes through
//! [`App::write`], which replaces no file without the user's word.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Id, Modal, Ui};

use super::choosing::Purpose;
use super::document::WorkspaceFile;
use super::pictures::PictureRequest;
use super::{App, widgets};
use crate::export::picture::PictureFormat;
use crate::export::{DataFormat, Parts, write_data};
use crate::files::{self, Inputs, Stamp};
use crate::output::{Existing, Output, StopSignal};
use crate::palette::{Palette, pal};
use crate::panics::contained;
use crate::render::LayerField;
use crate::scene::Product;
use crate::workspace::Workspace;

/// What a file is to hold.
#[derive(Clone)]
pub enum Contents {
    Workspace,
    Palette(Arc<Palette>),
    Picture(PictureRequest),
    Data {
        product: Arc<Product>,
        parts: Parts,
        extension: &'static str,
    },
}

impl Contents {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Workspace => "Save the workspace",
            Self::Palette(_) => "Save the palette",
            Self::Picture(_) => "Export a picture",
            Self::Data { .. } => "Export data",
        }
    }

    fn extension(&self) -> &'static str {
        match self {
            Self::Workspace => "toml",
            Self::Palette(_) => "pal",
            Self::Picture(request) => request.extension,
            Self::Data { extension, .. } => extension,
        }
    }

    pub fn usual_name(&self) -> String {
        let stem = match self {
            Self::Workspace => "workspace",
            Self::Palette(_) => "palette",
            Self::Picture(_) => "picture",
            Self::Data { .. } => "data",
        };
        format!("{stem}.{}", self.extension())
    }

    /// Adds the usual extension, unless the name ends in one that suits these contents.
    pub fn with_extension(&self, path: &Path) -> PathBuf {
        let suits = match self {
            Self::Picture(_) => PictureFormat::of(path).is_ok(),
            Self::Data { .. } => DataFormat::of(path).is_ok(),
            _ => path
                .extension()
                .is_some_and(|typed| typed.eq_ignore_ascii_case(self.extension())),
        };
        if suits {
            path.to_owned()
        } else {
            path.with_added_extension(self.extension())
        }
    }
}

/// What may be done about a file that already has the name.
#[derive(Clone, Copy, PartialEq)]
pub enum Permission {
    Ask,
    /// The user has agreed.
    Replace,
    /// It is the open workspace's own file, unless something else has written to it since.
    ReplaceVersion(Option<Stamp>),
}

impl Permission {
    /// None if the user must be asked.
    fn for_path(self, path: &Path) -> Option<Existing> {
        match self {
            Self::Replace => Some(Existing::Replace),
            _ if !files::is_taken(path) => Some(Existing::Keep),
            Self::ReplaceVersion(known) if files::stamp(path) == known => Some(Existing::Replace),
            Self::Ask | Self::ReplaceVersion(_) => None,
        }
    }
}

/// A write that the user has asked for.
pub(super) struct Request {
    contents: Contents,
    path: PathBuf,
    permission: Permission,
}

/// What a write that succeeded has to tell.
enum Written {
    Workspace(Box<Workspace>, Option<Stamp>),
    Palette,
    Export { notes: Vec<String> },
}

/// How a write ended.
enum Outcome {
    Done(Written),
    /// A file is in the way, and the user must be asked.
    NameTaken,
    Failed(String),
}

type Job = Box<dyn FnOnce(&Output) -> Result<Written, String> + Send>;

/// A write that a worker is doing.
struct Running {
    path: PathBuf,
    is_export: bool,
    stop: StopSignal,
}

/// The writes that have not ended.
#[derive(Default)]
pub(super) struct Writes {
    running: Vec<Running>,
    /// Waits for leave to replace a file.
    pub to_confirm: Option<Request>,
    /// Why the last write failed, until the user has seen it.
    failure: Option<String>,
}

impl Writes {
    pub fn file_names(&self) -> Vec<String> {
        self.running
            .iter()
            .map(|write| files::name_of(&write.path))
            .collect()
    }

    pub fn shows_dialog(&self) -> bool {
        self.to_confirm.is_some() || self.failure.is_some()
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

impl App {
    pub(super) fn export_data(&mut self, extension: &'static str, parts: Parts) {
        let Some((layer, _)) = self.shown() else {
            return;
        };
        let field = layer
            .fields()
            .next_back()
            .and_then(|LayerField { node: top, .. }| {
                layer
                    .product
                    .field_nodes()
                    .position(|(node, _)| node.id == top.id)
            });
        let field = field.filter(|&index| {
            layer
                .product
                .fields()
                .nth(index)
                .is_some_and(|field| field.statistics().valid > 0)
        });
        self.choose(Purpose::Save(Contents::Data {
            product: layer.product,
            parts: Parts { field, ..parts },
            extension,
        }));
    }

    pub(super) fn save_workspace(&mut self) {
        match self.document.file.clone() {
            _ if self.is_choosing() || self.writes.is_saving() => {}
            Some(file) => self.write(
                Contents::Workspace,
                file.path,
                Permission::ReplaceVersion(file.stamp),
            ),
            None => self.choose(Purpose::Save(Contents::Workspace)),
        }
    }

    /// Takes a copy of what the window shows now, for a worker to write.
    fn job(&self, contents: &Contents) -> Job {
        match contents.clone() {
            Contents::Workspace => {
                let workspace = Box::new(self.workspace.clone());
                Box::new(move |output| {
                    workspace.save(output)?;
                    Ok(Written::Workspace(workspace, files::stamp(&output.path)))
                })
            }
            Contents::Palette(palette) => Box::new(move |output| {
                output
                    .write_text(&pal::write(&palette))
                    .map(|()| Written::Palette)
            }),
            Contents::Picture(request) => {
                let snapshot = self.snapshot(request);
                Box::new(move |output| {
                    snapshot
                        .write(output)
                        .map(|()| Written::Export { notes: Vec::new() })
                })
            }
            Contents::Data { product, parts, .. } => Box::new(move |output| {
                write_data(&[(&product.title(), &product)], parts, output)
                    .map(|notes| Written::Export { notes })
            }),
        }
    }

    pub(super) fn write(&mut self, contents: Contents, path: PathBuf, permission: Permission) {
        let path = files::absolute(&path);
        if self.writes.running.iter().any(|write| write.path == path) {
            return self.write_failed(format!("{} is still being written", path.display()));
        }
        let job = self.job(&contents);
        let stop = StopSignal::default();
        let is_export = matches!(contents, Contents::Picture(_) | Contents::Data { .. });
        self.writes.running.push(Running {
            path: path.clone(),
            is_export,
            stop: stop.clone(),
        });
        self.report(Ok(format!("Writing {}…", path.display())));
        let mut open_files: Vec<PathBuf> = self
            .catalog
            .entries()
            .map(|(_, entry)| entry.origin.path.clone())
            .collect();
        open_files.dedup();
        self.workers.spawn(move |workers| {
            let outcome = if path.exists() && Inputs::new(&open_files).holds(&path) {
                Outcome::Failed(format!(
                    "{} is an open product, and is not written over",
                    path.display()
                ))
            } else if let Some(existing) = permission.for_path(&path) {
                let output = Output {
                    path: path.clone(),
                    existing,
                    stop: stop.clone(),
                };
                contained(|| job(&output))
                    .flatten()
                    .map_or_else(Outcome::Failed, Outcome::Done)
            } else {
                Outcome::NameTaken
            };
            workers.send(move |app| {
                if !stop.is_stopped() {
                    app.end_write(
                        Request {
                            contents,
                            path,
                            permission,
                        },
                        outcome,
                    );
                }
            });
        });
    }

    fn end_write(&mut self, request: Request, outcome: Outcome) {
        self.writes
            .running
            .retain(|write| write.path != request.path);
        let saved = format!("Saved {}", request.path.display());
        match outcome {
            Outcome::NameTaken => {
                self.status = None;
                self.writes.to_confirm = Some(request);
            }
            Outcome::Failed(why) => self.write_failed(why),
            Outcome::Done(Written::Workspace(workspace, stamp)) => {
                self.settings.remember(&request.path);
                self.document.mark_saved(
                    *workspace,
                    WorkspaceFile {
                        path: request.path,
                        stamp,
                    },
                );
                self.report(Ok(saved));
            }
            Outcome::Done(Written::Palette) => self.palette_saved(request.path),
            Outcome::Done(Written::Export { notes }) => {
                self.report(Ok([vec![saved], notes].concat().join(". ")))
            }
        }
    }

    fn write_failed(&mut self, why: String) {
        // Leaving now would hide the failure.
        self.departure = None;
        self.writes.failure = Some(why.clone());
        self.report(Err(why));
    }

    /// The status line is easily missed, and whoever misses it believes that the file is there.
    pub(super) fn failure_notice(&mut self, ui: &Ui) {
        let Some(why) = &self.writes.failure else {
            return;
        };
        let modal = Modal::new(Id::unique("not saved")).show(ui, |ui| {
            widgets::question(ui, "Not saved", why, &[("OK", ())])
        });
        if modal.inner.is_some() || modal.should_close() {
            self.writes.failure = None;
        }
    }

    pub(super) fn replace_question(&mut self, ui: &Ui) {
        let Some(request) = self.writes.to_confirm.take() else {
            return;
        };
        let modal = Modal::new(Id::unique("replace")).show(ui, |ui| {
            let path = request.path.display();
            let why = match request.permission {
                Permission::ReplaceVersion(_) => {
                    format!("{path} has changed on the disk since it was opened or saved.")
                }
                _ => format!("{path} already exists."),
            };
            let title = format!("Replace {}?", files::name_of(&request.path));
            widgets::question(
                ui,
                &title,
                &why,
                &[
                    ("Replace", Reply::Replace),
                    ("Choose another name", Reply::Rename),
                    ("Cancel", Reply::Cancel),
                ],
            )
        });
        match modal.inner {
            Some(Reply::Replace) => self.write(request.contents, request.path, Permission::Replace),
            Some(Reply::Rename) => self.choose(Purpose::Save(request.contents)),
            None if !modal.should_close() => self.writes.to_confirm = Some(request),
            Some(Reply::Cancel) | None => {}
        }
    }
}

/// The answers to "Replace?".
#[derive(Clone, Copy)]
enum Reply {
    Replace,
    Rename,
    Cancel,
}
