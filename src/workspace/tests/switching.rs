//! Changing one thing changes one thing.

use super::radars::*;
use super::*;
use crate::formats::tests::awx::{ImageBuilder, NINE_PIXELS};
use crate::geo::LatLon;

impl Fixture {
    #[track_caller]
    fn key(&self, words: &str) -> SeriesKey {
        let [only] = self.found(words).try_into().unwrap();
        only
    }

    #[track_caller]
    fn show(&mut self, words: &str) -> Option<Remark> {
        self.try_apply(Action::Show(self.key(words))).unwrap()
    }

    /// After 2025-05-01 22:00 UTC.
    fn minutes(&self) -> i64 {
        let time = self
            .workspace()
            .time(self.editor.pane(), &self.catalog)
            .unwrap();
        time.duration_since("2025-05-01T22:00Z".parse().unwrap())
            .as_mins()
    }

    fn titles(&self) -> Vec<Vec<String>> {
        let titles = |pane: &Pane| pane.all_series().map(SeriesKey::title).collect();
        self.workspace().panes.iter().map(titles).collect()
    }

    fn camera(&self) -> Camera {
        Camera::of_map(&self.prepare().request.view).unwrap()
    }
}

#[test]
fn an_overlay_never_takes_the_clock_however_it_came_to_be_there() {
    let mut fixture =
        Fixture::with_files(&[KLSX.sweep(94, 30, 5), KLSX.empty(61, 0), KLSX.empty(61, 55)]);
    fixture.show("N0Q");
    let remark = fixture.show("TVS").unwrap();
    assert!(remark.to_string().ends_with("signatures is 25 min later"));
    assert_eq!(fixture.minutes(), 30);

    fixture.apply(Action::RemoveProduct(fixture.key("N0Q")));
    assert_eq!(fixture.minutes(), 55);
    fixture.apply(Action::Undo);
    assert_eq!(fixture.minutes(), 30);

    let (path, added) = fixture.add_file(&KLSX.empty(58, 2));
    let (_, more) = fixture.add_file(&KLSX.empty(58, 70));
    fixture.apply(Action::ShowOpened {
        paths: vec![path],
        added: [added, more].concat(),
    });
    assert_eq!((fixture.minutes(), fixture.layers().len()), (30, 3));
}

#[test]
fn a_new_product_shows_its_frame_nearest_the_time_and_not_its_newest() {
    let files = [
        KLSX.sweep(94, 15, 5),
        KLSX.sweep(99, 0, 13),
        KLSX.sweep(99, 17 * DAY_MINUTES, 13),
        KLSX.empty(58, 15),
    ];
    let mut fixture = Fixture::with_files(&files);
    fixture.show("N0Q");
    fixture.show("NST");
    assert_eq!(fixture.show("velocity"), None);
    assert_eq!(fixture.minutes(), 0);
    assert_eq!(fixture.titles(), [["Base velocity 1.3°", "Storm tracks"]]);
}

#[test]
fn there_and_back_gives_the_same_frame_and_the_same_style() {
    let mut files: Vec<_> = [0, 4, 8, 12]
        .map(|minutes| KLSX.sweep(94, minutes, 5))
        .into();
    files.extend([KLSX.sweep(99, 1, 5), KLSX.sweep(99, 13, 5)]);
    let mut fixture = Fixture::with_files(&files);
    fixture.show("N0Q");
    fixture.apply(Action::GoToFrame(1));
    let style = LayerStyle {
        threshold: Some(20.0),
        ..LayerStyle::default()
    };
    fixture.restyle(fixture.layers()[0].id, style.clone());

    fixture.show("N0U");
    assert_eq!(
        (fixture.minutes(), fixture.layers()[0].style.threshold),
        (1, None)
    );
    fixture.show("N0Q");
    assert_eq!((fixture.minutes(), &fixture.layers()[0].style), (4, &style));
}

#[test]
fn a_loop_on_its_newest_frame_goes_on_following_new_files() {
    let mut fixture = Fixture::with_files(&[KLSX.sweep(94, 0, 5), KLSX.sweep(99, 0, 5)]);
    fixture.show("N0Q");
    fixture.show("N0U");
    fixture.add_file(&KLSX.sweep(99, 5, 5));
    assert_eq!(fixture.minutes(), 5);
}

#[test]
fn a_picture_with_no_frame_near_moves_the_time_and_says_so() {
    let files = [
        KLSX.sweep(94, 0, 5),
        KLSX.sweep(99, 3 * DAY_MINUTES, 5),
        KLSX.sweep(99, 9 * DAY_MINUTES, 5),
    ];
    let mut fixture = Fixture::with_files(&files);
    fixture.show("N0Q");
    let remark = fixture.show("N0U").unwrap().to_string();
    assert_eq!(
        remark,
        "The time has moved: the nearest frame of KLSX Base velocity 0.5° is 3 days later"
    );
}

#[test]
fn the_view_stays_for_a_product_in_it_and_goes_to_one_that_is_not() {
    // The reflectivity reaches 100 km, the velocity 25 km and the TDWR 15 km.
    let files = [
        KLSX.sweep(94, 0, 5),
        KLSX.sweep(99, 0, 5),
        KTLX.sweep(94, 0, 5),
        KLSX.empty(48, 0),
    ];
    let mut fixture = Fixture::with_files(&files);
    fixture.show("KLSX N0Q");
    let fitted_km = fixture.camera().span_km.unwrap();
    fixture.show("N0U");
    assert!((fixture.camera().span_km.unwrap() - fitted_km).abs() < 0.01);

    let place = LatLon::new(38.8, -90.5);
    fixture.apply(Action::GoTo {
        place,
        widest_km: 10.0,
    });
    fixture.show("VAD");
    fixture.show("KLSX N0Q");
    assert!(fixture.camera().centre.unwrap().metres_to(place) < 1.0);

    fixture.show("VAD");
    fixture.show("KTLX");
    assert!(
        fixture
            .camera()
            .centre
            .unwrap()
            .metres_to(LatLon::new(35.333, -97.278))
            < 1.0
    );
    assert_eq!(fixture.titles(), [["Base reflectivity 0.5°"]]);
}

#[test]
fn a_tilt_that_is_not_in_this_scan_is_stepped_over() {
    let files = [
        KLSX.sweep(94, 60, 5),
        KLSX.sweep(94, 0, 9),
        KLSX.sweep(94, 60, 15),
    ];
    let mut fixture = Fixture::with_files(&files);
    fixture.show("0.5");
    fixture.apply(Action::ChangeElevation(Vertical::Up));
    assert_eq!(fixture.titles(), [["Base reflectivity 1.5°"]]);
    assert_eq!(fixture.minutes(), 60);
}

#[test]
fn a_product_with_fewer_tilts_keeps_as_near_to_the_others_as_it_can() {
    let mut files: Vec<_> = [5, 9, 13].map(|tenths| KLSX.sweep(94, 0, tenths)).into();
    files.extend([5, 13].map(|tenths| KLSX.sweep(99, 0, tenths)));
    let mut fixture = Fixture::with_files(&files);
    fixture.show("N0Q");
    let remark = fixture
        .try_apply(Action::ApplyLayout(ReadyLayout::Moments))
        .unwrap();
    assert_eq!(
        remark.unwrap().to_string(),
        "Only 2 moments of this radar are open for this time"
    );
    for expected in [
        ["Base reflectivity 0.9°", "Base velocity 0.5°"],
        ["Base reflectivity 1.3°", "Base velocity 1.3°"],
    ] {
        fixture.apply(Action::ChangeElevation(Vertical::Up));
        assert_eq!(fixture.titles().concat(), expected);
    }
}

#[test]
fn a_layout_with_too_little_to_show_changes_nothing() {
    let mut fixture = Fixture::with_files(&[
        KLSX.sweep(94, 0, 5),
        KLSX.sweep(99, 120, 5),
        KTLX.sweep(99, 0, 5),
    ]);
    fixture.show("KLSX N0Q");
    let before = fixture.workspace().clone();
    let layout = ReadyLayout::Moments;
    assert_eq!(
        fixture.try_apply(Action::ApplyLayout(layout)),
        Err(Refusal::TooFewForLayout(layout))
    );
    assert_eq!(*fixture.workspace(), before);
}

#[test]
fn new_panes_take_other_quantities_of_the_same_radar_and_tilt() {
    let mut fixture = Fixture::with_files(&[KTLX.volume(0), KLSX.volume(0)].concat());
    fixture.show("KTLX N1Q");
    fixture.apply(Action::SetPaneCount(2));
    assert_eq!(
        fixture.workspace().panes[1].layers[0].title(),
        "KTLX Base velocity 1.3°"
    );
}

#[test]
fn switching_in_a_free_pane_leaves_the_linked_ones_alone() {
    let mut fixture = Fixture::with_files(
        &[KTLX.volume(0), KTLX.volume(5), vec![KLSX.sweep(94, 300, 5)]].concat(),
    );
    fixture.show("KTLX N0Q");
    fixture.apply(Action::GoToFrame(0));
    fixture.apply(Action::SetPaneCount(2));
    fixture.apply(Action::SelectPane(fixture.pane_ids()[1]));
    fixture.apply(Action::ToggleLink);
    let before = (
        fixture.workspace().timeline.clone(),
        fixture.workspace().camera,
    );
    fixture.show("KLSX");
    assert_eq!(fixture.minutes(), 300);
    assert_eq!(
        (
            fixture.workspace().timeline.clone(),
            fixture.workspace().camera
        ),
        before
    );
}

#[test]
fn a_ready_layout_keeps_a_hidden_overlay_and_a_layer_whose_file_is_missing() {
    let mut files = KTLX.volume(0);
    files.push(KTLX.empty(58, 0));
    let mut fixture = Fixture::with_files(&files);
    fixture.show("N0Q");
    fixture.show("NST");
    let mut workspace = fixture.workspace().clone();
    let layers = &mut workspace.panes[0].layers;
    layers[1].visible = false;
    layers.push(Layer::of_series(&SeriesKey {
        id: None,
        product: "Gone".into(),
        ..fixture.key("NST")
    }));
    fixture.editor = Editor::new(workspace);

    fixture.apply(Action::ApplyLayout(ReadyLayout::Moments));
    let titles = fixture.titles();
    assert_eq!(
        titles[0],
        ["Base reflectivity 0.5°", "Storm tracks", "Gone"]
    );
    assert_eq!(titles[1], ["Base velocity 0.5°", "Storm tracks"]);
    assert!(!fixture.workspace().panes[1].layers[1].visible);
}

#[test]
fn an_image_at_the_very_edge_of_the_view_is_brought_into_it() {
    let mut fixture = Fixture::with_files(&[KLSX.sweep(94, 0, 5), TSTL.sweep(182, 0, 3)]);
    let tdwr = LatLon::new(38.805, -90.489);
    // The TDWR is 45 km north of the middle of a view that is 100 km high.
    fixture.show("N0Q");
    fixture.apply(Action::GoTo {
        place: LatLon::new(38.4, -90.489),
        widest_km: 100.0,
    });
    fixture.show("TV0");
    assert!(fixture.camera().centre.unwrap().metres_to(tdwr) < 1.0);
}

#[test]
fn a_channel_with_an_old_frame_of_another_area_has_the_map_of_its_newest() {
    let image = |channel, year, scope| {
        let builder = ImageBuilder {
            channel,
            year,
            scope,
            ..ImageBuilder::default()
        };
        builder.geostationary(&NINE_PIXELS)
    };
    let (old, new) = ([1000, 800, 7000, 7200], ImageBuilder::default().scope);
    let files = [
        image(1, 2022, old),
        image(1, 2024, new),
        image(2, 2024, new),
    ];
    let centres = ["IR1", "IR3"].map(|channel| {
        let mut fixture = Fixture::with_files(&files);
        fixture.show(channel);
        fixture.camera().centre.unwrap()
    });
    assert!(centres[0].metres_to(centres[1]) < 1.0);
}

#[test]
fn removing_the_fitted_layer_leaves_the_view_to_the_others() {
    let mut fixture = Fixture::with_files(&[KLSX.sweep(94, 0, 5), KLSX.sweep(99, 0, 5)]);
    fixture.show("N0Q");
    fixture.apply(Action::Overlay(fixture.key("N0U")));
    fixture.apply(Action::Fit);
    let fitted_km = fixture.camera().span_km.unwrap();
    fixture.apply(Action::RemoveProduct(fixture.key("N0Q")));
    assert!((fixture.camera().span_km.unwrap() - fitted_km).abs() < 0.01);
}
