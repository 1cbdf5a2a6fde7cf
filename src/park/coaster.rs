//! One ride of a park.

use glam::DVec3;
use std::ops::Range;
use std::sync::Arc;

use super::{Element, Request};
use crate::track::{
    Attitude, CentreLine, Frame, Kind, Limit, PathError, Segment, Shaping, ValidationError,
};

/// What a person wrote round an item of the park file. It follows the item through edits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comments {
    pub above: Vec<String>,
    pub beside: Option<String>,
    /// After the last of the item's own parts.
    pub below: Vec<String>,
}

impl Comments {
    /// The comments of several items that become one. The first that stood beside one still does.
    pub fn joined<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut joined = Self::default();
        for Self { above, beside, below } in all {
            joined.above.extend_from_slice(above);
            match joined.beside {
                None => joined.beside.clone_from(beside),
                Some(_) => joined.above.extend(beside.clone()),
            }
            joined.below.extend_from_slice(below);
        }
        joined
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    pub position: DVec3,
    pub attitude: Attitude,
}

impl Default for Start {
    fn default() -> Self {
        Self { position: DVec3::Y, attitude: Attitude::default() }
    }
}

impl Start {
    /// Farther from the origin, the `f32` of a mesh can no longer hold a rail's shape.
    pub const POSITION: Limit = Limit::new("position", -100_000.0, 100_000.0);

    pub fn frame(&self) -> Frame {
        Frame::new(self.position, self.attitude)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Train {
    pub cars: u32,
    /// From the middle of one car to the middle of the next, in metres.
    pub car_length: f64,
    /// Rolling resistance, as a fraction of the weight.
    pub rolling: f64,
    /// Air resistance: the deceleration is this times the speed squared.
    pub drag: f64,
    /// From the rails to the riders' chests, in metres.
    pub rider_height: f64,
}

impl Default for Train {
    fn default() -> Self {
        Self { cars: 5, car_length: 2.5, rolling: 0.02, drag: 0.0003, rider_height: 1.1 }
    }
}

impl Train {
    /// From the middle of the front car to the middle of the back one.
    pub fn span(&self) -> f64 {
        f64::from(self.cars.saturating_sub(1)) * self.car_length
    }
}

/// All of a coaster but its segments.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub name: String,
    pub start: Start,
    pub train: Train,
    pub shaping: Shaping,
    /// The name of a track style, and colours, where they are not the usual ones.
    pub style: Option<String>,
    pub colour: Option<[u8; 3]>,
    pub support_colour: Option<[u8; 3]>,
    /// What the generator was asked for, if it made this coaster.
    pub generated: Option<Request>,
    pub comments: Comments,
}

impl Settings {
    pub fn validate(&self) -> Result<(), ValidationError> {
        let (Start { position, attitude }, train) = (self.start, self.train);
        let angle = |name: &'static str| Limit::new(name, -360.0, 360.0);
        Limit::check_all([
            (Start::POSITION, position.x),
            (Start::POSITION, position.y),
            (Start::POSITION, position.z),
            (angle("heading"), attitude.heading),
            (angle("pitch"), attitude.pitch),
            (angle("bank"), attitude.bank),
            (Limit::new("cars", 1.0, 50.0), f64::from(train.cars)),
            (Limit::new("car_length", 0.5, 10.0), train.car_length),
            (Limit::new("rolling", 0.0, 1.0), train.rolling),
            (Limit::new("drag", 0.0, 0.1), train.drag),
            (Limit::new("rider_height", -3.0, 3.0), train.rider_height),
            (Limit::new("smoothing", 0.0, 50.0), self.shaping.smoothing),
            (Limit::new("heartline", -3.0, 3.0), self.shaping.heartline),
        ])
    }
}

/// Who made a segment, and so who may change it.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Plain,
    /// Made by autocomplete, and solved again after each edit so that the circuit stays closed.
    Closure,
    /// The first segment of an element.
    Element(Arc<Element>),
}

/// A segment as it stands in a coaster.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Piece {
    pub segment: Segment,
    pub role: Role,
    pub comments: Comments,
}

impl From<Segment> for Piece {
    fn from(segment: Segment) -> Self {
        Self { segment, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coaster {
    pub settings: Settings,
    pub pieces: Vec<Piece>,
}

impl Coaster {
    pub fn of(segments: impl IntoIterator<Item = Segment>) -> Self {
        Self { pieces: segments.into_iter().map(Piece::from).collect(), ..Self::default() }
    }

    /// What a builder starts from: a platform, with smoothing and a heartline.
    pub fn starter() -> Self {
        let mut coaster = Self::of([Segment::straight(20.0, Kind::Platform)]);
        coaster.settings.shaping = Shaping { smoothing: 8.0, heartline: 1.1 };
        coaster.settings.start.position.y = 3.0;
        coaster
    }

    /// The same coaster with only its first so many segments.
    pub fn head(&self, count: usize) -> Self {
        Self { settings: self.settings.clone(), pieces: self.pieces[..count].to_vec() }
    }

    pub fn segments(&self) -> impl Iterator<Item = &Segment> + Clone {
        self.pieces.iter().map(|piece| &piece.segment)
    }

    /// The element that a segment is part of, and its segments.
    pub fn element_at(&self, row: usize) -> Option<(&Arc<Element>, Range<usize>)> {
        let first = self.pieces.get(..=row)?.iter().rposition(|piece| piece.role != Role::Plain)?;
        let Role::Element(element) = &self.pieces[first].role else { return None };
        Some((element, first..first + element.segments.len()))
            .filter(|(_, rows)| rows.contains(&row))
    }

    /// Makes plain segments of each element that is no longer as it was made, and of any closure
    /// that is not at the end.
    pub fn tidy(&mut self) {
        let closure_start = self.closure_start();
        for first in 0..closure_start {
            let is_whole = |element: &Element| {
                let run =
                    self.pieces.get(first..first + element.segments.len()).unwrap_or_default();
                run.iter().map(|piece| &piece.segment).eq(&element.segments)
                    && run.iter().skip(1).all(|piece| piece.role == Role::Plain)
            };
            if !matches!(&self.pieces[first].role, Role::Element(element) if is_whole(element)) {
                self.pieces[first].role = Role::Plain;
            }
        }
    }

    /// Where the closure starts: the number of segments, if there is none.
    pub fn closure_start(&self) -> usize {
        self.pieces.iter().rposition(|piece| piece.role != Role::Closure).map_or(0, |last| last + 1)
    }

    pub fn path(&self) -> Result<CentreLine, PathError> {
        CentreLine::new(self.settings.start.frame(), self.segments(), self.settings.shaping)
    }

    /// The arcs alone, which is quicker where the smoothed line is not needed.
    pub fn exact_path(&self) -> Result<CentreLine, PathError> {
        let shaping = Shaping { smoothing: 0.0, ..self.settings.shaping };
        CentreLine::new(self.settings.start.frame(), self.segments(), shaping)
    }
}
