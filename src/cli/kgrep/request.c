#include "cli/kgrep/request.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void request_init(struct request *request) {
    *request = (struct request){0};
    request->settings = (struct settings){
        .query.rules.eol = '\n',
        .unwrap = UNWRAP_DEFAULTS,
        .style = style_default(),
        .format = line_format,
        .lines.max_count = UINT64_MAX,
        .sampling.size = DEFAULT_SAMPLE_SIZE,
        .block_size = DEFAULT_BLOCK_SIZE,
        .lines.max_line = DEFAULT_MAX_LINE,
    };
}

bool request_has_input(const struct request *request) {
    for (size_t i = 0; i < request->patterns.count; i++) {
        const struct pattern_source *source = &request->patterns.items[i];
        if (source->place == PATTERNS_IN_FILE && strcmp(source->value, "-") == 0) {
            return false;
        }
    }
    struct stat status;
    return fstat(STDIN_FILENO, &status) == 0 &&
           (S_ISFIFO(status.st_mode) || S_ISREG(status.st_mode) || S_ISSOCK(status.st_mode));
}

void request_free(struct request *request) {
    free(request->patterns.items);
    free(request->required.items);
    free(request->excluded.items);
    type_table_free(&request->types);
    free(request->type_choices.items);
    free(request->globs.items);
    text_list_free(&request->file_lists);
}
