//! An object as it looks with an `Appearance`.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use by_address::ByAddress;

use super::appearance::Appearance;
use super::object::Object;
use super::templates::build;
use crate::limits::SizeLimit;

impl Appearance {
    /// The object as it looks with this appearance. If that is not valid for it, it stays as it is.
    pub fn applied_to(&self, object: Arc<Object>) -> Arc<Object> {
        type Memo = HashMap<(ByAddress<Arc<Object>>, String), Arc<OnceLock<Arc<Object>>>>;
        static BUILT: LazyLock<Mutex<Memo>> = LazyLock::new(Mutex::default);
        if self.is_plain() || self.validate(object.template).is_err() {
            return object;
        }
        let slot = {
            let mut memo = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
            if memo.len() >= 2 * SizeLimit::Appearances.limit() {
                memo.clear();
            }
            memo.entry((ByAddress(object.clone()), self.key())).or_default().clone()
        };
        let make = || {
            object
                .template
                .map_or_else(|| object.recoloured(&self.colours), |template| build(template, self))
        };
        slot.get_or_init(|| Arc::new(make())).clone()
    }
}
