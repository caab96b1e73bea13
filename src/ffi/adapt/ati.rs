//! Adapters for ATI_fragment_shader, whose operations take three parameters for each argument.

use super::forward::forward;
use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::fault::{Outcome, Refusable};
use crate::{AtiArgument, AtiArgumentModifier, AtiResultModifier, AtiWriteMask};

forward! {
    set_fragment_shader_constant(constant: u32, value: *const f32 as read);
}

fn result_modifier(bits: u32) -> Outcome<AtiResultModifier> {
    AtiResultModifier::from_bits(bits).ok_or(bits.refused("the result has no such modifier"))
}

macro_rules! operations {
    ($($color:ident, $alpha:ident: $(($source:ident, $replicate:ident, $modifier:ident))*;)*) => {$(
        pub fn $color(
            gl: &mut Session, op: u32, destination: u32, mask: u32, modifier: u32,
            $($source: u32, $replicate: u32, $modifier: u32),*
        ) -> Outcome {
            let mask = AtiWriteMask::from_bits_truncate(mask);
            let arguments = [$(argument($source, $replicate, $modifier)?),*];
            answer(gl.color_fragment_op(arg(op)?, arg(destination)?, mask, result_modifier(modifier)?, &arguments))
        }

        pub fn $alpha(
            gl: &mut Session, op: u32, destination: u32, modifier: u32,
            $($source: u32, $replicate: u32, $modifier: u32),*
        ) -> Outcome {
            let arguments = [$(argument($source, $replicate, $modifier)?),*];
            answer(gl.alpha_fragment_op(arg(op)?, arg(destination)?, result_modifier(modifier)?, &arguments))
        }
    )*};
}

fn argument(source: u32, replicate: u32, modifier: u32) -> Outcome<AtiArgument> {
    Ok(AtiArgument(arg(source)?, arg(replicate)?, AtiArgumentModifier::from_bits_truncate(modifier)))
}

operations! {
    color_fragment_op1, alpha_fragment_op1: (arg1, rep1, mod1);
    color_fragment_op2, alpha_fragment_op2: (arg1, rep1, mod1) (arg2, rep2, mod2);
    color_fragment_op3, alpha_fragment_op3: (arg1, rep1, mod1) (arg2, rep2, mod2) (arg3, rep3, mod3);
}
