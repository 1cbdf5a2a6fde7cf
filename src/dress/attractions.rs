//! Flat rides, a castle, shops and stalls along the paths.

use std::sync::Arc;

use glam::DVec2;
use rand::RngExt;

use super::dresser::Dresser;
use super::main_street::MainStreet;
use super::shapes::Pose;
use super::themes::{FAIRGROUND_COLOURS, colour, pick, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::numeric::random::uniform;
use crate::park::{FeatureKind, Prop};

/// Each flat ride, with the width and the depth that it takes in metres, and the name on its sign.
const FLAT_RIDES: [(&str, [f64; 2], &str); 4] = [
    ("big-wheel", [44.0, 14.0], "Big Wheel"),
    ("swing-ride", [21.0, 21.0], "Sky Swings"),
    ("carousel", [15.0, 15.0], "Carousel"),
    ("drop-tower", [13.0, 13.0], "Free Fall"),
];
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
            .frontages(dresser.centre())
            .into_iter()
            .map(|edge| edge.place)
            .filter(|place| dresser.is_unbuilt(*place, 1.0) && !dresser.is_outside(*place)),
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
        .find(|station| station.style == BuildingStyle::Castle && !station.is_reached);
    let site = station
        .filter(|_| !dresser.has_object("tower"))
        .and_then(|station| dresser.find_site(station.forecourt, 2.0 * SHOP_REACH, size, 1.0));
    if let Some(site) = site {
        pave_apron(dresser, site, size.with_x(5.0), 1.0, FeatureKind::Area);
        Arc::make_mut(&mut dresser.park.scenery).extend(castle(site));
        dresser.claim(site.rectangle(size));
    }
}

/// Adds each flat ride that the park lacks, if it has room.
pub(super) fn add_flat_rides(dresser: &mut Dresser, street: Option<MainStreet>) {
    for (index, (object, size, name)) in FLAT_RIDES.into_iter().enumerate() {
        let vista =
            street.filter(|_| index == 0).map(|street| street.plaza.at(0.0, -VISTA_DISTANCE));
        let wanted =
            vista.or_else(|| emptiest_place(dresser)).filter(|_| !dresser.has_object(object));
        let size = DVec2::from(size);
        let Some(site) =
            wanted.and_then(|wanted| dresser.find_site(wanted, f64::MAX, size, RIDE_SETBACK))
        else {
            continue;
        };
        let style = dresser.style_at(site.place);
        let colours = pick(&mut dresser.rng, &FAIRGROUND_COLOURS).map(colour).into();
        let apron = size.with_x(size.x.min(24.0));
        pave_apron(dresser, site, apron, RIDE_SETBACK, FeatureKind::Plaza);
        let sign_site = site.moved(apron.x / 2.0 - 2.0, size.y / 2.0 + 0.6);
        let has_sign = dresser.is_unbuilt(sign_site.place, 2.5);
        dresser.put(object, site, size, Appearance { colours, ..Appearance::default() });
        let sign = Appearance {
            width: Some(3.5),
            height: Some(3.0),
            style: Some(style),
            text: Some(name.to_owned()),
            ..Appearance::default()
        };
        if has_sign {
            dresser.put("sign", sign_site, DVec2::new(3.5, 0.5), sign);
        }
        if index == 0 {
            add_castle(dresser);
        }
    }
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
            .filter(|station| !station.is_reached)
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
    let metres: f64 = dresser
        .park
        .grounds
        .iter()
        .filter(|feature| feature.kind() == FeatureKind::Path && !had_stalls)
        .map(|path| path.length())
        .sum();
    for _ in 0..(metres / PATH_PER_STALL) as usize {
        emptiest_place(dresser).into_iter().for_each(|place| add_stall(dresser, place));
    }
}
