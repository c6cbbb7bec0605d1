#include "cli/kgrep/slips.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/kgrep/options.h"
#include "walk/file_types.h"

#define RULES_REMEDY "put the rules in a file named .ignore"

static const struct {
    const char *spelling;
    enum slip_moment moment;
    const char *meaning;
    const char *remedy;
} slips[] = {
    {"-s", BEFORE_OPTIONS, "hides messages, as in grep", "for exact case, use --case-sensitive"},
    {"-d", BEFORE_OPTIONS, "says what to do with directories, as in grep",
     "to limit the depth, use --max-depth=NUM"},
    {"-M", BEFORE_OPTIONS, "is ripgrep's", "to cut long lines, use --max-columns=NUM"},
    {"-p", BEFORE_OPTIONS, "is ripgrep's", "use --pretty"},
    {"-.", BEFORE_OPTIONS, "is ripgrep's", "use --hidden"},
    {"-r", AFTER_SEARCH, "searches directories, as kg does anyway",
     "to replace matches, use --replace=TEXT"},
    {"-U", AFTER_SEARCH, "changes nothing, as in grep", "to search across lines, use --multiline"},
    {"-z", BEFORE_OPTIONS, "makes NULs end lines, as in grep",
     "to look inside compressed files, use --search-zip"},
    {"-L", AFTER_SEARCH, "names the files without a match, as in grep",
     "to follow links, use --follow"},
    {"-I", AFTER_SEARCH, "skips binary files, as in grep", "to leave names out, use --no-filename"},
    {"-0", AFTER_SEARCH, "asks for no lines of context, as in grep",
     "to end names with a NUL, use --null"},
    {"--binary", AFTER_SEARCH, "changes nothing, as in grep",
     "to search binary files, use --binary-files=binary or -a"},
    {"--ignore-file", AFTER_SEARCH, "is short for --ignore-files, and takes no file", RULES_REMEDY},
    {"--ignore-file=", BEFORE_OPTIONS, "is ripgrep's", RULES_REMEDY},
    {"-TTYPE", BEFORE_OPTIONS, "is ripgrep's", "to skip a type, use --type-not=TYPE"},
    {"-E", AFTER_MISSING_FILE, "chooses extended expressions, as in grep",
     "to name an encoding, use --encoding=CHARSET"},
    {"-T", AFTER_MISSING_FILE, "lines up tabs, as in grep", "to skip a type, use --type-not=TYPE"},
    {"--color", AFTER_MISSING_FILE, "takes its value only after an equals sign",
     "write --color=never or --color=always"},
};

/* Its letters would be taken for other options, whose hints would mislead. */
static bool is_attached_type(const char *argument) {
    const char *name = after_prefix(argument, "-T");
    for (size_t i = 0; name && i < builtin_type_count; i++) {
        if (strcmp(name, builtin_types[i].name) == 0) {
            return true;
        }
    }
    return false;
}

const char *list_spellings(int argc, char *const *argv, struct text_list *texts) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (is_attached_type(argv[i])) {
            return " -TTYPE ";
        }
    }
    struct buffer spellings = {0};
    options_list_spellings(&kg_options, argc, argv, &spellings);
    const char *kept = text_list_add(texts, buffer_bytes(&spellings));
    buffer_free(&spellings);
    return kept;
}

void hint_at_slips(const struct settings *settings, enum slip_moment moment) {
    struct buffer word = {0};
    for (size_t i = 0; settings->spellings && i < COUNT_OF(slips); i++) {
        word.length = 0;
        buffer_printf(&word, " %s ", slips[i].spelling);
        if (slips[i].moment == moment && strstr(settings->spellings, buffer_text(&word))) {
            hint("%s %s; %s", slips[i].spelling, slips[i].meaning, slips[i].remedy);
        }
    }
    buffer_free(&word);
}
