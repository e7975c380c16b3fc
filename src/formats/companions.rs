//! The files that lie beside a shapefile's `.shp` and belong to it.
//!
//! They are the one case in which a file's name matters: only the name ties them together. Whoever
//! can see the neighbours of a `.shp`, on a disk or in an archive, gathers them for the decoder.

use std::path::{Path, PathBuf};

/// The extensions of the companions that are read.
const READ_EXTENSIONS: [&str; 3] = ["dbf", "cpg", "prj"];
/// How the names of the others end. They hold indexes and descriptions.
const UNREAD_ENDINGS: [&str; 13] = [
    "shx", "sbn", "sbx", "qix", "fbn", "fbx", "ain", "aih", "ixs", "mxs", "qpj", "qmd", "shp.xml",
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

/// As [`main_file_of`], for a disk that tells `.shp` from `.SHP`.
pub fn main_files_for(path: &Path) -> Vec<PathBuf> {
    match main_file_of(&path.to_string_lossy()) {
        Some(main) => vec![Path::new(&main).with_extension("SHP"), main.into()],
        None => Vec::new(),
    }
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

/// The file beside this one that has this extension, in lower or upper case.
pub fn sibling_on_disk(file: &Path, extension: &str) -> Option<PathBuf> {
    [extension.to_owned(), extension.to_uppercase()]
        .into_iter()
        .map(|spelling| file.with_extension(spelling))
        .find(|sibling| sibling.is_file())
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
