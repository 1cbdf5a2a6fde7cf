//! Rides and sites to pin, drag and fit, for the tests and the benchmark.

use camelback::internals::edit::{Edit, EditError, PinRequest, apply};
use camelback::internals::elements::Blueprint;
use camelback::internals::generate::{GeneratorJob, Grammar, generate};
use camelback::internals::parameters::Role;
use camelback::internals::park::{KeepOut, Park, RideRequest, Site};
use glam::DVec3;

/// The elements of Batman: The Ride in their order, with guessed angles, on a plot of its size.
pub const COMPACT_DRAFT: &str = r#"Park(
    version: 3,
    plot: [(0, 0), (110, 55)],
    height_limit: 34,
    coasters: [(
        vehicle: "inverted",
        rows: [
            Platform(length: 20),
            Lift(height: 29),
            Plunge(turn: -160, to: 3.5),
            TeardropLoop(),
            ZeroGRoll(),
            TeardropLoop(),
            BankedTurn(side: Left, angle: 270, rise: 6),
            BankedTurn(angle: 150, to: 4),
            Wingover(),
            BankedTurn(angle: 180),
            Wingover(),
            BankedTurn(side: Left, angle: 120),
            Close(),
        ],
    )],
)"#;

pub fn generated_ride(seed: u64, style: &str) -> Park {
    let request = RideRequest { seed, style: style.into(), ..RideRequest::default() };
    let grammar = Grammar::shipped(style).expect("a shipped style");
    generate(&Park::default(), &GeneratorJob::New, &request, &grammar).expect("a ride").park
}

/// The park on a plot of 60% of its ride's bounding box. By `shape` that is a rectangle, an L, or a rectangle with a
/// keep-out in the middle.
pub fn on_small_plot(mut park: Park, shape: u64) -> Park {
    let bounds = park.paths().expect("a valid ride")[0].bounds();
    let outline = |corners: &[[f64; 2]], area: f64| {
        let size = bounds.size() * area.sqrt();
        let place = |[x, z]: &[f64; 2]| [bounds.min.x + x * size.x, bounds.min.z + z * size.z];
        Site::outline(&Vec::from_iter(corners.iter().map(place))).expect("a simple polygon")
    };
    park.site.plot = Some(match shape % 3 {
        1 => {
            outline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [0.5, 0.5], [0.5, 1.0], [0.0, 1.0]], 0.8)
        }
        _ => outline(&[[0.0, 0.0], [1.0, 1.0]], 0.6),
    });
    if shape % 3 == 2 {
        let outline = outline(&[[0.4, 0.4], [0.6, 0.6]], 0.6);
        park.site.keep_outs.push(KeepOut { outline, below: None, origin: Default::default() });
    }
    park
}

pub fn edited(park: &Park, edit: &Edit) -> Result<Park, EditError> {
    Ok(park.with_coaster(0, apply(park, 0, edit, false)?.coaster))
}

/// Where each row of the first coaster ends.
pub fn row_ends(park: &Park) -> Vec<DVec3> {
    let path = park.coasters[0].exact_path().expect("a valid ride");
    park.coasters[0].row_spans().map(|(_, segments)| path.joint(segments.end).position).collect()
}

/// A ride with a pin two rows before one of its turns, and another three rows after it.
pub struct PinnedTurn {
    pub park: Park,
    pub turn: usize,
    pub pins: [usize; 2],
}

impl PinnedTurn {
    /// `None` if the ride has no turn with room for the pins.
    pub fn new(mut park: Park) -> Option<Self> {
        let rows = &park.coasters[0].rows;
        let count = park.coasters[0].rows_before_closure();
        let is_turn = |row: &usize| {
            rows[*row].element().is_some_and(|own| Blueprint::of(own).has_role(Role::Angle))
        };
        let turn = (3..count - 2).find(is_turn)?;
        let pins = [turn - 2, (turn + 3).min(count - 1)];
        for row in pins {
            park = edited(&park, &Edit::Pin(park.coasters[0].first_segment(row), PinRequest::Here))
                .ok()?;
        }
        Some(Self { park, turn, pins })
    }

    /// The edit that adds 10° to the turn.
    pub fn edit(&self) -> Edit {
        let coaster = &self.park.coasters[0];
        let (blueprint, mut values) =
            Blueprint::for_element(coaster.rows[self.turn].element().expect("a turn"));
        values.adjust(Role::Angle, |degrees| degrees + 10.0);
        Edit::Build {
            segments: coaster.segments_of(self.turn..self.turn + 1),
            blueprint: Box::new(blueprint),
            values,
        }
    }

    /// The most metres that the track outside the pins has moved in `after`, at points about a metre apart.
    pub fn moved_outside(&self, after: &Park) -> f64 {
        let [old, new] = [&self.park, after].map(|park| {
            let coaster = &park.coasters[0];
            let path = coaster.exact_path().expect("a valid ride");
            let outside = [0..self.pins[0] + 1, self.pins[1] + 1..coaster.rows.len()];
            let stretches = outside.map(|rows| path.stretch(coaster.segments_of(rows)));
            let points = stretches.into_iter().flat_map(|stretch| {
                (0..=500).map(move |step| {
                    stretch.start + (stretch.end - stretch.start) * f64::from(step) / 500.0
                })
            });
            Vec::from_iter(points.map(|distance| path.position(distance)))
        });
        old.iter().zip(new).map(|(old, new)| old.distance(new)).fold(0.0, f64::max)
    }
}
