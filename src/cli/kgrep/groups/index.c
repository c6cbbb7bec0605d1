/* The index of a tree. */
#include "cli/kgrep/groups/groups.h"

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "build-index", "make or update the index of a directory, or of .",
                .age = SINCE_0_3, SETS(index_action, INDEX_BUILD)),
    OPTION_FLAG(NO_LETTER, "remove-index", "delete that index", .age = SINCE_0_3,
                SETS(index_action, INDEX_REMOVE)),
    OPTION_FLAG(NO_LETTER, "index", "skip the files that an index rules out, as kg does",
                .age = SINCE_0_3, SETS(settings.uses_index, true)),
    OPTION_FLAG(NO_LETTER, "no-index", "read every file", .age = SINCE_0_3,
                SETS(settings.uses_index, false)),
};

const struct option_group index_options = {"Index", options, COUNT_OF(options), NULL};
