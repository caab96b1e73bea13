/* What costs or fails on a GPU and not on lavapipe, as stand_in.c shows it. */
#include "check.h"
#include "stand_in.h"
#include "window.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <time.h>
#include <vulkan/vulkan.h>

static struct counts *given(void) { return dlsym(dlopen(getenv("DRIVER_LIBRARY"), RTLD_NOW), "counts"); }

static void bind_texture(int side) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, side, side, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(GL_TEXTURE_2D);
}

/* Runs 100 frames, and holds their cost to its bounds. */
static void keep_habit(void (*draw)(int frame)) {
    open_window(64, 64);
    for (int frame = 0; frame < 100; frame++) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        draw(frame);
        glXSwapBuffers(display, window);
    }
    struct counts all = *given();
    fprintf(stderr, "%ld swapchains, %ld pipelines, %ld submissions, %ld command buffers\n", all.swapchains, all.pipelines, all.submissions, all.most_unsubmitted);
    CHECK(all.presents >= 100 && all.swapchains <= 2 && all.pipelines <= 8 && all.submissions <= 400 && all.most_unsubmitted <= 2000);
    CHECK(glGetError() == GL_NO_ERROR);
}

static void xor_strip(unsigned color, int segments) {
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glColor3ub(color >> 16, color >> 8 & 255, color & 255);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i <= segments; i++) glVertex2f(i % 2 ? 1 : -1, 1.0f / 64);
    glEnd();
}

static void xor_in_white(int frame) { xor_strip(0xffffff, 3001); }

CASE(a_long_xor_strip_needs_no_passes) {
    keep_habit(xor_in_white);
    CHECK(pixel(32, 32) == 0xffffff);
}

CASE(the_passes_of_a_submission_are_bounded) {
    open_window(64, 64);
    xor_strip(0x123456, 3001);
    CHECK(pixel(32, 32) == 0x123456 && given()->most_unsubmitted <= 2000);
}

static void update_between_draws(int frame) {
    if (frame == 0) bind_texture(256);
    for (int i = 0; i < 50; i++) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){frame, i, 7});
        glRectf(i / 32.0f - 1, -1, 1, 1);
    }
}

CASE(uploads_between_draws_share_submissions) {
    keep_habit(update_between_draws);
    for (unsigned i = 0; i < 50; i++) CHECK(pixel(i, 0) == (99 << 16 | i << 8 | 7));
}

static void copy_between_draws(int frame) {
    if (frame == 0) bind_texture(256);
    for (int i = 0; i < 20; i++) {
        glDisable(GL_TEXTURE_2D);
        glColor3ub(frame, i, 9);
        glRectf(-1, -1, 1, 0);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 8);
        glEnable(GL_TEXTURE_2D);
        glRectf(i / 32.0f - 1, 0, 1, 1);
    }
}

CASE(copies_between_draws_share_submissions) {
    keep_habit(copy_between_draws);
    for (unsigned i = 0; i < 20; i++) CHECK(pixel(i, 63) == (99 << 16 | i << 8 | 9));
}

static void offset_anew(int frame) {
    glEnable(GL_DEPTH_TEST);
    glDisable(GL_POLYGON_OFFSET_FILL);
    fill(0xff0000);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-0.1f * frame, -1.0f - frame);
    fill(0x00ff00);
}

CASE(polygon_offsets_share_pipelines) {
    keep_habit(offset_anew);
    CHECK(pixel(9, 9) == 0x00ff00);
}

static void flush_to_front(int frame) {
    glDrawBuffer(GL_FRONT);
    fill(0x0000ff);
    glFlush();
    glDrawBuffer(GL_BACK);
}

CASE(a_flush_to_the_front_buffer_keeps_the_swapchain) {
    keep_habit(flush_to_front);
    CHECK(given()->present_mode == VK_PRESENT_MODE_MAILBOX_KHR || given()->present_mode == VK_PRESENT_MODE_FIFO_KHR);
}

static void count_samples(int frame) {
    GLuint samples;
    for (GLuint name = 1; name <= 30; name++) {
        glBeginQuery(GL_SAMPLES_PASSED, name);
        glRectf(-1, -1, name / 32.0f - 1, 0);
        glEndQuery(GL_SAMPLES_PASSED);
    }
    for (GLuint name = 1; name <= 30; name++) CHECK((glGetQueryObjectuiv(name, GL_QUERY_RESULT, &samples), samples == 32 * name));
}

CASE(occlusion_counts_are_exact_and_share_submissions) { keep_habit(count_samples); }

CASE(an_interval_of_1_never_tears) {
    open_window(64, 64);
    show(0xff0000);
    CHECK(given()->present_mode == VK_PRESENT_MODE_FIFO_KHR);
    glXSwapIntervalEXT(display, window, 0);
    show(0xff0000);
    CHECK(given()->present_mode == VK_PRESENT_MODE_IMMEDIATE_KHR);
}

CASE(a_swapchain_that_fails_is_tried_again_and_no_frame_is_lost) {
    open_window(64, 64);
    show(0xff0000);
    setenv("DRIVER_FAULT", "swapchain", 1);
    resize_window(80, 80);
    show(0x00ff00);
    CHECK(shows(display, window, 5, 60, 0x00ff00) && given()->presents == 1);
    unsetenv("DRIVER_FAULT");
    for (int tries = 0; given()->presents == 1; usleep(10000)) show(0x0000ff), CHECK(++tries < 1000);
    CHECK(shows(display, window, 5, 60, 0x0000ff));
}

CASE(a_hidden_window_is_given_no_frames) {
    open_window(64, 64);
    glXSwapIntervalEXT(display, window, 0);
    show(0xff0000);
    XUnmapWindow(display, window);
    /* Nor does it spin. A frame may come late on a busy machine, but never early. */
    struct timespec from, to;
    clock_gettime(CLOCK_MONOTONIC, &from);
    for (int frame = 0; frame < 12; frame++) show(0x00ff00);
    clock_gettime(CLOCK_MONOTONIC, &to);
    CHECK(given()->presents == 1 && to.tv_sec - from.tv_sec + (to.tv_nsec - from.tv_nsec) / 1e9 > 10.0 / 60);
    XMapWindow(display, window);
    show(0x0000ff);
    CHECK(shows(display, window, 5, 5, 0x0000ff) && given()->presents == 2 && given()->swapchains == 1);
}

CASE(a_small_device_advertises_what_it_has_and_fills_eight_buffers) {
    GLint most, width;
    GLenum buffers[8];
    GLuint samples;
    open_window(8, 8);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most);
    CHECK(most == 4096);
    for (int side = most; side <= 2 * most; side *= 2) {
        glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, side, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
        glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
        CHECK(width == (side == most ? side : 0));
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    for (int i = 0; i < 8; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, i + 1);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, buffers[i] = GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, i + 1);
    }
    glDrawBuffersARB(8, buffers);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    fill(0x123456);
    glEndQuery(GL_SAMPLES_PASSED);
    for (int i = 0; i < 8; i++) CHECK((glReadBuffer(buffers[i]), pixel(3, 3) == 0x123456));
    CHECK((glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples), samples == 64));
}

/* The rest run with lavapipe as a second driver. */

static const char *renderer_of(EGLDisplay egl) {
    EGLConfig config;
    EGLint count;
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    fill(0x654321);
    CHECK(pixel(1, 1) == 0x654321);
    return (const char *)glGetString(GL_RENDERER);
}

CASE(egl_has_a_device_for_each_adapter) {
    PFNEGLQUERYDEVICESEXTPROC query = (void *)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC string = (void *)eglGetProcAddress("eglQueryDeviceStringEXT");
    PFNEGLQUERYDISPLAYATTRIBEXTPROC attribute = (void *)eglGetProcAddress("eglQueryDisplayAttribEXT");
    EGLDeviceEXT devices[3];
    EGLint count;
    EGLAttrib own;
    CHECK(query(0, NULL, &count) && count == 2 && query(1, devices, &count) && count == 1 && query(3, devices, &count) && count == 2);
    for (int i = 0; i < 2; i++) {
        EGLDisplay egl = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
        const char *name = i ? "llvmpipe (" : "stand-in";
        CHECK(strstr(renderer_of(egl), name) && strstr(string(devices[i], EGL_RENDERER_EXT), name));
        CHECK(attribute(egl, EGL_DEVICE_EXT, &own) && own == (EGLAttrib)devices[i]);
        CHECK(!!strstr(string(devices[i], EGL_EXTENSIONS), "EGL_MESA_device_software") == i);
    }
}

CASE(an_adapter_that_fails_is_passed_over) {
    setenv("DRIVER_FAULT", "device", 1);
    CHECK(strstr(renderer_of(eglGetDisplay(EGL_DEFAULT_DISPLAY)), "llvmpipe ("));
}
