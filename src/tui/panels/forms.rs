//! The panels of the terrain, the scenery, the site and the camera.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::regions::HitRegions;
use super::styles::Styles;
use super::text::{fit_to_width, panel_block};
use crate::editor::elements::format_value;
use crate::editor::input::MouseTarget;
use crate::editor::{Editor, Focus};
use crate::i18n::{label, tr};
use crate::numeric::Polygon;
use crate::text::capitalise;
use crate::units::{Footprint, Length};

pub(super) const WIDTH: u16 = 34;
const NAME_WIDTH: usize = 12;
const VALUE_WIDTH: usize = 10;

/// The commands that change the form's field `name`, whose keys are shown beside it.
fn commands_for(focus: Focus, name: &str) -> &'static [&'static str] {
    match (focus, name) {
        (Focus::Camera, "heading") => &["orbit-left", "orbit-right"],
        (_, "heading") => &["turn-object-left", "turn-object-right"],
        (_, "tilt") => &["orbit-down", "orbit-up"],
        (_, "zoom") => &["zoom-out", "zoom-in"],
        (_, "radius") => &["narrow-brush", "widen-brush"],
        (_, "strength") => &["weaken-brush", "strengthen-brush"],
        (_, "water") => &["water"],
        (_, "height-limit") => &["height-limit"],
        (_, "scale") => &["shrink-object", "grow-object"],
        (_, "lift") => &["lower-object", "raise-object"],
        _ => &[],
    }
}

/// A line of the panel: a name, a value and the commands that change it.
type Row = (String, String, &'static [&'static str]);

/// The panel's title, and the rows that go below the form's fields.
fn title_and_extra_rows(editor: &Editor) -> (String, Vec<Row>) {
    let terrain_tools = &editor.terrain_tools;
    let park = editor.park();
    let arrows = &["left", "down", "up", "right"];
    let none = || tr!("none");
    let steps = if terrain_tools.snaps_to_grid { tr!("by grid") } else { tr!("free") };
    match editor.focus() {
        Focus::Terrain => (
            tr!(" Terrain "),
            vec![
                (tr!("Pointer"), String::new(), arrows),
                (
                    tr!("Ground"),
                    Length(park.land_height(terrain_tools.position)).to_string(),
                    &["lower-ground", "raise-ground"],
                ),
                (tr!("Hills"), tr!("by a seed"), &["hills"]),
            ],
        ),
        Focus::Site => (
            tr!(" Site "),
            vec![
                (tr!("Pointer"), String::new(), arrows),
                (tr!("Steps"), steps, &["grid"]),
                (tr!("Corners"), editor.site_tools.corners.len().to_string(), &["add-corner"]),
                (tr!("Take back"), String::new(), &["delete-corner"]),
                (
                    tr!("Plot"),
                    park.site
                        .plot
                        .as_ref()
                        .map(Polygon::bounds)
                        .map_or_else(none, |[min, max]| Footprint(max - min).to_string()),
                    &["plot"],
                ),
                (tr!("Keep-outs"), park.site.keep_outs.len().to_string(), &["keep-out"]),
                (
                    tr!("Under it"),
                    editor.outline_under_pointer().map_or_else(none, |rule| rule.name(&park.site)),
                    &["delete-outline"],
                ),
                (
                    tr!("Lay"),
                    editor
                        .site_tools
                        .next_feature
                        .as_ref()
                        .map_or("", |(kind, _)| kind.name())
                        .to_owned(),
                    &["path", "lay"],
                ),
                (
                    tr!("Laid here"),
                    editor
                        .feature_at(terrain_tools.position)
                        .map_or_else(none, |index| park.grounds[index].kind().name().to_owned()),
                    &["erase"],
                ),
            ],
        ),
        Focus::Scenery => {
            let object_under_pointer =
                editor.prop_under_pointer().map(|index| park.scenery[index].object.clone());
            let held_label =
                if terrain_tools.picked_up.is_some() { tr!("Moving") } else { tr!("In hand") };
            (
                tr!(" Scenery, {count} placed ", count = park.scenery.len()),
                vec![
                    (
                        held_label,
                        terrain_tools.held.object.clone(),
                        &["object", "previous-object", "next-object"],
                    ),
                    (tr!("Options"), terrain_tools.held_options(), &["object-options"]),
                    (tr!("Pointer"), String::new(), arrows),
                    (tr!("Steps"), steps, &["grid"]),
                    (
                        tr!("Under it"),
                        object_under_pointer.unwrap_or_else(none),
                        &["pick-up-object", "delete-object"],
                    ),
                ],
            )
        }
        _ => (
            tr!(" Camera "),
            vec![
                (tr!("Pan"), String::new(), arrows),
                (tr!("View"), super::picture::view_name(editor), &["view"]),
                (tr!("Best view"), String::new(), &["best-view"]),
                (tr!("Heat"), editor.view.heat.map_or_else(none, |heat| heat.title()), &["heat"]),
                (tr!("Theme"), park.theme.clone().unwrap_or_default(), &["theme"]),
                (tr!("Reset"), String::new(), &["reset-camera"]),
                (tr!("Save"), String::new(), &["screenshot"]),
                (tr!("Photo"), String::new(), &["photo"]),
                (tr!("Shot"), String::new(), &["keep-shot"]),
            ],
        ),
    }
}

pub(super) fn draw(
    editor: &Editor,
    styles: &Styles,
    area: Rect,
    buffer: &mut Buffer,
    regions: &mut HitRegions,
) {
    let form = editor.mode_form().map_or(Vec::new(), |form| form.numbers);
    let (title, extra_rows) = title_and_extra_rows(editor);
    let line = |(name, value, commands): Row, is_current: bool| {
        let keys: Vec<String> =
            commands.iter().map(|command| editor.keymap.hint(command)).collect();
        // A row with no value leaves the room to its commands, which are long if they have no key.
        let width = if value.is_empty() { 0 } else { VALUE_WIDTH };
        let value = format!("{:>width$} ", fit_to_width(&value, VALUE_WIDTH).trim_end());
        Line::from(vec![
            styles.cursor_marker(is_current),
            Span::raw(fit_to_width(&name, NAME_WIDTH)),
            Span::styled(value, if is_current { styles.cursor } else { Style::new() }),
            Span::styled(format!(" {}", keys.join(" ")), styles.key),
        ])
    };
    let block = panel_block(title, true, styles);
    let fields = form.iter().enumerate().map(|(index, (parameter, value))| {
        regions.add_line(block.inner(area), index, MouseTarget::Field(index));
        let name = parameter.name();
        let value = if editor.focus() != Focus::Camera && value.is_none() {
            tr!("none")
        } else {
            format_value(parameter, *value)
        };
        let row = (capitalise(label("parameter", name)), value, commands_for(editor.focus(), name));
        line(row, index == editor.mode_form_field)
    });
    let lines =
        fields.chain([Line::default()]).chain(extra_rows.into_iter().map(|row| line(row, false)));
    Paragraph::new(lines.collect::<Vec<_>>()).block(block).render(area, buffer);
}
