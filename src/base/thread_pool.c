/* Threads: `lock` guards the list of tasks, their own members, and every field of the pool that
 * changes. Those that are atomic too let a thread see without the lock that there is nothing to do.
 * Tasks are shared only for a thread that is doing jobs, so once doing_jobs is 0 none will be. */
#include "base/thread_pool.h"

#include "base/alloc.h"
#include "base/thread.h"

#include <assert.h>
#include <stdatomic.h>

struct thread_pool {
    struct pool_callbacks callbacks;
    unsigned size;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_cond_t left; /* a task, by its last helper */
    pthread_t *threads;
    size_t capacity;
    size_t started;
    atomic_size_t unstarted;
    atomic_uint wakes;
    struct shared_task *_Atomic tasks; /* oldest first */
    unsigned doing_jobs;               /* threads that may still share a task */
};

struct thread_pool *thread_pool_new(unsigned size, const struct pool_callbacks *callbacks) {
    struct thread_pool *pool = xcalloc(1, sizeof *pool);
    if (callbacks) {
        pool->callbacks = *callbacks;
    }
    pool->size = size;
    pool->unstarted = size - 1;
    pool->doing_jobs = 1;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pthread_cond_init(&pool->left, NULL);
    return pool;
}

unsigned thread_pool_size(const struct thread_pool *pool) {
    return pool ? pool->size : 1;
}

/* With the lock held. */
static void unlist(struct thread_pool *pool, struct shared_task *task) {
    task->is_listed = false;
    if (pool->tasks == task) {
        pool->tasks = task->next;
    }
    for (struct shared_task *listed = pool->tasks; listed; listed = listed->next) {
        if (listed->next == task) {
            listed->next = task->next;
        }
    }
}

/* With the lock held, which it lets go of while it helps. */
static void help_with(struct thread_pool *pool, struct shared_task *task, void *state) {
    const unsigned offers = task->offers;
    task->helpers++;
    pthread_mutex_unlock(&pool->lock);
    const bool more = task->help(task, state);
    pthread_mutex_lock(&pool->lock);
    if (!more && task->offers == offers) {
        unlist(pool, task);
    }
    if (--task->helpers == 0 && !task->is_listed) {
        pthread_cond_broadcast(&pool->left);
    }
}

/* Likewise. */
static void help_with_tasks(struct thread_pool *pool, void *state) {
    while (pool->tasks) {
        help_with(pool, pool->tasks, state);
    }
}

bool thread_pool_help_briefly(struct thread_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    struct shared_task *task = pool->tasks;
    while (task && !task->is_brief) {
        task = task->next;
    }
    if (task) {
        help_with(pool, task, NULL);
    }
    pthread_mutex_unlock(&pool->lock);
    return task != NULL;
}

static void do_jobs(struct thread_pool *pool, void *state) {
    for (enum job_result result = JOB_DONE; result != JOB_NONE_LEFT;) {
        /* Helping comes first: a later file's output would only have to wait. */
        if (pool->tasks) {
            pthread_mutex_lock(&pool->lock);
            help_with_tasks(pool, state);
            pthread_mutex_unlock(&pool->lock);
        }
        const unsigned wakes = pool->wakes;
        result = pool->callbacks.do_job(state);
        if (result == JOB_NOT_READY) {
            pthread_mutex_lock(&pool->lock);
            while (pool->wakes == wakes && !pool->tasks) {
                pthread_cond_wait(&pool->changed, &pool->lock);
            }
            pthread_mutex_unlock(&pool->lock);
        }
    }
}

static void serve(struct thread_pool *pool, bool does_jobs) {
    const struct pool_callbacks *callbacks = &pool->callbacks;
    void *state = callbacks->do_job ? callbacks->start_thread(callbacks->context) : NULL;
    if (does_jobs && callbacks->do_job) {
        do_jobs(pool, state);
    }
    pthread_mutex_lock(&pool->lock);
    pool->doing_jobs -= does_jobs;
    pthread_cond_broadcast(&pool->changed);
    for (help_with_tasks(pool, state); pool->doing_jobs > 0; help_with_tasks(pool, state)) {
        pthread_cond_wait(&pool->changed, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    if (callbacks->do_job) {
        callbacks->end_thread(state);
    }
}

static void *thread_main(void *argument) {
    struct thread_pool *pool = argument;
    serve(pool, pool->callbacks.jobs_in_parallel);
    return NULL;
}

/* With the lock held. When the system refuses a thread, the search goes on with those it has. */
static void add_thread(struct thread_pool *pool) {
    if (pool->unstarted == 0) {
        return;
    }
    pool->threads = xgrow(pool->threads, &pool->capacity, pool->started + 1, sizeof(pthread_t));
    if (!thread_start(&pool->threads[pool->started], thread_main, pool)) {
        pool->unstarted = 0;
        return;
    }
    pool->started++;
    pool->unstarted--;
    pool->doing_jobs += pool->callbacks.jobs_in_parallel;
}

void thread_pool_grow(struct thread_pool *pool) {
    if (pool->callbacks.jobs_in_parallel && pool->unstarted > 0) {
        pthread_mutex_lock(&pool->lock);
        add_thread(pool);
        pthread_mutex_unlock(&pool->lock);
    }
}

void thread_pool_wake(struct thread_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->wakes++;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

/* With the lock held. */
static void list(struct thread_pool *pool, struct shared_task *task) {
    task->next = NULL;
    task->is_listed = true;
    struct shared_task *last = pool->tasks;
    while (last && last->next) {
        last = last->next;
    }
    if (last) {
        last->next = task;
    } else {
        pool->tasks = task;
    }
    pthread_cond_broadcast(&pool->changed);
}

void thread_pool_share(struct thread_pool *pool, struct shared_task *task, unsigned wanted) {
    pthread_mutex_lock(&pool->lock);
    assert(pool->doing_jobs > 0);
    task->offers++;
    if (!task->is_listed) {
        list(pool, task);
    }
    while (pool->started < wanted && pool->unstarted > 0) {
        add_thread(pool);
    }
    pthread_mutex_unlock(&pool->lock);
}

void thread_pool_withdraw(struct thread_pool *pool, struct shared_task *task) {
    pthread_mutex_lock(&pool->lock);
    unlist(pool, task);
    while (task->helpers > 0) {
        pthread_cond_wait(&pool->left, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
}

void thread_pool_run(struct thread_pool *pool) {
    serve(pool, true);
}

void thread_pool_free(struct thread_pool *pool) {
    if (!pool->callbacks.do_job) {
        serve(pool, true);
    }
    for (size_t i = 0; i < pool->started; i++) {
        pthread_join(pool->threads[i], NULL);
    }
    assert(pool->doing_jobs == 0 && !pool->tasks);
    pthread_mutex_destroy(&pool->lock);
    pthread_cond_destroy(&pool->changed);
    pthread_cond_destroy(&pool->left);
    free(pool->threads);
    free(pool);
}
