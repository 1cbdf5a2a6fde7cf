//! Which changes are worth trying for each kind of finding.
//!
//! The `SIZE_` constants are parts of `Candidate::size`, in equivalent metres of height.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::elements::{EditableElement, InsertionPoint};
use super::remedy::{Candidate, Candidates, Remedy};
use super::segments::{PlainStretch, retype, soften_drive};
use super::station::{lengthen_platform, shorten_train};
use crate::check::{Analysis, Direction, Finding, FindingDetail, ForceRule, Place, Stall};
use crate::edit::Edit;
use crate::elements::Blueprint;
use crate::i18n::tr;
use crate::park::{BuildWarning, Coaster, Operation, Settings};
use crate::ride::{BlockFault, SimulationError};
use crate::shaping::velocity_head;
use crate::track::{CentreLine, DriveProgram, Segment, SegmentKind};
use crate::units::{Length, SegmentNumbers};

/// How many rows before a finding's own are tried too.
const MAX_ROWS_BACK: usize = 4;
/// Added to a candidate's size for each row between it and the finding.
const SIZE_PER_ROW_BACK: f64 = 1.5;
/// Added to the size of a change to the lift: the designer chose that first, so it is changed last.
const SIZE_OF_CHANGING_LIFT: f64 = 12.0;
const SIZE_OF_MOVING_COASTER: f64 = 5.0;
const SIZE_OF_NEW_CLOSURE: f64 = 0.5;
const SIZE_OF_CLOSING_SOONER: f64 = 20.0;
const SIZE_PER_SMOOTHING_METRE: f64 = 0.3;
const SIZE_OF_TUNNEL: f64 = 15.0;
const SIZE_OF_DELETING: f64 = 25.0;
/// A tunnel is wider than the train, and so starts this many metres before the train would hit.
const TUNNEL_MARGIN: f64 = 6.0;
/// The factors by which plain segments are made larger.
const ENLARGEMENT_FACTORS: [f64; 5] = [1.15, 1.3, 1.6, 2.0, 3.0];
/// The slope of a spike that is put behind the station, in degrees.
const SPIKE_SLOPE: f64 = 80.0;

/// Gathers the candidates for one place of a finding. `row` is the row where the finding is worst.
struct CandidateCollector<'a> {
    coaster: &'a Coaster,
    path: CentreLine,
    place: &'a Place,
    row: usize,
    out: Candidates,
}

/// The changes that might clear `finding`, smallest first.
pub(super) fn candidates(analysis: &Analysis, finding: &Finding) -> Vec<Candidate> {
    let mut all = Vec::new();
    for place in finding.places().collect::<Vec<_>>().into_iter().rev() {
        let coaster = &analysis.park.coasters[place.coaster];
        let Ok(path) = coaster.exact_path() else { continue };
        let row = coaster.rows.iter().position(|row| Some(row.id) == place.row).unwrap_or(0);
        let out = Candidates { coaster: place.coaster, size_penalty: 0.0, all: Vec::new() };
        let mut collector = CandidateCollector { coaster, path, place, row, out };
        collector.gather(analysis, finding);
        all.append(&mut collector.out.all);
    }
    all.sort_by(|a, b| a.size.total_cmp(&b.size));
    // Two places in one row, or near each other, produce duplicates.
    let mut seen = std::collections::BTreeSet::new();
    all.retain(|candidate| {
        seen.insert((candidate.coaster, candidate.description.clone(), candidate.size.to_bits()))
    });
    all
}

impl CandidateCollector<'_> {
    fn gather(&mut self, analysis: &Analysis, finding: &Finding) {
        let overran = matches!(finding.detail, FindingDetail::Stall(Stall::Overran { .. }));
        // A new closure would lose any drive programs that the user has set on this one.
        let is_plain = |segment: &Segment| {
            segment.drive_program.wait.is_none() && segment.drive_program.passes.is_empty()
        };
        let is_replaceable =
            self.coaster.closure().is_some_and(|closure| closure.segments().iter().all(is_plain));
        let lacks_blocks = matches!(finding.detail, FindingDetail::TooFewBlocks { .. });
        if is_replaceable && lacks_blocks {
            self.out.add(
                SIZE_OF_NEW_CLOSURE,
                tr!("close it again, with the block brakes that the trains need"),
                Remedy::Close,
            );
        }
        let last = self.coaster.rows.last().and_then(|row| row.element());
        if last.is_some_and(|element| Blueprint::for_element(element).0.is_dead_end)
            && !self.coaster.settings.is_shuttle()
            && self.path.pieces().faults.is_empty()
        {
            let settings =
                Settings { operation: Operation::Shuttle, ..self.coaster.settings.clone() };
            self.out.add_edit(0.0, tr!("run it as a shuttle"), Edit::Settings(Box::new(settings)));
        }
        if is_replaceable && (overran || self.place.segments.end > self.coaster.closure_start()) {
            self.out.add(SIZE_OF_NEW_CLOSURE, tr!("close it another way"), Remedy::Close);
            let description =
                tr!("take back the last segments before the closure, and close it from there");
            self.out.add(SIZE_OF_CLOSING_SOONER, description, Remedy::CloseSooner);
        }
        match finding.detail {
            FindingDetail::Open { .. } => {
                self.out.add(0.0, tr!("close the circuit"), Remedy::Close)
            }
            _ if self.coaster.rows.is_empty() => {}
            FindingDetail::Intersection { overlap, .. } => self.move_aside(overlap),
            FindingDetail::Unsupported { .. } => {
                self.move_aside(2.0);
                self.lower_coaster(analysis);
            }
            FindingDetail::ShortPlatform { platform, train } => {
                lengthen_platform(&mut self.out, self.coaster, train - platform);
                shorten_train(&mut self.out, self.coaster, train - platform);
            }
            // Whether the inversion or the vehicle should go is for the designer to say.
            FindingDetail::UnsuitableInversion => {}
            // The message names the parameter to change, and a piece keeps no other shape.
            FindingDetail::Piece(_) | FindingDetail::Setting(_) => {}
            // The cure is to lay a path or to move an object, and no change to the track.
            FindingDetail::Access(_) | FindingDetail::SupportOnPath { .. } => {}
            FindingDetail::Headroom { depth, .. } => {
                self.raise_above_ground(depth);
                self.move_aside(2.0);
            }
            FindingDetail::Fixture { depth, .. } | FindingDetail::Site { depth, .. } => {
                self.move_aside(depth)
            }
            FindingDetail::Pin(_) | FindingDetail::Footing { .. } => self.move_aside(2.0),
            FindingDetail::Ground { depth, .. } => {
                self.raise_above_ground(depth);
                self.add_tunnel(&analysis.paths[self.place.coaster]);
            }
            FindingDetail::Scenery { prop, .. } => {
                self.move_object(analysis, finding, prop);
                self.move_aside(2.0);
                self.add_tunnel(&analysis.paths[self.place.coaster]);
            }
            FindingDetail::Force { rule, .. } => {
                if matches!(rule, ForceRule::Onset | ForceRule::Reversal(_) | ForceRule::RollRate) {
                    self.smooth();
                }
                self.reduce_forces(rule.direction())
            }
            FindingDetail::RunsOff { speed, is_behind: true }
                if self.coaster.segment(0).kind == SegmentKind::Platform =>
            {
                let reach = analysis.statistics[self.place.coaster]
                    .map_or(speed, |statistics| statistics.top_speed);
                let height = (velocity_head(reach) + self.coaster.settings.train.span()).ceil();
                let description =
                    tr!("put a spike of {height} behind the station", height = Length(height));
                self.out.add_edit(
                    1.0,
                    description,
                    Edit::BackSpike { at: 0, height, slope: SPIKE_SLOPE },
                );
            }
            FindingDetail::RunsOff { .. } => {
                let element = |out: &mut Candidates, editable: &EditableElement| {
                    editable.lengthen_spike(out, &[3.0, 8.0, 20.0])
                };
                self.for_nearby_rows(element, |_, _| {});
                self.for_plain_stretch(|out, stretch| stretch.enlarge(out, &ENLARGEMENT_FACTORS));
            }
            FindingDetail::TooFewBlocks { blocks, shortage: short, .. } => {
                self.add_block(blocks);
                if let Some(short) = short {
                    shorten_train(&mut self.out, self.coaster, short.missing_length);
                    if short.is_before_station {
                        lengthen_platform(&mut self.out, self.coaster, short.missing_length);
                    } else {
                        let more = (short.missing_length + 1.0).ceil();
                        self.for_nearby_rows(
                            |_, _| {},
                            |out, gap| gap.insert_straight(out, &[more]),
                        );
                    }
                }
            }
            FindingDetail::RollsBackIntoBlock => self.run_fewer_trains(1),
            FindingDetail::Block(BlockFault::CannotRestart(_)) => {
                self.add_block(self.coaster.settings.train_count())
            }
            FindingDetail::Block(BlockFault::CannotStop(_)) | FindingDetail::DriveSlips => {
                self.strengthen_drive()
            }
            FindingDetail::Radius { .. } => self.reduce_forces(Some(Direction::IntoSeat)),
            FindingDetail::Stall(Stall::CannotRun(SimulationError::NoStart)) => {
                retype(&mut self.out, self.coaster.segments_of(0..1), SegmentKind::Platform)
            }
            FindingDetail::Stall(Stall::CannotRun(_)) => {}
            FindingDetail::Stall(Stall::Overran { .. }) => self.add_brakes(),
            FindingDetail::Stall(Stall::Stops { .. })
            | FindingDetail::FallsShort { .. }
            | FindingDetail::Element(BuildWarning::TooSlow(_)) => self.speed_up(),
            FindingDetail::Element(warning) => {
                EditableElement::new(self.coaster, self.row)
                    .inspect(|element| element.resolve_warning(&mut self.out, warning));
                self.move_aside(1.0);
            }
        }
    }

    /// Visits the finding's own row and some before it: `element` with each editable element, and
    /// `gap` with the insertion point before each row.
    fn for_nearby_rows(
        &mut self,
        mut element: impl FnMut(&mut Candidates, &EditableElement),
        mut gap: impl FnMut(&mut Candidates, &InsertionPoint),
    ) {
        for (back, row) in (0..=self.row).rev().take(MAX_ROWS_BACK + 1).enumerate() {
            self.out.size_penalty = SIZE_PER_ROW_BACK * back as f64;
            InsertionPoint::before(self.coaster, row).inspect(|before| gap(&mut self.out, before));
            if let Some(editable) = EditableElement::new(self.coaster, row) {
                self.out.size_penalty +=
                    if editable.is_lift() { SIZE_OF_CHANGING_LIFT } else { 0.0 };
                element(&mut self.out, &editable);
            }
        }
        self.out.size_penalty = 0.0;
    }

    fn for_plain_stretch(&mut self, visit: impl FnOnce(&mut Candidates, &PlainStretch)) {
        if let Some(stretch) =
            PlainStretch::new(self.coaster, &self.path, self.row, &self.place.segments)
        {
            visit(&mut self.out, &stretch);
        }
    }

    fn move_aside(&mut self, overlap: f64) {
        let rise = |more: f64| ((overlap + more) * 2.0).ceil() / 2.0;
        let small_rise = rise(0.3);
        let more = rise(1.8);
        let large_rise = rise(4.0);
        let element = |out: &mut Candidates, editable: &EditableElement| {
            editable.raise(out, &[small_rise, -small_rise, more, -more, large_rise]);
            editable.change_g(out, &[-0.3, 0.3, -0.6, 0.6]);
            editable.change_turn(out, &[-10.0, 10.0, -25.0, 25.0, -45.0, 45.0]);
            editable.change_slope(out, &[-8.0, 8.0]);
            editable.resize(out, &[0.85, 1.2]);
            editable.flip(out);
        };
        self.for_nearby_rows(element, |out, gap| gap.insert_straight(out, &[6.0, 15.0, 30.0]));
        self.for_plain_stretch(|out, stretch| stretch.bump(out, &[small_rise, more, large_rise]));
    }

    fn raise_above_ground(&mut self, depth: f64) {
        let rise = |more: f64| ((depth + more) * 10.0).ceil() / 10.0;
        let small_rise = rise(0.2);
        let more = rise(1.0);
        let element = |out: &mut Candidates, editable: &EditableElement| {
            editable.raise(out, &[small_rise, more, rise(3.0)]);
            editable.change_g(out, &[0.3, 0.6]);
        };
        self.for_nearby_rows(element, |_, _| {});
        self.for_plain_stretch(|out, stretch| stretch.bump(out, &[small_rise, more]));
        let mut settings: Box<Settings> = self.coaster.settings.clone().into();
        settings.start.position += DVec3::Y * small_rise;
        let description = tr!("raise the whole coaster by {amount}", amount = Length(small_rise));
        self.out.add_edit(
            SIZE_OF_MOVING_COASTER + small_rise,
            description,
            Edit::Settings(settings),
        );
    }

    /// Proposes lowering the whole coaster, until its lowest point is as near to the ground as a
    /// valley would be.
    fn lower_coaster(&mut self, analysis: &Analysis) {
        let park = &analysis.park;
        let outline = self.path.outline(0..self.path.arcs().len(), 0.5);
        let lowest =
            outline.iter().map(|at| at.y - park.ground_height(*at)).fold(f64::MAX, f64::min);
        let fall = (lowest - park.envelope(self.place.coaster).valley_height()).floor();
        if fall > 0.0 {
            let mut settings: Box<Settings> = self.coaster.settings.clone().into();
            settings.start.position.y -= fall;
            let description = tr!("lower the whole coaster by {amount}", amount = Length(fall));
            self.out.add_edit(SIZE_OF_MOVING_COASTER, description, Edit::Settings(settings));
        }
    }

    fn add_tunnel(&mut self, path: &CentreLine) {
        let stretch = &self.place.stretch;
        let rows = path.segments_in(
            &((stretch.start - TUNNEL_MARGIN).max(0.0)
                ..(stretch.end + TUNNEL_MARGIN).min(path.length())),
        );
        let description = tr!("cut a tunnel for {rows}", rows = SegmentNumbers(rows.clone()));
        self.out.add_edit(SIZE_OF_TUNNEL, description, Edit::Tunnel(rows, true));
    }

    fn move_object(&mut self, analysis: &Analysis, finding: &Finding, index: usize) {
        let prop = &analysis.park.scenery[index];
        let object = &prop.object;
        let at = DVec2::from(prop.at);
        let across = analysis.paths[self.place.coaster]
            .frame(self.place.stretch.start)
            .front
            .xz()
            .perp()
            .normalize_or(DVec2::X);
        let away = across * across.dot(at - finding.position.xz()).signum();
        for metres in [2.0, 4.0, 7.0, 12.0, -7.0, -12.0] {
            let description = tr!(
                "move the {object} aside by {amount}",
                object,
                amount = Length(f64::abs(metres))
            );
            let place = ((at + away * metres) * 10.0).round() / 10.0;
            self.out.add(
                f64::abs(metres) / 10.0,
                description,
                Remedy::MoveOrDeleteObject(index, Some(place)),
            );
        }
        self.out.add(
            SIZE_OF_DELETING,
            tr!("delete the {object}", object),
            Remedy::MoveOrDeleteObject(index, None),
        );
    }

    /// Proposes making each run of brakes a block, or running only as many trains as `blocks`
    /// blocks allow.
    fn add_block(&mut self, blocks: usize) {
        let segments = Vec::from_iter(self.coaster.segments());
        let mut first = 0;
        for run in segments.chunk_by(|a, b| a.kind == b.kind) {
            let rows = first..first + run.len();
            first = rows.end;
            if run[0].kind == SegmentKind::Brake && !run[0].drive_program.ends_block {
                let description =
                    tr!("make the brakes on {rows} a block", rows = SegmentNumbers(rows.clone()));
                self.out.add_edit(
                    1.0,
                    description,
                    Edit::SetDriveProgram(
                        rows,
                        DriveProgram { ends_block: true, ..run[0].drive_program },
                    ),
                );
            }
        }
        self.run_fewer_trains(blocks.saturating_sub(1).max(1) as u32);
    }

    fn run_fewer_trains(&mut self, trains: u32) {
        let more_trains = trains - 1;
        let settings =
            Box::new(Settings { extra_trains: more_trains, ..self.coaster.settings.clone() });
        self.out.add_edit(
            SIZE_OF_DELETING,
            tr!("set the number of trains to {count}", count = trains),
            Edit::Settings(settings),
        );
    }

    fn strengthen_drive(&mut self) {
        let rows = self.place.segments.clone();
        for acceleration in [7.0, 9.0, 12.0] {
            let drives = self.coaster.segments().take(rows.end).skip(rows.start);
            let segments =
                drives.map(|old| Segment { acceleration: Some(acceleration), ..*old }).collect();
            let description = tr!(
                "give {rows} a strength of {acceleration} m/s²",
                rows = SegmentNumbers(rows.clone()),
                acceleration
            );
            self.out.add_edit(
                acceleration / 5.0,
                description,
                Edit::Set { first: rows.start, segments },
            );
        }
        self.for_nearby_rows(|out, editable| editable.resize(out, &[1.3, 1.6, 2.0]), |_, _| {});
    }

    fn smooth(&mut self) {
        let current = self.coaster.settings.shaping.smoothing;
        let widest = self.coaster.rows[self.row]
            .segments()
            .iter()
            .filter_map(|segment| segment.smoothing)
            .fold(current.max(4.0), f64::max);
        self.for_nearby_rows(
            |out, element| element.smooth(out, widest, &[1.2, 1.5, 2.0]),
            |_, _| {},
        );
        for metres in [8.0, 12.0, 16.0, 20.0].into_iter().filter(|metres| *metres > current) {
            let mut settings: Box<Settings> = self.coaster.settings.clone().into();
            settings.shaping.smoothing = metres;
            let description =
                tr!("smooth the whole coaster over {amount}", amount = Length(metres));
            self.out.add_edit(
                SIZE_PER_SMOOTHING_METRE * (metres - current),
                description,
                Edit::Settings(settings),
            );
        }
    }

    fn reduce_forces(&mut self, direction: Option<Direction>) {
        match direction {
            Some(Direction::IntoBackrest) => soften_drive(
                &mut self.out,
                self.coaster,
                &self.place.segments,
                &[SegmentKind::Launch, SegmentKind::Lift],
            ),
            Some(Direction::IntoRestraint) => soften_drive(
                &mut self.out,
                self.coaster,
                &self.place.segments,
                &[SegmentKind::Brake, SegmentKind::Platform],
            ),
            _ => {}
        }
        let is_sideways = matches!(direction, None | Some(Direction::Sideways));
        let element = |out: &mut Candidates, editable: &EditableElement| {
            editable.change_g(out, &[-0.2, -0.4, -0.7, -1.1]);
            editable.soften_airtime(out, &[0.2, 0.5]);
            editable.resize(out, &[1.15, 1.3, 1.6, 2.0]);
            editable.raise(out, &[3.0, 6.0]);
            editable.change_turn(out, &[-25.0, 25.0]);
            if is_sideways {
                editable.bank(out);
            }
        };
        self.for_nearby_rows(element, |out, gap| {
            gap.insert_drive(out, &[-2.0, -4.0, -7.0, -11.0]);
            gap.insert_straight(out, &[8.0]);
        });
        self.for_plain_stretch(|out, stretch| {
            stretch.enlarge(out, &ENLARGEMENT_FACTORS);
            if is_sideways {
                stretch.bank(out);
            }
        });
    }

    fn speed_up(&mut self) {
        let element = |out: &mut Candidates, editable: &EditableElement| {
            editable.raise(out, &[-1.5, -3.0, -5.0, -8.0]);
            editable.change_slope(out, &[-8.0, -16.0]);
            editable.change_g(out, &[0.4, 0.8]);
            editable.resize(out, &[0.85, 0.7, 0.5]);
        };
        self.for_nearby_rows(element, |out, gap| {
            gap.insert_drive(out, &[2.0, 4.0, 6.0, 9.0, 13.0, 18.0])
        });
        self.for_plain_stretch(|out, stretch| stretch.make_lift(out));
        self.out.size_penalty = SIZE_OF_CHANGING_LIFT;
        let lift = (0..self.row)
            .rev()
            .filter_map(|row| EditableElement::new(self.coaster, row))
            .find(EditableElement::is_lift);
        lift.inspect(|lift| lift.raise(&mut self.out, &[1.0, 2.0, 3.0, 5.0, 8.0, 12.0]));
    }

    /// Proposes making brakes of ever more of the track before the platform.
    fn add_brakes(&mut self) {
        let kinds: Vec<SegmentKind> = self.coaster.segments().map(|segment| segment.kind).collect();
        let arrival = (1..kinds.len()).rfind(|at| {
            kinds[*at] == SegmentKind::Platform && kinds[at - 1] != SegmentKind::Platform
        });
        let end = arrival
            .filter(|_| {
                kinds[0] != SegmentKind::Platform || kinds.last() == Some(&SegmentKind::Platform)
            })
            .unwrap_or(kinds.len());
        for count in [1, 2, 3, 5, 8, 13, 21].into_iter().filter(|count| *count < end) {
            retype(&mut self.out, end - count..end, SegmentKind::Brake);
        }
    }
}
