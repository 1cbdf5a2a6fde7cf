//! The command that keys the pitch of a fourth-dimension car's seats.

use crate::assets::CarMotion;
use crate::edit::Edit;
use crate::editor::Editor;
use crate::editor::command::{CommandArgs, CommandResult};
use crate::editor::document::CursorAfterEdit;
use crate::editor::table::rows::require_selection;
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::Row;
use crate::units::Decimal;

pub(super) fn set_seat_pitch(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let segment = require_selection(editor)?.start;
    let coaster = editor.coaster();
    let Some((row, segments)) = coaster.row_at(segment) else { return Ok(()) };
    let current =
        coaster.rows[row].seat_pitch.as_ref().map(ToString::to_string).unwrap_or_default();
    let typed = args.rest_of_line().ok_or_else(|| {
        args.prompt_for_next(
            tr!("Degrees at the end of the row, keys as in 0:0,1:360, or off"),
            &current,
        )
    })?;
    if typed == "off" {
        return Ok(editor.edit(&Edit::SeatPitch(segment, None), CursorAfterEdit::Stay)?);
    }
    if coaster.settings.train.vehicle_limits.motion != CarMotion::Pitching {
        return Err(tr!(
            "these seats do not pitch; use `set-coaster vehicle fourth-dimension` first"
        )
        .into());
    }
    let earlier_keys = coaster.rows[..row]
        .iter()
        .filter_map(|row| row.seat_pitch.as_deref())
        .flat_map(|keys| &keys.0);
    let at_start = earlier_keys.last().map_or(0.0, |key| rounded(key.value, 6));
    let text = if typed.contains(':') {
        typed.to_owned()
    } else {
        format!("0:{at_start},1:{}", typed.trim_end_matches('°'))
    };
    let keys = Row::parse_seat_pitch(&text).map_err(|error| error.to_string())?;
    let angles =
        Vec::from_iter(keys.0.iter().map(|key| format!("{}°", Decimal(key.value, 0)))).join(", ");
    let place = coaster.rows[row].title_with_numbers(&segments);
    editor.edit(&Edit::SeatPitch(segment, Some(keys)), CursorAfterEdit::Stay)?;
    editor.show_summary(tr!("On {place}, the seats pitch through {angles}", place, angles));
    Ok(())
}
