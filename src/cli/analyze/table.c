#include "cli/analyze/commands.h"

#include "base/alloc.h"
#include "base/random.h"
#include "cli/analyze/table_run.h"
#include "cli/finish.h"
#include "machine/generic.h"
#include "machine/symbol.h"
#include "output/analysis/page.h"
#include "output/analysis/speed_table.h"

#include <stdio.h>
#include <unistd.h>

#define PAPERS_ALGORITHMS "naive,mp,kmp,quicksearch,horspool,fjs,tvsbs,ebom,hashq"
#define HEURISTICS "heuristic1,heuristic2,heuristic3"

/* A simulation's error falls with the square root of its accesses. This many times that is not
 * chance: 2% at a million accesses. */
static const double SUSPICIOUS_ERROR = 20;

enum { MAX_CAPTION_SYMBOLS = 8 };

struct job {
    const struct analyze_request *request;
    const struct analysis *analysis;
    struct speed_table table;
    const struct texts *texts; /* to measure on, real or simulated */
};

static void write_caption(struct buffer *caption, const struct job *job) {
    if (job->request->command == COMMAND_MEASURE) {
        buffer_printf(caption, "Average speed over %zu bytes", job->texts->bytes.length);
        if (job->texts->count > 1) {
            buffer_printf(caption, " in %zu texts", job->texts->count);
        }
        return;
    }
    struct buffer symbols = {0};
    model_alphabet(&job->analysis->model, &symbols);
    buffer_append_text(caption, "Asymptotic speed under ");
    if (symbols.length > MAX_CAPTION_SYMBOLS) {
        buffer_printf(caption, "a model of %zu symbols", symbols.length);
    }
    for (size_t i = 0; symbols.length <= MAX_CAPTION_SYMBOLS && i < symbols.length; i++) {
        buffer_append_text(caption, i > 0 ? "," : "");
        symbol_append(caption, symbols.data[i]);
        buffer_printf(caption, "=%.6g", job->analysis->model.probability[symbols.data[i]]);
    }
    if (job->table.has_simulation) {
        buffer_printf(caption, " (and on %zu simulated bytes)", job->texts->bytes.length);
    }
    buffer_free(&symbols);
}

/* Returns the average speed, or 0 if the text is too short to be read at all. */
static double run_on_text(const struct job *job, const struct machine *machine,
                          struct speed_cell *cell) {
    for (size_t i = 0; i < job->texts->count; i++) {
        const struct run_counts counts = generic_count(machine, texts_at(job->texts, i));
        cell->accesses += counts.accesses;
        cell->occurrences += counts.occurrences;
    }
    return cell->accesses > 0 ? (double)job->texts->bytes.length / (double)cell->accesses : 0;
}

static void evaluate(const struct job *job, const struct algorithm *algorithm,
                     const struct machine *machine, struct speed_cell *cell, struct buffer *why) {
    if (job->request->command == COMMAND_SPEED) {
        cell->verdict = algorithm_speed(algorithm, machine, job->analysis, &cell->speed, why);
        cell->simulated = job->table.has_simulation ? run_on_text(job, machine, cell) : 0;
        return;
    }
    cell->speed = run_on_text(job, machine, cell);
    if (cell->accesses == 0) {
        cell->verdict = VERDICT_NOT_APPLICABLE;
        buffer_append_text(why, "the text is shorter than the pattern");
    }
}

static void fill_cell(const void *context, size_t row, size_t column) {
    const struct job *job = context;
    struct speed_cell *cell = speed_table_cell(&job->table, row, column);
    const struct algorithm *algorithm = &job->table.algorithms[column];
    struct buffer why = {0};
    struct machine machine;
    cell->verdict =
        algorithm_machine(algorithm, job->table.patterns[row], job->analysis, &machine, &why);
    if (cell->verdict == VERDICT_DONE) {
        evaluate(job, algorithm, &machine, cell, &why);
    }
    if (cell->verdict != VERDICT_DONE) {
        cell->note = xstrdup(buffer_text(&why));
    }
    machine_free(&machine);
    buffer_free(&why);
}

static bool simulation_disagrees(const struct speed_cell *cell) {
    if (cell->verdict != VERDICT_DONE || cell->simulated <= 0) {
        return false;
    }
    const double error = cell->simulated / cell->speed - 1;
    return error * error * (double)cell->accesses > SUSPICIOUS_ERROR * SUSPICIOUS_ERROR;
}

static void report_disagreement(const struct speed_table *table, size_t row, size_t column) {
    const struct speed_cell *cell = speed_table_cell(table, row, column);
    struct buffer pattern = {0};
    symbols_append(&pattern, table->patterns[row]);
    diag("%s for '%s': computed %.6f but simulated %.6f; rare symbols need a longer simulation",
         table->algorithms[column].name, buffer_text(&pattern), cell->speed, cell->simulated);
    buffer_free(&pattern);
}

/* Explains the empty cells, a run of like ones only once. A refusal is an error if the algorithm
 * was asked for by name and not even a simulation stands in for it. */
static enum exit_status explain(const struct speed_table *table, bool named) {
    bool refused = false;
    bool disagrees = false;
    for (size_t column = 0; column < table->algorithm_count; column++) {
        const char *last_note = "";
        for (size_t row = 0; row < table->pattern_count; row++) {
            const struct speed_cell *cell = speed_table_cell(table, row, column);
            if (cell->note && strcmp(cell->note, last_note) != 0) {
                diag("%s: %s", table->algorithms[column].name, cell->note);
                last_note = cell->note;
            }
            refused |= cell->verdict == VERDICT_REFUSED && cell->simulated <= 0;
            if (simulation_disagrees(cell)) {
                report_disagreement(table, row, column);
                disagrees = true;
            }
        }
    }
    if (refused && named) {
        return STATUS_TROUBLE;
    }
    return disagrees ? STATUS_NO_MATCH : STATUS_SUCCESS;
}

static void print(const struct job *job, struct speed_table table) {
    struct buffer caption = {0};
    struct buffer out = {0};
    write_caption(&caption, job);
    buffer_append_text(&caption, table.shows_accesses ? ", with [accesses]" : "");
    table.caption = buffer_text(&caption);
    if (job->request->format == FORMAT_TSV) {
        speed_table_print_tsv(&table, &out);
    } else if (job->request->format == FORMAT_JSON) {
        speed_table_print_json(&table, &out);
    } else if (job->request->format == FORMAT_LATEX) {
        speed_table_print_latex(&table, &out);
    } else {
        speed_table_print_plain(&table, page_width(STDOUT_FILENO), &out);
    }
    fwrite(out.data, 1, out.length, stdout);
    flush_output();
    buffer_free(&caption);
    buffer_free(&out);
}

static void simulate(struct texts *texts, const struct analyze_request *request,
                     const struct model *model) {
    /* Another stream than the patterns', or the text would begin with them. */
    struct random random = {~request->seed};
    const size_t size = request->simulation_size;
    model_draw(model, &random, buffer_reserve(&texts->bytes, size), size);
    texts->bytes.length = size;
    texts_end_one(texts);
}

enum exit_status analyze_table(const struct analyze_request *request,
                               const struct subject *subject) {
    const bool is_set = subject->analysis.set != NULL;
    const struct bytes title = buffer_bytes(&subject->title);
    const size_t rows = request->member_count > 0 ? 1 : subject->pattern_count;
    size_t columns;
    struct algorithm *algorithms =
        requested_algorithms(request,
                             is_set ? RIVALS_FOR_SETS "," HEURISTICS ",fastest"
                                    : PAPERS_ALGORITHMS "," HEURISTICS ",refined,fastest",
                             &columns);
    struct texts simulation = {0};
    if (request->simulation_size > 0) {
        simulate(&simulation, request, &subject->analysis.model);
    }
    const struct job job = {
        .request = request,
        .analysis = &subject->analysis,
        .table = {.patterns = is_set ? &title : subject->patterns,
                  .pattern_count = rows,
                  .members = subject->patterns,
                  .member_count = is_set ? subject->pattern_count : 0,
                  .algorithms = algorithms,
                  .algorithm_count = columns,
                  .cells = xcalloc(rows, columns * sizeof(struct speed_cell)),
                  .has_simulation = simulation.count > 0,
                  .shows_accesses = request->accesses},
        .texts = simulation.count > 0 ? &simulation : &subject->texts,
    };
    struct speed_table finished = job.table;
    finished.pattern_count = table_run(&job.table, fill_cell, &job);
    if (finished.pattern_count > 0) {
        print(&job, finished);
    }
    const enum exit_status status = explain(&finished, request->algorithms != NULL);
    if (finished.pattern_count < rows) {
        diag("interrupted after %zu of %zu patterns", finished.pattern_count, rows);
        end_interrupted();
    }
    for (size_t i = 0; i < rows * columns; i++) {
        free(job.table.cells[i].note);
    }
    free(job.table.cells);
    texts_free(&simulation);
    free(algorithms);
    return status;
}
