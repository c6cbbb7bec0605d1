#include "cli/kgrep/options.h"

#include "cli/kgrep/groups/groups.h"

static const struct option_spec information_rows[] = {
    OPTION_FLAG(NO_LETTER, "help", "print this help", SETS(help, true)),
    OPTION_FLAG('V', "version", "print the version", SETS(version, true)),
};

static const struct option_group information_options = {"Information", information_rows,
                                                        COUNT_OF(information_rows), NULL};

#define SHARED_GROUPS                                                                              \
    &pattern_options, &sequence_options, &replace_options, &output_options, &layout_options,       \
        &context_options, &file_options, &selection_options, &ignore_file_options,                 \
        &decoding_options, &index_options, &report_options, &tuning_options, &information_options

static const struct option_group *const kgrep_groups[] = {SHARED_GROUPS, &grep_only_options};
static const struct option_group *const kg_groups[] = {&kg_only_options, &synonym_options,
                                                       SHARED_GROUPS, &negation_options};

const struct option_table kgrep_options = {
    .program = "kgrep",
    .usage = "Usage: kgrep [OPTION]... PATTERN [FILE]...\n"
             "Print the lines of each FILE that hold PATTERN, as grep -F does, looking inside\n"
             "compressed files and archives too. With no FILE, read standard input (also\n"
             "called -), or the current directory under -r. For searching a project by hand,\n"
             "kg is this program with other defaults.\n",
    .examples = "A SIZE is in bytes; K, M, G or T may follow. Defaults are in parentheses.\n"
                "\n"
                "Examples:\n"
                "  kgrep -rn TODO src                  every TODO under src, with line numbers\n"
                "  kgrep -i -C2 timeout logs.tar.gz    inside an archive, with context\n"
                "  kgrep -wf names.txt mail.zip        any of many words\n"
                "  kgrep -Eo '[0-9]+ ms' app.log       each match of a regular expression\n"
                "  kgrep --errors=1 necessary book.txt allowing for a typing error\n"
                "  kgrep --sequences --bed GAATTC a.fa each site, on both strands\n"
                "  kgrep --sequences '^[CG]N{4}T' a.fa a motif with an anchor, class and count\n"
                "\n"
                "The exit status is 0 if a line was selected, 1 if none was, 2 after an error.\n"
                "See 'man kgrep' for the rest, including the differences from grep.\n",
    .groups = kgrep_groups,
    .group_count = COUNT_OF(kgrep_groups),
    .number_id = 'C',
};

const struct option_table kg_options = {
    .program = "kg",
    .usage = "Usage: kg [OPTION]... PATTERN [PATH]...\n"
             "Search each PATH for a Perl-style expression, skipping ignored, hidden and\n"
             "binary files. Case matters only if PATTERN has a capital. With no PATH, search\n"
             "the current directory, or standard input if it is a pipe or a file.\n"
             "\n"
             "This is kgrep -r -P --unicode -S --ignore-files --no-hidden --unpack=named\n"
             "--binary-files=named. On a terminal it adds --heading, -n and --max-columns.\n",
    .examples = "A SIZE is in bytes; K, M, G or T may follow. Defaults are in parentheses.\n"
                "\n"
                "Examples:\n"
                "  kg todo                        TODO, todo or Todo in this project\n"
                "  kg -t py -w 'def \\w+' src      only in Python files under src\n"
                "  kg -F 'a[i]' -g '!*.min.js'    a fixed string, skipping some files\n"
                "  kg open --and fail --not test  lines with two words and not a third\n"
                "  kg 'a(\\d)' --replace='b$1' --diff | git apply\n"
                "  kg -uu API_KEY                 in ignored and hidden files too\n"
                "\n"
                "The exit status is 0 if a line was selected, 1 if none was, 2 after an error.\n"
                "See 'man kg' for the rest, including the differences from ripgrep.\n",
    .groups = kg_groups,
    .group_count = COUNT_OF(kg_groups),
    .number_id = 'C',
    .base = &kgrep_options,
};

const struct option_table grep_options = {
    .program = "grep",
    .usage = "Usage: grep [OPTION]... PATTERNS [FILE]...\n"
             "Print the lines of each FILE that match PATTERNS, which are basic expressions.\n"
             "This is kgrep -G --raw, standing in for GNU grep.\n",
    .examples = "The exit status is 0 if a line was selected, 1 if none was, 2 after an error.\n"
                "See 'man kgrep' for the rest, including the differences from GNU grep.\n",
    .groups = kgrep_groups,
    .group_count = COUNT_OF(kgrep_groups),
    .number_id = 'C',
    .version = "kgrep " PACKAGE_VERSION ", standing in for GNU grep",
};
