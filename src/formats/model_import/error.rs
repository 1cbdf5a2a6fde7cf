//! Why a model cannot be read.

use crate::files::FileError;
use crate::i18n::tr;
use crate::limits::LimitExceeded;

#[derive(Debug, thiserror::Error)]
pub(super) enum ModelError {
    #[error("{}", tr!("this is not a whole glTF 2: {why}; export it again", why))]
    DamagedGltf { why: String },
    #[error("{}", tr!("this model needs the extension {name}, which Camelback lacks; export it again without that", name))]
    LacksExtension { name: String },
    #[error("{}", tr!("its data cannot be read from {file}: {cause}", file = error.file, cause = error.cause))]
    NoData { error: FileError },
    #[error("{}", tr!("this is not a whole OBJ: {why}", why = cause))]
    DamagedObj { cause: tobj::LoadError },
    #[error("{}", tr!("this is not a whole STL: {why}", why = cause))]
    DamagedStl { cause: std::io::Error },
    #[error("{}", tr!("the file ends here; is it cut off?"))]
    Truncated,
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}

impl ModelError {
    pub fn damaged_gltf(why: impl ToString) -> Self {
        Self::DamagedGltf { why: why.to_string() }
    }
}
