//! The track that switches and other pieces move, and the room that it sweeps.

use std::f64::consts::PI;
use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::carrier::Movement;
use super::placed::{CarrierTrack, Pieces, SwitchTrack};

/// No point of a piece moves by more metres than this between two of the places that stand for its sweep.
const SWEEP_STEP: f64 = 1.5;
/// The metres between two storage tracks.
const STORAGE_SPACING: f64 = 6.0;

/// A stretch of track that moves as one rigid body.
#[derive(Clone, Copy, Debug)]
pub enum MovingTrack<'a> {
    Carrier(&'a CarrierTrack),
    SwitchEntry(&'a SwitchTrack),
    SwitchExit(&'a SwitchTrack),
}

impl CarrierTrack {
    /// The metres to the right of the table of each storage track.
    pub fn storage_offsets(&self) -> impl Iterator<Item = f64> + use<> {
        let storage = self.carrier.storage;
        (1..=storage.abs()).map(move |track| f64::from(track * storage.signum()) * STORAGE_SPACING)
    }

    /// The motion that takes the table to each storage track. These lie beside the track that leads to it.
    pub fn storage_places(&self) -> impl Iterator<Item = DAffine3> {
        let behind = -self.centre.front * self.length();
        self.storage_offsets()
            .map(move |offset| DAffine3::from_translation(behind + self.centre.right() * offset))
    }

    /// The metres to the right between which the piece slides, with a train or to a storage track.
    pub fn slide_range(&self) -> Range<f64> {
        let slide = if let Movement::Slide(metres) = self.carrier.movement { metres } else { 0.0 };
        let all = || self.storage_offsets().chain([slide]);
        all().fold(0.0, f64::min)..all().fold(0.0, f64::max)
    }

    fn swept_places(&self) -> Vec<DAffine3> {
        let steps_over = |metres: f64| (metres / SWEEP_STEP).ceil() as u32;
        let (metres, travel) = match self.carrier.movement {
            // Half a turn sweeps all the room that more would.
            Movement::Turn(degrees) | Movement::Tilt(degrees) => {
                let radians = degrees.abs().to_radians();
                (radians.min(PI) * self.length() / 2.0, PI / radians.max(PI))
            }
            Movement::Drop(metres) | Movement::Lift(metres) => (metres, 1.0),
            Movement::Slide(_) => {
                let Range { start, end } = self.slide_range();
                let steps = steps_over(end - start).max(1);
                let offsets = (0..=steps)
                    .map(|step| start + (end - start) * f64::from(step) / f64::from(steps));
                let slid =
                    offsets.map(|offset| DAffine3::from_translation(self.centre.right() * offset));
                return slid.chain(self.storage_places()).collect();
            }
        };
        let steps = steps_over(metres);
        (1..steps)
            .map(|step| self.displacement(travel * f64::from(step) / f64::from(steps)))
            .collect()
    }
}

impl MovingTrack<'_> {
    /// The stretch of the centre line that gives the track its shape.
    pub fn stretch(&self) -> Range<f64> {
        match self {
            Self::Carrier(track) => track.arrival.clone(),
            Self::SwitchEntry(switch) => switch.entry.clone(),
            Self::SwitchExit(switch) => switch.exit.clone(),
        }
    }

    /// How the track moves with a train on it. `None` for a switch.
    pub fn movement(&self) -> Option<Movement> {
        if let Self::Carrier(track) = self { Some(track.carrier.movement) } else { None }
    }

    /// The track's motion from its place on the centre line. At a `travel` of 0 its piece is set for a train to
    /// come, and at 1 for that train to leave.
    pub fn displacement(&self, travel: f64) -> DAffine3 {
        let slid = |by: DVec3| DAffine3::from_translation(by);
        match self {
            Self::Carrier(track) => track.displacement(travel),
            Self::SwitchEntry(switch) => slid(switch.slide * travel),
            Self::SwitchExit(switch) => slid(switch.slide * (travel - 1.0)),
        }
    }

    /// Motions that cover all the room that the track sweeps or is stored in, besides its places on the centre line.
    pub fn swept_places(&self) -> Vec<DAffine3> {
        match self {
            Self::Carrier(track) => track.swept_places(),
            Self::SwitchEntry(_) => vec![self.displacement(1.0)],
            Self::SwitchExit(_) => vec![self.displacement(0.0)],
        }
    }
}

impl Pieces {
    pub fn moving_tracks(&self) -> impl Iterator<Item = MovingTrack<'_>> {
        let legs = self
            .switches
            .iter()
            .flat_map(|switch| [MovingTrack::SwitchEntry(switch), MovingTrack::SwitchExit(switch)]);
        self.carriers.iter().map(MovingTrack::Carrier).chain(legs)
    }

    /// The moving track whose stretch has `distance` in it.
    pub fn moving_track_at(&self, distance: f64) -> Option<MovingTrack<'_>> {
        let legs = self
            .switch_at(distance)
            .into_iter()
            .flat_map(|switch| [MovingTrack::SwitchEntry(switch), MovingTrack::SwitchExit(switch)]);
        self.carrier_at(distance)
            .map(MovingTrack::Carrier)
            .into_iter()
            .chain(legs)
            .find(|track| track.stretch().contains(&distance))
    }

    /// The motions that take the track at `distance` to the other places that it sweeps. None for fixed track.
    pub fn swept_places_at(&self, distance: f64) -> Vec<DAffine3> {
        self.moving_track_at(distance).map_or_else(Vec::new, |track| track.swept_places())
    }

    /// For each piece, its two stretches of the route: where the train comes onto it, and where it leaves.
    pub fn ends(&self) -> impl Iterator<Item = [Range<f64>; 2]> {
        let carriers = self.carriers.iter().map(|track| {
            [track.arrival.clone(), track.departure.as_ref().unwrap_or(&track.arrival).clone()]
        });
        carriers
            .chain(self.switches.iter().map(|switch| [switch.entry.clone(), switch.exit.clone()]))
    }
}
