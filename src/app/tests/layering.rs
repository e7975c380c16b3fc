//! The modules import only downwards, as `docs/architecture.md` and `app/mod.rs` say.

use std::path::Path;

use crate::files;

/// The floors of the crate, from the bottom up.
const FLOORS: &[&[&str]] = &[
    &["geo"],
    &["scene"],
    &["formats", "derive", "palette"],
    &["render"],
    &["workspace"],
    &["export"],
    &["app"],
    &["cli"],
];

/// The parts of the window, from the bottom up.
const APP_PARTS: &[&[&str]] = &[
    &["widgets"],
    &["services"],
    &["state"],
    &["commands"],
    &["dialogs", "panels"],
    &["flows"],
];

/// The code of each file below a folder of `src`, without its comments, its tests and its spaces.
fn sources(folder: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for path in files::below(&root.join(folder)) {
        let name = path.strip_prefix(&root).unwrap().display().to_string();
        if name.ends_with(".rs") && !name.contains("tests") {
            let text = std::fs::read_to_string(&path).unwrap();
            let before_tests = text
                .lines()
                .take_while(|line| !line.starts_with("mod tests"));
            let code = before_tests.filter(|line| !line.trim_start().starts_with("//"));
            sources.push((name, code.flat_map(str::split_whitespace).collect()));
        }
    }
    assert!(!sources.is_empty(), "there is no code in {folder}");
    sources
}

/// Whether some path in the code goes from one of `prefixes` into the module, alone or in braces.
fn mentions(code: &str, prefixes: &[&str], module: &str) -> bool {
    let mut rests = prefixes
        .iter()
        .flat_map(|prefix| code.split(prefix).skip(1));
    rests.any(|rest| {
        let paths = match rest.strip_prefix('{') {
            Some(group) => group.split(';').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        paths
            .iter()
            .any(|path| path.split([':', ';', '}']).next() == Some(module))
    })
}

/// No module uses one on its own floor or a higher one.
fn assert_layered(floors: &[&[&str]], parent: &str, prefixes: &[&str]) {
    for (level, floor) in floors.iter().enumerate() {
        for module in *floor {
            let forbidden: Vec<&&str> = floors[level..]
                .iter()
                .copied()
                .flatten()
                .filter(|other| *other != module)
                .collect();
            for (file, code) in sources(&format!("{parent}{module}")) {
                for other in &forbidden {
                    assert!(!mentions(&code, prefixes, other), "{file} uses {other}");
                }
            }
        }
    }
}

#[test]
fn each_floor_of_the_crate_uses_only_those_below_it() {
    assert_layered(FLOORS, "", &["crate::"]);
}

#[test]
fn each_part_of_the_window_uses_only_those_below_it() {
    assert_layered(APP_PARTS, "app/", &["crate::app::", "super::"]);
}

#[test]
fn only_the_wiring_knows_the_app() {
    for part in APP_PARTS.iter().copied().flatten() {
        for (file, code) in sources(&format!("app/{part}")) {
            assert!(
                !mentions(&code, &["crate::app::", "super::"], "App"),
                "{file} uses App"
            );
        }
    }
}

#[test]
fn an_import_is_found_alone_or_in_braces() {
    assert!(mentions("usecrate::render::View;", &["crate::"], "render"));
    assert!(mentions(
        "usecrate::{files,render};",
        &["crate::"],
        "render"
    ));
    assert!(!mentions(
        "usecrate::renderer;usecrate::scene::render;",
        &["crate::"],
        "render"
    ));
}
