/* What the driver in stand_in.c has been given so far. It exports this as `counts`. */
struct counts {
    long submissions, pipelines, swapchains, presents;
    /* The most command buffers that were begun and not yet submitted. */
    long most_unsubmitted;
    /* The VkPresentModeKHR of the last swapchain. */
    int present_mode;
};
