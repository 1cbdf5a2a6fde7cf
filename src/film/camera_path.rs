//! A camera that passes through saved shots, each at its time.

use glam::DVec3;

use crate::park::Easing;

/// A camera's place, what it looks at, and its field of view in degrees.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub eye: DVec3,
    pub target: DVec3,
    pub fov: f64,
}

pub(super) struct CameraKey {
    pub time: f64,
    pub pose: Pose,
    /// How the camera comes to this key from the one before.
    pub easing: Easing,
}

/// The pose at `time` on a Catmull-Rom spline through two or more `keys`, which are in the order of their times.
pub(super) fn pose_at(keys: &[CameraKey], time: f64) -> Pose {
    let leg = keys.partition_point(|key| key.time <= time).clamp(1, keys.len() - 1) - 1;
    let (from, to) = (&keys[leg], &keys[leg + 1]);
    let seconds = to.time - from.time;
    let t = to.easing.apply(((time - from.time) / seconds).clamp(0.0, 1.0));
    let spline = |of: fn(&Pose) -> DVec3| {
        let tangent = |index: usize| {
            let (before, after) =
                (&keys[index.saturating_sub(1)], &keys[(index + 1).min(keys.len() - 1)]);
            (of(&after.pose) - of(&before.pose)) / (after.time - before.time) * seconds
        };
        let (start, end) = (of(&from.pose), of(&to.pose));
        // Two keys alike hold the camera still between them.
        if start == end {
            return start;
        }
        start.lerp(end, t * t * (3.0 - 2.0 * t))
            + (tangent(leg) * (1.0 - t) - tangent(leg + 1) * t) * t * (1.0 - t)
    };
    Pose {
        eye: spline(|pose| pose.eye),
        target: spline(|pose| pose.target),
        fov: from.pose.fov + (to.pose.fov - from.pose.fov) * t,
    }
}
