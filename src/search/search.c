/* Threads: the fields of struct search are set before the first thread starts, and each part that
 * changes afterwards has its own lock; `lock` guards the tally. A struct search_thread
 * belongs to one thread. */
#include "search/search.h"

#include "base/alloc.h"
#include "input/stream/decoder_memory.h"
#include "search/files/file_pair.h"
#include "search/schedule/file_queue.h"

#include <pthread.h>

struct search {
    struct file_rules rules;
    struct searcher *searcher;
    struct output_format *format;
    struct ordered_output *output;
    struct file_queue *files;
    struct thread_pool *pool;
    pthread_mutex_t lock;
    struct text_tally tally;
};

struct search_thread {
    struct worker worker; /* first, since shared tasks take the thread's state as a worker */
    struct search *search;
    struct walk_entry entry;
    struct text_tally tally;
};

static void *start_thread(void *context) {
    struct search *search = context;
    struct search_thread *thread = xcalloc(1, sizeof *thread);
    thread->search = search;
    worker_init(&thread->worker, search->pool, search->searcher, search->format,
                search->rules.block_size);
    return thread;
}

static void end_thread(void *state) {
    struct search_thread *thread = state;
    struct search *search = thread->search;
    pthread_mutex_lock(&search->lock);
    text_tally_add(&search->tally, &thread->tally);
    pthread_mutex_unlock(&search->lock);

    worker_free(&thread->worker);
    buffer_free(&thread->entry.name);
    free(thread);
}

static enum job_result search_next_file(void *state) {
    struct search_thread *thread = state;
    struct search *search = thread->search;
    uint64_t turn;
    const enum job_result result = file_queue_next(search->files, &thread->entry, &turn);
    if (result != JOB_DONE) {
        return result;
    }
    if (file_queue_has_more(search->files)) {
        thread_pool_grow(search->pool);
    }
    file_output_open(&thread->worker.output, search->output, turn);
    search_file(&search->rules, &thread->worker, &thread->entry, &thread->tally);
    file_output_close(&thread->worker.output);
    return JOB_DONE;
}

/* No other thread takes files, so the queue is always ready. */
static enum job_result search_pair(void *state) {
    struct search_thread *thread = state;
    struct search *search = thread->search;
    struct file_output *output = &thread->worker.output;
    uint64_t turn;
    if (file_queue_next(search->files, &thread->entry, &turn) != JOB_DONE) {
        return JOB_NONE_LEFT;
    }
    file_output_open(output, search->output, turn);
    struct walk_entry second = {0};
    if (file_queue_next(search->files, &second, &turn) == JOB_DONE) {
        search_file_pair(&search->rules, &thread->worker, &thread->entry, &second, &thread->tally);
    } else {
        file_output_report(output, MESSAGE_ERROR, buffer_text(&thread->entry.name),
                           "the other file of the pair is excluded");
    }
    buffer_free(&second.name);
    file_output_close(output);
    return JOB_DONE;
}

struct search_outcome search_run(const struct search_settings *settings, struct searcher *searcher,
                                 struct output_format *format) {
    struct search search = {
        .rules = {.gate = settings->gate,
                  .unwrap = settings->unwrap,
                  .block_size = settings->block_size,
                  .several_operands =
                      (settings->walk->operand_count > 1 || settings->walk->is_listed) &&
                      !settings->reads_in_step,
                  .listener = settings->listener},
        .searcher = searcher,
        .format = format,
        .output = ordered_output_new(settings->output),
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    file_rules_avoid_output(&search.rules, settings->refuses_own_output,
                            settings->skips_own_output);
    decoder_memory_prepare(settings->unwrap.max_decoder_memory, settings->threads);
    const struct pool_callbacks callbacks = {
        start_thread, settings->reads_in_step ? search_pair : search_next_file, end_thread, &search,
        !settings->one_file_at_a_time && !settings->reads_in_step};
    search.rules.unwrap.pool = search.pool = thread_pool_new(settings->threads, &callbacks);
    search.files = file_queue_new(settings->walk, search.pool);
    static const atomic_bool always = true;
    file_queue_read_ahead(search.files, settings->gate ? &settings->gate->is_open : &always);
    thread_pool_run(search.pool);
    file_queue_free(search.files);
    thread_pool_free(search.pool);

    struct buffer summary = {0};
    format->finish(format, &summary);
    const bool had_error = ordered_output_finish(search.output, buffer_bytes(&summary));
    buffer_free(&summary);
    return (struct search_outcome){search.tally, had_error};
}
