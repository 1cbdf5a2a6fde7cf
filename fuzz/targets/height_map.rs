#![no_main]

use camelback::internals::formats::read_height_map;
use camelback::internals::park::Park;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok((terrain, _)) =
        read_height_map(&camelback_fuzz::source(data), [0.0; 2].into(), 40.0, 1000.0)
    {
        camelback_fuzz::exercise(Park {
            terrain: Some(terrain.into()),
            ..camelback_fuzz::small_park()
        });
    }
});
