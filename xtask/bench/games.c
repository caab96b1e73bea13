/* Frames of games that keep their geometry in buffer objects, and shade it with programs. */
#include <stddef.h>

#include "scenery.h"

#define AT(type, member) ((const void *)offsetof(type, member))

typedef struct {
    GLfloat at[3], normal[3], coord[2];
} Vertex;

typedef struct {
    GLuint vertices, indices;
    int count;
} Mesh;

static GLuint new_buffer(GLenum target, size_t size, const void *data, GLenum usage) {
    GLuint name;
    glGenBuffers(1, &name), glBindBuffer(target, name), glBufferData(target, size, data, usage);
    return name;
}

static GLuint new_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, stage ? &fragment : &vertex, NULL), glCompileShader(shader), glAttachShader(program, shader);
    }
    glBindAttribLocation(program, 6, "bones"), glBindAttribLocation(program, 7, "weights");
    glLinkProgram(program);
    return program;
}

/* The two triangles of each cell of a grid of vertices. Returns the number of indices. */
static int grid_indices(GLuint *indices, int columns, int rows) {
    for (int cell = 0; cell < columns * rows; cell++) {
        GLuint at = cell / columns * (columns + 1) + cell % columns, above = at + columns + 1;
        memcpy(indices + 6 * cell, (GLuint[]){at, above, at + 1, at + 1, above, above + 1}, 6 * sizeof *indices);
    }
    return 6 * columns * rows;
}

static Mesh new_ball(int slices, int stacks, float radius) {
    static Vertex vertices[1024];
    static GLuint indices[6 * 1024];
    static GLushort narrow[6 * 1024];
    int vertex_count = (slices + 1) * (stacks + 1), count = grid_indices(indices, slices, stacks);
    for (int number = 0; number < vertex_count; number++) {
        float s = number % (slices + 1) / (float)slices, t = number / (slices + 1) / (float)stacks;
        float x = sinf(M_PI * t) * cosf(2 * M_PI * s), y = sinf(M_PI * t) * sinf(2 * M_PI * s), z = cosf(M_PI * t);
        vertices[number] = (Vertex){{radius * x, radius * y, radius * z}, {x, y, z}, {s, t}};
    }
    for (int number = 0; number < count; number++) narrow[number] = indices[number];
    return (Mesh){new_buffer(GL_ARRAY_BUFFER, vertex_count * sizeof *vertices, vertices, GL_STATIC_DRAW),
                  new_buffer(GL_ELEMENT_ARRAY_BUFFER, count * sizeof *narrow, narrow, GL_STATIC_DRAW), count};
}

static void point_at(GLuint vertices) {
    glBindBuffer(GL_ARRAY_BUFFER, vertices);
    glVertexPointer(3, GL_FLOAT, sizeof(Vertex), AT(Vertex, at));
    glNormalPointer(GL_FLOAT, sizeof(Vertex), AT(Vertex, normal));
    glTexCoordPointer(2, GL_FLOAT, sizeof(Vertex), AT(Vertex, coord));
}

static void draw_mesh(Mesh mesh) {
    point_at(mesh.vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
    glDrawElements(GL_TRIANGLES, mesh.count, GL_UNSIGNED_SHORT, NULL);
}

static void set_up_world(void) {
    perspective(1);
    set_up_walls();
    glEnable(GL_DEPTH_TEST);
    glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_NORMAL_ARRAY), glEnableClientState(GL_TEXTURE_COORD_ARRAY);
}

/* Turns about z, and moves to somewhere in a cube of side `spread`. */
static void place(GLfloat matrix[16], int index, float angle, float spread) {
    float c = cosf(angle), s = sinf(angle), at[3] = {noise(index, 0) - 0.5f, noise(index, 1) - 0.5f, noise(index, 5) - 0.5f};
    memcpy(matrix, (GLfloat[]){c, s, 0, 0, -s, c, 0, 0, 0, 0, 1, 0, spread * at[0], spread * at[1], spread * at[2], 1}, 64);
}

enum { MESHES = 200, PROPS = 2000 };

static Mesh meshes[MESHES];
static GLuint programs[2];
static GLfloat placements[PROPS][16];

static const char *const TINTED = "uniform sampler2D image; uniform vec4 tint; varying float light;"
                                  "void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st) * tint * light; }";

static void set_up_meshes(void) {
    set_up_world();
    for (int index = 0; index < MESHES; index++) meshes[index] = new_ball(4 + index % 9, 3 + index % 7, 0.2f + 0.2f * noise(index, 0));
    for (int index = 0; index < PROPS; index++) place(placements[index], index, 6 * noise(index, 6), 20);
}

static void set_up_props(void) {
    const char *vertex = "uniform mat4 model; varying float light; void main() {"
                         "  gl_Position = gl_ModelViewProjectionMatrix * (model * gl_Vertex); gl_TexCoord[0] = gl_MultiTexCoord0;"
                         "  light = 0.7 + 0.3 * (model * vec4(gl_Normal, 0.0)).y; }";
    set_up_meshes();
    programs[0] = new_program(vertex, TINTED);
    programs[1] = new_program(vertex, "uniform sampler2D image; uniform vec4 tint; varying float light;"
                                      "void main() { gl_FragColor = mix(texture2D(image, gl_TexCoord[0].ts), tint, 0.5) * light; }");
}

/* Sorted by program, and by nothing else. */
static void props(int frame) {
    orbit(frame);
    for (int half = 0; half < 2; half++) {
        GLint model = glGetUniformLocation(programs[half], "model"), tint = glGetUniformLocation(programs[half], "tint");
        glUseProgram(programs[half]);
        for (int index = half; index < PROPS * scale; index += 2) {
            glBindTexture(GL_TEXTURE_2D, walls[(int)(WALLS * noise(index, 6))]);
            glUniformMatrix4fv(model, 1, GL_FALSE, placements[index % PROPS]);
            glUniform4f(tint, noise(index, 2), noise(index, 3), noise(index, 4), 1);
            draw_mesh(meshes[(int)(MESHES * noise(index, 7))]);
        }
    }
}

enum { BONES = 24 };

static void set_up_figures(void) {
    static struct {
        GLubyte bones[4];
        GLfloat weights[2];
    } skin[26 * 24];
    set_up_world();
    meshes[0] = new_ball(25, 23, 0.7f);
    for (int vertex = 0; vertex < 26 * 24; vertex++) {
        skin[vertex].bones[0] = vertex / 26, skin[vertex].bones[1] = (vertex / 26 + 1) % BONES;
        skin[vertex].weights[0] = 0.75f, skin[vertex].weights[1] = 0.25f;
    }
    new_buffer(GL_ARRAY_BUFFER, sizeof skin, skin, GL_STATIC_DRAW);
    glEnableVertexAttribArray(6), glVertexAttribPointer(6, 4, GL_UNSIGNED_BYTE, GL_FALSE, sizeof *skin, NULL);
    glEnableVertexAttribArray(7), glVertexAttribPointer(7, 2, GL_FLOAT, GL_FALSE, sizeof *skin, (const void *)4);
    programs[0] = new_program("uniform mat4 pose[24]; attribute vec4 bones; attribute vec2 weights; varying float light; void main() {"
                              "  mat4 skin = pose[int(bones.x)] * weights.x + pose[int(bones.y)] * weights.y;"
                              "  gl_Position = gl_ModelViewProjectionMatrix * (skin * gl_Vertex); gl_TexCoord[0] = gl_MultiTexCoord0;"
                              "  light = 0.7 + 0.3 * (skin * vec4(gl_Normal, 0.0)).y; }", TINTED);
    glUseProgram(programs[0]);
    glUniform4f(glGetUniformLocation(programs[0], "tint"), 1, 0.9f, 0.8f, 1);
    for (int step = 0; step < PROPS; step++) place(placements[step], step / 50, 0.02f * step, 0.1f);
}

static void figures(int frame) {
    GLint pose = glGetUniformLocation(programs[0], "pose");
    orbit(frame);
    for (int index = 0; index < 150 * scale; index++) {
        glPushMatrix();
        scatter(index);
        glBindTexture(GL_TEXTURE_2D, walls[index % 8]);
        glUniformMatrix4fv(pose, BONES, GL_FALSE, placements[(11 * index + frame) % (PROPS - BONES)]);
        draw_mesh(meshes[0]);
        glPopMatrix();
    }
}

enum { SIDE = 250, GRID_VERTICES = (SIDE + 1) * (SIDE + 1), GRID_INDICES = 6 * SIDE * SIDE };

static Vertex ground[GRID_VERTICES];
static GLuint ground_indices[GRID_INDICES];

static void set_up_ground(GLenum usage) {
    set_up_world();
    glEnable(GL_TEXTURE_2D), glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    for (int number = 0; number < GRID_VERTICES; number++) {
        float s = number % (SIDE + 1) / (float)SIDE, t = number / (SIDE + 1) / (float)SIDE;
        ground[number] = (Vertex){{30 * s - 15, sinf(9 * s) * cosf(7 * t) - 3, 30 * t - 15}, {0, 0.6f, 0.8f}, {s, t}};
    }
    grid_indices(ground_indices, SIDE, SIDE);
    point_at(new_buffer(GL_ARRAY_BUFFER, sizeof ground, ground, usage));
}

static void set_up_level(void) { set_up_ground(GL_STATIC_DRAW); }

/* Gathers the surfaces that can be seen into one list for each texture, as a BSP renderer does. */
static void level(int frame) {
    enum { RUN = GRID_INDICES / 100, SURFACE = RUN / 25 };
    static GLuint visible[RUN];
    orbit(frame);
    for (int run = 0; run < 100 * scale; run++) {
        int count = 0;
        for (int surface = 0; surface < 25; surface++)
            if ((surface + run + frame) % 3 == 0)
                memcpy(visible + count, ground_indices + run % 100 * RUN + surface * SURFACE, SURFACE * sizeof *visible), count += SURFACE;
        glBindTexture(GL_TEXTURE_2D, walls[run % WALLS]);
        glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, visible);
    }
}

static void set_up_crater(void) {
    set_up_ground(GL_DYNAMIC_DRAW);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof ground_indices, ground_indices, GL_STATIC_DRAW);
}

static void crater(int frame) {
    enum { FIRST = GRID_VERTICES / 2, CHANGED = 200 };
    for (int number = FIRST; number < FIRST + CHANGED; number++) ground[number].at[1] = frame % 8 * 0.25f - 3;
    glBufferSubData(GL_ARRAY_BUFFER, FIRST * sizeof *ground, CHANGED * sizeof *ground, ground + FIRST);
    orbit(frame);
    for (int copy = 0; copy < scale; copy++) glDrawElements(GL_TRIANGLES, GRID_INDICES, GL_UNSIGNED_INT, NULL);
}

enum { CHUNKS = 400, FACES = 400 };

typedef struct {
    GLshort at[4], coord[2];
    GLubyte color[4];
} Packed;

static GLuint chunk_buffers[CHUNKS];

static void build_chunk(int chunk) {
    static Packed corners[4 * FACES];
    for (int corner = 0; corner < 4 * FACES; corner++) {
        int face = corner / 4, s = corner % 4 / 2, t = (corner + 1) % 4 / 2, shade = 140 + (face * 37 + chunk) % 100;
        corners[corner] = (Packed){{face % 20 + s, (face / 40 + chunk) % 5, face / 20 + t}, {s, t}, {shade, shade, shade, 255}};
    }
    glBindBuffer(GL_ARRAY_BUFFER, chunk_buffers[chunk]);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
}

static void set_up_chunks(void) {
    set_up_world();
    glEnable(GL_TEXTURE_2D), glDisableClientState(GL_NORMAL_ARRAY), glEnableClientState(GL_COLOR_ARRAY);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glGenBuffers(CHUNKS, chunk_buffers);
    for (int chunk = 0; chunk < CHUNKS; chunk++) build_chunk(chunk);
}

static void chunks(int frame) {
    for (int chunk = 4 * frame; chunk < 4 * frame + 4; chunk++) build_chunk(chunk * 7 % CHUNKS);
    orbit(frame);
    glScalef(0.1f, 0.1f, 0.1f);
    for (int chunk = 0; chunk < CHUNKS * scale; chunk++) {
        glPushMatrix();
        glTranslatef(chunk % 20 * 20 - 200, -30, chunk / 20 * 20 - 200);
        glBindBuffer(GL_ARRAY_BUFFER, chunk_buffers[chunk % CHUNKS]);
        glVertexPointer(3, GL_SHORT, sizeof(Packed), AT(Packed, at));
        glTexCoordPointer(2, GL_SHORT, sizeof(Packed), AT(Packed, coord));
        glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Packed), AT(Packed, color));
        glDrawArrays(GL_QUADS, 0, 4 * FACES);
        glPopMatrix();
    }
}

enum { SWARM = 1000 };

typedef struct {
    GLfloat at[3], coord[2];
    GLubyte color[4];
} Spark;

static void set_up_particles(void) {
    set_up_world();
    glDisable(GL_DEPTH_TEST), glEnable(GL_TEXTURE_2D), glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    glDisableClientState(GL_NORMAL_ARRAY), glEnableClientState(GL_COLOR_ARRAY);
    new_buffer(GL_ARRAY_BUFFER, 0, NULL, GL_STREAM_DRAW);
    glVertexPointer(3, GL_FLOAT, sizeof(Spark), AT(Spark, at));
    glTexCoordPointer(2, GL_FLOAT, sizeof(Spark), AT(Spark, coord));
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Spark), AT(Spark, color));
    for (int index = 0; index < PROPS; index++) place(placements[index], index, 0, 16);
}

static void particles(int frame) {
    orbit(frame);
    for (int batch = 0; batch < 40 * scale; batch++) {
        glBufferData(GL_ARRAY_BUFFER, 4 * SWARM * sizeof(Spark), NULL, GL_STREAM_DRAW);
        Spark *corners = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
        for (int spark = 0; spark < SWARM; spark++) {
            const GLfloat *at = placements[spark] + 12, drift = 0.11f * ((batch + frame) % 40);
            for (int corner = 0; corner < 4; corner++) {
                float s = corner / 2, t = (corner + 1) % 4 / 2;
                *corners++ = (Spark){{at[0] + 0.15f * s, at[1] + 0.15f * t + drift, at[2] - drift}, {s, t}, {255, 160, 60, 90}};
            }
        }
        glUnmapBuffer(GL_ARRAY_BUFFER);
        glBindTexture(GL_TEXTURE_2D, walls[batch % 4]);
        glDrawArrays(GL_QUADS, 0, 4 * SWARM);
    }
}

static void set_up_shadows(void) {
    const GLenum targets[2] = {GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB};
    const char *texts[2] = {
        "!!ARBvp1.0 OPTION ARB_position_invariant; TEMP toward; SUB toward, program.env[0], vertex.position;"
        "MOV result.texcoord[0], vertex.texcoord[0]; MOV result.texcoord[1], toward; MOV result.texcoord[2], vertex.normal; END",
        "!!ARBfp1.0 TEMP sum, texel, toward; DP3 toward.w, fragment.texcoord[1], fragment.texcoord[1]; RSQ toward.w, toward.w;"
        "MUL toward, fragment.texcoord[1], toward.w; DP3_SAT toward, toward, fragment.texcoord[2];"
        "TEX sum, fragment.texcoord[0], texture[0], 2D; TEX texel, fragment.texcoord[0], texture[1], 2D; MUL sum, sum, texel;"
        "TEX texel, fragment.texcoord[0], texture[2], 2D; MUL sum, sum, texel; TEX texel, fragment.texcoord[0], texture[3], 2D;"
        "ADD sum, sum, texel; MUL sum, sum, toward; MUL result.color, sum, program.env[0]; END"};
    set_up_meshes();
    EXTENSION(glGenProgramsARB)(2, programs);
    for (int stage = 0; stage < 2; stage++) {
        EXTENSION(glBindProgramARB)(targets[stage], programs[stage]);
        EXTENSION(glProgramStringARB)(targets[stage], GL_PROGRAM_FORMAT_ASCII_ARB, strlen(texts[stage]), texts[stage]);
    }
    glBlendFunc(GL_ONE, GL_ONE);
}

static void draw_surface(int index, float size) {
    glPushMatrix();
    glMultMatrixf(placements[index]), glScalef(size, size, size);
    draw_mesh(meshes[index % MESHES]);
    glPopMatrix();
}

/* A depth pass, and then for each light its shadow volumes and the surfaces that it reaches. */
static void shadows(int frame) {
    PFNGLPROGRAMENVPARAMETER4FARBPROC set_parameter = EXTENSION(glProgramEnvParameter4fARB);
    orbit(frame);
    glColorMask(0, 0, 0, 0);
    for (int index = 0; index < 300; index++) draw_surface(index, 2);
    glDepthMask(GL_FALSE), glEnable(GL_STENCIL_TEST), glEnable(GL_BLEND), glEnable(GL_CULL_FACE);
    for (int light = 0; light < 8 * scale; light++) {
        glClear(GL_STENCIL_BUFFER_BIT);
        glColorMask(0, 0, 0, 0), glDepthFunc(GL_LESS), glStencilFunc(GL_ALWAYS, 0, 255);
        for (int side = 0; side < 2 * 20; side++) {
            glCullFace(side % 2 ? GL_BACK : GL_FRONT), glStencilOp(GL_KEEP, side % 2 ? GL_DECR_WRAP : GL_INCR_WRAP, GL_KEEP);
            draw_surface(300 + light % 8 * 20 + side / 2, 5);
        }
        glColorMask(1, 1, 1, 1), glDepthFunc(GL_EQUAL), glStencilFunc(GL_EQUAL, 0, 255), glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        glEnable(GL_VERTEX_PROGRAM_ARB), glEnable(GL_FRAGMENT_PROGRAM_ARB);
        for (int step = 0; step < 100; step++) {
            int index = (light * 37 + 3 * step) % 300;
            for (int unit = 3; unit >= 0; unit--) glActiveTexture(GL_TEXTURE0 + unit), glBindTexture(GL_TEXTURE_2D, walls[(index + 11 * unit) % WALLS]);
            set_parameter(GL_VERTEX_PROGRAM_ARB, 0, 9 * noise(light, 0) - 4, 3, 9 * noise(index, 1), 1);
            set_parameter(GL_FRAGMENT_PROGRAM_ARB, 0, 0.3f * noise(light, 2), 0.3f * noise(index, 3), 0.2f, 1);
            draw_surface(index, 2);
        }
        glDisable(GL_VERTEX_PROGRAM_ARB), glDisable(GL_FRAGMENT_PROGRAM_ARB);
    }
    glDepthMask(GL_TRUE), glDepthFunc(GL_LESS), glDisable(GL_STENCIL_TEST), glDisable(GL_BLEND), glDisable(GL_CULL_FACE);
}

enum { QUERIES = 100, BLURS = 8, GLOW_SIDE = 256 };

static GLuint glows[3], framebuffers[3], queries[QUERIES];

static void set_up_glow(void) {
    GLuint depths;
    set_up_meshes();
    programs[0] = new_program("void main() { gl_Position = gl_Vertex; gl_TexCoord[0] = 0.5 * gl_Vertex + 0.5; }",
                              "uniform sampler2D image; uniform vec2 reach; void main() { vec2 at = gl_TexCoord[0].st;"
                              "  gl_FragColor = (texture2D(image, at - reach) + texture2D(image, at + reach)) * 0.5; }");
    glEnable(GL_TEXTURE_2D);
    glGenQueries(QUERIES, queries), glGenTextures(3, glows), glGenFramebuffers(3, framebuffers);
    /* The first image takes the scene. The blurs go to and fro between the other two, which are half its size. */
    for (int index = 2; index >= 0; index--) {
        int side = index ? GLOW_SIDE : 2 * GLOW_SIDE;
        glBindTexture(GL_TEXTURE_2D, glows[index]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, index ? GL_LINEAR : GL_LINEAR_MIPMAP_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[index]);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, glows[index], 0);
    }
    glGenRenderbuffers(1, &depths), glBindRenderbuffer(GL_RENDERBUFFER, depths);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, 2 * GLOW_SIDE, 2 * GLOW_SIDE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depths);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* A scene is drawn to a texture under occlusion queries, mipmapped, and blurred. The last blur goes to the window. */
static void glow(int frame) {
    orbit(frame);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[0]), glViewport(0, 0, 2 * GLOW_SIDE, 2 * GLOW_SIDE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int index = 0; index < QUERIES; index++) {
        GLuint samples;
        if (frame > 0) glGetQueryObjectuiv(queries[index], GL_QUERY_RESULT, &samples);
        glBindTexture(GL_TEXTURE_2D, walls[index % WALLS]);
        glBeginQuery(GL_SAMPLES_PASSED, queries[index]);
        for (int copy = 0; copy < scale; copy++) draw_surface((index + QUERIES * copy) % PROPS, 4);
        glEndQuery(GL_SAMPLES_PASSED);
    }
    glBindTexture(GL_TEXTURE_2D, glows[0]), glGenerateMipmap(GL_TEXTURE_2D);
    glUseProgram(programs[0]), glViewport(0, 0, GLOW_SIDE, GLOW_SIDE);
    for (int pass = 0; pass < BLURS; pass++) {
        int target = 1 + pass % 2, is_last = pass == BLURS - 1;
        glBindFramebuffer(GL_FRAMEBUFFER, is_last ? 0 : framebuffers[target]);
        if (is_last) glViewport(0, 0, WIDTH, HEIGHT);
        glUniform2f(glGetUniformLocation(programs[0], "reach"), (target == 1) * 0.5f / GLOW_SIDE, (target == 2) * 0.5f / GLOW_SIDE);
        glRectf(-1, -1, 1, 1);
        glBindTexture(GL_TEXTURE_2D, glows[target]);
    }
    glUseProgram(0);
}

const struct workload games[] = {
    {"props", set_up_props, props},       {"figures", set_up_figures, figures}, {"level", set_up_level, level},
    {"crater", set_up_crater, crater},    {"chunks", set_up_chunks, chunks},    {"particles", set_up_particles, particles},
    {"shadows", set_up_shadows, shadows}, {"glow", set_up_glow, glow},          {NULL},
};
