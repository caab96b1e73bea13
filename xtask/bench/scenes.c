/* Frames shaped like those of real programs, which mix many kinds of call under a moving camera. */
#include "scenery.h"

enum { NODES = 1500, PARTS = 100, LIGHTMAPS = 8, CURVE = 1000 };

static GLuint lists, lightmaps[LIGHTMAPS];

static void material(int index, float alpha) {
    glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, (GLfloat[]){noise(index, 2), noise(index, 3), noise(index, 4), alpha});
}

/* A list of slices by stacks quads: a ball, or with `is_rod` a tube. */
static void turn(GLuint list, int slices, int stacks, float radius, int is_rod) {
    glNewList(list, GL_COMPILE);
    for (int stack = 0; stack < stacks; stack++) {
        glBegin(GL_QUAD_STRIP);
        for (int step = 0; step < 2 * (slices + 1); step++) {
            float around = 2 * M_PI * (step / 2) / slices, up = M_PI * (stack + step % 2) / stacks;
            float ring = is_rod ? 1 : sinf(up), x = ring * cosf(around), y = ring * sinf(around);
            glNormal3f(x, y, is_rod ? 0 : cosf(up));
            glVertex3f(radius * x, radius * y, is_rod ? 0.5f - up / M_PI : radius * cosf(up));
        }
        glEnd();
    }
    glEndList();
}

static void set_up_light(void) {
    perspective(1);
    glEnable(GL_DEPTH_TEST), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (GLfloat[]){0.4f, 0.4f, 0.4f, 1});
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 20);
}

static void set_up_molecule(void) {
    set_up_light();
    glEnable(GL_CULL_FACE);
    turn(lists = glGenLists(2), 10, 10, 0.3f, 0);
    turn(lists + 1, 10, 5, 0.1f, 1);
}

static void molecule(int frame) {
    orbit(frame);
    for (int index = 0; index < 2000 * scale; index++) {
        glPushMatrix();
        scatter(index);
        material(index, 1);
        glCallList(lists + index % 2);
        glPopMatrix();
    }
}

static void set_up_graph(void) {
    set_up_light();
    lists = glGenLists(PARTS);
    for (int part = 0; part < PARTS; part++) turn(lists + part, 4 + part % 13, 2 + part % 9, 0.15f + 0.25f * noise(part, 0), part % 3 == 0);
}

static void graph(int frame) {
    orbit(frame);
    for (int node = 0; node < NODES * scale; node++) {
        int is_glass = noise(node, 7) < 0.1f;
        glLoadName(node);
        glPushAttrib(GL_ENABLE_BIT | GL_LIGHTING_BIT | GL_COLOR_BUFFER_BIT | GL_CURRENT_BIT);
        glPushMatrix();
        scatter(node);
        material(node, is_glass ? 0.5f : 1);
        if (is_glass) glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        if (noise(node, 7) > 0.8f) glEnable(GL_CULL_FACE);
        glCallList(lists + (int)(PARTS * noise(NODES + node, 0)));
        glPopMatrix();
        glPopAttrib();
    }
}

/* Picks in 12 pixels by 9, and draws a bar for each hit: at the node's number, from its nearest depth to its farthest. */
static void selection(int frame) {
    static GLuint records[4 * 256];
    glSelectBuffer(sizeof records / sizeof *records, records);
    glRenderMode(GL_SELECT);
    glPushName(0);
    perspective(12.0 / WIDTH);
    graph(frame);
    int hits = glRenderMode(GL_RENDER);
    glMatrixMode(GL_PROJECTION), glLoadIdentity(), glOrtho(0, NODES * scale, 0.96, 0.99, -1, 1);
    glMatrixMode(GL_MODELVIEW), glLoadIdentity();
    for (GLuint *record = records; record < records + 4 * hits; record += 4)
        glRectd(record[3], record[1] / 4294967295.0 - 0.005, record[3] + 150.0, record[2] / 4294967295.0 + 0.005);
}

static void set_up_map(void) {
    perspective(1);
    set_up_walls();
    glEnable(GL_DEPTH_TEST), glEnable(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    glGenTextures(LIGHTMAPS, lightmaps);
    for (int index = 0; index < LIGHTMAPS; index++) {
        glBindTexture(GL_TEXTURE_2D, lightmaps[index]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 128, 128, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(128, 128, WALLS + index));
    }
}

/* Leaves the lightmap's unit active. */
static void bind_surface(int index) {
    glActiveTexture(GL_TEXTURE0), glBindTexture(GL_TEXTURE_2D, walls[(int)(WALLS * noise(index, 6))]);
    glActiveTexture(GL_TEXTURE1), glBindTexture(GL_TEXTURE_2D, lightmaps[(int)(LIGHTMAPS * noise(index, 7))]);
}

static void map(int frame) {
    static const float corners[6][2] = {{0, 0}, {0.6f, 0}, {1, 0.4f}, {1, 1}, {0.4f, 1}, {0, 0.6f}};
    static GLubyte glow[16 * 16 * 4];
    orbit(frame);
    for (int index = 0; index < 3000 * scale; index++) {
        float at[3] = {20 * noise(index, 0) - 10, 20 * noise(index, 1) - 10, 20 * noise(index, 5) - 10};
        bind_surface(index);
        if (index % 100 == 50) {
            memset(glow, 128 + (index + frame) % 128, sizeof glow);
            glTexSubImage2D(GL_TEXTURE_2D, 0, index % 7 * 16, index % 8 * 16, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, glow);
        }
        glBegin(GL_POLYGON);
        for (int corner = 0; corner < 4 + index % 3; corner++) {
            const float *place = corners[corner];
            float vertex[3] = {at[0], at[1], at[2]};
            vertex[index % 3] += 0.7f * place[0], vertex[(index + 1) % 3] += 0.7f * place[1];
            glTexCoord2fv(place);
            glMultiTexCoord2f(GL_TEXTURE1, (index % 7 + place[0]) / 8, (index % 8 + place[1]) / 8);
            glVertex3fv(vertex);
        }
        glEnd();
    }
}

/* The one set of arrays that each surface is copied into before it is drawn. */
static struct {
    GLfloat at[64][4], coords[64][2][2];
    GLubyte colors[64][4];
    GLuint indices[98 * 3];
} patch;

static void set_up_patches(void) {
    set_up_map();
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(3, GL_FLOAT, sizeof *patch.at, patch.at);
    glEnableClientState(GL_COLOR_ARRAY), glColorPointer(4, GL_UNSIGNED_BYTE, 0, patch.colors);
    for (int unit = 0; unit < 2; unit++) {
        glClientActiveTexture(GL_TEXTURE0 + unit);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY), glTexCoordPointer(2, GL_FLOAT, sizeof *patch.coords, patch.coords[0][unit]);
    }
    for (int cell = 0; cell < 49; cell++) {
        GLuint at = cell / 7 * 8 + cell % 7, pair[6] = {at, at + 1, at + 8, at + 1, at + 9, at + 8};
        memcpy(patch.indices + 6 * cell, pair, sizeof pair);
    }
}

static void patches(int frame) {
    orbit(frame);
    for (int index = 0; index < 600 * scale; index++) {
        float x = 20 * noise(index, 0) - 10, y = 20 * noise(index, 1) - 10, z = 20 * noise(index, 5) - 10;
        for (int vertex = 0; vertex < 64; vertex++) {
            float s = vertex % 8 / 7.0f, t = vertex / 8 / 7.0f;
            memcpy(patch.at[vertex], (GLfloat[]){x + s, y + t, z + s * t}, 3 * sizeof(GLfloat));
            memcpy(patch.coords[vertex], (GLfloat[]){s, t, s / 8, t / 8}, sizeof *patch.coords);
            memset(patch.colors[vertex], 192 + vertex, 4);
        }
        bind_surface(index);
        if (index % 6 == 5) glEnable(GL_BLEND), glDepthMask(GL_FALSE);
        glDrawElements(GL_TRIANGLES, 98 * 3, GL_UNSIGNED_INT, patch.indices);
        if (index % 6 == 5) glDisable(GL_BLEND), glDepthMask(GL_TRUE);
    }
}

static void set_up_panel(void) {
    glGenTextures(16, walls);
    for (int index = 0; index < 16; index++) {
        glBindTexture(GL_TEXTURE_2D, walls[index]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(16, 16, index));
    }
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

/* Icons of 12 sizes, as a toolkit's themes have. */
static void set_up_toolbars(void) {
    glGenTextures(WALLS, walls);
    for (int index = 0; index < WALLS; index++) {
        int width = 12 + 4 * (index % 6), height = index % 12 < 6 ? width : 16;
        glBindTexture(GL_TEXTURE_2D, walls[index]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(width, height, index));
    }
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

/* One widget in four is cut short by its scissor box. */
static void draw_widgets(int frame, int icons) {
    glEnable(GL_SCISSOR_TEST);
    for (int index = 0; index < 1000 * scale; index++) {
        float x = wander(index, 0, frame, WIDTH - 24), y = wander(index, 1, frame, HEIGHT - 12);
        glScissor(x, y, index % 4 ? 24 : 8, 12);
        random_color(index, 1);
        glRectf(x, y, x + 24, y + 12);
        glEnable(GL_TEXTURE_2D), glEnable(GL_BLEND);
        glBindTexture(GL_TEXTURE_2D, walls[index % icons]);
        glColor3f(1, 1, 1);
        quad(x + 2, y + 2, 8, 8);
        glDisable(GL_TEXTURE_2D), glDisable(GL_BLEND);
        glBegin(GL_LINES);
        glVertex2f(x + 0.5f, y + 0.5f), glVertex2f(x + 23.5f, y + 0.5f);
        glEnd();
    }
    glDisable(GL_SCISSOR_TEST);
}

static void panel(int frame) { draw_widgets(frame, 16); }

static void toolbars(int frame) { draw_widgets(frame, WALLS); }

static GLfloat curves[50][CURVE][2];

static void set_up_chart(void) {
    for (int curve = 0; curve < 50; curve++)
        for (int step = 0; step < CURVE; step++) {
            curves[curve][step][0] = 0.6f * step;
            curves[curve][step][1] = 20 + 9 * curve + 6 * sinf(step / (20.0f + curve));
        }
    glEnable(GL_BLEND), glEnable(GL_LINE_SMOOTH), glEnableClientState(GL_VERTEX_ARRAY);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void chart(int frame) {
    glTranslatef(frame % 40, 0, 0);
    for (int curve = 0; curve < 50 * scale; curve++) {
        random_color(curve, 1);
        glVertexPointer(2, GL_FLOAT, 0, curves[curve % 50]);
        glDrawArrays(GL_LINE_STRIP, 0, CURVE);
    }
    for (int marker = 0; marker < 2000 * scale; marker++) {
        random_color(marker % 50, 1);
        glPointSize(1 + 2 * (marker % 4));
        glBegin(GL_POINTS);
        glVertex2fv(curves[marker % 50][marker / 50 * 25 % CURVE]);
        glEnd();
    }
}

static GLushort film[HEIGHT + 64][WIDTH];

static void set_up_video(void) {
    for (int y = 0; y < HEIGHT + 64; y++)
        for (int x = 0; x < WIDTH; x++) film[y][x] = x / 20 << 11 | y / 9 << 5 | (x + y) / 40;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1024, 512, 0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, WIDTH);
}

static void video(int frame) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, film[frame % 64]);
    glEnable(GL_TEXTURE_2D);
    quad(0, 0, 1024, 512);
    glDisable(GL_TEXTURE_2D);
    glRasterPos2i(20 + frame % 64, 20);
    glDrawPixels(WIDTH / 2, HEIGHT / 2, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, film[frame % 64] + WIDTH / 2);
}

const struct workload scenes[] = {
    {"molecule", set_up_molecule, molecule}, {"graph", set_up_graph, graph},       {"selection", set_up_graph, selection},
    {"map", set_up_map, map},                {"patches", set_up_patches, patches}, {"panel", set_up_panel, panel},
    {"chart", set_up_chart, chart},          {"video", set_up_video, video},       {"toolbars", set_up_toolbars, toolbars},
    {NULL},
};
