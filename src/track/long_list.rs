//! Room for a list with an item for each step along a track.

/// glibc gives a freed block straight back to the system only if it has this many bytes. It keeps
/// smaller ones, which added 100 MB to the editor on a track of 76 km.
const RETURNED: usize = 32 << 20;
/// A list of this many bytes is given that room. Pages that it never touches cost nothing.
const LONG: usize = RETURNED / 4;

pub fn long_list<T>(count: usize) -> Vec<T> {
    let is_long = count * size_of::<T>() >= LONG;
    Vec::with_capacity(if is_long { count.max(RETURNED.div_ceil(size_of::<T>())) } else { count })
}
