"""Calls every command of OpenGL 2.1 and of the advertised extensions, as the Khronos registry lists them.

The rules here are taken from the specification, and not from the tables that the library is generated from.
"""

import ctypes as c
import re
import sys
import xml.etree.ElementTree as xml

# Section 2.6.3.
LEGAL = (r"gl(Vertex\d|Color\d|SecondaryColor\d|Index(d|f|i|s|ub)v?$|Normal\d|FogCoord[df]|(Multi)?TexCoord\d"
         r"|VertexAttribI?\d|EvalCoord|EvalPoint|ArrayElement|Material|EdgeFlagv?$|CallList)")
# Section 5.4, and its counterparts in the extensions.
IMMEDIATE = (r"gl(Gen[A-Z]|Delete|Is[A-Z]|Get|AreTexturesResident|FeedbackBuffer|SelectBuffer|RenderMode|ReadPixels"
             r"|ClientActiveTexture|\w+Pointer|(En|Dis)able(ClientState|VertexAttribArray)|InterleavedArrays"
             r"|(Push|Pop)ClientAttrib|PixelStore|Flush|Finish|BindBuffer|Buffer(Sub)?Data|(Unm|M)apBuffer|(Unl|L)ockArrays"
             r"|Bind(Frame|Render)buffer|RenderbufferStorage|Framebuffer|CheckFramebufferStatus|GenerateMipmap"
             r"|BindVertexArray|\w+Sync$|Debug|(Push|Pop)DebugGroup|Object(Ptr)?Label"
             r"|Create|(At|De)tach|ShaderSource|CompileShader|(Link|Validate)Program|Bind(Attrib|FragData)Location"
             r"|(Begin|End)FragmentShader|\w+FragmentOp|PassTexCoord|SampleMap)")
# These open and close what the walk itself opens and closes.
BRACKETS = ["glEnd", "glNewList", "glEndList"]
NO_ERROR, INVALID_OPERATION, COMPILE, POINTS = 0, 0x502, 0x1300, 0

gl = c.CDLL("libOSMesa.so.8")
gl.OSMesaCreateContext.restype = c.c_void_p
gl.glGetString.restype = c.c_char_p
image = c.create_string_buffer(4)
context = None


def fresh_context():
    global context
    gl.OSMesaDestroyContext(context)
    context = c.c_void_p(gl.OSMesaCreateContext(0x1908, None))
    assert gl.OSMesaMakeCurrent(context, image, 0x1401, 1, 1)


fresh_context()
assert gl.glGetString(0x1F01).startswith(b"glbegin (") and gl.glGetString(0x1F02).startswith(b"2.1")
registry = xml.parse("/usr/share/khronos-api/gl.xml").getroot()
parts = [f"GL_VERSION_1_{minor}" for minor in range(6)] + ["GL_VERSION_2_0", "GL_VERSION_2_1"] + gl.glGetString(0x1F03).decode().split()
names = sorted({command.get("name") for part in registry.iter() if part.get("name") in parts
                for require in part.findall("require") if require.get("api", "gl") == "gl"
                for command in require.findall("command")}
               - {"glDrawElementsInstancedBaseVertex"})  # ARB_draw_elements_base_vertex has it only beside instancing.
signatures = {command.find("proto/name").text: command.findall("param") for command in registry.find("commands")}
assert len(names) > 600


def call(name):
    """Passes zeros, or for a command that is legal in a block, values that have an effect."""
    is_legal = re.match(LEGAL, name)
    named = {"face": 0x404, "pname": 0x1201, "target": 0x84C0, "type": 0x1401, "flag": 0, "list": 2, "n": 1, "index": 1}

    def argument(parameter):
        text, label = "".join(parameter.itertext()), parameter.find("name").text
        value = named.get(label, 2) if is_legal else 0
        kinds = {"float|clampf": c.c_float, "double|clampd": c.c_double, "byte|boolean|void": c.c_byte, "short": c.c_short}
        kind = next((kind for pattern, kind in kinds.items() if re.search(pattern, text)), c.c_int)
        return (kind * 1024)(*[value] * 1024) if "*" in text else (c.c_ssize_t if re.search("ptr|sync|int64|PROC", text) else kind)(value)

    getattr(gl, name)(*map(argument, signatures[name]))


def error_in_block(action):
    gl.glBegin(POINTS)
    action()
    gl.glEnd()
    return gl.glGetError()


def effect(action):
    """What the action leaves in the current values, and the number of values that it feeds back."""
    fed, seen = (c.c_float * 64)(), []
    gl.glFeedbackBuffer(64, 0x600, fed)
    gl.glRenderMode(0x1C01)
    assert error_in_block(action) == NO_ERROR
    count = gl.glRenderMode(0x1C00)
    readers = [lambda out, name=name: gl.glGetFloatv(name, out) for name in [0xB00, 0xB01, 0xB02, 0xB03, 0xB43, 0x8453, 0x8459]]
    for read in readers + [lambda out: gl.glGetMaterialfv(0x404, 0x1201, out), lambda out: gl.glGetVertexAttribfvARB(1, 0x8626, out)]:
        read(out := (c.c_float * 4)())
        seen += out
    return count, seen


def prepare_vertex_sources():
    fresh_context()
    gl.glScalef(*[c.c_float(0.1)] * 3)
    gl.glNewList(2, COMPILE), gl.glVertex2i(0, 0), gl.glEndList()
    gl.glVertexPointer(2, 0x1406, 0, ZEROS), gl.glEnableClientState(0x8074)
    domain = [c.c_float(0), c.c_float(1), 3, 1]
    gl.glMap1f(0xD97, *domain, ZEROS), gl.glEnable(0xD97), gl.glMap2f(0xDB7, *domain, *domain, ZEROS), gl.glEnable(0xDB7)


def compile_list(name):
    gl.glNewList(1, COMPILE)
    call(name)
    gl.glEndList()
    return gl.glGetError()


ZEROS = (c.c_float * 64)()
wrong = []
for name in (name for name in names if name not in BRACKETS):
    prepare_vertex_sources()
    if re.match(LEGAL, name):
        before = effect(lambda: None)
        is_right = compile_list(name) == NO_ERROR and effect(lambda: None) == before
        listed = effect(lambda: gl.glCallList(1))
        prepare_vertex_sources()
        is_right = is_right and listed == effect(lambda: call(name)) != before
    elif error_in_block(lambda: call(name)) != INVALID_OPERATION:
        is_right = False
    elif re.match(IMMEDIATE, name):
        at_once = compile_list(name)
        is_right = error_in_block(lambda: gl.glCallList(1)) == NO_ERROR
        prepare_vertex_sources()
        call(name)
        is_right = is_right and gl.glGetError() == at_once
    else:
        is_right = compile_list(name) == NO_ERROR and error_in_block(lambda: gl.glCallList(1)) == INVALID_OPERATION
    if not is_right:
        wrong.append(name)
assert error_in_block(lambda: gl.glNewList(1, COMPILE)) == error_in_block(gl.glEndList) == INVALID_OPERATION
sys.exit(" ".join(wrong) or None)
