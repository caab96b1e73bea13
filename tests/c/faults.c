/* A device that fails, as stand_in.c makes it. */
#include "check.h"
#include <EGL/egl.h>

static EGLDisplay display;
static EGLSurface surface;

static void start(int side) {
    EGLConfig config;
    EGLint count;
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count));
    surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
}

static void draw_textured(int side) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    fill(0xffffff);
    glDisable(GL_TEXTURE_2D);
}

static void draw_many_points(void) {
    glBegin(GL_POINTS);
    for (int i = 0; i < 1000000; i++) glVertex2f(2, 2);
    glEnd();
}

static void check_recovery(void) {
    glFinish();
    CHECK(glGetError() == GL_OUT_OF_MEMORY);
    unsetenv("DRIVER_FAULT");
    glGetError();
    fill(0x123456);
    CHECK(pixel(0, 0) == 0x123456);
    setenv("DRIVER_FAULT", "memory", 1);
}

CASE(the_context_goes_on_after_memory_runs_out) {
    start(8);
    fill(0xff0000);
    CHECK(pixel(0, 0) == 0xff0000);
    setenv("DRIVER_FAULT", "memory", 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER_EXT, 1);
    glRenderbufferStorageEXT(GL_RENDERBUFFER_EXT, GL_RGBA8, 4096, 4096);
    check_recovery();
    draw_textured(4096);
    check_recovery();
    draw_many_points();
    check_recovery();
    /* The texture is made, but not the buffer to fill it through. */
    setenv("DRIVER_FAULT", "memory soon", 1);
    draw_textured(4096);
    check_recovery();
}

static void lose_device(const char *fault) {
    start(8);
    fill(0xff0000);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    fill(0x00ff00);
    glEndQuery(GL_SAMPLES_PASSED);
    setenv("DRIVER_FAULT", fault, 1);
    for (unsigned frame = 0, result; frame < 10; frame++) {
        draw_textured(16);
        result = 7;
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &result);
        CHECK(result == 7 && glGetError() == GL_OUT_OF_MEMORY);
        glGetQueryObjectuiv(1, GL_QUERY_RESULT, &result);
        draw_textured(16);
        glFinish();
    }
    CHECK(glGetError() == GL_OUT_OF_MEMORY);
    CHECK(!eglSwapBuffers(display, surface) && eglGetError() == EGL_CONTEXT_LOST);
    /* A new context gets a new device. */
    unsetenv("DRIVER_FAULT");
    start(8);
    fill(0x0000ff);
    CHECK(pixel(0, 0) == 0x0000ff);
}

CASE(a_device_lost_in_a_submission_is_reported) { lose_device("submit"); }

CASE(a_device_lost_in_a_wait_is_reported) { lose_device("wait"); }

/* Only Metal is silent, so only its way of reading, which the baseline takes, finds that out. */
CASE(a_device_lost_in_silence_is_reported) { setenv("GLBEGIN_BASELINE", "1", 1), lose_device("silence"); }

CASE(a_device_lost_in_silence_gives_no_old_pixels) {
    setenv("GLBEGIN_BASELINE", "1", 1);
    start(8);
    fill(0xff0000);
    CHECK(pixel(0, 0) == 0xff0000);
    setenv("DRIVER_FAULT", "silence", 1);
    fill(0x00ff00);
    unsigned result = 7;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &result);
    CHECK(result == 7 && glGetError() == GL_OUT_OF_MEMORY);
}

/* The benchmark times the CPU on such a driver. */
CASE(a_driver_that_drops_every_command_has_not_failed) {
    setenv("DRIVER_FAULT", "silence", 1);
    start(8);
    fill(0xff0000);
    CHECK(pixel(0, 0) != 0xff0000);
}

CASE(a_surface_of_no_size_takes_drawing) {
    start(0);
    glClear(GL_COLOR_BUFFER_BIT);
    fill(0xffffff);
    CHECK(glGetError() == GL_NO_ERROR && eglSwapBuffers(display, surface));
}

/* Shows two frames, of which the second meets the fault that the variable LATER_FAULT names. */
SUBJECT(show_a_frame_that_fails) {
    start(8);
    fill(0xff0000), glFinish();
    setenv("DRIVER_FAULT", getenv("LATER_FAULT"), 1);
    fill(0x00ff00);
    draw_textured(4096);
    glClear(GL_COLOR_BUFFER_BIT), glFinish();
}
