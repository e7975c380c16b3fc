//! The records of discrete fields, and what is drawn from them.

use super::builders::{SOUNDING_WORDS, SOUNDINGS, WINDS, Wind, discrete, soundings};
use crate::decode;
use crate::formats::tests::{assert_at, assert_near, assert_warns, clean, decoded, marks};
use crate::scene::{Cell, sampling};

/// Makes 0 the missing value of a discrete field, as it is in real files.
fn make_zero_missing(bytes: &mut [u8]) {
    bytes[78..80].fill(0);
}

#[test]
fn winds_are_barbs_in_bands_of_pressure() {
    let wind = |index: i32| Wind {
        lat: 2000 + 150 * (index / 15),
        lon: 10_000 + 200 * (index % 15),
        pressure_hpa: [200, 300, 500, 600, 850][index as usize % 5],
        direction_deg: 250 + index / 3,
        speed_m_s: 10 + index / 4,
        temperature: 22_000,
    };
    let records: Vec<_> = (0..150).map(wind).map(Wind::record).collect();
    let product = clean(&discrete(WINDS, 20, 150, &records));

    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 20.0, 100.0, 1e-9);
    assert_near(mark.barb().unwrap().speed_kt.into(), 19.44, 0.01);

    let bands = product.scene.children();
    let barb_counts: Vec<_> = bands.iter().map(|band| band.children().len()).collect();
    assert_eq!(barb_counts, [30; 5]);

    let first_row = &product.tables[0].rows[0];
    let cells: Vec<_> = first_row.cells.iter().map(ToString::to_string).collect();
    assert_eq!(cells, ["200", "250", "10", "220"]);
}

#[test]
fn a_wind_at_an_impossible_pressure_is_not_drawn() {
    let impossible = Wind {
        pressure_hpa: 5000,
        ..Wind::EXAMPLE
    };
    let records = [Wind::EXAMPLE.record(), impossible.record()];
    let product = decoded(&discrete(WINDS, Wind::WORDS, 2, &records));
    assert_eq!(marks(&product).len(), 1);
    assert_warns(&product, "impossible values");
}

#[test]
fn a_calm_is_a_wind_though_0_is_the_missing_value() {
    let calm = Wind {
        direction_deg: 0,
        speed_m_s: 0,
        temperature: 0,
        ..Wind::EXAMPLE
    };
    let mut bytes = discrete(WINDS, Wind::WORDS, 1, &[calm.record()]);
    make_zero_missing(&mut bytes);
    let product = decoded(&bytes);
    assert_eq!(
        product.tables[0].rows[0].cells[1..],
        [Cell::Number(0.0), Cell::Number(0.0), Cell::Empty]
    );
}

#[test]
fn records_past_a_count_that_wrapped_round_its_word_are_read() {
    let records = vec![Wind::EXAMPLE.record(); 65_536 + 10];
    let products = decode(&discrete(WINDS, Wind::WORDS, 10, &records), "winds").unwrap();
    assert_eq!(products[0].tables[0].rows.len(), 65_546);
}

#[test]
fn other_records_past_the_count_give_a_warning() {
    let records = vec![Wind::EXAMPLE.record(); 3];
    let product = decoded(&discrete(WINDS, Wind::WORDS, 2, &records));
    assert_warns(&product, "14 bytes could not be accounted for");
}

#[test]
fn soundings_are_points_with_profiles() {
    let product = clean(&soundings());
    let profile = sampling::profile(&product.tables[0], 10, "K").unwrap();
    let [temperature, dew_point] = profile.lines.as_slice() else {
        unreachable!("a profile in kelvin has two lines");
    };
    assert_eq!(temperature.name, "Temperature");
    assert_eq!(temperature.points[0], [299.0, 1000.0]);
    assert_eq!(temperature.points[3], [284.0, 500.0]);
    assert_eq!(dew_point.name, "Dew point");
    assert_eq!(dew_point.points[1], [284.0, 850.0]);
}

#[test]
fn a_sounding_has_ozone_past_the_sign_bit_and_may_be_at_sea_level() {
    const OZONE_WORD: usize = 60;
    const LONGWAVE_RADIATION_WORD: usize = 62;
    let mut record = vec![3000, 12_000];
    record.resize(SOUNDING_WORDS, 0);
    record[OZONE_WORD] = 520 * 64;
    record[LONGWAVE_RADIATION_WORD] = -9999;
    let mut bytes = discrete(SOUNDINGS, SOUNDING_WORDS, 1, &[record]);
    make_zero_missing(&mut bytes);

    let product = decoded(&bytes);
    assert_warns(&product, "impossible values are taken as missing");
    let facts = product.tables[0].facts_of(0, &crate::scene::units::DisplayUnits::as_stored());
    let value_of = |name: &str| {
        let fact = facts.iter().find(|fact| fact.name == name)?;
        Some(fact.value.as_str())
    };
    assert_eq!(value_of("Column ozone"), Some("520 DU"));
    assert_eq!(value_of("Elevation"), Some("0 m"));
    assert_eq!(value_of("Surface pressure"), None);
    assert_eq!(value_of("Outgoing longwave radiation"), None);
}
