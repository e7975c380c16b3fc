//! Where titles, legends and the scale bar stand.

use kurbo::{Rect, Size};

use super::{Viewpoint, bare_request, sample};
use crate::render::{DisplayOptions, PaneRenderer, RenderLayer};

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
    request.layers = products.map(RenderLayer::new).to_vec();
    request.options = DisplayOptions::default();

    let overlays = PaneRenderer::default()
        .compose(&request)
        .composition
        .overlays;
    let rects: Vec<Rect> = overlays.iter().map(|overlay| overlay.rect).collect();
    // Leaving every overlay out would pass the checks below.
    assert!(rects.len() >= min_count, "{size:?}: {rects:?}");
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
    assert_overlays_fit(Size::new(420.0, 300.0), 4);
    assert_overlays_fit(Size::new(200.0, 700.0), 3);
    assert_overlays_fit(Size::new(90.0, 60.0), 1);
}
