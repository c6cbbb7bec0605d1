#include "output/totals.h"

#include "base/clock.h"

#include <inttypes.h>

struct text_totals text_totals_of(const struct text_result *result, double start_time) {
    return (struct text_totals){.seconds = clock_seconds() - start_time,
                                .searches = 1,
                                .searches_with_match = result->selected > 0,
                                .bytes_searched = result->bytes,
                                .matched_lines = result->selected};
}

static void append_duration(struct buffer *out, double seconds, bool is_sorted) {
    const uint64_t whole = (uint64_t)seconds;
    const unsigned nanos = (unsigned)((seconds - (double)whole) * 1e9);
    if (is_sorted) {
        buffer_printf(out, "{\"human\":\"%.6fs\",\"nanos\":%u,\"secs\":%" PRIu64 "}", seconds,
                      nanos, whole);
    } else {
        buffer_printf(out, "{\"secs\":%" PRIu64 ",\"nanos\":%u,\"human\":\"%.6fs\"}", whole, nanos,
                      seconds);
    }
}

void text_totals_append_json(struct buffer *out, const struct text_totals *own) {
    buffer_append_text(out, ",\"stats\":{\"elapsed\":");
    append_duration(out, own->seconds, false);
    buffer_printf(out,
                  ",\"searches\":%" PRIu64 ",\"searches_with_match\":%" PRIu64
                  ",\"bytes_searched\":%" PRIu64 ",\"bytes_printed\":%" PRIu64
                  ",\"matched_lines\":%" PRIu64 ",\"matches\":%" PRIu64 "}",
                  own->searches, own->searches_with_match, own->bytes_searched, own->bytes_printed,
                  own->matched_lines, own->matches);
}

void totals_start(struct totals *totals) {
    *totals = (struct totals){.start_time = clock_seconds()};
    pthread_mutex_init(&totals->lock, NULL);
}

void totals_add(struct totals *totals, const struct text_totals *part) {
    struct text_totals *sum = &totals->sum;
    pthread_mutex_lock(&totals->lock);
    sum->seconds += part->seconds;
    sum->searches += part->searches;
    sum->searches_with_match += part->searches_with_match;
    sum->bytes_searched += part->bytes_searched;
    sum->bytes_printed += part->bytes_printed;
    sum->matched_lines += part->matched_lines;
    sum->matches += part->matches;
    pthread_mutex_unlock(&totals->lock);
}

static void append_text(struct buffer *out, const struct text_totals *sum, double seconds) {
    buffer_printf(out,
                  "\n%" PRIu64 " matches\n%" PRIu64 " matched lines\n%" PRIu64
                  " files contained matches\n%" PRIu64 " files searched\n",
                  sum->matches, sum->matched_lines, sum->searches_with_match, sum->searches);
    buffer_printf(out, "%" PRIu64 " bytes printed\n%" PRIu64 " bytes searched\n",
                  sum->bytes_printed, sum->bytes_searched);
    buffer_printf(out, "%.6f seconds spent searching\n%.6f seconds total\n", sum->seconds, seconds);
}

static void append_json(struct buffer *out, const struct text_totals *sum, double seconds) {
    buffer_append_text(out, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    append_duration(out, seconds, false);
    text_totals_append_json(out, sum);
    buffer_append_text(out, "}}\n");
}

/* ripgrep writes this one message with its keys in the order of the alphabet. */
static void append_sorted_json(struct buffer *out, const struct text_totals *sum, double seconds) {
    buffer_append_text(out, "{\"data\":{\"elapsed_total\":");
    append_duration(out, seconds, true);
    buffer_printf(out,
                  ",\"stats\":{\"bytes_printed\":%" PRIu64 ",\"bytes_searched\":%" PRIu64
                  ",\"elapsed\":",
                  sum->bytes_printed, sum->bytes_searched);
    append_duration(out, sum->seconds, true);
    buffer_printf(out,
                  ",\"matched_lines\":%" PRIu64 ",\"matches\":%" PRIu64 ",\"searches\":%" PRIu64
                  ",\"searches_with_match\":%" PRIu64 "}},\"type\":\"summary\"}\n",
                  sum->matched_lines, sum->matches, sum->searches, sum->searches_with_match);
}

void totals_finish(struct totals *totals, enum totals_format format, struct buffer *out) {
    if (format != TOTALS_NONE) {
        (format == TOTALS_AS_TEXT ? append_text
         : format == TOTALS_AS_JSON
             ? append_json
             : append_sorted_json)(out, &totals->sum, clock_seconds() - totals->start_time);
    }
    pthread_mutex_destroy(&totals->lock);
}
