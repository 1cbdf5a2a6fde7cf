//! Shaping the terrain.

use std::sync::Arc;

use super::terrain_tools::{RADIUS_LIMIT, STRENGTH_LIMIT};
use crate::editor::Editor;
use crate::editor::command::{
    COUNT, CommandArgs, CommandGroup, CommandResult, command, file, no_completions, number, word,
};
use crate::editor::input::Scope;
use crate::formats::read_height_map;
use crate::i18n::tr;
use crate::landscape::hills_around;
use crate::park::{Stroke, Terrain};
use crate::track::Limit;

/// The metres that one key press changes the brush's radius by.
const RADIUS_STEP: f64 = 4.0;
/// The metres that one key press changes the brush's strength by.
const STRENGTH_STEP: f64 = 0.5;
/// The most brush strokes that one command makes; a larger count is clamped.
const MAX_STROKES: usize = 100;
/// The default relief of the `hills` command, in metres.
const DEFAULT_RELIEF: f64 = 16.0;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Terrain", scope: Scope::Terrain, commands: &[
    command("raise-ground", &[COUNT], "+ enter", "Raise the ground under the brush", |editor, args| apply_strokes(editor, args, Stroke::Raise)),
    command("lower-ground", &[COUNT], "- _", "Lower it", |editor, args| apply_strokes(editor, args, Stroke::Lower)),
    command("smooth-ground", &[COUNT], "~", "Smooth it", |editor, args| apply_strokes(editor, args, Stroke::Smooth)),
    command("flatten-ground", &[COUNT], "x", "Bring it to the height at the pointer", |editor, args| apply_strokes(editor, args, Stroke::Flatten)),
    command("widen-brush", &[], "]", "Widen the brush", |editor, _| resize_brush(editor, RADIUS_STEP, 0.0)),
    command("narrow-brush", &[], "[", "Narrow it", |editor, _| resize_brush(editor, -RADIUS_STEP, 0.0)),
    command("strengthen-brush", &[], "}", "Strengthen it", |editor, _| resize_brush(editor, 0.0, STRENGTH_STEP)),
    command("weaken-brush", &[], "{", "Weaken it", |editor, _| resize_brush(editor, 0.0, -STRENGTH_STEP)),
    command("brush", &[number("RADIUS"), number("STRENGTH").optional()], "", "Set the brush, in metres", set_brush),
    command("water", &[word("VALUE", no_completions)], "w", "Set the water's level, or `off`", set_water_level),
    command("hills", &[number("SEED"), number("RELIEF").optional()], "g", "Make hills and lakes round the rides", generate_hills),
    command("height-map", &[number("HEIGHT"), number("WIDTH"), file(&["png", "jpg", "jpeg"])], "", "Read the terrain from a greyscale PNG or JPEG; white is HEIGHT metres", import_height_map),
    command("no-terrain", &[], "", "Make the ground level again", |editor, _| replace_terrain(editor, None, Vec::new())),
]};

fn set_terrain(editor: &mut Editor, terrain: Option<Terrain>) -> CommandResult {
    Ok(editor.edit_park(|park| park.terrain = terrain.map(Arc::new))?)
}

impl Editor {
    /// A sentence for the user if the terrain that `new` replaces has a shape or water, which may have been hours of work.
    pub(crate) fn terrain_loss_warning(&self, new: Option<&Terrain>) -> Option<String> {
        let old = self.park().terrain.as_deref().filter(|old| Some(*old) != new)?;
        let loses_work = old.water.is_some() || old.heights.iter().any(|height| *height != 0);
        loses_work.then(|| {
            tr!("Replaced the old terrain; {key} undoes it", key = self.keymap.hint("undo"))
        })
    }
}

/// Replaces the terrain, which no longer lies on a map, and shows the `remarks`.
fn replace_terrain(
    editor: &mut Editor,
    terrain: Option<Terrain>,
    mut remarks: Vec<String>,
) -> CommandResult {
    remarks.extend(editor.terrain_loss_warning(terrain.as_ref()));
    editor.edit_park(|park| (park.terrain, park.map) = (terrain.map(Arc::new), None))?;
    if !remarks.is_empty() {
        editor.show_message(remarks.join(" "));
    }
    Ok(())
}

fn apply_strokes(editor: &mut Editor, args: &mut CommandArgs, stroke: Stroke) -> CommandResult {
    let mut terrain = editor.terrain_or_flat();
    let place = editor.terrain_tools.position;
    if place.cmplt(terrain.origin).any()
        || place.cmpgt(terrain.node_position(terrain.size() - 1)).any()
    {
        return Err(tr!("the pointer is off the terrain; move back towards the rides").into());
    }
    (0..args.count_up_to(1, MAX_STROKES)?)
        .for_each(|_| terrain.apply_stroke(stroke, editor.terrain_tools.brush, place));
    set_terrain(editor, Some(terrain))
}

fn resize_brush(editor: &mut Editor, radius_change: f64, strength_change: f64) -> CommandResult {
    let brush = &mut editor.terrain_tools.brush;
    (brush.radius, brush.strength) = (
        RADIUS_LIMIT.clamp(brush.radius + radius_change),
        STRENGTH_LIMIT.clamp(brush.strength + strength_change),
    );
    Ok(())
}

fn set_brush(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let radius = args.required_number(RADIUS_LIMIT, "radius")?;
    editor.terrain_tools.brush = crate::park::Brush {
        radius,
        strength: args.number_within(STRENGTH_LIMIT, editor.terrain_tools.brush.strength)?,
    };
    Ok(())
}

fn set_water_level(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let typed = args
        .rewound()
        .word()
        .ok_or_else(|| args.prompt_for_next(tr!("Water level, in metres, or `off`"), ""))?;
    let water =
        if typed == "off" { None } else { Some(args.required_number(Terrain::WATER, "water")?) };
    Ok(editor.set_water(water)?)
}

fn generate_hills(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let seed = args.required_number(Limit::new("seed", 0.0, 1e15), "seed")?;
    let (centre, width) = editor.site_extent();
    let relief = args.number_within(Limit::new("relief", 1.0, 200.0), DEFAULT_RELIEF)?;
    replace_terrain(
        editor,
        Some(hills_around(editor.park(), seed as u64, centre, width, relief)?),
        Vec::new(),
    )
}

fn import_height_map(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let height = args.required_number(Limit::new("height", -300.0, 1000.0), "height")?;
    let width = args.required_number(Limit::new("width", 16.0, 10_000.0), "width")?;
    let file = args.file().ok_or_else(|| args.pick_next(tr!("Open")))?;
    let source = editor.document.read_input(&file)?;
    let (terrain, remarks) = read_height_map(&source, editor.site_extent().0, width, height)?;
    replace_terrain(editor, Some(terrain), remarks)
}
