//! The kinds of feature, and what can be said of each.

use serde::Deserialize;

use crate::track::{Limit, ValidationError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeatureKind {
    Path,
    Queue,
    Plaza,
    Area,
    Wood,
    Hedge,
    Fence,
    Pond,
    Stream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Surface {
    Paving,
    Brick,
    Asphalt,
    Boards,
    Gravel,
    Sand,
    Flowers,
    Forest,
}

/// All that a feature may have besides its points. `FeatureKind::fields` says which of them count.
#[derive(Clone, Debug, PartialEq)]
pub struct FeatureOptions {
    /// In metres.
    pub width: f64,
    /// In metres.
    pub height: f64,
    pub surface: Surface,
    /// Whether the line is a smooth curve through the points, or straight between them.
    pub is_round: bool,
    pub has_lamps: bool,
    pub has_benches: bool,
    pub has_bins: bool,
    /// Trees to the hectare.
    pub density: f64,
    pub seed: u64,
    /// The names of the objects that a wood is made of.
    pub trees: Vec<String>,
    /// The height of a pond's surface. If unset, it follows from the land.
    pub level: Option<f64>,
}

/// The people in a park.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Visitors {
    pub count: u32,
    pub seed: u64,
}

impl Visitors {
    pub const COUNT: Limit = Limit::new("count", 0.0, 20_000.0);

    pub fn validate(&self) -> Result<(), ValidationError> {
        Self::COUNT.check(self.count.into()).map(drop)
    }
}

impl Surface {
    pub const NAMED: [(&str, Self); 8] = [
        ("paving", Self::Paving),
        ("brick", Self::Brick),
        ("asphalt", Self::Asphalt),
        ("boards", Self::Boards),
        ("gravel", Self::Gravel),
        ("sand", Self::Sand),
        ("flowers", Self::Flowers),
        ("forest", Self::Forest),
    ];
}

impl FeatureKind {
    pub const NAMED: [(&str, Self); 9] = [
        ("path", Self::Path),
        ("queue", Self::Queue),
        ("plaza", Self::Plaza),
        ("area", Self::Area),
        ("wood", Self::Wood),
        ("hedge", Self::Hedge),
        ("fence", Self::Fence),
        ("pond", Self::Pond),
        ("stream", Self::Stream),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// The names of the options that this kind takes, in a file and in a command.
    pub fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Path => &["width", "surface", "lamps", "benches", "bins", "round"],
            Self::Queue => &["width", "surface", "lamps", "round"],
            Self::Plaza => &["surface", "lamps", "benches", "bins", "round"],
            Self::Area => &["surface", "round"],
            Self::Wood => &["density", "seed", "trees", "round"],
            Self::Hedge => &["width", "height", "round"],
            Self::Fence => &["height", "round"],
            Self::Pond => &["level", "round"],
            Self::Stream => &["width", "round"],
        }
    }

    /// Whether its points go round an area, rather than along a line.
    pub fn has_outline(self) -> bool {
        matches!(self, Self::Plaza | Self::Area | Self::Wood | Self::Pond)
    }

    pub fn is_walkway(self) -> bool {
        matches!(self, Self::Path | Self::Queue | Self::Plaza)
    }

    pub fn is_water(self) -> bool {
        matches!(self, Self::Pond | Self::Stream)
    }

    pub fn defaults(self) -> FeatureOptions {
        FeatureOptions {
            width: match self {
                Self::Queue => 2.0,
                Self::Hedge => 1.0,
                Self::Fence => 0.2,
                Self::Stream => 3.0,
                _ => 4.0,
            },
            height: 1.2,
            surface: if self == Self::Area { Surface::Sand } else { Surface::Paving },
            is_round: matches!(self, Self::Path | Self::Queue | Self::Pond | Self::Stream),
            has_lamps: false,
            has_benches: false,
            has_bins: false,
            density: 100.0,
            seed: 0,
            trees: ["oak", "pine"].map(str::to_owned).into(),
            level: None,
        }
    }
}

impl FeatureOptions {
    pub const WIDTH: Limit = Limit::new("width", 0.2, 40.0);
    pub const HEIGHT: Limit = Limit::new("height", 0.2, 6.0);
    pub const DENSITY: Limit = Limit::new("density", 1.0, 2000.0);
    pub const LEVEL: Limit = Limit::new("level", -3000.0, 3000.0);

    pub(super) fn validate(&self) -> Result<(), ValidationError> {
        Limit::check_all([
            (Self::WIDTH, self.width),
            (Self::HEIGHT, self.height),
            (Self::DENSITY, self.density),
            (Self::LEVEL, self.level.unwrap_or(0.0)),
        ])
    }
}
