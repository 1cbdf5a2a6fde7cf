//! The track as lines one dot wide, for braille. It needs no back end.

use glam::{Vec2, Vec3};
use image::Rgba;

use super::request::PhotoRequest;
use crate::assets::Object;
use crate::render::{Camera, Picture, Size};

/// The alpha is a priority: where lines cross, the more opaque colour wins.
const SUPPORT_COLOUR: Rgba<u8> = Rgba([100, 100, 100, 60]);
const TRACK_COLOUR: Rgba<u8> = Rgba([0, 0, 0, 120]);

/// The near side of the subject is taken to be at this fraction of its depth.
const NEAR_DEPTH_FRACTION: f32 = 0.6;
/// A line is left out if either end is less than this many metres in front of the eye.
const NEAR_PLANE: f32 = 0.3;
const MAX_DOTS_PER_LINE: f32 = 4000.0;
const MAX_STEPS_PER_TRACK: f64 = 20_000.0;
/// Both rails are drawn while a dot covers less than this many metres.
const MAX_DOT_SIZE_FOR_TWO_RAILS: f32 = 0.35;
const MIN_POST_SPACING_DOTS: f32 = 14.0;
const MIN_POST_SPACING_METRES: f64 = 9.0;

struct BrailleCanvas {
    picture: Picture,
    camera: Camera,
    size: Size,
}

impl BrailleCanvas {
    /// Draws a line, of which only one dot in every `stride` is lit.
    fn draw_line(&mut self, ends: [Vec3; 2], colour: Rgba<u8>, stride: usize) {
        if ends.iter().any(|end| (*end - self.camera.eye).dot(self.camera.front) < NEAR_PLANE) {
            return;
        }
        let [from, to] = ends.map(|end| self.camera.project(end, self.size));
        let steps = (to - from).abs().max_element().ceil().clamp(1.0, MAX_DOTS_PER_LINE);
        for at in (0..=steps as usize)
            .step_by(stride)
            .map(|step| from.lerp(to, step as f32 / steps))
            .filter(|at| at.cmpge(Vec2::ZERO).all())
        {
            if let Some(dot) = self
                .picture
                .get_pixel_mut_checked(at.x as u32, at.y as u32)
                .filter(|dot| dot[3] <= colour[3])
            {
                *dot = colour;
            }
        }
    }
}

/// Draws black lines on a transparent picture. Highlights keep their colours and are twice as
/// thick.
pub fn canvas(photo: &PhotoRequest) -> Picture {
    let analysis = &photo.content.analysis;
    let (camera, depth) = photo.camera();
    let pixel = camera.pixel_size_at(depth * NEAR_DEPTH_FRACTION, photo.size);
    let mut canvas = BrailleCanvas {
        picture: Picture::new(photo.size.width, photo.size.height),
        camera,
        size: photo.size,
    };
    for (coaster, path) in analysis.paths.iter().enumerate() {
        let steps =
            (path.length() / f64::from(pixel).max(0.5)).clamp(1.0, MAX_STEPS_PER_TRACK) as usize;
        let step = path.length() / steps as f64;
        let mut next_post = 0.0;
        let is_drawn =
            |distance: &f64| path.pieces().is_drawn_as_line(&(*distance..distance + step));
        for distance in (0..steps).map(|index| index as f64 * step).filter(is_drawn) {
            let [from, to] = [distance, distance + step].map(|at| path.rail_frame(at));
            // Close up there is room for two rails, which show the bank.
            for side in if pixel < MAX_DOT_SIZE_FOR_TWO_RAILS { &[-0.55, 0.55][..] } else { &[0.0] }
            {
                canvas.draw_line(
                    [from, to].map(|rails| (rails.position + rails.right() * *side).as_vec3()),
                    TRACK_COLOUR,
                    1,
                );
            }
            let highlight = photo.content.highlights.iter().rfind(|mark| {
                mark.coaster == coaster
                    && mark.stretch.start < distance + step
                    && distance < mark.stretch.end
            });
            for (colour, offset) in highlight.iter().flat_map(|mark| {
                [Vec3::ZERO, camera.up, camera.right()]
                    .map(|direction| (mark.colour.0, direction * pixel))
            }) {
                canvas.draw_line(
                    [from, to].map(|rails| rails.position.as_vec3() + offset),
                    Rgba([colour[0], colour[1], colour[2], 255]),
                    1,
                );
            }
            if distance >= next_post {
                next_post = next_post.max(distance - step)
                    + f64::from(pixel * MIN_POST_SPACING_DOTS).max(MIN_POST_SPACING_METRES);
                canvas.draw_line(
                    [
                        from.position,
                        from.position.with_y(analysis.park.ground_height(from.position)),
                    ]
                    .map(|end| end.as_vec3()),
                    SUPPORT_COLOUR,
                    2,
                );
            }
        }
    }
    // Only the model that is being edited has wires, and it is the first object.
    if let Some(prop) = analysis.park.scenery.first() {
        let object = analysis.park.library.find::<Object>(&prop.object);
        let placement = prop.transform(&analysis.park);
        object.iter().flat_map(|object| &object.wires).for_each(|ends| {
            canvas.draw_line(ends.map(|end| placement.transform_point3(end)), TRACK_COLOUR, 1)
        });
    }
    let marks =
        analysis.park.scenery.iter().map(|prop| (prop.position(&analysis.park), SUPPORT_COLOUR));
    let pointer = photo.content.pointer.iter().map(|at| {
        (
            glam::DVec3::new(at.position.x, analysis.park.land_height(at.position), at.position.y),
            Rgba([255, 255, 0, 255]),
        )
    });
    marks.chain(pointer).for_each(|(foot, colour)| {
        canvas.draw_line([foot.as_vec3(), foot.as_vec3() + Vec3::Y * 4.0], colour, 1)
    });
    // Leave out the frame, as dimming outside it would light every dot there.
    let overlay = super::overlay::Overlay { frame_aspect: None, ..photo.overlay.clone() };
    overlay.draw(&mut canvas.picture, &camera);
    canvas.picture
}
