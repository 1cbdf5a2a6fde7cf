//! The commands for the plan, the plot, the keep-outs and the height limit.

use glam::DVec2;

use super::coordinates::{parse_place, split_places};
use super::real_land::import_plot;
use super::ruler;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, command, evaluate_length, expand_home,
    no_completions, text, word,
};
use crate::editor::input::Scope;
use crate::editor::mode::Mode;
use crate::editor::{Editor, EditorError, Focus};
use crate::i18n::tr;
use crate::numeric::Polygon;
use crate::park::{KeepOut, Site, SiteRule, View};
use crate::text::capitalise;
use crate::track::Limit;
use crate::units::{Footprint, Length};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "The plan and the site", scope: Scope::Anywhere, commands: &[
    command("plan", &[], "", "Show the plan, or the orbit again", toggle_plan),
    command("positions", &[], "", "Show the x, z, height and heading of each row's end in the table, or hide them", toggle_positions),
    command("ruler", &[text("PLACES", no_completions).optional()], "~", "Measure from here, or between two places: X,Z, a segment's number or a label", ruler::measure),
    command("draw-site", &[], "", "Draw the plot and the keep-outs with the pointer", toggle_mode),
    command("plot", &[text("X,Z...", no_completions).optional()], "", "Set the land that rides must stay on, by its corners, as 110x55 or from a .geojson, or `off`", set_plot),
    command("keep-out", &[text("X,Z...", no_completions).optional()], "", "Add an area that rides must stay out of; with below=METRES they may fly over it; `NUMBER off` removes one", add_keep_out),
    command("height-limit", &[word("METRES", no_completions)], "", "Set how high above the land rides may reach, or `off`", set_height_limit),
]};

#[rustfmt::skip]
pub(crate) const DRAWING: CommandGroup = CommandGroup { title: "Drawing the site", scope: Scope::Site, commands: &[
    command("add-corner", &[], "enter", "Put a corner at the pointer", add_corner),
    command("delete-corner", &[], "backspace", "Take back the last corner", delete_corner),
    command("delete-outline", &[], "d del", "Delete the keep-out under the pointer, or else the plot", delete_outline),
]};

/// The keys in the site's panel for commands that belong elsewhere.
pub(crate) const SHARED_KEYS: [(&str, &str); 7] = [
    ("p", "plot"),
    ("x", "keep-out"),
    ("t", "height-limit"),
    ("#", "grid"),
    ("w", "path"),
    ("a", "lay"),
    ("e", "erase"),
];

/// The metres of a side of an outline that is given by its size.
const SIDE: Limit = Limit::new("a side", 1.0, 1e5);

fn toggle_plan(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.set_view_afresh(if editor.is_plan_shown() { View::Orbit } else { View::Plan });
    Ok(())
}

fn toggle_positions(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.table.shows_positions = !editor.table.shows_positions;
    Ok(())
}

fn toggle_mode(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    if editor.focus() == Focus::Site {
        editor.leave_panel();
    } else {
        editor.enter_mode(Mode::Site);
        editor.show_plan();
    }
    Ok(())
}

fn add_corner(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let pointer = editor.terrain_tools.position;
    let corners = &mut editor.site_tools.corners;
    corners.extend(Some(pointer).filter(|_| corners.last() != Some(&pointer)));
    Ok(())
}

fn delete_corner(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    editor.site_tools.corners.pop().ok_or_else(|| tr!("there is no corner to take back"))?;
    Ok(())
}

impl Editor {
    /// The last keep-out that has the pointer, or else the plot if that has it.
    pub(crate) fn outline_under_pointer(&self) -> Option<SiteRule> {
        let site = &self.park().site;
        let has_pointer =
            |outline: &Polygon| outline.signed_distance(self.terrain_tools.position).0 <= 0.0;
        let keep_out = site.keep_outs.iter().rposition(|own| has_pointer(&own.outline));
        keep_out.map(SiteRule::KeepOut).or(site
            .plot
            .as_ref()
            .is_some_and(has_pointer)
            .then_some(SiteRule::Plot))
    }

    pub(crate) fn set_height_limit(&mut self, limit: Option<f64>) -> Result<(), EditorError> {
        self.edit_park(|park| park.site.height_limit = limit)
    }
}

fn remove(editor: &mut Editor, rule: SiteRule) -> CommandResult {
    let name = rule.name(&editor.park().site);
    editor.edit_park(|park| match rule {
        SiteRule::Plot => park.site.plot = None,
        SiteRule::KeepOut(index) => drop(park.site.keep_outs.remove(index)),
        SiteRule::HeightLimit => park.site.height_limit = None,
    })?;
    editor.show_message(tr!("Removed {name}.", name));
    Ok(())
}

fn delete_outline(editor: &mut Editor, _: &mut CommandArgs) -> CommandResult {
    let rule = editor
        .outline_under_pointer()
        .ok_or_else(|| tr!("the pointer is in no keep-out, and off the plot"))?;
    remove(editor, rule)
}

/// The outline that `words` give, or else the one that has been drawn. With neither, it starts the drawing.
fn outline_from(
    editor: &mut Editor,
    words: &[String],
    bare_length: f64,
) -> Result<Option<Polygon>, EditorError> {
    let mut corners: Vec<DVec2> = match words {
        [] if !editor.site_tools.corners.is_empty() => editor
            .site_tools
            .corners
            .iter()
            .copied()
            .chain([editor.terrain_tools.position])
            .collect(),
        [] if editor.is_scripted => {
            return Err(tr!("give its corners, as in 0,0 110,0 110,55").into());
        }
        [] => {
            editor.enter_mode(Mode::Site);
            editor.show_plan();
            return Ok(None);
        }
        [size] if !size.contains(',') && size.contains(['x', 'X', '×']) => {
            let size = parse_place(&size.replacen(['x', 'X', '×'], ",", 1), bare_length)?;
            Limit::check_all(size.to_array().map(|side| (SIDE, side)))?;
            let corner = (editor.site_extent().0 - size / 2.0).round() + 0.0;
            vec![corner, corner + size]
        }
        _ => words.iter().map(|word| parse_place(word, bare_length)).collect::<Result<_, _>>()?,
    };
    corners.dedup();
    Ok(Some(Site::outline(&Vec::from_iter(corners.iter().map(DVec2::to_array)))?))
}

/// Ends the drawing of an outline, and says how large the one that the park now has is.
fn report_outline(editor: &mut Editor, rule: SiteRule, [min, max]: [DVec2; 2], remarks: &[String]) {
    editor.site_tools.corners.clear();
    if !editor.is_scripted {
        editor.show_plan();
    }
    let name = capitalise(&rule.name(&editor.park().site));
    let summary = tr!("{name} spans {size}.", name, size = Footprint(max - min));
    editor.show_message([&[summary], remarks].concat().join(" "));
}

fn set_plot(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let line = args.rest_of_line().unwrap_or_default();
    if line.to_lowercase().ends_with("json") {
        let (bounds, remarks) = import_plot(editor, &expand_home(line))?;
        report_outline(editor, SiteRule::Plot, bounds, &remarks);
        return Ok(());
    }
    let words = split_places(line);
    if words == ["off"] {
        editor.park().site.plot.as_ref().ok_or_else(|| tr!("the park has no plot"))?;
        return remove(editor, SiteRule::Plot);
    }
    if let Some(outline) = outline_from(editor, &words, args.bare_length)? {
        let bounds = outline.bounds();
        editor.edit_park(|park| park.site.plot = Some(outline))?;
        report_outline(editor, SiteRule::Plot, bounds, &[]);
    }
    Ok(())
}

/// Removes the keep-out with this number. The number may be left out if there is only one.
fn remove_keep_out(editor: &mut Editor, number: Option<&String>) -> CommandResult {
    let count = editor.park().site.keep_outs.len();
    let number = number.map_or((count == 1).then_some(1), |text| text.parse().ok());
    match number.filter(|number| (1..=count).contains(number)) {
        Some(number) => remove(editor, SiteRule::KeepOut(number - 1)),
        None if count == 0 => Err(tr!("the park has no keep-out").into()),
        None => {
            Err(tr!("give its number, from 1 to {count}, as in `keep-out 1 off`", count).into())
        }
    }
}

fn add_keep_out(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let mut words =
        split_places(&args.rest_of_line().unwrap_or_default().replace("below ", "below="));
    if words.len() <= 2 && words.iter().any(|word| word == "off") {
        return remove_keep_out(editor, words.iter().find(|word| *word != "off"));
    }
    let below = words.extract_if(.., |word| word.starts_with("below=")).last();
    let below = match below.as_ref().and_then(|word| word.strip_prefix("below=")) {
        Some(text) => Some(Site::BELOW.check(evaluate_length(text, 0.0, args.bare_length)?)?),
        None => editor.site_tools.below.filter(|_| words.is_empty()),
    };
    match outline_from(editor, &words, args.bare_length)? {
        Some(outline) => {
            let bounds = outline.bounds();
            let index = editor.park().site.keep_outs.len();
            editor.edit_park(|park| {
                park.site.keep_outs.push(KeepOut { outline, below, origin: Default::default() })
            })?;
            report_outline(editor, SiteRule::KeepOut(index), bounds, &[]);
        }
        None => editor.site_tools.below = below,
    }
    Ok(())
}

fn set_height_limit(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let old = editor.park().site.height_limit;
    let text =
        args.word().ok_or_else(|| args.prompt_for_next(tr!("Height limit, or `off`"), ""))?;
    if text == "off" {
        old.ok_or_else(|| tr!("the park has no height limit"))?;
        return remove(editor, SiteRule::HeightLimit);
    }
    let limit =
        Site::HEIGHT_LIMIT.check(evaluate_length(text, old.unwrap_or(0.0), args.bare_length)?)?;
    editor.set_height_limit(Some(limit))?;
    editor.show_message(tr!("Rides may reach {limit} above the land.", limit = Length(limit)));
    Ok(())
}
