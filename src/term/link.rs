//! How much may be sent to the terminal without making the next key wait.
//!
//! Each burst of picture ends with a question. Its answer shows that the burst has been drawn, so
//! a picture never queues behind a picture, and the time that it took shows how fast the link is.

use std::ops::Range;
use std::time::{Duration, Instant};

/// A burst holds up the text behind it for about as long as the link's own delay, within these.
const BURST_SECONDS: Range<f64> = 0.003..0.04;
/// What a link of 1 Mbit/s carries in the longer time; assumed until the link is measured.
const FIRST_BURST: usize = 5_000;
/// In bytes a second. The gap between the two keeps the picture from flipping between its sizes.
const SLOW_BELOW: f64 = 330_000.0;
const FAST_ABOVE: f64 = 1_300_000.0;
/// A terminal that never answers gets a burst this often.
const BLIND_PACE: Duration = Duration::from_millis(30);
/// An answer that takes longer has been lost.
const LOST: Duration = Duration::from_secs(5);

#[derive(Debug, Default)]
pub struct Link {
    /// When the unanswered burst was sent, and its size.
    in_flight: Option<(Instant, usize)>,
    /// The quickest answer so far: the part of the delay that no smaller burst would save.
    latency: Option<Duration>,
    burst: Option<usize>,
    slow_answers: usize,
    is_slow: bool,
}

impl Link {
    pub fn sent(&mut self, bytes: usize, now: Instant) {
        self.in_flight = Some((now, bytes));
    }

    pub fn answered(&mut self, now: Instant) {
        let Some((sent, bytes)) = self.in_flight.take() else { return };
        let took = now - sent;
        let latency = *self.latency.insert(self.latency.map_or(took, |min| min.min(took)));
        // A small burst says little about the link.
        if bytes * 4 >= self.burst() {
            let rate = bytes as f64 / (took - latency).as_secs_f64().max(1e-4);
            let fitting =
                rate * latency.as_secs_f64().clamp(BURST_SECONDS.start, BURST_SECONDS.end);
            self.burst =
                Some((fitting as usize).clamp(500, self.burst().saturating_mul(8).min(1 << 26)));
            // One late answer on a fast link is a busy machine, not a slow link.
            self.slow_answers = if rate < SLOW_BELOW { self.slow_answers + 1 } else { 0 };
            self.is_slow = self.slow_answers >= 4
                || (self.is_slow && (rate < FAST_ABOVE || bytes < FIRST_BURST));
        }
    }

    /// When the next burst may go if no answer comes first; `None` if it may go now.
    pub fn busy_until(&self, now: Instant) -> Option<Instant> {
        let (sent, _) = self.in_flight?;
        Some(sent + if self.latency.is_some() { LOST } else { BLIND_PACE })
            .filter(|until| *until > now)
    }

    pub fn is_slow(&self) -> bool {
        self.is_slow
    }

    /// The bytes that the next burst may hold.
    pub fn burst(&self) -> usize {
        self.burst.unwrap_or(FIRST_BURST)
    }
}
