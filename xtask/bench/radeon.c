/* A Vulkan driver made of AMD's real one (Mesa's RADV) with no card behind it. Features, limits and the shader compiler
 * are the real ones. Commands are dropped, so nothing is drawn, and a frame's time is that of the GL library alone.
 * RADEON may hold these words:
 *   as-cpu     the device says that it is a processor, which is the only kind that Zink takes with no card
 *   shaders    at exit, prints the vertices that were drawn, each times the compiler's estimate of its shader's cycles */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_icd.h>

typedef struct { VkPipeline handle; long vertex_cycles; } Pipeline;
typedef struct { VK_LOADER_DATA loader; Pipeline *bound; } Commands;
enum { MOST = 4096 };
static Pipeline made[MOST];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static long pipelines, cycles;

static int has(const char *word) {
    const char *words = getenv("RADEON");
    return words && strstr(words, word);
}

#define REAL(name) static PFN_vk##name real_##name
REAL(GetDeviceProcAddr); REAL(GetPhysicalDeviceProperties); REAL(GetPhysicalDeviceProperties2); REAL(CreateDevice);
REAL(CreateGraphicsPipelines);

static void GetPhysicalDeviceProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties *out) {
    real_GetPhysicalDeviceProperties(device, out);
    out->deviceType = has("as-cpu") ? VK_PHYSICAL_DEVICE_TYPE_CPU : VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}
static void GetPhysicalDeviceProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out) {
    real_GetPhysicalDeviceProperties2(device, out);
    GetPhysicalDeviceProperties(device, &out->properties);
    for (VkBaseOutStructure *next = out->pNext; next; next = next->pNext)  // wgpu hides a driver that has not passed conformance
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES) ((VkPhysicalDeviceDriverProperties *)next)->conformanceVersion.major = 1;
}
static VkResult CreateDevice(VkPhysicalDevice device, const VkDeviceCreateInfo *asked, const VkAllocationCallbacks *allocator, VkDevice *out) {
    VkDeviceCreateInfo how = *asked;
    const char *names[how.enabledExtensionCount + 1];
    memcpy(names, how.ppEnabledExtensionNames, how.enabledExtensionCount * sizeof *names);
    names[how.enabledExtensionCount++] = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
    how.ppEnabledExtensionNames = names;
    return real_CreateDevice(device, &how, allocator, out);
}

static void weigh(VkDevice device, Pipeline *pipeline) {
    VkPipelineExecutablePropertiesKHR stages[8];
    VkPipelineExecutableStatisticKHR figures[32];
    uint32_t n = 8;
    for (int i = 0; i < 8; i++) stages[i] = (VkPipelineExecutablePropertiesKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR};
    ((PFN_vkGetPipelineExecutablePropertiesKHR)real_GetDeviceProcAddr(device, "vkGetPipelineExecutablePropertiesKHR"))(
        device, &(VkPipelineInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, pipeline->handle}, &n, stages);
    for (uint32_t i = 0, m = 32; i < n; i++, m = 32) {
        for (int k = 0; k < 32; k++) figures[k] = (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
        ((PFN_vkGetPipelineExecutableStatisticsKHR)real_GetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR"))(
            device, &(VkPipelineExecutableInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, NULL, pipeline->handle, i}, &m, figures);
        for (uint32_t k = 0; k < m && !(stages[i].stages & VK_SHADER_STAGE_FRAGMENT_BIT); k++)
            if (!strcmp(figures[k].name, "Inverse Throughput")) pipeline->vertex_cycles += figures[k].value.u64;
    }
}
static VkResult CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t n, const VkGraphicsPipelineCreateInfo *each,
                                        const VkAllocationCallbacks *allocator, VkPipeline *out) {
    for (uint32_t i = 0; i < n; i++) {
        VkGraphicsPipelineCreateInfo how = each[i];
        if (has("shaders")) how.flags |= VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
        VkResult result = real_CreateGraphicsPipelines(device, cache, 1, &how, allocator, out + i);
        if (result) return result;
        pthread_mutex_lock(&lock);
        if (has("shaders") && pipelines < MOST) made[pipelines].handle = out[i], weigh(device, made + pipelines);
        pipelines++;
        pthread_mutex_unlock(&lock);
    }
    return VK_SUCCESS;
}

static VkResult succeed(void) { return VK_SUCCESS; }
static VkResult AllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo *how, VkCommandBuffer *out) {
    for (uint32_t i = 0; i < how->commandBufferCount; i++) set_loader_magic_value(out[i] = calloc(1, sizeof(Commands)));
    return VK_SUCCESS;
}
static void CmdBindPipeline(Commands *to, VkPipelineBindPoint point, VkPipeline handle) {
    to->bound = NULL;
    for (long i = made[0].handle ? (pipelines < MOST ? pipelines : MOST) : 0; i-- && !to->bound;) if (made[i].handle == handle) to->bound = made + i;
}
static void CmdDraw(Commands *to, uint32_t count, uint32_t instances) {
    if (to->bound) cycles += to->bound->vertex_cycles * count * instances;
}
static void CmdDrawMultiEXT(Commands *to, uint32_t n, const char *each, uint32_t instances, uint32_t first, uint32_t stride) {
    for (uint32_t i = 0; i < n; i++) CmdDraw(to, ((const VkMultiDrawInfoEXT *)(each + i * stride))->vertexCount, instances);
}

// With no card RADV has no memory. This is a card's: its own, the host's written through or cached, and its own that the host can write.
static void GetPhysicalDeviceMemoryProperties(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties *out) {
    enum { OWN = 1, MAPPED = 6, CACHED = 8 };
    *out = (VkPhysicalDeviceMemoryProperties){4, {{OWN, 0}, {MAPPED, 1}, {OWN | MAPPED, 0}, {MAPPED | CACHED, 1}}, 2, {{16ul << 30, OWN}, {16ul << 30}}};
}
static void GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties2 *out) {
    GetPhysicalDeviceMemoryProperties(device, &out->memoryProperties);
    for (VkPhysicalDeviceMemoryBudgetPropertiesEXT *next = out->pNext; next; next = next->pNext)
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT) next->heapBudget[0] = next->heapBudget[1] = 16ul << 30;
}
static VkResult CreateBuffer(VkDevice device, const VkBufferCreateInfo *how, const void *allocator, VkDeviceSize **out) {
    return *(*out = malloc(8)) = how->size, VK_SUCCESS;
}
static VkResult CreateImage(VkDevice device, const VkImageCreateInfo *how, const void *allocator, VkDeviceSize **out) {
    VkDeviceSize texels = (VkDeviceSize)how->extent.width * how->extent.height * how->extent.depth * how->arrayLayers * how->samples;
    return *(*out = malloc(8)) = 6 * texels, VK_SUCCESS;
}
static void needs(VkDevice device, VkDeviceSize *size, VkMemoryRequirements *out) { *out = (VkMemoryRequirements){(*size + 255) & ~255ul, 256, 15}; }
static void needs2(VkDevice device, const VkImageMemoryRequirementsInfo2 *of, VkMemoryRequirements2 *out) { needs(device, (void *)of->image, &out->memoryRequirements); }
static VkResult AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *how, const void *allocator, void **out) {
    return posix_memalign(out, 4096, how->allocationSize) ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_SUCCESS;
}
static VkResult MapMemory(VkDevice device, char *memory, VkDeviceSize offset, VkDeviceSize size, VkFlags flags, void **out) { return *out = memory + offset, VK_SUCCESS; }
static void release(VkDevice device, void *object) { free(object); }

// A view is a mere name, and a semaphore its counter. Each submission is finished at once.
static VkResult create(VkDevice device, const void *how, const void *allocator, uint64_t **out) { return *out = calloc(1, 8), VK_SUCCESS; }
static VkResult GetSemaphoreCounterValue(VkDevice device, uint64_t *counter, uint64_t *out) { return *out = *counter, VK_SUCCESS; }
static VkResult QueueSubmit(VkQueue queue, uint32_t n, const VkSubmitInfo *each, VkFence fence) {
    for (uint32_t i = 0; i < n; i++)
        for (const VkTimelineSemaphoreSubmitInfo *next = each[i].pNext; next; next = next->pNext)
            for (uint32_t k = 0; next->sType == VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO && k < next->signalSemaphoreValueCount; k++)
                *(uint64_t *)each[i].pSignalSemaphores[k] = next->pSignalSemaphoreValues[k];
    return VK_SUCCESS;
}

static PFN_vkVoidFunction GetDeviceProcAddr(VkDevice device, const char *name);

static PFN_vkVoidFunction replace(const char *name, PFN_vkVoidFunction real) {
#define IS(theirs) (!strcmp(name, "vk" #theirs) || !strcmp(name, "vk" #theirs "KHR"))
#define WRAP(ours) if (IS(ours)) return real_##ours = (PFN_vk##ours)real, (PFN_vkVoidFunction)ours
#define AS(theirs, ours) if (IS(theirs)) return (PFN_vkVoidFunction)ours
    if (!real) return NULL;
    WRAP(GetDeviceProcAddr); WRAP(GetPhysicalDeviceProperties); WRAP(GetPhysicalDeviceProperties2); WRAP(CreateDevice); WRAP(CreateGraphicsPipelines);
    AS(AllocateCommandBuffers, AllocateCommandBuffers); AS(QueueSubmit, QueueSubmit); AS(GetSemaphoreCounterValue, GetSemaphoreCounterValue);
    AS(CmdBindPipeline, CmdBindPipeline); AS(CmdDraw, CmdDraw); AS(CmdDrawIndexed, CmdDraw);
    AS(CmdDrawMultiEXT, CmdDrawMultiEXT); AS(CmdDrawMultiIndexedEXT, CmdDrawMultiEXT);
    AS(GetPhysicalDeviceMemoryProperties, GetPhysicalDeviceMemoryProperties); AS(GetPhysicalDeviceMemoryProperties2, GetPhysicalDeviceMemoryProperties2);
    AS(CreateBuffer, CreateBuffer); AS(GetBufferMemoryRequirements, needs); AS(GetBufferMemoryRequirements2, needs2); AS(DestroyBuffer, release);
    AS(CreateImage, CreateImage); AS(GetImageMemoryRequirements, needs); AS(GetImageMemoryRequirements2, needs2); AS(DestroyImage, release);
    AS(AllocateMemory, AllocateMemory); AS(MapMemory, MapMemory); AS(FreeMemory, release);
    AS(CreateSemaphore, create); AS(CreateImageView, create); AS(CreateBufferView, create); AS(CreateFramebuffer, create);
    AS(DestroySemaphore, release); AS(DestroyImageView, release); AS(DestroyBufferView, release); AS(DestroyFramebuffer, release);
    int is_dropped = !strncmp(name, "vkCmd", 5) || IS(BeginCommandBuffer) || IS(EndCommandBuffer) || IS(ResetCommandBuffer) || IS(FreeCommandBuffers) ||
                     IS(WaitSemaphores) || IS(WaitForFences) || IS(GetFenceStatus) || IS(ResetFences) || IS(QueueWaitIdle) || IS(DeviceWaitIdle) ||
                     IS(GetQueryPoolResults) || IS(UnmapMemory) || strstr(name, "MappedMemoryRanges") || !strncmp(name, "vkBind", 6) ||
                     !strncmp(name, "vkUpdateDescriptorSet", 21);
    return is_dropped ? (PFN_vkVoidFunction)succeed : real;
}
static PFN_vkVoidFunction GetDeviceProcAddr(VkDevice device, const char *name) { return replace(name, real_GetDeviceProcAddr(device, name)); }

static void *of_radv(const char *name) { return dlsym(dlopen("libvulkan_radeon.so", RTLD_NOW | RTLD_NODELETE), name); }

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) { return ((VkResult (*)(uint32_t *))of_radv(__func__))(version); }

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    return replace(name, ((PFN_vkGetInstanceProcAddr)of_radv(__func__))(instance, name));
}

__attribute__((destructor)) static void report(void) {
    if (cycles) fprintf(stderr, "vertex cycles: %ld\n", cycles);
}
