/* ripgrep's defaults, its file of options, and what its options mean together. */
#include "cli/kgrep/rg/rg.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/kgrep/rg/rg_request.h"
#include "cli/options/exact_options.h"
#include "input/stream/command_source.h"

#include <errno.h>
#include <fcntl.h>
#include <pcre2.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

/* ripgrep takes it for no failure that its reader has seen enough. */
static void end_at_closed_pipe(int signal) {
    (void)signal;
    _exit(STATUS_SUCCESS);
}

static void apply_defaults(struct request *request) {
    struct settings *settings = &request->settings;
    request->prefers_input = true;
    settings->format = ripgrep_format;
    settings->no_progress = true;
    settings->skips_own_output = true;
    settings->query.as_ripgrep = true;
    settings->query.rules.unicode = true;
    settings->unwrap.only_marks = true;
    settings->lines.binary_action = BINARY_IF_NAMED;
    settings->lines.selects_trailing = true;
    settings->lines.max_line = SIZE_MAX / 2;
    settings->style.as_ripgrep = true;
    settings->style.omits_zero_counts = true;

    struct walk_options *walk = &settings->walk;
    walk->directory_action = DIRECTORIES_RECURSE;
    walk->label = "<stdin>";
    walk->unpack = UNPACK_NAMED;
    walk->skips_hidden = true;
    walk->loop_is_error = true;
    walk->keeps_slashes = true;
    walk->ignores.as_ripgrep = true;
}

/* The file may be a pipe. Returns false, with errno set, if it cannot be read. */
static bool read_whole(const char *path, struct buffer *text) {
    FILE *file = fopen(path, "re");
    if (!file) {
        return false;
    }
    while (!feof(file) && !ferror(file)) {
        uint8_t *room = buffer_reserve(text, BUFSIZ);
        text->length += fread(room, 1, BUFSIZ, file);
    }
    const int error = ferror(file) ? errno : 0;
    fclose(file);
    errno = error;
    return error == 0;
}

/* Each line that is no comment is one argument. */
static void add_configured_words(struct text_list *words) {
    const char *path = getenv("RIPGREP_CONFIG_PATH");
    struct buffer text = {0};
    if (path && *path && !read_whole(path, &text)) {
        diag("RIPGREP_CONFIG_PATH: %s: %s", path, strerror(errno));
    }
    for (struct bytes rest = buffer_bytes(&text); rest.length > 0;) {
        const struct bytes line = trimmed(take_until(&rest, '\n'));
        if (line.length > 0 && line.data[0] != '#') {
            text_list_add(words, line);
        }
    }
    buffer_free(&text);
}

static bool wants_configuration(const struct given_options *given) {
    for (size_t i = 0; i < given->count; i++) {
        const struct option_spec *option = given->items[i].option;
        if (option &&
            (option->id == 'h' || option->id == 'V' || strcmp(option->name, "no-config") == 0)) {
            return false;
        }
    }
    return true;
}

/* The file's words simply come before those of the command line. */
static void apply_arguments(struct rg_request *rg, int argc, char **argv) {
    struct text_list *words = &rg->common.texts;
    struct given_options given = {0};
    options_read_exactly(&rg_options, argv + 1, (size_t)argc - 1, &given);
    if (wants_configuration(&given)) {
        add_configured_words(words);
    }
    if (words->count > 0) {
        for (int i = 1; i < argc; i++) {
            text_list_add(words, bytes_of(argv[i]));
        }
        given.count = 0;
        options_read_exactly(&rg_options, words->items, words->count, &given);
    }
    for (size_t i = 0; i < given.count; i++) {
        if (given.items[i].option) {
            options_apply(&rg_options, given.items[i].option, given.items[i].value, rg);
        } else {
            text_list_add(&rg->common.operands, bytes_of(given.items[i].value));
        }
    }
    free(given.items);
}

static void settle_ignore_files(struct rg_request *rg) {
    struct settings *settings = &rg->common.settings;
    struct ignore_options *ignores = &settings->walk.ignores;
    settings->walk.obeys_ignore_files = !ignores->skips_dot || !ignores->skips_vcs;
    if (!ignores->skips_vcs && !ignores->skips_global) {
        ignore_options_read_global(ignores);
    }
    /* In ripgrep, case always matters in the files that are named. */
    const struct ignore_options exact = {.as_ripgrep = true};
    for (size_t i = 0; i < rg->ignore_files.count && !rg->skips_ignore_files; i++) {
        const char *path = rg->ignore_files.items[i];
        struct buffer text = {0};
        const char *flaw = read_whole(path, &text)
                               ? ignore_options_parse(&exact, buffer_bytes(&text), &ignores->named)
                               : strerror(errno);
        if (flaw && !settings->no_messages && !ignores->is_quiet) {
            diag("%s: %s", path, flaw);
        }
        buffer_free(&text);
    }
}

/* ripgrep looks at its paths to choose how to read them, and that shows in what it prints. */
static void settle_by_paths(struct rg_request *rg) {
    enum { MOST_MAPPED = 10 };
    struct request *request = &rg->common;
    struct settings *settings = &request->settings;
    const size_t first = request->patterns.count == 0;
    const size_t count = request->operands.count - min_size(first, request->operands.count);
    size_t files = 0;
    size_t directories = 0;
    for (size_t i = 0; i < count && count <= MOST_MAPPED; i++) {
        struct stat status = {0};
        stat(request->operands.items[first + i], &status);
        files += S_ISREG(status.st_mode);
        directories += S_ISDIR(status.st_mode);
    }
    const bool reads_input = count == 0
                                 ? request_has_input(request)
                                 : count == 1 && strcmp(request->operands.items[first], "-") == 0;
    const bool maps = rg->maps == UNCHOSEN ? files == count && count > 0 : rg->maps == CHOSEN_ON;
    settings->lines.nul_rule = maps ? NULS_BY_LINE : NULS_BY_READ;
    settings->needs_a_file = count == 0 && !reads_input;
    settings->style.is_serial = settings->threads == 1 || settings->walk.order != ORDER_AS_LISTED ||
                                reads_input || (count == 1 && directories == 0);
    settings->style.line_number = settings->style.terminal && !reads_input;
}

/* What the program prints, without blanks at its ends; or NULL if it fails. */
static const char *ask_hostname(const char *program, struct text_list *texts) {
    const char *const arguments[] = {program, NULL};
    struct launcher *launcher = launcher_start(&(struct launchable){.arguments = arguments}, 1);
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    struct source *output =
        command_source_open(&(struct command_run){launcher, 0, program, "", .input = nothing});
    const struct bytes name = trimmed(source_peek(output, KIB));
    const char *host = output->ended && !output->fault.raised ? text_list_add(texts, name) : NULL;
    source_free(output);
    close(nothing);
    launcher_stop(launcher);
    return host;
}

static bool is_on(enum rg_choice choice, bool usual) {
    return choice == UNCHOSEN ? usual : choice == CHOSEN_ON;
}

static void settle_layout(struct rg_request *rg) {
    struct request *request = &rg->common;
    struct settings *settings = &request->settings;
    struct style *style = &settings->style;
    style->column = is_on(rg->column, style->line_per_match);
    style->heading = is_on(rg->heading, style->terminal);
    style->line_number = is_on(rg->line_number, style->line_number || style->column ||
                                                    style->line_per_match || rg->mode == MODE_JSON);
    request->no_line_number = !style->line_number;
    if (style->line_per_match && style->names == NAMES_WHEN_SEVERAL) {
        style->names = NAMES_ALWAYS;
    }
    if (rg->mode != MODE_FILES && (settings->query.avoids_cr || settings->unwrap.null_data)) {
        style->line_end =
            settings->query.avoids_cr ? bytes_of("\r\n") : (struct bytes){(const uint8_t *)"", 1};
    }
    if (request->color == COLOR_AUTO && getenv("NO_COLOR")) {
        request->color = COLOR_NEVER;
    }
    const char *host = style->hyperlinks.format && rg->hostname_program && *rg->hostname_program
                           ? ask_hostname(rg->hostname_program, &request->texts)
                           : NULL;
    style->hyperlinks.host = host ? host : style->hyperlinks.host;
}

/* Any context of 0 lines is the same as none, and so has no separators. */
static void settle_context(struct request *request) {
    if ((request->before.given ? request->before : request->around).lines == 0 &&
        (request->after.given ? request->after : request->around).lines == 0) {
        request->before = request->after = request->around = (struct context_length){0};
    }
}

static void settle_mode(struct rg_request *rg) {
    struct request *request = &rg->common;
    struct settings *settings = &request->settings;
    struct style *style = &settings->style;
    const enum rg_mode mode = rg->mode;
    settings->walk.only_names = mode == MODE_FILES;
    request->lists_types = mode == MODE_TYPES;
    if (mode == MODE_COUNT || mode == MODE_COUNT_MATCHES) {
        request->count =
            !settings->lines.invert && (mode == MODE_COUNT_MATCHES || style->only_matching)
                ? match_count_format
                : count_format;
    } else if (mode == MODE_MATCHING_NAMES || mode == MODE_OTHER_NAMES) {
        request->listing = mode == MODE_MATCHING_NAMES ? matching_names_format : other_names_format;
        settings->seeks_unmatched = mode == MODE_OTHER_NAMES;
    } else if (mode == MODE_JSON) {
        settings->json = true;
        settings->format = json_format;
    }
    settings->lines.passthru &= mode <= MODE_JSON;
    style->totals = mode == MODE_JSON                       ? TOTALS_AS_SORTED_JSON
                    : rg->wants_totals && mode < MODE_FILES ? TOTALS_AS_TEXT
                                                            : TOTALS_NONE;
    const bool may_color =
        request->color == COLOR_ALWAYS || (request->color == COLOR_AUTO && style->terminal);
    request->places_matches =
        style->totals != TOTALS_NONE || settings->multiline ||
        request->count == match_count_format ||
        (mode == MODE_LINES && (may_color || style->only_matching || style->column ||
                                style->line_per_match || settings->replacement));
}

static void settle_syntax(struct rg_request *rg) {
    struct settings *settings = &rg->common.settings;
    settings->query.syntax = rg->is_fixed                    ? SYNTAX_FIXED
                             : rg->engine == RG_ENGINE_PCRE2 ? SYNTAX_PERL
                                                             : SYNTAX_RUST;
    settings->query.rules.dotall &= settings->multiline;
    rg->common.may_use_perl = rg->engine != RG_ENGINE_DEFAULT;
}

static void refuse_what_is_missing(const struct rg_request *rg) {
    const struct request *request = &rg->common;
    if (rg->mode >= MODE_FILES) {
        return;
    }
    if (request->patterns.count == 0 && request->operands.count == 0) {
        diag_fatal("a search needs at least one pattern");
    }
    size_t input_readers = 0;
    for (size_t i = 0; i < request->patterns.count; i++) {
        const struct pattern_source source = request->patterns.items[i];
        input_readers += source.place == PATTERNS_IN_FILE && strcmp(source.value, "-") == 0;
    }
    for (size_t i = 0; i < request->operands.count && input_readers == 1; i++) {
        input_readers += strcmp(request->operands.items[i], "-") == 0;
    }
    if (input_readers > 1) {
        diag_fatal("standard input cannot be read again after -f - has read it");
    }
    if (request->settings.multiline && request->settings.unwrap.null_data) {
        diag_fatal("--multiline is not supported with --null-data");
    }
}

static const char *describe_pcre2(struct text_list *texts) {
    char version[64] = "";
    uint32_t has_jit = 0;
    pcre2_config(PCRE2_CONFIG_VERSION, version);
    pcre2_config(PCRE2_CONFIG_JIT, &has_jit);
    struct buffer line = {0};
    buffer_printf(&line, "PCRE2 %.*s is available (JIT is %savailable)\n",
                  (int)strcspn(version, " "), version, has_jit ? "" : "un");
    const char *kept = text_list_add(texts, buffer_bytes(&line));
    buffer_free(&line);
    return kept;
}

void rg_read_arguments(struct command *command, struct request *request, int argc, char **argv) {
    (void)command;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = end_at_closed_pipe}, NULL);
    apply_defaults(request);
    struct rg_request rg = {.common = *request};
    apply_arguments(&rg, argc, argv);
    hints_turn_off(); /* they name kgrep's options */
    if (rg.wants_pcre2_version) {
        rg.common.answer = describe_pcre2(&rg.common.texts);
    } else if (!rg.common.help && !rg.common.version) {
        refuse_what_is_missing(&rg);
        settle_ignore_files(&rg);
        settle_by_paths(&rg);
        settle_layout(&rg);
        settle_context(&rg.common);
        settle_mode(&rg);
        settle_syntax(&rg);
    }
    text_list_free(&rg.ignore_files);
    *request = rg.common;
}
