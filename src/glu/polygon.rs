//! Polygons that are concave, cross themselves or have holes.

use glam::{DVec2, DVec3};
use lyon_tessellation::path::Path;
use lyon_tessellation::{
    BuffersBuilder, FillOptions, FillRule, FillTessellator, FillVertex, VertexBuffers, VertexSource, math,
};

use super::require;
use crate::{Context, GlError, Mode};

/// The tessellator works in `f32`, on the polygon scaled to this width.
const WORKING_SIZE: f64 = 1024.0;

/// Which places are inside a polygon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WindingRule {
    /// The places that an odd number of contours go round, so that a contour inside another is a hole.
    #[default]
    #[doc(alias = "GLU_TESS_WINDING_ODD")]
    Odd,
    /// The places that the contours go round more often one way than the other.
    #[doc(alias = "GLU_TESS_WINDING_NONZERO")]
    NonZero,
}

fn position<const N: usize>(vertex: &[f64; N]) -> DVec3 {
    const { assert!(N >= 2, "a vertex has at least x and y") };
    DVec3::from(std::array::from_fn(|axis| vertex.get(axis).copied().unwrap_or(0.0)))
}

/// The normal about which the polygon as a whole winds counterclockwise. There is none if its points lie in a line.
fn normal_of<const N: usize>(contours: &[impl AsRef<[[f64; N]]>]) -> Option<DVec3> {
    let fan = |contour: &[[f64; N]]| {
        let from_first = |vertex| position(vertex) - position(&contour[0]);
        Vec::from_iter(contour.array_windows().map(|[a, b]| from_first(a).cross(from_first(b))))
    };
    let areas = Vec::from_iter(contours.iter().flat_map(|contour| fan(contour.as_ref())));
    // The areas of a figure of eight cancel out, so the plane is that of the largest triangle.
    let normal = areas.iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?.try_normalize()?;
    Some(if areas.iter().sum::<DVec3>().dot(normal) < 0.0 { -normal } else { normal })
}

/// Cuts a flat polygon into triangles, which wind as the polygon does as a whole.
///
/// A vertex is its x and y; or its x, y and z, and then any other numbers, such as a colour. Where edges cross, all of
/// them are interpolated. It fails if a coordinate is not finite.
#[doc(alias = "gluNewTess", alias = "gluTessBeginPolygon", alias = "gluTessVertex")]
pub fn tessellate<const N: usize>(
    contours: &[impl AsRef<[[f64; N]]>],
    winding: WindingRule,
) -> Result<Vec<[[f64; N]; 3]>, GlError> {
    let vertices = Vec::from_iter(contours.iter().flat_map(|contour| contour.as_ref()));
    if !vertices.iter().all(|vertex| position(vertex).is_finite()) {
        return Err(GlError::InvalidValue);
    }
    let Some(normal) = normal_of(contours) else { return Ok(Vec::new()) };
    let (across, up) = normal.any_orthonormal_pair();
    let in_plane = |vertex: &[f64; N]| {
        let offset = position(vertex) - position(vertices[0]);
        DVec2::new(offset.dot(across), offset.dot(up))
    };
    let scale = WORKING_SIZE / vertices.iter().map(|vertex| in_plane(vertex).abs().max_element()).fold(0.0, f64::max);

    let (mut path, mut by_endpoint) = (Path::builder(), std::collections::HashMap::new());
    for contour in contours.iter().map(AsRef::as_ref).filter(|contour| !contour.is_empty()) {
        for (index, vertex) in contour.iter().enumerate() {
            let point = math::Point::from((in_plane(vertex) * scale).as_vec2().to_array());
            by_endpoint.insert(if index == 0 { path.begin(point) } else { path.line_to(point) }, vertex);
        }
        path.close();
    }
    let resolve = |vertex: FillVertex| {
        let (from, to, share) =
            match vertex.as_endpoint_id().map(|id| VertexSource::Endpoint { id }).or(vertex.sources().next())? {
                VertexSource::Endpoint { id } => (id, id, 0.0),
                VertexSource::Edge { from, to, t } => (from, to, f64::from(t)),
            };
        let (from, to) = (by_endpoint.get(&from)?, by_endpoint.get(&to)?);
        Some(std::array::from_fn::<_, N, _>(|at| from[at] + (to[at] - from[at]) * share))
    };
    let rule = if winding == WindingRule::Odd { FillRule::EvenOdd } else { FillRule::NonZero };
    let (path, options, mut mesh) =
        (path.build(), FillOptions::tolerance(1e-4).with_fill_rule(rule), VertexBuffers::<_, u32>::new());
    let outcome = FillTessellator::new().tessellate_with_ids(
        path.id_iter(),
        &path,
        None,
        &options,
        &mut BuffersBuilder::new(&mut mesh, resolve),
    );
    let triangle = |indices: &[u32; 3]| {
        let [a, b, c] = indices.map(|index| mesh.vertices[index as usize]);
        let (a, b, c) = (a?, b?, c?);
        Some(if (in_plane(&b) - in_plane(&a)).perp_dot(in_plane(&c) - in_plane(&a)) < 0.0 {
            [a, c, b]
        } else {
            [a, b, c]
        })
    };
    outcome.ok().and_then(|()| mesh.indices.as_chunks().0.iter().map(triangle).collect()).ok_or(GlError::InvalidValue)
}

/// Draws a flat polygon with the current colour and normal. A contour inside another is a hole.
///
/// ```
/// # let mut gl = glbegin::Context::headless(1, 1)?;
/// let arrow = [[0.0, 1.0], [-1.0, -1.0], [0.0, -0.4], [1.0, -1.0]];
/// let hole = [[0.0, 0.4], [-0.2, 0.0], [0.2, 0.0]];
/// glbegin::glu::polygon(&mut gl, &[&arrow[..], &hole[..]]);
/// # Ok::<(), glbegin::Error>(())
/// ```
pub fn polygon<const N: usize>(gl: &mut Context, contours: &[impl AsRef<[[f64; N]]>]) {
    const { assert!(N == 2 || N == 3, "a vertex has two or three coordinates") };
    let triangles = tessellate(contours, WindingRule::Odd);
    if require(gl, triangles.is_ok(), "polygon", "a coordinate is not finite") {
        gl.draw(Mode::Triangles, |block| triangles.iter().flatten().flatten().for_each(|&vertex| block.vertex(vertex)));
    }
}
