//! Work that is too slow to do between two keys.
//!
//! The editor only lists it. A session hands it to threads; a script or a test runs it in place.

use std::mem;
use std::sync::Arc;

use super::Editor;
use super::shown::Shown;
use crate::check::Analysis;
use crate::park::Park;
use crate::studio::ByAddress;

/// Jobs of one lane run one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// Only the newest job matters.
    Analysis,
    /// Likewise, but these take longer.
    Search,
    /// Every job runs, even after the user has quit.
    Files,
}

/// What a finished job does to the editor.
pub type Finish = Box<dyn FnOnce(&mut Editor) -> Result<(), String> + Send>;

pub struct Job {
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

impl Editor {
    /// The analysis of the park as it is now, worked out on the spot if need be.
    pub(super) fn current_analysis(&mut self) -> Arc<Analysis> {
        let park = self.document.park();
        let current = self.analysis.as_ref().and_then(|shown| shown.of(park)).cloned();
        let analysis = current.unwrap_or_else(|| Arc::new(analyse(park.clone())));
        self.analysis = Some(Shown::new(analysis.clone()));
        analysis
    }

    /// The work that has come up since this was last asked.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        let park = ByAddress(self.document.park().clone());
        if self.analysing.as_ref() != Some(&park) {
            self.analysing = Some(park.clone());
            self.jobs.push(Job::new(Lane::Analysis, || analyse(park.0), Self::receive_analysis));
        }
        mem::take(&mut self.jobs)
    }

    fn receive_analysis(&mut self, analysis: Analysis) -> Result<(), String> {
        if self.analysis.as_ref().and_then(|shown| shown.of(self.document.park())).is_none() {
            self.analysis = Some(Shown::new(Arc::new(analysis)));
        }
        Ok(())
    }

    /// Does the work that commands have asked for, here and now.
    pub(super) fn finish_jobs(&mut self) -> Result<(), String> {
        mem::take(&mut self.jobs).into_iter().try_for_each(|job| (job.work)()(self))
    }

    /// Does all the background work here and now.
    #[cfg(feature = "unstable-internals")]
    pub fn settle(&mut self) -> Result<(), String> {
        loop {
            let jobs = self.take_jobs();
            if jobs.is_empty() {
                return Ok(());
            }
            jobs.into_iter().try_for_each(|job| (job.work)()(self))?;
        }
    }
}

pub(super) fn analyse(park: Arc<Park>) -> Analysis {
    Analysis::of(park).expect("only valid coasters get into a document or a proposal")
}
