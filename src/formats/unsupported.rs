//! Formats that we recognise but cannot read, and what to do instead.

use crate::files::Source;
use crate::i18n::tr;

/// A RollerCoaster Tycoon track design ends in its checksum minus one of these values.
const TYCOON_SALTS: [u32; 3] = [0x1D4C1, 0x1A67C, 0x1A650];
/// No RollerCoaster Tycoon track design is this long.
const MAX_TYCOON_BYTES: usize = 1 << 16;
/// An SVG's opening tag is looked for within this many bytes of its start.
const HEAD_BYTES: usize = 2048;

fn is_tycoon_design(bytes: &[u8]) -> bool {
    let Some((body, stored)) =
        bytes.split_last_chunk::<4>().filter(|(body, _)| body.len() < MAX_TYCOON_BYTES)
    else {
        return false;
    };
    let add = |sum: u32, byte: &u8| {
        (sum & !0xFF | u32::from((sum as u8).wrapping_add(*byte))).rotate_left(3)
    };
    TYCOON_SALTS.contains(&body.iter().fold(0, add).wrapping_sub(u32::from_le_bytes(*stored)))
}

/// If the bytes are in an unsupported format, returns a message that names it and gives advice.
pub(super) fn advice_by_content(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let extension = match bytes {
        [b'F', b'V', b'D', b'v', ..] => "fvd",

        [b'N', b'L', b'I', b'M', ..] => "nltrack",
        [b'E', b'L', b'E', b'M', 0, ..] => "nlelem",
        _ if head.trim_start_matches(['\u{feff}', ' ', '\r', '\n']).starts_with('<')
            && head.contains("<svg") =>
        {
            "svg"
        }
        _ if is_tycoon_design(bytes) => "td6",
        _ => return None,
    };
    advice(extension)
}

/// If the file's extension is that of an unsupported format, returns a message that names it and
/// gives advice. It is for a file whose content nothing has recognised.
pub(super) fn advice_by_extension(source: &Source) -> Option<String> {
    advice(&source.name.rsplit_once('.')?.1.to_lowercase())
}

fn advice(extension: &str) -> Option<String> {
    Some(match extension {
        "fvd" => tr!(
            "this is an FVD++ project; in FVD++, choose File, Export As and the NoLimits2 Exporter, and import that .nl2elem"
        ),

        "nltrack" => tr!(
            "this is a NoLimits 1 track; open it in NoLimits 2, save it as a park, and import that .nl2park"
        ),
        "nlelem" => tr!(
            "this is a NoLimits 1 element; export it from FVD++ or NoLimits 2 as a NoLimits 2 element, and import that .nl2elem"
        ),
        "nl2pkg" => tr!(
            "this is a NoLimits 2 package; unzip it, unless it is encrypted, and import its .nl2park"
        ),
        "td6" | "td4" => tr!(
            "this is a RollerCoaster Tycoon track design, which is made of tiles and has no line to import; build it again from elements"
        ),
        "svg" => tr!(
            "this is an SVG drawing, which has no heights; import the park that it shows, or a table of x, y and z"
        ),
        _ => return None,
    })
}
