//! The open track that a job starts from.

use std::sync::Arc;

use glam::Vec3Swizzles;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::error::GenerateError;
use super::grammar::{Grammar, Layout};
use super::job::GeneratorJob;
use super::shuttle::add_back_lift;
use super::station_site::find_station_site;
use crate::check::{Finding, FindingKind};
use crate::closure::SearchContext;
use crate::landscape::valley;
use crate::numeric::random::uniform;
use crate::park::{Coaster, Operation, Park, RideRequest, Settings, Start, Train};
use crate::track::{Attitude, PathError};

/// The metres by which a platform is longer than its train.
const PLATFORM_MARGIN: f64 = 5.0;
/// The estimated time of a lap, with its dwell in the station.
const TYPICAL_LAP_SECONDS: f64 = 125.0;
/// The least time between departures: about what a train takes from the lift to the brakes.
const MIN_DISPATCH_SECONDS: f64 = 64.0;
/// To meet a requested capacity, a train may get up to this many times its cars.
const MAX_TRAIN_LENGTHENING: u32 = 2;
/// The most trains that are chosen to meet a requested capacity.
const MAX_TRAINS: f64 = 4.0;
/// Track is nearly level if the y of its unit `up` vector is over this.
const NEARLY_LEVEL_UP_Y: f64 = 0.98;
/// The metres by which a shuttle's back lift stays under a requested height limit.
const BACK_LIFT_HEADROOM: f64 = 6.0;
/// In metres.
const MIN_BACK_LIFT_HEIGHT: f64 = 5.0;

/// Extends a `Redo` job's segments to nearly level track at both ends, where elements start and end
/// most easily. Other jobs are returned unchanged.
pub(super) fn widen_to_level_track(
    park: &Park,
    job: &GeneratorJob,
) -> Result<GeneratorJob, PathError> {
    let GeneratorJob::Redo(index, segments) = job else { return Ok(job.clone()) };
    let path = park.coasters[*index].exact_path()?;
    let count = park.coasters[*index].segment_count();
    let is_level = |joint: &usize| path.joint(*joint).up.y > NEARLY_LEVEL_UP_Y;
    Ok(GeneratorJob::Redo(
        *index,
        (0..=segments.start).rfind(is_level).unwrap_or(0)
            ..(segments.end..count).find(is_level).unwrap_or(count),
    ))
}

/// Whether the generator may go on despite this finding in the existing track.
pub(super) fn can_be_inherited(finding: &Finding) -> bool {
    [FindingKind::Support, FindingKind::Platform, FindingKind::Inversion].contains(&finding.kind())
}

/// Returns the park with the open track that is to be grown until it meets its start.
pub(super) fn prepare_context(
    park: &Park,
    job: &GeneratorJob,
    request: &RideRequest,
    grammar: &Grammar,
) -> Result<SearchContext, GenerateError> {
    let mut park = park.clone();
    let (index, mut open_coaster) = match job {
        GeneratorJob::New => {
            let mut coaster = Coaster::starter();
            let follows_terrain = grammar.layouts.contains(&Layout::Terrain);
            coaster.settings.start.position += find_station_site(&park, follows_terrain)?;
            park.coasters.push(coaster.clone());
            (park.coasters.len() - 1, coaster)
        }
        GeneratorJob::Replace(index) => {
            let mut coaster = Coaster::starter();
            let old = &park.coasters[*index].settings;
            let lowest = park.ground_height(old.start.position) + coaster.settings.start.position.y;
            let attitude = Attitude { heading: old.start.attitude.heading, ..Default::default() };
            let start = Start {
                position: old.start.position.with_y(old.start.position.y.max(lowest)),
                attitude,
            };
            coaster.settings = Settings { start, shaping: coaster.settings.shaping, ..old.clone() };
            (*index, coaster)
        }
        GeneratorJob::Finish(index) => (*index, park.coasters[*index].without_closure()),
        GeneratorJob::Redo(index, segments) => {
            let mut coaster = park.coasters[*index].clone();
            let path = park.coasters[*index].exact_path()?;
            if !path.is_closed() {
                return Err(GenerateError::RedoNeedsCircuit);
            }
            // Listed from the end of the stretch, the circuit is an open track like any other.
            let start = path.joint(segments.end);
            coaster.settings.start = Start { position: start.position, attitude: start.attitude() };
            coaster.break_up_closure();
            let redone = coaster.isolate(segments);
            coaster.rows = [&coaster.rows[redone.end..], &coaster.rows[..redone.start]].concat();
            (*index, coaster)
        }
    };
    let is_whole = job.is_whole_ride();
    let vehicle = request.vehicle.as_deref().or(grammar.vehicle.as_deref().filter(|_| is_whole));
    if let Some(name) =
        vehicle.filter(|name| open_coaster.settings.vehicle.as_deref() != Some(name))
    {
        if !is_whole {
            return Err(GenerateError::VehicleAlreadySet);
        }
        let vehicle = park.library.find(name)?;
        open_coaster.settings.set_vehicle(name, &vehicle);
    }
    open_coaster.settings.style = grammar.track_style.clone().or(open_coaster.settings.style);
    configure_operation(&mut open_coaster, job, request, grammar)?;
    if is_whole && park.terrain.is_none() && grammar.layouts.contains(&Layout::Terrain) {
        park.coasters[index] = open_coaster.clone();
        park.terrain =
            Some(Arc::new(valley(&park, request.seed, open_coaster.settings.start.position.xz())?));
    }
    let context = SearchContext::new(&park, index, open_coaster)?;
    if context.path().is_closed() {
        return Err(GenerateError::AlreadyClosed);
    }
    // A shuttle does not get anywhere until it is finished.
    let is_blocking = |finding: &&Finding| {
        finding.kind() != FindingKind::Open
            && !can_be_inherited(finding)
            && !(grammar.is_shuttle && is_whole)
    };
    match context.check_current().findings.iter().find(is_blocking) {
        Some(finding) => {
            Err(GenerateError::BlockedByFinding { finding: finding.describe(&context.park) })
        }
        None => Ok(context),
    }
}

/// Sets a coaster's operation, and the trains, cars and platform length that the request needs. A
/// new shuttle may also get a back lift.
fn configure_operation(
    coaster: &mut Coaster,
    job: &GeneratorJob,
    request: &RideRequest,
    grammar: &Grammar,
) -> Result<(), GenerateError> {
    let settings = &mut coaster.settings;
    let is_whole = job.is_whole_ride();
    if is_whole || grammar.is_shuttle {
        settings.operation =
            if grammar.is_shuttle { Operation::Shuttle } else { Operation::Circuit };
    }
    if job.is_redo() && (grammar.is_shuttle || request.trains.is_some()) {
        return Err(GenerateError::RedoChangesOperation);
    }
    if grammar.is_shuttle && request.trains.is_some_and(|trains| trains > 1) {
        return Err(GenerateError::ShuttleWithSeveralTrains);
    }
    let usual_trains = grammar.trains.filter(|_| is_whole).unwrap_or(settings.extra_trains + 1);
    let mut trains = request.trains.unwrap_or(if grammar.is_shuttle { 1 } else { usual_trains });
    if let Some(capacity) = request.capacity.filter(|_| is_whole) {
        let train = &mut settings.train;
        let interval = |train: &Train| f64::from(train.seat_count()) * 3600.0 / capacity;
        let max_cars = train.cars * MAX_TRAIN_LENGTHENING;
        while interval(train)
            < if grammar.is_shuttle { TYPICAL_LAP_SECONDS } else { MIN_DISPATCH_SECONDS }
            && train.cars < max_cars.min(50)
        {
            train.cars += 1;
        }
        let trains_needed = (TYPICAL_LAP_SECONDS / interval(train)).ceil().min(MAX_TRAINS) as u32;
        trains = request.trains.unwrap_or(if grammar.is_shuttle { 1 } else { trains_needed });
    }
    settings.extra_trains = trains - 1;
    if is_whole {
        let length = (settings.train.length() + PLATFORM_MARGIN).ceil();
        coaster
            .segments_mut(0..1)
            .for_each(|platform| platform.length = platform.length.max(length));
    }
    let rng = &mut Pcg64::seed_from_u64(!request.seed);
    if is_whole && grammar.is_shuttle && request.speed.is_none() && rng.random() {
        let height = uniform(rng, grammar.height)
            .min(request.height.map_or(f64::MAX, |max| max - BACK_LIFT_HEADROOM));
        add_back_lift(coaster, height.max(MIN_BACK_LIFT_HEIGHT))?;
    }
    Ok(())
}
