//! The colours and the light of a picture.

use serde::Deserialize;

use super::Colour;

/// The colours of one coaster.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Livery {
    pub rails: Colour,
    pub spine: Colour,
    pub supports: Colour,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theme {
    pub zenith: Colour,
    pub horizon: Colour,
    pub cloud: Colour,
    /// From 0 for a clear sky to 1.
    pub cloud_cover: f32,
    pub sunlight: Colour,
    /// What lights the shadows.
    pub skylight: Colour,
    /// Where the sun stands, in degrees to the right of +X.
    pub sun_heading: f32,
    /// Degrees above the horizon.
    pub sun_height: f32,
    /// 0 for none, 1 for a clear day.
    pub haze: f32,

    pub grass: Colour,
    pub dry_grass: Colour,
    pub soil: Colour,
    /// The lines, 10 m apart, that give the ground a scale.
    pub grid: Colour,

    /// Coasters take these in turn.
    pub liveries: Vec<Livery>,
    pub platform: Colour,
    pub lift: Colour,
    pub brake: Colour,
    pub launch: Colour,
    pub steel: Colour,
    pub concrete: Colour,
    pub roof: Colour,

    pub selection: Colour,
    pub problem: Colour,
    pub ghost: Colour,
}

impl Default for Theme {
    fn default() -> Self {
        ron::from_str(include_str!("../../themes/day.ron")).expect("the shipped theme is valid")
    }
}

impl Theme {
    /// With the colour drained from the ground and the sky, which would compete with a heat map.
    pub fn muted(&self) -> Self {
        let mut theme = self.clone();
        for colour in [
            &mut theme.grass,
            &mut theme.dry_grass,
            &mut theme.grid,
            &mut theme.soil,
            &mut theme.zenith,
        ] {
            *colour = colour.mix(Colour([colour.0[1]; 3]), 0.85);
        }
        theme
    }

    pub fn livery(&self, coaster: usize) -> Livery {
        self.liveries[coaster % self.liveries.len()]
    }
}
