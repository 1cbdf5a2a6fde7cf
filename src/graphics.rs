//! The ways to show a picture in a terminal. `term` has an encoder for each of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename = "Graphics")]
pub enum GraphicsProtocol {
    Sixel,
    Kitty,
    Iterm,
    Blocks,
    /// A line drawing, which needs no colour.
    Braille,
}

impl GraphicsProtocol {
    pub const ALL: [Self; 5] = [Self::Sixel, Self::Kitty, Self::Iterm, Self::Blocks, Self::Braille];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sixel => "sixel",
            Self::Kitty => "kitty",
            Self::Iterm => "iterm",
            Self::Blocks => "blocks",
            Self::Braille => "braille",
        }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Blocks | Self::Braille)
    }
}

/// A letter that takes the place of one cell of a picture made of text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellLetter {
    pub symbol: char,
    pub colour: [u8; 3],
}

/// The letters of a picture made of text, by row and column.
pub type Lettering = std::collections::BTreeMap<(u32, u32), CellLetter>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ColourDepth {
    None,
    /// Eight background and sixteen foreground colours, as on the Linux console.
    Sixteen,
    /// The palette of 256 colours.
    Indexed,
    /// 24-bit colour.
    #[default]
    True,
}

impl ColourDepth {
    /// The depths that a user can choose, by their names in `--colours` and the config.
    pub const NAMED: [(&str, Self); 3] =
        [("24-bit", Self::True), ("256", Self::Indexed), ("16", Self::Sixteen)];
}
