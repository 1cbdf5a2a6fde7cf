//! The flags that leave parts of a park out.

use crate::park::{Park, Visibility, VisibilityError};

#[derive(clap::Args)]
#[command(next_help_heading = "Leaving things out")]
pub(crate) struct VisibilityFlags {
    /// Keep only these: coasters by name or number, or track, supports, trains, scenery, terrain, visitors. Use commas, or the flag again
    #[arg(long, value_name = "NAMES")]
    only: Vec<String>,
    /// Leave these out
    #[arg(long, value_name = "NAMES")]
    hide: Vec<String>,
}

impl VisibilityFlags {
    pub fn visibility(&self, park: &Park) -> Result<Visibility, VisibilityError> {
        Visibility::new(park, &self.only, &self.hide)
    }
}
