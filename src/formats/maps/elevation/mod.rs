//! Terrain from an elevation grid, at its true scale.

mod ascii_grid;
mod geotiff;
mod grid;
mod picture;
mod resample;
mod srtm;

pub(super) use picture::Encoding;
pub use resample::SiteRequest;

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor};
use std::path::Path;

use super::world_file::read_world_file;
use crate::files::{FileError, Source};
use crate::i18n::tr;
use resample::{ImportedSite, resample};

pub const ELEVATION_EXTENSIONS: [&str; 6] = ["tif", "tiff", "asc", "hgt", "png", "webp"];

/// Reads a site from a file. A TIFF is not loaded whole, so it may be larger than other files.
pub fn read_site_file(path: &Path, request: &SiteRequest) -> Result<ImportedSite, FileError> {
    if let Ok(mut reader) = File::open(path).map(BufReader::new)
        && reader.fill_buf().is_ok_and(geotiff::recognises)
    {
        let named = Source { path: Some(path.to_owned()), ..Source::new(path.display(), []) };
        return named.catch_parser_panic(|| {
            let mut grid = geotiff::open(&named.name, reader)?;
            if grid.georeference.is_none() {
                grid.georeference = read_world_file(&named)?;
            }
            resample(&named, grid, request)
        });
    }
    read_site(&Source::read(path)?, request)
}

pub fn read_site(source: &Source, request: &SiteRequest) -> Result<ImportedSite, FileError> {
    source.catch_parser_panic(|| {
        let grid = match source {
            _ if source.name.to_lowercase().ends_with(".hgt") => srtm::open(source),
            _ if geotiff::recognises(&source.bytes) => geotiff::open(&source.name, Cursor::new(&source.bytes)),
            _ if ascii_grid::recognises(source) => ascii_grid::open(source),
            _ if image::guess_format(&source.bytes).is_ok() => picture::open(source),
            _ => Err(source.error(tr!("this is not a GeoTIFF, an ESRI .asc, an SRTM .hgt or a Terrain-RGB PNG; if it is zipped, unpack it"))),
        };
        resample(source, grid?, request)
    })
}
