//! Where titles, legends and the scale bar stand.

use kurbo::{Point, Rect, Size};

use super::{Viewpoint, bare_request, sample};
use crate::geo::Projection;
use crate::render::{ComposedPane, DisplayOptions, RenderLayer};

/// Lays out three layers, two of which have a legend, in a pane of the given size.
fn assert_overlays_fit(size: Size, min_count: usize) {
    let products = ["sample:satellite", "sample:radar", "sample:chart"].map(sample);
    let mut request = bare_request(
        &products[0],
        Viewpoint {
            size,
            ..Viewpoint::default()
        },
    );
    // The whole earth, so that each of them is in view.
    request.view.projection = Some(Projection::plate_carree(0.0));
    request.view.centre = Point::ZERO;
    request.view.plane_per_point = 4.0e7 / size.min_side();
    request.layers = products.map(RenderLayer::new).to_vec();
    request.options = DisplayOptions::default();

    let overlays = ComposedPane::new(&request).composition.overlays;
    let rects: Vec<Rect> = overlays.iter().map(|overlay| overlay.rect).collect();
    // Leaving every overlay out would pass the checks below.
    assert!(rects.len() >= min_count, "{size:?}: {rects:?}");
    // About a sixth. One line of a title is the least that there can be.
    let covered: f64 = rects.iter().map(Rect::area).sum();
    assert!(
        covered <= 0.187 * size.area() || rects.len() == 1,
        "{size:?}: {rects:?}"
    );
    for (index, &rect) in rects.iter().enumerate() {
        assert!(size.to_rect().contains_rect(rect), "{size:?}: {rect:?}");
        for other in &rects[..index] {
            assert_eq!(other.intersect(rect).area(), 0.0, "{size:?}: {rects:?}");
        }
    }
}

#[test]
fn overlays_never_overlap_or_leave_the_picture() {
    // Two legends, the titles, the key and the scale bar.
    assert_overlays_fit(Size::new(1200.0, 900.0), 5);
    // Smaller panes have room for fewer of them.
    assert_overlays_fit(Size::new(420.0, 300.0), 2);
    assert_overlays_fit(Size::new(200.0, 700.0), 2);
    assert_overlays_fit(Size::new(300.0, 200.0), 2);
    assert_overlays_fit(Size::new(800.0, 600.0), 4);
    assert_overlays_fit(Size::new(90.0, 60.0), 1);
}

#[test]
fn a_layer_that_is_out_of_view_has_no_legend() {
    let products = ["sample:satellite", "sample:radar"].map(sample);
    let mut request = bare_request(&products[0], Viewpoint::default());
    request.layers = products.map(RenderLayer::new).to_vec();
    request.options = DisplayOptions::default();
    let overlays = ComposedPane::new(&request).composition.overlays;
    let has_label = |text: &str| {
        let mut labels = overlays.iter().flat_map(|overlay| &overlay.drawing.labels);
        labels.any(|label| label.text == text)
    };
    assert!(has_label("°C") && !has_label("dBZ"));
}
