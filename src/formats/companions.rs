//! The files that lie beside a shapefile's `.shp` and belong to it.
//!
//! Only the name ties them together. Whoever can see the neighbours of a `.shp`, on a disk or in an
//! archive, gathers them for the decoder.

use std::path::{Path, PathBuf};

use crate::files;

/// The extensions of the companions that are read.
const READ_EXTENSIONS: [&str; 4] = ["dbf", "cpg", "prj", "shx"];
/// How the names of the others end. They hold indexes and descriptions.
const UNREAD_ENDINGS: [&str; 12] = [
    "sbn", "sbx", "qix", "fbn", "fbx", "ain", "aih", "ixs", "mxs", "qpj", "qmd", "shp.xml",
];

/// One file beside a `.shp`.
#[derive(Clone, Debug)]
pub struct Companion {
    /// In lower case.
    pub extension: &'static str,
    pub bytes: Vec<u8>,
}

/// The companions of one file. Only a `.shp` has any.
#[derive(Clone, Debug, Default)]
pub struct Companions(pub Vec<Companion>);

impl Companions {
    /// Reads the companions of the file of this name. `read_sibling` is given the name of each
    /// that there might be. It looks for it in any case, and gives None if there is no such file.
    pub fn gather<E>(
        name: &str,
        mut read_sibling: impl FnMut(&str) -> Result<Option<Vec<u8>>, E>,
    ) -> Result<Self, E> {
        let mut found = Vec::new();
        let Some(stem) = stem_before(name, "shp") else {
            return Ok(Self(found));
        };
        for extension in READ_EXTENSIONS {
            if let Some(bytes) = read_sibling(&format!("{stem}.{extension}"))? {
                found.push(Companion { extension, bytes });
            }
        }
        Ok(Self(found))
    }

    pub fn get(&self, extension: &str) -> Option<&[u8]> {
        let companion = self.0.iter().find(|file| file.extension == extension)?;
        Some(&companion.bytes)
    }
}

/// The name of the `.shp` that a file of this name would belong to. None if it is no companion.
pub fn main_file_of(name: &str) -> Option<String> {
    let mut endings = READ_EXTENSIONS.iter().chain(&UNREAD_ENDINGS);
    let stem = endings.find_map(|ending| stem_before(name, ending))?;
    Some(format!("{stem}.shp"))
}

/// Whether one file is a companion of another.
pub fn is_companion_of(companion: &Path, main: &Path) -> bool {
    main_file_of(&companion.to_string_lossy())
        .is_some_and(|name| name.to_lowercase() == main.to_string_lossy().to_lowercase())
}

/// The companions that are read with these files.
pub fn companions_on_disk(files: &[PathBuf]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for file in files {
        if stem_before(&file.to_string_lossy(), "shp").is_some() {
            let siblings = READ_EXTENSIONS.map(|extension| sibling_on_disk(file, extension));
            found.extend(siblings.into_iter().flatten());
        }
    }
    found
}

/// The file beside this one that has this extension. Its name may be in another case, as on
/// Windows.
pub fn sibling_on_disk(file: &Path, extension: &str) -> Option<PathBuf> {
    let sibling = file.with_extension(extension);
    if sibling.is_file() {
        return Some(sibling);
    }
    let wanted = files::name_of(&sibling).to_lowercase();
    let entries = std::fs::read_dir(files::folder_of(file)).ok()?.flatten();
    let names = entries.map(|entry| entry.file_name());
    let alike = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
    alike
        .map(|name| file.with_file_name(name))
        .find(|path| path.is_file())
}

/// The name without a dot and this ending, which may be in any case.
fn stem_before<'a>(name: &'a str, ending: &str) -> Option<&'a str> {
    let (stem, tail) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
    if tail.eq_ignore_ascii_case(ending) {
        stem.strip_suffix('.')
    } else {
        None
    }
}
