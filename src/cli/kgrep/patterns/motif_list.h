/* From -e, -f, --and and --not to the motifs of --sequences. */
#pragma once

#include "cli/kgrep/patterns/patterns.h"
#include "cli/kgrep/settings.h"

/* All zeros is empty. */
struct motif_list {
    struct motif *items; /* within the texts, or the patterns of the query's conditions */
    size_t count;
    size_t capacity;
    struct buffer *texts; /* one for each source */
    size_t text_count;
};

/* Reads the sources, adds the conditions of settings->query, and points settings->motifs at the
 * result. A file whose first line is a header is FASTA, and gives its records' names to the motifs.
 * In any other each line that is not blank is a motif, and its own name. */
void motif_list_load(struct motif_list *list, const struct pattern_sources *sources,
                     struct settings *settings);
void motif_list_free(struct motif_list *list);
