/* From samples of the input to forecasts, at a cost that the input repays. */
#pragma once

#include "input/unwrap.h"
#include "match/matcher.h"

/* A text at least this long gets a sample and a strategy of its own. */
#define LARGE_TEXT (512 * KIB)

/* The model of sample_size bytes spread evenly over a regular file. A read that fails only makes
 * the sample smaller: the search will meet the failure, and report it. */
void sample_file(const struct open_file *file, uint64_t sample_size, struct model *model);

/* The model of the first sample_size bytes. */
void sample_head(struct bytes head, uint64_t sample_size, struct model *model);

/* Paces planning over small files and streams: the next plan is due when the input has outgrown
 * the last one several times over. All zeros is due at once. */
struct planning_pace {
    uint64_t seen;
    uint64_t due;
};

/* Counts more input. Returns the bytes to plan for if a plan is due, otherwise 0. */
uint64_t planning_pace_advance(struct planning_pace *pace, uint64_t bytes);
