//! The site: where on the ground, and how high, rides may be built.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::error::OutlineError;
use super::settings::Start;
use crate::files::ron_text::Origin;
use crate::limits::SizeLimit;
use crate::numeric::Polygon;
use crate::track::Limit;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// The land that all rides must stay on.
    pub plot: Option<Polygon>,
    pub keep_outs: Vec<KeepOut>,
    /// The most metres above the land beneath that a ride may reach.
    pub height_limit: Option<f64>,
}

/// An area that rides must stay out of.
#[derive(Clone, Debug, PartialEq)]
pub struct KeepOut {
    pub outline: Polygon,
    /// The metres above the land from which track may cross it. If unset, it may not at any height.
    pub below: Option<f64>,
    pub origin: Origin,
}

/// One of the things that a site asks of a ride.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SiteRule {
    Plot,
    /// The keep-out with this index.
    KeepOut(usize),
    HeightLimit,
}

/// How far a point is on the wrong side of one of the site's rules.
#[derive(Clone, Copy, Debug)]
pub struct Intrusion {
    pub rule: SiteRule,
    /// In metres. It is negative where the rule is kept.
    pub depth: f64,
    /// The direction in which the depth grows.
    pub gradient: DVec3,
}

impl Site {
    pub const HEIGHT_LIMIT: Limit = Limit::new("height_limit", 1.0, 1000.0);
    pub const BELOW: Limit = Limit::new("below", 0.1, 1000.0);

    /// The outline with these corners. Two corners are opposite ones of a rectangle.
    pub fn outline(corners: &[[f64; 2]]) -> Result<Polygon, OutlineError> {
        SizeLimit::SiteCorners.check(corners.len())?;
        Limit::check_all(
            corners.iter().flatten().map(|coordinate| (Start::POSITION, *coordinate)),
        )?;
        let polygon = match *corners {
            [one, other] => Polygon::rectangle(one.into(), other.into()),
            _ => Polygon::new(corners.iter().copied().map(DVec2::from).collect()),
        };
        polygon.map_err(OutlineError::NotSimple)
    }

    /// Whether the site asks nothing.
    pub fn is_unlimited(&self) -> bool {
        *self == Self::default()
    }

    pub fn outlines(&self) -> impl Iterator<Item = &Polygon> {
        self.plot.iter().chain(self.keep_outs.iter().map(|keep_out| &keep_out.outline))
    }

    /// All of the site's numbers, for a digest.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        let corners = self.outlines().flat_map(|outline| {
            let count = outline.corners().len() as f64;
            outline.corners().iter().flat_map(|corner| corner.to_array()).chain([count])
        });
        let heights =
            self.keep_outs.iter().map(|keep_out| keep_out.below).chain([self.height_limit]);
        corners.chain(heights.map(|height| height.unwrap_or(0.0)))
    }

    /// Measures a place on the land against the plot and each keep-out.
    pub fn intrusions_on_land(&self, place: DVec2) -> impl Iterator<Item = Intrusion> {
        let all = self.intrusions(DVec3::new(place.x, f64::MIN, place.y), 0.0);
        all.filter(|intrusion| intrusion.rule != SiteRule::HeightLimit)
    }

    /// Measures `point` against each rule. `land` is the height of the land beneath it.
    pub fn intrusions(&self, point: DVec3, land: f64) -> impl Iterator<Item = Intrusion> {
        let sideways = move |rule: SiteRule, outline: &Polygon, sign: f64| {
            let (distance, outward) = outline.signed_distance(point.xz());
            Intrusion {
                rule,
                depth: sign * distance,
                gradient: sign * DVec3::new(outward.x, 0.0, outward.y),
            }
        };
        let height = point.y - land;
        let off_plot = self.plot.iter().map(move |plot| sideways(SiteRule::Plot, plot, 1.0));
        let kept_out = self.keep_outs.iter().enumerate().map(move |(index, keep_out)| {
            let beside = sideways(SiteRule::KeepOut(index), &keep_out.outline, -1.0);
            match keep_out.below.map(|top| top - height).filter(|depth| *depth < beside.depth) {
                Some(depth) => Intrusion { depth, gradient: DVec3::NEG_Y, ..beside },
                None => beside,
            }
        });
        let too_high = self.height_limit.map(|limit| Intrusion {
            rule: SiteRule::HeightLimit,
            depth: height - limit,
            gradient: DVec3::Y,
        });
        off_plot.chain(kept_out).chain(too_high)
    }
}
