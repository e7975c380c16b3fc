//! Products and palettes, as they leave memory and come back.

use super::*;
use crate::formats::tests::envelopes::{gzip, tar};

fn first_value(entry: &Entry, products: &ProductCache) -> Option<f64> {
    products
        .product(entry)
        .unwrap()
        .fields()
        .next()
        .unwrap()
        .value(0, 0)
}

#[test]
fn products_leave_memory_and_come_back_from_an_archive() {
    let frames: Vec<(String, Vec<u8>)> = (0..30)
        .map(|minute| (format!("{minute}.gz"), gzip(&frame(minute, 5, minute))))
        .collect();
    let members: Vec<(&str, &[u8])> = frames
        .iter()
        .map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, tar(&members)).unwrap();

    let products = ProductCache::with_budget(500_000);
    let catalog = catalog_of(file.path(), &products);
    assert_eq!(catalog.entries().count(), 30);
    for (minute, entry) in catalog.entries().enumerate() {
        assert_eq!(first_value(entry, &products), Some(minute as f64));
        assert!(products.cached_bytes() <= 500_000);
    }
}

#[test]
fn a_product_that_left_memory_is_not_replaced_by_another_in_its_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [frame(0, 5, 10), frame(6, 5, 20)].concat()).unwrap();
    let products = ProductCache::with_budget(0);
    let catalog = catalog_of(file.path(), &products);

    std::fs::write(&file, frame(0, 15, 30)).unwrap();
    let error = products
        .product(catalog.entries().next().unwrap())
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("has changed since it was opened"),
        "{error}"
    );
}

#[test]
fn an_archive_that_is_read_again_and_again_takes_no_more_room() {
    let early = frame(0, 5, 10);
    let late = frame(6, 5, 20);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, tar(&[("early", &early), ("late", &late)])).unwrap();
    let products = ProductCache::with_budget(0);
    let mut catalog = catalog_of(file.path(), &products);
    let one_copy_bytes = (early.len() + late.len()) as u64;

    // The old copy lasts until the new one is whole.
    for copies in [2, 1, 2, 1, 2, 1] {
        catalog = catalog_of(file.path(), &products);
        assert_eq!(products.spooled_bytes(), copies * one_copy_bytes);
        let values: Vec<_> = catalog
            .entries()
            .map(|entry| first_value(entry, &products))
            .collect();
        assert_eq!(values, [Some(10.0), Some(20.0)]);
    }
    drop(catalog);
    assert_eq!(products.spooled_bytes(), 0);
}

#[test]
fn a_file_in_the_users_folder_replaces_the_palette_of_its_name() {
    let mut fixture = Fixture::showing_all(&[frame(0, 5, 20)]);
    let settings = fixture.folder.path();
    std::fs::create_dir(settings.join("palettes")).unwrap();
    std::fs::write(settings.join("palettes/reflectivity.pal"), "Color: 0 1 2 3").unwrap();
    fixture.resources.palettes = PaletteStore::new(Some(settings));

    let request = fixture.prepare().request;
    assert_eq!(
        request.layers[0].palette.as_ref().unwrap().stops[0]
            .colour
            .0,
        [1, 2, 3, 255]
    );
}
