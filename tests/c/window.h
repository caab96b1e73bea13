/* A GLX window with a current context. */
#include "x11.h"
#include <GL/glx.h>

static Display *display;
static XVisualInfo *visual;
static Window window;
static GLXContext context;

static inline Window map_window(int width, int height) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes set = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window made = XCreateWindow(display, root, 0, 0, width, height, 0, visual->depth, InputOutput, visual->visual, CWColormap | CWBorderPixel, &set);
    XMapWindow(display, made);
    XSync(display, False);
    return made;
}

static inline void open_window_with(int width, int height, int *wishes) {
    CHECK(display || (display = XOpenDisplay(NULL)));
    CHECK((visual = glXChooseVisual(display, 0, wishes)));
    window = map_window(width, height);
    CHECK(glXMakeCurrent(display, window, context = glXCreateContext(display, visual, NULL, True)));
}

static inline void open_window(int width, int height) {
    open_window_with(width, height, (int[]){GLX_RGBA, GLX_DEPTH_SIZE, 1, GLX_DOUBLEBUFFER, None});
}

static inline void resize_window(int width, int height) {
    XResizeWindow(display, window, width, height);
    XSync(display, False);
}

static inline void show(unsigned color) {
    fill(color);
    glXSwapBuffers(display, window);
}
