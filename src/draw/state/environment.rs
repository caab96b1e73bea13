//! The texture environment as combiners (section 3.8.13), and which of its sources reach the fragment's colour.

use crate::gl::enums::{Combine, CombineSource, Operand, TexEnvMode};
use crate::gl::limits::TEXTURE_UNITS;
use crate::state::{Combiner, Unit};
use crate::texel::BaseFormat;

/// A unit's combiners for colour and for alpha. `None` passes that half through.
pub type Combiners = [Option<Combiner>; 2];

const ALPHA: usize = 1;

/// The sources that the result of the last unit depends on.
pub struct LiveSources {
    pub primary_color: bool,
    /// A bit for each unit.
    pub textures: u32,
}

impl LiveSources {
    /// `stages` are in order, each with its unit.
    pub fn of(stages: &[(usize, Combiners)]) -> Self {
        let mut live = Self { primary_color: false, textures: 0 };
        let mut needs_previous = [true; 2];
        for (unit, halves) in stages.iter().rev() {
            let is_needed = std::mem::take(&mut needs_previous);
            for half in (0..2).filter(|&half| is_needed[half]) {
                let Some(combiner) = &halves[half] else {
                    needs_previous[half] = true;
                    continue;
                };
                let is_dot_product = matches!(combiner.function, Combine::Dot3Rgba | Combine::Dot3RgbaExt);
                for (source, operand) in combiner.arguments() {
                    let reads_alpha = matches!(operand, Operand::SrcAlpha | Operand::OneMinusSrcAlpha)
                        || half == ALPHA && !is_dot_product;
                    match source {
                        CombineSource::Previous => needs_previous[usize::from(reads_alpha)] = true,
                        CombineSource::PrimaryColor => live.primary_color = true,
                        CombineSource::Texture => live.textures |= 1 << unit,
                        CombineSource::Constant | CombineSource::Zero | CombineSource::One => {}
                        other_unit => live.textures |= 1 << other_unit as usize,
                    }
                }
            }
        }
        Self { primary_color: live.primary_color || needs_previous.contains(&true), ..live }
    }
}

/// Tables 3.22 and 3.23.
pub fn combiners(unit: &Unit, format: BaseFormat, sampled_units: u32) -> Combiners {
    use CombineSource::{Constant, Previous, Texture};
    let of = |function, [a, b, c]: [CombineSource; 3], weight| Combiner {
        function,
        sources: [a, b, c, c],
        operands: [Operand::SrcColor, Operand::SrcColor, weight, weight],
        scale: 1.0,
        sums_products: false,
    };
    let both = |function| of(function, [Texture, Previous, Texture], Operand::SrcColor);
    let blend = of(Combine::Interpolate, [Constant, Previous, Texture], Operand::SrcColor);
    let is_intensity = format == BaseFormat::Intensity;
    let (rgb, alpha) = match unit.mode {
        TexEnvMode::Replace => (both(Combine::Replace), both(Combine::Replace)),
        TexEnvMode::Modulate => (both(Combine::Modulate), both(Combine::Modulate)),
        TexEnvMode::Blend => (blend, if is_intensity { blend } else { both(Combine::Modulate) }),
        TexEnvMode::Add => (both(Combine::Add), both(if is_intensity { Combine::Add } else { Combine::Modulate })),
        TexEnvMode::Decal => {
            let over = of(Combine::Interpolate, [Texture, Previous, Texture], Operand::SrcAlpha);
            return [
                format.has_color().then_some(if format.has_alpha() { over } else { both(Combine::Replace) }),
                None,
            ];
        }
        TexEnvMode::Combine | TexEnvMode::Combine4 => {
            let rgb = if matches!(unit.rgb.function, Combine::Dot3RgbExt | Combine::Dot3RgbaExt) {
                Combiner { scale: 1.0, ..unit.rgb }
            } else {
                unit.rgb
            };
            let alpha = match rgb.function {
                Combine::Dot3Rgba => Combiner { scale: unit.alpha.scale, ..rgb },
                Combine::Dot3RgbaExt => rgb,
                _ => unit.alpha,
            };
            let sums_products = unit.mode == TexEnvMode::Combine4;
            let halves = [rgb, alpha].map(|half| Combiner { sums_products, ..half });
            // A unit that names another with no texture acts as if it were disabled (section 3.8.13).
            let exists = |(source, _): (CombineSource, Operand)| {
                source as usize >= TEXTURE_UNITS || sampled_units >> source as usize & 1 == 1
            };
            let is_usable = halves.iter().flat_map(Combiner::arguments).all(exists);
            return halves.map(|half| is_usable.then_some(half));
        }
    };
    [format.has_color().then_some(rgb), format.has_alpha().then_some(alpha)]
}
