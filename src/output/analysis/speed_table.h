/* A table of speeds: a row for each pattern, a column for each algorithm. */
#pragma once

#include "machine/algorithm.h"

struct speed_cell {
    enum verdict verdict;
    char *note; /* why there is no speed, or NULL */
    double speed;
    double simulated;  /* 0 if there is none */
    uint64_t accesses; /* on the text or the simulation; 0 if there is none */
    uint64_t occurrences;
};

struct speed_table {
    const struct bytes *patterns;
    size_t pattern_count;
    const struct bytes *members; /* if the one row is for a set */
    size_t member_count;
    const struct algorithm *algorithms;
    size_t algorithm_count;
    struct speed_cell *cells; /* row by row */
    bool has_simulation;
    bool shows_accesses;
    const char *caption;
};

static inline struct speed_cell *speed_table_cell(const struct speed_table *table, size_t row,
                                                  size_t column) {
    return &table->cells[row * table->algorithm_count + column];
}

/* Whether the cell has a speed, and no other in its row has a greater one. */
bool speed_table_is_best(const struct speed_table *table, size_t row, size_t column);

/* Appends the speed, or else "refused" or "n/a". */
void speed_cell_append(struct buffer *out, const struct speed_cell *cell, int decimals);

/* For programs: a record for each cell. */
void speed_table_print_tsv(const struct speed_table *table, struct buffer *out);
void speed_table_print_json(const struct speed_table *table, struct buffer *out);

/* A table of speeds, laid out for people. One that is too wide is printed in panels, each with all
 * the patterns and as many algorithms as fit. A long pattern goes on over several lines. The width
 * is in columns, or PAGE_UNLIMITED. */
void speed_table_print_plain(const struct speed_table *table, size_t width, struct buffer *out);

/* Each panel is a tabular that fits a page of the article class. */
void speed_table_print_latex(const struct speed_table *table, struct buffer *out);
