//! Why a file cannot be used.

use std::fmt;

use crate::scene::Span;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is of a known format, but damaged.
    Malformed,
    /// The file is of a kind that wxlens does not read.
    Unsupported,
    /// The file, or something that it asks for, is past a limit.
    TooLarge,
    /// The file could not be read from the disk.
    Io,
}

/// A decoder's complaint, before the file's name is known.
#[derive(Clone, Debug)]
pub struct DecodeError(Box<(ErrorKind, Span, String)>);

pub type Result<T, E = DecodeError> = std::result::Result<T, E>;

impl DecodeError {
    #[cold]
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self(Box::new((kind, span, message.into())))
    }

    pub fn malformed(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, span, message)
    }

    pub fn unsupported(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, span, message)
    }

    pub fn too_large(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooLarge, span, message)
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    pub fn span(&self) -> Span {
        self.0.1
    }

    pub fn message(&self) -> &str {
        &self.0.2
    }

    pub fn in_file(self, file: &str) -> Error {
        let (kind, span, message) = *self.0;
        Error {
            kind,
            file: file.to_owned(),
            span: Some(span),
            message,
        }
    }
}

/// A file that gave no product. It prints as the file's name, the offset and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) file: String,
    pub(crate) span: Option<Span>,
    pub(crate) message: String,
}

impl Error {
    pub(crate) fn about_file(
        kind: ErrorKind,
        file: impl fmt::Display,
        message: impl fmt::Display,
    ) -> Self {
        Self {
            kind,
            file: file.to_string(),
            span: None,
            message: message.to_string(),
        }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes at fault, where they are known.
    pub fn span(&self) -> Option<Span> {
        self.span
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.span {
            Some(span) => write!(f, "{}: {span}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}
