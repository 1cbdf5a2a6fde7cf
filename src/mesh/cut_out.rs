//! Cutting the holes of a texture out of triangles, so that pictures and shadows need no alpha test.

use glam::{UVec2, Vec2, Vec3};

use crate::assets::{Texture, Wrap};

/// A triangle's longest side is not halved once it covers fewer texels than this.
const MIN_TEXELS: f32 = 0.1;
/// The alpha is taken as linear over a triangle whose longest side covers up to this many texels.
const MAX_CLIPPED_TEXELS: f32 = 48.0;

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// In sRGB, from 0 to 255.
    pub colour: Vec3,
}

impl Corner {
    fn lerp(self, other: Self, fraction: f32) -> Self {
        Self {
            position: self.position.lerp(other.position, fraction),
            normal: self.normal.lerp(other.normal, fraction),
            uv: self.uv.lerp(other.uv, fraction),
            colour: self.colour.lerp(other.colour, fraction),
        }
    }
}

pub(super) struct Stencil<'a> {
    texture: &'a Texture,
    cutoff: f32,
    /// A summed-area table of the texels that are not holes, with a row and a column of zeros first.
    solid_counts: Vec<u32>,
}

impl<'a> Stencil<'a> {
    pub fn new(texture: &'a Texture, cutoff: u8) -> Self {
        let stride = texture.size().x as usize + 1;
        let mut counts = vec![0; stride * (texture.size().y as usize + 1)];
        for (x, y, pixel) in texture.picture.enumerate_pixels() {
            let at = (y as usize + 1) * stride + x as usize + 1;
            counts[at] = u32::from(pixel[3] >= cutoff) + counts[at - 1] + counts[at - stride]
                - counts[at - stride - 1];
        }
        Self { texture, cutoff: f32::from(cutoff) - 0.5, solid_counts: counts }
    }

    /// The solid fraction of the texels in the box round a triangle, or of all if that crosses the texture's edge.
    fn coverage(&self, [a, b, c]: [Corner; 3]) -> f32 {
        let size = self.texture.size();
        let [low, high] = [a.uv.min(b.uv).min(c.uv), a.uv.max(b.uv).max(c.uv)];
        let is_repeated = self.texture.style.wrap == [Wrap::Repeat; 2];
        let tile = if is_repeated { low.floor() } else { Vec2::ZERO };
        let is_in_one_tile = low.cmpge(tile).all() && high.cmple(tile + 1.0).all();
        let (first, end) = match is_in_one_tile {
            true => {
                let first = ((low - tile) * size.as_vec2()).as_uvec2().min(size - 1);
                (first, ((high - tile) * size.as_vec2()).ceil().as_uvec2().clamp(first + 1, size))
            }
            false => (UVec2::ZERO, size),
        };
        let count = |x: u32, y: u32| self.solid_counts[(y * (size.x + 1) + x) as usize];
        let solid = count(end.x, end.y) + count(first.x, first.y)
            - count(first.x, end.y)
            - count(end.x, first.y);
        solid as f32 / (end - first).element_product() as f32
    }

    /// Calls `add` with the triangles that are left of one. It is halved where a hole's edge crosses it: `depth` times
    /// at most, and until its sides are `min_length` metres.
    pub fn cut(
        &self,
        triangle: [Corner; 3],
        min_length: f32,
        depth: u32,
        add: &mut impl FnMut([Corner; 3]),
    ) {
        let coverage = self.coverage(triangle);
        if coverage == 0.0 {
            return;
        }
        if coverage == 1.0 {
            return add(triangle);
        }
        let texels = |side: usize| {
            ((triangle[side].uv - triangle[(side + 1) % 3].uv) * self.texture.size().as_vec2())
                .length()
        };
        let longest = (0..3).max_by(|a, b| texels(*a).total_cmp(&texels(*b))).unwrap_or(0);
        let [a, b, c] = [0, 1, 2].map(|corner| triangle[(longest + corner) % 3]);
        if depth > 0 && texels(longest) > MIN_TEXELS && a.position.distance(b.position) > min_length
        {
            let middle = a.lerp(b, 0.5);
            self.cut([a, middle, c], min_length, depth - 1, add);
            self.cut([middle, b, c], min_length, depth - 1, add);
        } else if texels(longest) > MAX_CLIPPED_TEXELS {
            // From far away, all that shows is how much of the triangle is left.
            let centre = a.lerp(b, 0.5).lerp(c, 1.0 / 3.0);
            add(triangle.map(|corner| centre.lerp(corner, coverage.sqrt())));
        } else {
            self.clip(triangle, add);
        }
    }

    /// Adds the part of a small triangle in which the alpha, taken as linear, is over the cutoff.
    fn clip(&self, triangle: [Corner; 3], add: &mut impl FnMut([Corner; 3])) {
        let excess = triangle.map(|corner| {
            self.texture.sample_in(&self.texture.picture, corner.uv, false).w - self.cutoff
        });
        let along_side = |from: usize| {
            let to = (from + 1) % 3;
            let crossing =
                || triangle[from].lerp(triangle[to], excess[from] / (excess[from] - excess[to]));
            [
                (excess[from] > 0.0).then_some(triangle[from]),
                ((excess[from] > 0.0) != (excess[to] > 0.0)).then(crossing),
            ]
        };
        let kept = Vec::from_iter((0..3).flat_map(along_side).flatten());
        (2..kept.len()).for_each(|last| add([kept[0], kept[last - 1], kept[last]]));
    }
}
