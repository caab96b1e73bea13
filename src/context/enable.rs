//! Switches and hints.

use super::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::{Capability, Hint, HintTarget};
use crate::gl::fault::{GlError, Outcome};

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

    /// Records a preference, which can be queried and has no other effect.
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: HintTarget, hint: Hint) {
        self.store(Command::Hint, move |state| state.hints[target as usize] = hint);
    }

    pub(crate) fn is_on(&self, capability: Capability) -> bool {
        let switches = if capability.is_per_unit() { self.state.texturing.unit().enabled } else { self.state.enabled };
        switches.has(capability)
    }

    fn switch(&mut self, capability: Capability, on: bool) -> Outcome {
        if (Capability::TextureGenS as u8..=Capability::TextureGenQ as u8).contains(&(capability as u8)) {
            self.state.texturing.coordinate_unit()?;
        }
        if capability == Capability::ColorMaterial {
            self.settle_color_material();
        }
        let switches = if capability.is_per_unit() {
            &mut self.state.texturing.unit_mut().enabled
        } else {
            &mut self.state.enabled
        };
        if switches.has(capability) != on {
            *switches = switches.with(capability, on);
            let is_program = matches!(capability, Capability::VertexProgram | Capability::FragmentProgram);
            self.engine.mark_dirty(if is_program { Dirty::PROGRAMS } else { Dirty::STATE_KEY });
        }
        Ok(())
    }
}
