//! What the window tells the user about actions. This is where typed errors become text.
//!
//! A notice is shown over the panes for a few seconds. It goes sooner if a newer one of its kind
//! comes, and a remark on the panes goes as soon as they change. Errors also stay in a list.

use std::fmt::Display;

use crate::workspace::{Action, Remark};

const USUAL_SECONDS: f64 = 5.0;

/// What a notice is about.
#[derive(Clone, Copy, PartialEq)]
pub enum NoticeKind {
    Result,
    /// It is true only of the panes as they are.
    Remark,
    Error,
}

/// A button on a notice.
pub struct Remedy {
    pub label: &'static str,
    pub action: Action,
}

/// One message that is on show.
pub struct Notice {
    pub kind: NoticeKind,
    pub text: String,
    pub remedy: Option<Remedy>,
    /// In egui's seconds. None until it has been shown.
    shown_at: Option<f64>,
}

/// The notices on show, and the errors that belong to no product.
pub struct Messages {
    /// How long a result stays. What needs more reading stays twice as long.
    pub seconds_shown: f64,
    notices: Vec<Notice>,
    errors: Vec<String>,
}

impl Default for Messages {
    fn default() -> Self {
        Self {
            seconds_shown: USUAL_SECONDS,
            notices: Vec::new(),
            errors: Vec::new(),
        }
    }
}

impl Messages {
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The errors since they were last dismissed, each once.
    pub fn errors(&self) -> &[String] {
        &self.errors
    }

    fn post(&mut self, kind: NoticeKind, text: impl Display, remedy: Option<Remedy>) {
        self.clear(kind);
        self.notices.push(Notice {
            kind,
            text: text.to_string(),
            remedy,
            shown_at: None,
        });
    }

    pub fn info(&mut self, message: impl Display) {
        self.post(NoticeKind::Result, message, None);
    }

    /// Says why an action did nothing.
    pub fn refusal(&mut self, message: impl Display) {
        self.post(NoticeKind::Remark, message, None);
    }

    pub fn remark(&mut self, remark: &Remark) {
        let remedy = match remark {
            Remark::NoMatchInTime { series, .. } => Some(Remedy {
                label: "Go to its time",
                action: Action::GoToTimeOf(series.clone()),
            }),
            Remark::TimeMoved { .. } | Remark::FewerPanes { .. } => None,
        };
        self.post(NoticeKind::Remark, remark, remedy);
    }

    /// Shows an error, and adds it to the list of problems.
    pub fn error(&mut self, error: impl Display) {
        let message = error.to_string();
        log::info!("{message}");
        self.file_error(&message);
        if !self.errors.contains(&message) {
            self.errors.push(message);
        }
    }

    /// Shows an error that the catalog already has in the list of problems.
    pub fn file_error(&mut self, error: impl Display) {
        self.post(NoticeKind::Error, error, None);
    }

    pub fn clear(&mut self, kind: NoticeKind) {
        self.notices.retain(|notice| notice.kind != kind);
    }

    pub fn clear_notices(&mut self) {
        self.notices.clear();
    }

    pub fn dismiss_errors(&mut self) {
        self.errors.clear();
        self.clear(NoticeKind::Error);
    }

    /// Drops the notices that have had their time. Gives the seconds until the next one has.
    pub fn expire(&mut self, now: f64) -> Option<f64> {
        let usual = self.seconds_shown;
        let seconds_left = |notice: &mut Notice| {
            let is_brief = notice.kind != NoticeKind::Error && notice.remedy.is_none();
            let seconds = if is_brief { usual } else { 2.0 * usual };
            *notice.shown_at.get_or_insert(now) + seconds - now
        };
        self.notices.retain_mut(|notice| seconds_left(notice) > 0.0);
        self.notices.iter_mut().map(seconds_left).reduce(f64::min)
    }
}
