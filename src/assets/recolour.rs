//! Giving any object other colours.

use std::collections::BTreeMap;

use glam::Vec3;

use super::colour::Colour;
use super::object::Object;
use crate::solid::{Finish, Polyhedron};

/// Colours that are no farther apart than this, in levels of sRGB, are shades of one colour.
const MAX_SHADE_DISTANCE: f32 = 56.0;

/// A colour of an object. With `None`, the surface has none of its own.
type OwnColour = Option<[u8; 3]>;

fn levels(colour: [u8; 3]) -> Vec3 {
    Vec3::from(colour.map(f32::from))
}

/// What each of an object's colours becomes. The shades of one colour keep their differences.
fn replacements(object: &Object, colours: &[Colour]) -> BTreeMap<OwnColour, [u8; 3]> {
    let mut areas = BTreeMap::<OwnColour, f64>::new();
    for body in object.bodies() {
        for ([a, b, c], finish) in body.faces() {
            *areas.entry(finish.colour).or_default() += (b - a).cross(c - a).length();
        }
    }
    let mut largest_first = Vec::from_iter(areas);
    largest_first.sort_by(|one, other| other.1.total_cmp(&one.1));
    let mut leaders: Vec<OwnColour> = Vec::new();
    let replace = |(own, _): (OwnColour, f64)| {
        let offset_from =
            |leader: &OwnColour| own.zip(*leader).map(|(own, leader)| levels(own) - levels(leader));
        let known = leaders.iter().position(|leader| {
            offset_from(leader).is_some_and(|offset| offset.length() <= MAX_SHADE_DISTANCE)
        });
        let index = known.unwrap_or(leaders.len());
        let chosen = levels(colours.get(index)?.0);
        leaders.extend(known.is_none().then_some(own));
        Some((
            own,
            (chosen + offset_from(&leaders[index]).unwrap_or_default())
                .to_array()
                .map(|level| level as u8),
        ))
    };
    largest_first.into_iter().filter_map(replace).collect()
}

impl Object {
    /// The object with `colours` in place of its own, starting with the one that it has most of. A texture is tinted.
    pub(super) fn recoloured(&self, colours: &[Colour]) -> Self {
        let replacements = replacements(self, colours);
        let repaint = |body: &mut Polyhedron| {
            for Finish { colour, .. } in &mut body.finishes {
                *colour = replacements.get(colour).copied().or(*colour);
            }
        };
        let mut object = self.copy();
        for part in &mut object.parts {
            part.colour =
                replacements.get(&part.finish().colour).copied().map(Colour).or(part.colour);
        }
        object.model.layers.iter_mut().for_each(|layer| repaint(&mut layer.body));
        for (coat, finish) in object.coats.iter_mut().zip(&self.mesh.finishes) {
            coat.colours =
                replacements.get(&finish.colour).map(|colour| [*colour; 3]).or(coat.colours);
        }
        repaint(&mut object.mesh);
        object
    }
}
