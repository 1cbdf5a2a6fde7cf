//! The colours and the light of a picture, and the editor's colours to go with them.

use std::sync::Arc;

use serde::Deserialize;

use super::colour::Colour;
use super::library::{Asset, shipped};
use super::ranges::check_ranges;
use crate::files::ron_text::{self, PathStep};
use crate::files::{FileError, Source};

/// The colours of one coaster.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Livery {
    pub rails: Colour,
    pub spine: Colour,
    pub supports: Colour,
}

/// Declares a theme, and beside it the file's form, in which every field may be left out.
macro_rules! theme {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)*) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Theme {
            $($(#[$doc])* pub $field: $type,)*
        }

        #[derive(Deserialize)]
        #[serde(rename = "Theme", deny_unknown_fields)]
        struct Overrides {
            /// The shipped theme that supplies any field that is left out. The default is `day`.
            base: Option<String>,
            $($field: Option<$type>,)*
        }

        impl Overrides {
            fn over(self, base: Theme) -> Theme {
                Theme { $($field: self.$field.unwrap_or(base.$field),)* }
            }
        }
    };
}

theme! {
    zenith: Colour,
    horizon: Colour,
    cloud: Colour,
    /// From 0 for a clear sky to 1 for an overcast one.
    cloud_cover: f32,
    sunlight: Colour,
    /// The ambient light, which lights the shadows.
    skylight: Colour,
    /// Where the sun stands, in degrees to the right of +X.
    sun_heading: f32,
    /// The sun's elevation, in degrees above the horizon.
    sun_height: f32,
    /// The density of the haze: 0 for none, 1 for a clear day.
    haze: f32,
    /// The height of the hills on the horizon: 0 for none, 1 for the usual.
    hills: f32,
    /// From 0 to 1: how much pattern the ground, stone and timber have.
    texture: f32,
    /// From 0 to 1: how brightly lamps light what is round them.
    lamps: f32,
    /// From 0 to 1: how bright the stars are.
    stars: f32,
    grass: Colour,
    dry_grass: Colour,
    soil: Colour,
    /// The lines, 10 m apart, that give the ground a scale.
    grid: Colour,
    /// Whether a saved picture shows the grid even if it is not asked for.
    keeps_grid: bool,
    water: Colour,
    /// The colour schemes that a park's coasters take in turn.
    liveries: Vec<Livery>,
    /// From 0 to 1: how much track shines by itself, as if floodlit.
    track_glow: f32,
    platform: Colour,
    lift: Colour,
    brake: Colour,
    launch: Colour,
    steel: Colour,
    concrete: Colour,
    timber: Colour,
    roof: Colour,
    train: Colour,
    /// A colour that scenery is mixed with, and by how much.
    wash: (Colour, f32),
    selection: Colour,
    /// The colour of track that has an error.
    problem: Colour,
    /// The colour of track that has a warning.
    warning: Colour,
    ghost: Colour,
    /// The colour of the editor's keys and frames: a terminal colour's name or number, or
    /// `#rrggbb`.
    accent: String,
}

impl Asset for Theme {
    const FOLDER: &str = "themes";
    const SHIPPED: &[(&str, &str)] = shipped!("": "day" "sunset" "night" "blueprint");

    fn parse(source: &Source) -> Result<Self, FileError> {
        let text = source.text()?;
        let overrides: Overrides = ron_text::parse(source)?;
        let base = match &overrides.base {
            None if text == Self::SHIPPED[0].1 => Self::default(),
            base => {
                Self::shipped(base.as_deref().unwrap_or("day")).map(Arc::unwrap_or_clone).map_err(
                    |missing| ron_text::error_at(source, &[PathStep::Field("base")], missing),
                )?
            }
        };
        let theme = overrides.over(base);
        let numbers = [
            ("cloud_cover", theme.cloud_cover, 0.0, 1.0),
            ("sun_heading", theme.sun_heading, -360.0, 360.0),
            ("sun_height", theme.sun_height, 2.0, 90.0),
            ("haze", theme.haze, 0.0, 20.0),
            ("hills", theme.hills, 0.0, 3.0),
            ("texture", theme.texture, 0.0, 1.0),
            ("lamps", theme.lamps, 0.0, 1.0),
            ("stars", theme.stars, 0.0, 1.0),
            ("track_glow", theme.track_glow, 0.0, 1.0),
            ("wash", theme.wash.1, 0.0, 1.0),
            ("liveries", theme.liveries.len() as f32, 1.0, 1000.0),
        ];
        check_ranges(source, numbers).map(|()| theme)
    }
}

impl Theme {
    /// Returns the theme with everything desaturated that would compete with a heat map.
    pub fn desaturated(&self) -> Self {
        let mut theme = Self { wash: (Colour([150; 3]), 0.8), ..self.clone() };
        for colour in [
            &mut theme.grass,
            &mut theme.dry_grass,
            &mut theme.grid,
            &mut theme.soil,
            &mut theme.zenith,
            &mut theme.water,
            &mut theme.roof,
        ] {
            *colour = colour.mix(Colour([colour.0[1]; 3]), 0.85);
        }
        theme
    }

    /// Returns a theme of bright track on a dark, bare ground, for a picture of very few pixels.
    pub fn high_contrast(&self) -> Self {
        const GROUND: Colour = Colour([24, 40, 28]);
        const SKY: Colour = Colour([10, 12, 24]);
        const LIGHT: Colour = Colour([150; 3]);
        let brighter = |livery: &Livery| Livery {
            spine: livery.rails.mix(Colour([255; 3]), 0.25),
            supports: Colour([84; 3]),
            ..*livery
        };
        Self {
            zenith: SKY,
            horizon: SKY,
            cloud_cover: 0.0,
            haze: 0.0,
            hills: 0.0,
            texture: 0.0,
            lamps: 0.0,
            stars: 0.0,
            sun_height: 80.0,
            sunlight: LIGHT,
            skylight: LIGHT,
            grass: GROUND,
            dry_grass: GROUND,
            grid: GROUND,
            track_glow: 1.0,
            wash: (GROUND, 0.6),
            liveries: self.liveries.iter().map(brighter).collect(),
            ..self.clone()
        }
    }

    pub fn rock(&self) -> Colour {
        self.soil.mix(self.grass, 0.15).mix(self.concrete, 0.3).mix(self.steel, 0.35)
    }

    pub fn sand(&self) -> Colour {
        self.timber.mix(self.dry_grass, 0.2).mix(self.platform, 0.45)
    }

    /// The colour of a coaster's trains, unless it has its own. The first has the theme's.
    pub fn train_colour(&self, coaster: usize) -> Colour {
        const OTHERS: [[u8; 3]; 6] = [
            [214, 40, 48],
            [250, 206, 40],
            [36, 110, 220],
            [240, 240, 236],
            [40, 170, 90],
            [226, 70, 160],
        ];
        coaster.checked_sub(1).map_or(self.train, |other| Colour(OTHERS[other % OTHERS.len()]))
    }

    pub fn livery(&self, coaster: usize) -> Livery {
        self.liveries[coaster % self.liveries.len()]
    }
}
