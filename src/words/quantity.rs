//! Numbers as they are shown.

use std::fmt::{self, Display, Formatter};

/// A number with at most this many decimals, and no trailing zeros.
pub struct Decimal(pub f64, pub usize);

impl Display for Decimal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let text = format!("{:.*}", self.1, self.0);
        let short =
            if self.1 > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        out.pad(if short == "-0" { "0" } else { short })
    }
}

/// Metres, shown with the unit and about three figures.
pub struct Length(pub f64);

impl Display for Length {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let decimals = [100.0, 10.0, 0.1].iter().filter(|step| self.0.abs() < **step).count();
        write!(out, "{} m", Decimal(self.0, decimals))
    }
}

/// Metres a second, shown in the unit that people use for rides.
pub struct Speed(pub f64);

impl Speed {
    pub fn unit() -> &'static str {
        "km/h"
    }

    pub fn value(&self) -> f64 {
        self.0 * 3.6
    }
}

impl Display for Speed {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} {}", Decimal(self.value(), 0), Self::unit())
    }
}

/// Segments by their indices, shown by their numbers.
pub struct Rows(pub std::ops::Range<usize>);

impl Display for Rows {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0.len() {
            0 | 1 => write!(out, "{}", self.0.start + 1),
            _ => write!(out, "{}-{}", self.0.start + 1, self.0.end),
        }
    }
}

/// A number of things, given the singular and the plural.
pub struct Count(pub usize, pub String, pub String);

impl Display for Count {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} {}", self.0, if self.0 == 1 { &self.1 } else { &self.2 })
    }
}

impl Count {
    pub fn segments(count: usize) -> Self {
        Self(count, super::tr!("segment"), super::tr!("segments"))
    }
}
