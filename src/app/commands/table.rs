//! Every command, menu by menu.

use eframe::egui::{Key, Modifiers};
use jiff::SignedDuration;

use super::{Command, Menu, Submenu};
use crate::app::services::{Contents, Purpose};
use crate::app::state::{AppAction, Destination, DialogKind, SharedState, Tab, Tool};
use crate::app::widgets::icons::*;
use crate::export::Parts;
use crate::render::{DisplayOptions, Theme};
use crate::scene::Format;
use crate::workspace::{Action, Compare, Direction, ReadyLayout, Step, Vertical};

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const ZOOM_STEP: f64 = 1.5;

pub const MENUS: &[Menu] = &[
    Menu {
        title: "File",
        groups: &[OPENING, SAVING, PICTURES, DATA, LEAVING],
        submenu: Some(Submenu::RecentFiles),
    },
    Menu {
        title: "View",
        groups: &[FINDING, MOVING, DISPLAY],
        submenu: Some(Submenu::Units),
    },
    Menu {
        title: "Panes",
        groups: &[PANE_COUNTS, READY_LAYOUTS, SPLITTING, LINKING],
        submenu: None,
    },
    Menu {
        title: "Layers",
        groups: &[HISTORY, ELEVATIONS, STACKING, COMPARING, PALETTES],
        submenu: None,
    },
    Menu {
        title: "Time",
        groups: &[FRAMES, STRETCH, TIME_ZONE],
        submenu: None,
    },
    Menu {
        title: "Tools",
        groups: &[MAP_TOOLS, INSPECTING],
        submenu: None,
    },
    Menu {
        title: "Help",
        groups: &[HELP],
        submenu: None,
    },
];

/// The groups whose commands have buttons beside the menus, as far as they have icons.
pub const TOOLBAR: &[&[Command]] = &[PANE_COUNTS, MAP_TOOLS, COMPARING];
/// The groups in the menu of a pane.
pub const PANE_MENU: &[&[Command]] = &[SPLITTING, LINKING, PICTURES];

const OPENING: &[Command] = &[
    Command::new("Open files…", |_| AppAction::ChooseFiles(Purpose::Open)).keys(CTRL, Key::O),
    Command::new("Open folder…", |_| {
        AppAction::ChooseFiles(Purpose::OpenFolder)
    })
    .keys(CTRL_SHIFT, Key::O),
    Command::new("Watch folders for new files", |_| {
        Action::ToggleWatchFolders.into()
    })
    .ticked(|state| state.workspace().watch_folders),
];

const SAVING: &[Command] = &[
    Command::new("Save workspace", |_| AppAction::SaveWorkspace).keys(CTRL, Key::S),
    Command::new("Save workspace as…", |_| {
        AppAction::ChooseFiles(Purpose::Save(Contents::Workspace))
    })
    .keys(CTRL_SHIFT, Key::S),
];

const PICTURES: &[Command] = &[
    Command::new("Export picture or loop…", |_| {
        AppAction::ShowDialog(DialogKind::ExportPicture)
    })
    .keys(CTRL, Key::E)
    .help("Save a PNG or SVG image, or a GIF animation")
    .when(has_layer),
    Command::new("Copy picture", |state| {
        AppAction::CopyPicture(state.picture_as_shown(None))
    })
    .keys(CTRL, Key::P)
    .when(has_layer),
];

const DATA: &[Command] = &[
    Command::new("Export GeoTIFF…", |_| export("tif")).when(has_field),
    Command::new("Export GeoJSON…", |_| export("geojson")).when(has_shapes),
    Command::new("Export GeoJSON with cells…", |_| export_cells()).when(has_field),
    Command::new("Export CSV…", |_| export("csv")).when(has_drawn_layer),
    Command::new("Export text…", |_| export("txt")).when(has_drawn_layer),
];

const LEAVING: &[Command] = &[
    Command::new("Close all", |_| AppAction::Leave(Destination::CloseAll)),
    Command::new("Quit", |_| AppAction::Leave(Destination::Quit)).keys(CTRL, Key::Q),
];

const FINDING: &[Command] = &[
    Command::new("Search…", |_| AppAction::ShowDialog(DialogKind::Search))
        .keys(CTRL, Key::K)
        .opening_field()
        .even_while_typing(),
    Command::new("Browse products", |_| AppAction::FocusBrowser)
        .keys(CTRL, Key::F)
        .opening_field()
        .even_while_typing()
        .when(|state| !state.is_empty()),
];

const MOVING: &[Command] = &[
    Command::new("Fit", |_| Action::Fit.into()).key(Key::F),
    Command::new("Zoom in", |_| Action::Zoom(ZOOM_STEP).into()).key(Key::Plus),
    Command::new("Zoom out", |_| Action::Zoom(1.0 / ZOOM_STEP).into()).key(Key::Minus),
    Command::new("Go to…", |_| AppAction::ShowDialog(DialogKind::GoTo)).key(Key::G),
];

const DISPLAY: &[Command] = &[
    Command::new("Show everything at any zoom", |state| {
        toggle_option(state, |options| &mut options.show_everything)
    })
    .key(Key::A)
    .ticked(|state| state.options().show_everything),
    Command::new("Light theme", toggle_theme).ticked(|state| state.options().theme == Theme::Light),
    Command::new("Colour-blind-safe palettes", |state| {
        toggle_option(state, |options| &mut options.colour_blind_safe)
    })
    .ticked(|state| state.options().colour_blind_safe),
    Command::new("Side panel", |_| AppAction::ToggleSidePanel)
        .key(Key::F9)
        .ticked(|state| state.settings.values.side_panel),
];

const PANE_COUNTS: &[Command] = &[
    Command::new("One pane", |_| Action::SetPaneCount(1).into())
        .key(Key::Num1)
        .icon(ICON_CROP_SQUARE)
        .ticked(|state| state.workspace().panes.len() == 1),
    Command::new("Two panes", |_| Action::SetPaneCount(2).into())
        .key(Key::Num2)
        .icon(ICON_VIEW_COLUMN_2)
        .ticked(|state| state.workspace().panes.len() == 2),
    Command::new("Four panes", |_| Action::SetPaneCount(4).into())
        .key(Key::Num4)
        .icon(ICON_WINDOW)
        .ticked(|state| state.workspace().panes.len() == 4),
];

pub const READY_LAYOUTS: &[Command] = &[
    Command::new("Four moments", |_| {
        Action::ApplyLayout(ReadyLayout::Moments).into()
    })
    .key(Key::M)
    .help("A layout of reflectivity, velocity and dual polarisation of this scan")
    .when(shows_radar),
    Command::new("Four tilts", |_| {
        Action::ApplyLayout(ReadyLayout::Tilts).into()
    })
    .key(Key::T)
    .help("A layout of this product at four elevations")
    .when(shows_radar),
    Command::new("Four channels", |_| {
        Action::ApplyLayout(ReadyLayout::Channels).into()
    })
    .help("A layout of this satellite's channels at this time")
    .when(|state| shows_format(state, Format::Awx)),
];

const SPLITTING: &[Command] = &[
    Command::new("Split side by side", |_| {
        Action::SplitPane(Direction::SideBySide).into()
    }),
    Command::new("Split top and bottom", |_| {
        Action::SplitPane(Direction::Stacked).into()
    }),
    Command::new("Close this pane", |_| Action::ClosePane.into())
        .keys(CTRL, Key::W)
        .when(|state| state.workspace().panes.len() > 1),
];

const LINKING: &[Command] = &[
    Command::new("Link this pane", |_| Action::ToggleLink.into())
        .key(Key::L)
        .ticked(|state| state.pane().linked),
];

const HISTORY: &[Command] = &[
    Command::new("Undo", |_| Action::Undo.into())
        .keys(CTRL, Key::Z)
        .when(|state| state.editor.can_undo()),
    Command::new("Redo", |_| Action::Redo.into())
        .keys(CTRL_SHIFT, Key::Z)
        .when(|state| state.editor.can_redo()),
];

const STACKING: &[Command] = &[
    Command::new("Raise", |_| Action::MoveLayer(Vertical::Up).into())
        .key(Key::PageUp)
        .when(has_layer),
    Command::new("Lower", |_| Action::MoveLayer(Vertical::Down).into())
        .key(Key::PageDown)
        .when(has_layer),
    Command::new("Remove", |_| Action::RemoveLayer.into())
        .key(Key::Delete)
        .when(has_layer),
];

const COMPARING: &[Command] = &[
    Command::new("Swipe", |state| toggle_comparison(state, Compare::Swipe))
        .key(Key::S)
        .icon(ICON_COMPARE)
        .help("Compare the top two images, on either side of a line that you drag")
        .when(can_compare)
        .ticked(|state| is_comparing(state, Compare::Swipe)),
    Command::new("Blink", |state| toggle_comparison(state, Compare::Blink))
        .key(Key::B)
        .icon(ICON_FLIP_TO_BACK)
        .help("Compare the top two images by turns")
        .when(can_compare)
        .ticked(|state| is_comparing(state, Compare::Blink)),
    Command::new("Difference", |state| {
        toggle_comparison(state, Compare::Difference)
    })
    .key(Key::D)
    .icon(ICON_DIFFERENCE)
    .help("Subtract the lower of two images from the upper")
    .when(can_compare)
    .ticked(|state| is_comparing(state, Compare::Difference)),
];

const PALETTES: &[Command] = &[Command::new("Palettes…", |_| AppAction::ShowPalettes)
    .key(Key::C)
    .help("Choose or edit a colour table")];

const FRAMES: &[Command] = &[
    Command::new("Play or pause", |_| AppAction::TogglePlayback)
        .key(Key::Space)
        .when(SharedState::has_loop),
    Command::new("Previous frame", |_| Action::StepFrame(Step::Back).into())
        .key(Key::ArrowLeft)
        .when(SharedState::has_loop),
    Command::new("Next frame", |_| Action::StepFrame(Step::Forward).into())
        .key(Key::ArrowRight)
        .when(SharedState::has_loop),
    Command::new("First frame", |state| {
        Action::GoToFrame(state.present_loop().played().start).into()
    })
    .key(Key::Home)
    .when(SharedState::has_loop),
    Command::new("Last frame", |state| {
        Action::GoToFrame(state.present_loop().played().end.saturating_sub(1)).into()
    })
    .key(Key::End)
    .when(SharedState::has_loop),
];

const ELEVATIONS: &[Command] = &[
    Command::new("Tilt up", |_| Action::ChangeElevation(Vertical::Up).into())
        .key(Key::ArrowUp)
        .help("The next higher elevation")
        .when(has_layer),
    Command::new("Tilt down", |_| {
        Action::ChangeElevation(Vertical::Down).into()
    })
    .key(Key::ArrowDown)
    .help("The next lower elevation")
    .when(has_layer),
];

const STRETCH: &[Command] = &[
    Command::new("Loop one hour", |state| {
        let hour = SignedDuration::from_hours(1);
        Action::SetStretch(state.present_loop().stretch_of(hour)).into()
    })
    .when(SharedState::has_loop),
    Command::new("Loop all frames", |_| Action::SetStretch(None).into())
        .when(|state| state.workspace().timeline.stretch.is_some()),
];

const TIME_ZONE: &[Command] = &[Command::new("Local time", |state| {
    toggle_option(state, |options| &mut options.local_time)
})
.ticked(|state| state.options().local_time)];

const MAP_TOOLS: &[Command] = &[
    Command::new("Ruler", |state| state.toggle_tool(Tool::Ruler))
        .key(Key::R)
        .icon(ICON_STRAIGHTEN)
        .help("Drag on the map to measure distance, bearing and the values along the line")
        .ticked(|state| state.tool == Tool::Ruler),
    Command::new("Pin a point", |state| state.toggle_tool(Tool::Pin))
        .key(Key::P)
        .icon(ICON_LOCATION_ON)
        .help("Click the map to plot a point's values through the loop")
        .ticked(|state| state.tool == Tool::Pin),
    Command::new("Clear ruler, pin and selection", |_| AppAction::ClearMarks).key(Key::Escape),
];

const INSPECTING: &[Command] =
    &[
        Command::new("Inspect bytes", |state| state.toggle_tab(Tab::Bytes))
            .key(Key::I)
            .ticked(|state| state.tab == Some(Tab::Bytes)),
    ];

const HELP: &[Command] = &[
    Command::new("Shortcuts", |_| {
        AppAction::ShowDialog(DialogKind::Shortcuts)
    })
    .key(Key::F1),
    Command::new("About wxlens", |_| AppAction::ShowDialog(DialogKind::About)),
];

fn has_layer(state: &SharedState) -> bool {
    state.editor.layer().is_some()
}

fn shows_format(state: &SharedState, format: Format) -> bool {
    let mut frames = state
        .pane()
        .all_series()
        .filter_map(|key| state.catalog.frames(key).last());
    frames.any(|entry| entry.format == format)
}

fn shows_radar(state: &SharedState) -> bool {
    shows_format(state, Format::Spg)
}

fn has_drawn_layer(state: &SharedState) -> bool {
    state.selected_drawn_layer().is_some()
}

fn has_field(state: &SharedState) -> bool {
    state
        .selected_drawn_layer()
        .is_some_and(|drawn| drawn.layer.fields().next().is_some())
}

/// Whether GeoJSON would hold anything without the cells.
fn has_shapes(state: &SharedState) -> bool {
    let Some(drawn) = state.selected_drawn_layer() else {
        return false;
    };
    let product = &drawn.layer.product;
    product.is_on_earth()
        && product
            .scene
            .descendants()
            .any(|node| node.is_shape() || node.dotted_table().is_some())
}

fn can_compare(state: &SharedState) -> bool {
    state.pane().visible_layers().count() > 1 || !is_comparing(state, Compare::Off)
}

fn is_comparing(state: &SharedState, compare: Compare) -> bool {
    state.pane().shown_comparison() == compare
}

fn toggle_comparison(state: &SharedState, compare: Compare) -> AppAction {
    let next = if is_comparing(state, compare) {
        Compare::Off
    } else {
        compare
    };
    Action::SetComparison(next).into()
}

fn toggle_option(state: &SharedState, flag_of: fn(&mut DisplayOptions) -> &mut bool) -> AppAction {
    let mut options = state.options().clone();
    let flag = flag_of(&mut options);
    *flag = !*flag;
    Action::SetDisplayOptions(options).into()
}

fn toggle_theme(state: &SharedState) -> AppAction {
    let theme = match state.options().theme {
        Theme::Dark => Theme::Light,
        Theme::Light => Theme::Dark,
    };
    Action::SetDisplayOptions(DisplayOptions {
        theme,
        ..state.options().clone()
    })
    .into()
}

fn export(extension: &'static str) -> AppAction {
    AppAction::ExportData {
        extension,
        parts: Parts::default(),
    }
}

fn export_cells() -> AppAction {
    AppAction::ExportData {
        extension: "geojson",
        parts: Parts {
            cells: true,
            ..Parts::default()
        },
    }
}
