/* A pbuffer from GLX, for `cargo xtask bench`. */
#include "bench.h"

#include <GL/glx.h>

void (*find_function(const char *name))(void) { return glXGetProcAddress((const GLubyte *)name); }

int open_pbuffer(void) {
    const int wishes[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RED_SIZE, 8, GLX_ALPHA_SIZE, 8, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8, None};
    const int size[] = {GLX_PBUFFER_WIDTH, WIDTH, GLX_PBUFFER_HEIGHT, HEIGHT, None};
    int count = 0;
    Display *display = XOpenDisplay(NULL);
    GLXFBConfig *configs = display ? glXChooseFBConfig(display, DefaultScreen(display), wishes, &count) : NULL;
    if (count == 0) return 0;
    GLXPbuffer pbuffer = glXCreatePbuffer(display, configs[0], size);
    return glXMakeContextCurrent(display, pbuffer, pbuffer, glXCreateNewContext(display, configs[0], GLX_RGBA_TYPE, NULL, True));
}
