"""Calls of every command of OpenGL 2.1 that neither draws nor takes an image, with arguments by the registry's types."""

import re
from collections import defaultdict

from library import COMMANDS, REGISTRY, VERSIONS, Out, declarations

NAMES = {kind: {item.get("name") for version in VERSIONS for item in version.iter(kind)} for kind in ["enum", "command"]}
GROUPS = defaultdict(list)
for item in REGISTRY.iterfind("enums/enum"):
    for group in item.get("group", "").split(",") if item.get("name") in NAMES["enum"] else []:
        GROUPS[group].append(item.get("name")[3:])
GROUPS["TextureUnit"] = ["TEXTURE0", "TEXTURE1"]
# programs.py and drawing.py make these, since their arguments must fit together. New names are the implementation's own choice.
LEFT_OUT = re.compile(r"Begin$|NewList|Call|Draw(Arr|El|Ra|Pix)|MultiDraw|ArrayEl|Vertex\d|Rect|Eval|Accum|Clear$|Bitmap|Copy|ReadPix|Gen[A-Z]"
                      r"|.*(Image|Stipple$|Data|Pointer)|Interleaved|Map[12]|GetMap|GetPixelMap|GetString|GetError|Select|Feedback|RenderMode"
                      r"|AreTex|Get(Boolean|Integer|Float|Double)v|GetTexLevel|GetQueryiv|Finish|Flush|PixelStore"
                      r"|.*(Shader|Program|Uniform|AttribLocation)|GetActive|VertexAttrib|DrawBuffers")
CALLABLE = sorted(name[2:] for name in NAMES["command"] if not LEFT_OUT.match(name[2:]))


def number(random, declaration):
    if re.search("float|double|clamp", declaration):
        return random.choice([-1, 0, 0.25, 0.5, 1, 2])
    return random.choice([0, 1] if "boolean" in declaration else [0, 1, 2, 3] if "GLu" in declaration else [-1, 0, 1, 2, 4])


def argument(random, declaration, group):
    if "*" in declaration:
        return [number(random, declaration) for _ in range(16)] if "const" in declaration else Out(16, 1e-3 if "float" in declaration else 2)
    if "GLenum" in declaration:
        return random.choice(GROUPS[group]) if GROUPS[group] and random.random() < 0.95 else 0x7777
    return number(random, declaration)


def is_comparable(call):
    return not re.match("|".join([
        # The specification leaves open what a bad unit does to a coordinate.
        r"MultiTex\w+ 30583",
        # Both implementations pad a scalar that is given for a vector, but Mesa pads with rubbish, skips the scaling, or
        # for a border colour pads only in a display list.
        r"Material[if] \w+ (?!SHININESS)", r"(Fogi|TexEnvi) .*(FOG|ENV)_COLOR", r"TexParameter[if] .*BORDER_COLOR",
        # Mesa takes the one buffer of an OSMesa context for the back buffer too.
        r"(Draw|Read)Buffer BACK",
    ]), " ".join(map(str, call)))


def any_call(random):
    name = random.choice(CALLABLE)
    groups = [parameter.get("group") for parameter in COMMANDS[name].findall("param")]
    call = (name, *[argument(random, declaration, group) for declaration, group in zip(declarations(name), groups)])
    return call if is_comparable(call) else any_call(random)
