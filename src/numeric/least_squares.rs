//! The Levenberg–Marquardt method, with bounded unknowns.
//!
//! Each step is the minimum-norm solution of the linearised equations, so a design changes as
//! little as it can. The caller scales the unknowns so that 1 is a modest change.

use glam::DVec4;

/// The step for estimating derivatives, in scaled unknowns.
const FINITE_DIFFERENCE: f64 = 0.01;
/// The most that any scaled unknown changes in one iteration.
const MAX_STEP_SIZE: f64 = 2.0;
const MAX_ITERATIONS: usize = 80;
const INITIAL_DAMPING: f64 = 1e-3;
/// The damping is multiplied by this after a step that fails, and divided by it after one that
/// helps.
const DAMPING_FACTOR: f64 = 5.0;
/// How many dampings one iteration tries before the solver gives up.
const MAX_DAMPING_TRIES: usize = 14;
/// The solver has stalled after this many slow steps in a row.
const MAX_SLOW_STEPS: usize = 4;
/// A step is slow if it leaves more than this fraction of the squared error.
const SLOW_STEP_RATIO: f64 = 0.995;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four running sums do not wait for each other, as one would for itself.
    let (a_fours, a_rest) = a.as_chunks::<4>();
    let (b_fours, b_rest) = b.as_chunks::<4>();
    let products = a_fours.iter().zip(b_fours).map(|(a, b)| DVec4::from(*a) * DVec4::from(*b));
    products.sum::<DVec4>().element_sum()
        + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Solves (`matrix` + damping·I)·x = `right` by Gaussian elimination. The matrix is symmetric and positive
/// semi-definite, so it needs no pivoting, and each of its rows is given from the diagonal on.
fn solve_damped(matrix: &[Vec<f64>], damping: f64, mut right: Vec<f64>) -> Vec<f64> {
    let mut rows = matrix.to_vec();
    for pivot in 0..rows.len() {
        let (done, later) = rows.split_at_mut(pivot + 1);
        let pivot_row = &mut done[pivot];
        pivot_row[0] += damping;
        for (offset, row) in (1..).zip(later) {
            let factor = pivot_row[offset] / pivot_row[0];
            row.iter_mut()
                .zip(&pivot_row[offset..])
                .for_each(|(entry, above)| *entry -= factor * above);
            right[pivot + offset] -= factor * right[pivot];
        }
    }
    for (index, row) in rows.iter().enumerate().rev() {
        right[index] = (right[index] - dot(&row[1..], &right[index + 1..])) / row[0];
    }
    right
}

/// The dot products of `vectors` with each other, from the diagonal on.
fn gram_matrix(vectors: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let row =
        |index: usize| vectors[index..].iter().map(|other| dot(&vectors[index], other)).collect();
    (0..vectors.len()).map(row).collect()
}

/// A function from the damping to the step −(Jᵀ·J + damping·I)⁻¹·Jᵀ·residuals, where `columns` are those of the
/// Jacobian J. That equals −Jᵀ·(J·Jᵀ + damping·I)⁻¹·residuals, and the smaller system is the one that is solved.
fn damped_steps(columns: &[Vec<f64>], residuals: &[f64]) -> impl Fn(f64) -> Vec<f64> {
    let has_fewer_unknowns = columns.len() < residuals.len();
    let row = |index: usize| columns.iter().map(|column| column[index]).collect();
    let matrix = match has_fewer_unknowns {
        true => gram_matrix(columns),
        false => gram_matrix(&Vec::from_iter((0..residuals.len()).map(row))),
    };
    let descent =
        |vector: &[f64]| Vec::from_iter(columns.iter().map(|column| -dot(column, vector)));
    move |damping| match has_fewer_unknowns {
        true => solve_damped(&matrix, damping, descent(residuals)),
        false => descent(&solve_damped(&matrix, damping, residuals.to_vec())),
    }
}

/// The state that the method carries from one step to the next.
pub(crate) struct LevenbergMarquardt {
    damping: f64,
}

impl Default for LevenbergMarquardt {
    fn default() -> Self {
        Self { damping: INITIAL_DAMPING }
    }
}

impl LevenbergMarquardt {
    /// Takes one step from `unknowns`, at which `residuals` gives `current`. The step is shortened until `accept`
    /// returns something for where it leads. `None` if it never does.
    pub fn step<T>(
        &mut self,
        unknowns: &[f64],
        bounds: &[[f64; 2]],
        current: &[f64],
        residuals: impl Fn(&[f64]) -> Option<Vec<f64>>,
        accept: impl Fn(&[f64]) -> Option<T>,
    ) -> Option<(Vec<f64>, T)> {
        let jacobian_column = |(index, [min, max]): (usize, &[f64; 2])| {
            let derivative = |delta: f64| {
                let mut moved = unknowns.to_vec();
                moved[index] =
                    Some(moved[index] + delta).filter(|value| (min..=max).contains(&value))?;
                Some(
                    residuals(&moved)?
                        .iter()
                        .zip(current)
                        .map(|(new, old)| (new - old) / delta)
                        .collect(),
                )
            };
            derivative(FINITE_DIFFERENCE)
                .or_else(|| derivative(-FINITE_DIFFERENCE))
                .unwrap_or_else(|| vec![0.0; current.len()])
        };
        let mut columns: Vec<Vec<f64>> = bounds.iter().enumerate().map(jacobian_column).collect();
        // An unknown that is pressed against its bound is left out of this step.
        if unknowns.iter().zip(bounds).any(|(value, bounds)| bounds.contains(value)) {
            let step = damped_steps(&columns, current)(self.damping);
            for (index, change) in step.into_iter().enumerate() {
                if unknowns[index] == bounds[index][usize::from(change > 0.0)] {
                    columns[index].fill(0.0);
                }
            }
        }
        let step_for = damped_steps(&columns, current);
        (0..MAX_DAMPING_TRIES).find_map(|_| {
            let step = step_for(self.damping);
            let shrink = MAX_STEP_SIZE
                / step.iter().fold(MAX_STEP_SIZE, |max, change| change.abs().max(max));
            let moved = |(index, [min, max]): (usize, &[f64; 2])| {
                (unknowns[index] + step[index] * shrink).clamp(*min, *max)
            };
            let moved: Vec<f64> = bounds.iter().enumerate().map(moved).collect();
            let accepted = accept(&moved);
            self.damping *=
                if accepted.is_some() { DAMPING_FACTOR.recip() } else { DAMPING_FACTOR };
            accepted.map(|result| (moved, result))
        })
    }
}

/// Returns the unknowns within `bounds` that minimise `residuals`, searching from `start`. It stops
/// once their norm is under `tolerance`. `residuals` returns `None` where it is undefined.
pub(crate) fn least_squares(
    start: Vec<f64>,
    bounds: &[[f64; 2]],
    tolerance: f64,
    residuals: impl Fn(&[f64]) -> Option<Vec<f64>>,
) -> Vec<f64> {
    let mut unknowns = start;
    let mut method = LevenbergMarquardt::default();
    let mut slow_steps = 0;
    let Some(mut current) = residuals(&unknowns) else { return unknowns };
    for _ in 0..MAX_ITERATIONS {
        let error = dot(&current, &current);
        if error < tolerance * tolerance || slow_steps == MAX_SLOW_STEPS {
            break;
        }
        let if_better = |moved: &[f64]| residuals(moved).filter(|new| dot(new, new) < error);
        let Some(better) = method.step(&unknowns, bounds, &current, &residuals, if_better) else {
            break;
        };
        (unknowns, current) = better;
        slow_steps =
            if dot(&current, &current) > SLOW_STEP_RATIO * error { slow_steps + 1 } else { 0 };
    }
    unknowns
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNBOUNDED: [f64; 2] = [-100.0, 100.0];

    #[track_caller]
    fn assert_near(found: &[f64], expected: &[f64]) {
        let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5);
        assert!(is_near, "{found:?} is not {expected:?}");
    }

    #[test]
    fn an_underdetermined_system_gets_the_solution_of_least_norm() {
        // The point of the plane n·x = d that is nearest to the origin is n·d / |n|².
        let plane = |x: &[f64]| Some(vec![x[0] + 2.0 * x[1] + 2.0 * x[2] - 9.0]);
        assert_near(&least_squares(vec![0.0; 3], &[UNBOUNDED; 3], 1e-9, plane), &[1.0, 2.0, 2.0]);
    }

    #[test]
    fn an_overdetermined_system_gets_the_regression_line() {
        let points = [[0.0, 1.0], [1.0, 3.0], [2.0, 2.0], [3.0, 6.0], [4.0, 8.0]];
        let misses = |line: &[f64]| Some(points.map(|[x, y]| line[0] + line[1] * x - y).to_vec());
        // The slope is the covariance over the variance, 17 / 10, and the line passes the mean (2, 4).
        assert_near(&least_squares(vec![0.0; 2], &[UNBOUNDED; 2], 1e-9, misses), &[0.6, 1.7]);
    }

    #[test]
    fn it_follows_rosenbrocks_valley_to_its_minimum() {
        let valley = |x: &[f64]| Some(vec![10.0 * (x[1] - x[0] * x[0]), 1.0 - x[0]]);
        assert_near(&least_squares(vec![-1.2, 1.0], &[UNBOUNDED; 2], 1e-9, valley), &[1.0, 1.0]);
    }

    #[test]
    fn an_unknown_stops_at_its_bound_and_the_others_make_up_for_it() {
        let sum = |x: &[f64]| Some(vec![x[0] + x[1] - 10.0]);
        assert_near(&least_squares(vec![0.0; 2], &[[0.0, 1.0], UNBOUNDED], 1e-9, sum), &[1.0, 9.0]);
    }

    #[test]
    fn it_stays_where_the_residuals_are_defined() {
        let partial = |x: &[f64]| (x[0] < 3.0).then(|| vec![x[0] - 5.0]);
        let found = least_squares(vec![0.0], &[UNBOUNDED], 1e-9, partial)[0];
        assert!((2.9..3.0).contains(&found), "{found}");
    }
}
