//! Building a `Scene`, and rebuilding only the parts that an edit or a camera move changed.

use std::sync::Arc;

use super::assembler::SceneAssembler;
use super::cache::{Memo, MeshCache};
use super::layout::{Layout, LayoutCache};
use super::scene::Scene;
use super::scene_inputs::SceneInputs;
use crate::assets::{Library, Theme};

/// Builds scenes, and caches their meshes. A scene does not depend on the scenes built before it.
#[derive(Default)]
pub struct SceneBuilder {
    layout_cache: LayoutCache,
    layout: Option<Layout>,
    /// Goes up by one each time that the layout is replaced.
    layout_version: u64,
    /// A count of the changes to the theme and the library, which every mesh depends on.
    assets_version: Memo<(Theme, Library), u64>,
    meshes: MeshCache,
}

impl SceneBuilder {
    pub fn build(&mut self, scene_inputs: SceneInputs) -> Scene {
        let SceneInputs { park, paths, .. } = scene_inputs;
        let theme = &match (scene_inputs.is_bold, scene_inputs.heat) {
            (true, _) => scene_inputs.theme.high_contrast(),
            (_, Some(_)) => scene_inputs.theme.desaturated(),
            _ => scene_inputs.theme.clone(),
        };
        let old = self.layout.take_if(|old| !Arc::ptr_eq(&old.park, park));
        self.layout_version += u64::from(old.is_some());
        let layout = &*self
            .layout
            .get_or_insert_with(|| Layout::new(park, paths, &mut self.layout_cache, old));
        let key = *self
            .assets_version
            .get_or_update((theme.without_sky(), park.library.clone()), |old| {
                old.map_or(0, |count| count + 1)
            });
        let assembler = SceneAssembler {
            scene_inputs: SceneInputs { theme, ..scene_inputs },
            layout,
            assets_key: key,
            layout_version: self.layout_version,
            meshes: &mut self.meshes,
        };
        let scene = assembler.assemble();
        self.meshes.evict();
        scene
    }
}
