#![no_main]

use camelback::internals::formats::{SiteRequest, read_plot, read_site};
use camelback::internals::park::Park;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = camelback_fuzz::source(data);
    let mut park: Park = camelback_fuzz::small_park();
    if let Ok(site) =
        read_site(&source, &SiteRequest { width: Some(40.0), ..SiteRequest::default() })
    {
        park.terrain = Some(site.terrain.into());
    } else if let Ok(plot) = read_plot(&source, None, [0.0; 2].into()) {
        park.site.plot = Some(plot.outline);
    } else {
        return;
    }
    camelback_fuzz::exercise(park);
});
