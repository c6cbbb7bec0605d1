#include "search/file_search.h"

#include "base/clock.h"
#include "search/schedule/file_queue.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct file_search {
    const struct file_rules *rules;
    struct worker *worker;
    const struct walk_entry *entry;
    struct text_tally *tally;
    uint64_t stopped_at; /* the offset in the file at which -m stopped, or NOT_STOPPED */
    uint64_t searched;   /* the offset that the search of a text has reached */
    size_t read_early;   /* bytes of the file that are already in the head */
    uint8_t *head;       /* room for the worker's head_capacity */
    int fd;

    /* For two files that are read in step. The second is visited within the text of the first. */
    struct file_search *second;
    const struct text *first_text;
    size_t text_count;
};

void text_tally_add(struct text_tally *total, const struct text_tally *part) {
    total->searched += part->searched;
    total->selected += part->selected;
    total->matched += part->matched;
    total->unpacked += part->unpacked;
    total->unpacked_selected += part->unpacked_selected;
    total->binary += part->binary;
    total->packed += part->packed;
    total->documents += part->documents;
    total->unread_documents += part->unread_documents;
    total->unreadable += part->unreadable;
    total->directories += part->directories;
    total->ruled_out += part->ruled_out;
    total->ruled_out_texts += part->ruled_out_texts;
    total->unindexed += part->unindexed;
}

static struct text new_text(const struct file_search *search, const char *name, bool is_member) {
    return (struct text){
        .name = name,
        .among_several =
            is_member || search->entry->in_directory || search->rules->several_operands,
        .origin = search->entry->is_standard_input ? ORIGIN_STREAM : ORIGIN_FILE,
        .is_member = is_member,
        .is_named = !search->entry->in_directory,
        .block_size = search->rules->block_size,
    };
}

enum packing { NEVER_PACKED, UNPACKED, LEFT_PACKED, UNREAD_DOCUMENT };

static uint64_t run_searcher(struct file_search *search, const struct text *text,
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

static void search_descriptor(struct file_search *search);

/* Visits a file of a pair, which must have one text. */
static void search_one_text(struct file_search *search) {
    struct file_output *output = &search->worker->output;
    search_descriptor(search);
    if (search->text_count > 1 || (search->text_count == 0 && !output->had_error)) {
        file_output_report(output, MESSAGE_ERROR, (const char *)search->entry->name.data,
                           "--paired takes one file for each mate, but this holds %zu",
                           search->text_count);
    }
}

/* Returns the offset in the text at which -m stopped, or NOT_STOPPED. */
static uint64_t search_text(struct file_search *search, const struct text *text,
                            enum packing packing) {
    if (!search->second && !search->first_text) {
        return run_searcher(search, text, packing);
    }
    if (++search->text_count == 1 && search->second) {
        search->second->first_text = text;
        search_one_text(search->second);
    } else if (search->text_count == 1) {
        struct text pair = *search->first_text;
        pair.mate = text;
        run_searcher(search, &pair, packing);
    }
    return NOT_STOPPED;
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
    struct text text = new_text(search, source->name, source->is_member);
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
        search_text(search, &text, source->unpacked ? UNPACKED : packing_of(search, &text));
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
    struct text text = new_text(search, file->name, false);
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
            search->stopped_at = search_text(search, &text, NEVER_PACKED);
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

void file_rules_avoid_output(struct file_rules *rules, bool refuses, bool skips) {
    struct stat status;
    if ((refuses || skips) && fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode)) {
        rules->refuses_output = refuses;
        rules->skips_output = skips;
        rules->output_device = status.st_dev;
        rules->output_inode = status.st_ino;
    }
}

static bool avoids_output(const struct file_search *search) {
    return search->rules->refuses_output ||
           (search->rules->skips_output && search->entry->in_directory);
}

static bool is_output(const struct file_rules *rules, const struct stat *status) {
    return status->st_dev == rules->output_device && status->st_ino == rules->output_inode;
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

static void search_descriptor(struct file_search *search) {
    const struct walk_entry *entry = search->entry;
    const char *name = (const char *)entry->name.data;
    const int fd = search->fd;
    struct file_output *output = &search->worker->output;
    struct stat status;
    if (!examine(search, fd, &status)) {
        file_output_report(output, MESSAGE_ERROR, name, "%s", strerror(errno));
        return;
    }
    if (avoids_output(search) && is_output(search->rules, &status)) {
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

/* Returns whether the entry is open. If not, it has said why. */
static bool open_search(struct file_search *search, struct walk_entry *entry) {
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

static void close_search(const struct file_search *search) {
    if (search->fd >= 0 && !search->entry->is_standard_input) {
        close(search->fd);
    }
}

/* Returns whether the gate has dealt with the entry. */
static bool is_stopped(struct file_search *search, struct walk_entry *entry) {
    struct file_gate *gate = search->rules->gate;
    struct stat status;
    if (!gate || gate->is_open || walk_entry_is_problem(entry) || entry->only_members ||
        !walk_entry_stat(entry, &status) || !S_ISREG(status.st_mode) ||
        is_output(search->rules, &status)) {
        return false;
    }
    const enum gate_verdict verdict =
        gate->judge(gate, search->worker, entry, &status, search->tally);
    if (verdict == GATE_STOPS_PLAIN_TEXT) {
        struct sink *sink = search->worker->sink;
        search->entry = entry;
        const struct text text = new_text(search, buffer_text(&entry->name), false);
        struct text_info info = text_info_of(&text);
        info.size = (uint64_t)status.st_size;
        sink->text_begin(sink, &info);
        sink->text_end(sink,
                       &(struct text_result){.bytes = info.size, .binary_offset = NOT_BINARY});
    }
    if (verdict != GATE_PASSES) {
        walk_entry_pass(entry);
    }
    return verdict != GATE_PASSES;
}

void search_file(const struct file_rules *rules, struct worker *worker, struct walk_entry *entry,
                 struct text_tally *tally) {
    struct text_tally own = {0};
    struct file_search search = {
        .rules = rules, .worker = worker, .tally = &own, .head = worker->head};
    if (!is_stopped(&search, entry) && open_search(&search, entry)) {
        search_descriptor(&search);
        if (rules->gate && rules->gate->after) {
            rules->gate->after(rules->gate, worker, search.fd, &own);
        }
        close_search(&search);
    }
    text_tally_add(tally, &own);
}

static bool is_same_file(int first_fd, int second_fd) {
    struct stat first;
    struct stat second;
    return fstat(first_fd, &first) == 0 && fstat(second_fd, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

void search_file_pair(const struct file_rules *rules, struct worker *worker,
                      struct walk_entry *first_entry, struct walk_entry *second_entry,
                      struct text_tally *tally) {
    struct file_search second = {.rules = rules,
                                 .worker = worker,
                                 .tally = tally,
                                 .head = block_memory(worker->head_capacity)};
    struct file_search first = {
        .rules = rules, .worker = worker, .tally = tally, .head = worker->head, .second = &second};
    /* Both are opened before either is read, as a program that writes to two FIFOs expects. */
    const bool has_first = open_search(&first, first_entry);
    const bool has_both = open_search(&second, second_entry) && has_first;
    if (has_both && is_same_file(first.fd, second.fd)) {
        file_output_report(&worker->output, MESSAGE_ERROR, buffer_text(&second_entry->name),
                           "the same file is given for both mates");
    } else if (has_both) {
        search_one_text(&first);
    }
    close_search(&first);
    close_search(&second);
    free(second.head);
}
