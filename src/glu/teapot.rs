//! The Utah teapot, from Martin Newell's control points. In these, z is up.

use glam::{DVec2, DVec3};

use super::grid::{self, Axis, Quadric, Step, Style, Vertex};
use crate::Context;

/// How far along a circle's tangents the inner control points of a quarter lie.
const TANGENT: f64 = 0.56;
/// The height that goes to the origin.
const MIDDLE: f64 = 1.575;
/// The faces along each side of a patch.
const STEPS: u32 = 7;

/// The radius and the height of each control point, from the top down: of the lid; and of the rim, body and bottom.
const PROFILES: [&[[f64; 2]]; 2] = [
    &[[0.0, 3.15], [0.8, 3.15], [0.0, 2.85], [0.2, 2.7], [0.4, 2.55], [1.3, 2.55], [1.3, 2.4]],
    &[
        [1.4, 2.4],
        [1.3375, 2.53125],
        [1.4375, 2.53125],
        [1.5, 2.4],
        [1.75, 1.875],
        [2.0, 1.35],
        [2.0, 0.9],
        [2.0, 0.45],
        [1.5, 0.225],
        [1.5, 0.15],
        [1.5, 0.075],
        [1.425, 0.0],
        [0.0, 0.0],
    ],
];

/// The handle and the spout. Each row is a section: the x and z of one edge and of the other, and its bulge in y.
const TUBES: [[[f64; 5]; 7]; 2] = [
    [
        [-1.6, 2.025, -1.5, 2.25, 0.3],
        [-2.3, 2.025, -2.5, 2.25, 0.3],
        [-2.7, 2.025, -3.0, 2.25, 0.3],
        [-2.7, 1.8, -3.0, 1.8, 0.3],
        [-2.7, 1.575, -3.0, 1.35, 0.3],
        [-2.5, 1.125, -2.65, 0.9375, 0.3],
        [-2.0, 0.9, -1.9, 0.6, 0.3],
    ],
    [
        [1.7, 1.425, 1.7, 0.6, 0.66],
        [2.6, 1.425, 3.1, 0.825, 0.66],
        [2.3, 2.1, 2.4, 2.025, 0.25],
        [2.7, 2.4, 3.3, 2.4, 0.25],
        [2.8, 2.475, 3.525, 2.49375, 0.25],
        [2.9, 2.475, 3.45, 2.5125, 0.15],
        [2.8, 2.4, 3.2, 2.4, 0.15],
    ],
];

/// A point of a cubic Bézier curve, and the curve's direction there.
fn bezier([a, b, c, d]: [DVec3; 4], t: f64) -> [DVec3; 2] {
    let [ab, bc, cd] = [a.lerp(b, t), b.lerp(c, t), c.lerp(d, t)];
    let [first, second] = [ab.lerp(bc, t), bc.lerp(cd, t)];
    [first.lerp(second, t), second - first]
}

/// A point of a patch, and a vector along its normal.
fn evaluate(rows: [[DVec3; 4]; 4], at: DVec2) -> [DVec3; 2] {
    let curves = rows.map(|row| bezier(row, at.x));
    let [position, along] = bezier(curves.map(|it| it[0]), at.y);
    let [across, _] = bezier(curves.map(|it| it[1]), at.y);
    [position, across.cross(along)]
}

fn patches() -> impl Iterator<Item = [[DVec3; 4]; 4]> {
    fn pieces<T: Copy>(rows: &[T]) -> impl Iterator<Item = [T; 4]> {
        rows.array_windows().step_by(3).copied()
    }
    let quarter = |start: DVec2, [radius, z]: [f64; 2]| {
        let end = -start.perp();
        [start, start + end * TANGENT, start * TANGENT + end, end].map(|place| (place * radius).extend(z))
    };
    let half = |side: f64, [x0, z0, x1, z1, bulge]: [f64; 5]| {
        let mut row = [[x0, 0.0, z0], [x0, side * bulge, z0], [x1, side * bulge, z1], [x1, 0.0, z1]].map(DVec3::from);
        if side > 0.0 {
            row.reverse();
        }
        row
    };
    let turned = PROFILES.into_iter().flat_map(pieces).flat_map(move |rows| {
        [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(|start| rows.map(|row| quarter(start, row)))
    });
    let mirrored = TUBES
        .iter()
        .flat_map(|tube| pieces(tube))
        .flat_map(move |rows| [-1.0, 1.0].map(|side| rows.map(|row| half(side, row))));
    turned.chain(mirrored)
}

/// GLUT's teapot, with y up and its spout towards +x. Its body has a radius of `size`. Each patch has the whole texture.
///
/// As in GLUT, its faces wind clockwise: for culling, draw it under `front_face(Winding::Cw)`.
#[doc(alias = "glutSolidTeapot", alias = "glutWireTeapot")]
pub fn teapot(gl: &mut Context, style: Style, size: f64) {
    let upright = |vector: DVec3| DVec3::new(vector.x, vector.z, -vector.y);
    for rows in patches() {
        let vertex = |column: Step, row: Step| {
            let at = DVec2::new(1.0 - column.share, row.share);
            // A patch that narrows to a point has no normal there, so the normal is taken just beside it.
            let [position, _] = evaluate(rows, at);
            let [_, normal] = evaluate(rows, at.clamp(DVec2::splat(1e-6), DVec2::splat(1.0 - 1e-6)));
            Vertex {
                position: upright(position - DVec3::Z * MIDDLE) * size / 2.0,
                normal: upright(normal.normalize_or_zero()),
                tex_coord: at,
            }
        };
        let options = Quadric { style, texture: true, ..Quadric::default() };
        grid::draw(gl, options, [Axis::arc(STEPS, 0.0, 0.0); 2], vertex);
    }
}
