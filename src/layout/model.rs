//! A row's shape as a linear function of its numbers and of how the train enters it.

use std::sync::Arc;

use glam::{DQuat, DVec3};

use super::number::Number;
use super::shape::{Figures, Shape};
use super::source::Source;
use crate::elements::{BuildContext, CALIBRATION_TOLERANCE, MAX_CORRECTIONS, corrected_share};
use crate::ride::GRAVITY;
use crate::track::{CentreLine, Frame, Segment};

/// The inputs are the velocity head, the radians by which the start is tilted about x and about z, and
/// then the row's numbers.
pub(super) const ENTRY_INPUTS: usize = 3;
/// The step for estimating derivatives, in each input's unit. A drawn shape is too rough for a smaller one.
const FINITE_DIFFERENCE: f64 = 0.2;
/// A step much shorter than this many units tells of a shape's roughness, and not of its derivatives.
const MIN_SECANT_STEP: f64 = 0.02;
/// A built row has jumped if it ends further from where its model said than some metres, and some more for each unit
/// that its inputs have moved.
const ROUGH_ERROR: f64 = 0.15;
const SMOOTH_ERROR_PER_UNIT: f64 = 3.0;
/// The unit of the velocity head, as a fraction of it.
const HEAD_UNIT: f64 = 0.15;
/// The unit of a tilt, in radians.
const TILT_UNIT: f64 = 0.1;
/// In metres. A shape is drawn for no slower a train, and the unit of the head is that of no slower a one.
const MIN_HEAD: f64 = 0.5;
/// A point mass on bare arcs feels this fraction more g, beyond gravity's, than a train does on the smoothed line.
const POINT_MASS_EXCESS: f64 = 0.03;
/// About the metres from one of a shape's points to the next.
const POINT_SPACING: f64 = 5.0;

/// What it takes to draw a row.
#[derive(Clone, Copy)]
pub(super) struct RowEvaluator<'a> {
    pub source: &'a Source,
    pub numbers: &'a [Number],
    pub context: BuildContext<'a>,
    /// Whether the solver can change the tilt that the row starts with.
    pub may_tilt: bool,
    /// Whether the row is corrected for its g when it is built. The elements of a closure are not.
    pub is_calibrated: bool,
}

/// The inputs at which a shape was taken. Their tilts are 0, since `start` has the whole tilt.
#[derive(Clone)]
pub(super) struct Inputs {
    /// The orientation of the row's start, with a heading of 0.
    pub start: DQuat,
    pub values: Vec<f64>,
}

struct Derivatives {
    taken_at: Inputs,
    /// The index of each input that has an effect, and the derivative by it.
    by_input: Vec<(usize, Shape)>,
}

pub(super) struct LinearModel {
    pub inputs: Inputs,
    pub shape: Shape,
    /// Whether `shape` is that of a built row, and not one that was only drawn.
    pub is_built: bool,
    /// Whether the built shape has jumped since it was last built.
    pub is_rough: bool,
    derivatives: Arc<Derivatives>,
}

impl RowEvaluator<'_> {
    fn unit(&self, inputs: &Inputs, index: usize) -> f64 {
        match index {
            0 => HEAD_UNIT * inputs.values[0].abs().max(4.0 * MIN_HEAD),
            1..ENTRY_INPUTS => TILT_UNIT,
            _ => self.numbers[index - ENTRY_INPUTS].unit,
        }
    }

    /// The greatest difference between two sets of inputs, in their units.
    pub fn distance(&self, one: &Inputs, other: &Inputs) -> f64 {
        let difference =
            |index: usize| (one.values[index] - other.values[index]).abs() / self.unit(one, index);
        let tilt = 2.0 * (one.start * other.start.inverse()).xyz().length() / TILT_UNIT;
        (0..one.values.len()).map(difference).fold(tilt, f64::max)
    }

    fn measure(
        &self,
        start: Frame,
        head: f64,
        segments: &[Segment],
        steps: Option<usize>,
    ) -> Option<Shape> {
        let line = CentreLine::exact(start, segments, 0.0).ok().filter(|_| !segments.is_empty())?;
        let steps = steps.unwrap_or((line.length() / POINT_SPACING).ceil() as usize);
        Some(Shape::measure(&line, segments, &self.context.entry_state.entry.train, head, steps))
    }

    fn draw(&self, start: DQuat, values: &[f64], steps: Option<usize>) -> Option<Shape> {
        let tilt = DQuat::from_scaled_axis(DVec3::new(values[1], 0.0, values[2]));
        let start = Frame::from_orientation(DVec3::ZERO, tilt * start);
        let speed = (2.0 * GRAVITY * values[0].max(MIN_HEAD)).sqrt();
        let entry_state = &self.context.entry_state.restarted_at(start).with_speed(speed);
        let context = BuildContext { entry_state, ..self.context };
        let inputs = &values[ENTRY_INPUTS..];
        let draw = |g_offset: f64| {
            self.measure(
                start,
                values[0],
                &self.source.segments(self.numbers, inputs, g_offset, context)?,
                steps,
            )
        };
        let mut shape = draw(0.0)?;
        // A build draws an element again if it pulls more than its g, so this does the like for a point mass.
        let Some(g) = self.source.g(self.numbers, inputs).filter(|_| self.is_calibrated) else {
            return Some(shape);
        };
        let mut g_offset = 0.0;
        for _ in 0..MAX_CORRECTIONS {
            let excess = shape.figures.peak_g - POINT_MASS_EXCESS * (g - 1.0) - g;
            if excess <= CALIBRATION_TOLERANCE {
                break;
            }
            g_offset -= corrected_share(excess) * excess;
            let Some(nearer) =
                draw(g_offset).filter(|new| new.figures.peak_g < shape.figures.peak_g)
            else {
                break;
            };
            shape = nearer;
        }
        Some(shape)
    }

    /// Draws the row, and draws it again for each input that may change.
    pub fn linearise(&self, inputs: Inputs) -> Option<LinearModel> {
        let shape = self.draw(inputs.start, &inputs.values, None)?;
        let derivative = |index: usize| {
            let for_step = |step: f64| {
                let mut moved = inputs.values.clone();
                moved[index] += step;
                Some((
                    index,
                    shape.derivative(
                        &self.draw(inputs.start, &moved, Some(shape.points.len() - 1))?,
                        step,
                    ),
                ))
            };
            // The step stays within the number's range, past which the shape may jump.
            let step = FINITE_DIFFERENCE * self.unit(&inputs, index);
            let number = index.checked_sub(ENTRY_INPUTS).map(|index| &self.numbers[index]);
            let step = if number.is_some_and(|own| own.value + step > own.range[1]) {
                -step
            } else {
                step
            };
            for_step(step).or_else(|| for_step(-step))
        };
        let may_change = |index: &usize| self.may_tilt || !(1..ENTRY_INPUTS).contains(index);
        let by_input = (0..inputs.values.len()).filter(may_change).filter_map(derivative).collect();
        let derivatives = Arc::new(Derivatives { taken_at: inputs.clone(), by_input });
        Some(LinearModel { inputs, shape, is_built: false, is_rough: false, derivatives })
    }

    /// A model through the shape at `inputs`: that of `segments` if they are given, and else one that is drawn. It keeps
    /// the derivatives of `old` unless those were taken more than `max_distance` away.
    pub fn update(
        &self,
        old: &LinearModel,
        inputs: Inputs,
        segments: Option<&[Segment]>,
        max_distance: f64,
    ) -> Option<LinearModel> {
        let is_near = self.distance(&old.derivatives.taken_at, &inputs) <= max_distance;
        let fresh = if is_near { None } else { Some(self.linearise(inputs.clone())?) };
        let basis = fresh.as_ref().unwrap_or(old);
        let steps = Some(basis.shape.points.len() - 1);
        let shape = match segments {
            Some(segments) => self.measure(
                Frame::from_orientation(DVec3::ZERO, inputs.start),
                inputs.values[0],
                segments,
                steps,
            )?,
            None if is_near => self.draw(inputs.start, &inputs.values, steps)?,
            None => return fresh,
        };
        Some(LinearModel {
            inputs,
            shape,
            is_built: segments.is_some(),
            is_rough: false,
            derivatives: basis.derivatives.clone(),
        })
    }

    /// Broyden's update: changes the derivatives of `new` as little as makes them explain the step from `old`. A
    /// build corrects an element's g, and so answers to its inputs otherwise than a drawing does.
    pub fn correct_derivatives(&self, old: &LinearModel, new: &mut LinearModel) {
        if !old.is_built || !Arc::ptr_eq(&old.derivatives, &new.derivatives) {
            return;
        }
        let tilt = 2.0 * (new.inputs.start * old.inputs.start.inverse()).xyz();
        let mut changes = Vec::from_iter(
            new.inputs.values.iter().zip(&old.inputs.values).map(|(new, old)| new - old),
        );
        changes[1..ENTRY_INPUTS].copy_from_slice(&[tilt.x, tilt.z]);
        let mut error = old.shape.derivative(&new.shape, 1.0);
        let mut by_input = old.derivatives.by_input.clone();
        by_input.iter().for_each(|(index, derivative)| error.add(derivative, -changes[*index]));
        new.is_rough = error.figures.offset.length()
            > ROUGH_ERROR + SMOOTH_ERROR_PER_UNIT * self.distance(&old.inputs, &new.inputs);
        let in_units = |index: usize| changes[index] / self.unit(&old.inputs, index);
        let squared_step = by_input.iter().map(|(index, _)| in_units(*index).powi(2)).sum::<f64>()
            + MIN_SECANT_STEP.powi(2);
        for (index, derivative) in &mut by_input {
            derivative
                .add(&error, in_units(*index) / self.unit(&old.inputs, *index) / squared_step);
        }
        new.derivatives =
            Arc::new(Derivatives { taken_at: old.derivatives.taken_at.clone(), by_input });
    }
}

impl LinearModel {
    /// The figures after these `changes` to the inputs.
    pub fn figures(&self, changes: &[f64]) -> Figures {
        let add = |sum: Figures, (index, derivative): &(usize, Shape)| {
            sum.plus(&derivative.figures, changes[*index])
        };
        self.derivatives.by_input.iter().fold(self.shape.figures, add)
    }

    /// One of the points after these `changes` to the inputs.
    pub fn point(&self, point: usize, changes: &[f64]) -> DVec3 {
        let add = |sum: DVec3, (index, derivative): &(usize, Shape)| {
            sum + derivative.points[point] * changes[*index]
        };
        self.derivatives.by_input.iter().fold(self.shape.points[point], add)
    }
}
