#include "output/report/report.h"

#include "base/json.h"

#include <inttypes.h>

/* A text shorter than the pattern is never read, and then there is no speed. */
static bool has_speed(const struct comparison_row *row) {
    return !row->skipped && row->counts_accesses && row->accesses > 0;
}

static double speed_of(const struct comparison_result *result, const struct comparison_row *row) {
    return (double)result->bytes / (double)row->accesses;
}

static void print_text_row(const struct comparison_result *result, const struct comparison_row *row,
                           struct buffer *out) {
    buffer_printf(out, "%-12s", row->algorithm);
    if (row->skipped) {
        buffer_printf(out, " %12s  (%s)\n", "n/a", row->skipped);
        return;
    }
    buffer_printf(out, " %12" PRIu64, row->occurrences);
    if (row->counts_accesses) {
        buffer_printf(out, " %14" PRIu64, row->accesses);
    } else {
        buffer_printf(out, " %14s", "-");
    }
    if (has_speed(row)) {
        buffer_printf(out, " %9.3f", speed_of(result, row));
    } else {
        buffer_printf(out, " %9s", "-");
    }
    buffer_printf(out, " %11.3f %10.3f", row->seconds * 1e3, row->setup_seconds * 1e3);
    if (row->note) {
        buffer_printf(out, "  (%s)", row->note);
    }
    buffer_append_byte(out, '\n');
}

static void print_text(const struct comparison_result *result, struct buffer *out) {
    buffer_printf(out, "%-12s %12s %14s %9s %11s %10s\n", "algorithm", "occurrences", "accesses",
                  "speed", "search ms", "setup ms");
    for (size_t i = 0; i < result->row_count; i++) {
        print_text_row(result, &result->rows[i], out);
    }
    buffer_printf(out, "\n%" PRIu64 " bytes searched. Speed is bytes per access.\n", result->bytes);
}

static void print_json_row(const struct comparison_result *result, const struct comparison_row *row,
                           struct buffer *out) {
    buffer_append_text(out, "{\"algorithm\":");
    json_append_string(out, bytes_of(row->algorithm));
    const bool ran = !row->skipped;
    json_append_number_member(out, "occurrences", ran, (double)row->occurrences, 0);
    json_append_number_member(out, "accesses", ran && row->counts_accesses, (double)row->accesses,
                              0);
    json_append_number_member(out, "speed", has_speed(row),
                              has_speed(row) ? speed_of(result, row) : 0, 6);
    if (ran && row->note) {
        json_append_text_member(out, "note", row->note);
    }
    json_append_number_member(out, "seconds", ran, row->seconds, 6);
    json_append_number_member(out, "setup_seconds", ran, row->setup_seconds, 6);
    if (!ran) {
        json_append_text_member(out, "skipped", row->skipped);
    }
    buffer_append_byte(out, '}');
}

static void print_json(const struct comparison_result *result, struct buffer *out) {
    buffer_append_byte(out, '[');
    for (size_t i = 0; i < result->row_count; i++) {
        buffer_append_text(out, i > 0 ? ",\n  " : "\n  ");
        print_json_row(result, &result->rows[i], out);
    }
    buffer_append_text(out, "\n]\n");
}

void comparison_table_print(const struct comparison_result *result, enum report_format format,
                            struct buffer *out) {
    if (format == REPORT_JSON) {
        print_json(result, out);
    } else {
        print_text(result, out);
    }
}
