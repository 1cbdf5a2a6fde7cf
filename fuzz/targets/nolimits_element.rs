#![no_main]

use camelback::internals::formats::ImportOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| camelback_fuzz::import(
    b"<",
    data,
    ImportOptions { close: data.len().is_multiple_of(2), ..ImportOptions::default() }
));
