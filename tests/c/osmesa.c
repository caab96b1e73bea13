#include "check.h"
#include <GL/osmesa.h>

CASE(every_format_has_its_byte_order) {
    struct { GLenum format, type; int size; const char *bytes; } formats[] = {
        {OSMESA_RGBA, GL_UNSIGNED_BYTE, 4, "\xff\x82\x10\xff"}, {OSMESA_BGRA, GL_UNSIGNED_BYTE, 4, "\x10\x82\xff\xff"},
        {OSMESA_ARGB, GL_UNSIGNED_BYTE, 4, "\xff\xff\x82\x10"}, {OSMESA_RGB, GL_UNSIGNED_BYTE, 3, "\xff\x82\x10"},
        {OSMESA_BGR, GL_UNSIGNED_BYTE, 3, "\x10\x82\xff"},      {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 2, "\x02\xfc"},
        {OSMESA_RGB, GL_UNSIGNED_SHORT, 6, "\xff\xff\x82\x82\x10\x10"},
    };
    for (size_t i = 0; i < COUNT(formats); i++) {
        char image[64] = {0};
        OSMesaContext context = OSMesaCreateContext(formats[i].format, NULL);
        CHECK(OSMesaMakeCurrent(context, image, formats[i].type, 3, 2));
        fill(0xff8210);
        glFinish();
        CHECK(!memcmp(image + 5 * formats[i].size, formats[i].bytes, formats[i].size) && !image[6 * formats[i].size]);
        OSMesaDestroyContext(context);
    }
}

CASE(rows_may_be_longer_and_run_downwards) {
    unsigned image[6] = {0};
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_BGRA, NULL), image, GL_UNSIGNED_BYTE, 2, 2));
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    fill(1);
    glColor3ub(0, 0, 2);
    glRectf(-1, 0, 1, 1);
    glFlush();
    CHECK(!memcmp(image, (unsigned[]){0xff000002, 0xff000002, 0, 0xff000001, 0xff000001, 0}, sizeof image));
}

CASE(the_depth_buffer_can_be_read) {
    unsigned image[2], *depths;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 2, 1));
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glRectf(-1, -1, 0, 1);
    int width, height, bytes;
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &bytes, (void **)&depths));
    CHECK(width == 2 && height == 1 && bytes == 4 && abs((int)depths[0] - 0x800000) <= 1 && depths[1] == 0xffffff);
}

CASE(a_color_index_image_holds_indices) {
    unsigned char image[4] = {0};
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL), image, GL_UNSIGNED_BYTE, 4, 1));
    glClearIndex(0x30);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexi(0xc7);
    glIndexMask(0x0f);
    glRectf(0, -1, 1, 1);
    glFinish();
    CHECK(!memcmp(image, "\x30\x30\x37\x37", 4));
}

CASE(the_depths_that_a_program_has_asked_for_follow_its_frames) {
    unsigned image[2];
    unsigned short *depths;
    int width, height, bytes;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 2, 1));
    glClear(GL_DEPTH_BUFFER_BIT);
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &bytes, (void **)&depths) && bytes == 2 && depths[1] == 0xffff);
    glClearDepth(0.2);
    glClear(GL_DEPTH_BUFFER_BIT);
    glFinish();
    CHECK(depths[0] == 0x3333 && depths[1] == 0x3333);
}

CASE(an_image_that_is_replaced_is_not_written_to) {
    unsigned old[4] = {0}, new[9] = {0};
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(OSMesaMakeCurrent(context, old, GL_UNSIGNED_BYTE, 2, 2));
    fill(0xffffff);
    CHECK(pixel(0, 0) == 0xffffff && OSMesaMakeCurrent(context, new, GL_UNSIGNED_BYTE, 3, 3));
    fill(0xff0000);
    glFinish();
    CHECK(old[0] == 0 && new[0] == 0xff0000ff);
}

static void make_current(void) {
    static unsigned image;
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &image, GL_UNSIGNED_BYTE, 1, 1));
}

CASE(shader_strings_have_given_lengths_and_answers_fit_their_room) {
    make_current();
    const char *strings[] = {"uniform vec4 tint;@@", "\nvoid main() { gl_FragColor = tint; }", NULL};
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 2, strings, (GLint[]){18, -1});
    glShaderSource(shader, 3, strings, NULL);
    CHECK(glGetError() == GL_INVALID_OPERATION);
    glShaderSource(program + 1, 1, (const char *[]){(char *)1}, NULL);
    CHECK(glGetError() == GL_INVALID_VALUE);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "tint"), 1, (float[]){0, 1, 0, 1});
    fill(0);
    CHECK(pixel(0, 0) == 0x00ff00);

    char text[8] = "-------";
    GLint length = -1, size;
    GLenum type;
    glGetShaderSource(shader, 0, &length, text);
    CHECK(length == 0 && text[0] == '-');
    glGetActiveUniform(program, 0, 3, &length, &size, &type, text);
    CHECK(length == 2 && !memcmp(text, "ti\0-", 4) && size == 1 && type == GL_FLOAT_VEC4);
    glGetShaderiv(shader, GL_SHADER_SOURCE_LENGTH, &length);
    CHECK(length == 18 + (int)strlen(strings[1]) + 1);
}

CASE(the_arb_commands_take_either_kind_of_object) {
    make_current();
    GLhandleARB shader = glCreateShaderObjectARB(GL_VERTEX_SHADER_ARB), program = glCreateProgramObjectARB();
    glShaderSourceARB(shader, 1, (const char *[]){"\noops"}, NULL);
    glCompileShaderARB(shader);
    char log[64];
    glGetInfoLogARB(shader, sizeof log, NULL, log);
    CHECK(!strncmp(log, "0:2: error: ", 12));
    GLfloat kinds[2];
    glGetObjectParameterfvARB(shader, GL_OBJECT_TYPE_ARB, &kinds[0]);
    glGetObjectParameterfvARB(program, GL_OBJECT_TYPE_ARB, &kinds[1]);
    CHECK(kinds[0] == GL_SHADER_OBJECT_ARB && kinds[1] == GL_PROGRAM_OBJECT_ARB);
    glLinkProgramARB(program);
    glUseProgramObjectARB(program);
    CHECK(glGetHandleARB(GL_PROGRAM_OBJECT_ARB) == program && glIsProgram(program) && !glIsProgramARB(program));
    glDeleteObjectARB(shader);
    CHECK(!glIsShader(shader) && glGetError() == GL_NO_ERROR);
}
