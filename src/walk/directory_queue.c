/* Threads: the lock guards every field of struct directory_queue that changes, and each waiting
 * directory's `next` and `state`. A directory that is being read belongs to the thread that reads
 * it. Between calls, the waiting list is in depth-first order, and holds the subdirectories of
 * every directory that has been read, unless they have been entered. */
#include "walk/directory_queue.h"

#include "base/alloc.h"

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

enum {
    /* Only this many at the front of the list are read, so that those far off, which a subtree
     * found later pushes back, do not take up all the room. */
    WINDOW = 64,
    MOST_HELD = 3 * WINDOW, /* read and not entered; each may hold a descriptor */
    DESCRIPTORS = 2 * MOST_HELD,
    MOST_READERS = 7,
    ENTERED_BEFORE_READERS = 8, /* a thread costs about as much as reading this many */
};

struct directory_queue {
    struct shared_task task;
    const struct walk_options *options;
    struct thread_pool *pool;
    unsigned readers; /* the helpers to ask for */
    pthread_mutex_t lock;
    pthread_cond_t has_read;
    struct directory *waiting;
    size_t held;
    size_t entered;
    bool is_shared; /* and no helper has since found nothing to read */
};

/* With the lock held. */
static struct directory *first_unread(const struct directory_queue *queue, size_t window) {
    struct directory *directory = queue->held < MOST_HELD ? queue->waiting : NULL;
    for (; directory && directory->state != DIRECTORY_UNREAD; directory = directory->next) {
        if (--window == 0) {
            return NULL;
        }
    }
    return directory;
}

/* With the lock held, which it lets go of while it reads. */
static void read_one(struct directory_queue *queue, struct directory *directory) {
    assert(directory->state == DIRECTORY_UNREAD);
    directory->state = DIRECTORY_BEING_READ;
    queue->held++;
    pthread_mutex_unlock(&queue->lock);

    directory_read(directory, queue->options);
    struct directory *first = NULL;
    struct directory **end = &first;
    for (size_t i = 0; i < directory->item_count; i++) {
        if (directory->items[i].directory) {
            *end = directory->items[i].directory;
            end = &(*end)->next;
        }
    }

    pthread_mutex_lock(&queue->lock);
    *end = directory->next;
    directory->next = first;
    directory->state = DIRECTORY_READ;
    pthread_cond_signal(&queue->has_read);
}

static bool help(struct shared_task *task, void *state) {
    (void)state;
    struct directory_queue *queue = (struct directory_queue *)task;
    pthread_mutex_lock(&queue->lock);
    struct directory *directory = first_unread(queue, WINDOW);
    if (directory) {
        read_one(queue, directory);
    } else {
        queue->is_shared = false;
    }
    pthread_mutex_unlock(&queue->lock);
    return directory != NULL;
}

struct directory_queue *directory_queue_new(const struct walk_options *options,
                                            struct thread_pool *pool) {
    struct directory_queue *queue = xcalloc(1, sizeof *queue);
    queue->task = (struct shared_task){.help = help, .is_brief = true};
    queue->options = options;
    queue->pool = pool;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->has_read, NULL);
    if (thread_pool_size(pool) > 1 && options->directory_action == DIRECTORIES_RECURSE) {
        /* Linux stalls a process with threads for milliseconds each time that its table of
         * descriptors grows, so it is grown now. This fails if there may not be that many. */
        const int high = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, DESCRIPTORS);
        if (high >= 0) {
            close(high);
            queue->readers = (unsigned)min_size(thread_pool_size(pool) - 1, MOST_READERS);
        }
    }
    return queue;
}

/* With the lock held. Helpers are left alone until half the window is there to read, so that each
 * waking is worth its cost. */
static void call_readers(struct directory_queue *queue) {
    if (queue->readers > 0 && !queue->is_shared && queue->entered >= ENTERED_BEFORE_READERS &&
        first_unread(queue, WINDOW / 2)) {
        queue->is_shared = true;
        thread_pool_share(
            queue->pool, &queue->task,
            (unsigned)min_size(queue->readers, queue->entered / ENTERED_BEFORE_READERS));
    }
}

void directory_queue_enter(struct directory_queue *queue, struct directory *directory) {
    pthread_mutex_lock(&queue->lock);
    if (!directory->above) {
        assert(!queue->waiting && queue->held == 0);
        queue->waiting = directory;
    }
    assert(queue->waiting == directory);
    while (directory->state != DIRECTORY_READ) {
        /* While a reader has this one, there may be another to get on with. */
        struct directory *unread =
            directory->state == DIRECTORY_UNREAD ? directory : first_unread(queue, WINDOW);
        if (unread) {
            read_one(queue, unread);
        } else {
            pthread_cond_wait(&queue->has_read, &queue->lock);
        }
    }
    queue->waiting = directory->next;
    queue->held--;
    queue->entered++;
    call_readers(queue);
    pthread_mutex_unlock(&queue->lock);
}

void directory_queue_free(struct directory_queue *queue) {
    thread_pool_withdraw(queue->pool, &queue->task);
    assert(!queue->waiting);
    pthread_mutex_destroy(&queue->lock);
    pthread_cond_destroy(&queue->has_read);
    free(queue);
}
