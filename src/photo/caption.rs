//! A ride's name and figures, on its picture.

use glam::UVec2;

use crate::check::Analysis;
use crate::i18n::tr;
use crate::park::{Shot, View};
use crate::render::{Canvas, add_title};
use crate::units::{Decimal, Length, Speed};

/// Draws the name and figures of the shot's coaster, or else of the park: the total length and
/// inversions, and the greatest height, speed and g. A `title` that is not empty replaces the name.
/// Returns the top left corner of the text.
pub(crate) fn add(
    canvas: &mut Canvas,
    analysis: &Analysis,
    Shot { coaster, view, .. }: &Shot,
    title: &str,
) -> UVec2 {
    let park = &analysis.park;
    let count = analysis.paths.len();
    let coaster = coaster
        .map(|number| number - 1)
        .filter(|index| *index < count)
        .or((count == 1).then_some(0));
    let is_named = |index: &usize| {
        count > 1 || park.name.is_empty() || !park.coasters[*index].settings.name.is_empty()
    };
    let name =
        coaster.filter(is_named).map_or(park.name.clone(), |index| park.coaster_title(index));
    let name = if title.is_empty() { name } else { title.to_owned() };
    let rides = coaster.map_or(0..count, |index| index..index + 1);
    let length: f64 = analysis.paths[rides.clone()].iter().map(|path| path.length()).sum();
    let statistics = Vec::from_iter(analysis.statistics[rides].iter().flatten());
    let greatest = |of: fn(&crate::ride::Statistics) -> f64| {
        statistics.iter().map(|ride| of(ride)).reduce(f64::max)
    };
    let inversions: usize = statistics.iter().map(|ride| ride.inversions).sum();
    let figures = [
        (coaster.is_none() && count > 1).then(|| tr!("{count} coasters", count)),
        (length > 0.0).then(|| tr!("{length} long", length = Length(length))),
        greatest(|ride| ride.height).map(|metres| tr!("{height} high", height = Length(metres))),
        greatest(|ride| ride.top_speed).map(|speed| Speed(speed).to_string()),
        greatest(|ride| ride.vertical_g.max).map(|force| format!("{} g", Decimal(force, 1))),
        (inversions == 1).then(|| tr!("1 inversion")),
        (inversions > 1).then(|| tr!("{inversions} inversions", inversions)),
    ];
    add_title(
        canvas,
        &name,
        &Vec::from_iter(figures.into_iter().flatten()),
        matches!(view, View::Wireframe | View::Plan),
    )
}
