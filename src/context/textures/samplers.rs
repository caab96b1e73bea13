//! Sampler objects, which take the place of the sampling parameters of a unit's textures (ARB_sampler_objects).

use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::TextureTarget;
use crate::gl::fault::{GlError, InvalidEnum, InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::params::{TexParam, TexQuery};
use crate::gl::value::Value;
use crate::object::Object;
use crate::texture::Params;

/// The target whose rules and first values a sampler has.
const LIKE: TextureTarget = TextureTarget::Texture2D;
const TEXTURES_OWN: &str = "the parameter belongs to textures alone";

impl Context {
    fn sampler(&self, name: u32) -> Outcome<Object<Params>> {
        self.shared.samplers.lock().get(name).ok_or(InvalidOperation.because("there is no such sampler"))
    }

    /// Makes sampler objects, and returns their names.
    #[doc(alias = "glGenSamplers")]
    pub fn gen_samplers(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenSamplers, |gl| {
            let mut samplers = gl.shared.samplers.lock();
            let names = samplers.generate(count)?;
            names.iter().for_each(|&name| drop(samplers.bind(name, || Params::new(LIKE))));
            Ok(names)
        })
    }

    /// Deletes sampler objects, and unbinds them in this context.
    #[doc(alias = "glDeleteSamplers")]
    pub fn delete_samplers(&mut self, names: &[u32]) {
        self.execute(Command::DeleteSamplers, |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.samplers.lock().remove(name)) {
                gl.textures.samplers.iter_mut().for_each(|binding| drop(binding.take_if(|bound| *bound == deleted)));
            }
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        });
    }

    /// Whether `name` is a sampler object's.
    #[doc(alias = "glIsSampler")]
    pub fn is_sampler(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsSampler, |gl| Ok(gl.sampler(name).is_ok()))
    }

    /// Binds a sampler object to a unit, which counts from 0; or with the name 0, none.
    #[doc(alias = "glBindSampler")]
    pub fn bind_sampler(&mut self, unit: u32, name: u32) {
        self.command(Command::BindSampler, move |gl| {
            require((unit as usize) < gl.textures.samplers.len(), InvalidValue, "there are 16 units")?;
            gl.textures.samplers[unit as usize] = (name != 0).then(|| gl.sampler(name)).transpose()?;
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        });
    }

    /// Sets a property of a sampler object: a filter, a wrap mode, or the like.
    #[doc(alias = "glSamplerParameteri", alias = "glSamplerParameterf", alias = "glSamplerParameterfv")]
    pub fn sampler_parameter(&mut self, name: u32, param: TexParam) {
        use TexParam::*;
        self.command(Command::SamplerParameter, move |gl| {
            let sampler = gl.sampler(name)?;
            let is_own =
                matches!(param, Priority(_) | BaseLevel(_) | MaxLevel(_) | GenerateMipmap(_) | DepthTextureMode(_));
            require(!is_own, InvalidEnum, TEXTURES_OWN)?;
            let mut params = sampler.lock();
            *params = params.with(LIKE, param)?;
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        });
    }

    /// A property of a sampler object.
    #[doc(alias = "glGetSamplerParameteriv", alias = "glGetSamplerParameterfv")]
    pub fn get_sampler_parameter(&mut self, name: u32, query: TexQuery) -> Result<Value, GlError> {
        use TexQuery::*;
        self.query(Command::GetSamplerParameter, |gl| {
            let params = *gl.sampler(name)?.lock();
            let is_own =
                matches!(query, Priority | BaseLevel | MaxLevel | GenerateMipmap | DepthTextureMode | Resident);
            require(!is_own, InvalidEnum, TEXTURES_OWN).map(|()| params.get(query, |color| color))
        })
    }
}
