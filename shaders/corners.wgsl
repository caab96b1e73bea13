// Where the corners of a quad go, so that it covers the pixels that GL names (sections 2.12 and 3.3 to 3.5).
//
// A corner moves only across the screen, and keeps the z and w of its vertex. So a line or point has exactly the depth
// of a polygon at the same z, and no fragment has a depth outside its vertices' range. src/geometry/position_pass.rs
// measures the same lines on the CPU, for their stipple.

// Stands for the distance to an edge that is not a boundary.
const FAR = 1024.0;
// A pixel centre that lies on an edge belongs to the primitive after the edge. So a line's end stays this far past the
// last centre that it covers, which is one step of the coarsest rasterizer's grid.
const CLEARANCE = 1.0 / 16.0;

struct ScreenQuad {
    kind: u32,
    vertices: vec3u,
    // The vertex that gives a flat primitive its colour.
    provoking: u32,
    // For part of a polygon, the QUAD word.
    word: u32,
    // Counter-clockwise from 0 to 3, of which 1 and 2 are at a segment's second end.
    corner: u32,
    size: f32,
    // Fragments of the stippled line before this segment.
    count: f32,
}

// A vertex, or a point between the quad's vertices, with the weight of each vertex.
struct Endpoint {
    at: Location,
    weights: vec3f,
}

struct Segment {
    first: Endpoint,
    second: Endpoint,
    is_left: bool,
    // Whether the first end is a corner of what is left of the polygon.
    starts_at_corner: bool,
}

struct Corner {
    position: vec4f,
    weights: vec3f,
    // The eye position for the device to clip by. Zero for a primitive that has been clipped already.
    eye: vec4f,
    shape: vec4f,
    dash: f32,
    is_point: bool,
    // The corner's position in a point's square, from 0 to 1.
    unit: vec2f,
    is_back: bool,
}

// How a quad is rasterized: its SIDE word, its winding (1 for counter-clockwise), and what its slope adds to its depth.
struct RasterMode {
    side: u32,
    turn: f32,
    offset: f32,
}

fn corner_at(position: vec4f, weights: vec3f) -> Corner {
    return Corner(position, weights, vec4f(), vec4f(), 0.0, false, vec2f(), false);
}

// A hidden quad has no area. It stays inside the view, where a device need not clip it.
fn shown_if(is_shown: bool, position: vec4f) -> vec4f {
    return select(vec4f(0.0, 0.0, 0.0, 1.0), position, is_shown);
}

// The corner's place in the square from -1 to 1: along the quad, and across it.
fn signs(quad: ScreenQuad) -> vec2f {
    return select(vec2f(-1.0), vec2f(1.0), vec2(quad.corner == 1 || quad.corner == 2, quad.corner >= 2));
}

// Clipping

fn between(a: Endpoint, b: Endpoint, t: f32) -> Endpoint {
    let clip = a.at.clip + (b.at.clip - a.at.clip) * t;
    let at = Location(select(clip, a.at.clip, t == 0.0), a.at.eye + (b.at.eye - a.at.eye) * t, a.at.point_size);
    return Endpoint(at, a.weights + (b.weights - a.weights) * t);
}

// How much three planes cut from each end of a segment, given the ends' distances to them. Over 1 in all leaves none.
fn cuts(a: vec3f, b: vec3f) -> vec2f {
    let scale = 1.0 / max(abs(a - b), vec3f(1e-37));
    let first = -a * scale;
    let second = -b * scale;
    return vec2f(max(max(first.x, first.y), max(first.z, 0.0)), max(max(second.x, second.y), max(second.z, 0.0)));
}

fn view_cuts(a: vec4f, b: vec4f) -> vec2f {
    return max(cuts(a.www + a.xyz, b.www + b.xyz), cuts(a.www - a.xyz, b.www - b.xyz));
}

// Like `cuts` for the user's clip planes, leaving out the plane that the segment lies in.
fn plane_cuts(a: vec4f, b: vec4f, lies_in: u32) -> vec2f {
    if !CLIPPED { return vec2f(); }
    let planes = raster.clip_planes;
    let low = mat3x4f(planes[0], planes[1], planes[2]);
    let high = mat3x4f(planes[3], planes[4], planes[5]);
    let low_applies = vec3f(vec3u(0, 1, 2) != vec3u(lies_in));
    let high_applies = vec3f(vec3u(3, 4, 5) != vec3u(lies_in));
    return max(cuts(a * low * low_applies, b * low * low_applies), cuts(a * high * high_applies, b * high * high_applies));
}

fn shortened(segment: Segment, by: vec2f) -> Segment {
    let is_left = segment.is_left && by.x + by.y <= 1.0;
    let first = between(segment.first, segment.second, by.x);
    return Segment(first, between(segment.second, segment.first, by.y), is_left, segment.starts_at_corner || by.x > 0.0);
}

// The edge that one of the user's planes cuts across a triangle, from where its outline leaves to where it returns.
fn cut_edge(quad: ScreenQuad, a: Endpoint, b: Endpoint, c: Endpoint) -> Segment {
    let here = raster.clip_planes[field(quad.word, QUAD_PLANE)] * mat3x4f(a.at.eye, b.at.eye, c.at.eye);
    let t = here / (here - here.yzx);
    let leaves = (here >= vec3f()) & (here.yzx < vec3f());
    let returns = (here < vec3f()) & (here.yzx >= vec3f());
    // If the outline leaves through an edge between two of the polygon's triangles, the polygon has no corner there.
    let is_corner = any(leaves & (items(quad.word, QUAD_BOUNDARY).xyz != vec3u()));
    var segment = Segment(between(a, b, t.x), between(a, b, t.x), any(leaves), is_corner);
    if leaves.y { segment.first = between(b, c, t.y); }
    if leaves.z { segment.first = between(c, a, t.z); }
    if returns.y { segment.second = between(b, c, t.y); }
    if returns.z { segment.second = between(c, a, t.z); }
    return segment;
}

// Points (section 3.3)

fn point_corner(quad: ScreenQuad, end: Endpoint, is_left: bool, given_size: f32, raster_mode: RasterMode) -> Corner {
    var size = select(given_size, end.at.point_size, SIZED_BY_PROGRAM);
    if ATTENUATED {
        // As for fog, and as in Mesa, the distance from the eye is taken along its axis.
        let distance = abs(end.at.eye.z);
        size *= inverseSqrt(dot(raster.point_attenuation, vec3f(1.0, distance, distance * distance)));
    }
    if ATTENUATED || SIZED_BY_PROGRAM { size = min(max(size, raster.point_size_range.x), raster.point_size_range.y); }
    let faded_size = select(size, max(size, raster.point_fade_threshold), MULTISAMPLED);
    var strength = select(1.0, (size / faded_size) * (size / faded_size), size < faded_size);
    size = faded_size;

    let shape = field(raster_mode.side, SIDE_SHAPE);
    let toward = signs(quad) * vec2f(1.0, raster_mode.turn);
    let radius = max(size, 1.0) / 2.0;
    // A smooth point smaller than a pixel is a fainter one of a pixel's size.
    if shape == SHAPE_SMOOTH_POINT { strength = min(size * size, 1.0); }
    let reach = toward * (radius + select(0.0, 0.5, shape == SHAPE_SMOOTH_POINT));
    let center = to_window(end.at.clip);
    var window = center + reach;
    if shape == SHAPE_SOLID {
        let side = whole_size(size);
        window = square_corner(center, side) + select(vec2f(), vec2f(side), toward > vec2f());
    }
    let position = moved(with_offset(to_target(end.at.clip), raster_mode.side, raster_mode.offset), window);
    var corner = corner_at(shown_if(is_left && is_in_view(end.at.clip) && end.at.clip.w > 0.0, position), end.weights);
    corner.shape = vec4f(reach, radius, strength) * position.w;
    corner.is_point = true;
    corner.unit = toward * 0.5 + 0.5;
    return corner;
}

// Lines (section 3.4)

// A corner's window position; how far in from its end it lies, as a share of the line; and its distance along in
// pixels.
struct Stroke {
    window: vec2f,
    inward: f32,
    along: f32,
    shape: vec4f,
    is_shown: bool,
}

// For a line that runs toward +x: the first column whose diamond it has not left at `point`, in 4096ths of a pixel.
// Unlike section 3.4.1's ideal, and like devices, it has left a diamond at whose right corner it ends.
fn first_column(point: vec2i) -> f32 {
    let from_center = (point & vec2i(4095)) - 2048;
    let is_inside = from_center.x < 0 || abs(from_center.x) + abs(from_center.y) < 2048 && from_center.x < 2040;
    return f32((point.x >> 12) + select(1, 0, is_inside));
}

// The diamond-exit rule: a parallelogram over the centres of whole columns, or of whole rows for a steep line.
fn aliased_stroke(first: vec2f, second: vec2f, leaves_view: vec2<bool>, given_width: f32, toward: vec2f, turn: f32) -> Stroke {
    // Snapped as the rasterizer would, which hides rounding in the transformation.
    var ends = round(vec4f(first, second) * 256.0) / 256.0;
    let is_steep = abs(ends.w - ends.y) > abs(ends.z - ends.x);
    ends = select(ends, ends.yxwz, is_steep);
    let direction = select(-1.0, 1.0, ends.z >= ends.x);
    ends *= vec4f(direction, 1.0, direction, 1.0);

    let width = whole_size(given_width);
    // The specification breaks ties by moving the line back by (e, e * e).
    let back = select(vec2i(4, 1), vec2i(1, 4), is_steep) * vec2i(i32(direction), 1) + vec2i(0, i32(width - 1.0) * 2048);
    let by_diamonds = vec2f(first_column(vec2i(ends.xy * 4096.0) - back), first_column(vec2i(ends.zw * 4096.0) - back));
    // A line that leaves the view covers every column up to the edge, so that the tiles of a picture join.
    let columns = select(by_diamonds, floor(ends.xz + 0.5), leaves_view);

    // The end moves no further than it must, so that the values along the line stay where they belong.
    let is_second = toward.x > 0.0;
    let own = select(ends.xy, ends.zw, is_second);
    let column = select(columns.x, columns.y, is_second);
    let x = column + direction * clamp((own.x - column) * direction, CLEARANCE - 0.5, 0.5);
    let share = (x - own.x) / (ends.z - ends.x);
    // Rounded down, so that a tie between two rows always goes to the lower.
    let y = floor((own.y + (ends.w - ends.y) * share) * 256.0 + 0.125) / 256.0;
    let across = toward.y * turn * select(direction, -direction, is_steep);
    let window = vec2f(x * direction, y + across * width / 2.0);
    return Stroke(select(window, window.yx, is_steep), -toward.x * share, x - columns.x, vec4f(), columns.y > columns.x);
}

// A rectangle centred on the line. A smooth one is half a pixel larger all round, for its coverage to fade.
fn rectangular_stroke(first: vec2f, second: vec2f, width: f32, toward: vec2f, raster_mode: RasterMode) -> Stroke {
    let shape = field(raster_mode.side, SIDE_SHAPE);
    let extent = distance(first, second);
    let direction = (second - first) / extent;
    let half = vec2f(extent, width) / 2.0;
    var out = toward * (vec2f(0.0, half.y) + select(0.0, 0.5, shape == SHAPE_SMOOTH_LINE));
    var place = vec4f(toward.x * half.x + out.x, out.y, half);
    if shape == SHAPE_SMOOTH_POLYGON {
        // The fringe covers the half pixel outside a boundary.
        out.y = min(toward.y, 0.0) / 2.0;
        place = vec4f(out.y, FAR, FAR, 0.0);
    }
    let across = vec2f(-direction.y, direction.x) * raster_mode.turn;
    let window = select(first, second, toward.x > 0.0) + direction * out.x + across * out.y;
    return Stroke(window, 0.0, place.x + half.x, place, extent > 0.0);
}

fn line_corner(quad: ScreenQuad, whole: Segment, by_planes: vec2f, width: f32, raster_mode: RasterMode) -> Corner {
    var by_view = vec2f();
    var segment = whole;
    // Most segments need no clipping, and a GPU skips a branch that no vertex of a group takes.
    if CLIPPED || !(is_in_view(whole.first.at.clip) & is_in_view(whole.second.at.clip)) {
        by_view = view_cuts(in_view_terms(whole.first.at.clip), in_view_terms(whole.second.at.clip));
        segment = shortened(whole, max(by_planes, by_view));
    }
    let first = segment.first.at.clip;
    let second = segment.second.at.clip;
    let toward = signs(quad);
    var stroke: Stroke;
    if MULTISAMPLED || field(raster_mode.side, SIDE_SHAPE) != SHAPE_SOLID {
        stroke = rectangular_stroke(to_window(first), to_window(second), width, toward, raster_mode);
    } else {
        stroke = aliased_stroke(to_window(first), to_window(second), by_view > by_planes, width, toward, raster_mode.turn);
    }
    let is_second = toward.x > 0.0;
    var own = to_target(select(first, second, is_second));
    // An end that has moved inward takes the depth that the line has there.
    let rise = (first.z / first.w - second.z / second.w) * toward.x * raster.clip_scale.z;
    own.z += rise * saturate(stroke.inward) * own.w;
    let position = moved(with_offset(own, raster_mode.side, raster_mode.offset), stroke.window);
    let is_shown = segment.is_left && stroke.is_shown && min(first.w, second.w) > 0.0;
    var corner = corner_at(shown_if(is_shown, position), select(segment.first.weights, segment.second.weights, is_second));
    corner.shape = stroke.shape * position.w;
    corner.dash = (quad.count + stroke.along) * position.w;
    return corner;
}

// Polygons (section 3.5). None of this divides by a corner's w, which may be zero or less.

// The triangle in pixels from the viewport's centre, times w. It is scaled so that no product is out of range.
fn homogeneous(a: Endpoint, b: Endpoint, c: Endpoint) -> mat3x4f {
    let largest = max(max(abs(a.at.clip.w), abs(b.at.clip.w)), abs(c.at.clip.w));
    let scale = vec4f(raster.viewport.xy, 1.0, 1.0) / largest;
    return mat3x4f(a.at.clip * scale, b.at.clip * scale, c.at.clip * scale);
}

// Twice the triangle's signed area, times the product of its w.
fn weighted_area(triangle: mat3x4f) -> f32 {
    return dot(triangle[0].xyw, cross((triangle[1] - triangle[0]).xyw, (triangle[2] - triangle[0]).xyw));
}

// Section 3.5.5.
fn depth_offset(triangle: mat3x4f, area: f32) -> f32 {
    let hub = triangle[0];
    let u = triangle[1] - hub;
    let v = triangle[2] - hub;
    let plane = hub.z * cross(u.xyw, v.xyw) + u.z * cross(v.xyw, hub.xyw) + v.z * cross(hub.xyw, u.xyw);
    let slope = select(max(abs(plane.x), abs(plane.y)) / abs(area), 0.0, area == 0.0);
    return slope * raster.offset_factor;
}

// A corner of one of a polygon's triangles. In a smooth polygon it carries its distances to the boundary.
fn fill_corner(quad: ScreenQuad, a: Endpoint, b: Endpoint, c: Endpoint, is_shown: bool, raster_mode: RasterMode) -> Corner {
    let weights = vec3f(vec3(quad.corner == 0 || quad.corner == 3, quad.corner == 1, quad.corner == 2));
    var own = a.at;
    if quad.corner == 1 { own = b.at; }
    if quad.corner == 2 { own = c.at; }
    var corner = corner_at(shown_if(is_shown, filled_corner(own.clip, raster_mode.side, raster_mode.offset)), weights);
    corner.eye = own.eye;

    let p = homogeneous(a, b, c);
    let lengths = vec3f(
        length(p[0].xy * p[1].w - p[1].xy * p[0].w),
        length(p[1].xy * p[2].w - p[2].xy * p[1].w),
        length(p[2].xy * p[0].w - p[0].xy * p[2].w),
    );
    let largest = max(max(abs(a.at.clip.w), abs(b.at.clip.w)), abs(c.at.clip.w));
    let distances = weights.zxy * abs(weighted_area(p)) * largest / lengths;
    corner.shape = vec4f(select(vec3f(FAR * own.clip.w), distances, items(quad.word, QUAD_BOUNDARY).xyz != vec3u()), 0.0);
    return corner;
}

fn has_mode(side: u32, mode: u32) -> bool {
    let is_possible = field(FRONT, SIDE_MODE) == mode || field(BACK, SIDE_MODE) == mode;
    return is_possible && field(side, SIDE_MODE) == mode;
}

// A polygon's quads have the polygon's winding, so that the device finds the same facing.
fn outline_corner(quad: ScreenQuad, a: Endpoint, b: Endpoint, c: Endpoint) -> Corner {
    let triangle = homogeneous(a, b, c);
    let area = weighted_area(triangle);
    let is_back = SIDED && select(area <= 0.0, area >= 0.0, CLOCKWISE);
    let side = select(FRONT, BACK, is_back);
    let raster_mode = RasterMode(side, select(-1.0, 1.0, is_back == CLOCKWISE), depth_offset(triangle, area));

    var segment = Segment(a, b, true, true);
    var lies_in = ~0u;
    if CLIPPED && quad.kind == QUAD_CUT {
        segment = cut_edge(quad, a, b, c);
        lies_in = field(quad.word, QUAD_PLANE);
    }
    let by_planes = plane_cuts(segment.first.at.eye, segment.second.at.eye, lies_in);

    var corner = corner_at(shown_if(false, vec4f()), a.weights);
    if (has_mode(FRONT, MODE_FILL) || has_mode(BACK, MODE_FILL)) && quad.kind == QUAD_FILL {
        corner = fill_corner(quad, a, b, c, has_mode(side, MODE_FILL), raster_mode);
    } else if has_mode(side, MODE_POINT) {
        segment = shortened(segment, by_planes);
        corner = point_corner(quad, segment.first, segment.is_left && segment.starts_at_corner, raster.point_size, raster_mode);
    } else if has_mode(side, MODE_LINE) || field(side, SIDE_SHAPE) == SHAPE_SMOOTH_POLYGON {
        corner = line_corner(quad, segment, by_planes, raster.line_width, raster_mode);
    }
    corner.is_back = is_back;
    return corner;
}

fn corner_of(quad: ScreenQuad, a: Endpoint, b: Endpoint, c: Endpoint) -> Corner {
    if HAS_OUTLINES { return outline_corner(quad, a, b, c); }
    if HAS_VERTICES && quad.kind == QUAD_VERTEX {
        var corner = corner_at(to_target(a.at.clip), a.weights);
        corner.eye = a.at.eye;
        return corner;
    }
    let raster_mode = RasterMode(FRONT, 1.0, 0.0);
    let by_planes = plane_cuts(a.at.eye, b.at.eye, ~0u);
    if HAS_POINTS && (!HAS_SEGMENTS || quad.kind == QUAD_POINT) {
        return point_corner(quad, a, by_planes.x == 0.0, quad.size, raster_mode);
    }
    return line_corner(quad, Segment(a, b, true, true), by_planes, quad.size, raster_mode);
}
