//! Runs arbitrary bytes through as much of the program as they can reach, to look for panics.
//!
//! The fuzz targets and the tests share these functions: [`product`] for data files, [`palette()`]
//! for colour tables and [`workspace()`] for workspaces. They throw their results away, and bytes
//! that are refused are not a failure. The module is built only for tests and fuzzing, and may use
//! any other but `app` and `cli`.

use std::cell::RefCell;
use std::io::Cursor;
use std::sync::{Arc, LazyLock};

use kurbo::Size;

use crate::export::{self, NamedProduct, Parts};
use crate::formats::structure::{Role, Structure};
use crate::geo::ProjectionChoice;
use crate::palette::{Palette, pal};
use crate::render::{FieldDisplay, MapPart, PaneRenderer};
use crate::scene::{Product, sampling};
use crate::workspace::{Catalog, Resources, Workspace};
use crate::{formats, palette};

// More than these would slow a fuzzer down, and reach no new code.
const MOST_PRODUCTS: usize = 3;
const MOST_EXPORTED_CELLS_AND_NODES: usize = 300;
const MOST_PANES: usize = 2;
const MOST_LAYERS: usize = 3;

/// The seed with which [`draw_product`] uses the native projection and the default style.
const PLAIN_SEED: usize = 13;

thread_local! {
    /// It is reused so that its caches serve the next input.
    static RENDERER: RefCell<PaneRenderer> = RefCell::default();
}

/// The first two products of each sample, for palettes and workspaces to be drawn with.
static SAMPLE_PRODUCTS: LazyLock<Vec<Arc<Product>>> = LazyLock::new(|| {
    let mut products = Vec::new();
    for sample in &formats::samples::SAMPLES {
        let decoded = formats::open(sample.path).unwrap_or_default();
        products.extend(decoded.into_iter().take(2).map(Arc::new));
    }
    products
});

/// Decodes and inspects a file, then probes, exports and draws its first few products.
///
/// # Panics
/// If the inspector's tree does not cover the bytes, or there is a bug.
pub fn product(bytes: &[u8]) {
    let mut products = Vec::new();
    let structure = formats::inspect(bytes, "input", |found| {
        if let Ok(product) = found.result {
            products.push(product);
        }
        formats::stop_if(products.len() >= MOST_PRODUCTS)
    });
    assert!(
        is_covered(&structure),
        "the tree leaves bytes out, or holds some twice"
    );

    // Drawing takes a hundred times as long as decoding. So a fuzzer exports one input in eight,
    // and draws another one in eight.
    let checksum = bytes.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(byte));
    let should_export = !cfg!(fuzzing) || checksum.is_multiple_of(8);
    let should_draw = !cfg!(fuzzing) || checksum % 8 == 1;
    for product in products {
        if let Some(centre) = product.extent.as_ref().and_then(|extent| extent.centre()) {
            product.probe(centre);
        }
        export::text_of(&product);
        if should_export {
            export_if_small(&product);
        }
        if should_draw {
            draw_product(Arc::new(product), bytes.len(), None);
        }
    }
}

/// As [`product`], but only for bytes that begin as this format does.
pub fn product_of(format: crate::Format, bytes: &[u8]) {
    if formats::bare_format(bytes) == Some(format) {
        product(bytes);
    }
}

/// Reads a colour table, writes it out, and draws a field and its legend with it.
pub fn palette(bytes: &[u8]) {
    let Ok(palette) = Palette::parse("input", bytes).map(Arc::new) else {
        return;
    };
    pal::write(&palette);
    // The first three are the ones with fields: two radar sweeps and the satellite image.
    if let Some(product) = SAMPLE_PRODUCTS.get(bytes.len() % 3) {
        draw_product(Arc::clone(product), PLAIN_SEED, Some(&palette));
    }
}

/// Reads a workspace, and draws its panes with the samples open.
pub fn workspace(bytes: &[u8]) {
    let Ok(mut workspace) = Workspace::parse(bytes) else {
        return;
    };
    workspace.layout.rects(Size::new(800.0, 600.0).to_rect());
    let catalog = catalog_of(SAMPLE_PRODUCTS.iter().cloned());
    workspace.resolve_series(&catalog);
    workspace.force_pending_differences(&catalog);
    draw(&workspace, &catalog, None);
}

/// Whether the leaves of the inspector's tree cover each byte of each buffer exactly once.
pub fn is_covered(structure: &Structure) -> bool {
    // For each buffer, this is the offset at which its next leaf must begin.
    let mut covered_to = vec![0; structure.buffers.len()];
    for part in &structure.parts {
        if part.record.role == Role::Group {
            continue;
        }
        let span = part.record.span;
        match covered_to.get_mut(span.buffer) {
            Some(offset) if *offset == span.offset => *offset = span.end(),
            _ => return false,
        }
    }
    let buffer_lengths = structure.buffers.iter().map(Vec::len);
    buffer_lengths.eq(covered_to)
}

/// Makes the histogram of each field, and writes the product as GeoJSON and as CSV.
fn export_if_small(product: &Product) {
    let cells: usize = product
        .fields()
        .map(|field| field.rows * field.columns)
        .sum();
    if cells + product.scene.descendants().count() >= MOST_EXPORTED_CELLS_AND_NODES {
        return;
    }
    for field in product.fields() {
        let _histogram = sampling::histogram(field);
    }
    for format in [export::DataFormat::GeoJson, export::DataFormat::Csv] {
        let parts = Parts {
            cells: cells > 0,
            ..Parts::default()
        };
        let named = NamedProduct {
            file: "input",
            product,
        };
        // A product that cannot be exported gives an error, which is as it should be.
        let _outcome = format.write(&[named], parts, Cursor::new(Vec::new()));
    }
}

fn catalog_of(products: impl IntoIterator<Item = Arc<Product>>) -> Catalog {
    let mut catalog = Catalog::default();
    catalog.add_decoded(products);
    catalog
}

/// Draws one product in a workspace to itself. `draft` takes the place of its palette.
///
/// `seed` picks the projection, the zoom and the style. It is the input's length, so that a fuzzer
/// can vary them. The divisors share no factor, so every combination occurs.
fn draw_product(product: Arc<Product>, seed: usize, draft: Option<&Arc<Palette>>) {
    let catalog = catalog_of([product]);
    let mut workspace = Workspace::default();
    workspace.fill_empty_panes(&catalog);
    workspace.options.bare = draft.is_none() && !seed.is_multiple_of(16);
    workspace.camera.zoom = if seed.is_multiple_of(5) { 40.0 } else { 1.0 };
    if draft.is_some() {
        // A palette needs its legend drawn, but the base map would only take time.
        workspace.options.hidden_map_parts.extend([
            MapPart::Land,
            MapPart::Coasts,
            MapPart::Borders,
            MapPart::States,
            MapPart::Counties,
            MapPart::Places,
        ]);
    }
    for pane in &mut workspace.panes {
        pane.projection = match ProjectionChoice::NAMED.into_iter().nth(seed % 13) {
            Some(named) => named.choice,
            None => ProjectionChoice::default(),
        };
        for style in pane.layers.iter_mut().map(|layer| &mut layer.style) {
            style.smooth = seed.is_multiple_of(7);
            style.field = if seed.is_multiple_of(11) {
                FieldDisplay::Both
            } else {
                FieldDisplay::Colours
            };
        }
    }
    draw(&workspace, &catalog, draft);
}

/// Draws the first few panes and layers of a workspace, at a small size.
fn draw(workspace: &Workspace, catalog: &Catalog, draft: Option<&Arc<Palette>>) {
    for pane in workspace.panes.iter().take(MOST_PANES) {
        let mut plan = workspace.plan(pane, catalog, Size::new(160.0, 120.0), 1.0);
        plan.layers.truncate(MOST_LAYERS);
        plan.visit_layers_mut(|layer| {
            // A path in the input must not make the fuzzer read files from the disk.
            if let Some(name) = &layer.style.palette
                && palette::built_in(name).is_none()
            {
                layer.style.palette = None;
            }
            layer.draft_palette = draft.cloned();
        });
        let request = plan.prepare(&Resources::default()).request;
        // The renderer is taken out of its cell and not borrowed, because a thread that waits
        // inside rayon may be handed another input to draw.
        let mut renderer = RENDERER.take();
        renderer.draw(&request);
        RENDERER.set(renderer);
    }
}
