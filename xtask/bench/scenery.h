/* The camera and the textures that the scenes have in common. */
#include "bench.h"

enum { WALLS = 48 };

static GLuint walls[WALLS];

/* Looks at a cube of side 20 about the origin. */
static inline void orbit(int frame) {
    glTranslatef(0, 0, -30);
    glRotatef(20, 1, 0, 0);
    glRotatef(2 * frame, 0, 1, 0);
}

/* `window` is the share of the view that fills the viewport. */
static inline void perspective(double window) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.6 * window, 0.6 * window, -0.45 * window, 0.45 * window, 1, 100);
    glMatrixMode(GL_MODELVIEW);
}

static inline void scatter(int index) {
    glTranslatef(20 * noise(index, 0) - 10, 20 * noise(index, 1) - 10, 20 * noise(index, 5) - 10);
    glRotatef(360 * noise(index, 6), 1, 2, 3);
}

static inline const GLubyte *pattern(int width, int height, int seed) {
    static GLubyte texels[256 * 256 * 4];
    for (int byte = 0; byte < width * height * 4; byte++) {
        float wave = sinf(byte / 4 % width * 2 * M_PI / width) * sinf(byte / 4 / width * 2 * M_PI / height);
        texels[byte] = 130 + 90 * noise(seed, byte % 4) + 30 * wave;
    }
    return texels;
}

static inline void set_up_walls(void) {
    static const int sizes[6][2] = {{32, 32}, {64, 64}, {128, 64}, {128, 128}, {64, 128}, {256, 256}};
    glGenTextures(WALLS, walls);
    for (int index = 0; index < WALLS; index++) {
        const int *size = sizes[index % 6];
        glBindTexture(GL_TEXTURE_2D, walls[index]);
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, size[0], size[1], 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(size[0], size[1], index));
    }
}
