//! The command line.
//!
//! `arguments` is its grammar, `respelling` fits what was typed to it, and each command has a
//! module of its name. They read products through `inputs`, print through `terminal`, and end in an
//! [`Outcome`], which [`main`] turns into a message and an exit status. `batch`, `only` and
//! `outputs` serve the commands that work through many files.
//!
//! This module may use any other. It calls `app` only to open the window.

mod arguments;
mod batch;
mod check;
mod diff;
mod dump;
mod error;
mod export;
mod info;
mod inputs;
mod list;
mod only;
mod outputs;
mod probe;
mod render;
mod respelling;
mod terminal;

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, CommandArguments};
use clap::{CommandFactory, Parser, ValueEnum};
use error::{CommandError, Outcome};

use crate::logging;

/// Runs the `wxlens` program with the process's own arguments.
pub fn main() -> ExitCode {
    logging::start();
    let typed = respelling::join_positions(std::env::args_os());
    if let Err(error) = respelling::check_command(&typed) {
        return CommandError::from(error).report();
    }
    let arguments = Arguments::parse_from(typed);
    let outcome = match arguments.command {
        Some(command) => execute(command),
        None => open_window(arguments.paths),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => error.report(),
    }
}

fn execute(command: CommandArguments) -> Outcome {
    let mut out = BufWriter::new(io::stdout());
    let outcome = match command {
        CommandArguments::List(arguments) => list::list(&arguments, &mut out),
        CommandArguments::Info(arguments) => info::info(&arguments, &mut out),
        CommandArguments::Probe(arguments) => probe::probe(&arguments, &mut out),
        CommandArguments::Render(arguments) => render::render(&arguments),
        CommandArguments::Export(arguments) => export::export(&arguments),
        CommandArguments::Dump { file, depth, json } => {
            let levels = depth.map_or(usize::MAX, NonZeroUsize::get);
            let format = if json {
                dump::DumpFormat::Json
            } else {
                dump::DumpFormat::Text
            };
            dump::dump(&file, levels, format, &mut out)
        }
        CommandArguments::Diff { a, b } => diff::diff(&a, &b, &mut out),
        CommandArguments::Check(arguments) => check::check(&arguments, &mut out),
        CommandArguments::Manuals { folder } => write_manuals(&folder),
    };
    // What was printed before a failure must still come out.
    let flushed = out.flush();
    outcome?;
    Ok(flushed?)
}

fn write_manuals(folder: &Path) -> Outcome {
    std::fs::create_dir_all(folder)?;
    for &shell in clap_complete::Shell::value_variants() {
        clap_complete::generate_to(shell, &mut Arguments::command(), "wxlens", folder)?;
    }
    Ok(clap_mangen::generate_to(Arguments::command(), folder)?)
}

#[cfg(feature = "gui")]
fn open_window(paths: Vec<PathBuf>) -> Outcome {
    Ok(crate::app::run(paths)?)
}

#[cfg(not(feature = "gui"))]
fn open_window(_: Vec<PathBuf>) -> Outcome {
    Err(error::UsageError::NoWindow.into())
}
