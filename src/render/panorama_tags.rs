//! The XMP tags by which a viewer knows a picture for a panorama: Google's Photo Sphere, or GPano.

use super::picture::{PictureFormat, Size};
use crate::files::Signature;

/// What starts XMP in a JPEG's APP1 segment, and its keyword and empty fields in a PNG's iTXt chunk.
const JPEG_PREFIX: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
const PNG_PREFIX: &[u8] = b"XML:com.adobe.xmp\0\0\0\0\0";
/// The bytes of a PNG chunk besides its data.
const PNG_CHUNK_OVERHEAD: usize = 12;
/// The bytes of a PNG's signature and its header chunk.
const PNG_HEADER: usize = 33;
/// The bytes of a WebP before its first chunk, and of a chunk before its data.
const WEBP_HEADER: usize = 12;
const WEBP_CHUNK_HEADER: usize = 8;
/// The flags of an extended WebP that has transparency and XMP.
const WEBP_FLAGS: u8 = 0x14;

fn packet(Size { width, height }: Size) -> String {
    format!(
        "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"><rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\
         <rdf:Description rdf:about=\"\" xmlns:GPano=\"http://ns.google.com/photos/1.0/panorama/\" \
         GPano:ProjectionType=\"equirectangular\" GPano:UsePanoramaViewer=\"True\" \
         GPano:FullPanoWidthPixels=\"{width}\" GPano:FullPanoHeightPixels=\"{height}\" \
         GPano:CroppedAreaImageWidthPixels=\"{width}\" GPano:CroppedAreaImageHeightPixels=\"{height}\" \
         GPano:CroppedAreaLeftPixels=\"0\" GPano:CroppedAreaTopPixels=\"0\"/></rdf:RDF></x:xmpmeta>"
    )
}

fn webp_chunk(name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    [name, &(data.len() as u32).to_le_bytes()[..], data, &[0][..data.len() % 2]].concat()
}

impl PictureFormat {
    /// Adds the tags to the `file` that `encode` made of a whole panorama.
    pub fn tag_as_panorama(self, file: &mut Vec<u8>, size: Size) {
        let xmp = packet(size).into_bytes();
        let signature = Signature::Picture.as_bytes().len();
        match self {
            Self::Png => {
                let data = [b"iTXt", PNG_PREFIX, &xmp].concat();
                let after_signature = PNG_HEADER + PNG_CHUNK_OVERHEAD + signature;
                let chunk = [
                    &(data.len() as u32 - 4).to_be_bytes()[..],
                    &data,
                    &crc32fast::hash(&data).to_be_bytes(),
                ]
                .concat();
                file.splice(after_signature..after_signature, chunk);
            }
            Self::Jpeg => {
                // The JFIF segment must come first. Its length follows its marker.
                let after_jfif = 4 + usize::from(u16::from_be_bytes([file[4], file[5]]));
                let length = (2 + JPEG_PREFIX.len() + xmp.len()) as u16;
                file.splice(
                    after_jfif..after_jfif,
                    [&[0xff, 0xe1][..], &length.to_be_bytes(), JPEG_PREFIX, &xmp].concat(),
                );
            }
            Self::WebP => {
                let before_signature = file.len() - WEBP_CHUNK_HEADER - signature;
                file.splice(before_signature..before_signature, webp_chunk(b"XMP ", &xmp));
                let [width, height] =
                    [size.width, size.height].map(|side| (side - 1).to_le_bytes());
                file.splice(
                    WEBP_HEADER..WEBP_HEADER,
                    webp_chunk(
                        b"VP8X",
                        &[&[WEBP_FLAGS, 0, 0, 0][..], &width[..3], &height[..3]].concat(),
                    ),
                );
                let length = (file.len() - WEBP_CHUNK_HEADER) as u32;
                file[4..WEBP_CHUNK_HEADER].copy_from_slice(&length.to_le_bytes());
            }
        }
    }
}
