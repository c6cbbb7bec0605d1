#include "input/encoding/transcoder.h"

#include "base/utf8.h"
#include "input/encoding/utf16.h"
#include "input/stream/fields.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <strings.h>

/* iconv repeats work when its output fills up, so it is offered no more than will fit. */
#define PART_SIZE (16 * KIB)

struct transcoder {
    struct source source;
    struct source *input;
    struct encoding encoding;
    iconv_t converter;
    bool is_open;
    struct buffer text;

    size_t unit_size; /* this and holds_letters are measured at the first invalid sequence */
    bool holds_letters;
    bool line_is_damaged;
    uint64_t replaced_at; /* one more than the offset at which U+FFFD was last written */
    uint64_t reset_at; /* one more than the offset at which an invalid byte last caused a reset */
};

static bool open_converter(iconv_t *converter, const char *to, const char *from) {
    *converter = iconv_open(to, from);
    return (intptr_t)*converter != -1;
}

/* Appends to out and advances input. Returns 0, or the errno that stopped the conversion. */
static int convert(iconv_t converter, struct bytes *input, struct buffer *out) {
    char *from = unconst(input->data);
    char *const start = (char *)buffer_reserve(out, 64 * KIB);
    char *to = start;
    size_t room = out->capacity - out->length;
    const bool stopped = iconv(converter, &from, &input->length, &to, &room) == (size_t)-1;
    input->data = (const uint8_t *)from;
    out->length += (size_t)(to - start);
    return stopped ? errno : 0;
}

/* Appends any letter that was held back, and returns to the initial shift state. */
static void reset(iconv_t converter, struct buffer *out) {
    convert(converter, &(struct bytes){0}, out);
}

/* How far to step over an invalid sequence and stay aligned: the length of a newline. */
static size_t measure_unit(const char *encoding) {
    iconv_t converter;
    if (!open_converter(&converter, encoding, "UTF-8")) {
        return 1;
    }
    struct buffer out = {0};
    for (int i = 0; i < 2; i++) { /* the first may come with a byte-order mark */
        struct bytes newline = bytes_of("\n");
        out.length = 0;
        convert(converter, &newline, &out);
    }
    const size_t size = max_size(out.length, 1);
    buffer_free(&out);
    iconv_close(converter);
    return size;
}

/* Some converters hold a letter back, in case an accent follows. Those have no shift states. */
static bool holds_letters(const char *encoding) {
    iconv_t converter;
    if (!open_converter(&converter, "UTF-8", encoding)) {
        return false;
    }
    struct buffer out = {0};
    bool holds = false;
    for (uint8_t byte = 1; byte != 0 && !holds; byte++) {
        convert(converter, &(struct bytes){&byte, 1}, &out);
        out.length = 0;
        reset(converter, &out);
        holds = out.length > 0;
    }
    buffer_free(&out);
    iconv_close(converter);
    return holds;
}

void transcoder_warn_of_invalid(struct fault *fault, struct encoding encoding, uint64_t offset) {
    if (!fault->raised && !encoding.is_lenient) {
        fault_raise(fault, SEVERITY_WARNING,
                    "invalid %s read as U+FFFD, first at byte %" PRIu64 "%s", encoding.name, offset,
                    encoding.declared ? "" : ENCODING_ADVICE);
    }
}

/* How many bytes to drop, in an encoding of single bytes. Both bytes of an unassigned pair go, or
 * the second would pair with the next character; but ASCII after a stray lead byte stays. */
static size_t invalid_length(struct transcoder *transcoder) {
    struct source *input = transcoder->input;
    const struct bytes next = input->pending;
    struct bytes first = first_bytes(next, 1);
    if (convert(transcoder->converter, &first, &transcoder->text) == EINVAL) {
        return next.length > 1 && next.data[1] > ' ' && (next.data[0] ^ next.data[1]) < 0x80 ? 2
                                                                                             : 1;
    }
    /* ASCII that is invalid by itself ends a broken shift sequence, as in UTF-7: try it afresh. */
    if (first.length > 0 && next.data[0] < 0x80 && transcoder->reset_at <= source_tell(input)) {
        transcoder->reset_at = source_tell(input) + 1;
        reset(transcoder->converter, &transcoder->text);
        return 0;
    }
    return 1;
}

/* Some converters, such as glibc's for CP949, step over an invalid sequence before they report it.
 * So bytes are dropped only when a conversion is `stuck` at them. */
/* Returns whether the input was at such a byte. */
static bool take_as_control(struct transcoder *transcoder) {
    const struct bytes next = transcoder->input->pending;
    if (!transcoder->encoding.has_all_controls || next.length == 0 || next.data[0] < 0x80 ||
        next.data[0] >= 0xa0) {
        return false;
    }
    struct buffer *text = &transcoder->text;
    reset(transcoder->converter, text);
    text->length += utf8_encode(next.data[0], buffer_reserve(text, UTF8_MAX_LENGTH));
    source_consume(transcoder->input, 1);
    return true;
}

static void replace_invalid(struct transcoder *transcoder, bool stuck) {
    struct source *input = transcoder->input;
    if (take_as_control(transcoder)) {
        return;
    }
    if (transcoder->unit_size == 0) {
        transcoder->unit_size = measure_unit(transcoder->encoding.name);
        transcoder->holds_letters = holds_letters(transcoder->encoding.name);
        transcoder_warn_of_invalid(&transcoder->source.fault, transcoder->encoding,
                                   source_tell(input));
    }
    if (transcoder->holds_letters) {
        reset(transcoder->converter, &transcoder->text);
    }
    const bool was_replaced = transcoder->replaced_at > source_tell(input);
    transcoder->replaced_at = source_tell(input) + 1;
    transcoder->line_is_damaged = transcoder->unit_size == 1;
    if (stuck) {
        const size_t length =
            transcoder->unit_size == 1 ? invalid_length(transcoder) : transcoder->unit_size;
        source_consume(input, min_size(length, input->pending.length));
    }
    if (!was_replaced) {
        struct buffer *text = &transcoder->text;
        text->length += utf8_encode(REPLACEMENT_CHARACTER, buffer_reserve(text, UTF8_MAX_LENGTH));
    }
}

/* Converts and consumes what it can of part. Returns as convert does. A line starts in the initial
 * shift state, so damage to the sequence that returns to it need not spoil the lines after. */
static int convert_part(struct transcoder *transcoder, struct bytes part) {
    const uint8_t *newline =
        transcoder->line_is_damaged ? memchr(part.data, '\n', part.length) : NULL;
    struct bytes rest = newline ? first_bytes(part, (size_t)(newline + 1 - part.data)) : part;
    const int error = convert(transcoder->converter, &rest, &transcoder->text);
    source_consume(transcoder->input, (size_t)(rest.data - part.data));
    if (newline && error == 0) {
        reset(transcoder->converter, &transcoder->text);
        transcoder->line_is_damaged = false;
    }
    return newline && error == EINVAL ? EILSEQ : error;
}

static struct bytes lend(struct source *source) {
    struct transcoder *transcoder = (struct transcoder *)source;
    struct source *input = transcoder->input;
    transcoder->text.length = 0;
    for (size_t wanted = 1; transcoder->text.length == 0;) {
        const struct bytes offered = source_peek(input, wanted);
        if (offered.length == 0) {
            reset(transcoder->converter, &transcoder->text);
            break;
        }
        const uint64_t start = source_tell(input);
        const int error = convert_part(transcoder, first_bytes(offered, PART_SIZE));
        if (error == EILSEQ || (error == EINVAL && offered.length < wanted)) {
            replace_invalid(transcoder, source_tell(input) == start);
        }
        wanted = error == EINVAL ? input->pending.length + 1 : 1;
    }
    return buffer_bytes(&transcoder->text);
}

static void release(struct source *source) {
    struct transcoder *transcoder = (struct transcoder *)source;
    if (transcoder->is_open) {
        iconv_close(transcoder->converter);
    }
    buffer_free(&transcoder->text);
}

struct source *transcoder_open(struct source *input, struct encoding encoding) {
    static const struct source_kind kind = {.lend = lend, .release = release};
    const bool big_endian = strcasecmp(encoding.name, "UTF-16BE") == 0;
    if (big_endian || strcasecmp(encoding.name, "UTF-16LE") == 0) {
        return utf16_open(input, encoding, big_endian);
    }
    struct transcoder *transcoder = source_filter(sizeof *transcoder, &kind, input);
    transcoder->input = input;
    transcoder->encoding = encoding;
    transcoder->is_open = open_converter(&transcoder->converter, "UTF-8", encoding.name);
    if (!transcoder->is_open) {
        fault_raise(&transcoder->source.fault, SEVERITY_ERROR, "cannot convert from %s: %s",
                    encoding.name, strerror(errno));
    }
    return &transcoder->source;
}

bool unwrap_knows_encoding(const char *name) {
    iconv_t converter;
    /* iconv takes "" for the locale's encoding, and what follows a second slash for options, such
     * as leave to drop text. */
    const char *slash = strchr(name, '/');
    const char *second = slash ? strchr(slash + 1, '/') : NULL;
    if (*name == '\0' || slash == name || (second && second[1]) ||
        !open_converter(&converter, "UTF-8", name)) {
        return false;
    }
    iconv_close(converter);
    return true;
}
