/* From operands to the files to search, in order. */
#pragma once

#include "input/filter.h"

enum directory_action { DIRECTORIES_READ, DIRECTORIES_SKIP, DIRECTORIES_RECURSE };

enum device_action {
    DEVICES_READ_OPERANDS, /* read those named on the command line, skip those in directories */
    DEVICES_READ,
    DEVICES_SKIP,
};

struct walk_options {
    char *const *operands; /* "-" is standard input; none is "." when recursing, otherwise "-" */
    size_t operand_count;
    enum directory_action directory_action;
    enum device_action device_action;
    bool follow_links;              /* inside directories too, not only on the command line */
    const char *label;              /* standard input's name, or NULL */
    struct name_filter files;       /* --include, --exclude */
    struct name_filter directories; /* --exclude-dir */
};
