/* From the program's name, arguments and surroundings to the settings of a search. */
#pragma once

#include "cli/kgrep/config_file.h"
#include "cli/kgrep/patterns/motif_list.h"

enum command_action {
    ACTION_SEARCH,
    ACTION_LIST_FILES,
    ACTION_BUILD_INDEX,
    ACTION_REMOVE_INDEX,
    ACTION_ANSWER,
    ACTION_HELP,
    ACTION_VERSION
};

struct command {
    enum command_action action;
    const struct option_table *options; /* that of the program's name */
    struct buffer answer;               /* for ACTION_ANSWER */
    struct settings settings;           /* points into argv and into the fields below */
    struct text_list operands;
    struct text_list texts;
    struct config_file config;
    struct pattern_list patterns;
    struct bytes *names;          /* takes their place under --headers, if a file has blank lines */
    struct bytes joined_pattern;  /* takes their place, for rg */
    struct pattern_list required; /* the patterns of every --and */
    struct alternatives *required_by_option;
    struct pattern_list excluded;
    struct motif_list motifs;
    struct launcher *launcher; /* or NULL */
    struct walk_skips skips;
    struct model model;
};

/* Reorders argv, reads pattern files and sets the locale if the search depends on it. A bad command
 * line ends the program with a message and status 2. The command must not move afterwards. */
void command_parse(struct command *command, int argc, char **argv);
void command_free(struct command *command);
