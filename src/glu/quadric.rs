//! Surfaces of revolution about the z axis: GLU's quadrics, and GLUT's sphere, cone and torus.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::grid::{Grid, Normals, Style, Vertex};
use super::require;
use crate::Context;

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

/// The direction at a share of a turn counterclockwise. GLUT starts from +x.
fn around_from_x(turn: f64) -> DVec2 {
    DVec2::from_angle((turn % 1.0) * TAU)
}

/// GLU starts from +y.
fn around_from_y(turn: f64) -> DVec2 {
    around_from_x(turn).perp()
}

fn is_drawable(gl: &mut Context, function: &str, lengths: &[f64], slices: u32, stacks: u32) -> bool {
    require(
        gl,
        lengths.iter().all(|length| (0.0..f64::INFINITY).contains(length)),
        function,
        "a length is negative or not finite",
    ) && require(gl, slices >= 2 && stacks >= 1, function, "a shape needs two slices and one stack")
        && require(
            gl,
            u64::from(slices) * u64::from(stacks) <= 1 << 22,
            function,
            "a shape has over four million faces",
        )
}

impl Quadric {
    /// A sphere about the origin. The texture's s goes round from +y, and its t from -z to +z.
    #[doc(alias = "gluSphere")]
    pub fn sphere(self, gl: &mut Context, radius: f64, slices: u32, stacks: u32) {
        self.revolve_sphere(gl, around_from_y, radius, slices, stacks);
    }

    fn revolve_sphere(self, gl: &mut Context, around: fn(f64) -> DVec2, radius: f64, slices: u32, stacks: u32) {
        let vertex = |at: DVec2| {
            let (out, down) = (at.y * PI).sin_cos();
            let normal = (around(at.x) * if at.y < 1.0 { out } else { 0.0 }).extend(-down);
            Vertex { position: normal * radius, normal, tex_coord: at }
        };
        if is_drawable(gl, "sphere", &[radius], slices, stacks) {
            Grid { faces: [slices, stacks], is_flat: [false; 2], is_closed: true, vertex }.draw(gl, self);
        }
    }

    /// The side of a cylinder or a cone, from z = 0 to its height.
    #[doc(alias = "gluCylinder")]
    pub fn cylinder(self, gl: &mut Context, base_radius: f64, top_radius: f64, height: f64, slices: u32, stacks: u32) {
        self.revolve_cylinder(gl, around_from_y, [base_radius, top_radius], height, slices, stacks);
    }

    fn revolve_cylinder(
        self,
        gl: &mut Context,
        around: fn(f64) -> DVec2,
        [base_radius, top_radius]: [f64; 2],
        height: f64,
        slices: u32,
        stacks: u32,
    ) {
        let slope = DVec2::new(height, base_radius - top_radius).normalize_or_zero();
        let vertex = |at: DVec2| Vertex {
            position: (around(at.x) * (base_radius + (top_radius - base_radius) * at.y)).extend(height * at.y),
            normal: (around(at.x) * slope.x).extend(slope.y),
            tex_coord: at,
        };
        if is_drawable(gl, "cylinder", &[base_radius, top_radius, height], slices, stacks) {
            Grid { faces: [slices, stacks], is_flat: [false, true], is_closed: true, vertex }.draw(gl, self);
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
        let (first, turns) = ((start + sweep.clamp(-360.0, 0.0)) / 360.0, sweep.abs().min(360.0) / 360.0);
        let vertex = |at: DVec2| {
            let place = around_from_y(-(first + at.x * turns)) * (inner_radius + (outer_radius - inner_radius) * at.y);
            Vertex { position: place.extend(0.0), normal: DVec3::Z, tex_coord: place / outer_radius / 2.0 + 0.5 }
        };
        if is_drawable(gl, "disk", &[inner_radius, outer_radius - inner_radius], slices, loops) {
            Grid { faces: [slices, loops], is_flat: [true; 2], is_closed: turns == 1.0, vertex }.draw(gl, self);
        }
    }
}

/// GLUT's sphere, about the origin.
#[doc(alias = "glutSolidSphere", alias = "glutWireSphere")]
pub fn sphere(gl: &mut Context, style: Style, radius: f64, slices: u32, stacks: u32) {
    Quadric { style, ..Quadric::default() }.revolve_sphere(gl, around_from_x, radius, slices, stacks);
}

/// GLUT's cone, with its base at z = 0.
#[doc(alias = "glutSolidCone", alias = "glutWireCone")]
pub fn cone(gl: &mut Context, style: Style, radius: f64, height: f64, slices: u32, stacks: u32) {
    let quadric = Quadric { style, ..Quadric::default() };
    if is_drawable(gl, "cone", &[radius, height], slices, stacks) {
        quadric.revolve_cylinder(gl, around_from_x, [radius, 0.0], height, slices, stacks);
        let base = |at: DVec2| Vertex {
            position: (around_from_x(at.x) * radius * at.y).extend(0.0),
            normal: -DVec3::Z,
            tex_coord: at,
        };
        if style == Style::Fill {
            Grid { faces: [slices, 1], is_flat: [true; 2], is_closed: true, vertex: base }.draw(gl, quadric);
        }
    }
}

/// GLUT's torus, about the z axis: a tube with `sides`, bent into a ring of `rings` pieces. It has texture coordinates,
/// with s round the ring and t round the tube.
#[doc(alias = "glutSolidTorus", alias = "glutWireTorus")]
pub fn torus(gl: &mut Context, style: Style, tube_radius: f64, ring_radius: f64, sides: u32, rings: u32) {
    let vertex = |at: DVec2| {
        let (direction, tube) = (around_from_x(at.x), around_from_x(at.y));
        let normal = (direction * tube.x).extend(tube.y);
        Vertex { position: (direction * ring_radius).extend(0.0) + normal * tube_radius, normal, tex_coord: at }
    };
    if is_drawable(gl, "torus", &[tube_radius, ring_radius], rings, sides) {
        let quadric = Quadric { style, texture: true, ..Quadric::default() };
        Grid { faces: [rings, sides], is_flat: [false; 2], is_closed: true, vertex }.draw(gl, quadric);
    }
}
