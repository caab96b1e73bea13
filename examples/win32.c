/* An ordinary Win32 program, which knows nothing of glbegin. Put opengl32.dll beside it.
 *
 *   x86_64-w64-mingw32-gcc examples/win32.c -o win32.exe -lopengl32 -lgdi32 */
#include <windows.h>

#include <GL/gl.h>

static LRESULT CALLBACK on_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_SIZE) glViewport(0, 0, LOWORD(second), HIWORD(second));
    if (message == WM_DESTROY) PostQuitMessage(0);
    return DefWindowProcA(window, message, first, second);
}

static void draw(int frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glColor3f(1, 1, 1);
    glRasterPos2f(-0.95f, -0.95f);
    glCallLists(7, GL_UNSIGNED_BYTE, "glbegin");
    glRotatef(frame, 0, 0, 1);
    glBegin(GL_TRIANGLES);
    glColor3f(1, 0, 0), glVertex2f(-0.6f, -0.4f);
    glColor3f(0, 1, 0), glVertex2f(0.6f, -0.4f);
    glColor3f(0, 0, 1), glVertex2f(0, 0.7f);
    glEnd();
}

int main(void) {
    RegisterClassA(&(WNDCLASSA){.style = CS_OWNDC, .lpfnWndProc = on_message, .lpszClassName = "triangle"});
    HWND window = CreateWindowA("triangle", "Triangle", WS_OVERLAPPEDWINDOW | WS_VISIBLE, 0, 0, 200, 200, 0, 0, 0, 0);
    HDC dc = GetDC(window);
    DWORD flags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER;
    PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted, .nVersion = 1, .dwFlags = flags, .cColorBits = 24};
    if (!SetPixelFormat(dc, ChoosePixelFormat(dc, &wanted), &wanted) || !wglMakeCurrent(dc, wglCreateContext(dc))) return 1;
    SelectObject(dc, GetStockObject(SYSTEM_FONT));
    wglUseFontBitmapsA(dc, 0, 128, 1000);
    glListBase(1000);

    for (int frame = 0;; frame++) {
        for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE); DispatchMessageA(&message))
            if (message.message == WM_QUIT) return 0;
        if (frame == 2) {
            RECT size = {0, 0, 400, 300};
            AdjustWindowRect(&size, WS_OVERLAPPEDWINDOW, FALSE);
            SetWindowPos(window, NULL, 0, 0, size.right - size.left, size.bottom - size.top, SWP_NOMOVE);
        }
        draw(frame);
        SwapBuffers(dc);
    }
}
