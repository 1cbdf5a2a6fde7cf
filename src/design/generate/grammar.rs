//! A style of ride as data: weighted rules with guards. The files are in `grammars/`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::design::Blueprint;
use crate::files::ron_text::{self, Step};
use crate::files::{FileError, Source};
use crate::park::Request;
use crate::track::Limit;
use crate::words::{nearest, tr};

pub const STYLES: [&str; 6] = ["mixed", "family", "airtime", "looping", "launched", "classic"];
const FILES: [&str; 6] = [
    include_str!("../../../grammars/mixed.ron"),
    include_str!("../../../grammars/family.ron"),
    include_str!("../../../grammars/airtime.ron"),
    include_str!("../../../grammars/looping.ron"),
    include_str!("../../../grammars/launched.ron"),
    include_str!("../../../grammars/classic.ron"),
];

const FRACTION: Limit = Limit::new("a fraction", -10.0, 10.0);
const ARC_FORCE: Limit = Limit::new("g", 0.0, 20.0);
const TURN: Limit = Limit::new("Turn", -3600.0, 3600.0);
const WEIGHT: Limit = Limit::new("weight", -1e12, 1e12);
/// A draw may pass a limit by this many times the limit's own span. More is a slip.
const OVERSHOOT: f64 = 10.0;
/// Finding the line of each takes a pass over the file.
const MAX_WARNINGS: usize = 10;

/// How a parameter is drawn. All but `OneOf` and `Turn` draw evenly between two numbers.
#[derive(Clone, Debug, Deserialize)]
pub(super) enum Draw {
    Between(f64, f64),
    OneOf(Vec<f64>),
    /// The rise that ends at this fraction of the ride's height.
    Reach(f64, f64),
    /// The same, as a fall.
    Fall(f64, f64),
    /// This fraction of the height that the train's speed is worth.
    Head(f64, f64),
    /// The speed that would carry the train to this fraction of the ride's height.
    SpeedFor(f64, f64),
    /// The radius that gives this many g at the train's speed, times the route's turn.
    Arc(f64, f64),
    /// The turn that the route has here.
    Turn,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    pub element: String,
    pub weight: f64,
    /// Guards: the speed in m/s, the height as a fraction of the ride's, and the metres still to build.
    #[serde(default = "any")]
    pub speed: (f64, f64),
    #[serde(default = "any")]
    pub height: (f64, f64),
    #[serde(default = "any")]
    pub left: (f64, f64),
    /// Whether it may follow the platform; if so, it comes later only by another rule.
    #[serde(default)]
    pub opens: bool,
    /// Whether it turns riders over.
    #[serde(default)]
    pub inverts: bool,
    #[serde(default)]
    pub with: BTreeMap<String, Draw>,
}

fn any() -> (f64, f64) {
    (f64::MIN, f64::MAX)
}

/// A piece of a fixed outline.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) enum RouteStep {
    /// Elements that go straight on, until this fraction of the length is built.
    Until(f64),
    Turn(f64),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grammar {
    /// The ranges from which a request's open parameters are drawn.
    pub(super) length: (f64, f64),
    pub(super) height: (f64, f64),
    pub(super) inversions: (u32, u32),
    pub(super) intensity: f64,
    /// The usual width and depth, as shares of the length.
    pub(super) footprint: (f64, f64),
    /// Outlines to follow. With none, the track finds its own way.
    #[serde(default)]
    pub(super) routes: Vec<Vec<RouteStep>>,
    pub(super) rules: Vec<Rule>,
    /// The style of track to leave room for, where the user has chosen one.
    #[serde(skip)]
    pub track_style: Option<String>,
    /// About ranges that can be drawn from, though not as they are written.
    #[serde(skip)]
    pub warnings: Vec<FileError>,
}

impl Grammar {
    pub fn shipped(style: &str) -> Result<Self, String> {
        let index = STYLES.iter().position(|name| *name == style).ok_or_else(|| {
            tr!(
                "there is no style `{style}`; there are {all}, or name a grammar file",
                style,
                all = STYLES.join(", ")
            )
        })?;
        Ok(ron::from_str(FILES[index]).expect("the shipped grammars are valid"))
    }

    pub fn parse(source: &Source) -> Result<Self, FileError> {
        let text = source.text();
        let mut grammar: Self = ron_text::parse(source, &text)?;
        let Self { length, height, inversions, intensity, footprint, .. } = grammar;
        let ranges = [
            (Request::LENGTH, length),
            (Request::HEIGHT, height),
            (Request::INVERSIONS, (inversions.0.into(), inversions.1.into())),
            (Request::INTENSITY, (intensity, intensity)),
            (Limit::new("footprint", 0.01, 10.0), footprint),
        ];
        let wrong = |field: &str, cause: String| {
            source.error(cause).at(ron_text::line_of(&text, &[Step::Field(field)]))
        };
        for (limit, (low, high)) in ranges {
            Limit::check_all([(limit, low), (limit, high)])
                .map_err(|problem| wrong(limit.name, problem.to_string()))?;
        }
        let at =
            |steps: &[Step], cause: String| source.error(cause).at(ron_text::line_of(&text, steps));
        for (index, route) in grammar.routes.iter().enumerate() {
            let numbers = route.iter().map(|piece| match *piece {
                RouteStep::Until(fraction) => (Limit { name: "Until", ..FRACTION }, fraction),
                RouteStep::Turn(degrees) => (TURN, degrees),
            });
            Limit::check_all(numbers).map_err(|problem| {
                at(&[Step::Field("routes"), Step::Item(index)], problem.to_string())
            })?;
        }
        let shipped = Blueprint::shipped();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let steps = [Step::Field("rules"), Step::Item(index)];
            let blueprint = rule.blueprint(shipped).map_err(|why| at(&steps, why))?;
            let warnings = rule.check(&blueprint).map_err(|why| at(&steps, why))?;
            let room = MAX_WARNINGS - grammar.warnings.len();
            grammar.warnings.extend(warnings.into_iter().take(room).map(|why| at(&steps, why)));
        }
        Ok(grammar)
    }

    /// The blueprint of each rule. It also refuses a grammar that cannot be drawn from.
    pub(super) fn blueprints(&self) -> Result<Vec<Blueprint>, String> {
        let shipped = Blueprint::shipped();
        self.rules.iter().map(|rule| rule.blueprint(shipped)).collect()
    }
}

impl Rule {
    fn blueprint(&self, shipped: &[Blueprint]) -> Result<Blueprint, String> {
        let element = &self.element;
        let found = shipped.iter().find(|own| own.name == *element).ok_or_else(|| {
            let near = nearest(element, shipped.iter().map(|own| own.name.as_str()));
            tr!(
                "there is no element `{name}`; did you mean `{near}`?",
                name = element,
                near = near.unwrap_or_default()
            )
        })?;
        match self.with.keys().find(|name| found.parameters.iter().all(|own| own.name() != *name)) {
            Some(name) => Err(tr!("`{element}` has no parameter `{name}`", element, name)),
            None => Ok(found.clone()),
        }
    }

    /// Refuses ranges that can only be slips, and warns of those that reach past a limit.
    fn check(&self, blueprint: &Blueprint) -> Result<Vec<String>, String> {
        WEIGHT.check(self.weight).map_err(|problem| problem.to_string())?;
        let guards = [("speed", self.speed), ("height", self.height), ("left", self.left)];
        let empty = guards.into_iter().filter(|(_, (low, high))| !(*low..=*high).contains(low));
        let mut warnings: Vec<String> = empty
            .map(|(name, _)| tr!("the range of {name} is empty, so this rule is never used", name))
            .collect();
        for parameter in blueprint.parameters.iter() {
            let Some(draw) = self.with.get(parameter.name()) else { continue };
            let (limit, numbers) = match *draw {
                Draw::Between(low, high) => (parameter.limit, vec![low, high]),
                Draw::OneOf(ref options) => (parameter.limit, options.clone()),
                Draw::Reach(low, high)
                | Draw::Fall(low, high)
                | Draw::Head(low, high)
                | Draw::SpeedFor(low, high) => (FRACTION, vec![low, high]),
                Draw::Arc(low, high) => (ARC_FORCE, vec![low, high]),
                Draw::Turn => continue,
            };
            let limit = Limit { name: parameter.name(), ..limit };
            let slack = OVERSHOOT * (limit.max - limit.min);
            for value in numbers {
                let Err(problem) = limit.check(value) else { continue };
                if !(limit.min - slack..=limit.max + slack).contains(&value) {
                    return Err(problem.to_string());
                }
                warnings.push(tr!("{problem}; what is drawn is held to its limits", problem));
            }
        }
        Ok(warnings)
    }
}
