//! Looking after the user's work while a session runs: the recovery copy, the list of recent
//! parks, and the file on disk.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::Event;
use super::watcher::Watcher;
use super::worker::Worker;
use crate::park::Park;
use crate::studio::Same;
use crate::tui::Editor;
use crate::tui::document::Stamp;
use crate::tui::recovery::{Leftover, Recovery};
use crate::tui::start::remember;
use crate::words::tr;

/// The unsaved park, if there is one, its file, and how that looked when the work began.
type State = (Option<Same<Park>>, Option<PathBuf>, Option<Stamp>);

pub(super) struct Safekeeping {
    /// With a leftover that may go once the state is safe.
    keeper: Worker<(State, Option<Leftover>)>,
    watcher: Watcher,
    kept: State,
}

impl Safekeeping {
    pub fn start(events: &Sender<Event>) -> Self {
        let (mut recovery, mut last_file, mut has_failed) = (Recovery::default(), None, false);
        let keep = move |((park, file, stamp), leftover): (State, Option<Leftover>)| {
            if std::mem::replace(&mut last_file, file.clone()) != file {
                file.as_deref().and_then(remember);
            }
            let kept = recovery.keep(park.as_ref().map(|park| (&**park, file.as_deref())), stamp);
            leftover.filter(|_| kept.is_ok()).inspect(Leftover::discard);
            // Once is enough to say that there is no safety net.
            let news = kept.err().filter(|_| !std::mem::replace(&mut has_failed, true));
            Event::Finished(Box::new(move |_| {
                news.map_or(Ok(()), |error| {
                    Err(tr!("no recovery copy can be kept: {error}", error))
                })
            }))
        };
        Self {
            keeper: Worker::start(events.clone(), keep),
            watcher: Watcher::start(events.clone()),
            kept: (None, None, None),
        }
    }

    pub fn update(&mut self, editor: &Editor, leftover: Option<Leftover>) {
        let document = &editor.document;
        let unsaved =
            (document.is_modified() && !editor.has_quit).then(|| Same(Arc::clone(document.park())));
        let file = document.file.clone().filter(|_| editor.start_screen.is_none());
        let state = (unsaved, file, document.stamp.filter(|_| document.outdated_work.is_none()));
        if state.1 != self.kept.1 {
            state.1.iter().for_each(|file| self.watcher.watch(file));
        }
        if state != self.kept || leftover.is_some() {
            self.kept = state.clone();
            self.keeper.replace((state, leftover));
        }
    }

    /// Waits until the last state is on disk.
    pub fn finish(mut self, editor: &Editor) {
        self.update(editor, None);
        self.keeper.finish();
    }
}
