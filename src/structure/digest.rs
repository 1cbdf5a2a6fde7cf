//! Hashes by which plans and meshes are kept until what they were made from changes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

/// Stands for all that something is made from.
pub type Digest = u64;

pub fn digest(of: impl Hash) -> Digest {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(of)
}

pub fn digest_of_numbers(numbers: impl IntoIterator<Item = f64>) -> Digest {
    digest(Vec::from_iter(numbers.into_iter().map(f64::to_bits)))
}
