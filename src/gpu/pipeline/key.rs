//! What tells one pipeline from another. State that has no effect is left at its default, so that it makes no new one.

use std::sync::Arc;

use smallvec::SmallVec;

use super::array_input::{ArrayInput, ArrayInputs};
use super::bit_fields::*;
pub use super::features::{Features, PrimitiveKinds};
pub use super::program::{FIRST_VERTEX_SLOT, Lookup, ProgramCode, ProgramSource, Reflection};
pub use super::sampling::{SampleMethod, SamplerKey, Sampling};
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::color_masks::ColorMasks;
use crate::gl::enums::*;
use crate::gl::limits::TEXTURE_UNITS;
use crate::state::Combiner;
use crate::texel::TexelFormat;

/// How one side of a polygon is rasterized; or a point, a line or an image, which is the same from both sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Side {
    /// Present only for a side of an expanded polygon that is not culled.
    pub mode: Option<PolygonMode>,
    pub shape: Shape,
    pub stipple: Option<Stipple>,
    /// Whether the shader adds the polygon offset: all of it for quads, and otherwise the units.
    pub is_offset: bool,
}

impl Side {
    pub fn of_shape(shape: Shape) -> Self {
        Self { shape, ..Self::default() }
    }

    fn pack(self) -> u32 {
        SIDE_MODE.put(optional(self.mode.map(|mode| mode as u32)))
            | SIDE_SHAPE.put(self.shape as u32)
            | SIDE_STIPPLE.put(optional(self.stipple.map(|stipple| stipple as u32)))
            | SIDE_OFFSET.put(self.is_offset)
    }
}

/// Which stage applies the user's clip planes, or depth clamping.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Clipping {
    Device,
    Fragments,
}

/// The RGB or ALPHA word of shaders/combine.wgsl.
pub fn pack_combiner(unit: usize, combiner: &Combiner) -> u32 {
    let function = match combiner.function {
        Combine::Dot3Rgba | Combine::Dot3RgbExt | Combine::Dot3RgbaExt => Combine::Dot3Rgb,
        other => other,
    };
    let source = |(source, _)| if source == CombineSource::Texture { unit as u32 } else { source as u32 };
    COMBINER_FUNCTION.put(optional(Some(function as u32)))
        | COMBINER_LOG_SCALE.put((combiner.scale as u32).ilog2())
        | COMBINER_SUMS_PRODUCTS.put(combiner.arguments().count() == 4)
        | COMBINER_SOURCE.put_all(combiner.arguments().map(source))
        | COMBINER_OPERAND.put_all(combiner.arguments().map(|(_, operand)| operand as u32))
}

/// The COORDS word of shaders/texgen.wgsl.
pub fn pack_coords(generated: impl Iterator<Item = (usize, TexGenMode)>, uses_matrix: bool) -> u32 {
    let modes = generated.map(|(coord, mode)| COORDS_MODE.put_item(coord, optional(Some(mode as u32))));
    modes.sum::<u32>() | COORDS_USE_MATRIX.put(uses_matrix)
}

/// One light's part of LIGHT_KINDS.
pub fn pack_light(index: usize, positional: bool, spot: bool) -> u32 {
    LIGHT_ENABLED.put_item(index, true)
        | LIGHT_POSITIONAL.put_item(index, positional)
        | LIGHT_SPOT.put_item(index, spot)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct UnitKey {
    pub coords: u32,
    /// Absent if the unit has no complete texture.
    pub method: Option<SampleMethod>,
    pub sampling: u32,
    pub rgb: u32,
    pub alpha: u32,
}

/// The key of each unit, by the number of its texture coordinates and of its texture slot. Trailing unused units are
/// left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Units(SmallVec<[UnitKey; TEXTURE_UNITS]>);

impl Units {
    pub fn get(&self, number: usize) -> UnitKey {
        self.0.get(number).copied().unwrap_or_default()
    }

    pub fn get_mut(&mut self, number: usize) -> &mut UnitKey {
        self.0.resize(self.0.len().max(number + 1), UnitKey::default());
        &mut self.0[number]
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &UnitKey)> {
        self.0.iter().enumerate()
    }

    /// Leaves only what the fragment stage uses.
    pub fn drop_vertex_stage(&mut self) {
        self.0.truncate(FIRST_VERTEX_SLOT);
        self.0.iter_mut().for_each(|unit| unit.coords = 0);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ShaderKey {
    pub features: Features,
    pub light_kinds: u32,
    pub tracked: u8,
    pub clipping: Option<Clipping>,
    pub depth_clamp: Option<Clipping>,
    pub fog: Option<FogMode>,
    pub alpha_test: Option<Compare>,
    /// A logic op that reads a snapshot of the colour buffers.
    pub logic_op: Option<LogicOp>,
    /// A logic op of the source alone, which is applied before blending.
    pub source_op: Option<LogicOp>,
    /// The renderer fills this in for [`Features::AT_CENTERS`].
    pub only_sample: Option<u8>,
    /// Whether samples add to the target's count target. The renderer fills this in too.
    pub is_counted: bool,
    /// The front and the back.
    pub sides: [Side; 2],
    /// A bit for each unit whose coordinates a sprite replaces.
    pub replaced_units: u8,
    pub units: Units,
    pub vertex_program: Option<ProgramCode>,
    pub fragment_program: Option<ProgramCode>,
}

impl ShaderKey {
    #[inline]
    pub fn has_line_stipple(&self) -> bool {
        self.sides.iter().any(|side| side.stipple == Some(Stipple::Line))
    }

    pub fn writes_depth(&self) -> bool {
        self.sides[0].shape == Shape::DepthImage
            || self.depth_clamp == Some(Clipping::Fragments)
            || self.has(Reflection::WRITES_DEPTH)
    }

    /// Whether a fragment's colour depends on the way that its polygon faces.
    pub fn tells_sides(&self) -> bool {
        self.features.contains(Features::TWO_SIDED) || self.has(Reflection::READS_FACING)
    }

    /// Whether either program has any of these flags.
    pub fn has(&self, reflection: Reflection) -> bool {
        self.vertex_program.iter().chain(&self.fragment_program).any(|code| code.has(reflection))
    }
}

/// Source factor, destination factor and equation.
pub type BlendHalf = (BlendFactor, BlendFactor, BlendEquation);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct StencilKey {
    /// For the front and the back: the comparison, and the operations on failure, depth failure and success.
    pub sides: [(Compare, [StencilOp; 3]); 2],
    pub read_mask: u8,
    pub write_mask: u8,
}

/// The state that wgpu's fixed stages take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct RenderState {
    pub points: bool,
    pub clockwise_is_front: bool,
    pub cull: Option<Face>,
    /// The bits of the polygon offset's factor, if it is one of the few that a context leaves to the device.
    pub slope_factor: u32,
    /// The polygon offset's units as a depth bias, if they are 1 or -1.
    pub offset_unit: i8,
    pub depth_test: Option<Compare>,
    pub depth_write: bool,
    pub stencil: Option<StencilKey>,
    /// For colour and for alpha.
    pub blend: Option<[BlendHalf; 2]>,
    /// A bit for each draw buffer that `blend` does not apply to.
    pub unblended: u8,
    pub write_mask: ColorMasks,
    pub alpha_to_coverage: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct PipelineKey {
    pub shader: ShaderKey,
    pub render_state: RenderState,
    /// The attributes that the shader reads.
    pub inputs: Layout,
    /// This field and those below come from a draw's [`DrawContents`](crate::gpu::DrawContents).
    pub kinds: PrimitiveKinds,
    pub vertex_source: VertexSource,
    /// Present if the vertices are in arrays of the program's own formats, and not of four floats.
    pub arrays: Option<Arc<ArrayInputs>>,
}

impl PipelineKey {
    /// The attributes that each vertex has in its buffer.
    pub fn stored(&self) -> Layout {
        if let VertexSource::Instances(layout) = self.vertex_source { layout } else { self.inputs }
    }

    /// The attributes that come from arrays, each with its format.
    pub(super) fn array_inputs(&self) -> impl Iterator<Item = (Attribute, ArrayInput)> {
        self.stored().iter().zip(self.arrays.iter().flat_map(|arrays| arrays.iter().copied()))
    }

    /// The overrides that differ from their defaults.
    pub fn constants(&self) -> Vec<(String, u32)> {
        let (shader, fetches) = (&self.shader, !self.kinds.is_empty());
        let words = [
            ("LIGHT_KINDS", shader.light_kinds),
            ("TRACKED", shader.tracked.into()),
            ("FOG", optional(shader.fog.map(|mode| mode as u32))),
            ("ALPHA_FAILS", shader.alpha_test.map_or(0, |func| 7 - func as u32)),
            ("LOGIC_OP", shader.logic_op.or(shader.source_op).map_or(0, |op| op as u32 + 16)),
            ("ONLY_SAMPLE", optional(shader.only_sample.map(u32::from))),
            ("FRONT", shader.sides[0].pack()),
            ("BACK", shader.sides[1].pack()),
            ("CLIPPED", shader.clipping.is_some().into()),
            ("DEPTH_CLAMP", shader.depth_clamp.is_some().into()),
            ("CLOCKWISE", self.render_state.clockwise_is_front.into()),
            ("DEVICE_MESH", (fetches && self.vertex_source != VertexSource::Stream).into()),
            ("STRIDE", if fetches { self.stored().stride() as u32 } else { 0 }),
        ];
        let switches = (shader.features - Features::STRUCTURAL).iter_names().map(|(name, _)| name);
        let named = switches.chain(self.kinds.iter_names().map(|(name, _)| name)).map(|name| (name, 1)).chain(words);
        let units = shader.units.iter().flat_map(|(index, unit)| {
            [("COORDS", unit.coords), ("SAMPLING", unit.sampling), ("RGB", unit.rgb), ("ALPHA", unit.alpha)]
                .map(|(name, word)| (format!("{name}_{index}"), word))
        });
        let all = named.map(|(name, word)| (name.to_owned(), word)).chain(units);
        all.filter(|&(_, word)| word != 0).collect()
    }
}

/// How the vertices of a draw lie in its buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum VertexSource {
    /// Each vertex has the pipeline's inputs, and its rows in a second buffer.
    #[default]
    Stream,
    /// The vertices are a device mesh's or are in arrays, and have these attributes. Each instance has its rows, and then the
    /// inputs that the vertices lack.
    Instances(Layout),
}

/// A colour buffer of a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ColorKey {
    pub format: wgpu::TextureFormat,
    /// The format that GL sees.
    pub seen: TexelFormat,
    pub output: u8,
}

/// The part of a pipeline that its target decides.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct TargetKey {
    pub colors: SmallVec<[ColorKey; 2]>,
    pub depth_stencil: Option<wgpu::TextureFormat>,
    pub samples: u32,
    /// Whether the shader masks samples itself. Otherwise it runs for each, and discards some.
    pub has_sample_mask: bool,
    /// The format of the extra colour buffer, to which each sample adds 1 for an emulated occlusion query.
    pub count_target: Option<wgpu::TextureFormat>,
}

/// All that a pipeline is made from.
pub type FullKey = (PipelineKey, TargetKey);
