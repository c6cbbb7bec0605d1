/* Options that make no sense together. Each function ends the program at the first such pair. */
#pragma once

#include "cli/kgrep/request.h"

/* Those beside --sequences, --bed, --mismatches and --errors. `defaults` is the request as it was
 * before the command line: what kg or its file of options sets is not refused, and has no effect.
 */
void refuse_clashes_with_mode(const struct request *request, const struct request *defaults);

/* The others, which matter only when there is a search. */
void refuse_clashes_in_search(const struct request *request);

/* For --build-index and --remove-index. */
void refuse_clashes_in_indexing(const struct request *request);
