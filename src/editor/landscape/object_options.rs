//! An object's size, style, colours and text, as they are typed.

use super::terrain_tools::TerrainTools;
use crate::assets::{Appearance, BuildingStyle, Colour, Library, Object};
use crate::editor::command::{
    Argument, CommandArgs, CommandResult, Completions, choose, evaluate, evaluate_length,
    plain_entries, quoted, text, unquoted,
};
use crate::editor::{Editor, EditorError};
use crate::i18n::tr;
use crate::park::Prop;
use crate::text::excerpt;

pub(super) const OPTIONS: Argument = text("NAME=VALUE...", option_names);
/// The value that gives an option back its default.
const DEFAULT: &str = "auto";

fn option_names(_: &Editor, _: &[&str]) -> Completions {
    let styles = BuildingStyle::NAMED.map(|(name, _)| format!("style={name}"));
    plain_entries(
        Appearance::FIELDS
            .into_iter()
            .filter(|field| *field != "style")
            .map(|field| format!("{field}="))
            .chain(styles),
    )
}

fn set_option(prop: &mut Prop, word: &str, bare_length: f64) -> Result<(), EditorError> {
    let (name, typed) = word.split_once('=').ok_or_else(|| {
        tr!(
            "`{word}` needs a name and a value, as in width=12, style=castle or text=\"Ice Cream\"",
            word = excerpt(word)
        )
    })?;
    let value = (typed != DEFAULT).then(|| unquoted(typed));
    let length = || value.map(|value| evaluate_length(value, 0.0, bare_length)).transpose();
    let appearance = &mut prop.appearance;
    let names = Vec::from_iter(
        Appearance::FIELDS
            .into_iter()
            .chain(["heading", "scale", "lift"])
            .map(|field| (field, field)),
    );
    match choose(name, &names)? {
        "heading" => prop.heading = evaluate(typed, 0.0)?,
        "scale" => prop.scale = evaluate(typed, 0.0)?,
        "lift" => prop.lift = length()?.unwrap_or(0.0),
        "width" => appearance.width = length()?,
        "height" => appearance.height = length()?,
        "depth" => appearance.depth = length()?,
        "style" => {
            appearance.style =
                value.map(|value| choose(value, &BuildingStyle::NAMED)).transpose()?
        }
        "text" => appearance.text = value.map(str::to_owned),
        "colours" => {
            appearance.colours = value
                .iter()
                .flat_map(|list| list.split(','))
                .map(|colour| Colour::try_from(colour.to_owned()))
                .collect::<Result<_, _>>()?
        }
        other => unreachable!("`{other}` is not among the names"),
    }
    Ok(())
}

/// `prop` with the rest of the arguments applied to it.
pub(super) fn read_options(
    editor: &mut Editor,
    args: &mut CommandArgs,
    mut prop: Prop,
    library: &Library,
) -> Result<Prop, EditorError> {
    while let Some(word) = args.word() {
        set_option(&mut prop, word, args.bare_length)?;
    }
    prop.validate()?;
    let appearance = &prop.appearance;
    if let Ok(object) = library.find::<Object>(&prop.object) {
        appearance
            .validate(object.template)
            .map_err(|error| format!("{}: {error}", prop.object))?;
    }
    appearance
        .missing_letter_warning()
        .into_iter()
        .for_each(|warning| editor.show_message(warning));
    Ok(prop)
}

pub(super) fn set_held_options(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let TerrainTools { held, library, .. } = editor.terrain_tools.clone();
    if args.has_no_arguments() {
        let fields = library
            .find::<Object>(&held.object)
            .map_or(Vec::new(), |object| Appearance::fields_of(object.template));
        let label = Vec::from_iter(fields.iter().map(|field| format!("{field}="))).join(" ");
        return Err(args.prompt_for_next(label, &editor.terrain_tools.held_options()));
    }
    editor.terrain_tools.held = read_options(editor, args, held, &library)?;
    Ok(())
}

impl TerrainTools {
    /// The options of the object in hand, as they would be typed.
    pub fn held_options(&self) -> String {
        let Appearance { width, height, depth, style, colours, text } = &self.held.appearance;
        let [width, height, depth] =
            [width, height, depth].map(|metres| metres.map(|metres| format!("{metres}m")));
        let colours = (!colours.is_empty())
            .then(|| Vec::from_iter(colours.iter().map(Colour::to_string)).join(","));
        let values = [
            width,
            height,
            depth,
            style.map(|style| style.name().to_owned()),
            text.as_deref().map(quoted),
            colours,
        ];
        let words = Appearance::FIELDS
            .into_iter()
            .zip(values)
            .filter_map(|(field, value)| Some(format!("{field}={}", value?)));
        Vec::from_iter(words).join(" ")
    }
}
