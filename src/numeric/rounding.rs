//! Numbers for people to read and edit.

/// Halving a rounded number often gives an exact tie. This fraction of the last decimal sends all
/// ties away from 0, so that floating-point error does not decide them.
const TIE_BIAS: f64 = 1e-6;

/// `value` with at most `decimals` decimals, and never -0.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    (value * scale + TIE_BIAS.copysign(value)).round() / scale + 0.0
}

/// How many steps of at most `max_step` cover `amount`. Floating-point error never adds one.
pub fn step_count(amount: f64, max_step: f64) -> f64 {
    (amount / max_step - TIE_BIAS).ceil()
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough_step`.
pub fn round_step(rough_step: f64) -> f64 {
    let power = 10f64.powf(rough_step.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    steps.into_iter().find(|step| *step >= rough_step).unwrap_or(10.0 * power)
}

/// The multiples of `step` from `min` to `max`.
pub fn multiples(step: f64, min: f64, max: f64) -> impl Iterator<Item = f64> + Clone {
    ((min / step).ceil() as i64..=(max / step).floor() as i64).map(move |index| index as f64 * step)
}
