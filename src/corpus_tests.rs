//! Sweeps over real files. They are built with the feature `corpus-tests`, and read the folder `WXLENS_CORPUS`.

mod radar_facts;

use std::ops::ControlFlow;
use std::path::PathBuf;

use rayon::prelude::*;

use crate::{exercise, files, formats};

fn products() -> Vec<(PathBuf, Vec<u8>)> {
    files_in(&["spg", "fcm", "awx", "series"])
}

fn files_in(parts: &[&str]) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = PathBuf::from(
        std::env::var_os("WXLENS_CORPUS").expect("WXLENS_CORPUS names the folder of real files"),
    );
    let paths = files::below_all(
        &parts
            .iter()
            .map(|part| folder.join(part))
            .collect::<Vec<_>>(),
    );
    paths
        .into_iter()
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

#[test]
fn the_tree_covers_every_byte_once() {
    for (path, bytes) in products() {
        let structure = formats::inspect(&bytes, "", |found| {
            found.result.map(|_| ControlFlow::Continue(())).unwrap()
        });
        assert!(
            exercise::is_covered(&structure) && structure.buffers[0] == bytes,
            "{path:?}"
        );
    }
}

#[test]
fn cut_files_give_a_warning_or_an_error() {
    products().par_iter().for_each(|(path, bytes)| {
        let count = crate::decode(bytes, "").unwrap().len();
        for length in [bytes.len() / 10, bytes.len() / 2] {
            exercise::product(&bytes[..length]);
            // Nothing in plain text, or between two products, tells where it should have ended.
            let is_told = |products: Vec<crate::Product>| {
                count > 1
                    || products[0].name == "Free text message"
                    || !products[0].warnings.is_empty()
            };
            assert!(
                crate::decode(&bytes[..length], "").map_or(true, is_told),
                "{path:?} cut to {length}"
            );
        }
    });
}

/// `exercise::product` asserts that the tree still covers the bytes.
#[test]
fn altered_files_never_panic() {
    products().into_par_iter().for_each(|(_, mut bytes)| {
        let mut state = bytes.len() as u64;
        for reach in [bytes.len(), bytes.len(), 400, 200, 160] {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let place = (state >> 33) as usize % reach.min(bytes.len());
            bytes[place] = (state >> 20) as u8;
            exercise::product(&bytes);
        }
    });
}

#[test]
fn real_palettes_load_without_a_warning() {
    for path in
        files::below(&PathBuf::from(std::env::var_os("WXLENS_CORPUS").unwrap()).join("palettes"))
    {
        let palette = crate::palette::load(path.to_str().unwrap()).unwrap();
        assert!(
            palette.stops.len() > 3 && palette.warnings.is_empty(),
            "{path:?}: {:?}",
            palette.warnings
        );
    }
}
