/* What the C tests share. Each program runs the case that its argument names, or with none lists its cases. */
#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), _exit(1)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static struct { const char *name; void (*run)(void); int is_listed; } cases[64];
static int case_count;

#define DECLARE(title, listed)                                     \
    static void title(void);                                       \
    __attribute__((constructor)) static void add_##title(void) {   \
        cases[case_count].name = #title;                           \
        cases[case_count].is_listed = listed;                      \
        cases[case_count++].run = title;                           \
    }                                                              \
    static void title(void)

/* A case passes if it returns. A subject is judged by the test that runs it, and is not listed. */
#define CASE(title) DECLARE(title, 1)
#define SUBJECT(title) DECLARE(title, 0)

/* Colours are 0xRRGGBB. */
static inline void fill(unsigned color) {
    CHECK(strncmp((const char *)glGetString(GL_RENDERER), "glbegin (", 9) == 0);
    glColor3ub(color >> 16, color >> 8 & 255, color & 255);
    glRectf(-1, -1, 1, 1);
}

static inline unsigned pixel(int x, int y) {
    unsigned char p[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);
    CHECK(glGetError() == GL_NO_ERROR);
    return p[0] << 16 | p[1] << 8 | p[2];
}

/* Whether the drawable says that it can encode sRGB. It must then do so while that is on, and only then. */
static inline int encodes_srgb(void) {
    GLint is_capable = -1;
    glGetIntegerv(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, &is_capable);
    fill(0x330000);
    CHECK(pixel(0, 0) == 0x330000);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClearColor(0.2f, 0, 0, 1), glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE);
    fill(0x003300);
    glDisable(GL_BLEND), glDisable(GL_FRAMEBUFFER_SRGB);
    /* A fifth is 123.6 of 255 in sRGB, and a device may round it either way. */
    int red = pixel(0, 0) >> 16, green = pixel(0, 0) >> 8 & 255, expected = is_capable ? 124 : 0x33;
    CHECK(abs(red - expected) <= 1 && abs(green - expected) <= 1);
    return is_capable;
}

static inline void on_threads(size_t count, void *(*body)(void *)) {
    pthread_t threads[count];
    for (size_t i = 0; i < count; i++) CHECK(pthread_create(&threads[i], NULL, body, (void *)i) == 0);
    for (size_t i = 0; i < count; i++) pthread_join(threads[i], NULL);
}

int main(int count, char **arguments) {
    for (int i = 0; count == 2 && i < case_count; i++)
        if (strcmp(arguments[1], cases[i].name) == 0) return cases[i].run(), 0;
    for (int i = 0; count == 1 && i < case_count; i++)
        if (cases[i].is_listed) puts(cases[i].name);
    return count == 1 ? 0 : 2;
}
