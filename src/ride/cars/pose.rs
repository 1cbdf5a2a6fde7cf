//! Where the cars of a train are.

use glam::DAffine3;

use crate::park::Train;
use crate::track::{CentreLine, Frame, JUMP_MARGIN};

/// One train at one moment.
#[derive(Clone, Debug, Default)]
pub struct TrainState {
    /// The distance along the route of the car that leads.
    pub front: f64,
    /// In m/s.
    pub speed: f64,
    /// The angle of each car's seats, in radians. Empty if they are fixed.
    pub seat_angles: Vec<f64>,
    /// For a train on a storage track, the motion that takes it there from the transfer table.
    pub storage: Option<DAffine3>,
}

/// One car. Its frames face the way that the car does, which is against the route if the train runs backwards.
#[derive(Clone, Copy, Debug)]
pub struct CarPose {
    pub distance: f64,
    pub is_backwards: bool,
    /// The frame midway between the rails.
    pub chassis: Frame,
    /// The chassis's frame, turned with the seats.
    pub seats: Frame,
}

/// For a train whose leading car is at `front`: that car's distance on the track that it stands on, and how far a
/// piece has carried it from there.
fn standing_place(path: &CentreLine, train: &Train, front: f64) -> (f64, Option<DAffine3>) {
    let place = path.wrap_or_clamp(front);
    let carried = || {
        let track = path.pieces().carrier_at(place)?;
        let stops = track.stops(train.span()).filter(|stops| stops.contains(&place))?;
        let progress = (place - stops.start) / (stops.end - stops.start);
        Some((stops.start, Some(track.displacement(track.carrier.travel_at(progress)))))
    };
    carried().unwrap_or((place, None))
}

/// The rails' frame `offset` metres behind a train's leading car, which is at `front`. It moves with a piece that
/// carries the train, and goes straight on beyond the start of the train's section.
pub fn rails_behind(path: &CentreLine, train: &Train, front: f64, offset: f64) -> Frame {
    let (place, displacement) = standing_place(path, train, front);
    let jumps = &path.pieces().jumps;
    let jump = jumps[..jumps.partition_point(|jump| *jump <= place)].last();
    let section_start = jump.map(|jump| jump + JUMP_MARGIN).or((!path.is_closed()).then_some(0.0));
    let rails = match section_start.filter(|start| place - offset < *start) {
        Some(start) => path.rail_frame(start).advanced(place - offset - start),
        None => path.rail_frame(place - offset),
    };
    displacement.map_or(rails, |displacement| rails.transformed(&displacement))
}

impl TrainState {
    pub fn at_rest(front: f64) -> Self {
        Self { front, ..Self::default() }
    }

    /// The pose of a car, counted from 0 at the train's nose.
    pub fn car(&self, path: &CentreLine, train: &Train, car: u32) -> CarPose {
        let (place, _) = standing_place(path, train, self.front);
        let is_backwards = path.pieces().is_backwards(place);
        let offset =
            f64::from(if is_backwards { train.cars - 1 - car } else { car }) * train.car_length;
        let rails = rails_behind(path, train, self.front, offset);
        let rails = self.storage.map_or(rails, |storage| rails.transformed(&storage));
        let chassis = if is_backwards { rails.turned_round() } else { rails };
        let angle = self.seat_angles.get(car as usize).copied().unwrap_or(0.0);
        let seats = train.vehicle_limits.motion.seat_frame(&chassis, train.rider_height, angle);
        CarPose { distance: place - offset, is_backwards, chassis, seats }
    }
}
