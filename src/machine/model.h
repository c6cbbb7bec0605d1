/* The iid text model: one probability per byte value. */
#pragma once

#include "base/bytes.h"

struct model {
    double probability[BYTE_VALUES];
};

/* Byte counts of a sample. All zeros is an empty sample. */
struct histogram {
    uint64_t count[BYTE_VALUES];
    uint64_t total;
};

void histogram_add(struct histogram *histogram, struct bytes text);

/* The sample's frequencies, smoothed because a sample misses bytes: none gets probability 0. */
void model_from_sample(struct model *model, const struct histogram *sample);
