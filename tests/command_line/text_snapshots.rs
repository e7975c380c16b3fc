//! Compares all that `info` and `dump` print for a synthetic product of each format with the files
//! in `tests/snapshots/`.
//!
//! After a change that is meant, rewrite the files and read their diff before committing it:
//!
//!     INSTA_UPDATE=always cargo test --test command_line text_snapshots

use crate::common::{Folder, products};

#[test]
fn fcm_chart() {
    assert_snapshots("synthetic-fcm", &products::chart());
}

#[test]
fn spg_sweep() {
    assert_snapshots("synthetic-spg", &products::sweep());
}

#[test]
fn awx_grid() {
    assert_snapshots("synthetic-awx", &products::grid());
}

/// Saves the product as `file`, and compares each command's output with `<file>-<command>.snap`.
fn assert_snapshots(file: &str, bytes: &[u8]) {
    let folder = Folder::with_files(&[(file, bytes)]);
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../snapshots");
    settings.set_prepend_module_to_snapshot(false);
    let _guard = settings.bind_to_scope();

    for command in ["info", "dump"] {
        let arguments = format!("{command} {file}");
        let run = folder.run(&arguments);
        assert_eq!(run.exit_code, 0, "{run:?}");
        assert_eq!(run.stderr, "", "a sound product gives no warning");

        let name = format!("{file}-{command}");
        let expression = format!("wxlens {arguments}");
        insta::assert_snapshot!(name, run.stdout, &expression);
    }
}
