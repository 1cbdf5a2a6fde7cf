//! ESRI's ASCII grid, `.asc`.

use std::collections::HashMap;

use glam::{DVec2, UVec2};

use super::grid::Grid;
use crate::files::{FileError, Source};
use crate::formats::maps::world_file::{Georeference, north_up};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::text::excerpt;

pub(super) fn recognises(source: &Source) -> bool {
    let start = Source::new("", &source.bytes[..source.bytes.len().min(400)]);
    start.lossy_text().to_lowercase().contains("ncols")
}

pub(super) fn open(source: &Source) -> Result<Grid<'static>, FileError> {
    let text = source.text()?;
    let mut words = (1..)
        .zip(text.lines())
        .flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)))
        .peekable();
    let number = |(line, word): (usize, &str)| {
        let value = word.parse::<f64>().or_else(|_| word.replace(',', ".").parse());
        value.map_err(|_| {
            source.error(tr!("`{word}` is not a number", word = excerpt(word))).at_line(line)
        })
    };
    let cut_off =
        || source.error(tr!("the file ends here; is it cut off?")).at_line(text.lines().count());
    let mut header = HashMap::new();
    while let Some((_, key)) = words
        .next_if(|(_, word)| word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err())
    {
        header.insert(key.to_lowercase(), number(words.next().ok_or_else(cut_off)?)?);
    }
    let field = |names: &[&str]| {
        let value = names.iter().find_map(|name| header.get(*name).copied());
        value.ok_or_else(|| {
            source.error(tr!("the header has no {name}; add it", name = names[0])).at_line(1)
        })
    };
    let size = UVec2::new(field(&["ncols"])? as u32, field(&["nrows"])? as u32);
    let count = size.x as usize * size.y as usize;
    SizeLimit::SiteCells.check(count).map_err(|exceeded| source.error(exceeded))?;
    let cell = DVec2::new(field(&["cellsize", "dx"])?, field(&["cellsize", "dy"])?);
    let corner =
        DVec2::new(field(&["xllcorner", "xllcenter"])?, field(&["yllcorner", "yllcenter"])?);
    let south_west = if header.contains_key("xllcorner") { corner + cell / 2.0 } else { corner };
    let no_data = header.get("nodata_value").copied();
    let height = |word| {
        Ok(Some(number(word)?)
            .filter(|value| Some(*value) != no_data)
            .map_or(f32::NAN, |value| value as f32))
    };
    let values: Vec<f32> =
        words.by_ref().take(count).map(height).collect::<Result<_, FileError>>()?;
    if values.len() < count {
        return Err(cut_off());
    }
    if let Some((line, _)) = words.next() {
        return Err(source
            .error(tr!("there are more heights than `ncols` times `nrows`"))
            .at_line(line));
    }
    let unnamed = Georeference::unnamed(north_up(
        south_west + DVec2::Y * cell.y * (f64::from(size.y) - 1.0),
        cell,
    ));
    let georeference = unnamed.with_projection_of(source);
    Ok(Grid {
        height_unit: georeference.unit,
        ..Grid::in_memory("ESRI ASCII", size, Some(georeference), move |index| values[index])
    })
}
