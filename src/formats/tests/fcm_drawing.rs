use super::*;
use crate::formats::samples::chart::{block, characters, plot_parameters, product};
use crate::formats::samples::halfwords as hw;
use crate::scene::{Colour, Dash, Fill, FrontKind, MarkKind, Sizing, Symbol, TextBackground};

/// 1,000 pixels square, from 30°N 110°W to 50°N 80°W on a polar stereographic map.
pub fn chart(blocks: &[Vec<u8>]) -> Vec<u8> {
    let definition = block(4, 0o20, &hw(&[2, 0, 22 << 8, 0, 0, 1000, 1000, 0, 0, 0, 0]));
    let map = block(
        4,
        0o21,
        &[
            hw(&[
                4, 5077, 11_634, 5000, 8000, 2960, 8765, 3000, 11_000, 10_000, 6000, 9900,
            ]),
            b"SAMPLE".to_vec(),
        ]
        .concat(),
    );
    product(&[&[definition, map], blocks].concat())
}

fn only_line(product: &Product) -> Vec<Vec<(f64, f64)>> {
    points(lines(product)[0])
}

#[test]
fn the_map_block_pins_the_corners() {
    let product = clean(&chart(&[block(4, 1, &hw(&[0, 0, 1000, 0x8000 | 1000]))]));
    let ends = product
        .scene
        .descendants()
        .last()
        .unwrap()
        .positions()
        .remove(0);
    assert_at(ends[0], 30.0, -110.0, 1e-6);
    assert_at(ends[1], 50.0, -80.0, 1e-6);
}

#[test]
fn degrees_are_hundredths_with_west_positive() {
    let definition = block(
        4,
        0o20,
        &hw(&[0, 0, 22 << 8, 3000, 11_000, 5000, 8000, 0, 0, 0, 0]),
    );
    let product = clean(&product(&[definition, characters([4025, 9550], b"X")]));
    assert_at(marks(&product)[0].0.positions()[0][0], 40.25, -95.5, 1e-9);
}

#[test]
fn a_chart_with_no_map_is_a_page_and_says_so() {
    let product = decoded(&product(&[block(4, 1, &hw(&[0, 0, 9, 0x8009]))]));
    assert!(!product.is_on_earth());
    assert_warns(&product, "cannot be located");
}

#[test]
fn a_pi_set_places_a_chart_with_a_warning() {
    // Window 1 is centred on the pole.
    let product = decoded(&product(&[
        block(
            4,
            0o20,
            &hw(&[1 << 8 | 2, 0, 22 << 8, 0, 0, 480, 480, 0, 0, 0, 0]),
        ),
        characters([240, 240], b"X"),
    ]));
    assert_near(marks(&product)[0].0.positions()[0][0].lat, 90.0, 0.01);
    assert_warns(&product, "places a PI set");
}

#[test]
fn each_vector_block_has_its_own_beam_rule() {
    let absolute = clean(&chart(&[block(
        4,
        1,
        &hw(&[1, 1, 2, 0x8002, 5, 5, 6, 0x8005]),
    )]));
    assert_eq!(
        only_line(&absolute),
        [[(1.0, 1.0), (2.0, 2.0)], [(5.0, 5.0), (6.0, 5.0)]]
    );
    let relative = clean(&chart(&[block(
        4,
        2,
        &[hw(&[10, 10]), vec![5, 0xFD]].concat(),
    )]));
    assert_eq!(only_line(&relative), [[(10.0, 10.0), (15.0, 7.0)]]);
    // A short draw, a long move of 300 right and 1 down, and a short draw.
    let long_short = clean(&chart(&[block(
        4,
        5,
        &hw(&[10, 10, 0x8203, 300, 0x3FFF, 0xFF01]),
    )]));
    assert_eq!(
        only_line(&long_short),
        [[(10.0, 10.0), (12.0, 13.0)], [(312.0, 12.0), (311.0, 13.0)]]
    );
    let curve = only_line(&clean(&chart(&[block(
        4,
        0o12,
        &hw(&[0, 0, 100, 100, 200, 0, 500, 0x8000, 600, 0]),
    )])));
    assert!(
        curve.len() == 2 && curve[0].len() > 10 && curve[0].contains(&(100.0, 100.0)),
        "{curve:?}"
    );
}

#[test]
fn blocks_whose_figures_are_lost_warn() {
    // Up, right, down-right, in three-bit codes set to the right of a byte pair.
    let pen = decoded(&chart(&[block(4, 3, &hw(&[10, 10, 3, 0o02300]))]));
    assert_eq!(
        only_line(&pen),
        [[(10.0, 10.0), (10.0, 11.0), (11.0, 11.0), (12.0, 10.0)]]
    );
    assert_warns(&pen, "Figure 7-5");

    let contours = block(
        4,
        0o30,
        &[hw(&[2, 0, 0, 60, 0, 5400, 0, 1000, 1000, 0]), vec![3, 0]].concat(),
    );
    let exception = decoded(&chart(&[
        contours,
        block(
            4,
            4,
            &[hw(&[10, 10]), vec![2, 0x22], hw(&[2, 0x4000])].concat(),
        ),
    ]));
    assert_eq!(
        only_line(&exception),
        [[(10.0, 10.0), (12.0, 10.0), (14.0, 8.0)]]
    );
    assert_eq!(lines(&exception)[0].label.as_deref(), Some("5520"));
    assert_warns(&exception, "Figure 7-6");

    let slope = decoded(&chart(&[block(4, 6, &hw(&[10, 10, 100, 2048 << 4]))]));
    assert_eq!(only_line(&slope), [[(10.0, 10.0), (60.0, 110.0)]]);
    assert_warns(&slope, "Figure 7-8");
}

#[test]
fn arcs_turn_the_way_that_their_flag_says() {
    for (flag, passes_below) in [(0, false), (0x8000, true)] {
        let arc = only_line(&clean(&chart(&[block(
            4,
            0o11,
            &hw(&[500, flag | 500, 600, 500, 500, 600]),
        )])))
        .remove(0);
        arc.iter()
            .for_each(|(x, y)| assert_near((x - 500.0).hypot(y - 500.0), 100.0, 1e-9));
        assert_eq!(arc.iter().any(|(_, y)| *y < 410.0), passes_below);
    }
}

#[test]
fn barbs_and_arrows() {
    let product = clean(&chart(&[
        block(
            4,
            7,
            &hw(&[0, 100, 100, 27 << 10 | 1 << 9 | 1 << 8 | 2 << 4 | 1]),
        ),
        block(5, 3, &hw(&[0, 300, 300, 45, 30, 42 << 8])),
        block(4, 0o10, &[hw(&[500, 500]), vec![5, 9, 30, 17]].concat()),
    ]));
    let [flags, plain] = [0, 1].map(|index| marks(&product)[index].1.barb().unwrap());
    assert_eq!(
        (
            flags.direction_deg,
            flags.speed_kt,
            flags.true_north,
            flags.southern
        ),
        (270.0, 75.0, false, Some(true))
    );
    assert_eq!(
        (
            plain.direction_deg,
            plain.speed_kt,
            plain.true_north,
            plain.gust_kt
        ),
        (45.0, 30.0, true, Some(42.0))
    );
    assert!(
        matches!(&marks(&product)[2].1.kind, MarkKind::Arrow(arrow) if arrow.heading_deg == 90.0 && arrow.label == "17")
    );
}

#[test]
fn plot_parameters_last_until_they_are_changed() {
    let stroke = block(4, 1, &hw(&[100, 100, 900, 0x8100, 500, 0x8300]));
    let product = clean(&chart(&[
        block(1, 0o12, &[0, 0, 3, 255, 128, 0]),
        block(1, 4, &[16, 0, 3, 0, 2, 2, b' ', b' ', b' ', b' ', 1, 2]),
        block(1, 7, b"540"),
        stroke.clone(),
        block(1, 4, &[0x80, 0]),
        stroke.clone(),
        plot_parameters(0, "WFS"),
        stroke,
    ]));
    let nodes: Vec<_> = product
        .scene
        .descendants()
        .filter(|node| matches!(node.content, Content::Line(_)))
        .collect();
    assert_eq!(
        [0, 1].map(|index| (nodes[index].zoom.from, nodes[index].zoom.sizing)),
        [(4.0, Sizing::Grows), (0.0, Sizing::Fixed)]
    );
    let lines = lines(&product);
    assert_eq!(
        (lines[0].label.as_deref(), lines[1].label.as_deref()),
        (Some("540"), None)
    );
    assert_eq!(
        (lines[1].pen.colour, lines[1].fill),
        (Some(Colour::rgb(0xFF8000)), Some(Fill::Hatched(2)))
    );
    assert_ne!(lines[1].pen.dash, Dash::Solid);
    assert_eq!(lines[2].front.unwrap().kind, FrontKind::Warm);
}

#[test]
fn text_follows_the_cursor_controls() {
    let product = clean(&chart(&[
        characters([200, 200], b"12\x0B\x08\x0834"),
        characters([500, 500], b"\x12\x5B\x11\r996"),
    ]));
    assert_eq!(marks(&product)[0].1.shown_text(), "34 12");
    assert!(
        matches!(&marks(&product)[1].1.kind, MarkKind::Symbol { symbol: Symbol::Low, label } if label == "996")
    );
}

#[test]
fn plot_process_codes() {
    let product = clean(&chart(&[
        block(
            5,
            2,
            &[&[0x80, 0], hw(&[100, 100]).as_slice(), b"AB"].concat(),
        ),
        block(
            5,
            2,
            &[
                &[0, 2],
                hw(&[45, 5]).as_slice(),
                b"0000",
                &hw(&[300, 300]),
                b"ONE\0",
                &hw(&[400, 400]),
                b"TWO\0",
            ]
            .concat(),
        ),
        block(
            5,
            2,
            &[&[0, 1], hw(&[600, 600]).as_slice(), b"TRW "].concat(),
        ),
    ]));
    let kinds: Vec<_> = marks(&product)
        .into_iter()
        .map(|(_, mark)| &mark.kind)
        .collect();
    assert!(
        matches!(kinds[0], MarkKind::Text(text) if text.backdrop == TextBackground::Blank(None))
    );
    assert!(
        matches!(kinds[2], MarkKind::Text(text) if text.lines() == ["TWO"] && text.rotation_deg == 45.0 && text.justify == Some((0.5, 0.5)))
    );
    assert!(matches!(
        kinds[3],
        MarkKind::Symbol {
            symbol: Symbol::Weather(95),
            ..
        }
    ));
}

#[test]
fn legends_and_classifications_are_pinned_to_the_picture() {
    let mut bytes = chart(&[
        block(1, 3, b"EXERCISE ONLY"),
        characters([5, 5], b"SURFACE ANALYSIS VALID 12Z 15 JAN 2025"),
    ]);
    bytes[8] = b'C';
    let product = clean(&bytes);
    assert_eq!(product.legend, ["SURFACE ANALYSIS VALID 12Z 15 JAN 2025"]);
    assert_eq!(
        product
            .notices
            .iter()
            .map(|notice| notice.to_lowercase())
            .collect::<Vec<_>>(),
        ["confidential", "exercise only"]
    );
}

#[test]
fn fonts_and_the_other_definition_blocks() {
    let mut bytes = chart(&[
        block(1, 0o11, b"0054"),
        characters([0, 0], b"X"),
        block(
            3,
            0o30,
            &[b"NO12123456".as_slice(), &hw(&[15, 6 << 8 | 30, 8 << 8])].concat(),
        ),
        block(5, 0o20, b"PLAIN TEXT"),
    ]);
    // The standard's own map block, 1/10, in place of 4/21.
    bytes[54..56].copy_from_slice(&[1, 0o10]);
    let product = clean(&bytes);
    let (node, mark) = marks(&product)[0];
    assert_at(node.positions()[0][0], 30.0, -110.0, 1e-6);
    assert!(
        matches!(&mark.kind, MarkKind::Text(text) if text.typeface == crate::scene::Typeface::Italic)
    );
    assert_eq!(
        ["Start time", "Message information"].map(|name| fact(&product, name)),
        ["06:30 UTC", "PLAIN TEXT"]
    );
}

#[test]
fn the_checksum_of_figure_2_1() {
    let fails = |checksum: i32| {
        decoded(&product(&[hw(&[5, 0x0301, 86, 54, checksum])]))
            .warnings
            .iter()
            .any(|warning| warning.message.contains("checksum"))
    };
    assert_eq!((fails(-914), fails(-913)), (false, true));
}

#[test]
fn appendix_f_example_2_has_blocks_with_no_length() {
    let blocks = [
        [&[0o305, 4], b"SAUS24 KAWN\r\nFIRST\x17 ".as_slice()].concat(),
        [&[0o305, 4], b"KBBB NEXT\x03".as_slice()].concat(),
        vec![0o301, 2],
    ];
    let text = clean(&product(&blocks)[..product(&blocks).len() - 4])
        .pages
        .remove(0)
        .text;
    assert_eq!(text, "SAUS24 KAWN\nFIRST\nKBBB NEXT");
}

#[test]
fn reading_goes_on_after_a_bad_length() {
    let mut wrong = characters([100, 100], b"ONE");
    wrong[1] += 60;
    let product = decoded(&chart(&[
        wrong,
        characters([500, 500], b"TWO"),
        characters([700, 700], b"SIX"),
    ]));
    assert_warns(&product, "shorter than its length says");
    assert_eq!(
        marks(&product)
            .iter()
            .map(|(_, mark)| mark.shown_text())
            .collect::<Vec<_>>(),
        ["ONE", "TWO", "SIX"]
    );
}

/// Every symbol with the mnemonic or font byte that calls for it, and every kind of line.
#[test]
fn the_symbol_sheet_draws_every_mnemonic() {
    let names = crate::formats::symbol_names();
    let mut blocks = vec![
        block(4, 0o20, &hw(&[2, 0, 22 << 8, 0, 0, 1400, 1100, 0, 0, 0, 0])),
        plot_parameters(0, ""),
    ];
    for (index, (name, _)) in (0..).zip(&names) {
        let (m, n) = (25 + 52 * (index % 27), 1040 - 62 * (index / 27));
        let is_font = index as usize >= names.iter().position(|(name, _)| name == "01").unwrap();
        blocks.push(match is_font {
            true => block(
                5,
                1,
                &[
                    hw(&[m, n]),
                    vec![0, 0, 3, 0x12, u8::from_str_radix(name, 16).unwrap(), 0x11],
                ]
                .concat(),
            ),
            false => block(
                5,
                2,
                &[
                    &[3, 1],
                    hw(&[m, n]).as_slice(),
                    format!("{name:4}").as_bytes(),
                ]
                .concat(),
            ),
        });
        blocks.push(characters(
            [m - 4 * name.len() as i32, n - 30],
            name.as_bytes(),
        ));
    }
    let kinds = "CFS CFA CFG CFX WFS WFA WFG WFX OFS OFA OFG OFX SFS SFA SFG SFX SOS SOA SOX DRY RDG TR7 INS SQL CVL TRO STM AOA ACZ AUX B11 C33 CVA CAT ICG WET";
    for (index, kind) in (0..).zip(kinds.split(' ')) {
        let (m, n) = (10 + 235 * (index % 6), 340 - 58 * (index / 6));
        blocks.extend([
            plot_parameters(0, kind),
            block(4, 1, &hw(&[m + 40, n, m + 210, 0x8000 | n])),
            characters([m, n - 6], kind.as_bytes()),
        ]);
    }
    let request = decoded(&product(&blocks));
    assert_eq!(request.warnings.len(), 1, "{:?}", request.warnings);
    assert_eq!(
        marks(&request)
            .iter()
            .filter(|(_, mark)| matches!(mark.kind, MarkKind::Symbol { .. }))
            .count(),
        names.len()
    );
    assert_eq!(lines(&request).len(), 36);
}
