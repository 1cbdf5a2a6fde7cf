//! The objects that props stand for.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::prop::Prop;
use crate::assets::{Library, Object};

impl Prop {
    /// The prop's object, in the prop's size, style and colours.
    pub fn find_object(&self, library: &Library) -> Option<Arc<Object>> {
        Some(self.appearance.applied_to(library.find(&self.object).ok()?))
    }
}

/// Something that is worked out from an object once, for all the props that look alike.
pub struct PerObject<'a, T> {
    library: &'a Library,
    known: BTreeMap<(&'a str, String), Option<T>>,
}

impl<'a, T> PerObject<'a, T> {
    pub fn new(library: &'a Library) -> Self {
        Self { library, known: BTreeMap::new() }
    }

    /// What `make` gives for a prop's object, or `None` if the object is missing.
    pub fn get(&mut self, prop: &'a Prop, make: impl FnOnce(Arc<Object>) -> T) -> Option<&T> {
        let entry = self.known.entry((&prop.object, prop.appearance.key()));
        entry.or_insert_with(|| prop.find_object(self.library).map(make)).as_ref()
    }
}
