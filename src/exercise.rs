//! Runs arbitrary bytes through as much of the program as they can reach, to look for panics.
//!
//! The fuzz targets and the tests share these functions: [`product`] for data files, [`palette()`]
//! for colour tables and [`workspace()`] for workspaces. They throw their results away, and bytes
//! that are refused are not a failure. The module is built only for tests and fuzzing, and may use
//! any other but `app` and `cli`.

use std::cell::RefCell;
use std::io::Cursor;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use kurbo::Size;

use crate::export::{self, NamedProduct, Parts};
use crate::formats::structure::{Role, Structure};
use crate::formats::{Companion, Companions, FileContents};
use crate::geo::{LatLon, ProjectionChoice};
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

/// Parts the files of a shapefile in one input.
const PART_SEPARATOR: &[u8; 4] = b"~~~~";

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
    file_with_companions(bytes, &bytes.to_vec().into());
}

/// `bytes` are the whole input, which picks what is done with the products.
fn file_with_companions(bytes: &[u8], contents: &FileContents) {
    let mut products = Vec::new();
    let structure = formats::inspect(contents, "input", |found| {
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

/// As [`product`], but only for the text of this kind of map layer, such as "KML".
pub fn map_layer(kind: &str, bytes: &[u8]) {
    if formats::text_kind_name(bytes) == Some(kind) {
        product(bytes);
    }
}

/// As [`product`], for a `.shp`, `.dbf`, `.prj`, `.cpg` and `.shx` with [`PART_SEPARATOR`] between
/// them.
pub fn shapefile(bytes: &[u8]) {
    let mut parts = Vec::new();
    let mut rest = bytes;
    while let Some(end) = rest.array_windows().position(|mark| mark == PART_SEPARATOR) {
        parts.push(rest[..end].to_vec());
        rest = &rest[end + PART_SEPARATOR.len()..];
    }
    parts.push(rest.to_vec());
    let main = parts.remove(0);
    let named = ["dbf", "prj", "cpg", "shx"].into_iter().zip(parts);
    let companions = named.map(|(extension, bytes)| Companion { extension, bytes });
    let contents = FileContents {
        bytes: main,
        companions: Rc::new(Companions(companions.collect())),
    };
    file_with_companions(bytes, &contents);
}

/// As [`product`], but only for a `.Z`, xz, zstd or zip file.
pub fn archive(bytes: &[u8]) {
    if let [0x1F, 0x9D, ..] | [0xFD, b'7', ..] | [0x28, 0xB5, ..] | [b'P', b'K', ..] = bytes {
        product(bytes);
    }
}

/// Reads what a user might type as a position or a time.
///
/// # Panics
/// If a position is accepted that is not on the earth.
pub fn typed_text(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(position) = LatLon::parse(&text) {
        assert!(position.on_earth().is_some());
    }
    crate::text::parse_time(&text);
}

/// As [`palette()`], but only for a table that has this word, and so keeps to one format.
pub fn palette_with(word: &str, bytes: &[u8]) {
    if String::from_utf8_lossy(bytes).contains(word) {
        palette(bytes);
    }
}

/// Reads a colour table, writes it out, and draws a field and its legend with it.
pub fn palette(bytes: &[u8]) {
    let Ok(palette) = Palette::parse("input", bytes).map(Arc::new) else {
        return;
    };
    pal::write(&palette);
    if cfg!(fuzzing) && !bytes.len().is_multiple_of(8) {
        return;
    }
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
    let columns = product.attribute_table().map(|table| &table.columns);
    let attribute = columns
        .and_then(|columns| columns.get(seed % 3))
        .map(|column| column.name.clone());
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
            MapPart::Roads,
            MapPart::Rivers,
        ]);
    }
    for pane in &mut workspace.panes {
        pane.projection = match ProjectionChoice::NAMED.into_iter().nth(seed % 13) {
            Some(named) => named.choice,
            None => ProjectionChoice::default(),
        };
        for style in pane.layers.iter_mut().map(|layer| &mut layer.style) {
            style.colour_by.clone_from(&attribute);
            style.label_by.clone_from(&attribute);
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
