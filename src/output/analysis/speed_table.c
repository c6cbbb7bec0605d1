#include "output/analysis/speed_table.h"

#include "base/json.h"
#include "base/utf8.h"
#include "machine/symbol.h"

#include <inttypes.h>

/* Speeds that agree to six decimals share the mark. */
static const double SAME_SPEED = 5e-7;

bool speed_table_is_best(const struct speed_table *table, size_t row, size_t column) {
    const struct speed_cell *cell = speed_table_cell(table, row, column);
    for (size_t other = 0; other < table->algorithm_count; other++) {
        const struct speed_cell *rival = speed_table_cell(table, row, other);
        if (rival->verdict == VERDICT_DONE && rival->speed > cell->speed + SAME_SPEED) {
            return false;
        }
    }
    return cell->verdict == VERDICT_DONE;
}

void speed_cell_append(struct buffer *out, const struct speed_cell *cell, int decimals) {
    if (cell->verdict == VERDICT_DONE) {
        buffer_printf(out, "%.*f", decimals, cell->speed);
    } else {
        buffer_append_text(out, cell->verdict == VERDICT_REFUSED ? "refused" : "n/a");
    }
}

static void print_tsv_cell(const struct speed_table *table, size_t row, size_t column,
                           struct buffer *out) {
    const struct speed_cell *cell = speed_table_cell(table, row, column);
    symbols_append(out, table->patterns[row]);
    buffer_printf(out, "\t%s\t", table->algorithms[column].name);
    speed_cell_append(out, cell, 6);
    if (cell->simulated > 0) {
        buffer_printf(out, "\t%.6f", cell->simulated);
    } else if (table->has_simulation) {
        buffer_append_text(out, "\tn/a");
    }
    if (table->shows_accesses && cell->accesses > 0) {
        buffer_printf(out, "\t%" PRIu64 "\t%" PRIu64, cell->accesses, cell->occurrences);
    } else if (table->shows_accesses) {
        buffer_append_text(out, "\tn/a\tn/a");
    }
    buffer_append_byte(out, '\n');
}

void speed_table_print_tsv(const struct speed_table *table, struct buffer *out) {
    buffer_printf(out, "pattern\talgorithm\tspeed%s%s\n",
                  table->has_simulation ? "\tsimulated" : "",
                  table->shows_accesses ? "\taccesses\toccurrences" : "");
    for (size_t row = 0; row < table->pattern_count; row++) {
        for (size_t column = 0; column < table->algorithm_count; column++) {
            print_tsv_cell(table, row, column, out);
        }
    }
}

static void print_json_cell(const struct speed_table *table, size_t row, size_t column,
                            struct buffer *out) {
    const struct speed_cell *cell = speed_table_cell(table, row, column);
    const struct bytes pattern = table->patterns[row];
    buffer_append_text(out, "{\"pattern\":");
    json_append_string(out, pattern);
    if (utf8_valid_prefix(pattern) < pattern.length) {
        buffer_append_text(out, ",\"pattern_data\":");
        json_append_data(out, pattern);
    }
    for (size_t i = 0; i < table->member_count; i++) {
        buffer_append_text(out, i == 0 ? ",\"set\":[" : ",");
        json_append_data(out, table->members[i]);
        buffer_append_text(out, i + 1 == table->member_count ? "]" : "");
    }
    json_append_text_member(out, "algorithm", table->algorithms[column].name);
    json_append_number_member(out, "speed", cell->verdict == VERDICT_DONE, cell->speed, 6);
    buffer_printf(out, ",\"best\":%s", speed_table_is_best(table, row, column) ? "true" : "false");
    if (cell->simulated > 0) {
        buffer_printf(out, ",\"simulated\":%.6f", cell->simulated);
    }
    if (cell->accesses > 0) {
        buffer_printf(out, ",\"accesses\":%" PRIu64 ",\"occurrences\":%" PRIu64, cell->accesses,
                      cell->occurrences);
    }
    if (cell->note) {
        json_append_text_member(out, "note", cell->note);
    }
    buffer_append_byte(out, '}');
}

void speed_table_print_json(const struct speed_table *table, struct buffer *out) {
    buffer_append_byte(out, '[');
    for (size_t row = 0; row < table->pattern_count; row++) {
        for (size_t column = 0; column < table->algorithm_count; column++) {
            buffer_append_text(out, row + column > 0 ? ",\n  " : "\n  ");
            print_json_cell(table, row, column, out);
        }
    }
    buffer_append_text(out, "\n]\n");
}
