//! Work that is too slow to do between two keys.
//!
//! The editor only lists it. A session hands it to threads; a script or a test runs it in place.

use super::Editor;

/// Jobs of one lane run one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lane {
    /// Only the newest job matters.
    Survey,
    /// Likewise, but these take longer.
    Search,
    /// Every job runs, even after the user has quit.
    Files,
}

/// What a finished job does to the editor.
pub(super) type Finish = Box<dyn FnOnce(&mut Editor) -> Result<(), String> + Send>;

pub(super) struct Job {
    pub lane: Lane,
    pub work: Box<dyn FnOnce() -> Finish + Send>,
}

impl Job {
    pub fn new<T: Send + 'static>(
        lane: Lane,
        work: impl FnOnce() -> T + Send + 'static,
        finish: impl FnOnce(&mut Editor, T) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let work = move || -> Finish {
            let result = work();
            Box::new(move |editor| finish(editor, result))
        };
        Self { lane, work: Box::new(work) }
    }
}
