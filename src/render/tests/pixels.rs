//! Compositing, whole vectors at a time and at the ragged ends of rows.

use fearless_simd::{Level, dispatch};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::pixel_at;
use crate::render::contrast_lines::ContrastLines;
use crate::render::drawing::Drawing;
use crate::render::image::{Image, Pixel, blend_row};
use crate::render::label::Label;
use crate::render::{raster, simd};
use crate::scene::Colour;

fn any_pixel() -> impl Strategy<Value = Pixel> {
    any::<Pixel>().prop_map(|pixel| pixel.map(|channel| channel.min(pixel[3])))
}

fn composited(over: Pixel, under: Pixel) -> Pixel {
    let transparency = 1.0 - f64::from(over[3]) / 255.0;
    std::array::from_fn(|index| {
        over[index] + (f64::from(under[index]) * transparency).round() as u8
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rows_composite_by_the_formula_on_any_processor(
        pairs in prop::collection::vec((any_pixel(), any_pixel()), 0..40)
    ) {
        let expected: Vec<Pixel> =
            pairs.iter().map(|&(over, under)| composited(over, under)).collect();
        for level in [Level::baseline(), simd::level()] {
            let (over, mut under): (Vec<Pixel>, Vec<Pixel>) = pairs.iter().copied().unzip();
            dispatch!(level, simd => blend_row(simd, &over, &mut under));
            prop_assert_eq!(&under, &expected);
        }
    }
}

#[test]
fn a_line_changes_its_shade_only_over_its_like() {
    // Neither the rows nor the whole image hold a whole number of vectors.
    let size_px = [301, 251];
    let places = [0, 7, 8, 300, 301, 32_767, 32_768, 75_543, 75_550];
    // 11/16 of 255 is 175.
    for (line, under, expected) in [
        (0xF0E0D0, 0x102030, 0xF0E0D0),
        (0xF0E0D0, 0xC8C8C8, 0x413121),
        (0xFFC864, 0xC8C8C8, 0x501900),
        (0x102030, 0xC8C8C8, 0x102030),
        (0x102060, 0x202020, 0xBFCFFF),
    ] {
        let [line, under, expected] = [line, under, expected].map(Colour::rgb);
        let mut lines_image = Image::filled(size_px, Colour::TRANSPARENT);
        let mut expected_image = Image::filled(size_px, under);
        for place in places {
            lines_image.pixels[place] = line.0;
            expected_image.pixels[place] = expected.0;
        }
        let mut lines = ContrastLines::default();
        lines.copy_from(&Image::filled([400, 400], line));
        lines.copy_from(&lines_image);
        let mut image = Image::filled(size_px, under);
        lines.draw(&mut image);
        assert!(image == expected_image, "{line:?} over {under:?}");
    }
}

#[test]
fn a_label_looks_the_same_where_the_edges_cut_it() {
    let draw = |size_px, origin: (f64, f64)| {
        let label = Label::new("Moore, gjy", 13.0, Colour::rgb(0xFFFFFF));
        let mut drawing = Drawing::default();
        drawing
            .labels
            .push(label.with_halo(Colour::rgb(0)).with_origin(origin.into()));
        let mut image = Image::filled(size_px, Colour::rgb(0x3060C0));
        raster::draw(drawing, 1.0, &mut image);
        image
    };
    // The whole label lies across two bands of rows.
    let whole = draw([200, 200], (50.0, 132.0));
    let part = draw([43, 7], (-5.0, 6.0));
    assert!(part.pixels.iter().any(|&[red, ..]| red > 200));
    for (y, x) in (0..7).flat_map(|y| (0..43).map(move |x| (y, x))) {
        assert_eq!(
            pixel_at(&part, x, y),
            pixel_at(&whole, x + 55, y + 126),
            "at {x}, {y}"
        );
    }
}

#[test]
fn the_soft_edge_of_a_line_changes_its_shade_in_proportion() {
    // An alpha of 64 moves a channel by 44, and lets 191/255 of what is under it through.
    for (line, under, expected) in [
        ([60, 60, 30, 64], 0xC8C8C8, [16 + 150, 16 + 150, 150, 255]),
        ([60, 60, 30, 64], 0x202020, [60 + 24, 60 + 24, 30 + 24, 255]),
        ([4, 8, 30, 64], 0x202020, [48 + 24, 52 + 24, 64 + 24, 255]),
    ] {
        let mut lines_image = Image::filled([8, 1], Colour::TRANSPARENT);
        lines_image.pixels[3] = line;
        let mut lines = ContrastLines::default();
        lines.copy_from(&lines_image);
        let mut image = Image::filled([8, 1], Colour::rgb(under));
        lines.draw(&mut image);
        assert_eq!(image.pixels[3], expected, "{line:?} over {under:06X}");
    }
}
