"""Random programs. A program is a list of steps, and a step a list of calls, of which only the last may fail."""

import re
import struct

from anything import any_call
from library import SIDE, Last, Out
from shaders import shader_program, uniform


def one_of(names):
    options = names.split() if isinstance(names, str) else names
    return lambda random: random.choice(options)


def enum(names):
    valid = one_of(names)
    return lambda random: 0x7777 if random.random() < 0.03 else valid(random)


def between(low, high):
    return lambda random: random.randint(low, high)


def real(low, high):
    return lambda random: low + (high - low) * random.randint(0, 64) / 64


def several(count, each):
    return lambda random: [each(random) for _ in range(count)]


def noise(random):
    return random.randbytes(16) * 1024 if random.random() < 0.5 else random.randbytes(1024) * 16


UNIT, SIGNED, BOOLEAN, NAME = real(0, 1), real(-1, 1), between(0, 1), between(0, 3)
COLOR, VECTOR = several(4, UNIT), several(4, SIGNED)
FACE, LIGHT, COORD = enum("FRONT BACK FRONT_AND_BACK"), enum("LIGHT0 LIGHT1"), enum("S T R Q")
COMPARE = enum("LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS NEVER")
FACTOR = enum("ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA CONSTANT_COLOR "
              "ONE_MINUS_CONSTANT_ALPHA")
STENCIL = enum("KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP")
MODE = one_of("POINTS LINES LINE_STRIP LINE_LOOP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN")
CAPABILITY = enum("ALPHA_TEST BLEND CLIP_PLANE0 COLOR_LOGIC_OP COLOR_MATERIAL COLOR_SUM CULL_FACE DEPTH_TEST FOG LIGHT0 LIGHT1 "
                  "LIGHTING LIGHTING NORMALIZE POLYGON_OFFSET_FILL POLYGON_STIPPLE RESCALE_NORMAL SCISSOR_TEST STENCIL_TEST "
                  "TEXTURE_1D TEXTURE_2D TEXTURE_2D TEXTURE_GEN_S TEXTURE_GEN_T AUTO_NORMAL MAP1_VERTEX_3 "
                  "LINE_STIPPLE DEPTH_CLAMP POINT_SPRITE STENCIL_TEST_TWO_SIDE_EXT VERTEX_PROGRAM_TWO_SIDE VERTEX_PROGRAM_POINT_SIZE")
TARGET = enum("TEXTURE_1D TEXTURE_2D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP")
INTERNAL = one_of("ALPHA LUMINANCE LUMINANCE_ALPHA INTENSITY RGB8 RGBA8 RGBA8 RGBA16 LUMINANCE16 RGBA16F RGB32F SRGB8_ALPHA8")
FORMAT = enum("RGBA RGBA RGB BGRA BGR RED ALPHA LUMINANCE LUMINANCE_ALPHA")
TYPE = one_of("UNSIGNED_BYTE UNSIGNED_BYTE UNSIGNED_SHORT UNSIGNED_INT UNSIGNED_SHORT_5_6_5 UNSIGNED_INT_8_8_8_8 UNSIGNED_BYTE_3_3_2")
SIZE, LEVEL, PLACE = one_of([1, 2, 4, 4, 3, 0, -1]), one_of([0, 0, 0, 0, 1, -1, 40]), between(-4, SIDE)
INSIDE, BUFFER = between(0, SIDE - 4), enum("ARRAY_BUFFER ELEMENT_ARRAY_BUFFER")
STAGE = enum("VERTEX_PROGRAM_ARB FRAGMENT_PROGRAM_ARB")

# Each is a command and what makes its arguments; a string or a number stands for itself.
STATE = [
    *[("Enable", CAPABILITY)] * 14, *[("Disable", CAPABILITY)] * 2,
    ("AlphaFunc", COMPARE, real(-0.01, 0.7)), ("BlendFunc", FACTOR, FACTOR), ("BlendFuncSeparate", *[FACTOR] * 4),
    ("BlendEquation", enum("FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX")), ("BlendColor", *[UNIT] * 4),
    ("LogicOp", enum("COPY INVERT CLEAR NOOP COPY_INVERTED")), ("ColorMask", *[BOOLEAN] * 4), ("DepthMask", BOOLEAN),
    ("DepthFunc", COMPARE), ("DepthRange", real(-0.5, 0.4), real(0.5, 1.5)), ("StencilMask", between(0, 255)),
    ("StencilFunc", COMPARE, NAME, between(0, 255)), ("StencilOp", *[STENCIL] * 3), ("ClearStencil", NAME),
    ("ClearColor", *[UNIT] * 4), ("ClearDepth", real(0, 2)), ("ClearAccum", *[real(-2, 2)] * 4),
    ("Scissor", PLACE, PLACE, PLACE, PLACE), ("Viewport", between(-8, 8), between(-8, 8), PLACE, PLACE),
    ("CullFace", FACE), ("FrontFace", enum("CW CCW")), ("ShadeModel", enum("FLAT SMOOTH")), ("PolygonStipple", noise),
    ("PolygonMode", FACE, enum("FILL LINE POINT")), ("PolygonOffset", SIGNED, SIGNED), ("LineStipple", between(-1, 300), between(0, 999)),
    ("LineWidth", between(-1, 3)), ("PointSize", between(-1, 5)), ("Hint", enum("FOG_HINT LINE_SMOOTH_HINT"), enum("FASTEST NICEST")),
    ("PointParameterf", enum("POINT_SIZE_MIN POINT_FADE_THRESHOLD_SIZE"), between(-1, 1)),
    ("MatrixMode", enum("MODELVIEW MODELVIEW PROJECTION TEXTURE")), ("PushMatrix",), ("PopMatrix",), ("LoadIdentity",),
    ("Translatef", *[real(-0.4, 0.4)] * 3), ("Rotatef", real(-60, 60), SIGNED, SIGNED, 1), ("Scalef", *[real(0.5, 1.5)] * 3),
    ("Ortho", -1, one_of([1, 2, -1]), -1, 1, -2, 2), ("Frustum", -1, 1, -1, 1, one_of([0, -1]), 2),
    ("ClipPlane", enum("CLIP_PLANE0 CLIP_PLANE5"), VECTOR),
    ("Lightfv", LIGHT, enum("AMBIENT DIFFUSE SPECULAR"), COLOR), ("Lightfv", LIGHT, enum("POSITION SPOT_DIRECTION"), lambda random: [*several(3, between(1, 3))(random), BOOLEAN(random)]),
    ("Lightf", LIGHT, enum("SPOT_EXPONENT SPOT_CUTOFF LINEAR_ATTENUATION"), one_of([-1, 0, 0.5, 90, 100, 180])),
    ("LightModeli", enum("LIGHT_MODEL_TWO_SIDE LIGHT_MODEL_LOCAL_VIEWER"), BOOLEAN), ("LightModelfv", "LIGHT_MODEL_AMBIENT", COLOR),
    ("LightModeli", "LIGHT_MODEL_COLOR_CONTROL", enum("SINGLE_COLOR SEPARATE_SPECULAR_COLOR")),
    ("Materialfv", FACE, enum("AMBIENT DIFFUSE SPECULAR EMISSION AMBIENT_AND_DIFFUSE"), COLOR),
    ("Materialf", FACE, "SHININESS", one_of([-1, 1, 10, 129])), ("ColorMaterial", FACE, enum("AMBIENT DIFFUSE EMISSION SPECULAR")),
    ("Fogi", "FOG_MODE", enum("LINEAR EXP EXP2")), ("Fogf", "FOG_DENSITY", real(-1, 2)), ("Fogf", "FOG_END", real(0.5, 2)),
    ("Fogfv", "FOG_COLOR", COLOR), ("Fogi", "FOG_COORD_SRC", enum("FOG_COORD FRAGMENT_DEPTH")), ("FogCoordf", UNIT),
    ("Color4f", *[UNIT] * 4), ("Color3ub", *[between(0, 255)] * 3), ("SecondaryColor3f", *[UNIT] * 3), ("Normal3f", *[SIGNED] * 3),
    ("EdgeFlag", BOOLEAN), ("MultiTexCoord2f", one_of("TEXTURE0 TEXTURE1"), UNIT, UNIT),
    ("ActiveTexture", enum("TEXTURE0 TEXTURE1")), ("ClientActiveTexture", enum("TEXTURE0 TEXTURE1")),
    ("BindTexture", TARGET, NAME), ("DeleteTextures", between(-1, 2), several(2, NAME)),
    ("TexParameteri", TARGET, enum("TEXTURE_MIN_FILTER TEXTURE_MAG_FILTER"), enum("LINEAR LINEAR LINEAR_MIPMAP_LINEAR")),
    ("TexParameteri", TARGET, enum("TEXTURE_WRAP_S TEXTURE_WRAP_T"), enum("REPEAT CLAMP CLAMP_TO_EDGE CLAMP_TO_BORDER MIRRORED_REPEAT")),
    ("TexParameteri", TARGET, enum("TEXTURE_BASE_LEVEL TEXTURE_MAX_LEVEL"), between(-1, 2)), ("TexParameterfv", TARGET, "TEXTURE_BORDER_COLOR", COLOR),
    ("TexImage1D", "TEXTURE_1D", LEVEL, INTERNAL, SIZE, 0, "RGBA", "UNSIGNED_BYTE", noise),
    ("TexImage2D", enum("TEXTURE_2D PROXY_TEXTURE_2D"), 0, INTERNAL, 4, 4, 0, FORMAT, TYPE, noise),
    ("TexImage2D", "TEXTURE_2D", LEVEL, INTERNAL, SIZE, SIZE, 0, "RGBA", "UNSIGNED_BYTE", noise),
    ("TexImage3D", "TEXTURE_3D", 0, INTERNAL, 2, 2, SIZE, 0, "RGBA", "UNSIGNED_BYTE", noise),
    ("TexSubImage2D", "TEXTURE_2D", 0, NAME, NAME, 1, 2, "RGBA", "UNSIGNED_BYTE", noise),
    ("TexEnvi", "TEXTURE_ENV", "TEXTURE_ENV_MODE", enum("MODULATE REPLACE BLEND ADD COMBINE COMBINE")),
    ("TexEnvi", "TEXTURE_ENV", enum("COMBINE_RGB COMBINE_ALPHA"), enum("REPLACE ADD ADD_SIGNED INTERPOLATE SUBTRACT DOT3_RGB")),
    ("TexEnvi", "TEXTURE_ENV", enum("SRC0_RGB SRC1_RGB SRC1_ALPHA"), enum("TEXTURE CONSTANT PRIMARY_COLOR PREVIOUS")),
    ("TexEnvi", "TEXTURE_ENV", enum("OPERAND0_RGB OPERAND1_ALPHA"), enum("ONE_MINUS_SRC_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA")),
    ("TexEnvi", "TEXTURE_ENV", enum("RGB_SCALE ALPHA_SCALE"), between(1, 4)), ("TexEnvfv", "TEXTURE_ENV", "TEXTURE_ENV_COLOR", COLOR),
    ("TexGeni", COORD, "TEXTURE_GEN_MODE", enum("OBJECT_LINEAR EYE_LINEAR SPHERE_MAP NORMAL_MAP REFLECTION_MAP")),
    ("TexGenfv", COORD, enum("OBJECT_PLANE EYE_PLANE"), VECTOR),
    ("PixelStorei", enum("UNPACK_ALIGNMENT UNPACK_ROW_LENGTH UNPACK_SKIP_ROWS UNPACK_SKIP_PIXELS UNPACK_SWAP_BYTES UNPACK_LSB_FIRST"), one_of([-1, 0, 1, 8, 9])),
    ("PixelTransferf", enum("RED_SCALE GREEN_BIAS ALPHA_SCALE"), UNIT), ("PixelZoom", *[one_of([1, 2, -1])] * 2),
    ("RasterPos3f", real(-0.91, 0.9), real(-0.91, 0.9), 0), ("WindowPos2i", PLACE, PLACE),
    ("PushAttrib", lambda random: random.choice([0xFFFFF, 1 << random.randint(0, 19)])), ("PopAttrib",), ("PopAttrib",),
    ("PushClientAttrib", NAME), ("PopClientAttrib",), ("ListBase", NAME), ("DeleteLists", 1, between(-1, 2)),
    ("Map1f", enum("MAP1_VERTEX_3 MAP1_COLOR_4"), 0, BOOLEAN, between(2, 4), between(0, 3), several(12, SIGNED)), ("MapGrid1f", between(0, 4), 0, 1),
    ("BindBuffer", BUFFER, NAME), ("BufferData", BUFFER, between(-1, 64), noise, enum("STATIC_DRAW STREAM_READ")),
    ("BufferSubData", BUFFER, between(0, 40), between(0, 40), noise), ("DeleteBuffers", 1, several(1, NAME)),
    ("UnmapBuffer", BUFFER), ("MapBuffer", BUFFER, "READ_WRITE"), ("End",), ("EndList",),
    ("MapBufferRange", BUFFER, NAME, between(1, 24), one_of([0x1, 0x3, 0x6, 0x12])), ("FlushMappedBufferRange", BUFFER, 0, between(0, 8)),
    ("GetTexImage", "TEXTURE_2D", 0, enum("RGBA RGB ALPHA"), "UNSIGNED_BYTE", Out(4 * SIDE * SIDE, 1)), ("GetBufferSubData", BUFFER, NAME, NAME, Out(4)),
    ("GetPolygonStipple", Out(128)), ("GetMapfv", enum("MAP1_VERTEX_3 MAP1_COLOR_4"), enum("COEFF ORDER DOMAIN"), Out(16)),
    ("BindProgramARB", STAGE, NAME), ("DeleteProgramsARB", 1, several(1, NAME)), ("IsProgramARB", NAME),
    ("ProgramEnvParameter4fvARB", STAGE, NAME, COLOR), ("ProgramLocalParameter4fvARB", STAGE, NAME, COLOR),
    ("GetProgramEnvParameterfvARB", STAGE, NAME, Out(4)), ("GetProgramLocalParameterfvARB", STAGE, NAME, Out(4)),
    ("BindRenderbufferEXT", enum("RENDERBUFFER"), NAME), ("DeleteRenderbuffersEXT", 1, several(1, NAME)), ("IsRenderbufferEXT", NAME),
    ("RenderbufferStorageEXT", "RENDERBUFFER", enum("RGBA8 DEPTH24_STENCIL8"), SIZE, SIZE),
    ("GetRenderbufferParameterivEXT", "RENDERBUFFER", enum("RENDERBUFFER_WIDTH RENDERBUFFER_HEIGHT"), Out(1)),
    ("StencilFuncSeparate", FACE, COMPARE, NAME, between(0, 255)), ("StencilOpSeparate", FACE, *[STENCIL] * 3),
    ("StencilMaskSeparate", FACE, between(0, 255)), ("ActiveStencilFaceEXT", enum("FRONT BACK")),
    ("BlendEquationSeparate", *[enum("FUNC_ADD FUNC_SUBTRACT MIN MAX")] * 2), ("TexEnvi", "POINT_SPRITE", "COORD_REPLACE", BOOLEAN),
    ("PointParameteri", "POINT_SPRITE_COORD_ORIGIN", enum("LOWER_LEFT UPPER_LEFT")),
    ("ClipControl", "LOWER_LEFT", enum("ZERO_TO_ONE NEGATIVE_ONE_TO_ONE")),
    ("Fogi", "FOG_DISTANCE_MODE_NV", enum("EYE_RADIAL_NV EYE_PLANE_ABSOLUTE_NV")),
    ("TexEnvi", "TEXTURE_ENV", "COMBINE_RGB", one_of("MODULATE_ADD_ATI MODULATE_SIGNED_ADD_ATI MODULATE_SUBTRACT_ATI")),
    ("UseProgram", one_of([0, Last("CreateProgram")])),
]
IMAGES = [
    ("Clear", one_of([0x4000, 0x100, 0x400, 0x4700, 1])), ("DrawPixels", between(0, 8), between(0, 8), "RGBA", "UNSIGNED_BYTE", noise),
    ("Bitmap", between(-1, 8), between(0, 40), NAME, NAME, 9, 0, noise), ("CopyPixels", INSIDE, INSIDE, 4, 4, enum("COLOR")),
    ("CopyTexImage2D", "TEXTURE_2D", 0, INTERNAL, INSIDE, INSIDE, 4, 4, 0), ("EvalMesh1", enum("POINT LINE"), 0, NAME),
    ("Rectf", *[real(-0.97, 0.98)] * 4), ("Accum", enum("LOAD RETURN"), UNIT),
]
UNBOUND = [("BindBuffer", target, 0) for target in ["ARRAY_BUFFER", "ELEMENT_ARRAY_BUFFER"]]


def call(random, table):
    name, *makers = random.choice(table)
    return (name, *[maker(random) if callable(maker) else maker for maker in makers])


def some_vertices(random, count):
    """The colour, the coordinates and the position of each. All lie on one side of the eye."""
    side = random.choice([-1, 1])
    return [(COLOR(random), [SIGNED(random), SIGNED(random)], [random.uniform(-1.1, 1.1), random.uniform(-1.1, 1.1), side * random.uniform(0, 1.1)])
            for _ in range(count)]


def interleaved(vertices):
    # Another unit's array may still point here during a longer draw.
    return b"".join(struct.pack("12f", *coord, *color, 0, 0, 1, *at) for color, coord, at in vertices).ljust(6 * 48, b"\0")


def geometry(random):
    mode, count = MODE(random), random.randint(3, 6)
    vertices = some_vertices(random, count)
    if random.random() < 0.7:
        calls = [[("Color4fv", color), ("TexCoord2fv", coord), ("Vertex3fv", at)] for color, coord, at in vertices]
        return [("Begin", mode), *sum(calls, []), ("End",)]
    draw = [("DrawArrays", mode, 0, count), ("DrawElements", mode, count, "UNSIGNED_BYTE", bytes(random.sample(range(count), count)))]
    return [*UNBOUND, ("InterleavedArrays", "T2F_C4F_N3F_V3F", 0, interleaved(vertices)), random.choice(draw)]


def from_buffers(random):
    """Draws through a vertex array object, before and after its vertices change."""
    count = random.randint(3, 6)
    vertices = some_vertices(random, 2 * count)
    old, new = vertices[:count], vertices[count:]
    draw = ("DrawElements", MODE(random), count, "UNSIGNED_BYTE", None)
    return [("GenVertexArrays", 1, Out(1)), ("BindVertexArray", 1), ("BindBuffer", "ARRAY_BUFFER", 4), ("BindBuffer", "ELEMENT_ARRAY_BUFFER", 5),
            ("BufferData", "ARRAY_BUFFER", 6 * 48, interleaved(old), "STATIC_DRAW"), ("InterleavedArrays", "T2F_C4F_N3F_V3F", 0, None),
            ("BufferData", "ELEMENT_ARRAY_BUFFER", count, bytes(random.sample(range(count), count)), "STATIC_DRAW"), draw,
            ("BufferSubData", "ARRAY_BUFFER", 0, 48 * random.randint(1, count), interleaved(new)), draw, ("BindVertexArray", 0), *UNBOUND]


def texture(random):
    dimensions = random.choice([1, 2, 2, 2, 3])
    target = f"TEXTURE_{dimensions}D"
    return [(f"TexImage{dimensions}D", target, 0, INTERNAL(random), *[2] * dimensions, 0, "RGBA", "UNSIGNED_BYTE", noise(random)),
            ("TexParameteri", target, "TEXTURE_MIN_FILTER", "LINEAR"), ("Enable", target)]


def arb_program(random):
    """A stage that works out its colour by a few instructions; now and then with a mistake."""
    stage = random.choice(["vertex", "fragment"])
    registers = [f"{stage}.color", f"{stage}.texcoord", "program.env[0]", "program.local[1]", "state.light[0].diffuse", "{0.2, 0.7, 0.4, 0.9}", "t"]
    operations = {"MOV": 1, "ABS": 1, "ADD": 2, "SUB": 2, "MUL": 2, "DP3": 2, "DP4": 2, "DPH": 2, "DST": 2, "MIN": 2, "MAX": 2, "MAD": 3}
    lines = [f"TEMP t; MOV t, {stage}.color;"]
    for name in random.choices(list(operations), k=random.randint(1, 3)):
        operands = [random.choice(["", "", "-"]) + random.choice(registers) + random.choice(["", "", ".x", ".wzyx"]) for _ in range(operations[name])]
        lines.append(f"{name} t{random.choice(['', '', '.xz', '.w'])}, {', '.join(operands)};")
    if stage == "vertex":
        lines = ["OPTION ARB_position_invariant;", *lines, "MOV result.color.secondary, t; MOV result.fogcoord, 0.5;",
                 "MOV result.color.back, t.zyxw; MOV result.color.back.secondary, t;",
                 *[f"MOV result.texcoord[{unit}], vertex.texcoord[{unit}];" for unit in range(2)]]
    text = f"!!ARB{stage[0]}p1.0 {' '.join(lines)} MOV result.color, {'u' if random.random() < 0.05 else 't'}; END".encode()
    target = f"{stage.upper()}_PROGRAM_ARB"
    # A program that failed to load is not enabled, since drawing is then an error in the middle of a step.
    return [*([("Enable", target)] if b" u;" not in text else []), ("ProgramStringARB", target, "PROGRAM_FORMAT_ASCII_ARB", len(text), text)]


CLEARED = [("PushAttrib", 0xFFFFF), ("Disable", "SCISSOR_TEST"), ("ColorMask", 1, 1, 1, 1), ("Clear", 0x4000), ("PopAttrib",)]
SHOWN = [("BindFramebufferEXT", "DRAW_FRAMEBUFFER", 0), ("BlitFramebufferEXT", 0, 0, SIDE, SIDE, 0, SIDE, SIDE, 0, 0x4000, "NEAREST"),
         ("BindFramebufferEXT", "FRAMEBUFFER", 0)]


def to_texture(random):
    """Draws into the bound 2D texture through a framebuffer object."""
    return [("BindTexture", "TEXTURE_2D", 7), ("TexImage2D", "TEXTURE_2D", 0, "RGBA8", SIDE, SIDE, 0, "RGBA", "UNSIGNED_BYTE", None),
            ("TexParameteri", "TEXTURE_2D", "TEXTURE_MIN_FILTER", "LINEAR"), ("BindTexture", "TEXTURE_2D", 0),
            ("BindFramebufferEXT", "FRAMEBUFFER", 1), ("FramebufferTexture2DEXT", "FRAMEBUFFER", "COLOR_ATTACHMENT0", "TEXTURE_2D", 7, 0),
            *CLEARED, *geometry(random), *SHOWN]


def rectangle(random):
    return [("TexImage2D", "TEXTURE_RECTANGLE", 0, INTERNAL(random), 3, 2, 0, "RGBA", "UNSIGNED_BYTE", noise(random)),
            ("Enable", "TEXTURE_RECTANGLE"), *geometry(random)]


def shadow(random):
    return [("TexImage2D", "TEXTURE_2D", 0, one_of("DEPTH_COMPONENT24 DEPTH_COMPONENT32F")(random), 3, 2, 0, "DEPTH_COMPONENT", "UNSIGNED_BYTE", noise(random)),
            ("TexParameteri", "TEXTURE_2D", "TEXTURE_MIN_FILTER", "LINEAR"), ("Enable", "TEXTURE_2D"), *geometry(random)]


def to_renderbuffers(random):
    """Draws into two buffers of a deep format, and shows one."""
    kind, calls = one_of("RGBA8 RGBA16 RGBA16F RGBA32F")(random), [("BindFramebufferEXT", "FRAMEBUFFER", 2)]
    for name, attachment in [(8, "COLOR_ATTACHMENT0"), (9, "COLOR_ATTACHMENT1")]:
        calls += [("BindRenderbufferEXT", "RENDERBUFFER", name), ("RenderbufferStorageEXT", "RENDERBUFFER", kind, SIDE, SIDE),
                  ("FramebufferRenderbufferEXT", "FRAMEBUFFER", attachment, "RENDERBUFFER", name)]
    return [*calls, ("DrawBuffers", 2, ["COLOR_ATTACHMENT0", "COLOR_ATTACHMENT1"]), *CLEARED, *geometry(random), *SHOWN]


def through_buffers(random):
    """Pixels that go to a buffer object, and from there to a texture."""
    return [("BindBuffer", "PIXEL_PACK_BUFFER", 6), ("BufferData", "PIXEL_PACK_BUFFER", 16384, noise(random), "STREAM_COPY"),
            ("ReadPixels", 0, 0, 2, 2, "RGBA", "UNSIGNED_BYTE", 8192), ("BindBuffer", "PIXEL_PACK_BUFFER", 0),
            ("BindBuffer", "PIXEL_UNPACK_BUFFER", 6), ("TexImage2D", "TEXTURE_2D", 0, "RGBA8", 3, 3, 0, "RGBA", "UNSIGNED_BYTE", 16),
            ("BindBuffer", "PIXEL_UNPACK_BUFFER", 0), ("TexParameteri", "TEXTURE_2D", "TEXTURE_MIN_FILTER", "LINEAR"), ("Enable", "TEXTURE_2D"),
            *geometry(random)]


def shaded(random):
    return [*shader_program(random), *geometry(random), uniform(random), *geometry(random)]


def counted(random):
    return [("BeginQuery", "SAMPLES_PASSED", 5), *geometry(random), ("EndQuery", "SAMPLES_PASSED"),
            ("GetQueryObjectuiv", 5, "QUERY_RESULT", Out(1, SIDE * SIDE * 0.02))]


def selected(random):
    # A depth is 32 bits, of which single precision fills 24.
    return [("SelectBuffer", 8, Out(8, 2**14)), ("RenderMode", "SELECT"), ("PushName", NAME(random)), *geometry(random), ("RenderMode", "RENDER")]


def fed_back(random):
    """Only points, since each implementation may cut up and clip the others in its own way."""
    points = [("Vertex3fv", several(3, real(-1.07, 1.1))(random)) for _ in range(3)]
    return [("FeedbackBuffer", 32, one_of("2D 3D 3D_COLOR")(random), Out(32, 0.01)), ("RenderMode", "FEEDBACK"), ("PassThrough", 3),
            ("Begin", "POINTS"), *points, ("End",), ("RenderMode", "RENDER")]


DRAWING = [*[geometry] * 9, texture, texture, texture, arb_program, to_texture, counted, selected, fed_back,
           *[shaded] * 4, rectangle, shadow, to_renderbuffers, through_buffers, from_buffers,
           *[lambda random: [call(random, IMAGES)]] * 3]


def program(random, draws):
    # Calls from the registry are too often errors, or empty the picture, to be worth drawing after.
    share = 0 if draws else random.choice([0, 0.3, 1])
    steps = [[any_call(random) if random.random() < share else call(random, STATE)] for _ in range(random.randint(5, 60))]
    for _ in range(draws):
        steps.insert(random.randint(len(steps) * 2 // 3, len(steps)), random.choice(DRAWING)(random))
    # When a colour inside a block reaches the material that a shader reads is left open (section 2.14.3).
    reads_material = any(call[0] == "ShaderSource" and re.search("Material|Product", call[3]) for step in steps for call in step
                         if len(step) > 1)
    return [step for step in steps if not (reads_material and step == [("Enable", "COLOR_MATERIAL")])]
