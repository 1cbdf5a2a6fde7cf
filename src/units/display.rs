//! Numbers as they are shown.

use std::fmt::{self, Display, Formatter};
use std::time::SystemTime;

use time::{OffsetDateTime, UtcOffset};

use super::parse::{METRES_PER_FOOT, METRES_PER_SECOND_PER_MPH};
use super::system::{UnitSystem, unit_system};
use crate::i18n::tr;

/// Displays a number (field 0) with at most a given count of decimals (field 1), and no trailing
/// zeros.
pub struct Decimal(pub f64, pub usize);

impl Display for Decimal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let text = format!("{:.*}", self.1, self.0);
        let short =
            if self.1 > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        out.pad(if short == "-0" { "0" } else { short })
    }
}

/// A length in metres, displayed in the user's units to about three significant figures.
pub struct Length(pub f64);

impl Length {
    /// `metres` rounded up to a tenth, for an amount that has to be enough.
    pub fn rounded_up(metres: f64) -> Self {
        Self((metres * 10.0).ceil() / 10.0)
    }

    /// The symbol of the user's unit of length, and its size in metres.
    pub fn unit() -> (&'static str, f64) {
        if unit_system() == UnitSystem::Imperial { ("ft", METRES_PER_FOOT) } else { ("m", 1.0) }
    }

    pub fn value(&self) -> f64 {
        self.0 / Self::unit().1
    }
}

impl Display for Length {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let decimals = [100.0, 10.0, 0.1].iter().filter(|step| self.value().abs() < **step).count();
        write!(out, "{} {}", Decimal(self.value(), decimals), Self::unit().0)
    }
}

/// A speed in metres a second, displayed in km/h or mph.
pub struct Speed(pub f64);

impl Speed {
    pub fn unit() -> &'static str {
        if unit_system() == UnitSystem::Imperial { "mph" } else { "km/h" }
    }

    pub fn value(&self) -> f64 {
        self.0
            * if unit_system() == UnitSystem::Imperial {
                1.0 / METRES_PER_SECOND_PER_MPH
            } else {
                3.6
            }
    }
}

impl Display for Speed {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let decimals = if (0.05..0.5).contains(&self.value().abs()) { 1 } else { 0 };
        write!(out, "{} {}", Decimal(self.value(), decimals), Self::unit())
    }
}

/// A range of segment indices, displayed as segment numbers, which count from 1.
pub struct SegmentNumbers(pub std::ops::Range<usize>);

impl Display for SegmentNumbers {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0.len() {
            0 | 1 => write!(out, "{}", self.0.start + 1),
            _ => write!(out, "{}-{}", self.0.start + 1, self.0.end),
        }
    }
}

/// A count with the singular and the plural of its noun, displayed as in "3 segments".
pub struct Count(pub usize, pub String, pub String);

impl Display for Count {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} {}", self.0, if self.0 == 1 { &self.1 } else { &self.2 })
    }
}

impl Count {
    pub fn segments(count: usize) -> Self {
        Self(count, tr!("segment"), tr!("segments"))
    }
}

/// A date and a time of day, in the local zone.
pub struct Date(pub SystemTime);

impl Display for Date {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let seconds = self.0.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
        let Ok(utc) = OffsetDateTime::from_unix_timestamp(seconds as i64) else {
            return out.write_str("?");
        };
        let local =
            UtcOffset::local_offset_at(utc).ok().and_then(|zone| utc.checked_to_offset(zone));
        let (date, zone) = local.map_or((utc, " UTC"), |local| (local, ""));
        let (hour, minute, second) = date.to_hms();
        write!(out, "{} {hour:02}:{minute:02}:{second:02}{zone}", date.date())
    }
}

/// The extents of some ground along x and along z in metres, displayed as in "110×55 m".
pub struct Footprint(pub glam::DVec2);

impl Display for Footprint {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let [width, depth] = self.0.to_array().map(|metres| Length(metres).value());
        write!(out, "{width:.0}×{depth:.0} {}", Length::unit().0)
    }
}
