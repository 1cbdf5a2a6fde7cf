//! Generates `docs/elements.md` from the blueprints.

use std::sync::Arc;

use crate::build::{Keep, Memo, build_coaster};
use crate::check::{Analysis, Finding, FindingKind};
use crate::editor::elements::format_value;
use crate::elements::Blueprint;
use crate::parameters::{Parameter, Role, Unit, Values};
use crate::park::{Coaster, Park};
use crate::shaping::EntryState;
use crate::track::{Segment, SegmentKind};
use crate::units::Speed;

/// The height of the test track in metres, enough that no element reaches the ground.
const START_HEIGHT: f64 = 200.0;
/// The length of the test track's launch, in metres.
const LAUNCH_LENGTH: f64 = 100.0;
/// The length of the straight before the element, in metres.
const RUN_IN_LENGTH: f64 = 12.0;
/// The length of the straight after the element, in metres.
const RUN_OUT_LENGTH: f64 = 15.0;
/// The entry speeds that are tried, in m/s. The highest is 130 km/h.
const TEST_SPEEDS: std::ops::RangeInclusive<u32> = 6..=36;
/// The parameters that the page describes once, above the table.
const COMMON_ROLES: [Role; 6] =
    [Role::Smoothing, Role::To, Role::EndPitch, Role::EndBank, Role::Type, Role::Sideways];

/// Whether an element with its default values, entered at `speed` m/s, builds with no warning, does
/// not intersect itself, and does not stall even a slow train (unless it is a dead end).
fn works_at(blueprint: &Blueprint, speed: f64) -> bool {
    let mut coaster = Coaster::starter();
    coaster.settings.start.position.y = START_HEIGHT;
    let launch =
        Segment { speed: Some(speed), ..Segment::straight(LAUNCH_LENGTH, SegmentKind::Launch) };
    coaster
        .rows
        .extend([launch.into(), Segment::straight(RUN_IN_LENGTH, SegmentKind::Normal).into()]);
    let mut values = Values::defaults(&blueprint.parameters);
    blueprint.seed_controls(&mut values, speed);
    let entry_state = EntryState::before_row(&coaster, coaster.rows.len()).expect("a valid launch");
    blueprint.limit_g(&mut values, &Park::default(), &entry_state);
    let element = blueprint.element(&values);
    coaster
        .rows
        .extend([element.into(), Segment::straight(RUN_OUT_LENGTH, SegmentKind::Normal).into()]);
    if build_coaster(&Park::default(), &mut coaster, &mut Memo::default(), Keep::Nothing).is_err() {
        return false;
    }
    let analysis = Analysis::new(Arc::new(Park::default().with_coaster(0, coaster)));
    let is_fault = |finding: &Finding| match finding.kind() {
        FindingKind::Element | FindingKind::Intersection => true,
        FindingKind::Stall | FindingKind::Margin => !blueprint.is_dead_end,
        _ => false,
    };
    analysis.is_ok_and(|analysis| !analysis.findings.iter().any(is_fault))
}

/// The lowest speed in m/s from which an element works at every speed tried. `None` for an element
/// of fixed shape, or one that fails at the highest speed.
pub fn min_working_speed(blueprint: &Blueprint) -> Option<f64> {
    let speeds =
        TEST_SPEEDS.rev().map(f64::from).filter(|_| !blueprint.is_fixed() && !blueprint.is_moving);
    speeds.take_while(|speed| works_at(blueprint, *speed)).last()
}

fn describe_parameter(parameter: &Parameter) -> String {
    let range = |parameter: &Parameter| {
        format!(
            "{} to {}",
            format_value(parameter, parameter.limit.min),
            format_value(parameter, parameter.limit.max)
        )
    };
    let choices: Vec<&str> = parameter.choices().into_iter().map(|(name, _)| name).collect();
    let default = format_value(parameter, parameter.initial_value());
    let values = match parameter.unit {
        Unit::Keys(channel) => {
            format!("keys by {} ({})", channel.along.name(), range(&parameter.keyframe_parameter()))
        }
        Unit::Points => "a list".to_owned(),
        _ if choices.is_empty() => format!("{default} ({})", range(parameter)),
        _ => format!("{default} ({})", choices.join(", ")),
    };
    format!("`{}` {values}", parameter.name())
}

pub fn element_reference() -> String {
    let mut page = String::from(
        "# Elements\n\n\
         <!-- Written from the blueprints: UPDATE_DOCS=1 cargo test reference -->\n\n\
         Each parameter has its default and its range. Nearly all elements also take a `type` of drive,\n\
         the `sideways` g to be banked for, and a `smoothing`. One with a `rise` or a `height` takes `to`\n\
         instead, and a sized one that comes back to level takes `end-pitch` and `end-bank`.\n\
         One with a `top`, a `radius` or a `length` beside its `g` takes just one of them.\n\
         [The editor](editor.md#elements) explains those, and [designing by forces](forces.md) the keys and points.\n\n\
         From its least speed to 130 km/h, an element at its defaults gets the usual train through,\n\
         clears itself and has no force finding. One with no least speed has a fixed\n\
         shape, and no such promise.\n\n\
         ![Each element beside its vertical g, speed and sideways g, from 90 km/h](pictures/elements.png)\n\n\
         | element | is | least speed | parameters |\n| --- | --- | --- | --- |\n",
    );
    for blueprint in Blueprint::shipped() {
        let specific = blueprint
            .parameters
            .iter()
            .filter(|parameter| !COMMON_ROLES.iter().any(|role| parameter.has_role(*role)));
        let parameters = specific.map(describe_parameter).collect::<Vec<_>>().join("<br>");
        let speed =
            min_working_speed(blueprint).map(|speed| Speed(speed).to_string()).unwrap_or_default();
        page +=
            &format!("| `{}` | {} | {speed} | {parameters} |\n", blueprint.name, blueprint.help);
    }
    page
}
