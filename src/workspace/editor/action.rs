//! Every change that can be made to the window's workspace.

use std::path::PathBuf;

use kurbo::{Point, Vec2};

use crate::geo::{LatLon, ProjectionChoice};
use crate::limits;
use crate::render::{DisplayOptions, LayerStyle};
use crate::workspace::{Compare, Direction, LayerId, LoopOptions, PaneId, SeriesFrame, SeriesKey};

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

    /// Shows a series in place of the layers that stack as it does.
    Show(SeriesKey),
    /// Shows a series together with the present layers.
    Overlay(SeriesKey),
    RemoveLayer,
    MoveLayer(Vertical),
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
    ChangeElevation(Vertical),
    SetDriver(SeriesKey),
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
    #[error("No higher elevation of {product} is open")]
    NoHigherElevation { product: String },
    #[error("No lower elevation of {product} is open")]
    NoLowerElevation { product: String },
    #[error("At that elevation, both inputs of a derived layer would be the same")]
    SameInputs,
}
