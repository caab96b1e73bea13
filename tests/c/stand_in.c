/* A Vulkan driver that passes everything on to lavapipe, but for the traits that the variable DRIVER_TRAITS lists:
 *
 *   discrete   It says that it is a discrete GPU.
 *   idle       Its draws do nothing, so that a frame's time is its cost on the CPU.
 *   no-d24     It has no 24-bit depth format, as AMD's and Apple's GPUs have none.
 *   small      It has 4 colour attachments, and images of 4,096 pixels across, as a Raspberry Pi 4 has.
 *   by-egl     Like NVIDIA's, it finds its GPU through libEGL, as a device of another vendor than glbegin: Mesa's.
 *   narrow     It has 64 components of varyings, as that Pi has too, so that wgpu refuses a pipeline with more.
 *   floors     Its viewport also scissors, with the edges rounded down, as on DX12 and Intel's driver.
 *   headless   It can present to no window, as a server's GPU cannot.
 *
 * Like Mesa's drivers, it cannot bear a swapchain that is destroyed after its X window while its connection lives.
 * It also fails as the variable DRIVER_FAULT says at the time, and counts its work. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xcb/xcb.h>
#define VK_USE_PLATFORM_XCB_KHR
#include <vulkan/vk_icd.h>

#include "stand_in.h"

struct counts counts;
static long unsubmitted;
static struct chain { VkSwapchainKHR handle; xcb_connection_t *connection; xcb_window_t window; } chains[64];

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
    /* As on Metal, a command buffer may fail and still count as finished. */
    VkSubmitInfo empty = *submits;
    empty.commandBufferCount = 0;
    if (has_fault("silence")) return real_QueueSubmit(queue, 1, &empty, fence);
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
    __atomic_fetch_add(gettid() == getpid() ? &counts.pipelines : &counts.pipelines_on_other_threads, count, __ATOMIC_RELAXED);
    return real_CreateGraphicsPipelines(device, cache, count, infos, host, out);
}

WRAP(VkResult, CreateSwapchainKHR, VkDevice device, const VkSwapchainCreateInfoKHR *info, const VkAllocationCallbacks *host, VkSwapchainKHR *out) {
    if (has_fault("swapchain")) return VK_ERROR_INITIALIZATION_FAILED;
    if (has_fault("swapchain memory")) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkResult result = real_CreateSwapchainKHR(device, info, host, out);
    VkIcdSurfaceXcb *surface = (VkIcdSurfaceXcb *)info->surface;
    counts.connection = surface->base.platform == VK_ICD_WSI_PLATFORM_XCB ? surface->connection : NULL;
    chains[counts.swapchains++ % 64] = (struct chain){*out, counts.connection, surface->window};
    counts.present_mode = info->presentMode;
    return result;
}

WRAP(void, DestroySwapchainKHR, VkDevice device, VkSwapchainKHR handle, const VkAllocationCallbacks *host) {
    for (struct chain *chain = chains; chain < chains + 64; chain++) {
        if (chain->handle != handle || !chain->connection) continue;
        xcb_generic_error_t *error = NULL;
        free(xcb_get_geometry_reply(chain->connection, xcb_get_geometry(chain->connection, chain->window), &error));
        if (error) abort();
        chain->connection = NULL;
        counts.destroyed_swapchains++;
    }
    real_DestroySwapchainKHR(device, handle, host);
}

WRAP(VkResult, AcquireNextImageKHR, VkDevice device, VkSwapchainKHR chain, uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t *out) {
    return has_fault("acquire") ? VK_ERROR_OUT_OF_HOST_MEMORY : real_AcquireNextImageKHR(device, chain, timeout, semaphore, fence, out);
}

WRAP(VkResult, GetPhysicalDeviceSurfaceSupportKHR, VkPhysicalDevice device, uint32_t family, VkSurfaceKHR surface, VkBool32 *out) {
    VkResult result = real_GetPhysicalDeviceSurfaceSupportKHR(device, family, surface, out);
    *out &= !has_trait("headless");
    return result;
}

/* The bytes of each pixel that a kind of pass loads and stores. */
static struct { VkRenderPass handle; long bytes; } kinds[256];
static unsigned kinds_made;

WRAP(VkResult, CreateRenderPass, VkDevice device, const VkRenderPassCreateInfo *info, const VkAllocationCallbacks *host, VkRenderPass *out) {
    VkResult result = real_CreateRenderPass(device, info, host, out);
    unsigned kind = __atomic_fetch_add(&kinds_made, 1, __ATOMIC_RELAXED) % 256;
    kinds[kind].handle = *out, kinds[kind].bytes = 0;
    for (const VkAttachmentDescription *image = info->pAttachments; image < info->pAttachments + info->attachmentCount; image++) {
        int transfers = (image->loadOp == VK_ATTACHMENT_LOAD_OP_LOAD) + (image->storeOp == VK_ATTACHMENT_STORE_OP_STORE);
        kinds[kind].bytes += transfers * image->samples * (image->format == VK_FORMAT_R32G32B32A32_SFLOAT ? 16 : 4);
    }
    return result;
}

WRAP(void, CmdBeginRenderPass, VkCommandBuffer buffer, const VkRenderPassBeginInfo *info, VkSubpassContents contents) {
    counts.passes++;
    for (int kind = 0; kind < 256; kind++)
        if (kinds[kind].handle == info->renderPass) counts.pixel_traffic += kinds[kind].bytes;
    real_CmdBeginRenderPass(buffer, info, contents);
}

static __thread VkViewport viewport;
static __thread VkRect2D scissor;

WRAP(void, CmdSetScissor, VkCommandBuffer buffer, uint32_t first, uint32_t count, const VkRect2D *rects) {
    VkRect2D rect = scissor = *rects;
    if (has_trait("floors")) {
        /* wgpu's viewport has a negative height. */
        int right = fminf(rect.offset.x + rect.extent.width, floorf(viewport.x + viewport.width));
        int bottom = fminf(rect.offset.y + rect.extent.height, floorf(fmaxf(viewport.y, viewport.y + viewport.height)));
        rect.extent = (VkExtent2D){fmaxf(right - rect.offset.x, 0), fmaxf(bottom - rect.offset.y, 0)};
    }
    real_CmdSetScissor(buffer, first, count, &rect);
}

WRAP(void, CmdSetViewport, VkCommandBuffer buffer, uint32_t first, uint32_t count, const VkViewport *viewports) {
    viewport = *viewports;
    real_CmdSetViewport(buffer, first, count, viewports);
    if (has_trait("floors")) our_CmdSetScissor(buffer, first, count, &scissor);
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
    if (has_trait("narrow")) properties->limits.maxVertexOutputComponents = properties->limits.maxFragmentInputComponents = 64;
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
    OFFER(DestroySwapchainKHR) OFFER(AcquireNextImageKHR) OFFER(GetPhysicalDeviceSurfaceSupportKHR)
    OFFER(CreateRenderPass) OFFER(CmdBeginRenderPass) OFFER(CmdSetScissor) OFFER(CmdSetViewport)
    return real;
}

static void *of_lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW | RTLD_NODELETE), name); }

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((VkResult (*)(uint32_t *))of_lavapipe(__func__))(version);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    return choose(name, ((PFN_vkGetInstanceProcAddr)of_lavapipe(__func__))(instance, name));
}
