//! What a scene is made from.

use std::sync::Arc;

use glam::DVec2;

use super::detail::MeshPurpose;
use super::heat::HeatMap;
use super::scene::Highlight;
use crate::assets::{Library, Theme};
use crate::park::{Park, Prop, Visibility};
use crate::track::CentreLine;

/// Where a terrain or scenery tool is on the ground, and the object that it would put there.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer {
    /// The x and z of the tool, in metres.
    pub position: DVec2,
    pub radius: f64,
    /// The prop to preview, with a library that contains its object.
    pub preview_prop: Option<(Prop, Library)>,
}

#[derive(Clone, Copy)]
pub struct SceneInputs<'a> {
    pub park: &'a Arc<Park>,
    pub paths: &'a [CentreLine],
    pub theme: &'a Theme,
    pub highlights: &'a [Highlight],
    pub visibility: &'a Visibility,
    pub heat: Option<HeatMap<'a>>,
    pub pointer: Option<&'a Pointer>,
    pub purpose: MeshPurpose,
    /// Whether the picture has so few pixels that the track must stand out from all else.
    pub is_bold: bool,
    /// Whether each type of segment has its own colour.
    pub has_false_colour: bool,
    /// Whether the sky and the level ground are left out.
    pub is_transparent: bool,
}
