//! Joining rings of points with triangles.

/// Between each ring and the next: two neighbours on the first, and back along the second.
fn quads<Point: Copy>(rings: &[Vec<Point>]) -> impl Iterator<Item = [Point; 4]> {
    rings.array_windows().flat_map(|[first, second]| {
        (0..first.len()).map(move |i| {
            let j = (i + 1) % first.len();
            [first[i], first[j], second[j], second[i]]
        })
    })
}

/// Two triangles for each quad. They face out if the rings run counter-clockwise as seen from
/// behind the first.
pub fn skin<Point: Copy>(rings: &[Vec<Point>]) -> Vec<[Point; 3]> {
    quads(rings).flat_map(|[a, b, c, d]| [[a, d, b], [b, d, c]]).collect()
}

/// Likewise for rings that run the other way, and with the other diagonal.
pub(super) fn walls<Point: Copy>(rings: &[Vec<Point>]) -> impl Iterator<Item = [Point; 3]> {
    quads(rings).flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]])
}
