/* What the benchmark's workloads have in common. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 640, HEIGHT = 480 };

struct workload {
    const char *name;
    void (*set_up)(void), (*draw)(int frame);
};

/* Each list ends with one that has no name. */
extern const struct workload workloads[], scenes[], games[];
/* Multiplies the number of objects. */
extern int scale;

/* Makes a context current on a pbuffer with alpha, depth and stencil, or returns 0. glx.c and egl.c each define it. */
int open_pbuffer(void);
/* libOpenGL exports no function of an extension, so those are looked up. */
void (*find_function(const char *name))(void);
#define EXTENSION(name) ((__typeof__(&name))find_function(#name))

/* A number in [0, 1) that depends only on its arguments. */
static inline float noise(unsigned index, unsigned salt) {
    unsigned bits = (index * 8 + salt) * 2654435761u;
    bits = (bits ^ bits >> 15) * 2246822519u;
    return (float)((bits ^ bits >> 13) & 0xffff) / 65536.0f;
}

static inline float wander(int index, int axis, int frame, int extent) {
    return floorf(fmodf(noise(index, axis) * extent + frame, extent));
}

static inline void random_color(int index, float alpha) {
    glColor4f(noise(index, 2), noise(index, 3), noise(index, 4), alpha);
}

static inline void quad(float x, float y, float width, float height) {
    glBegin(GL_QUADS);
    glTexCoord2f(0, 0), glVertex2f(x, y);
    glTexCoord2f(1, 0), glVertex2f(x + width, y);
    glTexCoord2f(1, 1), glVertex2f(x + width, y + height);
    glTexCoord2f(0, 1), glVertex2f(x, y + height);
    glEnd();
}
