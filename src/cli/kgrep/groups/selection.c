/* Which of the files in a directory are searched, and in what order. */
#include "cli/kgrep/groups/groups.h"

#include "walk/glob/glob.h"

enum {
    OPTION_TYPE_NOT = OPTION_LONG_ONLY,
    OPTION_TYPE_ADD,
    OPTION_MAX_DEPTH,
    OPTION_MAX_FILESIZE,
    OPTION_IGLOB,
    OPTION_TYPE_CLEAR,
    OPTION_SORT,
    OPTION_SORT_BACKWARDS
};

#define ORDERS                                                                                     \
    .choices = "path|modified|accessed|created|none",                                              \
    CHOICE_IN(settings.walk.order, ORDER_BY_PATH, ORDER_BY_MODIFIED, ORDER_BY_ACCESSED,            \
              ORDER_BY_CREATED, ORDER_AS_LISTED)

static const struct option_spec options[] = {
    OPTION_VALUE('g', "glob", "GLOB", "search only paths like GLOB; !GLOB skips them",
                 .age = SINCE_0_2),
    OPTION_VALUE(OPTION_IGLOB, "iglob", "GLOB", "the same, ignoring case", .age = SINCE_0_3),
    OPTION_FLAG(NO_LETTER, "glob-case-insensitive", "take every -g for --iglob", .age = SINCE_0_3,
                SETS(globs.ignore_case, true)),
    OPTION_VALUE('t', "type", "NAME", "search only files of this type, such as c or py",
                 .age = SINCE_0_2),
    OPTION_VALUE(OPTION_TYPE_NOT, "type-not", "NAME", "skip files of this type", .age = SINCE_0_2),
    OPTION_VALUE(OPTION_TYPE_ADD, "type-add", "NAME:GLOB", "define a type, or add to one",
                 .age = SINCE_0_2),
    OPTION_VALUE(OPTION_TYPE_CLEAR, "type-clear", "NAME", "forget a type's globs",
                 .age = SINCE_0_3),
    OPTION_FLAG(NO_LETTER, "type-list", "print the types and their globs", .age = SINCE_0_2,
                SETS(lists_types, true)),
    OPTION_FLAG(NO_LETTER, "no-hidden", "skip names that start with a dot", .age = SINCE_0_2,
                SETS(settings.walk.skips_hidden, true)),
    OPTION_FLAG(NO_LETTER, "hidden", "search such names too", .age = SINCE_0_2,
                SETS(settings.walk.skips_hidden, false)),
    OPTION_VALUE(OPTION_MAX_DEPTH, "max-depth", "NUM", "go at most NUM levels below an operand",
                 .age = SINCE_0_2),
    OPTION_VALUE(OPTION_MAX_FILESIZE, "max-filesize", "SIZE", "skip files larger than SIZE",
                 .age = SINCE_0_2),
    OPTION_FLAG(NO_LETTER, "one-file-system", "stay on each operand's file system",
                .age = SINCE_0_2, SETS(settings.walk.stays_on_file_system, true)),
    OPTION_VALUE(OPTION_SORT, "sort", "KEY", "the order of the files", .age = SINCE_0_2, ORDERS),
    OPTION_VALUE(OPTION_SORT_BACKWARDS, "sortr", "KEY", "the reverse order", .age = SINCE_0_3,
                 ORDERS),
    OPTION_FLAG(NO_LETTER, "files", "only list the files; takes no pattern", .age = SINCE_0_2,
                SETS(settings.walk.only_names, true)),
};

/* A glob is checked at once, so that a fault in a file of options gets its line. */
static void choose_glob(struct request *request, const struct option_spec *option,
                        const char *glob) {
    struct glob_choices *choices = &request->globs;
    if (!request->settings.walk.ignores.as_ripgrep) {
        struct buffer globs = {0};
        option_refuse_if(glob_spell_out(glob, &globs), option, glob);
        buffer_free(&globs);
    }
    APPEND(choices->items, choices->count, choices->capacity,
           (struct glob_choice){glob, option->id == OPTION_IGLOB});
}

static void choose_type(struct request *request, const char *name, bool include) {
    struct type_choices *choices = &request->type_choices;
    APPEND(choices->items, choices->count, choices->capacity,
           (struct type_choice){name, include, request->config_line});
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct walk_options *walk = &request->settings.walk;
    switch (option->id) {
    case 'g':
    case OPTION_IGLOB:
        choose_glob(request, option, value);
        break;
    case OPTION_TYPE_CLEAR:
        type_table_clear(&request->types, value);
        break;
    case OPTION_SORT:
    case OPTION_SORT_BACKWARDS:
        walk->is_descending = option->id == OPTION_SORT_BACKWARDS;
        break;
    case 't':
    case OPTION_TYPE_NOT:
        choose_type(request, value, option->id == 't');
        break;
    case OPTION_TYPE_ADD:
        option_refuse_if(type_table_add(&request->types, value), option, value);
        break;
    case OPTION_MAX_DEPTH:
        walk->depth = (struct walk_limit){true, option_count(option, value, 0, UINT64_MAX)};
        break;
    case OPTION_MAX_FILESIZE:
        walk->file_size = (struct walk_limit){true, option_size(option, value, 0, UINT64_MAX)};
        break;
    default:
        break;
    }
}

const struct option_group selection_options = {"Files within directories", options,
                                               COUNT_OF(options), apply};
