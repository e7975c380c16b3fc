//! Sweeps, rasters and the rainfall array: where their cells lie, and what values they hold.

use super::*;

#[test]
fn a_digital_sweep_is_placed_by_azimuth_and_gate() {
    let eastern_half =
        |azimuth_deg: i32, gate: i32| if azimuth_deg < 180 { 2 + gate as u8 } else { 1 };
    let product = clean(&sweep(&[], eastern_half));
    assert_eq!(product.title(), "Base reflectivity 0.5°");
    assert_eq!(product.code(), Some(180));
    let time = crate::export::iso_time(&product).unwrap();
    assert_eq!(time, "2025-05-01T22:00:00Z");
    // 0.1 degree east is 9.129 km, which is in gate 60 of 150 m.
    assert_eq!(value_at(&product, 35.0, -96.9), Some(-32.0 + 30.0));
    assert_eq!(value_at(&product, 35.0, -97.1), None);
    let beyond_reach = product.probe(LatLon::new(35.0, -96.0));
    assert_eq!(beyond_reach.label, "outside the product");
}

#[test]
fn range_counts_along_the_beam() {
    // At 60 degrees, 9.129 km of ground is 18.29 km of beam on the 4/3 earth: gate 121.
    let product = clean(&sweep(&[(30, 600)], |_, gate| 2 + gate as u8));
    assert_eq!(value_at(&product, 35.0, -96.9), Some(-32.0 + 60.5));
    let view = product.radar_view(LatLon::new(35.0, -96.9)).unwrap();
    assert_near(view.beam_height_km.unwrap(), 0.366 + 18.29 * 0.866, 0.02);
}

#[test]
fn run_lengths_and_thresholds_serve_every_16_level_sweep() {
    let mut packet = halfwords(&[0xAF1F, 0, 20, 256, 280, 999, 360]);
    for azimuth_deg in 0..360 {
        packet.extend(halfwords(&[1, 10 * azimuth_deg, 10]));
        // Ten gates of level 0, then ten of level 3.
        packet.extend([0xA0, 0xA3]);
    }
    for (code, gate_km, unit) in [
        (181, 0.15, "dBZ"),
        (183, 0.15, "kt"),
        (185, 0.15, "kt"),
        (187, 0.3, "dBZ"),
        (31, 2.0, "in"),
        (33, 1.0, "dBZ"),
        (137, 1.0, "dBZ"),
        (16, 1.0, "dBZ"),
        (17, 2.0, "dBZ"),
        (18, 4.0, "dBZ"),
        (21, 4.0, "dBZ"),
        (22, 0.25, "kt"),
        (23, 0.5, "kt"),
        (24, 1.0, "kt"),
        (26, 0.5, "kt"),
        (29, 0.5, "kt"),
        (43, 1.0, "dBZ"),
        (44, 0.25, "kt"),
        (45, 0.25, "kt"),
        (55, 0.5, "kt"),
        (132, 1.0, "%"),
        (133, 1.0, "%"),
        (144, 1.0, "in"),
        (145, 1.0, "in"),
        (146, 1.0, "in"),
        (147, 1.0, "in"),
        (150, 1.0, "in"),
        (151, 1.0, "in"),
        (158, 1.0, "dB"),
        (160, 1.0, "1"),
        (162, 1.0, "deg/km"),
    ] {
        let product = clean(&message(code, &fives(), &symbology(&[&packet])));
        let gates_north = |gates: f64| {
            value_at(
                &product,
                35.0 + gates * gate_km / KM_PER_DEGREE_NORTH,
                -97.0,
            )
        };
        assert_eq!(
            [9.5, 10.5, 20.5].map(gates_north),
            [None, Some(15.0), None],
            "product {code}"
        );
        assert_eq!(main_unit(&product), unit);
    }
}

#[test]
fn digital_spectrum_width_counts_from_level_129() {
    let sweep = digital_sweep(4, |_, gate| [0, 1, 129, 139][gate as usize]);
    let scale = [(31, 0), (32, 5), (33, 43)];
    let product = clean(&message(184, &scale, &symbology(&[&sweep])));
    assert_eq!(values(&product, 0)[0], [None, None, Some(0.0), Some(5.0)]);
}

/// A raster packet of two rows: levels 1 and 2, then 3 and 4.
fn four_cells(packet_code: i32) -> Vec<u8> {
    let (header, rows) = match packet_code {
        33 => (halfwords(&[33, 0, 0, 1, 1, 2, 2]), [[1, 2], [3, 4]]),
        _ => (
            halfwords(&[packet_code, 0x8000, 0xC0, 0, 0, 1, 0, 1, 0, 2, 2]),
            [[0x11, 0x12], [0x13, 0x14]],
        ),
    };
    let mut packet = header;
    for row in rows {
        packet.extend(halfwords(&[2]));
        packet.extend_from_slice(&row);
    }
    packet
}

#[test]
fn rasters_are_centred_on_the_radar_with_north_first() {
    for (code, cell_km, packet_code) in [
        (35, 1.0, 0xBA07),
        (36, 4.0, 0xBA0F),
        (38, 4.0, 33),
        (63, 4.0, 0xBA07),
        (64, 4.0, 0xBA07),
        (89, 4.0, 0xBA07),
        (95, 1.0, 0xBA07),
        (96, 4.0, 0xBA07),
        (97, 1.0, 0xBA07),
        (98, 4.0, 0xBA07),
    ] {
        let body = symbology(&[&four_cells(packet_code)]);
        let product = clean(&message(code, &fives(), &body));
        let value = |cells_east: f64, cells_north: f64| {
            let lat = 35.0 + cells_north * cell_km / KM_PER_DEGREE_NORTH;
            let lon = -97.0 + cells_east * cell_km / KM_PER_DEGREE_EAST;
            value_at(&product, lat, lon)
        };
        assert_eq!(value(-0.9, 0.9), Some(5.0), "product {code}");
        assert_eq!(value(0.9, 0.9), Some(10.0), "product {code}");
        assert_eq!(value(-0.9, -0.9), Some(15.0), "product {code}");
        assert_eq!(value(0.9, -0.9), Some(20.0), "product {code}");
        assert_eq!(value(1.1, 0.0), None, "product {code}");
    }
}

#[test]
fn the_precipitation_array_is_in_decibels_of_millimetres() {
    // Each row has 65 boxes of level 0, then 66 of level 129.
    let row = [halfwords(&[4]), vec![65, 0, 66, 129]].concat();
    let packet = [halfwords(&[17, 0, 0, 131, 131]), row.repeat(131)].concat();
    let scale = [(31, -60), (32, 125), (33, 256)];
    let product = clean(&message(81, &scale, &symbology(&[&packet])));
    // Level 129 is -6 + 128 / 8 = 10 dBA.
    assert_eq!(value_at(&product, 35.0, -96.5), Some(10.0));
    assert_eq!(value_at(&product, 35.0, -97.5), Some(0.0));
}
