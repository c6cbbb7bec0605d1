/* From one entry of the walk to the texts in it, each of which goes to the searcher. */
#pragma once

#include "search/files/file_rules.h"
#include "search/files/tally.h"

/* Opens the entry and searches every text in it. Adds them to the tally. */
void search_file(const struct file_rules *rules, struct worker *worker, struct walk_entry *entry,
                 struct text_tally *tally);

enum packing { NEVER_PACKED, UNPACKED, LEFT_PACKED, UNREAD_DOCUMENT };

/* The steps of search_file, for a caller that does something else with the texts. It sets the first
 * group of fields. */
struct file_search {
    const struct file_rules *rules;
    struct worker *worker;
    struct text_tally *tally;
    uint8_t *head; /* room for the worker's head_capacity */
    uint64_t (*take_text)(struct file_search *search, const struct text *text,
                          enum packing packing);

    const struct walk_entry *entry;
    int fd;
    uint64_t stopped_at; /* the offset in the file at which -m stopped, or NOT_STOPPED */
    uint64_t searched;   /* the offset that the search of a text has reached */
    size_t read_early;   /* bytes of the file that are already in the head */
};

/* Returns whether the entry is open. If not, it has said why. */
bool file_search_open(struct file_search *search, struct walk_entry *entry);

/* Gives each text of the open file to take_text. */
void file_search_run(struct file_search *search);

/* The usual take_text. Returns the offset in the text at which -m stopped, or NOT_STOPPED. */
uint64_t file_search_text(struct file_search *search, const struct text *text,
                          enum packing packing);

void file_search_close(const struct file_search *search);
