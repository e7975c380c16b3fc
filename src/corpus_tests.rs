//! Tests that run over every file of the corpus, a folder of real files outside the project.
//!
//! They are built only with the feature `corpus-tests`, and `WXLENS_CORPUS` must name the folder.

mod radar_facts;
mod series;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::{Product, decode, exercise, files, formats, palette};

fn corpus_folder() -> PathBuf {
    let folder = std::env::var_os("WXLENS_CORPUS");
    PathBuf::from(folder.expect("WXLENS_CORPUS names the folder of real files"))
}

/// The path and the bytes of each file below these folders of the corpus.
fn files_in(folders: &[&str]) -> Vec<(PathBuf, Vec<u8>)> {
    let corpus = corpus_folder();
    let folders: Vec<PathBuf> = folders.iter().map(|name| corpus.join(name)).collect();
    let mut contents = Vec::new();
    for path in files::below_all(&folders) {
        let bytes = std::fs::read(&path).unwrap();
        contents.push((path, bytes));
    }
    contents
}

fn product_files() -> Vec<(PathBuf, Vec<u8>)> {
    files_in(&["spg", "fcm", "awx", "series"])
}

#[test]
fn the_tree_covers_every_byte_once() {
    for (path, bytes) in product_files() {
        let structure = formats::inspect(&bytes.to_vec().into(), "", |found| {
            if let Err(error) = found.result {
                panic!("{path:?}: {error}");
            }
            ControlFlow::Continue(())
        });
        assert!(exercise::is_covered(&structure), "{path:?}");
        // `assert_eq!` would print the whole file.
        assert!(structure.buffers[0] == bytes, "{path:?}");
    }
}

#[test]
fn cut_files_give_a_warning_or_an_error() {
    product_files()
        .par_iter()
        .for_each(|(path, bytes)| check_cuts(path, bytes));
}

/// Cuts a file to a tenth and to a half of its length.
fn check_cuts(path: &Path, bytes: &[u8]) {
    let product_count = decode(bytes, "").unwrap().len();
    for length in [bytes.len() / 10, bytes.len() / 2] {
        let cut = &bytes[..length];
        exercise::product(cut);
        let Ok(products) = decode(cut, "") else {
            continue;
        };
        // A cut between two products, or in plain text, leaves no sign.
        if product_count > 1 || is_free_text(&products[0]) {
            continue;
        }
        assert!(!products[0].warnings.is_empty(), "{path:?} cut to {length}");
    }
}

fn is_free_text(product: &Product) -> bool {
    product.name == "Free text message"
}

#[test]
fn altered_files_never_panic() {
    product_files()
        .into_par_iter()
        .for_each(|(_, bytes)| check_alterations(bytes));
}

/// Changes five bytes, one after another: two anywhere, and three among the headers.
/// `exercise::product` asserts that the inspector's tree still covers the file.
fn check_alterations(mut bytes: Vec<u8>) {
    // Seeding with the length makes the same changes on every run.
    let mut random = bytes.len() as u64;
    for reach in [bytes.len(), bytes.len(), 400, 200, 160] {
        random = next_random(random);
        let offset = (random >> 33) as usize % reach.min(bytes.len());
        bytes[offset] = (random >> 20) as u8;
        exercise::product(&bytes);
    }
}

/// One step of a linear congruential generator. Its low bits are poor, so callers shift them out.
fn next_random(state: u64) -> u64 {
    const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
    const INCREMENT: u64 = 1_442_695_040_888_963_407;
    state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT)
}

#[test]
fn real_palettes_load_without_a_warning() {
    for path in files::below(&corpus_folder().join("palettes")) {
        let palette = palette::load(path.to_str().unwrap()).unwrap();
        let warnings = &palette.warnings;
        assert!(palette.stops.len() > 3, "{path:?}");
        assert!(warnings.is_empty(), "{path:?}: {warnings:?}");
    }
}
