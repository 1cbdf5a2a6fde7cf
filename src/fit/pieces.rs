//! Where a layout's switches and moving pieces are. Their parts lie close together by design.

use std::ops::Range;

use crate::layout::{Chain, Placement};
use crate::track::Special;

/// Stretches of a layout, by the metres along it.
#[derive(Default)]
pub(super) struct PieceStretches {
    /// For each piece, where the train comes onto it and where it leaves.
    ends: Vec<[Range<f64>; 2]>,
    /// The ways back out of branches, which take no room of their own.
    retraced: Vec<Range<f64>>,
}

impl PieceStretches {
    pub fn of(chain: &Chain, placement: &Placement) -> Self {
        let mut found = Self::default();
        let mut last_switch = 0.0..0.0;
        let mut start = 0.0;
        for (link, placed) in chain.links.iter().zip(&placement.links) {
            let stretch = start..start + placed.figures.length;
            start = stretch.end;
            let Some(last) = link.row.segments().last() else { continue };
            match last.special {
                Some(Special::Switch(_)) if last_switch.end == stretch.start => {
                    last_switch.end = stretch.end
                }
                Some(Special::Switch(_)) => last_switch = stretch,
                Some(Special::TurnRound | Special::Retrace) => found.retraced.push(stretch),
                Some(Special::SwitchExit) => {
                    let exit = stretch.end - last.length..stretch.end;
                    found.retraced.push(stretch.start..exit.start);
                    found.ends.push([last_switch.clone(), exit]);
                }
                Some(Special::Departure(_)) => found.ends.push([stretch.clone(), stretch]),
                _ => {}
            }
        }
        found
    }

    pub fn is_retraced(&self, distance: f64) -> bool {
        self.retraced.iter().any(|stretch| stretch.contains(&distance))
    }

    /// Whether both `distances` are within `reach` metres along the track of one piece.
    pub fn share_a_piece(&self, distances: [f64; 2], reach: f64) -> bool {
        let is_near = |end: &Range<f64>, distance: &f64| {
            (end.start - reach..end.end + reach).contains(distance)
        };
        self.ends.iter().any(|ends| {
            distances.iter().all(|distance| ends.iter().any(|end| is_near(end, distance)))
        })
    }
}
