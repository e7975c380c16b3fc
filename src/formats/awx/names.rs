//! What a file's name says (section 2). Here it is only explained: the header decides.

use crate::formats::meaning::civil_time;
use crate::scene::Product;

type Words = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const SAT96_KINDS: Words = &[
    ("EI", "infrared image"), ("EV", "visible image"), ("EW", "water vapour image"), ("ES", "split-window image"), ("ER", "mid-infrared image"), ("EZ", "multi-channel image"),
    ("EM", "mosaic"), ("EN", "precipitation image"), ("EU", "dust image"), ("TC", "cloud parameters"), ("TE", "precipitation estimate"), ("TH", "soundings"),
    ("TI", "incoming solar radiation"), ("TM", "mean brightness temperature"), ("TO", "outgoing longwave radiation"), ("TS", "snow cover"), ("TT", "sea surface temperature"),
    ("TW", "winds"), ("TY", "environmental data set"), ("TZ", "humidity"), ("E", "image"), ("T", "numerical data"), ("P", "graphical product"), ("X", "monitoring product"),
];
const SAT96_PROJECTIONS: Words = &[
    ("L", "Lambert"),
    ("M", "Mercator"),
    ("N", "Mercator"),
    ("P", "stereographic"),
    ("E", "latitude/longitude"),
    ("O", "unprojected"),
];
const SAT96_MONTHS: &str = "JFMAYULGSOND";
#[rustfmt::skip]
const SAT2004_WORDS: Words = &[
    ("LBT", "Lambert"), ("MCT", "Mercator"), ("OTG", "latitude/longitude"), ("AEA", "equal area"), ("PSG", "stereographic"), ("NOM", "nominal disc"), ("NUL", "unprojected"),
    ("MLT", "several channels"), ("IR1", "infrared"), ("IR2", "split window"), ("IR3", "water vapour"), ("IR4", "mid-infrared"), ("VIS", "visible"),
];

fn look_up(words: Words, start: &str) -> Option<&'static str> {
    words
        .iter()
        .find(|(key, _)| start.starts_with(key))
        .map(|(_, meaning)| *meaning)
}

fn sat96(stem: &str) -> Option<String> {
    let kind = look_up(SAT96_KINDS, stem).filter(|_| stem.len() == 8)?;
    let projection = look_up(SAT96_PROJECTIONS, stem.get(2..)?)
        .filter(|_| stem.starts_with('E'))
        .map(|name| format!(", {name}"))
        .unwrap_or_default();
    let month = SAT96_MONTHS.find(stem.get(3..4)?)? + 1;
    let day = stem.get(4..6)?.parse::<u8>().ok()?;
    Some(format!(
        "{kind}{projection}, month {month}, day {day}, hour {} UTC",
        u8::from_str_radix(stem.get(6..7)?, 24).ok()?
    ))
}

fn sat2004(stem: &str) -> Option<String> {
    let [satellite, kind, channel, projection, date, time] =
        stem.split('_').collect::<Vec<_>>().try_into().ok()?;
    let [channel, projection] =
        [channel, projection].map(|word| look_up(SAT2004_WORDS, word).unwrap_or(word));
    date.parse::<u32>()
        .is_ok()
        .then(|| format!("satellite {satellite}, product {kind}, {channel}, {projection}, date {date}, time {time}"))
}

/// The first twelve digits in a row, underscores aside, as a time in seconds.
fn named_time(stem: &str) -> Option<i64> {
    let digits: String = stem
        .split('_')
        .skip_while(|part| part.len() < 8)
        .take(2)
        .collect();
    let part = |range: std::ops::Range<usize>| digits.get(range)?.parse().ok();
    Some(
        civil_time([
            part(0..4)?,
            part(4..6)?,
            part(6..8)?,
            part(8..10)?,
            part(10..12)?,
        ])?
        .as_second(),
    )
}

pub fn explain_name(product: &mut Product, file: &str) {
    let stem = |name: &str| name.split('.').next().unwrap_or_default().to_uppercase();
    let stored = product
        .fact_value(super::SAT96_NAME)
        .and_then(|name| sat96(&stem(name)));
    if let Some(words) = stored {
        product.fact(
            "Stored SAT96 name says",
            format!("{words} (the header decides)"),
        );
    }
    if let Some(words) = sat96(&stem(file)).or_else(|| sat2004(&stem(file))) {
        product.fact("File name says", format!("{words} (the header decides)"));
    }
    if named_time(&stem(file))
        .zip(product.time)
        .is_some_and(|(named, time)| named - time.as_second() == 8 * 3600)
    {
        product.fact(
            "Time in the file name",
            "Beijing time, 8 hours ahead of the UTC shown",
        );
    }
}
