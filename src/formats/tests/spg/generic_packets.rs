//! The components of generic packets (Appendix E).

use super::*;
use crate::scene::MarkKind;

#[test]
fn a_digital_mesocyclone_is_an_area_within_an_event() {
    let diameter = "name = Diameter; unit = km; value = 35; conversion = [0.1, 0.]";
    let facts = [
        ("strength_rank", "value = 7"),
        ("ll_diam", diameter),
        ("lowest_elev", "value = Y"),
    ];
    let area = point_component(&facts, 35.5, -96.5);
    let event_facts = parameters(&[("id", "name = Event; value = 12")]);
    let event = component(6, &[event_facts, list(&[area])]);
    let product = clean(&product(149, &[generic(28, &[event])]));

    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 35.5, -96.5, 1e-5);
    let MarkKind::Circle {
        local_radius,
        spikes,
        ..
    } = mark.kind
    else {
        panic!("{mark:?} is not a circle");
    };
    assert_eq!(local_radius, 1.75);
    assert!(spikes);

    let attributes: Vec<String> = product
        .attributes_of(node, None, &crate::scene::units::DisplayUnits::as_stored())
        .into_iter()
        .map(|fact| format!("{} {}", fact.name, fact.value))
        .collect();
    assert!(attributes.contains(&"Event 12".into()), "{attributes:?}");
    assert!(
        attributes.contains(&"Diameter 3.5 km".into()),
        "{attributes:?}"
    );
}

/// 36 radials of two 1 km gates. The first gate is below threshold, and the second is 18 dBZ.
fn radial_component() -> Vec<u8> {
    let attributes =
        "type = ushort; unit = dBZ; conversion = [0.5, -32.]; exception = 0, below threshold";
    let mut radials = Vec::new();
    for index in 0..36 {
        let angles = floats(&[10.0 * index as f32, 0.5, 10.0]);
        radials.push([angles, ints(&[2]), string(attributes), ints(&[2, 0, 100])].concat());
    }
    let gate_and_first_centre_m = floats(&[1000.0, 500.0]);
    component(
        1,
        &[
            string("Echo"),
            gate_and_first_centre_m,
            parameters(&[]),
            list(&radials),
        ],
    )
}

/// A count, then that many strings.
fn strings(texts: &[&str]) -> Vec<u8> {
    let mut bytes = ints(&[texts.len() as i32]);
    for text in texts {
        bytes.extend(string(text));
    }
    bytes
}

#[test]
fn generic_radials_texts_and_tables() {
    let text = component(4, &[parameters(&[]), string("All is well")]);
    let table_parts = [
        parameters(&[]),
        string("Counts"),
        ints(&[2, 2]),
        strings(&["a", "b"]),
        strings(&["x", "y"]),
        strings(&["1", "2", "3", "4"]),
    ];
    let components = [radial_component(), text, component(5, &table_parts)];
    let product = clean(&product(149, &[generic(28, &components)]));
    assert_eq!(value_at(&product, 35.005, -97.0), None);
    assert_eq!(value_at(&product, 35.014, -97.0), Some(18.0));
    assert_eq!(product.pages[0].text, "All is well\n");
    assert_eq!(
        product.tables[0].to_text(),
        "Row  a  b\nx    1  3\ny    2  4\n"
    );
}
