#include "cli/kgrep/request.h"

#include <stdlib.h>
#include <unistd.h>

void request_init(struct request *request) {
    *request = (struct request){0};
    request->settings = (struct settings){
        .query.rules.eol = '\n',
        .unwrap = UNWRAP_DEFAULTS,
        .style.group_separator = "--",
        .style.terminal = isatty(STDOUT_FILENO),
        .format = line_format,
        .lines.max_count = UINT64_MAX,
        .sampling.size = DEFAULT_SAMPLE_SIZE,
        .block_size = DEFAULT_BLOCK_SIZE,
        .lines.max_line = DEFAULT_MAX_LINE,
    };
}

void request_free(struct request *request) {
    free(request->patterns.items);
    free(request->required.items);
    free(request->excluded.items);
    type_table_free(&request->types);
    free(request->type_choices.items);
}
