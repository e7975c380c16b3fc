//! Takes arbitrary bytes as far as they go, through to drawing. The fuzzers and the property tests share this.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use kurbo::Size;

use crate::export::{self, Parts};
use crate::formats::structure::{Role, Structure};
use crate::geo::ProjectionChoice;
use crate::palette::{Palette, pal};
use crate::render::{FieldDisplay, MapPart, PaneRenderer};
use crate::scene::{Product, sampling};
use crate::workspace::{Catalog, Library, Palettes, Workspace};
use crate::{formats, palette};

/// Writing out more cells or shapes than this would slow a fuzzer down, and reach no new code.
const MOST_EXPORTED: usize = 300;

thread_local! {
    static PAINTER: RefCell<PaneRenderer> = RefCell::default();
}

/// Whether the leaves cover each byte of each buffer exactly once.
pub fn is_covered(structure: &Structure) -> bool {
    let mut covered = vec![0; structure.buffers.len()];
    let mut leaves = structure
        .parts
        .iter()
        .filter(|part| part.record.role != Role::Group)
        .map(|part| part.record.span);
    let follow_on = leaves.all(|span| {
        covered
            .get_mut(span.buffer)
            .is_some_and(|end| std::mem::replace(end, span.end()) == span.offset)
    });
    follow_on
        && covered
            .into_iter()
            .eq(structure.buffers.iter().map(Vec::len))
}

fn catalog_of(products: impl IntoIterator<Item = Arc<Product>>) -> Catalog {
    let mut catalog = Catalog::default();
    catalog.hold(products);
    catalog
}

fn draw(workspace: &Workspace, catalog: &Catalog, draft: Option<&Arc<Palette>>) {
    for pane in workspace.panes.iter().take(2) {
        let mut plan = workspace.plan(pane, catalog, Size::new(160.0, 120.0), 1.0);
        plan.layers.truncate(3);
        for layer in &mut plan.layers {
            // A path in the input must not make the fuzzer read this machine's files.
            layer.style.palette = layer
                .style
                .palette
                .take()
                .filter(|name| palette::built_in(name).is_some());
            layer.draft = draft.cloned();
        }
        let request = plan.prepare(&Library::new(Palettes::default())).request;
        // Taken, not borrowed: a thread that waits inside rayon may be handed another input to draw.
        let mut painter = PAINTER.take();
        painter.draw(&request);
        PAINTER.set(painter);
    }
}

/// The input's length picks the projection and the style, so that the fuzzer can vary them.
fn draw_product(product: Arc<Product>, seed: usize, draft: Option<&Arc<Palette>>) {
    let (catalog, mut workspace) = (catalog_of([product]), Workspace::default());
    workspace.fill_empty_panes(&catalog);
    workspace.options.bare = draft.is_none() && !seed.is_multiple_of(16);
    workspace.camera.zoom = if seed.is_multiple_of(5) { 40.0 } else { 1.0 };
    if draft.is_some() {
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
        pane.projection = ProjectionChoice::NAMED
            .into_iter()
            .nth(seed % 13)
            .map(|row| row.2)
            .unwrap_or_default();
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

/// Decodes, inspects, probes, exports and draws.
pub fn product(bytes: &[u8]) {
    // Drawing takes a hundred times as long as decoding, so a fuzzer draws one input in eight.
    let is_turn = |turn: u8| {
        !cfg!(fuzzing) || bytes.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) % 8 == turn
    };
    let mut products = Vec::new();
    let structure = formats::inspect(bytes, "input", |found| {
        products.extend(found.result);
        formats::stop_if(products.len() >= 3)
    });
    assert!(
        is_covered(&structure),
        "the tree leaves bytes out, or holds some twice"
    );
    for product in products {
        let cells: usize = product
            .fields()
            .map(|field| field.rows * field.columns)
            .sum();
        if let Some(centre) = product.extent.as_ref().and_then(|extent| extent.centre()) {
            product.probe(centre);
        }
        export::text_of(&product);
        if is_turn(0) && cells + product.scene.descendants().count() < MOST_EXPORTED {
            product
                .fields()
                .for_each(|field| drop(sampling::histogram(field)));
            for format in [export::DataFormat::GeoJson, export::DataFormat::Csv] {
                let parts = Parts {
                    cells: cells > 0,
                    ..Parts::default()
                };
                format
                    .write(
                        &[("input", &product)],
                        parts,
                        std::io::Cursor::new(Vec::new()),
                    )
                    .ok();
            }
        }
        if is_turn(1) {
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

static SAMPLES: LazyLock<Vec<Arc<Product>>> = LazyLock::new(|| {
    let first_two = |sample: &formats::samples::Sample| {
        formats::open(sample.path).into_iter().flatten().take(2)
    };
    formats::samples::SAMPLES
        .iter()
        .flat_map(first_two)
        .map(Arc::new)
        .collect()
});

/// Reads a colour table, writes it out, and draws a field and its legend with it.
pub fn palette(bytes: &[u8]) {
    let Ok(palette) = Palette::parse("input", bytes).map(Arc::new) else {
        return;
    };
    pal::write(&palette);
    if let Some(product) = SAMPLES.get(bytes.len() % 3) {
        draw_product(Arc::clone(product), 13, Some(&palette));
    }
}

/// Reads a workspace, and draws its panes with the samples open.
pub fn workspace(bytes: &[u8]) {
    let Ok(workspace) = Workspace::parse(bytes) else {
        return;
    };
    workspace.layout.rects(Size::new(800.0, 600.0).to_rect());
    draw(&workspace, &catalog_of(SAMPLES.iter().cloned()), None);
}
