/* Workloads that each lean on one kind of call. */
#include "bench.h"

enum { GRID = 224, POINTS = 200000 };

static GLuint textures[16], cube_list, model, buffers[2];
static GLfloat mesh[GRID + 1][GRID + 1][6];
static GLuint mesh_indices[GRID * GRID * 6];
static GLubyte glyphs[96][13];

static void cube(void) {
    glBegin(GL_QUADS);
    for (int face = 0; face < 6; face++) {
        int axis = face / 2;
        float side = face % 2 ? 1 : -1, normal[3] = {0}, at[3];
        normal[axis] = side;
        glNormal3fv(normal);
        for (int corner = 0; corner < 4; corner++) {
            at[axis] = side;
            at[(axis + 1) % 3] = (corner == 1 || corner == 2 ? 1 : -1) * side;
            at[(axis + 2) % 3] = corner >= 2 ? 1 : -1;
            glVertex3f(at[0], at[1], at[2]);
        }
    }
    glEnd();
}

static void fill_texture(int seed, int is_update) {
    static GLubyte texels[32 * 32 * 4];
    for (int byte = 0; byte < (int)sizeof texels; byte++) texels[byte] = 96 + (byte / 512 * 16 + byte % 4 * seed * 37) % 160;
    if (is_update) glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    else glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void set_up_flat(void) {}

static void set_up_textures(void) {
    glGenTextures(16, textures);
    for (int index = 0; index < 16; index++) {
        glBindTexture(GL_TEXTURE_2D, textures[index]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        fill_texture(index, 0);
    }
    glEnable(GL_TEXTURE_2D);
}

static void set_up_blending(void) {
    set_up_textures();
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void set_up_materials(void) {
    glEnable(GL_DEPTH_TEST), glEnable(GL_CULL_FACE), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_NORMALIZE);
    glNewList(cube_list = glGenLists(1), GL_COMPILE);
    cube();
    glEndList();
}

static void set_up_lit(void) {
    set_up_materials();
    glEnable(GL_COLOR_MATERIAL);
}

static void set_up_mesh(void) {
    set_up_lit();
    for (int row = 0; row <= GRID; row++)
        for (int column = 0; column <= GRID; column++) {
            float x = 2.0f * column / GRID - 1, y = 2.0f * row / GRID - 1;
            GLfloat vertex[6] = {-cosf(9 * x), -cosf(7 * y), 1, 230 * x, 170 * y, 25 * sinf(9 * x) + 24 * sinf(7 * y)};
            memcpy(mesh[row][column], vertex, sizeof vertex);
            GLuint at = row * (GRID + 1) + column, cell[6] = {at, at + 1, at + GRID + 1, at + 1, at + GRID + 2, at + GRID + 1};
            if (row < GRID && column < GRID) memcpy(mesh_indices + 6 * (row * GRID + column), cell, sizeof cell);
        }
    glInterleavedArrays(GL_N3F_V3F, 0, mesh);
}

static void set_up_buffers(void) {
    set_up_mesh();
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof mesh, mesh, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof mesh_indices, mesh_indices, GL_STATIC_DRAW);
    glInterleavedArrays(GL_N3F_V3F, 0, NULL);
}

static void set_up_glyphs(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int row = 0; row < 96 * 13; row++) glyphs[row / 13][row % 13] = (int)(noise(row, 0) * 256) & (int)(noise(row, 1) * 256) & 0x7e;
}

static void sheet_vertex(int column, int row, int columns, int rows) {
    float x = 2.0f * column / columns - 1, y = 2.0f * row / rows - 1;
    glNormal3f(-cosf(9 * x), -cosf(7 * y), 1);
    glVertex3f(230 * x, 170 * y, 25 * sinf(9 * x) + 24 * sinf(7 * y));
}

static void set_up_wireframe(void) {
    glEnable(GL_DEPTH_TEST);
    glNewList(model = glGenLists(1), GL_COMPILE);
    glBegin(GL_LINES);
    for (int cell = 0, rows = 200 * scale; cell < 250 * rows; cell++)
        for (int end = 0; end < 4; end++) sheet_vertex(cell % 250 + (end == 1), cell / 250 + (end == 3), 250, rows);
    glEnd();
    glEndList();
}

static void set_up_outlined(void) {
    set_up_lit();
    glDisable(GL_CULL_FACE), glEnable(GL_POLYGON_OFFSET_FILL), glPolygonOffset(1, 1);
    glNewList(model = glGenLists(1), GL_COMPILE);
    glBegin(GL_QUADS);
    for (int cell = 0, rows = 150 * scale; cell < 150 * rows; cell++)
        for (int corner = 0; corner < 4; corner++)
            sheet_vertex(cell % 150 + (corner == 1 || corner == 2), cell / 150 + corner / 2, 150, rows);
    glEnd();
    glEndList();
}

static void set_up_cloud(void) {
    struct { GLubyte color[4]; GLfloat at[3]; } *cloud = malloc(POINTS * scale * sizeof *cloud);
    for (int index = 0; index < POINTS * scale; index++)
        for (int axis = 0; axis < 3; axis++) {
            cloud[index].at[axis] = 340 * noise(index, axis) - 170;
            cloud[index].color[axis] = 255 * noise(index, axis), cloud[index].color[3] = 255;
        }
    glGenBuffers(1, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, POINTS * scale * sizeof *cloud, cloud, GL_STATIC_DRAW);
    glInterleavedArrays(GL_C4UB_V3F, 0, NULL);
    glEnable(GL_DEPTH_TEST), glPointSize(2);
    free(cloud);
}

static void sprites(int frame) {
    for (int index = 0; index < 10000 * scale; index++) {
        glPushMatrix();
        glTranslatef(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), 0);
        glRotatef(index + frame, 0, 0, 1);
        random_color(index, 0.7f);
        quad(-2, -2, 4, 4);
        glPopMatrix();
    }
}

static void each_cube(int frame, int by_list, int by_material) {
    for (int index = 0; index < 3000 * scale; index++) {
        GLfloat color[4] = {noise(index, 2), noise(index, 3), noise(index, 4), 1};
        glPushMatrix();
        glTranslatef(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), noise(index, 5) * 400 - 200);
        glRotatef(index + frame, 1, 2, 3);
        glScalef(2, 2, 2);
        if (by_material) glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, color);
        else glColor4fv(color);
        if (by_list) glCallList(cube_list);
        else cube();
        glPopMatrix();
    }
}

static void cubes(int frame) { each_cube(frame, 0, 0); }
static void listed_cubes(int frame) { each_cube(frame, 1, 0); }
static void materials(int frame) { each_cube(frame, 0, 1); }

static void texture_binds(int frame) {
    for (int index = 0; index < 5000 * scale; index++) {
        glBindTexture(GL_TEXTURE_2D, textures[index % 16]);
        quad(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), 4, 4);
    }
}

static void texture_updates(int frame) {
    for (int index = 0; index < 200 * scale; index++) {
        fill_texture(index + frame, 1);
        quad(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), 32, 32);
    }
}

static void text(int frame) {
    for (int line = 0; line < 35 * scale; line++) {
        random_color(line, 1);
        glRasterPos2i(0, 5 + 13 * (line % 35));
        for (int column = 0; column < 80; column++) glBitmap(8, 13, 0, 0, 8, 0, glyphs[(line * 7 + column + frame) % 96]);
    }
}

static void widgets(int frame) {
    for (int index = 0; index < 3000 * scale; index++) {
        float x = wander(index, 0, frame, WIDTH - 12), y = wander(index, 1, frame, HEIGHT - 8);
        random_color(index, 1);
        quad(x, y, 12, 8);
        glColor3f(1, 1, 1);
        glBegin(GL_LINE_LOOP);
        glVertex2f(x + 0.5f, y + 0.5f), glVertex2f(x + 11.5f, y + 0.5f), glVertex2f(x + 11.5f, y + 7.5f), glVertex2f(x + 0.5f, y + 7.5f);
        glEnd();
    }
}

static void place_mesh(int frame) {
    glTranslatef(WIDTH / 2, HEIGHT / 2, 0);
    glRotatef(frame, 0, 0, 1);
    glColor3f(0.9f, 0.7f, 0.3f);
}

static void strips(int frame) {
    place_mesh(frame);
    for (int row = 0; row < GRID * scale; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int step = 0; step < 2 * (GRID + 1); step++) {
            const GLfloat *vertex = mesh[row % GRID + 1 - step % 2][step / 2];
            glNormal3fv(vertex), glVertex3fv(vertex + 3);
        }
        glEnd();
    }
}

static void indexed(int frame) {
    place_mesh(frame);
    for (int pass = 0; pass < scale; pass++) glDrawElements(GL_TRIANGLES, GRID * GRID * 6, GL_UNSIGNED_INT, buffers[1] ? NULL : mesh_indices);
}

static void wireframe(int frame) {
    place_mesh(frame);
    glCallList(model);
}

static void points(int frame) {
    place_mesh(frame);
    glDrawArrays(GL_POINTS, 0, POINTS * scale);
}

static void outlined(int frame) {
    wireframe(frame);
    glDisable(GL_LIGHTING), glPolygonMode(GL_FRONT_AND_BACK, GL_LINE), glColor3f(0.2f, 0.2f, 0.4f);
    glCallList(model);
    glEnable(GL_LIGHTING), glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

static void tiny_quads(int frame) {
    for (int index = 0; index < 20000 * scale; index++) {
        random_color(index, 1);
        quad(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), 3, 3);
    }
}

static void full_screen(int frame) {
    for (int index = 0; index < 10 * scale; index++) {
        random_color(index + frame, 0.5f);
        quad(0, 0, WIDTH, HEIGHT);
    }
}

static void use_shader(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static GLint tint;

static void set_up_shaders(void) {
    GLuint program = glCreateProgram();
    use_shader(program, GL_VERTEX_SHADER,
               "varying vec3 normal;"
               "void main() { normal = gl_NormalMatrix * gl_Normal; gl_FrontColor = gl_Color; gl_Position = ftransform(); }");
    use_shader(program, GL_FRAGMENT_SHADER,
               "uniform float tint; varying vec3 normal;"
               "void main() { gl_FragColor = gl_Color * (tint + 0.7 * max(normalize(normal).z, 0.0)); }");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1f(tint = glGetUniformLocation(program, "tint"), 0.3f);
    set_up_lit();
}

static void uniforms(int frame) {
    for (int index = 0; index < 3000 * scale; index++) {
        glUniform1f(tint, 0.3f * noise(index, 2));
        quad(wander(index, 0, frame, WIDTH), wander(index, 1, frame, HEIGHT), 4, 4);
    }
}

static void one_quad(int frame) { quad(frame, 0, 100, 100); }

const struct workload workloads[] = {
    {"sprites", set_up_blending, sprites},         {"cubes", set_up_lit, cubes},
    {"listed-cubes", set_up_lit, listed_cubes},    {"texture-binds", set_up_textures, texture_binds},
    {"text", set_up_glyphs, text},                 {"widgets", set_up_flat, widgets},
    {"strips", set_up_mesh, strips},               {"tiny-quads", set_up_flat, tiny_quads},
    {"full-screen", set_up_blending, full_screen}, {"arrays", set_up_mesh, indexed},
    {"buffers", set_up_buffers, indexed},          {"materials", set_up_materials, materials},
    {"texture-updates", set_up_textures, texture_updates}, {"one-quad", set_up_flat, one_quad},
    {"wireframe", set_up_wireframe, wireframe},    {"points", set_up_cloud, points},
    {"outlined", set_up_outlined, outlined},       {"shaded-cubes", set_up_shaders, cubes},
    {"uniforms", set_up_shaders, uniforms},        {NULL},
};
