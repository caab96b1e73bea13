/* What the system's GLU and GLUT do, for glu.rs to hold `glbegin::glu` against. It prints some matrices and points, and
   then shows each shape as a frame. */
#include <GL/freeglut.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print(int count, const double *numbers) {
    for (int i = 0; i < count; i++) printf("%.17g ", numbers[i]);
}

static void print_camera(void) {
    double projection[16], modelview[16], at[3];
    int viewport[] = {10, 20, 300, 200};
    glMatrixMode(GL_PROJECTION), gluPickMatrix(40, 50, 6, 4, viewport), gluPerspective(50, 1.5, 0.5, 40);
    glMatrixMode(GL_MODELVIEW), gluLookAt(1, 2, 3, -1, 0.5, 0, 0.2, 1, 0), gluOrtho2D(-2, 3, -1, 4);
    glGetDoublev(GL_PROJECTION_MATRIX, projection), glGetDoublev(GL_MODELVIEW_MATRIX, modelview);
    print(16, projection), print(16, modelview);
    gluProject(0.3, 0.2, 0.1, modelview, projection, viewport, at, at + 1, at + 2), print(3, at);
    gluUnProject(30, 70, 0.8, modelview, projection, viewport, at, at + 1, at + 2), print(3, at);
}

static void show(void) {
    glutSwapBuffers();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void combine(double at[3], void *data[4], float weights[4], void **out) {
    *out = memcpy(malloc(3 * sizeof *at), at, 3 * sizeof *at);
}

static void star_with_a_hole(void) {
    static double points[][3] = {{0, 1}, {-0.6, -0.8}, {0.95, 0.3}, {-0.95, 0.3}, {0.6, -0.8}, {-0.1, 0.4}, {0.1, 0.4}, {0, 0.7}};
    GLUtesselator *tess = gluNewTess();
    gluTessCallback(tess, GLU_TESS_BEGIN, (_GLUfuncptr)glBegin), gluTessCallback(tess, GLU_TESS_VERTEX, (_GLUfuncptr)glVertex3dv);
    gluTessCallback(tess, GLU_TESS_END, glEnd), gluTessCallback(tess, GLU_TESS_COMBINE, (_GLUfuncptr)combine);
    glNormal3f(0, 0, 1), gluTessBeginPolygon(tess, NULL), gluTessBeginContour(tess);
    for (int i = 0; i < 8; i++) {
        if (i == 5) gluTessEndContour(tess), gluTessBeginContour(tess);
        gluTessVertex(tess, points[i], points[i]);
    }
    gluTessEndContour(tess), gluTessEndPolygon(tess);
}

int main(int count, char **arguments) {
    glutInit(&count, arguments), glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH), glutInitWindowSize(160, 160);
    glutCreateWindow("shapes"), print_camera();
    glMatrixMode(GL_PROJECTION), glLoadIdentity(), glOrtho(-1.8, 1.8, -1.8, 1.8, -3, 3);
    glMatrixMode(GL_MODELVIEW), glLoadIdentity(), glRotatef(50, 1, 0.4, 0.2);
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_DEPTH_TEST), glEnable(GL_CULL_FACE), glEnable(GL_NORMALIZE);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){1, 1, 1, 1}), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, "\xff\0\0\xff\0\xff\0\xff\0\0\xff\xff\xff\xff\xff\xff");
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);

    GLUquadric *quadric = gluNewQuadric();
    int styles[] = {GLU_FILL, GLU_FILL, GLU_LINE, GLU_SILHOUETTE};
    for (int kind = 0; kind < 4; kind++) {
        gluQuadricDrawStyle(quadric, styles[kind]), gluQuadricTexture(quadric, kind == 0);
        gluQuadricOrientation(quadric, kind == 1 ? GLU_INSIDE : GLU_OUTSIDE);
        (kind == 0 ? glEnable : glDisable)(GL_TEXTURE_2D), (kind < 2 ? glEnable : glDisable)(GL_LIGHTING);
        gluSphere(quadric, 1.5, 18, 9), show();
        /* GLU fails to turn the z of a cone's normals inwards. */
        gluCylinder(quadric, 1.2, kind == 1 ? 1.2 : 0.6, 1.3, 18, 3), show();
        glRotatef(kind == 1 ? 180 : 0, 0, 1, 0);
        gluDisk(quadric, 0.5, 1.5, 10, 2), show();
        gluPartialDisk(quadric, 0.3, 1.5, 7, 2, 30, -200), show();
        glRotatef(kind == 1 ? -180 : 0, 0, 1, 0);
    }
    glEnable(GL_LIGHTING);
    glutSolidCube(1.5), show(), glutSolidTetrahedron(), show(), glutSolidOctahedron(), show();
    glutSolidDodecahedron(), show(), glutSolidIcosahedron(), show(), glutSolidSphere(1.5, 18, 9), show();
    glutSolidCone(1, 1.5, 18, 3), show(), glutSolidTorus(0.4, 1.1, 12, 18), show(), glFrontFace(GL_CW), glutSolidTeapot(1), show();
    glFrontFace(GL_CCW);
    glutWireCube(1.5), show(), star_with_a_hole(), show();
}
