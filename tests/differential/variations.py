"""The same program with other numbers."""

import math
import re

from library import Out

EXTREMES = [math.nan, math.inf, -math.inf, 3e38, 1e-40, -1.0, 0.0], [-1, 0, 2**31 - 1, -2**31, 2**32 - 2, 65536, 8193]
SIZED = ("Delete", "Map1", "Draw", "PixelStore", "PixelMap", "Prioritize", "Uniform", "ReadPixels")
CONTINUOUS = r"(Vertex|RasterPos|Rect|Translate|Rotate|Scale|\w+Matrix|Light|Color|Normal|TexCoord)\d?[fd]v?|Ortho|ClipPlane"


def make_hostile(random, steps):
    """Puts extreme numbers in. Calls that take memory are left alone, since the caller vouches for their sizes."""
    def extreme(value):
        if isinstance(value, list):
            return [extreme(item) for item in value]
        is_kept = not isinstance(value, (int, float)) or random.random() < 0.7
        return value if is_kept else random.choice(EXTREMES[isinstance(value, int)])

    def change(name, *arguments):
        is_sized = any(isinstance(value, (bytes, Out, type(None))) for value in arguments) or name.startswith(SIZED)
        # Without its buffer, an offset is an address.
        is_sized |= "PIXEL_" in str(arguments[:1]) or name == "BindBuffer" and arguments[1] > 3 or name == "BindVertexArray"
        return (name, *(arguments if is_sized else map(extreme, arguments)))

    return [[change(*call) for call in step] for step in steps]


def nudge(random, steps):
    """Moves some of the numbers that place, light and colour a vertex, by little more than rounding does."""
    def near(value):
        if isinstance(value, list):
            return [near(item) for item in value]
        return value + random.choice([-1e-4, 0, 1e-4]) if isinstance(value, (int, float)) else value

    return [[(name, *(map(near, arguments) if re.fullmatch(CONTINUOUS, name) else arguments)) for name, *arguments in step] for step in steps]
