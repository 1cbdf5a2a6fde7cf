//! Terrain and scenery.

use std::sync::Arc;

use glam::DVec2;

use super::argument::{COUNT, FILE, nothing, number, word};
use super::call::{choose_asset, following};
use super::options::assets;
use super::{Call, Group, Outcome, Scope, command};
use crate::design::{hills_around, scatter};
use crate::editor::Editor;
use crate::editor::Mode;
use crate::files::Source;
use crate::formats::read_height_map;
use crate::park::{Comments, Park, Prop, Start, Stroke, Terrain};
use crate::studio::library_with;
use crate::theme::Object;
use crate::track::{Limit, rounded, wrap_degrees};
use crate::words::tr;

#[rustfmt::skip]
pub(super) const GROUP: Group = Group { title: "The grounds", scope: Scope::Anywhere, commands: &[
    command("terrain", &[], "M", "Shape the terrain", |editor, _| enter(editor, Mode::Terrain)),
    command("scenery", &[], "O", "Place objects", |editor, _| enter(editor, Mode::Scenery)),
    command("point", &[number("X"), number("Z")], "", "Put the pointer at a place on the ground", point),
]};

#[rustfmt::skip]
pub(super) const TERRAIN: Group = Group { title: "Terrain", scope: Scope::Terrain, commands: &[
    command("raise-ground", &[COUNT], "+ = enter", "Raise the ground under the brush", |editor, call| stroke(editor, call, Stroke::Raise)),
    command("lower-ground", &[COUNT], "- _", "Lower it", |editor, call| stroke(editor, call, Stroke::Lower)),
    command("smooth-ground", &[COUNT], "~", "Smooth it", |editor, call| stroke(editor, call, Stroke::Smooth)),
    command("flatten-ground", &[COUNT], "x", "Bring it to the height at the pointer", |editor, call| stroke(editor, call, Stroke::Flatten)),
    command("widen-brush", &[], "]", "Widen the brush", |editor, _| rebrush(editor, 4.0, 0.0)),
    command("narrow-brush", &[], "[", "Narrow it", |editor, _| rebrush(editor, -4.0, 0.0)),
    command("strengthen-brush", &[], "}", "Strengthen it", |editor, _| rebrush(editor, 0.0, 0.5)),
    command("weaken-brush", &[], "{", "Weaken it", |editor, _| rebrush(editor, 0.0, -0.5)),
    command("brush", &[number("RADIUS"), number("STRENGTH").optional()], "", "Set the brush, in metres", brush),
    command("water", &[word("VALUE", nothing)], "w", "Set the water's level, at or below 0, or `off`", water),
    command("hills", &[number("SEED"), number("RELIEF").optional()], "g", "Make hills and lakes round the rides", hills),
    command("height-map", &[number("HEIGHT"), number("WIDTH"), FILE], "", "Read the terrain from a greyscale PNG or JPEG; white is HEIGHT metres", height_map),
    command("no-terrain", &[], "", "Make the ground level again", |editor, _| replace_terrain(editor, None)),
]};

#[rustfmt::skip]
pub(super) const SCENERY: Group = Group { title: "Scenery", scope: Scope::Scenery, commands: &[
    command("place", &[word("OBJECT", assets::<Object>).optional(), number("X").optional(), number("Z").optional(), number("HEADING").optional(), number("SCALE").optional(), number("LIFT").optional()], "enter", "Put down the object in hand", place),
    command("object", &[word("OBJECT", assets::<Object>)], "e", "Take an object in hand, by name", object),
    command("next-object", &[], "]", "Take the next object", |editor, _| browse(editor, 1)),
    command("previous-object", &[], "[", "Take the one before", |editor, _| browse(editor, -1)),
    command("turn-object-right", &[COUNT], "r", "Turn it to the right", |editor, call| handle(editor, call, [15.0, 0.0, 0.0])),
    command("turn-object-left", &[COUNT], "R", "Turn it to the left", |editor, call| handle(editor, call, [-15.0, 0.0, 0.0])),
    command("grow-object", &[COUNT], "+ =", "Make it bigger", |editor, call| handle(editor, call, [0.0, 0.1, 0.0])),
    command("shrink-object", &[COUNT], "- _", "Make it smaller", |editor, call| handle(editor, call, [0.0, -0.1, 0.0])),
    command("raise-object", &[COUNT], ">", "Lift it", |editor, call| handle(editor, call, [0.0, 0.0, 0.5])),
    command("lower-object", &[COUNT], "<", "Let it down", |editor, call| handle(editor, call, [0.0, 0.0, -0.5])),
    command("pick-up-object", &[], "m", "Pick up the object under the pointer, to move or change it", pick_up),
    command("delete-object", &[], "d del", "Delete the object under the pointer", remove),
    command("scatter", &[COUNT, number("RADIUS").optional()], "*", "Strew many of the object in hand round the pointer", strew),
    command("grid", &[], "#", "Move the pointer on a grid of 4 m, or freely", grid),
]};

const RADIUS: Limit = Limit::new("radius", 4.0, 500.0);
const STRENGTH: Limit = Limit::new("strength", 0.5, 50.0);

fn enter(editor: &mut Editor, mode: Mode) -> Outcome {
    let held = library_with::<Object>(editor.park(), &editor.grounds.held.object);
    editor.grounds.library = held.unwrap_or_default();
    editor.enter(if editor.focus() == mode.focus() { Mode::Table } else { mode });
    Ok(())
}

fn point(editor: &mut Editor, call: &mut Call) -> Outcome {
    let [x, z] = [call.needed(Start::POSITION, "x")?, call.needed(Start::POSITION, "z")?];
    editor.grounds.place = DVec2::new(x, z);
    Ok(())
}

fn grid(editor: &mut Editor, _: &mut Call) -> Outcome {
    editor.grounds.on_grid = !editor.grounds.on_grid;
    Ok(())
}

fn reshape(editor: &mut Editor, terrain: Option<Terrain>) -> Outcome {
    Ok(editor.edit_park(|park| park.terrain = terrain.map(Arc::new))?)
}

/// Says so if the old terrain had a shape or water, which may have been hours of work.
fn replace_terrain(editor: &mut Editor, terrain: Option<Terrain>) -> Outcome {
    let old = editor.park().terrain.as_deref().filter(|old| Some(*old) != terrain.as_ref());
    let is_lost =
        old.is_some_and(|old| old.water.is_some() || old.heights.iter().any(|height| *height != 0));
    reshape(editor, terrain)?;
    if is_lost {
        editor.tell(tr!(
            "Replaced the old terrain; {key} undoes it",
            key = editor.keymap.hint("undo")
        ));
    }
    Ok(())
}

fn terrain(editor: &Editor) -> Terrain {
    let (centre, width) = editor.site_extent();
    editor
        .park()
        .terrain
        .as_deref()
        .cloned()
        .unwrap_or_else(|| Terrain::new(centre, width, |_| 0.0))
}

fn stroke(editor: &mut Editor, call: &mut Call, stroke: Stroke) -> Outcome {
    let (mut terrain, place) = (terrain(editor), editor.grounds.place);
    if place.cmplt(terrain.origin).any() || place.cmpgt(terrain.place(terrain.size() - 1)).any() {
        return Err(tr!("the pointer is off the terrain; move back towards the rides").into());
    }
    (0..call.count()?.min(100)).for_each(|_| terrain.stroke(stroke, editor.grounds.brush, place));
    reshape(editor, Some(terrain))
}

fn rebrush(editor: &mut Editor, wider: f64, stronger: f64) -> Outcome {
    let brush = &mut editor.grounds.brush;
    (brush.radius, brush.strength) =
        (RADIUS.clamp(brush.radius + wider), STRENGTH.clamp(brush.strength + stronger));
    Ok(())
}

fn brush(editor: &mut Editor, call: &mut Call) -> Outcome {
    let radius = call.needed(RADIUS, "radius")?;
    editor.grounds.brush = crate::park::Brush {
        radius,
        strength: call.within(STRENGTH, editor.grounds.brush.strength)?,
    };
    Ok(())
}

fn water(editor: &mut Editor, call: &mut Call) -> Outcome {
    let water = if call.again().word() == Some("off") {
        None
    } else {
        Some(call.needed(Terrain::WATER, "water")?)
    };
    reshape(editor, Some(Terrain { water, ..terrain(editor) }))
}

fn hills(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (seed, (centre, width)) =
        (call.needed(Limit::new("seed", 0.0, 1e15), "seed")?, editor.site_extent());
    let relief = call.within(Limit::new("relief", 1.0, 200.0), 16.0)?;
    replace_terrain(editor, Some(hills_around(editor.park(), seed as u64, centre, width, relief)?))
}

fn height_map(editor: &mut Editor, call: &mut Call) -> Outcome {
    let (height, width) = (
        call.needed(Limit::new("height", -300.0, 1000.0), "height")?,
        call.needed(Limit::new("width", 16.0, 10_000.0), "width")?,
    );
    let source = Source::read(&call.file().ok_or_else(|| call.ask(tr!("Open"), ""))?)?;
    replace_terrain(editor, Some(read_height_map(&source, editor.site_extent().0, width, height)?))
}

fn object(editor: &mut Editor, call: &mut Call) -> Outcome {
    (editor.grounds.held.object, editor.grounds.library) =
        call.asset::<Object>(editor.park(), tr!("Object"))?;
    Ok(())
}

fn browse(editor: &mut Editor, by: isize) -> Outcome {
    let names = editor.park().library.names_with_own::<Object>();
    let next =
        following(&names.iter().collect::<Vec<_>>(), &editor.grounds.held.object, by).clone();
    editor.grounds.held.object = next;
    editor.grounds.library = choose_asset::<Object>(editor.park(), &editor.grounds.held.object)?.1;
    Ok(())
}

fn handle(editor: &mut Editor, call: &mut Call, [turn, growth, rise]: [f64; 3]) -> Outcome {
    let (steps, held) = (call.count()? as f64, &mut editor.grounds.held);
    held.heading = wrap_degrees(held.heading + turn * steps);
    held.scale = Prop::SCALE.clamp(rounded(held.scale + growth * steps, 3));
    held.lift = Prop::LIFT.clamp(rounded(held.lift + rise * steps, 3));
    Ok(())
}

fn add(editor: &mut Editor, props: Vec<Prop>, replaced: Option<Prop>) -> Outcome {
    props.iter().try_for_each(Prop::validate)?;
    let library = props.first().map(|prop| library_with::<Object>(editor.park(), &prop.object));
    // An object that was picked up may be one that this machine lacks.
    let library = library.and_then(Result::ok).unwrap_or_else(|| editor.park().library.clone());
    Ok(editor.edit_park(|park: &mut Park| {
        park.library = library;
        let (count, scenery) = (park.scenery.len(), Arc::make_mut(&mut park.scenery));
        let old = scenery.iter().position(|prop| Some(prop) == replaced.as_ref());
        scenery.splice(old.map_or(count..count, |index| index..index + 1), props);
    })?)
}

fn place(editor: &mut Editor, call: &mut Call) -> Outcome {
    let mut prop = editor.grounds.held();
    if let Some(typed) = call.word() {
        prop.object = choose_asset::<Object>(editor.park(), typed)?.0;
    }
    let [x, z] = &mut prop.at;
    for value in [x, z, &mut prop.heading, &mut prop.scale, &mut prop.lift] {
        *value = call.number(0.0)?.unwrap_or(*value);
    }
    let carried = editor.grounds.carried.take();
    prop.comments = carried.as_ref().map(|old| old.comments.clone()).unwrap_or_default();
    add(editor, vec![prop], carried)
}

fn under_pointer(editor: &Editor) -> Result<usize, String> {
    editor.prop_under_pointer().ok_or_else(|| tr!("there is no object under the pointer"))
}

fn pick_up(editor: &mut Editor, _: &mut Call) -> Outcome {
    let prop = editor.park().scenery[under_pointer(editor)?].clone();
    editor.grounds.library = editor.park().library.clone();
    (editor.grounds.place, editor.grounds.held, editor.grounds.carried) =
        (prop.at.into(), Prop { comments: Comments::default(), ..prop.clone() }, Some(prop));
    Ok(())
}

fn remove(editor: &mut Editor, _: &mut Call) -> Outcome {
    let index = under_pointer(editor)?;
    Ok(editor.edit_park(|park| drop(Arc::make_mut(&mut park.scenery).remove(index)))?)
}

fn strew(editor: &mut Editor, call: &mut Call) -> Outcome {
    let count = call.given_count()?.unwrap_or(20).min(10_000);
    let radius = call.within(RADIUS, (8.0 + 5.0 * (count as f64).sqrt()).min(RADIUS.max))?;
    let props = scatter(
        &Park { library: editor.grounds.library.clone(), ..editor.park().clone() },
        &editor.grounds.held(),
        count,
        radius,
        editor.park().scenery.len() as u64,
    )?;
    editor.tell(tr!("Found room for {placed} of {count}", placed = props.len(), count));
    add(editor, props, None)
}
