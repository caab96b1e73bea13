//! Drawing a surface that is given at the points of a grid, as every curved shape is.

use glam::{DVec2, DVec3};

use crate::{Block, Context, Mode};

/// How a shape is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "gluQuadricDrawStyle")]
pub enum Style {
    /// As polygons, like GLUT's solid shapes.
    #[default]
    Fill,
    /// As lines, like GLUT's wire shapes.
    Line,
    /// As lines, without those between two faces that lie in one plane.
    Silhouette,
    /// As a point at each vertex.
    Point,
}

/// The normals that a shape is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "gluQuadricNormals")]
pub enum Normals {
    /// One for each vertex.
    #[default]
    Smooth,
    /// One for each face.
    Flat,
    /// None, so that the current one stays.
    None,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: DVec3,
    pub tex_coord: DVec2,
}

/// Seen from outside, the first axis runs to the right where the second runs up.
pub struct Grid<F> {
    /// The number of faces along each axis.
    pub faces: [u32; 2],
    /// Whether the faces that follow each other along each axis lie in one plane.
    pub is_flat: [bool; 2],
    /// Whether the first axis ends where it began.
    pub is_closed: bool,
    /// Takes a place on the grid, from 0 to 1 on each axis.
    pub vertex: F,
}

impl<F: Fn(DVec2) -> Vertex> Grid<F> {
    pub fn draw(&self, gl: &mut Context, options: super::Quadric) {
        let ([columns, rows], side) = (self.faces, if options.inside { -1.0 } else { 1.0 });
        let at = |column: f64, row: f64| (self.vertex)(DVec2::new(column / f64::from(columns), row / f64::from(rows)));
        let vertices =
            Vec::from_iter((0..=rows).flat_map(|row| (0..=columns).map(move |column| at(column.into(), row.into()))));
        let put = |block: &mut Block, [column, row]: [u32; 2], normal: Option<DVec3>| {
            let vertex = vertices[row as usize * (columns as usize + 1) + column as usize];
            if options.normals != Normals::None {
                block.normal((normal.unwrap_or(vertex.normal) * side).to_array());
            }
            if options.texture {
                block.tex_coord(vertex.tex_coord.to_array());
            }
            block.vertex(vertex.position.to_array());
        };
        let mut draw = |mode, places: &mut dyn Iterator<Item = [u32; 2]>, normal| {
            gl.draw(mode, |block| places.for_each(|place| put(block, place, normal)));
        };
        // A strip has each column's upper vertex first, to wind counterclockwise.
        let pair = |column, row| {
            if options.inside { [[column, row], [column, row + 1]] } else { [[column, row + 1], [column, row]] }
        };
        match options.style {
            Style::Point => {
                draw(Mode::Points, &mut (0..=rows).flat_map(|row| (0..=columns).map(move |column| [column, row])), None)
            }
            Style::Fill if options.normals == Normals::Flat => {
                for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
                    let normal = at(f64::from(column) + 0.5, f64::from(row) + 0.5).normal;
                    draw(
                        Mode::QuadStrip,
                        &mut [column, column + 1].into_iter().flat_map(|column| pair(column, row)),
                        Some(normal),
                    );
                }
            }
            Style::Fill => (0..rows)
                .for_each(|row| draw(Mode::QuadStrip, &mut (0..=columns).flat_map(|column| pair(column, row)), None)),
            Style::Line | Style::Silhouette => {
                let is_shown = |axis: usize, line| {
                    let is_border = [0, self.faces[axis]].contains(&line) && !(axis == 0 && self.is_closed);
                    options.style == Style::Line || !self.is_flat[axis] || is_border
                };
                for row in (0..=rows).filter(|&row| is_shown(1, row)) {
                    draw(Mode::LineStrip, &mut (0..=columns).map(|column| [column, row]), None);
                }
                for column in (u32::from(self.is_closed)..=columns).filter(|&column| is_shown(0, column)) {
                    draw(Mode::LineStrip, &mut (0..=rows).map(|row| [column, row]), None);
                }
            }
        }
    }
}
