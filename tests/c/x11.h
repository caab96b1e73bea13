#include <X11/Xlib.h>
#include <X11/Xutil.h>

static inline unsigned color_at(Display *display, Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned color = XGetPixel(image, 0, 0) & 0xffffff;
    XDestroyImage(image);
    return color;
}

/* Whether the server comes to hold this colour. Frames are presented from another thread. */
static inline int shows(Display *display, Drawable drawable, int x, int y, unsigned color) {
    for (int tries = 0; tries < 500; tries++, usleep(20000))
        if (color_at(display, drawable, x, y) == color) return 1;
    return 0;
}
