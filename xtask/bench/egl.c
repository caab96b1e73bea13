/* A pbuffer on the first EGL device, for the kit, which has no display. */
#include "bench.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>

void (*find_function(const char *name))(void) { return eglGetProcAddress(name); }

static int fail(const char *step) {
    fprintf(stderr, "%s (EGL error %#x)\n", step, eglGetError());
    return 0;
}

/* EGL lists the deepest colours first, and the pictures are compared at 8 bits. */
static EGLConfig choose_config(EGLDisplay display) {
    const EGLint wishes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
                             EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_NONE};
    EGLConfig configs[256];
    EGLint count = 0, red_bits;
    eglChooseConfig(display, wishes, configs, 256, &count);
    for (int i = 0; i < count; i++)
        if (eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &red_bits) && red_bits == 8) return configs[i];
    return NULL;
}

int open_pbuffer(void) {
    PFNEGLQUERYDEVICESEXTPROC query_devices = (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLGETPLATFORMDISPLAYEXTPROC get_display = (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    EGLDeviceEXT device;
    EGLint count = 0;
    if (!query_devices || !get_display || !query_devices(1, &device, &count) || count == 0) return fail("EGL has no device");
    EGLDisplay display = get_display(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return fail("the first EGL device gives no OpenGL");
    EGLConfig config = choose_config(display);
    if (!config) return fail("the first EGL device has no pbuffer with alpha, depth and stencil");
    EGLSurface pbuffer = eglCreatePbufferSurface(display, config, (const EGLint[]){EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE});
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    return (pbuffer && context && eglMakeCurrent(display, pbuffer, pbuffer, context)) || fail("the first EGL device gave no context");
}
