#include "check.h"
#include "x11.h"
#include <GL/glx.h>
#include <GL/glxext.h>

static Display *display;
static GLXFBConfig config;
static GLXContext context;
static int x_error;

static int note_error(Display *unused, XErrorEvent *event) { return x_error = event->error_code; }

static int take_error(void) {
    XSync(display, False);
    int error = x_error;
    x_error = 0;
    return error;
}

static void connect_with(int double_buffered) {
    XInitThreads();
    CHECK((display = XOpenDisplay(NULL)));
    int count, wishes[] = {GLX_DOUBLEBUFFER, double_buffered, GLX_DEPTH_SIZE, 1, None};
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, wishes, &count);
    CHECK(configs && count > 0);
    config = configs[0];
    XFree(configs);
    CHECK((context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True)));
}

static Window open_window(int double_buffered) {
    connect_with(double_buffered);
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, config);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window =
        XCreateWindow(display, root, 0, 0, 32, 32, 0, visual->depth, InputOutput, visual->visual, CWColormap, &attributes);
    XFree(visual);
    XMapWindow(display, window);
    CHECK(glXMakeCurrent(display, window, context));
    return window;
}

static GLXPbuffer pbuffer(void) {
    return glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8, None});
}

CASE(a_swap_shows_the_frame_upright_and_follows_a_resize) {
    Window window = open_window(True);
    fill(0xff0000);
    glColor3f(0, 0, 1);
    glRectf(-1, 0, 1, 1);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 5, 2, 0x0000ff) && shows(display, window, 5, 30, 0xff0000));
    XResizeWindow(display, window, 90, 70);
    XSync(display, False);
    glViewport(0, 0, 90, 70);
    fill(0x00ff00);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 89, 69, 0x00ff00));
}

/* Only what differs from a frame's clear is read from a software device. */
CASE(each_frame_is_shown_whole_however_little_is_drawn) {
    enum { SIDE = 300 };
    Window window = open_window(True);
    XResizeWindow(display, window, SIDE, SIDE);
    XSync(display, False);
    glViewport(0, 0, SIDE, SIDE);
    glOrtho(0, SIDE, SIDE, 0, -1, 1);
    for (int frame = 0; frame < 12; frame++) {
        int left = 20 * frame, top = 200 - 15 * frame, side = frame == 7 ? 0 : frame == 9 ? SIDE : 30;
        unsigned backdrop = frame < 5 ? 0x0000ff : 0x00ff00;
        glClearColor(0, frame >= 5, frame < 5, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glRecti(left, top, left + side, top + side);
        glXSwapBuffers(display, window);
        glFinish();
        CHECK(shows(display, window, left, top, side ? 0xffffff : backdrop) && shows(display, window, 0, 0, backdrop));
        CHECK(frame == 0 || shows(display, window, left - 20, top + 15, backdrop));
        XImage *image = XGetImage(display, window, 0, 0, SIDE, SIDE, AllPlanes, ZPixmap);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++) {
                int is_drawn = x >= left && x < left + side && y >= top && y < top + side;
                CHECK((XGetPixel(image, x, y) & 0xffffff) == (is_drawn ? 0xffffff : backdrop));
            }
        XDestroyImage(image);
    }
}

CASE(a_flush_shows_a_clear_that_changes_nothing) {
    Window window = open_window(False);
    XResizeWindow(display, window, 300, 300);
    XSync(display, False);
    glClearColor(0, 0, 1, 1);
    for (int time = 0; time < 3; time++) {
        XFillRectangle(display, window, DefaultGC(display, 0), 0, 0, 300, 300);
        XSync(display, False);
        glClear(GL_COLOR_BUFFER_BIT);
        glFinish();
        CHECK(shows(display, window, 299, 299, 0x0000ff));
    }
}

/* After glFinish, a software device is given a slow frame in parts. */
CASE(a_slow_frame_between_waits_is_drawn_in_order) {
    Window window = open_window(True);
    for (unsigned frame = 1; frame < 4; frame++) {
        for (unsigned layer = 0; layer < 2000; layer++) {
            fill(frame << 16 | layer);
            if (layer % 200 == 0) usleep(3000);
        }
        glFinish();
        glXSwapBuffers(display, window);
        CHECK(shows(display, window, 5, 5, frame << 16 | 1999));
    }
}

CASE(a_single_buffered_window_is_shown_by_a_flush) {
    Window window = open_window(False);
    XUnmapWindow(display, window);
    XSync(display, False);
    /* Xlib still holds this request when the frame is flushed. */
    XMapWindow(display, window);
    fill(0x123456);
    glFlush();
    CHECK(shows(display, window, 5, 5, 0x123456));
}

CASE(the_front_buffer_is_shown_by_a_flush) {
    Window window = open_window(True);
    fill(0xff0000);
    glDrawBuffer(GL_FRONT);
    fill(0x00ff00);
    glFlush();
    CHECK(shows(display, window, 5, 5, 0x00ff00) && pixel(5, 5) == 0xff0000);
}

CASE(a_white_half_is_shown_at_the_top) {
    Window window = open_window(True);
    fill(0);
    glColor3f(1, 1, 1);
    glRectf(-1, 0, 1, 1);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 5, 2, WhitePixel(display, 0)) && shows(display, window, 5, 30, 0));
}

CASE(both_buffers_hold_the_frame_after_a_swap) {
    Window window = open_window(True);
    for (unsigned frame = 1; frame < 4; frame++) {
        fill(frame);
        glXSwapBuffers(display, window);
    }
    /* A clear of a part, or of some channels, leaves the rest. */
    glClearColor(1, 1, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    CHECK(pixel(0, 0) == 0xffffff && pixel(5, 5) == 3);
    glXSwapBuffers(display, window);
    glColorMask(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glColorMask(1, 1, 1, 1);
    CHECK(pixel(0, 0) == 0xffffff && pixel(5, 5) == 0xff0003);
    glXSwapBuffers(display, window);
    glXSwapBuffers(display, window);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadBuffer(GL_FRONT);
    CHECK(pixel(5, 5) == 0xff0003 && shows(display, window, 5, 5, 0xff0003));
}

CASE(a_swap_has_reached_the_server_after_a_wait_and_under_a_grab) {
    Window window = open_window(True);
    for (unsigned frame = 1; frame < 30; frame++) {
        if (frame == 20) XGrabServer(display);
        fill(frame);
        glXSwapBuffers(display, window);
        /* The frame in hand when the grab begins cannot be delivered. */
        if (frame == 20) continue;
        glXWaitGL();
        CHECK(color_at(display, window, 5, 5) == frame);
    }
}

CASE(configs_outlive_their_lists_and_name_real_visuals) {
    connect_with(True);
    for (int i = 0, count; i < 5000; i++) XFree(glXChooseFBConfig(display, 0, (int[]){None}, &count));
    int count, id;
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
    CHECK(count > 0 && glXGetFBConfigAttrib(display, config, GLX_VISUAL_ID, &id) == Success);
    for (int i = 0; i < count; i++) {
        int found;
        glXGetFBConfigAttrib(display, configs[i], GLX_VISUAL_ID, &id);
        XFree(XGetVisualInfo(display, VisualIDMask | VisualScreenMask, &(XVisualInfo){.visualid = id}, &found));
        CHECK(found == 1);
    }
    XFree(configs);
}

CASE(one_visual_has_depth_stencil_and_accumulation) {
    connect_with(True);
    int wishes[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, GLX_STENCIL_SIZE, 1, GLX_ACCUM_RED_SIZE, 1, None};
    XVisualInfo *visual = glXChooseVisual(display, 0, wishes);
    CHECK(visual);
    for (int i = 2, bits; i < 8; i += 2) CHECK(glXGetConfig(display, visual, wishes[i], &bits) == 0 && bits >= 8);
    XFree(visual);
}

CASE(a_window_may_be_asked_for_as_srgb_capable_or_not_and_is_capable) {
    Window window = open_window(True);
    GLint count, encoding, capable = GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB;
    for (int value = False; value <= True; value++) {
        XFree(glXChooseFBConfig(display, 0, (int[]){capable, value, None}, &count));
        CHECK(count > 0);
    }
    /* Programs give it to glXChooseVisual both as a switch and with a value. */
    int lists[][4] = {
        {capable, GLX_DOUBLEBUFFER, None}, {capable, True, GLX_DOUBLEBUFFER, None}, {capable, False, GLX_DOUBLEBUFFER, None},
    }, is_double;
    for (size_t i = 0; i < COUNT(lists); i++) {
        XVisualInfo *visual = glXChooseVisual(display, 0, lists[i]);
        CHECK(visual && glXGetConfig(display, visual, GLX_DOUBLEBUFFER, &is_double) == 0 && is_double);
        XFree(visual);
    }
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &encoding);
    CHECK(encoding == GL_SRGB && encodes_srgb());
    unsigned stored = pixel(0, 0);
    glXSwapBuffers(display, window);
    CHECK(shows(display, window, 5, 5, stored));
}

CASE(a_pixmap_is_drawn_to) {
    connect_with(False);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 8, 24);
    GLXPixmap drawable = glXCreatePixmap(display, config, pixmap, NULL);
    CHECK(glXMakeCurrent(display, drawable, context));
    fill(0xabcdef);
    glXWaitGL();
    CHECK(shows(display, pixmap, 7, 7, 0xabcdef));
}

CASE(reading_and_drawing_use_their_own_drawables) {
    connect_with(False);
    GLXPbuffer from = pbuffer(), to = pbuffer();
    CHECK(glXMakeCurrent(display, from, context));
    fill(0x00ff00);
    CHECK(glXMakeContextCurrent(display, to, from, context) && glXGetCurrentReadDrawable() == from);
    fill(0xff0000);
    glWindowPos2i(0, 0);
    glCopyPixels(0, 0, 4, 8, GL_COLOR);
    CHECK(glXMakeCurrent(display, to, context) && pixel(0, 0) == 0x00ff00 && pixel(7, 0) == 0xff0000);
}

static void *draw_with_shared_objects(void *number) {
    CHECK(glXGetCurrentContext() == NULL);
    GLXContext own = glXCreateNewContext(display, config, GLX_RGBA_TYPE, context, True);
    CHECK(glXMakeCurrent(display, pbuffer(), own));
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, 7);
    for (unsigned frame = 0; frame < 40; frame++) {
        glColor3ub((size_t)number, frame, 255);
        glCallList(1);
        CHECK(pixel(4, 4) == ((size_t)number << 16 | frame << 8));
    }
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, own);
    return NULL;
}

CASE(eight_threads_draw_with_shared_objects) {
    connect_with(False);
    CHECK(glXMakeCurrent(display, pbuffer(), context));
    glBindTexture(GL_TEXTURE_2D, 7);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, (float[]){1, 1, 0});
    glNewList(1, GL_COMPILE);
    glRectf(-1, -1, 1, 1);
    glEndList();
    glFinish();
    on_threads(8, draw_with_shared_objects);
    CHECK(glXGetCurrentContext() == context);
}

CASE(an_x_font_becomes_lists_of_bitmaps) {
    open_window(False);
    glXUseXFont(XLoadFont(display, "fixed"), 0, 128, 1000);
    fill(0);
    glColor3f(1, 1, 1);
    glWindowPos2i(2, 8);
    glListBase(1000);
    glCallLists(2, GL_UNSIGNED_BYTE, " H");
    int raster[4], lit[2] = {0};
    glGetIntegerv(GL_CURRENT_RASTER_POSITION, raster);
    for (int i = 0; i < 16 * 20; i++) lit[i % 16 >= 8] += pixel(i % 16, i / 16) == 0xffffff;
    CHECK(raster[0] == 14 && lit[0] == 0 && lit[1] > 15);
}

CASE(newer_and_es_contexts_are_refused_with_x_errors) {
    connect_with(True);
    XSetErrorHandler(note_error);
    int core[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 2, None};
    int es[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 2, GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT, None};
    CHECK(!glXCreateContextAttribsARB(display, config, NULL, True, core) && take_error());
    CHECK(!glXCreateContextAttribsARB(display, config, NULL, True, es) && take_error());
    CHECK(glXCreateContextAttribsARB(display, config, NULL, True, (int[]){GLX_CONTEXT_MINOR_VERSION_ARB, 5, None}));
    CHECK(!take_error() && XSetErrorHandler(NULL) == note_error);
}

CASE(a_context_destroyed_while_current_lasts_until_released) {
    open_window(True);
    glXDestroyContext(display, context);
    glXDestroyContext(display, context);
    fill(0x0000ff);
    CHECK(pixel(0, 0) == 0x0000ff && glXMakeCurrent(display, None, NULL));
}

CASE(a_destroyed_window_does_no_harm) {
    Window window = open_window(True);
    XSetErrorHandler(note_error);
    fill(0xff0000);
    glXSwapBuffers(display, window);
    XDestroyWindow(display, window);
    XSync(display, False);
    fill(0x00ff00);
    glXSwapBuffers(display, window);
    CHECK(glXMakeCurrent(display, pbuffer(), context));
    glViewport(0, 0, 8, 8);
    fill(0x0000ff);
    CHECK(pixel(0, 0) == 0x0000ff);
}

CASE(loose_calls_are_passed_over_and_the_older_names_work) {
    CHECK((display = XOpenDisplay(NULL)));
    XSetErrorHandler(note_error);
    PFNGLXCHOOSEFBCONFIGSGIXPROC choose = (void *)glXGetProcAddress((const GLubyte *)"glXChooseFBConfigSGIX");
    PFNGLXCREATEGLXPBUFFERSGIXPROC create_pbuffer = (void *)glXGetProcAddress((const GLubyte *)"glXCreateGLXPbufferSGIX");
    PFNGLXCREATECONTEXTATTRIBSARBPROC create = (void *)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    int count;
    GLXFBConfig *configs = choose(display, 0, (int[]){GLX_RED_SIZE, 8, GLX_NONE, 0, None}, &count);
    CHECK(configs && count > 0);
    GLXPbuffer pbuffer = create_pbuffer(display, *configs, 9, 5, NULL);
    XFree(configs);
    context = create(display, NULL, NULL, True, (int[]){GLX_SCREEN, 0, GLX_CONTEXT_OPENGL_NO_ERROR_ARB, 0, None});
    CHECK(glXMakeCurrent(display, None, context) && glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_UNDEFINED);
    CHECK(glXMakeCurrent(display, pbuffer, context));
    fill(0x336699);
    CHECK(pixel(8, 4) == 0x336699);
    glXDestroyWindow(display, DefaultRootWindow(display));
    CHECK(!take_error());
}
