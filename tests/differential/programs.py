"""Random programs. A program is a list of steps, and a step a list of calls, of which only the last may fail."""

import re

from anything import any_call
from library import SIDE, Last, Out
from makers import BOOLEAN, COLOR, INTERNAL, NAME, PLACE, SIGNED, UNIT, VECTOR, between, call, enum, noise, one_of, real, several

FACE, LIGHT, COORD = enum("FRONT BACK FRONT_AND_BACK"), enum("LIGHT0 LIGHT1"), enum("S T R Q")
COMPARE = enum("LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS NEVER")
FACTOR = enum("ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA CONSTANT_COLOR "
              "ONE_MINUS_CONSTANT_ALPHA")
STENCIL = enum("KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP")
CAPABILITY = enum("ALPHA_TEST BLEND CLIP_PLANE0 COLOR_LOGIC_OP COLOR_MATERIAL COLOR_SUM CULL_FACE DEPTH_TEST FOG LIGHT0 LIGHT1 "
                  "LIGHTING LIGHTING NORMALIZE POLYGON_OFFSET_FILL POLYGON_STIPPLE RESCALE_NORMAL SCISSOR_TEST STENCIL_TEST "
                  "TEXTURE_1D TEXTURE_2D TEXTURE_2D TEXTURE_GEN_S TEXTURE_GEN_T AUTO_NORMAL MAP1_VERTEX_3 "
                  "LINE_STIPPLE DEPTH_CLAMP POINT_SPRITE STENCIL_TEST_TWO_SIDE_EXT VERTEX_PROGRAM_TWO_SIDE VERTEX_PROGRAM_POINT_SIZE")
TARGET = enum("TEXTURE_1D TEXTURE_2D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP")
FORMAT = enum("RGBA RGBA RGB BGRA BGR RED ALPHA LUMINANCE LUMINANCE_ALPHA")
TYPE = one_of("UNSIGNED_BYTE UNSIGNED_BYTE UNSIGNED_SHORT UNSIGNED_INT UNSIGNED_SHORT_5_6_5 UNSIGNED_INT_8_8_8_8 UNSIGNED_BYTE_3_3_2")
SIZE, LEVEL = one_of([1, 2, 4, 4, 3, 0, -1]), one_of([0, 0, 0, 0, 1, -1, 40])
BUFFER, STAGE = enum("ARRAY_BUFFER ELEMENT_ARRAY_BUFFER"), enum("VERTEX_PROGRAM_ARB FRAGMENT_PROGRAM_ARB")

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


def program(random, draws, kinds):
    """`kinds` makes the steps that draw."""
    # Calls from the registry are too often errors, or empty the picture, to be worth drawing after.
    share = 0 if draws else random.choice([0, 0.3, 1])
    steps = [[any_call(random) if random.random() < share else call(random, STATE)] for _ in range(random.randint(5, 60))]
    for _ in range(draws):
        steps.insert(random.randint(len(steps) * 2 // 3, len(steps)), random.choice(kinds)(random))
    # When a colour inside a block reaches the material that a shader reads is left open (section 2.14.3).
    reads_material = any(call[0] == "ShaderSource" and re.search("Material|Product", call[3]) for step in steps for call in step
                         if len(step) > 1)
    return [step for step in steps if not (reads_material and step == [("Enable", "COLOR_MATERIAL")])]
