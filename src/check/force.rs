//! Forces that are too strong for as long as they last.
//!
//! The limits follow ASTM F2291 as hobby projects quote it. They are a guide, not a certification.

use std::ops::Range;

use super::{Finding, FindingKind, Subject};
use crate::ride::{Forces, Run, Sample, Seat};
use crate::words::{Decimal, Rows, tr};

/// The limits start here. A shorter jolt is allowed the same impulse as one of this length.
const SHORTEST: f64 = 0.2;
/// The times for which vertical and sideways g are weighed together.
const TOGETHER_SECONDS: [f64; 7] = [SHORTEST, 0.5, 1.0, 2.0, 4.0, 5.0, 12.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    IntoSeat,
    OutOfSeat,
    Sideways,
    IntoBackrest,
    IntoRestraint,
}

impl Direction {
    const ALL: [Self; 5] =
        [Self::IntoSeat, Self::OutOfSeat, Self::Sideways, Self::IntoBackrest, Self::IntoRestraint];

    /// Seconds held, and the g allowed for that long.
    fn points(self) -> &'static [(f64, f64)] {
        match self {
            Self::IntoSeat => &[
                (0.2, 6.0),
                (1.0, 6.0),
                (2.0, 4.0),
                (4.0, 4.0),
                (5.0, 3.0),
                (11.8, 3.0),
                (12.0, 2.0),
            ],
            Self::OutOfSeat => &[(0.2, 2.0), (0.5, 1.5), (4.0, 1.5), (7.0, 1.1)],
            Self::Sideways => &[(0.2, 3.0), (1.0, 3.0), (2.0, 2.0)],
            Self::IntoBackrest => &[
                (0.2, 6.0),
                (1.0, 6.0),
                (2.0, 4.0),
                (4.0, 4.0),
                (5.0, 3.0),
                (11.8, 3.0),
                (12.0, 2.5),
            ],
            Self::IntoRestraint => &[(0.2, 2.0), (0.5, 1.5)],
        }
    }

    pub fn limit(self, seconds: f64) -> f64 {
        let points = self.points();
        match points.iter().position(|(held, _)| *held >= seconds) {
            None => points[points.len() - 1].1,
            Some(0) => points[0].1 * SHORTEST / seconds,
            Some(next) => {
                let ((t0, g0), (t1, g1)) = (points[next - 1], points[next]);
                g0 + (g1 - g0) * (seconds - t0) / (t1 - t0)
            }
        }
    }

    fn of(self, forces: &Forces) -> f64 {
        match self {
            Self::IntoSeat => forces.vertical,
            Self::OutOfSeat => -forces.vertical,
            Self::Sideways => forces.lateral.abs(),
            Self::IntoBackrest => forces.longitudinal,
            Self::IntoRestraint => -forces.longitudinal,
        }
    }

    fn words(self) -> [String; 2] {
        match self {
            Self::IntoSeat => [tr!("into the seat"), tr!("Lengthen the bend, or slow the train.")],
            Self::OutOfSeat => {
                [tr!("out of the seat"), tr!("Lengthen the crest, or slow the train.")]
            }
            Self::Sideways => [tr!("sideways"), tr!("Bank it, or widen the turn.")],
            Self::IntoBackrest => [tr!("into the backrest"), tr!("Soften the launch.")],
            Self::IntoRestraint => [tr!("into the restraint"), tr!("Soften the brakes.")],
        }
    }
}

/// A stretch of track on which a limit is passed.
struct Excess {
    /// `None` for vertical and sideways together.
    direction: Option<Direction>,
    stretch: Range<f64>,
    seconds: f64,
    /// The forces at their weakest in the stretch.
    forces: Forces,
    /// As a multiple of the limit.
    ratio: f64,
}

impl Excess {
    fn overlaps(&self, other: &Self) -> bool {
        self.stretch.start <= other.stretch.end && other.stretch.start <= self.stretch.end
    }
}

/// What one seat goes through.
struct Record<'a> {
    samples: &'a [Sample],
    seat: Seat,
    offset: f64,
}

impl Record<'_> {
    fn forces(&self, index: usize) -> &Forces {
        &self.samples[index].forces[self.seat as usize]
    }

    /// Each sample stands for the time from halfway before it to halfway after it.
    fn seconds(&self, held: &Range<usize>) -> f64 {
        let edge = |index: usize| {
            self.samples[index.saturating_sub(1)]
                .time
                .midpoint(self.samples[index.min(self.samples.len() - 1)].time)
        };
        edge(held.end) - edge(held.start)
    }

    fn excess(
        &self,
        direction: Option<Direction>,
        held: &Range<usize>,
        weakest: usize,
        ratio: f64,
    ) -> Excess {
        let [from, to] =
            [held.start, held.end - 1].map(|index| self.samples[index].distance - self.offset);
        Excess {
            direction,
            stretch: from..to,
            seconds: self.seconds(held),
            forces: *self.forces(weakest),
            ratio,
        }
    }

    /// Weighs each sample's g against the whole time round it in which the g is no less.
    fn along(&self, direction: Direction, found: &mut Vec<Excess>) {
        let (count, always_allowed) = (self.samples.len(), direction.limit(f64::INFINITY));
        let strength =
            |index: usize| if index < count { direction.of(self.forces(index)) } else { f64::MIN };
        // Samples of rising strength, each with the start of the time for which it has been held.
        let mut rising: Vec<(usize, usize)> = Vec::new();
        for index in 0..=count {
            let (now, mut since) = (strength(index), index);
            while let Some((weakest, start)) = rising.pop_if(|(held, _)| strength(*held) >= now) {
                let ratio = strength(weakest) / direction.limit(self.seconds(&(start..index)));
                if ratio > 1.0 {
                    found.push(self.excess(Some(direction), &(start..index), weakest, ratio));
                }
                since = start;
            }
            if now > always_allowed {
                rising.push((index, since));
            }
        }
    }

    /// The two limits for a time are the half axes of an ellipse that the force must stay within.
    fn together(&self, seconds: f64, found: &mut Vec<Excess>) {
        let [down, up, side] = [Direction::IntoSeat, Direction::OutOfSeat, Direction::Sideways]
            .map(|way| way.limit(seconds));
        let squared = |index: usize| {
            let Forces { vertical, lateral, .. } = *self.forces(index);
            (vertical / if vertical > 0.0 { down } else { up }).powi(2) + (lateral / side).powi(2)
        };
        let mut next = 0;
        while let Some(start) = (next..self.samples.len()).find(|index| squared(*index) > 1.0) {
            next = (start..self.samples.len())
                .find(|index| squared(*index) <= 1.0)
                .unwrap_or(self.samples.len());
            if self.seconds(&(start..next)) >= seconds {
                let middle = start.midpoint(next);
                found.push(self.excess(None, &(start..next), middle, squared(middle).sqrt()));
            }
        }
    }
}

/// Of excesses that overlap, the worst speaks for all.
fn merged(mut excesses: Vec<Excess>) -> Vec<Excess> {
    excesses.sort_by(|a, b| a.stretch.start.total_cmp(&b.stretch.start));
    excesses.dedup_by(|next, kept| {
        let joins = next.overlaps(kept);
        if joins {
            let stretch = kept.stretch.start..kept.stretch.end.max(next.stretch.end);
            if next.ratio > kept.ratio {
                std::mem::swap(next, kept);
            }
            kept.stretch = stretch;
        }
        joins
    });
    excesses
}

pub(super) fn find(subject: Subject, run: &Run) -> Vec<Finding> {
    excesses(run).iter().map(|excess| describe(subject, excess)).collect()
}

/// Whether a run would give any force finding.
pub fn hurts(run: &Run) -> bool {
    !excesses(run).is_empty()
}

fn excesses(run: &Run) -> Vec<Excess> {
    let records = Seat::ALL.map(|seat| Record {
        samples: run.outward(),
        seat,
        offset: seat.offset(&run.train),
    });
    let gather = |search: &dyn Fn(&Record, &mut Vec<Excess>)| {
        let mut found = Vec::new();
        records.iter().for_each(|record| search(record, &mut found));
        merged(found)
    };
    let singles = Direction::ALL.map(|way| gather(&|record, found| record.along(way, found)));
    let mut together = gather(&|record, found| {
        TOGETHER_SECONDS.iter().for_each(|seconds| record.together(*seconds, found))
    });
    // Each list is in order and has no overlaps, so only one of it can be the first to overlap.
    let overlaps = |list: &Vec<Excess>, both: &Excess| {
        let next = list.partition_point(|single| single.stretch.end < both.stretch.start);
        list.get(next).is_some_and(|single| single.overlaps(both))
    };
    together.retain(|both| !singles.iter().any(|list| overlaps(list, both)));
    singles.into_iter().flatten().chain(together).collect()
}

fn describe(subject: Subject, excess: &Excess) -> Finding {
    let middle = excess.stretch.start.midpoint(excess.stretch.end);
    Finding::new(FindingKind::Force, subject, excess.stretch.clone(), middle, |place| {
        let (rows, seconds) = (
            Rows(place.segments.clone()),
            Decimal(excess.seconds, if excess.seconds < 0.2 { 2 } else { 1 }),
        );
        let Some(direction) = excess.direction else {
            return tr!(
                "{rows}: {vertical} g vertical with {lateral} g sideways for {seconds} s is {percent}% of the limit for both together. Bank it, or widen the bend.",
                rows,
                vertical = Decimal(excess.forces.vertical, 1),
                lateral = Decimal(excess.forces.lateral.abs(), 1),
                seconds,
                percent = (excess.ratio * 100.0).ceil(),
            );
        };
        let ([way, mend], decimals) = (direction.words(), if excess.ratio < 1.06 { 2 } else { 1 });
        let [force, limit] = [direction.of(&excess.forces), direction.limit(excess.seconds)]
            .map(|g| Decimal(g, decimals));
        tr!(
            "{rows}: {force} g {way} for {seconds} s, over the limit of {limit} g. {mend}",
            rows,
            force,
            way,
            seconds,
            limit,
            mend
        )
    })
}
