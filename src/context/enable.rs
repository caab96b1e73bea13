//! Switches and hints.

use super::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::{Capability, Hint, HintTarget};
use crate::gl::fault::{GlError, InvalidValue, Outcome, accept, require};
use crate::gl::limits::COLOR_ATTACHMENTS;

pub(super) fn draw_buffer_index(index: u32) -> Outcome<usize> {
    require((index as usize) < COLOR_ATTACHMENTS, InvalidValue, "there are eight draw buffers").map(|()| index as usize)
}

fn blend_bit(capability: Capability, index: u32) -> Outcome<u8> {
    accept(capability == Capability::Blend, capability, "only blending has an index")?;
    Ok(1 << draw_buffer_index(index)?)
}

impl Context {
    /// Turns a capability on. Texturing and coordinate generation are switched for the active texture unit.
    #[doc(alias = "glEnable")]
    pub fn enable(&mut self, capability: Capability) {
        self.command(Command::Enable, move |gl| gl.switch(capability, true));
    }

    /// Turns a capability off.
    #[doc(alias = "glDisable")]
    pub fn disable(&mut self, capability: Capability) {
        self.command(Command::Disable, move |gl| gl.switch(capability, false));
    }

    /// Whether a capability is on.
    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&mut self, capability: Capability) -> Result<bool, GlError> {
        self.query(Command::IsEnabled, |gl| Ok(gl.is_on(capability)))
    }

    /// Turns blending on for one draw buffer. No other capability has an index.
    #[doc(alias = "glEnableIndexedEXT")]
    pub fn enable_indexed(&mut self, capability: Capability, index: u32) {
        self.command(Command::EnableIndexed, move |gl| gl.switch_indexed(capability, index, true));
    }

    /// Turns blending off for one draw buffer.
    #[doc(alias = "glDisableIndexedEXT")]
    pub fn disable_indexed(&mut self, capability: Capability, index: u32) {
        self.command(Command::DisableIndexed, move |gl| gl.switch_indexed(capability, index, false));
    }

    /// Whether one draw buffer blends.
    #[doc(alias = "glIsEnabledIndexedEXT")]
    pub fn is_enabled_indexed(&mut self, capability: Capability, index: u32) -> Result<bool, GlError> {
        self.query(Command::IsEnabledIndexed, |gl| Ok(gl.state.blended_buffers() & blend_bit(capability, index)? != 0))
    }

    fn switch_indexed(&mut self, capability: Capability, index: u32, on: bool) -> Outcome {
        let (bit, before) = (blend_bit(capability, index)?, self.state.blended_buffers());
        let blended = if on { before | bit } else { before & !bit };
        self.switch(capability, blended != 0)?;
        self.set_keyed(|state| &mut state.color.unblended, if blended == 0 { 0 } else { !blended })
    }

    /// Records a preference, which can be queried and has no other effect.
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: HintTarget, hint: Hint) {
        self.store(Command::Hint, move |state| state.hints[target as usize] = hint);
    }

    pub(crate) fn is_on(&self, capability: Capability) -> bool {
        match capability {
            Capability::Blend => self.state.blended_buffers() & 1 == 1,
            _ if capability.is_per_unit() => self.state.texturing.unit().enabled.has(capability),
            _ => self.state.on(capability),
        }
    }

    fn switch(&mut self, capability: Capability, on: bool) -> Outcome {
        if (Capability::TextureGenS as u8..=Capability::TextureGenQ as u8).contains(&(capability as u8)) {
            self.state.texturing.coordinate_unit()?;
        }
        if capability == Capability::ColorMaterial {
            self.settle_color_material();
        } else if capability == Capability::Blend {
            self.set_keyed(|state| &mut state.color.unblended, 0)?;
        }
        let switches = if capability.is_per_unit() {
            &mut self.state.texturing.unit_mut().enabled
        } else {
            &mut self.state.enabled
        };
        if switches.has(capability) != on {
            *switches = switches.with(capability, on);
            self.engine.mark_dirty(match capability {
                Capability::VertexProgram | Capability::FragmentProgram | Capability::FragmentShaderAti => {
                    Dirty::PROGRAMS
                }
                Capability::FramebufferSrgb => Dirty::TARGET,
                _ => Dirty::STATE_KEY,
            });
        }
        Ok(())
    }
}
