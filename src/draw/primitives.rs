//! Draws points, lines and polygons, by the route that the state calls for.

use super::emit::Emitter;
use super::engine::{Engine, Repeats};
use super::rasterize::Rasterizer;
use super::resolved::{Route, Variant};
use super::view::View;
use crate::geometry::{Assembler, Sink, Transformer};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;
use crate::vertex::{Block, Class, Geometry, Mesh};

impl Engine {
    /// Gets ready for primitives of a class, and returns the attributes that their vertices need.
    #[inline]
    pub fn prepare(&mut self, gl: &View, class: Class) -> Outcome<Layout> {
        self.resolve(gl)?;
        Ok(self.resolved.routes[class as usize].1)
    }

    /// Good after [`Self::prepare`].
    pub fn is_on_device(&self, class: Class) -> bool {
        self.resolved.routes[class as usize].0 == Route::Device
    }

    /// Draws the piece that the block holds.
    #[inline]
    pub fn draw_block(&mut self, gl: &View, block: &Block) -> Outcome {
        self.resolve(gl)?;
        if !self.try_to_stream_block(gl, block) {
            self.draw_geometry(gl, &block.geometry());
        }
        Ok(())
    }

    pub fn draw_mesh(&mut self, gl: &View, mesh: &Mesh) -> Outcome {
        self.resolve(gl)?;
        let geometry = mesh.geometry();
        let (route, inputs) = self.resolved.routes[geometry.class() as usize];
        let (address, last) = (std::ptr::from_ref(mesh).addr(), &self.scratch.repeats);
        let repeated = if (last.mesh, last.end) == (address, self.frame.mark()) { last.vertices } else { 0 };
        if route == Route::Device && !geometry.is_empty() && mesh.is_worth_a_draw(repeated) {
            let (resident, variant) =
                (mesh.resident(&mut self.frame)?, self.variant(gl, Variant::on_device(geometry.class())));
            let inherited = inputs.without(mesh.layout).iter().map(|attribute| gl.current[attribute]);
            self.frame.append_instance(self.resolved.state(variant), resident, self.resolved.rows, inherited);
        } else {
            self.draw_geometry(gl, &geometry);
        }
        let vertices = repeated.saturating_add(geometry.vertex_count());
        self.scratch.repeats = Repeats { mesh: address, end: self.frame.mark(), vertices };
        Ok(())
    }

    /// Good after [`Self::prepare`].
    pub fn draw_geometry(&mut self, gl: &View, geometry: &Geometry) {
        match self.resolved.routes[geometry.class() as usize].0 {
            Route::Device if !geometry.is_empty() => self.stream(gl, geometry),
            Route::Host => self.draw_through_host(gl, geometry),
            _ => {}
        }
    }

    /// Gives the primitives to feedback or selection, in place of drawing them.
    pub fn assemble(&mut self, gl: &View, geometry: &Geometry, sink: &mut impl Sink) -> Outcome {
        self.resolve(gl)?;
        let transformer = Transformer::new(gl.state, gl.matrices, self.resolved.vertex_program.as_ref(), gl.indexed, 1);
        Assembler::new(gl.state, transformer).run(geometry, gl.current, &mut self.scratch.geometry, sink);
        Ok(())
    }

    fn draw_through_host(&mut self, gl: &View, geometry: &Geometry) {
        let variants = Variant::on_host(geometry.class()).map(|variant| self.variant(gl, variant));
        let (multisampled, Self { resolved, scratch, frame, .. }) = (self.is_multisampled(gl), self);
        let (state, program) = (gl.state, resolved.vertex_program.as_ref());
        let transformer = Transformer::new(state, gl.matrices, program, gl.indexed, resolved.coordinate_units);
        let draw_states = variants.map(|variant| resolved.state(variant));
        let emitter = Emitter { frame, state: draw_states[0], layer: resolved.rows.layer };
        let stipple_counter = &mut scratch.stipple_counter;
        let mut rasterizer = Rasterizer { emitter, draw_states, state, multisampled, stipple_counter };
        Assembler::new(state, transformer).run(geometry, gl.current, &mut scratch.geometry, &mut rasterizer);
    }
}
