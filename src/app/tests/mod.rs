//! The real app, driven as a user would drive it: by labels, keys and the pointer.

mod browsing;
mod comparing;
mod feedback;
mod inspecting;
mod keeping_work;
mod layering;
mod looping;
mod map_layers;
mod opening;
mod pane_controls;
mod remembering;
mod right_layer;
mod screen;
mod searching;
mod storing;
mod storms;
mod system_dialog;
mod user;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;
use user::User;

use crate::formats::tests::{assert_at, assert_near};
use crate::geo::LatLon;
use crate::workspace::Workspace;
use crate::workspace::tests::frame;
use crate::workspace::tests::radars::*;

fn reflectivity(dbz: f64) -> [u8; 4] {
    crate::palette::built_in("reflectivity")
        .unwrap()
        .colour_at(dbz)
        .unwrap()
        .0
}
