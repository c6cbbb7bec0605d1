/* What the searches within lines and across them share: their rules, each thread's finder, what is
 * noted of each block, and the stages from selected lines to the sink.
 *
 * Threads: struct line_rules is fixed but for the advisor, which has its own rules. While a
 * pipeline runs, `prepare` only reads a struct line_stages, and the thread that is delivering owns
 * the rest. */
#pragma once

#include "search/lines/advice/advisor.h"
#include "search/lines/line_block.h"
#include "search/lines/line_limits.h"
#include "search/lines/line_search.h"
#include "search/schedule/pipeline.h"

/* The first member of either searcher. */
struct line_rules {
    struct searcher base;
    struct line_search_setup setup;
    struct selection_rules selection;
    struct context_rules context;
    bool heeds_nuls;
    struct advisor advisor;
};

/* Sets all but the searcher's search, destroy and blocks. Free the advisor afterwards. */
void line_rules_init(struct line_rules *rules, const struct line_search_setup *setup);

/* A worker's state. */
struct line_thread {
    struct line_finder lines;
    struct planning_pace pace;
    struct counted_thread *counted; /* or NULL */
};

/* The first member of the search of one text. */
struct line_stages {
    struct line_rules *rules;
    const struct text *text;
    struct file_output *output;
    bool skips_binary;
    enum nul_rule nul_rule;
    uint64_t head_text_end; /* as text_end, by the head alone */
    struct model sampled;
    struct forecast forecast; /* has no model unless the text is worth one of its own */

    struct line_errors errors;
    struct line_limits limits;
    struct context context;
    struct text_result result;
    uint64_t text_end; /* where binary data begins; or UINT64_MAX */
    int error;
    enum text_encoding encoding;
    bool missed_other_form;
};

/* Returns false if the text is to be skipped, being binary. It must be ended in either case. */
bool line_stages_begin(struct line_stages *stages, struct line_rules *rules, struct worker *worker,
                       const struct text *text);

/* Runs a pipeline, whose context is the stages. Its `join` is set here. */
void line_stages_run(struct line_stages *stages, struct worker *worker, struct stages calls);

/* For `prepare`, once the block's first_nul is set. */
void line_stages_inspect(const struct line_stages *stages, struct line_thread *thread,
                         struct line_block *block);

/* For `deliver`, before and after the block's lines are passed on. */
void line_stages_note(struct line_stages *stages, const struct line_block *block);
bool line_stages_go_on(const struct line_stages *stages);

/* Reports on the text, tells the sink of its end, and fills in all but what --stats counts. */
struct text_outcome line_stages_end(struct line_stages *stages, struct worker *worker,
                                    bool skipped);
