//! A glTF file's document, and the numbers and pictures that it points to.

use std::cell::Cell;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::Vec4;
use gltf::accessor::{DataType, Dimensions, Item, Iter};
use gltf::json::validation::{Error as Invalid, Validate};
use gltf::{Accessor, Document, Glb};
use image::DynamicImage;

use crate::files::{FileError, Source};
use crate::formats::model_import::error::ModelError;
use crate::formats::model_import::model::decode_texture;
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};

/// The extensions that a model may require.
const KNOWN_EXTENSIONS: [&str; 7] = [
    "EXT_mesh_gpu_instancing",
    "EXT_texture_webp",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];
/// Reading this many elements counts as the same work as visiting one node.
const ELEMENTS_PER_VISIT: usize = 100;
const GLB_HEADER_BYTES: usize = 12;

pub(super) struct GltfData<'a> {
    source: &'a Source,
    pub document: Document,
    buffers: Vec<Vec<u8>>,
    /// The work done so far. Nodes and primitives may be shared any number of times, so the file's size does not bound it.
    visits: Cell<usize>,
}

/// The JSON of a `.glb` or a `.gltf`, and the binary chunk if it has one.
fn split(source: &Source) -> Result<(Vec<u8>, Option<Vec<u8>>), ModelError> {
    if !source.bytes.starts_with(b"glTF") {
        return Ok((source.lossy_text().into_bytes(), None));
    }
    let length = source
        .bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map(|bytes| u32::from_le_bytes(*bytes) as usize);
    let whole = length
        .filter(|length| *length >= GLB_HEADER_BYTES)
        .and_then(|length| source.bytes.get(..length));
    let Glb { json, bin, .. } =
        Glb::from_slice(whole.ok_or(ModelError::Truncated)?).map_err(ModelError::damaged_gltf)?;
    Ok((json.into(), bin.map(Into::into)))
}

fn parse(json: &[u8]) -> Result<Document, ModelError> {
    let count = |marks: &[u8]| json.iter().filter(|byte| marks.contains(byte)).count();
    SizeLimit::ModelRecords.check(count(b"{"))?;
    SizeLimit::Values.check(count(b",["))?;
    let root = gltf::json::Root::from_slice(json).map_err(ModelError::damaged_gltf)?;
    if let Some(name) =
        root.extensions_required.iter().find(|name| !KNOWN_EXTENSIONS.contains(&name.as_str()))
    {
        return Err(ModelError::LacksExtension { name: name.clone() });
    }
    // The crate's validation looks up the positions before it has checked their index.
    let mut attributes = root
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.primitives)
        .flat_map(|primitive| primitive.attributes.values());
    if attributes.any(|accessor| root.get(*accessor).is_none()) {
        return Err(ModelError::damaged_gltf("meshes"));
    }
    let mut first_fault = None;
    root.validate(&root, gltf::json::Path::new, &mut |path, fault| {
        // Viewers do without bounds, and pass over attributes that they do not know.
        let is_harmless = matches!(fault, Invalid::Missing | Invalid::Unsupported)
            || (fault == Invalid::Invalid && path().as_str().contains(".attributes"));
        first_fault = first_fault.take().or((!is_harmless).then(path));
    });
    first_fault.map_or(Ok(Document::from_json_without_validation(root)), |path| {
        Err(ModelError::damaged_gltf(path))
    })
}

/// The bytes of a data URI, or of a file in or below the model's folder.
fn read_uri(source: &Source, uri: &str) -> Result<Source, FileError> {
    match uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,")) {
        Some((kind, data)) => BASE64
            .decode(data)
            .map(|bytes| Source::new(kind, bytes))
            .map_err(|error| FileError::new(kind, error)),
        None => source.read_beside(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy()),
    }
}

impl<'a> GltfData<'a> {
    pub fn open(source: &'a Source) -> Result<Self, ModelError> {
        let (json, mut binary) = split(source)?;
        let document = parse(&json)?;
        let mut buffers = Vec::new();
        let mut total_bytes = 0;
        for buffer in document.buffers() {
            let bytes = match buffer.source() {
                gltf::buffer::Source::Bin => binary.take().unwrap_or_default(),
                gltf::buffer::Source::Uri(uri) => {
                    read_uri(source, uri).map_err(|error| ModelError::NoData { error })?.bytes
                }
            };
            total_bytes += bytes.len();
            SizeLimit::FileMegabytes.check(total_bytes >> 20)?;
            buffers.push(bytes);
        }
        Ok(Self { source, document, buffers, visits: Cell::new(0) })
    }

    /// Counts `work` towards the size limit.
    pub fn count_work(&self, work: usize) -> Result<(), LimitExceeded> {
        self.visits.set(self.visits.get().saturating_add(work));
        SizeLimit::MeshTriangles.check(self.visits.get())
    }

    fn view_bytes(&self, view: &gltf::buffer::View) -> Option<&[u8]> {
        self.buffers[view.buffer().index()].get(view.offset()..)?.get(..view.length())
    }

    /// Whether all of an accessor's elements are there. The crate's iterator assumes so.
    fn is_whole(&self, accessor: &Accessor) -> bool {
        let fits = |view: gltf::buffer::View, offset: usize, count: usize, size: usize| {
            let stride = view.stride().unwrap_or(size);
            let end = count
                .checked_sub(1)
                .and_then(|last| last.checked_mul(stride)?.checked_add(offset)?.checked_add(size));
            stride >= size
                && end.zip(self.view_bytes(&view)).is_some_and(|(end, bytes)| end <= bytes.len())
        };
        let sparse_fits = |sparse: gltf::accessor::sparse::Sparse| {
            let (indices, values) = (sparse.indices(), sparse.values());
            fits(indices.view(), indices.offset(), sparse.count(), indices.index_type().size())
                && fits(values.view(), values.offset(), sparse.count(), accessor.size())
        };
        accessor
            .view()
            .is_none_or(|view| fits(view, accessor.offset(), accessor.count(), accessor.size()))
            && accessor.sparse().is_none_or(sparse_fits)
    }

    /// An accessor's elements, which must be of the type `T`.
    pub fn elements<T: Item>(&self, accessor: &Accessor) -> Result<Vec<T>, ModelError> {
        // A model within the limit has no more corners than this.
        SizeLimit::MeshTriangles.check(accessor.count() / 3)?;
        self.count_work(accessor.count() / ELEMENTS_PER_VISIT)?;
        let is_readable = accessor.size() == size_of::<T>() && self.is_whole(accessor);
        let elements = is_readable
            .then(|| {
                Iter::<T>::new(accessor.clone(), |buffer| Some(&self.buffers[buffer.index()][..]))
            })
            .flatten();
        let elements = elements.ok_or_else(|| {
            ModelError::damaged_gltf(format_args!("accessors[{}]", accessor.index()))
        })?;
        Ok(elements.take(accessor.count()).collect())
    }

    fn padded<T: Item + Copy + Into<f64>>(
        &self,
        accessor: &Accessor,
        full_scale: f64,
    ) -> Result<Vec<Vec4>, ModelError> {
        let scale = if accessor.normalized() { full_scale } else { 1.0 };
        let pad = |parts: &[T]| {
            Vec4::from_array(std::array::from_fn(|axis| {
                parts.get(axis).map_or(0.0, |part| ((*part).into() / scale) as f32)
            }))
        };
        Ok(match accessor.dimensions() {
            Dimensions::Scalar => {
                self.elements::<T>(accessor)?.iter().map(|part| pad(&[*part])).collect()
            }
            Dimensions::Vec2 => {
                self.elements::<[T; 2]>(accessor)?.iter().map(|parts| pad(parts)).collect()
            }
            Dimensions::Vec3 => {
                self.elements::<[T; 3]>(accessor)?.iter().map(|parts| pad(parts)).collect()
            }
            _ => self.elements::<[T; 4]>(accessor)?.iter().map(|parts| pad(parts)).collect(),
        })
    }

    /// An accessor's elements, whatever their type, each padded with zeros to four numbers.
    pub fn vectors(&self, accessor: &Accessor) -> Result<Vec<Vec4>, ModelError> {
        match accessor.data_type() {
            DataType::I8 => self.padded::<i8>(accessor, i8::MAX.into()),
            DataType::U8 => self.padded::<u8>(accessor, u8::MAX.into()),
            DataType::I16 => self.padded::<i16>(accessor, i16::MAX.into()),
            DataType::U16 => self.padded::<u16>(accessor, u16::MAX.into()),
            DataType::U32 => self.padded::<u32>(accessor, 1.0),
            DataType::F32 => self.padded::<f32>(accessor, 1.0),
        }
    }

    pub fn picture(&self, texture: &gltf::Texture) -> Result<DynamicImage, FileError> {
        let name = format!("textures[{}]", texture.index());
        let webp = || {
            texture.extension_value("EXT_texture_webp")?["source"]
                .as_u64()
                .map(|index| index as usize)
        };
        let index = texture.source().map(|image| image.index()).or_else(webp);
        let read = || {
            let image = self.document.as_json().images.get(index?)?;
            let embedded = || {
                Some(Ok(Source::new(
                    &name,
                    self.view_bytes(&self.document.views().nth(image.buffer_view?.value())?)?,
                )))
            };
            image.uri.as_ref().map(|uri| read_uri(self.source, uri)).or_else(embedded)
        };
        decode_texture(&read().ok_or_else(|| {
            FileError::new(&name, tr!("it has no picture that Camelback can read"))
        })??)
    }
}
