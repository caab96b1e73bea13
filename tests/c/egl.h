/* An EGL context on a display. */
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

static EGLConfig config;

/* Leaves the renderable type at its default and binds the API late, as many programs do. */
static EGLContext start(EGLDisplay display, EGLint surface_type) {
    EGLint count, wishes[] = {EGL_SURFACE_TYPE, surface_type, EGL_DEPTH_SIZE, 1, EGL_NONE};
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wishes, &config, 1, &count) && count == 1);
    CHECK(eglBindAPI(EGL_OPENGL_API));
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    CHECK(context != EGL_NO_CONTEXT);
    return context;
}
