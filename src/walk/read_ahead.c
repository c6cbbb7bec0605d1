/* Threads: the lock guards every field of struct read_ahead that changes, and each waiting
 * directory's `next` and `state`. A directory that is being read belongs to the thread that reads
 * it. Between calls, the waiting list is in depth-first order, and holds the subdirectories of
 * every directory that has been read, unless they have been entered. */
#include "walk/read_ahead.h"

#include "base/alloc.h"

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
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

struct read_ahead {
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
static struct directory *first_unread(const struct read_ahead *ahead, size_t window) {
    struct directory *directory = ahead->held < MOST_HELD ? ahead->waiting : NULL;
    for (; directory && directory->state != DIRECTORY_UNREAD; directory = directory->next) {
        if (--window == 0) {
            return NULL;
        }
    }
    return directory;
}

/* With the lock held, which it lets go of while it reads. */
static void read_one(struct read_ahead *ahead, struct directory *directory) {
    assert(directory->state == DIRECTORY_UNREAD);
    directory->state = DIRECTORY_BEING_READ;
    ahead->held++;
    pthread_mutex_unlock(&ahead->lock);

    directory_read(directory, ahead->options);
    struct directory *first = NULL;
    struct directory **end = &first;
    for (size_t i = 0; i < directory->item_count; i++) {
        if (directory->items[i].directory) {
            *end = directory->items[i].directory;
            end = &(*end)->next;
        }
    }

    pthread_mutex_lock(&ahead->lock);
    *end = directory->next;
    directory->next = first;
    directory->state = DIRECTORY_READ;
    pthread_cond_signal(&ahead->has_read);
}

static bool help(struct shared_task *task, void *state) {
    (void)state;
    struct read_ahead *ahead = (struct read_ahead *)task;
    pthread_mutex_lock(&ahead->lock);
    struct directory *directory = first_unread(ahead, WINDOW);
    if (directory) {
        read_one(ahead, directory);
    } else {
        ahead->is_shared = false;
    }
    pthread_mutex_unlock(&ahead->lock);
    return directory != NULL;
}

struct read_ahead *read_ahead_new(const struct walk_options *options, struct thread_pool *pool) {
    struct read_ahead *ahead = xcalloc(1, sizeof *ahead);
    ahead->task = (struct shared_task){.help = help, .is_brief = true};
    ahead->options = options;
    ahead->pool = pool;
    pthread_mutex_init(&ahead->lock, NULL);
    pthread_cond_init(&ahead->has_read, NULL);
    if (thread_pool_size(pool) > 1 && options->directory_action == DIRECTORIES_RECURSE) {
        /* Linux stalls a process with threads for milliseconds each time that its table of
         * descriptors grows, so it is grown now. This fails if there may not be that many. */
        const int high = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, DESCRIPTORS);
        if (high >= 0) {
            close(high);
            ahead->readers = (unsigned)min_size(thread_pool_size(pool) - 1, MOST_READERS);
        }
    }
    return ahead;
}

/* With the lock held. Helpers are left alone until half the window is there to read, so that each
 * waking is worth its cost. */
static void call_readers(struct read_ahead *ahead) {
    if (ahead->readers > 0 && !ahead->is_shared && ahead->entered >= ENTERED_BEFORE_READERS &&
        first_unread(ahead, WINDOW / 2)) {
        ahead->is_shared = true;
        thread_pool_share(
            ahead->pool, &ahead->task,
            (unsigned)min_size(ahead->readers, ahead->entered / ENTERED_BEFORE_READERS));
    }
}

void read_ahead_enter(struct read_ahead *ahead, struct directory *directory) {
    pthread_mutex_lock(&ahead->lock);
    if (!directory->above) {
        assert(!ahead->waiting && ahead->held == 0);
        ahead->waiting = directory;
    }
    assert(ahead->waiting == directory);
    while (directory->state != DIRECTORY_READ) {
        /* While a reader has this one, there may be another to get on with. */
        struct directory *unread =
            directory->state == DIRECTORY_UNREAD ? directory : first_unread(ahead, WINDOW);
        if (unread) {
            read_one(ahead, unread);
        } else {
            pthread_cond_wait(&ahead->has_read, &ahead->lock);
        }
    }
    ahead->waiting = directory->next;
    ahead->held--;
    ahead->entered++;
    call_readers(ahead);
    pthread_mutex_unlock(&ahead->lock);
}

void read_ahead_free(struct read_ahead *ahead) {
    thread_pool_withdraw(ahead->pool, &ahead->task);
    assert(!ahead->waiting);
    pthread_mutex_destroy(&ahead->lock);
    pthread_cond_destroy(&ahead->has_read);
    free(ahead);
}
