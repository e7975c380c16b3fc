//! Reads the paths that `render` is given, and arranges their products into a workspace.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use jiff::Timestamp;
use rayon::prelude::*;

use crate::cli::arguments::{RenderArguments, SeriesQuery};
use crate::cli::error::{CommandError, UsageError};
use crate::cli::inputs::files_of;
use crate::cli::terminal::{Severity, print_problem, print_scan_problems, print_warnings};
use crate::derive::{Input, Recipe};
use crate::export::picture::PictureFormat;
use crate::workspace::{
    Catalog, Layer, LayerError, LayerSource, Resources, ScannedFile, SeriesFrame, SeriesKey,
    Stacking, Workspace,
};
use crate::{formats, limits};

/// The products that the paths have given so far, in the order named.
#[derive(Default)]
struct Chosen {
    products: Vec<SeriesFrame>,
    /// The series that follow the timeline. Any other product is held at its own time.
    loops: Vec<SeriesKey>,
}

impl Chosen {
    /// Lets a layer follow the timeline, if its series is one of the loops.
    fn release_if_loop(&self, layer: &mut Layer) {
        if layer
            .series()
            .is_some_and(|series| self.loops.contains(series))
        {
            layer.held_at = None;
        }
    }
}

/// Reads files into a catalog, and prints their problems.
pub struct Arranger<'a> {
    resources: &'a Resources,
    /// Products that it does not find are left out.
    query: Option<&'a SeriesQuery>,
    pub catalog: Catalog,
    /// False once some file has given no product.
    pub are_all_usable: bool,
}

impl<'a> Arranger<'a> {
    pub fn new(resources: &'a Resources, query: Option<&'a SeriesQuery>) -> Self {
        Self {
            resources,
            query,
            catalog: Catalog::default(),
            are_all_usable: true,
        }
    }

    /// Returns the files' products in order.
    pub fn load(&mut self, files: &[PathBuf]) -> Vec<SeriesFrame> {
        self.load_as_copy(files, 0)
    }

    fn load_as_copy(&mut self, files: &[PathBuf], lowest_copy: usize) -> Vec<SeriesFrame> {
        let never_cancelled = AtomicBool::new(false);
        let scans: Vec<ScannedFile> = files
            .par_iter()
            .map(|file| self.resources.products.scan(file, &never_cancelled))
            .collect();
        let mut products = Vec::new();
        for mut scanned in scans {
            print_scan_problems(&scanned);
            self.are_all_usable &= !scanned.entries.is_empty();
            if let Some(query) = self.query {
                scanned
                    .entries
                    .retain(|entry| entry.is_found_by(&query.words));
            }
            for entry in &scanned.entries {
                print_warnings(&entry.origin.file_name(), &entry.warnings);
            }
            products.extend(self.catalog.add_as_copy(scanned, lowest_copy));
        }
        products
    }

    /// Spreads the products over the panes, or makes them the inputs of the recipe.
    pub fn arrange(
        &mut self,
        arguments: &RenderArguments,
        format: PictureFormat,
    ) -> Result<Workspace, CommandError> {
        let mut chosen = Chosen::default();
        // A pattern such as `counties.*` names a shapefile together with its companions.
        let paths = formats::sift(arguments.batch.paths.clone(), |_| true).kept;
        for path in &paths {
            self.choose_from(path, arguments, format, &mut chosen)?;
        }
        if let Some(query) = self.query
            && chosen.products.is_empty()
        {
            return Err(query.nothing_found());
        }
        if chosen.products.len() > limits::LAYERS {
            return Err(UsageError::TooManyLayers(chosen.products.len()).into());
        }
        match arguments.batch.derive.recipe {
            Some(recipe) => self.derive(recipe, &chosen, &arguments.batch.paths),
            None => Ok(self.spread(&chosen, arguments.panes.map_or(1, usize::from))),
        }
    }

    /// A folder or an archive gives each of its series. A plain file gives its first product.
    fn choose_from(
        &mut self,
        path: &Path,
        arguments: &RenderArguments,
        format: PictureFormat,
        chosen: &mut Chosen,
    ) -> Result<(), CommandError> {
        // Each path is an input of its own, so its frames must not join those of an earlier path.
        let lowest_copy = match arguments.batch.derive.recipe {
            Some(_) => self.catalog.unused_copy(),
            None => 0,
        };
        let mut products = self.load_as_copy(&files_of(&[path.to_owned()])?, lowest_copy);
        let count = products.len();
        if count == 0 {
            return match self.query {
                Some(_) => Ok(()),
                None => Err(CommandError::Reported),
            };
        }
        let is_loop = format == PictureFormat::Gif;
        let is_collection = path.is_dir()
            || products
                .iter()
                .any(|listed| listed.entry.origin.member.is_some());
        if let Some(number) = arguments.batch.product {
            let Some(product) = products.into_iter().nth(number.get() - 1) else {
                return Err(CommandError::NoSuchProduct {
                    path: path.to_owned(),
                    number: number.get(),
                    count,
                });
            };
            products = vec![product];
        } else if is_collection || is_loop || arguments.panes.is_some() {
            keep_newest_of_each_series(&mut products);
            if arguments.panes.is_none() && arguments.batch.derive.recipe.is_none() {
                favour_opening_image(path, &mut products);
            }
            if count > 1 || is_loop {
                chosen
                    .loops
                    .extend(products.iter().map(|listed| listed.series.clone()));
            }
        } else if count > 1 {
            let note = format!(
                "{}: the first of its {count} products is drawn; see --product, --panes and --each",
                path.display()
            );
            print_problem(Severity::Note, note);
            products.truncate(1);
        }
        // The files of one series are the frames of one layer of a loop.
        if is_loop {
            products.retain(|new| chosen.products.iter().all(|old| old.series != new.series));
        }
        chosen.products.extend(products);
        Ok(())
    }

    fn spread(&self, chosen: &Chosen, pane_count: usize) -> Workspace {
        let mut workspace = Workspace::default();
        workspace.set_pane_count(pane_count);
        let pane_count = workspace.panes.len();
        for (index, pane) in workspace.panes.iter_mut().enumerate() {
            let of_pane: Vec<SeriesFrame> = chosen
                .products
                .iter()
                .skip(index)
                .step_by(pane_count)
                .cloned()
                .collect();
            pane.add_frames(&of_pane, &self.catalog);
            pane.visit_layers_mut(|layer| chosen.release_if_loop(layer));
        }
        workspace.go_to_common_time(&self.catalog);
        workspace
    }

    /// Fails if the recipe gives nothing, since a picture of the inputs would pass for the result.
    fn derive(
        &self,
        recipe: Recipe,
        chosen: &Chosen,
        paths: &[PathBuf],
    ) -> Result<Workspace, CommandError> {
        recipe
            .check_input_count(chosen.products.len())
            .map_err(UsageError::InputCount)?;
        let mut inputs = Vec::new();
        for listed in &chosen.products {
            let product = self.resources.products.product(&listed.entry)?;
            if let Err(source) = Input::main_field_of(&product) {
                return Err(CommandError::derive(recipe, paths, source));
            }
            let mut input = listed.held_layer(&self.catalog);
            let has_other_period = chosen
                .products
                .iter()
                .any(|other| self.are_two_periods_of_one_series(listed, other));
            if !has_other_period {
                chosen.release_if_loop(&mut input);
            } else if chosen.loops.contains(&listed.series) {
                let file = listed.entry.origin.file_name();
                let note = format!("the inputs are of one series, so this one is fixed at {file}");
                print_problem(Severity::Note, note);
            }
            inputs.push(input);
        }

        let layer = Layer::new(LayerSource::Derived { recipe, inputs });
        let mut workspace = Workspace::default();
        for pane in &mut workspace.panes {
            pane.add(layer.clone(), &self.catalog);
        }
        workspace.go_to_common_time(&self.catalog);

        let time = workspace
            .panes
            .first()
            .and_then(|pane| workspace.time(pane, &self.catalog));
        if let Some(planned) = workspace.plan_layer(&layer, time, &self.catalog) {
            match planned.fetch(&workspace.options, self.resources) {
                Ok(_) => {}
                Err(LayerError::Refused { source, .. }) => {
                    return Err(CommandError::derive(recipe, paths, source));
                }
                Err(error) => return Err(CommandError::Layer(Box::new(error))),
            }
        }
        Ok(workspace)
    }

    /// Matching such loops in time would give nothing, or a frame that both have minus itself.
    fn are_two_periods_of_one_series(&self, first: &SeriesFrame, second: &SeriesFrame) -> bool {
        let times_of = |listed: &SeriesFrame| -> Vec<Option<Timestamp>> {
            let frames = self.catalog.frames(&listed.series);
            frames.iter().map(|entry| entry.time).collect()
        };
        let first_times = times_of(first);
        let second_times = times_of(second);
        first.entry.key == second.entry.key
            && first_times.len() > 1
            && second_times.len() > 1
            && first_times != second_times
    }
}

/// Leaves the products in the order of their series' names.
fn keep_newest_of_each_series(products: &mut Vec<SeriesFrame>) {
    products.sort_by(|first, second| {
        first
            .series
            .cmp(&second.series)
            .then(second.entry.time.cmp(&first.entry.time))
    });
    products.dedup_by(|later, earlier| later.series == earlier.series);
    products.sort_by(|first, second| first.series.cmp_by_name(&second.series));
}

/// Images hide one another, so the one that the window would open on goes on top. Of many series,
/// it alone is kept.
fn favour_opening_image(path: &Path, products: &mut Vec<SeriesFrame>) {
    let count = products.len();
    let is_image = |listed: &&SeriesFrame| listed.entry.stacking == Stacking::Image;
    let image_count = products.iter().filter(is_image).count();
    if image_count < 2 {
        return;
    }
    products.sort_by_key(|listed| listed.entry.opening_order());
    if count <= SeriesFrame::MOST_OVERLAID {
        products[..image_count].reverse();
        return;
    }
    products.truncate(1);
    for kept in products {
        let note = format!(
            "{}: of its {count} series, {} is drawn; choose others with --only, or see --panes \
             and --each",
            path.display(),
            kept.series
        );
        print_problem(Severity::Note, note);
    }
}
