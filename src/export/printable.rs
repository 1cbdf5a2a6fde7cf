//! A park as one solid that a printer can make.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::error::ExportError;
use crate::check::Analysis;
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::mesh::{Batch, Layer, MeshPurpose, tunnel_cutter};
use crate::park::Park;
use crate::photo::SceneContent;
use crate::solid::{Boolean, Brep, Finish, Polyhedron, Volume};
use crate::track::{Bounds, Limit};
use crate::units::Decimal;

/// Scenery within this many metres of the rides' bounds is printed with them.
const SCENERY_MARGIN: f64 = 15.0;
/// The least thickness of the base, in millimetres.
const BASE_THICKNESS: f64 = 2.0;
/// The base's margin round all that stands on it, in millimetres.
const RIM_WIDTH: f64 = 3.0;
/// The model has the detail of a picture with this many pixels to the least thickness.
const PIXELS_PER_MIN_THICKNESS: f64 = 3.0;
/// The smallest pixel that sets the model's detail, in metres.
const MIN_PIXEL_SIZE: f64 = 0.03;
/// The largest pixel that sets the model's detail, in metres.
const MAX_PIXEL_SIZE: f64 = 0.3;
/// The most squares along a side of the terrain.
const MAX_TERRAIN_CELLS: f64 = 200.0;
/// A piece with less than this fraction of the largest one's volume is left over from rounding.
const MIN_VOLUME_FRACTION: f64 = 1e-9;

/// A part that is too small to print keeps its shape if it has no more triangles than this.
const MAX_LUMP_TRIANGLES: usize = 24;

/// The printer's limits, in millimetres.
#[derive(Clone, Copy, Debug)]
pub struct PrintOptions {
    /// The side of the cube that the model is fitted to, unless a scale is given.
    pub bed: f64,
    pub min_thickness: f64,
}

impl Default for PrintOptions {
    fn default() -> Self {
        Self { bed: 200.0, min_thickness: 0.8 }
    }
}

impl PrintOptions {
    pub const BED: Limit = Limit::new("the bed", 40.0, 5000.0);
    pub const MIN_THICKNESS: Limit = Limit::new("the least thickness", 0.05, 5.0);
}

pub struct PrintableModel {
    /// The model in millimetres, with Z up and the corner of its base at the origin.
    pub solid: Polyhedron,
    pub scale: f64,
    pub remarks: Vec<String>,
}

fn closed_shells(batch: &Batch) -> Vec<Polyhedron> {
    let corners = |triangle: &[u32; 3]| {
        (triangle.map(|at| batch.mesh.vertices[at as usize].position.as_dvec3()), Finish::default())
    };
    let shells: Vec<Polyhedron> = Polyhedron::welded(batch.mesh.triangles.iter().map(corners))
        .shells()
        .into_iter()
        .map(Polyhedron::with_holes_filled)
        .collect();
    let placements = batch.instances.iter().map(|instance| instance.placement().as_daffine3());
    placements
        .flat_map(|transform| shells.iter().map(move |shell| shell.clone().transformed(transform)))
        .collect()
}

/// The grid on which the ground within some bounds is sampled.
struct GroundGrid<'a> {
    park: &'a Park,
    corner: DVec2,
    size: DVec2,
    cells: DVec2,
}

impl<'a> GroundGrid<'a> {
    fn new(park: &'a Park, Bounds { min, max }: Bounds) -> Self {
        let size = (max - min).xz();
        let squares = park.terrain.as_ref().map_or(DVec2::ONE, |terrain| {
            (2.0 * size / terrain.spacing).ceil().min(DVec2::splat(MAX_TERRAIN_CELLS))
        });
        Self { park, corner: min.xz(), size, cells: squares }
    }

    fn columns_and_rows(&self) -> [usize; 2] {
        self.cells.to_array().map(|count| count as usize)
    }

    fn point(&self, [column, row]: [usize; 2]) -> DVec3 {
        let place = self.corner + self.size * DVec2::new(column as f64, row as f64) / self.cells;
        let point = DVec3::new(place.x, 0.0, place.y);
        point.with_y(self.park.ground_height(point))
    }

    fn heights(&self) -> impl Iterator<Item = f64> {
        let [columns, rows] = self.columns_and_rows();
        (0..=columns).flat_map(move |x| (0..=rows).map(move |z| self.point([x, z]).y))
    }
}

/// Returns the ground within `bounds` as a solid that reaches down to their bottom.
fn base_solid(park: &Park, bounds @ Bounds { min, max }: Bounds) -> Polyhedron {
    let grid = GroundGrid::new(park, bounds);
    let [columns, rows] = grid.columns_and_rows();
    let top = |node| grid.point(node);
    let cells = (0..columns).flat_map(|x| {
        (0..rows).map(move |z| [[x, z], [x, z + 1], [x + 1, z + 1], [x + 1, z]].map(top))
    });
    let sides = [
        (rows, [0, 0], [0, 1]),
        (columns, [0, rows], [1, 0]),
        (rows, [columns, rows], [0, -1]),
        (columns, [columns, 0], [-1, 0]),
    ];
    let rim =
        sides.into_iter().flat_map(|(count, start, direction): (usize, [usize; 2], [isize; 2])| {
            (0..count).map(move |step| {
                [step, step + 1].map(|step| {
                    top([0, 1].map(|axis| {
                        start[axis].wrapping_add_signed(direction[axis] * step as isize)
                    }))
                })
            })
        });
    let middle = min.midpoint(max).with_y(min.y);
    let skirt = rim.flat_map(|[a, b]| {
        let [c, d] = [a, b].map(|corner| corner.with_y(min.y));
        [[b, a, c], [b, c, d], [d, c, middle]]
    });
    Polyhedron::welded(
        cells
            .flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]])
            .chain(skirt)
            .map(|face| (face, Finish::default())),
    )
}

/// Returns a square post from inside the lowest point of a loose `piece` down to the height
/// `bottom`.
fn support_post(piece: &Polyhedron, width: f64, bottom: f64) -> Option<Volume> {
    let lowest = piece.points.iter().min_by(|a, b| a.y.total_cmp(&b.y))?;
    let foot = [[-0.5, 0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]]
        .map(|[x, z]| lowest.with_y(bottom) + DVec3::new(x, 0.0, z) * width);
    Volume::from_polyhedron(
        &Brep::prism(&foot, DVec3::Y * (lowest.y + width - bottom), Finish::default())?
            .to_polyhedron(),
    )
}

/// A cube of this `width` round the middle of `bounds`.
fn cube_round(bounds: Bounds, width: f64) -> Option<Polyhedron> {
    let base = [[-0.5, 0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]]
        .map(|[x, z]| bounds.min.midpoint(bounds.max) + DVec3::new(x, -0.5, z) * width);
    Some(Brep::prism(&base, DVec3::Y * width, Finish::default())?.to_polyhedron())
}

/// Splits a volume into its separate pieces, largest first and without the hollows inside them.
fn connected_pieces(fused: &Volume) -> Vec<Polyhedron> {
    let mut pieces: Vec<(f64, Polyhedron)> =
        fused.to_polyhedron().shells().into_iter().map(|shell| (shell.volume(), shell)).collect();
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let min_volume = pieces.first().map_or(0.0, |(volume, _)| volume * MIN_VOLUME_FRACTION);
    pieces.into_iter().filter(|(volume, _)| *volume > min_volume).map(|(_, piece)| piece).collect()
}

/// Fuses a park into one printable solid. `progress` is called with the fraction that is done.
pub fn make_printable(
    content: &SceneContent,
    scale: Option<f64>,
    PrintOptions { bed, min_thickness }: PrintOptions,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<PrintableModel, ExportError> {
    let analysis = &content.analysis;
    let outline = || {
        content
            .visibility
            .coasters(&analysis.park)
            .map(|coaster| &analysis.paths[coaster])
            .flat_map(|path| path.outline(0..path.arcs().len(), 1.0))
    };
    let ride_bounds = Bounds::from_points(outline()).widened(SCENERY_MARGIN);
    let mut park = (*analysis.park).clone();
    if outline().next().is_some() {
        let is_near = |at: DVec2| at.clamp(ride_bounds.min.xz(), ride_bounds.max.xz()) == at;
        Arc::make_mut(&mut park.scenery).retain(|prop| is_near(prop.at.into()));
    }
    let far_count = analysis.park.scenery.len() - park.scenery.len();
    let rough_scale = scale.unwrap_or(1000.0 * ride_bounds.size().max_element().max(0.0) / bed);
    let pixel = (min_thickness * rough_scale / 1000.0 / PIXELS_PER_MIN_THICKNESS)
        .clamp(MIN_PIXEL_SIZE, MAX_PIXEL_SIZE);
    let nearby = Arc::new(Analysis::unchecked(Arc::new(park))?);
    let scene = SceneContent { analysis: nearby.clone().into(), ..content.clone() }
        .scene(MeshPurpose::Print(pixel as f32));
    let park = &nearby.park;
    let solid = || scene.batches.iter().filter(|batch| batch.layer == Layer::Solid);
    SizeLimit::PrintTriangles.check(solid().map(Batch::triangle_count).sum())?;
    let shells: Vec<Polyhedron> = solid().flat_map(closed_shells).collect();
    let all = Bounds::from_points(
        shells
            .iter()
            .flat_map(|shell| &shell.points)
            .flat_map(|point| [*point, point.with_y(park.ground_height(*point))]),
    );
    let margin = RIM_WIDTH + min_thickness;
    let scale = scale.unwrap_or((1000.0 * all.size().max_element() / (bed - 2.0 * margin)).ceil());
    let millimetre = scale / 1000.0;
    let min_width = min_thickness * millimetre;
    let mut bounds = all.widened(margin * millimetre);
    let lowest = GroundGrid::new(park, bounds)
        .heights()
        .filter(|height| *height > bounds.min.y)
        .fold(all.min.y, f64::min);
    bounds.min.y = lowest - (BASE_THICKNESS + min_thickness) * millimetre;
    let thicken = |shell: Polyhedron| {
        // A part that is too small to print, such as a bolt, would become a lump anyway. Its detail only slows the union.
        let is_lump = shell.triangles.len() > MAX_LUMP_TRIANGLES
            && shell.bounds().size().max_element() < min_width;
        if let Some(cube) = is_lump.then(|| cube_round(shell.bounds(), min_width)).flatten() {
            return (cube, true);
        }
        let shell = if shell.volume() < 0.0 { shell.inside_out() } else { shell };
        let deficit = min_width - shell.thickness();
        (if deficit > 0.0 { shell.inflated(deficit / 2.0) } else { shell }, deficit > 0.0)
    };
    let (shells, are_thin): (Vec<_>, Vec<bool>) = shells.into_par_iter().map(thicken).unzip();
    // Not in parallel: Manifold numbers solids as they are made, and orders triangles by that.
    let mut volumes: Vec<Volume> = shells.iter().filter_map(Volume::from_polyhedron).collect();
    let done = AtomicUsize::new(0);
    let count = volumes.len() as f64;
    let open_count = are_thin.len() - volumes.len();
    // The last few unions are of everything, and take about a third of the time.
    let report_progress = || progress(0.7 * done.fetch_add(1, Ordering::Relaxed) as f64 / count);
    let above =
        Volume::union_all(&mut volumes, &report_progress).ok_or(ExportError::NothingSolid)?;
    let ground =
        Volume::from_polyhedron(&base_solid(park, bounds)).ok_or(ExportError::NothingSolid)?;
    let ground = scene
        .bores
        .iter()
        .filter_map(tunnel_cutter)
        .fold(ground, |remaining, bore| remaining.boolean(Boolean::Difference, &bore));
    let whole = above.boolean(Boolean::Union, &ground);
    progress(0.9);
    let mut components = connected_pieces(&whole);
    let loose_count = components.len().checked_sub(1).ok_or(ExportError::NothingSolid)?;
    let mut posts: Vec<Volume> = components[1..]
        .iter()
        .filter_map(|piece| support_post(piece, min_width, bounds.min.y + millimetre))
        .collect();
    if let Some(posts) = Volume::union_all(&mut posts, &|| ()) {
        components = connected_pieces(&whole.boolean(Boolean::Union, &posts));
    }
    let to_z_up = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y) / millimetre;
    let corner = bounds.min.with_z(bounds.max.z);
    let solid = components
        .remove(0)
        .transformed(DAffine3::from_mat3_translation(to_z_up, -(to_z_up * corner)));
    let [x, y, z] = solid.bounds().size().to_array().map(|side| Decimal(side, 0));
    let thin_count = are_thin.iter().filter(|is_thin| **is_thin).count();
    let place =
        |piece: &Polyhedron| format!("{:.0}", piece.bounds().min.midpoint(piece.bounds().max));
    let remarks = [
        Some(tr!("One piece of {x} by {y} by {z} mm, at 1:{scale}.", x, y, z, scale)),
        (solid.bounds().size().max_element() > bed + RIM_WIDTH)
            .then(|| tr!("That is larger than a bed of {bed} mm.", bed)),
        (thin_count > 0).then(|| {
            tr!(
                "Parts that were thickened to {min_thickness} mm: {thin}.",
                min_thickness,
                thin = thin_count
            )
        }),
        (loose_count > components.len()).then(|| {
            tr!(
                "Loose pieces that were joined by posts: {count}.",
                count = loose_count - components.len()
            )
        }),
        (!components.is_empty()).then(|| {
            tr!(
                "Loose pieces are left out at {all}.",
                all = components.iter().map(place).collect::<Vec<_>>().join(", ")
            )
        }),
        (open_count > 0).then(|| {
            tr!("Parts that enclose nothing, and are left out: {open}.", open = open_count)
        }),
        (far_count > 0).then(|| {
            tr!("Objects that are far from the track, and left out: {far}.", far = far_count)
        }),
    ];
    Ok(PrintableModel { solid, scale, remarks: remarks.into_iter().flatten().collect() })
}
