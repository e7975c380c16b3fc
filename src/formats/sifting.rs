//! Tells the files of a folder or an archive that are plainly not products from the rest.
//!
//! A README or a list of checksums is passed over. Anything that may be a product gone wrong, such
//! as an empty download or a server's error page, is kept, so that decoding reports it.

use std::collections::HashSet;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::decoders::decoder_for;
use super::envelope::{self, Heading};
use super::identify::{self, Kind};
use super::{archive, companions, map_layers};
use crate::files;
use crate::text::counted;

/// A file with one of these extensions claims to hold products.
const PRODUCT_EXTENSIONS: [&str; 21] = [
    "awx", "nids", "l3", "rbk", "fcm", "shp", "geojson", "kml", "kmz", "zip", "tar", "tgz", "gz",
    "bz2", "z", "xz", "zst", "txz", "tbz2", "7z", "rar",
];
/// A file with one of these extensions is not a damaged product, whatever it holds.
const OTHER_EXTENSIONS: [&str; 24] = [
    "txt", "md", "html", "htm", "xml", "log", "lock", "md5", "sha1", "sha256", "sig", "asc", "doc",
    "xls", "db", "ini", "exe", "dll", "pyc", "bmp", "webp", "ico", "mp4", "lyr",
];
/// Documents that are zip archives inside.
const OFFICE_EXTENSIONS: [&str; 6] = ["docx", "xlsx", "pptx", "odt", "ods", "qgz"];
const DOCUMENT_NAMES: [&str; 5] = ["readme", "license", "licence", "sums", "checksum"];
const SHORT_TEXT_BYTES: usize = 512;
/// The most names that a note lists.
const MOST_LISTED: usize = 5;

/// The names of the files that were passed over. It prints as a note about them.
#[derive(Clone, Debug, Default)]
pub struct PassedOver(pub Vec<String>);

impl PassedOver {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first few names, and a count of the rest.
    pub fn names(&self) -> String {
        let listed: Vec<&str> = self
            .0
            .iter()
            .take(MOST_LISTED)
            .map(String::as_str)
            .collect();
        match self.0.len() - listed.len() {
            0 => listed.join(", "),
            more => format!("{} and {more} more", listed.join(", ")),
        }
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = counted(self.0.len(), "file");
        write!(f, "passed over {files} with no product: {}", self.names())
    }
}

/// Whether a file is plainly not a product. `start` need be no more than the start of its bytes.
pub(super) fn is_foreign(name: &str, start: &[u8]) -> bool {
    // Such as README.gz. A large file is not unpacked only to be looked at.
    if start.len() < map_layers::EXAMINED_BYTES
        && let Some((stem, _)) = name.rsplit_once('.')
        && let Some(unpacked) = archive::unpacked_start(start, map_layers::EXAMINED_BYTES)
    {
        return looks_foreign(stem, &unpacked);
    }
    looks_foreign(name, start)
}

fn looks_foreign(name: &str, start: &[u8]) -> bool {
    let extension = match base_name(name).rsplit_once('.') {
        Some((_, extension)) => extension.to_lowercase(),
        None => String::new(),
    };
    let extension = extension.as_str();
    // A README that describes some columns can pass for a table of points.
    let is_readme =
        base_name(name).to_lowercase().starts_with("readme") && !archive::recognises(start);
    if is_readme
        || companions::main_file_of(name).is_some()
        || OFFICE_EXTENSIONS.contains(&extension)
    {
        return true;
    }
    let may_be_read = archive::recognises(start)
        || envelope::length(start) > 0
        || decoder_for(start, &Heading::default()).is_some();
    if may_be_read || PRODUCT_EXTENSIONS.contains(&extension) {
        return false;
    }
    if OTHER_EXTENSIONS.contains(&extension) || has_document_name(name) {
        return true;
    }
    // A few words under a name like `sn.0012` are a server's answer, whatever they say.
    let is_numbered =
        extension.is_empty() || extension.contains(|digit: char| digit.is_ascii_digit());
    let digit_count = base_name(name)
        .matches(|digit: char| digit.is_ascii_digit())
        .count();
    let may_be_failed_download = is_numbered && digit_count >= 4 && start.len() < SHORT_TEXT_BYTES;
    !may_be_failed_download && identify::look_at(start).kind == Kind::Foreign
}

fn base_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

fn has_document_name(name: &str) -> bool {
    let name = base_name(name).to_lowercase();
    DOCUMENT_NAMES.iter().any(|word| name.contains(word))
}

/// The files to read of those that some paths lead to.
#[derive(Default)]
pub struct SiftedFiles {
    pub kept: Vec<PathBuf>,
    pub passed_over: PassedOver,
}

/// Sorts files into those to read and those to pass over. A file for which `is_named` holds is
/// always kept, unless it is the companion of a shapefile that is read too.
pub fn sift(files: Vec<PathBuf>, is_named: impl Fn(&Path) -> bool) -> SiftedFiles {
    let lower_case = |path: &Path| path.to_string_lossy().to_lowercase();
    let present: HashSet<String> = files.iter().map(|file| lower_case(file)).collect();
    let mut sifted = SiftedFiles::default();
    for file in files {
        if companions::main_file_of(&lower_case(&file)).is_some_and(|main| present.contains(&main))
        {
            continue;
        }
        let name = files::name_of(&file);
        // A file that cannot be read is kept, so that reading it reports the cause.
        if !is_named(&file) && read_start(&file).is_some_and(|start| is_foreign(&name, &start)) {
            sifted.passed_over.0.push(name);
        } else {
            sifted.kept.push(file);
        }
    }
    sifted
}

/// As much of a file as it takes to recognise anything.
fn read_start(path: &Path) -> Option<Vec<u8>> {
    let mut start = Vec::with_capacity(map_layers::EXAMINED_BYTES);
    let mut file = File::open(path)
        .ok()?
        .take(map_layers::EXAMINED_BYTES as u64);
    file.read_to_end(&mut start).ok()?;
    Some(start)
}
