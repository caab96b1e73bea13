/* EGL in windows. */
#include "check.h"
#include "x11.h"
#define USE_X11
#include "egl.h"
#include <wayland-client.h>
#include <wayland-egl.h>

#include "xdg-shell.c"
#include "xdg-shell.h"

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

static struct wl_display *connect_to_compositor(void) {
    static const struct wl_registry_listener listener = {on_global};
    struct wl_display *server = wl_display_connect(NULL);
    CHECK(server);
    wl_registry_add_listener(wl_display_get_registry(server), &listener, NULL);
    wl_display_roundtrip(server);
    return server;
}

/* A surface with no role is never shown, so a swapchain that waited for the compositor would wait for ever. */
CASE(a_hidden_wayland_window_holds_nothing_up) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, connect_to_compositor(), NULL);
    EGLContext context = start(display, EGL_WINDOW_BIT);
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, wl_egl_window_create(wl_compositor_create_surface(compositor), 50, 50), NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    for (int frame = 0; frame < 20; frame++) {
        fill(frame);
        CHECK(pixel(1, 1) == frame && eglSwapBuffers(display, surface));
    }
}

/* Shows 200 by 100 pixels of one colour, and has the compositor take a screenshot. */
CASE(a_wayland_window_shows_a_frame) {
    struct wl_display *server = connect_to_compositor();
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
