#include "base/thread.h"

#include <sched.h>

bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument) {
#if defined(__linux__) && defined(__GLIBC__)
    cpu_set_t allowed;
    pthread_attr_t attributes;
    const int here = sched_getcpu();
    if (here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0 &&
        CPU_COUNT(&allowed) > 1 && pthread_attr_init(&attributes) == 0) {
        cpu_set_t elsewhere = allowed;
        CPU_CLR((size_t)here, &elsewhere);
        pthread_attr_setaffinity_np(&attributes, sizeof elsewhere, &elsewhere);
        const bool started = pthread_create(thread, &attributes, run, argument) == 0;
        pthread_attr_destroy(&attributes);
        if (started) {
            pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
            return true;
        }
    }
#endif
    return pthread_create(thread, NULL, run, argument) == 0;
}
