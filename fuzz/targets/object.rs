#![no_main]

use camelback::internals::theme::Object;

libfuzzer_sys::fuzz_target!(|data: &[u8]| camelback_fuzz::install::<Object>(data));
