//! How one placed object differs from others of its name: its size, style, colours and text.

use super::colour::Colour;
use super::font::Font;
use super::template::{BuildingStyle, Template};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::track::{Limit, ValidationError};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Appearance {
    /// In metres, along the object's own x.
    pub width: Option<f64>,
    /// In metres.
    pub height: Option<f64>,
    /// In metres, along the object's own z.
    pub depth: Option<f64>,
    pub style: Option<BuildingStyle>,
    /// They replace the object's own, starting with the one that it has most of.
    pub colours: Vec<Colour>,
    pub text: Option<String>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum AppearanceError {
    #[error("{}", tr!("this object takes no `{field}`, only {taken}", field, taken = taken.join(", ")))]
    NotTaken { field: &'static str, taken: Vec<&'static str> },
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error("{exceeded}")]
    OverLimit { field: &'static str, exceeded: LimitExceeded },
}

impl AppearanceError {
    pub fn field(&self) -> &'static str {
        match self {
            Self::NotTaken { field, .. } | Self::OverLimit { field, .. } => field,
            Self::Invalid(ValidationError::OutOfRange { limit, .. }) => limit.name,
            Self::Invalid(_) => "object",
        }
    }
}

impl Appearance {
    pub const FIELDS: [&str; 6] = ["width", "height", "depth", "style", "text", "colours"];

    pub(super) fn size(&self) -> [Option<f64>; 3] {
        [self.width, self.height, self.depth]
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    /// A text that is the same for two appearances only if they are, to look them up by.
    pub fn key(&self) -> String {
        if self.is_plain() { String::new() } else { format!("{self:?}") }
    }

    /// The fields that mean something for an object with this template, or with none.
    pub fn fields_of(template: Option<Template>) -> Vec<&'static str> {
        let [width, height, depth] =
            template.map_or([0.0; 3], Template::default_size).map(|metres| metres > 0.0);
        let is_building = template.is_some_and(|template| !template.is_flat_ride());
        let is_taken = [width, height, depth, is_building, is_building, true];
        Self::FIELDS
            .into_iter()
            .zip(is_taken)
            .filter_map(|(field, is_taken)| is_taken.then_some(field))
            .collect()
    }

    pub fn validate(&self, template: Option<Template>) -> Result<(), AppearanceError> {
        let taken = Self::fields_of(template);
        let [width, height, depth] = self.size().map(|metres| metres.is_some());
        let is_given = [width, height, depth, self.style.is_some(), self.text.is_some()];
        if let Some((field, _)) = Self::FIELDS
            .into_iter()
            .zip(is_given)
            .find(|(field, is_given)| *is_given && !taken.contains(field))
        {
            return Err(AppearanceError::NotTaken { field, taken });
        }
        let defaults = template.map_or([0.0; 3], Template::default_size);
        for ((field, default), metres) in Self::FIELDS.into_iter().zip(defaults).zip(self.size()) {
            Limit::new(
                field,
                default * Template::MIN_SIZE_FRACTION,
                default * Template::MAX_SIZE_FRACTION,
            )
            .check(metres.unwrap_or(default))?;
        }
        if template.is_some() {
            Limit::new("colours", 0.0, 3.0).check(self.colours.len() as f64)?;
        }
        let letters = self.text.iter().flat_map(|text| text.chars()).count();
        SizeLimit::SignLetters
            .check(letters)
            .map_err(|exceeded| AppearanceError::OverLimit { field: "text", exceeded })
    }

    pub fn missing_letter_warning(&self) -> Option<String> {
        let letter = Font::Bold.missing_letter(self.text.as_deref()?)?;
        Some(tr!(
            "signs show a box for the letter {letter}, unless `render --font FILE` gives a font that has it",
            letter = format!("{letter:?}")
        ))
    }
}
