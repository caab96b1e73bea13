//! A lit, textured torus in fog, with mipmaps and highlights that are added after texturing.

mod common;

use glbegin::*;

fn main() -> common::Outcome {
    let mut gl = Context::builder(480, 360).multisample(true).build()?;
    let checks: Vec<[u8; 3]> = (0..256 * 256)
        .map(|at| if (at / 16 + at / (32 * 256)) % 2 == 0 { [240, 230, 200] } else { [30, 110, 140] })
        .collect();
    let (target, format) = (ImageTarget::Texture2D, PixelFormat::Rgb);
    glu::build_2d_mipmaps(&mut gl, target, InternalFormat::Rgb, 256, 256, format, PixelType::UnsignedByte, &checks);
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::LinearMipmapLinear));
    gl.enable(Capability::Texture2D);

    gl.material(Face::Front, MaterialParam::Specular([1.0; 4]));
    gl.material(Face::Front, MaterialParam::Shininess(24.0));
    gl.light_model(LightModelParam::ColorControl(ColorControl::SeparateSpecularColor));
    for param in [FogParam::Mode(FogMode::Linear), FogParam::Start(6.0), FogParam::End(12.0)] {
        gl.fog(param);
    }
    gl.enable(Capability::Fog);

    gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
    common::set_up_view(&mut gl, [480, 360], 8.0);
    gl.rotate(-55.0, 1.0, 0.2, 0.0);
    glu::torus(&mut gl, glu::Style::Fill, 0.7, 1.7, 32, 32);
    common::save(&mut gl, "textured")
}
