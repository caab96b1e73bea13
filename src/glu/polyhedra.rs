//! GLUT's five regular solids. Each is given by its corners, from which its faces are found.

use std::sync::LazyLock;

use glam::{DVec2, DVec3};

use super::grid::Style;
use crate::{Context, Mode};

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
const CLOSE: f64 = 1e-6;

/// A normal, and corners that wind counterclockwise about it.
type Face = (DVec3, Vec<DVec3>);

/// The faces of a convex solid that has the origin inside.
fn faces_of(corners: impl IntoIterator<Item = DVec3>) -> Vec<Face> {
    let (corners, mut faces) = (&Vec::from_iter(corners), Vec::<Face>::new());
    for (&a, &b, &c) in
        corners.iter().flat_map(|a| corners.iter().flat_map(move |b| corners.iter().map(move |c| (a, b, c))))
    {
        let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
        let height = |corner: &DVec3| normal.dot(*corner - a);
        if corners.iter().all(|corner| height(corner) < CLOSE)
            && !faces.iter().any(|(known, _)| known.distance(normal) < CLOSE)
        {
            let mut face = Vec::from_iter(corners.iter().copied().filter(|it| height(it) > -CLOSE));
            let (across, up) = normal.any_orthonormal_pair();
            let angle = |corner: &DVec3| corner.dot(up).atan2(corner.dot(across));
            face.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            faces.push((normal, face));
        }
    }
    faces
}

/// A point with each choice of signs for its coordinates that are not zero.
fn mirrored(point: DVec3) -> impl Iterator<Item = DVec3> {
    let signs = (0..8).map(|bits| DVec3::from([0, 1, 2].map(|axis| if bits >> axis & 1 == 0 { 1.0 } else { -1.0 })));
    signs
        .filter(move |signs| (0..3).all(|axis| signs[axis] > 0.0 || point[axis] != 0.0))
        .map(move |signs| signs * point)
}

/// A point with its coordinates in each rotation, and with each choice of signs.
fn rotated(x: f64, y: f64, z: f64) -> impl Iterator<Item = DVec3> {
    [[x, y, z], [z, x, y], [y, z, x]].map(DVec3::from).into_iter().flat_map(mirrored)
}

/// The point (1, 0, 0), and a ring of others on the unit sphere at this x, the first of them towards +y.
fn cap(x: f64, count: u32) -> impl Iterator<Item = DVec3> {
    let direction = move |step| DVec2::from_angle(std::f64::consts::TAU * f64::from(step) / f64::from(count));
    let ring = (0..count).map(move |step| direction(step) * (1.0 - x * x).sqrt());
    ring.map(move |place| DVec3::new(x, place.x, place.y)).chain([DVec3::X])
}

fn draw(gl: &mut Context, style: Style, faces: &[Face], scale: f64) {
    let mode = match style {
        Style::Fill => Mode::Polygon,
        Style::Line | Style::Silhouette => Mode::LineLoop,
        Style::Point => Mode::Points,
    };
    for (normal, corners) in faces {
        gl.draw(mode, |block| {
            block.normal(normal.to_array());
            corners.iter().for_each(|&corner| block.vertex((corner * scale).to_array()));
        });
    }
}

/// A cube about the origin, with edges of this length.
#[doc(alias = "glutSolidCube", alias = "glutWireCube")]
pub fn cube(gl: &mut Context, style: Style, size: f64) {
    static FACES: LazyLock<Vec<Face>> = LazyLock::new(|| faces_of(mirrored(DVec3::splat(0.5))));
    draw(gl, style, &FACES, size);
}

/// A tetrahedron with its corners at 1 from the origin.
#[doc(alias = "glutSolidTetrahedron", alias = "glutWireTetrahedron")]
pub fn tetrahedron(gl: &mut Context, style: Style) {
    static FACES: LazyLock<Vec<Face>> = LazyLock::new(|| faces_of(cap(-1.0 / 3.0, 3)));
    draw(gl, style, &FACES, 1.0);
}

/// An octahedron with its corners at 1 from the origin.
#[doc(alias = "glutSolidOctahedron", alias = "glutWireOctahedron")]
pub fn octahedron(gl: &mut Context, style: Style) {
    static FACES: LazyLock<Vec<Face>> = LazyLock::new(|| faces_of(rotated(1.0, 0.0, 0.0)));
    draw(gl, style, &FACES, 1.0);
}

/// A dodecahedron with its corners at √3 from the origin.
#[doc(alias = "glutSolidDodecahedron", alias = "glutWireDodecahedron")]
pub fn dodecahedron(gl: &mut Context, style: Style) {
    static FACES: LazyLock<Vec<Face>> =
        LazyLock::new(|| faces_of(mirrored(DVec3::ONE).chain(rotated(0.0, GOLDEN_RATIO, GOLDEN_RATIO.recip()))));
    draw(gl, style, &FACES, 1.0);
}

/// An icosahedron with its corners at 1 from the origin.
#[doc(alias = "glutSolidIcosahedron", alias = "glutWireIcosahedron")]
pub fn icosahedron(gl: &mut Context, style: Style) {
    static FACES: LazyLock<Vec<Face>> =
        LazyLock::new(|| faces_of(cap(0.2_f64.sqrt(), 5).flat_map(|corner| [corner, -corner])));
    draw(gl, style, &FACES, 1.0);
}
