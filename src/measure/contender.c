#include "measure/contender.h"

#include "base/alloc.h"
#include "machine/generic.h"
#include "match/literal/plan.h"
#include "match/literal/verifier.h"

#include <pcre2.h>

struct strategy_contender {
    struct contender base;
    struct tuning tuning;
    struct plan plan;
    struct verifier verifier;
    uint32_t state;
    struct buffer note;
};

void contender_name_strategy(struct contender *contender, enum strategy_kind kind, unsigned order) {
    struct buffer *label = &contender->label;
    label->length = 0;
    buffer_append_text(label, strategy_kind_name(kind));
    if (kind == STRATEGY_HEURISTIC) {
        buffer_printf(label, "%u", order);
    }
    contender->row.algorithm = buffer_text(label);
}

/* Neither the name nor the note depends on the model, so they hold for every text. */
static void describe_strategy(struct strategy_contender *self) {
    const struct plan *plan = &self->plan;
    struct comparison_row *row = &self->base.row;
    contender_name_strategy(&self->base, plan->kind, plan->order);
    row->note = plan->shortfall;
    if (!row->note && plan->machine.pattern_length < self->base.pattern.length) {
        buffer_printf(&self->note, "built for %zu of the pattern's %zu bytes; the rest is verified",
                      plan->machine.pattern_length, self->base.pattern.length);
        row->note = buffer_text(&self->note);
    }
}

static void strategy_begin(struct contender *contender, const struct forecast *forecast) {
    struct strategy_contender *self = (struct strategy_contender *)contender;
    self->state = MACHINE_START;
    if (!forecast) {
        return;
    }
    const bool is_first = self->plan.machine.state_count == 0;
    machine_free(&self->plan.machine);
    plan_build(&self->plan, contender->pattern, self->verifier.fold_case, &self->tuning, forecast);
    if (is_first) {
        describe_strategy(self);
    }
}

static void strategy_search(struct contender *contender, struct bytes text, bool is_last) {
    (void)is_last;
    struct strategy_contender *self = (struct strategy_contender *)contender;
    struct cursor cursor = {.window = contender->window, .state = self->state};
    contender->row.occurrences += plan_count(&self->plan, &self->verifier, &cursor, text);
    contender->row.accesses += cursor.accesses;
    contender->window = cursor.window;
    self->state = cursor.state;
}

static void strategy_release(struct contender *contender) {
    struct strategy_contender *self = (struct strategy_contender *)contender;
    machine_free(&self->plan.machine);
    verifier_free(&self->verifier);
    buffer_free(&self->note);
}

struct contender *contender_strategy(struct bytes pattern, bool fold_case, struct tuning tuning) {
    struct strategy_contender *self = xcalloc(1, sizeof *self);
    self->base = (struct contender){
        .begin = strategy_begin,
        .search = strategy_search,
        .release = strategy_release,
        .pattern = pattern,
        .row = {.algorithm = strategy_kind_name(tuning.kind), .counts_accesses = true},
    };
    self->tuning = tuning;
    verifier_init(&self->verifier, pattern, fold_case);
    return &self->base;
}

struct classic_contender {
    struct contender base;
    struct classic classic;
    struct scan scan;
};

static void plain_begin(struct contender *contender, const struct forecast *forecast) {
    (void)forecast;
    ((struct classic_contender *)contender)->scan = (struct scan){
        .accesses = contender->row.accesses, .occurrences = contender->row.occurrences};
}

static void plain_search(struct contender *contender, struct bytes text, bool is_last) {
    struct classic_contender *self = (struct classic_contender *)contender;
    self->scan.text = text;
    self->scan.window = contender->window;
    classic_search(&self->classic, &self->scan, is_last);
    contender->window = self->scan.window;
    contender->row.accesses = self->scan.accesses;
    contender->row.occurrences = self->scan.occurrences;
}

static void plain_release(struct contender *contender) {
    classic_free(&((struct classic_contender *)contender)->classic);
}

struct contender *contender_classic(struct bytes pattern,
                                    const struct classic_algorithm *algorithm) {
    struct classic_contender *self = xcalloc(1, sizeof *self);
    self->base = (struct contender){
        .begin = plain_begin,
        .search = plain_search,
        .release = plain_release,
        .pattern = pattern,
        .row = {.algorithm = algorithm->name, .counts_accesses = true},
    };
    if (classic_applies(algorithm, pattern.length, &self->base.label)) {
        classic_init(&self->classic, algorithm, pattern);
    } else {
        self->base.row.skipped = buffer_text(&self->base.label);
    }
    return &self->base;
}

/* For a library, which keeps no state: every window that fits in the text has been examined. */
static void pass_searched_windows(struct contender *contender, struct bytes text) {
    if (text.length >= contender->pattern.length) {
        contender->window = text.length - contender->pattern.length + 1;
    }
}

struct pcre2_contender {
    struct contender base;
    pcre2_code *code;
    pcre2_match_data *match;
    bool has_jit;
};

static void give_up(struct contender *contender, int error) {
    PCRE2_UCHAR message[128];
    pcre2_get_error_message(error, message, sizeof message);
    buffer_append_text(&contender->label, (const char *)message);
    contender->row.skipped = buffer_text(&contender->label);
}

static void regex_search(struct contender *contender, struct bytes text, bool is_last) {
    (void)is_last;
    struct pcre2_contender *self = (struct pcre2_contender *)contender;
    size_t from = contender->window;
    int result;
    while ((result = (self->has_jit ? pcre2_jit_match : pcre2_match)(
                self->code, text.data, text.length, from, 0, self->match, NULL)) >= 0) {
        contender->row.occurrences++;
        from = pcre2_get_ovector_pointer(self->match)[0] + 1;
    }
    if (result != PCRE2_ERROR_NOMATCH) {
        give_up(contender, result);
    }
    pass_searched_windows(contender, text);
}

static void regex_release(struct contender *contender) {
    struct pcre2_contender *self = (struct pcre2_contender *)contender;
    pcre2_match_data_free(self->match);
    pcre2_code_free(self->code);
}

struct contender *contender_pcre2(struct bytes pattern) {
    struct pcre2_contender *self = xcalloc(1, sizeof *self);
    self->base = (struct contender){
        .search = regex_search,
        .release = regex_release,
        .pattern = pattern,
        .row = {.algorithm = "pcre2"},
    };
    int error = PCRE2_ERROR_NOMEMORY;
    PCRE2_SIZE offset;
    self->match = pcre2_match_data_create(1, NULL);
    if (self->match) {
        self->code =
            pcre2_compile(pattern.data, pattern.length, PCRE2_LITERAL, &error, &offset, NULL);
    }
    if (self->code) {
        self->has_jit = pcre2_jit_compile(self->code, PCRE2_JIT_COMPLETE) == 0;
    } else {
        give_up(&self->base, error);
    }
    return &self->base;
}

static void memmem_search(struct contender *contender, struct bytes text, bool is_last) {
    (void)is_last;
    const struct bytes pattern = contender->pattern;
    const uint8_t *end = text.data + text.length;
    const uint8_t *at = text.data + contender->window;
    while ((at = memmem(at, (size_t)(end - at), pattern.data, pattern.length))) {
        contender->row.occurrences++;
        at++;
    }
    pass_searched_windows(contender, text);
}

struct contender *contender_memmem(struct bytes pattern) {
    struct contender *self = xmalloc(1, sizeof *self);
    *self = (struct contender){
        .search = memmem_search, .pattern = pattern, .row = {.algorithm = "memmem"}};
    return self;
}
