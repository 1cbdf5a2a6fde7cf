//! Generating WGSL from the shading code, by running it on numbers that record each operation.

use std::cell::RefCell;
use std::fmt::{self, Display, Formatter, Write};
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::mesh::{Layer, Vertex};
use crate::render::globals::Globals;
use crate::render::lamps::CLUSTER_SIZE;
use crate::render::shading::{self, HASH, Inputs, Real, Surface, Vec3};
use crate::render::shadows::FARTHEST;

/// The length of `Globals` as a WGSL array of `vec4f`.
pub(super) const GLOBALS: usize = size_of::<Globals>().div_ceil(16);

thread_local!(static CODE: RefCell<String> = const { RefCell::new(String::new()) });

fn emit(line: impl Display) {
    CODE.with_borrow_mut(|code| _ = writeln!(code, "{line}"));
}

#[derive(Clone, Copy)]
enum Traced {
    /// A WGSL variable, numbered by the byte offset of its declaration in the generated code.
    Variable(usize),
    Constant(f32),
    /// The index of a number in `Globals`.
    Global(usize),
}

impl Display for Traced {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Variable(number) => write!(out, "v{number}"),
            Self::Constant(value) => write!(out, "({value:e}f)"),
            Self::Global(index) => write!(out, "globals[{}][{}]", index / 4, index % 4),
        }
    }
}

fn declare(keyword: &str, value: impl Display) -> Traced {
    let name = Traced::Variable(CODE.with_borrow(String::len));
    emit(format_args!("{keyword} {name} = {value};"));
    name
}

fn value(expression: impl Display) -> Traced {
    declare("let", expression)
}

fn components(vector: impl Display) -> Vec3<Traced> {
    Vec3::from_array(["x", "y", "z"].map(|axis| value(format_args!("{vector}.{axis}"))))
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:literal),*) => {$(
        impl $name for Traced {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                value(format_args!("{self} {} {other}", $sign))
            }
        }

        impl $name<f32> for Traced {
            type Output = Self;

            fn $method(self, other: f32) -> Self {
                self.$method(Self::Constant(other))
            }
        }
    )*};
}

operators!(Add add "+", Sub sub "-", Mul mul "*", Div div "/");

impl Neg for Traced {
    type Output = Self;

    fn neg(self) -> Self {
        value(format_args!("-{self}"))
    }
}

impl Real for Traced {
    fn constant(self, value: f32) -> Self {
        Self::Constant(value)
    }

    fn min(self, other: Self) -> Self {
        value(format_args!("min({self}, {other})"))
    }

    fn max(self, other: Self) -> Self {
        value(format_args!("max({self}, {other})"))
    }

    fn abs(self) -> Self {
        value(format_args!("abs({self})"))
    }

    fn floor(self) -> Self {
        value(format_args!("floor({self})"))
    }

    fn sqrt(self) -> Self {
        value(format_args!("sqrt({self})"))
    }

    fn select(self, yes: Self, no: Self) -> Self {
        value(format_args!("select({no}, {yes}, {self} > 0.0)"))
    }

    fn select_with<const N: usize>(
        self,
        yes: impl FnOnce() -> [Self; N],
        no: [Self; N],
    ) -> [Self; N] {
        let results = no.map(|initial| declare("var", initial));
        emit(format_args!("if {self} > 0.0 {{"));
        results
            .iter()
            .zip(yes())
            .for_each(|(name, result)| emit(format_args!("{name} = {result};")));
        emit("}");
        results
    }

    fn hash(self, other: Self) -> Self {
        value(format_args!("hash({self}, {other})"))
    }

    fn out_of_line<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// The `Inputs` for tracing. The values in the `Globals` are unused: only each field's offset
/// counts.
#[derive(Clone, Copy)]
struct Tracer<'a>(&'a Globals);

impl Tracer<'_> {
    fn global(self, field: &f32) -> Traced {
        let offset = std::ptr::from_ref(field).addr() - std::ptr::from_ref(self.0).addr();
        Traced::Global(offset / size_of::<f32>())
    }
}

impl Inputs<Traced> for Tracer<'_> {
    fn scalar(self, field: impl Fn(&Globals) -> &f32) -> Traced {
        self.global(field(self.0))
    }

    fn vec3(self, field: impl Fn(&Globals) -> &glam::Vec3) -> Vec3<Traced> {
        let glam::Vec3 { x, y, z } = field(self.0);
        Vec3::from_array([x, y, z].map(|axis| self.global(axis)))
    }

    fn shadow(self, map: usize, Vec3 { x, y, z }: Vec3<Traced>) -> Traced {
        value(format_args!("shadow(shadow_map_{map}, vec3f({x}, {y}, {z}))"))
    }

    fn occlusion(self, [x, y]: [Traced; 2]) -> Traced {
        value(format_args!("textureSampleLevel(occlusion_map, blending, vec2f({x}, {y}), 0.0).x"))
    }

    fn reflection(self, [x, y]: [Traced; 2]) -> Vec3<Traced> {
        components(value(format_args!(
            "textureSampleLevel(reflection_map, blending, vec2f({x}, {y}), 0.0)"
        )))
    }

    fn lamps(
        self,
        Vec3 { x, y, z }: Vec3<Traced>,
        light: impl Fn(Vec3<Traced>, Traced, Vec3<Traced>) -> Vec3<Traced>,
    ) -> Vec3<Traced> {
        let sum = declare("var", "vec3f()");
        let clusters = self.global(&self.0.lamp_clusters);
        emit(format_args!(
            "for (var cluster = 0; cluster < i32({clusters}); cluster++) {{
            let sphere = textureLoad(lamp_map, vec2i(0, cluster), 0);
            if distance(sphere.xyz, vec3f({x}, {y}, {z})) > sphere.w {{ continue; }}
            for (var lamp = 0; lamp < {CLUSTER_SIZE}; lamp++) {{
            let lamp_place = textureLoad(lamp_map, vec2i(1 + 2 * lamp, cluster), 0);
            let lamp_colour = textureLoad(lamp_map, vec2i(2 + 2 * lamp, cluster), 0);"
        ));
        let Vec3 { x, y, z } =
            light(components("lamp_place"), value("lamp_place.w"), components("lamp_colour"));
        emit(format_args!("{sum} += vec3f({x}, {y}, {z});\n}}}}"));
        components(sum)
    }
}

pub(super) fn entry_point(layer: Layer) -> String {
    format!("{layer:?}_fragment").to_lowercase()
}

/// Returns the WGSL source of the whole shader module.
pub(super) fn source() -> String {
    let globals = Globals::default();
    let [a, b, c] = HASH;
    let tone = Vertex::FULL_TONE;
    emit(format_args!(
        "const GLOBALS = {GLOBALS}; const FARTHEST = {FARTHEST:e}f;
        const HASH = vec3u({a}u, {b}u, {c}u); const FULL_TONE = {tone}f;"
    ));
    emit(include_str!("../../../shaders/mesh.wgsl"));
    emit(include_str!("../../../shaders/inputs.wgsl"));
    let fragment = |signature: &str, body: &dyn Fn() -> Vec3<Traced>| {
        emit(format_args!("@fragment fn {signature} -> @location(0) vec4f {{"));
        let Vec3 { x, y, z } = body();
        emit(format_args!("return vec4f({x}, {y}, {z}, 1.0);\n}}"));
    };
    fragment("backdrop_fragment(@builtin(position) at: vec4f)", &|| {
        shading::backdrop(Tracer(&globals), ["at.x", "at.y + projection.first_row"].map(value))
    });
    let surface = |layer: Layer| {
        let [position, normal, colour] =
            ["(at.position + projection.origin.xyz)", "at.normal", "at.colour"].map(components);
        let position = if layer == Layer::Ground {
            Vec3 { y: value("at.height"), ..position }
        } else {
            position
        };
        let [glow, substance, openness] = ["at.colour.w", "at.finish.x", "at.finish.y"].map(value);
        Surface { position, normal, colour, glow, openness, substance }
    };
    for layer in Layer::ALL {
        fragment(&format!("{}(at: Surface)", entry_point(layer)), &|| {
            shading::surface(Tracer(&globals), layer, surface(layer))
        });
    }
    for layer in TEXTURED_LAYERS {
        fragment(&format!("textured_{}(at: Surface)", entry_point(layer)), &|| {
            let texel = value("sample_texture(at.uv, at.uv_at_centre)");
            let mut channels =
                ["r", "g", "b", "a"].map(|channel| value(format_args!("{texel}.{channel}")));
            if layer == Layer::Ground {
                channels[3] = value("texture_coverage(at.uv, at.uv_at_centre)");
            }
            shading::surface(Tracer(&globals), layer, surface(layer).textured(channels))
        });
    }
    CODE.take()
}

/// The layers whose meshes may have textures. On the ground, one is an underlay that ends at its edge.
pub(super) const TEXTURED_LAYERS: [Layer; 2] = [Layer::Solid, Layer::Ground];
