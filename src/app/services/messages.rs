//! What the window tells the user about actions. This is where typed errors become text.

use std::fmt::Display;

/// How the last action ended.
pub enum Status {
    Info(String),
    Error(String),
}

/// The status line, and the errors that belong to no product.
#[derive(Default)]
pub struct Messages {
    status: Option<Status>,
    errors: Vec<String>,
}

impl Messages {
    pub fn status(&self) -> Option<&Status> {
        self.status.as_ref()
    }

    /// The errors since they were last dismissed, each once.
    pub fn errors(&self) -> &[String] {
        &self.errors
    }

    pub fn info(&mut self, message: impl Display) {
        self.status = Some(Status::Info(message.to_string()));
    }

    /// Shows an error in the status line, and adds it to the list of problems.
    pub fn error(&mut self, error: impl Display) {
        let message = error.to_string();
        log::info!("{message}");
        if !self.errors.contains(&message) {
            self.errors.push(message.clone());
        }
        self.status = Some(Status::Error(message));
    }

    /// Shows an error that the catalog already has in the list of problems.
    pub fn file_error(&mut self, error: impl Display) {
        self.status = Some(Status::Error(error.to_string()));
    }

    pub fn clear_status(&mut self) {
        self.status = None;
    }

    pub fn dismiss_errors(&mut self) {
        self.errors.clear();
    }
}
