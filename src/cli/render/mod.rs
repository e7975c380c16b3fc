//! `render`: products, or a saved workspace, as a picture.
//!
//! Products are first arranged into a workspace, so that both go the same way as the window's
//! export.

mod arrange;
mod attributes;

use std::path::Path;
use std::sync::Arc;

use arrange::Arranger;

use super::arguments::RenderArguments;
use super::batch::MOST_THREADS;
use super::error::{CommandError, Outcome, UsageError, succeed_if};
use super::inputs::{protected_files, sift_below};
use super::outputs::write_each;
use super::terminal::{Severity, print_problem};
use crate::export::ExportError;
use crate::export::picture::{Canvas, PictureExporter, PictureFormat, PictureJob};
use crate::files::{self, InputFiles};
use crate::output::Output;
use crate::palette::PaletteError;
use crate::render::{DisplayOptions, FieldDisplay, LayerStyle, Theme};
use crate::workspace::{Camera, Catalog, Resources, Workspace, is_palette_path, store};

pub fn render(arguments: &RenderArguments) -> Outcome {
    let batch = &arguments.batch;
    let format = PictureFormat::of(&batch.output).map_err(UsageError::from)?;
    let canvas = Canvas::new(arguments.size, arguments.scale).map_err(UsageError::from)?;
    let resources = Resources::new(store::settings_folder().as_deref());
    check_palette(arguments, &resources)?;
    let writer = PictureWriter {
        arguments,
        resources: &resources,
        canvas,
    };
    if batch.each {
        return write_each(batch, |exporter, item, output| {
            let mut catalog = Catalog::default();
            let added = catalog.add_decoded([Arc::new(item.product)]);
            let mut workspace = Workspace::default();
            for pane in &mut workspace.panes {
                pane.add_frames(&added, &catalog);
            }
            writer.write(exporter, workspace, &catalog, output)
        });
    }

    if let Some(jobs) = batch.jobs {
        rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.get().min(MOST_THREADS))
            .build_global()?;
    }
    check_output(&batch.output, &protected_files(&batch.paths))?;
    let mut arranger = Arranger::new(&resources, batch.only.query.as_ref());
    let workspace = match batch.paths.iter().find(|path| store::is_workspace(path)) {
        Some(saved) => open_workspace(saved, arguments, &mut arranger)?,
        None => arranger.arrange(arguments, format)?,
    };
    attributes::check(arguments, &arranger.catalog)?;
    let output = Output::replacing(&batch.output);
    for note in writer.write(
        &mut PictureExporter::default(),
        workspace,
        &arranger.catalog,
        &output,
    )? {
        print_problem(Severity::Warning, note);
    }
    succeed_if(arranger.are_all_usable)
}

/// A misspelt name is a wrong call, where a file that cannot be used is not.
fn check_palette(arguments: &RenderArguments, resources: &Resources) -> Outcome {
    let Some(name) = &arguments.palette else {
        return Ok(());
    };
    match resources.palettes.get(name) {
        Ok(_) => Ok(()),
        Err(error @ PaletteError::UnknownName(_)) if !is_palette_path(name) => {
            Err(UsageError::UnknownPalette(error).into())
        }
        Err(error) => Err(CommandError::Palette(error)),
    }
}

fn check_output(output: &Path, inputs: &InputFiles) -> Result<(), UsageError> {
    Ok(inputs.check_output(output)?)
}

fn open_workspace(
    path: &Path,
    arguments: &RenderArguments,
    arranger: &mut Arranger<'_>,
) -> Result<Workspace, CommandError> {
    if arguments.batch.derive.recipe.is_some() {
        return Err(UsageError::DeriveFromWorkspace.into());
    }
    if arguments.batch.only.query.is_some() {
        return Err(UsageError::OnlyFromWorkspace.into());
    }
    if arguments.batch.paths.len() > 1 {
        return Err(UsageError::WorkspaceAmongPaths.into());
    }
    let mut workspace = Workspace::load(path, &DisplayOptions::default())?;
    if let Some(count) = arguments.panes {
        workspace.set_pane_count(count.into());
    }
    let sources = &workspace.sources;
    let found = files::below_all(sources);
    check_output(&arguments.batch.output, &InputFiles::new(&found))?;
    let sifted = sift_below(sources, found);
    if !sifted.passed_over.is_empty() {
        print_problem(Severity::Note, sifted.passed_over);
    }
    arranger.load(&sifted.kept);

    let catalog = &arranger.catalog;
    workspace.resolve_series(catalog);
    workspace.show_sources_if_empty(catalog);
    workspace.force_pending_differences(catalog);
    // A source that cannot be read matters only if a layer needed it.
    arranger.are_all_usable = !workspace
        .all_layers()
        .any(|layer| layer.is_missing(catalog));
    Ok(workspace)
}

/// Writes pictures as the command's options ask.
struct PictureWriter<'a> {
    arguments: &'a RenderArguments,
    resources: &'a Resources,
    canvas: Canvas,
}

impl PictureWriter<'_> {
    /// Returns notes on the picture.
    fn write(
        &self,
        exporter: &mut PictureExporter,
        mut workspace: Workspace,
        catalog: &Catalog,
        output: &Output,
    ) -> Result<Vec<String>, ExportError> {
        self.arguments.overrule(&mut workspace, catalog);
        attributes::apply(self.arguments, &mut workspace, catalog);
        exporter.write(
            PictureJob::new(&workspace, catalog, self.resources, self.canvas),
            output,
        )?;
        Ok(exporter.take_notes())
    }
}

impl RenderArguments {
    /// Lets the options that were given overrule what the workspace says.
    fn overrule(&self, workspace: &mut Workspace, catalog: &Catalog) {
        let by_number = attributes::layers_coloured_by_number(self, workspace, catalog);
        self.overrule_camera(&mut workspace.camera);
        workspace.options.bare = self.bare;
        workspace.options.local_names |= self.local_names;
        if self.light {
            workspace.options.theme = Theme::Light;
        }
        for pane in &mut workspace.panes {
            self.overrule_camera(&mut pane.camera);
            if let Some(centre) = &self.center {
                pane.projection_centre = Some(centre.position);
            }
            if let Some(projection) = &self.projection {
                pane.projection = projection.clone();
            }
            for layer in &mut pane.layers {
                self.overrule_style(&mut layer.style);
                if by_number.is_empty() || by_number.contains(&layer.id) {
                    self.overrule_colours(&mut layer.style);
                }
            }
        }
    }

    fn overrule_camera(&self, camera: &mut Camera) {
        if let Some(centre) = &self.center {
            camera.centre = Some(centre.position);
        }
        if let Some(zoom) = self.zoom {
            camera.zoom = zoom;
            camera.span_km = None;
        }
    }

    fn overrule_colours(&self, style: &mut LayerStyle) {
        if self.palette.is_some() {
            style.palette.clone_from(&self.palette);
        }
        if self.range.is_some() {
            style.range = self.range;
        }
    }

    fn overrule_style(&self, style: &mut LayerStyle) {
        style.fill = self.fill.or(style.fill);
        if self.contours {
            style.field = FieldDisplay::Contours;
        }
    }
}
