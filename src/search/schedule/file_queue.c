/* Threads: `lock` guards the counters and the entries from `taken` up to `found`. While `walking`
 * is set, the thread that set it owns the walker and the free entries, and uses them without the
 * lock. Between calls, taken <= found <= taken + ROOM. */
#include "search/schedule/file_queue.h"

#include "base/alloc.h"
#include "base/descriptors.h"

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

/* Up to half is refilled at a time: enough to keep a disk busy. The first refills are smaller, so
 * that the search starts soon. */
enum { ROOM = 256, FIRST_BATCH = 16 };

/* Further on in a file, the kernel reads ahead by itself. */
#define READ_AHEAD_BYTES MIB

struct file_queue {
    struct walker *walker;
    pthread_mutex_t lock;
    struct thread_pool *pool;
    size_t batch; /* the most entries that one refill finds */
    uint64_t taken;
    uint64_t found;
    bool walking;
    bool walked;
    bool is_awaited; /* a thread has been told that no entry is ready */
    atomic_bool empty;
    const atomic_bool *reads_ahead; /* or NULL */
    long blocks_read;               /* by the process, at the last refill */
    struct walk_entry entries[ROOM];
};

struct file_queue *file_queue_new(const struct walk_options *options, struct thread_pool *pool) {
    struct file_queue *queue = xcalloc(1, sizeof *queue);
    queue->walker = walker_new(options, pool);
    queue->pool = pool;
    const uint64_t descriptors = descriptor_limit();
    /* Each entry may hold a directory open, and must leave descriptors for the files. */
    queue->batch = descriptors < ROOM       ? 1
                   : descriptors / 4 < ROOM ? (size_t)descriptors / 8
                                            : ROOM / 2;
    pthread_mutex_init(&queue->lock, NULL);
    return queue;
}

void file_queue_free(struct file_queue *queue) {
    for (size_t i = 0; i < ROOM; i++) {
        buffer_free(&queue->entries[i].name);
    }
    walker_free(queue->walker);
    pthread_mutex_destroy(&queue->lock);
    free(queue);
}

void file_queue_read_ahead(struct file_queue *queue, const atomic_bool *wanted) {
    queue->reads_ahead = wanted;
}

/* Whether anything has come from a disk since the last call. */
static bool is_cold(struct file_queue *queue) {
    const long before = queue->blocks_read;
    struct rusage usage;
    queue->blocks_read = getrusage(RUSAGE_SELF, &usage) == 0 ? usage.ru_inblock : before;
    return queue->blocks_read > before;
}

static void read_ahead(const struct walk_entry *entry) {
    const bool is_read = entry->is_on_disk && !entry->only_members && !walk_entry_is_problem(entry);
    const int fd = is_read ? walk_entry_peek(entry) : -1;
    if (fd >= 0) {
        posix_fadvise(fd, 0, READ_AHEAD_BYTES, POSIX_FADV_WILLNEED);
        close(fd);
    }
}

/* With the lock held, which it lets go of while it fills the free places. */
static void refill(struct file_queue *queue) {
    const uint64_t limit =
        queue->found +
        (queue->found + FIRST_BATCH < queue->batch ? queue->found + FIRST_BATCH : queue->batch);
    uint64_t found = queue->found;
    assert(!queue->walking && limit - queue->taken <= ROOM);
    queue->walking = true;
    pthread_mutex_unlock(&queue->lock);
    const bool reads_ahead =
        found > 0 && queue->reads_ahead && *queue->reads_ahead && is_cold(queue);
    for (; found < limit && walker_next(queue->walker, &queue->entries[found % ROOM]); found++) {
        if (reads_ahead) {
            read_ahead(&queue->entries[found % ROOM]);
        }
    }
    pthread_mutex_lock(&queue->lock);
    queue->walking = false;
    queue->walked = found < limit;
    queue->found = found;
    if (queue->is_awaited) {
        queue->is_awaited = false;
        thread_pool_wake(queue->pool);
    }
}

enum job_result file_queue_next(struct file_queue *queue, struct walk_entry *entry,
                                uint64_t *turn) {
    pthread_mutex_lock(&queue->lock);
    if (!queue->walking && !queue->walked && queue->found - queue->taken <= queue->batch) {
        refill(queue);
    }
    assert(queue->taken <= queue->found);
    *turn = queue->taken;
    const bool any = queue->taken < queue->found;
    if (any) {
        struct walk_entry *next = &queue->entries[queue->taken++ % ROOM];
        const struct buffer used_name = entry->name;
        *entry = *next;
        next->name = used_name;
    }
    if (queue->walked && queue->taken == queue->found) {
        queue->empty = true;
    }
    const enum job_result result = any ? JOB_DONE : queue->walking ? JOB_NOT_READY : JOB_NONE_LEFT;
    queue->is_awaited |= result == JOB_NOT_READY;
    pthread_mutex_unlock(&queue->lock);
    return result;
}

bool file_queue_has_more(const struct file_queue *queue) {
    return !queue->empty;
}

bool report_walk_problem(struct file_output *output, struct walk_entry *entry) {
    const bool is_problem = walk_entry_is_problem(entry);
    if (entry->is_loop) {
        file_output_report(output, entry->is_harmless ? MESSAGE_WARNING : MESSAGE_ERROR,
                           buffer_text(&entry->name), "%srecursive directory loop",
                           entry->is_harmless ? "warning: " : "");
    } else if (is_problem) {
        file_output_report(output, entry->is_harmless ? MESSAGE_WARNING : MESSAGE_ERROR,
                           buffer_text(&entry->name), "%s",
                           entry->cause ? entry->cause : strerror(entry->error));
        free(entry->cause);
        entry->cause = NULL;
    }
    return is_problem;
}
