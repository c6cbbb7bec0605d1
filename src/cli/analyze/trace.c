#include "cli/analyze/commands.h"

#include "base/alloc.h"
#include "machine/generic.h"
#include "output/analysis/page.h"
#include "output/analysis/trace.h"
#include "output/colors.h"

#include <inttypes.h>
#include <unistd.h>

#define USUAL_CLASSICS "naive,kmp,horspool,ebom"
#define USUAL_HEURISTICS "heuristic1,heuristic3"

/* Bytes that the excerpt has on each side of the pattern at least, unless --width says otherwise.
 */
enum { LEAST_CONTEXT = 8 };

/* The part of one text that the excerpt should have in its middle. */
struct focus {
    size_t text; /* its index */
    struct span span;
};

/* The length of the longest pattern that occurs at an offset, or 0. */
static size_t occurrence_at(const struct pattern_set *set, struct bytes text, size_t at) {
    size_t length = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (class_pattern_starts(&set->patterns[i], bytes_slice(text, at, text.length))) {
            length = max_size(length, set->patterns[i].length);
        }
    }
    return length;
}

static struct focus focus_on_occurrence(const struct texts *texts, const struct pattern_set *set) {
    for (size_t i = 0; i < texts->count; i++) {
        for (size_t start = 0; start < texts_at(texts, i).length; start++) {
            const size_t length = occurrence_at(set, texts_at(texts, i), start);
            if (length > 0) {
                return (struct focus){i, {start, start + length}};
            }
        }
    }
    diag("%s: the pattern does not occur, so this is the start of the text", texts->name);
    return (struct focus){0};
}

static struct focus focus_on_offset(const struct texts *texts, uint64_t offset) {
    for (size_t i = 0; i < texts->count; i++) {
        if (offset < texts->spans[i].end) {
            const size_t start = (size_t)offset - texts->spans[i].start;
            return (struct focus){i, {start, start + 1}};
        }
    }
    diag_fatal("%s: the text has %zu bytes, so none is at offset %" PRIu64, texts->name,
               texts->bytes.length, offset);
}

static struct span span_around(struct span focus, size_t length, size_t text_length) {
    const size_t middle = (focus.start + focus.end) / 2;
    const size_t end = min_size(middle - min_size(middle, length / 2) + length, text_length);
    return (struct span){end - min_size(end, length), end};
}

/* Counts the occurrences that are only partly in the excerpt too. */
static bool *mark_occurrences(struct bytes text, struct span excerpt,
                              const struct pattern_set *set) {
    bool *marked = xcalloc(excerpt.end - excerpt.start, sizeof *marked);
    for (size_t start = excerpt.start - min_size(excerpt.start, pattern_set_longest(set));
         start < excerpt.end; start++) {
        const size_t end = min_size(start + occurrence_at(set, text, start), excerpt.end);
        for (size_t at = max_size(start, excerpt.start); at < end; at++) {
            marked[at - excerpt.start] = true;
        }
    }
    return marked;
}

/* Gives the trace a row for each algorithm that has a machine, and says why any other has none. */
static enum exit_status build_machines(const struct subject *subject,
                                       const struct algorithm *algorithms, size_t count,
                                       struct machine *machines, struct trace *trace) {
    bool refused = false;
    for (size_t i = 0; i < count; i++) {
        struct buffer why = {0};
        const enum verdict verdict =
            algorithm_machine(&algorithms[i], subject->patterns[0], &subject->analysis,
                              &machines[trace->row_count], &why);
        if (verdict == VERDICT_DONE) {
            trace->rows[trace->row_count++].name = algorithms[i].name;
        } else {
            diag("%s: %s", algorithms[i].name, buffer_text(&why));
        }
        refused |= verdict == VERDICT_REFUSED;
        buffer_free(&why);
    }
    return refused ? STATUS_TROUBLE : STATUS_SUCCESS;
}

static void run_machines(const struct machine *machines, struct bytes text, struct span excerpt,
                         struct trace *trace) {
    for (size_t i = 0; i < trace->row_count; i++) {
        struct trace_row *row = &trace->rows[i];
        row->reads = xcalloc(trace->excerpt.length, sizeof *row->reads);
        row->accesses = generic_trace(&machines[i], text, excerpt, row->reads);
    }
}

static void print_trace(const struct analyze_request *request, const struct subject *subject,
                        const struct machine *machines, struct trace *trace) {
    const struct texts *texts = &subject->texts;
    const struct pattern_set *set = &subject->set;
    const struct focus focus = request->has_offset ? focus_on_offset(texts, request->offset)
                                                   : focus_on_occurrence(texts, set);
    const struct bytes text = texts_at(texts, focus.text);

    const size_t available =
        request->format == FORMAT_SVG ? PAGE_UNLIMITED : page_width(STDOUT_FILENO);
    const size_t page = available == PAGE_UNLIMITED ? PAGE_USUAL_WIDTH : available;
    const size_t usual_length = max_size(trace_line_length(trace, page),
                                         pattern_set_longest(set) + LEAST_CONTEXT + LEAST_CONTEXT);
    const struct span excerpt =
        span_around(focus.span, request->width ? request->width : usual_length, text.length);
    trace->excerpt = bytes_slice(text, excerpt.start, excerpt.end);
    trace->offset = texts->spans[focus.text].start + excerpt.start;
    trace->in_occurrence = mark_occurrences(text, excerpt, set);
    run_machines(machines, text, excerpt, trace);

    struct buffer out = {0};
    if (request->format == FORMAT_SVG) {
        trace_print_svg(trace, &out);
    } else {
        trace_print_text(trace, page, isatty(STDOUT_FILENO) && terminal_wants_color(), &out);
    }
    fwrite(out.data, 1, out.length, stdout);
    buffer_free(&out);
}

enum exit_status analyze_trace(const struct analyze_request *request,
                               const struct subject *subject) {
    size_t count;
    struct algorithm *algorithms =
        requested_algorithms(request,
                             subject->analysis.set ? RIVALS_FOR_SETS "," USUAL_HEURISTICS
                                                   : USUAL_CLASSICS "," USUAL_HEURISTICS,
                             &count);
    struct machine *machines = xcalloc(count, sizeof *machines);
    struct trace trace = {.rows = xcalloc(count, sizeof *trace.rows)};
    const enum exit_status status = build_machines(subject, algorithms, count, machines, &trace);
    if (trace.row_count > 0) {
        print_trace(request, subject, machines, &trace);
    }
    for (size_t i = 0; i < trace.row_count; i++) {
        machine_free(&machines[i]);
        free(trace.rows[i].reads);
    }
    free(trace.rows);
    free(trace.in_occurrence);
    free(machines);
    free(algorithms);
    /* As in a table, a refusal is an error only for an algorithm that was asked for by name. */
    return trace.row_count == 0 ? STATUS_TROUBLE : request->algorithms ? status : STATUS_SUCCESS;
}
