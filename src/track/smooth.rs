//! The arcs blurred along their length, so that curvature and roll rate have no steps.
//!
//! Positions and orientations are convolved with a triangular kernel. That cannot overshoot, and
//! an edit changes the line no farther away than the kernel is wide.

use std::ops::Range;

use glam::{DQuat, DVec3, FloatExt};

use super::frame::{Frame, Motion};
use super::kernel::{GridSection, KernelWidths, blur, variance};

/// The extra nodes that are blurred at each end: one for each of the two derivatives.
const EXTRA_NODES: usize = 2;
/// The shortest last step of a section, as a fraction of the others. A shorter one joins the step
/// before.
const MIN_LAST_STEP: f64 = 0.01;
/// A place that is this many metres from a jump of the line is safely on one side of it.
pub const JUMP_MARGIN: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
struct Node {
    distance: f64,
    /// The node's distance along the exact arcs.
    exact_distance: f64,
    position: DVec3,
    front: DVec3,
    orientation: DQuat,
    angular_velocity: DVec3,
    angular_acceleration: DVec3,
}

#[derive(Clone, Debug)]
pub(crate) struct SmoothLine {
    nodes: Vec<Node>,
    /// A look-up table from distance to node. The line is cut into equal buckets, about one for
    /// each node, and this has the last node before the start of each bucket.
    bucket_starts: Vec<u32>,
    buckets_per_metre: f64,
}

/// Appends the nodes of one section, and returns the node at its end. The section starts `distance`
/// metres along the smoothed line.
fn blur_section(
    GridSection { stretch, spacing }: GridSection,
    widths: &KernelWidths,
    exact: impl Fn(f64) -> Frame,
    mut distance: f64,
    nodes: &mut Vec<Node>,
) -> Node {
    let fractional_steps = (stretch.end - stretch.start) / spacing;
    let steps = (fractional_steps - MIN_LAST_STEP).ceil().max(1.0) as usize;
    let exact_distance =
        |node: usize, before: usize| stretch.start + (node as f64 - before as f64) * spacing;
    let margin = EXTRA_NODES + 1;
    let half_widths =
        widths.half_widths(exact_distance(0, margin), spacing, steps + 1 + 2 * margin);
    let reach = half_widths.iter().copied().fold(1.0, f64::max) as usize;
    let frames = (0..=steps + 2 * (reach + EXTRA_NODES))
        .map(|node| exact(exact_distance(node, reach + EXTRA_NODES)));
    let mut previous = DQuat::IDENTITY;
    // The quaternions' signs must agree from one to the next, so that they can be averaged.
    let unpacked = |frame: Frame| {
        let next = frame.orientation();
        previous = if next.dot(previous) < 0.0 { -next } else { next };
        (frame.position, frame.front, previous)
    };
    let (exact_positions, exact_fronts, exact_orientations): (Vec<_>, Vec<_>, Vec<_>) =
        frames.map(unpacked).collect();
    let blurred = |(&[before, half_width, after], node): (&[f64; 3], usize)| {
        let position = blur(&exact_positions, node, half_width);
        // Where the kernel widens, the line drifts inwards, and faces the way that it drifts.
        let widening = (variance(after) - variance(before)) / (2.0 * spacing);
        let front =
            blur(&exact_fronts, node, half_width).mean + position.variance_derivative * widening;
        (
            position.mean,
            front,
            align_to_front(blur(&exact_orientations, node, half_width).mean, front),
        )
    };
    let (positions, fronts, orientations): (Vec<DVec3>, Vec<DVec3>, Vec<DQuat>) =
        half_widths.array_windows().zip(reach..).map(blurred).collect();
    drop((exact_positions, exact_fronts, exact_orientations));
    // Blurring cuts corners, so a metre of the arcs is a little less than a metre here.
    let step = |i: usize| spacing * fronts[i].length().max(0.01);
    let angular_velocity_at = |i: usize| {
        let turn = orientations[i + 1] * orientations[i - 1].conjugate();
        (if turn.w < 0.0 { -turn } else { turn }).to_scaled_axis() / (2.0 * step(i))
    };
    let angular_velocities: Vec<DVec3> = (1..steps + 4).map(angular_velocity_at).collect();

    nodes.extend((2..steps + 3).map(|i| {
        let node = Node {
            distance,
            exact_distance: exact_distance(i, EXTRA_NODES),
            position: positions[i],
            front: orientations[i] * DVec3::X,
            orientation: orientations[i],
            angular_velocity: angular_velocities[i - 1],
            angular_acceleration: (angular_velocities[i] - angular_velocities[i - 2])
                / (2.0 * step(i)),
        };
        distance += step(i).midpoint(step(i + 1));
        node
    }));
    let [before, past] = [nodes[nodes.len() - 2], nodes[nodes.len() - 1]];
    nodes.pop();
    let fraction = fractional_steps - (steps - 1) as f64;
    let Motion { frame, angular_velocity, angular_acceleration } =
        interpolate_motion(&before, &past, fraction);
    Node {
        distance: before.distance.lerp(past.distance, fraction),
        exact_distance: stretch.end,
        position: frame.position,
        front: frame.front,
        orientation: frame.orientation(),
        angular_velocity,
        angular_acceleration,
    }
}

impl SmoothLine {
    /// Smooths a line, which must have a segment. `exact` returns the unsmoothed frame at any
    /// distance, before the start and past the end too.
    pub fn new(widths: &KernelWidths, exact: impl Fn(f64) -> Frame) -> Self {
        let sections = widths.sections();
        let node_count = |section: &GridSection| {
            ((section.stretch.end - section.stretch.start) / section.spacing) as usize + 2
        };
        let mut nodes = Vec::with_capacity(sections.iter().map(node_count).sum());
        let mut end: Option<Node> = None;
        for section in sections {
            let distance = end.map_or(0.0, |end| end.distance);
            // At a jump, two nodes have the same distance.
            nodes.extend(end.filter(|_| widths.jumps_at(section.stretch.start)));
            let unbroken = widths.unbroken_stretch(section.stretch.start);
            let straight_past_jumps = |at: f64| match unbroken.contains(&at) {
                true => exact(at),
                false => {
                    let inside = at.clamp(unbroken.start + JUMP_MARGIN, unbroken.end - JUMP_MARGIN);
                    exact(inside).advanced(at - inside)
                }
            };
            end = Some(blur_section(section, widths, straight_past_jumps, distance, &mut nodes));
        }
        // A circuit's last node is its first, so that there is no seam.
        let close = |end: Node| Node {
            distance: end.distance,
            exact_distance: end.exact_distance,
            ..nodes[0]
        };
        let end = end.map(|end| if widths.is_closed { close(end) } else { end });
        nodes.extend(end);
        let steps = nodes.len() - 1;
        let buckets_per_metre = steps as f64 / nodes[steps].distance;
        let mut first = 0;
        let bucket_start = |bucket: usize| {
            while first + 1 < steps
                && ((nodes[first + 1].distance * buckets_per_metre) as usize) < bucket
            {
                first += 1;
            }
            first as u32
        };
        Self { bucket_starts: (0..=steps).map(bucket_start).collect(), buckets_per_metre, nodes }
    }

    /// Converts a distance along the exact arcs to a distance along the smoothed line.
    pub fn smoothed_distance(&self, exact: f64) -> f64 {
        let inner = &self.nodes[1..self.nodes.len() - 1];
        let index = inner.partition_point(|node| node.exact_distance <= exact);
        let (a, b) = (&self.nodes[index], &self.nodes[index + 1]);
        exact.remap(a.exact_distance, b.exact_distance, a.distance, b.distance)
    }

    fn node_index(&self, distance: f64) -> usize {
        let last = self.nodes.len() - 1;
        let mut index =
            self.bucket_starts[((distance * self.buckets_per_metre) as usize).min(last)] as usize;
        // The node is usually this one or the next. That step is branchless, as it would be
        // mispredicted.
        index += usize::from((index + 1 < last) & (self.nodes[index + 1].distance <= distance));
        while index + 1 < last && self.nodes[index + 1].distance <= distance {
            index += 1;
        }
        index
    }

    fn nodes_around(&self, distance: f64) -> (&Node, &Node, f64) {
        let index = self.node_index(distance);
        let (a, b) = (&self.nodes[index], &self.nodes[index + 1]);
        (a, b, (distance - a.distance) / (b.distance - a.distance))
    }

    pub fn position(&self, distance: f64) -> DVec3 {
        let (a, b, fraction) = self.nodes_around(distance);
        interpolate_position(a, b, fraction)
    }

    pub fn motion(&self, distance: f64) -> Motion {
        let (a, b, fraction) = self.nodes_around(distance);
        interpolate_motion(a, b, fraction)
    }

    /// The greatest curvature and roll rate in a stretch.
    pub fn max_curvature_and_roll_rate(&self, stretch: &Range<f64>) -> (f64, f64) {
        let nodes = &self.nodes[self.node_index(stretch.start)..=self.node_index(stretch.end) + 1];
        nodes.iter().fold((0.0, 0.0), |(curvature, roll_rate): (f64, f64), node| {
            (
                curvature.max(node.angular_velocity.cross(node.front).length()),
                roll_rate.max(node.angular_velocity.dot(node.front).abs()),
            )
        })
    }
}

fn interpolate_motion(a: &Node, b: &Node, fraction: f64) -> Motion {
    Motion {
        frame: Frame::from_orientation(
            interpolate_position(a, b, fraction),
            a.orientation.lerp(b.orientation, fraction),
        ),
        angular_velocity: a.angular_velocity.lerp(b.angular_velocity, fraction),
        angular_acceleration: a.angular_acceleration.lerp(b.angular_acceleration, fraction),
    }
}

fn interpolate_position(a: &Node, b: &Node, fraction: f64) -> DVec3 {
    let bulge = (b.distance - a.distance) * fraction * (1.0 - fraction) / 2.0;
    a.position.lerp(b.position, fraction) + (a.front - b.front) * bulge
}

/// The orientation nearest to `blurred` that faces along `front`.
fn align_to_front(blurred: DQuat, front: DVec3) -> DQuat {
    let unit = if blurred.length() > 1e-9 { blurred.normalize() } else { DQuat::IDENTITY };
    let current_front = unit * DVec3::X;
    (DQuat::from_rotation_arc(current_front, front.normalize_or(current_front)) * unit).normalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    const RADIUS: f64 = 20.0;
    const WIDTH: f64 = 12.0;

    /// A level circle that starts at the origin along +X.
    fn circle(distance: f64) -> Frame {
        let (sin, cos) = (distance / RADIUS).sin_cos();
        let position = DVec3::new(sin, 0.0, 1.0 - cos) * RADIUS;
        Frame { position, front: DVec3::new(cos, 0.0, sin), up: DVec3::Y }
    }

    fn smoothed(exact: impl Fn(f64) -> Frame) -> SmoothLine {
        let joins = &[0.0, 60.0];
        let widths = KernelWidths {
            joint_distances: joins,
            overrides: &[None],
            default: WIDTH,
            jumps: &[],
            is_closed: false,
        };
        SmoothLine::new(&widths, exact)
    }

    #[test]
    fn a_circle_shrinks_by_the_fourier_transform_of_the_triangle() {
        let angle = WIDTH / 4.0 / RADIUS;
        let expected = RADIUS * (angle.sin() / angle).powi(2);
        let line = smoothed(circle);
        for distance in [0.0, 13.3, 50.0] {
            let radius = line.position(distance).distance(DVec3::Z * RADIUS);
            assert!((radius - expected).abs() < 2e-3, "{radius} is not {expected}");
            assert!((line.motion(distance).curvature().length() * expected - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn the_line_before_an_edit_stays_exactly_as_it_was() {
        let line = |length: f64, width: Option<f64>| {
            let widths = KernelWidths {
                joint_distances: &[0.0, 7.3, 31.1, 90.0, 90.0 + length],
                overrides: &[None, Some(9.0), None, width],
                default: WIDTH,
                jumps: &[],
                is_closed: false,
            };
            SmoothLine::new(&widths, circle)
        };
        let [old, new] = [line(10.0, None), line(13.37, Some(1.0))];
        for distance in (0..70).map(f64::from) {
            assert_eq!(old.motion(distance).frame, new.motion(distance).frame);
        }
    }

    #[test]
    fn a_step_in_curvature_becomes_the_integral_of_the_triangle() {
        const JOIN: f64 = 30.0;
        let line = smoothed(|distance| match distance < JOIN {
            true => circle(0.0).advanced(distance - JOIN),
            false => circle(distance - JOIN),
        });
        for (widths, share) in [(-0.6, 0.0), (-0.25, 0.125), (0.0, 0.5), (0.25, 0.875), (0.6, 1.0)]
        {
            let motion = line.motion(line.smoothed_distance(JOIN + widths * WIDTH));
            let found = motion.curvature().length() * RADIUS;
            assert!((found - share).abs() < 0.015, "{found} at {widths} widths");
        }
    }
}
