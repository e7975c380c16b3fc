//! What the integration tests share: tiny synthetic [`products`], and a temporary [`Folder`] in
//! which to run the real program on them.
//!
//! A test binary takes this in with `mod common;`.

#![allow(dead_code, reason = "each test binary uses only a part of this module")]

pub mod products;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;
use tempfile::TempDir;

/// A temporary folder, which is deleted when this is dropped.
///
/// The program runs inside it, so its output names files by short, relative paths.
pub struct Folder(TempDir);

/// What one run of the program gave.
#[derive(Debug)]
pub struct Run {
    pub exit_code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds these files, each given as its relative path and its bytes.
    pub fn with_files(files: &[(&str, &[u8])]) -> Self {
        let folder = Self::empty();
        for (name, bytes) in files {
            let path = folder.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        folder
    }

    /// The full path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in a subfolder, sorted. `"."` is the folder itself.
    #[track_caller]
    pub fn names_in(&self, subfolder: &str) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.path(subfolder)).unwrap() {
            names.push(entry.unwrap().file_name().into_string().unwrap());
        }
        names.sort();
        names
    }

    /// The program, ready to start. `arguments` is split at white space, with no quoting.
    ///
    /// On Linux, it sees neither a display nor the developer's settings.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wxlens"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_CONFIG_HOME", self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Runs the program, which may fail.
    pub fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            exit_code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Runs the program, which must succeed, and gives its standard output.
    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.exit_code, 0, "wxlens {arguments}: {}", run.stderr);
        run.stdout
    }

    /// As [`Self::succeed`], for a command that prints JSON.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(arguments)).unwrap()
    }

    /// Runs `render` with these arguments, which name no output, and gives the picture.
    #[track_caller]
    pub fn render(&self, arguments: &str) -> RgbaImage {
        self.succeed(&format!("render {arguments} -o rendered.png"));
        let path = self.path("rendered.png");
        let picture = image::open(&path).unwrap().into_rgba8();
        // A later run that wrote nothing must not find this picture.
        fs::remove_file(path).unwrap();
        picture
    }
}

/// Asserts that `text` contains `part`, and shows both if it does not.
#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
