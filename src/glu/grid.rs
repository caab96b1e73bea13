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

/// How GLU's shapes are drawn. `slices` go round the z axis, and `stacks` along it.
///
/// ```
/// # let mut gl = glbegin::Context::headless(1, 1)?;
/// use glbegin::glu::Quadric;
///
/// Quadric { texture: true, ..Quadric::default() }.sphere(&mut gl, 1.0, 32, 16);
/// # Ok::<(), glbegin::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "gluNewQuadric")]
pub struct Quadric {
    /// Polygons, lines or points.
    pub style: Style,
    /// The normals to give.
    pub normals: Normals,
    /// Whether to give texture coordinates.
    #[doc(alias = "gluQuadricTexture")]
    pub texture: bool,
    /// Whether the faces and the normals point inwards; or for a disk, towards -z.
    #[doc(alias = "gluQuadricOrientation")]
    pub inside: bool,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: DVec3,
    pub tex_coord: DVec2,
}

/// One of a grid's two axes.
#[derive(Clone, Copy)]
pub struct Axis {
    pub faces: u32,
    /// The angle at its start, and how far that goes on, in turns counterclockwise from +x.
    pub turns: [f64; 2],
    /// Whether the faces along it lie in one plane.
    pub is_flat: bool,
}

/// A place on an axis.
#[derive(Clone, Copy)]
pub struct Step {
    /// From 0 to 1.
    pub share: f64,
    /// The cosine and the sine of the angle there.
    pub direction: DVec2,
}

impl Axis {
    pub fn arc(faces: u32, start: f64, sweep: f64) -> Self {
        Self { faces, turns: [start, sweep], is_flat: false }
    }

    pub fn straight(faces: u32) -> Self {
        Self { faces, turns: [0.0; 2], is_flat: true }
    }

    fn step(self, place: f64) -> Step {
        let (share, [start, sweep]) = (place / f64::from(self.faces), self.turns);
        // A whole turn ends exactly where it began.
        Step { share, direction: DVec2::from_angle((start + (share * sweep).fract()) * std::f64::consts::TAU) }
    }

    /// The lines across it that a style shows.
    fn lines(self, style: Style) -> impl Iterator<Item = usize> {
        let is_closed = self.turns[1].abs() == 1.0;
        let is_shown =
            move |&line: &u32| style == Style::Line || !self.is_flat || !is_closed && [0, self.faces].contains(&line);
        (u32::from(is_closed)..=self.faces).filter(is_shown).map(|line| line as usize)
    }
}

/// Draws a surface. Seen from outside, the first axis runs to the right where the second runs up.
pub fn draw(gl: &mut Context, options: Quadric, [across, up]: [Axis; 2], vertex: impl Fn(Step, Step) -> Vertex) {
    let [columns, rows] = [across, up].map(|axis| Vec::from_iter((0..=axis.faces).map(|line| axis.step(line.into()))));
    let put = |block: &mut Block, column: Step, row: Step, normal: Option<DVec3>| {
        let vertex = vertex(column, row);
        if options.normals != Normals::None {
            block.normal((normal.unwrap_or(vertex.normal) * if options.inside { -1.0 } else { 1.0 }).to_array());
        }
        if options.texture {
            block.tex_coord(vertex.tex_coord.to_array());
        }
        block.vertex(vertex.position.to_array());
    };
    let lattice = |gl: &mut Context, mode, columns: &[Step], rows: &[Step], normal| {
        gl.draw(mode, |block| {
            columns.iter().for_each(|&column| rows.iter().for_each(|&row| put(block, column, row, normal)))
        });
    };
    match options.style {
        Style::Point => lattice(gl, Mode::Points, &columns, &rows, None),
        Style::Line | Style::Silhouette => {
            up.lines(options.style).for_each(|row| lattice(gl, Mode::LineStrip, &columns, &rows[row..=row], None));
            across
                .lines(options.style)
                .for_each(|column| lattice(gl, Mode::LineStrip, &columns[column..=column], &rows, None));
        }
        Style::Fill => {
            for (row, &[lower, upper]) in (0..).zip(rows.array_windows()) {
                // A strip has each column's upper vertex first, to wind counterclockwise.
                let pair = if options.inside { [lower, upper] } else { [upper, lower] };
                if options.normals != Normals::Flat {
                    lattice(gl, Mode::QuadStrip, &columns, &pair, None);
                    continue;
                }
                for (column, sides) in (0..).zip(columns.windows(2)) {
                    let middle = vertex(across.step(f64::from(column) + 0.5), up.step(f64::from(row) + 0.5));
                    lattice(gl, Mode::QuadStrip, sides, &pair, Some(middle.normal));
                }
            }
        }
    }
}
