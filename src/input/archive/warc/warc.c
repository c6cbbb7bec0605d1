/* Web archives (ISO 28500): records of a header, a block of the stated length and two line ends.
 * libarchive has a reader, but it refuses version 1.1, and passes in silence over most kinds of
 * record and every address that ends in a slash. */
#include "input/archive/unpacker.h"

#include "base/alloc.h"
#include "input/archive/warc/header.h"
#include "input/archive/warc/http.h"
#include "input/archive/warc/parts.h"
#include "input/provisional.h"
#include "input/stream/fields.h"

#include <inttypes.h>

struct warc {
    struct unpacker unpacker;
    struct source *input;
    uint64_t records;
    struct buffer name;
    struct source *block; /* of the current record, or NULL */
    uint64_t block_end;   /* in the input */
    bool in_gap;
    uint64_t gap_start; /* likewise */

    /* An HTTP body that is packed cannot be searched as one text with its header. Then each is a
     * member under the same name, and so is any trailer. */
    struct http_message message;
    bool body_is_due;
    bool trailer_is_due;
};

static enum unpacked give(struct warc *warc, struct source *data, struct member *member) {
    *member = (struct member){.name = buffer_text(&warc->name), .data = data};
    return UNPACKED_MEMBER;
}

static enum unpacked give_gap(struct warc *warc, const char *damage, struct member *member) {
    warc->in_gap = true;
    warc->gap_start = source_tell(warc->input);
    *member = (struct member){.data = gap_open(warc->input, damage)};
    return UNPACKED_MEMBER;
}

static struct source *open_rest(struct source *block) {
    return block_open(block, block->size - source_tell(block));
}

static enum unpacked give_body(struct warc *warc, struct member *member) {
    struct source *block = warc->block;
    warc->body_is_due = false;
    source_skip(block, warc->message.header_length - source_tell(block));
    const enum chunking chunking = warc->message.in_chunks ? chunking_of(block) : CHUNKS_NONE;
    give(warc,
         chunking == CHUNKS_SURE ? chunks_open(block, &warc->trailer_is_due) : open_rest(block),
         member);
    member->codings = warc->message.codings;
    if (chunking == CHUNKS_DOUBTFUL) {
        fault_raise(&member->data->fault, SEVERITY_WARNING,
                    "http: the body is not in the chunks that it announces; searched as it is");
    }
    return UNPACKED_MEMBER;
}

/* Returns how many there were. */
static size_t skip_line_ends(struct source *source) {
    size_t count = 0;
    for (struct bytes next; (next = source_peek(source, 1)).length > 0 &&
                            (next.data[0] == '\r' || next.data[0] == '\n');) {
        count += next.data[0] == '\n';
        source_consume(source, 1);
    }
    return count;
}

static void set_name(struct warc *warc, struct bytes address) {
    static const struct bytes file_scheme = MAGIC("file://");
    if (address.length > 1 && address.data[0] == '<' && address.data[address.length - 1] == '>') {
        address = bytes_slice(address, 1, address.length - 1);
    }
    if (has_at(address, 0, file_scheme)) {
        address = bytes_slice(address, file_scheme.length, address.length);
    }
    warc->name.length = 0;
    buffer_append(&warc->name, address);
    if (address.length == 0) {
        buffer_printf(&warc->name, "(member %" PRIu64 ")", warc->records);
    }
}

static bool parse_length(struct bytes digits, uint64_t *length) {
    enum { MOST_DIGITS = 18 };
    *length = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (digits.data[i] < '0' || digits.data[i] > '9' || i == MOST_DIGITS) {
            return false;
        }
        *length = *length * 10 + (digits.data[i] - (unsigned)'0');
    }
    return digits.length > 0;
}

/* Passes over what is left of the record. Returns false if it was cut short and nobody has met the
 * cut yet. */
static bool finish_record(struct warc *warc) {
    const bool was_met = warc->block->fault.reported || warc->block->fault.origin;
    source_free(warc->block);
    warc->block = NULL;
    return source_skip(warc->input, warc->block_end - source_tell(warc->input)) || was_met;
}

/* Reads a record's header, and opens its block. Returns false if the header is damaged. */
static bool start_record(struct warc *warc, bool *is_comment) {
    const size_t header_length = header_end(warc->input, 0);
    const struct bytes header = first_bytes(source_peek(warc->input, 0), header_length);
    uint64_t length;
    if (!parse_length(header_field(header, "Content-Length"), &length)) {
        return false;
    }
    warc->records++;
    set_name(warc, header_field(header, "WARC-Target-URI"));
    const struct bytes type = header_field(header, "WARC-Type");
    const bool is_response = value_is(type, "response");
    bool is_http = value_starts_with(header_field(header, "Content-Type"), "application/http");
    *is_comment = value_is(type, "warcinfo");
    source_consume(warc->input, header.length);
    warc->block_end = source_tell(warc->input) + length;
    warc->block = block_open(warc->input, length);
    is_http |= is_response && value_starts_with(source_peek(warc->block, strlen("HTTP/")), "HTTP/");
    warc->message =
        is_http ? http_message_peek(warc->block) : (struct http_message){.is_plain = true};
    warc->body_is_due = !warc->message.is_plain && !*is_comment;
    if (is_http && warc->message.header_length == 0 && length > LARGEST_HEADER) {
        fault_raise(&warc->unpacker.fault, SEVERITY_WARNING,
                    "http: a header without an end; its body is searched as raw bytes");
    }
    return true;
}

static enum unpacked give_block(struct warc *warc, struct member *member) {
    struct source *block = warc->block;
    struct source *data =
        block_open(block, warc->body_is_due ? warc->message.header_length : block->size);
    data->fault = warc->unpacker.fault;
    return give(warc, data, member);
}

/* For what follows a record and is none. Padding and other containers are left to the caller. */
static enum unpacked leave_records(struct warc *warc, bool was_closed, struct member *member) {
    const struct bytes rest = source_peek(warc->input, 1);
    if (rest.length == 0) {
        return UNPACKED_END;
    }
    if (!was_closed) {
        return give_gap(warc, "a record does not end where its header says", member);
    }
    const struct bytes signature = MAGIC(SIGNATURE_WARC);
    if (has_at(rest, 0, signature) || falls_short_of(rest, signature)) {
        return give_gap(warc, "damaged header", member);
    }
    return rest.data[0] == '\0' || identify(warc->input, 1, false) != FORMAT_TEXT
               ? UNPACKED_END
               : give_gap(warc, NULL, member);
}

static enum unpacked next_record(struct warc *warc, struct member *member) {
    for (bool is_comment = true; is_comment;) {
        const bool follows_record = warc->block != NULL;
        if (follows_record && !finish_record(warc)) {
            source_blame(warc->input, &warc->unpacker.fault);
            fault_raise(&warc->unpacker.fault, SEVERITY_ERROR, "warc: " CAUSE_TRUNCATED);
            return UNPACKED_FAULT;
        }
        const bool is_closed = !follows_record || skip_line_ends(warc->input) >= 2;
        if (!starts_record(warc->input)) {
            return leave_records(warc, is_closed, member);
        }
        if (!start_record(warc, &is_comment)) {
            const bool is_cut = header_end(warc->input, 0) == 0 && warc->input->ended;
            return give_gap(warc, is_cut ? CAUSE_TRUNCATED : "damaged header", member);
        }
    }
    return give_block(warc, member);
}

/* Passes over what the caller has left of a gap. */
static void finish_gap(struct warc *warc) {
    if (source_tell(warc->input) == warc->gap_start || !starts_record(warc->input)) {
        struct source *rest = gap_open(warc->input, NULL);
        source_skip(rest, UINT64_MAX);
        source_free(rest);
    }
    warc->in_gap = false;
}

static enum unpacked next(struct unpacker *unpacker, struct member *member) {
    struct warc *warc = (struct warc *)unpacker;
    unpacker->fault = (struct fault){0};
    if (warc->body_is_due) {
        return give_body(warc, member);
    }
    if (warc->trailer_is_due) {
        warc->trailer_is_due = false;
        skip_line_ends(warc->block);
        if (source_peek(warc->block, 1).length > 0) {
            return give(warc, open_rest(warc->block), member);
        }
    }
    if (warc->in_gap) {
        finish_gap(warc);
    }
    return next_record(warc, member);
}

static void free_warc(struct unpacker *unpacker) {
    struct warc *warc = (struct warc *)unpacker;
    source_free(warc->block);
    buffer_free(&warc->name);
    free(warc);
}

struct unpacker *warc_open(struct source *input) {
    struct warc *warc = xcalloc(1, sizeof *warc);
    warc->unpacker.next = next;
    warc->unpacker.free = free_warc;
    warc->input = input;
    return &warc->unpacker;
}
