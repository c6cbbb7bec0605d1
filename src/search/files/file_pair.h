/* Two files that are read in step. */
#pragma once

#include "search/files/file_search.h"

/* As search_file, for files of one text each. The searcher gets the second as the first's mate. */
void search_file_pair(const struct file_rules *rules, struct worker *worker,
                      struct walk_entry *first_entry, struct walk_entry *second_entry,
                      struct text_tally *tally);
