//! The command line.

mod arguments;
mod batch;
mod describe;
mod dump;
mod export;
mod outputs;
mod render;
mod verify;

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser, ValueEnum};

use crate::scene::Product;
use crate::text::for_terminal;
use crate::{files, formats, text};

/// Why a command did not succeed.
enum Failure {
    /// Exit 2.
    WrongCall(String),
    /// Exit 1.
    Unusable(String),
    /// Exit 1; the reasons have been printed.
    Reported,
    /// The reader has all that it wanted: exit 0, quietly.
    ClosedPipe,
}

type Outcome = Result<(), Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

impl From<formats::Error> for Failure {
    fn from(error: formats::Error) -> Self {
        Self::Unusable(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Unusable(format!("cannot write the output: {error}"))
        }
    }
}

fn outcome(all_is_well: bool) -> Outcome {
    if all_is_well {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

/// Prints to standard error. There is nowhere to report a failure to do so.
fn tell(kind: &str, message: impl std::fmt::Display) {
    writeln!(
        io::stderr(),
        "{kind}: {}",
        for_terminal(&message.to_string())
    )
    .ok();
}

fn tell_warnings(file: &str, product: &Product) {
    product
        .warnings
        .iter()
        .for_each(|warning| tell("warning", format!("{file}: {warning}")));
}

/// The parts of a file that gave no product are only warnings if another part gave one.
fn tell_failures<'a>(errors: impl IntoIterator<Item = &'a formats::Error>, has_product: bool) {
    errors
        .into_iter()
        .for_each(|error| tell(if has_product { "warning" } else { "error" }, error));
}

/// One line of standard output, made safe for a terminal.
fn say(out: &mut impl Write, line: impl AsRef<str>) -> io::Result<()> {
    writeln!(out, "{}", for_terminal(line.as_ref()))
}

/// JSON in which even the controls that JSON allows are escaped.
fn json_text(value: &serde_json::Value, is_pretty: bool) -> String {
    let text = if is_pretty {
        format!("{value:#}")
    } else {
        value.to_string()
    };
    let escape = |letter: char| {
        if text::is_unsafe(letter) {
            format!("\\u{:04x}", u32::from(letter))
        } else {
            letter.into()
        }
    };
    if text.contains(text::is_unsafe) {
        text.chars().map(escape).collect()
    } else {
        text
    }
}

/// The files themselves, and those below the folders.
fn files_of(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let below = |path: &PathBuf| {
        Some(files::below(path))
            .filter(|found| !found.is_empty())
            .ok_or_else(|| format!("{}: the folder holds no files", path.display()))
    };
    Ok(paths
        .iter()
        .map(below)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

/// The first product of a file, or the one of that number. Its warnings are printed.
fn one_product(path: &Path, number: Option<NonZeroUsize>) -> Result<Product, Failure> {
    let (file, wanted) = (
        path.display().to_string(),
        number.map_or(1, NonZeroUsize::get),
    );
    let (mut count, mut chosen, mut errors) = (0, None, Vec::new());
    formats::open_each(path, |found| {
        match found.result {
            Ok(product) => {
                count += 1;
                chosen = chosen.take().or((count == wanted).then_some(product));
            }
            Err(error) => errors.push(error),
        }
        formats::stop_if(count > wanted)
    });
    let Some(product) = chosen else {
        let error = errors.into_iter().next().filter(|_| count == 0);
        return Err(error.map_or_else(
            || format!("{file}: there is no product {wanted}; the file holds {count}").into(),
            Failure::from,
        ));
    };
    tell_failures(&errors, true);
    if count > 1 && number.is_none() {
        tell(
            "note",
            format!(
                "{file}: it holds several products; the first is used unless --product says otherwise"
            ),
        );
    }
    tell_warnings(&file, &product);
    Ok(product)
}

fn write_manuals(folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for &shell in clap_complete::Shell::value_variants() {
        clap_complete::generate_to(shell, &mut Arguments::command(), "wxlens", folder)?;
    }
    clap_mangen::generate_to(Arguments::command(), folder)
}

#[cfg(feature = "gui")]
fn open_window(paths: Vec<PathBuf>) -> Outcome {
    Ok(crate::app::run(paths)?)
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Vec<PathBuf>) -> Outcome {
    Err(Failure::WrongCall(
        "this build has no window; `wxlens render FILE -o picture.png` draws to a file".into(),
    ))
}

fn execute(command: Command) -> Outcome {
    let mut out = BufWriter::new(io::stdout());
    let result = match command {
        Command::Info { files, json } => describe::info(&files, json, &mut out),
        Command::Probe {
            file,
            at,
            product,
            json,
        } => describe::probe(&one_product(&file, product)?, &at, json, &mut out),
        Command::Render(arguments) => render::render(&arguments),
        Command::Export(arguments) => export::export(&arguments),
        Command::Dump { file, depth, json } => dump::dump(
            &file,
            depth.map_or(usize::MAX, NonZeroUsize::get),
            json,
            &mut out,
        ),
        Command::Diff { a, b } => verify::diff([&a, &b], &mut out),
        Command::Check {
            paths,
            strict,
            jobs,
        } => verify::check(&paths, strict, jobs, &mut out),
        Command::Manuals { folder } => Ok(write_manuals(&folder)?),
    };
    result.and(out.flush().map_err(Failure::from))
}

/// Runs the `wxlens` program with the process's own arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(arguments::spread_places(std::env::args_os()));
    let (code, message) = match arguments
        .command
        .map_or_else(|| open_window(arguments.paths), execute)
    {
        Ok(()) | Err(Failure::ClosedPipe) => (0, None),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Unusable(message)) => (1, Some(message)),
        Err(Failure::WrongCall(message)) => (2, Some(message)),
    };
    if let Some(message) = message {
        tell("error", message);
    }
    ExitCode::from(code)
}
