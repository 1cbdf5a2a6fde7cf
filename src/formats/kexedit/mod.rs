//! KexEdit designs, `.kex`. The layouts and the meaning of each node follow IndividualKex's KexEdit.

mod chunked_layout;
mod convert;
mod design;
mod drives;
mod elements;
mod keys;
mod lines;
mod live_rows;
mod older_layout;
mod paths;
mod route;

use super::binary::Reader;
use super::import::fit_line::park_name;
use super::{ImportOptions, LoadedPark};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::park::Park;
use crate::units::Length;
use convert::Converter;

/// A design is raised until its rails are this many metres above the ground.
const MIN_CLEARANCE: f64 = 0.5;

/// The older layout has no tag, so a file with another extension is in it only if all of it can be read.
pub(super) fn recognises(source: &Source) -> bool {
    source.bytes.starts_with(chunked_layout::MAGIC)
        || source.name.to_lowercase().ends_with(".kex")
        || older_layout::read(Reader::little_endian(source)).is_ok_and(|nodes| nodes.len() > 1)
}

pub(super) fn read(source: &Source, options: ImportOptions) -> Result<LoadedPark, FileError> {
    let reader = Reader::little_endian(source);
    let nodes = if source.bytes.starts_with(chunked_layout::MAGIC) {
        chunked_layout::read(reader)
    } else {
        older_layout::read(reader)
    }?;
    let paths = paths::integrate(&nodes).map_err(|exceeded| source.error(exceeded))?;
    let lines = lines::join_sections(&nodes, &paths);
    if lines.is_empty() {
        return Err(
            source.error(tr!("this KexEdit design has no section that is wired to an anchor"))
        );
    }
    let clearances = lines
        .iter()
        .flat_map(|line| &line.points)
        .map(|own| own.point.frame.position.y - own.point.heartline.abs());
    let rise = (MIN_CLEARANCE - clearances.fold(MIN_CLEARANCE, f64::min)).ceil();
    let mut park = Park { name: park_name(source), ..Park::default() };
    let mut report = vec![tr!(
        "Read a KexEdit design of {count} nodes. Its train is one car, as KexEdit rides a single point.",
        count = nodes.len()
    )];
    report.extend(
        (rise > 0.0).then(|| tr!("Raised it by {rise} to clear the ground.", rise = Length(rise))),
    );
    let unbuilt = nodes
        .iter()
        .zip(&paths)
        .filter(|(node, path)| lines::makes_track(node) && path.len() < 2)
        .count();
    report.extend((unbuilt > 0).then(|| tr!("Sections that make no track, as they are not wired or the train is at rest: {unbuilt}.", unbuilt)));
    let converter = Converter { source, nodes: &nodes, rise, options };
    for (index, route) in route::routes(&lines).enumerate() {
        let (mut coaster, remarks) = converter.convert(route)?;
        if index > 0 {
            coaster.settings.name += &format!(" {}", index + 1);
            report.push(tr!(
                "Track that branches off or stands apart is the coaster `{name}`:",
                name = coaster.settings.name
            ));
        }
        report.extend(remarks);
        park.coasters.push(coaster);
    }
    Ok(LoadedPark::imported(park, report))
}
