#include "differential/generate.h"

#include "differential/patterns.h"
#include "differential/quirks.h"

enum { LONG_LINE = 6000 }; /* letters: past the length at which kgrep treats a line apart */

/* Draws a few members of a family, perhaps the same one twice. */
static void add_letters(struct theme *theme, const char *const *family, size_t size) {
    for (size_t count = 1 + below(theme, size); count > 0; count--) {
        const char *letter = family[below(theme, size)];
        if (theme->letter_count < MAX_LETTERS && allows_letter(theme, letter)) {
            theme->letters[theme->letter_count++] = letter;
        }
    }
}

static void choose_letters(struct theme *theme) {
    static const char *const plain[][4] = {
        {"a", "b", "a", "A"}, {"a", "b", "c", "B"}, {"s", "S", "i", "I"}, {"a", "k", "K", "1"}};
    static const char *const others[] = {" ", " ", " ", "_", "-", ".", "1", "\t", "*",
                                         "^", "$", "[", "]", "(", ")", "{", "+",  "\\"};
    /* Cases of unequal length, three forms of a letter, look-alikes that are not the same letter,
     * and characters of two to four bytes that have no case or are not letters. */
    static const char *const wide[][4] = {{"é", "É", "ł", "Ł"},  {"д", "Д", "я", "Я"},
                                          {"σ", "ς", "Σ", "ά"},  {"ſ", "s", "S", "ß"},
                                          {"ı", "i", "I", "İ"},  {"Ⱥ", "ⱥ", "ɐ", "Ɐ"},
                                          {"ǆ", "ǅ", "Ǆ", "µ"},  {"\u212a", "k", "ẞ", "ß"},
                                          {"𐐀", "𐐨", "語", "٣"}, {"—", "×", "😀", "\u2003"}};
    static const char *const invalid[] = {"\xff", "\xe9", "\xa9", "\xc3"}; /* the last two: é */
    if (theme->has_wide_letters) {
        add_letters(theme, PICK(theme, wide), COUNT_OF(wide[0]));
    }
    if (theme->has_invalid_bytes) {
        add_letters(theme, &invalid[below(theme, allows_bytes_of_letters(theme) ? 4 : 2)], 1);
    }
    add_letters(theme, PICK(theme, plain), COUNT_OF(plain[0]));
    for (size_t count = below(theme, 3); count > 0; count--) {
        add_letters(theme, &PICK(theme, others), 1);
    }
}

static struct theme choose_theme(uint64_t seed, uint64_t number) {
    static const enum syntax syntaxes[] = {SYNTAX_FIXED, SYNTAX_FIXED,    SYNTAX_FIXED,
                                           SYNTAX_BASIC, SYNTAX_EXTENDED, SYNTAX_EXTENDED,
                                           SYNTAX_PERL};
    static const enum extent extents[] = {EXTENT_ANY, EXTENT_ANY,  EXTENT_ANY,  EXTENT_ANY,
                                          EXTENT_ANY, EXTENT_WORD, EXTENT_WORD, EXTENT_LINE};
    struct random mixer = {seed};
    mixer.state = random_next(&mixer) + number;
    struct theme theme = {.random = {random_next(&mixer)}};
    theme.syntax = PICK(&theme, syntaxes);
    theme.extent = PICK(&theme, extents);
    theme.utf8 = one_in(&theme, 2);
    theme.ignore_case = one_in(&theme, 3);
    theme.invert = one_in(&theme, 5);
    theme.null_data = one_in(&theme, 10);
    theme.shows_matches = one_in(&theme, 2);
    theme.has_backrefs = theme.syntax != SYNTAX_FIXED && one_in(&theme, 6);
    theme.has_wide_letters = one_in(&theme, theme.utf8 ? 2 : 8) && allows_wide_letters(&theme);
    theme.has_invalid_bytes = one_in(&theme, 10);
    theme.has_carriage_returns = one_in(&theme, 15);
    theme.has_binary_data = !theme.null_data && one_in(&theme, 12);
    choose_letters(&theme);
    return theme;
}

static void append_line(struct theme *theme, size_t longest, struct buffer *text) {
    if (!allows_invalid_line_start(theme)) {
        buffer_append_byte(text, 'a');
    }
    for (size_t count = below(theme, longest + 1); count > 0; count--) {
        if (theme->has_binary_data && one_in(theme, 20)) {
            buffer_append_byte(text, '\0');
        } else if (theme->null_data && one_in(theme, 10)) {
            buffer_append_byte(text, '\n');
        } else {
            buffer_append_text(text, any_letter(theme));
        }
    }
    if (theme->has_carriage_returns && one_in(theme, 2)) {
        buffer_append_byte(text, '\r');
    }
}

/* Well under GNU grep's buffer, since how it takes a NUL depends on which buffer holds it. */
static void fill_text(struct theme *theme, struct buffer *text) {
    static const size_t line_counts[] = {1, 4, 4, 12, 12, 12, 30, 120};
    static const size_t line_lengths[] = {2, 4, 4, 8, 8, 16, 40};
    const size_t longest = PICK(theme, line_lengths);
    if (one_in(theme, 100) && !theme->has_backrefs && theme->syntax != SYNTAX_PERL) {
        append_line(theme, LONG_LINE, text);
    }
    for (size_t count = below(theme, PICK(theme, line_counts) + 1); count > 0; count--) {
        append_line(theme, longest, text);
        if (count > 1 || !one_in(theme, 5)) {
            buffer_append_byte(text, theme->null_data ? '\0' : '\n');
        }
    }
}

static void maybe_add(struct theme *theme, size_t odds, struct words *words, const char *word) {
    if (one_in(theme, odds)) {
        words_add(words, word);
    }
}

static void add_matching_options(struct theme *theme, struct trial *trial) {
    static const char *const syntaxes[] = {[SYNTAX_FIXED] = "-F",
                                           [SYNTAX_BASIC] = "-G",
                                           [SYNTAX_EXTENDED] = "-E",
                                           [SYNTAX_PERL] = "-P"};
    struct words *arguments = &trial->arguments;
    words_add(&trial->environment, theme->utf8 ? "LC_ALL=C.UTF-8" : "LC_ALL=C");
    words_add(theme->syntax == SYNTAX_FIXED ? &trial->grep_options : arguments,
              syntaxes[theme->syntax]);
    if (theme->ignore_case) {
        words_add(arguments, "-i");
    } else if (one_in(theme, 40)) {
        words_add(arguments, "-i");
        words_add(arguments, "--no-ignore-case");
    }
    if (theme->extent != EXTENT_ANY) {
        words_add(arguments, theme->extent == EXTENT_WORD ? "-w" : "-x");
    }
    if (theme->null_data) {
        words_add(arguments, "-z");
    }
    if (theme->invert) {
        words_add(arguments, "-v");
    }
    if (one_in(theme, 6) && allows_max_count(theme)) {
        words_add_numbered(arguments, "-m", below(theme, 5));
    }
}

static void add_colors(struct theme *theme, struct trial *trial) {
    static const char *const capabilities[] = {"ms=4", "mc=7;32", "mt=1", "sl=44", "cx=2",
                                               "fn=",  "ln=33",   "bn=",  "se=1",  "rv",
                                               "ne",   "ms=",     "mc=",  "xx=1",  "sl=x"};
    words_add(&trial->arguments, "--color=always");
    if (one_in(theme, 2)) {
        struct buffer colors = {0};
        for (size_t count = below(theme, 5); count > 0; count--) {
            buffer_printf(&colors, "%s%s", PICK(theme, capabilities), count > 1 ? ":" : "");
        }
        words_add_joined(&trial->environment, "GREP_COLORS=", buffer_text(&colors));
        buffer_free(&colors);
    }
    maybe_add(theme, 15, &trial->environment, "GREP_COLOR=1;34");
}

static void add_output_options(struct theme *theme, struct trial *trial) {
    static const char *const modes[] = {"-c", "-c", "-l", "-L", "-q"};
    static const char *const rare[] = {"-H",
                                       "-h",
                                       "-T",
                                       "-Z",
                                       "-s",
                                       "-U",
                                       "--line-buffered",
                                       "--label=in",
                                       "--group-separator===",
                                       "--group-separator=",
                                       "--no-group-separator"};
    static const char *const contexts[] = {"-A", "-B", "-C", "-"};
    struct words *arguments = &trial->arguments;
    if (theme->shows_matches) {
        const size_t choice = below(theme, 5);
        if (choice < 3) {
            words_add(arguments, "-o");
        }
        if (choice >= 2) {
            add_colors(theme, trial);
        }
    }
    while (one_in(theme, 6)) {
        words_add(arguments, PICK(theme, modes));
    }
    maybe_add(theme, 3, arguments, "-n");
    maybe_add(theme, 3, arguments, "-b");
    for (size_t i = 0; i < COUNT_OF(rare); i++) {
        maybe_add(theme, 10, arguments, rare[i]);
    }
    for (int count = 0; count < 3 && one_in(theme, 3); count++) {
        const char *option = PICK(theme, contexts);
        words_add_numbered(arguments, option, below(theme, 4));
    }
}

/* Also turns off the differences that the manual lists, where the text would show them. */
static void add_data_options(struct theme *theme, struct trial *trial) {
    static const char *const actions[] = {"-a", "-I", "--binary-files=binary",
                                          "--binary-files=text", "--binary-files=without-match"};
    if (theme->utf8 && theme->has_invalid_bytes) {
        words_add(&trial->arguments, "-a");
    } else if (one_in(theme, theme->has_binary_data ? 2 : 30)) {
        words_add(&trial->arguments, PICK(theme, actions));
    }
    if (theme->has_carriage_returns || theme->has_binary_data || theme->null_data ||
        one_in(theme, 10)) {
        words_add(&trial->kgrep_options, "--raw");
    }
}

static void add_tuning(struct theme *theme, struct words *options) {
    static const char *const engines[] = {"--engine=auto", "--engine=strategy", "--engine=pcre2"};
    static const size_t buffer_limits[] = {4, 16, 64, 1000};
    if (one_in(theme, 2)) {
        words_add_numbered(options, "-j", 1 + below(theme, 4));
    }
    if (one_in(theme, 4)) {
        words_add_numbered(options, "-K", 1 + below(theme, 3));
    }
    if (one_in(theme, 2)) {
        words_add(options, PICK(theme, engines));
    }
    if (one_in(theme, 2)) {
        words_add_numbered(options, "--buffer-size=", 1 + below(theme, PICK(theme, buffer_limits)));
    }
}

static void add_patterns(struct theme *theme, struct trial *trial) {
    static const size_t counts[] = {1, 1, 1, 1, 1, 2, 2, 3, 5, 12};
    const bool in_file = one_in(theme, 6);
    size_t count = theme->syntax == SYNTAX_PERL ? 1 : PICK(theme, counts);
    if (in_file && theme->syntax == SYNTAX_FIXED && one_in(theme, 3)) {
        count = one_in(theme, 4) ? 0 : below(theme, 150);
    }
    struct buffer joined = {0};
    struct buffer *patterns = in_file ? &trial->files[FILE_PATTERNS] : &joined;
    for (; count > 0; count--) {
        append_pattern(theme, patterns);
        if (in_file || (count > 1 && one_in(theme, 4))) {
            buffer_append_byte(patterns, '\n');
        } else {
            words_add(&trial->arguments, "-e");
            words_add(&trial->arguments, buffer_text(&joined));
            joined.length = 0;
        }
    }
    if (in_file) {
        words_add_joined(&trial->arguments, "-f", trial_file_names[FILE_PATTERNS]);
    }
    buffer_free(&joined);
}

static void add_operands(struct theme *theme, struct trial *trial) {
    static const char *const operands[] = {"a", "b.log", "a", "b.log", TRIAL_DIRECTORY, "missing"};
    static const char *const options[] = {
        "-r", "-r", "-R", "-dskip", "--include=*.txt", "--exclude=*.log", "--exclude-dir=d*", "-n"};
    static const size_t counts[] = {0, 1, 1, 1, 2, 3};
    const size_t count = PICK(theme, counts);
    const size_t place_of_input = below(theme, 8);
    for (size_t i = 0; i < count; i++) {
        const char *name = count == 1 && !one_in(theme, 8) ? "a" : PICK(theme, operands);
        words_add(&trial->arguments, i == place_of_input ? "-" : name);
    }
    for (int extra = 0; count > 0 && extra < 3 && one_in(theme, 5); extra++) {
        words_add(&trial->arguments, PICK(theme, options));
    }
    trial->pipes_input = one_in(theme, 2);
}

struct trial generate_trial(uint64_t seed, uint64_t number) {
    struct theme theme = choose_theme(seed, number);
    struct trial trial = {0};
    add_matching_options(&theme, &trial);
    add_output_options(&theme, &trial);
    add_data_options(&theme, &trial);
    add_tuning(&theme, &trial.kgrep_options);
    add_patterns(&theme, &trial);
    add_operands(&theme, &trial);
    for (size_t i = 0; i < FILE_PATTERNS; i++) {
        fill_text(&theme, &trial.files[i]);
    }
    return trial;
}
