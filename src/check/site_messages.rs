//! Findings about the site, in words.

use super::finding::Intruder;
use crate::i18n::tr;
use crate::park::{Site, SiteRule};
use crate::units::Length;

impl SiteRule {
    /// The rule's name in a message, such as "the plot".
    pub fn name(self, site: &Site) -> String {
        match self {
            Self::Plot => tr!("the plot"),
            Self::KeepOut(index) => tr!("keep-out {number}", number = index + 1),
            Self::HeightLimit => {
                tr!("the height limit of {limit}", limit = Length(site.height_limit.unwrap_or(0.0)))
            }
        }
    }
}

/// Says that `intruder`, at `place`, is `depth` on the wrong side of a rule.
pub(super) fn describe_breach(
    site: &Site,
    rule: SiteRule,
    intruder: Intruder,
    place: &str,
    depth: Length,
) -> String {
    let what = match intruder {
        Intruder::Track => place.to_owned(),
        Intruder::Station => tr!("the station on {place}", place),
        Intruder::Riders => tr!("the riders' reach on {place}", place),
    };
    let name = rule.name(site);
    match rule {
        SiteRule::Plot => {
            tr!("{what} goes {depth} off the plot. Move it, or use `fit`.", what, depth)
        }
        SiteRule::KeepOut(_) => {
            tr!("{what} goes {depth} into {name}. Move it, or use `fit`.", what, depth, name)
        }
        SiteRule::HeightLimit => {
            tr!("{what} goes {depth} over {name}. Lower it, or use `fit`.", what, depth, name)
        }
    }
}

/// Says that `length` of track at `place` could be supported only by footings that break a rule.
pub(super) fn describe_footing(site: &Site, rule: SiteRule, place: &str, length: Length) -> String {
    match rule {
        SiteRule::Plot => tr!(
            "{place} needs a footing off the plot, or it floats for {length}. Move it from the edge, or use `fit`.",
            place,
            length
        ),
        _ => tr!(
            "{place} needs a footing in {name}, or it floats for {length}. Cross it where it is narrower, or use `fit`.",
            place,
            name = rule.name(site),
            length
        ),
    }
}
