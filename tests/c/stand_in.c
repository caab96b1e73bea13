/* A Vulkan driver that passes everything on to lavapipe, but for the traits that the variable DRIVER_TRAITS lists:
 *
 *   discrete   It says that it is a discrete GPU.
 *   idle       Its draws do nothing, so that a frame's time is its cost on the CPU.
 *   no-d24     It has no 24-bit depth format, as AMD's and Apple's GPUs have none.
 *   small      It has 4 colour attachments, and images of 4,096 pixels across, as a Raspberry Pi 4 has.
 *   by-egl     Like NVIDIA's, it finds its GPU through libEGL, as a device of another vendor than glbegin: Mesa's.
 *
 * It also fails as the variable DRIVER_FAULT says at the time, and counts its work. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#include "stand_in.h"

struct counts counts;
static long unsubmitted;

static int has_trait(const char *name) {
    const char *traits = getenv("DRIVER_TRAITS");
    return traits && strstr(traits, name);
}

static int has_fault(const char *name) {
    const char *fault = getenv("DRIVER_FAULT");
    return fault && !strcmp(fault, name);
}

/* Defines our version of a function, and a place for lavapipe's. */
#define WRAP(result, name, ...) \
    static PFN_vk##name real_##name; \
    static result our_##name(__VA_ARGS__)

WRAP(VkResult, AllocateMemory, VkDevice device, const VkMemoryAllocateInfo *info, const VkAllocationCallbacks *host, VkDeviceMemory *out) {
    static int allocations;
    int fails = has_fault("memory") || (has_fault("memory soon") && allocations++ > 0);
    return fails ? VK_ERROR_OUT_OF_DEVICE_MEMORY : real_AllocateMemory(device, info, host, out);
}

WRAP(VkResult, QueueSubmit, VkQueue queue, uint32_t count, const VkSubmitInfo *submits, VkFence fence) {
    counts.submissions++;
    unsubmitted = 0;
    return has_fault("submit") ? VK_ERROR_DEVICE_LOST : real_QueueSubmit(queue, count, submits, fence);
}

WRAP(VkResult, WaitSemaphores, VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout) {
    return has_fault("wait") ? VK_ERROR_DEVICE_LOST : real_WaitSemaphores(device, info, timeout);
}

WRAP(VkResult, BeginCommandBuffer, VkCommandBuffer buffer, const VkCommandBufferBeginInfo *info) {
    if (++unsubmitted > counts.most_unsubmitted) counts.most_unsubmitted = unsubmitted;
    return real_BeginCommandBuffer(buffer, info);
}

WRAP(VkResult, CreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count, const VkGraphicsPipelineCreateInfo *infos,
     const VkAllocationCallbacks *host, VkPipeline *out) {
    counts.pipelines += count;
    return real_CreateGraphicsPipelines(device, cache, count, infos, host, out);
}

WRAP(VkResult, CreateSwapchainKHR, VkDevice device, const VkSwapchainCreateInfoKHR *info, const VkAllocationCallbacks *host, VkSwapchainKHR *out) {
    if (has_fault("swapchain")) return VK_ERROR_INITIALIZATION_FAILED;
    counts.swapchains++;
    counts.present_mode = info->presentMode;
    return real_CreateSwapchainKHR(device, info, host, out);
}

WRAP(VkResult, QueuePresentKHR, VkQueue queue, const VkPresentInfoKHR *info) {
    counts.presents++;
    return real_QueuePresentKHR(queue, info);
}

WRAP(VkResult, CreateDevice, VkPhysicalDevice device, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *host, VkDevice *out) {
    return has_fault("device") ? VK_ERROR_INITIALIZATION_FAILED : real_CreateDevice(device, info, host, out);
}

static int finds_its_device(void) {
    void *egl = dlopen("libEGL.so.1", RTLD_NOW);
    PFNEGLGETPROCADDRESSPROC address = dlsym(egl, "eglGetProcAddress");
    PFNEGLQUERYDEVICESTRINGEXTPROC string = (PFNEGLQUERYDEVICESTRINGEXTPROC)address("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[16];
    EGLint count = 0;
    ((PFNEGLQUERYDEVICESEXTPROC)address("eglQueryDevicesEXT"))(16, devices, &count);
    while (count--) {
        const char *extensions = string(devices[count], EGL_EXTENSIONS), *vendor = string(devices[count], EGL_VENDOR);
        if (extensions && !(vendor && !strcmp(vendor, "glbegin"))) return 1;
    }
    return 0;
}

WRAP(VkResult, CreateInstance, const VkInstanceCreateInfo *info, const VkAllocationCallbacks *host, VkInstance *out) {
    return has_trait("by-egl") && !finds_its_device() ? VK_ERROR_INCOMPATIBLE_DRIVER : real_CreateInstance(info, host, out);
}

static int lacks(VkFormat format) {
    return has_trait("no-d24") && (format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32);
}

WRAP(void, GetPhysicalDeviceFormatProperties, VkPhysicalDevice device, VkFormat format, VkFormatProperties *out) {
    real_GetPhysicalDeviceFormatProperties(device, format, out);
    if (lacks(format)) *out = (VkFormatProperties){0};
}

WRAP(VkResult, CreateImage, VkDevice device, const VkImageCreateInfo *info, const VkAllocationCallbacks *host, VkImage *out) {
    if (lacks(info->format)) abort();
    return real_CreateImage(device, info, host, out);
}

static void describe(VkPhysicalDeviceProperties *properties) {
    if (has_trait("discrete")) properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    if (has_trait("small")) properties->limits.maxColorAttachments = 4, properties->limits.maxImageDimension2D = 4096;
    strcpy(properties->deviceName, "stand-in for llvmpipe");
}

WRAP(void, GetPhysicalDeviceProperties, VkPhysicalDevice device, VkPhysicalDeviceProperties *out) {
    real_GetPhysicalDeviceProperties(device, out);
    describe(out);
}

WRAP(void, GetPhysicalDeviceProperties2, VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out) {
    real_GetPhysicalDeviceProperties2(device, out);
    describe(&out->properties);
}

static void do_nothing(void) {}

static PFN_vkVoidFunction choose(const char *name, PFN_vkVoidFunction real);

WRAP(PFN_vkVoidFunction, GetDeviceProcAddr, VkDevice device, const char *name) {
    return choose(name, real_GetDeviceProcAddr(device, name));
}

static PFN_vkVoidFunction choose(const char *name, PFN_vkVoidFunction real) {
#define OFFER(function)                                                          \
    if (!strcmp(name, "vk" #function) || !strcmp(name, "vk" #function "KHR")) { \
        real_##function = (PFN_vk##function)real;                                \
        return (PFN_vkVoidFunction)our_##function;                               \
    }
    if (!real) return NULL;
    if (!strncmp(name, "vkCmdDraw", strlen("vkCmdDraw")) && has_trait("idle")) return do_nothing;
    OFFER(GetDeviceProcAddr) OFFER(GetPhysicalDeviceProperties) OFFER(GetPhysicalDeviceProperties2)
    OFFER(AllocateMemory) OFFER(QueueSubmit) OFFER(WaitSemaphores)
    OFFER(BeginCommandBuffer) OFFER(CreateGraphicsPipelines) OFFER(CreateSwapchainKHR) OFFER(QueuePresentKHR)
    OFFER(CreateInstance) OFFER(CreateDevice) OFFER(GetPhysicalDeviceFormatProperties) OFFER(CreateImage)
    return real;
}

static void *of_lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW | RTLD_NODELETE), name); }

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((VkResult (*)(uint32_t *))of_lavapipe(__func__))(version);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    return choose(name, ((PFN_vkGetInstanceProcAddr)of_lavapipe(__func__))(instance, name));
}
