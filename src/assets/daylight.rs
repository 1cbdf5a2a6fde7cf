//! The light at a time of day.

use glam::{FloatExt, Vec3};

use super::colour::Colour;
use super::library::Asset;
use super::theme::Theme;

/// The sun is that of late April, half way between the equator and the north pole. In degrees.
const LATITUDE: f32 = 45.0;
const DECLINATION: f32 = 13.0;
const DEGREES_PER_HOUR: f32 = 15.0;
/// The sun's heights in degrees over which night turns to dusk, and dusk to day.
const DUSK_HEIGHTS: [f32; 2] = [-9.0, 3.0];
const DAY_HEIGHTS: [f32; 2] = [6.0, 26.0];
/// Under this height the moon gives the light. Each fades to nothing there, over `FADE_DEGREES`.
const MOON_HEIGHT: f32 = -2.0;
const FADE_DEGREES: f32 = 7.0;
/// Lamps come on in this many steps, as each step makes the meshes that glow anew.
const LAMP_STEPS: f32 = 10.0;

/// The sun's heading, to the right of +X, and its height, in degrees. `hours` are since midnight by the sun.
fn sun_position(hours: f32) -> [f32; 2] {
    let [hour_angle, latitude, declination] =
        [(hours - 12.0) * DEGREES_PER_HOUR, LATITUDE, DECLINATION].map(f32::to_radians);
    let towards_noon = declination.cos() * hour_angle.cos();
    // x is east, and z south.
    let sun = Vec3::new(
        -declination.cos() * hour_angle.sin(),
        latitude.sin() * declination.sin() + latitude.cos() * towards_noon,
        latitude.sin() * towards_noon - latitude.cos() * declination.sin(),
    );
    [sun.z.atan2(sun.x), sun.y.asin()].map(f32::to_degrees)
}

impl Theme {
    /// The theme with the sky and the light of a time of day, `hours` after midnight.
    pub fn at_hour(&self, hours: f32) -> Self {
        let [night, dusk, day] =
            ["night", "sunset", "day"].map(|name| Self::shipped(name).expect("it is shipped"));
        let [heading, height] = sun_position(hours);
        let [to_dusk, to_day] =
            [DUSK_HEIGHTS, DAY_HEIGHTS].map(|[from, to]| height.smoothstep(from, to));
        let colour = |of: fn(&Self) -> Colour| {
            of(&night).mix(of(&dusk), to_dusk.into()).mix(of(&day), to_day.into())
        };
        let number =
            |of: fn(&Self) -> f32| of(&night).lerp(of(&dusk), to_dusk).lerp(of(&day), to_day);
        let stepped = |value: f32| (value * LAMP_STEPS).round() / LAMP_STEPS;
        let is_moonlit = height < MOON_HEIGHT;
        let light = if is_moonlit {
            night.sunlight
        } else {
            dusk.sunlight.mix(day.sunlight, to_day.into())
        };
        Self {
            zenith: colour(|theme| theme.zenith),
            horizon: colour(|theme| theme.horizon),
            cloud: colour(|theme| theme.cloud),
            skylight: colour(|theme| theme.skylight),
            sunlight: Colour::default()
                .mix(light, (height - MOON_HEIGHT).abs().smoothstep(0.0, FADE_DEGREES).into()),
            sun_heading: if is_moonlit { night.sun_heading } else { heading },
            sun_height: if is_moonlit { night.sun_height } else { height.max(2.0) },
            stars: number(|theme| theme.stars),
            lamps: stepped(number(|theme| theme.lamps)),
            track_glow: stepped(number(|theme| theme.track_glow)),
            ..self.clone()
        }
    }

    /// The theme less its sky and its light, on which no mesh depends.
    pub fn without_sky(&self) -> Self {
        let Self {
            zenith, horizon, cloud, skylight, sunlight, sun_heading, sun_height, stars, ..
        } = Self::default();
        Self {
            zenith,
            horizon,
            cloud,
            skylight,
            sunlight,
            sun_heading,
            sun_height,
            stars,
            ..self.clone()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sun_is_due_south_at_noon_and_rises_when_the_sunrise_equation_says() {
        let [heading, height] = sun_position(12.0);
        assert!(
            (heading - 90.0).abs() < 1e-3
                && (height - (90.0 - LATITUDE + DECLINATION)).abs() < 1e-3
        );
        let half_day =
            (-LATITUDE.to_radians().tan() * DECLINATION.to_radians().tan()).acos().to_degrees()
                / DEGREES_PER_HOUR;
        let [heading, height] = sun_position(12.0 - half_day);
        assert!(height.abs() < 1e-3 && (-30.0..0.0).contains(&heading));
    }
}
