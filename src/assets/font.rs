//! Outline fonts: the two that are built in, and one that the user gives for other letters.

use std::collections::BTreeSet;
use std::sync::{LazyLock, Mutex, PoisonError, RwLock};

use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::files::{FileError, Source};
use crate::i18n::tr;

type Typeface = &'static Face<'static>;

static MONO: LazyLock<Face> = LazyLock::new(|| built_in(dejavu::sans_mono::regular()));
static BOLD: LazyLock<Face> = LazyLock::new(|| built_in(dejavu::sans::bold()));
static FALLBACK: RwLock<Option<Typeface>> = RwLock::new(None);
/// The letters that were drawn as a box, and have not been reported yet.
static MISSING: Mutex<BTreeSet<char>> = Mutex::new(BTreeSet::new());

fn built_in(bytes: &'static [u8]) -> Face<'static> {
    Face::parse(bytes, 0).expect("the built-in fonts are valid")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    /// All its letters are as wide as each other.
    Mono,
    Bold,
}

/// Adds each letter's outline to a path.
struct Pen {
    path: PathBuilder,
    /// Where the letter starts, in ems.
    start: f32,
    /// The ems in a unit of the letter's font.
    scale: f32,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> [f32; 2] {
        [self.start + x * self.scale, -y * self.scale]
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let [[x1, y1], [x, y]] = [self.place(x1, y1), self.place(x, y)];
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let [[x1, y1], [x2, y2], [x, y]] =
            [self.place(x1, y1), self.place(x2, y2), self.place(x, y)];
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

/// A letter's width, in ems.
fn advance((face, glyph): (Typeface, GlyphId)) -> f32 {
    f32::from(face.glyph_hor_advance(glyph).unwrap_or(0)) / f32::from(face.units_per_em())
}

impl Font {
    /// The ems from the middle of a line of text down to its baseline.
    pub const BASELINE: f32 = 0.35;

    fn face(self) -> Typeface {
        match self {
            Self::Mono => &MONO,
            Self::Bold => &BOLD,
        }
    }

    /// Whether it has a letter itself, without another font's help.
    pub fn has_own(self, letter: char) -> bool {
        self.face().glyph_index(letter).is_some()
    }

    fn find(self, letter: char) -> Option<(Typeface, GlyphId)> {
        let fallback = *FALLBACK.read().unwrap_or_else(PoisonError::into_inner);
        let letter = if letter.is_control() { ' ' } else { letter };
        [self.face(), &*BOLD]
            .into_iter()
            .chain(fallback)
            .find_map(|face| Some((face, face.glyph_index(letter)?)))
    }

    /// The first letter of `text` that no font has.
    pub fn missing_letter(self, text: &str) -> Option<char> {
        text.chars().find(|letter| self.find(*letter).is_none())
    }

    fn glyph(self, letter: char) -> (Typeface, GlyphId) {
        self.find(letter).unwrap_or((self.face(), GlyphId::default()))
    }

    /// In ems.
    pub fn width(self, text: &str) -> f32 {
        text.chars().map(|letter| advance(self.glyph(letter))).sum()
    }

    /// The outline of a line of text with `size` pixels to the em, whose left end has its middle at `[x, y]`. A letter
    /// that no font has is a box.
    pub fn outline(self, text: &str, size: f32, [x, y]: [f32; 2]) -> Option<Path> {
        let mut pen = Pen { path: PathBuilder::new(), start: 0.0, scale: 0.0 };
        for found @ (face, glyph) in text.chars().map(|letter| self.glyph(letter)) {
            pen.scale = f32::from(face.units_per_em()).recip();
            face.outline_glyph(glyph, &mut pen);
            pen.start += advance(found);
        }
        pen.path.finish()?.transform(Transform::from_row(
            size,
            0.0,
            0.0,
            size,
            x,
            y + Self::BASELINE * size,
        ))
    }

    /// Notes the letters of `text` that no font has, for `take_missing_letters`.
    pub fn note_missing_letters(self, text: &str) {
        let missing = text.chars().filter(|letter| self.find(*letter).is_none());
        MISSING.lock().unwrap_or_else(PoisonError::into_inner).extend(missing);
    }

    /// The letters that were drawn as boxes since the last call.
    pub fn take_missing_letters() -> String {
        std::mem::take(&mut *MISSING.lock().unwrap_or_else(PoisonError::into_inner))
            .into_iter()
            .collect()
    }

    /// Makes a TrueType or OpenType file the font for the letters that the built-in ones lack. It is kept until the
    /// process ends.
    pub fn set_fallback(source: Source) -> Result<(), FileError> {
        let error =
            source.error(tr!("this is no font with outlines; give a .ttf, .otf or .ttc file"));
        let has_outlines =
            |face: &Face| face.tables().glyf.is_some() || face.tables().cff.is_some();
        let face = Face::parse(source.bytes.leak(), 0).ok().filter(has_outlines).ok_or(error)?;
        *FALLBACK.write().unwrap_or_else(PoisonError::into_inner) = Some(Box::leak(Box::new(face)));
        Ok(())
    }
}
