//! Evaluators (section 5.1).

use glam::Vec4;

use super::widen;
use crate::context::Context;
use crate::gl::Command;
use crate::gl::component::Component;
use crate::gl::enums::{MapQuery, MapTarget, Mode, PolygonMode};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, OutOfMemory, Outcome, accept, require};
use crate::gl::limits::{EVAL_ORDER, MESH_POINTS};
use crate::gl::value::Value;
use crate::state::{Grid, State};
use crate::vertex::evaluator::Map;

/// One parameter of a map: its domain, how many numbers lie between its control points, and how many of those there are.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub domain: [f32; 2],
    pub stride: u32,
    pub order: u32,
}

fn grid(segments: u32, from: f32, to: f32) -> Outcome<Grid> {
    require(segments > 0, InvalidValue, "a grid has at least one segment")
        .map(|()| Grid { segments, domain: [from, to] })
}

fn on_grid2(state: &State, i: i32, j: i32) -> [f32; 2] {
    [state.grid2[0].at(i), state.grid2[1].at(j)]
}

fn mesh_points(columns: [i32; 2], rows: [i32; 2]) -> Outcome<u64> {
    let [width, height] = [columns, rows].map(|[first, last]| (i64::from(last) - i64::from(first) + 1).max(0) as u64);
    let points = width.saturating_mul(height);
    require(points <= MESH_POINTS, OutOfMemory, "the mesh has too many points").map(|()| points)
}

impl Context {
    /// Sets a map of one parameter. `stride` counts the numbers from one control point to the next.
    #[doc(alias = "glMap1f", alias = "glMap1d")]
    pub fn map1<T: Component>(&mut self, target: MapTarget, u1: f32, u2: f32, stride: u32, order: u32, points: &[T]) {
        self.set_map(target, &[Axis { domain: [u1, u2], stride, order }], |index| points.get(index).copied());
    }

    /// Sets a map of two parameters.
    #[doc(alias = "glMap2f", alias = "glMap2d")]
    pub fn map2<T: Component>(
        &mut self,
        target: MapTarget,
        u1: f32,
        u2: f32,
        u_stride: u32,
        u_order: u32,
        v1: f32,
        v2: f32,
        v_stride: u32,
        v_order: u32,
        points: &[T],
    ) {
        let axes = [
            Axis { domain: [u1, u2], stride: u_stride, order: u_order },
            Axis { domain: [v1, v2], stride: v_stride, order: v_order },
        ];
        self.set_map(target, &axes, |index| points.get(index).copied());
    }

    /// `number` is asked only for the numbers that belong to control points.
    pub(crate) fn set_map<T: Component>(
        &mut self,
        target: MapTarget,
        axes: &[Axis],
        number: impl Fn(usize) -> Option<T>,
    ) {
        let gather = || {
            accept(target.dimensions() == axes.len(), target, "the map has another number of parameters")?;
            for axis in axes {
                require(axis.domain[0] != axis.domain[1], InvalidValue, "the domain is empty")?;
                require((1..=EVAL_ORDER).contains(&axis.order), InvalidValue, "the order is outside 1 to 30")?;
                require(axis.stride as usize >= target.components(), InvalidValue, "the control points overlap")?;
            }
            let u = axes[0];
            let v = axes.get(1).copied().unwrap_or(Axis { domain: [0.0, 1.0], stride: 0, order: 1 });
            let mut points = vec![Vec4::W; (u.order * v.order) as usize];
            for (index, point) in (0..).zip(&mut points) {
                let start =
                    (index / v.order) as usize * u.stride as usize + (index % v.order) as usize * v.stride as usize;
                for component in 0..target.components() {
                    point[component] = number(start + component)
                        .ok_or(InvalidOperation.because("control points are missing"))?
                        .to_f32();
                }
            }
            Ok(Map { order: [u.order, v.order], domain: [u.domain, v.domain], points })
        };
        let map: Outcome<Map> = gather();
        self.command(if axes.len() == 1 { Command::Map1 } else { Command::Map2 }, move |gl| {
            let map = map.clone()?;
            require(
                gl.state.texturing.active == 0,
                InvalidOperation,
                "maps are set only while texture unit 0 is active",
            )?;
            gl.maps.0[target as usize] = map;
            Ok(())
        });
    }

    /// A map's control points, order or domain.
    #[doc(alias = "glGetMapfv")]
    pub fn get_map(&mut self, target: MapTarget, query: MapQuery) -> Result<Value, GlError> {
        self.query(Command::GetMap, |gl| {
            let (map, axes) = (&gl.maps.0[target as usize], target.dimensions());
            Ok(match query {
                MapQuery::Coeff => Value::list(
                    map.points.iter().flat_map(|point| point.to_array().into_iter().take(target.components())),
                ),
                MapQuery::Order => Value::list(map.order.into_iter().take(axes)),
                MapQuery::Domain => Value::list(map.domain.into_iter().take(axes).flatten()),
            })
        })
    }

    /// Sets the grid of [`eval_point1`](Self::eval_point1) and [`eval_mesh1`](Self::eval_mesh1).
    #[doc(alias = "glMapGrid1f")]
    pub fn map_grid1(&mut self, segments: u32, u1: f32, u2: f32) {
        self.command(Command::MapGrid1, move |gl| grid(segments, u1, u2).map(|grid| gl.state.grid1 = grid));
    }

    /// Sets the grid of [`eval_point2`](Self::eval_point2) and [`eval_mesh2`](Self::eval_mesh2).
    #[doc(alias = "glMapGrid2f")]
    pub fn map_grid2(&mut self, u_segments: u32, u1: f32, u2: f32, v_segments: u32, v1: f32, v2: f32) {
        self.command(Command::MapGrid2, move |gl| {
            gl.state.grid2 = [grid(u_segments, u1, u2)?, grid(v_segments, v1, v2)?];
            Ok(())
        });
    }

    /// The vertex takes what the maps give, and the current values stay as they are.
    fn evaluate<const N: usize>(&mut self, parameters: [f32; N]) {
        let (current, at) = (self.current, widen::<1, 2, N>(parameters));
        if let Some(position) = self.maps.evaluate(self.state.enabled, N, [at.x, at.y], &mut self.current) {
            self.emit_vertex(position);
        }
        self.current = current;
    }

    fn eval_command<const N: usize>(
        &mut self,
        command: Command,
        parameters: impl Fn(&State) -> [f32; N] + Send + Sync + 'static,
    ) {
        self.command(command, move |gl| {
            gl.evaluate(parameters(&gl.state));
            Ok(())
        });
    }

    /// Adds the vertex that the enabled maps give for (u) or (u, v).
    #[doc(alias = "glEvalCoord1f", alias = "glEvalCoord2f")]
    pub fn eval_coord<T: Component, const N: usize>(&mut self, parameters: [T; N]) {
        self.eval_command(Command::EvalCoord, move |_| parameters.map(T::to_f32));
    }

    /// Adds the vertex at a point of the one-dimensional grid.
    #[doc(alias = "glEvalPoint1")]
    pub fn eval_point1(&mut self, i: i32) {
        self.eval_command(Command::EvalPoint1, move |state| [state.grid1.at(i)]);
    }

    /// Adds the vertex at a point of the two-dimensional grid.
    #[doc(alias = "glEvalPoint2")]
    pub fn eval_point2(&mut self, i: i32, j: i32) {
        self.eval_command(Command::EvalPoint2, move |state| on_grid2(state, i, j));
    }

    /// Draws the points or the line through a range of the one-dimensional grid.
    #[doc(alias = "glEvalMesh1")]
    pub fn eval_mesh1(&mut self, mode: PolygonMode, first: i32, last: i32) {
        self.command(Command::EvalMesh1, move |gl| {
            accept(mode != PolygonMode::Fill, mode, "a curve cannot be filled")?;
            mesh_points([first, last], [0, 0])?;
            let mode = if mode == PolygonMode::Point { Mode::Points } else { Mode::LineStrip };
            gl.draw_with(mode, |gl| (first..=last).for_each(|i| gl.evaluate([gl.state.grid1.at(i)])))
        });
    }

    /// Draws the points, lines or quads of a range of the two-dimensional grid.
    #[doc(alias = "glEvalMesh2")]
    pub fn eval_mesh2(&mut self, mode: PolygonMode, i1: i32, i2: i32, j1: i32, j2: i32) {
        self.command(Command::EvalMesh2, move |gl| {
            if mesh_points([i1, i2], [j1, j2])? == 0 {
                return Ok(());
            }
            let point = |gl: &mut Self, i, j| gl.evaluate(on_grid2(&gl.state, i, j));
            let row = |gl: &mut Self, j| (i1..=i2).for_each(|i| point(gl, i, j));
            let column = |gl: &mut Self, i| (j1..=j2).for_each(|j| point(gl, i, j));
            let strip = |gl: &mut Self, j: i32| (i1..=i2).for_each(|i| (j..=j + 1).for_each(|j| point(gl, i, j)));
            match mode {
                PolygonMode::Point => gl.draw_with(Mode::Points, |gl| (j1..=j2).for_each(|j| row(gl, j))),
                PolygonMode::Fill => (j1..j2).try_for_each(|j| gl.draw_with(Mode::QuadStrip, |gl| strip(gl, j))),
                PolygonMode::Line => {
                    (j1..=j2).try_for_each(|j| gl.draw_with(Mode::LineStrip, |gl| row(gl, j)))?;
                    (i1..=i2).try_for_each(|i| gl.draw_with(Mode::LineStrip, |gl| column(gl, i)))
                }
            }
        });
    }
}
