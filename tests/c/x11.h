#include <X11/Xlib.h>
#include <X11/Xutil.h>

/* Whether the server comes to hold this colour. A swapchain presents from a thread of its own. */
static int shows(Display *display, Drawable drawable, int x, int y, unsigned color) {
    for (int tries = 0; tries < 500; tries++, usleep(20000)) {
        XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
        unsigned found = XGetPixel(image, 0, 0) & 0xffffff;
        XDestroyImage(image);
        if (found == color) return 1;
    }
    return 0;
}
