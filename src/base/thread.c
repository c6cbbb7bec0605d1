#include "base/thread.h"

#include "base/bytes.h"
#include "base/descriptors.h"
#include "base/sandbox/sandbox.h"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>

/* A thread gets the usual stack whatever `ulimit -s` says, unless address space is short. */
#define USUAL_STACK (8 * MIB)
#define SMALLEST_STACK MIB

/* The address space to allow for each thread: its stack, blocks, decoder and matcher's cache. */
#define SPACE_PER_THREAD (48 * MIB)

/* A thread may hold a file, its directory and two temporary files. Together the threads get a
 * quarter of the descriptors, since the walk and the caller hold some too. */
enum { DESCRIPTORS_PER_THREAD = 4 * 4, DESCRIPTORS_FOR_WALK = 512 };

static uint64_t limit_on(unsigned resource) {
    struct rlimit limit;
    const bool is_limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_limited ? limit.rlim_cur : UINT64_MAX;
}

unsigned threads_within_limits(unsigned wanted) {
    descriptors_reserve(DESCRIPTORS_FOR_WALK + (uint64_t)wanted * DESCRIPTORS_PER_THREAD);
    if (wanted <= 1) {
        return 1;
    }
    const uint64_t by_space = limit_on(RLIMIT_AS) / SPACE_PER_THREAD;
    const uint64_t by_descriptors = limit_on(RLIMIT_NOFILE) / DESCRIPTORS_PER_THREAD;
    const uint64_t room = by_space < by_descriptors ? by_space : by_descriptors;
    return room >= wanted ? wanted : room > 1 ? (unsigned)room : 1;
}

static void fit_address_space(void) {
#ifdef M_ARENA_MAX
    /* glibc would reserve 64 MiB for each thread's allocations. */
    mallopt(M_ARENA_MAX, 1);
#endif
}

static bool create(pthread_t *thread, pthread_attr_t *attributes, void *(*run)(void *argument),
                   void *argument) {
#if defined(__linux__) && defined(__GLIBC__)
    cpu_set_t allowed;
    const int here = sched_getcpu();
    if (here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0 &&
        CPU_COUNT(&allowed) > 1) {
        cpu_set_t elsewhere = allowed;
        CPU_CLR((size_t)here, &elsewhere);
        pthread_attr_setaffinity_np(attributes, sizeof elsewhere, &elsewhere);
        if (pthread_create(thread, attributes, run, argument) == 0) {
            pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
            return true;
        }
        pthread_attr_setaffinity_np(attributes, sizeof allowed, &allowed);
    }
#endif
    return pthread_create(thread, attributes, run, argument) == 0;
}

bool thread_start(pthread_t *thread, void *(*run)(void *argument), void *argument) {
    sandbox_enter();
    static pthread_once_t fitted = PTHREAD_ONCE_INIT;
    const bool is_limited = limit_on(RLIMIT_AS) != UINT64_MAX;
    if (is_limited) {
        pthread_once(&fitted, fit_address_space);
    }

    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, is_limited ? 2 * SMALLEST_STACK : USUAL_STACK);
    const bool started = create(thread, &attributes, run, argument);
    pthread_attr_destroy(&attributes);
    return started;
}

struct call {
    int (*run)(int argc, char **argv);
    int argc;
    char **argv;
    int result;
};

static void *make_call(void *argument) {
    struct call *call = argument;
    call->result = call->run(call->argc, call->argv);
    return NULL;
}

int run_with_enough_stack(int (*run)(int argc, char **argv), int argc, char **argv) {
    struct call call = {run, argc, argv, 0};
    pthread_t thread;
    if (limit_on(RLIMIT_STACK) >= SMALLEST_STACK || !thread_start(&thread, make_call, &call)) {
        return run(argc, argv);
    }
    pthread_join(thread, NULL);
    return call.result;
}
