/* A Vulkan driver that passes everything on to lavapipe, and fails as the variable DRIVER_FAULT says at the time. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { OUT_OF_DEVICE_MEMORY = -2, DEVICE_LOST = -4 };
typedef int (*Function)(void *, void *, void *, void *, void *);
typedef Function (*Finder)(void *, const char *);

static int allocations;
static Finder find_for_device;
static Function allocate, submit, wait_for_semaphores;

static int has_fault(const char *name) {
    const char *fault = getenv("DRIVER_FAULT");
    return fault && !strcmp(fault, name);
}

#define FAILING(real, fails, error)                                          \
    static int failing_##real(void *a, void *b, void *c, void *d, void *e) { \
        return fails ? error : real(a, b, c, d, e);                          \
    }
FAILING(allocate, has_fault("memory") || (has_fault("memory soon") && allocations++ > 0), OUT_OF_DEVICE_MEMORY)
FAILING(submit, has_fault("submit"), DEVICE_LOST)
FAILING(wait_for_semaphores, has_fault("wait"), DEVICE_LOST)

static Function find_failing(void *device, const char *name) {
    Function real = find_for_device(device, name);
    if (!strcmp(name, "vkAllocateMemory")) return allocate = real, failing_allocate;
    if (!strcmp(name, "vkQueueSubmit")) return submit = real, failing_submit;
    if (!strcmp(name, "vkWaitSemaphores")) return wait_for_semaphores = real, failing_wait_for_semaphores;
    return real;
}

static void *of_lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name); }

int vk_icdNegotiateLoaderICDInterfaceVersion(unsigned *version) { return ((int (*)(unsigned *))of_lavapipe(__func__))(version); }

Function vk_icdGetInstanceProcAddr(void *instance, const char *name) {
    Function real = ((Finder)of_lavapipe(__func__))(instance, name);
    return strcmp(name, "vkGetDeviceProcAddr") ? real : (find_for_device = (Finder)(void *)real, (Function)(void *)find_failing);
}
