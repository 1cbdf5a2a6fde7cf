//! Comments of the park file, kept with the items that they stand by.

/// What a person wrote round an item of the park file. It follows the item through edits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comments {
    pub above: Vec<String>,
    pub beside: Option<String>,
    /// After the last of the item's own parts.
    pub below: Vec<String>,
}

impl Comments {
    /// The comments of several items that become one. The first that stood beside one still does.
    pub fn joined<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut joined = Self::default();
        for Self { above, beside, below } in all {
            joined.above.extend_from_slice(above);
            match joined.beside {
                None => joined.beside.clone_from(beside),
                Some(_) => joined.above.extend(beside.clone()),
            }
            joined.below.extend_from_slice(below);
        }
        joined
    }
}
