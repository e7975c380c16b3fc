//! Workspaces as files.

use proptest::prelude::*;

use super::*;
use crate::formats::tests::assert_near;
use crate::output::Output;

const VERSION_1: &str = include_str!("../store/version-1.toml");
const VERSION_2: &str = include_str!("../store/version-2.toml");

/// Reads the radar and chart samples, and matches the workspace with them.
fn with_samples(mut workspace: Workspace) -> Fixture {
    let mut fixture = Fixture::with_files(&[]);
    for sample in ["sample:radar", "sample:chart"] {
        fixture
            .catalog
            .add(scan(sample.as_ref(), &fixture.resources.products));
    }
    workspace.resolve_series(&fixture.catalog);
    fixture.editor = Editor::new(workspace);
    fixture
}

fn minutes(prepared: &Prepared) -> Vec<String> {
    prepared
        .layers
        .iter()
        .map(|drawn| drawn.layer.product.time.unwrap().strftime("%M").to_string())
        .collect()
}

#[test]
fn a_workspace_of_version_1_opens_whole() {
    let fixture = with_samples(Workspace::parse(VERSION_1.as_bytes()).unwrap());
    let [upper, lower] =
        [0, 1].map(|index| fixture.prepare_pane(&fixture.workspace().panes[index]));
    assert_eq!(minutes(&upper), ["06", "00"]);
    assert!(upper.request.messages[0].contains("missing.pal"));
    assert_near(
        upper.request.view.ground_metres_per_point().unwrap(),
        120_000.0 / 300.0,
        0.01,
    );
    assert_eq!(lower.layers.len(), 1);
    assert!(lower.request.messages[0].contains("KTLX Echo tops (2) is missing"));
}

#[test]
fn a_workspace_of_version_2_opens_whole_whatever_its_titles() {
    let retitled = VERSION_2.replace("Base reflectivity", "A title of the future");
    for text in [VERSION_2, &retitled] {
        let fixture = with_samples(Workspace::parse(text.as_bytes()).unwrap());
        let prepared = fixture.prepare();
        assert_eq!(prepared.request.messages, [""; 0]);
        assert_eq!(minutes(&prepared), ["06"]);
        let stretch = fixture.workspace().timeline.stretch.unwrap();
        assert_eq!(stretch.last.to_string(), "2025-05-01T22:12:00Z");
        assert_eq!(prepared.request.layers[0].style.range, Some([-20.0, 20.0]));
        assert!(prepared.layers[0].agreement.as_ref().unwrap().rms > 0.0);
        assert_eq!(
            fixture.layers()[0].title(),
            "SYN Base reflectivity 0.5° minus SYN Base reflectivity 0.5°"
        );
    }
}

#[test]
fn a_save_writes_version_2_with_relative_paths_and_keeps_what_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let first = folder.path().join("first.toml");
    let second = folder.path().join("sub/second.toml");
    std::fs::write(&first, VERSION_1).unwrap();
    let fixture = with_samples(Workspace::load(&first, &DisplayOptions::default()).unwrap());
    fixture
        .workspace()
        .save(&Output::replacing(&second))
        .unwrap();

    let text = std::fs::read_to_string(&second).unwrap();
    assert!(text.starts_with("wxlens_workspace = 2\n"), "{text}");
    for expected in [
        "\"../data/missing.nids\"",
        "\"../tables/missing.pal\"",
        "id = \"spg SYN",
        "product = \"Echo tops\"",
    ] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
    let reloaded = Workspace::load(&second, &DisplayOptions::default()).unwrap();
    assert_eq!(reloaded.without_ids(), fixture.workspace().without_ids());
}

#[test]
fn a_workspace_that_cannot_be_used_says_why() {
    let changes = [
        (
            VERSION_1,
            "workspace = 1",
            "workspace = 3",
            "from a newer wxlens",
        ),
        (
            VERSION_1,
            "opacity = 0.8",
            "opacity = nan",
            "opacity is NaN",
        ),
        (
            VERSION_1,
            "swipe = 0.3",
            "swpie = 0.3",
            "line 35: unknown field `swpie`",
        ),
        (
            VERSION_2,
            "\"difference\"",
            "\"sum\"",
            "no recipe is named `sum`",
        ),
        (
            VERSION_2,
            "recipe = \"difference\"",
            "",
            "a layer with inputs needs a recipe",
        ),
        (
            VERSION_2,
            "recipe =",
            "series = {}\nrecipe =",
            "a series or a recipe, and not both",
        ),
        (
            VERSION_2,
            "held_at",
            "[[pane.layer.input]]\nheld_at",
            "difference takes 2 inputs, not 3",
        ),
        (
            VERSION_2,
            "held_at",
            "style.opacity = 7.0\nheld_at",
            "opacity is 7",
        ),
    ];
    for (text, old, new, expected) in changes {
        let error = Workspace::parse(text.replace(old, new).as_bytes())
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_altered_workspace_is_refused_or_drawn(
        text in prop::sample::select(vec![VERSION_1, VERSION_2]),
        line: prop::sample::Index,
        number in "-?(0|1|99999999|1e300|1e-300|nan|inf)",
    ) {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let altered = line.get_mut(&mut lines);
        if let Some((key, _)) = altered.split_once("= ") {
            *altered = format!("{key}= {number}");
        }
        let text = lines.join("\n");
        crate::exercise::workspace(text.as_bytes());
        if let Ok(workspace) = Workspace::parse(text.as_bytes()) {
            prop_assert!(workspace.camera.zoom > 0.0);
        }
    }
}
