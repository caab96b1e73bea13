//! The operations that operators and built-in functions come down to: for each, its WGSL and its value on the CPU.

use smallvec::SmallVec;

use super::types::Type;

/// The components of a value of any type, in order. A sampler is its texture unit.
pub type Numbers = SmallVec<[f64; 4]>;

/// How a result follows from the arguments' components.
enum Rule {
    Each(fn(f64, f64, f64) -> f64),
    Whole(fn(&[f64], &[f64], &Type) -> Numbers),
}

macro_rules! primitives {
    ($($variant:ident $($name:literal)? => $wgsl:literal, $rule:ident($function:expr);)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Primitive { $($variant),* }

        impl Primitive {
            /// The one that shaders/builtins.glsl declares by this name.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($($name => Some(Self::$variant),)?)*
                    _ => None,
                }
            }

            /// The WGSL for the operation, with `$0`, `$1` and `$2` for the arguments.
            pub fn wgsl(self) -> &'static str {
                match self { $(Self::$variant => $wgsl),* }
            }

            fn rule(self) -> Rule {
                match self { $(Self::$variant => Rule::$rule($function)),* }
            }
        }
    };
}

primitives! {
    Negate => "-$0", Each(|x, _, _| -x);
    Add => "$0 + $1", Each(|x, y, _| x + y);
    Subtract => "$0 - $1", Each(|x, y, _| x - y);
    Multiply => "$0 * $1", Each(|x, y, _| x * y);
    Divide => "$0 / $1", Each(|x, y, _| x / y);
    // In WGSL, a zero divisor leaves an integer as it is.
    Quotient => "$0 / $1", Each(|x, y, _| if y == 0.0 { x } else { x / y });
    // Exact in its low 32 bits, which those of a product in `f64` are not.
    WrappingMultiply => "$0 * $1", Each(|x, y, _| (x as i64 as i32).wrapping_mul(y as i64 as i32).into());
    Remainder => "$0 % $1", Each(|x, y, _| if y == 0.0 { 0.0 } else { x % y });
    BitNot => "~$0", Each(|x, _, _| !(x as i64) as f64);
    BitAnd => "$0 & $1", Each(|x, y, _| (x as i64 & y as i64) as f64);
    BitOr => "$0 | $1", Each(|x, y, _| (x as i64 | y as i64) as f64);
    BitXor => "$0 ^ $1", Each(|x, y, _| (x as i64 ^ y as i64) as f64);
    // The count is unsigned, and less than 32.
    ShiftLeft => "$0 << $1", Each(|x, y, _| ((x as i64 as i32) << y as u32).into());
    ShiftRight => "$0 >> $1", Each(|x, y, _| (x as i64 >> y as u32) as f64);
    Product => "$0 * $1", Whole(product);
    Transpose "transpose" => "transpose($0)", Whole(transpose);
    Less "lessThan" => "($0) < ($1)", Each(|x, y, _| (x < y).into());
    LessEqual "lessThanEqual" => "$0 <= $1", Each(|x, y, _| (x <= y).into());
    Greater "greaterThan" => "$0 > $1", Each(|x, y, _| (x > y).into());
    GreaterEqual "greaterThanEqual" => "$0 >= $1", Each(|x, y, _| (x >= y).into());
    Equal "equal" => "$0 == $1", Each(|x, y, _| (x == y).into());
    NotEqual "notEqual" => "$0 != $1", Each(|x, y, _| (x != y).into());
    Not "not" => "!$0", Each(|x, _, _| 1.0 - x);
    And => "$0 & $1", Each(|x, y, _| x * y);
    Or => "$0 | $1", Each(|x, y, _| x.max(y));
    Any "any" => "any($0)", Whole(|x, _, _| one(x.contains(&1.0).into()));
    All "all" => "all($0)", Whole(|x, _, _| one((!x.contains(&0.0)).into()));
    Sin "sin" => "sin($0)", Each(|x, _, _| x.sin());
    Cos "cos" => "cos($0)", Each(|x, _, _| x.cos());
    Tan "tan" => "tan($0)", Each(|x, _, _| x.tan());
    Asin "asin" => "asin($0)", Each(|x, _, _| x.asin());
    Acos "acos" => "acos($0)", Each(|x, _, _| x.acos());
    Atan "atan" => "atan($0)", Each(|x, _, _| x.atan());
    Atan2 "_atan2" => "atan2($0, $1)", Each(|y, x, _| y.atan2(x));
    Pow "pow" => "pow($0, $1)", Each(|x, y, _| x.powf(y));
    Exp "exp" => "exp($0)", Each(|x, _, _| x.exp());
    Log "log" => "log($0)", Each(|x, _, _| x.ln());
    Exp2 "exp2" => "exp2($0)", Each(|x, _, _| x.exp2());
    Log2 "log2" => "log2($0)", Each(|x, _, _| x.log2());
    Sqrt "_sqrt" => "sqrt($0)", Each(|x, _, _| x.sqrt());
    InverseSqrt "_inversesqrt" => "inverseSqrt($0)", Each(|x, _, _| x.sqrt().recip());
    Abs "abs" => "abs($0)", Each(|x, _, _| x.abs());
    Sign "sign" => "sign($0)", Each(|x, _, _| f64::from(x > 0.0) - f64::from(x < 0.0));
    Floor "floor" => "floor($0)", Each(|x, _, _| x.floor());
    Ceil "ceil" => "ceil($0)", Each(|x, _, _| x.ceil());
    Round "round" => "round($0)", Each(|x, _, _| x.round_ties_even());
    Truncate "truncate" => "trunc($0)", Each(|x, _, _| x.trunc());
    Fract "fract" => "fract($0)", Each(|x, _, _| x - x.floor());
    Min "min" => "min($0, $1)", Each(|x, y, _| x.min(y));
    Max "max" => "max($0, $1)", Each(|x, y, _| x.max(y));
    Mix "mix" => "mix($0, $1, $2)", Each(mix);
    Step "step" => "step($0, $1)", Each(|edge, x, _| (x >= edge).into());
    Dot "dot" => "dot($0, $1)", Whole(|x, y, _| one(dot(x, y)));
    Length "length" => "length($0)", Whole(|x, _, _| one(dot(x, x).sqrt()));
    Normalize "normalize" => "normalize($0)", Whole(|x, _, _| x.iter().map(|each| each / dot(x, x).sqrt()).collect());
    // Only those of constants are worked out on the CPU.
    // These are what `GL_NICEST` asks for. A device's plain ones may be the same for all four pixels of a quad.
    DFdx "dFdx" => "dpdxFine($0)", Each(|_, _, _| 0.0);
    DFdy "dFdy" => "dpdyFine($0)", Each(|_, _, _| 0.0);
}

fn one(number: f64) -> Numbers {
    [number].into_iter().collect()
}

/// A weight of 0 or 1 chooses one side, though the other be no number.
fn mix(x: f64, y: f64, weight: f64) -> f64 {
    match weight {
        0.0 => x,
        1.0 => y,
        _ => x * (1.0 - weight) + y * weight,
    }
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// The product of two matrices, of which the first may be one row or the second one column.
fn product(left: &[f64], right: &[f64], result: &Type) -> Numbers {
    let inner = (left.len() * right.len() / result.size().components).isqrt();
    let rows = left.len() / inner;
    let element = |column: &[f64], row: usize| (0..inner).map(|at| left[at * rows + row] * column[at]).sum();
    right.chunks(inner).flat_map(|column| (0..rows).map(move |row| element(column, row))).collect()
}

fn transpose(matrix: &[f64], _: &[f64], result: &Type) -> Numbers {
    let rows = result.part_count();
    (0..rows).flat_map(|row| matrix[row..].iter().step_by(rows).copied()).collect()
}

impl Primitive {
    /// The operation's value, of type `ty`, from the components of its arguments.
    pub fn apply(self, [a, b, c]: [&[f64]; 3], ty: &Type) -> Numbers {
        match self.rule() {
            Rule::Each(rule) => (0..ty.size().components).map(|at| rule(a[at], b[at], c[at])).collect(),
            Rule::Whole(rule) => rule(a, b, ty),
        }
    }
}
