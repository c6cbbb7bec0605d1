#include "cli/kgrep/command.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "base/sandbox/sandbox.h"
#include "base/thread.h"
#include "cli/kgrep/clashes.h"
#include "cli/kgrep/cores.h"
#include "cli/kgrep/kg.h"
#include "cli/kgrep/locale.h"
#include "cli/kgrep/options.h"
#include "cli/options/model_option.h"
#include "match/regex/facts.h"
#include "output/colors.h"
#include "output/records/record_formats.h"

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
        settings->style.group_separator = NULL;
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

static void settle_query(struct command *command, struct request *request) {
    struct settings *settings = &command->settings;
    struct query *query = &settings->query;
    if (settings->sequences) {
        load_conditions(command, request);
        motif_list_load(&command->motifs, &request->patterns, settings);
        return;
    }
    query->replaces = settings->replacement != NULL;
    query->rules.multiline = request->patterns.keeps_newlines = request->settings.multiline;
    pattern_list_load(&command->patterns, &request->patterns, &settings->unwrap);
    query->patterns = command->patterns.items;
    query->pattern_count = command->patterns.count;
    if (request->whole_lines || request->whole_words) {
        query->extent = request->whole_lines ? EXTENT_LINE : EXTENT_WORD;
    }
    query->rules.crlf = !settings->unwrap.raw && query->rules.eol == '\n';
    load_conditions(command, request);
    if (request->smart_case) {
        load_characters(&query->rules);
        query->ignore_case |= !has_uppercase(query);
    }
    load_locale_for(query, settings->walk.files.count > 0 || settings->walk.directories.count > 0 ||
                               settings->unwrap.encoding);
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

static void select_types(struct command *command, struct request *request) {
    for (size_t i = 0; i < request->type_choices.count; i++) {
        const struct type_choice *choice = &request->type_choices.items[i];
        if (!type_table_select(&request->types, choice->name, choice->include,
                               &command->settings.walk.paths.types)) {
            if (choice->config_line > 0) {
                config_file_blame(&command->config, choice->config_line);
            }
            diag_fatal("unknown file type '%s'; --type-list shows them all", choice->name);
        }
    }
}

static void settle_walk(struct command *command, struct request *request, char *const *operands,
                        size_t operand_count) {
    struct settings *settings = &command->settings;
    struct walk_options *walk = &settings->walk;
    walk->operands = operands;
    walk->operand_count = operand_count;
    if (settings->threads == 0) {
        settings->threads = (unsigned)min_size(usable_cores(), MAX_THREADS);
    }
    settings->threads = threads_within_limits(settings->threads);
    walk->skips = &command->skips;
    select_types(command, request);
    settings->unwrap.paths = &walk->paths;
}

static void prepare_listing(struct command *command, struct request *request, char *const *operands,
                            size_t operand_count) {
    struct settings *settings = &command->settings;
    settle_walk(command, request, operands, operand_count);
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

static void prepare_search(struct command *command, struct request *request, char *const *operands,
                           size_t operand_count) {
    refuse_clashes_in_search(request);
    if (request->patterns.count == 0) {
        if (operand_count == 0) {
            options_usage_error(command->options);
        }
        pattern_sources_add(&request->patterns, PATTERNS_IN_TEXT, *operands++);
        operand_count--;
    }
    struct settings *settings = &command->settings;
    settle_walk(command, request, operands, operand_count);
    if (request->is_kg && operand_count == 0 && kg_reads_standard_input(request)) {
        settings->walk.directory_action = DIRECTORIES_READ;
    }
    settings->format = choose_format(request);
    settle_context(settings, request);
    settle_style(settings, request);
    settle_query(command, request);
    if (request->model) {
        load_model(command, request->model);
    }
}

/* Sequences and near matches take fixed strings, and records have formats of their own. */
static void settle_mode(struct settings *settings, const struct request *request) {
    if (settings->sequences || request->tolerance) {
        settings->is_near = request->tolerance != NULL;
        settings->displaced_syntax = settings->query.syntax;
        settings->query.syntax = SYNTAX_FIXED;
    }
    if (settings->sequences) {
        struct motif_query *motifs = &settings->motifs;
        motifs->strands = motifs->molecule == MOLECULE_PROTEIN ? STRAND_FORWARD : motifs->strands;
        motifs->tolerance = settings->query.tolerance;
        settings->style.show_pattern = false;
        settings->format = settings->json ? json_format : request->bed ? bed_format : record_format;
    }
}

/* Returns the index of the first operand. */
static int read_options(struct command *command, struct request *request, int argc, char **argv) {
    request_init(request);
    request->is_kg = is_called_kg(argv[0]);
    command->options = request->is_kg ? &kg_options : &kgrep_options;
    diag_set_program(command->options->program);
    if (request->is_kg) {
        kg_apply_defaults(request);
        config_file_apply(&command->config, request, argc, argv);
    }
    const struct request defaults = *request;
    const int first_operand = options_parse(command->options, argc, argv, request);
    refuse_clashes_with_mode(request, &defaults);
    settle_mode(&request->settings, request);
    /* kg's default syntax gives way to an option that takes only fixed strings. */
    if (!request->syntax && request->settings.compare != REPORT_NONE) {
        request->settings.query.syntax = SYNTAX_FIXED;
    }
    return first_operand;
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
    const int first_operand = read_options(command, &request, argc, argv);
    char *const *operands = argv + first_operand;
    const size_t operand_count = (size_t)(argc - first_operand);
    command->settings = request.settings;
    if (!request.no_sandbox) {
        sandbox_arrange(may_read_processes(operands, operand_count));
    }
    if (request.version || request.help) {
        command->action = request.version ? ACTION_VERSION : ACTION_HELP;
    } else if (request.lists_types) {
        command->action = ACTION_LIST_TYPES;
        type_table_describe(&request.types, &command->type_list);
    } else if (request.settings.walk.only_names) {
        command->action = ACTION_LIST_FILES;
        prepare_listing(command, &request, operands, operand_count);
    } else {
        prepare_search(command, &request, operands, operand_count);
    }
    request_free(&request);
}

void command_free(struct command *command) {
    pattern_list_free(&command->patterns);
    pattern_list_free(&command->required);
    pattern_list_free(&command->excluded);
    free(command->required_by_option);
    motif_list_free(&command->motifs);
    name_filter_free(&command->settings.walk.files);
    name_filter_free(&command->settings.walk.directories);
    path_filter_free(&command->settings.walk.paths);
    buffer_free(&command->type_list);
    config_file_free(&command->config);
}
