//! `wglUseFontOutlines`: each glyph of a TrueType font becomes a display list of its contours, or of a solid.
//!
//! The em square is 1 across. The front is at z = 0, and the back at minus the extrusion.

use glam::Vec2;
use lyon_tessellation::path::iterator::PathIterator;
use lyon_tessellation::path::{Event, Path};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers, math};
use windows_sys::Win32::Foundation::{ERROR_INVALID_OPERATION, ERROR_INVALID_PARAMETER};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::{GLYPHMETRICSFLOAT, POINTFLOAT};

use super::font::Characters;
use super::status::*;
use crate::ffi::convert::put;
use crate::ffi::system::context;
use crate::{Context, Mode, Winding};

const FONT_LINES: i32 = 0;
const FONT_POLYGONS: i32 = 1;
/// The size that outlines are taken at, where hinting no longer bends them.
const EM: f32 = 2048.0;
/// The least deviation, in ems. A deviation of 0 asks for the font's own precision.
const LEAST_DEVIATION: f32 = 1.0 / EM;
/// The cosine of the sharpest turn of a contour that is shaded as a curve.
const SMOOTH_TURN: f32 = 0.8;

/// Reads what `GetGlyphOutline` gives: contours that each have a header and a start, and then runs of lines or splines.
fn parse(mut bytes: &[u8]) -> Option<Path> {
    let word = |bytes: &[u8], at: usize| Some(i32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let point =
        |bytes: &[u8], at| Some(math::point(word(bytes, at)? as f32, word(bytes, at + 4)? as f32) / (65536.0 * EM));
    let mut path = Path::builder();
    while !bytes.is_empty() {
        let (contour, rest) = bytes.split_at_checked(word(bytes, 0)? as usize)?;
        let mut runs = contour.get(size_of::<TTPOLYGONHEADER>()..)?;
        path.begin(point(contour, 8)?);
        while !runs.is_empty() {
            let kind = word(runs, 0)? as u32 & 0xffff;
            let count = (word(runs, 0)? as u32 >> 16) as usize;
            let points = (0..count).map(|index| point(runs, 4 + 8 * index)).collect::<Option<Vec<_>>>()?;
            match kind {
                // Between two control points of a spline lies a point of the curve.
                TT_PRIM_QSPLINE => (2..).zip(points.windows(2)).for_each(|(end, pair)| {
                    path.quadratic_bezier_to(pair[0], if end == count { pair[1] } else { pair[0].lerp(pair[1], 0.5) });
                }),
                TT_PRIM_CSPLINE => {
                    points.as_chunks().0.iter().for_each(|&[a, b, end]| _ = path.cubic_bezier_to(a, b, end))
                }
                _ => points.iter().for_each(|&end| _ = path.line_to(end)),
            }
            runs = &runs[4 + 8 * count..];
        }
        path.close();
        bytes = rest;
    }
    Some(path.build())
}

unsafe fn outline_of(dc: HDC, character: u16) -> Option<(Path, GLYPHMETRICSFLOAT)> {
    let one = FIXED { fract: 0, value: 1 };
    let zero = FIXED::default();
    let mut cell = GLYPHMETRICS::default();
    let matrix = MAT2 { eM11: one, eM12: zero, eM21: zero, eM22: one };
    let format = GGO_NATIVE | GGO_UNHINTED;
    let mut get = |size, out| {
        Some(GetGlyphOutlineW(dc, character.into(), format, &mut cell, size, out, &matrix))
            .filter(|&size| size != u32::MAX)
    };
    let mut bytes = vec![0_u8; get(0, std::ptr::null_mut())? as usize];
    if !bytes.is_empty() {
        get(bytes.len() as u32, bytes.as_mut_ptr().cast())?;
    }
    let metrics = GLYPHMETRICSFLOAT {
        gmfBlackBoxX: cell.gmBlackBoxX as f32 / EM,
        gmfBlackBoxY: cell.gmBlackBoxY as f32 / EM,
        gmfptGlyphOrigin: POINTFLOAT { x: cell.gmptGlyphOrigin.x as f32 / EM, y: cell.gmptGlyphOrigin.y as f32 / EM },
        gmfCellIncX: f32::from(cell.gmCellIncX) / EM,
        gmfCellIncY: f32::from(cell.gmCellIncY) / EM,
    };
    Some((parse(&bytes)?, metrics))
}

/// The contours as loops of points, with the inside on their left whichever way the font has them.
fn flatten(path: &Path, deviation: f32) -> Vec<Vec<Vec2>> {
    let mut loops: Vec<Vec<Vec2>> = Vec::new();
    for event in path.iter().flattened(deviation) {
        match (event, loops.last_mut()) {
            (Event::Begin { at }, _) => loops.push(vec![at.to_array().into()]),
            (Event::Line { from, to }, Some(points)) if from != to => points.push(to.to_array().into()),
            (Event::End { first, last, .. }, Some(points)) if first == last => drop(points.pop()),
            _ => {}
        }
    }
    loops.retain(|points| points.len() > 2);
    let area = |points: &Vec<Vec2>| edges(points).map(|[a, b]| a.perp_dot(b)).sum::<f32>();
    if loops.iter().map(area).sum::<f32>() < 0.0 {
        loops.iter_mut().for_each(|points| points.reverse());
    }
    loops
}

fn edges(points: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    points.iter().zip(points.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// Counter-clockwise.
fn triangulate(loops: &[Vec<Vec2>]) -> Option<Vec<[Vec2; 3]>> {
    let (mut path, mut mesh) = (Path::builder(), VertexBuffers::<Vec2, u32>::new());
    for points in loops {
        let points = Vec::from_iter(points.iter().map(|point| math::point(point.x, point.y)));
        path.add_polygon(lyon_tessellation::path::Polygon { points: &points, closed: true });
    }
    let options = FillOptions::non_zero().with_tolerance(LEAST_DEVIATION / 16.0);
    let mut builder = BuffersBuilder::new(&mut mesh, |vertex: FillVertex| Vec2::from(vertex.position().to_array()));
    FillTessellator::new().tessellate_path(&path.build(), &options, &mut builder).ok()?;
    let triangles =
        mesh.indices.as_chunks().0.iter().map(|corners: &[u32; 3]| corners.map(|index| mesh.vertices[index as usize]));
    Some(triangles.map(|[a, b, c]| if (b - a).perp_dot(c - a) < 0.0 { [a, c, b] } else { [a, b, c] }).collect())
}

fn draw_solid(gl: &mut Context, loops: &[Vec<Vec2>], triangles: &[[Vec2; 3]], depth: f32) {
    gl.front_face(Winding::Ccw);
    for (z, facing, order) in
        [(0.0, 1.0, [0, 1, 2]), (-depth, -1.0, [0, 2, 1])].into_iter().take(if depth > 0.0 { 2 } else { 1 })
    {
        gl.draw(Mode::Triangles, |block| {
            block.normal([0.0_f32, 0.0, facing]);
            triangles
                .iter()
                .flat_map(|corners| order.map(|corner| corners[corner]))
                .for_each(|at| block.vertex([at.x, at.y, z]));
        });
    }
    for points in loops.iter().filter(|_| depth > 0.0) {
        let normals = Vec::from_iter(edges(points).map(|[a, b]| (a - b).perp().normalize_or_zero()));
        gl.draw(Mode::Quads, |block| {
            for (index, [a, b]) in edges(points).enumerate() {
                for (at, step, depths) in [(a, points.len() - 1, [0.0, -depth]), (b, 1, [-depth, 0.0])] {
                    let (own, next) = (normals[index], normals[(index + step) % points.len()]);
                    block.normal(
                        if own.dot(next) > SMOOTH_TURN { (own + next).normalize() } else { own }.extend(0.0).to_array(),
                    );
                    depths.into_iter().for_each(|z| block.vertex([at.x, at.y, z]));
                }
            }
        });
    }
}

struct Style {
    deviation: f32,
    extrusion: f32,
    format: i32,
}

unsafe fn compile(dc: HDC, character: Option<u16>, list: u32, style: &Style) -> Outcome<GLYPHMETRICSFLOAT> {
    let glyph = character.map(|character| outline_of(dc, character).ok_or(ERROR_INVALID_PARAMETER)).transpose()?;
    let (path, metrics) = glyph.unwrap_or_default();
    let loops = flatten(&path, style.deviation.max(LEAST_DEVIATION));
    let triangles =
        (style.format == FONT_POLYGONS).then(|| triangulate(&loops).ok_or(ERROR_INVALID_PARAMETER)).transpose()?;
    let draw = |gl: &mut Context| {
        match &triangles {
            Some(triangles) => draw_solid(gl, &loops, triangles, style.extrusion),
            None => loops.iter().for_each(|points| {
                gl.draw(Mode::LineLoop, |block| points.iter().for_each(|at| block.vertex(at.to_array())))
            }),
        }
        gl.translate(metrics.gmfCellIncX, metrics.gmfCellIncY, 0.0);
    };
    ensure(context::with_current(|gl| gl.compile_list(list, draw)) == Some(true), ERROR_INVALID_OPERATION)
        .map(|()| metrics)
}

unsafe fn use_font(
    source: HDC,
    characters: Characters,
    first_list: u32,
    style: Style,
    out: *mut GLYPHMETRICSFLOAT,
) -> BOOL {
    let is_valid =
        style.deviation >= 0.0 && style.extrusion >= 0.0 && [FONT_LINES, FONT_POLYGONS].contains(&style.format);
    let mut wanted = LOGFONTW::default();
    if !is_valid
        || GetObjectW(GetCurrentObject(source, OBJ_FONT as u32), size_of::<LOGFONTW>() as i32, (&raw mut wanted).cast())
            == 0
    {
        return attempt(|| Err(ERROR_INVALID_PARAMETER));
    }
    let font = CreateFontIndirectW(&LOGFONTW {
        lfHeight: -EM as i32,
        lfWidth: 0,
        lfEscapement: 0,
        lfOrientation: 0,
        ..wanted
    });
    let dc = CreateCompatibleDC(source);
    SelectObject(dc, font);
    let outcome = characters.each().try_for_each(|(offset, character)| {
        let metrics = compile(dc, character, first_list.wrapping_add(offset), &style)?;
        put(if out.is_null() { out } else { out.add(offset as usize) }, metrics);
        Ok(())
    });
    DeleteDC(dc);
    DeleteObject(font);
    attempt(|| outcome)
}

exports! {
    fn wglUseFontOutlinesA(dc: HDC, first: u32, count: u32, list: u32, deviation: f32, extrusion: f32, format: i32, out: *mut GLYPHMETRICSFLOAT) -> BOOL {
        use_font(dc, Characters { first, count, is_wide: false }, list, Style { deviation, extrusion, format }, out)
    }

    fn wglUseFontOutlinesW(dc: HDC, first: u32, count: u32, list: u32, deviation: f32, extrusion: f32, format: i32, out: *mut GLYPHMETRICSFLOAT) -> BOOL {
        use_font(dc, Characters { first, count, is_wide: true }, list, Style { deviation, extrusion, format }, out)
    }
}
