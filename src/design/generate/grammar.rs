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

/// How a parameter is drawn. All but `OneOf` and `Turn` draw evenly between two numbers.
#[derive(Clone, Debug, Deserialize)]
pub(super) enum Draw {
    Between(f64, f64),
    OneOf(Vec<f64>),
    /// The rise that ends at this share of the ride's height.
    Reach(f64, f64),
    /// The same, as a fall.
    Fall(f64, f64),
    /// This share of the height that the train's speed is worth.
    Head(f64, f64),
    /// The speed that would carry the train to this share of the ride's height.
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
    /// Guards: the speed in m/s, the height as a share of the ride's, and the metres still to build.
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
pub(super) enum Piece {
    /// Elements that go straight on, until this share of the length is built.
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
    pub(super) routes: Vec<Vec<Piece>>,
    pub(super) rules: Vec<Rule>,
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
        let grammar: Self = ron_text::parse(source, &text)?;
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
        grammar.blueprints().map_err(|why| wrong("rules", why))?;
        Ok(grammar)
    }

    /// The blueprint of each rule. It also refuses a grammar that cannot be drawn from.
    pub(super) fn blueprints(&self) -> Result<Vec<Blueprint>, String> {
        let shipped = Blueprint::shipped();
        let blueprint = |rule: &Rule| {
            let names = || shipped.iter().map(|blueprint| blueprint.name.as_str());
            let found = shipped
                .iter()
                .find(|blueprint| blueprint.name == rule.element)
                .ok_or_else(|| {
                    tr!(
                        "there is no element `{name}`; did you mean `{near}`?",
                        name = rule.element,
                        near = nearest(&rule.element, names()).unwrap_or_default()
                    )
                })?;
            match rule
                .with
                .keys()
                .find(|name| found.parameters.iter().all(|parameter| parameter.name() != *name))
            {
                Some(name) => {
                    Err(tr!("`{element}` has no parameter `{name}`", element = rule.element, name))
                }
                None => Ok(found.clone()),
            }
        };
        self.rules.iter().map(blueprint).collect()
    }
}
