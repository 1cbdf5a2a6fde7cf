//! Finding a theme, style or object by its name: the user's own first, and then a shipped one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::files::{FileError, Source, folders};
use crate::words::tr;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Missing {
    /// With a message that lists those there are.
    #[error("{0}")]
    Unknown(String),
    #[error(transparent)]
    Broken(#[from] FileError),
}

pub(super) type Cache<T> = Mutex<BTreeMap<String, Result<Arc<T>, Missing>>>;

/// The names and the texts of files in a folder of `themes/`.
macro_rules! shipped {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../themes/", $folder, $name, ".ron")))),*]
    };
}
pub(super) use shipped;

pub trait Asset: Sized + 'static {
    /// The folder of the user's settings that holds their own.
    const FOLDER: &'static str;
    const SHIPPED: &'static [(&'static str, &'static str)];

    fn parse(source: &Source) -> Result<Self, FileError>;

    /// Each file is read once in a run.
    fn cache() -> &'static Cache<Self>;

    fn names() -> Vec<String> {
        let mut names: Vec<String> =
            Self::SHIPPED.iter().map(|(name, _)| (*name).to_owned()).collect();
        let own: Vec<String> = folders::own_names(Self::FOLDER)
            .into_iter()
            .filter(|name| !names.contains(name))
            .collect();
        names.extend(own);
        names
    }

    fn shipped(name: &str) -> Result<Self, Missing> {
        let (_, text) =
            Self::SHIPPED.iter().find(|(shipped, _)| *shipped == name).ok_or_else(|| {
                Missing::Unknown(tr!(
                    "`{name}` is not among the {folder}; there are {all}",
                    name,
                    folder = Self::FOLDER,
                    all = Self::names().join(", ")
                ))
            })?;
        Ok(Self::parse(&Source::new(name, *text))?)
    }

    fn find(name: &str) -> Result<Arc<Self>, Missing> {
        let cache = || Self::cache().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(name) {
            return known.clone();
        }
        let found = match folders::own_file(Self::FOLDER, name).filter(|file| file.exists()) {
            Some(file) => {
                Source::read(&file).and_then(|source| Self::parse(&source)).map_err(Missing::from)
            }
            None => Self::shipped(name),
        };
        cache().entry(name.to_owned()).or_insert(found.map(Arc::new)).clone()
    }

    /// The first shipped one stands in for one that is missing or not named.
    fn find_or_default(name: Option<&str>) -> Arc<Self> {
        let default = Self::SHIPPED[0].0;
        Self::find(name.unwrap_or(default))
            .unwrap_or_else(|_| Arc::new(Self::shipped(default).expect("shipped files are valid")))
    }
}
