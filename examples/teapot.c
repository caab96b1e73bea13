/* An ordinary GLUT program, which knows nothing of glbegin.
 *
 *   cc examples/teapot.c -o teapot -lglut -lGLU -lGL
 *   glbegin run -- ./teapot */
#include <GL/glut.h>

static float angle;

static void reshape(int width, int height) {
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    gluPerspective(40, (double)width / height, 1, 20);
    glMatrixMode(GL_MODELVIEW);
}

static void display(void) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    glEnable(GL_LIGHTING);
    gluLookAt(0, 2, 5, 0, 0, 0, 0, 1, 0);
    glRotatef(angle += 0.5f, 0, 1, 0);
    glColor3f(0.9f, 0.5f, 0.1f);
    glutSolidTeapot(1);

    glDisable(GL_LIGHTING);
    glLoadIdentity();
    glColor3f(1, 1, 1);
    glRasterPos3f(-0.3f, -0.65f, -2);
    for (const char *letter = "Tea is served"; *letter; letter++) glutBitmapCharacter(GLUT_BITMAP_HELVETICA_18, *letter);
    glutSwapBuffers();
    glutPostRedisplay();
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(400, 300);
    glutCreateWindow("Teapot");
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glutReshapeFunc(reshape);
    glutDisplayFunc(display);
    glutMainLoop();
}
