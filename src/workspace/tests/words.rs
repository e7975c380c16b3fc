//! Which series a user's words find.

use super::radars::*;
use super::*;
use crate::formats::tests::awx::{ImageBuilder, NINE_PIXELS};

#[test]
fn a_series_is_found_by_any_word_that_users_know() {
    let with_heading = [
        b"SDUS23 KLSX 012200\r\r\nNBXLSX\r\r\n".to_vec(),
        KLSX.sweep(159, 0, 18),
    ]
    .concat();
    let vapour = ImageBuilder {
        channel: 2,
        ..ImageBuilder::default()
    };
    let fixture = Fixture::with_files(&[
        KTLX.sweep(94, 0, 5),
        KTLX.sweep(94, 0, 9),
        KTLX.sweep(161, 0, 5),
        KTLX.empty(61, 0),
        KLSX.empty(58, 0),
        with_heading,
        TSTL.sweep(182, 0, 3),
        vapour.geostationary(&NINE_PIXELS),
    ]);
    let (tstl, zdr) = (
        "TSTL Base velocity 0.3°",
        "KLSX Differential reflectivity 1.8°",
    );
    let cases: [(&str, &[&str]); 20] = [
        (
            "louis",
            &[
                "KLSX Differential reflectivity 1.8°",
                "KLSX Storm tracks",
                tstl,
            ],
        ),
        ("Saint Louis TDWR's velocity", &[tstl]),
        ("stl", &[tstl]),
        ("TV0", &[tstl]),
        ("code 182", &[tstl]),
        ("vel", &[tstl]),
        ("nst", &["KLSX Storm tracks"]),
        ("tvs", &["KTLX Tornado vortex signatures"]),
        ("N0Q", &["KTLX Base reflectivity 0.5°"]),
        ("NAQ", &["KTLX Base reflectivity 0.9°"]),
        ("oklahoma refl .9°", &["KTLX Base reflectivity 0.9°"]),
        ("CC", &["KTLX Correlation coefficient 0.5°"]),
        ("ZDR", &[zdr]),
        ("nbxlsx", &[zdr]),
        ("fy2g IR3", &["FY-2G Water vapour 6.9 µm"]),
        ("FY-2G vapor 6.9 um", &["FY-2G Water vapour 6.9 µm"]),
        // A number or a letter is never only a start, and every word must be there.
        ("18", &[]),
        ("0.3 c", &[]),
        ("louis N0Q", &[]),
        ("N1X", &[]),
    ];
    for (words, expected) in cases {
        let found: Vec<String> = fixture
            .found(words)
            .iter()
            .map(SeriesKey::to_string)
            .collect();
        assert_eq!(found, expected, "{words}");
    }
}

#[test]
fn an_abbreviation_or_a_town_is_not_taken_for_the_start_of_another_word() {
    let fixture = Fixture::with_files(&[
        KCCX.sweep(94, 0, 5),
        KLVX.sweep(94, 0, 5),
        KLSX.sweep(161, 0, 5),
    ]);
    for (words, source) in [
        ("cc", "KLSX"),
        ("louis", "KLSX"),
        ("louisv", "KLVX"),
        ("ccx", "KCCX"),
    ] {
        let found: Vec<String> = fixture
            .found(words)
            .into_iter()
            .map(|key| key.source)
            .collect();
        assert_eq!(found, [source], "{words}");
    }
}
