"""Where glbegin and Mesa 22.3 differ, and why.

Each reason has patterns: first for the difference, and then for its causes, which must all be in the shrunk program. That
has no step that the difference can do without.
"""

import re

# A wrong colour also shows in a texture that is copied from the picture, and through the alpha test in a query.
COLORS = r"pixels|output: glGet(TexImage|Query)"
RECORDS = r"output: gl(Select|Feedback)Buffer|result: glRenderMode"
DRAWN = f"{COLORS}|{RECORDS}"
RASTER = f"state: CURRENT_RASTER_|{COLORS}"
RASTER_COLOR = f"state: CURRENT_RASTER_(SECONDARY_)?COLOR|{COLORS}"
ONLY_MESA_REFUSES = r"[^\n]* gives 0x0, in Mesa 0x502"

VERTEX_STAGE = r"glEnable\(VERTEX_PROGRAM_ARB|VERTEX_SHADER"
FRAGMENT_STAGE = r"glEnable\(FRAGMENT_PROGRAM_ARB|FRAGMENT_SHADER"
OUTLINES = r"glPolygonMode\(\w+, (LINE|POINT)"
TEXTURING = "TEXTURE_([123]D|RECTANGLE|CUBE_MAP)"
IMAGE = r"gl(Bitmap|DrawPixels|CopyPixels)"
ANY_MATRIX = r"gl(Mult|Load)\w*Matrix"
TRANSFORMED = f"{ANY_MATRIX}|gl(Rotate|Translate|Scale|Ortho|Frustum)"
# A report does not show what is in an array.
MAY_BE_CLIPPED = rf"glVertex3fv[^\n]*\b1\.\d|glInterleaved|glEvalMesh|{TRANSFORMED}|CLIP_PLANE|ZERO_TO_ONE|VERTEX_SHADER"
SINGULAR_MATRIX = rf"{ANY_MATRIX}|glScale.\([^\n]*\b0[,)]"


def on(capability):
    return rf"glEnable\(({capability})\)"


def restored(change):
    return f"glPushAttrib.*({change}).*glPopAttrib"


ERRORS = {
    "A call with two faults may raise either error (section 2.5)":
        [r"error: gl(Buffer(Sub)?Data|GetBuffer\w+|GetQueryObject\w+|\w*Renderbuffer(St|Pa)\w+|Map1f|PixelMap\w+|Tex(Sub)?Image2D)"
         r"\((.*30583.*\) gives 0x50[01]|30583.*\) gives 0x502|.*, -1.*\) gives 0x501), in Mesa 0x50[012]"],
    "An image of a bad size, and of a bad format or with a pixel buffer that lacks it, may raise either error (section 2.5)":
        [r"error: glTex(Sub)?Image.* gives 0x501, in Mesa 0x502", "DEPTH_COMPONENT|PIXEL_UNPACK"],
    "Mesa refuses an empty image from an empty pixel buffer, though nothing is read from it (section 3.6.4)":
        [rf"error: glTexImage\dD\(\w+, \d+, \w+, (\d+, )*0, \d+, {ONLY_MESA_REFUSES}", r"glBindBuffer\(PIXEL_UNPACK"],
    "Mesa holds a proxy against the size of the pixel buffer, though no image is read (section 3.8.11)":
        [rf"error: glTexImage2D\(PROXY{ONLY_MESA_REFUSES}", r"glBindBuffer\(PIXEL_UNPACK"],
    "Mesa claims to have no memory for the mipmaps of an empty image":
        [r"error: glTexImage\dD\(\w+, \d+, \w+, (\d+, )*0, \d+, .* gives 0x0, in Mesa 0x505", "GENERATE_MIPMAP"],
    "Mesa refuses to map an empty buffer; section 2.9 does not":
        [f"error: glMapBuffer{ONLY_MESA_REFUSES}", r"\A(?!.*glBufferData\(\w+, [1-9])"],
    "With an invalid program enabled, Mesa sets the raster position, and takes a mesh that has no map (ARB_vertex_program, section 2.14.4)":
        [r"error: gl(RasterPos|EvalMesh).* gives 0x502, in Mesa 0x0", on("VERTEX_PROGRAM_ARB")],
    "Mesa calls an unknown sprite origin a bad value, though it is an enum (section 2.5)":
        [r"error: glPointParameter\w+\(POINT_SPRITE_COORD_ORIGIN.* gives 0x500, in Mesa 0x501"],
    "Mesa refuses to map an empty or mapped buffer before it looks at the range (section 2.5)":
        [r"error: glMapBufferRange.* gives 0x501, in Mesa 0x502"],
}

STATE = {
    "Table 6.17 gives an image that does not exist the internal format 1; later versions say RGBA":
        [r"state: TEXTURE_(COMPONENTS|INTERNAL_FORMAT) .* is \[1.0, .* in Mesa \[6408"],
    "Mesa gives unit 0's transposed matrix, whichever unit is active":
        ["state: TRANSPOSE_TEXTURE_MATRIX ", r"glActiveTexture\(TEXTURE1"],
    "Mesa truncates a float that is given for an integer or a switch; section 2.3.1 does not":
        [r"state: (INDEX_SHIFT|INDEX_OFFSET|GENERATE_MIPMAP|TEXTURE_(BASE|MAX)_LEVEL) |error: gl(TexParameter|TexEnv)f|output: glGetTexParameter",
         r"gl(PixelTransfer|TexParameter|TexEnv)fv?\([^\n]*, \[?0\.2?5"],
    "An integer query of a colour beyond [-1, 1] is undefined (section 6.1.2)":
        [r"output: glGet\w+iv writes .*2147483647.* in Mesa .*-2147483648"],
    "Mesa keeps an old component when a colour or a texture coordinate is given with more components, and then with fewer (section 2.7)":
        [r"state: CURRENT_(RASTER_)?(TEXTURE_COORDS|COLOR) ", r"(TexCoord|Color)\d.*\1\d.*\1[234].*\1[123]"],
    "A plane that is given under a singular matrix is undefined (section 2.11.4)":
        [r"state: EYE_PLANE|output: glGet(ClipPlane|TexGen)", SINGULAR_MATRIX],
}

ATTRIBUTE_STACKS = {
    "Mesa restores neither COLOR_SUM nor the fog's source or distance mode with the fog group, nor a light with the enables (section 6.2)":
        [rf"state: (COLOR_SUM|LIGHT\d|FOG_COORD)|{RASTER}|{RECORDS}", restored(r"able\((COLOR_SUM|LIGHT\d)|FOG_COORD\w*_S|FOG_DISTANCE")],
    "Mesa does not restore the back face's stencil state of EXT_stencil_two_side":
        [f"state: STENCIL_|{COLORS}", r"glActiveStencilFaceEXT\(BACK", restored("glStencil")],
    "When glPopAttrib restores the current colour, Mesa's material does not follow it (section 2.14.3)":
        [f"state: (AMBIENT|DIFFUSE|SPECULAR|EMISSION) |output: gl(Feedback|GetMaterial)|{RASTER_COLOR}", on("COLOR_MATERIAL"), "glPopAttrib"],
    "When glPopAttrib restores a clip plane, Mesa goes on clipping by the one that it last used (section 6.1.14)":
        [f"{RASTER}|{RECORDS}", on("CLIP_PLANE0"), restored("glClipPlane.*gl(RasterPos|End|Draw|Rect|Bitmap|CopyPixels|EvalMesh)")],
    "Section 2.9 leaves open what glPopClientAttrib makes of a buffer that has been deleted. Mesa binds it again":
        ["", r"glBindBuffer.*glPushClientAttrib.*glDeleteBuffers.*glPopClientAttrib"],
    "Mesa does not restore the blend equation of alpha unless that of the colours has changed too (section 6.1.14)":
        [f"state: BLEND_EQUATION_ALPHA |{COLORS}", restored("glBlendEquationSeparate")],
    "Mesa restores only the hints of OpenGL 1.3 (table 6.33)":
        ["state: (GENERATE_MIPMAP|FRAGMENT_SHADER_DERIVATIVE)_HINT ", restored("glHint")],
    "Mesa does not restore a target's binding if that has gone to the name of a deleted texture (section 6.1.14)":
        ["", "glBindTexture.*" + restored("glDeleteTextures.*glBindTexture")],
    "Mesa forgets a polygon stipple that was given under an inner glPushAttrib of other groups (section 6.1.14)":
        [f"output: glGetPolygonStipple|{COLORS}", restored(restored("glPolygonStipple"))],
    "When glPopAttrib restores the active unit, Mesa goes on changing the other's texture matrix (section 2.11.2)":
        [f"state: (TRANSPOSE_)?TEXTURE_(MATRIX|STACK)|error: gl(Push|Pop)Matrix|{RASTER}", r"glMatrixMode\(TEXTURE", restored("glActiveTexture")],
}

RASTER_POSITION = {
    "Mesa does not clamp an unlit raster colour (section 2.13)":
        [r"state: CURRENT_RASTER(_SECONDARY)?_COLOR .* in Mesa \[.*(?<![\d.e])(-\d|[2-9]\.\d)"],
    "A raster position with w = 0 has no place":
        ["state: CURRENT_RASTER", r"glRasterPos4\w+\(\[?([^,]+, ){3}0\b(?!\.)"],
    "Mesa does not take the raster distance from a vertex program or shader (section 2.13)":
        ["state: CURRENT_RASTER_DISTANCE ", VERTEX_STAGE],
    "Under a vertex program or shader, Mesa gives the raster position 1/w for its w (section 2.13)":
        ["state: CURRENT_RASTER_POSITION ", VERTEX_STAGE, "glFrustum.*glRasterPos"],
    "Mesa drops from the raster position and from feedback what the fragment shader does not read (sections 2.13 and 5.3)":
        [r"state: CURRENT_RASTER_(COLOR|SECONDARY_COLOR|TEXTURE_COORDS)|output: glFeedbackBuffer", "VERTEX_SHADER", "FRAGMENT_SHADER"],
    "Mesa clamps the raster position's w in place of its z (ARB_depth_clamp)":
        [f"state: CURRENT_RASTER_POSITION |{COLORS}", on("DEPTH_CLAMP"), "glRasterPos"],
    "Mesa clips and places the raster position as if depths ran from -1 (ARB_clip_control)":
        [f"{RASTER}|output", "ZERO_TO_ONE.*glRasterPos"],
    "For the raster position, Mesa neither normalizes nor rescales the normal (section 2.13)":
        [RASTER_COLOR, on("NORMALIZE|RESCALE_NORMAL"), "glRasterPos"],
    "For the raster position's coordinates, Mesa does not transform the normal (section 2.13)":
        ["state: CURRENT_RASTER_TEXTURE_COORDS ", r"glTexGen[^\n]*_MAP\b"],
    "For a positional light, Mesa takes the raster position's object coordinates for its eye coordinates (section 2.14.1)":
        [RASTER_COLOR, f"{TRANSFORMED}|glRasterPos4", r"POSITION, \[([^,]+, ){3}(?!0[],])", "glRasterPos"],
    "Mesa textures, sums and fogs a bitmap or an image without the raster position's values (sections 3.6.4 and 3.7)":
        [COLORS, f"({on(f'{TEXTURING}|FOG|COLOR_SUM')}|SEPARATE_SPECULAR|{FRAGMENT_STAGE}).*{IMAGE}"],
}

PRIMITIVES = {
    "Mesa applies the polygon offset to selection and feedback (sections 5.2 and 5.3). In an empty viewport it is NaN":
        [RECORDS, on("POLYGON_OFFSET_FILL"), r"glPolygonOffset|glViewport\(\S+ \S+ (\S+ )?0\b"],
    "Mesa lets a clamped depth wrap around in a selection record, and does not clamp it in feedback (ARB_depth_clamp)":
        [r"output: gl(Select|Feedback)Buffer", on("DEPTH_CLAMP")],
    "Mesa applies edge flags to strips and fans (section 2.6.2)":
        [DRAWN, r"glEdgeFlag\(0", OUTLINES, "TRIANGLE_(STRIP|FAN)|QUAD_STRIP"],
    "Mesa turns the polygon stipple for the framebuffer that first drew after it was given, and keeps it so (section 3.5.2)":
        [COLORS, on("POLYGON_STIPPLE"), "glPolygonStipple.*glBindFramebuffer"],
    "Under a polygon stipple, Mesa takes the size of a polygon's points from the wrong output of a shader (section 3.3)":
        [COLORS, on("POLYGON_STIPPLE"), on("VERTEX_PROGRAM_POINT_SIZE"), r"glPolygonMode\(\w+, POINT"],
    "Mesa cuts a point off at the viewport's edge if a shader has sized it, though only its centre is clipped (section 2.12)":
        ["pixels: [1-4]%|output: glGetQuery", "glViewport", on("VERTEX_PROGRAM_POINT_SIZE"), "POINT"],
    "Mesa replaces the texture coordinates of lines and polygons too while sprites are on (section 3.3)":
        [COLORS, "COORD_REPLACE, 1", on("POINT_SPRITE"), r"\((\w+, )?(LINE|TRIANGLE|QUAD|POLYGON\b)|glRect"],
    "Mesa interpolates a flat colour for a fragment program (section 2.14.7)":
        [COLORS, r"glShadeModel\(FLAT", on("FRAGMENT_PROGRAM_ARB")],
    "Mesa lights back faces wrongly when the back material changes between vertices (section 2.14.1)":
        [COLORS, "TWO_SIDE, 1", on("COLOR_MATERIAL"), r"glColorMaterial\(BACK"],
    "A vertex on the very edge of a spot's cone is lit or not by rounding":
        [f"{RASTER_COLOR}|output: glFeedback", r"SPOT_CUTOFF, \[?(0|90)[,)]"],
    "Mesa draws a rectangle as a quad, and so with the flat colour of its last corner (sections 2.10 and 2.14.7)":
        [COLORS, r"glShadeModel\(FLAT", "glRect"],
    "Mesa gives a back face the front's stencil test when it is drawn as lines or points (section 4.1.5)":
        [COLORS, OUTLINES, on("STENCIL_TEST"), r"STENCIL_TEST_TWO_SIDE|glStencil\w+Separate"],
    "Where a line's stipple resumes after clipping is indeterminate (section 3.4.2)":
        [r"pixels: [1-6]%|output: glGetQuery", on("LINE_STIPPLE"), "glLineStipple", MAY_BE_CLIPPED],
    "Mesa does not flag every edge that clipping makes as a boundary (section 2.12), or loses it off the viewport's edge":
        [r"pixels: [1-4]%|output: gl(SelectBuffer|GetQuery)|result: glRenderMode", r"glPolygonMode\(\w+, LINE"],
    "Of the corners that the view volume cuts into a polygon (section 2.12), Mesa draws half as points, and glbegin none":
        [r"pixels: \d%|output: gl(SelectBuffer|GetQuery)|result: glRenderMode", r"glPolygonMode\(\w+, POINT"],
}

FRAGMENTS = {
    "An incomplete texture turns its unit off (section 3.8.10); Mesa falls back on a target of fewer dimensions":
        [COLORS, rf"glEnable\(({TEXTURING})\).*glEnable\((?!\1){TEXTURING}"],
    "Mesa applies the pixel transfer to the black that a shader reads from an incomplete texture (section 3.11.2)":
        [COLORS, "FRAGMENT_SHADER", r"glPixelTransferf\(\w+_(BIAS|SCALE).*gl(\w*Tex\w*Image|\w+Pixels)"],
    "Mesa takes |z| for fog at each vertex, as section 3.10 allows. It shows where eye z changes its sign":
        [COLORS, on("FOG"), "gl(Rotate|Translate|Ortho)"],
    "Mesa does not clamp the colour sum before fog (section 3.9)":
        [COLORS, on("FOG"), "COLOR_SUM|SEPARATE_SPECULAR"],
    "Mesa adds the secondary colour for lighting that a vertex program or shader has replaced (section 3.9)":
        [COLORS, "SEPARATE_SPECULAR", VERTEX_STAGE],
    "Mesa turns gl_FragCoord upside down in a framebuffer object, after the same program has drawn to the window":
        [COLORS, r"gl_FragCoord.*gl(End|DrawArrays|DrawElements)\(.*glBindFramebuffer"],
    "Where only a fragment program or shader reads a coordinate, Mesa overlooks a texture matrix that changes after a draw (section 2.11.2)":
        [COLORS, FRAGMENT_STAGE, r"glMatrixMode\(TEXTURE", rf"gl(End|DrawArrays|DrawElements|Rectf)\(.*({TRANSFORMED})", r"\A(?!.*glTexImage)"],
    "Mesa clamps the sums of the environment on their way to a float buffer, against its own ARB_color_buffer_float":
        [COLORS, r"glRenderbufferStorage\w+\(\w+, RGBA\d+F", r"glTexEnvi[^\n]*(ADD|SUBTRACT|DOT3|SCALE)"],
    "With a scale or bias, Mesa misplaces skipped pixels and copied ones, and reads memory that it never wrote (section 3.6.4)":
        [COLORS, "glPixelTransfer", "UNPACK_(SKIP|ROW)|glCopyTexImage"],
    "OSMesa does not show what glAccum returns, if that is the first drawing since a flush":
        ["pixels", r"glBitmap.*glAccum\(RETURN"],
}

EXPLAINED = ERRORS | STATE | ATTRIBUTE_STACKS | RASTER_POSITION | PRIMITIVES | FRAGMENTS


def reason_for(report):
    """A report is a line with the difference, and then the program."""
    difference, _, program = report.partition("\n")
    for reason, (symptom, *causes) in EXPLAINED.items():
        if re.match(symptom, difference) and all(program and re.search(cause, program, re.DOTALL) for cause in causes):
            return reason
    return None
