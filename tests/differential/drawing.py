"""The steps of a program that draw, or prepare what later ones draw with."""

import struct

from library import SIDE, Out
from makers import COLOR, INSIDE, INTERNAL, NAME, SIGNED, UNIT, between, call, enum, noise, one_of, real, several
from shaders import shader_program, uniform

MODE = one_of("POINTS LINES LINE_STRIP LINE_LOOP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN")
IMAGES = [
    ("Clear", one_of([0x4000, 0x100, 0x400, 0x4700, 1])), ("DrawPixels", between(0, 8), between(0, 8), "RGBA", "UNSIGNED_BYTE", noise),
    ("Bitmap", between(-1, 8), between(0, 40), NAME, NAME, 9, 0, noise), ("CopyPixels", INSIDE, INSIDE, 4, 4, enum("COLOR")),
    ("CopyTexImage2D", "TEXTURE_2D", 0, INTERNAL, INSIDE, INSIDE, 4, 4, 0), ("EvalMesh1", enum("POINT LINE"), 0, NAME),
    ("Rectf", *[real(-0.97, 0.98)] * 4), ("Accum", enum("LOAD RETURN"), UNIT),
]
UNBOUND = [("BindBuffer", target, 0) for target in ["ARRAY_BUFFER", "ELEMENT_ARRAY_BUFFER"]]


def some_vertices(random, count):
    """The colour, the coordinates and the position of each. All lie on one side of the eye."""
    side = random.choice([-1, 1])
    return [(COLOR(random), [SIGNED(random), SIGNED(random)], [random.uniform(-1.1, 1.1), random.uniform(-1.1, 1.1), side * random.uniform(0, 1.1)])
            for _ in range(count)]


def interleaved(vertices):
    # Another unit's array may still point here during a longer draw.
    return b"".join(struct.pack("12f", *coord, *color, 0, 0, 1, *at) for color, coord, at in vertices).ljust(6 * 48, b"\0")


def send(random, mode, vertices, may_shuffle=True):
    """Draws in a block or from arrays."""
    count = len(vertices)
    if random.random() < 0.7:
        calls = [[("Color4fv", color), ("TexCoord2fv", coord), ("Vertex3fv", at)] for color, coord, at in vertices]
        return [("Begin", mode), *sum(calls, []), ("End",)]
    order = random.sample(range(count), count) if may_shuffle else range(count)
    draw = [("DrawArrays", mode, 0, count), ("DrawElements", mode, count, "UNSIGNED_BYTE", bytes(order))]
    return [*UNBOUND, ("InterleavedArrays", "T2F_C4F_N3F_V3F", 0, interleaved(vertices)), random.choice(draw)]


def geometry(random):
    return send(random, MODE(random), some_vertices(random, random.randint(3, 6)))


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


def texture(random, dimensions=None):
    dimensions = dimensions or random.choice([1, 2, 2, 2, 3])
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


def cleared(buffers, *unmasking):
    """Clears them whole, and leaves the state as it was."""
    return [("PushAttrib", 0xFFFFF), ("Disable", "SCISSOR_TEST"), *unmasking, ("Clear", buffers), ("PopAttrib",)]


CLEARED = cleared(0x4000, ("ColorMask", 1, 1, 1, 1))
SHOWN = [("BindFramebufferEXT", "DRAW_FRAMEBUFFER", 0), ("BlitFramebufferEXT", 0, 0, SIDE, SIDE, 0, SIDE, SIDE, 0, 0x4000, "NEAREST"),
         ("BindFramebufferEXT", "FRAMEBUFFER", 0)]


def to_texture(random):
    """Draws into the bound 2D texture through a framebuffer object."""
    return [("BindTexture", "TEXTURE_2D", 7), ("TexImage2D", "TEXTURE_2D", 0, "RGBA8", SIDE, SIDE, 0, "RGBA", "UNSIGNED_BYTE", None),
            ("TexParameteri", "TEXTURE_2D", "TEXTURE_MIN_FILTER", "LINEAR"), ("BindTexture", "TEXTURE_2D", 0),
            ("BindFramebufferEXT", "FRAMEBUFFER", 1), ("FramebufferTexture2DEXT", "FRAMEBUFFER", "COLOR_ATTACHMENT0", "TEXTURE_2D", 7, 0),
            *CLEARED, *geometry(random), *SHOWN]


def textured(random, target="TEXTURE_2D"):
    return [("TexParameteri", target, "TEXTURE_MIN_FILTER", "LINEAR"), ("Enable", target), *geometry(random)]


def rectangle(random):
    return [("TexImage2D", "TEXTURE_RECTANGLE", 0, INTERNAL(random), 3, 2, 0, "RGBA", "UNSIGNED_BYTE", noise(random)),
            ("Enable", "TEXTURE_RECTANGLE"), *geometry(random)]


def depths(random):
    kind = one_of("DEPTH_COMPONENT24 DEPTH_COMPONENT32F")(random)
    return [("TexImage2D", "TEXTURE_2D", 0, kind, 3, 2, 0, "DEPTH_COMPONENT", "UNSIGNED_BYTE", noise(random)), *textured(random)]


def framebuffer(name, buffers):
    """Binds it, with a renderbuffer of the given name and format at each attachment, and clears its colours."""
    calls = [("BindFramebufferEXT", "FRAMEBUFFER", name)]
    for attachment, (buffer, kind) in buffers.items():
        calls += [("BindRenderbufferEXT", "RENDERBUFFER", buffer), ("RenderbufferStorageEXT", "RENDERBUFFER", kind, SIDE, SIDE),
                  ("FramebufferRenderbufferEXT", "FRAMEBUFFER", attachment, "RENDERBUFFER", buffer)]
    colors = [attachment for attachment in buffers if attachment.startswith("COLOR")]
    return [*calls, ("DrawBuffers", len(colors), colors), *CLEARED]


def to_renderbuffers(random):
    """Draws into two buffers of a deep format, and shows one."""
    kind = one_of("RGBA8 RGBA16 RGBA16F RGBA32F")(random)
    return [*framebuffer(2, {"COLOR_ATTACHMENT0": (8, kind), "COLOR_ATTACHMENT1": (9, kind)}), *geometry(random), *SHOWN]


def through_buffers(random):
    """Pixels that go to a buffer object, and from there to a texture."""
    return [("BindBuffer", "PIXEL_PACK_BUFFER", 6), ("BufferData", "PIXEL_PACK_BUFFER", 16384, noise(random), "STREAM_COPY"),
            ("ReadPixels", 0, 0, 2, 2, "RGBA", "UNSIGNED_BYTE", 8192), ("BindBuffer", "PIXEL_PACK_BUFFER", 0),
            ("BindBuffer", "PIXEL_UNPACK_BUFFER", 6), ("TexImage2D", "TEXTURE_2D", 0, "RGBA8", 3, 3, 0, "RGBA", "UNSIGNED_BYTE", 16),
            ("BindBuffer", "PIXEL_UNPACK_BUFFER", 0), *textured(random)]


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
           *[shaded] * 4, rectangle, depths, to_renderbuffers, through_buffers, from_buffers,
           *[lambda random: [call(random, IMAGES)]] * 3]
