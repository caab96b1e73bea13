/* What the driver in stand_in.c has been given so far. It exports this as `counts`. */
struct counts {
    long submissions, pipelines, pipelines_on_other_threads, passes, swapchains, destroyed_swapchains, presents;
    /* The bytes of each pixel that the passes have loaded and stored, which is what a tile-based GPU pays for. */
    long pixel_traffic;
    /* The X connection of the last swapchain. */
    void *connection;
    /* The most command buffers that were begun and not yet submitted. */
    long most_unsubmitted;
    /* The VkPresentModeKHR of the last swapchain. */
    int present_mode;
};
