//! `render`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::arguments::Render;
use super::outputs::write_each;
use super::{Failure, Outcome, files_of, outcome, tell, tell_failures};
use crate::export::picture::{Canvas, PictureExporter, PictureFormat, Subject};
use crate::files::Inputs;
use crate::output::Output;
use crate::render::{DisplayOptions, FieldDisplay, Theme};
use crate::workspace::{
    self, Camera, Catalog, Entry, Library, Palettes, Scanned, SeriesKey, Workspace, store,
};
use crate::{files, limits};

impl Render {
    /// Lets the options overrule what the workspace says.
    fn apply(&self, workspace: &mut Workspace) {
        let aim = |camera: &mut Camera| {
            camera.centre = self.center.or(camera.centre);
            (camera.zoom, camera.span_km) = self
                .zoom
                .map_or((camera.zoom, camera.span_km), |zoom| (zoom, None));
        };
        aim(&mut workspace.camera);
        workspace.options.bare = self.bare;
        workspace.options.theme = if self.light {
            Theme::Light
        } else {
            workspace.options.theme
        };
        for pane in &mut workspace.panes {
            aim(&mut pane.camera);
            pane.projection_centre = self.center.or(pane.projection_centre);
            if let Some(projection) = &self.projection {
                pane.projection = projection.clone();
            }
            for style in pane.layers.iter_mut().map(|layer| &mut layer.style) {
                style.palette = self.palette.clone().or(style.palette.take());
                style.range = self.range.or(style.range);
                style.field = if self.contours {
                    FieldDisplay::Contours
                } else {
                    style.field
                };
            }
        }
    }
}

/// Reads files into the catalog and prints their problems. Gives the products of each, which may be none.
fn load(
    files: &[PathBuf],
    library: &Library,
    catalog: &mut Catalog,
) -> Vec<Vec<(SeriesKey, Arc<Entry>)>> {
    let scans: Vec<Scanned> = files
        .par_iter()
        .map(|file| library.scan(file, &AtomicBool::new(false)))
        .collect();
    let add = |scanned: Scanned| {
        tell_failures(
            scanned.failures.iter().map(|failure| &failure.error),
            !scanned.entries.is_empty(),
        );
        for entry in &scanned.entries {
            entry.warnings.iter().for_each(|warning| {
                tell(
                    "warning",
                    format!("{}: {warning}", entry.origin.file_name()),
                )
            });
        }
        catalog.add(scanned)
    };
    scans.into_iter().map(add).collect()
}

/// Deals the paths' products into panes. Gives false if some file of a folder could not be used.
fn arrange(
    arguments: &Render,
    is_loop: bool,
    library: &Library,
    catalog: &mut Catalog,
    workspace: &mut Workspace,
) -> Result<bool, Failure> {
    let (mut shown, mut all_usable, mut loops) =
        (Vec::<(SeriesKey, Arc<Entry>)>::new(), true, Vec::new());
    for path in &arguments.batch.paths {
        let found = load(&files_of(std::slice::from_ref(path))?, library, catalog);
        all_usable &= found.iter().all(|products| !products.is_empty());
        let mut products = found.concat();
        let count = products.len();
        let is_collection = path.is_dir()
            || products
                .iter()
                .any(|(_, entry)| entry.origin.member.is_some());
        if count == 0 {
            return Err(Failure::Reported);
        } else if let Some(number) = arguments.batch.product {
            let missing = || {
                format!(
                    "{}: there is no product {number}; it holds {count}",
                    path.display()
                )
            };
            products = vec![
                products
                    .into_iter()
                    .nth(number.get() - 1)
                    .ok_or_else(missing)?,
            ];
        } else if is_collection || is_loop || arguments.panes.is_some() {
            // Each series once, at its newest frame.
            products.sort_by(|a, b| (&a.0, b.1.time).cmp(&(&b.0, a.1.time)));
            products.dedup_by(|a, b| a.0 == b.0);
            loops.extend(
                products
                    .iter()
                    .filter(|_| count > 1 || is_loop)
                    .map(|(key, _)| key.clone()),
            );
        } else if count > 1 {
            tell(
                "note",
                format!(
                    "{}: the first of its {count} products is drawn; see --product, --panes and --each",
                    path.display()
                ),
            );
            products.truncate(1);
        }
        shown.extend(
            products
                .into_iter()
                .filter(|(key, _)| !is_loop || shown.iter().all(|(other, _)| other != key))
                .collect::<Vec<_>>(),
        );
    }
    if shown.len() > limits::LAYERS {
        return Err(Failure::WrongCall(format!(
            "{} layers are past the limit of {}; see --each",
            shown.len(),
            limits::LAYERS
        )));
    }
    workspace.set_pane_count(arguments.panes.map_or(1, usize::from));
    let pane_count = workspace.panes.len();
    for (index, pane) in workspace.panes.iter_mut().enumerate() {
        pane.overlay(
            &shown
                .iter()
                .skip(index)
                .step_by(pane_count)
                .cloned()
                .collect::<Vec<_>>(),
            catalog,
        );
        pane.layers
            .iter_mut()
            .filter(|layer| loops.contains(&layer.series))
            .for_each(|layer| layer.held_at = None);
    }
    workspace.go_to_common_time(catalog);
    Ok(all_usable)
}

pub fn render(arguments: &Render) -> Outcome {
    let batch = &arguments.batch;
    let format = PictureFormat::of(&batch.output).map_err(Failure::WrongCall)?;
    let canvas = Canvas::new(arguments.size, arguments.scale).map_err(Failure::WrongCall)?;
    let library = Library::new(Palettes::new(workspace::settings_folder().as_deref()));
    if let Some((name, Err(why))) = arguments
        .palette
        .as_ref()
        .map(|name| (name, library.palettes.get(name)))
    {
        return Err(if workspace::is_path(name) || Path::new(name).exists() {
            Failure::Unusable(why)
        } else {
            Failure::WrongCall(why)
        });
    }
    let draw = |studio: &mut PictureExporter,
                mut workspace: Workspace,
                catalog: &Catalog,
                output: &Path| {
        arguments.apply(&mut workspace);
        studio
            .write(
                Subject {
                    workspace: &workspace,
                    catalog,
                    library: &library,
                    canvas,
                    pane: None,
                    selection: Default::default(),
                },
                &Output::replacing(output),
            )
            .map(|()| studio.take_notes())
    };
    if batch.each {
        return write_each(batch, |studio, item, output| {
            let (mut workspace, mut catalog) = (Workspace::default(), Catalog::default());
            let added = catalog.hold([Arc::new(item.product)]);
            workspace
                .panes
                .iter_mut()
                .for_each(|pane| pane.overlay(&added, &catalog));
            draw(studio, workspace, &catalog, output)
        });
    }
    if let Some(jobs) = batch.jobs {
        rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.get().min(256))
            .build_global()
            .map_err(|error| error.to_string())?;
    }
    let (mut workspace, mut catalog) = (Workspace::default(), Catalog::default());
    let refuse_input = |files: &[PathBuf]| {
        Inputs::new(files)
            .refuse(&batch.output)
            .map_err(Failure::WrongCall)
    };
    refuse_input(&files_of(&batch.paths)?)?;
    let all_usable = match batch.paths.iter().find(|path| store::is_workspace(path)) {
        Some(_) if batch.paths.len() > 1 => {
            return Err(Failure::WrongCall(
                "a workspace is drawn alone, with no other path".into(),
            ));
        }
        Some(saved) => {
            workspace = Workspace::load(saved, &DisplayOptions::default())?;
            if let Some(count) = arguments.panes {
                workspace.set_pane_count(count.into());
            }
            let files = files::below_all(&workspace.sources);
            refuse_input(&files)?;
            load(&files, &library, &mut catalog);
            workspace.migrate_names(&catalog);
            workspace
                .layers()
                .all(|layer| !catalog.frames(&layer.series).is_empty())
        }
        None => arrange(
            arguments,
            format == PictureFormat::Gif,
            &library,
            &mut catalog,
            &mut workspace,
        )?,
    };
    draw(
        &mut PictureExporter::default(),
        workspace,
        &catalog,
        &batch.output,
    )?
    .iter()
    .for_each(|note| tell("warning", note));
    outcome(all_usable)
}
