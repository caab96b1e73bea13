//! Writes an ATI fragment shader as the text of an ARB fragment program.
//!
//! The registers are `r0` to `r5`. Their next values wait in `n0` to `n5` until all that reads the old ones has done so.

use super::{Operation, Routing, Shader, Variant};
use crate::gl::enums::*;

pub fn to_text(shader: &Shader, variant: Variant) -> String {
    let fog = variant.fog.map_or("", |mode| match mode {
        FogMode::Linear => "OPTION ARB_fog_linear;",
        FogMode::Exp => "OPTION ARB_fog_exp;",
        FogMode::Exp2 => "OPTION ARB_fog_exp2;",
    });
    let mut text = format!("!!ARBfp1.0 {fog}\nTEMP r0, r1, r2, r3, r4, r5, n0, n1, n2, n3, n4, n5, a0, a1, a2;\n");
    for pass in &shader.passes {
        let routings =
            || pass.routings.iter().enumerate().filter_map(|(register, routing)| Some((register, (*routing)?)));
        text.extend(routings().map(|(register, each)| routing(register, each, variant.targets[register])));
        text.extend(routings().map(|(register, _)| format!("MOV r{register}, n{register};\n")));
        for pair in &pass.instructions {
            let halves = || pair.iter().flatten().enumerate();
            text.extend(halves().map(|(half, each)| operation(shader, half, each)));
            text.extend(halves().map(|(half, each)| write_back(half, each)));
        }
    }
    text + "MOV result.color, r0;\nEND"
}

fn routing(register: usize, routing: Routing, target: Option<TextureTarget>) -> String {
    let source = match routing.register() {
        Some(register) => format!("r{register}"),
        None => format!("fragment.texcoord[{}]", routing.coordinate as usize),
    };
    let (next, third) = (format!("n{register}"), if routing.takes_q() { 'w' } else { 'z' });
    let mut text = format!("SWZ {next}, {source}, x, y, {third}, 1;\n");
    if matches!(routing.swizzle, AtiSwizzle::StrDr | AtiSwizzle::StqDq) {
        text += &format!("RCP {next}.z, {next}.z;\nMUL {next}.xy, {next}, {next}.z;\n");
    }
    let target = match target {
        _ if !routing.samples => return text,
        None => return format!("MOV {next}, {{0, 0, 0, 1}};\n"),
        Some(TextureTarget::Texture1D) => "1D",
        Some(TextureTarget::Texture3D) => "3D",
        Some(TextureTarget::CubeMap) => "CUBE",
        Some(TextureTarget::Rectangle) => "RECT",
        Some(_) => "2D",
    };
    text + &format!("TEX {next}, {next}, texture[{register}], {target};\n")
}

/// Leaves the argument in `a0`, `a1` or `a2`.
fn argument(shader: &Shader, number: usize, AtiArgument(source, replicate, modifier): AtiArgument) -> String {
    let source = match (source, AtiConstant::from_gl(source.to_gl())) {
        (_, Some(constant)) => match shader.constants[constant as usize] {
            Some(own) => format!("{{{:e}, {:e}, {:e}, {:e}}}", own.x, own.y, own.z, own.w),
            None => format!("program.env[{}]", constant as usize),
        },
        (AtiSource::Zero, _) => "{0, 0, 0, 0}".to_owned(),
        (AtiSource::One, _) => "{1, 1, 1, 1}".to_owned(),
        (AtiSource::PrimaryColor, _) => "fragment.color".to_owned(),
        (AtiSource::SecondaryInterpolator, _) => "fragment.color.secondary".to_owned(),
        (register, _) => format!("r{}", register as usize),
    };
    let steps = [
        (AtiArgumentModifier::COMPLEMENT, "SUB $, 1, $;\n"),
        (AtiArgumentModifier::BIAS, "SUB $, $, 0.5;\n"),
        (AtiArgumentModifier::TWICE, "ADD $, $, $;\n"),
        (AtiArgumentModifier::NEGATE, "MOV $, -$;\n"),
    ];
    let steps: String = steps.into_iter().filter_map(|(bit, step)| modifier.contains(bit).then_some(step)).collect();
    let swizzle = ["", ".x", ".y", ".z", ".w"][replicate as usize];
    format!("MOV $, {source}{swizzle};\n{steps}").replace('$', &format!("a{number}"))
}

/// Leaves the unscaled result in `n0` or `n1`.
fn operation(shader: &Shader, half: usize, operation: &Operation) -> String {
    let arguments = operation.arguments.iter().enumerate().map(|(number, &each)| argument(shader, number, each));
    let result = match operation.op {
        AtiOp::Mov => "MOV $, a0;",
        AtiOp::Add => "ADD $, a0, a1;",
        AtiOp::Mul => "MUL $, a0, a1;",
        AtiOp::Sub => "SUB $, a0, a1;",
        AtiOp::Dot3 => "DP3 $, a0, a1;",
        AtiOp::Dot4 => "DP4 $, a0, a1;",
        AtiOp::Mad => "MAD $, a0, a1, a2;",
        AtiOp::Lerp => "LRP $, a0, a1, a2;",
        AtiOp::Cnd => "SUB a2, 0.5, a2; CMP $, a2, a0, a1;",
        AtiOp::Cnd0 => "CMP $, a2, a1, a0;",
        AtiOp::Dot2Add => "MAD a2, a0.x, a1.x, a2.z; MAD $, a0.y, a1.y, a2;",
    };
    String::from_iter(arguments) + &result.replace('$', &format!("n{half}")) + "\n"
}

fn write_back(half: usize, &Operation { destination, mask, modifier, .. }: &Operation) -> String {
    let components = mask.map_or("w".to_owned(), |mask| {
        let each = AtiWriteMask::all().iter().zip("xyz".chars());
        each.filter_map(|(bit, letter)| (mask.is_empty() || mask.contains(bit)).then_some(letter)).collect()
    });
    let scales = AtiResultModifier::all().iter().zip([2.0, 4.0, 8.0, 0.5, 0.25, 0.125]);
    let scale = scales.filter(|&(bit, _)| modifier.contains(bit)).map(|(_, scale)| scale).product::<f32>();
    let saturate = if modifier.contains(AtiResultModifier::SATURATE) { "_SAT" } else { "" };
    format!("MUL{saturate} r{}.{components}, n{half}, {scale};\n", destination as usize)
}
