"""Where glbegin and Mesa 22.3 differ, and why. Each pattern is held against a difference and its shrunk program."""

import re

EXPLAINED = {
    "Table 6.17 gives an image that does not exist the internal format 1; later versions say RGBA":
        r"state: TEXTURE_(COMPONENTS|INTERNAL_FORMAT) .* is \[1.0, .* in Mesa \[6408",
    "A call with two faults may raise either error (section 2.5)":
        r"error: gl(Buffer(Sub)?Data|GetBuffer\w+|GetQueryObject\w+|\w*Renderbuffer(St|Pa)\w+|Map1f|PixelMap\w+|TexImage2D)"
        r"\((.*30583.*\) gives 0x50[01]|.*, -1.*\) gives 0x501), in Mesa 0x50[012]",
    "Mesa refuses to map an empty buffer; section 2.9 does not":
        r"error: glMapBuffer\S+ \w+\) gives 0x0, in Mesa 0x502\n(?!.*glBufferData\(\w+, [1-9])",
    "Mesa does not restore COLOR_SUM with the fog group or the enables (table 6.8)":
        r"state: COLOR_SUM .*glPopAttrib",
    "Mesa gives unit 0's transposed matrix, whichever unit is active":
        r"state: TRANSPOSE_TEXTURE_MATRIX .*glActiveTexture\(TEXTURE1",
    "Mesa does not clamp an unlit raster colour (section 2.13)":
        r"state: CURRENT_RASTER_COLOR [^\n]* in Mesa \[[^\n]*(?<![\d.e])(-\d|[2-9]\.\d)",
    "Mesa truncates a float that is given for an integer; section 2.3.1 rounds it":
        r"(state: (INDEX_SHIFT|INDEX_OFFSET|TEXTURE_(BASE|MAX)_LEVEL) .*|error: )gl(PixelTransfer|TexParameter|TexEnv)fv?\([^\n]*, \[?0\.5",
    "An integer query of a colour beyond [-1, 1] is undefined (section 6.1.2)":
        r"output: glGet\w+iv writes [^\n]*2147483647[^\n]* in Mesa [^\n]*-2147483648",
    "A raster position with w = 0 has no place":
        r"state: CURRENT_RASTER.*glRasterPos4\w+\(\[?0, 0, 0, 0",
    "Mesa does not take the raster distance from a vertex program (ARB_vertex_program, section 2.12)":
        r"state: CURRENT_RASTER_DISTANCE .*glEnable\(VERTEX_PROGRAM_ARB",
    "An incomplete texture turns its unit off (section 3.8.10); Mesa falls back on a target of fewer dimensions":
        r"(pixels|output: glGetQuery)(?=.*glEnable\(TEXTURE_([123])D).*glEnable\(TEXTURE_(?!\2)[123]D",
    "Mesa keeps an old r or q when a texture coordinate is given with more components, and then with fewer (section 2.7)":
        r"state: CURRENT_(RASTER_)?TEXTURE_COORDS .*TexCoord[34].*TexCoord[12].*TexCoord[234].*TexCoord[123]",
    "When glPopAttrib restores the current colour, Mesa's material does not follow it (section 2.14.3)":
        r"(state: (AMBIENT|DIFFUSE|SPECULAR|EMISSION) |pixels)(?=.*glEnable\(COLOR_MATERIAL).*glPopAttrib",
    "Mesa textures a bitmap with coordinates of its own, not the raster position's (section 3.7)":
        r"pixels.*glEnable\(TEXTURE_[123]D.*glBitmap",
    "Mesa does not clamp the colour sum before fog (section 3.9)":
        r"pixels(?=.*glEnable\(FOG).*(COLOR_SUM|SEPARATE_SPECULAR)",
}


def reason_for(report):
    return next((reason for reason, pattern in EXPLAINED.items() if re.match(pattern, report, re.DOTALL)), None)
