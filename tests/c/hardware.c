/* What costs or fails on a GPU and not on lavapipe, as stand_in.c shows it. */
#include "check.h"
#include "stand_in.h"
#include "window.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <sys/wait.h>
#include <time.h>
#include <vulkan/vulkan.h>
#include <xcb/xcb.h>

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
    CHECK(all.presents >= 100 && all.swapchains <= 2 && all.pipelines + all.pipelines_on_other_threads <= 8 && all.submissions <= 400 && all.most_unsubmitted <= 2000);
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
    const char *faults[] = {"swapchain", "swapchain memory", "acquire"};
    open_window(64, 64);
    show(0xff0000);
    for (size_t i = 0; i < COUNT(faults); i++) {
        long presents = given()->presents;
        setenv("DRIVER_FAULT", faults[i], 1);
        resize_window(80 + i, 80);
        show(0x00ff00);
        CHECK(shows(display, window, 5, 60, 0x00ff00) && given()->presents == presents);
        unsetenv("DRIVER_FAULT");
        for (int tries = 0; given()->presents == presents; usleep(10000)) show(0x0000ff), CHECK(++tries < 1000);
        CHECK(shows(display, window, 5, 60, 0x0000ff) && glGetError() == GL_NO_ERROR);
    }
}

CASE(a_swapchain_has_its_own_connection_and_goes_with_its_context) {
    open_window(64, 64);
    show(0xff0000);
    CHECK(given()->connection && xcb_get_file_descriptor(given()->connection) != ConnectionNumber(display));
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    CHECK(given()->destroyed_swapchains == 1);
}

CASE(the_swapchain_of_a_vanished_window_neither_hangs_nor_leaks) {
    open_window(64, 64);
    for (int round = 0; round < 5; round++) {
        show(0xff0000);
        Window old = window;
        XDestroyWindow(display, old);
        show(0x00ff00);
        CHECK(glXMakeCurrent(display, window = map_window(64, 64), context));
    }
    show(0x0000ff);
    CHECK(shows(display, window, 5, 5, 0x0000ff) && given()->swapchains == 6 && given()->destroyed_swapchains >= 4);
    XDestroyWindow(display, window);
    XCloseDisplay(display);
    CHECK(given()->destroyed_swapchains == 6);
}

CASE(a_program_that_has_grabbed_the_server_still_shows_its_frame) {
    open_window(64, 64);
    show(0xff0000);
    XGrabServer(display);
    show(0x00ff00);
    CHECK(shows(display, window, 5, 5, 0x00ff00));
}

/* Runs ten frames, and holds the passes and the bytes of a pixel that each costs to these bounds. */
static void keep_to_passes(void (*draw)(void), long passes, long bytes) {
    struct counts before = {0};
    for (int frame = -2; frame < 10; frame++) {
        if (frame == 0) before = *given();
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        draw();
        glXSwapBuffers(display, window);
    }
    fprintf(stderr, "%ld passes, %ld bytes\n", given()->passes - before.passes, given()->pixel_traffic - before.pixel_traffic);
    CHECK(given()->passes - before.passes <= 10 * passes && given()->pixel_traffic - before.pixel_traffic <= 10 * bytes);
}

static void draw_plainly(void) { fill(0x336699); }

static void open_multisampled_window(void) {
    open_window_with(64, 64, (int[]){GLX_RGBA, GLX_DEPTH_SIZE, 1, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4, None});
}

CASE(a_multisampled_frame_is_one_pass_that_draws_and_one_that_shows) {
    open_multisampled_window();
    keep_to_passes(draw_plainly, 2, 16 + 16 + 4 + 4);
    CHECK(shows(display, window, 5, 5, 0x336699));
}

static void draw_between_queries(void) {
    for (int i = 0; i < 64; i++) {
        float x = i % 8 / 4.0f - 1, y = i / 8 / 4.0f - 1;
        glBeginQuery(GL_SAMPLES_PASSED, i + 1);
        glRectf(x, y, x + 0.125f, y + (1 + i % 3) / 32.0f);
        glEndQuery(GL_SAMPLES_PASSED);
        glRectf(x, y, x + 0.25f, y + 0.25f);
    }
}

CASE(queries_between_draws_need_no_passes_of_their_own) {
    open_window(64, 64);
    keep_to_passes(draw_between_queries, 2, 4 + 4 + 16 + 4);
    for (GLuint i = 0, samples; i < 64; i++) CHECK((glGetQueryObjectuiv(i + 1, GL_QUERY_RESULT, &samples), samples == 4 * (1 + i % 3)));
}

CASE(without_multisampling_the_last_row_and_column_are_filled) {
    setenv("DRIVER_TRAITS", "discrete,floors", 1);
    open_multisampled_window();
    fill(0xff0000);
    glDisable(GL_MULTISAMPLE);
    fill(0x0000c8);
    for (int i = 0; i < 64; i++) CHECK(pixel(63, i) == 0x0000c8 && pixel(i, 63) == 0x0000c8 && pixel(0, i) == 0x0000c8 && pixel(i, 0) == 0x0000c8);
}

/* The fixed function can need more varyings than any shader may have. */
static void draw_with_every_varying(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    for (int unit = 7; unit >= 0; unit--) glActiveTexture(GL_TEXTURE0 + unit), glEnable(GL_TEXTURE_2D);
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_FOG), glEnable(GL_CLIP_PLANE0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (float[]){1, 1, 1, 1});
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1), glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glRectf(0, 0, 1, 1);
    glPopAttrib();
}

CASE(a_refused_pipeline_costs_its_own_draw_alone) {
    setenv("DRIVER_TRAITS", "discrete,narrow", 1);
    open_window(64, 64);
    bind_texture(256);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3});
    for (int frame = 0; frame < 2; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glRectf(-1, -1, 0, 0);
        draw_with_every_varying();
        glRectf(0, -1, 1, 0);
        glFinish();
        CHECK(glGetError() == GL_INVALID_OPERATION);
        CHECK(pixel(8, 8) == 0x010203 && pixel(40, 8) == 0x010203 && pixel(40, 40) == 0);
    }
}

/* Draws with 16 states, once as many pipelines as the variable AWAITED says have been made in the background. It prints
 * how many the drawing had to make. */
SUBJECT(draw_sixteen_states) {
    open_window(64, 64);
    CHECK(pixel(0, 0) == 0);
    for (int tries = 0; given()->pipelines_on_other_threads < atoi(getenv("AWAITED")); usleep(10000)) {
        /* A child that is forked meanwhile must be able to exit. */
        pid_t child = fork();
        if (!child) exit(0);
        CHECK(waitpid(child, NULL, 0) == child && ++tries < 3000);
    }
    usleep(200000);
    long before = given()->pipelines;
    for (int mask = 15; mask >= 0; mask--) {
        glColorMask(mask & 1, mask & 2, mask & 4, mask & 8), glEnable(GL_DEPTH_TEST), glDepthFunc(GL_ALWAYS);
        fill(0x102030);
        CHECK(pixel(0, 0) == 0x102030);
    }
    printf("%ld", given()->pipelines - before);
}

SUBJECT(exit_at_once) { open_window(64, 64); }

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

CASE(a_setting_chooses_the_adapter_by_its_number) {
    setenv("GLBEGIN_DEVICE", "1", 1);
    CHECK(strstr(renderer_of(eglGetDisplay(EGL_DEFAULT_DISPLAY)), "llvmpipe ("));
}

CASE(on_x11_a_gpu_that_cannot_present_still_draws) {
    setenv("DRIVER_TRAITS", "discrete,headless", 1);
    open_window(64, 64);
    show(0x654321);
    CHECK(strstr((const char *)glGetString(GL_RENDERER), "stand-in") && shows(display, window, 5, 5, 0x654321));
}
