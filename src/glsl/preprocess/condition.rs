//! The integer expressions of `#if` and `#line`.

use crate::glsl::lexer::{self, Kind, Token};
use crate::glsl::limits::MACRO_NESTING;
use crate::glsl::log::Result;

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// Absent after a division by zero, which is no error on a side of `&&` or `||` that does not count.
type Value = Option<i64>;

/// The value of the expression that starts `tokens`, and what follows it.
pub fn evaluate_first(mut tokens: &[Token]) -> Result<(i64, &[Token])> {
    let Some(value) = binary(&mut tokens, 0, 0)? else { refuse!("the expression divides by zero") };
    Ok((value, tokens))
}

/// The value of each of the expressions that follow one another.
pub fn evaluate(mut tokens: &[Token]) -> Result<Vec<i64>> {
    let mut values = Vec::new();
    while !tokens.is_empty() {
        let (value, rest) = evaluate_first(tokens)?;
        values.push(value);
        tokens = rest;
    }
    Ok(values)
}

fn binary(tokens: &mut &[Token], loosest: usize, depth: usize) -> Result<Value> {
    let mut left = unary(tokens, depth)?;
    while let [operator, rest @ ..] = tokens
        && let Some(level) = (loosest..LEVELS.len()).find(|&level| LEVELS[level].contains(&&*operator.text))
    {
        *tokens = rest;
        let right = binary(tokens, level + 1, depth + 1)?;
        left = left.and_then(|left| apply(&operator.text, left, right));
    }
    Ok(left)
}

fn apply(operator: &str, left: i64, right: Value) -> Value {
    Some(match operator {
        "||" => (left != 0 || right? != 0).into(),
        "&&" => (left != 0 && right? != 0).into(),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => (left == right?).into(),
        "!=" => (left != right?).into(),
        "<" => (left < right?).into(),
        ">" => (left > right?).into(),
        "<=" => (left <= right?).into(),
        ">=" => (left >= right?).into(),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}

fn unary(tokens: &mut &[Token], depth: usize) -> Result<Value> {
    ensure!(depth < MACRO_NESTING, "the expression nests more than {MACRO_NESTING} deep");
    let Some(token) = tokens.split_off_first() else { refuse!("the expression ends too soon") };
    Ok(match (token.kind, &*token.text) {
        (Kind::Number, text) => match lexer::integer(text) {
            Some(value) => Some(value as i64),
            None => refuse!("`{text}` is no integer"),
        },
        // As in C and Mesa. GLSL calls this an error, but many shaders test macros that they have not defined.
        (Kind::Word, _) => Some(0),
        (_, "+") => unary(tokens, depth + 1)?,
        (_, "-") => unary(tokens, depth + 1)?.map(i64::wrapping_neg),
        (_, "~") => unary(tokens, depth + 1)?.map(|value| !value),
        (_, "!") => unary(tokens, depth + 1)?.map(|value| (value == 0).into()),
        (_, "(") => {
            let value = binary(tokens, 0, depth + 1)?;
            ensure!(tokens.split_off_first().is_some_and(|token| token.is(")")), "a `(` has no `)`");
            value
        }
        (_, other) => refuse!("`{other}` has no place in the expression"),
    })
}
