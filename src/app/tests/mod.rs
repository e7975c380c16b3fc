//! The real app, driven as a user would drive it: by labels, keys and the pointer.

mod comparing;
mod inspecting;
mod keeping_work;
mod layering;
mod map_layers;
mod opening;
mod right_layer;
mod screen;
mod storing;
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

fn reflectivity(dbz: f64) -> [u8; 4] {
    crate::palette::built_in("reflectivity")
        .unwrap()
        .colour_at(dbz)
        .unwrap()
        .0
}
