#include "check.h"
#include "guard.h"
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

/* Binds a new context to an image of 16 by 16, and draws. */
static unsigned *draw_on_another_context(unsigned color) {
    unsigned *image = guarded(4096);
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_BGRA, NULL), image, GL_UNSIGNED_BYTE, 16, 16));
    fill(color);
    return image;
}

static void release(void *image) { CHECK(mprotect((char *)image + 4096 - 65536, 65536, PROT_NONE) == 0); }

static void *draw_and_end(void *unused) { return release(draw_on_another_context(0x0000ff)), NULL; }

CASE(an_image_that_was_read_or_whose_thread_ends_may_have_been_freed) {
    float depth;
    unsigned *image = draw_on_another_context(0xff0000);
    CHECK(pixel(0, 0) == 0xff0000);
    release(image);
    image = draw_on_another_context(0x00ff00);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    release(image);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
    on_threads(1, draw_and_end);
}

CASE(drawing_that_was_not_read_reaches_its_image_when_the_context_is_left) {
    unsigned *first = draw_on_another_context(0xff0000), *second = draw_on_another_context(0x0000ff);
    CHECK(pixel(0, 0) == 0x0000ff);
    fill(0x00ff00);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && first[255] == 0xffff0000 && second[255] == 0xff00ff00);
}

CASE(drawing_that_was_read_is_kept_for_whoever_binds_its_image_again) {
    unsigned *image = draw_on_another_context(0xff0000);
    OSMesaContext first = OSMesaGetCurrentContext();
    CHECK(pixel(0, 0) == 0xff0000);
    draw_on_another_context(0);
    CHECK(OSMesaMakeCurrent(first, image, GL_UNSIGNED_BYTE, 16, 16) && pixel(0, 0) == 0xff0000);
    fill(0x00ff00);
    CHECK(pixel(0, 0) == 0x00ff00);
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_BGRA, NULL), image, GL_UNSIGNED_BYTE, 16, 16));
    CHECK(pixel(0, 0) == 0x00ff00);
}

CASE(a_new_image_is_read_by_the_layout_that_is_given_after_it_is_bound) {
    OSMesaContext context = OSMesaCreateContext(OSMESA_BGRA, NULL);
    for (int side = 64; side >= 4; side /= 4) {
        unsigned *image = guarded(4 * side * side);
        image[0] = 0x123456;
        CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, side, side));
        OSMesaPixelStore(OSMESA_ROW_LENGTH, side);
        OSMesaPixelStore(OSMESA_Y_UP, 0);
        CHECK(pixel(0, side - 1) == 0x123456);
        fill(side);
        glFinish();
        CHECK(image[side * side - 1] == 0xff000000 + side);
    }
}

CASE(a_clear_reaches_an_image_that_the_program_has_written_over) {
    static unsigned image[512 * 512];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    for (int frame = 0; frame < 3; frame++) {
        image[7] = 0x123456;
        CHECK(OSMesaMakeCurrent(context, image, GL_UNSIGNED_BYTE, 512, 512));
        glClear(GL_COLOR_BUFFER_BIT), glFinish();
        CHECK(image[7] == 0);
    }
}

SUBJECT(draw_on_any_library) {
    unsigned image = 0;
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &image, GL_UNSIGNED_BYTE, 1, 1));
    glRectf(-1, -1, 1, 1), glFinish();
    CHECK(image == 0xffffffff);
}

CASE(images_of_shorts_and_floats_keep_their_precision) {
    unsigned short shorts[4] = {0x1234};
    float floats[4] = {0};
    GLint bits;
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(OSMesaMakeCurrent(context, shorts, GL_UNSIGNED_SHORT, 1, 1));
    glGetIntegerv(GL_RED_BITS, &bits);
    glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE), glColor3us(0x10, 0, 0), glRectf(-1, -1, 1, 1), glFinish();
    CHECK(bits == 16 && abs(shorts[0] - 0x1244) <= 2);
    glAccum(GL_LOAD, 0.5), glAccum(GL_RETURN, 1), glFinish();
    CHECK(abs(shorts[0] - 0x922) <= 2);

    CHECK(OSMesaMakeCurrent(context, floats, GL_FLOAT, 1, 1));
    glGetIntegerv(GL_RED_BITS, &bits);
    glDisable(GL_BLEND);
    for (int clamps = 0; clamps < 2; clamps++) {
        OSMesaColorClamp(clamps);
        glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, (float[]){0.001f, 3, 0, 1}), glFinish();
        CHECK(bits == 32 && floats[0] == 0.001f && floats[1] == (clamps ? 1 : 3));
    }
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

CASE(a_draw_reads_buffers_that_are_left_mapped) {
    unsigned image = 0;
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(OSMesaMakeCurrent(context, &image, GL_UNSIGNED_BYTE, 1, 1));
    glBindBuffer(GL_ARRAY_BUFFER, 1), glBufferData(GL_ARRAY_BUFFER, 24, NULL, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2), glBufferData(GL_ELEMENT_ARRAY_BUFFER, 3, NULL, GL_STATIC_DRAW);
    memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), (float[]){-1, -1, 3, -1, -1, 3}, 24);
    memcpy(glMapBuffer(GL_ELEMENT_ARRAY_BUFFER, GL_WRITE_ONLY), "\0\1\2", 3);
    glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_FLOAT, 0, 0);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, 0);
    CHECK(pixel(0, 0) == 0xffffff);
    OSMesaDestroyContext(context);
}
