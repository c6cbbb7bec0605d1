/* A quick search for the other forms of the patterns' characters comes first. Most texts have none,
 * and then the patterns are never compiled again. */
#include "search/lines/advice/normal_form_hint.h"

#include "base/alloc.h"
#include "match/lines.h"
#include "match/normalize/normal_form.h"
#include "match/planner.h"
#include "search/lines/advice/encoding_hint.h"
#include "search/sampling.h"

/* Enough to tell the script of a text. */
#define SAMPLE_SIZE (4 * KIB)

struct trial {
    struct matcher *matcher; /* NULL if it did not compile */
    struct finder *finder;
};

struct normal_form_hint {
    struct query query;
    struct matcher *form_matcher;
    bool has_ascii_form;
};

struct normal_form_check {
    const struct normal_form_hint *hint;
    struct finder *forms;
    struct planning_pace pace;
    bool has_trials;
    struct trial plain;
    struct trial normalized;
};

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
    bool has_ascii = false;
    for (size_t i = 0; i < forms.count; i++) {
        has_ascii |= ascii_prefix(literal_list_at(&forms, i)) == literal_list_at(&forms, i).length;
    }
    struct query form_query = {.ignore_case = query->ignore_case, .rules = query->rules};
    void *memory = query_take_patterns(&form_query, &forms);
    struct matcher *matcher = matcher_compile(&form_query, NULL);
    if (!matcher) {
        free(memory);
        return NULL;
    }
    struct normal_form_hint *hint = xmalloc(1, sizeof *hint);
    *hint = (struct normal_form_hint){*query, matcher_keep(matcher, memory, free), has_ascii};
    return hint;
}

void normal_form_hint_free(struct normal_form_hint *hint) {
    matcher_free(hint->form_matcher);
    free(hint);
}

bool has_ascii_form(const struct normal_form_hint *hint) {
    return hint->has_ascii_form;
}

struct normal_form_check *normal_form_check_new(const struct normal_form_hint *hint) {
    struct normal_form_check *check = xcalloc(1, sizeof *check);
    check->hint = hint;
    check->forms = finder_new(hint->form_matcher);
    return check;
}

static void adapt_to(struct finder *finder, struct bytes sample, uint64_t expected) {
    struct model model;
    const struct forecast forecast =
        forecast_from_head(&(struct sampling){.size = SAMPLE_SIZE}, sample, expected, &model);
    finder_adapt(finder, &forecast);
}

static void start_trial(struct trial *trial, const struct query *query, bool normalize,
                        struct bytes sample) {
    struct query own = *query;
    own.normalize = normalize;
    trial->matcher = matcher_compile(&own, NULL);
    if (trial->matcher) {
        trial->finder = finder_new(trial->matcher);
        adapt_to(trial->finder, sample, sample.length);
    }
}

static void end_trial(const struct trial *trial) {
    finder_free(trial->finder);
    matcher_free(trial->matcher);
}

void normal_form_check_free(struct normal_form_check *check) {
    finder_free(check->forms);
    end_trial(&check->plain);
    end_trial(&check->normalized);
    free(check);
}

static bool matches(const struct trial *trial, struct bytes line) {
    return trial->finder && finder_matches(trial->finder, line);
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
    finder_load(check->forms, lines);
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
