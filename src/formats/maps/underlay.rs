//! An aerial photo or a drawing, placed by its world file if it has one.

use glam::{DVec2, UVec2};
use image::{DynamicImage, Rgba, RgbaImage};

use super::coordinates::{Conversion, MAX_SITE_DISTANCE, frame_at, onto_park_map};
use super::world_file::read_world_file;
use crate::assets::Texture;
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::park::{MapFrame, Underlay};

/// A drawing's transparent parts are paper.
fn on_white(picture: DynamicImage) -> DynamicImage {
    if !picture.color().has_alpha() {
        return picture;
    }
    let mut paper = RgbaImage::from_pixel(picture.width(), picture.height(), Rgba([u8::MAX; 4]));
    image::imageops::overlay(&mut paper, &picture, 0, 0);
    paper.into()
}

/// Reads a picture. Without a world file, it is `width` metres wide round `centre`. Also returns a sentence on how it
/// was placed.
pub fn read_underlay(
    source: &Source,
    map: Option<MapFrame>,
    centre: DVec2,
    width: f64,
) -> Result<(Underlay, Option<String>), FileError> {
    let picture = source.picture(SizeLimit::PictureSide.limit() as u32)?;
    let pixels = UVec2::new(picture.width(), picture.height()).as_dvec2();
    let texture = Texture::new(
        on_white(picture),
        SizeLimit::TextureSide.limit() as u32,
        Underlay::texture_style(),
    )
    .into();
    let Some(georeference) = read_world_file(source)? else {
        return Ok((
            Underlay { texture, at: centre, size: pixels * (width / pixels.x), turn: 0.0 },
            None,
        ));
    };
    let point = |fraction: DVec2| georeference.to_map.transform_point2(fraction * pixels - 0.5);
    let middle = DVec2::splat(0.5);
    let on_map = onto_park_map(georeference.epsg, map);
    let on_map = on_map.filter(|(map, conversion)| {
        map.place_of(conversion.apply(point(middle))).distance(centre) < MAX_SITE_DISTANCE
    });
    let remark = match on_map {
        Some(_) => tr!("Its world file puts it on the site."),
        None => tr!(
            "Its world file gives its size, but does not put it on this site, so it is round the rides."
        ),
    };
    let (map, conversion) = on_map.unwrap_or_else(|| {
        (
            frame_at(georeference.epsg, georeference.unit, point(middle), centre),
            Conversion::default(),
        )
    });
    let place = |fraction: DVec2| map.place_of(conversion.apply(point(fraction)));
    let [across, down] =
        DVec2::AXES.map(|axis| place(middle + axis / 2.0) - place(middle - axis / 2.0));
    let to_centimetres = |metres: f64| rounded(metres, 2);
    let size = DVec2::new(across.length(), down.length()).map(to_centimetres);
    Ok((
        Underlay {
            texture,
            at: place(middle).map(to_centimetres),
            size,
            turn: rounded(across.to_angle().to_degrees(), 3),
        },
        Some(remark),
    ))
}
