#include "search/lines/line_errors.h"

#include <inttypes.h>

#define ABOUT_LINE "the line at byte %" PRIu64 " %s: "

void line_error(const struct line_errors *errors, uint64_t offset, const char *what,
                const char *why) {
    file_output_report(errors->output, MESSAGE_FAILURE, errors->name, ABOUT_LINE "%s", offset, what,
                       why);
}

void line_too_long(const struct line_errors *errors, uint64_t offset, const char *what) {
    file_output_report(errors->output, MESSAGE_FAILURE, errors->name,
                       ABOUT_LINE "it is too long to hold (--max-line is %zu bytes)", offset, what,
                       errors->max_line);
}
