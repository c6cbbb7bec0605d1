#include "search/files/file_search.h"

#include "base/clock.h"
#include "search/files/file_gate.h"
#include "search/schedule/file_queue.h"

#include <errno.h>
#include <unistd.h>

uint64_t file_search_text(struct file_search *search, const struct text *text,
                          enum packing packing) {
    struct worker *worker = search->worker;
    const struct text_listener *listener = &search->rules->listener;
    const double start = listener->hear ? clock_seconds() : 0;
    const struct text_outcome outcome = worker->searcher->search(worker->searcher, worker, text);
    search->searched = packing == UNPACKED ? 0 : text->skipped + outcome.bytes;
    const bool selected = outcome.selected > 0;
    if (outcome.skipped || (packing >= LEFT_PACKED && !selected)) {
        ++*(packing == UNREAD_DOCUMENT ? &search->tally->documents
            : packing == LEFT_PACKED   ? &search->tally->packed
                                       : &search->tally->binary);
        return NOT_STOPPED;
    }
    const bool unpacked = packing == UNPACKED;
    text_tally_add(search->tally, &(struct text_tally){.searched = 1,
                                                       .selected = selected,
                                                       .matched = outcome.matched,
                                                       .unpacked = unpacked,
                                                       .unpacked_selected = unpacked && selected});
    if (listener->hear) {
        listener->hear(listener->context, worker->output.turn, text->name, &outcome,
                       clock_seconds() - start);
    }
    return outcome.stopped_at;
}

static enum packing packing_of(const struct file_search *search, const struct text *text) {
    const struct bytes head = {text->head, text->head_length};
    return !search->entry->keep_packed || search->rules->unwrap.only_marks ? NEVER_PACKED
           : unwrap_seems_document(head)                                   ? UNREAD_DOCUMENT
           : unwrap_is_packed(head)                                        ? LEFT_PACKED
                                                                           : NEVER_PACKED;
}

static bool visit_text(void *context, const struct text_source *source) {
    struct file_search *search = context;
    struct worker *worker = search->worker;
    struct text text = text_in_entry(search->rules, search->entry, source->name, source->is_member);
    text.stream = source->stream;
    text.live = source->live;
    text.size = source->size_hint;
    text.skipped = source->skipped;
    text.mark = source->mark;
    text.origin = source->converted && !source->unpacked ? ORIGIN_TRANSCODED
                  : !source->keeps_offsets               ? ORIGIN_PACKED
                  : source->live                         ? ORIGIN_STREAM
                                                         : text.origin;
    text_read_head(&text, search->head, worker->head_capacity);
    const uint64_t stopped_at =
        search->take_text(search, &text, source->unpacked ? UNPACKED : packing_of(search, &text));
    if (source->keeps_offsets) {
        search->stopped_at = stopped_at;
    }
    if (source->live) {
        file_output_flush(&worker->output);
    }
    return true;
}

static void visit_problem(void *context, enum severity severity, const char *name,
                          const char *cause) {
    struct file_output *output = &((const struct file_search *)context)->worker->output;
    file_output_report(output, severity == SEVERITY_ERROR ? MESSAGE_ERROR : MESSAGE_WARNING, name,
                       "%s", cause);
}

static bool has_turn(void *context, bool waits) {
    return file_output_has_turn(&((const struct file_search *)context)->worker->output, waits);
}

static void search_wrapped(struct file_search *search, const struct open_file *file) {
    if (!file->regular) {
        /* Its lines must show as they come, and it may be the same pipe as an earlier operand. */
        file_output_flush(&search->worker->output);
    }
    const struct text_visitor visitor = {visit_text, visit_problem, search, has_turn};
    struct unwrap_options options = search->rules->unwrap;
    options.unread_documents = &search->tally->unread_documents;
    unwrap(file, &options, &visitor);
}

/* Most files are plain text, which is read directly and by many threads. */
static void search_regular(struct file_search *search, struct open_file *file) {
    const struct worker *worker = search->worker;
    const struct unwrap_options *options = &search->rules->unwrap;
    struct text text = text_in_entry(search->rules, search->entry, file->name, false);
    text.file = file;
    text.size = file->size;
    text.bytes_read = options->bytes_read;
    if (search->read_early > 0) {
        text.head = search->head;
        text.head_length = search->read_early;
        text.head_is_all = search->read_early < worker->head_capacity;
    } else {
        text_read_head(&text, search->head,
                       file->only_members ? UNWRAP_HEAD_SIZE : worker->head_capacity);
    }
    if (text.head_error == ESPIPE) {
        file->regular = false;
    } else if (text.head_error ||
               (unwrap_is_plain((struct bytes){text.head, text.head_length}, options) &&
                !unwrap_heeds_name(file, options))) {
        if (!file->only_members) {
            search->stopped_at = search->take_text(search, &text, NEVER_PACKED);
        }
        return;
    }
    search_wrapped(search, file);
}

/* Like GNU grep, starts where standard input stands and leaves it after what was used, so that a
 * script can go on from the line that -m stopped at. */
static void search_seekable_input(struct file_search *search, struct open_file *file) {
    file_output_flush(&search->worker->output);
    const off_t position = lseek(file->fd, 0, SEEK_CUR);
    file->start = position > 0 ? (uint64_t)position : 0;
    file->size -= file->start < file->size ? file->start : file->size;
    search_regular(search, file);
    /* A file in /proc claims to be empty. */
    const uint64_t end = file->size > 0 ? file->size : search->searched;
    lseek(file->fd, (off_t)(file->start + (search->stopped_at < end ? search->stopped_at : end)),
          SEEK_SET);
}

static bool avoids_output(const struct file_search *search) {
    return search->rules->refuses_output ||
           (search->rules->skips_output && search->entry->in_directory);
}

/* As fstat, for the kind and the size. Most files of a tree are small and known to be regular, so
 * one read tells the rest, and saves one of the four system calls that each takes. A read that
 * stops on the edge of a block may have met an error, and is made again in the usual way. */
static bool examine(struct file_search *search, int fd, struct stat *status) {
    enum { SMALLEST_BLOCK = 512 };
    const struct worker *worker = search->worker;
    if (search->entry->is_on_disk && !search->entry->only_members && !avoids_output(search)) {
        const ssize_t got = pread(fd, search->head, worker->head_capacity, 0);
        if (got == (ssize_t)worker->head_capacity) {
            search->read_early = (size_t)got;
        } else if (got > 0 && got % SMALLEST_BLOCK != 0) {
            search->read_early = (size_t)got;
            *status = (struct stat){.st_mode = S_IFREG, .st_size = got};
            return true;
        }
    }
    return fstat(fd, status) == 0;
}

void file_search_run(struct file_search *search) {
    const struct walk_entry *entry = search->entry;
    const char *name = (const char *)entry->name.data;
    const int fd = search->fd;
    struct file_output *output = &search->worker->output;
    struct stat status;
    if (!examine(search, fd, &status)) {
        file_output_report(output, MESSAGE_ERROR, name, "%s", strerror(errno));
        return;
    }
    if (avoids_output(search) && is_own_output(search->rules, &status)) {
        if (!entry->only_members && !(search->rules->skips_output && entry->in_directory)) {
            file_output_report(output, MESSAGE_ERROR, name, "input file is also the output");
        }
        return;
    }

    /* A directory is read like a file, so that the error is followed by its count or name. */
    search->tally->directories += S_ISDIR(status.st_mode);
    struct open_file file = {
        .fd = fd,
        .name = name,
        .regular = S_ISREG(status.st_mode) || S_ISDIR(status.st_mode),
        .size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0,
        .only_members = entry->only_members,
        .keep_packed = entry->keep_packed,
    };
    if (!file.regular) {
        search_wrapped(search, &file);
    } else if (entry->is_standard_input) {
        search_seekable_input(search, &file);
    } else {
        search_regular(search, &file);
    }
}

/* What has been found must not wait behind an open that blocks. */
static int open_entry(struct walk_entry *entry, struct file_output *output) {
    int fd = walk_entry_open(entry, false);
    if (fd < 0 && errno == EWOULDBLOCK) {
        file_output_flush(output);
        fd = walk_entry_open(entry, true);
    }
    return fd;
}

bool file_search_open(struct file_search *search, struct walk_entry *entry) {
    struct file_output *output = &search->worker->output;
    search->entry = entry;
    search->stopped_at = NOT_STOPPED;
    search->fd = -1;
    if (report_walk_problem(output, entry)) {
        search->tally->unreadable += entry->error != 0;
        return false;
    }
    const char *name = buffer_text(&entry->name);
    search->fd = open_entry(entry, output);
    /* A file that was opened only in case it is an archive may be absent. */
    if (search->fd < 0 && (!entry->only_members || !entry->in_directory)) {
        file_output_report(output, MESSAGE_ERROR, name, "%s", strerror(errno));
        search->tally->unreadable++;
    }
    return search->fd >= 0;
}

void file_search_close(const struct file_search *search) {
    if (search->fd >= 0 && !search->entry->is_standard_input) {
        close(search->fd);
    }
}

void search_file(const struct file_rules *rules, struct worker *worker, struct walk_entry *entry,
                 struct text_tally *tally) {
    struct text_tally own = {0};
    struct file_search search = {.rules = rules,
                                 .worker = worker,
                                 .tally = &own,
                                 .head = worker->head,
                                 .take_text = file_search_text};
    if (!file_gate_stops(rules, worker, entry, &own) && file_search_open(&search, entry)) {
        file_search_run(&search);
        if (rules->gate && rules->gate->after) {
            rules->gate->after(rules->gate, worker, search.fd, &own);
        }
        file_search_close(&search);
    }
    text_tally_add(tally, &own);
}
