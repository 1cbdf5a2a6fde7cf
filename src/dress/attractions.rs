//! Flat rides, a castle, shops and stalls along the paths.

use std::sync::Arc;

use glam::DVec2;
use rand::RngExt;

use super::dresser::Dresser;
use super::main_street::MainStreet;
use super::network::{Network, join_plaza, lay_round_plaza};
use super::shapes::{Pose, compass};
use super::themes::{FAIRGROUND_COLOURS, colour, pick, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::numeric::random::uniform;
use crate::park::{FeatureKind, Prop};

struct FlatRide {
    object: &'static str,
    /// The width and the depth that it takes, in metres.
    size: DVec2,
    /// What its sign says.
    name: &'static str,
}

const BIG_WHEEL: FlatRide =
    FlatRide { object: "big-wheel", size: DVec2::new(44.0, 14.0), name: "Big Wheel" };
const SMALLER_RIDES: [FlatRide; 3] = [
    FlatRide { object: "swing-ride", size: DVec2::splat(21.0), name: "Sky Swings" },
    FlatRide { object: "carousel", size: DVec2::splat(15.0), name: "Carousel" },
    FlatRide { object: "drop-tower", size: DVec2::splat(13.0), name: "Free Fall" },
];
/// The most metres from where a flat ride is wanted to a site for it beside a walkway.
const RIDE_REACH: f64 = 120.0;
/// The big wheel is wanted this many metres beyond the main street, where it closes the view.
const VISTA_DISTANCE: f64 = 130.0;
/// The metres of paving between a path and a flat ride, and between a path and a shop.
const RIDE_SETBACK: f64 = 4.0;
const SHOP_SETBACK: f64 = 3.0;
/// The most metres from a forecourt to its shops.
const SHOP_REACH: f64 = 60.0;
const SHOPS_PER_RIDE: usize = 3;
const STALL_SIZE: DVec2 = DVec2::new(5.0, 4.0);
/// The metres of path for each stall that stands by itself.
const PATH_PER_STALL: f64 = 130.0;
/// The metres from the middle of the castle to its walls.
const CASTLE_RADIUS: f64 = 12.0;

/// Paves the ground from a site's middle to the walkway that is `setback` metres before its front.
fn pave_apron(dresser: &mut Dresser, site: Pose, size: DVec2, setback: f64, kind: FeatureKind) {
    /// The metres by which it runs on into the walkway, which may curve away.
    const OVERLAP: f64 = 1.5;
    let depth = size.y / 2.0 + setback + OVERLAP;
    let apron = site.moved(0.0, depth / 2.0);
    let size = DVec2::new(size.x, depth);
    if apron.samples(size).all(|place| {
        dresser.has_headroom(place, 1.0) && dresser.grounds.water_level(place).is_none()
    }) {
        let surface = theme_of(dresser.style_at(site.place)).plaza;
        dresser.lay(kind, &apron.rectangle(size), |options| options.surface = surface);
    }
}

/// The one of a few places on the walkways that is farthest from all the objects.
fn emptiest_place(dresser: &mut Dresser) -> Option<DVec2> {
    const TRIES: usize = 12;
    let inside = Vec::from_iter(
        dresser
            .frontages(dresser.centre(), dresser.reach())
            .into_iter()
            .map(|edge| edge.place)
            .filter(|place| dresser.is_unbuilt(*place, 1.0)),
    );
    let places =
        Vec::from_iter((0..TRIES.min(inside.len())).map(|_| pick(&mut dresser.rng, &inside)));
    let room = |place: &DVec2| {
        dresser
            .park
            .scenery
            .iter()
            .map(|prop| place.distance(prop.at.into()))
            .fold(f64::MAX, f64::min)
    };
    places.into_iter().max_by(|one, other| room(one).total_cmp(&room(other)))
}

fn castle(site: Pose) -> Vec<Prop> {
    let mut props = vec![
        Prop { scale: 1.5, ..site.prop("tower") },
        Prop { scale: 1.5, lift: 21.0, ..site.prop("spire") },
    ];
    for (side, front) in
        [site.front, site.front.perp(), -site.front, -site.front.perp()].into_iter().enumerate()
    {
        let wall = site.facing(front).moved(0.0, CASTLE_RADIUS);
        props.extend([-8.0, 0.0, 8.0].map(|aside| {
            wall.moved(aside, 0.0).prop(if side == 0 && aside == 0.0 { "gate" } else { "wall" })
        }));
        let corner = wall.moved(CASTLE_RADIUS, 0.0);
        props.extend([corner.prop("tower"), Prop { lift: 14.0, ..corner.prop("spire") }]);
    }
    props
}

fn add_castle(dresser: &mut Dresser) {
    let size = DVec2::splat(2.0 * CASTLE_RADIUS + 8.0);
    let station = dresser
        .stations
        .iter()
        .find(|station| station.style == BuildingStyle::Castle && station.has_new_forecourt);
    let site = station
        .filter(|_| !dresser.has_object("tower"))
        .and_then(|station| dresser.find_site(station.forecourt, 2.0 * SHOP_REACH, size, 1.0));
    if let Some(site) = site {
        pave_apron(dresser, site, size.with_x(5.0), 1.0, FeatureKind::Area);
        Arc::make_mut(&mut dresser.park.scenery).extend(castle(site));
        dresser.claim(site.rectangle(size));
    }
}

/// A site for a flat ride away from the walkways, with a plaza before it that a new path leads to.
fn clear_remote_site(dresser: &mut Dresser, size: DVec2) -> Option<Pose> {
    /// In metres.
    const SEARCH_STEP: usize = 10;
    const SEARCH_RADIUS: usize = 220;
    const PLAZA_RADIUS: f64 = 6.0;
    const MAX_ROUTES_TRIED: usize = 4;
    let network = Network::of(dresser);
    let wanted = dresser.centre();
    let places = (0..SEARCH_RADIUS)
        .step_by(SEARCH_STEP)
        .flat_map(|radius| compass(16).map(move |direction| wanted + direction * radius as f64));
    let poses = places
        .filter(|place| {
            dresser.gate.is_none_or(|gate| (*place - gate.place).dot(gate.front) < -size.x)
        })
        .map(|place| Pose {
            place,
            front: (network.nearest(place) - place).normalize_or(DVec2::Y),
        });
    let plaza_offset = size.y / 2.0 + RIDE_SETBACK + PLAZA_RADIUS - 1.0;
    let has_room = |site: &Pose| {
        dresser.can_build(*site, size)
            && dresser.can_build(site.moved(0.0, plaza_offset), DVec2::splat(2.0 * PLAZA_RADIUS))
    };
    Vec::from_iter(poses.filter(has_room).take(MAX_ROUTES_TRIED)).into_iter().find(|site| {
        let before = dresser.park.grounds.clone();
        dresser.claim(site.rectangle(size));
        let surface = theme_of(dresser.style_at(site.place)).plaza;
        let is_joined = lay_round_plaza(dresser, site.at(0.0, plaza_offset), PLAZA_RADIUS, surface)
            .is_some_and(|plaza| join_plaza(dresser, plaza));
        if !is_joined {
            dresser.set_grounds(before);
        }
        is_joined
    })
}

/// Adds a flat ride near the place where it is `wanted`, unless the park has one.
fn add_flat_ride(
    dresser: &mut Dresser,
    &FlatRide { object, size, name }: &FlatRide,
    wanted: Option<DVec2>,
) {
    if dresser.has_object(object) {
        return;
    }
    let wanted = wanted.or_else(|| emptiest_place(dresser));
    let site = wanted.and_then(|wanted| {
        dresser
            .find_site(wanted, RIDE_REACH, size, RIDE_SETBACK)
            .or_else(|| clear_remote_site(dresser, size))
    });
    let Some(site) = site else { return dresser.left_out.push(object) };
    let style = dresser.style_at(site.place);
    let colours = pick(&mut dresser.rng, &FAIRGROUND_COLOURS).map(colour).into();
    let apron = size.with_x(size.x.min(24.0));
    pave_apron(dresser, site, apron, RIDE_SETBACK, FeatureKind::Plaza);
    let sign_site = site.moved(apron.x / 2.0 - 2.0, size.y / 2.0 + 0.6);
    if dresser
        .grounds
        .near_where(sign_site.place, 2.0, |feature| feature.kind() == FeatureKind::Path)
        .next()
        .is_none()
        && !dresser.park.scenery.iter().any(|prop| sign_site.place.distance(prop.at.into()) < 6.0)
    {
        let sign = Appearance {
            width: Some(3.5),
            height: Some(3.0),
            style: Some(style),
            text: Some(name.to_owned()),
            ..Appearance::default()
        };
        dresser.put("sign", sign_site, DVec2::new(3.5, 0.5), sign);
    }
    dresser.put(object, site, size, Appearance { colours, ..Appearance::default() });
}

/// Adds the flat rides and the castle, the largest first.
pub(super) fn add_landmarks(dresser: &mut Dresser, street: Option<MainStreet>) {
    add_flat_ride(dresser, &BIG_WHEEL, street.map(|street| street.plaza.at(0.0, -VISTA_DISTANCE)));
    add_castle(dresser);
    SMALLER_RIDES.iter().for_each(|ride| add_flat_ride(dresser, ride, None));
}

fn add_stall(dresser: &mut Dresser, wanted: DVec2) {
    if let Some(site) = dresser.find_site(wanted, SHOP_REACH, STALL_SIZE, 1.2) {
        let style = dresser.style_at(site.place);
        let looks = dresser.building_looks(style, theme_of(style).stalls);
        pave_apron(dresser, site, STALL_SIZE, 1.2, FeatureKind::Area);
        dresser.put("stall", site, STALL_SIZE, looks);
    }
}

/// Adds a restaurant, shops and a stall round each new forecourt, and stalls along the paths of a park that has none.
pub(super) fn add_shops(dresser: &mut Dresser) {
    let had_stalls = dresser.has_object("stall");
    let new_areas = Vec::from_iter(
        dresser
            .stations
            .iter()
            .filter(|station| station.has_new_forecourt)
            .map(|station| (station.forecourt, station.style)),
    );
    for (forecourt, style) in new_areas {
        let theme = theme_of(style);
        for number in 0..=SHOPS_PER_RIDE {
            let (object, names, widths, depth) = if number == 0 {
                ("restaurant", theme.restaurants, (15.0, 20.0), 15.0)
            } else {
                ("shop", theme.shops, (8.0, 13.0), 8.0)
            };
            let width = uniform(&mut dresser.rng, widths).round();
            // Eaves and turrets reach beyond the walls.
            let size = DVec2::new(width + 1.0, depth + 1.0);
            let Some(site) = dresser.find_site(forecourt, SHOP_REACH, size, SHOP_SETBACK) else {
                continue;
            };
            let height = Some(if dresser.rng.random() { 6.0 } else { 4.5 });
            let looks = Appearance {
                width: Some(width),
                height,
                depth: Some(depth),
                ..dresser.building_looks(style, names)
            };
            pave_apron(dresser, site, size, SHOP_SETBACK, FeatureKind::Area);
            dresser.put(object, site, size, looks);
        }
        add_stall(dresser, forecourt);
    }
    for _ in (0..(dresser.path_length() / PATH_PER_STALL) as usize).filter(|_| !had_stalls) {
        emptiest_place(dresser).into_iter().for_each(|place| add_stall(dresser, place));
    }
}
