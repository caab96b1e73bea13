/* A GLUT program that turns by the clock, and seeds by the time. Its argument is the red of its teapot. With a second
   argument it draws only on demand. */
#include <GL/glut.h>
#include <stdlib.h>
#include <time.h>

static float red;

static void display(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glRotatef(glutGet(GLUT_ELAPSED_TIME) * 0.2f, 0, 1, 1);
    glColor3f(red, rand() % 256 / 255.0f, 0.5f);
    glutSolidTeapot(0.5);
    glutSwapBuffers();
}

static void tick(int unused) {
    glutPostRedisplay();
    glutTimerFunc(20, tick, 0);
}

int main(int count, char **arguments) {
    srand(time(NULL));
    red = atof(arguments[1]);
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_DOUBLE);
    glutCreateWindow("animation");
    glutDisplayFunc(display);
    if (count == 2) glutTimerFunc(20, tick, 0);
    glutMainLoop();
}
