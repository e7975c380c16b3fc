//! Names and positions, against those of an atlas.

use super::counties::county_at;
use super::*;

fn assert_locates(text: &str, lat: f64, lon: f64) -> Location {
    let location = locate(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let error_m = location.position.metres_to(LatLon::new(lat, lon));
    assert!(error_m < 4000.0, "{text}: {location:?}");
    location
}

fn in_words(lat: f64, lon: f64, language: Language) -> Option<String> {
    let whereabouts = Whereabouts::of(LatLon::new(lat, lon))?;
    Some(whereabouts.describe(language, "km", |km| km))
}

#[test]
fn a_place_is_found_however_it_is_spelt() {
    for text in [
        "Moore, OK",
        "Moore, Oklahoma, USA",
        "Moore, Cleveland County, OK",
    ] {
        assert_eq!(assert_locates(text, 35.34, -97.49).assumption, None);
    }
    for (text, lat, lon) in [
        ("saint louis, mo", 38.63, -90.2),
        ("Ft. Worth, TX", 32.73, -97.32),
        ("Koln, Germany", 50.94, 6.96),
        ("Paris, France", 48.86, 2.35),
        ("Ontario, CA", 34.06, -117.65),
        ("London, England", 51.51, -0.13),
        ("Suzhou, Anhui", 33.64, 116.98),
        ("沈阳", 41.8, 123.43),
        ("济南市", 36.67, 117.0),
        ("宁德，福建", 26.66, 119.53),
        ("moore ok", 35.34, -97.49),
        ("Bombay", 19.07, 72.88),
        ("München", 48.14, 11.58),
        ("LIMA, Peru", -12.04, -77.03),
        ("ORD", 41.98, -87.9),
        ("KDEN", 39.86, -104.67),
        ("ORD airport", 41.98, -87.9),
        ("ktlx", 35.33, -97.28),
        ("35.3N 97.5W", 35.3, -97.5),
    ] {
        assert_locates(text, lat, lon);
    }
}

#[test]
fn namesakes_are_listed_in_a_form_that_finds_each_again() {
    let message = locate("Springfield").unwrap_err().to_string();
    assert!(
        message.contains("\"Springfield, Sangamon County, IL\""),
        "{message}"
    );
    for name in ["Springfield", "Suzhou", "STL"] {
        for found in search(name).iter().take(3) {
            let again = locate(&found.label()).unwrap();
            assert_eq!(again.position, found.position(), "{}", found.label());
        }
    }
}

#[test]
fn a_great_city_or_a_radar_is_taken_before_its_namesakes_but_not_silently() {
    for (text, lat, lon) in [("Houston", 29.76, -95.36), ("KCRP", 27.78, -97.51)] {
        assert!(
            assert_locates(text, lat, lon).assumption.is_some(),
            "{text}"
        );
    }
    assert_locates("New York", 40.71, -74.0);
    assert!(matches!(locate("Portland"), Err(LocateError::Ambiguous(_))));
}

#[test]
fn a_part_of_a_name_or_a_wrong_state_is_no_place() {
    assert!(matches!(
        locate("Oklahoma Ci"),
        Err(LocateError::OnlyAlike(_))
    ));
    assert!(matches!(locate("Chicago, OK"), Err(LocateError::Unknown)));
    assert!(matches!(locate("95,10"), Err(LocateError::Position(_))));
    for text in [
        "Missouri",
        "N38",
        "Москва",
        "KTLX, a",
        "Moore, US, US, US, US, US",
    ] {
        assert!(locate(text).is_err(), "{text}");
    }
    assert!(locate("").is_err() && locate(", ,").is_err());
}

#[test]
fn a_point_is_described_from_a_town() {
    let english = |lat, lon| in_words(lat, lon, Language::English);
    // 0.025° south and 0.031° west of the centre are 2.8 km each.
    assert_eq!(
        english(35.3145, -97.5177).unwrap(),
        "4 km SW of Moore, Cleveland County"
    );
    assert_eq!(
        english(35.3395, -97.4867).unwrap(),
        "Moore, Cleveland County"
    );
    // At sea, the town's state stands in for a county.
    assert_eq!(
        english(27.76, -96.98).unwrap(),
        "11 km SE of Port Aransas, TX"
    );
    assert_eq!(english(41.79, 123.43).unwrap(), "Shenyang, Liaoning");
    assert_eq!(
        in_words(41.79, 123.43, Language::Local).unwrap(),
        "沈阳, 辽宁省"
    );
    assert_eq!(english(-45.0, -130.0), None);
    assert_eq!(english(-90.0, 180.0), None);
    // Taveuni lies across the date line.
    assert!(english(-16.85, -179.9).is_some());
}

#[test]
fn a_county_ends_at_its_border() {
    let name = |lat, lon| county_at(LatLon::new(lat, lon)).map(|county| county.name);
    // The Mississippi passes the Gateway Arch at 90.181°W.
    assert_eq!(name(38.625, -90.186), Some("St. Louis city"));
    assert_eq!(name(38.625, -90.175), Some("St. Clair County"));
    assert_eq!(name(29.95, -90.07), Some("Orleans Parish"));
    assert_eq!(name(43.0, -87.0), None);
}
