//! From GL state and geometry to pending work.
//!
//! Setters only mark what is [`Dirty`]. The next draw resolves that into a draw state and the rows of its tables, and
//! picks a route for each class of primitive: to the device as it is, or through [`crate::geometry`] first.

mod fixed;
mod resolve;
mod shading;
mod stream;
mod texturing;
mod variant;

use std::sync::Arc;

use smallvec::SmallVec;

pub(super) use self::variant::Variant;
use super::Context;
use super::framebuffer::BufferFormat;
use super::pixels::Strip;
use super::vertices::KeptMeshes;
use crate::frame::{Mark, Stamped};
use crate::geometry::cull::Survivors;
use crate::geometry::emit::Emitter;
use crate::geometry::rasterize::Rasterizer;
use crate::geometry::{Assembler, Transformer};
use crate::gl::attribute::Layout;
use crate::gl::enums::RenderMode;
use crate::gl::fault::Outcome;
use crate::gpu::DrawState;
use crate::gpu::data::Rows;
use crate::program::BoundProgram;
use crate::texture::Sampled;
use crate::vertex::{Class, Geometry, Mesh};

bitflags::bitflags! {
    /// What has changed since the last draw.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) struct Dirty: u8 {
        /// The buffers that are drawn to. It implies all the others.
        const TARGET = 1;
        /// Anything that no other flag names. It implies those below.
        const STATE = 1 << 1;
        /// A texture's binding, image or parameters.
        const TEXTURES = 1 << 2;
        /// The modelview or the projection matrix.
        const TRANSFORM = 1 << 3;
        const MATERIAL = 1 << 4;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Route {
    /// Nothing could show.
    #[default]
    Nowhere,
    Device,
    Host,
}

/// A unit's number, and what it samples.
type UnitTexture = (usize, Arc<Sampled>);

/// GL state in the form that draws need. It holds for one batch.
#[derive(Default)]
pub(super) struct Resolved {
    batch: u64,
    pub format: BufferFormat,
    textures: SmallVec<[UnitTexture; 2]>,
    vertex_program: Option<BoundProgram>,
    fragment_program: Option<BoundProgram>,
    /// A bit for each unit whose coordinates the fragment stage reads.
    coordinate_units: u32,
    /// For filled polygons on the device. The variants derive from it.
    base: DrawState,
    variants: [Option<Stamped>; Variant::COUNT],
    /// By class, each with the attributes that it reads.
    routes: [(Route, Layout); 3],
    rows: Rows,
    /// Whether one side is culled, on a software device, with no program to move the vertices.
    culls_early: bool,
    /// Specular light is left out of the shader until a material first has some. Switching it for each material would
    /// end draws.
    pub has_seen_specular: bool,
}

impl Resolved {
    /// A variant that [`Context::variant`] has derived.
    #[inline]
    fn state(&self, variant: Variant) -> &Stamped {
        self.variants[variant as usize].as_ref().expect("the variant was derived")
    }
}

/// The mesh that was drawn last, by its address; where it ended; and its vertices so far in calls that came in a row.
#[derive(Default)]
struct Repeats {
    mesh: usize,
    end: Mark,
    vertices: usize,
}

/// Memory that is reused from draw to draw.
#[derive(Default)]
pub(super) struct Scratch {
    geometry: crate::geometry::Scratch,
    survivors: Survivors,
    /// The first vertex and the row of each material of a block.
    material_rows: Vec<(u32, u16)>,
    stipple_counter: f32,
    pub words: Vec<u32>,
    pub mesh: Option<Box<Mesh>>,
    pub kept: KeptMeshes,
    pub strip: Option<Box<Strip>>,
    repeats: Repeats,
}

impl Context {
    /// Gets ready to draw primitives of a class, and returns the attributes that their vertices need.
    #[inline]
    pub(super) fn prepare(&mut self, class: Class) -> Outcome<Layout> {
        self.resolve()?;
        Ok(self.resolved.routes[class as usize].1)
    }

    /// Good after [`Self::prepare`].
    pub(super) fn is_on_device(&self, class: Class) -> bool {
        self.resolved.routes[class as usize].0 == Route::Device
    }

    /// Draws the piece that the block holds.
    #[inline]
    pub(super) fn draw_block(&mut self) -> Outcome {
        self.resolve()?;
        if !self.try_to_stream_block() {
            let block = std::mem::take(&mut self.block);
            self.draw_geometry(&block.geometry());
            self.block = block;
        }
        Ok(())
    }

    pub(super) fn draw_mesh(&mut self, mesh: &Mesh) -> Outcome {
        self.resolve()?;
        let geometry = mesh.geometry();
        let (route, inputs) = self.resolved.routes[geometry.class() as usize];
        let (address, last) = (std::ptr::from_ref(mesh).addr(), &self.scratch.repeats);
        let repeated = if (last.mesh, last.end) == (address, self.frame.mark()) { last.vertices } else { 0 };
        if route == Route::Device && !geometry.is_empty() && mesh.is_worth_a_draw(repeated) {
            let (resident, variant) =
                (mesh.resident(&mut self.frame)?, self.variant(Variant::on_device(geometry.class())));
            let inherited = inputs.without(mesh.layout).iter().map(|attribute| self.current[attribute]);
            self.frame.append_instance(self.resolved.state(variant), resident, self.resolved.rows, inherited);
        } else {
            self.draw_geometry(&geometry);
        }
        let vertices = repeated.saturating_add(geometry.vertex_count());
        self.scratch.repeats = Repeats { mesh: address, end: self.frame.mark(), vertices };
        Ok(())
    }

    /// Good after [`Self::resolve`].
    pub(super) fn draw_geometry(&mut self, geometry: &Geometry) {
        match self.resolved.routes[geometry.class() as usize].0 {
            Route::Device if !geometry.is_empty() => self.stream(geometry),
            Route::Host => self.draw_through_host(geometry),
            _ => {}
        }
    }

    fn draw_through_host(&mut self, geometry: &Geometry) {
        let variants = Variant::on_host(geometry.class()).map(|variant| self.variant(variant));
        let multisampled = self.is_multisampled();
        let Self { state, matrices, resolved, scratch, current, .. } = self;
        let units = if self.render_mode == RenderMode::Render { resolved.coordinate_units } else { 1 };
        let assembler = Assembler::new(
            state,
            Transformer::new(state, matrices, resolved.vertex_program.as_ref(), self.config.indexed, units),
        );
        match self.render_mode {
            RenderMode::Select => assembler.run(geometry, current, &mut scratch.geometry, &mut self.selector),
            RenderMode::Feedback => assembler.run(geometry, current, &mut scratch.geometry, &mut self.feedback),
            RenderMode::Render => {
                let draw_states = variants.map(|variant| resolved.state(variant));
                let emitter = Emitter { frame: &mut self.frame, state: draw_states[0], layer: resolved.rows.layer };
                let mut rasterizer = Rasterizer {
                    emitter,
                    draw_states,
                    state,
                    multisampled,
                    stipple_counter: &mut scratch.stipple_counter,
                };
                assembler.run(geometry, current, &mut scratch.geometry, &mut rasterizer);
            }
        }
    }

    /// Where to add triangles in window coordinates, if they can show. Good after [`Self::resolve`].
    pub(super) fn emitter(&mut self, variant: Variant) -> Option<Emitter<'_>> {
        self.variant(variant);
        let can_show = self.resolved.routes[Class::Lines as usize].0 != Route::Nowhere;
        can_show.then_some(Emitter {
            frame: &mut self.frame,
            state: self.resolved.state(variant),
            layer: self.resolved.rows.layer,
        })
    }
}
