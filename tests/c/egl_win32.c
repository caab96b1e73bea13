/* EGL on Windows, found as SDL and GLFW find it: by loading libEGL.dll. The `gl` functions are opengl32.dll's. */
#include <windows.h>

#include "check.h"

#define EGL(name, ...) ((intptr_t(WINAPI *)())(void *)GetProcAddress(LoadLibraryA("libEGL.dll"), "egl" #name))(__VA_ARGS__)
enum { NONE = 0x3038, SURFACE_TYPE = 0x3033, RENDERABLE_TYPE = 0x3040, HEIGHT = 0x3056, WIDTH = 0x3057, BAD_NATIVE_WINDOW = 0x300b };

static intptr_t display, config, context;

static void start(HDC native) {
    int count;
    display = EGL(GetDisplay, native);
    CHECK((int)EGL(Initialize, display, NULL, NULL) && (int)EGL(BindAPI, 0x30a2));
    CHECK((int)EGL(ChooseConfig, display, (int[]){SURFACE_TYPE, 5, RENDERABLE_TYPE, 8, NONE}, &config, 1, &count) && count);
    CHECK((context = EGL(CreateContext, display, config, NULL, NULL)));
    CHECK(EGL(GetProcAddress, "glBegin") == (intptr_t)GetProcAddress(GetModuleHandleA("opengl32"), "glBegin"));
}

CASE(a_pbuffer_is_drawn_to) {
    start(NULL);
    intptr_t surface = EGL(CreatePbufferSurface, display, config, (int[]){WIDTH, 4, HEIGHT, 4, NONE});
    CHECK((int)EGL(MakeCurrent, display, surface, surface, context));
    fill(0x00ff00);
    CHECK(pixel(3, 3) == 0x00ff00);
    CHECK(!EGL(CreateWindowSurface, display, config, (HWND)0x1234, NULL) && (int)EGL(GetError, ) == BAD_NATIVE_WINDOW);
}

CASE(a_window_shows_frames_upright_and_follows_its_size) {
    RegisterClassA(&(WNDCLASSA){.lpfnWndProc = DefWindowProcA, .lpszClassName = "egl"});
    HWND window = CreateWindowA("egl", "egl", WS_POPUP | WS_VISIBLE, 0, 0, 64, 64, NULL, NULL, NULL, NULL);
    start(GetDC(window));
    intptr_t surface = EGL(CreateWindowSurface, display, config, window, NULL);
    CHECK((int)EGL(MakeCurrent, display, surface, surface, context));
    for (int side = 64, width; side <= 128; side *= 2) {
        MoveWindow(window, 0, 0, side, side, FALSE);
        CHECK((int)EGL(QuerySurface, display, surface, WIDTH, &width) && width == side);
        HDC screen = GetDC(NULL);
        for (int tries = 0; GetPixel(screen, side - 4, 4) != RGB(255, 0, 0) || GetPixel(screen, side - 4, side - 4) != RGB(0, 0, 255); Sleep(20)) {
            for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessageA(&message);
            glViewport(0, 0, side, side), fill(0x0000ff), glColor3f(1, 0, 0), glRectf(-1, 0, 1, 1);
            CHECK((int)EGL(SwapBuffers, display, surface) && ++tries < 300);
        }
    }
}

SUBJECT(print_renderer_to_a_file) {
    start(NULL);
    CHECK((int)EGL(MakeCurrent, display, NULL, NULL, context));
    fputs((const char *)glGetString(GL_RENDERER), fopen("renderer.txt", "w"));
}
