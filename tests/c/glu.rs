//! `glbegin::glu` beside the system's GLU and GLUT, which glu.c calls in the same order.

use glbegin::glu::{self, Quadric, Style};
use glbegin::*;

use crate::command::glbegin;
use crate::common::run;
use crate::harness::compile;

fn camera_numbers() -> Vec<f64> {
    let (mut gl, viewport) = (Context::headless(1, 1).unwrap(), [10, 20, 300, 200]);
    gl.matrix_mode(MatrixMode::Projection);
    glu::pick_matrix(&mut gl, [40.0, 50.0], [6.0, 4.0], viewport);
    glu::perspective(&mut gl, 50.0, 1.5, 0.5, 40.0);
    gl.matrix_mode(MatrixMode::Modelview);
    glu::look_at(&mut gl, [1.0, 2.0, 3.0], [-1.0, 0.5, 0.0], [0.2, 1.0, 0.0]);
    glu::ortho_2d(&mut gl, -2.0, 3.0, -1.0, 4.0);
    let view = glu::View { viewport, ..glu::View::current(&mut gl).unwrap() };
    let points = [view.project([0.3, 0.2, 0.1]).unwrap(), view.unproject([30.0, 70.0, 0.8]).unwrap()];
    [&view.projection[..], &view.modelview, points.as_flattened()].concat()
}

fn set_up() -> Context {
    use Capability::*;
    let mut gl = Context::headless(160, 160).unwrap();
    gl.matrix_mode(MatrixMode::Projection);
    gl.ortho(-1.8, 1.8, -1.8, 1.8, -3.0, 3.0);
    gl.matrix_mode(MatrixMode::Modelview);
    gl.rotate(50.0, 1.0, 0.4, 0.2);
    [Light0, DepthTest, CullFace, Normalize].into_iter().for_each(|capability| gl.enable(capability));
    gl.light_model(LightModelParam::Ambient([1.0; 4]));
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::Linear));
    let texels = [[255_u8, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
    gl.tex_image_2d(
        ImageTarget::Texture2D,
        0,
        InternalFormat::Rgba,
        2,
        2,
        0,
        PixelFormat::Rgba,
        PixelType::UnsignedByte,
        &texels,
    );
    gl
}

fn shapes() -> Vec<Picture> {
    let (mut gl, mut pictures, plain) = (set_up(), Vec::new(), Quadric::default());
    let mut show = |gl: &mut Context, draw: &dyn Fn(&mut Context)| {
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
        draw(gl);
        pictures.push(gl.picture().unwrap());
    };
    let [lines, silhouette] = [Style::Line, Style::Silhouette].map(|style| Quadric { style, ..plain });
    for quadric in [Quadric { texture: true, ..plain }, Quadric { inside: true, ..plain }, lines, silhouette] {
        for (capability, is_on) in
            [(Capability::Texture2D, quadric.texture), (Capability::Lighting, quadric.style == Style::Fill)]
        {
            if is_on { gl.enable(capability) } else { gl.disable(capability) }
        }
        show(&mut gl, &|gl| quadric.sphere(gl, 1.5, 18, 9));
        show(&mut gl, &|gl| quadric.cylinder(gl, 1.2, if quadric.inside { 1.2 } else { 0.6 }, 1.3, 18, 3));
        gl.push_matrix();
        gl.rotate(if quadric.inside { 180.0 } else { 0.0 }, 0.0, 1.0, 0.0);
        show(&mut gl, &|gl| quadric.disk(gl, 0.5, 1.5, 10, 2));
        show(&mut gl, &|gl| quadric.partial_disk(gl, 0.3, 1.5, 7, 2, 30.0, -200.0));
        gl.pop_matrix();
    }
    gl.enable(Capability::Lighting);
    show(&mut gl, &|gl| glu::cube(gl, Style::Fill, 1.5));
    for solid in [glu::tetrahedron, glu::octahedron, glu::dodecahedron, glu::icosahedron] {
        show(&mut gl, &|gl| solid(gl, Style::Fill));
    }
    show(&mut gl, &|gl| glu::sphere(gl, Style::Fill, 1.5, 18, 9));
    show(&mut gl, &|gl| glu::cone(gl, Style::Fill, 1.0, 1.5, 18, 3));
    show(&mut gl, &|gl| glu::torus(gl, Style::Fill, 0.4, 1.1, 12, 18));
    gl.front_face(Winding::Cw);
    show(&mut gl, &|gl| glu::teapot(gl, Style::Fill, 1.0));
    gl.front_face(Winding::Ccw);
    show(&mut gl, &|gl| glu::cube(gl, Style::Line, 1.5));
    let star = [[0.0, 1.0], [-0.6, -0.8], [0.95, 0.3], [-0.95, 0.3], [0.6, -0.8]];
    gl.normal([0.0, 0.0, 1.0]);
    show(&mut gl, &|gl| glu::polygon(gl, &[&star[..], &[[-0.1, 0.4], [0.1, 0.4], [0.0, 0.7]]]));
    pictures
}

#[test]
fn matrices_and_shapes_are_those_of_the_systems_glu_and_glut() {
    let (folder, pictures) = (std::path::Path::new(env!("CARGO_TARGET_TMPDIR")), shapes());
    let mut command = glbegin(&["run", "--screenshot", "glu.png", "--frame", &format!("1-{}", pictures.len())]);
    let (printed, _) = run(command.arg(compile("tests/c/glu.c", "-lglut -lGLU -lGL")).current_dir(folder));
    let theirs = Vec::from_iter(printed.split_whitespace().map(|it| it.parse::<f64>().unwrap()));
    let ours = camera_numbers();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5 * b.abs().max(1.0);
    assert!(ours.len() == theirs.len() && ours.iter().zip(&theirs).all(is_near), "{ours:?}\n{theirs:?}");

    // GLUT cuts its quads along the other diagonal, which shades a few pixels otherwise.
    let tolerance = Tolerance { share: 0.005, ..Tolerance::default() };
    let compare = |(number, picture): (u32, Picture)| {
        assert!(picture.pixels().iter().filter(|pixel| pixel[..3] != [0; 3]).count() > 200, "shape {number} is blank");
        picture.compare_with_png(folder.join(format!("glu-{number}.png")), tolerance).err()
    };
    let differences = String::from_iter((1..).zip(pictures).filter_map(compare).map(|error| format!("{error}\n")));
    assert!(differences.is_empty(), "{differences}");
}
