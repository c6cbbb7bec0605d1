#include "input/visit/visit.h"

#include "base/utf8.h"
#include "input/encoding/cr_lines.h"
#include "input/encoding/transcoder.h"
#include "input/stream/fields.h"

static void deliver(struct job *job, struct source *text, struct place place,
                    struct encoding encoding, bool has_new_line_ends) {
    const struct text_source description = {
        .stream = &text->stream,
        .name = buffer_text(&job->name),
        .is_member = place.is_member,
        .unpacked = place.depth > 0,
        .live = text->live,
        .size_hint = text->size,
        .skipped = encoding.name || job->options->only_marks ? 0 : encoding.mark.length,
        .mark = encoding.mark,
        .converted = encoding.name || has_new_line_ends,
        .keeps_offsets = place.depth == 0 && !place.follows_archive && !encoding.name,
    };
    job->abandoned |= !job->visitor->text(job->visitor->context, &description);
}

void visit_raw(struct job *job, struct source *source, struct place place) {
    if (place.wanted != WANT_ONLY_MEMBERS) {
        deliver(job, source, place, (struct encoding){0}, false);
    }
}

static struct encoding encoding_of(struct bytes head, bool more, const char *declared,
                                   const struct unwrap_options *options) {
    return options->only_marks ? encoding_by_mark(head, more, declared)
                               : encoding_detect(head, more, declared, options->null_data);
}

static bool may_have_cr_lines(const struct unwrap_options *options) {
    return !options->null_data && !options->only_marks;
}

static struct encoding detect_encoding(struct source *source, const char *declared,
                                       const struct unwrap_options *options) {
    struct encoding encoding = {.undecided = true};
    for (size_t least = 1; encoding.undecided;) {
        bool more;
        const struct bytes head = source_peek_head(source, least, ENCODING_SAMPLE_SIZE, &more);
        encoding = encoding_of(head, more, declared, options);
        least = head.length + 1;
    }
    return encoding;
}

/* Reads the whole text into memory. ASCII saved as UTF-16 would pass for UTF-8 but for its NULs. */
static bool is_utf8_text(struct source *source) {
    struct bytes text = source_peek(source, 1);
    while (!source->ended) {
        text = source_peek(source, 2 * text.length);
    }
    return utf8_valid_prefix(text) == text.length && !has_byte(text, '\0');
}

static struct encoding choose_encoding(struct source *source,
                                       const struct unwrap_options *options) {
    if (options->encoding && options->prefers_unicode) {
        const struct encoding evident = detect_encoding(source, NULL, options);
        if (evident.name || is_utf8_text(source)) {
            return evident;
        }
    }
    return detect_encoding(source, options->encoding, options);
}

static bool ends_lines_in_cr(struct source *text) {
    enum answer answer = ANSWER_TOO_SHORT;
    for (size_t least = 1; answer == ANSWER_TOO_SHORT;) {
        /* The first line mostly decides, so no more is decoded than that. */
        const struct bytes head = source_peek(text, least);
        answer = has_cr_lines(head, head.length >= least);
        least = head.length + 1;
    }
    return answer == ANSWER_YES;
}

static void visit_decoded(struct job *job, struct source *text, struct place place,
                          struct encoding encoding) {
    if (may_have_cr_lines(job->options) && ends_lines_in_cr(text)) {
        struct source *lines = cr_lines_open(text);
        deliver(job, lines, place, encoding, true);
        job_finish(job, lines);
    } else {
        deliver(job, text, place, encoding, false);
    }
}

bool visit_text(struct job *job, struct source *source, struct place place) {
    if (place.wanted == WANT_ONLY_MEMBERS) {
        return false;
    }
    const struct encoding encoding = choose_encoding(source, job->options);
    source_consume(source, encoding.mark.length);
    if (encoding.name) {
        struct source *text = transcoder_open(source, encoding);
        visit_decoded(job, text, place, encoding);
        job_finish(job, text);
    } else {
        visit_decoded(job, source, place, encoding);
    }
    return encoding.name;
}

bool unwrap_is_plain(struct bytes head, const struct unwrap_options *options) {
    if (options->raw || (options->documents && may_start_document(head))) {
        return options->raw;
    }
    const struct encoding encoding = encoding_of(head, false, options->encoding, options);
    return !encoding.name && encoding.mark.length == 0 &&
           (options->only_marks || sniff(head, false) == FORMAT_TEXT) &&
           (!may_have_cr_lines(options) || has_cr_lines(head, false) == ANSWER_NO);
}
