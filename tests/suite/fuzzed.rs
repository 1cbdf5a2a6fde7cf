//! Input on which fuzzing found a fault, cut down.

use camelback::internals::files::Source;
use camelback::internals::formats::read_height_map;
use camelback::internals::park::Coaster;

use crate::support::*;

#[test]
fn a_coaster_with_no_segments_has_no_ties() {
    assert_eq!(scene(&park_of(Coaster::default()), 0.01).triangles(), 0);
}

#[test]
fn a_height_map_with_a_broken_palette_is_refused() {
    for length in [1, 4, 3 * 257] {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 2, 2);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(vec![0; length]);
        encoder.write_header().unwrap().write_image_data(&[0; 4]).unwrap();
        let error =
            read_height_map(&Source::new("a.png", bytes), [0.0; 2].into(), 50.0, 5.0).unwrap_err();
        assert!(error.to_string().starts_with("a.png: this is not a whole PNG"), "{error}");
    }
}
