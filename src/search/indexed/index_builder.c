/* Threads: struct index_builder is fixed. Each thread has a file_job of its own as its state. */
#include "search/indexed/index_builder.h"

#include "base/alloc.h"
#include "index/chunker.h"
#include "search/indexed/reading.h"
#include "search/lines/binary_data.h"
#include "search/schedule/pipeline.h"

#include <signal.h>
#include <unistd.h>

struct index_builder {
    struct searcher base;
    struct file_gate gate;
    struct index_builder_setup setup;
    uint64_t start_time;
};

struct file_job {
    struct chunker chunker;
    bool is_begun; /* the gate has passed a file that can be indexed */
    struct indexed_file file;
    bool is_on_disk;
    bool has_nul; /* in the text being read */
    int error;
};

static const struct index_builder *builder_of(const struct worker *worker) {
    return (const struct index_builder *)worker->searcher;
}

static bool is_being_written(const struct walk_entry *entry) {
    const int fd = walk_entry_peek(entry);
    const bool is_written = fd >= 0 && has_writer(fd);
    if (fd >= 0) {
        close(fd);
    }
    return is_written;
}

static enum gate_verdict begin_file(struct file_gate *gate, struct worker *worker,
                                    const struct walk_entry *entry, const struct stat *status,
                                    struct text_tally *tally) {
    (void)gate;
    const struct index_builder *builder = builder_of(worker);
    const struct index_builder_setup *setup = &builder->setup;
    struct file_job *job = worker->state;
    const struct stamp stamp = stamp_of(status);
    const struct reading_options reading = reading_for(entry, setup->unwrap, setup->binary_action);
    const struct indexed_file *old = setup->old ? index_reader_find(setup->old, &stamp) : NULL;
    job->is_begun = false;
    if (old && is_read_alike(old, &reading)) {
        index_writer_keep(setup->writer, old);
        return GATE_STOPS;
    }
    if (!stamp_settle(&stamp, builder->start_time) || is_being_written(entry)) {
        tally->unindexed++;
        return GATE_STOPS;
    }
    job->is_begun = true;
    job->file = (struct indexed_file){.stamp = stamp, .reading = reading_digest(&reading)};
    job->is_on_disk = entry->is_on_disk;
    chunker_begin_file(&job->chunker);
    return GATE_PASSES;
}

static bool deliver(void *context, struct worker *worker, const struct block *block) {
    (void)worker;
    struct file_job *job = context;
    job->has_nul = job->has_nul || memchr(block->data, '\0', block->length);
    job->error = block->error;
    chunker_add(&job->chunker, (struct bytes){block->data, block->length}, block->last);
    return true;
}

static bool is_ordinary(const struct text *text, const struct unwrap_options *unwrap) {
    return text->file && !unwrap->encoding &&
           unwrap_is_plain((struct bytes){text->head, text->head_length},
                           &(struct unwrap_options){.documents = true});
}

static struct text_outcome index_text(struct searcher *searcher, struct worker *worker,
                                      const struct text *text) {
    const struct index_builder *builder = (const struct index_builder *)searcher;
    struct file_job *job = worker->state;
    const bool skips_binary = skips_if_binary(text, builder->setup.binary_action);
    const struct text_outcome outcome = {.stopped_at = NOT_STOPPED,
                                         .skipped = skips_binary && has_binary_head(text)};
    if (!job->is_begun) {
        return outcome;
    }
    uint64_t *facts = &job->file.facts;
    *facts |= text->is_member ? FILE_HAS_MEMBERS : 0U;
    if (outcome.skipped) {
        return outcome;
    }
    job->has_nul = false;
    pipeline_run(worker, text, &(struct stages){.deliver = deliver, .context = job}, false);
    if (job->error) {
        file_output_report(&worker->output, MESSAGE_ERROR, text->name, "%s", strerror(job->error));
    }
    *facts |= !job->has_nul && is_ordinary(text, builder->setup.unwrap) ? FILE_IS_ORDINARY : 0U;
    *facts |= text->mark.length > 0 ? FILE_IS_NOT_UTF8 | FILE_IS_BEYOND_ASCII : 0U;
    /* A search says that it skips the rest after a late NUL. */
    *facts |= job->has_nul && skips_binary ? FILE_IS_OPAQUE : 0U;
    return outcome;
}

static void end_file(struct file_gate *gate, struct worker *worker, int fd,
                     const struct text_tally *tally) {
    (void)gate;
    struct file_job *job = worker->state;
    struct indexed_file file = job->file;
    struct stat status;
    const bool was_begun = job->is_begun;
    job->is_begun = false;
    if (!was_begun || fstat(fd, &status) != 0) {
        return;
    }
    const struct stamp stamp = stamp_of(&status);
    const bool is_told = stamps_equal(&stamp, &file.stamp) &&
                         (job->is_on_disk || keeps_stamps(fd)) && !worker->output.had_message &&
                         tally->unread_documents == 0 &&
                         tally->searched + tally->binary <= UINT32_MAX;
    file.searched_texts = (uint32_t)tally->searched;
    file.binary_texts = (uint32_t)tally->binary;
    file.facts |= (is_told ? 0U : FILE_IS_OPAQUE) | (tally->unpacked > 0 ? FILE_IS_UNPACKED : 0U) |
                  (tally->packed > 0 ? FILE_IS_LEFT_PACKED : 0U) |
                  (tally->documents > 0 ? FILE_IS_UNREAD_DOCUMENT : 0U);
    chunker_end_file(&job->chunker, file);
}

static void *new_job(const struct searcher *searcher) {
    struct file_job *job = xcalloc(1, sizeof *job);
    job->chunker.writer = ((const struct index_builder *)searcher)->setup.writer;
    return job;
}

static void free_job(void *job) {
    chunker_free(&((struct file_job *)job)->chunker);
    free(job);
}

static void destroy(struct searcher *searcher) {
    free(searcher);
}

struct searcher *index_builder_new(const struct index_builder_setup *setup,
                                   struct file_gate **gate) {
    sigaction(SIGIO, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    struct index_builder *builder = xmalloc(1, sizeof *builder);
    *builder = (struct index_builder){
        .base = {new_job, free_job, index_text, destroy, {sizeof(struct block), NULL}},
        .gate = {.judge = begin_file, .after = end_file},
        .setup = *setup,
        .start_time = stamp_clock(),
    };
    *gate = &builder->gate;
    return &builder->base;
}
