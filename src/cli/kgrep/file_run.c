#include "cli/kgrep/file_run.h"

#include "base/diag.h"
#include "output/report/progress.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* For --progress: the operands' total size, or 0 unless all are regular files. */
static uint64_t total_size(const struct walk_options *walk) {
    uint64_t total = 0;
    for (size_t i = 0; i < max_size(walk->operand_count, 1); i++) {
        struct stat status;
        const char *name = walk->operand_count > 0                         ? walk->operands[i]
                           : walk->directory_action == DIRECTORIES_RECURSE ? "."
                                                                           : "-";
        if ((strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(name, &status)) != 0 ||
            !S_ISREG(status.st_mode)) {
            return 0;
        }
        total += (uint64_t)status.st_size;
    }
    return total;
}

static bool reads_standard_input(const struct walk_options *walk) {
    bool reads = walk->operand_count == 0 && !walk->is_listed &&
                 walk->directory_action != DIRECTORIES_RECURSE;
    for (size_t i = 0; i < walk->operand_count; i++) {
        reads |= strcmp(walk->operands[i], "-") == 0;
    }
    return reads;
}

struct search_outcome search_files(const struct settings *settings, struct file_run run) {
    const struct output_format *format = run.format;
    struct search_settings search = {
        .walk = &settings->walk,
        .gate = run.gate,
        .unwrap = settings->unwrap,
        .threads = settings->threads,
        .block_size = min_size(settings->block_size, settings->lines.max_line),
        .one_file_at_a_time = run.one_at_a_time,
        .reads_in_step = reads_in_step(settings),
        .refuses_own_output = format->needs.detail == DETAIL_LINES && settings->lines.max_count > 1,
        .skips_own_output = settings->skips_own_output,
        .output = {.watched = settings->line_buffered || settings->style.terminal,
                   .terminal = settings->style.terminal,
                   .no_messages = settings->no_messages},
    };
    if (run.stats) {
        search.listener = stats_listener(run.stats);
    }

    atomic_uint_least64_t bytes_read = 0;
    if (settings->progress ||
        (!settings->no_progress && progress_is_welcome(reads_standard_input(&settings->walk)))) {
        search.unwrap.bytes_read = &bytes_read;
        progress_start(&bytes_read, total_size(&settings->walk), settings->progress);
    }
    const struct search_outcome outcome = search_run(&search, run.searcher, run.format);
    progress_stop();
    const uint64_t unread_documents = outcome.texts.unread_documents;
    if (unread_documents > 0 && !settings->no_messages) {
        diag("warning: %" PRIu64
             " %s searched as XML or raw bytes; to search the text, use --documents",
             unread_documents, unread_documents == 1 ? "document was" : "documents were");
    }
    run.searcher->destroy(run.searcher);
    return outcome;
}
