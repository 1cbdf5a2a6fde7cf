//! Completers, which list the possible values of an argument.

use super::signature::{SWITCHES, plain_entries};
use crate::assets::{Asset, Theme};
use crate::editor::Editor;
use crate::editor::elements::format_value;
use crate::editor::prompt::PickerEntry;
use crate::editor::start::EXAMPLES;
use crate::editor::table::Column;
use crate::graphics::GraphicsProtocol;
use crate::i18n::{tr, translate};
use crate::parameters::{Parameter, Unit};
use crate::park::{Goal, HeatQuantity, View};
use crate::track::SegmentKind;

pub(crate) type Completions = Vec<PickerEntry>;

pub(crate) fn choices<'a>(names: impl IntoIterator<Item = &'a str>) -> Completions {
    names.into_iter().map(|name| PickerEntry::labelled("choice", name, "")).collect()
}

pub(crate) fn fields(_: &Editor, _: &[&str]) -> Completions {
    let drive_fields = [
        ("passes", tr!("a drive's speed each time, in m/s, as in 12,-18,25")),
        ("wait", tr!("the seconds for which a drive holds the train")),
        ("dwell", tr!("the seconds on the station")),
        ("max-force", tr!("the most that a drive can give, in kN")),
        ("block", tr!("whether a brake ends a block")),
    ];
    let columns = plain_entries(Column::all().map(Column::name)).into_iter();
    columns.chain(drive_fields.map(|(name, help)| PickerEntry::new(name, &help))).collect()
}

pub(crate) fn segment_kinds(_: &Editor, _: &[&str]) -> Completions {
    choices(SegmentKind::ALL.map(SegmentKind::name))
}

pub(crate) fn field_values(editor: &Editor, field: &[&str]) -> Completions {
    match field {
        ["type"] => segment_kinds(editor, field),
        ["block"] => switches(editor, field),
        _ => Vec::new(),
    }
}

pub(crate) fn switches(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(SWITCHES.map(|(name, _)| name))
}

pub(crate) fn building_styles(_: &Editor, _: &[&str]) -> Completions {
    choices(crate::assets::BuildingStyle::NAMED.map(|(name, _)| name))
}

pub(crate) fn heat_quantities(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(HeatQuantity::ALL.map(HeatQuantity::name).into_iter().chain(["off"]))
}

pub(crate) fn goals(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(Goal::NAMED.map(|(name, _)| name))
}

pub(crate) fn views(_: &Editor, _: &[&str]) -> Completions {
    View::NAMED.map(|(name, _)| PickerEntry::labelled("view", name, "")).into()
}

pub(crate) fn protocols(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(GraphicsProtocol::ALL.map(GraphicsProtocol::name))
}

pub(crate) fn examples(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(EXAMPLES.map(|(name, _)| name))
}

pub(crate) fn coasters(editor: &Editor, _: &[&str]) -> Completions {
    plain_entries((0..editor.park().coasters.len()).map(|index| editor.park().coaster_title(index)))
}

pub(crate) fn shots(editor: &Editor, _: &[&str]) -> Completions {
    plain_entries(editor.park().shots.iter().map(|shot| &shot.name))
}

pub(crate) fn marks(editor: &Editor, _: &[&str]) -> Completions {
    plain_entries(editor.registers.marks.keys())
}

pub(crate) fn assets<A: Asset>(editor: &Editor, _: &[&str]) -> Completions {
    let entry = |name: String| {
        let help =
            A::description(&name).map_or(tr!("One of your own"), |help| translate(help).into());
        PickerEntry::new(name, help)
    };
    editor.park().library.names_including_user_files::<A>().into_iter().map(entry).collect()
}

/// Lists the themes. The park's comes first, so that opening the picker previews no change.
pub(crate) fn themes(editor: &Editor, words: &[&str]) -> Completions {
    let mut all = assets::<Theme>(editor, words);
    all.sort_by_key(|entry| editor.park().theme.as_ref() != Some(&entry.name));
    all
}

/// Lists each parameter as `name=`, with its range as the help.
pub(crate) fn parameters(parameters: impl IntoIterator<Item = Parameter>) -> Completions {
    let to_entry = |parameter: Parameter| {
        let limit = parameter.limit;
        let names = parameter.choices().into_iter().map(|(name, _)| name);
        let [min, max] = [limit.min, limit.max].map(|value| format_value(&parameter, value));
        let range = match parameter.unit {
            Unit::Side | Unit::Choice(_) => names.clone().collect::<Vec<_>>().join(", "),
            Unit::Keys(channel) => format!("{}:{},…", channel.along.name(), parameter.name()),
            Unit::Points => "ahead:up:right:roll,…".into(),
            Unit::Speed => format!("{}…{} m/s, {min}…{max}", limit.min, limit.max),
            _ => format!("{min}…{max}"),
        };
        let values =
            choices(names.chain(
                (parameter.is_optional && !parameter.choices().is_empty()).then_some("auto"),
            ));
        PickerEntry { values, ..PickerEntry::new(format!("{}=", parameter.name()), range) }
    };
    parameters.into_iter().map(to_entry).collect()
}

/// Lists the parameters of the form that is open: a tool panel's, or else the mode's.
pub(crate) fn open_form_parameters(editor: &Editor, _: &[&str]) -> Completions {
    let form = editor.mode.tool_panel().map(|panel| panel.form.clone()).or(editor.mode_form());
    parameters(form.into_iter().flat_map(|form| form.numbers).map(|(parameter, _)| parameter))
}
