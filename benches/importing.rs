//! Importing a NoLimits 2 spline with a point every 5 cm, as the densest real files have.

use camelback::internals::files::Source;
use camelback::internals::formats::{ImportOptions, load, write_spline};

use crate::measure::{repeated, ride, sample_rides, saved, stacked, whole_process};

pub fn run() {
    let park = ride(900.0);
    for (name, park) in [("spline", park.clone()), ("long-spline", stacked(&park.coasters[0], 8))] {
        let path = park.coasters[0].path().expect("a valid coaster");
        let stations: Vec<f64> =
            (0..(path.length() * 20.0) as u32).map(|step| f64::from(step) / 20.0).collect();
        let file = saved(name, &park).replace(".ron", ".csv");
        std::fs::write(&file, write_spline(&path, &stations))
            .expect("the target folder can be written");
        whole_process(
            &format!("whole process, {} points", stations.len()),
            5,
            &["import", &file, "-o", "imported.ron"],
        );
    }
    if let Some(folder) =
        std::env::var_os("CAMELBACK_SAMPLES").filter(|_| !sample_rides().is_empty())
    {
        let source = Source::read(&std::path::Path::new(&folder).join("nolimits-spline/venom.csv"))
            .expect("the sample");
        repeated(9, || load(&source, ImportOptions::default()).is_ok())
            .report("venom.csv, from memory");
    }
}
