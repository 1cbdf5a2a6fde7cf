//! All that is derived from one state of a park.

use std::sync::Arc;

use super::{Finding, inspect};
use crate::park::Park;
use crate::ride::{CannotRun, Run, Statistics, simulate};
use crate::track::{CentreLine, PathError};

pub struct Analysis {
    pub park: Arc<Park>,
    /// These three have one entry for each coaster.
    pub paths: Vec<CentreLine>,
    pub runs: Vec<Result<Run, CannotRun>>,
    pub statistics: Vec<Option<Statistics>>,
    pub findings: Vec<Finding>,
}

impl Analysis {
    pub fn of(park: Arc<Park>) -> Result<Self, PathError> {
        let analysis = Self::unchecked(park)?;
        Ok(Self { findings: inspect(&analysis.park, &analysis.paths, &analysis.runs), ..analysis })
    }

    /// With no findings, for a picture that shows none.
    pub fn unchecked(park: Arc<Park>) -> Result<Self, PathError> {
        let paths = park.paths()?;
        let runs: Vec<_> = park
            .coasters
            .iter()
            .zip(&paths)
            .map(|(coaster, path)| simulate(coaster, path, None))
            .collect();
        let statistics = runs
            .iter()
            .zip(&paths)
            .map(|(run, path)| Some(Statistics::of(run.as_ref().ok()?, path)))
            .collect();
        Ok(Self { park, paths, runs, statistics, findings: Vec::new() })
    }
}
