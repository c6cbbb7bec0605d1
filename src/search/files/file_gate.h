/* A gate stands between the walk and the regular files, and stops those that need not be opened. */
#pragma once

#include "search/files/file_rules.h"
#include "search/files/tally.h"

/* An implementation embeds it. */
struct file_gate {
    atomic_bool is_open; /* every file passes, and nothing is asked */

    /* Says, from the status that a file has before it is opened, whether it need not be. */
    enum gate_verdict {
        GATE_PASSES,
        GATE_STOPS,
        GATE_STOPS_PLAIN_TEXT, /* the sink is told of a text with no match */
    } (*judge)(struct file_gate *gate, struct worker *worker, const struct walk_entry *entry,
               const struct stat *status, struct text_tally *tally);

    /* Unless NULL, it hears of each file that was opened, with that file's own tally. */
    void (*after)(struct file_gate *gate, struct worker *worker, int fd,
                  const struct text_tally *tally);
};

/* Asks the rules' gate, if there is one. Returns whether that has dealt with the entry. */
bool file_gate_stops(const struct file_rules *rules, struct worker *worker,
                     struct walk_entry *entry, struct text_tally *tally);
