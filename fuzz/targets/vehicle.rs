#![no_main]

use camelback::internals::theme::Vehicle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| camelback_fuzz::install::<Vehicle>(data));
