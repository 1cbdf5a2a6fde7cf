//! The commands that lay out paths, areas, woods, hedges and water, and let visitors in.

use std::sync::Arc;

use glam::DVec2;

use super::coordinates::{parse_place, split_places};
use super::dressing::{dress_options, dress_park, parse_seed, set_visitors};
use crate::assets::Object;

use crate::editor::command::{
    Argument, CommandArgs, CommandGroup, CommandResult, Completions, SWITCHES, choose,
    choose_asset, command, evaluate, evaluate_length, no_completions, number, plain_entries, text,
    word,
};
use crate::editor::input::Scope;
use crate::editor::mode::Mode;
use crate::editor::{Editor, EditorError};
use crate::i18n::tr;
use crate::park::{Feature, FeatureKind, FeatureOptions, GroundsPlan, Park, Surface};

use crate::units::{Footprint, Length};

/// A feature within this many metres of the pointer counts as under it.
const PICK_RADIUS: f64 = 2.0;
const POINTS: Argument = text("X,Z... NAME=VALUE...", no_completions).optional();

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Paths and planting", scope: Scope::Anywhere, commands: &[
    command("path", &[POINTS], "", "Lay a path through these places, with width=4, surface=paving, lamps, benches and bins", |editor, args| lay(editor, args, FeatureKind::Path)),
    command("queue", &[POINTS], "", "Lay a path with rails, which ends at a station", |editor, args| lay(editor, args, FeatureKind::Queue)),
    command("plaza", &[POINTS], "", "Pave the area within these corners, for people to walk on", |editor, args| lay(editor, args, FeatureKind::Plaza)),
    command("area", &[POINTS], "", "Cover an area with surface=sand, gravel, flowers or forest", |editor, args| lay(editor, args, FeatureKind::Area)),
    command("wood", &[POINTS], "", "Fill an area with trees=oak,pine, at density=100 to the hectare", |editor, args| lay(editor, args, FeatureKind::Wood)),
    command("hedge", &[POINTS], "", "Plant a hedge along these places, with height=1.2", |editor, args| lay(editor, args, FeatureKind::Hedge)),
    command("fence", &[POINTS], "", "Put a fence along these places, with height=1.2", |editor, args| lay(editor, args, FeatureKind::Fence)),
    command("pond", &[POINTS], "", "Fill the area within these corners with water, perhaps to level=METRES", |editor, args| lay(editor, args, FeatureKind::Pond)),
    command("stream", &[POINTS], "", "Run a stream through these places, with width=3", |editor, args| lay(editor, args, FeatureKind::Stream)),
    command("lay", &[word("FEATURE", kinds), POINTS], "", "Choose what to lay along the corners that you have drawn", lay_chosen),
    command("erase", &[text("X,Z", no_completions).optional()], "", "Take away the path, area, wood, hedge or water at a place, or under the pointer", erase),
    command("dress", &[text("seed=N style=STYLE", dress_options).optional()], "", "Put a park round the rides: an entrance, paths, shops, flat rides, woods and visitors", dress_park),
    command("visitors", &[number("COUNT"), number("SEED").optional()], "", "Let so many people into the park, to walk its paths", set_visitors),
]};

fn kinds(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(FeatureKind::NAMED.map(|(name, _)| name))
}

fn lay_chosen(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let pending = editor
        .site_tools
        .next_feature
        .as_ref()
        .map(|(kind, _)| *kind)
        .filter(|_| !editor.site_tools.corners.is_empty());
    let kind = args
        .choice(&FeatureKind::NAMED)?
        .or(pending)
        .ok_or_else(|| args.pick_next(tr!("What to lay")))?;
    lay(editor, args, kind)
}

/// Reads a `word` such as `width=6` or `lamps` into `options`. Any trees that it names are added to the `park`'s library.
fn set_option(
    options: &mut FeatureOptions,
    kind: FeatureKind,
    word: &str,
    park: &mut Park,
    bare_length: f64,
) -> Result<(), EditorError> {
    let (typed, value) = word.split_once('=').unwrap_or((word, "on"));
    let length = || evaluate_length(value, 0.0, bare_length);
    match choose(typed, &Vec::from_iter(kind.fields().iter().map(|name| (*name, *name))))? {
        "width" => options.width = length()?,
        "height" => options.height = length()?,
        "surface" => options.surface = choose(value, &Surface::NAMED)?,
        "round" => options.is_round = choose(value, &SWITCHES)?,
        "lamps" => options.has_lamps = choose(value, &SWITCHES)?,
        "benches" => options.has_benches = choose(value, &SWITCHES)?,
        "bins" => options.has_bins = choose(value, &SWITCHES)?,
        "density" => options.density = evaluate(value, 0.0)?,
        "seed" => options.seed = parse_seed(value)?,
        "trees" => {
            options.trees.clear();
            for typed in value.split(',') {
                let name;
                (name, park.library) = choose_asset::<Object>(park, typed)?;
                options.trees.push(name);
            }
        }
        "level" => options.level = Some(length()?),
        other => unreachable!("no kind of feature has `{other}`"),
    }
    Ok(())
}

fn lay(editor: &mut Editor, args: &mut CommandArgs, kind: FeatureKind) -> CommandResult {
    let mut words = split_places(args.rest_of_line().unwrap_or_default());
    let mut settings =
        Vec::from_iter(words.extract_if(.., |word| word.starts_with(char::is_alphabetic)));
    let tools = &editor.site_tools;
    let mut points: Vec<DVec2> =
        words.iter().map(|word| parse_place(word, args.bare_length)).collect::<Result<_, _>>()?;
    if points.is_empty() && !tools.corners.is_empty() {
        points = [&tools.corners[..], &[editor.terrain_tools.position]].concat();
        points.dedup();
        settings.splice(
            ..0,
            tools
                .next_feature
                .iter()
                .filter(|(next, _)| *next == kind)
                .flat_map(|(_, words)| words.clone()),
        );
    }
    let mut park = editor.park().clone();
    let mut options = kind.defaults();
    settings
        .iter()
        .try_for_each(|word| set_option(&mut options, kind, word, &mut park, args.bare_length))?;
    if points.is_empty() && !editor.is_scripted {
        editor.site_tools.next_feature = Some((kind, settings));
        editor.enter_mode(Mode::Site);
        editor.show_plan();
        return Ok(());
    }
    let feature = Feature::new(kind, points, options).map_err(|error| error.to_string())?;
    let [min, max] = feature.bounds();
    let terrain = park.terrain.as_deref();
    let is_wet = |place: &DVec2| {
        terrain.is_some_and(|land| land.water.is_some_and(|level| land.height(*place) < level))
    };
    if kind == FeatureKind::Plaza && feature.line().iter().any(is_wet) {
        return Err(
            tr!("part of this plaza would be under water; only a path makes a bridge").into()
        );
    }
    let size = if kind.has_outline() {
        Footprint(max - min).to_string()
    } else {
        Length(feature.length()).to_string()
    };
    Arc::make_mut(&mut park.grounds).push(feature);
    editor.edit_park(|old| *old = park)?;
    editor.site_tools.corners.clear();
    editor.site_tools.next_feature = None;
    editor.show_message(tr!("Laid the {feature}: {size}.", feature = kind.name(), size));
    Ok(())
}

impl Editor {
    /// The index of the smallest feature at a place.
    pub(crate) fn feature_at(&self, place: DVec2) -> Option<usize> {
        let grounds = &self.park().grounds;
        let plan = GroundsPlan::new(grounds, &None);
        plan.near(place, PICK_RADIUS)
            .map(|near| near.feature)
            .min_by(|one, other| grounds[*one].area().total_cmp(&grounds[*other].area()))
    }
}

fn erase(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let typed = args
        .rest_of_line()
        .map(|text| parse_place(&split_places(text).join(","), args.bare_length));
    let place = typed.transpose()?.unwrap_or(editor.terrain_tools.position);
    let index = editor
        .feature_at(place)
        .ok_or_else(|| tr!("there is no path, area, wood, hedge or water there"))?;
    let feature = editor.park().grounds[index].kind().name();
    editor.edit_park(|park| drop(Arc::make_mut(&mut park.grounds).remove(index)))?;
    editor.show_message(tr!("Took away the {feature}.", feature));
    Ok(())
}
