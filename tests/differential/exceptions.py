"""Where glbegin and Mesa 22.3 differ, and why. Each pattern is held against a difference and its shrunk program."""

import re

EXPLAINED = {
    "Table 6.17 gives an image that does not exist the internal format 1; later versions say RGBA":
        r"state: TEXTURE_(COMPONENTS|INTERNAL_FORMAT) .* is \[1.0, .* in Mesa \[6408",
    "A call with two faults may raise either error (section 2.5)":
        r"error: gl(Buffer(Sub)?Data|GetBuffer\w+|GetQueryObject\w+|\w*Renderbuffer(St|Pa)\w+|Map1f|PixelMap\w+|Tex(Sub)?Image2D)"
        r"\((.*30583.*\) gives 0x50[01]|30583[^\n]*\) gives 0x502|.*, -1.*\) gives 0x501|[^\n]*\) gives 0x501(?=.*(DEPTH_COMPONENT|PIXEL_UNPACK))), in Mesa 0x50[012]",
    "Mesa refuses an empty image from an empty pixel buffer, though nothing is read from it (section 3.6.4)":
        r"error: glTexImage\dD\(\w+, \d+, \w+, (\d+, )*0, (\d+, )+[^\n]* gives 0x0, in Mesa 0x502\n(?!.*glBufferData).*glBindBuffer\(PIXEL_UNPACK",
    "Mesa refuses to map an empty buffer; section 2.9 does not":
        r"error: glMapBuffer\S+ \w+\) gives 0x0, in Mesa 0x502\n(?!.*glBufferData\(\w+, [1-9])",
    "Mesa restores neither COLOR_SUM nor the fog's source or distance mode with the fog group, nor a light with the enables (section 6.2)":
        r"(state: (COLOR_SUM|LIGHT\d|FOG_COORD\w+|CURRENT_RASTER_DISTANCE) |pixels).*glPushAttrib.*(able\((COLOR_SUM|LIGHT\d)|FOG_COORD_SRC|FOG_DISTANCE).*glPopAttrib",
    "Mesa forgets a change that was made under an inner glPushAttrib of other groups (section 6.1.14)":
        r"(state|pixels|output).*glPushAttrib.*glPushAttrib.*glPopAttrib.*glPopAttrib",
    "Mesa restores the active stencil face only if other stencil state has changed too":
        r"state: STENCIL_\w+ .*glPushAttrib.*glActiveStencilFaceEXT.*glPopAttrib",
    "Mesa does not restore the back face's stencil state of EXT_stencil_two_side":
        r"(state: STENCIL_|pixels)(?=.*glActiveStencilFaceEXT\(BACK).*glPushAttrib.*glStencil.*glPopAttrib",
    "Mesa turns the polygon stipple for the framebuffer that first drew after it was given, and keeps it so (section 3.5.2)":
        r"(pixels|output: glGetQuery)(?=.*glEnable\(POLYGON_STIPPLE).*glPolygonStipple.*glBindFramebuffer",
    "Mesa holds a proxy against the size of the pixel buffer, though no image is read (section 3.8.11)":
        r"error: glTexImage2D\(PROXY[^\n]* gives 0x0, in Mesa 0x502\n.*glBindBuffer\(PIXEL_UNPACK",
    "Mesa applies the polygon offset to selection and feedback (sections 5.2 and 5.3). In an empty viewport it is NaN":
        r"output: gl(Select|Feedback)Buffer(?=.*POLYGON_OFFSET_FILL).*(glPolygonOffset|glViewport\(\S+ \S+ (\S+ )?0\b)",
    "Mesa applies the pixel transfer to the black that a shader reads from an incomplete texture (section 3.11.2)":
        r"pixels(?=.*FRAGMENT_SHADER).*glPixelTransferf\(\w+_(BIAS|SCALE).*glTexImage",
    "Mesa gives unit 0's transposed matrix, whichever unit is active":
        r"state: TRANSPOSE_TEXTURE_MATRIX .*glActiveTexture\(TEXTURE1",
    "Mesa does not clamp an unlit raster colour (section 2.13)":
        r"state: CURRENT_RASTER(_SECONDARY)?_COLOR [^\n]* in Mesa \[[^\n]*(?<![\d.e])(-\d|[2-9]\.\d)",
    "Mesa truncates a float that is given for an integer or a switch; section 2.3.1 does not":
        r"(state: (INDEX_SHIFT|INDEX_OFFSET|GENERATE_MIPMAP|TEXTURE_(BASE|MAX)_LEVEL) .*|error: )gl(PixelTransfer|TexParameter|TexEnv)fv?\([^\n]*, \[?0\.2?5",
    "An integer query of a colour beyond [-1, 1] is undefined (section 6.1.2)":
        r"output: glGet\w+iv writes [^\n]*2147483647[^\n]* in Mesa [^\n]*-2147483648",
    "A raster position with w = 0 has no place":
        r"state: CURRENT_RASTER.*glRasterPos4\w+\(\[?([^,]+, ){3}0\b(?!\.)",
    "Mesa does not take the raster distance from a vertex program or shader (section 2.13)":
        r"state: CURRENT_RASTER_DISTANCE .*(glEnable\(VERTEX_PROGRAM_ARB|VERTEX_SHADER)",
    "Mesa drops from the raster position and from feedback what the fragment shader does not read (sections 2.13 and 5.3)":
        r"(state: CURRENT_RASTER_(COLOR|SECONDARY_COLOR|TEXTURE_COORDS)|output: glFeedbackBuffer) (?=.*VERTEX_SHADER).*FRAGMENT_SHADER",
    "Mesa clamps the raster position's w in place of its z (ARB_depth_clamp)":
        r"(state: CURRENT_RASTER_POSITION |pixels)(?=.*DEPTH_CLAMP).*glRasterPos",
    "Mesa clips and places the raster position as if depths ran from -1 (ARB_clip_control)":
        r"(state: CURRENT_RASTER|pixels|output).*ZERO_TO_ONE.*glRasterPos",
    "An incomplete texture turns its unit off (section 3.8.10); Mesa falls back on a target of fewer dimensions":
        r"(pixels|output: glGetQuery)(?=.*glEnable\(TEXTURE_([123])D).*glEnable\(TEXTURE_(?!\2)([123]D|RECTANGLE)",
    "Mesa keeps an old component when a colour or a texture coordinate is given with more components, and then with fewer (section 2.7)":
        r"state: CURRENT_(RASTER_)?(TEXTURE_COORDS|COLOR) .*(TexCoord|Color)\d.*\3\d.*\3[234].*\3[123]",
    "When glPopAttrib restores the current colour, Mesa's material does not follow it (section 2.14.3)":
        r"(state: (AMBIENT|DIFFUSE|SPECULAR|EMISSION|CURRENT_RASTER_COLOR) |pixels|output: glFeedback)(?=.*glEnable\(COLOR_MATERIAL).*glPopAttrib",
    "Mesa textures and fogs a bitmap or an image without the raster position's values (sections 3.6.4 and 3.7)":
        r"pixels.*(glEnable\((TEXTURE_([123]D|RECTANGLE)|FOG|FRAGMENT_PROGRAM)|FRAGMENT_SHADER).*gl(Bitmap|DrawPixels|CopyPixels)",
    "Mesa takes |z| for fog at each vertex, as section 3.10 allows. It shows where eye z changes its sign":
        r"pixels(?=.*glEnable\(FOG).*gl(Rotate|Translate|Ortho)",
    "Mesa applies edge flags to strips and fans (section 2.6.2)":
        r"(pixels|output: gl(Feedback|Select|GetQuery)|result: glRenderMode)(?=.*glEdgeFlag)(?=.*glPolygonMode).*TRIANGLE_(STRIP|FAN)",
    "Mesa does not flag every edge that clipping makes as a boundary (section 2.12), or loses it off the viewport's edge":
        r"(pixels: [234]%|output: gl(SelectBuffer|GetQuery)|result: glRenderMode).*glPolygonMode\(\w+, (LINE|POINT)",
    "Mesa interpolates a flat colour for a fragment program (section 2.14.7)":
        r"pixels(?=.*glShadeModel\(FLAT).*glEnable\(FRAGMENT_PROGRAM",
    "Mesa adds the secondary colour for lighting that a vertex program has replaced (ARB_vertex_program, section 3.9)":
        r"pixels(?=.*SEPARATE_SPECULAR).*glEnable\(VERTEX_PROGRAM",
    "With an invalid program enabled, Mesa sets the raster position, and takes a mesh that has no map (ARB_vertex_program, section 2.14.4)":
        r"error: gl(RasterPos|EvalMesh).* gives 0x502, in Mesa 0x0.*glEnable\(VERTEX_PROGRAM",
    "For the raster position, Mesa neither normalizes nor rescales the normal, nor transforms it for coordinates (section 2.13)":
        r"(state: CURRENT_RASTER_COLOR .*glEnable\((NORMALIZE|RESCALE)|state: CURRENT_RASTER_TEXTURE_COORDS .*_MAP\))",
    "With a scale or bias, Mesa misplaces skipped pixels and copied ones, and reads memory that it never wrote (section 3.6.4)":
        r"(pixels|output: glGetTexImage)(?=.*glPixelTransfer).*(UNPACK_(SKIP|ROW)|glCopyTexImage)",
    "A plane that is given under a singular matrix is undefined (section 2.11.4)":
        r"(state: EYE_PLANE|output: glGet(ClipPlane|TexGen)).*gl((Mult|Load)\w*Matrix|Scale.\([^\n]*\b0[,)])",
    "For a positional light, Mesa misplaces a raster position that is turned, or whose w is not 1 (section 2.14.1)":
        r"state: CURRENT_RASTER_COLOR (?=.*gl(Rotate|RasterPos4)).*POSITION, \[([^,]+, ){3}[1-9]",
    "Under a projective modelview matrix, section 2.11.3 allows two ways to transform a normal":
        r"state: CURRENT_RASTER_COLOR (?=.*glEnable\(LIGHTING).*gl(Mult|Load)\w*Matrix",
    "Mesa lights back faces wrongly when the back material changes between vertices (section 2.14.1)":
        r"pixels(?=.*TWO_SIDE, 1)(?=.*glEnable\(COLOR_MATERIAL).*glColorMaterial\(BACK",
    "A vertex on the very edge of a spot's cone is lit or not by rounding":
        r"(pixels|state: CURRENT_RASTER_COLOR|output: glFeedback).*SPOT_CUTOFF, (0|90)\)",
    "Mesa does not clamp the colour sum before fog (section 3.9)":
        r"pixels(?=.*glEnable\(FOG).*(COLOR_SUM|SEPARATE_SPECULAR)",
    "Mesa lets a clamped depth wrap around in a selection record, and does not clamp it in feedback (ARB_depth_clamp)":
        r"output: gl(Select|Feedback)Buffer.*DEPTH_CLAMP",
    "Mesa replaces the texture coordinates of lines and polygons too while sprites are on (section 3.3)":
        r"pixels(?=.*COORD_REPLACE, 1)(?=.*glEnable\(POINT_SPRITE).*(\((\w+, )?(LINE|TRIANGLE)|glRect)",
    "Mesa turns gl_FragCoord upside down in a framebuffer object, after the same program has drawn to the window":
        r"pixels.*gl_FragCoord.*gl(End|DrawArrays|DrawElements)\(.*glBindFramebuffer",
    "Mesa does not clamp a float texel for the environment (ARB_texture_float, section 3.8.13)":
        r"pixels(?=.*glPixelTransferf\(\w+_BIAS).*(16F|32F)",
    "Mesa clamps the sums of the environment on their way to a float buffer, against its own ARB_color_buffer_float":
        r"pixels(?=.*glRenderbufferStorage\w+\(\w+, RGBA\d+F)(?=.*glTexEnvi[^\n]*(ADD|SUBTRACT|DOT3|SCALE))",
    "Under a polygon stipple, Mesa takes the size of a polygon's points from the wrong output of a shader (section 3.3)":
        r"pixels(?=.*glEnable\(POLYGON_STIPPLE)(?=.*PROGRAM_POINT_SIZE).*glPolygonMode\(\w+, POINT",
    "OSMesa does not show what glAccum returns, if that is the first drawing since a flush":
        r"pixels.*glBitmap[^\n]*\s+glAccum\(RETURN[^\n]*$",
    "Mesa cuts a point off at the viewport's edge if a shader has sized it, though only its centre is clipped (section 2.12)":
        r"pixels: [234]%(?=.*glViewport)(?=.*PROGRAM_POINT_SIZE).*\(POINTS",
    "Mesa calls an unknown sprite origin a bad value, though it is an enum (section 2.5)":
        r"error: glPointParameter\w+\(POINT_SPRITE_COORD_ORIGIN[^\n]* gives 0x500, in Mesa 0x501",
}


def reason_for(report):
    return next((reason for reason, pattern in EXPLAINED.items() if re.match(pattern, report, re.DOTALL)), None)
