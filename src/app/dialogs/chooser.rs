//! A file chooser inside the window, for systems that have no dialog of their own.
//!
//! Folders are listed and names are looked up on workers, since a network folder may be slow.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Id, Key, Modal, ScrollArea, Ui};

use crate::app::services::{Memo, Permission, Purpose, Workers, WriteRequest};
use crate::app::widgets;
use crate::files;

const LIST_HEIGHT: f32 = 300.0;

/// One name in a folder. Folders sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FolderItem {
    is_file: bool,
    name: OsString,
}

/// What the disk holds under the name that was typed.
#[derive(Clone, Copy, PartialEq)]
enum PathStatus {
    Checking,
    Missing,
    File,
    Folder,
}

/// How the chooser closed.
pub enum Choice {
    Cancelled,
    Open(Vec<PathBuf>),
    Write(WriteRequest),
}

/// The state of an open chooser.
pub struct Chooser {
    purpose: Purpose,
    folder: PathBuf,
    /// A name in the folder, or any path.
    typed: String,
    /// The files that were clicked, to be opened.
    marked: BTreeSet<PathBuf>,
    listing: Memo<PathBuf, io::Result<Arc<[FolderItem]>>>,
    /// By the path as typed.
    status: Memo<PathBuf, PathStatus>,
    /// The user has said to go ahead, perhaps before the status is known.
    is_accepted: bool,
}

fn list_folder(folder: PathBuf) -> io::Result<Arc<[FolderItem]>> {
    let mut items = Vec::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        let name = entry.file_name();
        if !name.to_string_lossy().starts_with('.') {
            items.push(FolderItem {
                is_file: !entry.path().is_dir(),
                name,
            });
        }
    }
    items.sort();
    Ok(items.into())
}

impl Chooser {
    pub fn new(purpose: Purpose, folder: PathBuf) -> Self {
        Self {
            typed: purpose.default_name(),
            purpose,
            folder,
            marked: BTreeSet::new(),
            listing: Memo::default(),
            status: Memo::default(),
            is_accepted: false,
        }
    }

    pub fn purpose(&self) -> &Purpose {
        &self.purpose
    }

    /// None while it stays open.
    pub fn show(&mut self, workers: &Workers, ui: &Ui) -> Option<Choice> {
        let modal = Modal::new(Id::unique("chooser")).show(ui, |ui| self.contents_ui(workers, ui));
        if modal.should_close() {
            Some(Choice::Cancelled)
        } else {
            modal.inner
        }
    }

    fn is_saving(&self) -> bool {
        matches!(self.purpose, Purpose::Save(_))
    }

    fn typed_path(&self) -> PathBuf {
        self.folder.join(self.typed.trim())
    }

    /// The one path that is both checked and used.
    fn target_path(&self) -> PathBuf {
        match &self.purpose {
            Purpose::Save(contents) => contents.with_extension(&self.typed_path()),
            _ => self.typed_path(),
        }
    }

    fn status(&mut self, workers: &Workers) -> PathStatus {
        let target = self.target_path();
        let look_up = move |typed: PathBuf| {
            if typed.is_dir() {
                PathStatus::Folder
            } else if files::is_taken(&target) {
                PathStatus::File
            } else {
                PathStatus::Missing
            }
        };
        self.status
            .get(workers, self.typed_path(), look_up)
            .copied()
            .unwrap_or(PathStatus::Checking)
    }

    fn enter(&mut self, folder: PathBuf) {
        self.folder = folder;
        self.marked.clear();
        self.typed = self.purpose.default_name();
        self.is_accepted = false;
    }

    fn contents_ui(&mut self, workers: &Workers, ui: &mut Ui) -> Option<Choice> {
        ui.set_width(520.0);
        widgets::heading(ui, self.purpose.title());
        self.folder_ui(workers, ui);
        if widgets::prompt(ui, &mut self.typed, "Name or path")
            .response
            .changed()
        {
            self.marked.clear();
            self.is_accepted = false;
        }
        let status = self.status(workers);
        let clicked = ui.horizontal(|ui| self.buttons_ui(status, ui)).inner;
        clicked.or_else(|| self.choice_if_accepted(status))
    }

    fn folder_ui(&mut self, workers: &Workers, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if ui.button("Up").clicked()
                && let Some(parent) = self.folder.parent()
            {
                self.enter(parent.to_owned());
            }
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        let items = match self.listing.get(workers, self.folder.clone(), list_folder) {
            Some(Ok(items)) => Arc::clone(items),
            Some(Err(error)) => {
                return widgets::warning(ui, format!("{}: {error}", self.folder.display()));
            }
            None => Arc::default(),
        };
        let area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .auto_shrink(false)
            .max_height(LIST_HEIGHT)
            .min_scrolled_height(LIST_HEIGHT);
        let folder = self.folder.clone();
        area.show_rows(
            ui,
            ui.spacing().interact_size.y + 1.0,
            items.len(),
            |ui, in_sight| {
                for item in &items[in_sight] {
                    self.item_ui(item, folder.join(&item.name), ui);
                }
            },
        );
    }

    fn item_ui(&mut self, item: &FolderItem, path: PathBuf, ui: &mut Ui) {
        let name = item.name.to_string_lossy();
        let detail = if item.is_file { "" } else { "folder" };
        let row = widgets::named(
            widgets::row(ui, self.marked.contains(&path), &*name, detail),
            &name,
        );
        if !row.clicked() {
            return;
        }
        if !item.is_file {
            return self.enter(path);
        }
        let adds_to_marked =
            matches!(self.purpose, Purpose::Open) && ui.input(|input| input.modifiers.command);
        if !adds_to_marked {
            self.marked.clear();
        }
        self.marked.insert(path);
        self.typed = name.into_owned();
        self.is_accepted = row.double_clicked() && !self.is_saving();
    }

    fn buttons_ui(&mut self, status: PathStatus, ui: &mut Ui) -> Option<Choice> {
        let would_replace = self.is_saving() && status == PathStatus::File;
        // Nothing is replaced but by a button that says so.
        if would_replace {
            self.is_accepted = false;
            if ui
                .push_id("replace", |ui| ui.button("Replace"))
                .inner
                .clicked()
            {
                return self.write_choice(Permission::Replace);
            }
        } else {
            let label = if self.is_saving() { "Save" } else { "Open" };
            if ui.button(label).clicked() || ui.input(|input| input.key_pressed(Key::Enter)) {
                self.is_accepted = true;
            }
        }
        if ui.button("Cancel").clicked() {
            return Some(Choice::Cancelled);
        }

        let target = self.target_path();
        if would_replace {
            widgets::warning(ui, format!("{} exists", files::name_of(&target)));
        } else if status == PathStatus::Missing && target != self.typed_path() {
            ui.weak(format!("It will be named {}", files::name_of(&target)));
        }
        None
    }

    /// None unless a file is being saved.
    fn write_choice(&self, permission: Permission) -> Option<Choice> {
        let Purpose::Save(contents) = &self.purpose else {
            return None;
        };
        Some(Choice::Write(WriteRequest {
            contents: contents.clone(),
            path: self.target_path(),
            permission,
        }))
    }

    fn choice_if_accepted(&mut self, status: PathStatus) -> Option<Choice> {
        if !self.is_accepted {
            return None;
        }
        match (status, &self.purpose) {
            (PathStatus::Checking, _) => None,
            (PathStatus::Folder, Purpose::Save(_) | Purpose::ImportPalette) => {
                self.enter(files::absolute(&self.typed_path()));
                None
            }
            (_, Purpose::Save(_)) => self.write_choice(Permission::Ask),
            _ if self.marked.is_empty() => Some(Choice::Open(vec![self.target_path()])),
            _ => Some(Choice::Open(self.marked.iter().cloned().collect())),
        }
    }
}
