/* The library as a guest in another's process. */
#define _GNU_SOURCE
#include "check.h"
#include "guard.h"
#include <GL/osmesa.h>
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>

static OSMesaContext start(void) {
    static _Thread_local unsigned image[64 * 64];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 64, 64));
    return context;
}

static long peak_mib(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
}

CASE(calls_with_no_context_do_nothing) {
    int value = 7;
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glGetIntegerv(GL_MAX_LIGHTS, &value);
    CHECK(value == 7 && !glGetString(GL_VERSION) && !glGenLists(1) && glGetError() == GL_NO_ERROR);
}

CASE(only_the_bytes_that_the_spec_names_are_touched) {
    start();
    glColor3ubv(guarded(3));
    glNormal3sv(guarded(6));
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, guarded(12));
    glLightiv(GL_LIGHT0, GL_SPOT_EXPONENT, guarded(4));
    glMaterialfv(GL_FRONT, GL_SHININESS, guarded(4));
    glFogfv(GL_FOG_DENSITY, guarded(4));
    glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, guarded(12));
    glGetBooleanv(GL_DEPTH_RANGE, guarded(2));
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, guarded(4));
    glPolygonStipple(guarded(128));
    glGetPolygonStipple(guarded(128));
    glCallLists(2, GL_3_BYTES, guarded(6));
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 5, 2, guarded(32));
    /* The last row has no padding. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, guarded(21));
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, guarded(21));
    glDrawPixels(3, 2, GL_RGB, GL_UNSIGNED_BYTE, guarded(21));
    glReadPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, guarded(21));
    glBitmap(9, 2, 0, 0, 0, 0, guarded(6));
    /* Nor has the last element of an array. */
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(3, GL_FLOAT, 20, guarded(52));
    glColorPointer(3, GL_UNSIGNED_BYTE, 4, guarded(11));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawRangeElements(GL_TRIANGLES, 0, 1000, 3, GL_UNSIGNED_BYTE, guarded(3));
    CHECK(glGetError() == GL_NO_ERROR);
    /* A refused command reads nothing. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1 << 30, 1 << 30, 0, GL_RGB, GL_UNSIGNED_BYTE, guarded(0));
    CHECK(glGetError() == GL_INVALID_VALUE);
    glLightfv(GL_LIGHT0, GL_FOG, guarded(0));
    CHECK(glGetError() == GL_INVALID_ENUM);
}

CASE(raw_values_are_converted_or_refused) {
    start();
    glBegin(GL_POLYGON + 1);
    CHECK(glGetError() == GL_INVALID_ENUM);
    glEnd();
    CHECK(glGetError() == GL_INVALID_OPERATION);
    int value;
    glFogf(GL_FOG_MODE, GL_EXP2);
    glGetIntegerv(GL_FOG_MODE, &value);
    CHECK(value == GL_EXP2);
    glEnable(GL_NORMAL_ARRAY);
    CHECK(glIsEnabled(GL_NORMAL_ARRAY));
    float color[4];
    glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, 0.5);
    glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color);
    CHECK(color[0] == 0.5 && color[1] == 0 && glGetError() == GL_NO_ERROR);
}

CASE(commands_beyond_2_1_raise_an_error) {
    start();
    for (int i = 0; i < 2; i++) CHECK(glCreateShaderProgramv(GL_VERTEX_SHADER, 0, NULL) == 0 && glGetError() == GL_INVALID_OPERATION);
    glResetHistogram(GL_HISTOGRAM);
    CHECK(glGetError() == GL_INVALID_OPERATION && !strstr((const char *)glGetString(GL_EXTENSIONS), "imaging"));
}

CASE(the_hosts_state_is_left_alone) {
    fesetround(FE_TOWARDZERO);
    setlocale(LC_ALL, "C.UTF-8");
    start();
    fill(0xffffff);
    CHECK(pixel(0, 0) == 0xffffff && fegetround() == FE_TOWARDZERO && !strcmp(setlocale(LC_ALL, NULL), "C.UTF-8"));
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        CHECK(sigaction(number, NULL, &action) == 0 && (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN));
    }
}

/* As the runtimes of Pascal and Fortran have them, from before the first context. */
CASE(unmasked_floating_point_traps_are_survived_and_kept) {
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    GLuint hits[16];
    feenableexcept(traps);
    start();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_NORMALIZE), glEnable(GL_FOG), glEnable(GL_LINE_SMOOTH), glEnable(GL_LINE_STIPPLE);
    glSelectBuffer(COUNT(hits), hits);
    for (int selects = 0; selects < 2; selects++) {
        glRenderMode(selects ? GL_SELECT : GL_RENDER);
        /* A block so long that a vertex draws part of it, of segments with no length at the eye itself. */
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i < 7000; i++) glNormal3f(0, 0, 0), glVertex4f(0, 0, 0, i % 2);
        CHECK(fegetexcept() == traps);
        glEnd();
    }
    glRenderMode(GL_RENDER);
    glDisable(GL_LIGHTING), glDisable(GL_FOG);
    fill(0x123456);
    CHECK(pixel(0, 0) == 0x123456 && fegetexcept() == traps);
}

/* These commands run in the host's own mode, so each is tried. Spare arguments do no harm on the machines that we test on. */
CASE(no_command_of_a_vertex_traps) {
    const char *stems[] = {"Vertex", "Color", "SecondaryColor", "Index", "Normal", "FogCoord", "TexCoord", "MultiTexCoord", "VertexAttrib"};
    const char *sizes[] = {"", "1", "2", "3", "4", "4N"}, *types[] = {"b", "ub", "s", "us", "i", "ui", "f", "d"};
    int tried = 0;
    start();
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    glBegin(GL_POINTS);
    for (unsigned each = 0; each < COUNT(stems) * COUNT(sizes) * COUNT(types) * 2; each++) {
        char name[64];
        unsigned is_vector = each % 2, type = each / 2 % 8, size = each / 16 % 6, stem = each / 96;
        sprintf(name, "gl%s%s%s%s%s", stems[stem], sizes[size], types[type], is_vector ? "v" : "", stem == 8 ? "ARB" : "");
        void (*command)(size_t, size_t, int, int, int, double, double, double, double) = (void *)OSMesaGetProcAddress(name);
        size_t values = is_vector ? (size_t)(double[4]){0} : 0, first = stem == 7 ? GL_TEXTURE1 : stem == 8 ? 1 : values;
        if (command) command(first, values, 0, 0, 0, 0, 0, 0, 0), tried++;
    }
    glEnd();
    CHECK(tried > 180 && glGetError() == GL_NO_ERROR);
}

static _Atomic int frames;

static void *draw_for_ever(void *unused) {
    for (start();; frames++) fill(frames), glFinish();
    return NULL;
}

CASE(exit_is_safe_with_work_pending_and_threads_drawing) {
    for (pthread_t thread, i = 0; i < 3; i++) pthread_create(&thread, NULL, draw_for_ever, NULL);
    while (frames < 30) usleep(1000);
    start();
    glEnable(GL_FOG);
    fill(1);
    glFlush();
    glEnable(GL_LIGHTING);
    fill(2);
    exit(0);
}

CASE(a_loop_of_30_million_vertices_needs_little_memory) {
    start();
    fill(0);
    glColor3f(1, 1, 1);
    glBegin(GL_LINE_LOOP);
    glVertex2f(-0.99, -0.99);
    for (int i = 0; i < 30000000; i++) glVertex2f(-0.99 + 1.98 * i / 3e7, 0.99);
    glVertex2f(0.99, -0.99);
    glEnd();
    CHECK(pixel(32, 63) && pixel(32, 0) && pixel(0, 32) && pixel(63, 32) && !pixel(32, 32) && peak_mib() < 400);
}

CASE(an_image_that_is_bound_again_is_the_colour_buffer_whoever_changed_it) {
    static unsigned image[64 * 64];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    for (int i = 0; i < 3; i++) CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 64, 64) && pixel(0, 0) == 0);
    fill(0x404040);
    glFinish();
    memset(image, 0, sizeof image);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 64, 64) && pixel(0, 0) == 0);
    memset(image, 0x80, sizeof image);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 64, 64) && pixel(0, 0) == 0x808080);
    fill(0x404040);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 64, 64) && pixel(0, 0) == 0x404040);
}

static void draw_volume(int side) {
    unsigned char *volume = memset(malloc(side * side * side), 0x80, side * side * side);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE8, side, side, side, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, volume);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_3D);
    fill(0xffffff);
    CHECK(pixel(0, 0) == 0x808080);
    free(volume);
}

CASE(a_volume_of_luminances_takes_a_byte_for_each) {
    start();
    /* What the driver takes to compile a shader depends on the machine, and on its cache. */
    draw_volume(4);
    long before = peak_mib();
    draw_volume(256);
    /* 16 MiB each for the program, the host and the device, and some on its way there. */
    CHECK(peak_mib() - before < 3 * 16 + 10);
}

CASE(the_names_without_a_suffix_bind_and_resolve_a_framebuffer_object) {
    start();
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer), glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer), glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 8, 8);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    fill(0x123456);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 8, 8, 1, 1, 9, 9, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK(pixel(0, 0) == 0 && pixel(8, 8) == 0x123456);
}

static void remember(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text, const void *to) {
    CHECK(source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR && length == strlen(text));
    glPopMatrix(); /* A command from within a callback does nothing. */
    strcpy((char *)to, text);
}

CASE(debug_output_names_a_refused_enum) {
    start();
    char text[256], label[4];
    void *own;
    GLsizei length;
    glEnable(GL_DEBUG_OUTPUT), glDebugMessageCallback(remember, text), glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &own);
    glShadeModel(GL_FRONT_LEFT);
    CHECK(own == text && strstr(text, "glShadeModel") && strstr(text, "GL_FRONT_LEFT"));
    glDebugMessageCallback(NULL, NULL), glEnable(0x1234);
    CHECK(glGetDebugMessageLog(9, 5, NULL, NULL, NULL, NULL, &length, text) == 0);
    CHECK(glGetDebugMessageLog(9, sizeof text, NULL, NULL, NULL, NULL, &length, text) == 1);
    CHECK(length == strlen(text) + 1 && strstr(text, "0x1234"));

    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glObjectPtrLabel(fence, -1, "frame"), glGetObjectPtrLabel(fence, sizeof label, &length, label);
    CHECK(length == 3 && !strcmp(label, "fra"));
}

CASE(ten_million_blocks_with_no_flush_need_little_memory) {
    start();
    for (int i = 0; i < 10000000; i++) {
        glColor3ub(i >> 16, i >> 8, i);
        glBegin(GL_POINTS);
        glVertex2f((i % 64 - 31.5) / 32, -0.99);
        glEnd();
    }
    CHECK(pixel(63, 0) == 9999999 && pixel(0, 0) == 9999936 && peak_mib() < 400);
}

static void churn(int frame) {
    GLuint texture, buffer, list = glGenLists(1);
    static unsigned char bytes[64 * 64 * 4];
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1 + frame % 61, 1 + frame % 59, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof bytes, bytes, GL_STATIC_DRAW);
    glEnable(GL_TEXTURE_2D);
    (frame & 1 ? glEnable : glDisable)(GL_FOG);
    glFogf(GL_FOG_DENSITY, frame);
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    glRectf(-1, -1, 0, 0);
    glEndList();
    glFlush();
    glDeleteLists(list, 1);
    glDeleteTextures(1, &texture);
    glDeleteBuffers(1, &buffer);
    CHECK(glGetError() == GL_NO_ERROR);
}

CASE(memory_stays_flat_as_objects_and_contexts_come_and_go) {
    OSMesaContext context = start();
    for (int frame = 0; frame < 4000; frame++) churn(frame);
    long before = peak_mib();
    for (int frame = 0; frame < 20000; frame++) churn(frame);
    for (int i = 0; i < 500; i++) {
        OSMesaDestroyContext(context);
        context = start();
        churn(i);
    }
    CHECK(peak_mib() - before < 16);
}

/* The process's size or its resident part, by the number of that field in statm. */
static long statm_mib(int field) {
    long pages[2];
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%ld %ld", &pages[0], &pages[1]) == 2 && !fclose(file));
    return pages[field] * sysconf(_SC_PAGESIZE) >> 20;
}

static void use_fragment_shader(GLuint program, GLuint shader, const char *source) {
    glShaderSource(shader, 1, &source, NULL), glCompileShader(shader), glLinkProgram(program), glUseProgram(program);
    CHECK(glGetError() == GL_NO_ERROR);
}

CASE(a_program_that_is_linked_again_and_again_keeps_no_dead_versions) {
    start();
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glAttachShader(program, shader);
    long before = 0;
    for (int version = 0; version < 200; version++) {
        char source[80];
        snprintf(source, sizeof source, "void main() { gl_FragColor = gl_Color / %d.5; }", version);
        use_fragment_shader(program, shader, source);
        glRectf(-1, -1, 1, 1), glFinish();
        if (version == 60) before = statm_mib(1);
    }
    CHECK(statm_mib(1) - before < 24);
}

CASE(a_large_shader_that_branches_on_a_uniform_is_not_compiled_for_each_draw) {
    start();
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    char source[4096] = "uniform float mode; void main() { vec4 c = gl_FragCoord; if (mode > 0.5) {";
    for (int step = 0; step < 60; step++) strcat(source, "c = sin(c.yzwx * c + c.wxyz);");
    glAttachShader(program, shader);
    use_fragment_shader(program, shader, strcat(source, "} gl_FragColor = c; }"));
    long before = 0;
    for (int frame = 0; frame < 100; frame++) {
        glUniform1f(glGetUniformLocation(program, "mode"), frame / 1000.0f);
        glRectf(-1, -1, 1, 1), glFinish();
        if (frame == 4) before = statm_mib(1);
    }
    CHECK(statm_mib(1) - before < 8);
}

CASE(static_textures_are_held_once_and_deleted_ones_not_at_all) {
    enum { SIDE = 2048, COUNT = 12, MIB = COUNT * 16 };
    static GLubyte texels[SIDE * SIDE * 4];
    start();
    memset(texels, 200, sizeof texels), fill(0), glFinish(), glEnable(GL_TEXTURE_2D);
    long before = peak_mib();
    for (int level = 0; level < 3; level++) {
        GLuint names[COUNT];
        glGenTextures(COUNT, names);
        for (int index = 0; index < COUNT; index++) {
            glBindTexture(GL_TEXTURE_2D, names[index]), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
            glRectf(-1, -1, 1, 1);
        }
        glDeleteTextures(COUNT, names), glFinish();
    }
    CHECK(peak_mib() - before < 2 * MIB - 32);
}

CASE(a_list_of_a_long_indexed_draw_is_compiled_in_little_memory) {
    enum { COUNT = 6 << 20 };
    static const GLshort corners[] = {-1, -1, -1, -1, -1, -1};
    static GLubyte indices[COUNT];
    start();
    fill(0), glFinish();
    long before = peak_mib();
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_SHORT, 0, corners);
    glNewList(1, GL_COMPILE), glDrawElements(GL_TRIANGLES, COUNT, GL_UNSIGNED_BYTE, indices), glEndList();
    CHECK(glGetError() == GL_NO_ERROR && peak_mib() - before < 120);
}

CASE(blocks_that_the_program_frees_still_go_back_to_the_system) {
    start();
    fill(0xffffff);
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 10000; i++) glLoadIdentity();
    glEndList(), glFinish();
    long before = statm_mib(1);
    char *volatile blocks[21];
    for (int i = 0; i < 21; i++) memset(blocks[i] = malloc(20 << 20), 1, 20 << 20);
    for (int i = 0; i < 20; i++) free(blocks[i]);
    CHECK(statm_mib(1) - before < 60);
}

static float zeros[1 << 20];
static void record_matrix(void) { glTranslatef(0, 0, 0); }
static void record_vertex(void) { glVertex2f(0, 0); }
static void record_image(void) { glDrawPixels(1024, 1024, GL_RGBA, GL_UNSIGNED_BYTE, zeros); }
static void record_array(void) { glDrawArrays(GL_POINTS, 0, COUNT(zeros) / 2); }
static void record_calls(void) { glCallLists(COUNT(zeros), GL_UNSIGNED_INT, zeros); }

CASE(a_list_that_outgrows_the_hosts_memory_raises_an_error_and_keeps_its_old_contents) {
    void (*records[])(void) = {record_matrix, record_vertex, record_image, record_array, record_calls};
    start();
    glNewList(1, GL_COMPILE_AND_EXECUTE), fill(0x00ff00), glEndList();
    CHECK(pixel(0, 0) == 0x00ff00);
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_FLOAT, 0, zeros);
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){(statm_mib(0) + 300) << 20, RLIM_INFINITY}) == 0);
    for (size_t i = 0; i < COUNT(records); i++) {
        GLenum error;
        glNewList(1, GL_COMPILE);
        while (!(error = glGetError())) records[i]();
        CHECK(error == GL_OUT_OF_MEMORY);
        glEndList();
        CHECK(glGetError() == GL_OUT_OF_MEMORY);
    }
    /* This fits as it is recorded, but not once each vertex has all its attributes. */
    glNewList(1, GL_COMPILE);
    for (int i = 1; i < 16; i++) glVertexAttrib1f(i, 0);
    glBegin(GL_POINTS);
    for (int i = 0; i < 2000000; i++) record_vertex();
    glEnd();
    CHECK(glGetError() == GL_NO_ERROR);
    glEndList();
    CHECK(glGetError() == GL_OUT_OF_MEMORY);
    fill(0);
    glCallList(1);
    CHECK(pixel(0, 0) == 0x00ff00);
}

/* Prints what the two compatibility settings change. */
SUBJECT(report_compatibility) {
    start();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, (float[]){1, 1, 1});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glEnable(GL_TEXTURE_2D);
    glTexCoord2f(0, 0.5);
    fill(0xffffff);
    printf("%s %s", pixel(0, 0) == 0xffffff ? "edge" : "border", glGetString(GL_EXTENSIONS));
}
