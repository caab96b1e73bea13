"""An OpenGL behind OSMesa, called by the names and types of the Khronos registry."""

import ctypes as c
import re
import xml.etree.ElementTree as xml

import numpy as np

SIDE = 48
REGISTRY = xml.parse("/usr/share/khronos-api/gl.xml").getroot()
ENUMS = {enum.get("name")[3:]: int(enum.get("value"), 0) for enum in REGISTRY.iterfind("enums/enum")}
PARAMETERS = {command.find("proto/name").text: ["".join(parameter.itertext()) for parameter in command.findall("param")]
              for command in REGISTRY.find("commands")}
TYPES = {"GL(float|clampf)": c.c_float, "GL(double|clampd)": c.c_double, "GLu?byte|GLboolean|void": c.c_ubyte,
         "GLu?short": c.c_short, "GL(int|sizei)ptr": c.c_ssize_t, "": c.c_int}


def converter(parameter):
    kind = next(kind for pattern, kind in TYPES.items() if re.search(pattern, parameter))

    def convert(value):
        if isinstance(value, list):
            return (kind * max(len(value), 16))(*[ENUMS.get(item, item) for item in value])
        if "*" in parameter:
            return c.c_void_p(value) if isinstance(value, int) else value
        return kind(ENUMS.get(value, value))

    return convert


class Library:
    def __init__(self, path, renderer):
        self.file, self.functions, self.context = c.CDLL(path), {}, None
        self.image = c.create_string_buffer(4 * SIDE * SIDE)
        self.file.OSMesaGetProcAddress.restype = self.file.OSMesaCreateContextExt.restype = c.c_void_p
        self.restart()
        get_string = c.CFUNCTYPE(c.c_char_p, c.c_int)(self.file.OSMesaGetProcAddress(b"glGetString"))
        assert get_string(ENUMS["RENDERER"]).startswith(renderer)

    def restart(self):
        old, self.context = self.context, c.c_void_p(self.file.OSMesaCreateContextExt(ENUMS["RGBA"], 24, 8, 16, None))
        assert self.file.OSMesaMakeCurrent(self.context, self.image, ENUMS["UNSIGNED_BYTE"], SIDE, SIDE)
        self.file.OSMesaDestroyContext(old)
        self.call("Clear", 0x4700)

    def call(self, name, *arguments):
        if name not in self.functions:
            function = c.CFUNCTYPE(c.c_int)(self.file.OSMesaGetProcAddress(b"gl" + name.encode()))
            self.functions[name] = function, [converter(parameter) for parameter in PARAMETERS["gl" + name]]
        function, converters = self.functions[name]
        return function(*[convert(argument) for convert, argument in zip(converters, arguments, strict=True)])

    def query(self, name, *arguments):
        out = (c.c_float * 32)()
        self.call(name, *arguments, out)
        return tuple(out)

    def picture(self):
        self.call("Finish")
        return np.frombuffer(self.image, np.uint8).reshape(SIDE, SIDE, 4).astype(int)
