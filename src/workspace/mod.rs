//! What is shown where: plain state and rules, which the window and the command line share.
//!
//! Three things are kept apart.
//!
//! - The [`Catalog`] lists the products of the open files, grouped into series and ordered by time.
//!   The decoded products themselves are in [`Resources`], which may drop them and decode again.
//! - The [`Workspace`] is what the user has arranged: [`Pane`]s of [`Layer`]s, cameras and the
//!   time. It names series by [`SeriesKey`] and holds no product, so it is cheap to copy, compare
//!   and save (`store`).
//! - The [`Editor`] owns the window's workspace, with its selection and its undo history. Every
//!   change is an [`Action`], and the rules of what each one does are in `editor/`.
//!
//! To draw a pane, [`Workspace::plan`] takes a snapshot of it, and [`Plan::prepare`] turns that
//! into a request to the renderer. `pane_kind/` says how a map or a page is framed and moved.
//!
//! This module may use `formats`, `scene`, `derive`, `palette`, `geo` and `render`. It knows
//! nothing of egui.

mod camera;
mod catalog;
mod difference;
mod editor;
mod ids;
mod layer;
mod layout;
mod pane;
mod pane_kind;
mod picked;
mod plan;
mod resources;
mod scan;
mod state;
pub mod store;
mod timeline;

pub use camera::Camera;
pub use catalog::{
    Catalog, CatalogChanges, Elevation, Entry, Failure, FileOutcome, ListedProduct, Match, Origin,
    ScannedFile, SeriesFrame, SeriesKey, Stacking, Words,
};
pub use editor::{Action, Editor, ReadyLayout, Refusal, Remark, Step, Vertical};
pub use ids::{EntryId, LayerId, PaneId, Revision};
pub use layer::{Layer, LayerSource};
pub use layout::{Direction, Divider, Layout};
pub use pane::{Compare, Pane};
pub use pane_kind::{Viewport, Viewports};
pub use picked::{Picked, PickedRow, PickedShape};
pub use plan::{BlinkPhase, DrawnLayer, LayerError, Plan, Prepared, TimedLayer};
pub use resources::{ByteSource, PaletteStore, ProductCache, Resources, is_palette_path};
pub use scan::Scan;
pub use state::Workspace;
pub use timeline::{Loop, LoopOptions, Stretch, Timeline, describe_duration, nearest_frame};

#[cfg(test)]
pub mod tests;
