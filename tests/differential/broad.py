"""The further steps that --broad draws. The list of Mesa's faults is less complete for them."""

import math
import struct
from functools import partial

from drawing import DRAWING, SHOWN, cleared, depths, framebuffer, geometry, rectangle, send, texture, textured
from library import Last
from makers import COLOR, INTERNAL, SIGNED, UNIT, noise, one_of, several
from shaders import lookup_program

# A shader's plain sampler must not meet a texture that compares (section 3.11.2).
NO_PROGRAM, NO_COMPARISON = ("UseProgram", 0), ("TexParameteri", "TEXTURE_2D", "TEXTURE_COMPARE_MODE", "NONE")


def polygon(random):
    """A flat and convex one, since no other has a defined picture."""
    mode, count = random.choice([("QUADS", 4), ("QUADS", 4), ("QUAD_STRIP", 4), ("QUAD_STRIP", 6), ("POLYGON", 5), ("POLYGON", 6)])
    start, turn, side = random.uniform(0, math.tau), random.choice([-1, 1]), random.choice([-1, 1])
    width, height, slope = random.uniform(0.3, 1.5), random.uniform(0.3, 1.5), random.uniform(-0.3, 0.3)
    angles = [start + turn * math.tau * (n + random.uniform(0, 0.8)) / count for n in range(count)]
    corners = [(width * math.cos(angle), height * math.sin(angle)) for angle in angles]
    if mode == "QUAD_STRIP":
        corners = [corner for pair in zip(corners, reversed(corners)) for corner in pair][:count]
    vertices = [(COLOR(random), [SIGNED(random), SIGNED(random)], [x, y, side * (0.6 + slope * x)]) for x, y in corners]
    return send(random, mode, vertices, may_shuffle=False)


def in_perspective(random):
    """Some vertices may be nearer than the near plane, or behind the eye."""
    return [("MatrixMode", "PROJECTION"), ("LoadIdentity",), ("Frustum", -0.4, 0.4, -0.4, 0.4, 0.5, 4),
            ("Translatef", 0, 0, random.uniform(-2, -0.9)), ("MatrixMode", "MODELVIEW"), *geometry(random)]


def with_r(random):
    """Gives the texture coordinates a third, which is not 0."""
    return [("MatrixMode", "TEXTURE"), ("LoadIdentity",), ("Translatef", 0, 0, random.uniform(0.2, 0.8)), ("MatrixMode", "MODELVIEW")]


def cube(random):
    kind = INTERNAL(random)
    faces = [("TexImage2D", f"TEXTURE_CUBE_MAP_{sign}_{axis}", 0, kind, 2, 2, 0, "RGBA", "UNSIGNED_BYTE", noise(random))
             for axis in "XYZ" for sign in ["POSITIVE", "NEGATIVE"]]
    return [*faces, *with_r(random), *textured(random, "TEXTURE_CUBE_MAP")]


def comparing(random):
    params = {"TEXTURE_COMPARE_MODE": "COMPARE_R_TO_TEXTURE", "TEXTURE_COMPARE_FUNC": "LEQUAL GEQUAL", "DEPTH_TEXTURE_MODE": "ALPHA LUMINANCE INTENSITY"}
    return [*[("TexParameteri", "TEXTURE_2D", name, one_of(values)(random)) for name, values in params.items()], *with_r(random), *depths(random)]


def shadow(random):
    return [NO_PROGRAM, *comparing(random), NO_COMPARISON]


def looked_up(random):
    """The program is deleted, since later textures may not suit its sampler."""
    makers = {"2DShadow": comparing, "2DRect": rectangle, "Cube": cube, **{f"{n}D": partial(texture, dimensions=n) for n in [1, 2, 3]}}
    kind = random.choice(list(makers))
    return [NO_PROGRAM, ("ActiveTexture", "TEXTURE0"), *makers[kind](random), *lookup_program(random, kind), *geometry(random),
            NO_PROGRAM, ("DeleteProgram", Last("CreateProgram")), NO_COMPARISON]


def compressed(random):
    kind, size = random.choice([("RGB_S3TC_DXT1", 8), ("RGBA_S3TC_DXT1", 8), ("RGBA_S3TC_DXT3", 16), ("RGBA_S3TC_DXT5", 16)])
    return [("CompressedTexImage2D", "TEXTURE_2D", 0, f"COMPRESSED_{kind}_EXT", 4, 4, 0, size, noise(random)), *textured(random)]


def halves(random):
    texels = struct.pack("20e", *several(20, UNIT)(random)) * 400
    return [("PixelStorei", "UNPACK_SWAP_BYTES", 0), ("TexImage2D", "TEXTURE_2D", 0, INTERNAL(random), 3, 2, 0, "RGBA", "HALF_FLOAT", texels),
            *textured(random)]


def sum_of_products(random):
    """The fourth argument is given whole, since Mesa's initial one is not that of NV_texture_env_combine4."""
    sums, sources = "ADD ADD_SIGNED", "TEXTURE CONSTANT PRIMARY_COLOR PREVIOUS ZERO"
    params = {"TEXTURE_ENV_MODE": "COMBINE4_NV", "COMBINE_RGB": sums, "COMBINE_ALPHA": sums,
              "SRC2_RGB": sources, "SOURCE3_RGB_NV": sources, "SOURCE3_ALPHA_NV": sources,
              "OPERAND3_RGB_NV": "SRC_COLOR ONE_MINUS_SRC_COLOR SRC_ALPHA", "OPERAND3_ALPHA_NV": "SRC_ALPHA ONE_MINUS_SRC_ALPHA"}
    return [*texture(random), *[("TexEnvi", "TEXTURE_ENV", name, one_of(values)(random)) for name, values in params.items()],
            *geometry(random), ("TexEnvi", "TEXTURE_ENV", "TEXTURE_ENV_MODE", "MODULATE")]


def to_depth_and_stencil(random):
    return [*framebuffer(3, {"COLOR_ATTACHMENT0": (10, "RGBA8"), "DEPTH_STENCIL_ATTACHMENT": (11, "DEPTH24_STENCIL8")}),
            *cleared(0x500, ("DepthMask", 1), ("StencilMaskSeparate", "FRONT", 255)),
            ("Enable", one_of("DEPTH_TEST STENCIL_TEST")(random)), *geometry(random), *geometry(random), *SHOWN]


BROAD = [*DRAWING, *[polygon] * 3, in_perspective, cube, shadow, looked_up, compressed, halves, sum_of_products, to_depth_and_stencil]
