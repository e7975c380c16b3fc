//! Uses every public item of version 0.1.0, as a user's program would.
//!
//! If a change stops this file from compiling or passing, it breaks such programs too. So add to
//! the file when the library grows, but leave what is here as it is. Wording that the documentation
//! says may change, such as the names of nodes and facts, is not compared.

// This tells clippy that the helpers are test code too, and so may unwrap.
#![cfg(test)]

mod common;

use std::fmt::{Debug, Display};
use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use wxlens::{
    Error, ErrorKind, Field, Format, LatLon, Node, NodeKind, Picture, Probe, Product, RenderError,
    RenderOptions, Renderer, Span, Statistics, Warning,
};

use common::products::{chart, grid, labelled_chart, sweep};
use common::{Folder, assert_contains};

fn decode_one(bytes: &[u8]) -> Product {
    let mut products: Vec<Product> = wxlens::decode(bytes, "synthetic").unwrap();
    assert_eq!(products.len(), 1);
    products.remove(0)
}

fn first_of_kind(product: &Product, kind: NodeKind) -> &Node {
    let mut nodes = product.scene().descendants();
    nodes.find(|node| node.kind() == kind).unwrap()
}

/// The buffer, offset and length. A user's program cannot write a `Span` as a literal.
fn span_numbers(span: Span) -> [usize; 3] {
    [span.buffer, span.offset, span.length]
}

/// Small options for a picture of the data alone.
fn bare_options() -> RenderOptions {
    let mut options = RenderOptions::default();
    options.size = [120, 80];
    options.bare = true;
    options
}

fn render_grid(options: &RenderOptions) -> Result<Picture, RenderError> {
    let products = [Arc::new(decode_one(&grid()))];
    Renderer::default().render(&products, options)
}

fn pixel(picture: &Picture, x: usize, y: usize) -> [u8; 4] {
    let [width, _]: [u32; 2] = picture.size;
    let (pixels, _) = picture.rgba.as_chunks();
    pixels[y * width as usize + x]
}

#[test]
fn a_product_says_what_it_is() {
    let product = decode_one(&sweep());
    assert_eq!(product.format(), Format::Spg);
    let source: &str = product.source();
    assert_eq!(source, "SYN");
    assert_eq!(product.code(), Some(180_i32));
    let title: String = product.title();
    assert!(title.ends_with(" 0.5°"), "{title}");
    // This is 2025-05-01 06:00 UTC.
    let scan_time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_746_079_200);
    assert_eq!(product.time(), Some(scan_time));
    assert_eq!(product.warnings(), []);

    let facts: Vec<(&str, &str)> = product.facts().collect();
    let has_height = facts.iter().any(|&(_, value)| value == "1200 ft");
    assert!(has_height, "{facts:?}");
}

#[test]
fn the_content_decides_the_format() {
    let outline = br#"{"type":"LineString","coordinates":[[0,0],[1,1]]}"#;
    for (bytes, format, name) in [
        (chart(), Format::Fcm, "fcm"),
        (sweep(), Format::Spg, "spg"),
        (grid(), Format::Awx, "awx"),
        (outline.to_vec(), Format::Map, "map"),
    ] {
        assert_eq!(decode_one(&bytes).format(), format);
        let actual_name: &'static str = format.name();
        assert_eq!(actual_name, name);
    }
    assert_eq!(decode_one(outline).code(), None);
    assert_eq!(decode_one(outline).time(), None);
}

#[test]
fn open_gives_every_product_of_a_file_or_a_sample() {
    let two_charts = [labelled_chart(0, b"FIRST"), labelled_chart(6, b"LATER")].concat();
    let folder = Folder::with_files(&[("charts", &two_charts)]);
    let products: Vec<Product> = wxlens::open(folder.path("charts")).unwrap();
    let labels: Vec<String> = products
        .iter()
        .map(|product| first_of_kind(product, NodeKind::Text).text().unwrap())
        .collect();
    assert_eq!(labels, ["FIRST", "LATER"]);

    for (path, format) in [
        ("sample:chart", Format::Fcm),
        ("sample:radar", Format::Spg),
        ("sample:satellite", Format::Awx),
    ] {
        assert_eq!(wxlens::open(path).unwrap()[0].format(), format);
    }
}

#[test]
fn a_field_gives_levels_values_and_statistics() {
    let product = decode_one(&grid());
    let fields: Vec<&Field> = product.fields().collect();
    let [field] = fields[..] else {
        panic!("expected one field: {fields:?}");
    };
    assert_contains(field.name(), "temperature");
    assert_eq!(field.unit(), "K");
    assert_eq!(field.shape(), [2_usize, 3]);

    assert_eq!(field.level(1, 2), Some(90_u32));
    assert_eq!(field.value(1, 2), Some(290.0_f64));
    // This cell holds the flag for land.
    assert_eq!(field.level(0, 1), Some(9));
    assert_eq!(field.value(0, 1), None);
    // This one is past the end of its row.
    assert_eq!(field.level(0, 3), None);
    assert_eq!(field.value(0, 3), None);

    let statistics: Statistics = field.statistics();
    assert_eq!(statistics.valid, 5_usize);
    assert_eq!(statistics.min, Some(250.0_f64));
    assert_eq!(statistics.max, Some(290.0_f64));
    assert_eq!(statistics.mean, Some(270.0_f64));

    let empty = Statistics::default();
    assert_eq!(empty.valid, 0);
    assert_eq!([empty.min, empty.max, empty.mean], [None; 3]);
}

#[test]
fn a_probe_gives_a_value_a_flag_or_nothing() {
    let product = decode_one(&grid());
    let probe: Probe = product.probe(LatLon::new(39.0, 102.0));
    assert_eq!(probe.value, Some(290.0_f64));
    assert_eq!([probe.unit, probe.label], ["K", "290 K"].map(String::from));

    let land = product.probe(LatLon::new(40.0, 101.0));
    assert_eq!(land.value, None);
    assert_eq!(land.label, "land");
    let outside = product.probe(LatLon::new(0.0, 0.0));
    assert_eq!(outside.value, None);
    assert_ne!(outside, land);

    let without_field = decode_one(&chart()).probe(LatLon::new(35.0, -97.0));
    assert_eq!(without_field.value, None);
    assert_eq!(without_field.unit, "");

    // This is about 220 m from the radar towards 78°, in the second bin of the first radial.
    let echo = decode_one(&sweep()).probe(LatLon::new(35.0004, -96.9976));
    assert_eq!(echo.value, Some(20.0));
    assert_eq!(echo.unit, "dBZ");
}

#[test]
fn a_scene_is_a_tree_that_is_walked_depth_first() {
    use NodeKind::{Barb, Group, Text, Vector};

    let product = decode_one(&chart());
    let root: &Node = product.scene();
    let kinds: Vec<NodeKind> = root.descendants().map(Node::kind).collect();
    assert_eq!(kinds, [Group, Group, Text, Group, Vector, Group, Barb]);

    let groups: &[Node] = root.children();
    assert_eq!(groups.len(), 3);
    let names: Vec<&str> = groups.iter().map(Node::name).collect();
    assert!(names[0] != names[1] && names[1] != names[2], "{names:?}");
    assert!(root.field().is_none());
    assert_eq!(root.text(), None);
    assert!(root.positions().is_empty());
}

#[test]
fn a_shape_gives_its_text_its_places_and_its_bytes() {
    let product = decode_one(&chart());
    let label = first_of_kind(&product, NodeKind::Text);
    assert_eq!(label.text(), Some(String::from("HELLO")));
    let positions: Vec<Vec<LatLon>> = label.positions();
    assert_eq!(positions, [[LatLon::new(35.0, -97.0)]]);
    assert!(label.children().is_empty());

    let line = first_of_kind(&product, NodeKind::Vector);
    let ends = [LatLon::new(35.0, -100.0), LatLon::new(45.0, -90.0)];
    assert_eq!(line.positions(), [ends]);
    assert_eq!(line.text(), None);
    // The line's block is the fourth, after blocks of 26, 26 and 16 bytes.
    assert_eq!(span_numbers(line.span()), [0, 68, 12]);
}

#[test]
fn sweeps_grids_symbols_and_stations_each_have_a_kind() {
    for (bytes, kind, shape) in [
        (sweep(), NodeKind::Radials, [2, 4]),
        (grid(), NodeKind::Raster, [2, 3]),
    ] {
        let product = decode_one(&bytes);
        let field: Option<&Field> = first_of_kind(&product, kind).field();
        assert_eq!(field.map(Field::shape), Some(shape));
    }

    let analysis = wxlens::open("sample:chart").unwrap().remove(0);
    for (kind, count) in [(NodeKind::Symbol, 3), (NodeKind::Station, 24)] {
        let nodes = analysis.scene().descendants();
        assert_eq!(nodes.filter(|node| node.kind() == kind).count(), count);
    }
}

#[test]
fn damage_that_leaves_a_product_is_a_warning() {
    let product = decode_one(&[chart().as_slice(), b"junk"].concat());
    let warnings: &[Warning] = product.warnings();
    let [warning] = warnings else {
        panic!("expected one warning: {warnings:?}");
    };
    assert_eq!(span_numbers(warning.span), [0, 100, 4]);
    let message: &String = &warning.message;
    assert_contains(message, "4 bytes");
    assert_eq!(warning.to_string(), format!("offset 100: {message}"));
}

#[test]
fn a_span_in_a_compressed_file_names_the_unpacked_stream() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&chart()).unwrap();
    let product = decode_one(&encoder.finish().unwrap());

    let span: Span = first_of_kind(&product, NodeKind::Vector).span();
    assert_eq!(span_numbers(span), [1, 68, 12]);
    assert_eq!(span.to_string(), "offset 68 of unpacked stream 1");
    assert_eq!(span_numbers(Span::default()), [0, 0, 0]);
}

#[test]
fn an_error_gives_its_kind_and_its_place() {
    let cut: Error = wxlens::decode(&chart()[..20], "cut").unwrap_err();
    assert_eq!(cut.kind(), ErrorKind::Malformed);
    assert_eq!(cut.span().map(|span| span.offset), Some(20));
    assert!(cut.to_string().starts_with("cut: offset 20: "), "{cut}");

    let page = wxlens::decode(b"<html>", "page").unwrap_err();
    assert_eq!(page.kind(), ErrorKind::Unsupported);

    const COLUMN_COUNT_OFFSET: usize = 92;
    let mut wide_grid = grid();
    wide_grid[COLUMN_COUNT_OFFSET..][..2].copy_from_slice(&20_000_u16.to_le_bytes());
    let too_wide = wxlens::decode(&wide_grid, "wide").unwrap_err();
    assert_eq!(too_wide.kind(), ErrorKind::TooLarge);

    let absent = wxlens::open(Folder::empty().path("absent")).unwrap_err();
    assert_eq!(absent.kind(), ErrorKind::Io);
    assert_eq!(absent.span(), None);
    assert_contains(&absent.to_string(), "absent");
}

#[test]
fn a_position_is_built_printed_and_serialised() {
    const SYDNEY: LatLon = LatLon::new(-33.87, 151.21);
    // The struct is exhaustive, so a literal must go on compiling.
    let literal = LatLon {
        lat: -33.87_f64,
        lon: 151.21_f64,
    };
    assert_eq!(SYDNEY, literal);
    assert_eq!(SYDNEY.to_string(), "33.87°S 151.21°E");
    assert_eq!(format!("{:.1}", LatLon::new(35.0, 263.0)), "35.0°N 97.0°W");

    let object = json!({"lat": -33.87, "lon": 151.21});
    assert_eq!(serde_json::to_value(SYDNEY).unwrap(), object);
    assert_eq!(serde_json::from_value::<LatLon>(object).unwrap(), SYDNEY);
}

#[test]
fn the_default_options_give_a_full_picture_of_1200_by_900() {
    let options = RenderOptions::default();
    assert_eq!(options.size, [1200_u32, 900]);
    assert_eq!(options.projection, String::from("native"));
    assert_eq!(options.center, None::<LatLon>);
    assert_eq!(options.zoom, 1.0_f64);
    assert_eq!(options.palette, None::<String>);
    assert!(!options.bare);

    let picture: Picture = render_grid(&options).unwrap();
    assert_eq!(picture.size, [1200, 900]);
    assert_eq!(picture.notes, Vec::<String>::new());
    let rgba: Vec<u8> = picture.rgba;
    assert_eq!(rgba.len(), 1200 * 900 * 4);
    let (pixels, _) = rgba.as_chunks::<4>();
    assert!(pixels.iter().all(|&[.., alpha]| alpha == 255));
}

#[test]
fn the_renderer_draws_as_the_program_does() {
    let folder = Folder::with_files(&[("grid", &grid())]);
    let products = [Arc::new(decode_one(&grid()))];
    // One renderer draws them all, so nothing of one picture may show in the next.
    let mut renderer = Renderer::default();
    for projection in [
        "native",
        "latlon",
        "mercator",
        "lambert",
        "stereographic",
        "azimuthal",
        "globe",
        "+proj=merc",
    ] {
        let mut options = RenderOptions::default();
        options.size = [120, 80];
        options.projection = projection.to_owned();
        options.center = Some(LatLon::new(39.0, 101.0));
        options.zoom = 0.5;
        options.palette = Some("thermal".to_owned());
        let picture = renderer.render(&products, &options).unwrap();

        let expected = folder.render(&format!(
            "grid --size 120x80 --projection {projection} --center 39,101 --zoom 0.5 \
             --palette thermal"
        ));
        assert!(picture.rgba == expected.into_raw(), "{projection}");
    }
}

#[test]
fn a_palette_file_colours_the_cell_at_the_centre() {
    let palette = b"Units: K\nSolidColor: 200 0 0 255\nSolidColor: 285 255 0 0\n";
    let folder = Folder::with_files(&[("two.pal", palette)]);
    let mut options = bare_options();
    options.palette = Some(folder.path("two.pal").display().to_string());
    options.zoom = 0.5;

    // These cells hold 250 K and 290 K.
    for (center, colour) in [
        (LatLon::new(40.0, 100.0), [0, 0, 255, 255]),
        (LatLon::new(39.0, 102.0), [255, 0, 0, 255]),
    ] {
        options.center = Some(center);
        let picture = render_grid(&options).unwrap();
        assert_eq!(pixel(&picture, 60, 40), colour, "{center}");
        assert_eq!(pixel(&picture, 0, 79), [0; 4], "the ground is clear");
    }
}

#[test]
fn a_picture_notes_a_palette_in_another_unit() {
    let palette = b"Units: dBZ\nColor: 0 0 0 255\nColor: 60 255 0 0\n";
    let folder = Folder::with_files(&[("radar.pal", palette)]);
    let mut options = bare_options();
    options.palette = Some(folder.path("radar.pal").display().to_string());

    let notes = render_grid(&options).unwrap().notes;
    assert_eq!(notes.len(), 1, "{notes:?}");
    assert_contains(&notes[0], "dBZ");
}

#[test]
fn options_that_cannot_be_used_give_the_reason() {
    let reason_after = |spoil: fn(&mut RenderOptions)| {
        let mut options = bare_options();
        spoil(&mut options);
        let error: RenderError = render_grid(&options).unwrap_err();
        error.to_string()
    };
    let size = reason_after(|options| options.size = [0, 9]);
    assert_contains(&size, "0x9");
    let projection = reason_after(|options| options.projection = "flat".into());
    assert_contains(&projection, "flat");
    let center = reason_after(|options| options.center = Some(LatLon::new(91.0, 0.0)));
    assert_contains(&center, "centre");
    let zoom = reason_after(|options| options.zoom = 0.0);
    assert_contains(&zoom, "zoom");
    let palette = reason_after(|options| options.palette = Some("nosuch".into()));
    assert_contains(&palette, "nosuch");
}

/// The compiler checks all of this, so a lost trait is an error in the build.
#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Send + Sync + Unpin + 'static>() {}
    fn debug<T: Debug>() {}
    fn clone<T: Clone>() {}
    fn copy<T: Copy>() {}
    fn partial_eq<T: PartialEq>() {}
    fn eq<T: Eq>() {}
    fn default<T: Default>() {}
    fn display<T: Display>() {}
    fn error<T: std::error::Error>() {}
    fn serde<T: serde::Serialize + serde::de::DeserializeOwned>() {}

    /// Names the function for each type, which compiles only if the type meets its bounds.
    macro_rules! require {
        ($function:ident: $($type:ty),+) => { $($function::<$type>();)+ };
    }
    require!(shared: Error, ErrorKind, Field, Format, LatLon, Node, NodeKind, Picture, Probe);
    require!(shared: Product, RenderError, RenderOptions, Renderer, Span, Statistics, Warning);
    require!(debug: Error, ErrorKind, Field, Format, LatLon, Node, NodeKind, Picture, Probe);
    require!(debug: Product, RenderError, RenderOptions, Span, Statistics, Warning);
    require!(clone: Error, Picture, Probe, RenderError, RenderOptions, Warning);
    require!(copy: ErrorKind, Format, LatLon, NodeKind, Span, Statistics);
    require!(partial_eq: Error, LatLon, Probe, Statistics, Warning);
    require!(eq: ErrorKind, Format, NodeKind, Span);
    require!(default: RenderOptions, Renderer, Span, Statistics);
    require!(display: LatLon, Span, Warning);
    require!(error: Error, RenderError);
    require!(serde: LatLon);
}

/// The program's entry point is hidden from the documentation. The command-line tests run it.
const _: fn() -> ExitCode = wxlens::run_program;
