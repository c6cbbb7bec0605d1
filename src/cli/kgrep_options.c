#include "cli/kgrep_options.h"

#include "base/alloc.h"

#define FLAG(id, name, help)                                                                       \
    { id, name, NULL, ARGUMENT_NONE, NULL, NULL, help }
#define VALUE(id, name, placeholder, help)                                                         \
    { id, name, NULL, ARGUMENT_REQUIRED, placeholder, NULL, help }
#define CHOICE(id, name, placeholder, choices, help)                                               \
    { id, name, NULL, ARGUMENT_REQUIRED, placeholder, choices, help }

static const struct option_spec pattern_options[] = {
    FLAG('F', "fixed-strings", "patterns are fixed strings (the default)"),
    FLAG('E', "extended-regexp", "patterns are POSIX extended expressions"),
    FLAG('G', "basic-regexp", "patterns are POSIX basic expressions"),
    FLAG('P', "perl-regexp", "patterns are PCRE2 expressions"),
    VALUE('e', "regexp", "PATTERN", "search for PATTERN; may be repeated"),
    VALUE('f', "file", "FILE", "search for each line of FILE"),
    FLAG('i', "ignore-case", "match upper and lower case alike"),
    FLAG(KGREP_NO_IGNORE_CASE, "no-ignore-case", "undo an earlier -i"),
    FLAG('w', "word-regexp", "a match must be a whole word"),
    FLAG('x', "line-regexp", "a match must be a whole line"),
    FLAG('v', "invert-match", "select the lines that do not match"),
    VALUE('m', "max-count", "NUM", "leave each file after NUM selected lines"),
    FLAG('F', "fixed-regexp", NULL),
    FLAG('y', NULL, NULL),
};

static const struct option_spec output_options[] = {
    FLAG('c', "count", "print how many lines each file has selected"),
    FLAG('l', "files-with-matches", "name the files that have a selected line"),
    FLAG('L', "files-without-match", "name the files that have none"),
    FLAG('o', "only-matching", "print each match alone on a line"),
    {'q', "quiet", "silent", ARGUMENT_NONE, NULL, NULL,
     "print nothing; stop at the first selected line"},
    FLAG('s', "no-messages", "do not report files that cannot be read"),
    FLAG('n', "line-number", "put the line's number before it"),
    FLAG('b', "byte-offset", "put the line's byte offset before it"),
    FLAG('H', "with-filename", "always put the file's name before a line"),
    FLAG('h', "no-filename", "never put the file's name before a line"),
    VALUE(KGREP_LABEL, "label", "NAME", "call standard input NAME"),
    FLAG('T', "initial-tab", "start each line's text on a tab stop"),
    FLAG('Z', "null", "end file names with a NUL byte"),
    {KGREP_COLOR, "color", "colour", ARGUMENT_OPTIONAL, "WHEN", "auto|always|never",
     "highlight matches (by default on a terminal)"},
    FLAG(KGREP_LINE_BUFFERED, "line-buffered", "write each line as soon as it is found"),
    FLAG('u', "unix-byte-offsets", NULL),
};

static const struct option_spec context_options[] = {
    VALUE('A', "after-context", "NUM", "print NUM lines after each selected line"),
    VALUE('B', "before-context", "NUM", "print NUM lines before each selected line"),
    VALUE('C', "context", "NUM", "print NUM lines on both sides; -NUM for short"),
    VALUE(KGREP_GROUP_SEPARATOR, "group-separator", "TEXT",
          "print TEXT between groups of lines, not --"),
    FLAG(KGREP_NO_GROUP_SEPARATOR, "no-group-separator", "print nothing between groups of lines"),
};

static const struct option_spec file_options[] = {
    FLAG('r', "recursive", "search the files under each directory"),
    FLAG('R', "dereference-recursive", "as -r, and follow every symbolic link"),
    VALUE(KGREP_INCLUDE, "include", "GLOB", "search only files and members named like GLOB"),
    VALUE(KGREP_EXCLUDE, "exclude", "GLOB", "skip files and members named like GLOB"),
    VALUE(KGREP_EXCLUDE_FROM, "exclude-from", "FILE", "as --exclude, for each line of FILE"),
    VALUE(KGREP_EXCLUDE_DIR, "exclude-dir", "GLOB", "skip directories named like GLOB"),
    CHOICE('d', "directories", "ACTION", "read|skip|recurse", "what to do with a directory"),
    CHOICE('D', "devices", "ACTION", "read|skip", "what to do with a device, FIFO or socket"),
    CHOICE(KGREP_BINARY_FILES, "binary-files", "TYPE", "binary|text|without-match",
           "how to take a file with a NUL byte"),
    FLAG('a', "text", "search binary files as text"),
    FLAG('I', NULL, "take binary files to have no match"),
    FLAG('z', "null-data", "lines end with a NUL byte, not a newline"),
    FLAG('U', "binary", "accepted as in grep; changes nothing"),
};

static const struct option_spec decoding_options[] = {
    FLAG(KGREP_RAW, "raw", "search the bytes as they are: no unpacking, no transcoding, no CRLF"),
    VALUE(KGREP_ENCODING, "encoding", "CHARSET", "the encoding of text without a byte-order mark"),
    VALUE(KGREP_MAX_NESTING, "max-nesting", "NUM", "open containers NUM levels deep (8)"),
    VALUE(KGREP_MAX_EXPANSION, "max-expansion", "SIZE",
          "let one file unpack to SIZE (the larger of 4G and 10,000 times its size)"),
    VALUE(KGREP_MAX_DECODER_MEMORY, "max-decoder-memory", "SIZE",
          "let a decompressor use SIZE of memory (2G)"),
    VALUE(KGREP_MAX_LINE, "max-line", "SIZE", "hold lines of up to SIZE in memory (256M)"),
};

static const struct option_spec report_options[] = {
    FLAG(KGREP_JSON, "json", "print JSON Lines in ripgrep's format"),
    FLAG(KGREP_COLUMN, "column", "as -n, and add the first match's column"),
    FLAG(KGREP_OVERLAP, "overlap", "let -o and --json report overlapping matches"),
    {KGREP_STATS, "stats", NULL, ARGUMENT_OPTIONAL, "FORMAT", "text|json",
     "report accesses, speed and time on standard error"},
    {KGREP_COMPARE, "compare", NULL, ARGUMENT_OPTIONAL, "FORMAT", "text|json",
     "print a table of every algorithm's work on this input"},
    FLAG(KGREP_PROGRESS, "progress", "show bytes, rate and time left on standard error"),
};

static const struct option_spec tuning_options[] = {
    VALUE('j', "threads", "NUM", "use NUM threads (one for each usable core)"),
    CHOICE(KGREP_ENGINE, "engine", "ENGINE", "auto|strategy|pcre2", "what finds the matches"),
    CHOICE(KGREP_STRATEGY, "strategy", "KIND", "heuristic|fastest|refined",
           "which strategy to build"),
    VALUE('K', "order", "NUM", "the heuristic's order (chosen by the input's size)"),
    VALUE(KGREP_SAMPLE, "sample", "SIZE", "model the text on SIZE bytes of it, or all (64K)"),
    VALUE(KGREP_MODEL, "model", "SPEC",
          "take no sample; SPEC is like a=0.1,b=0.9, or uniform, or @FILE"),
    VALUE(KGREP_BUFFER_SIZE, "buffer-size", "SIZE", "read and search SIZE bytes at a time (256K)"),
};

static const struct option_spec information_options[] = {
    FLAG(KGREP_HELP, "help", "print this help"),
    FLAG('V', "version", "print the version"),
};

/* The groups that GNU grep lacks yield, so that every abbreviation it accepts means the same here.
 */
static const struct option_group groups[] = {
    {"Patterns", pattern_options, COUNT_OF(pattern_options), .yields = false},
    {"Output", output_options, COUNT_OF(output_options), .yields = false},
    {"Context", context_options, COUNT_OF(context_options), .yields = false},
    {"Files", file_options, COUNT_OF(file_options), .yields = false},
    {"Archives, encodings and limits", decoding_options, COUNT_OF(decoding_options),
     .yields = true},
    {"Reports", report_options, COUNT_OF(report_options), .yields = true},
    {"Tuning", tuning_options, COUNT_OF(tuning_options), .yields = true},
    {"Information", information_options, COUNT_OF(information_options), .yields = false},
};

const struct option_table kgrep_options = {
    .program = "kgrep",
    .usage = "Usage: kgrep [OPTION]... PATTERN [FILE]...\n"
             "Print the lines of each FILE that hold PATTERN, as grep -F does, looking inside\n"
             "compressed files and archives too. With no FILE, read standard input (also\n"
             "called -), or the current directory under -r.\n",
    .examples = "A SIZE is in bytes; K, M, G or T may follow. Defaults are in parentheses.\n"
                "\n"
                "Examples:\n"
                "  kgrep -rn TODO src                  every TODO under src, with line numbers\n"
                "  kgrep -i -C2 timeout logs.tar.gz    inside an archive, with context\n"
                "  kgrep -wf names.txt mail.zip        any of many words\n"
                "  kgrep -Eo '[0-9]+ ms' app.log       each match of a regular expression\n"
                "  kgrep -c --stats GATTACA genome.fa  how little of the text was read\n"
                "\n"
                "The exit status is 0 if a line was selected, 1 if none was, 2 after an error.\n"
                "See 'man kgrep' for the rest, including the four differences from grep.\n",
    .groups = groups,
    .group_count = COUNT_OF(groups),
    .number_id = 'C',
};
