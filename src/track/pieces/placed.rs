//! The switches, moving pieces and splash pools of one centre line, by distance.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::carrier::Carrier;
use super::special::Special;
use crate::track::arc::CircularArc;
use crate::track::frame::Frame;
use crate::track::stretch::overlap;

/// The metres by which the way back out of a branch may miss the switch, or a piece's two lengths may differ.
const FIT_TOLERANCE: f64 = 0.01;
/// The radians by which a piece that carries a train may bend or roll.
const STRAIGHTNESS_TOLERANCE: f64 = 1e-6;
/// The metres by which a switch slides its legs aside.
const SWITCH_TRAVEL: f64 = 2.2;

/// A piece that carries a train, or a transfer table.
#[derive(Clone, Debug)]
pub struct CarrierTrack {
    pub carrier: Carrier,
    /// The piece as the train comes onto it.
    pub arrival: Range<f64>,
    /// The piece once it has moved. `None` for a table that stays in place.
    pub departure: Option<Range<f64>>,
    /// The middle of the piece before it moves.
    pub centre: Frame,
}

/// A switch. Its branch runs from the end of `entry` to `dead_end`, and the way back from there to the start of `exit`.
#[derive(Clone, Debug)]
pub struct SwitchTrack {
    pub seconds: f64,
    pub entry: Range<f64>,
    pub dead_end: f64,
    pub exit: Range<f64>,
    /// How both legs slide, from being set for the entry to being set for the exit.
    pub slide: DVec3,
}

/// Why a train cannot follow a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteFault {
    /// The route does not come back out of a switch's branch.
    BranchLeadsNowhere,
    /// The segments of a piece do not fit together.
    BrokenPiece,
}

#[derive(Clone, Debug, Default)]
pub struct Pieces {
    pub carriers: Vec<CarrierTrack>,
    pub switches: Vec<SwitchTrack>,
    /// The stretch of each splash pool, and its drag in 1/m.
    pub splashes: Vec<(Range<f64>, f64)>,
    /// Each fault, with the index of the segment that has it.
    pub faults: Vec<(usize, RouteFault)>,
    /// The distances at which the line starts anew, in another place or facing another way.
    pub jumps: Vec<f64>,
    /// The jumps at which the train sets off the other way round.
    pub reversals: Vec<f64>,
    /// The stretches that are copies of earlier track.
    pub retraced: Vec<Range<f64>>,
    /// The stretches that move or are copies, and so stand on no supports.
    unfixed: Vec<Range<f64>>,
}

impl CarrierTrack {
    pub fn length(&self) -> f64 {
        self.arrival.end - self.arrival.start
    }

    /// Whether the piece moves with the train, and is not a table that it runs over.
    pub fn carries_train(&self) -> bool {
        self.departure.is_some()
    }

    /// The stretch of the route from where the train comes onto the piece to where it leaves.
    pub fn stretch(&self) -> Range<f64> {
        self.arrival.start..self.departure.as_ref().unwrap_or(&self.arrival).end
    }

    /// The front car's distance before and after the piece carries a train, whose end cars are `span` metres
    /// apart. A distance between the two stands for the same fraction of the time of the move.
    pub fn stops(&self, span: f64) -> Option<Range<f64>> {
        let stop = |stretch: &Range<f64>| stretch.start.midpoint(stretch.end) + span / 2.0;
        Some(stop(&self.arrival)..stop(self.departure.as_ref()?))
    }

    /// The piece's rigid motion after the fraction `travel` of its way.
    pub fn displacement(&self, travel: f64) -> DAffine3 {
        self.carrier.displacement(&self.centre, travel)
    }
}

fn add_stretch(stretches: &mut Vec<Range<f64>>, new: Range<f64>) {
    match stretches.last_mut().filter(|last| last.end == new.start) {
        Some(last) => last.end = new.end,
        None => stretches.push(new),
    }
}

fn any_contains(stretches: &[Range<f64>], distance: f64) -> bool {
    let next = stretches.partition_point(|stretch| stretch.end <= distance);
    stretches.get(next).is_some_and(|stretch| stretch.contains(&distance))
}

/// A centre line's segments, from which its pieces are found.
struct PieceFinder<'a> {
    arcs: &'a [CircularArc],
    joint_distances: &'a [f64],
}

impl PieceFinder<'_> {
    fn span(&self, segment: usize) -> Range<f64> {
        self.joint_distances[segment]..self.joint_distances[segment + 1]
    }

    /// The piece that `specials` start with, if it is whole.
    fn carrier(&self, specials: &[(usize, Special)]) -> Option<CarrierTrack> {
        let (carrier, first, last) = match *specials {
            [(first, Special::Table(carrier)), ..] => (carrier, first, first),
            [(first, Special::Arrival(carrier)), (last, Special::Departure(moved)), ..]
                if last == first + 1 && moved == carrier =>
            {
                (carrier, first, last)
            }
            _ => return None,
        };
        let arc = &self.arcs[first];
        let is_sound = |other: &CircularArc| {
            other.bend.max(other.roll.abs()) < STRAIGHTNESS_TOLERANCE
                && (other.length - arc.length).abs() < FIT_TOLERANCE
        };
        self.arcs[first..=last].iter().all(is_sound).then(|| CarrierTrack {
            carrier,
            arrival: self.span(first),
            departure: (last > first).then(|| self.span(last)),
            centre: arc.frame(arc.length / 2.0),
        })
    }

    /// The switch that `specials` start with, if the route comes back to it, and how many of them it has.
    fn switch(&self, specials: &[(usize, Special)]) -> Option<(SwitchTrack, usize)> {
        // The way in may have several segments, and so may the way out.
        let count_from = |first: usize, is_part: fn(&Special) -> bool| {
            let segments = specials.get(first).map_or(0, |(segment, _)| *segment)..;
            specials
                .iter()
                .skip(first)
                .zip(segments)
                .take_while(|((segment, special), expected)| {
                    segment == expected && is_part(special)
                })
                .count()
        };
        let entries = count_from(0, |special| matches!(special, Special::Switch(_)));
        let (&(entry, Special::Switch(seconds)), &(turn, Special::TurnRound)) =
            (specials.first()?, specials.get(entries)?)
        else {
            return None;
        };
        let way_back = count_from(entries, Special::is_retraced);
        let exits = count_from(entries + way_back, |special| *special == Special::SwitchExit);
        let exit = turn + way_back;
        let is_whole = specials.get(entries + way_back) == Some(&(exit, Special::SwitchExit))
            && self.arcs[exit].start.position.distance(self.arcs[entry + entries - 1].end.position)
                < FIT_TOLERANCE;
        let track = || {
            let start = self.arcs[entry].start;
            let side = (self.arcs[exit + exits - 1].end.position - start.position)
                .dot(start.right())
                .signum();
            SwitchTrack {
                slide: -start.right() * side * SWITCH_TRAVEL,
                seconds,
                entry: self.span(entry).start..self.span(entry + entries).start,
                dead_end: self.span(turn).start,
                exit: self.span(exit).start..self.span(exit + exits - 1).end,
            }
        };
        is_whole.then(|| (track(), entries + way_back + exits))
    }
}

impl Pieces {
    /// `specials` are in order, each with the index of its segment.
    pub(crate) fn new(
        specials: &[(usize, Special)],
        arcs: &[CircularArc],
        joint_distances: &[f64],
    ) -> Self {
        let finder = PieceFinder { arcs, joint_distances };
        let mut pieces = Self::default();
        let mut rest = specials;
        while let [(segment, special), later @ ..] = rest {
            let count = if let Special::Splash(drag) = special {
                pieces.splashes.push((finder.span(*segment), *drag));
                1
            } else if let Some(track) = finder.carrier(rest) {
                let count = 1 + usize::from(track.carries_train());
                pieces.carriers.push(track);
                count
            } else if let Some((track, count)) = finder.switch(rest) {
                pieces.switches.push(track);
                count
            } else {
                let is_remnant = |(_, next): &&(usize, Special)| {
                    next.is_retraced()
                        || matches!(next, Special::SwitchExit | Special::Departure(_))
                };
                let remnants = later.iter().take_while(is_remnant).count();
                let is_open = matches!(special, Special::Switch(_)) && remnants == 0;
                pieces.faults.push((
                    *segment,
                    if is_open { RouteFault::BranchLeadsNowhere } else { RouteFault::BrokenPiece },
                ));
                1 + remnants
            };
            rest = &rest[count..];
        }
        for (segment, special) in specials {
            pieces.add_segment(special, finder.span(*segment));
        }
        let carriers = pieces.carriers.iter().map(CarrierTrack::stretch);
        let switches =
            pieces.switches.iter().flat_map(|track| [track.entry.clone(), track.exit.clone()]);
        pieces.unfixed = carriers.chain(switches).chain(pieces.retraced.iter().cloned()).collect();
        pieces.unfixed.sort_by(|a, b| a.start.total_cmp(&b.start));
        pieces
    }

    fn add_segment(&mut self, special: &Special, span: Range<f64>) {
        if matches!(special, Special::TurnRound | Special::Departure(_)) {
            self.jumps.push(span.start);
        }
        if matches!(special, Special::TurnRound | Special::Departure(Carrier { reverse: true, .. }))
        {
            self.reversals.push(span.start);
        }
        if special.is_retraced() {
            add_stretch(&mut self.retraced, span);
        }
    }

    /// Whether the line jumps after the start of `stretch`, and no later than at its end.
    pub fn jumps_in(&self, stretch: &Range<f64>) -> bool {
        let next = self.jumps.partition_point(|jump| *jump <= stretch.start);
        self.jumps.get(next).is_some_and(|jump| *jump <= stretch.end)
    }

    pub fn is_retraced(&self, distance: f64) -> bool {
        any_contains(&self.retraced, distance)
    }

    /// Whether a picture of the track has a line from one end of a short `stretch` to the other.
    pub fn is_drawn_as_line(&self, stretch: &Range<f64>) -> bool {
        !self.jumps_in(stretch) && !self.is_retraced(stretch.start.midpoint(stretch.end))
    }

    /// Whether the track at `distance` is built there to stay: it does not move, and is no copy.
    pub fn is_fixed(&self, distance: f64) -> bool {
        !any_contains(&self.unfixed, distance)
    }

    /// The parts of `stretch` that are fixed.
    pub fn fixed_parts(&self, stretch: &Range<f64>) -> Vec<Range<f64>> {
        let first = self.unfixed.partition_point(|unfixed| unfixed.end <= stretch.start);
        let mut parts = Vec::new();
        let mut start = stretch.start;
        for unfixed in
            self.unfixed[first..].iter().take_while(|unfixed| unfixed.start < stretch.end)
        {
            parts.push(start..unfixed.start);
            start = unfixed.end;
        }
        parts.push(start..stretch.end);
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// Whether the train runs back car first at `distance`.
    pub fn is_backwards(&self, distance: f64) -> bool {
        self.reversals.partition_point(|reversal| *reversal <= distance) % 2 == 1
    }

    /// For each piece that has to move back after a train: the stretch in which the train uses it, and the seconds that takes.
    pub fn resets(&self) -> impl Iterator<Item = (Range<f64>, f64)> {
        let carriers = self
            .carriers
            .iter()
            .filter(|track| track.carries_train())
            .map(|track| (track.stretch(), track.carrier.seconds));
        carriers.chain(
            self.switches
                .iter()
                .map(|switch| (switch.entry.start..switch.exit.end, switch.seconds)),
        )
    }

    /// The piece that the route is on at `distance`.
    pub fn carrier_at(&self, distance: f64) -> Option<&CarrierTrack> {
        let next = self.carriers.partition_point(|track| track.stretch().end <= distance);
        self.carriers.get(next).filter(|track| track.stretch().contains(&distance))
    }

    /// The switch that the route has come to at `distance`, and has not yet left.
    pub fn switch_at(&self, distance: f64) -> Option<&SwitchTrack> {
        let next = self.switches.partition_point(|track| track.exit.end <= distance);
        self.switches.get(next).filter(|track| track.entry.start <= distance)
    }

    /// The whole of each splash pool that has a part in `stretch`.
    pub fn pools_in(&self, stretch: &Range<f64>) -> impl Iterator<Item = &Range<f64>> + use<'_> {
        let first = self.splashes.partition_point(|(pool, _)| pool.end <= stretch.start);
        let end = stretch.end;
        self.splashes[first..].iter().map(|(pool, _)| pool).take_while(move |pool| pool.start < end)
    }

    /// The mean drag of water over a step of `length` metres round `middle`, in 1/m.
    pub fn water_drag(&self, middle: f64, length: f64) -> f64 {
        let step = middle - length / 2.0..middle + length / 2.0;
        let first = self.splashes.partition_point(|(pool, _)| pool.end <= step.start);
        let wet = self.splashes[first..]
            .iter()
            .map_while(|(pool, drag)| Some((overlap(pool, &step)?, drag)));
        wet.map(|(part, drag)| drag * (part.end - part.start) / length).sum()
    }
}
