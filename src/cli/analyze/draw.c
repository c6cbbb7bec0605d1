#include "cli/analyze/commands.h"

#include "machine/strategy/heuristic.h"
#include "output/analysis/drawing.h"

#include <stdio.h>

/* Graphviz takes minutes over more than this, and nobody could read the result. */
#define DEFAULT_MAX_DRAWN (2 * KIB)

struct job {
    struct drawing drawing;
    const struct analysis *analysis;
    size_t max_states;
    bool expand;
    struct buffer out;
    struct buffer why;
};

/* The model's symbols and the pattern's, each once: a drawing shows how an occurrence is found
 * even if the model rules it out. */
static void drawn_alphabet(const struct subject *subject, struct buffer *alphabet) {
    struct model either = subject->analysis.model;
    for (size_t i = 0; i < subject->pattern_count; i++) {
        for (size_t at = 0; at < subject->patterns[i].length; at++) {
            either.probability[subject->patterns[i].data[at]] = 1;
        }
    }
    model_alphabet(&either, alphabet);
}

static bool fits(struct job *job, double states) {
    if (states > (double)job->max_states) {
        buffer_printf(&job->why,
                      "the drawing has %.0f states and the limit is %zu; shorten the pattern or "
                      "raise --max-states",
                      states, job->max_states);
    }
    return states <= (double)job->max_states;
}

static void draw_sublattice(struct job *job, unsigned order) {
    const struct bytes pattern = job->drawing.pattern;
    if (job->expand) {
        buffer_append_text(&job->why, "only a machine can be expanded");
    } else if (job->analysis->set) {
        buffer_append_text(&job->why,
                           "takes one string; for a set, draw a machine such as heuristic1");
    } else if (pattern.length > LATTICE_MAX_LENGTH) {
        buffer_printf(&job->why, "the pattern has %zu bytes and the limit is %d", pattern.length,
                      LATTICE_MAX_LENGTH);
    } else if (fits(job, sublattice_state_count(pattern.length, order))) {
        struct lattice lattice;
        lattice_init(&lattice, pattern, false, &job->analysis->model);
        draw_lattice(&job->drawing, &lattice, order, &job->out);
    }
}

static void draw_expanded(struct job *job, const struct machine *machine) {
    struct expansion expansion;
    if (expansion_build(&expansion, machine, job->drawing.alphabet, MEMORY_FULL, job->max_states)) {
        draw_expansion(&job->drawing, machine, &expansion, &job->out);
    } else {
        buffer_printf(&job->why,
                      "the expansion has more than %zu states; shorten the pattern or raise "
                      "--max-states",
                      expansion.state_limit);
    }
    expansion_free(&expansion);
}

static void draw_unexpanded(struct job *job, const struct machine *machine) {
    struct numbering states = machine_reachable(machine, job->drawing.alphabet);
    if (fits(job, states.count)) {
        draw_machine(&job->drawing, machine, &job->out);
    }
    numbering_free(&states);
}

static void draw_algorithm(struct job *job, struct algorithm algorithm) {
    job->drawing.is_strategy = algorithm_is_strategy(&algorithm);
    struct machine machine;
    if (algorithm_machine(&algorithm, job->drawing.pattern, job->analysis, &machine, &job->why) ==
        VERDICT_DONE) {
        (job->expand ? draw_expanded : draw_unexpanded)(job, &machine);
    }
    machine_free(&machine);
}

enum exit_status analyze_draw(const struct analyze_request *request,
                              const struct subject *subject) {
    struct buffer alphabet = {0};
    drawn_alphabet(subject, &alphabet);
    struct job job = {
        .drawing = {.name = request->algorithms,
                    .pattern = subject->analysis.set ? buffer_bytes(&subject->title)
                                                     : subject->patterns[0],
                    .alphabet = buffer_bytes(&alphabet)},
        .analysis = &subject->analysis,
        .max_states = request->max_states ? request->max_states : DEFAULT_MAX_DRAWN,
        .expand = request->expand,
    };
    unsigned order = LATTICE_MAX_LENGTH;
    if (strcmp(job.drawing.name, "lattice") == 0 ||
        parse_ordered_name(job.drawing.name, "sublattice", &order)) {
        draw_sublattice(&job, order);
    } else {
        draw_algorithm(&job, algorithm_named(request, bytes_of(job.drawing.name)));
    }
    const bool drawn = job.out.length > 0;
    if (drawn) {
        fwrite(job.out.data, 1, job.out.length, stdout);
    } else {
        diag("%s: %s", job.drawing.name, buffer_text(&job.why));
    }
    buffer_free(&job.out);
    buffer_free(&job.why);
    buffer_free(&alphabet);
    return drawn ? STATUS_SUCCESS : STATUS_TROUBLE;
}
