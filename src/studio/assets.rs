//! The themes, styles and objects that a park names but that cannot be had.

use std::collections::BTreeSet;

use crate::park::Park;
use crate::theme::{Asset, Missing, Object, Style, Theme};

/// Each with its name, and whether a picture can do without it, as it can without an object.
pub fn missing_assets(park: &Park) -> Vec<(&str, Missing, bool)> {
    fn missing<'a, A: Asset>(
        names: impl Iterator<Item = &'a String>,
        can_spare: bool,
    ) -> Vec<(&'a str, Missing, bool)> {
        let each = |name: &'a String| {
            let why = A::find(name).err()?;
            let is_spared = can_spare && matches!(why, Missing::Unknown(_));
            Some((name.as_str(), why, is_spared))
        };
        names.collect::<BTreeSet<_>>().into_iter().filter_map(each).collect()
    }
    [
        missing::<Theme>(
            park.theme.iter().chain(park.shots.iter().flat_map(|shot| &shot.theme)),
            false,
        ),
        missing::<Style>(park.coasters.iter().flat_map(|coaster| &coaster.settings.style), false),
        missing::<Object>(park.scenery.iter().map(|prop| &prop.object), true),
    ]
    .concat()
}
