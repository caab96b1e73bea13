//! The raster position (section 2.13).

use glam::Vec4;

use crate::context::Context;
use crate::context::vertices::widen;
use crate::draw::on_host;
use crate::geometry::{Assembler, Transformer, Vertex};
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::component::{Component, saturate, saturate4};
use crate::gl::enums::{FogSource, RenderMode};
use crate::gl::limits::TEXTURE_UNITS;
use crate::state::{DepthMapping, DepthSource};

impl Context {
    /// Sets the raster position by transforming, lighting and clipping a vertex.
    #[doc(alias = "glRasterPos2f", alias = "glRasterPos2i", alias = "glRasterPos3f")]
    pub fn raster_pos<T: Component, const N: usize>(&mut self, position: [T; N]) {
        let position = widen::<2, 4, N>(position.map(T::to_f32));
        self.command(Command::RasterPos, move |gl| {
            let (program, mut given) = (gl.engine.vertex_program(&view!(gl))?, gl.current);
            given[Attribute::POSITION] = position;
            let transformer = Transformer::new(
                &gl.state,
                &gl.matrices,
                on_host(&view!(gl), &program),
                gl.config.indexed,
                (1 << TEXTURE_UNITS) - 1,
            );
            let has_fixed_position = transformer.has_fixed_position();
            let Some(mut vertex) = Assembler::new(&gl.state, transformer).locate(&given)? else {
                gl.state.raster_position.valid = false;
                return Ok(());
            };
            if program.is_none() && gl.state.fog.source != FogSource::FogCoord {
                vertex.fog = vertex.eye.truncate().length();
            }
            let depths = gl.state.depth_mapping();
            let source = match has_fixed_position {
                true => DepthSource { clip_from_object: gl.matrices.clip_from_object(), object: position, depths },
                false => DepthSource::of_clip(vertex.clip, depths),
            };
            gl.set_raster_position(&vertex, source);
            Ok(())
        });
    }

    /// Sets the raster position in window coordinates, with the current values as they are.
    #[doc(alias = "glWindowPos2i", alias = "glWindowPos3f")]
    pub fn window_pos<T: Component, const N: usize>(&mut self, position: [T; N]) {
        let position = widen::<2, 3, N>(position.map(T::to_f32));
        self.command(Command::WindowPos, move |gl| {
            let [near, far] = gl.state.viewport.depth_range.map(|depth| depth as f32);
            let current = &gl.current;
            let primary =
                if gl.config.indexed { current[Attribute::INDEX] } else { saturate4(current[Attribute::COLOR]) };
            let vertex = Vertex {
                position: position.with_z(near + saturate(position.z) * (far - near)),
                colors: [[primary, saturate4(current[Attribute::SECONDARY_COLOR])]; 2],
                tex_coords: std::array::from_fn(|unit| current[Attribute::tex_coord(unit)]),
                fog: if gl.state.fog.source == FogSource::FogCoord { current[Attribute::FOG_COORD].x } else { 0.0 },
                ..Vertex::default()
            };
            let clip = Vec4::W.with_z(2.0 * saturate(position.z) - 1.0);
            let depths = DepthMapping { range: gl.state.viewport.depth_range, ..DepthMapping::default() };
            gl.set_raster_position(&vertex, DepthSource::of_clip(clip, depths));
            Ok(())
        });
    }

    fn set_raster_position(&mut self, vertex: &Vertex, source: DepthSource) {
        let raster = &mut self.state.raster_position;
        (raster.window, raster.valid, raster.distance, raster.tex_coords) =
            (vertex.position, true, vertex.fog, vertex.tex_coords);
        raster.source = source;
        if self.config.indexed {
            raster.index = vertex.colors[0][0].x;
        } else {
            [raster.color, raster.secondary_color] = vertex.colors[0];
        }
        if self.render_mode == RenderMode::Select {
            self.selector.hit(vertex.position.z);
        }
    }
}
