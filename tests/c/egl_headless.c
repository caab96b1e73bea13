/* EGL with no window system. */
#include "check.h"
#include "egl.h"
#include "guard.h"

static void draw_to_pbuffer(EGLDisplay display) {
    EGLContext context = start(display, EGL_PBUFFER_BIT);
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 9, EGL_HEIGHT, 5, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, context));
    fill(0x336699);
    CHECK(pixel(8, 4) == 0x336699 && eglTerminate(display));
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
}

CASE(the_default_surfaceless_and_device_displays_need_no_server) {
    draw_to_pbuffer(eglGetDisplay(EGL_DEFAULT_DISPLAY));
    draw_to_pbuffer(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL));
    EGLDeviceEXT device;
    EGLint count;
    CHECK(((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count) && count == 1);
    draw_to_pbuffer(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL));
}

CASE(a_surface_encodes_srgb_only_if_that_is_its_colour_space) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLContext context = start(display, EGL_PBUFFER_BIT);
    EGLint spaces[] = {EGL_GL_COLORSPACE_SRGB, EGL_GL_COLORSPACE_LINEAR}, space;
    for (size_t i = 0; i < COUNT(spaces); i++) {
        EGLint list[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_GL_COLORSPACE, spaces[i], EGL_NONE};
        EGLSurface surface = eglCreatePbufferSurface(display, config, list);
        CHECK(eglMakeCurrent(display, surface, surface, context));
        CHECK(eglQuerySurface(display, surface, EGL_GL_COLORSPACE, &space) && space == spaces[i]);
        CHECK(encodes_srgb() == (space == EGL_GL_COLORSPACE_SRGB));
    }
    CHECK(!eglCreatePbufferSurface(display, config, (EGLint[]){EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SCRGB_EXT, EGL_NONE}));
    CHECK(eglGetError() == EGL_BAD_ATTRIBUTE);
}

CASE(a_context_with_no_surface_draws_to_a_framebuffer_object) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, start(display, 0)));
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(glGetError() == GL_INVALID_FRAMEBUFFER_OPERATION);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    glViewport(0, 0, 4, 4);
    fill(0x00ff00);
    CHECK(pixel(3, 3) == 0x00ff00);
}

CASE(es_and_newer_contexts_are_refused) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    start(display, 0);
    EGLint count, wishes[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    CHECK(eglChooseConfig(display, wishes, NULL, 0, &count) && count > 0);
    /* The screensavers of XScreenSaver ask for ES 1, and go on to use OpenGL. */
    wishes[3] = EGL_OPENGL_ES_BIT;
    CHECK(eglChooseConfig(display, wishes, NULL, 0, &count) && count > 0);
    CHECK(!eglBindAPI(EGL_OPENGL_ES_API) && eglGetError() == EGL_BAD_PARAMETER);
    CHECK(!eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE}));
    CHECK(eglGetError() == EGL_BAD_MATCH);
    CHECK(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE}));
}

CASE(a_pedantic_library_reads_a_list_no_further_than_its_first_unknown_name) {
    setenv("GLBEGIN_PEDANTIC", "1", 1);
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    start(display, 0);
    EGLint count, *list = guarded(sizeof *list);
    *list = 0x7777;
    CHECK(!eglCreateContext(display, config, NULL, list) && eglGetError() == EGL_BAD_ATTRIBUTE);
    CHECK(!eglChooseConfig(display, list, NULL, 0, &count) && eglGetError() == EGL_BAD_ATTRIBUTE);
}

SUBJECT(ask_for_opengl_3_3) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLint count, version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglGetConfigs(display, &config, 1, &count));
    CHECK(eglCreateContext(display, config, NULL, version));
}

SUBJECT(ask_for_opengl_es) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLint count, wishes[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wishes, &config, 1, &count) && count);
    CHECK(eglBindAPI(EGL_OPENGL_ES_API) && eglCreateContext(display, config, NULL, NULL));
}

/* As MuJoCo does. It draws on whichever vendor's that is. */
SUBJECT(draw_on_the_first_device) {
    EGLDeviceEXT device;
    EGLint count;
    CHECK(((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count) && count == 1);
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    EGLint wishes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglChooseConfig(display, wishes, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glRectf(-1, -1, 1, 1);
    CHECK(pixel(0, 0) == 0xffffff);
}

CASE(a_list_may_ask_for_es_or_for_the_unknown_and_a_context_needs_no_configuration) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLint count, wishes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, 0x3142, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wishes, &config, 1, &count) && count == 1);
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 9, 0x3142, 0, EGL_HEIGHT, 5, EGL_NONE});
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, NULL, NULL, (EGLint[]){0x3100, 0x3102, EGL_NONE})));
    fill(0x336699);
    CHECK(pixel(8, 4) == 0x336699);
}
