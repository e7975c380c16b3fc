//! The parts of the window that the user sees.
//!
//! A panel's `show` takes the [`SharedState`](super::state::SharedState) to read, and
//! [`Actions`](super::state::Actions) to push what the user asks for. A panel that remembers
//! anything between frames is a struct, and one that does not is a function. No panel uses another;
//! what two of them both show is in `choices` and `storm_card`.

mod choices;
mod details;
pub mod menu_bar;
pub mod notices;
mod palettes;
mod panes;
mod side;
pub mod status_bar;
mod storm_card;
mod timeline;
pub mod welcome;
mod window_frame;

#[cfg(test)]
pub use details::ByteSelection;
pub use details::DetailsPanel;
pub use palettes::PaletteWindow;
pub use panes::PaneArea;
pub use side::SidePanel;
pub use timeline::TimelineBar;
pub use window_frame::WindowFrame;
