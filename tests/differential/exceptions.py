"""Where glbegin and Mesa 22.3 differ, and why. Each pattern is held against a difference and its shrunk program."""

import re

EXPLAINED = [
    # Table 6.17 gives an image that does not exist the internal format 1. Later versions say RGBA.
    r"state: TEXTURE_(COMPONENTS|INTERNAL_FORMAT) .* is \(1.0, .* in Mesa \(6408",
    # Mesa takes the eye distance at each vertex, which section 3.10 allows. It shows where eye z changes its sign.
    r"pixels.*glEnable\(FOG\)",
    # A call with two faults may raise either error (section 2.5).
    r"error: (BufferData|BufferSubData|Map1f|TexImage2D) gives 0x50., in Mesa 0x50.",
    # Mesa refuses to map an empty buffer; section 2.9 does not.
    r"error: (MapBuffer gives 0x0|(UnmapBuffer|BufferSubData) gives).*glMapBuffer",
    # glPopAttrib restores these (the state tables say so), but Mesa does not always.
    r"state: (COLOR_SUM|LIGHT\d|CURRENT_\w+|EDGE_FLAG) .*glPopAttrib",
    # Enabling the colour material takes the current colour at once (section 2.14.3); Mesa waits for the next one.
    r"(state: (AMBIENT|DIFFUSE|SPECULAR|EMISSION|CURRENT_RASTER_COLOR)|pixels).*glEnable\(COLOR_MATERIAL\)",
    # Mesa answers for unit 0, whichever is active.
    r"state: TRANSPOSE_TEXTURE_MATRIX ",
    # An incomplete 3D texture turns the unit off (section 3.8.10); Mesa falls back on the 2D one, and from that on the 1D.
    r"pixels(?=.*glEnable\(TEXTURE_2D).*glEnable\(TEXTURE_[13]D",
    # For the raster position, Mesa generates coordinates from a normal that it has not transformed.
    r"state: CURRENT_RASTER_TEXTURE_COORDS .*_MAP\)",
    # Strips and fans ignore edge flags (section 2.6.2), but not in Mesa.
    r"pixels.*glEdgeFlag.*TRIANGLE_(STRIP|FAN)",
]


def is_explained(report):
    return any(re.match(pattern, report, re.DOTALL) for pattern in EXPLAINED)
