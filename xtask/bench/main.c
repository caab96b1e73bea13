/* The benchmark's program. It uses only the C ABI, so one binary runs on every implementation.
 *
 *   workloads NAME FRAMES SCALE PICTURE
 *
 * Prints the renderer, the milliseconds from the start to the first pixel, and each frame's milliseconds. Then writes
 * one fixed frame to PICTURE as raw RGB. SCALE multiplies the number of objects. */
#include <stdio.h>
#include <time.h>

#include "bench.h"

int scale = 1;

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void frame(void (*draw)(int), int number, int width, int height, GLubyte *pixels) {
    glClear(GL_COLOR_BUFFER_BIT | (glIsEnabled(GL_DEPTH_TEST) ? GL_DEPTH_BUFFER_BIT : 0));
    glLoadIdentity();
    draw(number);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
}

static const struct workload *find(const struct workload *list, const char *name) {
    while (list->name && strcmp(list->name, name)) list++;
    return list->name ? list : NULL;
}

int main(int count, char **arguments) {
    static GLubyte pixels[WIDTH * HEIGHT * 3];
    double start = milliseconds();
    const char *name = count == 5 ? arguments[1] : "";
    const struct workload *chosen = find(workloads, name) ?: find(scenes, name) ?: find(games, name);
    if (!chosen || !open_pbuffer()) return fputs("bad arguments, or no context\n", stderr), 2;
    scale = atoi(arguments[3]);
    glViewport(0, 0, WIDTH, HEIGHT);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, WIDTH, 0, HEIGHT, -500, 500);
    glMatrixMode(GL_MODELVIEW);
    chosen->set_up();
    puts((const char *)glGetString(GL_RENDERER));
    for (int number = 0; number <= atoi(arguments[2]); number++) {
        frame(chosen->draw, number, 1, 1, pixels);
        printf("%.4f\n", milliseconds() - start);
        start = milliseconds();
    }
    frame(chosen->draw, 7, WIDTH, HEIGHT, pixels);
    FILE *picture = fopen(arguments[4], "wb");
    return !picture || fwrite(pixels, sizeof pixels, 1, picture) != 1 || fclose(picture) || glGetError();
}
