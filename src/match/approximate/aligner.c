#include "match/approximate/aligner.h"

#include "match/boundary.h"

#include <stdlib.h>

/* The cost of an alignment has its differences in the high half and its gaps in the low. */
#define SUBSTITUTION (UINT64_C(1) << 32)
#define GAP (SUBSTITUTION + 1)
#define IMPOSSIBLE (UINT64_C(1) << 63)

struct comparison {
    struct aligner *aligner;
    const struct near_task *task;
    const struct near_pattern *pattern;
    size_t limit;
};

struct alignment {
    uint64_t cost;
    size_t length;
};

static void decode(const struct comparison *comparison, struct span part) {
    struct aligner *aligner = comparison->aligner;
    const struct near_set *set = comparison->task->set;
    const struct bytes text = comparison->task->text;
    if (part.end - part.start >= aligner->capacity) {
        aligner->symbols = xgrow(aligner->symbols, &aligner->capacity, part.end - part.start + 1,
                                 sizeof(near_symbol));
        aligner->offsets = xrealloc(aligner->offsets, aligner->capacity, sizeof(size_t));
        aligner->distances = xrealloc(aligner->distances, aligner->capacity, sizeof(size_t));
    }
    size_t count = 0;
    for (size_t at = part.start, length; at < part.end; at += length) {
        const struct character character =
            character_at(first_bytes(text, part.end), at, set->rules.utf8);
        length = character.length;
        aligner->offsets[count] = at;
        aligner->symbols[count++] =
            length == 1 ? set->symbol_of_byte[text.data[at]]
                        : symbol_of_code_point(set, comparison->pattern, character.value);
    }
    aligner->offsets[count] = part.end;
    aligner->count = count;
}

/* Whether -w, -x and the anchors let a match start, or end, before this symbol. */
static bool is_edge(const struct comparison *comparison, size_t index, bool is_end) {
    const struct near_task *task = comparison->task;
    const size_t at = comparison->aligner->offsets[index];
    const struct span span = is_end ? (struct span){0, at} : (struct span){at, task->text.length};
    return meets_anchor(task->set, comparison->pattern, task->text, at, is_end) &&
           (task->set->extent == EXTENT_ANY ||
            boundary_accepts(task->set->extent, &task->set->rules, task->text, span));
}

/* The substitutions in the symbols before `end`, or some number above `most`. */
static size_t substitutions(const struct comparison *comparison, size_t end, size_t most) {
    const struct near_pattern *pattern = comparison->pattern;
    if (end < pattern->length) {
        return most + 1;
    }
    const near_symbol *symbols = comparison->aligner->symbols + end - pattern->length;
    size_t count = 0;
    for (size_t i = 0; i < pattern->length && count <= most; i++) {
        count += !matches_symbol(pattern, i, symbols[i]);
    }
    return count <= most && is_edge(comparison, end - pattern->length, false) ? count : most + 1;
}

static uint64_t cheaper(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* The best stretch with at most `gaps` gaps that starts at `anchor` if `forward`, or else ends
 * there. Cell c of row r aligns r characters of the pattern with r + c - gaps of the text. */
static struct alignment best_alignment(const struct comparison *comparison, size_t anchor,
                                       bool forward, size_t gaps) {
    struct aligner *aligner = comparison->aligner;
    const struct near_pattern *pattern = comparison->pattern;
    const size_t room = forward ? aligner->count - anchor : anchor;
    const size_t width = 2 * gaps + 1;
    uint64_t *band = aligner->band =
        xgrow(aligner->band, &aligner->band_capacity, width + 1, sizeof *band);
    for (size_t cell = 0; cell <= width; cell++) {
        band[cell] = cell >= gaps && cell < width ? (cell - gaps) * GAP : IMPOSSIBLE;
    }
    for (size_t row = 1; row <= pattern->length; row++) {
        const size_t position = forward ? row - 1 : pattern->length - row;
        uint64_t left = IMPOSSIBLE;
        for (size_t cell = gaps - min_size(row, gaps); cell < width; cell++) {
            const size_t taken = row + cell - gaps;
            uint64_t cost = cheaper(left, band[cell + 1]) + GAP;
            if (taken > 0 && taken <= room) {
                const size_t index = forward ? anchor + taken - 1 : anchor - taken;
                const bool equal = matches_symbol(pattern, position, aligner->symbols[index]);
                cost = cheaper(cost, band[cell] + (equal ? 0 : SUBSTITUTION));
            }
            left = band[cell] = cost;
        }
    }
    struct alignment best = {IMPOSSIBLE, 0};
    for (size_t cell = 0, length = pattern->length - gaps; cell < width && length <= room;
         cell++, length++) {
        if (band[cell] < best.cost &&
            is_edge(comparison, forward ? anchor + length : anchor - length, forward)) {
            best = (struct alignment){band[cell], length};
        }
    }
    return best;
}

/* Fills the aligner's distances, or returns false if none is within the limit. */
static bool measure(const struct comparison *comparison) {
    struct aligner *aligner = comparison->aligner;
    const struct near_set *set = comparison->task->set;
    const size_t limit = comparison->limit;
    if (set->tolerance.gaps) {
        aligner->column = xgrow(aligner->column, &aligner->column_capacity,
                                comparison->pattern->tables->words, sizeof *aligner->column);
        const bool found = myers_distances(comparison->pattern, limit, aligner->symbols,
                                           aligner->count, aligner->column, aligner->distances);
        const struct anchors anchors = comparison->pattern->anchors;
        if (!found || (set->extent == EXTENT_ANY && !anchors.start && !anchors.end)) {
            return found;
        }
    }
    for (size_t end = 0; end <= aligner->count; end++) {
        size_t *distance = &aligner->distances[end];
        if (!set->tolerance.gaps) {
            *distance = substitutions(comparison, end, limit);
        }
        if (*distance <= limit && !is_edge(comparison, end, true)) {
            *distance = limit + 1;
        } else if (*distance <= limit && set->tolerance.gaps) {
            *distance = (size_t)(best_alignment(comparison, end, false, limit).cost / SUBSTITUTION);
        }
    }
    return true;
}

static bool has_closer_neighbour(const struct comparison *comparison, size_t end) {
    const struct aligner *aligner = comparison->aligner;
    const size_t distance = aligner->distances[end];
    const size_t reach = min_size(2 * distance, comparison->pattern->length - distance);
    for (size_t step = 1; step < reach; step++) {
        const size_t before = step <= end ? aligner->distances[end - step] : distance;
        const size_t after =
            end + step <= aligner->count ? aligner->distances[end + step] : distance;
        if ((before < distance && step <= distance + before) ||
            (after < distance && step <= distance + after)) {
            return true;
        }
    }
    return false;
}

/* The length of the site that ends here, or 0 if none does. */
static size_t site_length(const struct comparison *comparison, size_t end) {
    const size_t length = comparison->pattern->length;
    const size_t distance = comparison->aligner->distances[end];
    if (comparison->task->goal == GOAL_LINES || !comparison->task->set->tolerance.gaps) {
        return min_size(length, end);
    }
    if (has_closer_neighbour(comparison, end)) {
        return 0;
    }
    /* Only a closer stretch can beat one without gaps. With so few differences, the test above has
     * seen every one that shares its start. */
    if (3 * distance <= length && substitutions(comparison, end, distance) == distance) {
        return length;
    }
    const struct alignment best = best_alignment(comparison, end, false, distance);
    return best_alignment(comparison, end - best.length, true, distance).length == best.length
               ? best.length
               : 0;
}

void aligner_find(struct aligner *aligner, const struct near_task *task, uint32_t pattern,
                  struct span part, struct span region) {
    const struct comparison comparison = {aligner, task, &task->set->patterns[pattern],
                                          task->set->tolerance.limit};
    if (part.end - part.start + most_gaps(task->set->tolerance) < comparison.pattern->length) {
        return;
    }
    decode(&comparison, part);
    if (!measure(&comparison)) {
        return;
    }
    const bool any_will_do = task->goal == GOAL_LINES;
    for (size_t end = 1; end <= aligner->count && aligner->offsets[end] <= region.end; end++) {
        const size_t length =
            aligner->distances[end] <= comparison.limit ? site_length(&comparison, end) : 0;
        const size_t start = aligner->offsets[end - length];
        if (length > 0 && start >= task->starts.start && start < task->starts.end &&
            (start >= region.start || any_will_do)) {
            sites_add(task->sites, (struct site){start, aligner->offsets[end], pattern,
                                                 (uint32_t)aligner->distances[end]});
            if (any_will_do) {
                return;
            }
        }
    }
}

void aligner_free(struct aligner *aligner) {
    free(aligner->symbols);
    free(aligner->offsets);
    free(aligner->distances);
    free(aligner->column);
    free(aligner->band);
}
