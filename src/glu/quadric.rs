//! Surfaces of revolution about the z axis: GLU's quadrics, and GLUT's sphere, cone and torus.

use glam::{DVec2, DVec3};

use super::grid::{self, Axis, Quadric, Step, Style, Vertex};
use super::require;
use crate::Context;

/// Where the first slice lies, in turns from +x.
const GLU_SEAM: f64 = 0.25;
const GLUT_SEAM: f64 = 0.0;
const MOST_STEPS: u32 = 1 << 16;

fn is_drawable(gl: &mut Context, function: &str, lengths: &[f64], slices: u32, stacks: u32) -> bool {
    let has_lengths = lengths.iter().all(|length| (0.0..f64::INFINITY).contains(length));
    let has_steps = (2..=MOST_STEPS).contains(&slices) && (1..=MOST_STEPS).contains(&stacks);
    require(gl, has_lengths, function, "a length is negative or not finite")
        && require(gl, has_steps, function, "a shape has from two slices and one stack to 65,536 of each")
}

fn shares(column: Step, row: Step) -> DVec2 {
    DVec2::new(column.share, row.share)
}

fn draw_sphere(gl: &mut Context, options: Quadric, seam: f64, radius: f64, slices: u32, stacks: u32) {
    if is_drawable(gl, "sphere", &[radius], slices, stacks) {
        grid::draw(gl, options, [Axis::arc(slices, seam, 1.0), Axis::arc(stacks, -0.25, 0.5)], |column, row| {
            let normal = (column.direction * row.direction.x).extend(row.direction.y);
            Vertex { position: normal * radius, normal, tex_coord: shares(column, row) }
        });
    }
}

fn draw_cylinder(gl: &mut Context, options: Quadric, axes: [Axis; 2], [base, top]: [f64; 2], height: f64) {
    let slope = DVec2::new(height, base - top).normalize_or_zero();
    grid::draw(gl, options, axes, |column, row| Vertex {
        position: (column.direction * (base + (top - base) * row.share)).extend(height * row.share),
        normal: (column.direction * slope.x).extend(slope.y),
        tex_coord: shares(column, row),
    });
}

/// `around` goes clockwise.
fn draw_disk(gl: &mut Context, options: Quadric, around: Axis, loops: u32, [inner, outer]: [f64; 2]) {
    grid::draw(gl, options, [Axis { is_flat: true, ..around }, Axis::straight(loops)], |column, row| {
        let place = column.direction * (inner + (outer - inner) * row.share);
        Vertex { position: place.extend(0.0), normal: DVec3::Z, tex_coord: place / outer / 2.0 + 0.5 }
    });
}

impl Quadric {
    /// A sphere about the origin. The texture's s goes round from +y, and its t from -z to +z.
    #[doc(alias = "gluSphere")]
    pub fn sphere(self, gl: &mut Context, radius: f64, slices: u32, stacks: u32) {
        draw_sphere(gl, self, GLU_SEAM, radius, slices, stacks);
    }

    /// The side of a cylinder or a cone, from z = 0 to its height.
    #[doc(alias = "gluCylinder")]
    pub fn cylinder(self, gl: &mut Context, base_radius: f64, top_radius: f64, height: f64, slices: u32, stacks: u32) {
        if is_drawable(gl, "cylinder", &[base_radius, top_radius, height], slices, stacks) {
            draw_cylinder(
                gl,
                self,
                [Axis::arc(slices, GLU_SEAM, 1.0), Axis::straight(stacks)],
                [base_radius, top_radius],
                height,
            );
        }
    }

    /// A disk in the plane z = 0, with a hole unless the inner radius is 0. `loops` are its rings of faces.
    #[doc(alias = "gluDisk")]
    pub fn disk(self, gl: &mut Context, inner_radius: f64, outer_radius: f64, slices: u32, loops: u32) {
        self.partial_disk(gl, inner_radius, outer_radius, slices, loops, 0.0, 360.0);
    }

    /// A part of a disk. Its angles are in degrees, clockwise from +y.
    #[doc(alias = "gluPartialDisk")]
    pub fn partial_disk(
        self,
        gl: &mut Context,
        inner_radius: f64,
        outer_radius: f64,
        slices: u32,
        loops: u32,
        start: f64,
        sweep: f64,
    ) {
        let first = (start + sweep.clamp(-360.0, 0.0)) / 360.0;
        let turns = sweep.abs().min(360.0) / 360.0;
        if is_drawable(gl, "disk", &[inner_radius, outer_radius - inner_radius], slices, loops) {
            draw_disk(gl, self, Axis::arc(slices, GLU_SEAM - first, -turns), loops, [inner_radius, outer_radius]);
        }
    }
}

/// GLUT's sphere, about the origin.
#[doc(alias = "glutSolidSphere", alias = "glutWireSphere")]
pub fn sphere(gl: &mut Context, style: Style, radius: f64, slices: u32, stacks: u32) {
    draw_sphere(gl, Quadric { style, ..Quadric::default() }, GLUT_SEAM, radius, slices, stacks);
}

/// GLUT's cone, with its base at z = 0.
#[doc(alias = "glutSolidCone", alias = "glutWireCone")]
pub fn cone(gl: &mut Context, style: Style, radius: f64, height: f64, slices: u32, stacks: u32) {
    let options = Quadric { style, ..Quadric::default() };
    if is_drawable(gl, "cone", &[radius, height], slices, stacks) {
        draw_cylinder(gl, options, [Axis::arc(slices, GLUT_SEAM, 1.0), Axis::straight(stacks)], [radius, 0.0], height);
        if style == Style::Fill {
            draw_disk(gl, Quadric { inside: true, ..options }, Axis::arc(slices, GLUT_SEAM, -1.0), 1, [0.0, radius]);
        }
    }
}

/// GLUT's torus, about the z axis: a tube with `sides`, bent into a ring of `rings` pieces. It has texture coordinates,
/// with s round the ring and t round the tube.
#[doc(alias = "glutSolidTorus", alias = "glutWireTorus")]
pub fn torus(gl: &mut Context, style: Style, tube_radius: f64, ring_radius: f64, sides: u32, rings: u32) {
    let options = Quadric { style, texture: true, ..Quadric::default() };
    if is_drawable(gl, "torus", &[tube_radius, ring_radius], rings, sides) {
        grid::draw(gl, options, [rings, sides].map(|faces| Axis::arc(faces, GLUT_SEAM, 1.0)), |ring, side| {
            let normal = (ring.direction * side.direction.x).extend(side.direction.y);
            let position = (ring.direction * ring_radius).extend(0.0) + normal * tube_radius;
            Vertex { position, normal, tex_coord: shares(ring, side) }
        });
    }
}
