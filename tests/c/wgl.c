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
    CHECK(pixel(9, 9) == 0x00ff00 && !wglMakeCurrent(dc, first) && GetLastError() == ERROR_INVALID_HANDLE && !wglGetCurrentContext());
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
    CHECK(wglGetProcAddress("glCreateProgram") && !wglGetProcAddress("glDispatchCompute"));
    int format, samples;
    UINT count;
    CHECK(wglChoosePixelFormatARB(dc, (int[]){WGL_SAMPLES_ARB, 2, 0}, NULL, 1, &format, &count) && count == 1);
    CHECK(wglGetPixelFormatAttribivARB(dc, format, 0, 1, (int[]){WGL_SAMPLES_ARB}, &samples) && samples == 4);
    CHECK(wglChoosePixelFormatARB(dc, (int[]){WGL_FRAMEBUFFER_SRGB_CAPABLE_ARB, 1, 0}, NULL, 1, &format, &count) && count == 1);
    CHECK(encodes_srgb());
    CHECK(!wglCreateContextAttribsARB(dc, NULL, (int[]){WGL_CONTEXT_MAJOR_VERSION_ARB, 3, 0}));
    CHECK((GetLastError() & 0xffff) == ERROR_INVALID_VERSION_ARB && wglCreateContextAttribsARB(dc, NULL, NULL));
    CHECK(wglGetSwapIntervalEXT() == 1 && wglSwapIntervalEXT(0) && wglGetSwapIntervalEXT() == 0);
}

CASE(a_pbuffer_is_drawn_to_and_read_from) {
    HGLRC on_window = start();
    LOOK_UP(PFNWGLCHOOSEPIXELFORMATARBPROC, wglChoosePixelFormatARB);
    LOOK_UP(PFNWGLCREATEPBUFFERARBPROC, wglCreatePbufferARB);
    LOOK_UP(PFNWGLGETPBUFFERDCARBPROC, wglGetPbufferDCARB);
    LOOK_UP(PFNWGLQUERYPBUFFERARBPROC, wglQueryPbufferARB);
    LOOK_UP(PFNWGLRELEASEPBUFFERDCARBPROC, wglReleasePbufferDCARB);
    LOOK_UP(PFNWGLDESTROYPBUFFERARBPROC, wglDestroyPbufferARB);
    LOOK_UP(PFNWGLMAKECONTEXTCURRENTARBPROC, wglMakeContextCurrentARB);
    int format, width, wishes[] = {WGL_DRAW_TO_PBUFFER_ARB, 1, WGL_DEPTH_BITS_ARB, 32, WGL_SWAP_METHOD_ARB, WGL_SWAP_EXCHANGE_ARB, 0};
    UINT count;
    CHECK(wglChoosePixelFormatARB(dc, wishes, NULL, 1, &format, &count) && count == 1);
    CHECK(!wglCreatePbufferARB(dc, format, 0, 9, NULL) && !wglCreatePbufferARB(dc, format, 1 << 20, 9, NULL));
    HPBUFFERARB pbuffer = wglCreatePbufferARB(dc, format, 300, 20, NULL);
    HDC its = wglGetPbufferDCARB(pbuffer);
    CHECK(wglQueryPbufferARB(pbuffer, WGL_PBUFFER_WIDTH_ARB, &width) && width == 300);
    CHECK(wglMakeCurrent(its, wglCreateContext(its)));
    fill(0x123456);
    CHECK(pixel(299, 19) == 0x123456 && wglMakeContextCurrentARB(dc, its, on_window));
    glRasterPos2f(-1, -1);
    glCopyPixels(290, 10, 8, 8, GL_COLOR);
    CHECK(wglMakeCurrent(dc, on_window) && pixel(7, 7) == 0x123456 && pixel(8, 8) == 0);
    CHECK(wglReleasePbufferDCARB(pbuffer, its) && wglDestroyPbufferARB(pbuffer) && !wglGetPbufferDCARB(pbuffer));
}

CASE(a_bitmap_is_drawn_to_over_what_it_holds) {
    for (int bits = 24; bits <= 32; bits += 8) {
        unsigned char *bytes;
        BITMAPINFO layout = {{sizeof layout.bmiHeader, 16, 8, 1, bits}};
        HDC memory = CreateCompatibleDC(NULL);
        SelectObject(memory, CreateDIBSection(memory, &layout, DIB_RGB_COLORS, (void **)&bytes, NULL, 0));
        PatBlt(memory, 0, 0, 16, 8, WHITENESS);
        PIXELFORMATDESCRIPTOR format = {.dwFlags = PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI | PFD_SUPPORT_OPENGL, .cColorBits = bits};
        int number = ChoosePixelFormat(memory, &format);
        CHECK(DescribePixelFormat(memory, number, sizeof format, &format) && format.dwFlags & PFD_DRAW_TO_BITMAP);
        HGLRC context = SetPixelFormat(memory, number, &format) ? wglCreateContext(memory) : NULL;
        CHECK(wglMakeCurrent(memory, context) && context);
        glColor3ub(0x12, 0x34, 0x56);
        glRectf(-1, -1, 0, 0);
        glFinish();
        CHECK(!memcmp(bytes, "\x56\x34\x12", 3) && GetPixel(memory, 7, 4) == RGB(0x12, 0x34, 0x56));
        CHECK(GetPixel(memory, 8, 4) == 0xffffff && GetPixel(memory, 7, 3) == 0xffffff);
        CHECK(wglDeleteContext(context) && DeleteDC(memory));
    }
}

static int count_of(unsigned color) {
    static unsigned all[64 * 64];
    int count = 0;
    glReadPixels(0, 0, 64, 64, GL_BGRA, GL_UNSIGNED_BYTE, all);
    for (int i = 0; i < 64 * 64; i++) count += (all[i] & 0xffffff) == color;
    return count;
}

static void draw_glyph(GLuint list, float angle) {
    fill(0);
    glColor3f(1, 1, 1);
    glPushMatrix();
    glOrtho(-0.25, 0.75, -0.125, 0.875, -2, 2);
    glRotatef(angle, 0, 1, 0);
    glCallList(list);
    glPopMatrix();
}

CASE(an_outline_font_becomes_lists_of_solids_and_of_loops) {
    GLYPHMETRICSFLOAT metrics[96], *o = &metrics['O' - 32];
    start();
    HFONT font = CreateFontA(-64, 0, 0, 0, FW_NORMAL, 0, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0, NONANTIALIASED_QUALITY, 0, "Tahoma");
    SelectObject(dc, font);
    CHECK(!wglUseFontOutlinesA(dc, 32, 96, 32, 0, -1, WGL_FONT_POLYGONS, metrics));
    CHECK(wglUseFontOutlinesA(dc, 32, 96, 32, 0, 0.125, WGL_FONT_POLYGONS, metrics));
    CHECK(wglUseFontOutlinesW(dc, 'O', 1, 1, 0.001, 0, WGL_FONT_LINES, NULL));

    /* An em is 64 pixels both here and in GDI's own drawing of the letter. */
    HDC memory = CreateCompatibleDC(dc);
    SelectObject(memory, CreateBitmap(64, 64, 1, 1, NULL));
    SelectObject(memory, font);
    PatBlt(memory, 0, 0, 64, 64, WHITENESS);
    SetTextAlign(memory, TA_BASELINE);
    TextOutA(memory, 16, 56, "O", 1);
    int inked = 0, differing = 0;
    glEnable(GL_CULL_FACE);
    draw_glyph('O', 0);
    for (int i = 0; i < 64 * 64; i += 3) {
        int is_inked = GetPixel(memory, i % 64, 63 - i / 64) == 0;
        inked += is_inked, differing += is_inked != (pixel(i % 64, i / 64) != 0);
    }
    CHECK(inked > 150 && differing < inked / 4);

    /* From the side it is its extrusion, lit as it faces the eye. */
    int filled = count_of(0xffffff), side = 8 * o->gmfBlackBoxY * 64;
    draw_glyph('O', -90);
    CHECK(abs(count_of(0xffffff) - side) < 16);
    glEnable(GL_LIGHT0);
    glEnable(GL_LIGHTING);
    glPushMatrix();
    glScalef(2, 2, 0.5);
    glEnable(GL_NORMALIZE);
    glRotatef(90, 0, 1, 0);
    glTranslatef(0, -o->gmfBlackBoxY / 2, 0);
    glCallList('O');
    glPopMatrix();
    CHECK((pixel(28, 32) & 255) > 180);
    glDisable(GL_LIGHTING);
    draw_glyph(1, 0);
    CHECK(count_of(0xffffff) > 150 && count_of(0xffffff) < filled / 2);

    GLfloat matrix[16];
    glCallList(' ');
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    CHECK(matrix[12] == metrics[0].gmfCellIncX && matrix[12] > 0.2 && matrix[12] < 0.5);
}

/* It ends while the driver is compiling a shader for the last frame. */
CASE(a_program_may_end_straight_after_a_swap) {
    start();
    for (int frame = 0; frame < 3; frame++) {
        if (frame == 2) glEnable(GL_FOG);
        fill(0xff8000);
        CHECK(SwapBuffers(dc));
    }
}

CASE(loading_opens_no_device) {
    CHECK(GetModuleHandleA("opengl32") && !GetModuleHandleA("vulkan-1"));
    start();
    CHECK(GetModuleHandleA("vulkan-1"));
}

CASE(what_gdi_draws_between_two_flushes_is_kept) {
    HDC window = GetDC(CreateWindowA("static", "", WS_POPUP | WS_VISIBLE, 0, 0, 64, 64, 0, 0, 0, 0));
    HDC memory = CreateCompatibleDC(window);
    SelectObject(memory, CreateCompatibleBitmap(window, 64, 64));
    for (HDC *each = (HDC[]){window, memory, NULL}; (dc = *each); each++) {
        PIXELFORMATDESCRIPTOR format = {.dwFlags = PFD_SUPPORT_GDI | PFD_SUPPORT_OPENGL};
        CHECK(SetPixelFormat(dc, ChoosePixelFormat(dc, &format), &format) && wglMakeCurrent(dc, wglCreateContext(dc)));
        fill(0x0000ff), glFinish();
        PatBlt(dc, 0, 0, 8, 8, WHITENESS), GdiFlush();
        glColor3f(1, 0, 0), glRectf(0, -1, 1, 0), glFinish();
        CHECK(GetPixel(dc, 2, 2) == 0xffffff && GetPixel(dc, 60, 60) == RGB(255, 0, 0) && pixel(2, 61) == 0xffffff);
    }
}
