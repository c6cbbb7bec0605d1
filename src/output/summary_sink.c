/* The formats that print at most one line for each text: counts, names or nothing. */
#include "base/diag.h"
#include "output/fields.h"
#include "output/formats.h"
#include "output/report/progress.h"

#include <unistd.h>

typedef void summary_printer(struct fields *fields, const struct text_result *result);

struct summary_format {
    struct styled_format base;
    summary_printer *print; /* or NULL */
};

/* ripgrep says nothing of a text that it has left at a NUL. */
static void text_end(struct sink *sink, const struct text_result *result) {
    struct fields *fields = (struct fields *)sink;
    summary_printer *print = ((const struct summary_format *)fields->format)->print;
    fields_count_text(fields, result, 0);
    if (print && !(fields->format->style.as_ripgrep && result->cut_at_nul)) {
        print(fields, result);
        file_output_commit(fields->output);
    }
}

static void count_matches(struct sink_needs *needs) {
    *needs = (struct sink_needs){DETAIL_COUNT, MATCHES_ALL, .empty_matches = true};
}

static struct output_format *summary_format(const struct style *style, enum sink_detail detail,
                                            summary_printer *print) {
    struct styled_format *format = styled_format_new(sizeof(struct summary_format), style, detail,
                                                     (struct sink){.text_end = text_end});
    ((struct summary_format *)format)->print = print;
    if (style->totals != TOTALS_NONE) {
        count_matches(&format->base.needs);
    }
    return &format->base;
}

static void print_count(struct fields *fields, const struct text_result *result, uint64_t count) {
    if (result->selected == 0 && fields->format->style.omits_zero_counts) {
        return;
    }
    if (fields->shows_name) {
        fields_append_name(fields);
    }
    buffer_append_number(fields_buffer(fields), count, 0);
    buffer_append(fields_buffer(fields), fields->format->style.line_end);
}

static void print_line_count(struct fields *fields, const struct text_result *result) {
    print_count(fields, result, result->selected);
}

struct output_format *count_format(const struct style *style) {
    return summary_format(style, DETAIL_COUNT, print_line_count);
}

static void print_match_count(struct fields *fields, const struct text_result *result) {
    print_count(fields, result, result->matches);
}

struct output_format *match_count_format(const struct style *style) {
    struct output_format *format = summary_format(style, DETAIL_COUNT, print_match_count);
    count_matches(&format->needs);
    return format;
}

static void print_name_if_selected(struct fields *fields, const struct text_result *result) {
    if (result->selected > 0) {
        fields_append_name_line(fields);
    }
}

struct output_format *matching_names_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, print_name_if_selected);
}

static void print_name_unless_selected(struct fields *fields, const struct text_result *result) {
    if (result->selected == 0) {
        fields_append_name_line(fields);
    }
}

struct output_format *other_names_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, print_name_unless_selected);
}

struct output_format *silent_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, NULL);
}

/* Other threads may be waiting on input that never comes, so they are not joined. */
static void exit_if_selected(struct fields *fields, const struct text_result *result) {
    if (result->selected > 0) {
        file_output_flush(fields->output);
        progress_stop();
        _exit(STATUS_SUCCESS);
    }
}

struct output_format *quiet_format(const struct style *style) {
    return summary_format(style, DETAIL_ANY, exit_if_selected);
}
