//! What keeps a layout from being sound, in words.

use std::collections::BTreeMap;

use crate::i18n::tr;
use crate::layout::{Chain, Link, LinkKind, Placement, Term};
use crate::park::{Park, SiteRule};
use crate::text::capitalise;
use crate::units::Length;

/// The most obstructions that a message names.
pub(super) const MAX_REASONS: usize = 3;
/// An obstruction is named only if it is at least this fraction of the worst.
const MIN_SHARE: f64 = 0.25;
/// An obstruction of fewer metres than this is within the errors of the models.
const MIN_SIZE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstruction {
    Site(SiteRule),
    /// The ride's own link with this index.
    Link(usize),
    Coaster(usize),
    /// The object with this index in the park's scenery.
    Scenery(usize),
    Ground,
    Stall,
    Force,
    Rise,
    Pin,
    Closure,
    Length,
}

impl Obstruction {
    /// What one of the chain's own terms is about. Those are not about room, but for that above the ground.
    pub fn of_own_term(term: &Term) -> Self {
        match term {
            Term::Goal(..) | Term::Head(_) => Self::Pin,
            Term::ClosurePosition(_) | Term::ClosureHeading => Self::Closure,
            Term::Stall(_) => Self::Stall,
            Term::Rise(_) => Self::Rise,
            Term::Force(_) => Self::Force,
            Term::Length(_) => Self::Length,
            Term::HalfSpace { .. } | Term::Apart { .. } => Self::Ground,
        }
    }
}

/// The index of the link that a term is about, or of the last if it is about the whole chain.
fn link_of(chain: &Chain, term: &Term) -> usize {
    match *term {
        Term::Goal(link, ..)
        | Term::Head(link)
        | Term::Stall(link)
        | Term::Rise(link)
        | Term::Force(link) => link,
        Term::HalfSpace { point, .. } | Term::Apart { points: [point, _], .. } => point.link,
        Term::ClosurePosition(_) | Term::ClosureHeading | Term::Length(_) => chain.links.len() - 1,
    }
}

/// A sentence for each of the worst obstructions among `terms`. The ride is the park's coaster `index`.
pub(super) fn describe(
    park: &Park,
    index: usize,
    chain: &Chain,
    placement: &Placement,
    terms: &[(Term, Obstruction)],
) -> Vec<String> {
    let written_name = |link: &Link| {
        park.coasters[index]
            .find_row(link.row.id)
            .map(|(row, segments)| row.title_with_numbers(&segments))
    };
    let name = |link: usize| match chain.links[link].kind {
        LinkKind::Written => written_name(&chain.links[link]).unwrap_or_default(),
        LinkKind::Added => tr!(
            "a row added after {row}",
            row = chain.links[..link].iter().rev().find_map(written_name).unwrap_or_default()
        ),
        LinkKind::Route | LinkKind::Ending => tr!("the closure"),
    };
    let mut worst: BTreeMap<Obstruction, (f64, usize)> = BTreeMap::new();
    for (term, obstruction) in terms {
        let size = chain.residual(placement, term).abs();
        let known = worst.entry(*obstruction).or_default();
        if size > known.0 {
            *known = (size, link_of(chain, term));
        }
    }
    let mut ranked = Vec::from_iter(worst);
    ranked.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let least = ranked.first().map_or(0.0, |(_, (size, _))| MIN_SHARE * size).max(MIN_SIZE);
    let clause = |(obstruction, (size, link)): (Obstruction, (f64, usize))| {
        let row = name(link);
        let metres = Length::rounded_up(size);
        let too_near =
            |other: String| tr!("{row} lacks {metres} of room from {other}", row, metres, other);
        match obstruction {
            Obstruction::Site(SiteRule::Plot) => {
                tr!("{row} needs {metres} more of the plot", row, metres)
            }
            Obstruction::Site(rule) => too_near(rule.name(&park.site)),
            Obstruction::Link(other) if other == link => too_near(tr!("itself")),
            Obstruction::Link(other) => too_near(name(other)),
            Obstruction::Coaster(other) => too_near(park.coaster_title(other)),
            Obstruction::Scenery(prop) => {
                let [x, z] = park.scenery[prop].at.map(f64::round);
                too_near(tr!("the {object} at {x}, {z}", object = park.scenery[prop].object, x, z))
            }
            Obstruction::Ground => too_near(tr!("the ground")),
            Obstruction::Stall => tr!("the train is too slow for {row}", row),
            Obstruction::Force => tr!("{row} has the wrong force for its speed", row),
            Obstruction::Rise => tr!("{row} misses its height by {metres}", row, metres),
            Obstruction::Pin => {
                tr!("{row} misses its pin or its goals by about {metres}", row, metres)
            }
            Obstruction::Closure => tr!("the end is about {metres} from the start", metres),
            Obstruction::Length => {
                tr!("the track is {length} long", length = Length(placement.length().round()))
            }
        }
    };
    ranked
        .into_iter()
        .take_while(|(_, (size, _))| *size > least)
        .take(MAX_REASONS)
        .map(|worst| capitalise(&clause(worst)) + ".")
        .collect()
}
