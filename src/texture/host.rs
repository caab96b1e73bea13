//! Samples a texture on the CPU, for a vertex shader that runs there (sections 3.8.6 to 3.8.14). shaders/sample.wgsl
//! does the same on the device. Each face of a cube map is filtered by itself.

use std::sync::{Arc, OnceLock};

use glam::{IVec3, UVec3, Vec3, Vec4, Vec4Swizzles};

use super::mipmap::to_linear;
use super::{ImageShape, Palette, SampledTexture, Texture};
use crate::batch::Batcher;
use crate::gl::enums::{CompareMode, TextureTarget, Wrap};
use crate::gl::limits::TEXTURE_LEVELS;
use crate::gpu::Gpu;
use crate::object::Object;
use crate::texel::{Precision, Texels};

pub enum LevelOfDetail {
    Explicit(f32),
    Gradients([Vec3; 2]),
}

pub struct HostSampler {
    gpu: Arc<Gpu>,
    texture: Object<Texture>,
    sampled: Arc<SampledTexture>,
    shared_palette: Option<Arc<Palette>>,
    /// The texture unit's bias.
    lod_bias: f32,
    /// Level by level, and face by face. Each is copied when it is first sampled.
    images: Vec<OnceLock<Option<Texels>>>,
}

/// The face that a direction meets, and the coordinates there of any direction near it (table 3.19).
fn on_cube(direction: Vec3) -> (usize, impl Fn(Vec3) -> Vec3) {
    let axis = direction.abs().max_position();
    let sign = direction[axis].signum();
    let project = move |v: Vec3| {
        let faces = [[-sign * v.z, -v.y], [v.x, sign * v.z], [sign * v.x, -v.y]];
        (glam::Vec2::from(faces[axis]) / (2.0 * sign * v[axis]) + 0.5).extend(0.0)
    };
    (2 * axis + usize::from(sign < 0.0), project)
}

/// The texel that a wrap mode makes of `index`, which may be one outside the image.
fn wrapped(wrap: Wrap, index: i32, size: i32) -> i32 {
    match wrap {
        Wrap::Repeat => index.rem_euclid(size),
        Wrap::MirroredRepeat => index.rem_euclid(2 * size).min(2 * size - 1 - index.rem_euclid(2 * size)),
        Wrap::ClampToEdge => index.clamp(0, size - 1),
        Wrap::Clamp | Wrap::ClampToBorder => index.clamp(-1, size),
    }
}

impl HostSampler {
    pub fn new(
        gpu: Arc<Gpu>,
        texture: Object<Texture>,
        sampled: Arc<SampledTexture>,
        shared_palette: Option<Arc<Palette>>,
        lod_bias: f32,
    ) -> Self {
        let images = (0..sampled.levels as usize * sampled.target.faces()).map(|_| OnceLock::new()).collect();
        Self { gpu, texture, sampled, shared_palette, lod_bias, images }
    }

    pub fn target(&self) -> TextureTarget {
        self.sampled.target
    }

    /// The last coordinate is also what a depth is compared with.
    pub fn sample(&self, given: Vec3, level: LevelOfDetail) -> Vec4 {
        let SampledTexture { target, params, base, levels, .. } = &*self.sampled;
        let (size, (face, project)) = (UVec3::from(base.inner()).as_vec3(), on_cube(given));
        let place = |at: Vec3| match target {
            TextureTarget::CubeMap => project(at),
            TextureTarget::Rectangle => at / size,
            _ => at,
        };
        let lod = match level {
            LevelOfDetail::Explicit(lod) => lod,
            LevelOfDetail::Gradients(steps) => {
                let [x, y] = steps.map(|step| ((place(given + step) - place(given)) * size).length());
                x.max(y).log2()
            }
        };
        let lod = (lod + params.lod_bias + self.lod_bias).max(params.min_lod).min(params.max_lod);
        let filter = if lod > 0.0 { params.min_filter } else { params.mag_filter };
        let level = if filter.uses_mipmaps() { lod.min((levels - 1) as f32) } else { 0.0 };
        let face = if *target == TextureTarget::CubeMap { face } else { 0 };
        let read = |level: f32| self.filtered([level as usize, face], place(given), given.z, filter.is_linear());
        let color = match filter.mixes_levels() {
            true => read(level.floor()).lerp(read(level.ceil()), level.fract()),
            false => read((level - 0.5).ceil()),
        };
        self.as_sampled(color)
    }

    /// The size of a level, without its border.
    pub fn level_size(&self, level: usize) -> Vec3 {
        UVec3::from(self.sampled.base.reduced(level.min(TEXTURE_LEVELS)).inner()).as_vec3()
    }

    /// One texel of a level, unfiltered.
    pub fn fetch(&self, at: Vec3, level: usize) -> Vec4 {
        let level = level.min(self.sampled.levels as usize - 1);
        let index = at.clamp(Vec3::NEG_ONE, self.level_size(level)).as_ivec3();
        let texel = self.texel([level, 0], &self.sampled.base.reduced(level), index.into());
        self.as_sampled(texel)
    }

    /// Spreads a depth over the components that the texture's mode gives it.
    fn as_sampled(&self, texel: Vec4) -> Vec4 {
        let has_depth = self.sampled.base.format.base().has_depth();
        if has_depth { self.sampled.format().sampled().apply(texel.xxxx().into()).into() } else { texel }
    }

    fn filtered(&self, image: [usize; 2], at: Vec3, reference: f32, is_linear: bool) -> Vec4 {
        let SampledTexture { target, params, base, .. } = &*self.sampled;
        let shape = base.reduced(image[0]);
        let size = UVec3::from(shape.inner()).as_ivec3();
        let position = Vec3::from_array(std::array::from_fn(|axis| match params.wrap[axis] {
            _ if axis >= target.dimensions() => 0.0,
            Wrap::Clamp if !is_linear => (at[axis] * size[axis] as f32).clamp(0.0, size[axis] as f32 - 0.5),
            Wrap::Clamp => at[axis].clamp(0.0, 1.0) * size[axis] as f32 - 0.5,
            _ => at[axis] * size[axis] as f32 - if is_linear { 0.5 } else { 0.0 },
        }));
        let toward = if is_linear { position.fract_gl() } else { Vec3::ZERO };
        let corner = |number: i32| {
            let upper = (IVec3::splat(number) >> IVec3::new(0, 1, 2)) & 1;
            let index = position.floor().as_ivec3().saturating_add(upper);
            let texel = self.texel(
                image,
                &shape,
                std::array::from_fn(|axis| wrapped(params.wrap[axis], index[axis], size[axis])),
            );
            self.compared(texel, reference) * (1.0 - upper.as_vec3() - toward).abs().element_product()
        };
        (0..1 << if is_linear { target.dimensions() } else { 0 }).map(corner).sum()
    }

    fn compared(&self, texel: Vec4, reference: f32) -> Vec4 {
        let SampledTexture { params, base, .. } = &*self.sampled;
        if !base.format.base().has_depth() || params.compare_mode == CompareMode::None {
            return texel;
        }
        let reference = if base.format.is_float() { reference } else { reference.clamp(0.0, 1.0) };
        // The low bits of a comparison's number are for less, equal and greater.
        let outcome = usize::from(reference >= texel.x) + usize::from(reference > texel.x);
        Vec4::splat((params.compare_func as usize >> outcome & 1) as f32)
    }

    fn texel(&self, [level, face]: [usize; 2], shape: &ImageShape, index: [i32; 3]) -> Vec4 {
        let stored = std::array::from_fn(|axis| (index[axis] + shape.border[axis] as i32) as u32);
        let texels = self.images[level * self.sampled.target.faces() + face].get_or_init(|| self.copy(level, face));
        match texels.as_ref().filter(|_| (0..3).all(|axis| stored[axis] < shape.size[axis])) {
            Some(texels) if texels.len() == shape.texels() => {
                let texel = texels.get(shape.index(stored));
                let decodes = texels.format().precision == Precision::Srgb && !self.sampled.skips_decode();
                if decodes { to_linear(texel) } else { texel }.as_vec4()
            }
            _ => shape.format.texel_format().swizzle().apply(self.sampled.border_color().into()).into(),
        }
    }

    fn copy(&self, level: usize, face: usize) -> Option<Texels> {
        let mut texture = self.texture.lock();
        let palette = self.shared_palette.clone().or(texture.palette.clone());
        let image = texture.image_mut(face, self.sampled.params.base_level as usize + level)?;
        let palette = palette.filter(|_| image.shape.format.is_paletted());
        // This runs in the midst of a draw, so a readback gets a stream of its own. What the texture holds has been sent by now.
        let texels = image.read(&mut Batcher::new(self.gpu.clone())).ok()?;
        palette.map_or_else(|| Some(texels.clone().into_owned()), |palette| palette.expand(&texels).ok())
    }
}
