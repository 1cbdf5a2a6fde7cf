//! The value of `--sun`.

use std::str::FromStr;

const HOURS_PER_DAY: f32 = 24.0;

/// The hours since midnight at the start of a film, and at its end. For one time they are the same.
#[derive(Clone, Copy, Debug)]
pub(super) struct SunTimes {
    start: f32,
    end: f32,
}

fn parse_hours(text: &str) -> Option<f32> {
    let (hours, minutes) = text.trim().split_once(':').unwrap_or((text.trim(), "00"));
    let (hours, minutes): (u8, u8) =
        (hours.parse().ok()?, minutes.parse().ok().filter(|_| minutes.len() == 2)?);
    Some(f32::from(hours) + f32::from(minutes) / 60.0)
        .filter(|time| minutes < 60 && *time <= HOURS_PER_DAY)
}

impl FromStr for SunTimes {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (start, end) =
            text.split_once(['-', '–']).or_else(|| text.split_once("..")).unwrap_or((text, text));
        let (start, end) = parse_hours(start).zip(parse_hours(end)).ok_or(
            "write a time from 00:00 to 24:00, as in 18:30, or two for a film, as in 06:00-21:00",
        )?;
        Ok(Self { start, end: if end < start { end + HOURS_PER_DAY } else { end } })
    }
}

impl SunTimes {
    pub fn changes(self) -> bool {
        self.start != self.end
    }

    /// The hours since midnight, a `fraction` of the way through a film.
    pub fn at(self, fraction: f32) -> f32 {
        self.start + (self.end - self.start) * fraction
    }
}
