//! The specification's account of the ten modes. The unit test of the index lists uses it too.

use super::Mode;

/// Section 2.6.1 and table 2.12, counting from 1: each primitive, and the vertex that colours it when flat.
pub fn primitives(mode: Mode, count: usize) -> Vec<(Vec<usize>, usize)> {
    let nth = |n: usize| match mode {
        Mode::Points => (vec![n], n),
        Mode::Lines => (vec![2 * n - 1, 2 * n], 2 * n),
        Mode::LineStrip | Mode::LineLoop => (vec![n, n + 1], n + 1),
        Mode::Triangles => (vec![3 * n - 2, 3 * n - 1, 3 * n], 3 * n),
        Mode::TriangleStrip if n % 2 == 1 => (vec![n, n + 1, n + 2], n + 2),
        Mode::TriangleStrip => (vec![n + 1, n, n + 2], n + 2),
        Mode::TriangleFan => (vec![1, n + 1, n + 2], n + 2),
        Mode::Quads => (vec![4 * n - 3, 4 * n - 2, 4 * n - 1, 4 * n], 4 * n),
        Mode::QuadStrip => (vec![2 * n - 1, 2 * n, 2 * n + 2, 2 * n + 1], 2 * n + 2),
        _ => ((1..=count.max(3) * n).collect(), 1),
    };
    let closing = (mode == Mode::LineLoop && count >= 2).then(|| (vec![count, 1], 1));
    (1..).map(nth).take_while(|(corners, _)| corners.iter().all(|&v| v <= count)).chain(closing).collect()
}
