#include "cli/kgrep/command.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "base/sandbox/sandbox.h"
#include "cli/kgrep/clashes.h"
#include "cli/kgrep/locale.h"
#include "cli/kgrep/programs.h"
#include "cli/kgrep/rg/rg.h"
#include "cli/kgrep/walk_settings.h"
#include "cli/options/model_option.h"
#include "match/regex/facts.h"
#include "output/colors.h"

#include <unistd.h>

enum { USUAL_DIFF_CONTEXT = 3 };

static format_maker *choose_format(const struct request *request) {
    if (request->quiet) {
        return quiet_format;
    }
    if (request->listing) {
        return request->listing;
    }
    return request->count ? request->count : request->diff ? diff_format : request->settings.format;
}

static void settle_context(struct settings *settings, const struct request *request) {
    const struct context_length before = request->before.given ? request->before : request->around;
    const struct context_length after = request->after.given ? request->after : request->around;
    settings->lines.before_context = before.lines;
    settings->lines.after_context = after.lines;
    if (request->diff) {
        /* Without context, git applies a hunk only at a file's ends. */
        const uint64_t lines = request->around.given ? request->around.lines : USUAL_DIFF_CONTEXT;
        settings->style.diff_context = lines < 1 ? 1 : lines > INT32_MAX ? INT32_MAX : lines;
        settings->lines.before_context = settings->style.diff_context;
        settings->lines.after_context = settings->style.diff_context + 1;
    }
    if (settings->lines.passthru) {
        settings->lines.before_context = 0;
    }
    if (settings->lines.passthru || (!before.given && !after.given)) {
        settings->style.group_separator = (struct bytes){0};
    }
}

static void settle_style(struct settings *settings, const struct request *request) {
    const enum color_policy color = request->color;
    struct style *style = &settings->style;
    style->eol = settings->query.rules.eol;
    style->invert = settings->lines.invert;
    style->query = &settings->query;
    style->replaces = settings->replacement != NULL;
    style->prints_unmatched =
        request->settings.multiline || style->replaces || settings->lines.passthru;
    style->line_number |= style->column && !request->no_line_number;
    style->heading &= !style->line_per_match;
    style->color =
        color == COLOR_ALWAYS || (color == COLOR_AUTO && style->terminal && terminal_wants_color());
}

/* As with -e, each line of a value is a pattern, and any of them will do. */
static void load_conditions(struct command *command, const struct request *request) {
    struct settings *settings = &command->settings;
    pattern_list_load(&command->required, &request->required, &settings->unwrap);
    pattern_list_load(&command->excluded, &request->excluded, &settings->unwrap);
    struct alternatives *required = xmalloc(request->required.count, sizeof *required);
    const struct bytes *next = command->required.items;
    for (size_t i = 0; i < request->required.count; i++) {
        required[i] = (struct alternatives){next, 1};
        for (const char *at = request->required.items[i].value; *at; at++) {
            required[i].count += *at == '\n';
        }
        next += required[i].count;
    }
    command->required_by_option = required;
    settings->query.conditions = (struct conditions){
        required, request->required.count, {command->excluded.items, command->excluded.count}};
}

static bool has_uppercase(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (asks_for_exact_case(pattern_facts_of(query->patterns[i], query))) {
            return true;
        }
    }
    return false;
}

static bool has_empty_pattern(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (query->patterns[i].length == 0) {
            return true;
        }
    }
    return false;
}

static void settle_query(struct command *command, struct request *request) {
    struct settings *settings = &command->settings;
    struct query *query = &settings->query;
    if (seeks_motifs(settings)) {
        load_conditions(command, request);
        motif_list_load(&command->motifs, &request->patterns, settings);
        return;
    }
    query->replaces = settings->replacement != NULL;
    query->rules.multiline = settings->multiline;
    request->patterns.keeps_newlines = settings->multiline || query->as_ripgrep;
    pattern_list_load(&command->patterns, &request->patterns, &settings->unwrap);
    query->patterns = command->patterns.items;
    query->pattern_count = command->patterns.count;
    if (settings->headers && has_empty_pattern(query)) {
        query->patterns = command->names =
            pattern_list_without_blanks(&command->patterns, &query->pattern_count);
    }
    if (request->whole_lines || request->whole_words) {
        query->extent = request->whole_lines ? EXTENT_LINE : EXTENT_WORD;
    }
    if (query->as_ripgrep) {
        rg_settle_patterns(command, request);
        return;
    }
    query->rules.crlf = !settings->unwrap.raw && !request->no_crlf && query->rules.eol == '\n';
    load_conditions(command, request);
    settings->motifs.wanted_terms = (uint32_t)request->required.count + 1;
    if (request->smart_case) {
        load_characters(&query->rules);
        query->ignore_case |= !has_uppercase(query);
    }
    load_locale_for(query, settings->walk.files.count > 0 || settings->walk.directories.count > 0 ||
                               settings->unwrap.encoding || settings->style.escapes_text);
    /* Patterns that keep to their lines take the usual way. */
    query->rules.multiline = query->rules.multiline && line_reach_of(query).spans_lines;
}

static void load_model(struct command *command, const char *spec) {
    struct buffer error = {0};
    if (!model_from_option(&command->model, spec, (struct bytes){0}, &error)) {
        diag_fatal("%s", buffer_text(&error));
    }
    command->settings.sampling.model = &command->model;
}

static void prepare_listing(struct command *command, struct request *request) {
    struct settings *settings = &command->settings;
    settle_walk(command, request, 0);
    settings->walk.unpack = UNPACK_NONE;
    if (settings->walk.directory_action == DIRECTORIES_READ) {
        settings->walk.directory_action = DIRECTORIES_RECURSE;
    }
    settings->format = choose_format(request);
    settle_style(settings, request);
    if (settings->walk.files.count > 0 || settings->walk.directories.count > 0) {
        load_characters(&settings->query.rules);
    }
}

static void start_launcher(struct command *command) {
    struct settings *settings = &command->settings;
    settings->unwrap.launcher = command->launcher = unwrap_start_launcher(&settings->unwrap);
    settings->unwrap.preprocessed = &settings->preprocessed;
    sandbox_admit_launcher(launcher_socket(command->launcher));
}

static void prepare_indexing(struct command *command, struct request *request) {
    refuse_clashes_in_indexing(request);
    struct settings *settings = &command->settings;
    settings->walk.directory_action = DIRECTORIES_RECURSE;
    start_launcher(command);
    settle_walk(command, request, 0);
    settings->format = choose_format(request);
    if (settings->walk.files.count > 0 || settings->walk.directories.count > 0 ||
        settings->unwrap.encoding) {
        load_characters(&settings->query.rules);
    }
}

/* Two operands are two files, in the order given. */
static void settle_pair(struct walk_options *walk) {
    if (walk->operand_count > 2) {
        diag_fatal("--paired takes two files, or one that is interleaved; %zu were given",
                   walk->operand_count);
    }
    if (walk->operand_count < 2) {
        return;
    }
    if (strcmp(walk->operands[0], "-") == 0 && strcmp(walk->operands[1], "-") == 0) {
        diag_fatal("standard input can be only one file of a pair");
    }
    walk->directory_action = DIRECTORIES_READ;
    walk->order = ORDER_AS_LISTED;
}

static void prepare_search(struct command *command, struct request *request) {
    refuse_clashes_in_search(request);
    struct settings *settings = &command->settings;
    start_launcher(command);
    const bool takes_pattern = request->patterns.count == 0;
    if (takes_pattern) {
        if (command->operands.count == 0) {
            options_usage_error(command->options);
        }
        pattern_sources_add(&request->patterns, PATTERNS_IN_TEXT, command->operands.items[0]);
    }
    settle_walk(command, request, takes_pattern);
    if (request->prefers_input && settings->walk.operand_count == 0 && request_has_input(request)) {
        settings->walk.directory_action = DIRECTORIES_READ;
    }
    if (settings->paired) {
        settle_pair(&settings->walk);
    }
    settings->format = choose_format(request);
    settle_context(settings, request);
    settle_style(settings, request);
    settle_query(command, request);
    if (request->model) {
        load_model(command, request->model);
    }
}

static bool leads_to_processes(const char *path) {
    return strcmp(path, "/") == 0 || after_prefix(path, "/proc");
}

/* Judges by the paths alone, so a symbolic link can mislead it. */
static bool may_read_processes(char *const *operands, size_t operand_count) {
    char directory[sizeof "/proc/4194304/task/4194304/fd"];
    bool may = getcwd(directory, sizeof directory) && leads_to_processes(directory);
    for (size_t i = 0; i < operand_count && !may; i++) {
        may = leads_to_processes(operands[i]);
    }
    return may;
}

void command_parse(struct command *command, int argc, char **argv) {
    *command = (struct command){0};
    struct request request;
    request_init(&request);
    read_arguments(command, &request, argc, argv);
    command->settings = request.settings;
    command->operands = request.operands;
    command->texts = request.texts;
    if (!request.no_sandbox) {
        sandbox_arrange(request.file_lists.count > 0 ||
                        may_read_processes(command->operands.items, command->operands.count));
    }
    if (request.version || request.help) {
        command->action = request.version ? ACTION_VERSION : ACTION_HELP;
    } else if (request.answer) {
        command->action = ACTION_ANSWER;
        buffer_append_text(&command->answer, request.answer);
    } else if (request.lists_types) {
        command->action = ACTION_ANSWER;
        type_table_describe(&request.types, &command->answer);
    } else if (request.index_action != INDEX_UNTOUCHED) {
        command->action =
            request.index_action == INDEX_BUILD ? ACTION_BUILD_INDEX : ACTION_REMOVE_INDEX;
        prepare_indexing(command, &request);
    } else if (request.settings.walk.only_names) {
        command->action = ACTION_LIST_FILES;
        prepare_listing(command, &request);
    } else {
        prepare_search(command, &request);
    }
    request_free(&request);
}

void command_free(struct command *command) {
    launcher_stop(command->launcher);
    path_filter_free(&command->settings.preprocessed);
    pattern_list_free(&command->patterns);
    free(command->names);
    pattern_list_free(&command->required);
    pattern_list_free(&command->excluded);
    free(command->required_by_option);
    motif_list_free(&command->motifs);
    name_filter_free(&command->settings.walk.files);
    name_filter_free(&command->settings.walk.directories);
    path_filter_free(&command->settings.walk.paths);
    ignore_options_free(&command->settings.walk.ignores);
    buffer_free(&command->answer);
    text_list_free(&command->operands);
    text_list_free(&command->texts);
    config_file_free(&command->config);
}
