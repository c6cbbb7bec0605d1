/* A PDF's text, from Poppler's pdftotext. That prints each page and word as an element on a line of
 * its own, but not always as valid XML. The words are taken in the order in which they are drawn,
 * since pdftotext's own order mixes the lines of cells that stand side by side. */
#include "input/document/document.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "base/temporary.h"
#include "input/document/pdf_line.h"
#include "input/stream/command_source.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

const char *const pdf_reader[] = {"pdftotext", "-raw", "-bbox", "-enc", "UTF-8", "-", "-", NULL};

enum { LEAST_SECONDS = 60, SECONDS_PER_MIB = 10 };

struct pdf {
    struct extraction extraction;
    struct source *output; /* or NULL */
    struct buffer record;
    bool has_images; /* or glyphs that stand for no characters */

    struct pdf_page page;
    struct pdf_line line;
    struct buffer word;
    uint64_t page_count;
    uint64_t empty_pages;
    uint64_t first_empty_page;
};

/* An image is a stream, whose dictionary is never compressed. */
static bool names_image(struct bytes text) {
    static const char name[] = "/Image";
    for (const uint8_t *at; (at = memmem(text.data, text.length, name, strlen(name)));) {
        text = bytes_slice(text, (size_t)(at - text.data) + strlen(name), text.length);
        if (text.length > 0 && !ascii_is_letter(text.data[0])) {
            return true;
        }
    }
    return false;
}

/* Returns a descriptor at the start of a nameless copy, or -1 with errno set. */
static int copy_input(struct pdf *pdf, struct source *input) {
    enum { OVERLAP = 8 };
    const int fd = temporary_file();
    for (bool is_last = fd < 0; !is_last;) {
        const struct bytes text = source_peek(input, (size_t)2 * OVERLAP);
        is_last = text.length < (size_t)2 * OVERLAP;
        pdf->has_images |= names_image(text);
        const size_t length = text.length - (is_last ? 0 : OVERLAP);
        if (!write_all(fd, first_bytes(text, length)) || (is_last && lseek(fd, 0, SEEK_SET) != 0)) {
            const int error = errno;
            close(fd);
            errno = error;
            return -1;
        }
        source_consume(input, length);
    }
    return fd;
}

static size_t size_held(const struct pdf *pdf) {
    return pdf->record.length + pdf->page.text.length + pdf->page.count * sizeof(struct page_line) +
           pdf->line.text.length + pdf->line.count * sizeof(struct pdf_word);
}

/* Returns the next line of the output, or NULL at its end. */
static const char *read_record(struct pdf *pdf) {
    pdf->record.length = 0;
    for (struct bytes text; (text = source_peek(pdf->output, 1)).length > 0 &&
                            extraction_may_hold(&pdf->extraction, size_held(pdf));) {
        const uint8_t *end = memchr(text.data, '\n', text.length);
        const size_t length = end ? (size_t)(end - text.data) + 1 : text.length;
        buffer_append(&pdf->record, first_bytes(text, length));
        source_consume(pdf->output, length);
        if (end) {
            const char *record = buffer_text(&pdf->record);
            return record + strspn(record, " ");
        }
    }
    return NULL;
}

/* Digits with a sign and a point, which is all that pdftotext writes; strtod is slow. */
static double read_number(const char *text) {
    enum { MOST_DIGITS = 18 };
    const bool is_negative = *text == '-';
    int64_t digits = 0;
    double divisor = 1;
    bool is_fraction = false;
    text += is_negative;
    for (size_t i = 0; i < MOST_DIGITS && (ascii_is_digit((uint8_t)text[i]) || text[i] == '.');
         i++) {
        divisor *= is_fraction ? 10 : 1;
        is_fraction |= text[i] == '.';
        digits = text[i] == '.' ? digits : 10 * digits + (text[i] - '0');
    }
    return (double)(is_negative ? -digits : digits) / divisor;
}

/* The four numbers come in this order. */
static struct box read_box(const char *record) {
    double values[4] = {0};
    for (size_t i = 0; i < COUNT_OF(values) && (record = strstr(record, "=\"")); i++) {
        record += 2;
        values[i] = read_number(record);
    }
    return (struct box){values[0], values[1], values[2], values[3]};
}

static void append_unescaped(struct buffer *out, const char *text) {
    static const char *const escapes[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    static const char signs[] = "&<>\"'";
    while (*text && *text != '<' && *text != '\n') {
        size_t i = *text == '&' ? 0 : COUNT_OF(escapes);
        while (i < COUNT_OF(escapes) && !after_prefix(text, escapes[i])) {
            i++;
        }
        buffer_append_byte(out, (uint8_t)(i < COUNT_OF(escapes) ? signs[i] : *text));
        text += i < COUNT_OF(escapes) ? strlen(escapes[i]) : 1;
    }
}

static void add_word(struct pdf *pdf, const char *record) {
    pdf->word.length = 0;
    append_unescaped(&pdf->word, strchr(record, '>') ? strchr(record, '>') + 1 : "");
    if (trimmed(buffer_bytes(&pdf->word)).length > 0) {
        pdf_line_add(&pdf->line, &pdf->page, buffer_bytes(&pdf->word), read_box(record));
    } else {
        pdf->has_images |= pdf->word.length > 0;
    }
}

static void end_page(struct pdf *pdf) {
    char name[sizeof "page 18446744073709551615"];
    snprintf(name, sizeof name, "page %" PRIu64, ++pdf->page_count);
    pdf_line_pass(&pdf->line, &pdf->page);
    if (pdf->page.count == 0 && pdf->empty_pages++ == 0) {
        pdf->first_empty_page = pdf->page_count;
    }
    extraction_start_part(&pdf->extraction, name);
    pdf_page_pass(&pdf->page, &pdf->extraction);
}

/* A blank page is no loss, unless the file has nothing else. */
static void end_document(struct pdf *pdf) {
    struct fault *fault = &pdf->extraction.fault;
    if (pdf->line.count > 0) {
        end_page(pdf);
    }
    extraction_adopt_fault(&pdf->extraction, pdf->output);
    if (fault->raised && strstr(fault->cause, "Incorrect password")) {
        *fault = (struct fault){0};
        fault_raise(fault, SEVERITY_ERROR, CAUSE_ENCRYPTED);
    } else if (pdf->empty_pages == 1 && (pdf->has_images || pdf->page_count == 1)) {
        fault_raise(fault, SEVERITY_WARNING,
                    "page %" PRIu64 " has no text; if it is an image, it needs OCR",
                    pdf->first_empty_page);
    } else if (pdf->empty_pages > 1 && (pdf->has_images || pdf->page_count == pdf->empty_pages)) {
        fault_raise(fault, SEVERITY_WARNING,
                    "page %" PRIu64 " and %" PRIu64
                    " more have no text; if they are images, they need OCR",
                    pdf->first_empty_page, pdf->empty_pages - 1);
    }
}

static bool advance(struct extraction *extraction) {
    struct pdf *pdf = (struct pdf *)extraction;
    for (const char *record; pdf->output && (record = read_record(pdf));) {
        if (after_prefix(record, "<word ")) {
            add_word(pdf, record);
        } else if (after_prefix(record, "</page>")) {
            end_page(pdf);
            return true;
        }
    }
    if (pdf->output) {
        end_document(pdf);
    }
    return false;
}

static void release(struct extraction *extraction) {
    struct pdf *pdf = (struct pdf *)extraction;
    source_free(pdf->output);
    buffer_free(&pdf->record);
    buffer_free(&pdf->page.text);
    free(pdf->page.lines);
    buffer_free(&pdf->line.text);
    free(pdf->line.words);
    buffer_free(&pdf->word);
}

struct extraction *pdf_layout_open(struct source *output, const struct document_setting *setting) {
    struct pdf *pdf = extraction_new(sizeof *pdf, setting);
    pdf->extraction.advance = advance;
    pdf->extraction.release = release;
    pdf->output = output;
    return &pdf->extraction;
}

struct extraction *pdf_open(struct source *input, const struct launcher *launcher, size_t program,
                            const struct document_setting *setting) {
    struct pdf *pdf = (struct pdf *)pdf_layout_open(NULL, setting);
    const int copy = copy_input(pdf, input);
    if (copy < 0) {
        fault_raise(&pdf->extraction.fault, SEVERITY_ERROR,
                    "cannot make a copy in %s: %s; set TMPDIR", temporary_directory(),
                    strerror(errno));
        return &pdf->extraction;
    }
    pdf->output = command_source_open(
        &(struct command_run){launcher, program, pdf_reader[0], "", copy,
                              LEAST_SECONDS + SECONDS_PER_MIB * (double)source_tell(input) / MIB,
                              "; install the package poppler-utils"});
    close(copy);
    return &pdf->extraction;
}
