//! Trains: a mesh for each kind of car, wheel and rider, and an instance for each copy.

use std::collections::HashMap;
use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::{Affine3A, Mat3, Quat, Vec3};

use super::detail::{LevelOfDetail, MeshPurpose};
use super::object::object_mesh;
use super::people::{FIGURE_COUNT, Pose, person_mesh};
use super::scene::{Batch, Instance};
use super::spray::{drop_mesh, spray};
use super::triangles::Mesh;
use super::tunnel::daylight_at;
use crate::assets::{CarMotion, Colour, Library, Object, Posture, Theme};
use crate::park::Park;
use crate::ride::TrainState;
use crate::structure::{Bore, digest};
use crate::track::{CentreLine, Frame};

const WHEEL_RADIUS: f32 = 0.17;
/// An object that serves as a car is scaled to this fraction of the car's length.
const BODY_LENGTH_FRACTION: f32 = 0.92;
/// An object that serves as a car has its base this many metres under the riders' chests.
const CHEST_HEIGHT: f32 = 0.9;
/// Wheels and riders are drawn while a pixel is under this many metres.
const MAX_SMALL_PARTS_PIXEL_SIZE: f32 = 0.3;
/// Beyond `MAX_SMALL_PARTS_PIXEL_SIZE`, a car is meshed for pixels this many times as large, which
/// leaves out its fittings.
const FAR_COARSENESS: f32 = 3.0;
/// A rider whose chest is within this many metres of the camera would block the view, and is not
/// drawn.
const MIN_RIDER_DISTANCE: f32 = 1.0;
/// How far a seated rider leans back, in radians.
const RECLINE_RADIANS: f32 = 0.12;

struct PlacedCar {
    /// Counted from 0 at the train's nose.
    number: u32,
    /// The metres that its wheels have rolled forwards.
    rolled: f64,
    chassis: Affine3A,
    seats: Affine3A,
    is_stored: bool,
}

/// The meshes of trains, for placing again and again as they move.
pub struct TrainMeshes {
    theme: Theme,
    library: Library,
    /// The cache, keyed by a part's name and the bits of its pixel size.
    meshes: HashMap<(String, u32), Batch>,
}

impl TrainMeshes {
    pub fn new(theme: &Theme, library: &Library) -> Self {
        Self {
            theme: Theme { wash: (theme.train, 0.0), ..theme.clone() },
            library: library.clone(),
            meshes: HashMap::new(),
        }
    }

    pub fn is_valid_for(&self, theme: &Theme, library: &Library) -> bool {
        self.theme.train == theme.train
            && self.theme.lamps == theme.lamps
            && self.library == *library
    }

    fn cached_batch(
        &mut self,
        name: &str,
        variant: &str,
        detail: LevelOfDetail,
        make: impl FnOnce(&Theme) -> Mesh,
    ) -> &Batch {
        let key = (format!("{name} {variant}"), detail.pixel.to_bits());
        self.meshes.entry(key).or_insert_with(|| Batch::single(name, make(&self.theme)))
    }

    /// The batches of a coaster's trains. No part is meshed for a pixel under `min_pixel`. An exported model gets the same parts in
    /// the same order wherever the trains are.
    pub fn batches(
        &mut self,
        (park, coaster, path): (&Park, usize, &CentreLine),
        states: &[TrainState],
        (purpose, min_pixel): (&MeshPurpose, f32),
        bores: &[Bore],
    ) -> Vec<Batch> {
        let settings = &park.coasters[coaster].settings;
        let vehicle = park.vehicle_to_draw(coaster);
        let train = &settings.train;
        let colour = settings.train_colour.map_or(self.theme.train_colour(coaster), Colour);
        let vehicle_key = &format!("{:p} {colour}", Arc::as_ptr(&vehicle));
        let scale = (train.car_length / vehicle.car_length).min(1.0);
        let placement = |frame: Frame| {
            let [x, y, z] =
                [frame.front, frame.up, frame.right()].map(|axis| (axis * scale).as_vec3());
            Affine3A::from_mat3_translation(Mat3::from_cols(x, y, z), frame.position.as_vec3())
        };
        let place = |state: &TrainState, number: u32| {
            let pose = state.car(path, train, number);
            let rolled = if pose.is_backwards { -pose.distance } else { pose.distance };
            PlacedCar {
                number,
                rolled,
                chassis: placement(pose.chassis),
                seats: placement(pose.seats),
                is_stored: state.storage.is_some(),
            }
        };
        let cars = Vec::from_iter(
            states.iter().flat_map(|state| (0..train.cars).map(move |number| place(state, number))),
        );
        let pixels = cars.iter().map(|car| {
            purpose
                .pixel_for([-1.0, 1.0].map(|margin| Vec3::from(car.chassis.translation) + margin))
        });
        let detail = purpose.detail(pixels.fold(1e3, f32::min).max(min_pixel));
        let shaded_instance = |placement: Affine3A| Instance {
            tint: [daylight_at(bores, placement.translation.into()).powi(2); 3],
            ..Instance::new(placement)
        };
        let instances = |placement: &dyn Fn(&PlacedCar) -> Option<Affine3A>| {
            Vec::from_iter(cars.iter().filter_map(placement).map(shaded_instance))
        };
        let body_detail = LevelOfDetail {
            pixel: if detail.pixel > MAX_SMALL_PARTS_PIXEL_SIZE {
                (detail.pixel * FAR_COARSENESS).min(vehicle.car_length as f32)
            } else {
                detail.pixel
            },
            ..detail
        };
        let mesh_object =
            |object: &Object, theme: &Theme| object_mesh(object, theme, colour, body_detail, 0);

        let custom_car = settings
            .car
            .as_ref()
            .and_then(|name| Some((name, park.library.find::<Object>(name).ok()?)));
        let mut batches = match &custom_car {
            Some((name, object)) => {
                let fine_detail = LevelOfDetail { pixel: 1e-3, ..detail };
                let car =
                    self.cached_batch("car", &format!("{name} {colour}"), fine_detail, |theme| {
                        object_mesh(object, theme, colour, fine_detail, 0)
                    });
                let floor = Affine3A::from_translation(
                    Vec3::Y * (train.rider_height as f32 - CHEST_HEIGHT),
                );
                let offset = floor
                    * fit_to_length(car.bounds, BODY_LENGTH_FRACTION * vehicle.car_length as f32);
                vec![car.with_instances(instances(&|car| Some(car.seats * offset)))]
            }
            None => vec![
                self.cached_batch("car", vehicle_key, detail, |theme| {
                    mesh_object(&vehicle.model(), theme)
                })
                .with_instances(instances(&|car| Some(car.chassis))),
                self.cached_batch("nose", vehicle_key, detail, |theme| {
                    mesh_object(&vehicle.nose(), theme)
                })
                .with_instances(instances(&|car| (car.number == 0).then_some(car.chassis))),
            ],
        };
        if custom_car.is_none() && vehicle.motion != CarMotion::Fixed {
            let seats = self.cached_batch("seats", vehicle_key, detail, |theme| {
                mesh_object(&vehicle.moving_parts(), theme)
            });
            batches.push(seats.with_instances(instances(&|car| Some(car.seats))));
        }
        if detail.is_for_picture && !path.pieces().splashes.is_empty() {
            let drop = self.cached_batch("spray", "", detail, |_| drop_mesh());
            batches.extend(states.iter().map(|state| spray(drop, path, train, &vehicle, state)));
        }
        if detail.pixel > MAX_SMALL_PARTS_PIXEL_SIZE {
            return batches;
        }
        let wheels = cars.iter().flat_map(|car| {
            let spin = Affine3A::from_rotation_z(-car.rolled as f32 / WHEEL_RADIUS);
            vehicle
                .wheels
                .iter()
                .map(move |at| car.chassis * Affine3A::from_translation((*at).into()) * spin)
        });
        batches.push(
            self.cached_batch("wheel", &colour.to_string(), detail, |theme| {
                mesh_object(Object::built_in("wheel"), theme)
            })
            .with_instances(wheels.map(shaded_instance).collect()),
        );
        if let (MeshPurpose::Picture(viewer), None) = (purpose, custom_car) {
            let lean = Quat::from_rotation_z(if vehicle.posture == Posture::Prone {
                -FRAC_PI_2
            } else {
                RECLINE_RADIANS
            });
            let mut riders = [const { Vec::new() }; FIGURE_COUNT];
            for (index, car) in cars.iter().enumerate().filter(|(_, car)| !car.is_stored) {
                for (seat, at) in vehicle.seats.iter().enumerate() {
                    let hips = car.seats * Affine3A::from_rotation_translation(lean, (*at).into());
                    if hips.transform_point3(Vec3::Y * 0.45).distance(viewer.eye)
                        > MIN_RIDER_DISTANCE
                    {
                        riders[digest((coaster, index, seat)) as usize % FIGURE_COUNT]
                            .push(shaded_instance(hips));
                    }
                }
            }
            for (figure, instances) in riders.into_iter().enumerate() {
                batches.push(
                    self.cached_batch("rider", &figure.to_string(), detail, |_| {
                        person_mesh(figure, Pose::Riding, detail.pixel)
                    })
                    .with_instances(instances),
                );
            }
        }
        batches
    }
}

/// The transform that scales an object to `length` and stands it on the origin. An object that is
/// longer along z than along x is taken to face z, as in glTF.
fn fit_to_length([low, high]: [Vec3; 2], length: f32) -> Affine3A {
    let size = high - low;
    let foot = low.midpoint(high).with_y(low.y);
    let turn = Quat::from_rotation_y(if size.z > size.x { FRAC_PI_2 } else { 0.0 });
    let scale = Vec3::splat(length / size.x.max(size.z).max(1e-3));
    Affine3A::from_scale_rotation_translation(scale, turn, Vec3::ZERO)
        * Affine3A::from_translation(-foot)
}
