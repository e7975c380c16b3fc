//! A file chooser inside the window, for systems that have no dialog of their own.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use eframe::egui::{self, Id, Key, Modal, ScrollArea, Ui};

use super::choosing::Purpose;
use super::saving::Permission;
use super::workers::{Memo, Workers};
use super::{App, widgets};
use crate::files;

/// One name in a folder. Folders sort first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Listed {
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
enum Choice {
    Cancelled,
    Open(Vec<PathBuf>),
    Write(PathBuf, Permission),
}

pub(super) struct Chooser {
    purpose: Purpose,
    folder: PathBuf,
    /// A name in the folder, or any path.
    typed: String,
    /// The files that were clicked, to be opened.
    marked: BTreeSet<PathBuf>,
    listing: Memo<PathBuf, Result<Vec<Listed>, String>>,
    /// By the path as typed.
    status: Memo<PathBuf, PathStatus>,
    /// The user has said to go ahead, perhaps before the status is known.
    is_accepted: bool,
}

fn list(folder: PathBuf) -> Result<Vec<Listed>, String> {
    let entries = std::fs::read_dir(&folder)
        .map_err(|error| format!("{}: {error}", folder.display()))?
        .flatten();
    let mut names: Vec<_> = entries
        .map(|entry| Listed {
            is_file: !entry.path().is_dir(),
            name: entry.file_name(),
        })
        .filter(|listed| !listed.name.to_string_lossy().starts_with('.'))
        .collect();
    names.sort();
    Ok(names)
}

impl Chooser {
    pub fn new(purpose: Purpose, folder: PathBuf) -> Self {
        Self {
            typed: purpose.usual_name(),
            purpose,
            folder,
            marked: BTreeSet::new(),
            listing: Memo::default(),
            status: Memo::default(),
            is_accepted: false,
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
        let look = move |typed: PathBuf| {
            if typed.is_dir() {
                PathStatus::Folder
            } else if files::is_taken(&target) {
                PathStatus::File
            } else {
                PathStatus::Missing
            }
        };
        self.status
            .get(workers, self.typed_path(), look)
            .copied()
            .unwrap_or(PathStatus::Checking)
    }

    fn enter(&mut self, folder: PathBuf) {
        self.folder = folder;
        self.marked.clear();
        self.typed = self.purpose.usual_name();
        self.is_accepted = false;
    }

    fn rows(&mut self, names: &[Listed], ui: &mut Ui) {
        let area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .auto_shrink(false)
            .max_height(300.0)
            .min_scrolled_height(300.0);
        area.show_rows(
            ui,
            ui.spacing().interact_size.y + 1.0,
            names.len(),
            |ui, range| {
                for Listed { is_file, name } in &names[range] {
                    let path = self.folder.join(name);
                    let label = name.to_string_lossy();
                    let row = widgets::row(
                        ui,
                        self.marked.contains(&path),
                        &*label,
                        if *is_file { "" } else { "folder" },
                    );
                    let row = widgets::named(row, &label);
                    if row.clicked() && !is_file {
                        return self.enter(path);
                    } else if row.clicked() {
                        if !(matches!(self.purpose, Purpose::Open)
                            && ui.input(|input| input.modifiers.command))
                        {
                            self.marked.clear();
                        }
                        self.marked.insert(path);
                        self.typed = label.into_owned();
                        self.is_accepted = row.double_clicked() && !self.is_saving();
                    }
                }
            },
        );
    }

    fn folder_ui(&mut self, workers: &Workers, ui: &mut Ui) {
        let listing = self
            .listing
            .get(workers, self.folder.clone(), list)
            .cloned();
        ui.horizontal(|ui| {
            if ui.button("Up").clicked()
                && let Some(parent) = self.folder.parent()
            {
                self.enter(parent.to_owned());
            }
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        match listing {
            Some(Err(why)) => widgets::warning(ui, why),
            Some(Ok(names)) => self.rows(&names, ui),
            None => self.rows(&[], ui),
        }
    }

    fn ui(&mut self, workers: &Workers, ui: &mut Ui) -> Option<Choice> {
        ui.set_width(520.0);
        widgets::heading(ui, self.purpose.title());
        self.folder_ui(workers, ui);
        if widgets::prompt(ui, &mut self.typed, "Name or path")
            .0
            .changed()
        {
            self.marked.clear();
            self.is_accepted = false;
        }
        let status = self.status(workers);
        let target = self.target_path();
        let replaces = self.is_saving() && status == PathStatus::File;
        let buttons = ui.horizontal(|ui| {
            // Nothing is replaced but by a button that says so.
            if replaces {
                self.is_accepted = false;
                if ui
                    .push_id("replace", |ui| ui.button("Replace"))
                    .inner
                    .clicked()
                {
                    return Some(Choice::Write(target, Permission::Replace));
                }
            } else if ui
                .button(if self.is_saving() { "Save" } else { "Open" })
                .clicked()
                || ui.input(|input| input.key_pressed(Key::Enter))
            {
                self.is_accepted = true;
            }
            if ui.button("Cancel").clicked() {
                return Some(Choice::Cancelled);
            }
            if replaces {
                widgets::warning(ui, format!("{} exists", files::name_of(&target)));
            } else if status == PathStatus::Missing && target != self.typed_path() {
                ui.weak(format!("It will be named {}", files::name_of(&target)));
            }
            None
        });
        buttons.inner.or_else(|| self.accept(status))
    }

    fn accept(&mut self, status: PathStatus) -> Option<Choice> {
        if !self.is_accepted {
            return None;
        }
        match (status, &self.purpose) {
            (PathStatus::Checking, _) => None,
            (PathStatus::Folder, Purpose::Save(_) | Purpose::ImportPalette) => {
                self.enter(files::absolute(&self.typed_path()));
                None
            }
            (_, Purpose::Save(_)) => Some(Choice::Write(self.target_path(), Permission::Ask)),
            _ if self.marked.is_empty() => Some(Choice::Open(vec![self.target_path()])),
            _ => Some(Choice::Open(self.marked.iter().cloned().collect())),
        }
    }
}

impl App {
    pub(super) fn chooser_window(&mut self, ui: &Ui) {
        let Some(mut chooser) = self.chooser.take() else {
            return;
        };
        let modal = Modal::new(Id::unique("chooser")).show(ui, |ui| chooser.ui(&self.workers, ui));
        let choice = if modal.should_close() {
            Some(Choice::Cancelled)
        } else {
            modal.inner
        };
        match (choice, &chooser.purpose) {
            (None, _) => self.chooser = Some(chooser),
            (Some(Choice::Open(paths)), purpose) => self.open_chosen(purpose, paths),
            (Some(Choice::Write(path, permission)), Purpose::Save(contents)) => {
                self.write(contents.clone(), path, permission);
            }
            (Some(Choice::Cancelled | Choice::Write(..)), _) => {}
        }
    }
}
