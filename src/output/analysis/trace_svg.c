/* A trace as a picture. Every character is placed by itself, so the columns line up in any font. */
#include "output/analysis/trace.h"

#include "base/alloc.h"

#include <inttypes.h>

/* In pixels. */
enum {
    MARGIN = 20,
    CELL_WIDTH = 11,
    CELL_HEIGHT = 22,
    BASELINE = 16, /* below the top of a cell */
    ROW_PITCH = 28,
    NAME_LETTER = 8, /* the room for each letter of a name */
    GAP = 14,
    LONGEST_BAR = 70,
    COUNT_ROOM = 36,
    LEGEND_PITCH = 130,
};

/* Amber, orange and blue stay distinct for the colour-blind, and dark text is legible on all. */
#define READ_ONCE "#ffd866"
#define READ_AGAIN "#f78c4c"
#define OCCURRENCE "#d6e9fb"
#define INK "#1f2328"
#define FAINT_INK "#8c959f"

struct picture {
    const struct trace *trace;
    size_t text_left;
    size_t bars_left;
    struct buffer *out;
};

static size_t row_top(size_t row) {
    return MARGIN + (row + 1) * ROW_PITCH;
}

static void draw_box(struct buffer *out, size_t left, size_t top, size_t width, size_t height,
                     const char *fill) {
    buffer_printf(out,
                  "<rect x=\"%zu\" y=\"%zu\" width=\"%zu\" height=\"%zu\" rx=\"2\" fill=\"%s\"/>\n",
                  left, top, width, height, fill);
}

/* Leaves the element open for its words. `top` is that of a cell on the same line. */
static void begin_text(struct buffer *out, size_t left, size_t top) {
    buffer_printf(out, "<text x=\"%zu\" y=\"%zu\">", left, top + BASELINE);
}

/* A band behind all the rows for each run of bytes that are in occurrences. */
static void draw_occurrences(const struct picture *picture) {
    const struct trace *trace = picture->trace;
    for (size_t start = 0, end; start < trace->excerpt.length; start = end + 1) {
        for (end = start; end < trace->excerpt.length && trace->in_occurrence[end];) {
            end++;
        }
        if (end > start) {
            draw_box(picture->out, picture->text_left + start * CELL_WIDTH - 1, row_top(0) - 6,
                     (end - start) * CELL_WIDTH + 1, trace->row_count * ROW_PITCH + 6, OCCURRENCE);
        }
    }
}

static void append_glyph(struct buffer *out, struct glyph glyph, uint8_t byte) {
    if (glyph.text.length == 0) {
        buffer_append_text(out, byte == '\n' ? "&#182;" : "&#183;"); /* a pilcrow, a middle dot */
    } else if (byte == '<' || byte == '>' || byte == '&') {
        buffer_printf(out, "&#%u;", byte);
    } else {
        buffer_append(out, glyph.text);
    }
}

/* The characters that start at a byte which was read, or else the others. */
static void draw_letters(const struct picture *picture, size_t row, bool read) {
    const struct bytes excerpt = picture->trace->excerpt;
    buffer_printf(picture->out,
                  "<g font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" "
                  "font-size=\"15\" text-anchor=\"middle\" fill=\"%s\">",
                  read ? INK : FAINT_INK);
    for (size_t at = 0; at < excerpt.length; at++) {
        const struct glyph glyph = trace_glyph(excerpt, at);
        const bool blank = glyph.text.length > 0 && glyph.text.data[0] == ' ';
        if (!blank && (picture->trace->rows[row].reads[at] > 0) == read) {
            begin_text(picture->out, picture->text_left + (2 * at + glyph.columns) * CELL_WIDTH / 2,
                       row_top(row));
            append_glyph(picture->out, glyph, excerpt.data[at]);
            buffer_append_text(picture->out, "</text>");
        }
    }
    buffer_append_text(picture->out, "</g>\n");
}

static void draw_row(const struct picture *picture, size_t index, uint64_t most_accesses) {
    const struct trace_row *row = &picture->trace->rows[index];
    struct buffer *out = picture->out;
    const size_t top = row_top(index);
    begin_text(out, MARGIN, top);
    buffer_printf(out, "%s</text>\n", row->name);
    for (size_t at = 0; at < picture->trace->excerpt.length; at++) {
        if (row->reads[at] > 0) {
            draw_box(out, picture->text_left + at * CELL_WIDTH, top, CELL_WIDTH - 1, CELL_HEIGHT,
                     row->reads[at] == 1 ? READ_ONCE : READ_AGAIN);
        }
    }
    draw_letters(picture, index, false);
    draw_letters(picture, index, true);
    const size_t bar = (size_t)(LONGEST_BAR * row->accesses / most_accesses);
    draw_box(out, picture->bars_left, top + CELL_HEIGHT / 4, bar, CELL_HEIGHT / 2, FAINT_INK);
    begin_text(out, picture->bars_left + bar + GAP / 2, top);
    buffer_printf(out, "%" PRIu64 "</text>\n", row->accesses);
}

static void draw_headings(const struct picture *picture) {
    static const char *const keys[][2] = {
        {READ_ONCE, "read once"}, {READ_AGAIN, "read again"}, {OCCURRENCE, "occurrence"}};
    const struct trace *trace = picture->trace;
    struct buffer *out = picture->out;
    const size_t top = MARGIN - 6;
    begin_text(out, picture->text_left, top);
    buffer_printf(out, "bytes %zu to %zu</text>\n", trace->offset,
                  trace->offset + trace->excerpt.length - 1);
    begin_text(out, picture->bars_left, top);
    buffer_append_text(out, "accesses</text>\n");

    const size_t legend_top = row_top(trace->row_count) + GAP / 2;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const size_t left = picture->text_left + i * LEGEND_PITCH;
        draw_box(out, left, legend_top + 3, CELL_WIDTH - 1, CELL_HEIGHT - 6, keys[i][0]);
        begin_text(out, left + CELL_WIDTH + GAP / 2, legend_top);
        buffer_printf(out, "%s</text>\n", keys[i][1]);
    }
}

void trace_print_svg(const struct trace *trace, struct buffer *out) {
    const size_t text_left = MARGIN + trace_name_width(trace) * NAME_LETTER + GAP;
    const size_t text_width =
        max_size(trace->excerpt.length * CELL_WIDTH, (size_t)2 * LEGEND_PITCH);
    const struct picture picture = {trace, text_left, text_left + text_width + GAP, out};
    const size_t width = picture.bars_left + LONGEST_BAR + COUNT_ROOM + MARGIN;
    const size_t height = row_top(trace->row_count + 1) + GAP;
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
                  "viewBox=\"0 0 %zu %zu\" font-family=\"Helvetica, Arial, sans-serif\" "
                  "font-size=\"14\" fill=\"" INK "\">\n"
                  "<title>The bytes of a text that each algorithm reads</title>\n",
                  width, height, width, height);
    draw_box(out, 0, 0, width, height, "white");
    draw_occurrences(&picture);
    draw_headings(&picture);
    uint64_t most_accesses = 1;
    for (size_t i = 0; i < trace->row_count; i++) {
        const uint64_t accesses = trace->rows[i].accesses;
        most_accesses = accesses > most_accesses ? accesses : most_accesses;
    }
    for (size_t i = 0; i < trace->row_count; i++) {
        draw_row(&picture, i, most_accesses);
    }
    buffer_append_text(out, "</svg>\n");
}
