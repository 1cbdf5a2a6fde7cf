//! Applying an edit to the document: the cursor, the undo step, and the message for the user.

use crate::edit::{Edit, EditResult, apply, keep_coasters_in_place};
use crate::editor::elements::{describe_element_change, format_value};
use crate::editor::table::{Cursor, RowPosition};
use crate::editor::{Editor, EditorError};
use crate::elements::Blueprint;
use crate::i18n::{label, tr};
use crate::park::Park;
use crate::units::{Length, SegmentNumbers};

/// Where the cursor goes among the segments that an edit produces.
#[derive(Clone, Copy)]
pub(crate) enum CursorAfterEdit {
    /// The cursor and the selection stay on the segments that they were on.
    Stay,
    First,
    Last,
    /// The edit's segments are selected, if there are several.
    Select,
}

/// Says so if a pin has kept a number of the edited element from being what the user set.
fn describe_overruled_values(applied: &EditResult) -> Option<String> {
    let (element, _) = applied
        .coaster
        .element_at(applied.segments.start)
        .filter(|(own, _)| own.built.follows_pin)?;
    let solved = Blueprint::for_element(element).1;
    element.spec.controls.goals.set_last.iter().find_map(|name| {
        let slot = solved.find_slot(name).ok()?;
        let [asked, has] = [element.spec.parameters.get(name).copied()?, slot.value?].map(|value| format_value(&slot.parameter, value));
        (asked != has).then(|| tr!("The next pin keeps the {name} at {has}, not {asked}; move the pin further on, or let go of it.", name = label("parameter", name), has, asked))
    })
}

/// Describes what an edit did beyond what was asked, in one sentence for each effect.
pub(crate) fn describe_side_effects(applied: &EditResult) -> Vec<String> {
    let rebuilt = match applied.rebuilt_count {
        0 => None,
        1 => Some(tr!("Built 1 element again.")),
        count => Some(tr!("Built {count} elements again.", count)),
    };
    let held = (!applied.bent_segments.is_empty()).then(|| {
        tr!(
            "Held the rest in place by bending {rows}.",
            rows = SegmentNumbers(applied.bent_segments.clone())
        )
    });
    let broken = (!applied.broken_up.is_empty())
        .then(|| tr!("Now plain segments: {names}.", names = applied.broken_up.join(", ")));
    let closure = applied.closure_replaced.then(|| tr!("Closed the circuit another way."));
    let drag_miss =
        applied.drag_miss.map(|metres| tr!("It stopped {metres} short.", metres = Length(metres)));
    let overruled = describe_overruled_values(applied);
    [
        drag_miss,
        overruled,
        applied.has_moved_station.then(|| tr!("The station moved; pin the platform to hold it.")),
        broken,
        rebuilt,
        applied.displacement.message(),
        held,
        closure,
    ]
    .into_iter()
    .flatten()
    .collect()
}

impl Editor {
    /// Changes the coaster as one undo step, or changes nothing.
    pub(crate) fn edit(
        &mut self,
        edit: &Edit,
        cursor_after: CursorAfterEdit,
    ) -> Result<(), EditorError> {
        let applied = apply(self.park(), self.cursor.coaster, edit, self.holds_later_track)?;
        self.commit_edit(applied, cursor_after)
    }

    /// Commits the result of an edit as one undo step, moves the cursor, and describes the change.
    pub(crate) fn commit_edit(
        &mut self,
        applied: EditResult,
        cursor_after: CursorAfterEdit,
    ) -> Result<(), EditorError> {
        let (first, last) = (applied.segments.start, applied.segments.end.saturating_sub(1));
        let track_segment = |segment| {
            RowPosition::at(self.coaster(), segment)
                .and_then(|position| position.segment_index(&applied.coaster))
                .unwrap_or(segment)
        };
        let (row, anchor) = match cursor_after {
            CursorAfterEdit::Stay => {
                (track_segment(self.cursor.segment), self.cursor.anchor.map(track_segment))
            }
            CursorAfterEdit::First => (first, None),
            CursorAfterEdit::Last => (last, None),
            CursorAfterEdit::Select => (
                last,
                (applied.coaster.rows_containing(&applied.segments).len() > 1
                    || self.cursor.anchor.is_some() && last > first)
                    .then_some(first),
            ),
        };
        let value_changes = self
            .coaster()
            .row_at(self.cursor.segment)
            .filter(|_| matches!(cursor_after, CursorAfterEdit::Stay))
            .and_then(|(index, _)| {
                let old = &self.coaster().rows[index];
                describe_element_change(
                    old.element()?,
                    applied.coaster.find_row(old.id)?.0.element()?,
                )
            });
        let sentences: Vec<String> =
            value_changes.into_iter().chain(describe_side_effects(&applied)).collect();
        let cursor = Cursor { segment: row, anchor, ..self.cursor };
        self.commit(self.park().with_coaster(cursor.coaster, applied.coaster), cursor)?;
        if !sentences.is_empty() {
            self.show_message(sentences.join(" "));
        }
        Ok(())
    }

    /// Shows `summary`, followed by any message about side effects that `Editor::edit` left.
    pub(crate) fn show_summary(&mut self, summary: String) {
        let effects = self.message.take().filter(|message| !message.is_error);
        self.show_message(effects.map_or(summary.clone(), |effects| {
            format!("{}. {}", summary.trim_end_matches('.'), effects.text)
        }));
    }

    /// Changes any part of the park other than a coaster's track, which stays where it is, as one
    /// undo step.
    pub(crate) fn edit_park(&mut self, change: impl FnOnce(&mut Park)) -> Result<(), EditorError> {
        let mut park = self.park().clone();
        change(&mut park);
        let old = self.park();
        if (&park.terrain, &park.site, &park.library, &park.coasters)
            != (&old.terrain, &old.site, &old.library, &old.coasters)
        {
            keep_coasters_in_place(old, &mut park, 0..old.coasters.len())?;
        }
        self.commit(park, self.cursor)
    }

    /// Replaces the whole park as one undo step. The new one must be built.
    pub(crate) fn commit(&mut self, park: Park, mut cursor: Cursor) -> Result<(), EditorError> {
        let last = park.coasters[cursor.coaster].segment_count().saturating_sub(1);
        (cursor.segment, cursor.anchor) =
            (cursor.segment.min(last), cursor.anchor.map(|row| row.min(last)));
        if self.mode.start_screen().is_some() {
            self.leave_panel();
        }
        self.document.commit(park, [self.cursor, cursor])?;

        self.cursor = cursor;
        self.message = None;
        self.close_tool_panel();
        Ok(())
    }
}
