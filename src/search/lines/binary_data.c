#include "search/lines/binary_data.h"

#include "match/lines.h"
#include "search/schedule/worker.h"

#define RIPGREP_BUFFER (64 * KIB)

/* ripgrep first reads three bytes, for a byte-order mark, and then fills its buffer from the start
 * of the line that is unfinished. */
static size_t start_of_read(struct bytes head, size_t nul) {
    size_t start = 0;
    for (size_t end = strlen(UTF8_MARK); end <= nul;) {
        const size_t next = line_start(head, start, end, '\n');
        end = next > start || end < RIPGREP_BUFFER ? next + RIPGREP_BUFFER
                                                   : start + 3 * (end - start);
        start = next;
    }
    return start;
}

struct early_nul find_early_nul(const struct text *text, enum nul_rule rule) {
    const size_t reach = rule == NULS_AS_GREP   ? SHORTEST_HEAD
                         : rule == NULS_BY_LINE ? RIPGREP_BUFFER
                                                : text->block_size;
    const struct bytes head = {text->head, min_size(text->head_length, reach)};
    const uint8_t *nul = memchr(head.data, '\0', head.length);
    if (!nul) {
        return (struct early_nul){NOT_BINARY, UINT64_MAX};
    }
    const size_t at = (size_t)(nul - head.data);
    return (struct early_nul){text->skipped + at,
                              rule == NULS_BY_READ ? start_of_read(head, at) : 0};
}
