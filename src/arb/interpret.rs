//! Runs a vertex program on the CPU.

use glam::{BVec4A, Vec4};
use smallvec::SmallVec;

use super::code::{Code, Opcode, Register, Source};
use crate::gl::attribute::Attributes;
use crate::shader::{VertexOutputs, result};

impl Code {
    pub fn run(&self, parameters: &[Vec4], inputs: &Attributes) -> VertexOutputs {
        let mut temporaries: SmallVec<[Vec4; 32]> = SmallVec::from_elem(Vec4::ZERO, self.temporaries);
        let (mut results, mut address) = ([Vec4::W; result::COUNT], Vec4::ZERO);
        for instruction in &self.instructions {
            let read = |source: &Source| {
                let value = match source.register {
                    Register::Temporary(index) => temporaries[index],
                    Register::Input(attribute) => inputs[attribute],
                    Register::Parameter(index) => parameters[index],
                    Register::Relative { first, length, offset } => {
                        let index = usize::try_from((address.x as i32).saturating_add(offset))
                            .ok()
                            .filter(|&index| index < length);
                        index.map_or(Vec4::ZERO, |index| parameters[first + index])
                    }
                    Register::Result(_) | Register::Address => Vec4::ZERO,
                };
                let selectable = [value.x, value.y, value.z, value.w, 0.0, 1.0];
                let swizzled = Vec4::from_array(source.swizzle.map(|selector| selectable[usize::from(selector)]));
                Vec4::select(BVec4A::from_array(source.negate), -swizzled, swizzled)
            };
            let value = compute(
                instruction.opcode,
                [0, 1, 2].map(|index| instruction.sources.get(index).map_or(Vec4::ZERO, read)),
            );
            let (place, mask) = match instruction.destination {
                Some((Register::Temporary(index), mask)) => (&mut temporaries[index], mask),
                Some((Register::Result(index), mask)) => (&mut results[index], mask),
                _ => (&mut address, [true; 4]),
            };
            *place = Vec4::select(BVec4A::from_array(mask), value, *place);
        }
        VertexOutputs(results)
    }
}

fn compute(opcode: Opcode, [a, b, c]: [Vec4; 3]) -> Vec4 {
    let truth = |mask| Vec4::select(mask, Vec4::ONE, Vec4::ZERO);
    match opcode {
        Opcode::Abs => a.abs(),
        Opcode::Add => a + b,
        Opcode::Arl | Opcode::Flr => a.floor(),
        Opcode::Dp3 => Vec4::splat(a.truncate().dot(b.truncate())),
        Opcode::Dp4 => Vec4::splat(a.dot(b)),
        Opcode::Dph => Vec4::splat(a.with_w(1.0).dot(b)),
        Opcode::Dst => Vec4::new(1.0, a.y * b.y, a.z, b.w),
        Opcode::Ex2 => Vec4::splat(a.x.exp2()),
        Opcode::Exp => Vec4::new(a.x.floor().exp2(), a.x - a.x.floor(), a.x.exp2(), 1.0),
        Opcode::Frc => a - a.floor(),
        Opcode::Lg2 => Vec4::splat(a.x.log2()),
        Opcode::Lit => {
            let specular = if a.x > 0.0 { a.y.max(0.0).powf(a.w.clamp(-128.0, 128.0)) } else { 0.0 };
            Vec4::new(1.0, a.x.max(0.0), specular, 1.0)
        }
        Opcode::Log => {
            let exponent = a.x.abs().log2().floor();
            Vec4::new(exponent, a.x.abs() / exponent.exp2(), a.x.abs().log2(), 1.0)
        }
        Opcode::Mad => a * b + c,
        Opcode::Max => a.max(b),
        Opcode::Min => a.min(b),
        Opcode::Mov | Opcode::Swz => a,
        Opcode::Mul => a * b,
        Opcode::Pow => Vec4::splat(a.x.powf(b.x)),
        Opcode::Rcp => Vec4::splat(a.x.recip()),
        Opcode::Rsq => Vec4::splat(a.x.abs().sqrt().recip()),
        Opcode::Sge => truth(a.cmpge(b)),
        Opcode::Slt => truth(a.cmplt(b)),
        Opcode::Sub => a - b,
        Opcode::Xpd => a.truncate().cross(b.truncate()).extend(1.0),
        Opcode::Cmp
        | Opcode::Cos
        | Opcode::Kil
        | Opcode::Lrp
        | Opcode::Scs
        | Opcode::Sin
        | Opcode::Tex
        | Opcode::Txb
        | Opcode::Txp => {
            unreachable!("the parser allows {opcode:?} only in fragment programs")
        }
    }
}
