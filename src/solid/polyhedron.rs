//! Triangles that share their corners.

use std::collections::HashMap;

use glam::{DAffine3, DVec3, Vec3};

use super::finish::Finish;
use crate::track::Bounds;

/// An indexed surface of triangles, each counter-clockwise seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polyhedron {
    pub points: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The finish of each triangle.
    pub finishes: Vec<Finish>,
}

impl Polyhedron {
    /// Merges corners that are at exactly the same place, and drops the triangles that collapse.
    pub fn welded(faces: impl IntoIterator<Item = ([DVec3; 3], Finish)>) -> Self {
        let mut body = Self::default();
        let mut point_indices = HashMap::new();
        for (corners, finish) in faces {
            let [a, b, c] = corners.map(|point| {
                *point_indices.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(
                    || {
                        body.points.push(point);
                        body.points.len() as u32 - 1
                    },
                )
            });
            if a != b && b != c && c != a {
                body.triangles.push([a, b, c]);
                body.finishes.push(finish);
            }
        }
        body
    }

    pub fn from_triangles(triangles: &[[Vec3; 3]], finish: Finish) -> Self {
        Self::welded(
            triangles.iter().map(|corners| (corners.map(|corner| corner.as_dvec3()), finish)),
        )
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|corner| self.points[corner as usize])
    }

    pub fn faces(&self) -> impl Iterator<Item = ([DVec3; 3], Finish)> {
        (0..self.triangles.len()).map(|triangle| (self.corners(triangle), self.finishes[triangle]))
    }

    /// The normal of a triangle. Its length is twice the triangle's area.
    pub fn normal(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a)
    }

    pub fn volume(&self) -> f64 {
        let tetrahedron = |triangle: usize| {
            (self.corners(triangle)[0] - self.points[0]).dot(self.normal(triangle))
        };
        (0..self.triangles.len()).map(tetrahedron).sum::<f64>() / 6.0
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::from_points(self.points.iter().copied())
    }

    pub fn transformed(mut self, transform: DAffine3) -> Self {
        self.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        if transform.matrix3.determinant() < 0.0 { self.inside_out() } else { self }
    }

    pub fn inside_out(mut self) -> Self {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self
    }

    pub fn with_finish(mut self, finish: Finish) -> Self {
        self.finishes.fill(finish);
        self
    }

    /// Maps each directed edge to the triangle that has it.
    pub(super) fn triangle_by_edge(&self) -> HashMap<[u32; 2], usize> {
        let sides =
            |(index, triangle): (usize, &[u32; 3])| edges_of(*triangle).map(|edge| (edge, index));
        self.triangles.iter().enumerate().flat_map(sides).collect()
    }

    /// For each triangle, whether it is part of a closed surface that faces outwards, so that its back is never seen.
    pub fn hidden_backs(&self) -> Vec<bool> {
        let by_edge = self.triangle_by_edge();
        let neighbours = |triangle: usize| {
            edges_of(self.triangles[triangle]).map(|[from, to]| by_edge.get(&[to, from]).copied())
        };
        let all = || 0..self.triangles.len();
        let links = all().flat_map(|triangle| {
            neighbours(triangle)
                .into_iter()
                .flatten()
                .map(move |other| [triangle as u32, other as u32])
        });
        let roots = connected_components(self.triangles.len(), links);
        let mut volumes = vec![0.0; roots.len()];
        for triangle in all() {
            let is_at_rim = neighbours(triangle).contains(&None);
            volumes[roots[triangle]] += if is_at_rim {
                f64::NEG_INFINITY
            } else {
                self.corners(triangle)[0].dot(self.normal(triangle))
            };
        }
        roots.iter().map(|root| volumes[*root] > 0.0).collect()
    }

    /// Splits the surface into parts that are connected by edges. Where more than two faces meet at
    /// an edge, they are paired in order, so shells that were listed one after another come apart
    /// again.
    pub fn shells(&self) -> Vec<Self> {
        let mut unmatched = HashMap::new();
        let mut links = Vec::new();
        for (index, triangle) in (0_u32..).zip(&self.triangles) {
            for [from, to] in edges_of(*triangle) {
                match unmatched.remove(&[to, from]) {
                    Some(other) => links.push([other, index]),
                    None => drop(unmatched.insert([from, to], index)),
                }
            }
        }
        let roots = connected_components(self.triangles.len(), links.into_iter());
        let mut order = Vec::from_iter(0..roots.len());
        let mut renumbered = vec![(usize::MAX, 0); self.points.len()];
        order.sort_by_key(|triangle| roots[*triangle]);
        let shell = |members: &[usize]| {
            let mut shell = Self::default();
            let root = roots[members[0]];
            for member in members {
                shell.triangles.push(self.triangles[*member].map(|corner| {
                    let slot = &mut renumbered[corner as usize];
                    if slot.0 != root {
                        *slot = (root, shell.points.len() as u32);
                        shell.points.push(self.points[corner as usize]);
                    }
                    slot.1
                }));
                shell.finishes.push(self.finishes[*member]);
            }
            shell
        };
        order.chunk_by(|a, b| roots[*a] == roots[*b]).map(shell).collect()
    }
}

pub(super) fn edges_of([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Returns the representative of each of `count` nodes' connected component, by union–find.
pub(super) fn connected_components(
    count: usize,
    links: impl Iterator<Item = [u32; 2]>,
) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<usize> = (0..count).collect();
    for link in links {
        let [a, b] = link.map(|node| root(&mut parents, node as usize));
        parents[a] = b;
    }
    (0..count).map(|node| root(&mut parents, node)).collect()
}
