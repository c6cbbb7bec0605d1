#include "output/analysis/speed_table.h"

#include "base/alloc.h"
#include "machine/symbol.h"
#include "output/analysis/page.h"

#include <inttypes.h>

#define PATTERN_HEADING "pattern"

enum { COLUMN_GAP = 2 };

/* An article's text is 345 by 550 points. A bold digit is 5.75 wide and a line 12 high. The rest is
 * left for the indent and the outer gaps, and for the heading and a caption. */
enum { LATEX_WIDTH = 55, LATEX_LINES = 40 };

/* How a pattern is spelt in the first column. */
typedef void label_writer(struct buffer *out, struct bytes pattern);

struct layout {
    const struct speed_table *table;
    label_writer *write_label;
    size_t page_width;
    size_t label_width;
    size_t *widths;      /* per algorithm */
    struct buffer label; /* of the row at hand */
    struct buffer field;
};

/* The speed between two marks if it is the best, then any simulated speed and accesses. */
static void append_cell(struct buffer *out, const struct speed_table *table, size_t row,
                        size_t column, const char *before_best, const char *after_best) {
    const struct speed_cell *cell = speed_table_cell(table, row, column);
    const bool best = speed_table_is_best(table, row, column);
    buffer_append_text(out, best ? before_best : "");
    speed_cell_append(out, cell, 3);
    buffer_append_text(out, best ? after_best : "");
    if (cell->simulated > 0) {
        buffer_printf(out, " (%.3f)", cell->simulated);
    }
    if (table->shows_accesses && cell->accesses > 0) {
        buffer_printf(out, " [%" PRIu64 "]", cell->accesses);
    }
}

/* These two are valid until their next call. */
static const char *plain_cell(struct layout *layout, size_t row, size_t column) {
    layout->field.length = 0;
    append_cell(&layout->field, layout->table, row, column, "*", "");
    return buffer_text(&layout->field);
}

static struct bytes label_of(struct layout *layout, size_t row) {
    layout->label.length = 0;
    layout->write_label(&layout->label, layout->table->patterns[row]);
    return buffer_bytes(&layout->label);
}

static struct layout layout_new(const struct speed_table *table, label_writer *write_label,
                                size_t page_width) {
    struct layout layout = {.table = table,
                            .write_label = write_label,
                            .page_width = page_width,
                            .widths = xmalloc(table->algorithm_count, sizeof *layout.widths)};
    size_t widest = 0;
    for (size_t column = 0; column < table->algorithm_count; column++) {
        size_t width = strlen(table->algorithms[column].name);
        for (size_t row = 0; row < table->pattern_count; row++) {
            width = max_size(width, strlen(plain_cell(&layout, row, column)));
        }
        layout.widths[column] = width;
        widest = max_size(widest, width);
    }
    size_t longest = 0;
    for (size_t row = 0; row < table->pattern_count; row++) {
        longest = max_size(longest, display_width(label_of(&layout, row)));
    }
    const size_t room = page_width - min_size(page_width, COLUMN_GAP + widest);
    layout.label_width = max_size(min_size(longest, room), strlen(PATTERN_HEADING));
    return layout;
}

static void layout_free(struct layout *layout) {
    free(layout->widths);
    buffer_free(&layout->label);
    buffer_free(&layout->field);
}

/* The columns from `first` on that fit beside the patterns: at least one, if any is left. */
static struct span panel_from(const struct layout *layout, size_t first) {
    size_t end = first;
    for (size_t used = layout->label_width; end < layout->table->algorithm_count; end++) {
        used += COLUMN_GAP + layout->widths[end];
        if (end > first && used > layout->page_width) {
            break;
        }
    }
    return (struct span){first, end};
}

/* A space at either end of a pattern could not be seen or copied, so it is written as a symbol. */
static void write_plain_label(struct buffer *out, struct bytes pattern) {
    const size_t start = pattern.data[0] == ' ';
    const size_t end = max_size(start, pattern.length - (pattern.data[pattern.length - 1] == ' '));
    if (start > 0) {
        symbol_append(out, ' ');
    }
    symbols_append(out, bytes_slice(pattern, start, end));
    if (end < pattern.length) {
        symbol_append(out, ' ');
    }
}

static void print_plain_row(struct layout *layout, struct span panel, size_t row,
                            struct buffer *out) {
    struct bytes label = label_of(layout, row);
    const struct bytes first_line = take_fitting(&label, layout->label_width);
    buffer_append(out, first_line);
    buffer_printf(out, "%*s", (int)(layout->label_width - display_width(first_line)), "");
    for (size_t column = panel.start; column < panel.end; column++) {
        buffer_printf(out, "%*s", (int)(COLUMN_GAP + layout->widths[column]),
                      plain_cell(layout, row, column));
    }
    while (label.length > 0) {
        buffer_append_byte(out, '\n');
        buffer_append(out, take_fitting(&label, layout->label_width));
    }
    buffer_append_byte(out, '\n');
}

void speed_table_print_plain(const struct speed_table *table, size_t width, struct buffer *out) {
    struct layout layout = layout_new(table, write_plain_label, width);
    for (struct span panel = panel_from(&layout, 0); panel.start < panel.end;
         panel = panel_from(&layout, panel.end)) {
        buffer_printf(out, "%s%-*s", panel.start > 0 ? "\n" : "", (int)layout.label_width,
                      PATTERN_HEADING);
        for (size_t column = panel.start; column < panel.end; column++) {
            buffer_printf(out, "%*s", (int)(COLUMN_GAP + layout.widths[column]),
                          table->algorithms[column].name);
        }
        buffer_append_byte(out, '\n');
        for (size_t row = 0; row < table->pattern_count; row++) {
            print_plain_row(&layout, panel, row, out);
        }
    }
    struct buffer caption = {0};
    buffer_printf(&caption, "%s; * marks the best.", table->caption);
    append_paragraph(out, buffer_bytes(&caption), width);
    buffer_free(&caption);
    layout_free(&layout);
}

/* In ASCII, which needs no package. */
static void write_latex_label(struct buffer *out, struct bytes pattern) {
    for (size_t at = 0; at < pattern.length; at++) {
        if (pattern.data[at] == ' ') {
            buffer_append_byte(out, ' ');
        } else {
            symbol_append(out, pattern.data[at]);
        }
    }
}

/* In the typewriter font every ASCII character is at its own code, special to TeX or not. */
static void append_typewriter(struct buffer *out, struct bytes text) {
    buffer_append_text(out, "\\texttt{");
    for (size_t at = 0; at < text.length; at++) {
        const uint8_t byte = text.data[at];
        if (ascii_is_letter(byte) || (byte >= '0' && byte <= '9')) {
            buffer_append_byte(out, byte);
        } else if (byte == ' ') {
            buffer_append_text(out, "\\ ");
        } else {
            buffer_printf(out, "{\\char%u}", byte);
        }
    }
    buffer_append_byte(out, '}');
}

/* Prints rows from `row` on until the page is full, and returns the first that is left. */
static size_t print_tabular(struct layout *layout, struct span panel, size_t row,
                            struct buffer *out) {
    const struct speed_table *table = layout->table;
    buffer_printf(out, "\\begin{tabular}{l*{%zu}{r}}\n\\hline\n" PATTERN_HEADING,
                  panel.end - panel.start);
    for (size_t column = panel.start; column < panel.end; column++) {
        buffer_printf(out, " & %s", table->algorithms[column].name);
    }
    buffer_append_text(out, " \\\\\n\\hline\n");
    for (size_t lines = 0; row < table->pattern_count; row++) {
        struct bytes label = label_of(layout, row);
        const size_t height = (label.length + layout->label_width - 1) / layout->label_width;
        if (lines > 0 && lines + height > LATEX_LINES) {
            break;
        }
        lines += height;
        append_typewriter(out, take_fitting(&label, layout->label_width));
        for (size_t column = panel.start; column < panel.end; column++) {
            buffer_append_text(out, " & ");
            append_cell(out, table, row, column, "\\textbf{", "}");
        }
        while (label.length > 0) {
            buffer_append_text(out, " \\\\\n");
            append_typewriter(out, take_fitting(&label, layout->label_width));
        }
        buffer_append_text(out, " \\\\\n");
    }
    buffer_append_text(out, "\\hline\n\\end{tabular}\n");
    return row;
}

void speed_table_print_latex(const struct speed_table *table, struct buffer *out) {
    struct layout layout = layout_new(table, write_latex_label, LATEX_WIDTH);
    buffer_printf(out, "%% %s\n", table->caption);
    for (struct span panel = panel_from(&layout, 0); panel.start < panel.end;
         panel = panel_from(&layout, panel.end)) {
        for (size_t row = 0; row < table->pattern_count;) {
            buffer_append_text(out, panel.start + row > 0 ? "\\par\\medskip\n" : "");
            row = print_tabular(&layout, panel, row, out);
        }
    }
    layout_free(&layout);
}
