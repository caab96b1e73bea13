//! A planetary gear train: a sun, three planets that it drives, and the ring that they run in.

use std::f32::consts::TAU;

use glbegin::{BufferMask, Capability, Context, Face, ListMode, MaterialParam, Mode};

const SUN_TEETH: u16 = 12;
const PLANET_TEETH: u16 = 15;
const RING_TEETH: u16 = SUN_TEETH + 2 * PLANET_TEETH;
/// The pitch radius that each tooth adds.
const RADIUS_PER_TOOTH: f32 = 0.1;

/// The display lists of the three kinds of wheel.
pub struct Gears(u32);

fn polar(radius: f32, angle: f32) -> [f32; 2] {
    [radius * angle.cos(), radius * angle.sin()]
}

/// The wall along an outline, facing away from its inside if the outline runs counter-clockwise.
fn wall(gl: &mut Context, outline: &[[f32; 2]]) {
    gl.draw(Mode::Quads, |block| {
        for edge in outline.windows(2) {
            let ([x0, y0], [x1, y1]) = (edge[0], edge[1]);
            block.normal([y1 - y0, x0 - x1, 0.0]);
            [[x0, y0, -0.3], [x1, y1, -0.3], [x1, y1, 0.3], [x0, y0, 0.3]]
                .into_iter()
                .for_each(|corner| block.vertex(corner));
        }
    });
}

/// A wheel between its teeth and a circle, which lies outside them for the ring.
fn wheel(gl: &mut Context, teeth: u16, circle: f32) {
    let pitch = f32::from(teeth) * RADIUS_PER_TOOTH;
    let profile = [(-0.3, -0.2), (-0.12, 0.2), (0.12, 0.2), (0.3, -0.2)];
    let corners = (0..=4 * teeth).map(|corner| {
        let (shift, height) = profile[usize::from(corner % 4)];
        ((f32::from(corner / 4) + shift) * TAU / f32::from(teeth), pitch + height)
    });
    let (toothed, round): (Vec<_>, Vec<_>) =
        corners.map(|(angle, radius)| (polar(radius, angle), polar(circle, angle))).unzip();
    let (mut inner, outer) = if circle < pitch { (round, toothed) } else { (toothed, round) };
    for (side, first, second) in [(1.0, &inner, &outer), (-1.0, &outer, &inner)] {
        gl.normal([0.0, 0.0, side]);
        gl.draw(Mode::QuadStrip, |block| {
            first.iter().zip(second).flat_map(|(a, b)| [a, b]).for_each(|&[x, y]| block.vertex([x, y, 0.3 * side]))
        });
    }
    inner.reverse();
    wall(gl, &inner);
    wall(gl, &outer);
}

impl Gears {
    pub fn new(gl: &mut Context) -> Self {
        let first = gl.gen_lists(3).expect("a context can make three lists");
        for (list, (teeth, circle)) in (first..).zip([(SUN_TEETH, 0.4), (PLANET_TEETH, 0.8), (RING_TEETH, 4.8)]) {
            gl.new_list(list, ListMode::Compile);
            wheel(gl, teeth, circle);
            gl.end_list();
        }
        Self(first)
    }

    /// Draws the train with the planets' carrier turned by `degrees`. The ring stands still.
    pub fn draw(&self, gl: &mut Context, size: [u32; 2], degrees: f32) {
        let [sun, planet, ring] = [SUN_TEETH, PLANET_TEETH, RING_TEETH].map(f32::from);
        gl.clear_color(0.08, 0.09, 0.12, 1.0);
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
        super::set_up_view(gl, size, 16.0);
        gl.enable(Capability::CullFace);
        gl.material(Face::Front, MaterialParam::Specular([0.5, 0.5, 0.5, 1.0]));
        gl.material(Face::Front, MaterialParam::Shininess(30.0));
        gl.rotate(-40.0, 1.0, -0.3, 0.0);

        let mut place = |list, color: [f32; 3], orbit, distance, spin| {
            gl.push_matrix();
            gl.rotate(orbit, 0.0, 0.0, 1.0);
            gl.translate(distance, 0.0, 0.0);
            gl.rotate(spin, 0.0, 0.0, 1.0);
            gl.color(color);
            gl.call_list(self.0 + list);
            gl.pop_matrix();
        };
        place(0, [1.0, 0.75, 0.2], 0.0, 0.0, degrees * (1.0 + ring / sun));
        for orbit in [0.0, 120.0, 240.0] {
            place(1, [0.85, 0.3, 0.25], orbit + degrees, (sun + planet) * RADIUS_PER_TOOTH, -degrees * ring / planet);
        }
        place(2, [0.35, 0.55, 0.8], 0.0, 0.0, 0.0);
    }
}
