//! Keyframes that follow another program's curve.

use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::park::{Easing, Keyframe, Keyframes};

/// The places at which the stretch between two keys is compared with the curve.
const CHECKS: u32 = 24;

/// How closely keys follow a curve.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The most by which they may miss it, unless they would be closer together than `min_gap`.
    pub tolerance: f64,
    pub min_gap: f64,
    pub value_decimals: i32,
}

struct KeyFitter<F> {
    curve: F,
    precision: Precision,
    keys: Vec<Keyframe>,
}

impl<F: Fn(f64) -> f64> KeyFitter<F> {
    fn key(&self, at: f64, easing: Easing) -> Keyframe {
        let at = rounded(at, 2);
        Keyframe {
            at,
            value: rounded((self.curve)(at), self.precision.value_decimals) + 0.0,
            easing,
        }
    }

    /// The greatest error between two keys, and where it is.
    fn worst_error(&self, from: Keyframe, to: Keyframe) -> (f64, f64) {
        let eased = Keyframes(vec![from, to]);
        let places = (1..CHECKS)
            .map(|check| from.at + (to.at - from.at) * f64::from(check) / f64::from(CHECKS));
        let errors = places.map(|at| ((eased.value_at(at) - (self.curve)(at)).abs(), at));
        errors.fold((0.0, from.at), |worst, next| if next.0 > worst.0 { next } else { worst })
    }

    /// Adds a key at `end` with the easing that suits best, and more before it where that is not enough.
    fn extend_to(&mut self, end: f64) {
        let Precision { tolerance, min_gap, .. } = self.precision;
        let from = self.keys[self.keys.len() - 1];
        let candidates = Easing::ALL.map(|easing| self.key(end, easing));
        let errors = candidates.map(|to| self.worst_error(from, to));
        let best = (0..errors.len())
            .min_by(|one, other| errors[*one].0.total_cmp(&errors[*other].0))
            .unwrap_or(0);
        let (error, place) = errors[best];
        if error > tolerance
            && SizeLimit::Keys.check(self.keys.len()).is_ok()
            && end - from.at > 2.0 * min_gap
        {
            self.extend_to(place.clamp(from.at + min_gap, end - min_gap));
            self.extend_to(end);
        } else {
            self.keys.push(candidates[best]);
        }
    }
}

/// Keys from 0 to `end` that follow `curve`. There is one at each of the `knots`, which are in order, and others are
/// added as in the Douglas-Peucker algorithm, until there are too many for an element.
pub(super) fn fit_keys(
    curve: impl Fn(f64) -> f64,
    knots: impl IntoIterator<Item = f64>,
    end: f64,
    precision: Precision,
) -> Keyframes {
    let mut fitter = KeyFitter { curve, precision, keys: Vec::new() };
    fitter.keys.push(fitter.key(0.0, Easing::default()));
    for knot in knots {
        if (fitter.keys[fitter.keys.len() - 1].at + precision.min_gap..end - precision.min_gap)
            .contains(&knot)
        {
            fitter.extend_to(knot);
        }
    }
    fitter.extend_to(end);
    Keyframes(fitter.keys)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PRECISION: Precision = Precision { tolerance: 0.01, min_gap: 0.05, value_decimals: 3 };

    #[test]
    fn a_curve_of_our_own_easings_gets_its_keys_back() {
        let keys = Keyframes::parse("0:1,1.5:3.5,2:-1:linear,4:2:sine").unwrap();
        assert_eq!(fit_keys(|at| keys.value_at(at), [1.5, 2.0], 4.0, PRECISION), keys);
    }

    #[test]
    fn any_other_curve_is_followed_within_the_tolerance() {
        // It bends gently enough that neither `min_gap` nor the limit on keys ends the search.
        let curve = |at: f64| at.sin() + at / 3.0;
        let keys = fit_keys(curve, [], 5.0, PRECISION);
        assert!(
            (0..500)
                .map(|step| f64::from(step) / 100.0)
                .all(|at| (keys.value_at(at) - curve(at)).abs() < 0.012)
        );
    }
}
