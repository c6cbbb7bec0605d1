#include "input/provisional.h"

#include "input/carrier.h"
#include "input/encoding/encoding.h"
#include "input/signature.h"
#include "input/stream/fields.h"
#include "input/stream/spool.h"

/* A line that ends in NUL looks like the start of a tar, but must not wait. Padding may. */
static bool is_null_ended_line(struct bytes head) {
    return head.length > 0 && head.length < TAR_BLOCK && head.data[head.length - 1] == '\0' &&
           (head.length == 1 || head.data[head.length - 2] != '\0') &&
           sniff_signature(head, true) == FORMAT_TEXT;
}

enum format identify(struct source *source, size_t least, bool null_data) {
    for (;;) {
        bool more;
        const struct bytes head = source_peek_head(source, least, UNWRAP_HEAD_SIZE, &more);
        const enum format format = sniff(head, more);
        if (format == FORMAT_UNDECIDED && null_data && is_null_ended_line(head)) {
            return FORMAT_TEXT;
        }
        /* Until a line is whole, waiting delays nothing. */
        const bool may_wait =
            more && head.length < ENCODING_SAMPLE_SIZE && !has_byte(head, null_data ? '\0' : '\n');
        if (format != FORMAT_UNDECIDED && (format != FORMAT_TEXT || !may_wait)) {
            return format;
        }
        least = head.length + 1;
    }
}

/* How many of the last bytes could start a zip, and so are not yet known to be text. */
static size_t doubtful_tail(struct bytes head) {
    static const struct bytes zip = MAGIC(SIGNATURE_ZIP);
    size_t length = min_size(head.length, zip.length - 1);
    while (length > 0 && !has_at(zip, 0, bytes_slice(head, head.length - length, head.length))) {
        length--;
    }
    return length;
}

/* Goes on from a copy, as far as the archive if there is one. */
static void look_behind_prefix(struct provisional *text) {
    text->input = text->carrier = spool_open(text->input);
    struct carried carried;
    if (!fault_is_error(&text->carrier->fault) && carrier_find(text->carrier, &carried)) {
        text->end = carried.start;
        zip_directory_free(&carried.directory);
    }
}

static void settle(struct provisional *text, struct bytes head) {
    text->settled = true;
    if (format_is_opened(text->format)) {
        text->end = 0;
        return;
    }
    if (text->format == FORMAT_FOREIGN) {
        text->foreign_name = foreign_format(head, false);
    } else if (text->format == FORMAT_CARRIER) {
        look_behind_prefix(text);
    }
    source_skip(text->input, text->source.produced);
}

/* Waits for more of the head, and returns what has not been passed on; or settles. */
static struct bytes watch(struct provisional *text) {
    const size_t given = (size_t)text->source.produced;
    for (size_t least = given + 1;;) {
        text->format = identify(text->input, least, text->null_data);
        const struct bytes head = source_peek(text->input, 0);
        const bool more = !text->input->ended && head.length < UNWRAP_HEAD_SIZE;
        if (given < ENCODING_SAMPLE_SIZE) {
            text->wide_encoding = encoding_detect(head, more, NULL, text->null_data).name;
        }
        if (text->format != FORMAT_TEXT || !more) {
            settle(text, head);
            return (struct bytes){0};
        }
        if (head.length - doubtful_tail(head) > given) {
            return bytes_slice(head, given, head.length - doubtful_tail(head));
        }
        least = head.length + 1;
    }
}

static size_t fill(struct source *source, uint8_t *into, size_t capacity) {
    struct provisional *text = (struct provisional *)source;
    const struct bytes fresh =
        first_bytes(text->settled ? (struct bytes){0} : watch(text), capacity);
    if (fresh.length > 0) {
        memcpy(into, fresh.data, fresh.length);
        return fresh.length;
    }
    const uint64_t left = text->end > source->produced ? text->end - source->produced : 0;
    return source_read(text->input, into, left < capacity ? (size_t)left : capacity);
}

struct provisional *provisional_open(struct source *input, bool null_data) {
    static const struct source_kind kind = {.fill = fill};
    struct provisional *text = source_filter(sizeof *text, &kind, input);
    text->format = FORMAT_TEXT;
    text->input = input;
    text->null_data = null_data;
    text->end = UINT64_MAX;
    return text;
}
