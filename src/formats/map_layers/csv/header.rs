//! Finds a table's row of headings, and among them those of the latitude and the longitude.

use crate::geo::Angle;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The headings are looked for in this many lines, to allow for a title and comments.
const MOST_LINES_BEFORE: usize = 100;
/// A longer cell is a sentence, and no heading.
const MOST_HEADING_WORDS: usize = 5;

/// The ways in which one coordinate is headed, in lower case.
struct Spellings {
    words: &'static [&'static str],
    /// These serve only if the table has none of the words.
    weak_words: &'static [&'static str],
    /// The words that say that the column counts south or west.
    backwards: &'static [&'static str],
}

const LATITUDE: Spellings = Spellings {
    words: &[
        "lat",
        "latitude",
        "lats",
        "latdd",
        "latdeg",
        "declat",
        "latitud",
        "latitudine",
        "breite",
        "breitengrad",
        "geobreite",
        "纬度",
        "緯度",
        "北纬",
        "широта",
    ],
    weak_words: &["slat", "y", "ycoord"],
    backwards: &["s", "south"],
};
const LONGITUDE: Spellings = Spellings {
    words: &[
        "lon",
        "long",
        "lng",
        "longitude",
        "lons",
        "londd",
        "longdd",
        "londeg",
        "declon",
        "declong",
        "longitud",
        "longitudine",
        "länge",
        "laenge",
        "längengrad",
        "geolaenge",
        "经度",
        "經度",
        "経度",
        "东经",
        "долгота",
    ],
    weak_words: &["slon", "x", "xcoord"],
    backwards: &["w", "west"],
};

/// Where a coordinate is among the cells of a row.
#[derive(Clone, Copy)]
pub struct PositionColumn {
    pub index: usize,
    /// Its heading says that it is in degrees south or west.
    pub counts_backwards: bool,
}

/// What a row of headings says about positions.
#[derive(Clone, Copy)]
pub struct Header {
    pub latitude: PositionColumn,
    pub longitude: PositionColumn,
}

impl Header {
    /// None unless the cells are headings, with one for each coordinate.
    pub fn of(cells: &[&str]) -> Option<Self> {
        let latitude = LATITUDE.find(cells)?;
        let longitude = LONGITUDE.find(cells)?;
        // A site named "Long Lat" does not make its row one of headings.
        let has_fraction = |cell: &&str| cell.contains(['.', ',']) && Angle::parse(cell).is_ok();
        let is_data = cells.iter().filter(|cell| has_fraction(cell)).count() >= 2;
        (latitude.index != longitude.index && !is_data).then_some(Self {
            latitude,
            longitude,
        })
    }
}

impl Spellings {
    /// The heading with the fewest other words, so that `LAT` goes before `USA_LAT`. Of equals it
    /// is the first, so that `BEGIN_LAT` goes before `END_LAT`.
    fn find(&self, cells: &[&str]) -> Option<PositionColumn> {
        let is_among = |words: &[String], list: &[&str]| {
            words.iter().any(|word| list.contains(&word.as_str()))
        };
        let headings: Vec<(usize, Vec<String>)> = cells
            .iter()
            .map(|cell| words_of(cell))
            .enumerate()
            .collect();
        let best = |list: &[&str], most_words: usize| {
            headings
                .iter()
                .filter(|(_, words)| words.len() <= most_words && is_among(words, list))
                .min_by_key(|(_, words)| words.len())
        };
        let (index, words) = best(self.words, MOST_HEADING_WORDS).or(best(self.weak_words, 2))?;
        // "Longitude (E/W)" and "Longitude (west negative)" have signs of their own.
        let is_signed = is_among(words, &["n", "north", "e", "east", "negative", "neg"]);
        Some(PositionColumn {
            index: *index,
            counts_backwards: is_among(words, self.backwards) && !is_signed,
        })
    }
}

/// The words of a heading in lower case. `decimalLatitude` and `lat_dd` have two each.
fn words_of(heading: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for letter in heading.chars() {
        if letter.is_alphabetic() {
            let starts_word =
                !previous.is_alphabetic() || (previous.is_lowercase() && letter.is_uppercase());
            match words.last_mut() {
                Some(word) if !starts_word => word.extend(letter.to_lowercase()),
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    words
}

/// Where a table begins in its file, and what separates its cells.
pub struct Layout {
    pub separator: u8,
    /// In bytes of the text.
    pub header_offset: usize,
    /// Counted from 1.
    pub header_line: usize,
}

impl Layout {
    /// None if the text is not a table of points.
    pub fn of(text: &str) -> Option<Self> {
        let mut empty_table = None;
        let mut header_offset = 0;
        let lines = text.split_inclusive('\n').take(MOST_LINES_BEFORE);
        for (header_line, line) in (1..).zip(lines) {
            for separator in SEPARATORS {
                let Some(header) = Header::of(&split(line, separator)) else {
                    continue;
                };
                let layout = Self {
                    separator,
                    header_offset,
                    header_line,
                };
                match layout.judge_rows(text, header) {
                    Rows::Fit => return Some(layout),
                    Rows::None => empty_table = empty_table.or(Some(layout)),
                    Rows::Prose => {}
                }
            }
            header_offset += line.len();
        }
        // With no rows to go by, a README that ends by naming the columns must not pass for a table.
        empty_table.filter(|layout| layout.header_line == 1)
    }

    /// Looks at the first rows under what may be a row of headings, or only a sentence.
    fn judge_rows(&self, text: &str, header: Header) -> Rows {
        const EXAMINED_ROWS: usize = 3;

        let table = text.get(self.header_offset..).unwrap_or_default();
        let mut lines = table.lines().filter(|line| !line.trim().is_empty());
        let heading_count = split(lines.next().unwrap_or_default(), self.separator).len();
        let mut verdict = Rows::None;
        for (index, line) in lines.take(MOST_LINES_BEFORE).enumerate() {
            let cells = split(line, self.separator);
            let is_angle = |column: PositionColumn| {
                cells
                    .get(column.index)
                    .is_some_and(|cell| Angle::parse(cell).is_ok())
            };
            if Header::of(&cells).is_some() {
                // The line before was a remark on these headings, unless it is an empty section's.
                if cells.len() != heading_count {
                    return Rows::Prose;
                }
                continue;
            }
            // Quotes can put the coordinates in other cells of this rough split.
            let has_fitting_width = cells.len() >= heading_count
                && line.contains(|digit: char| digit.is_ascii_digit())
                && index < EXAMINED_ROWS;
            if (is_angle(header.latitude) && is_angle(header.longitude)) || has_fitting_width {
                return Rows::Fit;
            }
            verdict = Rows::Prose;
        }
        verdict
    }
}

/// What follows a line that looks like a row of headings.
enum Rows {
    Fit,
    None,
    Prose,
}

/// A rough split of one line, which takes no notice of quotes but to drop them.
fn split(line: &str, separator: u8) -> Vec<&str> {
    line.split(char::from(separator))
        .map(|cell| cell.trim().trim_matches('"'))
        .collect()
}
