//! The cameras and the animations of trains and moving track of a glTF file.

use glam::{Affine3A, Mat3};

use super::options::MODEL_PIXEL_SIZE;
use crate::check::Analysis;
use crate::formats::{LapAnimation, Projection, Viewpoint};
use crate::mesh::{MeshPurpose, Scene, TrainMeshes};
use crate::park::{PartKind, Shot};
use crate::photo::{PhotoRequest, SceneContent};
use crate::render::{Lens, Size};

const KEYFRAMES_PER_SECOND: f64 = 15.0;
/// The most keyframes, summed over all cars. Long laps and long trains get fewer a second, so that
/// a model stays small enough to open.
const MAX_CAR_KEYFRAMES: f64 = 100_000.0;

pub(super) fn viewpoints(content: &SceneContent) -> Vec<Viewpoint> {
    let overview = Shot { name: "overview".into(), ..Shot::default() };
    let viewpoint = |shot: &Shot| {
        let (camera, _) =
            PhotoRequest::new(content.clone(), shot.clone(), Size::new(1280, 720)).camera();
        let projection = match camera.lens {
            Lens::Perspective(vertical_degrees) => Projection::Perspective { vertical_degrees },
            Lens::Orthographic { height, depth } => Projection::Orthographic { height, depth },
        };
        Viewpoint {
            name: shot.name.clone(),
            projection,
            placement: Affine3A::from_mat3_translation(
                Mat3::from_cols(camera.right(), camera.up, -camera.front),
                camera.eye,
            ),
        }
    };
    let shots = &content.analysis.park.shots;
    shots.iter().chain(shots.is_empty().then_some(&overview)).map(viewpoint).collect()
}

pub(super) fn lap_animations(content: &SceneContent, scene: &Scene) -> Vec<LapAnimation> {
    let Analysis { park, paths, runs, .. } = &**content.analysis;
    let mut train_meshes = TrainMeshes::new(&content.theme, &content.analysis.park.library);
    let cars: u32 = park
        .coasters
        .iter()
        .map(|coaster| coaster.settings.train.cars * (coaster.settings.extra_trains + 1))
        .sum();
    let lap = |index: usize| {
        let moving_track = || scene.moving_track.iter().filter(|part| part.coaster == index);
        // The two animations of a duel are as long as each other, so that they stay in step as they repeat.
        let duel = park.duel_of(index);
        let delay = |coaster: usize| duel.map_or(0.0, |duel| duel.delay_of(coaster));
        let end = |coaster: usize| delay(coaster) + content.analysis.lap_time(coaster);
        let seconds = end(index).max(duel.map_or(0.0, |duel| end(duel.opponent_of(index))));
        let has_trains = content.visibility.shows_part(index, PartKind::Trains);
        ((has_trains && runs[index].is_ok()) || moving_track().next().is_some()).then_some(())?;
        let keyframes = (seconds * KEYFRAMES_PER_SECOND)
            .ceil()
            .clamp(1.0, (MAX_CAR_KEYFRAMES / f64::from(cars)).ceil());
        let times =
            || (0..=keyframes as usize).map(|key| seconds.max(0.1) * key as f64 / keyframes);
        let frames = times()
            .map(|time| {
                let time = (time.min(seconds) - delay(index)).max(0.0);
                let mut parts = train_meshes.batches(
                    (park, index, &paths[index]),
                    &if has_trains {
                        content.analysis.train_states(index, time)
                    } else {
                        Vec::new()
                    },
                    (&MeshPurpose::Model(MODEL_PIXEL_SIZE), 0.0),
                    &[],
                );
                parts.extend(moving_track().map(|part| {
                    part.placed(paths, |track| content.analysis.displacement(index, track, time))
                }));
                parts
            })
            .collect();
        Some(LapAnimation {
            name: park.coaster_title(index),
            times: times().map(|time| time as f32).collect(),
            frames,
        })
    };
    (0..paths.len()).filter_map(lap).collect()
}
