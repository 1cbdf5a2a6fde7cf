//! The way into the park: a square, the entrance, a street of shops, and a plaza with a fountain.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rand::RngExt;

use super::dresser::{Dresser, Station};
use super::greenery::lay_flower_bed;
use super::network::lay_round_plaza;
use super::shapes::{Pose, compass};
use super::themes::{park_name, pick, theme_of};
use crate::assets::{Appearance, BuildingStyle};
use crate::limits::SizeLimit;
use crate::numeric::random::uniform;
use crate::numeric::rounded;
use crate::park::{FeatureKind, FeatureOptions, GroundsPlan, Prop, Shot, Surface};

/// In metres.
const ROADWAY_WIDTH: f64 = 11.0;
const PLAZA_RADIUS: f64 = 16.0;
const SHOP_DEPTH: f64 = 9.0;
const SHOP_WIDTHS: (f64, f64) = (8.0, 13.0);
const SHOP_HEIGHTS: [f64; 4] = [6.0, 6.5, 7.0, 9.0];
const GAP_BETWEEN_SHOPS: f64 = 1.2;
const TREE_SPACING: usize = 24;
const STREET_TREE_SCALE: f64 = 0.7;
/// The metres from the middle of the street to the fronts of its shops.
const FRONT_OFFSET: f64 = 10.5;
/// The metres of open paving inside the entrance, and outside it.
const INNER_SQUARE_DEPTH: f64 = 12.0;
const OUTER_SQUARE_DEPTH: f64 = 26.0;
/// The most metres of road that lead away from the outer square.
const ROAD_LENGTH: f64 = 400.0;
const ROAD_WIDTH: f64 = 8.0;
/// The lengths in metres that are tried for the street.
const LENGTHS: [f64; 3] = [96.0, 62.0, 30.0];
/// The metres between the places that are tried for the plaza.
const SEARCH_STEP: f64 = 12.0;
/// The most metres by which the land may vary along the street, and failing that anywhere.
const MAX_UNEVENNESS: [f64; 2] = [3.0, 12.0];
/// The metres that are left beside each station, for its queue and its forecourt.
const QUEUE_ROOM: f64 = 30.0;
/// What a street is drawn from, if no style is asked for. A village suits it best.
const STREET_STYLES: [BuildingStyle; 6] = [
    BuildingStyle::Village,
    BuildingStyle::Village,
    BuildingStyle::Village,
    BuildingStyle::Castle,
    BuildingStyle::Western,
    BuildingStyle::Future,
];
const EYE_HEIGHT: f64 = 1.7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct MainStreet {
    /// The middle of the plaza at its inner end, facing the entrance.
    pub plaza: Pose,
    /// The metres from there to the entrance.
    pub length: f64,
}

impl MainStreet {
    /// The metres to each side of its middle that it needs clear of track.
    pub const HALF_WIDTH: f64 = FRONT_OFFSET + SHOP_DEPTH + 4.0;

    /// Whether a place is within `margin` metres of the ground that it takes, or of the way to it from outside.
    pub fn covers(&self, place: DVec2, margin: f64) -> bool {
        let offset = place - self.plaza.place;
        offset.perp_dot(self.plaza.front).abs() < Self::HALF_WIDTH + margin
            && offset.dot(self.plaza.front) > -PLAZA_RADIUS - 3.0 - margin
    }

    fn ground(&self) -> impl Iterator<Item = DVec2> {
        let length = PLAZA_RADIUS + self.length + OUTER_SQUARE_DEPTH;
        self.plaza
            .moved(0.0, length / 2.0 - PLAZA_RADIUS)
            .samples(DVec2::new(2.0 * Self::HALF_WIDTH, length))
    }
}

/// The street whose plaza is nearest to the stations, and which leads out of the park with no track in its way.
fn find_street(dresser: &Dresser) -> Option<MainStreet> {
    let centre = dresser.centre().round();
    let reach = dresser.track_points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max)
        + 4.0 * MainStreet::HALF_WIDTH;
    let rings = (0..=(reach / SEARCH_STEP) as usize).map(|ring| ring as f64 * SEARCH_STEP);
    // South comes first, since a camera looks from there.
    let directions = || compass(16).map(DVec2::perp);
    let plazas = Vec::from_iter(rings.flat_map(|radius| {
        directions().map(move |front| Pose { place: (centre + front * radius).round(), front })
    }));
    let is_clear = |street: &MainStreet| {
        let is_in_the_way = |station: &Station| street.covers(station.forecourt, QUEUE_ROOM);
        !dresser.stations.iter().any(is_in_the_way)
            && !dresser.track_points.iter().any(|point| street.covers(*point, 3.0))
    };
    let open = Vec::from_iter(
        plazas.into_iter().filter(|plaza| is_clear(&MainStreet { plaza: *plaza, length: 0.0 })),
    );
    let shapes = MAX_UNEVENNESS
        .into_iter()
        .flat_map(|unevenness| LENGTHS.map(|length| (unevenness, length)));
    shapes.into_iter().find_map(|(unevenness, length)| {
        let fits = |street: &MainStreet| {
            street.ground().all(|place| dresser.is_free(place, 1.0))
                && dresser.unevenness(street.ground()) < unevenness
        };
        open.iter().map(|plaza| MainStreet { plaza: *plaza, length }).find(fits)
    })
}

fn add_shops(dresser: &mut Dresser, street: MainStreet, style: BuildingStyle, side: f64) {
    let mut from = PLAZA_RADIUS + 2.0;
    loop {
        let room = street.length - INNER_SQUARE_DEPTH - from;
        if room < SHOP_WIDTHS.0 {
            return;
        }
        let width = uniform(&mut dresser.rng, SHOP_WIDTHS).min(room).floor();
        let height = SHOP_HEIGHTS[dresser.rng.random_range(0..SHOP_HEIGHTS.len())];
        let site = street
            .plaza
            .moved(side * (FRONT_OFFSET + SHOP_DEPTH / 2.0), from + width / 2.0)
            .facing(-side * street.plaza.front.perp());
        let size = DVec2::new(width, SHOP_DEPTH);
        if dresser.unevenness(site.samples(size)) < 2.0 {
            let looks = dresser.building_looks(style, theme_of(style).shops);
            dresser.put(
                "shop",
                site,
                size,
                Appearance {
                    width: Some(width),
                    height: Some(height),
                    depth: Some(SHOP_DEPTH),
                    ..looks
                },
            );
        }
        from += width + GAP_BETWEEN_SHOPS;
    }
}

fn pave(dresser: &mut Dresser, MainStreet { plaza, length }: MainStreet, style: BuildingStyle) {
    let surface = theme_of(style).plaza;
    let gate = plaza.moved(0.0, length);
    let pavement = plaza
        .moved(0.0, (length + PLAZA_RADIUS - 6.0) / 2.0)
        .rectangle(DVec2::new(2.0 * FRONT_OFFSET + 1.0, length - PLAZA_RADIUS + 6.0));
    dresser.lay(FeatureKind::Area, &pavement, |options| options.surface = Surface::Paving);
    lay_round_plaza(dresser, plaza.place, PLAZA_RADIUS, surface);
    dresser.lay(
        FeatureKind::Path,
        &[plaza.at(0.0, PLAZA_RADIUS - 3.0), gate.at(0.0, 3.0)],
        |options| {
            *options = FeatureOptions {
                width: ROADWAY_WIDTH,
                surface,
                has_lamps: true,
                has_benches: true,
                has_bins: true,
                ..options.clone()
            }
        },
    );
    let square = [
        (-12.0, -2.0),
        (12.0, -2.0),
        (22.0, 4.0),
        (22.0, 16.0),
        (10.0, OUTER_SQUARE_DEPTH),
        (-10.0, OUTER_SQUARE_DEPTH),
        (-22.0, 16.0),
        (-22.0, 4.0),
    ];
    dresser.lay(
        FeatureKind::Plaza,
        &square.map(|(aside, ahead)| gate.at(aside, ahead)),
        |options| options.has_lamps = true,
    );
    let is_open = |ahead: &usize| dresser.is_free(gate.at(0.0, *ahead as f64), ROAD_WIDTH / 2.0);
    let first = (OUTER_SQUARE_DEPTH + ROAD_WIDTH) as usize;
    if let Some(end) =
        (first..ROAD_LENGTH as usize).step_by(2).take_while(is_open).last().map(|end| end as f64)
    {
        let road = gate
            .moved(0.0, end.midpoint(OUTER_SQUARE_DEPTH))
            .rectangle(DVec2::new(ROAD_WIDTH, end - OUTER_SQUARE_DEPTH));
        dresser.lay(FeatureKind::Area, &road, |options| options.surface = Surface::Asphalt);
    }
}

fn furnish(
    dresser: &mut Dresser,
    street @ MainStreet { plaza, length }: MainStreet,
    style: BuildingStyle,
) {
    let gate = plaza.moved(0.0, length);
    dresser.gate = Some(gate);
    let colours = theme_of(style).colours(&mut dresser.rng);
    let name = String::from_iter(dresser.park.name.chars().take(SizeLimit::SignLetters.limit()));
    dresser.put(
        GroundsPlan::GATE_OBJECT,
        gate,
        DVec2::new(26.0, 5.0),
        Appearance { style: Some(style), text: Some(name), colours, ..Appearance::default() },
    );
    dresser.put("fountain", plaza, DVec2::splat(8.0), Appearance::default());
    for side in [-1.0, 1.0] {
        add_shops(dresser, street, style, side);
        for ahead in (PLAZA_RADIUS as usize + 8..(length - 6.0) as usize).step_by(TREE_SPACING) {
            Arc::make_mut(&mut dresser.park.scenery).push(Prop {
                scale: STREET_TREE_SCALE,
                ..plaza.moved(side * 6.8, ahead as f64).prop(theme_of(style).street_tree)
            });
        }
        dresser.lay(
            FeatureKind::Hedge,
            &[gate.at(side * 13.0, 0.0), gate.at(side * MainStreet::HALF_WIDTH, 0.0)],
            |options| options.height = 2.0,
        );
        lay_flower_bed(dresser, gate.moved(side * 17.0, -6.0), DVec2::new(10.0, 7.0));
        for ahead in [7.0, 13.0] {
            dresser.put("flag", gate.moved(side * 23.0, ahead), DVec2::ONE, Appearance::default());
        }
    }
    // Other paths join at the plaza, and do not cut between the shops or go round the entrance.
    dresser.claim(plaza.moved(0.0, (PLAZA_RADIUS + length + OUTER_SQUARE_DEPTH) / 2.0).rectangle(
        DVec2::new(2.0 * (FRONT_OFFSET + SHOP_DEPTH), length + OUTER_SQUARE_DEPTH - PLAZA_RADIUS),
    ));
}

fn keep_shots(dresser: &mut Dresser, MainStreet { plaza, length }: MainStreet) {
    let point = |aside: f64, ahead: f64, up: f64| {
        Some(
            (dresser.grounds.on_land(plaza.at(aside, ahead)) + DVec3::Y * up)
                .map(|metres| rounded(metres, 1))
                .to_array(),
        )
    };
    let shots = [
        Shot {
            name: "entrance".into(),
            eye: point(3.0, length + 48.0, 24.0),
            target: point(0.0, length - 40.0, 6.0),
            ..Shot::default()
        },
        Shot {
            name: "street".into(),
            eye: point(1.5, length - 8.0, EYE_HEIGHT),
            target: point(0.0, 0.0, 9.0),
            fov: Some(55.0),
            ..Shot::default()
        },
    ];
    for shot in shots {
        if dresser.park.shots.iter().all(|other| other.name != shot.name) {
            dresser.park.shots.push(shot);
        }
    }
}

impl MainStreet {
    /// Keeps buildings out of the view down the street. Paths may cross it, so this comes after them.
    pub(super) fn keep_view_open(self, dresser: &mut Dresser) {
        const VIEW: DVec2 = DVec2::new(26.0, 50.0);
        dresser.claim(self.plaza.moved(0.0, -VIEW.y / 2.0).rectangle(VIEW));
    }
}

/// Makes the park's paths start at an entrance that it has, with a plaza if none is there.
fn adopt_entrance(dresser: &mut Dresser, gate: &Prop) {
    const SIZE: DVec2 = DVec2::new(26.0, 5.0);
    let place = DVec2::from(gate.at);
    let front = DVec2::from_angle(gate.heading.to_radians()).perp();
    let pose = Pose { place, front: front * front.dot(place - dresser.centre()).signum() };
    dresser.gate = Some(pose);
    if !dresser.grounds.reached_from_entrance(&dresser.park.scenery).contains(&true) {
        let surface = theme_of(gate.appearance.style.unwrap_or_default()).plaza;
        lay_round_plaza(dresser, pose.at(0.0, -SIZE.y), PLAZA_RADIUS, surface);
    }
    dresser.claim(pose.rectangle(SIZE));
}

/// Builds the street where it is `wanted`, or else where there is room, unless the park has an entrance.
pub(super) fn build(dresser: &mut Dresser, wanted: Option<MainStreet>) -> Option<MainStreet> {
    if let Some(gate) =
        dresser.park.scenery.iter().find(|prop| prop.object == GroundsPlan::GATE_OBJECT).cloned()
    {
        adopt_entrance(dresser, &gate);
        return None;
    }
    let Some(street) = wanted.or_else(|| find_street(dresser)) else {
        dresser.left_out.push(GroundsPlan::GATE_OBJECT);
        return None;
    };
    let style = dresser.request.style.unwrap_or_else(|| pick(&mut dresser.rng, &STREET_STYLES));
    if dresser.park.name.is_empty() {
        dresser.park.name = park_name(&mut dresser.rng).to_owned();
    }
    pave(dresser, street, style);
    furnish(dresser, street, style);
    keep_shots(dresser, street);
    Some(street)
}
