//! One path, area, wood, hedge or stretch of water, with the shape that its points give.

use std::f64::consts::FRAC_PI_4;

use glam::{DVec2, DVec3, Vec3Swizzles, Vec4Swizzles};

use super::options::{FeatureKind, FeatureOptions, Surface};
use crate::files::ron_text::Origin;
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::numeric::Polygon;
use crate::park::error::OutlineError;
use crate::park::settings::Start;
use crate::park::site::Site;
use crate::track::{Limit, ValidationError, evenly_spaced, hermite};

/// The most metres between two points of a feature's line.
const LINE_STEP: f64 = 1.0;
/// The most corners that a round outline is given.
const MAX_ROUND_CORNERS: f64 = 96.0;
const SQUARE_METRES_PER_HECTARE: f64 = 10_000.0;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FeatureError {
    #[error("{}", tr!("a line needs two different points at least, as in 0,0 40,10"))]
    TooFewPoints,
    #[error("{}", tr!("a wood needs one kind of tree at least, as in oak"))]
    NoTrees,
    #[error(transparent)]
    Outline(#[from] OutlineError),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}

#[derive(Clone, Debug, PartialEq)]
pub enum FeatureShape {
    /// Two points or more, about a metre apart.
    Line(Vec<DVec2>),
    Outline(Polygon),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    kind: FeatureKind,
    points: Vec<DVec2>,
    options: FeatureOptions,
    shape: FeatureShape,
    pub origin: Origin,
}

fn length_of(line: &[DVec2]) -> f64 {
    line.array_windows().map(|[from, to]| from.distance(*to)).sum()
}

/// A dense curve through `points`, which at each runs midway between the directions to its neighbours. It is a
/// ring if the last point repeats the first.
fn smooth_curve(points: &[DVec2]) -> Vec<DVec2> {
    let mut legs =
        Vec::from_iter(points.array_windows().map(|[from, to]| (*to - *from).normalize()));
    let (first, last) = (legs[0], legs[legs.len() - 1]);
    let is_ring = points[0] == points[points.len() - 1];
    legs.insert(0, if is_ring { last } else { first });
    legs.push(if is_ring { first } else { last });
    let on_ground = |place: DVec2| DVec3::new(place.x, 0.0, place.y);
    let directions = Vec::from_iter(
        legs.array_windows()
            .map(|[before, after]| on_ground((*before + *after).normalize_or(after.perp()))),
    );
    let vertices = Vec::from_iter(points.iter().map(|point| on_ground(*point).extend(0.0)));
    hermite(&vertices, &directions).iter().map(|vertex| vertex.xyz().xz()).collect()
}

/// Points along `line` at equal steps of `max_step` metres or less.
fn resampled(line: &[DVec2], max_step: f64) -> Vec<DVec2> {
    let mut legs = line.array_windows().map(|[from, to]| (*from, *to)).peekable();
    let mut start = 0.0;
    let point_at = |distance: f64| {
        while let Some((from, to)) =
            legs.next_if(|(from, to)| start + from.distance(*to) < distance)
        {
            start += from.distance(to);
        }
        legs.peek()
            .map_or(line[line.len() - 1], |(from, to)| from.move_towards(*to, distance - start))
    };
    evenly_spaced(&(0.0..length_of(line)), max_step).map(point_at).collect()
}

fn shape_of(
    kind: FeatureKind,
    points: &[DVec2],
    is_round: bool,
) -> Result<FeatureShape, FeatureError> {
    if kind.has_outline() {
        let outline = Site::outline(&Vec::from_iter(points.iter().map(DVec2::to_array)))?;
        if !is_round {
            return Ok(FeatureShape::Outline(outline));
        }
        // Two points give the oval within their rectangle.
        let through = match *points {
            [one, other] => Vec::from_iter((0..8).map(|step| {
                one.midpoint(other)
                    + DVec2::from_angle(FRAC_PI_4 * f64::from(step)) * (other - one) / 2.0
            })),
            _ => outline.corners().to_vec(),
        };
        let ring = smooth_curve(&[&through[..], &through[..1]].concat());
        let corners = resampled(&ring, LINE_STEP.max(length_of(&ring) / MAX_ROUND_CORNERS));
        return Ok(FeatureShape::Outline(Polygon::new(corners).map_err(OutlineError::NotSimple)?));
    }
    let mut points = points.to_vec();
    points.dedup_by(|next, previous| next.distance(*previous) < FeatureOptions::WIDTH.min);
    if points.len() < 2 {
        return Err(FeatureError::TooFewPoints);
    }
    let mut line = match is_round {
        true => resampled(&smooth_curve(&points), LINE_STEP),
        false => points.windows(2).flat_map(|leg| resampled(leg, LINE_STEP)).collect(),
    };
    line.dedup_by(|next, previous| next.distance(*previous) < 1e-6);
    (line.len() > 1).then_some(FeatureShape::Line(line)).ok_or(FeatureError::TooFewPoints)
}

impl Feature {
    pub fn new(
        kind: FeatureKind,
        points: Vec<DVec2>,
        options: FeatureOptions,
    ) -> Result<Self, FeatureError> {
        SizeLimit::Keys.check(points.len())?;
        Limit::check_all(
            points.iter().flat_map(DVec2::to_array).map(|coordinate| (Start::POSITION, coordinate)),
        )?;
        SizeLimit::GroundsKilometres.check_metres(length_of(&points))?;
        options.validate()?;
        if options.trees.is_empty() {
            return Err(FeatureError::NoTrees);
        }
        let shape = shape_of(kind, &points, options.is_round)?;
        Ok(Self { kind, points, options, shape, origin: Origin::default() })
    }

    pub fn kind(&self) -> FeatureKind {
        self.kind
    }

    /// The points as they were given.
    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    pub fn options(&self) -> &FeatureOptions {
        &self.options
    }

    pub fn shape(&self) -> &FeatureShape {
        &self.shape
    }

    /// The points of its line, or the corners of its outline.
    pub fn corners(&self) -> &[DVec2] {
        match &self.shape {
            FeatureShape::Line(line) => line,
            FeatureShape::Outline(outline) => outline.corners(),
        }
    }

    /// Its line, or its outline as a ring, with the points about a metre apart.
    pub fn line(&self) -> Vec<DVec2> {
        match &self.shape {
            FeatureShape::Line(line) => line.clone(),
            FeatureShape::Outline(outline) => {
                let edges = outline
                    .edges()
                    .flat_map(|edge| resampled(&edge, LINE_STEP).into_iter().skip(1));
                [outline.corners()[0]].into_iter().chain(edges).collect()
            }
        }
    }

    /// How far it reaches to each side of its line, in metres. For an outline it is 0.
    pub fn half_width(&self) -> f64 {
        if self.kind.has_outline() { 0.0 } else { self.options.width / 2.0 }
    }

    /// The least and the greatest corner of a box round it.
    pub fn bounds(&self) -> [DVec2; 2] {
        let [min, max] = [DVec2::min, DVec2::max]
            .map(|extreme| self.corners().iter().copied().fold(self.corners()[0], extreme));
        [min - self.half_width(), max + self.half_width()]
    }

    /// The metres of its line or its outline.
    pub fn length(&self) -> f64 {
        match &self.shape {
            FeatureShape::Line(line) => length_of(line),
            FeatureShape::Outline(outline) => {
                outline.edges().map(|[from, to]| from.distance(to)).sum()
            }
        }
    }

    /// In square metres.
    pub fn area(&self) -> f64 {
        match &self.shape {
            FeatureShape::Line(line) => length_of(line) * self.options.width,
            FeatureShape::Outline(outline) => outline.area(),
        }
    }

    /// The numbers that decide what ground it covers, for a digest.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        let FeatureOptions { width, is_round, level, .. } = self.options;
        self.points.iter().flat_map(DVec2::to_array).chain([
            f64::from(self.kind as u8),
            width,
            is_round.into(),
            level.unwrap_or(f64::MIN),
        ])
    }

    /// Whether it is ground that trees may stand on.
    pub fn is_forest_floor(&self) -> bool {
        self.kind == FeatureKind::Area && self.options.surface == Surface::Forest
    }

    /// The metres between the trees of a wood.
    pub fn tree_spacing(&self) -> f64 {
        (SQUARE_METRES_PER_HECTARE / self.options.density).sqrt()
    }
}

pub fn check_grounds_size(features: &[Feature]) -> Result<(), LimitExceeded> {
    SizeLimit::Features.check(features.len())?;
    SizeLimit::GroundsKilometres.check_metres(features.iter().map(Feature::length).sum())?;
    let (woods, others): (Vec<&Feature>, Vec<&Feature>) =
        features.iter().partition(|feature| feature.kind == FeatureKind::Wood);
    let square_metres: f64 = others.into_iter().map(Feature::area).sum();
    SizeLimit::GroundsHectares.check((square_metres / SQUARE_METRES_PER_HECTARE).ceil() as usize)?;
    let trees = |wood: &Feature| {
        let [min, max] = wood.bounds();
        ((max - min) / wood.tree_spacing()).ceil().element_product()
    };
    SizeLimit::WoodTrees.check(woods.into_iter().map(trees).sum::<f64>() as usize)
}
