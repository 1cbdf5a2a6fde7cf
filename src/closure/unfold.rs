//! A closure as the ordinary rows that it is made of.

use super::problem::ClosureProblem;
use super::solve::solve_closure;
use super::step::LaidStep;
use crate::park::{Built, ClosurePlan, Coaster, Element, FinalBrakes, Overlay, Park, Route};

/// Enough decimals that the rounded elements still meet the start.
const DECIMALS: i32 = 5;

/// The elements of a coaster's closure, with its brakes, each with its segments. `None` if the closure is
/// only segments.
pub(crate) fn closure_as_elements(park: &Park, coaster: &Coaster) -> Option<Vec<Element>> {
    unfold(park, coaster).filter(|own| own.is_whole).map(|own| own.elements)
}

/// The elements of the route that a coaster's closure takes, as they are fitted, and the brakes that follow them.
pub(crate) fn closure_route(park: &Park, coaster: &Coaster) -> Option<(Vec<Element>, FinalBrakes)> {
    let Unfolded { mut elements, route, .. } = unfold(park, coaster)?;
    elements.truncate(route.elements.len());
    Some((elements, route.brakes))
}

struct Unfolded {
    elements: Vec<Element>,
    route: Route,
    /// Whether the elements have all of the closure's segments. Bending a route may have added some.
    is_whole: bool,
}

fn unfold(park: &Park, coaster: &Coaster) -> Option<Unfolded> {
    let alone = &park.with_only(coaster.without_closure());
    let solved = solve_closure(alone, coaster.closure()?.closure()?)?;
    let ClosurePlan::Route(route) = &solved.plan else { return None };
    let fitted = ClosureProblem::at_end_of(alone, 0)?.fit_route(route)?;
    let mut segments = solved.built.segments.into_iter();
    let element = |laid: &LaidStep| {
        let segments = Vec::from_iter(segments.by_ref().take(laid.segments.len()));
        let element = Element::from(laid.step.to_element(DECIMALS));
        let overlay = if solved.overlay == Overlay::default() {
            element.overlay.clone()
        } else {
            Overlay::of(&segments)
        };
        let built = Built {
            segments,
            values: laid.step.values.to_spec(&element.spec.name),
            ..Built::default()
        };
        Element { overlay, built, ..element }
    };
    let elements = fitted.laid.steps.iter().map(element).collect();
    Some(Unfolded { elements, route: route.clone(), is_whole: segments.next().is_none() })
}
