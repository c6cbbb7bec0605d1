/* The formats that print at most one line for each text: counts, names or nothing. */
#include "base/diag.h"
#include "output/fields.h"
#include "output/formats.h"
#include "output/report/progress.h"

#include <unistd.h>

static struct output_format *summary_format(const struct style *style, enum sink_detail detail,
                                            void (*print)(struct sink *sink,
                                                          const struct text_result *result)) {
    return &styled_format_new(sizeof(struct styled_format), style, detail,
                              (struct sink){.text_end = print})
                ->base;
}

static void print_count(struct fields *fields, uint64_t count) {
    if (count == 0 && fields->format->style.omits_zero_counts) {
        return;
    }
    if (fields->shows_name) {
        fields_append_name(fields, ':');
    }
    buffer_append_number(fields_buffer(fields), count, 0);
    buffer_append_byte(fields_buffer(fields), '\n');
    file_output_commit(fields->output);
}

static void print_line_count(struct sink *sink, const struct text_result *result) {
    print_count((struct fields *)sink, result->selected);
}

struct output_format *count_format(const struct style *style) {
    return summary_format(style, DETAIL_COUNT, print_line_count);
}

static void print_match_count(struct sink *sink, const struct text_result *result) {
    print_count((struct fields *)sink, result->matches);
}

struct output_format *match_count_format(const struct style *style) {
    struct output_format *format = summary_format(style, DETAIL_COUNT, print_match_count);
    format->needs.matches = MATCHES_ALL;
    format->needs.empty_matches = true;
    return format;
}

static void print_name_if_selected(struct sink *sink, const struct text_result *result) {
    if (result->selected > 0) {
        fields_append_name_line((struct fields *)sink);
    }
}

struct output_format *matching_names_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, print_name_if_selected);
}

static void print_name_unless_selected(struct sink *sink, const struct text_result *result) {
    if (result->selected == 0) {
        fields_append_name_line((struct fields *)sink);
    }
}

struct output_format *other_names_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, print_name_unless_selected);
}

struct output_format *silent_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, NULL);
}

/* Other threads may be waiting on input that never comes, so they are not joined. */
static void exit_if_selected(struct sink *sink, const struct text_result *result) {
    if (result->selected > 0) {
        file_output_flush(((struct fields *)sink)->output);
        progress_stop();
        _exit(STATUS_SUCCESS);
    }
}

struct output_format *quiet_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, exit_if_selected);
}
