//! Saving and restoring groups of state (section 6.1.14).

use super::{ClientState, Context, Dirty, textures};
use crate::gl::Command;
use crate::gl::attribute::Attributes;
use crate::gl::enums::{AttribMask, BufferTarget, ClientAttribMask};
use crate::gl::fault::{StackOverflow, StackUnderflow, require};
use crate::gl::limits::ATTRIB_STACK_DEPTH;
use crate::state::{DrawBuffers, State};

/// Only the groups of its mask mean anything.
#[derive(Default)]
pub(super) struct Saved {
    state: State,
    current: Attributes,
    textures: textures::Saved,
    /// The draw and read buffer of the framebuffer objects that were bound.
    object_buffers: [Option<DrawBuffers>; 2],
    /// The engine's epoch when the attributes were pushed.
    epoch: u64,
}

#[derive(Default)]
pub(super) struct Stacks {
    pub server: Vec<(AttribMask, Box<Saved>)>,
    /// Popped entries, which are too large to make anew for each node of a scene.
    spare: Vec<Box<Saved>>,
    pub client: Vec<(ClientAttribMask, ClientState)>,
}

fn everything_in(mask: AttribMask) -> Dirty {
    if mask.intersects(AttribMask::COLOR_BUFFER | AttribMask::ENABLE) { Dirty::TARGET } else { Dirty::STATE }
}

impl Context {
    /// Saves the groups of state in `mask`.
    #[doc(alias = "glPushAttrib")]
    pub fn push_attrib(&mut self, mask: AttribMask) {
        self.command(Command::PushAttrib, move |gl| {
            require(gl.stacks.server.len() < ATTRIB_STACK_DEPTH, StackOverflow, "the attribute stack is full")?;
            let saved = gl.save(mask);
            gl.stacks.server.push((mask, saved));
            Ok(())
        });
    }

    /// Restores the groups that were saved last.
    #[doc(alias = "glPopAttrib")]
    pub fn pop_attrib(&mut self) {
        self.command(Command::PopAttrib, |gl| {
            let (mask, saved) = gl.stacks.server.pop().ok_or(StackUnderflow.because("the attribute stack is empty"))?;
            gl.restore(&saved, mask);
            // What was set since tells what can have come back.
            let has_more = gl.engine.epoch() != saved.epoch;
            gl.engine.mark_dirty(if has_more { everything_in(mask) } else { Dirty::STATE_KEY });
            gl.stacks.spare.push(saved);
            Ok(())
        });
    }

    fn save(&mut self, mask: AttribMask) -> Box<Saved> {
        self.settle_color_material();
        let mut saved = self.stacks.spare.pop().unwrap_or_default();
        saved.state.enabled = self.state.enabled;
        saved.state.take_groups(&self.state, mask);
        if mask.contains(AttribMask::CURRENT) {
            saved.current = self.current;
        }
        if mask.contains(AttribMask::TEXTURE) {
            self.textures.save(&mut saved.textures);
        }
        (saved.object_buffers, saved.epoch) = (self.framebuffers.object_buffers(), self.engine.epoch());
        saved
    }

    fn restore(&mut self, saved: &Saved, mask: AttribMask) {
        self.settle_color_material();
        self.state.take_groups(&saved.state, mask);
        if mask.contains(AttribMask::CURRENT) {
            self.current = saved.current;
        }
        self.settle_color_material();
        if mask.contains(AttribMask::TEXTURE) {
            self.textures.restore(&saved.textures, &mut self.shared.textures.lock());
        }
        let [draw, read] = saved.object_buffers;
        let restored = |group, buffer: Option<DrawBuffers>| buffer.filter(|_| mask.contains(group));
        self.framebuffers
            .set_object_buffers([restored(AttribMask::COLOR_BUFFER, draw), restored(AttribMask::PIXEL_MODE, read)]);
    }

    /// Copies groups of state to another context.
    pub(crate) fn copy_state_to(&mut self, other: &mut Self, mask: AttribMask) {
        other.restore(&self.save(mask), mask);
        other.engine.mark_dirty(everything_in(mask));
    }

    /// Saves the groups of client state in `mask`.
    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attrib(&mut self, mask: ClientAttribMask) {
        self.execute(Command::PushClientAttrib, |gl| {
            require(gl.stacks.client.len() < ATTRIB_STACK_DEPTH, StackOverflow, "the client attribute stack is full")?;
            gl.stacks.client.push((mask, gl.client.clone()));
            Ok(())
        });
    }

    /// Restores the groups of client state that were saved last.
    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attrib(&mut self) {
        self.execute(Command::PopClientAttrib, |gl| {
            let (mask, saved) =
                gl.stacks.client.pop().ok_or(StackUnderflow.because("the client attribute stack is empty"))?;
            let mut targets = Vec::new();
            if mask.contains(ClientAttribMask::PIXEL_STORE) {
                (gl.client.pack, gl.client.unpack) = (saved.pack, saved.unpack);
                targets.extend([BufferTarget::PixelPack, BufferTarget::PixelUnpack]);
            }
            if mask.contains(ClientAttribMask::VERTEX_ARRAY) && gl.has_vertex_array(saved.vertex_array) {
                gl.switch_vertex_array(saved.vertex_array);
                gl.client.arrays = saved.arrays;
                targets.extend([BufferTarget::Array, BufferTarget::ElementArray]);
            }
            for target in targets {
                gl.client.buffers[target as usize] =
                    saved.buffers[target as usize].clone().filter(|buffer| gl.shared.buffers.lock().has(buffer));
            }
            Ok(())
        });
    }
}
