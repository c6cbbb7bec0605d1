#include "walk/ignore/ignore_options.h"

#include "walk/glob/ripgrep_rules.h"
#include "walk/ignore/git_config.h"
#include "walk/ignore/small_file.h"

#include <fcntl.h>

const char *ignore_options_parse(const struct ignore_options *options, struct bytes text,
                                 struct rule_set **rules) {
    const unsigned flags = options->ignore_case ? RULE_IGNORES_CASE : 0;
    if (!options->as_ripgrep) {
        rule_set_add_lines(rules, text, flags);
        return NULL;
    }
    const char *flaw = rule_set_add_ripgrep_lines(rules, text, flags);
    return options->is_quiet ? NULL : flaw;
}

void ignore_options_read_global(struct ignore_options *options) {
    struct git_config config;
    struct buffer text = {0};
    git_config_read(&config, &(struct repository){0});
    if (small_file_read(AT_FDCWD, buffer_text(&config.excludes_file), true, &text) == 0) {
        ignore_options_parse(options, buffer_bytes(&text), &options->global);
    }
    buffer_free(&text);
    buffer_free(&config.excludes_file);
}

void ignore_options_free(struct ignore_options *options) {
    rule_set_free(options->global);
    rule_set_free(options->named);
}
