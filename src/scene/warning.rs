//! Problems that did not stop decoding. They stay with the product, so that what could be read is
//! shown along with what could not.

use std::fmt;

use super::Span;

/// Something that could not be read or placed with certainty.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What happened, and what was done about it.
    pub message: String,
    /// The bytes concerned.
    pub span: Span,
    /// The file ends before the product does, as one does while it is being written.
    pub(crate) is_cut_short: bool,
}

impl Warning {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            is_cut_short: false,
        }
    }

    /// A warning that the file ends before the product does.
    pub(crate) fn cut_short(span: Span, message: impl Into<String>) -> Self {
        Self {
            is_cut_short: true,
            ..Self::new(span, message)
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.span, self.message)
    }
}
