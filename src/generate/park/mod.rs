//! Whole parks from a seed: rides round a lake, with a main street that leads to it.

mod arrange;

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use self::arrange::{Lakeside, arrange};
use super::error::GenerateError;
use super::generate;
use super::grammar::{Grammar, STYLES};
use super::job::GeneratorJob;
use crate::assets::Library;
use crate::check::{Analysis, FindingKind};
use crate::dress::{DressRequest, dress_round_street};
use crate::landscape::{distance_to_nearest, hills, track_plan_index};
use crate::park::{Coaster, Park, RideRequest, Terrain};
use crate::track::Bounds;

/// The most metres along x and z that a ride takes, unless the request says how large it is.
const FOOTPRINT: [f64; 2] = [270.0, 170.0];
/// The styles that a park's rides cycle through.
const PARK_STYLES: [&str; 7] =
    ["mixed", "family", "airtime", "looping", "launched", "inverted", "wooden"];
/// The colours of a track, its supports and its trains. All stand out from grass.
const COLOUR_SCHEMES: [[[u8; 3]; 3]; 8] = [
    [[214, 32, 40], [232, 232, 226], [250, 206, 40]],
    [[24, 84, 220], [232, 232, 226], [255, 122, 26]],
    [[250, 196, 24], [60, 64, 78], [214, 40, 48]],
    [[122, 54, 216], [200, 205, 214], [60, 220, 170]],
    [[252, 112, 20], [52, 84, 150], [240, 240, 236]],
    [[20, 186, 216], [240, 228, 196], [226, 70, 160]],
    [[214, 36, 140], [86, 90, 104], [250, 206, 40]],
    [[240, 240, 236], [190, 44, 48], [36, 110, 220]],
];
/// The metres of level ground round the rides and the paths, and the metres over which the hills then rise.
const LEVEL_MARGIN: f64 = 55.0;
const HILL_RAMP: f64 = 90.0;
/// The metres of hills beyond the level ground.
const HILLS_WIDTH: f64 = 170.0;
/// In metres.
const HILL_HEIGHT: f64 = 22.0;
/// How many seeds are tried for each ride, and how many arrangements of the rides.
const RIDE_TRIES: u64 = 4;
const ARRANGEMENT_TRIES: usize = 6;

/// Generates ride number `ride` of a park, by itself on level ground.
fn generate_ride(
    request: &RideRequest,
    grammar: &Grammar,
    ride: usize,
    library: &Library,
) -> Result<Coaster, GenerateError> {
    let first_style = PARK_STYLES.iter().position(|style| *style == request.style).unwrap_or(0);
    let style = PARK_STYLES[(first_style + ride) % PARK_STYLES.len()];
    let (style, grammar) = if ride == 0 || !STYLES.contains(&request.style.as_str()) {
        (request.style.as_str(), grammar.clone())
    } else {
        let mut shipped = Grammar::shipped(style)?;
        shipped.track_style.clone_from(&grammar.track_style);
        (style, shipped)
    };
    let mut coaster = Coaster::starter();
    coaster.settings.style = Some(
        if style == "family" { "trough" } else { ["spine", "truss", "box"][ride % 3] }.to_owned(),
    );
    // With terrain there already, a style that follows the land makes no hills of its own.
    let terrain = Some(Arc::new(Terrain::new(DVec2::ZERO, FOOTPRINT[0], |_| 0.0)));
    let park =
        Park { coasters: vec![coaster], terrain, library: library.clone(), ..Park::default() };
    let attempt = |number: u64| {
        let request = RideRequest {
            seed: request.seed.wrapping_mul(100).wrapping_add(ride as u64 + 20 * number),
            style: style.to_owned(),
            footprint: request
                .footprint
                .or(Some(FOOTPRINT).filter(|_| request.length.is_none() && style != "classic")),
            ..request.clone()
        };
        generate(&park, &GeneratorJob::Replace(0), &request, &grammar)
    };
    Ok((1..RIDE_TRIES)
        .fold(attempt(0), |generated, number| generated.or_else(|_| attempt(number)))?
        .checked
        .coaster)
}

/// Gives each steel coaster the next of `COLOUR_SCHEMES`, from a random one on.
fn paint(park: &mut Park, rng: &mut Pcg64) {
    let schemes = COLOUR_SCHEMES.iter().cycle().skip(rng.random_range(0..COLOUR_SCHEMES.len()));
    for (Coaster { settings, .. }, [track, supports, train]) in
        park.coasters.iter_mut().zip(schemes)
    {
        if settings.style.as_deref() != Some("wooden") {
            (settings.colour, settings.support_colour, settings.train_colour) =
                (Some(*track), Some(*supports), Some(*train));
        }
    }
}

/// Hills round a park, which stays on level ground.
fn hills_round(park: &Park, lakeside: &Lakeside, seed: u64) -> Result<Terrain, GenerateError> {
    let mut taken = track_plan_index(&park.paths()?);
    let street = (0..=(lakeside.street.length as usize + 40))
        .step_by(10)
        .map(|ahead| lakeside.street.plaza.at(0.0, ahead as f64));
    street
        .chain(lakeside.ring.line())
        .chain([DVec2::ZERO])
        .for_each(|place| taken.insert(place.into()));
    let bounds = Bounds::from_points(taken.iter().map(|[x, z]| DVec3::new(*x, 0.0, *z)));
    let width = bounds.size().max_element() + 2.0 * (LEVEL_MARGIN + HILLS_WIDTH);
    let hilliness = |place: DVec2| (distance_to_nearest(&taken, place) - LEVEL_MARGIN) / HILL_RAMP;
    Ok(Terrain {
        water: None,
        ..hills(
            seed,
            bounds.min.midpoint(bounds.max).xz().round(),
            width,
            HILL_HEIGHT,
            hilliness,
            |_| HILL_HEIGHT / 3.0,
        )
    })
}

/// Generates a park of `rides` coasters. The first ride has the request's style. If that is a shipped one, the others
/// cycle through `PARK_STYLES`. Of a few arrangements, it is the first with no finding, or else the one with fewest.
pub fn generate_park(
    request: &RideRequest,
    grammar: &Grammar,
    rides: usize,
    library: &Library,
) -> Result<Park, GenerateError> {
    let coasters = (0..rides)
        .into_par_iter()
        .map(|ride| generate_ride(request, grammar, ride, library))
        .collect::<Vec<_>>();
    let mut loose = Park {
        coasters: coasters.into_iter().collect::<Result<_, _>>()?,
        library: library.clone(),
        ..Park::default()
    };
    let rng = &mut Pcg64::seed_from_u64(request.seed);
    paint(&mut loose, rng);
    let mut best: Option<(usize, Park)> = None;
    for _ in 0..ARRANGEMENT_TRIES {
        let lakeside = Lakeside::new(rng, rides);
        let Some(mut park) = arrange(&loose, &lakeside, rng)? else { continue };
        park.terrain = Some(Arc::new(hills_round(&park, &lakeside, request.seed)?));
        let request = DressRequest { seed: rng.random_range(1..100_000), style: None };
        let park = dress_round_street(&park, request, Some(lakeside.street))?.park;
        let findings = Analysis::new(Arc::new(park.clone()))?.findings;
        // Inversions that were asked of the wrong vehicle stay, however the rides are arranged.
        let count =
            findings.iter().filter(|finding| finding.kind() != FindingKind::Inversion).count();
        if count == 0 {
            return Ok(park);
        }
        best = best.filter(|(fewest, _)| *fewest <= count).or(Some((count, park)));
    }
    best.map(|(_, park)| park).ok_or(GenerateError::NoRide { advice: Vec::new() })
}
