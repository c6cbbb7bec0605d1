/* Threads: struct line_searcher is fixed but for `counted`, which has its own rules. The rest is as
 * line_stages.h says. */
#include "search/lines/line_search.h"

#include "base/alloc.h"
#include "search/counted_text.h"
#include "search/lines/line_joiner.h"
#include "search/lines/line_stages.h"

struct line_searcher {
    struct line_rules rules;
    struct joining_rules joining;
    struct counted_text counted;
};

struct line_search {
    struct line_stages stages;
    struct line_searcher *searcher;
    struct line_joiner joiner;
    struct line_block late_block; /* for one that could not be searched before its turn */
};

static void prepare(void *context, struct worker *worker, struct block *base) {
    const struct line_search *search = context;
    const struct line_rules *rules = &search->searcher->rules;
    struct line_thread *thread = worker->state;
    struct line_block *block = (struct line_block *)base;

    line_block_find_nul(block, rules->heeds_nuls);
    if (search->stages.nul_rule != NULS_BY_LINE) {
        line_block_break_at_nuls(block, rules->selection.eol);
    }
    line_stages_inspect(&search->stages, thread, block);
    block->is_selected =
        !thread->counted ||
        counted_text_prepare(&search->searcher->counted, thread->counted, line_block_text(block),
                             base->offset, &block->counted);
    if (block->is_selected) {
        thread->lines.occurrences = &block->counted.found;
        line_block_select(block, &rules->selection, &thread->lines);
    }
}

/* Takes the counted search through the block, and returns the block with its lines selected. */
static const struct line_block *count_block(struct line_search *search, struct line_finder *finder,
                                            const struct line_block *block) {
    struct counted_text *counted = &search->searcher->counted;
    const uint64_t oldest_line =
        search->joiner.line_offset - history_text(&search->stages.context.history).length;
    const uint64_t oldest_needed =
        oldest_line + (search->stages.context.history.lines > 0 ? 0 : search->joiner.dropped);
    occurrences_drop_before(&counted->found, oldest_needed - finder->first_offset);
    counted_text_deliver(counted, line_block_text(block),
                         block->is_selected ? &block->counted : NULL);
    if (block->base.last) {
        counted_text_end(counted);
    }
    finder->occurrences = &counted->found;
    if (block->is_selected) {
        return block;
    }
    search->late_block.base = block->base;
    line_block_select(&search->late_block, &search->searcher->rules.selection, finder);
    return &search->late_block;
}

static bool deliver(void *context, struct worker *worker, const struct block *base) {
    struct line_search *search = context;
    struct line_thread *thread = worker->state;
    const struct line_block *block = (const struct line_block *)base;

    line_stages_note(&search->stages, block);
    if (thread->counted) {
        block = count_block(search, &thread->lines, block);
    }
    line_joiner_add(&search->joiner, &thread->lines, block);
    if (base->last && !search->stages.result.cut_at_nul) {
        line_joiner_end(&search->joiner, &thread->lines);
    }
    return line_stages_go_on(&search->stages);
}

static struct text_outcome search_lines(struct searcher *base, struct worker *worker,
                                        const struct text *text) {
    struct line_searcher *searcher = (struct line_searcher *)base;
    struct line_search search = {.searcher = searcher,
                                 .joiner = {.rules = &searcher->joining,
                                            .limits = &search.stages.limits,
                                            .line_offset = text->skipped}};
    const bool searches = line_stages_begin(&search.stages, &searcher->rules, worker, text);
    const bool counts = searches && searcher->rules.setup.counted;
    if (counts) {
        counted_text_begin(&searcher->counted, text);
    }
    if (searches) {
        line_stages_run(&search.stages, worker,
                        (struct stages){.prepare = prepare, .deliver = deliver});
    }
    search.stages.missed_other_form = search.joiner.missed_other_form;
    struct text_outcome outcome = line_stages_end(&search.stages, worker, !searches);
    outcome.occurrences = search.joiner.occurrences;
    if (counts) {
        outcome.work = counted_text_end(&searcher->counted);
        outcome.occurrences = searcher->counted.found.total;
    }
    line_joiner_free(&search.joiner);
    selection_free(&search.late_block.selection);
    return outcome;
}

static void destroy(struct searcher *base) {
    struct line_searcher *searcher = (struct line_searcher *)base;
    advisor_free(&searcher->rules.advisor);
    counted_text_free(&searcher->counted);
    free(searcher);
}

struct searcher *line_searcher_new(const struct line_search_setup *setup) {
    struct line_searcher *searcher = xcalloc(1, sizeof *searcher);
    struct line_rules *rules = &searcher->rules;
    line_rules_init(rules, setup);
    rules->base.search = search_lines;
    rules->base.destroy = destroy;
    rules->base.blocks = line_block_kind;
    searcher->counted.search = setup->counted;
    searcher->counted.sampling = setup->sampling;
    searcher->joining = (struct joining_rules){
        .selection = &rules->selection,
        .longest_match = setup->matcher->longest_match,
        .max_line = setup->options.max_line,
        .needs_whole_lines = setup->needs.detail == DETAIL_LINES && !rules->context.streams_matches,
        .streams_matches = rules->context.streams_matches,
        .ends_at_match =
            setup->needs.detail == DETAIL_ANY && !setup->options.invert && !setup->measures,
    };
    return &rules->base;
}
