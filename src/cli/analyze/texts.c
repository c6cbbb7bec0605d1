#include "cli/analyze/texts.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "base/escape.h"
#include "cli/named_file.h"

#include <stdlib.h>
#include <unistd.h>

void texts_end_one(struct texts *texts) {
    const size_t start = texts->count > 0 ? texts->spans[texts->count - 1].end : 0;
    if (texts->bytes.length > start) {
        APPEND(texts->spans, texts->count, texts->capacity,
               (struct span){start, texts->bytes.length});
    }
}

static bool take_text(void *context, const struct text_source *source) {
    struct texts *texts = context;
    struct buffer *bytes = &texts->bytes;
    for (size_t count = 1; count > 0; bytes->length += count) {
        if (!buffer_try_reserve(bytes, MIB)) {
            diag_fatal("%s: the text does not fit in memory", texts->name);
        }
        count = source->stream->read(source->stream, bytes->data + bytes->length, MIB);
    }
    texts_end_one(texts);
    return true;
}

static void report_problem(void *context, enum severity severity, const char *name,
                           const char *cause) {
    struct texts *texts = context;
    struct buffer escaped = {0};
    append_escaped(&escaped, name, isatty(STDERR_FILENO));
    diag("%s: %s", buffer_text(&escaped), cause);
    buffer_free(&escaped);
    texts->damaged |= severity == SEVERITY_ERROR;
}

void texts_load(struct texts *texts, const char *path, bool raw) {
    *texts = (struct texts){.name = named_file_name(path)};
    struct unwrap_options options = UNWRAP_DEFAULTS;
    options.raw = raw;
    named_file_unwrap(path, &options,
                      &(struct text_visitor){take_text, report_problem, texts, NULL});
    if (texts->count == 0 && texts->damaged) {
        exit(STATUS_TROUBLE);
    }
    if (texts->count == 0) {
        diag_fatal("%s: the text is empty", texts->name);
    }
}

void texts_free(struct texts *texts) {
    buffer_free(&texts->bytes);
    free(texts->spans);
}
