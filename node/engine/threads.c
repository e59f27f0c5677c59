#include "engine/threads.h"

#include <link.h>
#include <string.h>
#include <sys/auxv.h>

#include "support/memory.h"

/* Parts of the names of functions that start work in the background, that switch stacks, or that
 * can reach any other function. The sanitizers import dlsym, and so they count too. */
static const char *const SUSPECTS[] = {
    "pthread_create", "thrd_create", "clone",     "aio_",          "lio_listio",
    "timer_create",   "setitimer",   "mq_notify", "getaddrinfo_a", "uv_thread_create",
    "uv_queue_work",  "uv_fs_",      "io_uring",  "swapcontext",   "syscall",
    "dlopen",         "dlsym"};

/* These libraries offer such functions, and use none for the calls that cleave makes. */
static const char *const PROVIDERS[] = {"/libc.so",      "/libpthread.so", "/librt.so",
                                        "/libdl.so",     "/ld-",           "/libuv.so",
                                        "/libsodium.so", "linux-vdso"};

/* The table of names that a loaded object imports and exports. */
typedef struct {
    const char *names;
    size_t size;
} name_table;

static name_table find_names(const struct dl_phdr_info *object) {
    uintptr_t base = object->dlpi_addr, names = 0, size = 0;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        if (object->dlpi_phdr[i].p_type != PT_DYNAMIC) continue;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        const ElfW(Dyn) *entry = (const void *)(base + object->dlpi_phdr[i].p_vaddr);
        for (; entry->d_tag != DT_NULL; entry++) {
            if (entry->d_tag == DT_STRTAB) names = entry->d_un.d_ptr;
            if (entry->d_tag == DT_STRSZ) size = entry->d_un.d_val;
        }
    }
    /* On some processors the loader leaves the address relative to the object. */
    if (names < base) names += base;
    return (name_table){(const char *)names, size}; /* NOLINT(performance-no-int-to-ptr) */
}

static int imports_a_suspect(struct dl_phdr_info *object, size_t object_size, void *unused) {
    (void)object_size, (void)unused;
    for (size_t i = 0; i < COUNT_OF(PROVIDERS); i++)
        if (strstr(object->dlpi_name, PROVIDERS[i])) return false;
    name_table table = find_names(object);
    for (size_t i = 0; table.size && i < COUNT_OF(SUSPECTS); i++)
        if (memmem(table.names, table.size, SUSPECTS[i], strlen(SUSPECTS[i]))) return true;
    return false;
}

/* A static executable has no loader, and no table that would tell. */
bool threads_are_possible(void) {
    return getauxval(AT_BASE) == 0 || dl_iterate_phdr(imports_a_suspect, NULL);
}
