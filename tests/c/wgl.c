#include <windows.h>

#include "check.h"
#include <GL/wglext.h>

#define LOOK_UP(type, name) type name = (type)(void *)wglGetProcAddress(#name); CHECK(name)

static HDC dc;

static HGLRC start(void) {
    dc = GetDC(CreateWindowA("static", "", WS_POPUP | WS_VISIBLE, 0, 0, 64, 64, 0, 0, 0, 0));
    PIXELFORMATDESCRIPTOR format = {.dwFlags = PFD_DOUBLEBUFFER, .cDepthBits = 32, .cStencilBits = 1};
    CHECK(!wglCreateContext(dc));
    int number = ChoosePixelFormat(dc, &format);
    CHECK(SetPixelFormat(dc, number, &format) && GetPixelFormat(dc) == number && !SetPixelFormat(dc, number + 1, &format));
    CHECK(DescribePixelFormat(dc, number, sizeof format, &format) >= number);
    CHECK(format.cDepthBits == 24 && format.cStencilBits == 8 && format.dwFlags & PFD_DOUBLEBUFFER);
    HGLRC context = wglCreateContext(dc);
    CHECK(wglMakeCurrent(dc, context) && wglGetCurrentContext() == context && wglGetCurrentDC() == dc);
    return context;
}

CASE(a_swap_shows_the_frame_upright) {
    start();
    HDC screen = GetDC(NULL);
    for (int tries = 0; GetPixel(screen, 5, 5) != RGB(0, 0, 255) || GetPixel(screen, 5, 60) != RGB(255, 128, 0); Sleep(20)) {
        for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessageA(&message);
        fill(0xff8000);
        glColor3f(0, 0, 1);
        glRectf(-1, 0, 1, 1);
        CHECK(SwapBuffers(dc) && ++tries < 300);
    }
}

CASE(lists_are_shared_with_an_empty_context) {
    HGLRC first = start(), second = wglCreateContext(dc);
    glNewList(1, GL_COMPILE);
    fill(0x00ff00);
    glEndList();
    CHECK(!wglShareLists(second, first) && wglShareLists(first, second));
    CHECK(wglDeleteContext(first) && !wglGetCurrentContext() && wglMakeCurrent(dc, second));
    glCallList(1);
    CHECK(pixel(9, 9) == 0x00ff00 && !wglMakeCurrent(dc, first) && !wglGetCurrentContext());
}

CASE(the_extensions_work) {
    start();
    LOOK_UP(PFNWGLGETEXTENSIONSSTRINGARBPROC, wglGetExtensionsStringARB);
    LOOK_UP(PFNWGLCHOOSEPIXELFORMATARBPROC, wglChoosePixelFormatARB);
    LOOK_UP(PFNWGLGETPIXELFORMATATTRIBIVARBPROC, wglGetPixelFormatAttribivARB);
    LOOK_UP(PFNWGLCREATECONTEXTATTRIBSARBPROC, wglCreateContextAttribsARB);
    LOOK_UP(PFNWGLSWAPINTERVALEXTPROC, wglSwapIntervalEXT);
    LOOK_UP(PFNWGLGETSWAPINTERVALEXTPROC, wglGetSwapIntervalEXT);
    CHECK(strstr(wglGetExtensionsStringARB(dc), "WGL_ARB_pixel_format"));
    CHECK(wglGetProcAddress("glBindBuffer") && !wglGetProcAddress("glCreateProgram"));
    int format, samples;
    UINT count;
    CHECK(wglChoosePixelFormatARB(dc, (int[]){WGL_SAMPLES_ARB, 2, 0}, NULL, 1, &format, &count) && count == 1);
    CHECK(wglGetPixelFormatAttribivARB(dc, format, 0, 1, (int[]){WGL_SAMPLES_ARB}, &samples) && samples == 4);
    CHECK(!wglCreateContextAttribsARB(dc, NULL, (int[]){WGL_CONTEXT_MAJOR_VERSION_ARB, 3, 0}));
    CHECK((GetLastError() & 0xffff) == ERROR_INVALID_VERSION_ARB && wglCreateContextAttribsARB(dc, NULL, NULL));
    CHECK(wglGetSwapIntervalEXT() == 1 && wglSwapIntervalEXT(0) && wglGetSwapIntervalEXT() == 0);
}

CASE(loading_opens_no_device) {
    CHECK(GetModuleHandleA("opengl32") && !GetModuleHandleA("vulkan-1"));
    start();
    CHECK(GetModuleHandleA("vulkan-1"));
}
