/* What kgrep's options ask for, one at a time. Whatever depends on several of them, or on the order
 * in which they came, waits for command.h. */
#pragma once

#include "cli/kgrep/patterns/patterns.h"
#include "cli/kgrep/settings.h"
#include "cli/kgrep/text_list.h"
#include "cli/options/option_table.h"
#include "walk/file_types.h"

enum { MAX_THREADS = 1024 };

enum color_policy { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };

struct context_length {
    bool given;
    uint64_t lines;
};

/* --type and --type-not wait for the end, since --type-add may come later. */
struct type_choice {
    const char *name;
    bool include;
    size_t config_line;
};

struct type_choices {
    struct type_choice *items;
    size_t count;
    size_t capacity;
};

/* So do --glob and --iglob, for --glob-case-insensitive. */
struct glob_choice {
    const char *glob;
    bool ignore_case;
};

struct glob_choices {
    struct glob_choice *items;
    size_t count;
    size_t capacity;
    bool ignore_case;
};

struct request {
    bool last_syntax_wins; /* so that the command line can overrule a file of options */
    bool prefers_input;    /* with no operand, a pipe or file on standard input is searched */
    struct text_list operands;
    struct text_list texts;      /* that the settings point to */
    struct text_list file_lists; /* the names given to --files-from */
    size_t config_line;          /* of the option being applied; 0 on the command line */

    struct settings settings; /* those that one option settles; the rest are defaults */
    struct pattern_sources patterns;
    struct pattern_sources required;
    struct pattern_sources excluded;
    bool smart_case;
    bool may_use_perl;   /* for patterns that Rust's syntax does not take */
    bool places_matches; /* false if it is known not to matter where in a line they are */
    bool no_crlf;
    bool diff;
    const struct option_spec *syntax;    /* which of -E, -F, -G and -P was given, or NULL */
    const struct option_spec *tolerance; /* --mismatches or --errors, or NULL */
    bool strand_given;
    bool bed;
    const char *model;
    bool sample_given;
    bool whole_words;
    bool whole_lines;
    format_maker *count; /* from the last -c or --count-matches, or NULL */
    bool quiet;
    format_maker *listing; /* from the last -l or -L, or NULL */
    struct context_length before;
    struct context_length after;
    struct context_length around;
    enum color_policy color;
    bool no_line_number;
    struct type_table types;
    struct type_choices type_choices;
    struct glob_choices globs;
    bool lists_types;
    enum { INDEX_UNTOUCHED, INDEX_BUILD, INDEX_REMOVE } index_action;
    unsigned unrestricted; /* how often kg's -u was given */
    bool no_sandbox;
    bool help;
    bool version;
    const char *answer; /* to print instead of all else, or NULL */
};

/* Whether `prefers_input` applies: standard input is a pipe or a file, and has no patterns. */
bool request_has_input(const struct request *request);

/* With kgrep's defaults. */
void request_init(struct request *request);

/* Frees all but the settings, the operands and the texts. */
void request_free(struct request *request);
