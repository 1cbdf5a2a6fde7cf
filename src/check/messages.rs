//! Findings in words: rows as people see them in the table, and advice that fits the row.

use std::ops::Range;

use glam::Vec3Swizzles;

use super::finding::{Finding, FindingDetail, MarginRun, Place, Stall, StallOutcome};
use super::force_messages::{describe_force, force_advice};
use super::piece_messages::describe_piece_fault;
use super::setting_messages::describe_idle_setting;
use super::site_messages::{describe_breach, describe_footing};
use super::walkway_messages::{
    describe_access_fault, describe_low_track, describe_support_on_path,
};
use crate::elements::Blueprint;
use crate::elements::shipped::lift::Lift;
use crate::i18n::tr;
use crate::parameters::Role;
use crate::park::{BuildWarning, Element, Park, Row, RowContent};
use crate::ride::{BlockFault, Drive};
use crate::structure::{FixtureKind, MAX_COLUMN_HEIGHT};
use crate::text::capitalise;
use crate::track::SegmentKind;
use crate::units::{Decimal, Length, SegmentNumbers, Speed};

impl Row {
    /// The row's name in a message, such as "the helix" or "the closure". `None` for a plain
    /// segment without a label, which has only its number.
    pub fn title(&self) -> Option<String> {
        let kind = match &self.content {
            RowContent::Segment(_) => self.label.as_ref().map(|_| tr!("the segment"))?,
            RowContent::Element(element) => {
                tr!("the {name}", name = crate::i18n::label("element", &element.spec.name))
            }
            RowContent::Closure(_) => tr!("the closure"),
        };
        Some(self.label.as_ref().map_or(kind.clone(), |label| format!("{kind} \"{label}\"")))
    }

    /// The row's name in a message, with the numbers of its `segments`.
    pub fn title_with_numbers(&self, segments: &Range<usize>) -> String {
        self.title().map_or(name_of_segments(segments), |title| {
            format!("{title} ({})", SegmentNumbers(segments.clone()))
        })
    }
}

/// Names one segment or several, numbered as in the table.
pub fn name_of_segments(segments: &Range<usize>) -> String {
    let rows = SegmentNumbers(segments.clone());
    if segments.len() > 1 { tr!("segments {rows}", rows) } else { tr!("segment {rows}", rows) }
}

impl Place {
    pub fn row_in<'a>(&self, park: &'a Park) -> Option<&'a Row> {
        Some(park.coasters.get(self.coaster)?.find_row(self.row?)?.0)
    }

    /// The title of the place's row, or else the numbers of its segments.
    pub fn name(&self, park: &Park) -> String {
        self.row_in(park).and_then(Row::title).unwrap_or_else(|| name_of_segments(&self.segments))
    }

    /// A singular phrase for the place, to be the subject of a sentence. `None` if `name` is
    /// singular already.
    fn singular_name(&self, park: &Park) -> Option<String> {
        let is_plural = self.segments.len() > 1 && self.row_in(park).and_then(Row::title).is_none();
        is_plural.then(|| {
            tr!("the track of segments {rows}", rows = SegmentNumbers(self.segments.clone()))
        })
    }

    /// The place's name, always with the numbers of its segments.
    fn label(&self, park: &Park) -> String {
        let title = self.row_in(park).and_then(Row::title);
        title.map_or_else(
            || self.name(park),
            |title| format!("{title} ({})", SegmentNumbers(self.segments.clone())),
        )
    }
}

impl Finding {
    /// Says where the problem is, how large it is and what would fix it. `park` is the one that was
    /// inspected.
    pub fn describe(&self, park: &Park) -> String {
        let place = self.place.label(park);
        let row = self.place.row_in(park);
        let element = row.and_then(Row::element);
        let subject = self.place.singular_name(park).unwrap_or_else(|| place.clone());
        let text = capitalise(&match self.detail {
            FindingDetail::RunsOff { speed, is_behind: true } => tr!(
                "The train runs backwards off the start of the track at {speed}. Put a taller spike there with `back-spike`, or slow the train.",
                speed = Speed(speed)
            ),
            FindingDetail::RunsOff { speed, .. } => tr!(
                "The train runs off the end of {place} at {speed}. Make it taller, or slow the train.",
                place,
                speed = Speed(speed)
            ),
            FindingDetail::FallsShort { below } => tr!(
                "The train turns back on {place}, {below} below the top, and never rides what follows. Give it more speed, or delete that track.",
                place,
                below = Length(below)
            ),
            FindingDetail::TooFewBlocks { blocks, trains, shortage: Some(short) } => {
                let needed = trains + 1;
                let missing = Length::rounded_up(short.missing_length);
                let count = tr!(
                    "{trains} trains need {needed} blocks, and the track has {blocks}.",
                    trains,
                    needed,
                    blocks
                );
                let rows = name_of_segments(&self.place.segments);
                match short.is_before_station {
                    true => tr!(
                        "{count} The block that ends on {rows} does not count: the stretch from there to the front of the station is {missing} too short for a train. Lengthen the platform, or take cars off.",
                        count,
                        rows,
                        missing
                    ),
                    false => tr!(
                        "{count} The block that ends on {rows} does not count: it is {missing} too short for a train to stand in. Lengthen it, or take cars off.",
                        count,
                        rows,
                        missing
                    ),
                }
            }
            FindingDetail::RollsBackIntoBlock => tr!(
                "The train rolls back onto {place}, where the next train may be waiting. Put more track between the two, swing less far, or run one train.",
                place
            ),
            FindingDetail::TooFewBlocks { blocks, trains, shortage: None } => tr!(
                "{trains} trains need {needed} blocks, and the track has {blocks}. Make a brake a block with `set block on`, or run fewer trains.",
                trains,
                needed = trains + 1,
                blocks
            ),
            FindingDetail::Block(BlockFault::CannotStop(speed)) => tr!(
                "{place} cannot stop a fast train, which leaves the block at {speed}. Lengthen it, or make it stronger.",
                place = subject,
                speed = Speed(speed)
            ),
            FindingDetail::Block(BlockFault::CannotRestart(distance)) => tr!(
                "A slow train that stops on {place} cannot get home, and stalls {distance} along. Raise the block, or lower what follows.",
                place,
                distance = Length(distance)
            ),
            FindingDetail::DriveSlips => tr!(
                "{place} is too weak to stop the train and hold it. Lengthen it, or give it more acceleration or force.",
                place = subject
            ),
            FindingDetail::Intersection { gap, overlap, riders_only, distances } => {
                let [here, there] = distances.map(Length);
                let gap = Length(gap);
                let rise = Length::rounded_up(overlap);
                let hits = self.describe_collision(park);
                match riders_only {
                    true => tr!(
                        "{hits}: there is no room for riders, at {here} and {there} along. Move them {rise} further apart.",
                        hits,
                        here,
                        there,
                        rise
                    ),
                    false => tr!(
                        "{hits}: they pass {gap} apart, at {here} and {there} along. Move them {rise} further apart.",
                        hits,
                        gap,
                        here,
                        there,
                        rise
                    ),
                }
            }
            FindingDetail::Fixture { fixture, depth, riders_only } => {
                let fixture = self.fixture_name(fixture, park);
                let depth = Length::rounded_up(depth);
                match riders_only {
                    true => tr!(
                        "riders on {place} can hit {fixture}. Move them {depth} further apart.",
                        place,
                        fixture,
                        depth
                    ),
                    false => tr!(
                        "{place} runs through {fixture}. Move them {depth} further apart.",
                        place = subject,
                        fixture,
                        depth
                    ),
                }
            }
            FindingDetail::Ground { depth, .. }
                if park.ground_height(self.position) > park.land_height(self.position.xz()) =>
            {
                tr!(
                    "{place} is too near the water, or under it. Raise it by {depth}, or lower the water.",
                    place = subject,
                    depth = Length::rounded_up(depth)
                )
            }
            FindingDetail::Ground { depth, riders_only: false } => tr!(
                "{place} runs into the ground. Raise it by {depth}.",
                place = subject,
                depth = Length::rounded_up(depth)
            ),
            FindingDetail::Ground { depth, .. } if element.is_some() => tr!(
                "riders on {place} can reach the ground. Raise it by {depth}.",
                place,
                depth = Length::rounded_up(depth)
            ),
            FindingDetail::Ground { depth, .. } => tr!(
                "riders on {place} can reach the ground. Raise it by {depth}, or bank it less.",
                place,
                depth = Length::rounded_up(depth)
            ),
            FindingDetail::Scenery { prop, length } => {
                let object = &park.scenery[prop].object;
                let [x, z] = park.scenery[prop].at.map(f64::round);
                tr!(
                    "{place} runs through the {object} at {x}, {z} for {length}. Move or delete the {object}.",
                    place = subject,
                    object,
                    x,
                    z,
                    length = Length(length)
                )
            }
            FindingDetail::Open { gap, angle } => tr!(
                "The end is {gap} and {angle}° from the start. Autocomplete can close the circuit.",
                gap = Length(gap),
                angle = Decimal(angle, if angle < 1.0 { 2 } else { 0 }),
            ),
            FindingDetail::Stall(stall) => describe_stall(
                stall,
                &place,
                row,
                park.coasters
                    .get(self.place.coaster)
                    .is_some_and(|coaster| coaster.settings.is_shuttle()),
            ),
            FindingDetail::Force { rule, forces, seconds, ratio } => {
                format!(
                    "{place}: {} {}",
                    describe_force(rule, &forces, seconds, ratio),
                    force_advice(rule, row)
                )
            }
            FindingDetail::Radius { radius, min } => tr!(
                "{place}: a radius of {radius} is too tight for the train, which needs {min}. Lengthen the bend, or shorten the cars.",
                place,
                radius = Length((radius * 10.0).floor() / 10.0),
                min = Length(min)
            ),
            FindingDetail::Unsupported { length, height } if height > MAX_COLUMN_HEIGHT => tr!(
                "{place} floats for {length}: it is {height} up, and no support is taller than {tallest}. Lower it.",
                place = subject,
                length = Length(length.round()),
                height = Length(height.round()),
                tallest = Length(MAX_COLUMN_HEIGHT)
            ),
            FindingDetail::Unsupported { length, .. } => tr!(
                "{place} floats for {length}, as no support has a clear way to the ground. Move it, or what is under it.",
                place = subject,
                length = Length(length.round())
            ),
            FindingDetail::ShortPlatform { platform, train } => tr!(
                "The train is {train} long, and the platform on {rows} only {platform}. Lengthen the platform, or take cars off.",
                train = Length(train),
                rows = name_of_segments(&self.place.segments),
                platform = Length(platform)
            ),
            FindingDetail::UnsuitableInversion => tr!(
                "{place} turns riders upside down, which the {vehicle} vehicle is not made for. Take the inversion out, or choose another vehicle.",
                place = subject,
                vehicle =
                    park.coasters[self.place.coaster].settings.vehicle.as_deref().unwrap_or("")
            ),
            FindingDetail::Site { rule, intruder, depth } => {
                // A breach may span many rows, and is named by the one that goes furthest.
                let worst =
                    self.place.row.and_then(|id| park.coasters[self.place.coaster].find_row(id));
                let worst = worst
                    .filter(|(row, _)| row.title().is_some())
                    .map(|(row, segments)| row.title_with_numbers(&segments));
                describe_breach(
                    &park.site,
                    rule,
                    intruder,
                    &worst.unwrap_or(subject),
                    Length::rounded_up(depth),
                )
            }
            FindingDetail::Footing { rule, length } => {
                describe_footing(&park.site, rule, &subject, Length(length.round()))
            }
            FindingDetail::Pin(miss) => {
                let coaster = &park.coasters[self.place.coaster];
                let pinned = coaster.rows_containing(&self.place.segments).start;
                tr!("{place} misses its pin: {miss}", place, miss = miss.describe(coaster, pinned))
            }
            FindingDetail::Headroom { feature, depth } => {
                describe_low_track(&subject, &park.grounds[feature], self.position, depth)
            }
            FindingDetail::SupportOnPath { feature, prop } => describe_support_on_path(
                &park.scenery[prop].object,
                &park.grounds[feature],
                self.position,
            ),
            FindingDetail::Access(fault) => describe_access_fault(fault, self.position),
            FindingDetail::Piece(fault) => describe_piece_fault(fault, &subject),
            FindingDetail::Setting(setting) => describe_idle_setting(
                setting,
                &subject,
                park.coasters
                    .get(self.place.coaster)
                    .and_then(|own| own.settings.duel.as_deref())
                    .unwrap_or_default(),
            ),
            FindingDetail::Element(warning) => describe_warning(warning, &place, element),
        });
        match self.only_in {
            Some(MarginRun::Slow) => tr!("When empty, cold and into the wind: {text}", text),
            Some(MarginRun::Fast) => tr!("When full and warm: {text}", text),
            None => text,
        }
    }

    /// Names the fixture that is hit, as in "the station at segment 1 of Red Arrow".
    fn fixture_name(&self, fixture: FixtureKind, park: &Park) -> String {
        let theirs = self.other.as_ref().unwrap_or(&self.place);
        let mut place = match fixture {
            FixtureKind::Station => name_of_segments(&theirs.segments),
            FixtureKind::Tunnel | FixtureKind::Catwalk | FixtureKind::Pool => theirs.label(park),
        };
        if theirs.coaster != self.place.coaster {
            place = tr!(
                "{second} of {name}",
                second = place,
                name = park.coaster_title(theirs.coaster)
            );
        }
        match fixture {
            FixtureKind::Station => tr!("the station at {place}", place),
            FixtureKind::Tunnel => tr!("the tunnel's lining at {place}", place),
            FixtureKind::Catwalk => tr!("the catwalk or the motor of {place}", place),
            FixtureKind::Pool => tr!("the pool of {place}", place),
        }
    }

    /// Says what hits what, as in "the helix hits the lift (segments 41 and 4)".
    fn describe_collision(&self, park: &Park) -> String {
        let (ours, theirs) = (&self.place, self.other.as_ref().unwrap_or(&self.place));
        let first = ours.singular_name(park).unwrap_or_else(|| ours.name(park));
        let mut second = theirs.name(park);
        if ours.coaster != theirs.coaster {
            second = tr!("{second} of {name}", second, name = park.coaster_title(theirs.coaster));
        } else if ours.row == theirs.row {
            second = tr!("itself");
        }
        let hits = tr!("{first} hits {second}", first, second);
        if self.places().all(|place| place.row_in(park).and_then(Row::title).is_none()) {
            return hits;
        }
        let [first, second] = [ours, theirs].map(|place| SegmentNumbers(place.segments.clone()));
        tr!("{hits} (segments {first} and {second})", hits, first, second)
    }
}

fn describe_stall(stall: Stall, place: &str, row: Option<&Row>, is_shuttle: bool) -> String {
    let (below, outcome) = match stall {
        Stall::CannotRun(error) => return error.to_string(),
        Stall::Overran { speed } => {
            let braking =
                speed * speed / (2.0 * Drive::default_for(SegmentKind::Brake).acceleration);
            return tr!(
                "The train passes the platform at {speed}, too fast to stop. Put {length} of Brake before it.",
                speed = Speed(speed),
                length = Length(braking.ceil())
            );
        }
        Stall::Stops { below, outcome: then } => (below, then),
    };
    let after = match outcome {
        StallOutcome::RollsOff => tr!("rolls back off the track"),
        StallOutcome::Swings => tr!("swings to and fro"),
        StallOutcome::RollsBack => tr!("rolls back"),
        StallOutcome::Stays => tr!("stays there"),
    };
    let advice = match row.map(|row| &row.content) {
        Some(RowContent::Closure(_)) => tr!("Close it another way."),
        Some(RowContent::Element(element)) => {
            element_stall_advice(element, below > 0.0, is_shuttle)
        }
        _ if below > 0.0 => tr!("Lower the hill, or make it a Lift."),
        _ => tr!("Add a slope, a Lift or a Launch."),
    };
    match below > 0.0 {
        true => tr!(
            "The train stalls on {place}, {rise} below the top, and {after}. {advice}",
            place,
            rise = Length(below),
            after,
            advice
        ),
        false => tr!(
            "The train runs out of speed on {place} and {after}. {advice}",
            place,
            after,
            advice
        ),
    }
}

fn element_stall_advice(element: &Element, is_below_crest: bool, is_shuttle: bool) -> String {
    let (blueprint, values) = Blueprint::for_element(element);
    if is_below_crest && (values.has(Role::Airtime) || values.has(Role::HillSize)) {
        tr!("Lower the hill, or enter it faster.")
    } else if blueprint.is_dead_end && is_shuttle {
        tr!("Give it the speed to get back to the platform, or take out the brakes on its way.")
    } else if blueprint.is_dead_end {
        tr!("If it is meant to, use `set-coaster operation shuttle`.")
    } else if blueprint.is::<Lift>() {
        tr!("Make it a Lift again.")
    } else if values.get(Role::Rise).is_some_and(|rise| rise > 1.0) {
        tr!("Let it end lower, or enter it faster.")
    } else if values.has(Role::Scale) {
        tr!("Make it smaller, or enter it faster.")
    } else {
        tr!("Enter it faster: from a higher lift, after a launch, or earlier in the ride.")
    }
}

fn describe_warning(warning: BuildWarning, place: &str, element: Option<&Element>) -> String {
    let values = element.map(|element| Blueprint::for_element(element).1).unwrap_or_default();
    if let Some(problem) = values.size_error(warning) {
        return tr!("{place} misses its size: {problem}.", place, problem);
    }
    match (warning, values.get(Role::G), values.get(Role::To)) {
        (BuildWarning::Slope(slope), ..) => tr!(
            "{place} is {slope}° steep, and cannot get to {asked}°. Start it higher, turn it less, or give it more g.",
            place,
            slope = Decimal(slope, 0),
            asked = Decimal(values.get(Role::Slope).unwrap_or(0.0), 0)
        ),
        (BuildWarning::TooSlow(speed), ..) => tr!(
            "at {speed}, the train is too slow to build {place} for, so it is sized for a faster one. Enter it faster, or ask less of it.",
            speed = Speed(speed),
            place
        ),
        (BuildWarning::Force(g), Some(asked), _) => tr!(
            "{place} pulls {g} g, and not the {asked} g that it asks for. Change its g, or the speed before it.",
            place,
            g = Decimal(g, 1),
            asked = Decimal(asked, 1)
        ),
        (BuildWarning::Force(g), ..) => tr!(
            "{place} cannot give the forces that it asks for, and pulls {g} g. Ask less of it, or change the speed before it.",
            place,
            g = Decimal(g, 1)
        ),
        (BuildWarning::Rise(rise), ..) => tr!(
            "{place} rises by {rise}, and cannot make it {asked}. Change its `rise`.",
            place,
            rise = Length(rise),
            asked = Length(values.get(Role::Rise).unwrap_or(0.0))
        ),
        (BuildWarning::Goal(goal, has), ..) => tr!(
            "{place} misses its goal: its {goal} at the end is {has}. Free more of it, or change the goal.",
            place,
            goal = crate::i18n::label("parameter", goal.name()),
            has = goal.format_value(has)
        ),
        (BuildWarning::Height(height), _, Some(asked)) => tr!(
            "{place} ends {height} above the ground, and cannot get to {asked}. Change its `to`.",
            place,
            height = Length(height),
            asked = Length(asked)
        ),
        _ if element.is_some_and(|element| Blueprint::for_element(element).0.ends_branch()) => tr!(
            "{place} has no branch to come back out of. It needs a `switch` before it, and between the two some track with no moving piece or splash.",
            place
        ),
        _ => tr!(
            "{place} cannot be built as it asks from here, so a straight stands in for it. Change its values.",
            place
        ),
    }
}
