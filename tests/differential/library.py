"""An OpenGL behind OSMesa, called by the names and types of the Khronos registry."""

import ctypes as c
import re
import xml.etree.ElementTree as xml
from collections import namedtuple
from functools import cache

import numpy as np

SIDE = 48
REGISTRY = xml.parse("/usr/share/khronos-api/gl.xml").getroot()
ENUMS = {enum.get("name")[3:]: int(enum.get("value"), 0) for enum in REGISTRY.iterfind("enums/enum")}
COMMANDS = {command.find("proto/name").text[2:]: command for command in REGISTRY.find("commands")}
VERSIONS = [feature for feature in REGISTRY.findall("feature") if re.fullmatch(r"GL_VERSION_[12]_\d", feature.get("name"))]
TYPES = {"GL(float|clampf)": c.c_float, "GL(double|clampd)": c.c_double, "GLu?byte|GLboolean|void": c.c_ubyte,
         "GLu?short": c.c_short, "GL(int|sizei)ptr": c.c_ssize_t, "": c.c_int}
# Each step's result and error; what calls wrote, each with its call and tolerance; each query's numbers; and the pixels.
Observed = namedtuple("Observed", "outcomes written state picture")


class Out:
    """An argument that the call writes so many values to. They may be this far from the other implementation's."""

    def __init__(self, count, tolerance=1e-3):
        self.count, self.tolerance = count, tolerance

    def __repr__(self):
        return "out"


class Last(str):
    """An argument that is what this command last returned."""


class Location(str):
    """An argument that is the location of this uniform in the program that was made last."""


class Source(str):
    """An argument that is an array of this one string."""


def declarations(name):
    return ["".join(parameter.itertext()) for parameter in COMMANDS[name].findall("param")]


@cache
def kind_of(declaration):
    return next(kind for pattern, kind in TYPES.items() if re.search(pattern, declaration))


class Library:
    def __init__(self, path, renderer):
        self.file, self.functions, self.context = c.CDLL(path), {}, None
        self.image = c.create_string_buffer(4 * SIDE * SIDE)
        self.file.OSMesaGetProcAddress.restype = self.file.OSMesaCreateContextExt.restype = c.c_void_p
        self.restart()
        assert self.function("GetString", c.c_char_p)(ENUMS["RENDERER"]).startswith(renderer)

    def function(self, name, result=c.c_int):
        return c.CFUNCTYPE(result)(self.file.OSMesaGetProcAddress(b"gl" + name.encode()))

    def restart(self):
        old, self.context = self.context, c.c_void_p(self.file.OSMesaCreateContextExt(ENUMS["RGBA"], 24, 8, 16, None))
        assert self.file.OSMesaMakeCurrent(self.context, self.image, ENUMS["UNSIGNED_BYTE"], SIDE, SIDE)
        self.file.OSMesaDestroyContext(old)
        self.results = {}
        self.call("Clear", 0x4700)
        self.written = []

    def call(self, name, *arguments):
        """Returns the result, unless that is an address."""
        if name not in self.functions:
            result = "".join(COMMANDS[name].find("proto").itertext())
            self.functions[name] = self.function(name, None if "void" in result else kind_of(result)), declarations(name)
        function, parameters = self.functions[name]
        converted = []
        for parameter, value in zip(parameters, arguments, strict=True):
            kind = kind_of(parameter)
            if isinstance(value, Out):
                converted.append((kind * value.count)())
                self.written.append((name, value.tolerance, converted[-1]))
            elif isinstance(value, Last):
                converted.append(self.results.get(value, 0))
            elif isinstance(value, Location):
                program = self.results.get("CreateProgram")
                converted.append(self.call("GetUniformLocation", program, value.encode()) if program else -1)
            elif isinstance(value, Source):
                converted.append((c.c_char_p * 1)(value.encode()))
            elif isinstance(value, list):
                converted.append((kind * max(len(value), 16))(*[ENUMS.get(item, item) for item in value]))
            elif "*" in parameter:
                converted.append(c.c_void_p(value) if isinstance(value, int) else value)
            else:
                converted.append(kind(ENUMS.get(value, value)))
        self.results[name] = function(*converted)
        return self.results[name]

    def run(self, steps):
        """For each step, the last call's result and the error."""
        self.restart()
        outcomes = []
        for step in steps:
            self.before(step)
            outcomes.append(([self.call(*call) for call in step][-1], self.call("GetError")))
            self.after(step)
        return outcomes

    def before(self, step):
        pass

    def after(self, step):
        pass

    def watch(self, queries):
        """Chooses the state that is observed. Each query has room for sixteen numbers."""
        self.state = np.zeros((len(queries), 16), np.float32)
        self.readers = [(self.function(name), [*(ENUMS.get(value, value) for value in arguments), c.c_void_p(row.ctypes.data)])
                        for (name, *arguments), row in zip(queries, self.state)]

    def observe(self, steps, draws):
        outcomes = self.run(steps)
        self.state[:] = 0
        for function, arguments in self.readers:
            function(*arguments)
        written = [(name, tolerance, np.array(values)) for name, tolerance, values in self.written]
        return Observed(outcomes, written, self.state, self.picture() if draws else None)

    def picture(self):
        self.call("Finish")
        return np.frombuffer(self.image, np.uint8).reshape(SIDE, SIDE, 4).astype(np.int16)
