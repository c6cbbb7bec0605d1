#include "input/encoding/encoding.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "input/encoding/ascii_run.h"
#include "input/encoding/utf16.h"
#include "input/signature.h"
#include "input/stream/fields.h"

#include <strings.h>

/* A form of Unicode whose units are wider than a byte. */
static const struct form {
    const char *name;
    struct bytes mark;
    bool big_endian;
} forms[] = {
    /* UTF-32 comes first, since its little-endian mark starts with UTF-16's. */
    {"UTF-32LE", MAGIC("\xff\xfe\0\0"), false},
    {"UTF-32BE", MAGIC("\0\0\xfe\xff"), true},
    {"UTF-16LE", MAGIC("\xff\xfe"), false},
    {"UTF-16BE", MAGIC("\xfe\xff"), true},
};

static const struct form *const utf32_forms = &forms[0];
static const struct form *const utf16_forms = &forms[2];

static const struct bytes utf8_mark = MAGIC(UTF8_MARK);
static const struct encoding undecided = {.undecided = true};

struct sample {
    struct bytes bytes;
    bool more; /* bytes may follow */
    bool null_data;
};

enum { FEWEST_UNITS = 3 };

static size_t width_of(const struct form *form) {
    return form < utf16_forms ? sizeof(uint32_t) : sizeof(uint16_t);
}

static uint32_t unit_of(const struct form *form, struct bytes text, size_t index) {
    const uint8_t *at = text.data + index * width_of(form);
    if (width_of(form) == 2) {
        return form->big_endian ? big16(at) : little16(at);
    }
    return form->big_endian ? big32(at) : little32(at);
}

/* Whether text does not have this unit after that one: a control character, a non-character or a
 * lone surrogate. */
static bool is_out_of_place(uint32_t unit, uint32_t previous) {
    return (unit < ' ' && !is_spacing(unit)) || (unit >= 0x7f && unit < 0xa0) || unit == 0xfffe ||
           unit == 0xffff || unit > 0x10ffff ||
           (unit < 0x10000 && is_low_surrogate(unit)) !=
               (previous < 0x10000 && is_high_surrogate(previous));
}

/* Latin to Thai, ASCII included: the units whose high byte no 8-bit text has. */
static bool is_alphabetic(uint32_t unit) {
    return unit < 0x2000 && !is_spacing(unit >> 8);
}

/* Whether the text after a mark bears it out: it starts with a word, or its first line has no more
 * than one flaw. Binary data may start with the same bytes, and so may Latin-1, with "ÿþ". */
static enum answer bears_out_mark(const struct form *form, struct sample text) {
    enum { WORD = 4, WORD_REACH = 16, MOST_FLAWS = 1 };
    if (width_of(form) == 2) {
        const struct ascii_run run = ascii_run_judge(
            text.bytes, (struct run_context){.big_endian = form->big_endian, .more = text.more});
        if (run.kind != RUN_IS_UTF16) {
            return run.kind == RUN_IS_ASCII ? ANSWER_NO : ANSWER_TOO_SHORT;
        }
    }
    size_t flaws = 0;
    size_t letters = 0;
    uint32_t previous = 0;
    for (size_t i = 0; i < text.bytes.length / width_of(form); i++) {
        const uint32_t unit = unit_of(form, text.bytes, i);
        if (unit == (text.null_data ? '\0' : '\n') || (flaws > MOST_FLAWS && i >= WORD_REACH)) {
            return answer_of(flaws <= MOST_FLAWS);
        }
        if (is_out_of_place(unit, previous)) {
            flaws += unit == 0 || unit > 0x10ffff ? MOST_FLAWS + 1 : 1;
            letters = 0;
        } else {
            letters = !is_alphabetic(unit) ? 0 : unit >> 8 == previous >> 8 ? letters + 1 : 1;
        }
        if (letters == WORD) {
            return ANSWER_YES;
        }
        previous = unit;
    }
    if (text.more) {
        return ANSWER_TOO_SHORT;
    }
    return answer_of(flaws <= MOST_FLAWS &&
                     !(has_byte(text.bytes, '\n') && reads_as_text(text.bytes)));
}

static struct encoding find_mark(struct sample head) {
    if (has_at(head.bytes, 0, utf8_mark)) {
        return (struct encoding){.mark = utf8_mark};
    }
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const struct form *form = &forms[i];
        if (head.more && falls_short_of(head.bytes, form->mark)) {
            return undecided;
        }
        if (has_at(head.bytes, 0, form->mark)) {
            struct sample text = head;
            text.bytes = bytes_slice(head.bytes, form->mark.length, head.bytes.length);
            const enum answer answer = bears_out_mark(form, text);
            if (answer != ANSWER_NO) {
                return answer == ANSWER_YES
                           ? (struct encoding){.name = form->name, .mark = form->mark}
                           : undecided;
            }
        }
    }
    return (struct encoding){.undecided = head.more && falls_short_of(head.bytes, utf8_mark)};
}

/* A sample without a mark, read in one form as far as it takes to decide. */
struct census {
    enum answer plain;
    size_t units;
    size_t ascii;
    size_t alphabetic;
    size_t ascii_pairs;
    size_t newlines;
    size_t newline_bytes;
    size_t valid_utf8; /* the bytes before the first that is not */
};

/* Regular newlines, in bytes that make no sense as UTF-8. */
static bool has_lines_of_ideographs(const struct census *census, size_t fewest_lines) {
    enum { LONGEST_USUAL_LINE = 512 };
    return census->newlines >= fewest_lines &&
           census->newlines >= census->units / LONGEST_USUAL_LINE &&
           2 * census->newlines >= census->newline_bytes &&
           census->valid_utf8 + UTF8_MAX_LENGTH <= 2 * census->units;
}

/* Almost any bytes are valid UTF-16, so that alone is no evidence. Before the end of the sample, a
 * few stray NULs in ASCII must not pass for it. */
static bool is_plain(const struct form *form, const struct census *census, bool at_end) {
    enum { FEWEST_WITHOUT_NEWLINE = 6, FEWEST_AMONG_ASCII = 8 };
    if (census->newlines == 0) {
        return census->units >= FEWEST_WITHOUT_NEWLINE &&
               4 * census->alphabetic >= 3 * census->units;
    }
    if (width_of(form) == 4) {
        return census->ascii >= FEWEST_UNITS;
    }
    return (census->units >= FEWEST_UNITS && 2 * census->alphabetic >= census->units &&
            census->ascii >= 2 &&
            (at_end || census->ascii_pairs == 0 || census->alphabetic >= FEWEST_AMONG_ASCII)) ||
           has_lines_of_ideographs(census, 2);
}

/* Decides at the first newline that it can, so that a live source gets the answer of a file. */
static struct census take_census(const struct form *form, struct sample sample) {
    struct census census = {.plain = ANSWER_NO, .valid_utf8 = utf8_valid_prefix(sample.bytes)};
    for (uint32_t previous = 0; census.units < sample.bytes.length / width_of(form);) {
        const uint32_t unit = unit_of(form, sample.bytes, census.units++);
        if (is_out_of_place(unit, previous)) {
            return census;
        }
        previous = unit;
        census.ascii += unit < 0x80;
        census.alphabetic += is_alphabetic(unit);
        census.ascii_pairs += is_ascii_pair(unit);
        census.newlines += unit == '\n';
        census.newline_bytes += (size_t)((uint8_t)unit == '\n') + (unit >> 8 == '\n');
        if (unit == '\n' && is_plain(form, &census, false)) {
            census.plain = ANSWER_YES;
            return census;
        }
    }
    if (!sample.more) {
        const bool has_whole_units = sample.bytes.length % width_of(form) == 0;
        const bool may_be_table = width_of(form) == 4 && census.newlines == 0;
        census.plain = answer_of(has_whole_units && !may_be_table && is_plain(form, &census, true));
    } else if (2 * census.alphabetic >= census.units || has_lines_of_ideographs(&census, 1)) {
        census.plain = ANSWER_TOO_SHORT;
    }
    return census;
}

/* `pair` is a form in both byte orders. The one that is decided sooner wins. */
static struct encoding guess_order(const struct form pair[2], struct sample sample) {
    const struct census little = take_census(&pair[0], sample);
    const struct census big = take_census(&pair[1], sample);
    if (big.plain == ANSWER_YES && (little.plain != ANSWER_YES || big.units < little.units ||
                                    (big.units == little.units && big.ascii > little.ascii))) {
        return (struct encoding){.name = pair[1].name};
    }
    if (little.plain == ANSWER_YES) {
        return (struct encoding){.name = pair[0].name};
    }
    return (struct encoding){.undecided =
                                 little.plain == ANSWER_TOO_SHORT || big.plain == ANSWER_TOO_SHORT};
}

static struct encoding guess(struct sample sample) {
    if (!has_byte(sample.bytes, '\0')) {
        return (struct encoding){.undecided = sample.more && !has_byte(sample.bytes, '\n')};
    }
    const struct encoding wide = guess_order(utf32_forms, sample);
    return wide.name || wide.undecided ? wide : guess_order(utf16_forms, sample);
}

/* For a name that leaves the byte order open, where iconv would assume this machine's. The order is
 * the one in which the first line has fewer flaws and more ASCII. */
static struct encoding choose_order(const struct form pair[2], struct sample sample) {
    enum { FLAW_WEIGHT = 4 };
    long scores[2] = {0};
    uint32_t previous[2] = {0};
    bool line_ended = false;
    for (size_t i = 0; i < sample.bytes.length / width_of(pair) && !line_ended; i++) {
        for (size_t order = 0; order < 2; order++) {
            const uint32_t unit = unit_of(&pair[order], sample.bytes, i);
            scores[order] += is_out_of_place(unit, previous[order]) ? -FLAW_WEIGHT : unit < 0x80;
            line_ended |= unit == (sample.null_data ? '\0' : '\n');
            previous[order] = unit;
        }
    }
    if (sample.more && !line_ended) {
        return undecided;
    }
    return (struct encoding){.name = pair[scores[1] > scores[0]].name, .declared = true};
}

/* Whether name is a family such as "UTF" with a size such as "16", with or without a hyphen, and
 * the slashes that iconv -l may print after it. */
static bool is_named(const char *name, const char *family, const char *size) {
    if (strncasecmp(name, family, strlen(family)) != 0) {
        return false;
    }
    name += strlen(family);
    name += *name == '-';
    return strcspn(name, "/") == strlen(size) && strncmp(name, size, strlen(size)) == 0;
}

static struct encoding apply_declared(const char *name, struct sample sample) {
    if (is_named(name, "UTF", "16") || is_named(name, "UCS", "2") ||
        is_named(name, "UNICODE", "")) {
        return choose_order(utf16_forms, sample);
    }
    if (is_named(name, "UTF", "32") || is_named(name, "UCS", "4")) {
        return choose_order(utf32_forms, sample);
    }
    return (struct encoding){.name = is_named(name, "UTF", "8") ? NULL : name, .declared = true};
}

struct encoding encoding_detect(struct bytes head, bool more, const char *declared,
                                bool null_data) {
    const struct sample sample = {first_bytes(head, ENCODING_SAMPLE_SIZE),
                                  more && head.length < ENCODING_SAMPLE_SIZE, null_data};
    const struct encoding marked = find_mark(sample);
    if (marked.mark.length > 0 || marked.undecided) {
        return marked;
    }
    if (declared) {
        return apply_declared(declared, sample);
    }
    return null_data ? (struct encoding){0} : guess(sample);
}

struct encoding encoding_by_mark(struct bytes head, bool more, const char *declared) {
    bool is_short = falls_short_of(head, utf8_mark);
    for (const struct form *form = utf16_forms; form < utf16_forms + 2; form++) {
        if (has_at(head, 0, form->mark)) {
            return (struct encoding){.name = form->name, .mark = form->mark, .is_lenient = true};
        }
        is_short |= falls_short_of(head, form->mark);
    }
    if (more && is_short) {
        return undecided;
    }
    return (struct encoding){.name = declared,
                             .mark = has_at(head, 0, utf8_mark) ? utf8_mark : (struct bytes){0},
                             .declared = true,
                             .is_lenient = true,
                             .has_all_controls =
                                 declared && (strncasecmp(declared, "CP125", 5) == 0 ||
                                              strncasecmp(declared, "windows-125", 11) == 0)};
}
