"""An ordinary PyOpenGL script that renders with no display, and writes a PPM file.

    PYOPENGL_PLATFORM=osmesa glbegin run -- python3 examples/offscreen.py out.ppm
    PYOPENGL_PLATFORM=egl glbegin run -- python3 examples/offscreen.py out.ppm
"""

import ctypes
import os
import sys

from OpenGL import GL, GLU

SIZE: int = 256


def open_osmesa() -> object:
    """Returns the image, which must stay alive."""
    from OpenGL import osmesa

    image = (ctypes.c_ubyte * (SIZE * SIZE * 4))()
    context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 0, 0, None)
    if not osmesa.OSMesaMakeCurrent(context, image, GL.GL_UNSIGNED_BYTE, SIZE, SIZE):
        sys.exit("no OSMesa context")
    return image


def open_egl() -> object:
    """Returns the surface."""
    from OpenGL import EGL

    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    wishes = [EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT, EGL.EGL_RENDERABLE_TYPE, EGL.EGL_OPENGL_BIT]
    config, count = EGL.EGLConfig(), EGL.EGLint()
    EGL.eglChooseConfig(display, wishes + [EGL.EGL_DEPTH_SIZE, 24, EGL.EGL_NONE], ctypes.pointer(config), 1, count)
    surface = EGL.eglCreatePbufferSurface(display, config, [EGL.EGL_WIDTH, SIZE, EGL.EGL_HEIGHT, SIZE, EGL.EGL_NONE])
    EGL.eglMakeCurrent(display, surface, surface, EGL.eglCreateContext(display, config, EGL.EGL_NO_CONTEXT, None))
    return surface


def draw() -> None:
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GLU.gluPerspective(40, 1, 1, 20)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GLU.gluLookAt(0, -5, 2, 0, 0, 0, 0, 0, 1)
    GL.glEnable(GL.GL_DEPTH_TEST)

    GL.glColor3f(0, 0.5, 0)
    GL.glBegin(GL.GL_QUADS)
    for x, y in [(-2, -2), (2, -2), (2, 2), (-2, 2)]:
        GL.glVertex3f(x, y, -1)
    GL.glEnd()

    for capability in [GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_COLOR_MATERIAL]:
        GL.glEnable(capability)
    GL.glColor3f(1, 0, 0)
    GLU.gluSphere(GLU.gluNewQuadric(), 1, 32, 32)


def main() -> None:
    _target: object = open_egl() if os.environ.get("PYOPENGL_PLATFORM") == "egl" else open_osmesa()
    print(GL.glGetString(GL.GL_RENDERER).decode())
    draw()
    pixels: bytes = GL.glReadPixels(0, 0, SIZE, SIZE, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
    with open(sys.argv[1], "wb") as file:
        file.write(b"P6 %d %d 255\n" % (SIZE, SIZE))
        file.writelines(pixels[row * SIZE * 3:][:SIZE * 3] for row in reversed(range(SIZE)))


if __name__ == "__main__":
    main()
