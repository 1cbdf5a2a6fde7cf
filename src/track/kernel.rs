//! The triangular kernel that smooths a line, and how wide it is at each node.

use std::ops::{Add, Mul, Range};

use glam::FloatExt;

use super::segment::Segment;

/// The nodes across the coaster's default kernel, which are enough to resolve it.
const NODES_PER_KERNEL: f64 = 12.0;
/// The range of the metres between nodes. They are no closer than the shortest segment is long.
const NODE_SPACING: Range<f64> = 0.1..0.5;
/// The nodes across a kernel that a segment overrides. They are fewer than `NODES_PER_KERNEL`, as
/// the finest kernel sets the spacing for the rest of the coaster.
const NODES_PER_OVERRIDDEN_KERNEL: f64 = 6.0;
/// The most nodes across the widest kernel, which bounds the work.
const MAX_NODES_PER_KERNEL: f64 = 100.0;
/// One kernel width fades into the next over this many times the greater width. A blur pulls a bend
/// inwards by the square of its width, so a quicker fade would itself be a bend.
const FADE_WIDTHS: f64 = 2.0;

/// A segment of this many metres starts a section of the grid.
const MIN_LENGTH_TO_START_SECTION: f64 = 15.0;
/// A change of the spacing by fewer metres than this starts no section, which bounds their number.
const SPACING_TOLERANCE: f64 = 0.005;

/// A stretch of the exact arcs, with nodes evenly spaced from its start.
#[derive(Clone, Debug)]
pub(crate) struct GridSection {
    pub stretch: Range<f64>,
    /// The metres between nodes.
    pub spacing: f64,
}

/// The width of the smoothing kernel along a line, in metres.
pub(crate) struct KernelWidths<'a> {
    /// The distance at which each segment starts, and then the whole length.
    pub joint_distances: &'a [f64],
    /// The width for each segment, if it overrides `default`.
    pub overrides: &'a [Option<f64>],
    pub default: f64,
    /// The distances at which the line jumps. Nothing is blurred across those.
    pub jumps: &'a [f64],
    pub is_closed: bool,
}

/// The weighted mean round a node, and how fast that changes with the kernel's variance.
pub(crate) struct Blurred<T> {
    pub mean: T,
    pub variance_derivative: T,
}

impl KernelWidths<'_> {
    fn widths(&self) -> impl Iterator<Item = f64> + Clone {
        self.overrides.iter().map(|width| width.unwrap_or(self.default))
    }

    pub fn max_width(&self) -> f64 {
        self.widths().fold(0.0, f64::max)
    }

    pub fn jumps_at(&self, distance: f64) -> bool {
        self.jumps.binary_search_by(|jump| jump.total_cmp(&distance)).is_ok()
    }

    /// The stretch between the jumps before and after `distance`. On a circuit it may reach into another lap.
    pub fn unbroken_stretch(&self, distance: f64) -> Range<f64> {
        let lap =
            if self.is_closed { self.joint_distances[self.overrides.len()] } else { f64::INFINITY };
        let (before, after) =
            self.jumps.split_at(self.jumps.partition_point(|jump| *jump <= distance));
        let start = before.last().copied().or(after.last().map(|jump| jump - lap));
        let end = after.first().copied().or(before.first().map(|jump| jump + lap));
        start.unwrap_or(f64::MIN)..end.unwrap_or(f64::MAX)
    }

    /// Cuts the line into the sections of its grid. A section depends on nothing after its end,
    /// so an edit leaves the grid before it alone. Each long segment starts one, so that the grid
    /// after an edit moves along with the track.
    pub fn sections(&self) -> Vec<GridSection> {
        let mut sections: Vec<GridSection> = Vec::new();
        let mut finest = f64::MAX;
        let mut widest = 0.0;
        for (&[start, end], width) in self.joint_distances.array_windows().zip(self.overrides) {
            let needed = width.map_or(self.default / NODES_PER_KERNEL, |width| {
                width / NODES_PER_OVERRIDDEN_KERNEL
            });
            finest = if needed > 0.0 { finest.min(needed) } else { finest };
            widest = width.unwrap_or(self.default).max(widest);
            let spacing = finest
                .max(widest / MAX_NODES_PER_KERNEL)
                .clamp(NODE_SPACING.start, NODE_SPACING.end);
            let continues = |last: &&mut GridSection| {
                end - start < MIN_LENGTH_TO_START_SECTION
                    && (last.spacing - spacing).abs() < SPACING_TOLERANCE
                    && !self.jumps_at(start)
            };
            match sections.last_mut().filter(continues) {
                Some(last) => last.stretch.end = end,
                None => sections.push(GridSection { stretch: start..end, spacing }),
            }
        }
        sections
    }

    /// Each segment that touches `stretch`, with the distance at which it starts. On a circuit, the
    /// stretch may run into other laps.
    fn segments_in(&self, stretch: Range<f64>) -> impl Iterator<Item = (usize, f64)> {
        let count = self.overrides.len();
        let length = self.joint_distances[count];
        let [first_lap, last_lap] = [stretch.start, stretch.end]
            .map(|distance| if self.is_closed { (distance / length).floor() as i32 } else { 0 });
        (first_lap..=last_lap).flat_map(move |lap| {
            let lap_start = f64::from(lap) * length;
            let [first, last] = [stretch.start, stretch.end].map(|distance| {
                self.joint_distances[1..count].partition_point(|end| lap_start + end <= distance)
            });
            (first..=last).map(move |segment| (segment, lap_start + self.joint_distances[segment]))
        })
    }

    /// Half the kernel's width, in nodes, at each of `count` nodes. The first is at the distance
    /// `first`.
    pub fn half_widths(&self, first: f64, spacing: f64, count: usize) -> Vec<f64> {
        let half_width_of = |segment: usize| {
            let default = (self.default / 2.0 / spacing).round();
            self.overrides[segment].map_or(default, |width| width / 2.0 / spacing).max(1.0)
        };
        let reach = FADE_WIDTHS * (Segment::SMOOTHING_LIMIT.max / 2.0 + spacing);
        let nearby = self.segments_in(first - reach..first + count as f64 * spacing + reach);
        // Each nearby segment's half width, and the fractional node at which it starts.
        let steps = Vec::from_iter(
            nearby.map(|(segment, start)| (half_width_of(segment), (start - first) / spacing)),
        );
        let mut current = 0;
        let unfaded = |node: usize| {
            while steps.get(current + 1).is_some_and(|(_, join)| *join <= node as f64) {
                current += 1;
            }
            steps[current].0
        };
        let mut halves: Vec<f64> = (0..count).map(unfaded).collect();
        for &[(from, _), (to, join)] in steps.array_windows().filter(|[a, b]| a.0 != b.0) {
            let reach = FADE_WIDTHS * from.max(to);
            let faded = (join - reach).ceil() as usize..((join + reach).ceil() as usize).min(count);
            for node in faded {
                let offset = (node as f64 - join) / reach;
                let side = if join <= node as f64 { -1.0 } else { 1.0 };
                halves[node] += (to - from) * side * (1.0 - offset.abs()).powi(2) / 2.0;
            }
        }
        let widest = Segment::SMOOTHING_LIMIT.max / 2.0 / spacing + 1.0;
        halves.into_iter().map(|half_width| half_width.clamp(1.0, widest)).collect()
    }
}

/// The variance of the kernel whose half width is `half_width` nodes, in nodes squared.
pub(crate) fn variance(half_width: f64) -> f64 {
    (half_width * half_width - 1.0) / 6.0
}

/// Convolves `values` with a triangular kernel at `node`. For a fractional `half_width`, the two
/// nearest whole kernels are mixed so that the variance grows smoothly.
pub(crate) fn blur<T>(values: &[T], node: usize, half_width: f64) -> Blurred<T>
where
    T: Copy + Add<Output = T> + Mul<f64, Output = T>,
{
    let whole = half_width.floor();
    let mut window = values[node];
    let mut triangle = values[node] * 0.0;
    // A triangle is a stack of ever wider windows.
    for reach in 1..=whole as usize {
        triangle = triangle + window;
        window = window + (values[node - reach] + values[node + reach]);
    }
    let narrow = triangle * whole.powi(-2);
    let wide = (triangle + window) * (whole + 1.0).powi(-2);
    let (low, high) = (variance(whole), variance(whole + 1.0));
    let difference = wide + narrow * -1.0;
    Blurred {
        mean: narrow + difference * f64::inverse_lerp(low, high, variance(half_width)),
        variance_derivative: difference * (high - low).recip(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_half_width_gives_the_convolution_with_a_triangle() {
        let values = Vec::from_iter((0..41).map(|node| f64::from(node * node).sin()));
        for half in 1..=8i32 {
            let weight = |offset: i32| f64::from(half - offset.abs()) / f64::from(half * half);
            let terms =
                (-half..=half).map(|offset| weight(offset) * values[(20 + offset) as usize]);
            assert!((blur(&values, 20, half.into()).mean - terms.sum::<f64>()).abs() < 1e-12);
        }
    }

    #[test]
    fn any_half_width_raises_a_parabola_by_the_kernels_variance() {
        let parabola = Vec::from_iter((-20..=20).map(|node| f64::from(node * node)));
        for half in [1.0, 1.5, 4.25, 7.9] {
            let Blurred { mean, variance_derivative: by_variance } = blur(&parabola, 20, half);
            assert!((mean - variance(half)).abs() < 1e-9 && (by_variance - 1.0).abs() < 1e-9);
        }
    }
}
