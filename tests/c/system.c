/* What programs expect of a system's libGL, beyond its documents: resizing, pacing, ending, lifetimes and visuals. */
#define _GNU_SOURCE
#include "check.h"
#include "window.h"
#include <EGL/egl.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>

static void clear_to(unsigned color) {
    glClearColor((color >> 16) / 255.0, (color >> 8 & 255) / 255.0, (color & 255) / 255.0, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static int integer(GLenum name) {
    GLint value;
    return glGetIntegerv(name, &value), value;
}

/* Resizing */

CASE(a_clear_before_the_viewport_fills_the_new_size) {
    open_window(100, 100);
    show(0xff0000);
    /* Something is drawn before the program learns of the change. */
    fill(0);
    resize_window(200, 200);
    clear_to(0x0000ff);
    glViewport(0, 0, 200, 200);
    glEnable(GL_DEPTH_TEST);
    glColor3f(1, 1, 1), glRectf(-0.5, -0.5, 0.5, 0.5);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 5, 195, 0x0000ff) && shows(display, window, 100, 100, 0xffffff));
}

CASE(the_first_frame_fits_a_new_size_wherever_the_viewport_lies) {
    int sizes[][2] = {{400, 400}, {800, 600}, {400, 300}, {200, 280}};
    open_window(400, 400);
    for (unsigned i = 0; i < COUNT(sizes); i++) {
        int width = sizes[i][0], height = sizes[i][1];
        resize_window(width, height);
        glViewport(10, 20, 30, 40);
        show(0x102030 + i);
        glFinish();
        CHECK(color_at(display, window, 10, height - 21) == 0x102030 + i && color_at(display, window, 10, height - 20) == 0);
    }
}

/* Pacing. A frame may come late on a busy machine, but never early. */

static double time_of_swaps(int count) {
    struct timespec from, to;
    clock_gettime(CLOCK_MONOTONIC, &from);
    while (count--) show(0xffffff);
    clock_gettime(CLOCK_MONOTONIC, &to);
    return to.tv_sec - from.tv_sec + (to.tv_nsec - from.tv_nsec) / 1e9;
}

CASE(images_keep_to_the_interval_that_is_asked_for) {
    open_window(16, 16);
    for (unsigned interval = 1, read; interval <= 3; interval += 2) {
        CHECK(glXSwapIntervalSGI(interval) == 0);
        CHECK((glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &read), read == interval));
        show(0);
        CHECK(time_of_swaps(12) > 10.0 * interval / 60);
    }
}

/* Paced, this would take a second for each frame, and outlast the harness. */
CASE(a_setting_overrides_the_interval) {
    setenv("GLBEGIN_SWAP_INTERVAL", "0", 1);
    open_window(16, 16);
    glXSwapIntervalEXT(display, window, 60);
    time_of_swaps(400);
    CHECK(glXGetSwapIntervalMESA() == 60 && shows(display, window, 1, 1, 0xffffff));
}

/* Ending and forking */

static void in_a_child(void (*body)(int), int argument) {
    int status;
    pid_t child = fork();
    if (!child) alarm(60), body(argument), exit(0);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void close_window(void) {
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
}

static void quit(int number) { exit(0); }

static void draw_until_a_signal(int delay) {
    timer_t timer;
    open_window(300, 300);
    atexit(close_window);
    show(0);
    signal(SIGINT, quit);
    CHECK(!timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGINT}, &timer));
    CHECK(!timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = delay}, NULL));
    /* With an interval, the signal finds it waiting with the window locked, and never inside the C library's allocator. */
    glXSwapIntervalEXT(display, window, 60);
    for (;;) show(0xffffff);
}

CASE(exit_from_a_signal_handler_ends_a_call_that_is_under_way) { in_a_child(draw_until_a_signal, 990000000); }

static void do_nothing(int unused) {}

CASE(a_forked_child_can_exit_while_the_device_is_busy) {
    open_window(640, 480);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    for (int frame = 0; frame < 3; frame++) {
        for (int i = 0; i < 50; i++) fill(0x010101);
        glXSwapBuffers(display, window);
        in_a_child(do_nothing, 0);
    }
    CHECK(pixel(0, 0) == 0x969696);
}

static EGLDisplay egl;
static EGLConfig egl_config;

static void draw_through_egl(int color) {
    EGLSurface surface = eglCreatePbufferSurface(egl, egl_config, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
    CHECK(eglGetCurrentContext() == EGL_NO_CONTEXT);
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, egl_config, NULL, NULL)));
    fill(color);
    CHECK(pixel(1, 1) == color);
}

CASE(a_worker_that_is_forked_after_a_probe_draws_on_a_device_of_its_own) {
    EGLint count;
    egl = eglGetPlatformDisplay(0x31dd /* surfaceless */, NULL, NULL);
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &egl_config, 1, &count));
    in_a_child(draw_through_egl, 0x111111);
    draw_through_egl(0x222222);
    in_a_child(draw_through_egl, 0x333333);
    CHECK(pixel(1, 1) == 0x222222);
}

static int handlers_run;

static void draw_at_exit(void) {
    CHECK(pixel(1, 1) == 0x00ff00u + handlers_run++);
    fill(0x00ff00 + handlers_run);
    if (handlers_run == 2) CHECK(pixel(1, 1) == 0x00ff02), close_window(), _exit(0);
}

/* The first handler runs after those of the driver. */
CASE(exit_handlers_can_still_draw) {
    atexit(draw_at_exit);
    open_window(16, 16);
    fill(0x00ff00);
    glFinish();
    atexit(draw_at_exit);
    exit(1);
}

static void close_all(void) { close_window(), XCloseDisplay(display); }

/* As `atexit(SDL_Quit)` does, with drawing left that needs a new shader. */
CASE(a_handler_that_runs_after_the_drivers_can_clean_up) {
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    atexit(close_all);
    open_window_with(16, 16, (int[]){GLX_RGBA, None});
    fill(0x00ff00);
    CHECK(pixel(1, 1) == 0x00ff00);
    glEnable(GL_FOG);
    fill(0xff0000);
}

static int connection_lost(Display *unused) { _exit(0); }

CASE(a_killed_connection_reaches_the_programs_handler) {
    open_window(16, 16);
    XSetIOErrorHandler(connection_lost);
    show(0);
    Display *manager = XOpenDisplay(NULL);
    XKillClient(manager, window);
    XSync(manager, False);
    for (int frame = 0; frame < 5; frame++) show(0);
    CHECK(!"the handler ran");
}

/* Lifetimes */

static void *draw_and_end(void *unused) {
    CHECK(glXMakeCurrent(display, window, context));
    fill(0x445566);
    return NULL;
}

CASE(a_thread_that_ends_releases_its_context) {
    XInitThreads();
    open_window(16, 16);
    glXMakeCurrent(display, None, NULL);
    on_threads(1, draw_and_end);
    CHECK(glXMakeCurrent(display, window, context) && pixel(1, 1) == 0x445566);
}

CASE(a_display_may_be_opened_again_for_another_swapchain) {
    setenv("GLBEGIN_PRESENT", "surface", 1);
    for (unsigned round = 1; round <= 6; round++, display = NULL) {
        open_window(32, 32);
        show(round);
        CHECK(shows(display, window, 1, 1, round));
        close_window();
        XFree(visual);
        XCloseDisplay(display);
    }
}

CASE(many_windows_take_one_connection) {
    open_window(16, 16);
    for (unsigned i = 1; i <= 270; i++) CHECK(glXMakeCurrent(display, window = map_window(16, 16), context)), show(i);
    Display *another = XOpenDisplay(NULL);
    CHECK(shows(display, window, 1, 1, 270) && another);
    XCloseDisplay(another);
}

static GLXContext context_with(int *wishes) {
    XVisualInfo *chosen = glXChooseVisual(display, 0, wishes);
    GLXContext made = glXCreateContext(display, chosen, NULL, True);
    XFree(chosen);
    return made;
}

CASE(a_window_gives_each_context_the_buffers_that_it_chose) {
    open_window_with(16, 16, (int[]){GLX_RGBA, None});
    close_window();
    CHECK(glXMakeCurrent(display, window, context_with((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None})));
    CHECK(integer(GL_DEPTH_BITS) == 24 && integer(GL_DOUBLEBUFFER));
    fill(0x778899);
    CHECK(glXMakeCurrent(display, window, context_with((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STENCIL_SIZE, 1, None})));
    CHECK(integer(GL_STENCIL_BITS) == 8 && pixel(1, 1) == 0x778899);
}

CASE(waiting_for_x_takes_up_its_drawing_and_changes_nothing_else) {
    unsigned row[64];
    open_window_with(64, 1, (int[]){GLX_RGBA, GLX_ALPHA_SIZE, 1, None});
    map_window(32, 1);
    glClearColor(0, 1, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glXWaitGL();
    GC blue = XCreateGC(display, window, GCForeground, &(XGCValues){.foreground = 0x0000ff});
    XDrawPoint(display, window, blue, 60, 0);
    XFreeGC(display, blue);
    glXWaitX();
    glReadPixels(0, 0, 64, 1, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, row);
    for (int x = 0; x < 64; x++) CHECK(row[x] == (x == 60 ? 0xff0000ff : 0x00ff00));
}

CASE(a_font_that_did_not_load_is_a_gl_error) {
    open_window(16, 16);
    glXUseXFont(None, 32, 96, glGenLists(96));
    XSync(display, False);
    CHECK(glGetError() == GL_INVALID_VALUE);
}

/* Visuals */

CASE(a_direct_color_visual_is_offered_and_shown) {
    open_window_with(16, 16, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR, None});
    show(0x123456);
    CHECK(visual->class == DirectColor && shows(display, window, 1, 1, 0x123456));
}

CASE(every_visual_is_that_of_a_configuration_and_one_is_double_buffered) {
    int visual_count, config_count, id, value;
    CHECK((display = XOpenDisplay(NULL)));
    XVisualInfo *visuals = XGetVisualInfo(display, VisualNoMask, &(XVisualInfo){0}, &visual_count);
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &config_count);
    for (int i = 0; i < config_count; i++) XFree(glXGetVisualFromFBConfig(display, configs[i]));
    for (int i = 0; i < visual_count; i++) {
        int has_config = 0;
        for (int j = 0; j < config_count; j++) has_config |= !glXGetFBConfigAttrib(display, configs[j], GLX_VISUAL_ID, &id) && id == visuals[i].visualid;
        CHECK(!glXGetConfig(display, &visuals[i], GLX_USE_GL, &value) && value && has_config);
        if (visuals[i].visual == DefaultVisual(display, 0)) CHECK(!glXGetConfig(display, &visuals[i], GLX_DOUBLEBUFFER, &value) && value);
    }
    XFree(visuals), XFree(configs);
}

CASE(what_mesa_grants_is_granted) {
    open_window_with(16, 16, (int[]){GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 32, None});
    CHECK(integer(GL_DEPTH_BITS) == 24 && integer(GL_RGBA_MODE));
    CHECK(!glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DEPTH_SIZE, 33, None}));
}

CASE(a_context_has_the_buffers_of_its_visual_whatever_was_chosen_since) {
    int *wishes[] = {(int[]){GLX_RGBA, None}, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None},
                     (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4, None}};
    XVisualInfo chosen[3];
    CHECK((display = XOpenDisplay(NULL)));
    for (int i = 0; i < 3; i++) chosen[i] = *(visual = glXChooseVisual(display, 0, wishes[i])), XFree(visual);
    for (int i = 0; i < 3; i++) {
        visual = &chosen[i];
        CHECK(glXMakeCurrent(display, map_window(16, 16), glXCreateContext(display, visual, NULL, True)));
        CHECK(integer(GL_DOUBLEBUFFER) == (i > 0) && integer(GL_SAMPLES) == (i == 2 ? 4 : 0) && (i != 1 || integer(GL_DEPTH_BITS)));
    }
}

CASE(an_argb_window_is_given_its_alpha) {
    XVisualInfo argb;
    CHECK((display = XOpenDisplay(NULL)) && XMatchVisualInfo(display, 0, 32, TrueColor, visual = &argb));
    CHECK(glXMakeCurrent(display, window = map_window(16, 16), glXCreateContext(display, visual, NULL, True)));
    glClearColor(0.2, 0, 0, 0.4);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 1, 1, 0x330000));
    XImage *image = XGetImage(display, window, 1, 1, 1, 1, AllPlanes, ZPixmap);
    CHECK(XGetPixel(image, 0, 0) == 0x66330000);
    XDestroyImage(image);
}
