//! What sets products of one code apart, in their titles and in their series traits.

use super::*;
use crate::formats::tests::spg::NO_SYMBOLOGY;

/// The series traits of a product that has only a header, as `name=value` in order of name.
fn traits(code: i32, changes: &[(usize, i32)]) -> String {
    let product = decoded(&message(code, &[changes, &[NO_SYMBOLOGY]].concat(), &[]));
    let pairs: Vec<String> = product
        .series_traits
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    pairs.join(" ")
}

#[test]
fn the_title_tells_periods_layers_and_segments_apart() {
    for (minutes, expected) in [
        (180, "User-selectable accumulation, 3 hours"),
        (1440, "User-selectable accumulation, 24 hours"),
        (45, "User-selectable accumulation, 45 minutes"),
    ] {
        assert_eq!(clean(&accumulation(minutes, &[])).title(), expected);
    }
    let title = |code, changes: &[(usize, i32)]| sixteen_levels(code, changes, 1).title();
    assert_eq!(
        title(31, &[(28, 1)]),
        "User-selectable precipitation, 1 hour"
    );
    assert_eq!(
        title(151, &[(28, 12)]),
        "User-selectable snow depth, 12 hours"
    );
    assert_eq!(
        title(137, &[(27, 30), (28, 99), (48, 30), (49, 60)]),
        "User-selectable layer reflectivity, 30-60 kft"
    );
    assert_eq!(
        title(137, &[(27, 0), (28, 10)]),
        "User-selectable layer reflectivity, 0-10 kft"
    );
    assert_eq!(title(34, &[(27, 2)]), "Clutter filter control, segment 1");
    assert_eq!(
        title(34, &[(27, 5)]),
        "Clutter filter control, Doppler channel, segment 2"
    );
}

#[test]
fn a_period_is_a_trait_in_minutes() {
    assert_eq!(traits(173, &[(28, 45)]), "period_minutes=45");
    for code in [31, 150, 151] {
        assert_eq!(traits(code, &[(28, 3)]), "period_minutes=180");
    }
}

#[test]
fn a_layer_is_two_traits() {
    let expected = "layer_bottom_kft=24 layer_top_kft=33";
    for code in [63, 64, 65, 66, 67, 89, 90, 137] {
        assert_eq!(traits(code, &[(48, 24), (49, 33)]), expected);
    }
    // The requested layer counts only where the header does not give the one that was made.
    assert_eq!(traits(137, &[(27, 24), (28, 33)]), expected);
    let corrected = [(27, 24), (28, 99), (48, 24), (49, 33)];
    assert_eq!(traits(137, &corrected), expected);
}

#[test]
fn a_clutter_maps_segment_and_a_winds_altitude_are_traits() {
    assert_eq!(traits(34, &[(27, 5)]), "channel_and_segment=5");
    assert_eq!(traits(84, &[(30, 12)]), "altitude_kft=12");
}

#[test]
fn what_the_header_does_not_give_is_no_trait() {
    for code in [31, 34, 65, 137, 173] {
        assert_eq!(traits(code, &[]), "", "product {code}");
    }
}

#[test]
fn what_varies_within_a_loop_is_no_trait() {
    let end_time = (27, 720);
    let missing_period = (30, 0x100);
    assert_eq!(
        traits(173, &[(28, 60), end_time, missing_period]),
        "period_minutes=60"
    );
    let sails_cut = (50, 32 * 159 + 2);
    assert_eq!(traits(153, &[WSR_88D, sails_cut]), "");
    let mini_volume = (27, 2);
    assert_eq!(traits(37, &[mini_volume]), "");
}

#[test]
fn a_mosaic_does_not_take_the_traits_of_a_radars_product() {
    let national_mosaic = (7, 10_000);
    assert_eq!(traits(31, &[national_mosaic, (28, 3)]), "");
}
