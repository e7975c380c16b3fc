//! Every change that can be made to the window's workspace.

use std::path::PathBuf;

use kurbo::{Point, Vec2};

use super::ReadyLayout;
use crate::geo::{LatLon, ProjectionChoice};
use crate::limits;
use crate::render::{DisplayOptions, LayerStyle};
use crate::workspace::timeline::describe_offset;
use crate::workspace::{
    Compare, Direction, Elevation, LayerId, LoopOptions, PaneId, SeriesFrame, SeriesKey, Stretch,
};

/// Up or down: in the stack of layers, or in elevation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vertical {
    Up,
    Down,
}

/// One frame of a loop, either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Back,
    Forward,
}

/// A change to the workspace or the selection.
///
/// An action that names no pane or layer works on the selected one. One that names a pane or layer
/// that has since gone does nothing.
#[derive(Clone, Debug)]
pub enum Action {
    Undo,
    Redo,
    SelectPane(PaneId),
    SelectLayer(LayerId),
    /// Passes from a layer that has only lines to the top one that a palette can colour.
    SelectColouredLayer,

    /// Shows an image in place of the pane's images, or a page in place of its pages. Anything else
    /// is overlaid.
    Show(SeriesKey),
    /// Like `Show`, and goes to the series' nearest frame within a day.
    ShowOn(SeriesKey, Stretch),
    /// Like `Show`, but an image replaces only the top one.
    SwitchTo(SeriesKey),
    /// Shows a series together with the present layers.
    Overlay(SeriesKey),
    /// Removes the layers that show a product, at any tilt.
    RemoveProduct(SeriesKey),
    RemoveLayer,
    MoveLayer(Vertical),
    /// Puts a layer where another is in the stack, and shifts those between.
    PlaceLayer {
        layer: LayerId,
        in_place_of: LayerId,
    },
    ToggleVisible(LayerId),
    ToggleSolo(LayerId),
    ToggleHold(LayerId),
    SetStyle {
        layer: LayerId,
        style: Box<LayerStyle>,
    },
    /// With no name, the layer has the usual palette for its quantity.
    SetPalette {
        layer: LayerId,
        name: Option<String>,
    },
    SetComparison(Compare),
    SetSwipe {
        pane: PaneId,
        share: f64,
    },

    SetPaneCount(usize),
    ApplyLayout(ReadyLayout),
    SplitPane(Direction),
    ClosePane,
    /// Moves the divider that follows a pane in the layout.
    MoveDivider {
        after: PaneId,
        share: f64,
    },
    ToggleLink,

    /// Fits the pane's lead product.
    Fit,
    /// Makes a layer the lead, and fits it in its own projection.
    FitLayer(LayerId),
    /// Magnifies the view about its centre.
    Zoom(f64),
    /// Shifts a view by some points, then magnifies it about a point of the pane.
    MoveView {
        pane: PaneId,
        shift: Vec2,
        factor: f64,
        about: Point,
    },
    /// Centres the view on a place, and comes in to `widest_km` if it shows more than that.
    GoTo {
        place: LatLon,
        widest_km: f64,
    },
    SetProjection(ProjectionChoice),

    /// An index past the end is the newest frame.
    GoToFrame(usize),
    /// Goes round from either end of the loop to the other.
    StepFrame(Step),
    SetStretch(Option<Stretch>),
    ChangeElevation(Vertical),
    /// Takes a series to a tilt, and with it the others that keep to its tilt.
    SetElevation(SeriesKey, Elevation),
    SetDriver(SeriesKey),
    /// Takes the time to a series' nearest frame. A picture drives it if one matches there.
    GoToTimeOf(SeriesKey),
    SetLoopOptions(LoopOptions),

    SetRuler(Option<[LatLon; 2]>),
    SetPin(Option<LatLon>),
    SetDisplayOptions(DisplayOptions),
    ToggleWatchFolders,

    AddSource(PathBuf),
    /// Shows what the user has just opened. `added` are the products that `paths` have given.
    ShowOpened {
        paths: Vec<PathBuf>,
        added: Vec<SeriesFrame>,
    },
    /// Lets a layer follow its file, when that has been rewritten as another product.
    FollowRewritten {
        replaced: Vec<SeriesFrame>,
        added: Vec<SeriesFrame>,
    },
    FillEmptyPanes,
    /// Shows the sources of a workspace that names no layer.
    ShowSourcesIfEmpty,
    /// Matches a loaded workspace with its files, once they have all been read.
    FinishLoading,
}

/// Why an action could not be carried out.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("A pane holds at most {} layers", limits::LAYERS)]
    TooManyLayers,
    #[error("No higher tilt of {product} is open for this time")]
    NoHigherElevation { product: String },
    #[error("No lower tilt of {product} is open for this time")]
    NoLowerElevation { product: String },
    #[error("At that tilt, both inputs of a derived layer would be the same")]
    SameInputs,
    #[error("This pane shows nothing that has tilts")]
    NoTilts,
    #[error("That layout needs at least two {} of one time", .0.parts())]
    TooFewForLayout(ReadyLayout),
}

/// Something that an action did, or could not help, and that the user may not expect.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Remark {
    #[error("The time has moved: the nearest frame of {series} is {}", describe_offset(*seconds))]
    TimeMoved { series: SeriesKey, seconds: i64 },
    #[error("The nearest frame of {series} is {}", describe_offset(*seconds))]
    NoMatchInTime { series: SeriesKey, seconds: i64 },
    #[error("Only {count} {} are open for this time", layout.parts())]
    FewerPanes { layout: ReadyLayout, count: usize },
}
