//! The numbers that a tool can be given, with their ranges.

use crate::park::Recipe;
use crate::track::{Limit, ValidationError};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Plain,
    Whole,
    Metres,
    Degrees,
    Seconds,
    Gravities,
    /// 1 for right, -1 for left.
    Side,
    /// An index into these names.
    Choice(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    pub limit: Limit,
    pub default: f64,
    pub unit: Unit,
    /// Whether it may be NaN, which leaves it to the tool.
    pub may_be_open: bool,
}

impl Parameter {
    pub const fn new(name: &'static str, [min, default, max]: [f64; 3], unit: Unit) -> Self {
        Self { limit: Limit::new(name, min, max), default, unit, may_be_open: false }
    }

    pub fn name(&self) -> &'static str {
        self.limit.name
    }

    /// The names that stand for values, if it is one of a few.
    pub fn choices(&self) -> Vec<(&'static str, f64)> {
        match self.unit {
            Unit::Side => vec![("left", -1.0), ("right", 1.0)],
            Unit::Choice(names) => {
                names.iter().zip(0..).map(|(name, index)| (*name, f64::from(index))).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn check(&self, value: f64) -> Result<f64, ValidationError> {
        let value = self.limit.check(value)?;
        Ok(match self.unit {
            Unit::Whole | Unit::Choice(_) => value.round(),
            Unit::Side => value.signum(),
            _ => value,
        })
    }
}

/// A value for each of some parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Values(pub Vec<(Parameter, f64)>);

impl Values {
    pub fn defaults(parameters: &[Parameter]) -> Self {
        Self(parameters.iter().map(|parameter| (*parameter, parameter.default)).collect())
    }

    /// What a recipe gives is brought into range, and what it leaves out is as usual.
    pub fn from_recipe(parameters: &[Parameter], recipe: &Recipe) -> Self {
        let mut values = Self::defaults(parameters);
        recipe.with.iter().for_each(|(name, value)| values.offer(name, *value));
        values
    }

    pub fn recipe(&self, name: &str) -> Recipe {
        Recipe {
            name: name.to_owned(),
            with: self
                .0
                .iter()
                .map(|(parameter, value)| (parameter.name().to_owned(), *value))
                .collect(),
        }
    }

    /// 0 for a parameter that is not among these.
    pub fn get(&self, name: &str) -> f64 {
        self.0
            .iter()
            .find(|(parameter, _)| parameter.name() == name)
            .map_or(0.0, |(_, value)| *value)
    }

    /// Sets a parameter, if there is one of that name, as near to `value` as its range allows.
    pub fn offer(&mut self, name: &str, value: f64) {
        for (parameter, slot) in self.0.iter_mut().filter(|(parameter, _)| parameter.name() == name)
        {
            *slot = parameter.check(parameter.limit.clamp(value)).unwrap_or(parameter.default);
        }
    }
}
