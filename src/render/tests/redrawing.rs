//! What a renderer keeps from one picture must never show in the next.

use std::sync::Arc;

use kurbo::Size;

use super::{Viewpoint, bare_request, render, sample};
use crate::formats::tests::{clean, spg};
use crate::geo::ProjectionChoice;
use crate::render::{PaneRenderer, Theme};

#[test]
fn a_redrawn_picture_is_the_same_as_a_first_one() {
    let [radar, satellite, chart] =
        ["sample:radar", "sample:satellite", "sample:chart"].map(sample);
    let on_map = |product, viewpoint| {
        let mut request = bare_request(product, viewpoint);
        request.options.bare = false;
        request
    };
    let sized = |width, height| Viewpoint {
        size: Size::new(width, height),
        ..Viewpoint::default()
    };
    let frames = [7, 11].map(|stride| {
        let sweep = spg::sweep(&[], |degree, bin| {
            (80 + (degree + bin) / stride % 120) as u8
        });
        Arc::new(clean(&sweep))
    });
    let mut panned = on_map(&radar, Viewpoint::default());
    panned.view.centre.x += 150.0 * panned.view.plane_per_point;
    let mut light = on_map(&radar, Viewpoint::default());
    light.options.theme = Theme::Light;
    let globe: ProjectionChoice = "globe".parse().unwrap();
    let requests = [
        on_map(&frames[0], Viewpoint::default()),
        on_map(&frames[1], Viewpoint::default()),
        on_map(&radar, Viewpoint::default()),
        panned,
        on_map(&radar, Viewpoint::zoomed(4.0)),
        on_map(&radar, Viewpoint::zoomed(0.3)),
        light,
        bare_request(&radar, Viewpoint::default()),
        on_map(&satellite, sized(613.0, 421.0)),
        on_map(&satellite, Viewpoint::projected(&globe)),
        on_map(&chart, sized(97.0, 61.0)),
        on_map(&radar, sized(1.0, 1.0)),
    ];
    let mut renderer = PaneRenderer::default();
    for (index, request) in requests.iter().enumerate() {
        let redrawn = renderer.draw(request).flattened();
        assert!(redrawn == render(request).flattened(), "picture {index}");
    }
}
