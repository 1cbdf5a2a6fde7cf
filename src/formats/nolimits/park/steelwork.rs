//! A NoLimits 2 coaster's own supports and its storage tracks, as objects in the scenery.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::chunks;
use super::curve::Curve;
use super::supports::Supports;
use crate::assets::{Colour, Object, Paint, Part, Shape, Style};
use crate::files::{FileError, Source};
use crate::numeric::rounded;
use crate::park::{Park, Prop, Settings, Start};
use crate::solid::{MaterialKind, Primitive};
use crate::track::{CentreLine, Frame, evenly_spaced};

/// Bars whose middles are in one square of this many metres make one object.
const CELL_SIZE: f64 = 100.0;
/// The most bars in one object, which keeps it within its limit of triangles.
const MAX_BARS_PER_OBJECT: usize = 150;
/// The lengths and the widths, in metres, that a bar of a real park has.
const BAR_LENGTHS: std::ops::Range<f64> = 0.05..250.0;
const MIN_WIDTH: f64 = 0.02;
const MAX_WIDTH: f64 = 5.0;
/// The metres between the points at which bars are tested against the riders.
const PROBE_SPACING: f64 = 0.3;
const FOOTER_RADIUS: f32 = 0.6;
/// How far a footer or a post goes into the ground, in metres.
const EMBEDMENT: f64 = 0.5;
const CONCRETE: [u8; 3] = [168, 165, 156];
/// The metres between the posts of a storage track, and from hanging track to a post beside it.
const POST_SPACING: f64 = 7.0;
const POST_OFFSET: f64 = 2.0;

/// A straight piece of steel or concrete, in the park's axes.
pub(super) struct Bar {
    ends: [DVec3; 2],
    shape: Shape,
    colour: [u8; 3],
    material: MaterialKind,
}

/// Makes the bars of a coaster of the file, which was imported with these settings and this style.
pub(super) struct Steelwork<'a> {
    pub original: &'a chunks::Coaster,
    pub settings: &'a Settings,
    pub style: &'a Style,
    pub park: &'a Park,
}

impl Steelwork<'_> {
    /// The rails' frame at a place on a curve, with `up` away from the spine even if the cars hang.
    fn rails(&self, curve: &Curve, distance: f64) -> Frame {
        let line = curve.frame_at(distance);
        let up = if self.settings.train.hangs_below_track() { -line.up } else { line.up };
        Frame { position: line.above(-self.original.spline_height(self.settings)), up, ..line }
    }

    fn painted(&self, ends: [DVec3; 2], shape: &Shape, paint: Paint) -> Bar {
        let [rails, spine, supports] = self.original.colours;
        let colour = match paint {
            Paint::Rails => rails,
            Paint::Spine => spine,
            Paint::Supports | Paint::Timber => supports,
        };
        Bar { ends, shape: shape.clone(), colour, material: MaterialKind::Paint }
    }

    fn in_ground(&self, point: DVec3) -> DVec3 {
        point.with_y(self.park.land_height(point.xz()).min(point.y) - EMBEDMENT)
    }

    /// The beams and the footers. `curves` has each track that has a length.
    pub fn supports(&self, supports: &Supports, curves: &[Option<Curve>]) -> Vec<Bar> {
        let on_track = |track: usize, joint: usize| {
            let curve = curves.get(track)?.as_ref()?;
            let distance =
                curve.distance_at(*self.original.tracks[track].support_joints.get(joint)?);
            Some(self.rails(curve, distance).above(-self.style.supports.depth))
        };
        let beams = supports.beams.iter().filter_map(|beam| {
            let [width, height] =
                beam.size.map(|size| rounded(size.clamp(MIN_WIDTH, MAX_WIDTH), 2) as f32);
            let shape =
                if beam.is_round { Shape::Pipe(width / 2.0) } else { Shape::Box(width, height) };
            let bar = self.painted(supports.ends_of(beam, &on_track)?, &shape, Paint::Supports);
            Some(Bar { colour: beam.colour.unwrap_or(bar.colour), ..bar })
        });
        let footers = supports.footers.iter().map(|top| Bar {
            ends: [self.in_ground(*top), *top],
            shape: Shape::Pipe(FOOTER_RADIUS),
            colour: CONCRETE,
            material: MaterialKind::Rock,
        });
        beams.chain(footers).collect()
    }

    /// A track that no train rides, in the coaster's style and on posts.
    pub fn storage_track(&self, curve: &Curve) -> Vec<Bar> {
        let spaced = |spacing: f64| {
            evenly_spaced(&(0.0..curve.length()), spacing)
                .map(|distance| self.rails(curve, distance))
        };
        let point = |rails: &Frame, [right, up, ahead]: [f32; 3]| {
            rails.above(up.into())
                + rails.right() * f64::from(right)
                + rails.front * f64::from(ahead)
        };
        let frames = Vec::from_iter(spaced(self.style.tie_spacing));
        let members = self.style.members.iter().flat_map(|member| {
            let ends = |pair: &[Frame; 2]| {
                pair.map(|rails| point(&rails, [member.at[0], member.at[1], 0.0]))
            };
            frames
                .array_windows()
                .map(move |pair| self.painted(ends(pair), &member.shape, member.paint))
        });
        let ties = self.style.ties.iter().flat_map(|tie| {
            frames.iter().map(|rails| {
                self.painted([tie.from, tie.to].map(|end| point(rails, end)), &tie.shape, tie.paint)
            })
        });
        let posts = spaced(POST_SPACING).flat_map(|rails| {
            let attachment = rails.above(-self.style.supports.depth);
            let top = attachment + rails.right() * if rails.up.y < 0.0 { POST_OFFSET } else { 0.0 };
            [[attachment, top], [self.in_ground(top), top]]
                .map(|ends| self.painted(ends, &self.style.supports.shape, Paint::Supports))
        });
        members.chain(ties).chain(posts).collect()
    }
}

/// Takes out the bars that riders could reach, as our cars need more room than some of NoLimits's. Returns how many.
pub(super) fn remove_within_reach(bars: &mut Vec<Bar>, park: &Park, paths: &[CentreLine]) -> usize {
    let mut spheres = Vec::new();
    for (coaster, path) in paths.iter().enumerate() {
        let envelope = park.envelope(coaster);
        for rails in evenly_spaced(&(0.0..path.length()), PROBE_SPACING)
            .map(|distance| path.rail_frame(distance))
        {
            spheres.extend(envelope.tubes().iter().map(|tube| {
                GeomWithData::new(envelope.tube_centre(tube, &rails).to_array(), tube.radius)
            }));
        }
    }
    let widest = spheres.iter().map(|sphere| sphere.data).fold(0.0, f64::max);
    let spheres = RTree::bulk_load(spheres);
    let is_within_reach = |Bar { ends: [from, to], shape, .. }: &mut Bar| {
        let radius = f64::from(shape.radius());
        let touches = |point: DVec3| {
            let mut near =
                spheres.locate_within_distance(point.to_array(), (widest + radius).powi(2));
            near.any(|sphere| point.distance((*sphere.geom()).into()) < sphere.data + radius)
        };
        let length = from.distance(*to).min(BAR_LENGTHS.end);
        evenly_spaced(&(0.0..length), PROBE_SPACING)
            .any(|along| touches(from.move_towards(*to, along)))
    };
    bars.extract_if(.., is_within_reach).count()
}

impl Bar {
    fn part(&self, origin: DVec3) -> Part {
        let ends = Vec::from(
            self.ends.map(|end| (end - origin).to_array().map(|metres| rounded(metres, 2) as f32)),
        );
        let shape = match &self.shape {
            Shape::Pipe(radius) => Primitive::Tube(*radius, ends),
            other => Primitive::Sweep(
                other.loops().iter().take(1).flatten().map(|corner| corner.to_array()).collect(),
                ends,
            ),
        };
        Part::new(shape, Colour(self.colour), self.material)
    }
}

/// Adds `bars` to the park as objects that hold track, called `name` and a number. Returns how many bars were added: one of an
/// impossible length or place is left out.
pub(super) fn add_objects(park: &mut Park, name: &str, bars: Vec<Bar>) -> Result<usize, FileError> {
    let mut cells = BTreeMap::<[i32; 2], Vec<Bar>>::new();
    for bar in bars {
        let [from, to] = bar.ends;
        if BAR_LENGTHS.contains(&from.distance(to))
            && Start::POSITION.check(from.abs().max_element()).is_ok()
        {
            cells
                .entry((from.midpoint(to).xz() / CELL_SIZE).floor().as_ivec2().into())
                .or_default()
                .push(bar);
        }
    }
    for bars in cells.values().flat_map(|bars| bars.chunks(MAX_BARS_PER_OBJECT)) {
        let at: DVec2 =
            (bars.iter().map(|bar| bar.ends[0].xz()).sum::<DVec2>() / bars.len() as f64).round();
        let mut names = (1..).map(|number| format!("{name}-{number}"));
        let name =
            names.find(|name| park.library.find::<Object>(name).is_err()).unwrap_or_default();
        let prop = Prop { holds_track: true, ..Prop::new(&name, at) };
        let text = Object::new(bars.iter().map(|bar| bar.part(prop.position(park))).collect())
            .to_file_text("");
        park.library.add::<Object>(&name, &Source::new(&name, text))?;
        Arc::make_mut(&mut park.scenery).push(prop);
        park.check_size().map_err(|exceeded| Source::new(&name, "").error(exceeded))?;
    }
    Ok(cells.values().map(Vec::len).sum())
}
