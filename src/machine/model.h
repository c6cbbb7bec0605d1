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

/* The exact frequencies of a text that is not empty. */
void model_from_text(struct model *model, struct bytes text);

/* Equal probabilities for the bytes that occur in the alphabet, or for all if it is empty. */
void model_uniform(struct model *model, struct bytes alphabet);

/* Appends, in order, the bytes whose probability is not 0. */
void model_alphabet(const struct model *model, struct buffer *alphabet);

/* Adds each byte's probability to that of its class. */
void model_add_classes(const struct model *model, const uint8_t class_of[BYTE_VALUES],
                       double *class_probability);

struct random;

/* Fills text with bytes drawn from the model. */
void model_draw(const struct model *model, struct random *random, uint8_t *text, size_t length);
