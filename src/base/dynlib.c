#include "base/dynlib.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

static bool resolve(const struct dynlib *library) {
    void *handle = dlopen(library->soname, RTLD_LAZY | RTLD_LOCAL);
    if (!handle) {
        return false;
    }
    for (size_t i = 0; library->symbols[i]; i++) {
        void *address = dlsym(handle, library->symbols[i]);
        if (!address) {
            return false;
        }
        /* POSIX gives function pointers the representation of void *. */
        memcpy((char *)library->functions + i * sizeof address, &address, sizeof address);
    }
    return true;
}

const char *dynlib_load(struct dynlib *library) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    if (!library->tried) {
        pthread_mutex_lock(&lock);
        if (!library->tried && !resolve(library)) {
            snprintf(library->failure, sizeof library->failure, "cannot load %s", dlerror());
        }
        library->tried = true;
        pthread_mutex_unlock(&lock);
    }
    return library->failure[0] ? library->failure : NULL;
}
