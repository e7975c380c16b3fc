//! The errors of decoding.
//!
//! A decoder returns a [`DecodeError`], which says what is wrong and at which bytes. It becomes the
//! public [`Error`] when the file's name is added. Damage that spoils only part of a product is not
//! an error: the decoder passes it to [`Product::tolerate`], and it becomes a warning.

use std::fmt;

use crate::scene::{Product, Span};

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

/// A decoder's error, before the file's name is known.
#[derive(Clone, Debug)]
pub struct DecodeError {
    /// Boxed to keep the `Result` of every read small.
    cause: Box<Cause>,
}

/// What is wrong, and at which bytes.
#[derive(Clone, Debug)]
struct Cause {
    kind: ErrorKind,
    span: Span,
    message: String,
}

/// The result of a step of decoding.
pub type Result<T, E = DecodeError> = std::result::Result<T, E>;

impl DecodeError {
    #[cold]
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        let cause = Box::new(Cause {
            kind,
            span,
            message: message.into(),
        });
        Self { cause }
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
        self.cause.kind
    }

    pub fn span(&self) -> Span {
        self.cause.span
    }

    pub fn message(&self) -> &str {
        &self.cause.message
    }

    /// Adds the name of the file, to make the error that users see.
    pub fn in_file(self, file: &str) -> Error {
        let Cause {
            kind,
            span,
            message,
        } = *self.cause;
        Error {
            kind,
            file: file.to_owned(),
            span: Some(span),
            message,
        }
    }
}

impl Product {
    /// Turns an error into a warning and gives None, so that what has been read of the product is
    /// kept. An error about a limit is passed on, and still refuses the product.
    pub(super) fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.kind() == ErrorKind::TooLarge => Err(error),
            Err(error) => {
                self.warn(error.span(), error.message());
                Ok(None)
            }
        }
    }
}

/// A file that gave no product. It prints as the file's name, the offset and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    /// The file's name. For a member of an archive, `/` and the member's name follow it.
    pub(crate) file: String,
    pub(crate) span: Option<Span>,
    pub(crate) message: String,
}

impl Error {
    /// An error about a file as a whole, and not about any of its bytes.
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

    /// The bytes that caused the error, where they are known.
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
