#include "input/document/extraction.h"

#include "base/alloc.h"
#include "base/utf8.h"

#define MOST_HELD (256 * MIB)

/* Lines that repeat are queued once, but a short one as often as fills this. */
#define REPEATED_BLOCK (4 * KIB)

struct text_run {
    struct span text;
    uint64_t repeats; /* 0 for the name of the part that starts here */
};

struct part_source {
    struct source source;
    struct extraction *extraction;
};

void *extraction_new(size_t struct_size, const struct document_setting *setting) {
    struct extraction *extraction = xcalloc(1, struct_size);
    extraction->quota = setting->text_quota;
    extraction->memory.account = setting->memory;
    buffer_reserve(&extraction->text, 0);
    return extraction;
}

void extraction_free(struct extraction *extraction) {
    extraction->release(extraction);
    claim_release(&extraction->memory);
    buffer_free(&extraction->text);
    buffer_free(&extraction->latest_name);
    buffer_free(&extraction->name);
    for (size_t i = 0; i < ASIDES; i++) {
        buffer_free(&extraction->asides[i]);
    }
    free(extraction->runs);
    free(extraction);
}

bool extraction_may_hold(struct extraction *extraction, uint64_t size) {
    struct fault *fault = &extraction->fault;
    if (size > MIB && !fault->ends_file) {
        struct quota trial = *extraction->quota;
        quota_admit(&trial, size < SIZE_MAX ? (size_t)size : SIZE_MAX, fault);
    }
    if (size > MOST_HELD && !fault->ends_file) {
        *fault = (struct fault){0};
        fault_raise(fault, SEVERITY_ERROR, "a paragraph, a row or a page of more than 256 MiB");
        fault->ends_file = true;
    }
    return !fault->ends_file;
}

void extraction_adopt_fault(struct extraction *extraction, struct source *source) {
    const struct fault *root = source->ended ? fault_claim(&source->fault) : NULL;
    if (root) {
        extraction->fault = root->ends_file ? (struct fault){.ends_file = true} : extraction->fault;
        fault_raise(&extraction->fault, root->severity, "%s", root->cause);
        extraction->fault.ends_file |= root->ends_file;
    }
}

/* Makes a run of the text from `start` on. */
static void add_run(struct extraction *extraction, size_t start, uint64_t repeats) {
    const struct text_run run = {{start, extraction->text.length}, repeats};
    const size_t count = extraction->run_count;
    if (repeats == 1 && count > extraction->next_run && extraction->runs[count - 1].repeats == 1) {
        extraction->runs[count - 1].text.end = run.text.end;
    } else {
        APPEND(extraction->runs, extraction->run_count, extraction->run_capacity, run);
    }
}

static void add_copies(struct extraction *extraction, struct bytes line, uint64_t copies,
                       uint64_t repeats) {
    const size_t start = extraction->text.length;
    if (copies > 0 && repeats > 0 && extraction_may_hold(extraction, start + line.length)) {
        for (; copies > 0; copies--) {
            buffer_append(&extraction->text, line);
            buffer_append_byte(&extraction->text, '\n');
        }
        add_run(extraction, start, repeats);
    }
}

void extraction_add_lines(struct extraction *extraction, struct bytes line, uint64_t count) {
    const size_t in_block = 1 + REPEATED_BLOCK / (line.length + 1);
    add_copies(extraction, line, in_block, count / in_block);
    add_copies(extraction, line, count % in_block, 1);
}

static void add_name(struct extraction *extraction, const char *name, const char *aside) {
    const size_t start = extraction->text.length;
    buffer_printf(&extraction->text, "%s%s%s", name, *name && *aside ? "!" : "", aside);
    add_run(extraction, start, 0);
}

static void add_asides(struct extraction *extraction) {
    static const char *const names[ASIDES] = {"",      "header",   "footer",
                                              "notes", "comments", "text boxes"};
    for (size_t i = 0; i < ASIDES; i++) {
        struct buffer *lines = &extraction->asides[i];
        if (lines->length > 0) {
            add_name(extraction, buffer_text(&extraction->latest_name), names[i]);
            extraction_add_lines(extraction, first_bytes(buffer_bytes(lines), lines->length - 1),
                                 1);
            lines->length = 0;
        }
    }
}

void extraction_start_part(struct extraction *extraction, const char *name) {
    add_asides(extraction);
    extraction->latest_name.length = 0;
    if (name) {
        buffer_append_text(&extraction->latest_name, name);
        add_name(extraction, name, "");
    }
}

/* Only the start is compared, so that a long header cannot take quadratic time. */
static bool has_line(struct bytes lines, struct bytes line) {
    for (lines = first_bytes(lines, 16 * KIB); lines.length > 0;) {
        if (bytes_equal(take_until(&lines, '\n'), line)) {
            return true;
        }
    }
    return false;
}

void extraction_add_aside(struct extraction *extraction, enum aside aside, struct bytes line) {
    struct buffer *lines = &extraction->asides[aside];
    line = trimmed(line);
    if (line.length > 0 && aside != ASIDE_UNSEEN &&
        !(aside <= ASIDE_FOOTER && has_line(buffer_bytes(lines), line)) &&
        extraction_may_hold(extraction, lines->length + line.length)) {
        buffer_append(lines, line);
        buffer_append_byte(lines, '\n');
    }
}

/* The next run, or NULL at the end. Earlier ones may be overwritten. */
static struct text_run *next_run(struct extraction *extraction) {
    while (extraction->next_run == extraction->run_count && !extraction->has_ended) {
        extraction->text.length = extraction->run_count = extraction->next_run = 0;
        extraction->has_ended = extraction->fault.ends_file || !extraction->advance(extraction);
        if (extraction->has_ended) {
            add_asides(extraction);
        }
    }
    return extraction->next_run < extraction->run_count ? &extraction->runs[extraction->next_run]
                                                        : NULL;
}

static struct bytes text_of(const struct extraction *extraction, const struct text_run *run) {
    return bytes_slice(buffer_bytes(&extraction->text), run->text.start, run->text.end);
}

const char *extraction_next_part(struct extraction *extraction) {
    const struct text_run *run;
    extraction->is_skipping = true;
    while ((run = next_run(extraction)) && run->repeats > 0) {
        extraction->next_run++;
    }
    extraction->is_skipping = false;
    if (!run) {
        return NULL;
    }
    extraction->next_run++;
    extraction->name.length = 0;
    buffer_append(&extraction->name, text_of(extraction, run));
    return buffer_text(&extraction->name);
}

static struct bytes lend(struct source *source) {
    struct extraction *extraction = ((struct part_source *)source)->extraction;
    struct text_run *run = next_run(extraction);
    if (!run || run->repeats == 0) {
        return (struct bytes){0};
    }
    extraction->next_run += --run->repeats == 0;
    return text_of(extraction, run);
}

struct source *extraction_open_part(struct extraction *extraction) {
    static const struct source_kind kind = {.lend = lend};
    struct part_source *part = source_new(sizeof *part, &kind);
    part->extraction = extraction;
    part->source.quota = extraction->quota;
    return &part->source;
}

/* NULL if the character stands for itself. */
static const char *reading_of(uint32_t character) {
    enum { FIRST_LIGATURE = 0xfb00 };
    static const char *const ligatures[] = {"ff", "fi", "fl", "ffi", "ffl", "st", "st"};
    switch (character) {
    case '\t':
        return NULL;
    case 0xa0:
    case 0x202f:
    case 0x2028:
        return " ";
    case 0xad:
    case 0x200b:
    case 0x2060:
    case 0xfeff:
        return "";
    case 0x2011:
        return "-";
    default:
        return character < ' ' ? " "
               : character - FIRST_LIGATURE < COUNT_OF(ligatures)
                   ? ligatures[character - FIRST_LIGATURE]
                   : NULL;
    }
}

void append_as_read(struct buffer *line, struct bytes text) {
    size_t copied = 0;
    for (size_t at = 0; at < text.length;) {
        const struct character next = character_at(text, at, true);
        const char *reading =
            next.value >= ' ' && next.value < 0x80 ? NULL : reading_of(next.value);
        if (reading) {
            buffer_append(line, bytes_slice(text, copied, at));
            buffer_append_text(line, reading);
            copied = at + next.length;
        }
        at += next.length;
    }
    if (copied < text.length) {
        buffer_append(line, bytes_slice(text, copied, text.length));
    }
}
