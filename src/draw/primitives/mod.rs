//! Draws points, lines and polygons, by the path that the state calls for.

mod arrays;
mod per_primitive;
mod screen_bounds;
mod stream;

pub use self::arrays::ElementSource;
use crate::batch::MeshRange;
use crate::draw::engine::{Engine, RepeatedMesh};
use crate::draw::state::{DrawPath, Topology, Variant, given_point_size, on_host};
use crate::draw::view::View;
use crate::geometry::{Assembler, Sink, Transformer};
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{ProvokingVertex, RenderMode};
use crate::gl::fault::Outcome;
use crate::gpu::key::{PrimitiveKinds, Reflection};
use crate::vertex::{Block, Class, ExpansionPlan, Geometry, Mesh};

/// What the state asks of a draw from arrays.
#[derive(Clone, Copy)]
pub struct ArrayNeeds {
    /// The attributes that can affect the result.
    pub layout: Layout,
    /// False in selection and feedback, and if nothing could show.
    pub reaches_device: bool,
    /// The most quads that each element may be expanded to.
    pub most_quads: usize,
    /// Whether the vertex shader reads `gl_VertexID`.
    pub reads_vertex_id: bool,
}

impl Engine {
    /// Gets ready for primitives of a class, and returns the attributes that their vertices need.
    #[inline]
    pub fn prepare_for_block(&mut self, gl: &View, class: Class) -> Outcome<Layout> {
        self.prepare_for_vertices(gl)?;
        Ok(self.derived.paths[class as usize].layout)
    }

    /// Gets ready for primitives of a class that come from arrays.
    pub fn prepare_for_arrays(&mut self, gl: &View, class: Class) -> Outcome<ArrayNeeds> {
        let layout = self.prepare_for_block(gl, class)?;
        let program = self.resolved.vertex_program.as_ref().filter(|_| gl.render_mode == RenderMode::Render);
        Ok(ArrayNeeds {
            layout: program.map_or(layout, |program| layout.without(program.shader.not_for_fragments)),
            reaches_device: self.derived.paths[class as usize].topology != Topology::Skipped,
            most_quads: ExpansionPlan::new(class, self.derived.outline.unwrap_or_default(), true).most_quads(),
            reads_vertex_id: self.resolved.reflection.contains(Reflection::READS_VERTEX_ID),
        })
    }

    /// Draws the vertices that the block holds so far.
    #[inline]
    pub fn draw_block(&mut self, gl: &View, block: &Block) -> Outcome {
        self.prepare_for_vertices(gl)?;
        if !self.try_to_stream_block(gl, block) {
            self.append_geometry(gl, &block.geometry())?;
        }
        Ok(())
    }

    pub fn draw_mesh(&mut self, gl: &View, mesh: &Mesh) -> Outcome {
        self.prepare_for_vertices(gl)?;
        let geometry = mesh.geometry();
        let path = self.derived.paths[geometry.class() as usize];
        let (address, last) = (std::ptr::from_ref(mesh).addr(), &self.scratch.repeated_mesh);
        let is_alike = last.mesh == address || self.gpu().tuning.has_cheap_draws;
        let repeated = if is_alike && last.end == self.batcher.position() { last.vertices } else { 0 };
        if path.topology != Topology::Skipped
            && !path.provokes_first
            && !geometry.is_empty()
            && mesh.is_worth_a_draw(repeated)
        {
            self.draw_device_mesh(gl, mesh, path)?;
        } else {
            self.append_geometry(gl, &geometry)?;
        }
        let vertices = repeated.saturating_add(geometry.vertex_count());
        self.scratch.repeated_mesh = RepeatedMesh { mesh: address, end: self.batcher.position(), vertices };
        Ok(())
    }

    pub fn draw_geometry(&mut self, gl: &View, geometry: &Geometry) -> Outcome {
        self.prepare_for_vertices(gl)?;
        self.append_geometry(gl, geometry)
    }

    fn append_geometry(&mut self, gl: &View, geometry: &Geometry) -> Outcome {
        let path = self.derived.paths[geometry.class() as usize];
        match path.provokes_first {
            true => geometry.provoked_by_first(|geometry| self.append_by(gl, geometry, path)),
            false => self.append_by(gl, geometry, path),
        }
    }

    fn append_by(&mut self, gl: &View, geometry: &Geometry, path: DrawPath) -> Outcome {
        if path.has_emulated_query {
            self.extend_query_bounds(gl, geometry, path.topology);
        }
        match path {
            DrawPath { topology: Topology::Skipped, .. } => {}
            _ if geometry.is_empty() => {}
            DrawPath { is_per_primitive: true, .. } => self.draw_per_primitive(gl, geometry, None)?,
            DrawPath { topology: Topology::Direct, .. } => self.stream(gl, geometry, Variant::of(geometry.class())),
            DrawPath { topology: Topology::Expanded, .. } => match self.direct_variant(gl, geometry) {
                Some(variant) => self.stream(gl, geometry, variant),
                None => self.stream_quads(gl, geometry)?,
            },
        }
        Ok(())
    }

    /// Gives the primitives to feedback or selection, in place of drawing them.
    pub fn assemble<S: Sink>(&mut self, gl: &View, geometry: &Geometry, sink: &mut S) -> Outcome {
        self.prepare_for_vertices(gl)?;
        // Feedback tells where a stipple restarts, which may be out of view.
        if S::ONLY_LOCATES && self.bounds(gl, geometry).is_some_and(|bounds| bounds.is_out_of_view()) {
            return Ok(());
        }
        let program = on_host(gl, &self.resolved.vertex_program);
        let transformer = match S::ONLY_LOCATES {
            true => Transformer::of_positions(gl.state, gl.matrices, program),
            false => Transformer::new(gl.state, gl.matrices, program, gl.indexed, 1),
        };
        let assembler = Assembler::new(gl.state, transformer);
        let mut run = |geometry: &Geometry| assembler.run(geometry, gl.current, &mut self.scratch.geometry, sink);
        match gl.state.lighting.provoking_vertex {
            ProvokingVertex::First => geometry.provoked_by_first(run),
            ProvokingVertex::Last => run(geometry),
        }
    }

    /// How primitives of a class are expanded to quads.
    #[inline]
    pub(in crate::draw) fn plan(&self, gl: &View, class: Class) -> ExpansionPlan {
        ExpansionPlan::new(class, self.derived.outline.unwrap_or_default(), gl.current[Attribute::EDGE_FLAG].x != 0.0)
    }

    /// The point size or the line width for a variant, which must have been derived.
    #[inline]
    pub(in crate::draw) fn size(&self, gl: &View, variant: Variant) -> f32 {
        match variant {
            Variant::Points => given_point_size(gl.state, self.derived.state(variant).key.shader.features),
            _ => gl.state.line.clamped_width(),
        }
    }

    fn draw_device_mesh(&mut self, gl: &View, mesh: &Mesh, path: DrawPath) -> Outcome {
        let (geometry, quads) = (mesh.geometry(), self.plan(gl, mesh.geometry().class()));
        if path.has_emulated_query {
            self.extend_query_bounds(gl, &geometry, path.topology);
        }
        let usual = Variant::of(geometry.class());
        let direct = if path.topology == Topology::Direct { Some(usual) } else { self.direct_variant(gl, &geometry) };
        let copy;
        let (device_mesh, kinds) = if direct.is_some() {
            (mesh.device_mesh(&mut self.batcher)?, PrimitiveKinds::empty())
        } else {
            copy = mesh.device_quads(&mut self.batcher, quads)?;
            let Some(device_mesh) = &copy else { return Ok(()) };
            (device_mesh, quads.kinds())
        };
        if path.is_per_primitive {
            return self.draw_per_primitive(gl, &geometry, Some(device_mesh));
        }
        let variant = self.variant(gl, direct.unwrap_or(usual));
        self.count_stipple(gl, &geometry, variant)?;
        let Some(screen_bounds) = self.screen_bounds(gl, &geometry, variant) else { return Ok(()) };
        let (state, size) = (self.derived.state(variant), self.size(gl, variant));
        let (rows, stipple_counts) = (self.resolved.rows, &self.scratch.stipple_counts);
        let mesh_range = MeshRange {
            mesh: device_mesh,
            kinds,
            range: 0..device_mesh.count,
            rows,
            size,
            stipple_counts,
            continues: false,
        };
        let inherited = state.key.inputs.without(mesh.layout).iter().map(|attribute| gl.current[attribute]);
        self.batcher.append_instance(state, mesh_range, inherited, screen_bounds);
        Ok(())
    }
}
