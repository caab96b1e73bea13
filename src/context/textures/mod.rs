//! Texture objects and their bindings (sections 3.8.4 and 3.8.12).

mod compressed;
mod copy;
mod environment;
mod image;
mod palette;
mod read;
mod samplers;

use std::sync::Arc;

use super::{Context, Dirty};
use crate::gl::enums::{GlEnum, TextureTarget, TextureUnit};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::limits::{IMAGE_UNITS, TEXTURE_LEVELS};
use crate::gl::params::{TexParam, TexQuery};
use crate::gl::value::Value;
use crate::gl::{Command, constants};
use crate::object::{Names, Object};
use crate::texture::{ImageShape, Palette, Params, Texture};

type ByTarget<T> = [T; TextureTarget::COUNT];

pub(super) struct Bindings {
    /// The textures named 0, which all units have in common.
    defaults: ByTarget<Object<Texture>>,
    pub units: [ByTarget<Object<Texture>>; IMAGE_UNITS],
    pub samplers: [Option<Object<Params>>; IMAGE_UNITS],
    proxies: ByTarget<[Option<ImageShape>; TEXTURE_LEVELS]>,
    pub shared_palette: Option<Arc<Palette>>,
    proxy_palettes: ByTarget<Option<Arc<Palette>>>,
}

/// What `glPushAttrib` keeps: the parameters of the default textures, and of each other that is bound.
#[derive(Default)]
pub(super) struct Saved {
    defaults: Vec<Params>,
    /// The parameters of each bound texture, with its unit, its target and its name.
    named: Vec<(usize, TextureTarget, u32, Params)>,
}

impl Default for Bindings {
    fn default() -> Self {
        let defaults = std::array::from_fn(|target| Object::new(0, Texture::new(TextureTarget::ALL[target])));
        Self {
            units: std::array::from_fn(|_| defaults.clone()),
            defaults,
            samplers: Default::default(),
            proxies: Default::default(),
            shared_palette: None,
            proxy_palettes: Default::default(),
        }
    }
}

impl Bindings {
    #[inline]
    pub fn bound(&self, unit: usize, target: TextureTarget) -> &Object<Texture> {
        &self.units[unit][target as usize]
    }

    pub fn save(&self, saved: &mut Saved) {
        saved.defaults.splice(.., self.defaults.iter().map(|texture| *texture.lock().params()));
        saved.named.clear();
        for (unit, textures) in self.units.iter().enumerate() {
            let named = TextureTarget::ALL.iter().zip(textures).filter(|(_, texture)| texture.name() != 0);
            saved
                .named
                .extend(named.map(|(&target, texture)| (unit, target, texture.name(), *texture.lock().params())));
        }
    }

    /// A binding is a name, so one whose texture has been deleted since makes a new texture, as binding it would.
    pub fn restore(&mut self, saved: &Saved, names: &mut Names<Object<Texture>>) {
        self.defaults.iter().zip(&saved.defaults).for_each(|(texture, params)| texture.lock().set_params(*params));
        for textures in &mut self.units {
            let named = textures.iter_mut().zip(&self.defaults).filter(|(texture, _)| texture.name() != 0);
            named.for_each(|(texture, default)| *texture = default.clone());
        }
        for &(unit, target, name, params) in &saved.named {
            if let Some(texture) =
                names.bind(name, || Texture::new(target)).filter(|named| named.lock().target == target)
            {
                texture.lock().set_params(params);
                self.units[unit][target as usize] = texture;
            }
        }
    }
}

impl Context {
    pub(super) fn texture(&self, target: TextureTarget) -> &Object<Texture> {
        self.textures.bound(self.state.texturing.active, target)
    }

    /// Notes a change to a texture's images, which a bound framebuffer may be drawing to.
    fn images_changed(&mut self) {
        self.engine.mark_dirty(if self.framebuffers.objects[0].is_some() { Dirty::TARGET } else { Dirty::TEXTURES });
    }

    /// Chooses the unit that the texture commands and the texture matrix belong to.
    #[doc(alias = "glActiveTexture")]
    pub fn active_texture(&mut self, unit: TextureUnit) {
        self.active_image_unit(unit as u32);
    }

    /// Like [`active_texture`](Self::active_texture), for any of the 16 units that a sampler can name.
    #[doc(alias = "glActiveTexture")]
    pub fn active_image_unit(&mut self, unit: u32) {
        self.command(Command::ActiveTexture, move |gl| {
            accept((unit as usize) < IMAGE_UNITS, unit.wrapping_add(constants::TEXTURE0), "there are 16 units")
                .map(|()| gl.state.texturing.active = unit as usize)
        });
    }

    /// Reserves names for textures.
    #[doc(alias = "glGenTextures")]
    pub fn gen_textures(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenTextures, |gl| gl.shared.textures.lock().generate(count))
    }

    /// Deletes textures, and unbinds them in this context.
    #[doc(alias = "glDeleteTextures")]
    pub fn delete_textures(&mut self, names: &[u32]) {
        self.execute(Command::DeleteTextures, |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.textures.lock().remove(name)) {
                let bindings = gl.textures.units.as_flattened_mut().iter_mut().zip(gl.textures.defaults.iter().cycle());
                bindings
                    .filter(|(binding, _)| **binding == deleted)
                    .for_each(|(binding, default)| *binding = default.clone());
                gl.framebuffers.detach_texture(&deleted);
                gl.engine.release_textures();
            }
            gl.images_changed();
            Ok(())
        });
    }

    /// Whether `name` is a texture's.
    #[doc(alias = "glIsTexture")]
    pub fn is_texture(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsTexture, |gl| Ok(gl.shared.textures.lock().get(name).is_some()))
    }

    /// Binds a texture to the active unit, making it if it is new; or with 0, the target's default one.
    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: TextureTarget, name: u32) {
        self.command(Command::BindTexture, move |gl| {
            let named = gl.shared.textures.lock().bind(name, || Texture::new(target));
            let texture = named.unwrap_or_else(|| gl.textures.defaults[target as usize].clone());
            require(texture.lock().target == target, InvalidOperation, "the texture belongs to another target")?;
            gl.textures.units[gl.state.texturing.active][target as usize] = texture;
            // Binding the same texture again is how a context picks up another's changes to it.
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        });
    }

    /// Whether these textures are ready for use, which they always are.
    #[doc(alias = "glAreTexturesResident")]
    pub fn are_textures_resident(&mut self, names: &[u32]) -> Result<bool, GlError> {
        self.query(Command::AreTexturesResident, |gl| {
            let textures = gl.shared.textures.lock();
            require(names.iter().all(|&name| textures.get(name).is_some()), InvalidValue, "a name is not a texture's")
                .map(|()| true)
        })
    }

    /// Gives named textures priorities, which can be queried and have no other effect.
    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, priorities: &[(u32, f32)]) {
        let priorities = priorities.to_vec();
        self.command(Command::PrioritizeTextures, move |gl| {
            let named = |&(name, priority): &(u32, f32)| Some((gl.shared.textures.lock().get(name)?, priority));
            priorities
                .iter()
                .filter_map(named)
                .try_for_each(|(texture, priority)| set_param(&texture, TexParam::Priority(priority)))
        });
    }

    /// Sets a property of the bound texture.
    #[doc(alias = "glTexParameteri", alias = "glTexParameterf", alias = "glTexParameterfv")]
    pub fn tex_parameter(&mut self, target: TextureTarget, param: TexParam) {
        self.command(Command::TexParameter, move |gl| {
            gl.engine.mark_dirty(Dirty::TEXTURES);
            set_param(gl.texture(target), param)
        });
    }

    /// A property of the bound texture.
    #[doc(alias = "glGetTexParameteriv")]
    pub fn get_tex_parameter(&mut self, target: TextureTarget, query: TexQuery) -> Result<Value, GlError> {
        self.query(Command::GetTexParameter, |gl| {
            let params = *gl.texture(target).lock().params();
            Ok(params.get(query, |color| gl.shown_color(color)))
        })
    }

    /// Makes the bound texture's mipmaps from its base level.
    #[doc(alias = "glGenerateMipmapEXT")]
    pub fn generate_mipmap(&mut self, target: TextureTarget) {
        self.execute(Command::GenerateMipmap, |gl| {
            accept(target.max_level() > 0, target, "this kind of texture has no mipmaps")?;
            gl.images_changed();
            let mut texture = gl.textures.bound(gl.state.texturing.active, target).lock();
            require(
                target != TextureTarget::CubeMap || texture.base_shape().is_some(),
                InvalidOperation,
                "the cube map's faces differ",
            )?;
            (0..target.faces()).try_for_each(|face| texture.generate_mipmaps(&mut gl.engine.batcher, face))
        });
    }
}

fn set_param(texture: &Object<Texture>, param: TexParam) -> Outcome {
    let mut texture = texture.lock();
    let params = texture.params().with(texture.target, param)?;
    texture.set_params(params);
    Ok(())
}
