//! Other people's models, as objects. They are copied into a park, which so never reads a file.

mod glb;

use std::io::{BufReader, Cursor};
use std::path::{Component, Path};

use glam::{DAffine3, DVec3};

use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::solid::{Finish, Polyhedron};
use crate::theme::Object;
use crate::words::{Length, tr};

/// One that would be more metres across than this is taken to be in smaller units.
const LARGEST: f64 = 150.0;

type Faces = Vec<([DVec3; 3], Finish)>;

/// By its name.
pub fn is_a_model(file: &Path) -> bool {
    file.extension().is_some_and(|own| {
        ["glb", "obj", "stl"].iter().any(|known| own.eq_ignore_ascii_case(known))
    })
}

/// Standing on the origin, with what was assumed and left out.
pub fn read_model(source: &Source) -> Result<(Object, Vec<String>), FileError> {
    let (mut report, name) = (Vec::new(), source.name.to_lowercase());
    let faces = match () {
        _ if source.bytes.starts_with(b"glTF") || name.ends_with(".glb") => {
            glb::read(&source.bytes, &mut report)
        }
        _ if name.ends_with(".obj") => obj(source, &mut report),
        _ => stl(source, &mut report),
    };
    let faces = faces.map_err(|why| source.error(why))?;
    Cap::MeshTriangles.check(faces.len()).map_err(|exceeded| source.error(exceeded))?;
    let mesh = Polyhedron::welded(faces);
    if mesh.triangles.is_empty()
        || !mesh.points.iter().all(|own| own.abs().max_element() < 1e12 && own.is_finite())
    {
        return Err(
            source.error(tr!("this model has no triangles, or a corner that is not a number"))
        );
    }
    let bounds = mesh.bounds();
    let units = (0..)
        .map(|own| 1000_f64.powi(own))
        .find(|own| bounds.size().max_element() / own <= LARGEST)
        .unwrap_or(1.0);
    report.extend((units > 1.0).then(|| {
        tr!("It is too large to be in metres, and was made {units} times smaller.", units)
    }));
    let [width, height, depth] = (bounds.size() / units).to_array().map(Length);
    let count = mesh.triangles.len();
    report.insert(
        0,
        tr!(
            "Read {count} triangles: {width} wide, {height} high and {depth} deep.",
            count,
            width,
            height,
            depth
        ),
    );
    let foot = DAffine3::from_translation(-bounds.min.midpoint(bounds.max).with_y(bounds.min.y));
    Ok((
        Object::of(
            Vec::new(),
            vec![mesh.transformed(DAffine3::from_scale(DVec3::splat(1.0 / units)) * foot)],
        ),
        report,
    ))
}

fn coloured(srgb: [f64; 3]) -> Finish {
    Finish::coloured(Some(srgb.map(|own| (own * 255.0).round() as u8)))
}

fn stl(source: &Source, report: &mut Vec<String>) -> Result<Faces, String> {
    let damaged = |why: std::io::Error| match why.kind() {
        std::io::ErrorKind::UnexpectedEof => tr!("the file ends here; is it cut off?"),
        _ => tr!("this is not a whole STL: {why}", why),
    };
    // A binary one may start as a text one does, and a text one may have been saved in any way.
    let count =
        source.bytes.get(80..84).and_then(|own| own.try_into().ok()).map(u32::from_le_bytes);
    let bytes = match count.is_some_and(|own| source.bytes.len() as u64 == 84 + 50 * u64::from(own))
    {
        true => [&[0; 80], &source.bytes[80..]].concat(),
        false => source
            .text()
            .trim_start()
            .lines()
            .map(|own| own.trim().to_lowercase() + " \n")
            .filter(|own| own != " \n")
            .collect::<String>()
            .into_bytes(),
    };
    let mut reader = Cursor::new(bytes);
    let face = |own: std::io::Result<stl_io::Triangle>| {
        let corners =
            own?.vertices.map(|at| DVec3::new(at[0].into(), at[2].into(), (-at[1]).into()));
        Ok((corners, Finish::default()))
    };
    report.push(tr!("Z is taken to be up."));
    let all = stl_io::create_stl_reader(&mut reader).map_err(damaged)?;
    all.take(Cap::MeshTriangles.limit() + 1).map(face).collect::<Result<_, _>>().map_err(damaged)
}

/// Its materials are read only from its own folder.
fn obj(source: &Source, report: &mut Vec<String>) -> Result<Faces, String> {
    let materials = |name: &Path| {
        let is_beside =
            name.components().all(|own| matches!(own, Component::Normal(_) | Component::CurDir));
        let file = Path::new(&source.name).with_file_name("").join(name);
        let is_plain = file.symlink_metadata().is_ok_and(|own| own.is_file());
        let text = (is_beside && is_plain).then(|| Source::read(&file).ok()).flatten();
        tobj::load_mtl_buf(&mut BufReader::new(
            text.ok_or(tobj::LoadError::OpenFileFailed)?.text().as_bytes(),
        ))
    };
    let options = tobj::LoadOptions {
        triangulate: true,
        ignore_points: true,
        ignore_lines: true,
        single_index: false,
    };
    let (models, materials) =
        tobj::load_obj_buf(&mut source.text().as_bytes(), &options, materials)
            .map_err(|why| tr!("this is not a whole OBJ: {why}", why))?;
    report.extend(
        materials
            .is_err()
            .then(|| tr!("Its materials are not in its folder, so it has no colours.")),
    );
    let materials = materials.unwrap_or_default();
    report.extend(
        materials
            .iter()
            .any(|own| own.diffuse_texture.is_some())
            .then(|| tr!("Its textures are left out.")),
    );
    let faces = models.iter().flat_map(|tobj::Model { mesh, .. }| {
        let colour = mesh.material_id.and_then(|own| materials.get(own)?.diffuse);
        let finish = colour.map_or(Finish::default(), |own| coloured(own.map(f64::from)));
        let point =
            |own: u32| glam::Vec3::from_slice(&mesh.positions[3 * own as usize..]).as_dvec3();
        mesh.indices.as_chunks().0.iter().map(move |own: &[u32; 3]| (own.map(point), finish))
    });
    Ok(faces.collect())
}
