mod migration;

use std::path::Path;
use std::sync::atomic::AtomicBool;

use kurbo::{Rect, Size};
use proptest::prelude::*;

use super::*;
use crate::formats::tests::envelopes::{gzip, tar};
use crate::formats::tests::{awx, clean, spg};
use crate::scene::difference::difference;

const VERSION_1: &str = include_str!("version-1.toml");

/// A sweep of one value, some minutes after 22:00.
pub fn frame(minutes: i32, tenths_of_degree: i32, dbz: i32) -> Vec<u8> {
    let second = 22 * 3600 + 60 * minutes;
    spg::sweep(
        &[(22, second >> 16), (23, second), (30, tenths_of_degree)],
        |_, _| (66 + 2 * dbz) as u8,
    )
}

fn catalog_of(path: &Path, library: &Library) -> Catalog {
    let mut catalog = Catalog::default();
    catalog.add(library.scan(path, &AtomicBool::new(false)));
    catalog
}

#[test]
fn products_group_into_series_in_order_of_time() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        [
            frame(12, 5, 0),
            frame(0, 5, 0),
            frame(0, 10, 0),
            frame(6, 5, 0),
            frame(6, 5, 1),
        ]
        .concat(),
    )
    .unwrap();
    let catalog = catalog_of(file.path(), &Library::new(Palettes::default()));
    let series: Vec<_> = catalog
        .series
        .iter()
        .map(|(key, frames)| {
            (
                key.title(),
                frames
                    .iter()
                    .map(|entry| entry.origin.index)
                    .collect::<Vec<_>>(),
            )
        })
        .collect();
    let wanted = [
        ("Base reflectivity 0.5°", vec![1, 3, 0]),
        ("Base reflectivity 1.0°", vec![2]),
        ("Base reflectivity 0.5° (2)", vec![4]),
    ];
    assert_eq!(
        series,
        wanted.map(|(title, order)| (title.to_owned(), order))
    );
}

#[test]
fn products_leave_memory_and_come_back_from_an_archive() {
    let frames: Vec<(String, Vec<u8>)> = (0..30)
        .map(|minute| (format!("{minute}.gz"), gzip(&frame(minute, 5, minute))))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        tar(&frames
            .iter()
            .map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
            .collect::<Vec<_>>()),
    )
    .unwrap();
    let library = Library::with_budget(Palettes::default(), 500_000);
    let catalog = catalog_of(file.path(), &library);
    assert_eq!(catalog.entries().count(), 30);
    for (minute, (_, entry)) in catalog.entries().enumerate() {
        assert_eq!(
            library
                .product(entry)
                .unwrap()
                .fields()
                .next()
                .unwrap()
                .value(0, 0),
            Some(minute as f64)
        );
        assert!(library.kept_bytes() <= 500_000);
    }
}

#[test]
fn an_archive_that_is_read_again_and_again_takes_no_more_room() {
    let (early, late) = (frame(0, 5, 10), frame(6, 5, 20));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, tar(&[("early", &early), ("late", &late)])).unwrap();
    let library = Library::with_budget(Palettes::default(), 0);
    let mut catalog = catalog_of(file.path(), &library);
    let once = (early.len() + late.len()) as u64;
    // The old copy lasts until the new one is whole.
    for copies in [2, 1, 2, 1, 2, 1] {
        catalog = catalog_of(file.path(), &library);
        assert_eq!(library.spool.file_bytes(), copies * once);
        let values = catalog.entries().map(|(_, entry)| {
            library
                .product(entry)
                .unwrap()
                .fields()
                .next()
                .unwrap()
                .value(0, 0)
        });
        assert_eq!(values.collect::<Vec<_>>(), [Some(10.0), Some(20.0)]);
    }
    drop(catalog);
    assert_eq!(library.spool.file_bytes(), 0);
}

#[test]
fn the_difference_of_a_field_is_zero_with_itself_and_the_offset_with_a_shifted_copy() {
    let cells: Vec<u8> = (0..=255).collect();
    let [first, warmer] =
        [100, 103].map(|base| clean(&awx::grid(19, 1, [base, 1], [16, 16], [0; 11], &cells)));
    let coarse = clean(&awx::grid(19, 1, [100, 1], [2, 16], [0; 11], &cells[..32]));
    for (minuend, subtrahend, wanted) in [
        (&first, &first, (256, 0.0, 0.0)),
        (&first, &warmer, (256, -3.0, 3.0)),
        (&warmer, &coarse, (32, 3.0, 3.0)),
    ] {
        let made = difference(
            (minuend, minuend.field_nodes().next().unwrap().0),
            (subtrahend, subtrahend.field_nodes().next().unwrap().0),
        )
        .unwrap();
        assert_eq!((made.cells, made.bias, made.rms), wanted);
    }
    let sweep = clean(&frame(0, 5, 10));
    let refusal = difference(
        (&sweep, sweep.field_nodes().next().unwrap().0),
        (&first, first.field_nodes().next().unwrap().0),
    );
    assert!(refusal.unwrap_err().contains("not the same quantity"));
}

#[test]
fn a_workspace_of_version_1_opens_whole_and_keeps_what_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let (first, second) = (
        folder.path().join("first.toml"),
        folder.path().join("sub/second.toml"),
    );
    std::fs::write(&first, VERSION_1).unwrap();
    let workspace = Workspace::load(&first, &DisplayOptions::default()).unwrap();
    workspace
        .save(&crate::output::Output::replacing(&second))
        .unwrap();
    let text = std::fs::read_to_string(&second).unwrap();
    assert!(
        text.starts_with("wxlens_workspace = 1\n")
            && text.contains("\"../data/missing.nids\"")
            && text.contains("\"../tables/missing.pal\""),
        "{text}"
    );
    assert_eq!(
        Workspace::load(&second, &DisplayOptions::default()).unwrap(),
        workspace
    );

    let library = Library::new(Palettes::default());
    let mut catalog = catalog_of("sample:radar".as_ref(), &library);
    catalog.add(library.scan("sample:chart".as_ref(), &AtomicBool::new(false)));
    let [upper, lower] = [0, 1].map(|pane| {
        workspace
            .plan(
                &workspace.panes[pane],
                &catalog,
                Size::new(400.0, 300.0),
                1.0,
            )
            .prepare(&library)
            .request
    });
    let minutes = upper
        .layers
        .iter()
        .map(|layer| layer.product.time.unwrap().strftime("%M").to_string());
    assert_eq!(
        (minutes.collect::<Vec<_>>().concat(), lower.layers.len()),
        ("0600".into(), 1)
    );
    assert!(
        upper.messages[0].contains("missing.pal")
            && lower.messages[0].contains("KTLX Echo tops (2) is missing")
    );
    crate::formats::tests::assert_near(
        upper.view.ground_metres_per_point().unwrap(),
        120_000.0 / 300.0,
        0.01,
    );
}

#[test]
fn a_workspace_that_cannot_be_used_says_why() {
    let changes = [
        ("workspace = 1", "workspace = 2", "from a newer wxlens"),
        ("opacity = 0.8", "opacity = nan", "opacity is NaN"),
        (
            "swipe = 0.3",
            "swpie = 0.3",
            "line 35: unknown field `swpie`",
        ),
    ];
    for (old, new, words) in changes {
        let why = Workspace::parse(VERSION_1.replace(old, new).as_bytes()).unwrap_err();
        assert!(why.contains(words), "{why}");
    }
}

#[test]
fn a_file_in_the_users_folder_replaces_the_palette_of_its_name() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("palettes")).unwrap();
    std::fs::write(
        folder.path().join("palettes/reflectivity.pal"),
        "Color: 0 1 2 3",
    )
    .unwrap();
    let (library, mut workspace) = (
        Library::new(Palettes::new(Some(folder.path()))),
        Workspace::default(),
    );
    let catalog = catalog_of("sample:radar".as_ref(), &library);
    workspace.fill_empty_panes(&catalog);
    let request = workspace
        .plan(&workspace.panes[0], &catalog, Size::new(40.0, 30.0), 1.0)
        .prepare(&library)
        .request;
    assert_eq!(
        request.layers[0].palette.as_ref().unwrap().stops[0]
            .colour
            .0,
        [1, 2, 3, 255]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn panes_and_layout_stay_in_step(count in 1..=16_usize, steps: [(u8, bool, bool); 12]) {
        let mut workspace = Workspace::default();
        workspace.set_pane_count(count);
        for (pane, splits, is_stacked) in steps {
            let (pane, direction) = (usize::from(pane) % workspace.panes.len(), if is_stacked { Direction::Stacked } else { Direction::SideBySide });
            if splits { workspace.split_pane(pane, direction) } else { workspace.close_pane(pane) }
            let rects = workspace.layout.rects(Rect::new(0.0, 0.0, 1e6, 1e6));
            prop_assert_eq!(rects.len(), workspace.panes.len());
            prop_assert!((rects.iter().map(Rect::area).sum::<f64>() / 1e12 - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn an_altered_workspace_is_refused_or_drawn(line in 0..66_usize, number in "-?(0|1|99999999|1e300|1e-300|nan|inf)") {
        let altered = |(index, text): (usize, &str)| text.split_once("= ").filter(|_| index == line).map_or(text.to_owned(), |(key, _)| format!("{key}= {number}"));
        let text = VERSION_1.lines().enumerate().map(altered).collect::<Vec<_>>().join("\n");
        crate::exercise::workspace(text.as_bytes());
        prop_assert!(Workspace::parse(text.as_bytes()).map_or_else(|why| !why.is_empty(), |workspace| workspace.camera.zoom > 0.0));
    }
}
