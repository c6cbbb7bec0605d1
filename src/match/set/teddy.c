#include "match/set/teddy.h"

#include "match/costs.h"

#include <stdlib.h>

/* A short string passes every probe beyond its end, so short strings share buckets. After that,
 * strings that start alike go together, as they let fewer bytes pass. */
static int compare_strings(const void *left, const void *right) {
    enum { LONG_ENOUGH = 6 };
    const struct bytes *a = left;
    const struct bytes *b = right;
    const size_t a_length = min_size(a->length, LONG_ENOUGH);
    const size_t b_length = min_size(b->length, LONG_ENOUGH);
    return a_length == b_length ? memcmp(a->data, b->data, a_length) : a_length < b_length ? -1 : 1;
}

static void admit_string(struct nibble_probe *probe, struct bytes string, bool fold_case,
                         uint8_t bucket) {
    if (probe->offset >= string.length) {
        for (size_t nibble = 0; nibble < NIBBLE_VALUES; nibble++) {
            nibble_probe_admit(probe, (uint8_t)(nibble * 0x11), bucket);
        }
        return;
    }
    const uint8_t byte = string.data[probe->offset];
    nibble_probe_admit(probe, byte, bucket);
    if (fold_case && ascii_is_letter(byte)) {
        nibble_probe_admit(probe, byte ^ 0x20, bucket);
    }
}

void teddy_fill(struct teddy *teddy, const struct bytes *strings, size_t count, bool fold_case) {
    struct bytes sorted[MOST_BUCKETED_STRINGS];
    memcpy(sorted, strings, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, compare_strings);
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        longest = max_size(longest, sorted[i].length);
    }
    *teddy = (struct teddy){.offset_count = min_size(longest, BUCKET_REACH)};
    for (size_t offset = 0; offset < teddy->offset_count; offset++) {
        teddy->at[offset].offset = offset;
        for (size_t i = 0; i < count; i++) {
            const uint8_t bucket = (uint8_t)(1U << (i * TEDDY_BUCKETS / count));
            admit_string(&teddy->at[offset], sorted[i], fold_case, bucket);
        }
    }
}

/* Per bucket, the chance that a window passes. */
struct chances {
    double of[TEDDY_BUCKETS];
};

static struct chances chances_of(const struct nibble_probe *probe, const struct model *model) {
    struct chances chances = {{0}};
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        unsigned passed = probe->low[byte % NIBBLE_VALUES] & probe->high[byte / NIBBLE_VALUES];
        for (; passed; passed &= passed - 1) {
            chances.of[__builtin_ctz(passed)] += model->probability[byte];
        }
    }
    return chances;
}

/* Applies one more probe, and returns the chance that any bucket passes. */
static double narrow(struct chances *chances, const struct chances *probe) {
    double any = 0;
    for (size_t bucket = 0; bucket < TEDDY_BUCKETS; bucket++) {
        chances->of[bucket] *= probe->of[bucket];
        any += chances->of[bucket];
    }
    return any;
}

static size_t most_telling(const struct chances *so_far, const struct chances *offsets,
                           const bool *taken, size_t offset_count) {
    size_t best = 0;
    double least = __builtin_inf();
    for (size_t offset = 0; offset < offset_count; offset++) {
        struct chances trial = *so_far;
        const double passing = narrow(&trial, &offsets[offset]);
        if (!taken[offset] && passing < least) {
            best = offset;
            least = passing;
        }
    }
    return best;
}

double teddy_choose(const struct teddy *teddy, const struct model *model,
                    const struct vector_kernels *kernels, struct nibble_probes *probes) {
    struct chances offsets[BUCKET_REACH];
    bool taken[BUCKET_REACH] = {false};
    for (size_t offset = 0; offset < teddy->offset_count; offset++) {
        offsets[offset] = chances_of(&teddy->at[offset], model);
    }
    struct chances so_far = {{1, 1, 1, 1, 1, 1, 1, 1}};
    double least_cost = __builtin_inf();
    double chosen_passing = 1;
    for (size_t count = 1; count <= min_size(teddy->offset_count, MAX_NIBBLE_PROBES); count++) {
        const size_t offset = most_telling(&so_far, offsets, taken, teddy->offset_count);
        taken[offset] = true;
        probes->probe[count - 1] = teddy->at[offset];
        const double passing = narrow(&so_far, &offsets[offset]);
        const double cost =
            (double)count * cost_of_probe(kernels->width) + passing * COST_SET_CANDIDATE;
        if (cost < least_cost) {
            least_cost = cost;
            probes->count = count;
            chosen_passing = passing;
        }
    }
    return chosen_passing;
}
