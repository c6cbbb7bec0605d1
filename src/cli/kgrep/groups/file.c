/* Which files are searched, and what makes one binary. */
#include "cli/kgrep/groups/groups.h"

#include "cli/kgrep/patterns/list_file.h"

#include <ctype.h>

enum {
    OPTION_INCLUDE = OPTION_LONG_ONLY,
    OPTION_EXCLUDE,
    OPTION_EXCLUDE_FROM,
    OPTION_EXCLUDE_DIR,
    OPTION_FILES_FROM
};

static const struct option_spec options[] = {
    OPTION_FLAG('r', "recursive", "search the files under each directory"),
    OPTION_FLAG('R', "dereference-recursive", "as -r, and follow every symbolic link"),
    OPTION_FLAG(NO_LETTER, "follow", "follow symbolic links within directories", .age = SINCE_0_3,
                SETS(settings.walk.follow_links, true)),
    OPTION_VALUE(OPTION_FILES_FROM, "files-from", "FILE",
                 "search the paths that FILE lists, by lines or with NULs", .age = SINCE_0_3),
    OPTION_VALUE(OPTION_INCLUDE, "include", "GLOB",
                 "search only files and members named like GLOB"),
    OPTION_VALUE(OPTION_EXCLUDE, "exclude", "GLOB", "skip files and members named like GLOB"),
    OPTION_VALUE(OPTION_EXCLUDE_FROM, "exclude-from", "FILE",
                 "as --exclude, for each line of FILE"),
    OPTION_VALUE(OPTION_EXCLUDE_DIR, "exclude-dir", "GLOB", "skip directories named like GLOB"),
    OPTION_VALUE('d', "directories", "ACTION", "what to do with a directory",
                 .choices = "read|skip|recurse",
                 CHOICE_IN(settings.walk.directory_action, DIRECTORIES_READ, DIRECTORIES_SKIP,
                           DIRECTORIES_RECURSE)),
    OPTION_VALUE('D', "devices", "ACTION", "what to do with a device, FIFO or socket",
                 .choices = "read|skip",
                 CHOICE_IN(settings.walk.device_action, DEVICES_READ, DEVICES_SKIP)),
    OPTION_VALUE(NO_LETTER, "binary-files", "TYPE", "how to take a file with a NUL byte",
                 .choices = "binary|text|without-match|named",
                 CHOICE_IN(settings.lines.binary_action, BINARY_REPORT, BINARY_AS_TEXT,
                           BINARY_WITHOUT_MATCH, BINARY_IF_NAMED)),
    OPTION_FLAG('a', "text", "search binary files as text",
                SETS(settings.lines.binary_action, BINARY_AS_TEXT)),
    OPTION_FLAG('I', NULL, "take binary files to have no match",
                SETS(settings.lines.binary_action, BINARY_WITHOUT_MATCH)),
    OPTION_FLAG('z', "null-data", "lines end with a NUL byte, not a newline"),
    OPTION_FLAG('U', "binary", "accepted as in grep; changes nothing"),
};

static void add_exclusion(struct name_filter *filter, struct bytes glob) {
    struct buffer copy = {0};
    buffer_append(&copy, glob);
    name_filter_add(filter, buffer_text(&copy), false);
    buffer_free(&copy);
}

/* As in GNU grep, white space at the end of a line is no part of the glob. */
static void exclude_from(struct name_filter *filter, const char *path) {
    struct buffer lines = {0};
    list_file_read(&lines, path, &UNWRAP_DEFAULTS);
    for (struct bytes rest = buffer_bytes(&lines); rest.length > 0;) {
        struct bytes glob = take_until(&rest, '\n');
        while (glob.length > 0 && isspace(glob.data[glob.length - 1])) {
            glob.length--;
        }
        if (glob.length > 0) {
            add_exclusion(filter, glob);
        }
    }
    buffer_free(&lines);
}

static void exclude_directory(struct name_filter *filter, const char *value) {
    struct bytes glob = bytes_of(value);
    while (glob.length > 1 && glob.data[glob.length - 1] == '/') {
        glob.length--;
    }
    add_exclusion(filter, glob);
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct settings *settings = &request->settings;
    struct walk_options *walk = &settings->walk;
    switch (option->id) {
    case OPTION_FILES_FROM:
        text_list_add(&request->file_lists, bytes_of(value));
        break;
    case 'r':
    case 'R':
        walk->directory_action = DIRECTORIES_RECURSE;
        walk->follow_links |= option->id == 'R';
        break;
    case OPTION_INCLUDE:
    case OPTION_EXCLUDE:
        name_filter_add(&walk->files, value, option->id == OPTION_INCLUDE);
        break;
    case OPTION_EXCLUDE_FROM:
        exclude_from(&walk->files, value);
        break;
    case OPTION_EXCLUDE_DIR:
        exclude_directory(&walk->directories, value);
        break;
    case 'z':
        settings->query.rules.eol = '\0';
        settings->unwrap.null_data = true;
        break;
    default:
        break;
    }
}

const struct option_group file_options = {"Files", options, COUNT_OF(options), apply};
