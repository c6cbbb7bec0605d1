#include "cli/kgrep/indexing.h"

#include "base/alloc.h"
#include "base/sandbox/sandbox.h"
#include "cli/kgrep/file_run.h"
#include "index/chunker.h"
#include "index/index_place.h"
#include "output/report/progress.h"
#include "search/indexed/index_builder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

/* Bytes of new filters that a build keeps in memory. */
#define MOST_HELD_FILTERS (64 * MIB)

static const char *tree_of(const struct settings *settings) {
    return settings->walk.operand_count > 0 ? settings->walk.operands[0] : ".";
}

static bool tells_of_unmatched(const struct settings *settings) {
    const bool counts = settings->format == count_format || settings->format == match_count_format;
    return settings->json || settings->style.totals != TOTALS_NONE ||
           settings->format == other_names_format || (counts && !settings->style.omits_zero_counts);
}

static const char *obstacle_in_options(const struct settings *settings) {
    const struct line_options *lines = &settings->lines;
    return lines->invert || lines->passthru         ? "lines that do not match are wanted"
           : settings->query.tolerance.limit > 0    ? "near matches are wanted"
           : settings->query.normalize              ? "other normal forms are wanted"
           : settings->unwrap.null_data             ? "lines end in NULs"
           : lines->max_line < LONGEST_INDEXED_LINE ? "a line might be too long for --max-line"
           : settings->query.tuning.engine == ENGINE_PCRE2 ? "PCRE2 might give up on any line"
                                                           : NULL;
}

struct file_gate *index_gate_for(const struct settings *settings, const char **obstacle) {
    const bool has_files =
        settings->walk.operand_count > 0 || settings->walk.directory_action == DIRECTORIES_RECURSE;
    const char *in_options = obstacle_in_options(settings);
    const bool is_measured = settings->stats != REPORT_NONE;
    /* Only a report needs to know whether an index that cannot be used is there. */
    if (!settings->uses_index || !has_files || (in_options && !is_measured)) {
        return NULL;
    }
    return index_gate_new(
        &(struct index_gate_setup){.path = tree_of(settings),
                                   .query = &settings->query,
                                   .unwrap = &settings->unwrap,
                                   .binary_action = settings->lines.binary_action,
                                   .tells_of_unmatched = tells_of_unmatched(settings),
                                   .is_measured = is_measured,
                                   .no_messages = settings->no_messages,
                                   .obstacle = in_options},
        obstacle);
}

/* Damage must be known before any file is passed over, since it then has to be read. */
static const char *check_buckets(const struct index_reader *reader) {
    uint8_t *bucket = xmalloc((size_t)reader->header.bucket_size, 1);
    const char *flaw = NULL;
    for (size_t i = 0; i < BUCKETS && !flaw; i++) {
        flaw = index_reader_bucket(reader, i, bucket);
    }
    free(bucket);
    return flaw;
}

/* Returns whether there is an old index that is whole. It is then to be closed. */
static bool open_old(struct index_reader *old, const struct index_place *place, bool no_messages) {
    const int fd = index_place_open(place);
    if (fd < 0) {
        return false;
    }
    const char *flaw = index_reader_open(old, fd, place->root);
    flaw = flaw ? flaw : index_reader_load(old);
    flaw = flaw ? flaw : check_buckets(old);
    if (flaw) {
        index_reader_close(old);
    }
    if (flaw && !no_messages) {
        diag_named(place->path, "warning: the index is built afresh, since %s", flaw);
    }
    return !flaw;
}

/* Every member is indexed, and no file is opened for its name, since the index records neither
 * choice. */
static struct search_outcome read_files(const struct settings *settings,
                                        struct index_writer *writer,
                                        const struct index_reader *old) {
    struct settings own = *settings;
    own.unwrap.files = own.unwrap.directories = NULL;
    own.unwrap.paths = NULL;
    own.unwrap.opens_brotli = false;
    own.progress |= !settings->no_progress && hints_are_shown();
    struct file_run run = {.format = silent_format(&settings->style)};
    run.searcher = index_builder_new(
        &(struct index_builder_setup){writer, old, &own.unwrap, settings->lines.binary_action},
        &run.gate);
    return search_files(&own, run);
}

static void print_totals(const struct index_totals *totals, uint64_t changing) {
    struct buffer size = {0};
    append_size(&size, (double)totals->bytes);
    printf("%" PRIu64 " file%s in an index of %s; %" PRIu64 " read now", totals->files,
           totals->files == 1 ? "" : "s", buffer_text(&size), totals->new_files);
    if (totals->opaque_files + changing > 0) {
        printf(", and %" PRIu64 " will be searched in any case", totals->opaque_files + changing);
    }
    putchar('\n');
    buffer_free(&size);
}

static enum exit_status write_draft(const struct settings *settings,
                                    const struct index_place *place, struct index_draft *draft) {
    sandbox_enter();
    struct index_reader reader;
    const struct index_reader *old =
        open_old(&reader, place, settings->no_messages) ? &reader : NULL;
    struct index_writer *writer = index_writer_new(old, MOST_HELD_FILTERS);
    const struct search_outcome outcome = read_files(settings, writer, old);

    struct index_totals totals;
    struct buffer error = {0};
    const bool is_whole = index_writer_finish(writer, draft->fd, place->root, &totals, &error);
    const int late_error = index_draft_end(draft, is_whole);
    if (!is_whole || late_error) {
        diag_named(place->path, "cannot write the index: %s",
                   is_whole ? strerror(late_error) : buffer_text(&error));
    } else if (settings->format != quiet_format) {
        print_totals(&totals, outcome.texts.unindexed);
    }
    buffer_free(&error);
    index_writer_free(writer);
    if (old) {
        index_reader_close(&reader);
    }
    return is_whole && !late_error && !outcome.had_error ? STATUS_SUCCESS : STATUS_TROUBLE;
}

enum exit_status build_index(const struct settings *settings) {
    enum exit_status status = STATUS_TROUBLE;
    struct index_place place;
    struct index_draft draft;
    const char *cause = index_place_of(&place, tree_of(settings), false);
    if (cause) {
        diag_named(tree_of(settings), "%s", cause);
    } else if ((cause = index_draft_begin(&draft, &place))) {
        diag_named(place.path, "cannot write the index: %s", cause);
    } else {
        status = write_draft(settings, &place, &draft);
    }
    index_place_free(&place);
    return status;
}

enum exit_status remove_index(const struct settings *settings) {
    struct index_place place;
    const char *blamed = tree_of(settings);
    const char *cause = index_place_of(&place, blamed, true);
    if (!cause && !index_place_remove(&place)) {
        blamed = errno == ENOENT ? blamed : place.path;
        cause = errno == ENOENT ? "this directory has no index of its own" : strerror(errno);
    }
    if (cause) {
        diag_named(blamed, "%s", cause);
    }
    index_place_free(&place);
    return cause ? STATUS_TROUBLE : STATUS_SUCCESS;
}
