#include "check.h"
#include "guard.h"
#include "x11.h"
#define USE_X11
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <wayland-client.h>
#include <wayland-egl.h>

#include "xdg-shell.c"
#include "xdg-shell.h"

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

CASE(a_context_with_no_surface_draws_to_a_framebuffer_object) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, start(display, 0)));
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(glGetError() == GL_INVALID_FRAMEBUFFER_OPERATION_EXT);
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER_EXT, 1);
    glRenderbufferStorageEXT(GL_RENDERBUFFER_EXT, GL_RGBA8, 4, 4);
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER_EXT, GL_COLOR_ATTACHMENT0_EXT, GL_RENDERBUFFER_EXT, 1);
    glViewport(0, 0, 4, 4);
    fill(0x00ff00);
    CHECK(pixel(3, 3) == 0x00ff00);
}

CASE(es_and_newer_contexts_are_refused) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    start(display, 0);
    EGLint count, wishes[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    CHECK(eglChooseConfig(display, wishes, NULL, 0, &count) && count == 0);
    /* The screensavers of XScreenSaver ask for ES 1, and go on to use OpenGL. */
    wishes[3] = EGL_OPENGL_ES_BIT;
    CHECK(eglChooseConfig(display, wishes, NULL, 0, &count) && count > 0);
    CHECK(!eglBindAPI(EGL_OPENGL_ES_API) && eglGetError() == EGL_BAD_PARAMETER);
    CHECK(!eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE}));
    CHECK(eglGetError() == EGL_BAD_MATCH);
    CHECK(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE}));
}

CASE(a_list_is_read_no_further_than_its_first_unknown_name) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    start(display, 0);
    EGLint count, *list = guarded(sizeof *list);
    *list = 0x7777;
    CHECK(!eglCreateContext(display, config, NULL, list) && eglGetError() == EGL_BAD_ATTRIBUTE);
    CHECK(!eglChooseConfig(display, list, NULL, 0, &count) && eglGetError() == EGL_BAD_ATTRIBUTE);
}

CASE(an_x11_window_shows_a_frame) {
    Display *x = XOpenDisplay(NULL);
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x, NULL);
    EGLContext context = start(display, EGL_WINDOW_BIT);
    Window window = XCreateSimpleWindow(x, DefaultRootWindow(x), 0, 0, 16, 16, 0, 0, 0);
    XMapWindow(x, window);
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, &window, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    fill(0xff8000);
    CHECK(eglSwapBuffers(display, surface));
    CHECK(shows(x, window, 9, 9, 0xff8000));
}

static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;

static void on_global(void *data, struct wl_registry *registry, uint32_t name, const char *kind, uint32_t version) {
    if (!strcmp(kind, "wl_compositor")) compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
    if (!strcmp(kind, "xdg_wm_base")) shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void on_configure(void *data, struct xdg_surface *surface, uint32_t serial) {
    xdg_surface_ack_configure(surface, serial);
}

/* Shows 200 by 100 pixels of one colour, and has the compositor take a screenshot. */
CASE(a_wayland_window_shows_a_frame) {
    struct wl_display *server = wl_display_connect(NULL);
    CHECK(server);
    wl_registry_add_listener(wl_display_get_registry(server), &(struct wl_registry_listener){on_global}, NULL);
    wl_display_roundtrip(server);
    struct wl_surface *native = wl_compositor_create_surface(compositor);
    struct xdg_surface *role = xdg_wm_base_get_xdg_surface(shell, native);
    xdg_surface_add_listener(role, &(struct xdg_surface_listener){on_configure}, NULL);
    xdg_surface_get_toplevel(role);
    wl_surface_commit(native);
    wl_display_roundtrip(server);

    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, server, NULL);
    EGLContext context = start(display, EGL_WINDOW_BIT);
    struct wl_egl_window *window = wl_egl_window_create(native, 50, 50);
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, window, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    fill(0);
    CHECK(eglSwapBuffers(display, surface));
    /* No viewport tells of the new size. */
    wl_egl_window_resize(window, 200, 100, 0, 0);
    glClearColor(0x12 / 255.0, 0xc4 / 255.0, 0x56 / 255.0, 0);
    for (int frame = 0, width, height; frame < 4; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        CHECK(eglSwapBuffers(display, surface) && wl_display_roundtrip(server) >= 0);
        CHECK((wl_egl_window_get_attached_size(window, &width, &height), width == 200 && height == 100));
    }
    CHECK(system("weston-screenshooter") == 0);
}
