/* A quick search for the other forms of the patterns' characters comes first. Most texts have none,
 * and then the patterns are never compiled again. */
#include "search/lines/advice/normal_form_hint.h"

#include "base/alloc.h"
#include "match/lines.h"
#include "match/normalize/normal_form.h"
#include "match/planner.h"
#include "search/lines/advice/encoding_hint.h"
#include "search/sampling.h"

#include <stdlib.h>

/* Enough to tell the script of a text. */
#define SAMPLE_SIZE (4 * KIB)

/* A query with a matcher and a finder of its own. */
struct trial {
    struct query query;
    struct matcher *matcher; /* NULL if it did not compile */
    struct finder *finder;
};

struct normal_form_hint {
    struct query query;
    struct literal_list forms;
    struct bytes *form_patterns;
    struct query form_query;
    struct matcher *form_matcher;
};

struct normal_form_check {
    const struct normal_form_hint *hint;
    struct finder *forms;
    struct planning_pace pace;
    bool has_trials;
    struct trial plain;
    struct trial normalized;
};

static struct matcher *compile_quietly(const struct query *query) {
    struct buffer error = {0};
    struct matcher *matcher = matcher_compile(query, &error);
    buffer_free(&error);
    return matcher;
}

struct normal_form_hint *normal_form_hint_new(const struct query *query) {
    struct literal_list forms = {0};
    for (size_t i = 0; i < pattern_list_count(query) && !query->normalize; i++) {
        if (encoding_of_patterns(query, (struct span){i, i + 1}) == TEXT_UTF8) {
            const struct query part = query_for(query, pattern_list_at(query, i));
            list_other_forms(&part, &forms);
        }
    }
    if (forms.count == 0) {
        return NULL;
    }
    struct normal_form_hint *hint = xcalloc(1, sizeof *hint);
    hint->query = *query;
    hint->forms = forms;
    hint->form_patterns = xmalloc(forms.count, sizeof *hint->form_patterns);
    for (size_t i = 0; i < forms.count; i++) {
        hint->form_patterns[i] = literal_list_at(&forms, i);
    }
    hint->form_query = (struct query){.patterns = hint->form_patterns,
                                      .pattern_count = forms.count,
                                      .ignore_case = query->ignore_case,
                                      .rules = query->rules};
    hint->form_matcher = compile_quietly(&hint->form_query);
    if (!hint->form_matcher) {
        normal_form_hint_free(hint);
        return NULL;
    }
    return hint;
}

void normal_form_hint_free(struct normal_form_hint *hint) {
    if (hint->form_matcher) {
        hint->form_matcher->destroy(hint->form_matcher);
    }
    literal_list_free(&hint->forms);
    free(hint->form_patterns);
    free(hint);
}

struct normal_form_check *normal_form_check_new(const struct normal_form_hint *hint) {
    struct normal_form_check *check = xcalloc(1, sizeof *check);
    check->hint = hint;
    check->forms = hint->form_matcher->new_finder(hint->form_matcher);
    return check;
}

static void adapt_to(struct finder *finder, struct bytes sample, uint64_t expected) {
    struct model model;
    const struct forecast forecast =
        forecast_from_head(&(struct sampling){.size = SAMPLE_SIZE}, sample, expected, &model);
    finder->adapt(finder, &forecast);
}

static void start_trial(struct trial *trial, const struct query *query, bool normalize,
                        struct bytes sample) {
    trial->query = *query;
    trial->query.normalize = normalize;
    trial->matcher = compile_quietly(&trial->query);
    if (trial->matcher) {
        trial->finder = trial->matcher->new_finder(trial->matcher);
        adapt_to(trial->finder, sample, sample.length);
    }
}

static void end_trial(const struct trial *trial) {
    if (trial->matcher) {
        trial->finder->destroy(trial->finder);
        trial->matcher->destroy(trial->matcher);
    }
}

void normal_form_check_free(struct normal_form_check *check) {
    check->forms->destroy(check->forms);
    end_trial(&check->plain);
    end_trial(&check->normalized);
    free(check);
}

static bool matches(const struct trial *trial, struct bytes line) {
    if (!trial->finder) {
        return false;
    }
    size_t inside;
    trial->finder->load(trial->finder, line);
    return trial->finder->find_line(trial->finder, 0, &inside) == FIND_FOUND;
}

static bool misses_line(struct normal_form_check *check, struct bytes line) {
    const struct query *query = &check->hint->query;
    if (!check->has_trials) {
        start_trial(&check->plain, query, false, line);
        start_trial(&check->normalized, query, true, line);
        check->has_trials = true;
    }
    /* A miss by --not shows as a line too many. */
    const bool is_due = matches(&check->normalized, line);
    return (is_due || query->conditions.excluded.count > 0) &&
           is_due != matches(&check->plain, line);
}

bool misses_other_form(struct normal_form_check *check, struct bytes lines) {
    if (lines.length == 0) {
        return false;
    }
    const uint8_t eol = check->hint->query.rules.eol;
    const uint64_t expected = planning_pace_advance(&check->pace, lines.length);
    if (expected > 0) {
        adapt_to(check->forms, lines, expected);
    }
    check->forms->load(check->forms, lines);
    size_t inside;
    for (size_t from = 0; from < lines.length &&
                          check->forms->find_line(check->forms, from, &inside) == FIND_FOUND;) {
        const size_t start = line_start(lines, from, inside, eol);
        from = line_end(lines, inside, eol);
        if (misses_line(check, bytes_slice(lines, start, from))) {
            return true;
        }
    }
    return false;
}
