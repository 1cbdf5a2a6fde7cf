//! Forces that are too strong for as long as they last.

use std::ops::Range;

use super::finding::{Detail, Finding, MAX_OF_A_KIND, Subject};
use super::limits::{Direction, SHORTEST};
use crate::ride::{Forces, Run, Sample, Seat};

/// The times for which vertical and sideways g are weighed together.
const TOGETHER_SECONDS: [f64; 7] = [SHORTEST, 0.5, 1.0, 2.0, 4.0, 5.0, 12.0];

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
    let finding = |Excess { direction, stretch, seconds, forces, ratio }| {
        let middle = stretch.start.midpoint(stretch.end);
        Finding::new(Detail::Force { direction, forces, seconds, ratio }, subject, stretch, middle)
    };
    excesses(run).into_iter().take(MAX_OF_A_KIND).map(finding).collect()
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
