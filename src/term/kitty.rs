//! The kitty graphics protocol.

use base64::prelude::{BASE64_STANDARD, Engine};

pub const QUESTION: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// Unlike the other protocols' pictures, kitty's outlive the text that is written over them.
pub const ERASE_ALL: &str = "\x1b_Ga=d,d=A,q=2\x1b\\";
const CHUNK: usize = 4096;

/// A picture with a `slot` takes the place of the last one in that slot, and leaves the cursor be.
pub fn encode(png: &[u8], slot: Option<u32>) -> Vec<u8> {
    let placed = slot.map(|slot| format!("i={},p=1,C=1,", 100 + slot)).unwrap_or_default();
    let (text, mut bytes) = (BASE64_STANDARD.encode(png), Vec::new());
    for (index, chunk) in text.as_bytes().chunks(CHUNK).enumerate() {
        let opening = if index == 0 { format!("a=T,f=100,{placed}") } else { String::new() };
        let has_more = u8::from((index + 1) * CHUNK < text.len());
        bytes.extend(
            [format!("\x1b_G{opening}q=2,m={has_more};").as_bytes(), chunk, b"\x1b\\"].concat(),
        );
    }
    bytes
}
