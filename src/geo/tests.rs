use proptest::prelude::*;

use super::*;

#[test]
fn projections_agree_with_snyders_worked_examples() {
    // Map Projections: A Working Manual, appendix A, on the unit sphere scaled to a million metres.
    let cases = [
        (
            "+proj=merc +lon_0=-180",
            (35.0, -75.0),
            (1.832_595_7, 0.652_836_6),
        ),
        (
            "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=23 +lon_0=-96",
            (35.0, -75.0),
            (0.296_678_5, 0.246_211_2),
        ),
        (
            "+proj=ortho +lat_0=40 +lon_0=-100",
            (30.0, -110.0),
            (-0.150_383_7, -0.165_191_1),
        ),
    ];
    for (definition, (lat, lon), (x, y)) in cases {
        let plane = Projection::parse(&format!("{definition} +R=1000000"))
            .unwrap()
            .forward(LatLon::new(lat, lon))
            .unwrap();
        assert!(
            plane.distance((x * 1e6, y * 1e6).into()) < 0.5,
            "{definition}: {plane:?}"
        );
    }
}

#[test]
fn longitudes_take_the_short_way_over_the_date_line() {
    let cases: [(&[f64], &[f64]); 7] = [
        (
            &[170.0, -170.0, -170.0, 170.0, 170.0],
            &[170.0, 190.0, 190.0, 170.0, 170.0],
        ),
        (
            &[-170.0, 170.0, 170.0, -170.0],
            &[-170.0, -190.0, -190.0, -170.0],
        ),
        (
            &[179.0, 180.0, -180.0, -179.0],
            &[179.0, 180.0, 180.0, 181.0],
        ),
        (
            &[170.0, 180.0, -180.0, -180.0, -170.0],
            &[170.0, 180.0, 180.0, 180.0, 190.0],
        ),
        (
            &[
                180.0, -180.0, -170.0, -170.0, -180.0, 180.0, 170.0, 170.0, 180.0,
            ],
            &[
                180.0, 180.0, 190.0, 190.0, 180.0, 180.0, 170.0, 170.0, 180.0,
            ],
        ),
        // A coast round the pole, closed along the edge of the map.
        (
            &[-170.0, 0.0, 170.0, 180.0, 180.0, -180.0, -180.0, -170.0],
            &[-170.0, 0.0, 170.0, 180.0, 180.0, -180.0, -180.0, -170.0],
        ),
        // A box round the whole world.
        (
            &[-180.0, 180.0, 180.0, -180.0, -180.0],
            &[-180.0, 180.0, 180.0, -180.0, -180.0],
        ),
    ];
    for (stored, wanted) in cases {
        let mut points: Vec<Point> = stored.iter().map(|&lon| Point::new(lon, 0.0)).collect();
        unwrap_longitudes(&mut points);
        assert_eq!(
            points.iter().map(|point| point.x).collect::<Vec<_>>(),
            wanted
        );
    }
}

#[test]
fn what_is_not_a_projection_says_so() {
    assert!(
        "mercatr"
            .parse::<ProjectionChoice>()
            .unwrap_err()
            .to_string()
            .contains("mercatr")
    );
    assert_eq!(
        "EPSG:5070".parse::<ProjectionChoice>().is_ok(),
        cfg!(feature = "proj")
    );
}

#[cfg(feature = "proj")]
#[test]
fn the_built_in_engine_agrees_with_proj() {
    let centre = LatLon::new(38.8, -90.5);
    for (name, _, choice) in ProjectionChoice::NAMED {
        let projection = choice
            .resolve(&Projection::azimuthal(centre), centre)
            .unwrap();
        let reference = proj::Proj::new(projection.definition()).unwrap();
        for place in
            [0.0, 100.0, 200.0, 300.0].map(|bearing| centre.travel(bearing, 1e4 + 5e3 * bearing))
        {
            let wanted: (f64, f64) = reference
                .project((place.lon.to_radians(), place.lat.to_radians()), false)
                .unwrap();
            assert!(
                projection.forward(place).unwrap().distance(wanted.into()) < 0.01,
                "{name} at {place}"
            );
        }
    }
    let albers =
        Projection::parse("+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +ellps=GRS80")
            .unwrap();
    assert!(
        Projection::parse("EPSG:5070")
            .unwrap()
            .forward(centre)
            .unwrap()
            .distance(albers.forward(centre).unwrap())
            < 3.0
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_projection_comes_back_to_where_it_began(lat in -70.0..70.0, lon in -180.0..180.0, bearing in 0.0..360.0, metres in 0.0..1.5e6) {
        let centre = LatLon::new(lat, lon);
        let place = centre.travel(bearing, metres);
        for (name, _, choice) in ProjectionChoice::NAMED {
            let projection = choice.resolve(&Projection::azimuthal(centre), centre).unwrap();
            prop_assert!(projection.inverse(projection.forward(place).unwrap()).unwrap().metres_to(place) < 0.1, "{}", name);
        }
    }
}
