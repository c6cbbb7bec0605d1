/* A command line as ripgrep reads it, which getopt cannot: no name is abbreviated, "=" may follow a
 * letter, a digit is a letter, and the environment has no say. */
#pragma once

#include "cli/options/option_table.h"

struct given_option {
    const struct option_spec *option; /* NULL for an operand */
    const char *value;
};

/* All zeros is none. */
struct given_options {
    struct given_option *items;
    size_t count;
    size_t capacity;
};

/* Adds what the words say, and applies nothing. An unknown option or a missing value ends the
 * program with status 2. */
void options_read_exactly(const struct option_table *table, char *const *words, size_t count,
                          struct given_options *given);
