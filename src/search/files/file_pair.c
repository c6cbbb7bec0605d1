/* A text lasts only while it is visited, so the second file is visited within the first's text. */
#include "search/files/file_pair.h"

#include <stdlib.h>

struct mate_search {
    struct file_search base;
    size_t text_count;
    struct mate_search *second;    /* in the first */
    const struct text *first_text; /* in the second */
};

static void search_only_text(struct mate_search *mate) {
    struct file_output *output = &mate->base.worker->output;
    file_search_run(&mate->base);
    if (mate->text_count > 1 || (mate->text_count == 0 && !output->had_error)) {
        file_output_report(output, MESSAGE_ERROR, (const char *)mate->base.entry->name.data,
                           "--paired takes one file for each mate, but this holds %zu",
                           mate->text_count);
    }
}

static uint64_t take_text(struct file_search *search, const struct text *text,
                          enum packing packing) {
    struct mate_search *mate = (struct mate_search *)search;
    if (++mate->text_count == 1 && mate->second) {
        mate->second->first_text = text;
        search_only_text(mate->second);
    } else if (mate->text_count == 1) {
        struct text pair = *mate->first_text;
        pair.mate = text;
        file_search_text(search, &pair, packing);
    }
    return NOT_STOPPED;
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
    const struct file_search common = {.rules = rules,
                                       .worker = worker,
                                       .tally = tally,
                                       .head = worker->head,
                                       .take_text = take_text};
    struct mate_search second = {.base = common};
    struct mate_search first = {.base = common, .second = &second};
    second.base.head = block_memory(worker->head_capacity);
    /* Both are opened before either is read, as a program that writes to two FIFOs expects. */
    const bool has_first = file_search_open(&first.base, first_entry);
    const bool has_both = file_search_open(&second.base, second_entry) && has_first;
    if (has_both && is_same_file(first.base.fd, second.base.fd)) {
        file_output_report(&worker->output, MESSAGE_ERROR, buffer_text(&second_entry->name),
                           "the same file is given for both mates");
    } else if (has_both) {
        search_only_text(&first);
    }
    file_search_close(&first.base);
    file_search_close(&second.base);
    free(second.base.head);
}
