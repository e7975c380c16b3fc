//! Which products form one series.

use std::sync::Arc;

use super::*;
use crate::formats::tests::clean;
use crate::formats::tests::spg_products::accumulation;

#[test]
fn products_group_into_series_in_order_of_time() {
    let file = [
        frame(12, 5, 0),
        frame(0, 5, 0),
        frame(0, 10, 0),
        frame(6, 5, 0),
        frame(6, 5, 1),
    ]
    .concat();
    let fixture = Fixture::with_files(&[file]);
    let mut found = Vec::new();
    for key in fixture.series() {
        let places_in_file: Vec<usize> = fixture
            .catalog
            .frames(&key)
            .iter()
            .map(|entry| entry.origin.index)
            .collect();
        found.push((key.title(), places_in_file));
    }
    let expected = [
        ("Base reflectivity 0.5°", vec![1, 3, 0]),
        ("Base reflectivity 1.0°", vec![2]),
        ("Base reflectivity 0.5° (2)", vec![4]),
    ];
    assert_eq!(
        found,
        expected.map(|(title, places)| (title.to_owned(), places))
    );
}

#[test]
fn a_title_makes_no_difference_to_a_series() {
    let early = clean(&frame(0, 5, 10));
    let mut late = clean(&frame(6, 5, 20));
    late.name = "A better title".to_owned();
    late.shown_source = Some("A better name".to_owned());

    let mut catalog = Catalog::default();
    let added = catalog.add_decoded([early, late].map(Arc::new));
    assert_eq!(catalog.frames(&added[0].series).len(), 2);
}

#[test]
fn what_the_file_says_does_make_a_difference() {
    let three_hours = clean(&accumulation(180, &[]));
    let mut a_day = clean(&accumulation(1440, &[]));
    a_day.name.clone_from(&three_hours.name);
    assert_ne!(SeriesKey::of(&three_hours), SeriesKey::of(&a_day));
}

/// Saved workspaces hold these, so a change here needs a migration.
#[test]
fn the_form_of_an_id_is_fixed() {
    let id_of = |product| {
        toml::Value::try_from(SeriesKey::of(&product)).unwrap()["id"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        id_of(clean(&accumulation(180, &[]))),
        "spg RADAR308 code=173 period_minutes=180"
    );
    let sample_ids: Vec<String> = ["sample:radar", "sample:satellite", "sample:chart"]
        .map(|path| id_of(crate::open(path).unwrap().remove(0)))
        .into();
    assert_eq!(
        sample_ids,
        [
            "spg SYN code=180",
            "awx DEMO channel=1 product_type=1",
            "fcm DEMO title=SURFACE ANALYSIS"
        ]
    );
}
