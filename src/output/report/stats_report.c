#include "output/report/report.h"

#include "base/decimal.h"
#include "base/escape.h"
#include "base/json.h"

#include <stdio.h>
#include <unistd.h>

#define ROW_FORMAT "%14s %14s %7s %9s %12s  %-12s %7s %8s  "

struct cell {
    char text[40];
};

static struct cell grouped(uint64_t number) {
    struct cell cell = {{0}};
    const size_t digits = digit_count(number);
    char *at = cell.text + digits + (digits - 1) / 3;
    for (size_t i = 0; i < digits; i++, number /= 10) {
        if (i > 0 && i % 3 == 0) {
            *--at = ',';
        }
        *--at = (char)('0' + number % 10);
    }
    return cell;
}

static struct cell decimal(double number, int places) {
    struct cell cell;
    snprintf(cell.text, sizeof cell.text, "%.*f", places, number);
    return cell;
}

static struct cell strategy_title(const struct stats *stats) {
    struct cell cell;
    if (stats->order > 0) {
        snprintf(cell.text, sizeof cell.text, "%u-Heuristic", stats->order);
    } else {
        snprintf(cell.text, sizeof cell.text, "%s", stats->strategy);
    }
    return cell;
}

static bool has_speed(const struct stats *stats) {
    return stats->accesses > 0;
}

static double speed_of(const struct stats *stats) {
    return has_speed(stats) ? (double)stats->bytes / (double)stats->accesses : 0;
}

static double rate_of(const struct stats *stats) {
    return stats->seconds > 0 ? (double)stats->bytes / stats->seconds : 0;
}

static void append_row(struct buffer *out, const char *name, const struct stats *stats) {
    const bool counted = stats->strategy != NULL;
    buffer_printf(out, ROW_FORMAT, grouped(stats->bytes).text,
                  counted ? grouped(stats->accesses).text : "-",
                  has_speed(stats) ? decimal(speed_of(stats), 2).text : "-",
                  stats->predicted_speed > 0 ? decimal(stats->predicted_speed, 2).text : "-",
                  grouped(stats->occurrences).text, counted ? strategy_title(stats).text : "-",
                  counted ? grouped(stats->states).text : "-", decimal(stats->seconds, 3).text);
    append_escaped(out, name, isatty(STDERR_FILENO));
    buffer_append_byte(out, '\n');
}

static void append_strategy_lines(struct buffer *out, const struct stats *stats) {
    buffer_printf(out, "  accesses     %s\n", grouped(stats->accesses).text);
    buffer_printf(out, "  speed        %s bytes per access",
                  has_speed(stats) ? decimal(speed_of(stats), 2).text : "-");
    if (stats->predicted_speed > 0) {
        buffer_printf(out, " (predicted %.2f)", stats->predicted_speed);
    }
    buffer_printf(out, "\n  strategy     %s, %s state%s", strategy_title(stats).text,
                  grouped(stats->states).text, stats->states == 1 ? "" : "s");
    if (stats->is_set && stats->window.end < stats->pattern_length) {
        buffer_printf(out, ", on the first %zu of each pattern's bytes; the rest is verified",
                      stats->window.end);
    } else if (stats->window.end - stats->window.start < stats->pattern_length) {
        buffer_printf(out, ", on bytes %zu to %zu of the pattern's %zu; the rest is verified",
                      stats->window.start + 1, stats->window.end, stats->pattern_length);
    }
    buffer_append_byte(out, '\n');
}

static void append_text_report(struct buffer *out, const struct run_stats *run) {
    const struct stats *total = &run->total;
    if (run->text_count == 1) {
        append_escaped(out, run->texts[0].name, isatty(STDERR_FILENO));
    } else {
        if (run->keeps_texts) {
            buffer_printf(out, ROW_FORMAT "file\n", "bytes", "accesses", "speed", "predicted",
                          "occurrences", "strategy", "states", "seconds");
        }
        for (size_t i = 0; i < run->text_count; i++) {
            append_row(out, run->texts[i].name, &run->texts[i].stats);
        }
        buffer_printf(out, "total of %s file%s", grouped(run->searched).text,
                      run->searched == 1 ? "" : "s");
    }
    buffer_printf(out, "\n  bytes        %s\n", grouped(total->bytes).text);
    buffer_printf(out, "  occurrences  %s\n", grouped(total->occurrences).text);
    if (total->strategy) {
        append_strategy_lines(out, total);
    } else {
        buffer_append_text(out, "  accesses     not counted\n");
    }
    if (total->note) {
        buffer_printf(out, "  note         %s\n", total->note);
    }
    buffer_printf(out, "  engine       %s\n  time         %.3f s\n", total->engine, total->seconds);
    buffer_printf(out, "  rate         %s bytes per second\n",
                  grouped((uint64_t)rate_of(total)).text);
    buffer_printf(out, "  lines        %s selected\n", grouped(total->selected).text);
    buffer_printf(out, "  files        %s searched, %s skipped\n", grouped(run->searched).text,
                  grouped(run->skipped).text);
    if (run->has_index) {
        buffer_printf(out, "  index        %s ruled out, %s new or changed",
                      grouped(run->ruled_out).text, grouped(run->unindexed).text);
        if (run->read_otherwise > 0) {
            buffer_printf(out, ", %s indexed under other options",
                          grouped(run->read_otherwise).text);
        }
        buffer_append_byte(out, '\n');
    } else if (run->index_obstacle) {
        buffer_printf(out, "  index        not used: %s\n", run->index_obstacle);
    }
}

static void append_json_fields(struct buffer *out, const struct stats *stats) {
    const bool counted = stats->strategy != NULL;
    buffer_printf(out, "\"engine\":\"%s\"", stats->engine);
    json_append_text_member(out, "strategy", stats->strategy);
    json_append_number_member(out, "order", stats->order > 0, stats->order, 0);
    json_append_number_member(out, "states", counted, stats->states, 0);
    json_append_number_member(out, "window_start", counted, (double)stats->window.start, 0);
    json_append_number_member(out, "window_length", counted,
                              (double)(stats->window.end - stats->window.start), 0);
    json_append_number_member(out, "bytes", true, (double)stats->bytes, 0);
    json_append_number_member(out, "accesses", counted, (double)stats->accesses, 0);
    json_append_number_member(out, "occurrences", true, (double)stats->occurrences, 0);
    json_append_number_member(out, "speed", has_speed(stats), speed_of(stats), 6);
    json_append_number_member(out, "predicted_speed", stats->predicted_speed > 0,
                              stats->predicted_speed, 6);
    json_append_number_member(out, "seconds", true, stats->seconds, 6);
    json_append_number_member(out, "bytes_per_second", true, rate_of(stats), 0);
    json_append_number_member(out, "lines_selected", true, (double)stats->selected, 0);
    json_append_text_member(out, "note", stats->note);
}

static void append_json_report(struct buffer *out, const struct run_stats *run) {
    buffer_append_byte(out, '{');
    append_json_fields(out, &run->total);
    json_append_number_member(out, "files_searched", true, (double)run->searched, 0);
    json_append_number_member(out, "files_skipped", true, (double)run->skipped, 0);
    json_append_number_member(out, "files_ruled_out", run->has_index, (double)run->ruled_out, 0);
    json_append_number_member(out, "files_not_indexed", run->has_index, (double)run->unindexed, 0);
    json_append_number_member(out, "files_indexed_otherwise", run->has_index,
                              (double)run->read_otherwise, 0);
    json_append_text_member(out, "index_note", run->index_obstacle);
    buffer_append_text(out, ",\"files\":[");
    for (size_t i = 0; i < run->text_count; i++) {
        buffer_append_text(out, i > 0 ? ",{\"name\":" : "{\"name\":");
        json_append_string(out, bytes_of(run->texts[i].name));
        buffer_append_byte(out, ',');
        append_json_fields(out, &run->texts[i].stats);
        buffer_append_byte(out, '}');
    }
    buffer_append_text(out, "]}\n");
}

void stats_report_print(const struct run_stats *run, enum report_format format) {
    struct buffer out = {0};
    if (format == REPORT_JSON) {
        append_json_report(&out, run);
    } else {
        append_text_report(&out, run);
    }
    fwrite(out.data, 1, out.length, stderr);
    buffer_free(&out);
}
