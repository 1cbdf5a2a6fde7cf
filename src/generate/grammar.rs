//! A style of ride as data: weighted rules with guards. The files are in `grammars/`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::error::GrammarError;
use crate::elements::Blueprint;
use crate::files::ron_text::{self, PathStep};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::parameters::Role;
use crate::park::RideRequest;
use crate::text::nearest_name;
use crate::track::Limit;

macro_rules! styles {
    ($($name:literal)*) => {
        pub const STYLES: [&str; 13] = [$($name),*];
        const FILES: [&str; 13] = [$(include_str!(concat!("../../grammars/", $name, ".ron"))),*];
    };
}
styles!("mixed" "family" "airtime" "looping" "launched" "classic" "inverted" "wooden" "terrain" "shuttle" "spinning" "dive" "wild-mouse");

const FRACTION_LIMIT: Limit = Limit::new("a fraction", -10.0, 10.0);
const ARC_FORCE_LIMIT: Limit = Limit::new("g", 0.0, 20.0);
const SPARE_HEIGHT_LIMIT: Limit = Limit::new("a height", -100.0, 100.0);
const FAVOUR_LIMIT: Limit = Limit::new("favour", -100.0, 100.0);
const TURN_LIMIT: Limit = Limit::new("Turn", -3600.0, 3600.0);
const WEIGHT_LIMIT: Limit = Limit::new("weight", -1e12, 1e12);
/// A distribution may exceed a limit by this many times the limit's span, with a warning. More is
/// taken for a typing mistake, and refused.
const MAX_OVERSHOOT: f64 = 10.0;
/// The warnings are limited, since finding the line of each takes a pass over the file.
const MAX_WARNINGS: usize = 10;

/// How a parameter is sampled. All but `OneOf` and `Turn` sample a number uniformly between their
/// two fields, and most then convert it.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename = "Draw")]
pub(super) enum Distribution {
    Between(f64, f64),
    OneOf(Vec<f64>),
    /// The rise that ends at the sampled fraction of the ride's height.
    Reach(f64, f64),
    /// The fall that ends at the sampled fraction of the ride's height.
    Fall(f64, f64),
    /// The sampled fraction of the train's velocity head, v²/2g.
    Head(f64, f64),
    /// The speed that would carry the train to the sampled fraction of the ride's height.
    SpeedFor(f64, f64),
    /// The height that gets the train to the brakes with the sampled metres of head to spare.
    HeightToFinish(f64, f64),
    /// The speed that gets the train to the brakes with the sampled metres of head to spare.
    SpeedToFinish(f64, f64),
    /// The metres that the train covers in the sampled seconds, at its speed in a valley.
    Seconds(f64, f64),
    /// The length of an arc through the route's turn that gives the sampled g at the train's speed.
    Arc(f64, f64),
    /// The turn that the route has here.
    Turn,
}

/// An element that the generator may choose. A guard is a (least, most) pair, and the rule applies
/// only while every guard holds.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    pub element: String,
    pub weight: f64,
    /// A guard on the train's speed, in m/s.
    #[serde(default = "any")]
    pub speed: (f64, f64),
    /// A guard on the track's height, as a fraction of the ride's.
    #[serde(default = "any")]
    pub height: (f64, f64),
    /// A guard on the metres of track that are still to be built.
    #[serde(default = "any")]
    pub left: (f64, f64),
    /// A guard on the fraction of the length that is built.
    #[serde(default = "any")]
    pub progress: (f64, f64),
    /// A guard on the metres of head that the train has beyond what gets it to the brakes.
    #[serde(default = "any")]
    pub spare: (f64, f64),
    /// Added to the score of each element that the rule produces.
    #[serde(default)]
    pub favour: f64,
    /// Whether the element is a brake that ends a block. A ride gets one at most.
    #[serde(default)]
    pub block: bool,
    /// Whether the rule is for the first element after the platform. If so, it is for no other.
    #[serde(default)]
    pub opens: bool,
    /// Makes the rule count as an inversion even if its blueprint is not one.
    #[serde(default)]
    inverts: bool,
    /// The distribution of each parameter, by name.
    #[serde(default)]
    pub with: BTreeMap<String, Distribution>,
}

fn any() -> (f64, f64) {
    (f64::MIN, f64::MAX)
}

fn always() -> f64 {
    1.0
}

/// The kind of plan that a ride follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(super) enum Layout {
    /// Far away and back beside itself, straight or with a corner.
    OutAndBack,
    /// To and fro across one plot.
    Twister,
    /// From the high ground to the low, and to the water.
    Terrain,
}

/// One step of a route, which is a fixed outline for a ride, seen from above.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) enum RouteStep {
    /// Elements that go straight on, until this fraction of the length is built.
    Until(f64),
    /// One element that turns by this many degrees.
    Turn(f64),
}

/// A style of ride, as read from a grammar file.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grammar {
    /// The range of lengths in metres, for a request that leaves the length unset.
    pub(super) length: (f64, f64),
    /// The range of heights in metres, for a request that leaves the height unset.
    pub(super) height: (f64, f64),
    /// The range of the number of inversions, for a request that leaves it unset.
    pub(super) inversions: (u32, u32),
    /// The intensity from 0 to 1, for a request that leaves it unset.
    pub(super) intensity: f64,
    /// The usual width and depth, as fractions of the length.
    pub(super) footprint: (f64, f64),
    /// The range of the g in valleys. Unless `airtime` is set too, the intensity decides.
    pub(super) g: Option<(f64, f64)>,
    /// The range of the g over crests. Unless `g` is set too, the intensity decides.
    pub(super) airtime: Option<(f64, f64)>,
    /// The probability that an element ends banked for the next.
    #[serde(default)]
    pub(super) flow: f64,
    /// The probability that a ride may be longer than its first lift or launch carries the train.
    #[serde(default = "always")]
    pub(super) second_drive: f64,
    #[serde(default)]
    pub(super) layouts: Vec<Layout>,
    pub(super) vehicle: Option<String>,
    /// The number of trains, for a new ride whose request leaves it unset.
    pub(super) trains: Option<u32>,
    #[serde(default, rename = "shuttle")]
    pub(super) is_shuttle: bool,
    /// Outlines, one of which a new ride follows. With none, the track finds its own way.
    #[serde(default)]
    pub(super) routes: Vec<Vec<RouteStep>>,
    pub(super) rules: Vec<Rule>,
    /// The style of track to leave room for, where the user has chosen one.
    #[serde(skip)]
    pub track_style: Option<String>,
    /// Problems in the file that do not prevent its use, such as a range that will be clamped.
    #[serde(skip)]
    pub warnings: Vec<FileError>,
}

impl Grammar {
    pub fn shipped(style: &str) -> Result<Self, GrammarError> {
        let index = STYLES.iter().position(|name| *name == style).ok_or_else(|| {
            GrammarError::UnknownStyle { style: style.to_owned(), all: STYLES.to_vec() }
        })?;
        Ok(ron_text::parse(&Source::new(style, FILES[index]))
            .expect("the shipped grammars are valid"))
    }

    pub fn parse(source: &Source) -> Result<Self, FileError> {
        let mut grammar: Self = ron_text::parse(source)?;
        let Self { length, height, inversions, intensity, footprint, .. } = grammar;
        let ranges = [
            (RideRequest::LENGTH, length),
            (RideRequest::HEIGHT, height),
            (RideRequest::INVERSIONS, (inversions.0.into(), inversions.1.into())),
            (RideRequest::INTENSITY, (intensity, intensity)),
            (Limit::new("footprint", 0.01, 10.0), footprint),
            (Limit::new("g", 1.2, 6.0), grammar.g.unwrap_or((2.0, 2.0))),
            (Limit::new("airtime", -1.5, 0.6), grammar.airtime.unwrap_or_default()),
            (RideRequest::TRAINS, (grammar.trains.unwrap_or(1).into(), 1.0)),
            (Limit::new("flow", 0.0, 1.0), (grammar.flow, 0.0)),
            (Limit::new("second_drive", 0.0, 1.0), (grammar.second_drive, 0.0)),
        ];
        let error_at = |steps: &[PathStep], cause: String| ron_text::error_at(source, steps, cause);
        for (limit, (low, high)) in ranges {
            Limit::check_all([(limit, low), (limit, high)])
                .map_err(|problem| error_at(&[PathStep::Field(limit.name)], problem.to_string()))?;
        }
        if inversions.0 > inversions.1 {
            let cause = tr!("write the least first; as it is, the second number is always taken");
            grammar.warnings.push(error_at(&[PathStep::Field("inversions")], cause));
        }
        for (index, route) in grammar.routes.iter().enumerate() {
            let numbers = route.iter().map(|route_step| match *route_step {
                RouteStep::Until(fraction) => (Limit { name: "Until", ..FRACTION_LIMIT }, fraction),
                RouteStep::Turn(degrees) => (TURN_LIMIT, degrees),
            });
            Limit::check_all(numbers).map_err(|problem| {
                error_at(&[PathStep::Field("routes"), PathStep::Item(index)], problem.to_string())
            })?;
        }

        for (index, rule) in grammar.rules.iter().enumerate() {
            let steps = [PathStep::Field("rules"), PathStep::Item(index)];
            let blueprint =
                rule.blueprint().map_err(|error| error_at(&steps, error.to_string()))?;
            let warnings =
                rule.validate(&blueprint).map_err(|error| error_at(&steps, error.to_string()))?;
            let remaining = MAX_WARNINGS - grammar.warnings.len();
            grammar
                .warnings
                .extend(warnings.into_iter().take(remaining).map(|error| error_at(&steps, error)));
        }
        Ok(grammar)
    }

    /// Returns a copy with a default rule added for each of `elements` that has no rule.
    pub(super) fn with_rules_for(&self, elements: &[String]) -> Result<Self, GrammarError> {
        let mut grammar = self.clone();
        for element in elements {
            if grammar.rules.iter().any(|rule| rule.element == *element) {
                continue;
            }
            let mut rule: Rule =
                ron_text::parse(&Source::new("", "(element: \"\", weight: 0, speed: (9, 99))"))
                    .expect("a valid rule");
            rule.element.clone_from(element);
            let blueprint = rule.blueprint()?;
            if !blueprint.can_be_drawn() {
                return Err(GrammarError::CannotGenerate { element: element.to_owned() });
            }
            if let Some(rise) = blueprint.parameter(Role::Rise) {
                rule.with.insert(rise.name().into(), Distribution::Reach(0.0, 0.1));
            }
            grammar.rules.push(rule);
        }
        Ok(grammar)
    }

    /// Returns the blueprint of each rule, or an error for an unknown element or parameter.
    pub(super) fn blueprints(&self) -> Result<Vec<Blueprint>, GrammarError> {
        self.rules.iter().map(Rule::blueprint).collect()
    }
}

impl Rule {
    pub fn counts_as_inversion(&self, blueprint: &Blueprint) -> bool {
        self.inverts || blueprint.inverts
    }

    /// The distribution of the parameter with this role, if the rule has one.
    pub fn distribution_for(&self, blueprint: &Blueprint, role: Role) -> Option<&Distribution> {
        self.with.get(blueprint.parameter(role)?.name())
    }

    fn blueprint(&self) -> Result<Blueprint, GrammarError> {
        let element = &self.element;
        let found = Blueprint::by_name(element).ok_or_else(|| {
            let suggestion_name = nearest_name(
                element,
                Blueprint::shipped().iter().map(|blueprint| blueprint.name.as_str()),
            );
            GrammarError::UnknownElement {
                name: element.to_owned(),
                suggestion: suggestion_name.unwrap_or_default().to_owned(),
            }
        })?;
        match self.with.keys().find(|name| found.find_parameter(name).is_none()) {
            Some(name) => Err(GrammarError::UnknownParameter {
                element: element.to_owned(),
                name: name.to_owned(),
            }),
            None => Ok(found.clone()),
        }
    }

    /// Refuses ranges that can only be typing mistakes. Returns warnings about those that exceed a
    /// limit, and about whatever else will not work as written.
    fn validate(&self, blueprint: &Blueprint) -> Result<Vec<String>, GrammarError> {
        Limit::check_all([(WEIGHT_LIMIT, self.weight), (FAVOUR_LIMIT, self.favour)])?;
        let guards = [
            ("speed", self.speed),
            ("height", self.height),
            ("left", self.left),
            ("progress", self.progress),
            ("spare", self.spare),
        ];
        let empty_guards =
            guards.into_iter().filter(|(_, (low, high))| !(*low..=*high).contains(low));
        let mut warnings: Vec<String> = empty_guards
            .map(|(name, _)| tr!("the range of {name} is empty, so this rule is never used", name))
            .collect();
        if self.weight < 0.0 || !blueprint.can_be_drawn() {
            warnings.push(tr!(
                "this rule is never used: its weight is under 0, or its element is drawn by hand"
            ));
        }
        if self.distribution_for(blueprint, Role::To).is_some() {
            warnings.push(tr!("`to` is ignored; draw `rise` or `height` with Reach or Fall"));
        }
        if self
            .with
            .values()
            .any(|distribution| matches!(distribution, Distribution::OneOf(options) if options.is_empty()))
        {
            warnings.push(tr!("a OneOf with nothing in it gives 0"));
        }
        for parameter in blueprint.parameters.iter() {
            let Some(distribution) = self.with.get(parameter.name()) else { continue };
            let (limit, numbers) = match *distribution {
                Distribution::Between(low, high) => (parameter.limit, vec![low, high]),
                Distribution::OneOf(ref options) => (parameter.limit, options.clone()),
                Distribution::Reach(low, high)
                | Distribution::Fall(low, high)
                | Distribution::Head(low, high)
                | Distribution::Seconds(low, high)
                | Distribution::SpeedFor(low, high) => (FRACTION_LIMIT, vec![low, high]),
                Distribution::HeightToFinish(low, high)
                | Distribution::SpeedToFinish(low, high) => (SPARE_HEIGHT_LIMIT, vec![low, high]),
                Distribution::Arc(low, high) => (ARC_FORCE_LIMIT, vec![low, high]),
                Distribution::Turn => continue,
            };
            let limit = Limit { name: parameter.name(), ..limit };
            let overshoot = MAX_OVERSHOOT * (limit.max - limit.min);
            for value in numbers {
                let Err(problem) = limit.check(value) else { continue };
                if !(limit.min - overshoot..=limit.max + overshoot).contains(&value) {
                    return Err(problem.into());
                }
                warnings.push(tr!("{problem}; what is drawn is held to its limits", problem));
            }
        }
        Ok(warnings)
    }
}
