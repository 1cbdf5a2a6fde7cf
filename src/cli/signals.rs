//! What a signal does to a subcommand. The editor listens for its own.

use std::sync::{Arc, Once};
use std::thread;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::files::abandon_drafts;

/// Makes a file that outgrows its quota an error to report, as a full disk is, and not a kill.
pub(super) fn catch_file_size_limit() {
    signal_hook::flag::register(SIGXFSZ, Arc::default()).ok();
}

/// Still ends as the signal would, so that a shell's loop stops too, but leaves no draft behind.
pub(super) fn tidy_up_when_interrupted() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        // Under `nohup`, or in a script's background, some are ignored and must stay so.
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status
            .lines()
            .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        let is_heeded = |signal: &i32| {
            ignored.map_or(*signal != SIGHUP, |ignored| ignored >> (signal - 1) & 1 == 0)
        };
        let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_heeded))
        else {
            return;
        };
        thread::spawn(move || {
            for signal in signals.forever() {
                abandon_drafts(|| {
                    crossterm::terminal::disable_raw_mode().ok();
                    emulate_default_handler(signal).ok();
                });
            }
        });
    });
}
