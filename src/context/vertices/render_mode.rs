//! Sends geometry where the render mode says: to be drawn, selected or fed back.

use crate::context::Context;
use crate::gl::enums::RenderMode;
use crate::gl::fault::Outcome;
use crate::vertex::{Geometry, Mesh};

impl Context {
    /// Draws the vertices that the block holds so far.
    #[inline]
    pub(super) fn draw_block(&mut self) -> Outcome {
        if self.render_mode == RenderMode::Render {
            return self.engine.draw_block(&view!(self), &self.block);
        }
        let block = std::mem::take(&mut self.block);
        let drawn = self.draw_geometry(&block.geometry());
        self.block = block;
        drawn
    }

    pub(in crate::context) fn draw_mesh(&mut self, mesh: &Mesh) -> Outcome {
        match self.render_mode {
            RenderMode::Render => self.engine.draw_mesh(&view!(self), mesh),
            _ => self.draw_geometry(&mesh.geometry()),
        }
    }

    pub(super) fn draw_geometry(&mut self, geometry: &Geometry) -> Outcome {
        let view = view!(self);
        match self.render_mode {
            RenderMode::Render => self.engine.draw_geometry(&view, geometry),
            RenderMode::Select => self.engine.assemble(&view, geometry, &mut self.selector),
            RenderMode::Feedback => self.engine.assemble(&view, geometry, &mut self.feedback),
        }
    }
}
