/* Reading the values of options. A bad value ends the program with status 2 and a message that
 * names the option, the value and what was expected. */
#pragma once

#include "base/bytes.h"
#include "cli/options/option_table.h"

__attribute__((format(printf, 3, 4))) _Noreturn void
option_reject(const struct option_spec *option, const char *value, const char *expected, ...);

/* The same for what is wrong with a value, unless that is NULL. */
void option_refuse_if(const char *error, const struct option_spec *option, const char *value);

/* A decimal number from min to max. One too large for 64 bits counts as UINT64_MAX. */
uint64_t option_count(const struct option_spec *option, const char *value, uint64_t min,
                      uint64_t max);

/* The same, with an optional K, M, G or T (also k, KB, KiB and so on) for powers of 1024. */
uint64_t option_size(const struct option_spec *option, const char *value, uint64_t min,
                     uint64_t max);

/* The index in option->choices of the choice that value spells or alone abbreviates. A missing
 * value (NULL) is the first choice. */
unsigned option_choice(const struct option_spec *option, const char *value);

/* Appends option->choices as prose: "a, b or c". */
void option_append_choices(struct buffer *out, const struct option_spec *option);

/* Does what option->store says. */
void option_store_value(const struct option_spec *option, const char *value, void *context);
