//! Describing the change from one state of a park to another, for the messages of undo and redo.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::check::name_of_segments;
use crate::editor::elements::list_changed_values;
use crate::i18n::{label, tr};
use crate::park::{Coaster, Park, Row};
use crate::units::Count;

/// Describes `steps` undo steps in a phrase such as "adding the loop". If one step made several
/// changes, the phrase names the likely cause of the others.
pub(crate) fn describe_park_change(old: &Park, new: &Park, steps: usize) -> String {
    if steps > 1 {
        return tr!("{steps} changes", steps);
    }
    let changed = old.coasters.iter().zip(&new.coasters).find(|(old, new)| old != new);
    match (old.coasters.len().cmp(&new.coasters.len()), changed) {
        (Ordering::Less, _) => tr!("adding a coaster"),
        (Ordering::Greater, _) => tr!("deleting a coaster"),
        _ if old.terrain != new.terrain => tr!("the change to the terrain"),
        _ if (&old.site, &old.underlay) != (&new.site, &new.underlay) => {
            tr!("the change to the site")
        }
        _ if old.grounds != new.grounds => tr!("the change to the grounds"),
        (_, Some((old, new))) => describe_coaster_change(old, new),
        _ if old.scenery != new.scenery => tr!("the change to the scenery"),
        _ if old.visitors != new.visitors => tr!("the change to the visitors"),
        _ if old.shots != new.shots => tr!("the change to the shots"),
        _ if old.theme != new.theme => tr!("the change of theme"),
        _ if old.library != new.library => tr!("the change to the model"),
        _ if old.name != new.name => tr!("naming the park"),
        _ => tr!("the last change"),
    }
}

fn describe_coaster_change(old: &Coaster, new: &Coaster) -> String {
    let is_in_old = |row: &Row| old.find_row(row.id).is_some();
    match (describe_rows_only_in(new, old), describe_rows_only_in(old, new)) {
        (Some(_), Some(_)) if !new.rows.first().is_some_and(is_in_old) => {
            tr!("the change to the whole coaster")
        }
        (Some(added), Some(removed)) => {
            tr!("putting {added} in the place of {removed}", added, removed)
        }
        (Some(added), None) => tr!("adding {added}", added),
        (None, Some(removed)) => tr!("deleting {removed}", removed),
        _ if old.settings.start.attitude != new.settings.start.attitude => {
            tr!("turning the coaster")
        }
        _ if old.settings.start != new.settings.start => tr!("moving the coaster"),
        _ if old.settings != new.settings => tr!("the change to the coaster's settings"),
        _ if !old.rows.iter().map(|row| &row.pin).eq(new.rows.iter().map(|row| &row.pin))
            && old.rows.len() == new.rows.len() =>
        {
            tr!("the change to the pins")
        }
        _ => describe_first_changed_row(old, new),
    }
}

/// Describes the rows of `coaster` that `other` lacks, not counting the closure.
fn describe_rows_only_in(coaster: &Coaster, other: &Coaster) -> Option<String> {
    let others: BTreeMap<_, _> = other.rows.iter().map(|row| (row.id, row)).collect();
    let name = |row: &Row| row.element().map(|element| element.spec.name.clone());
    let is_new = |row: &&Row| others.get(&row.id).is_none_or(|other| name(other) != name(row));
    let rows: Vec<&Row> =
        coaster.rows[..coaster.rows_before_closure()].iter().filter(is_new).collect();
    Some(match rows[..] {
        [] => return None,
        [row] if let Some(name) = name(row) => tr!("the {name}", name = label("element", &name)),
        _ => Count::segments(rows.iter().map(|row| row.segments().len()).sum()).to_string(),
    })
}

fn describe_first_changed_row(old: &Coaster, new: &Coaster) -> String {
    let mut pairs = old
        .rows
        .iter()
        .zip(new.row_spans())
        .take(old.rows_before_closure().min(new.rows_before_closure()));
    let Some((before, (after, segments))) = pairs.find(|(before, (after, _))| before != after)
    else {
        return match new.closure() {
            Some(_) => tr!("closing the circuit"),
            None => tr!("opening the circuit"),
        };
    };
    let Some((before, after)) = before.element().zip(after.element()) else {
        let run =
            pairs.take_while(|(before, (after, _))| before != after && after.element().is_none());
        let end = run.last().map_or(segments.end, |(_, (_, last))| last.end);
        return tr!("the change to {name}", name = name_of_segments(&(segments.start..end)));
    };
    let name = label("element", &after.spec.name);
    match list_changed_values(before, after) {
        Some(list) => tr!("the change to the {name}: {list}", name, list),
        None if after.is_frozen && !before.is_frozen => tr!("freezing the {name}", name),
        None if before.is_frozen && !after.is_frozen => tr!("thawing the {name}", name),
        None => tr!("the change to the {name}", name),
    }
}
