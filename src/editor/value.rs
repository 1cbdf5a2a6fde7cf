//! Numbers as people type them: `12,5`, `3*15`, `40ft`, and `+5`, `-=5` or `*2` for a change.

use crate::limits::Cap;
use crate::words::{Length, tr};

const FOOT: f64 = 0.3048;

/// The value that `text` stands for, where the value is `current` now.
pub(crate) fn evaluate(text: &str, current: f64) -> Result<f64, String> {
    let tidy = text.trim().to_lowercase().replace(',', ".").replace('−', "-");
    let whole = |rest: &str| {
        let mut sum = Sum { rest, depth: 0 };
        sum.terms().filter(|_| sum.rest.trim().is_empty())
    };
    let after = |signs: &[&str]| signs.iter().find_map(|sign| tidy.strip_prefix(sign));
    let value = if let Some(rest) = after(&["+=", "+"]) {
        whole(rest).map(|change| current + change)
    } else if let Some(rest) = after(&["-="]) {
        whole(rest).map(|change| current - change)
    } else if let Some(rest) = after(&["*=", "*"]) {
        whole(rest).map(|factor| current * factor)
    } else if let Some(rest) = after(&["/=", "/"]) {
        whole(rest).map(|divisor| current / divisor)
    } else {
        whole(&tidy)
    };
    let tidied = |value: f64| crate::track::rounded(value, 9);
    value.map(tidied).filter(|value| value.is_finite()).ok_or_else(|| {
        tr!(
            "`{text}` is not a number; type one like 12.5, -30, 3*15, 40ft or +=5",
            text = text.trim()
        )
    })
}

struct Sum<'a> {
    rest: &'a str,
    depth: usize,
}

impl Sum<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn terms(&mut self) -> Option<f64> {
        let mut value = self.factors()?;
        loop {
            if self.eat("+") {
                value += self.factors()?;
            } else if self.eat("-") {
                value -= self.factors()?;
            } else {
                return Some(value);
            }
        }
    }

    fn factors(&mut self) -> Option<f64> {
        let mut value = self.quantity()?;
        loop {
            if self.eat("*") {
                value *= self.quantity()?;
            } else if self.eat("/") {
                value /= self.quantity()?;
            } else {
                return Some(value);
            }
        }
    }

    fn quantity(&mut self) -> Option<f64> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        let value = if self.depth < Cap::Nesting.limit() && self.eat("(") {
            self.bracket()?
        } else {
            self.number()?
        };
        let units = [
            ("km/h", 1.0 / 3.6),
            ("mph", 0.44704),
            ("m/s", 1.0),
            ("ft", FOOT),
            ("'", FOOT),
            ("m", 1.0),
            ("°", 1.0),
        ];
        let unit = units.into_iter().find(|(name, _)| self.eat(name));
        Some(sign * value * unit.map_or(1.0, |(_, factor)| factor))
    }

    fn bracket(&mut self) -> Option<f64> {
        self.depth += 1;
        let value = self.terms()?;
        self.depth -= 1;
        self.eat(")").then_some(value)
    }

    fn number(&mut self) -> Option<f64> {
        let text = self.rest.trim_start();
        let (digits, rest) = text
            .split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        self.rest = rest;
        digits.parse().ok()
    }
}

/// Like `evaluate`, for metres: a number without a unit is in the unit on show.
pub(crate) fn evaluate_length(text: &str, current: f64) -> Result<f64, String> {
    let metres = if text.contains(|letter: char| letter.is_alphabetic() || letter == '\'') {
        1.0
    } else {
        Length::unit().1
    };
    Ok(crate::track::rounded(evaluate(text, current / metres)? * metres, 9))
}
