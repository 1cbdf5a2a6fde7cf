//! A simple polygon in a plane, and the signed distance to it.

use glam::DVec2;

/// Corners that are closer than this count as one.
const SAME_CORNER: f64 = 1e-6;

/// Why some corners do not make a simple polygon. Corners and edges count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PolygonError {
    TooFewCorners,
    /// The edges that start at these two corners cross or touch.
    EdgesCross([usize; 2]),
}

/// A polygon whose edges do not cross. Its corners may go round either way.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    corners: Vec<DVec2>,
}

fn nearest_on_edge([from, to]: [DVec2; 2], point: DVec2) -> DVec2 {
    let along = (point - from).dot(to - from) / from.distance_squared(to);
    from.lerp(to, along.clamp(0.0, 1.0))
}

fn edges_cross(a: [DVec2; 2], b: [DVec2; 2]) -> bool {
    let determinant = (a[1] - a[0]).perp_dot(b[1] - b[0]);
    let offset = b[0] - a[0];
    let fractions = [b, a].map(|edge| offset.perp_dot(edge[1] - edge[0]) / determinant);
    fractions.iter().all(|fraction| (0.0..1.0).contains(fraction))
}

impl Polygon {
    /// Makes a polygon. A corner that repeats the one before it, or a last that repeats the first, is dropped.
    pub fn new(mut corners: Vec<DVec2>) -> Result<Self, PolygonError> {
        corners.dedup_by(|a, b| a.distance(*b) < SAME_CORNER);
        if let [first, .., last] = corners[..]
            && first.distance(last) < SAME_CORNER
        {
            corners.pop();
        }
        let count = corners.len();
        if count < 3 {
            return Err(PolygonError::TooFewCorners);
        }
        let polygon = Self { corners };
        let edges = Vec::from_iter(polygon.edges());
        for (index, edge) in edges.iter().enumerate() {
            for (other_index, other) in
                edges.iter().enumerate().filter(|(other, _)| *other != index)
            {
                let follows = other_index == (index + 1) % count;
                let precedes = index == (other_index + 1) % count;
                let touches =
                    !follows && nearest_on_edge(*edge, other[0]).distance(other[0]) < SAME_CORNER;
                if touches || (!follows && !precedes && edges_cross(*edge, *other)) {
                    return Err(PolygonError::EdgesCross([
                        index.min(other_index),
                        index.max(other_index),
                    ]));
                }
            }
        }
        Ok(polygon)
    }

    /// The rectangle between two opposite corners.
    pub fn rectangle(one: DVec2, other: DVec2) -> Result<Self, PolygonError> {
        Self::new(vec![one, one.with_x(other.x), other, other.with_x(one.x)])
    }

    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    pub fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let next = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(next).map(|(from, to)| [*from, *to])
    }

    /// The area, by the shoelace formula.
    pub fn area(&self) -> f64 {
        self.edges().map(|[from, to]| from.perp_dot(to)).sum::<f64>().abs() / 2.0
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec2; 2] {
        [DVec2::min, DVec2::max]
            .map(|extreme| self.corners.iter().copied().fold(self.corners[0], extreme))
    }

    /// By the even-odd rule, with a ray along x.
    pub fn contains(&self, point: DVec2) -> bool {
        let crosses = |[from, to]: &[DVec2; 2]| {
            (from.y > point.y) != (to.y > point.y)
                && ((*to - *from).perp_dot(point - *from) > 0.0) == (to.y > from.y)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }

    /// The distance from `point` to the outline, which is negative inside, and the direction in which it grows.
    pub fn signed_distance(&self, point: DVec2) -> (f64, DVec2) {
        let mut offset = DVec2::INFINITY;
        for edge in self.edges() {
            let from_edge = point - nearest_on_edge(edge, point);
            if from_edge.length_squared() < offset.length_squared() {
                offset = from_edge;
            }
        }
        let sign = if self.contains(point) { -1.0 } else { 1.0 };
        (sign * offset.length(), sign * offset.normalize_or_zero())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(corners: &[[f64; 2]]) -> Result<Polygon, PolygonError> {
        Polygon::new(corners.iter().map(|corner| DVec2::from(*corner)).collect())
    }

    #[test]
    fn distances_to_an_l_are_right_whichever_way_it_goes_round() {
        let mut corners =
            [[0.0, 0.0], [10.0, 0.0], [10.0, 4.0], [4.0, 4.0], [4.0, 10.0], [0.0, 10.0]];
        for _ in 0..2 {
            let shape = polygon(&corners).unwrap();
            assert_eq!(shape.area(), 64.0);
            assert_eq!(shape.signed_distance(DVec2::new(8.0, 1.0)), (-1.0, DVec2::NEG_Y));
            assert_eq!(shape.signed_distance(DVec2::new(9.0, 6.0)), (2.0, DVec2::Y));
            assert_eq!(shape.signed_distance(DVec2::new(-3.0, -4.0)).0, 5.0);
            corners.reverse();
        }
    }

    #[test]
    fn only_a_simple_polygon_is_accepted() {
        let bow_tie = [[0.0, 0.0], [9.0, 9.0], [9.0, 0.0], [0.0, 9.0]];
        assert_eq!(polygon(&bow_tie), Err(PolygonError::EdgesCross([0, 2])));
        assert!(polygon(&[[0.0, 0.0], [5.0, 0.0], [9.0, 0.0]]).is_err());
        assert_eq!(
            polygon(&[[0.0, 0.0], [5.0, 0.0], [0.0, 0.0]]),
            Err(PolygonError::TooFewCorners)
        );
        let closed_ring = [[0.0, 0.0], [5.0, 0.0], [9.0, 0.0], [0.0, 9.0], [0.0, 0.0]];
        assert_eq!(polygon(&closed_ring).unwrap().corners().len(), 4);
    }
}
