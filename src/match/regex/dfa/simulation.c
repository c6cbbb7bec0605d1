#include "match/regex/dfa/simulation.h"

#include "base/alloc.h"

struct visit {
    uint64_t step;   /* the rest is about this step */
    uint64_t depths; /* a bit for each count of empty turns with which it was reached */
    bool is_moved_to;
};

struct task {
    uint32_t at;
    uint32_t empty_turns; /* the innermost loops whose present turn has read nothing */
};

/* The reading of one character. */
struct move {
    struct simulation *simulation;
    uint32_t character;
    uint32_t folded;
    unsigned before; /* the contexts on each side, in the text's order */
    unsigned after;
    const struct charset *asked; /* the last set, and its answer, which may be slow to get */
    bool answer;
    uint32_t moved_count;
    bool has_matched;
    struct span outranked; /* the instructions of a pattern whose preferred thread has matched */
};

void simulation_init(struct simulation *simulation, const struct nfa *nfa, bool is_anchored) {
    *simulation = (struct simulation){
        .nfa = nfa,
        .is_anchored = is_anchored,
        .threads = xmalloc(nfa->count, sizeof *simulation->threads),
        .moved = xmalloc(nfa->count, sizeof *simulation->moved),
        .visits = xcalloc(nfa->count, sizeof *simulation->visits),
    };
}

void simulation_free(struct simulation *simulation) {
    free(simulation->threads);
    free(simulation->moved);
    free(simulation->visits);
    free(simulation->tasks);
}

static struct visit *visit_to(struct simulation *simulation, uint32_t at) {
    struct visit *visit = &simulation->visits[at];
    if (visit->step != simulation->step) {
        *visit = (struct visit){.step = simulation->step};
    }
    return visit;
}

static bool accepts(struct move *move, const struct instruction *instruction) {
    if (instruction->opcode != OP_SET) {
        return instruction->character ==
               (instruction->opcode == OP_FOLDED ? move->folded : move->character);
    }
    if (move->asked != instruction->set) {
        move->asked = instruction->set;
        move->answer = charset_contains(instruction->set, move->character);
    }
    return move->answer;
}

static void move_to(struct move *move, uint32_t at) {
    struct visit *visit = visit_to(move->simulation, at);
    if (!visit->is_moved_to) {
        visit->is_moved_to = true;
        move->simulation->moved[move->moved_count++] = at;
    }
}

/* Takes a task through one instruction, and returns whether it goes on without reading. */
static bool perform(struct move *move, struct task *task, size_t *task_count) {
    struct simulation *simulation = move->simulation;
    const struct instruction *instruction = &simulation->nfa->program[task->at];
    const uint32_t at = task->at;
    task->at = instruction->next;
    switch (instruction->opcode) {
    case OP_ASSERT:
        return assertion_holds(instruction->assertion, instruction->word_bit, move->before,
                               move->after);
    case OP_SPLIT:
        APPEND(simulation->tasks, *task_count, simulation->task_capacity,
               (struct task){instruction->other, task->empty_turns});
        return true;
    case OP_BEGIN_TURN:
        task->empty_turns++;
        return true;
    case OP_END_TURN:
        if (task->empty_turns > 0) {
            *task = (struct task){instruction->other, task->empty_turns - 1};
        }
        return true;
    case OP_MATCH:
        move->has_matched = true;
        if (simulation->nfa->kind == NFA_ORDERED) {
            move->outranked = (struct span){at, instruction->pattern_end};
        }
        return false;
    default:
        if (accepts(move, instruction)) {
            move_to(move, instruction->next);
        }
        return false;
    }
}

static bool is_new(struct move *move, struct task task) {
    struct visit *visit = visit_to(move->simulation, task.at);
    const uint64_t depths = visit->depths;
    visit->depths |= (uint64_t)1 << task.empty_turns;
    return visit->depths != depths &&
           (task.at < move->outranked.start || task.at >= move->outranked.end);
}

/* Follows one thread's paths in order of preference. */
static void follow(struct move *move, uint32_t at) {
    size_t task_count = 0;
    for (struct task task = {at, 0};; task = move->simulation->tasks[--task_count]) {
        while (is_new(move, task) && perform(move, &task, &task_count)) {
        }
        if (task_count == 0) {
            return;
        }
    }
}

/* Shell sort: the threads are few and nearly in order, where qsort's calls would cost most. */
static void sort_threads(uint32_t *threads, uint32_t count) {
    uint32_t gap = 1;
    while (gap < count / 9) {
        gap = 3 * gap + 1;
    }
    for (; gap > 0; gap /= 3) {
        for (uint32_t i = gap; i < count; i++) {
            const uint32_t thread = threads[i];
            uint32_t j = i;
            for (; j >= gap && threads[j - gap] > thread; j -= gap) {
                threads[j] = threads[j - gap];
            }
            threads[j] = thread;
        }
    }
}

static uint32_t counter_of(const struct nfa *nfa, uint32_t at) {
    return nfa->program[at].opcode == OP_SPLIT ? nfa->program[at].counter : 0;
}

/* Of the threads in one x{0,n}, keeps the one that has the most turns left. That makes the states
 * for a.{0,100}b a hundred, where there would be one for each set of distances to an a. */
static uint32_t drop_redundant(const struct nfa *nfa, uint32_t *threads, uint32_t count) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t counter = counter_of(nfa, threads[i]);
        if (counter == 0 || i + 1 == count || counter != counter_of(nfa, threads[i + 1])) {
            threads[kept++] = threads[i];
        }
    }
    return kept;
}

bool simulation_read(struct simulation *simulation, uint32_t character, bool is_final_cr) {
    const struct nfa *nfa = simulation->nfa;
    const struct alphabet *alphabet = nfa->alphabet;
    const unsigned context =
        alphabet_context(alphabet, character) | (is_final_cr ? CONTEXT_FINAL_CR : 0);
    struct move move = {
        .simulation = simulation,
        .character = character,
        .folded = alphabet_fold(alphabet, character),
        .before = nfa->kind == NFA_REVERSED ? context : simulation->context,
        .after = nfa->kind == NFA_REVERSED ? simulation->context : context,
    };
    simulation->step++;
    for (uint32_t i = 0; i < simulation->thread_count; i++) {
        follow(&move, simulation->threads[i]);
    }
    if (!simulation->is_anchored) {
        follow(&move, nfa->start);
    }
    uint32_t *moved = simulation->moved;
    uint32_t count = context & (alphabet->rules.multiline ? CONTEXT_TEXT_EDGE : CONTEXT_EDGE)
                         ? 0
                         : move.moved_count;
    if (nfa->kind != NFA_ORDERED) {
        sort_threads(moved, count);
        count = drop_redundant(nfa, moved, count);
    }
    simulation->moved = simulation->threads;
    simulation->threads = moved;
    simulation->thread_count = count;
    simulation->context = context & alphabet->context_mask;
    return move.has_matched;
}
