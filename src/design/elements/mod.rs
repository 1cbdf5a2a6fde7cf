//! The element library: named shapes with parameters.

mod classic;
mod force;
mod pen;
mod shapes;

use std::sync::Arc;

use self::pen::Pen;
use super::{Entry, Parameter, Unit, Values};
use crate::park::{Coaster, Element, Piece, Recipe};
use crate::ride::GRAVITY;
use crate::track::{CentreLine, Segment, Shaping};

const SIDE: Parameter = Parameter::new("side", [-1.0, 1.0, 1.0], Unit::Side);
const OWN: [Parameter; 2] = [SIDE, Parameter::new("scale", [0.2, 1.0, 5.0], Unit::Plain)];

#[derive(Clone)]
enum Builder {
    /// The same rows wherever it is put.
    Rows(fn(&Values) -> Vec<Segment>),
    /// Sized from the speed at which the train arrives.
    Drawn(fn(&mut Pen, &Values)),
    Force,
    /// The user's, at scale 1 and to the right.
    Own(Arc<[Segment]>),
}

#[derive(Clone)]
pub struct Blueprint {
    pub name: String,
    pub help: &'static str,
    pub parameters: &'static [Parameter],
    builder: Builder,
}

/// Mirrored by `side`, and lengthened by `scale`.
fn placed(segment: &Segment, side: f64, scale: f64) -> Segment {
    let length = crate::track::rounded(segment.length * scale, 9);
    Segment {
        rotation: segment.rotation * side + 0.0,
        inclination: segment.inclination * side + 0.0,
        length,
        ..*segment
    }
}

impl Blueprint {
    fn new(
        name: &str,
        help: &'static str,
        parameters: &'static [Parameter],
        builder: Builder,
    ) -> Self {
        Self { name: name.to_owned(), help, parameters, builder }
    }

    pub fn shipped() -> Vec<Self> {
        shapes::all().into_iter().chain([force::blueprint()]).chain(classic::all()).collect()
    }

    pub fn own(name: &str, segments: impl IntoIterator<Item = Segment>) -> Self {
        Self::new(name, "One of your own", &OWN, Builder::Own(segments.into_iter().collect()))
    }

    /// What an element in a coaster was made from. One that is not shipped is its own blueprint,
    /// so that it can be changed on a machine that lacks its file.
    pub fn of(element: &Element) -> Self {
        let Recipe { name, .. } = &element.recipe;
        Self::shipped().into_iter().find(|blueprint| blueprint.name == *name).unwrap_or_else(|| {
            let values = Values::from_recipe(&OWN, &element.recipe);
            Self::own(
                name,
                element
                    .segments
                    .iter()
                    .map(|segment| placed(segment, values.get("side"), 1.0 / values.get("scale"))),
            )
        })
    }

    /// `None` for force shaping, which needs the whole coaster.
    pub(super) fn segments(&self, values: &Values, entry: &Entry) -> Option<Vec<Segment>> {
        match &self.builder {
            Builder::Rows(rows) => Some(rows(values)),
            Builder::Own(rows) => Some(
                rows.iter()
                    .map(|row| placed(row, values.get("side"), values.get("scale")))
                    .collect(),
            ),
            Builder::Drawn(draw) => {
                let mut pen = Pen::new(entry);
                draw(&mut pen, values);
                pen.finish()
            }
            Builder::Force => None,
        }
    }

    /// The element as it would stand before the segment `at` of a coaster.
    pub fn build(&self, values: &Values, coaster: &Coaster, at: usize) -> Result<Built, String> {
        let entry = Entry::before(coaster, at).map_err(|error| error.to_string())?;
        let segments = match self.builder {
            Builder::Force => force::shape(values, coaster, at, &entry)?,
            _ => self
                .segments(values, &entry)
                .ok_or_else(|| crate::words::tr!("this element cannot be built from here"))?,
        };
        let path = CentreLine::new(entry.frame, &segments, Shaping::default())
            .map_err(|error| error.problem.to_string())?;
        let needed = if segments.iter().any(|segment| crate::ride::Drive::of(segment).is_some()) {
            0.0
        } else {
            speed_needed(&path, &entry)
        };
        Ok(Built {
            pieces: Element { recipe: values.recipe(&self.name), segments }.into_pieces(),
            entry,
            needed,
        })
    }
}

pub struct Built {
    pub pieces: Vec<Piece>,
    pub entry: Entry,
    /// The least speed that gets a car through.
    pub needed: f64,
}

fn speed_needed(path: &CentreLine, entry: &Entry) -> f64 {
    let needed = |step: u32| {
        let distance = path.length() * f64::from(step) / 200.0;
        let head =
            path.position(distance).y - entry.frame.position.y + entry.train.rolling * distance;
        2.0 * GRAVITY * head * (entry.train.drag * distance).exp()
    };
    (0..=200).map(needed).fold(0.0, f64::max).sqrt()
}
