//! TOML files that carry their version in a key of their own.

use std::io;

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::de::DeValue;

use crate::output::{Output, WriteError};
use crate::text;

/// One kind of stored file, such as a workspace.
pub struct FileKind {
    /// The key that holds the version, and by which the kind is known.
    pub version_key: &'static str,
    /// The version that is written. Every earlier one is read too.
    pub version: i64,
}

/// Why a stored file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum ReadTomlError {
    #[error("it is of version {found}, from a newer wxlens; this one reads up to version {newest}")]
    Newer { found: i64, newest: i64 },
    #[error("it lacks the line `{key} = {version}`")]
    NoVersion { key: &'static str, version: i64 },
    #[error("`{key}` must be a whole number from 1, such as `{key} = {version}`")]
    BadVersion { key: &'static str, version: i64 },
    #[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    Malformed {
        line: Option<usize>,
        message: String,
    },
}

impl ReadTomlError {
    fn in_text(text: &str, error: &toml::de::Error) -> Self {
        let before = error.span().and_then(|span| text.get(..span.start));
        let line = before.map(|before| before.matches('\n').count() + 1);
        let mut message = error.message().trim().to_owned();
        let written = line.and_then(|line| text.lines().nth(line - 1));
        // Text from a web page or a word processor has these, and they look like TOML's own.
        if written.is_some_and(|written| written.contains(['\u{A0}', '“', '”', '‘', '’'])) {
            message += "; the line has a no-break space or a curly quote";
        }
        Self::Malformed { line, message }
    }
}

/// Makes each of TOML's own date-times a string, which is how times are stored. One with no
/// offset is in UTC, as all times in wxlens are.
fn quote_times(value: &mut DeValue<'_>) {
    match value {
        DeValue::Datetime(written) => {
            let written = written.to_string();
            let time = text::parse_time(&written).map_or(written, |time| time.to_string());
            *value = DeValue::String(time.into());
        }
        DeValue::Array(members) => {
            for member in members.iter_mut() {
                quote_times(member.get_mut());
            }
        }
        DeValue::Table(table) => {
            for (_, member) in table.iter_mut() {
                quote_times(member.get_mut());
            }
        }
        _ => {}
    }
}

impl FileKind {
    pub fn parse<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, ReadTomlError> {
        let (value, _) = self.parse_with_version(bytes)?;
        Ok(value)
    }

    /// Also gives the version that the file states.
    pub fn parse_with_version<T: DeserializeOwned>(
        &self,
        bytes: &[u8],
    ) -> Result<(T, i64), ReadTomlError> {
        let text = text::decode(bytes);
        let malformed = |error: toml::de::Error| ReadTomlError::in_text(&text, &error);
        let mut table = toml::de::DeTable::parse(&text).map_err(malformed)?;

        for (_, value) in table.get_mut().iter_mut() {
            quote_times(value.get_mut());
        }

        let stated = table.get_mut().remove(self.version_key);
        let Some(stated) = stated else {
            return Err(ReadTomlError::NoVersion {
                key: self.version_key,
                version: self.version,
            });
        };
        let digits = stated.get_ref().as_integer();
        let version = digits.and_then(|digits| digits.as_str().parse::<i64>().ok());
        match version {
            Some(found) if found > self.version => Err(ReadTomlError::Newer {
                found,
                newest: self.version,
            }),
            Some(found @ 1..) => {
                let value = T::deserialize(toml::de::Deserializer::from(table));
                Ok((value.map_err(malformed)?, found))
            }
            _ => Err(ReadTomlError::BadVersion {
                key: self.version_key,
                version: self.version,
            }),
        }
    }

    pub fn write(&self, value: &impl Serialize, output: &Output) -> Result<(), WriteError> {
        let body = toml::to_string(value).map_err(|error| WriteError {
            path: output.path.clone(),
            source: io::Error::other(error),
        })?;
        output.write_text(&format!("{} = {}\n{body}", self.version_key, self.version))
    }
}
