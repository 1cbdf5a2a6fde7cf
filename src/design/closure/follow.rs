//! Keeping a circuit closed while the track before its closure is edited.

use super::{Effort, Terms, close_coaster};
use crate::design::hold::{common_tail, refit};
use crate::park::{Coaster, Park, Role};
use crate::track::CentreLine;

/// A closure that would be bent or stretched more than this is searched for anew.
const MAX_STRAIN: f64 = 1.6;
/// That search happens between two keys, so it is short.
const BETWEEN_KEYS: Effort = Effort { wanted: 1, rounds: 4 };

/// Mends `new`, an edit of the park's coaster `index`, whose exact line is `path`.
///
/// A part of the closure that the edit reshaped becomes the user's own, with all before it.
pub fn follow(park: &Park, index: usize, path: &CentreLine, new: &mut Coaster) {
    let old = &park.coasters[index];
    let old_closure = old.pieces.len() - old.closure_start();
    let is_closed = || new.exact_path().is_ok_and(|path| path.is_closed());
    if old_closure == 0 || (new.closure_start() < new.pieces.len() && is_closed()) {
        return;
    }
    let untouched =
        if old.pieces == new.pieces { old_closure } else { common_tail(old, new).min(old_closure) };
    let first = new.pieces.len() - untouched;
    for piece in new.pieces[..first].iter_mut().filter(|piece| piece.role == Role::Closure) {
        piece.role = Role::Plain;
    }
    if untouched == 0 {
        return;
    }
    let open = new.head(first);
    let Ok(open_path) = open.exact_path() else { return };
    let segments = old.pieces.len() - untouched..old.pieces.len();
    let refitted = refit(&new.pieces[first..], path, segments, open_path.end(), open_path.start());
    match refitted.filter(|(_, strain)| *strain < MAX_STRAIN) {
        Some((pieces, _)) => drop(new.pieces.splice(first.., pieces)),
        None => match close_coaster(
            park,
            index,
            open.clone(),
            &Terms { effort: BETWEEN_KEYS, only_if: None },
        ) {
            Ok(mut closures) => *new = closures.trials.swap_remove(0).coaster,
            Err(_) => *new = open,
        },
    }
}
