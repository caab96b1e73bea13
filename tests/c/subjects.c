/* Programs for the settings to act on. Each draws to a pbuffer or a window, and the test judges what comes of it. */
#include "check.h"
#include "egl.h"
#include <X11/Xlib.h>
#include <signal.h>
#include <sys/prctl.h>

static EGLDisplay display;
static EGLSurface surface;

static void open_pbuffer(void) {
    EGLContext context = start(display = eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
    surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 16, EGL_HEIGHT, 16, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, context));
}

SUBJECT(show_frames) {
    open_pbuffer();
    for (int frame = 0; frame < 10; frame++) fill(frame * 25), eglSwapBuffers(display, surface);
}

SUBJECT(be_interrupted) {
    show_frames();
    signal(SIGINT, SIG_DFL), raise(SIGINT);
}

SUBJECT(print_strings) {
    open_pbuffer();
    printf("%s|%s|%s", glGetString(GL_VENDOR), glGetString(GL_RENDERER), glGetString(GL_EXTENSIONS));
}

/* The kernel starts a setuid or setgid program in this state, which outlasts any change of its IDs. */
SUBJECT(print_strings_when_privileged) {
    CHECK(prctl(PR_SET_DUMPABLE, 0) == 0);
    print_strings();
}

SUBJECT(make_mistakes) {
    static char texels[4 * 4 * 4];
    open_pbuffer();
    glTexImage2D(GL_TEXTURE_2D, 0, 0x7abc, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBindTexture(GL_TEXTURE_2D, 7), glEnable(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    fill(0xffffff), eglSwapBuffers(display, surface);
    for (int i = 0; i < 5000; i++) glEnd();
    glEnable(GL_NEAREST);
}

/* Reads find only the two colours and the two depths that were drawn. */
SUBJECT(pick_along_a_slanted_edge) {
    GLint samples;
    open_pbuffer();
    glGetIntegerv(GL_SAMPLES, &samples);
    glEnable(GL_DEPTH_TEST), glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), glColor3ub(200, 0, 0);
    glBegin(GL_TRIANGLES), glVertex2f(-1, -1), glVertex2f(1, -1), glVertex2f(1, 0.3f), glEnd();
    int inside = 0;
    for (int at = 0; at < 256; at++) {
        float depth;
        unsigned color = pixel(at % 16, at / 16);
        glReadPixels(at % 16, at / 16, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        CHECK(color == 0xc80000 ? depth > 0.499f && depth < 0.501f : color == 0 && depth == 1);
        inside += color != 0;
    }
    CHECK(samples == 0 && inside > 70 && inside < 96);
    eglSwapBuffers(display, surface);
}

/* Stripes that run along a squeezed axis blur to gray, unless they are filtered anisotropically. */
SUBJECT(print_contrast_of_squeezed_stripes) {
    static unsigned char texels[128][16];
    for (int at = 0; at < 128 * 16; at++) texels[at / 16][at % 16] = at & 4 ? 255 : 0;
    open_pbuffer();
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, 1), glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 16, 128, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int x = corner == 1 || corner == 2, y = corner >= 2;
        glTexCoord2i(x, y), glVertex2i(2 * x - 1, 2 * y - 1);
    }
    glEnd();
    printf("%d", (int)(pixel(6, 8) & 255) - (int)(pixel(2, 8) & 255));
}

/* Both of its buffers stay all blue. */
SUBJECT(show_a_blue_window) {
    Display *server = XOpenDisplay(NULL);
    Window window = XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, 300, 200, 0, 0, 0);
    XMapWindow(server, window), XSync(server, False);
    EGLContext context = start(display = eglGetDisplay(server), EGL_WINDOW_BIT);
    surface = eglCreateWindowSurface(display, config, window, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    for (int frame = 0; frame < 10; frame++) {
        fill(0x0000ff), eglSwapBuffers(display, surface);
        for (int side = 0; side < 2; side++) glReadBuffer(side ? GL_BACK : GL_FRONT), CHECK(pixel(10, 190) == 0x0000ff);
    }
}
