#include "cli/kgrep/walk_settings.h"

#include "base/diag.h"
#include "base/thread.h"
#include "cli/kgrep/cores.h"
#include "cli/named_file.h"
#include "walk/glob/ripgrep_rules.h"

/* The names end in NULs if there is any, and otherwise in newlines. "-" is a file here. */
static void add_files_from(struct text_list *operands, const char *path) {
    struct buffer list = {0};
    named_file_read(&list, path, &(struct unwrap_options){.raw = true}, false);
    struct bytes rest = buffer_bytes(&list);
    const uint8_t end = rest.length > 0 && memchr(rest.data, '\0', rest.length) ? '\0' : '\n';
    rest = without_utf8_mark(rest);
    while (rest.length > 0) {
        struct bytes name = take_until(&rest, end);
        name.length -= end == '\n' && name.length > 0 && name.data[name.length - 1] == '\r';
        if (name.length > 0) {
            text_list_add(operands, bytes_are(name, "-") ? bytes_of("./-") : name);
        }
    }
    buffer_free(&list);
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

static void select_glob(struct walk_options *walk, const char *glob, bool ignore_case) {
    const bool negated = *glob == '!';
    unsigned flags = (negated ? RULE_NEGATES : 0U) | (ignore_case ? RULE_IGNORES_CASE : 0U);
    struct buffer text = {0};
    if (walk->ignores.as_ripgrep) {
        append_ripgrep_glob(&text, bytes_of(glob), false);
    } else {
        buffer_append_text(&text, glob);
        flags |= RULE_DROPS_DOT;
    }
    const char *error = text.length > 0
                            ? glob_list_add(&walk->paths.globs, buffer_text(&text) + negated, flags)
                            : NULL;
    if (error) {
        diag_fatal("invalid glob '%s': %s", glob, error);
    }
    buffer_free(&text);
}

/* ripgrep lets any --iglob overrule any --glob, so there they wait for a second pass. */
static void select_globs(struct walk_options *walk, const struct glob_choices *globs) {
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < globs->count; i++) {
            const struct glob_choice choice = globs->items[i];
            if (pass == (walk->ignores.as_ripgrep && choice.ignore_case)) {
                select_glob(walk, choice.glob, choice.ignore_case || globs->ignore_case);
            }
        }
    }
}

void settle_walk(struct command *command, struct request *request, size_t first_operand) {
    struct settings *settings = &command->settings;
    struct walk_options *walk = &settings->walk;
    for (size_t i = 0; i < request->file_lists.count; i++) {
        add_files_from(&command->operands, request->file_lists.items[i]);
        walk->is_listed = true;
    }
    walk->operand_count = command->operands.count - first_operand;
    walk->operands = walk->operand_count > 0 ? command->operands.items + first_operand : NULL;
    if (settings->threads == 0) {
        settings->threads = (unsigned)min_size(usable_cores(), MAX_THREADS);
    }
    settings->threads = threads_within_limits(settings->threads);
    walk->skips = &command->skips;
    select_globs(walk, &request->globs);
    select_types(command, request);
    settings->unwrap.files = &walk->files;
    settings->unwrap.directories = &walk->directories;
    settings->unwrap.paths = &walk->paths;
}
