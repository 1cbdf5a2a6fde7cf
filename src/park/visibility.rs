//! Which parts of a park a picture or a model has.

use std::collections::BTreeSet;

use super::Park;
use crate::i18n::tr;

/// What a mesh is a part of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    /// The track, the supports and the stations of the coaster with this index.
    Coaster(usize),
    /// A coaster's index, and the train's.
    Train(usize, usize),
    /// An object, a path or another feature, which the mesh's name tells.
    #[default]
    Scenery,
    /// The land and its water.
    Terrain,
    Visitors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartKind {
    Track,
    Supports,
    Trains,
    Scenery,
    Terrain,
    Visitors,
}

impl PartKind {
    pub const NAMED: [(&str, Self); 6] = [
        ("track", Self::Track),
        ("supports", Self::Supports),
        ("trains", Self::Trains),
        ("scenery", Self::Scenery),
        ("terrain", Self::Terrain),
        ("visitors", Self::Visitors),
    ];
    /// The kinds that a coaster is made of.
    const OF_A_COASTER: [Self; 3] = [Self::Track, Self::Supports, Self::Trains];
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum VisibilityError {
    #[error("{}", tr!("`{name}` is no coaster and no kind of thing; there are {all}", name, all = known.join(", ")))]
    Unknown { name: String, known: Vec<String> },
    #[error("{}", tr!("--only and --hide leave nothing"))]
    NothingLeft,
}

/// By default everything is shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Visibility {
    hidden_coasters: BTreeSet<usize>,
    hidden_kinds: BTreeSet<PartKind>,
    /// Whether the level ground that stands in for terrain is left out too.
    pub hides_level_ground: bool,
}

/// The coasters and the kinds that `names` pick. Each may be several with commas between, unless it is a coaster's name.
fn resolve(
    park: &Park,
    names: &[String],
) -> Result<(BTreeSet<usize>, BTreeSet<PartKind>), VisibilityError> {
    let (mut coasters, mut kinds) = (BTreeSet::new(), BTreeSet::new());
    for name in names.iter().flat_map(|text| {
        if park.find_coaster(text).is_ok() {
            vec![text.as_str()]
        } else {
            text.split(',').map(str::trim).collect()
        }
    }) {
        let kind = PartKind::NAMED.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        match (kind, park.find_coaster(name)) {
            (Some((_, kind)), _) => _ = kinds.insert(kind),
            (_, Ok(coaster)) => _ = coasters.insert(coaster),
            (_, Err(missing)) => {
                let known = missing
                    .titles
                    .into_iter()
                    .chain(PartKind::NAMED.map(|(known, _)| known.to_owned()))
                    .collect();
                return Err(VisibilityError::Unknown { name: name.to_owned(), known });
            }
        }
    }
    Ok((coasters, kinds))
}

impl Visibility {
    /// What is left of a park with `only` these coasters and kinds, if any are named, and without those to `hide`.
    pub fn new(park: &Park, only: &[String], hide: &[String]) -> Result<Self, VisibilityError> {
        let (kept_coasters, mut kept_kinds) = resolve(park, only)?;
        let (mut hidden_coasters, mut hidden_kinds) = resolve(park, hide)?;
        let hides_level_ground = hidden_kinds.contains(&PartKind::Terrain);
        if !kept_coasters.is_empty() {
            hidden_coasters.extend(
                (0..park.coasters.len()).filter(|coaster| !kept_coasters.contains(coaster)),
            );
            kept_kinds.extend(PartKind::OF_A_COASTER);
        }
        hidden_kinds.extend(
            PartKind::NAMED
                .map(|(_, kind)| kind)
                .into_iter()
                .filter(|kind| !only.is_empty() && !kept_kinds.contains(kind)),
        );
        let visibility = Self { hidden_coasters, hidden_kinds, hides_level_ground };
        let shows_others = [PartKind::Scenery, PartKind::Terrain, PartKind::Visitors]
            .into_iter()
            .any(|kind| visibility.shows_kind(kind));
        (shows_others || visibility.coasters(park).next().is_some())
            .then_some(visibility)
            .ok_or(VisibilityError::NothingLeft)
    }

    pub fn shows_all(&self) -> bool {
        *self == Self::default()
    }

    pub fn shows_kind(&self, kind: PartKind) -> bool {
        !self.hidden_kinds.contains(&kind)
    }

    /// Whether this `kind` of part of a coaster is shown.
    pub fn shows_part(&self, coaster: usize, kind: PartKind) -> bool {
        !self.hidden_coasters.contains(&coaster) && self.shows_kind(kind)
    }

    /// The indices of the coasters of which any part is shown.
    pub fn coasters(&self, park: &Park) -> impl Iterator<Item = usize> {
        (0..park.coasters.len()).filter(|coaster| {
            PartKind::OF_A_COASTER.into_iter().any(|kind| self.shows_part(*coaster, kind))
        })
    }

    /// The same, with every coaster but one hidden.
    pub fn with_one_coaster(&self, park: &Park, coaster: usize) -> Self {
        Self {
            hidden_coasters: (0..park.coasters.len()).filter(|other| *other != coaster).collect(),
            ..self.clone()
        }
    }

    /// A copy of a park without the coasters, the scenery and the terrain that are hidden, for a drawing.
    pub fn remaining_park(&self, park: &Park) -> Park {
        let mut remaining = Park {
            coasters: self.coasters(park).map(|coaster| park.coasters[coaster].clone()).collect(),
            ..park.clone()
        };
        for (coaster, index) in remaining.coasters.iter_mut().zip(self.coasters(park)) {
            coaster.settings.name = park.coaster_title(index);
        }
        if !self.shows_kind(PartKind::Scenery) {
            (remaining.scenery, remaining.grounds) = Default::default();
        }
        remaining.terrain.take_if(|_| !self.shows_kind(PartKind::Terrain));
        remaining
    }
}
