//! The ruler, which measures between two places.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::coordinates::{parse_place, split_places};
use super::site_tools::Ruler;
use crate::editor::command::{CommandArgs, CommandResult};
use crate::editor::{Editor, EditorError};
use crate::i18n::tr;
use crate::park::Row;
use crate::text::excerpt;
use crate::units::{Decimal, Length};

fn describe(offset: DVec2) -> String {
    tr!(
        "Ruler: {distance}, at a heading of {heading}°; {x} along x and {z} along z.",
        distance = Length(offset.length()),
        heading = Decimal(offset.to_angle().to_degrees(), 1),
        x = Length(offset.x),
        z = Length(offset.y)
    )
}

impl Editor {
    /// The pointer or, without one, the end of the row under the cursor.
    fn place_in_focus(&self) -> DVec2 {
        self.pointer().map_or_else(|| self.end_of_current_row().xz(), |pointer| pointer.position)
    }

    pub(super) fn ruler_ends(&self) -> Option<[DVec2; 2]> {
        let ruler = self.site_tools.ruler?;
        Some([ruler.from, ruler.to.unwrap_or_else(|| self.place_in_focus())])
    }

    /// What the ruler reads, while its end follows the pointer or the cursor.
    pub(crate) fn describe_ruler(&self) -> Option<String> {
        let [from, to] = self
            .ruler_ends()
            .filter(|_| self.site_tools.ruler.is_some_and(|ruler| ruler.to.is_none()))?;
        Some(describe(to - from))
    }

    /// The end of the segment with this number, of the row with this label, or of the first element of this name.
    fn end_of_named_row(&self, word: &str) -> Result<DVec3, EditorError> {
        let numbered = word
            .parse()
            .ok()
            .filter(|number| (1..=self.coaster().segment_count()).contains(number));
        let is_named = |row: &Row| row.element().is_some_and(|element| element.spec.name == word);
        let named =
            self.coaster().row_spans().find(|(row, _)| is_named(row)).map(|(_, segments)| segments);
        let joint = numbered
            .or_else(|| Some(self.coaster().find_label(word).or(named)?.end))
            .ok_or_else(|| {
                tr!(
                    "`{word}` is no place; write X,Z, a segment's number or a row's label",
                    word = excerpt(word)
                )
            })?;
        Ok(self.path().joint(joint).position)
    }
}

pub(super) fn measure(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let bare_length = args.bare_length;
    let text = args.rewound().rest_of_line().unwrap_or_default();
    // A label with a space in it is one place, if it is quoted or stands alone.
    let words = match editor.coaster().find_label(text) {
        Some(_) => vec![text.to_owned()],
        None if args.has_quotes() => {
            std::iter::from_fn(|| args.word()).map(str::to_owned).collect()
        }
        None => split_places(text),
    };
    // Only the end of a row has a height.
    let locate = |word: &String| match word.contains(',') {
        true => parse_place(word, bare_length).map(|place| (place, None)),
        false => editor.end_of_named_row(word).map(|end| (end.xz(), Some(end.y))),
    };
    let ruler = match &words[..] {
        [only] if only == "off" => None,
        [] if editor.site_tools.ruler.is_some() => None,
        [] => Some(Ruler { from: editor.place_in_focus(), to: None }),
        [from] => Some(Ruler { from: locate(from)?.0, to: None }),
        [from, to] => {
            let [(from, from_height), (to, to_height)] = [locate(from)?, locate(to)?];
            let rise = from_height
                .zip(to_height)
                .map(|(from, to)| tr!(" The height changes by {rise}.", rise = Length(to - from)));
            editor.show_message(describe(to - from) + &rise.unwrap_or_default());
            Some(Ruler { from, to: Some(to) })
        }
        _ => return Err(tr!("give two places at most, as in `ruler 0,0 40,25`").into()),
    };
    editor.site_tools.ruler = ruler;
    if !editor.is_scripted {
        ruler.inspect(|_| editor.show_plan());
    } else if let Some(reading) = editor.describe_ruler() {
        editor.show_message(reading);
    }
    Ok(())
}
