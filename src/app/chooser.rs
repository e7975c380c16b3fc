//! Asking for files: the system's dialog, or one inside the window where the system has none.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Id, Key, Modal, ScrollArea, Ui};

use super::saving::PictureRequest;
use super::workers::Memo;
use super::{App, widgets};
use crate::export::Parts;
use crate::files;
use crate::palette::Palette;
use crate::scene::Product;

/// No person cancels a dialog this fast, so there was no dialog.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    ImportPalette,
    Workspace,
    Palette(Arc<Palette>),
    Picture(PictureRequest),
    Data { product: Arc<Product>, parts: Parts, extension: &'static str },
}

impl Purpose {
    /// The dialog's title, and for a file to be written its stem and extension.
    pub fn describe(&self) -> (&'static str, Option<(&'static str, &'static str)>) {
        match self {
            Self::Open => ("Open files", None),
            Self::OpenFolder => ("Open a folder", None),
            Self::ImportPalette => ("Import a palette", None),
            Self::Workspace => ("Save the workspace", Some(("workspace", "toml"))),
            Self::Palette(_) => ("Save the palette", Some(("palette", "pal"))),
            Self::Picture(request) => ("Export a picture", Some(("picture", request.extension))),
            Self::Data { extension, .. } => ("Export data", Some(("data", extension))),
        }
    }

    fn usual_name(&self) -> String {
        self.describe().1.map(|(stem, extension)| format!("{stem}.{extension}")).unwrap_or_default()
    }

    /// Adds the extension to a name that has none.
    fn complete(&self, path: PathBuf) -> PathBuf {
        self.describe()
            .1
            .filter(|_| path.extension().is_none())
            .map_or(path.clone(), |(_, extension)| path.with_extension(extension))
    }
}

/// Each name, and whether it is a file. Folders come first.
type Listing = Result<Vec<(bool, std::ffi::OsString)>, String>;

pub(super) struct Chooser {
    purpose: Purpose,
    folder: PathBuf,
    /// A name in the folder, or any path.
    typed: String,
    marked: BTreeSet<PathBuf>,
    listing: Memo<PathBuf, Listing>,
    /// Whether the typed path is a folder, if it exists.
    typed_is_folder: Memo<PathBuf, Option<bool>>,
    is_accepted: bool,
}

fn list(folder: PathBuf) -> Listing {
    let entries = std::fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?.flatten();
    let mut names: Vec<_> = entries
        .map(|entry| (!entry.path().is_dir(), entry.file_name()))
        .filter(|(_, name)| !name.to_string_lossy().starts_with('.'))
        .collect();
    names.sort();
    Ok(names)
}

fn ask_system(purpose: &Purpose, folder: &Path) -> Option<Vec<PathBuf>> {
    let dialog = rfd::FileDialog::new().set_title(purpose.describe().0).set_directory(folder);
    match purpose {
        Purpose::Open => dialog.pick_files(),
        Purpose::OpenFolder => dialog.pick_folders(),
        Purpose::ImportPalette => dialog.pick_file().map(|path| vec![path]),
        _ => dialog.set_file_name(purpose.usual_name()).save_file().map(|path| vec![path]),
    }
}

impl Chooser {
    fn enter(&mut self, folder: PathBuf) {
        self.folder = folder;
        self.marked = BTreeSet::new();
        self.typed = self.purpose.usual_name();
        self.is_accepted = false;
    }

    fn rows(&mut self, names: &[(bool, std::ffi::OsString)], ui: &mut Ui) {
        let area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .auto_shrink(false)
            .max_height(300.0)
            .min_scrolled_height(300.0);
        area.show_rows(ui, ui.spacing().interact_size.y + 1.0, names.len(), |ui, range| {
            for (is_file, name) in &names[range] {
                let (path, words) = (self.folder.join(name), name.to_string_lossy());
                let row = widgets::named(
                    widgets::row(ui, self.marked.contains(&path), &*words, if *is_file { "" } else { "folder" }),
                    &words,
                );
                if row.clicked() && !is_file {
                    return self.enter(path);
                } else if row.clicked() {
                    if !(matches!(self.purpose, Purpose::Open) && ui.input(|input| input.modifiers.command)) {
                        self.marked.clear();
                    }
                    self.marked.insert(path);
                    self.typed = words.into_owned();
                    self.is_accepted = row.double_clicked() && self.purpose.describe().1.is_none();
                }
            }
        });
    }
}

impl App {
    pub(super) fn choose(&mut self, purpose: Purpose) {
        let recent = self.settings.values.recent.first().map(|path| files::folder_of(path).to_owned());
        let own_palettes =
            self.library.palettes.folder().filter(|_| matches!(purpose, Purpose::Palette(_))).map(Path::to_owned);
        let has_system_dialogs = self.has_system_dialogs;
        self.workers.spawn(move |workers| {
            let own_palettes = own_palettes.filter(|folder| std::fs::create_dir_all(folder).is_ok());
            let folder = own_palettes
                .or(recent)
                .filter(|folder| folder.is_dir())
                .unwrap_or_else(|| files::absolute(".".as_ref()));
            let started = Instant::now();
            let chosen = has_system_dialogs.then(|| ask_system(&purpose, &folder)).flatten();
            let had_no_dialog = !has_system_dialogs || started.elapsed() < QUICKEST_CANCEL;
            workers.send(move |app| match chosen {
                Some(paths) => {
                    app.use_files(purpose.clone(), paths.into_iter().map(|path| purpose.complete(path)).collect())
                }
                None if had_no_dialog => {
                    app.has_system_dialogs = false;
                    let (typed, marked) = (purpose.usual_name(), BTreeSet::new());
                    app.chooser = Some(Chooser {
                        purpose,
                        folder,
                        typed,
                        marked,
                        listing: Memo::default(),
                        typed_is_folder: Memo::default(),
                        is_accepted: false,
                    });
                }
                None => {}
            });
        });
    }

    pub(super) fn chooser_window(&mut self, ui: &Ui) {
        let Some(mut chooser) = self.chooser.take() else { return };
        let (title, written) = chooser.purpose.describe();
        let typed = chooser.folder.join(chooser.typed.trim());
        let path = chooser.purpose.complete(typed.clone());
        let look =
            move |completed: PathBuf| if typed.is_dir() { Some(true) } else { completed.exists().then_some(false) };
        let found = chooser.typed_is_folder.get(&self.workers, path.clone(), look).copied();
        let listing = chooser.listing.get(&self.workers, chooser.folder.clone(), list).cloned();
        let replaces = written.is_some() && found == Some(Some(false));
        let before = chooser.typed.clone();
        let mut is_cancelled = false;
        let modal = Modal::new(Id::unique("chooser")).show(ui, |ui| {
            ui.set_width(520.0);
            widgets::heading(ui, title);
            ui.horizontal(|ui| {
                if ui.button("Up").clicked()
                    && let Some(parent) = chooser.folder.parent()
                {
                    chooser.enter(parent.to_owned());
                }
                ui.add(egui::Label::new(chooser.folder.display().to_string()).truncate());
            });
            match &listing {
                Some(Err(why)) => widgets::warning(ui, why),
                listing => chooser.rows(listing.iter().flatten().next().map_or(&[], Vec::as_slice), ui),
            }
            if widgets::prompt(ui, &mut chooser.typed, "Name or path").0.changed() {
                chooser.marked.clear();
            }
            ui.horizontal(|ui| {
                let verb = if replaces {
                    "Replace"
                } else if written.is_some() {
                    "Save"
                } else {
                    "Open"
                };
                let is_clicked = ui.button(verb).clicked();
                is_cancelled = ui.button("Cancel").clicked();
                if replaces {
                    widgets::warning(ui, "A file of this name exists");
                }
                chooser.is_accepted |= is_clicked || ui.input(|input| input.key_pressed(Key::Enter));
                // Nothing is replaced until the button has said so.
                chooser.is_accepted &= !replaces || is_clicked;
            });
        });
        match found.filter(|_| chooser.is_accepted && chooser.typed == before) {
            _ if is_cancelled || modal.should_close() => return,
            Some(Some(true)) if !matches!(chooser.purpose, Purpose::Open | Purpose::OpenFolder) => {
                chooser.enter(files::absolute(&chooser.folder.join(before.trim())))
            }
            Some(_) if chooser.marked.is_empty() => return self.use_files(chooser.purpose, vec![path]),
            Some(_) => return self.use_files(chooser.purpose, chooser.marked.into_iter().collect()),
            None => {}
        }
        self.chooser = Some(chooser);
    }
}
