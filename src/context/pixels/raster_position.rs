//! The raster position (section 2.13).

use crate::context::Context;
use crate::context::vertices::widen;
use crate::geometry::{Assembler, Transformer, Vertex};
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::component::{Component, saturate, saturate4};
use crate::gl::enums::{FogSource, ProgramTarget, RenderMode};
use crate::gl::limits::TEXTURE_UNITS;

impl Context {
    /// Sets the raster position by transforming, lighting and clipping a vertex.
    #[doc(alias = "glRasterPos2f", alias = "glRasterPos2i", alias = "glRasterPos3f")]
    pub fn raster_pos<T: Component, const N: usize>(&mut self, position: [T; N]) {
        let position = widen::<2, 4, N>(position.map(T::to_f32));
        self.command(Command::RasterPos, move |gl| {
            let (program, mut given) = (view!(gl).enabled_program(ProgramTarget::Vertex)?, gl.current);
            given[Attribute::POSITION] = position;
            let transformer = Transformer::new(
                &gl.state,
                &gl.matrices,
                program.as_ref(),
                gl.config.indexed,
                (1 << TEXTURE_UNITS) - 1,
            );
            let located = Assembler::new(&gl.state, transformer).locate(&given);
            match located {
                Some(vertex) if program.is_some() || gl.state.fog.source == FogSource::FogCoord => {
                    gl.set_raster_position(&vertex)
                }
                Some(vertex) => gl.set_raster_position(&Vertex { fog: vertex.eye.truncate().length(), ..vertex }),
                None => gl.state.raster_position.valid = false,
            }
            Ok(())
        });
    }

    /// Sets the raster position in window coordinates, with the current values as they are.
    #[doc(alias = "glWindowPos2i", alias = "glWindowPos3f")]
    pub fn window_pos<T: Component, const N: usize>(&mut self, position: [T; N]) {
        let position = widen::<2, 3, N>(position.map(T::to_f32));
        self.command(Command::WindowPos, move |gl| {
            let ([near, far], current) = (gl.state.viewport.depth_range.map(|depth| depth as f32), &gl.current);
            let primary =
                if gl.config.indexed { current[Attribute::INDEX] } else { saturate4(current[Attribute::COLOR]) };
            let vertex = Vertex {
                position: position.with_z(near + saturate(position.z) * (far - near)),
                colors: [[primary, saturate4(current[Attribute::SECONDARY_COLOR])]; 2],
                tex_coords: std::array::from_fn(|unit| current[Attribute::tex_coord(unit)]),
                fog: if gl.state.fog.source == FogSource::FogCoord { current[Attribute::FOG_COORD].x } else { 0.0 },
                ..Vertex::default()
            };
            gl.set_raster_position(&vertex);
            Ok(())
        });
    }

    fn set_raster_position(&mut self, vertex: &Vertex) {
        let raster = &mut self.state.raster_position;
        (raster.window, raster.valid, raster.distance, raster.tex_coords) =
            (vertex.position, true, vertex.fog, vertex.tex_coords);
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
