#include <sys/mman.h>

/* Bytes that end where an unreadable page begins. */
static inline void *guarded(size_t size) {
    char *pages = mmap(NULL, 3 * 65536, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(mprotect(pages + 65536, 65536, PROT_READ | PROT_WRITE) == 0);
    return pages + 2 * 65536 - size;
}
