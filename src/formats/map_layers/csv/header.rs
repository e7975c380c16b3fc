//! Finds the columns of the latitude and the longitude among a table's headings.

use std::cmp::Reverse;

use crate::geo::Angle;

/// A longer cell is a sentence, and no heading.
const MOST_HEADING_WORDS: usize = 5;
// The words that go with a coordinate's name to head another column than its degrees.
const MINUTE_WORDS: &[&str] = &["min", "mins", "minute", "minutes", "m", "分"];
const SECOND_WORDS: &[&str] = &["sec", "secs", "second", "seconds", "s", "秒"];
const HEMISPHERE_WORDS: &[&str] = &[
    "hem",
    "hemi",
    "hemis",
    "hemisphere",
    "dir",
    "direction",
    "ref",
];
const ERROR_WORDS: &[&str] = &[
    "err",
    "error",
    "accuracy",
    "uncertainty",
    "sd",
    "sigma",
    "delta",
];
/// These mark the column that has the whole angle, where there are also columns for its parts.
const DECIMAL_WORDS: &[&str] = &["decimal", "dec", "dd"];

/// The ways in which one coordinate is headed, in lower case.
struct Spellings {
    words: &'static [&'static str],
    /// These serve only if the table has none of the words.
    weak_words: &'static [&'static str],
    /// The letter and the name of the positive hemisphere.
    forwards: [&'static str; 2],
    /// Those of the negative one.
    backwards: [&'static str; 2],
}

#[rustfmt::skip]
const LATITUDE: Spellings = Spellings {
    words: &[
        "lat", "latitude", "lats", "latdd", "latdeg", "declat", "latitud", "latitudine", "breite",
        "breitengrad", "geobreite", "纬度", "緯度", "北纬", "широта",
    ],
    weak_words: &["slat", "y", "ycoord"],
    forwards: ["n", "north"],
    backwards: ["s", "south"],
};
#[rustfmt::skip]
const LONGITUDE: Spellings = Spellings {
    words: &[
        "lon", "long", "lng", "longitude", "lons", "londd", "longdd", "londeg", "declon",
        "declong", "longitud", "longitudine", "länge", "laenge", "längengrad", "geolaenge", "经度",
        "經度", "経度", "东经", "долгота",
    ],
    weak_words: &["slon", "x", "xcoord"],
    forwards: ["e", "east"],
    backwards: ["w", "west"],
};

/// Which way a column's numbers count.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    /// North or east.
    Forwards,
    /// The heading names south or west. That may only say where the places are.
    PerhapsBackwards,
    /// The heading says that south or west is positive.
    Backwards,
}

/// Where one coordinate is among the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub struct CoordinateColumns {
    pub degrees: usize,
    pub minutes: Option<usize>,
    pub seconds: Option<usize>,
    /// A column of letters such as N and S.
    pub hemisphere: Option<usize>,
    pub counting: Counting,
}

impl CoordinateColumns {
    pub fn indices(self) -> impl Iterator<Item = usize> {
        let parts = [self.minutes, self.seconds, self.hemisphere];
        [self.degrees]
            .into_iter()
            .chain(parts.into_iter().flatten())
    }
}

/// What a row of headings says about positions.
#[derive(Clone, Copy, PartialEq)]
pub struct Header {
    pub latitude: CoordinateColumns,
    pub longitude: CoordinateColumns,
}

/// A heading that names a coordinate.
struct Candidate {
    index: usize,
    /// Its words but for that name, such as `begin` in `BEGIN_LAT`.
    other_words: Vec<String>,
}

impl Header {
    /// None unless the cells are headings, with one for each coordinate.
    pub fn of(cells: &[&str]) -> Option<Self> {
        let headings: Vec<Vec<String>> = cells.iter().map(|cell| words_of(cell)).collect();
        let latitudes = LATITUDE.candidates(&headings);
        let longitudes = LONGITUDE.candidates(&headings);
        let latitude = latitudes.first()?;
        // The latitude of a track's start must not go with the longitude of its end.
        let longitude = longitudes.iter().min_by_key(|longitude| {
            let is_shared = |word: &&String| longitude.other_words.contains(word);
            Reverse(latitude.other_words.iter().filter(is_shared).count())
        })?;

        // A site named "Long Lat" does not make its row one of headings.
        let has_fraction = |cell: &&&str| cell.contains(['.', ',']) && Angle::parse(cell).is_ok();
        if latitude.index == longitude.index || cells.iter().filter(has_fraction).count() >= 2 {
            return None;
        }
        Some(Self {
            latitude: LATITUDE.columns(latitude, &headings),
            longitude: LONGITUDE.columns(longitude, &headings),
        })
    }

    /// Takes account of a row of units, such as `degrees_west`.
    pub fn add_units(&mut self, latitude_unit: &str, longitude_unit: &str) {
        for (columns, spellings, unit) in [
            (&mut self.latitude, LATITUDE, latitude_unit),
            (&mut self.longitude, LONGITUDE, longitude_unit),
        ] {
            if spellings.counting(&words_of(unit)) != Counting::Forwards {
                columns.counting = Counting::Backwards;
            }
        }
    }
}

fn has_any(words: &[String], list: &[&str]) -> bool {
    words.iter().any(|word| list.contains(&word.as_str()))
}

impl Spellings {
    /// The headings that may be this coordinate's degrees, from the likeliest: one that says that
    /// it is decimal, then the shortest, so that `LAT` goes before `USA_LAT`, and then the first.
    fn candidates(&self, headings: &[Vec<String>]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (names, most_words) in [(self.words, MOST_HEADING_WORDS), (self.weak_words, 2)] {
            for (index, words) in headings.iter().enumerate() {
                if words.len() <= most_words
                    && has_any(words, names)
                    && !has_any(words, ERROR_WORDS)
                {
                    let mut other_words = words.clone();
                    other_words.retain(|word| !names.contains(&word.as_str()));
                    candidates.push(Candidate { index, other_words });
                }
            }
            if !candidates.is_empty() {
                break;
            }
        }
        candidates.sort_by_key(|candidate| {
            let words = &candidate.other_words;
            let is_part = has_any(words, HEMISPHERE_WORDS) || has_any(words, MINUTE_WORDS);
            let is_decimal = has_any(words, DECIMAL_WORDS);
            (
                is_part,
                !words.is_empty() && !is_decimal,
                !is_decimal,
                words.len(),
            )
        });
        candidates
    }

    fn columns(&self, degrees: &Candidate, headings: &[Vec<String>]) -> CoordinateColumns {
        // A part's heading has the coordinate's name, or is a bare word such as "min".
        let part_at = |index: usize, part_words: &[&str]| {
            let words = headings.get(index)?;
            let is_part =
                has_any(words, part_words) && (words.len() == 1 || has_any(words, self.words));
            is_part.then_some(index)
        };
        let minutes = part_at(degrees.index + 1, MINUTE_WORDS);
        let seconds = minutes.and_then(|minutes| part_at(minutes + 1, SECOND_WORDS));
        let after_angle = seconds.or(minutes).unwrap_or(degrees.index) + 1;

        let [forwards_letter, _] = self.forwards;
        let [backwards_letter, _] = self.backwards;
        let both_letters = format!("{forwards_letter}{backwards_letter}");
        let hemisphere = headings.iter().enumerate().position(|(index, words)| {
            let is_bare = index == after_angle && words.concat().starts_with("hem");
            let is_named = has_any(words, self.words) && has_any(words, HEMISPHERE_WORDS);
            let ends_in_letters = words.concat().ends_with(&both_letters)
                && (words.concat() == both_letters || has_any(words, self.words));
            index != degrees.index && (is_bare || is_named || ends_in_letters)
        });

        // Before the name, `s_lat` is the start and `south_lat` the edge of a box.
        let words = headings.get(degrees.index).map_or(&[][..], Vec::as_slice);
        let name_at = words
            .iter()
            .position(|word| self.words.contains(&word.as_str()));
        let after_name = words.get(name_at.unwrap_or(0)..).unwrap_or_default();
        CoordinateColumns {
            degrees: degrees.index,
            minutes,
            seconds,
            hemisphere,
            counting: self.counting(after_name),
        }
    }

    fn counting(&self, words: &[String]) -> Counting {
        // "Longitude (E/W)" and "Longitude (west negative)" have the usual signs.
        let is_signed = has_any(words, &self.forwards) || has_any(words, &["negative", "neg"]);
        if !has_any(words, &self.backwards) || is_signed {
            Counting::Forwards
        } else if has_any(words, &["positive", "pos"]) {
            Counting::Backwards
        } else {
            Counting::PerhapsBackwards
        }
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
