//! The program's log, on standard error.
//!
//! It is for developers: what was read, drawn and written, how long that took, and failures that
//! have no user left to tell. Anything that a user should know is returned as an error or a warning
//! instead. The library only calls the `log` macros, so a program that uses it brings its own
//! logger.

use std::io::Write;
use std::time::Instant;

use crate::text::for_terminal;

/// Takes a level such as `debug`, or filters such as `wxlens::workspace=trace,eframe=info`.
const FILTER_VARIABLE: &str = "WXLENS_LOG";
const DEFAULT_FILTER: &str = "wxlens=warn";

/// Starts the logger, unless the process already has one.
pub fn start() {
    let started = Instant::now();
    let filter = env_logger::Env::new().filter_or(FILTER_VARIABLE, DEFAULT_FILTER);
    let mut builder = env_logger::Builder::from_env(filter);
    builder.format(move |out, record| {
        // A message may quote a file.
        let message = for_terminal(&record.args().to_string());
        let seconds = started.elapsed().as_secs_f64();
        writeln!(
            out,
            "[{seconds:.3} {} {}] {message}",
            record.level(),
            record.target()
        )
    });
    builder.try_init().ok();
}
