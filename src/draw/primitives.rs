//! Draws points, lines and polygons, by the route that the state calls for.

use super::engine::{Engine, Repeats};
use super::programs::on_host;
use super::raster::given_point_size;
use super::resolved::{Form, Route, Variant};
use super::view::View;
use crate::batch::MeshRange;
use crate::geometry::{Assembler, Sink, Transformer};
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::RenderMode;
use crate::gl::fault::Outcome;
use crate::gpu::key::PrimitiveKinds;
use crate::vertex::{Block, Class, Geometry, Mesh, Plan};

impl Engine {
    /// Gets ready for primitives of a class, and returns the attributes that their vertices need.
    #[inline]
    pub fn prepare(&mut self, gl: &View, class: Class) -> Outcome<Layout> {
        self.resolve(gl)?;
        Ok(self.setup.routes[class as usize].layout)
    }

    /// Like [`Self::prepare`], and leaves out the attributes that a vertex shader reads to no effect.
    pub fn prepare_for_arrays(&mut self, gl: &View, class: Class) -> Outcome<Layout> {
        let layout = self.prepare(gl, class)?;
        let program = self.resolved.vertex_program.as_ref().filter(|_| gl.render_mode == RenderMode::Render);
        Ok(program.map_or(layout, |program| layout.without(program.shader.not_for_fragments)))
    }

    /// Good after [`Self::prepare`].
    pub fn is_on_device(&self, class: Class) -> bool {
        self.setup.routes[class as usize].form != Form::Nothing
    }

    /// The most quads that each element of a draw may come to. Good after [`Self::prepare`].
    pub fn most_quads(&self, class: Class) -> usize {
        Plan::new(class, self.setup.outline.unwrap_or_default(), true).most_quads()
    }

    /// Draws the piece that the block holds.
    #[inline]
    pub fn draw_block(&mut self, gl: &View, block: &Block) -> Outcome {
        self.resolve(gl)?;
        if !self.try_to_stream_block(gl, block) {
            self.draw_geometry(gl, &block.geometry())?;
        }
        Ok(())
    }

    pub fn draw_mesh(&mut self, gl: &View, mesh: &Mesh) -> Outcome {
        self.resolve(gl)?;
        let geometry = mesh.geometry();
        let route = self.setup.routes[geometry.class() as usize];
        let (address, last) = (std::ptr::from_ref(mesh).addr(), &self.scratch.repeats);
        let is_alike = last.mesh == address || self.gpu().tuning.has_cheap_draws;
        let repeated = if is_alike && last.end == self.batcher.position() { last.vertices } else { 0 };
        if route.form != Form::Nothing && !geometry.is_empty() && mesh.is_worth_a_draw(repeated) {
            self.draw_resident(gl, mesh, route)?;
        } else {
            self.draw_geometry(gl, &geometry)?;
        }
        let vertices = repeated.saturating_add(geometry.vertex_count());
        self.scratch.repeats = Repeats { mesh: address, end: self.batcher.position(), vertices };
        Ok(())
    }

    /// Good after [`Self::prepare`].
    pub fn draw_geometry(&mut self, gl: &View, geometry: &Geometry) -> Outcome {
        let route = self.setup.routes[geometry.class() as usize];
        if route.is_tallied {
            self.note_reach(gl, geometry, route.form);
        }
        match route {
            Route { form: Form::Nothing, .. } => {}
            _ if geometry.is_empty() => {}
            Route { is_in_parts: true, .. } => self.draw_in_parts(gl, geometry, None)?,
            Route { form: Form::Direct, .. } => self.stream(gl, geometry, Variant::of(geometry.class())),
            Route { form: Form::Quads, .. } => match self.direct_variant(gl, geometry) {
                Some(variant) => self.stream(gl, geometry, variant),
                None => self.stream_quads(gl, geometry)?,
            },
        }
        Ok(())
    }

    /// Gives the primitives to feedback or selection, in place of drawing them.
    pub fn assemble<S: Sink>(&mut self, gl: &View, geometry: &Geometry, sink: &mut S) -> Outcome {
        self.resolve(gl)?;
        // Feedback tells where a stipple restarts, which may be out of view.
        if S::ONLY_LOCATES && self.bounds(gl, geometry).is_some_and(|bounds| bounds.is_out_of_view()) {
            return Ok(());
        }
        let program = on_host(gl, &self.resolved.vertex_program);
        let transformer = match S::ONLY_LOCATES {
            true => Transformer::of_positions(gl.state, gl.matrices, program),
            false => Transformer::new(gl.state, gl.matrices, program, gl.indexed, 1),
        };
        Assembler::new(gl.state, transformer).run(geometry, gl.current, &mut self.scratch.geometry, sink)
    }

    /// Which quads stand for primitives of a class.
    #[inline]
    pub(super) fn plan(&self, gl: &View, class: Class) -> Plan {
        Plan::new(class, self.setup.outline.unwrap_or_default(), gl.current[Attribute::EDGE_FLAG].x != 0.0)
    }

    /// The size of the points or the width of the lines that a variant, once derived, draws.
    #[inline]
    pub(super) fn size(&self, gl: &View, variant: Variant) -> f32 {
        match variant {
            Variant::Points => given_point_size(gl.state, self.setup.state(variant).key.shader.features),
            _ => gl.state.line.clamped_width(),
        }
    }

    fn draw_resident(&mut self, gl: &View, mesh: &Mesh, route: Route) -> Outcome {
        let (geometry, quads) = (mesh.geometry(), self.plan(gl, mesh.geometry().class()));
        if route.is_tallied {
            self.note_reach(gl, &geometry, route.form);
        }
        let usual = Variant::of(geometry.class());
        let direct = if route.form == Form::Direct { Some(usual) } else { self.direct_variant(gl, &geometry) };
        let copy;
        let (resident, kinds) = if direct.is_some() {
            (mesh.resident(&mut self.batcher)?, PrimitiveKinds::empty())
        } else {
            copy = mesh.resident_quads(&mut self.batcher, quads)?;
            let Some(resident) = &copy else { return Ok(()) };
            (resident, quads.kinds())
        };
        if route.is_in_parts {
            return self.draw_in_parts(gl, &geometry, Some(resident));
        }
        let variant = self.variant(gl, direct.unwrap_or(usual));
        self.count_stipple(gl, &geometry, variant)?;
        let Some(reach) = self.reach(gl, &geometry, variant) else { return Ok(()) };
        let (state, size) = (self.setup.state(variant), self.size(gl, variant));
        let (rows, stipple_counts) = (self.resolved.rows, &self.scratch.stipple_counts);
        let mesh_range =
            MeshRange { mesh: resident, kinds, range: 0..resident.count, rows, size, stipple_counts, continues: false };
        let inherited = state.key.inputs.without(mesh.layout).iter().map(|attribute| gl.current[attribute]);
        self.batcher.append_instance(state, mesh_range, inherited, reach);
        Ok(())
    }
}
