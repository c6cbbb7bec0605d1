#include "machine/markov/components.h"

#include "base/alloc.h"

#include <assert.h>

#define UNSEEN 0
#define PLACED UINT32_MAX

struct frame {
    uint32_t state;
    uint32_t edge;
    uint32_t rank;
    bool leaves; /* an edge from here, or from a state opened after it, ends in a placed state */
};

/* Tarjan's search, with its own stack because chains are deep. */
struct search {
    uint32_t *low;
    uint32_t *open;
    uint32_t open_count;
    struct frame *path;
    uint32_t depth;
};

static void enter(struct search *search, uint32_t state) {
    search->open[search->open_count++] = state;
    search->low[state] = search->open_count;
    search->path[search->depth++] = (struct frame){.state = state, .rank = search->open_count};
}

static void leave(struct search *search, struct components *found) {
    const struct frame frame = search->path[--search->depth];
    if (search->low[frame.state] != frame.rank) {
        search->path[search->depth - 1].leaves |= frame.leaves;
        return;
    }
    uint32_t end = found->start[found->count];
    while (search->open_count >= frame.rank) {
        const uint32_t state = search->open[--search->open_count];
        search->low[state] = PLACED;
        found->place_of[state] = end;
        found->states[end++] = state;
    }
    found->is_closed[found->count] = !frame.leaves;
    found->start[++found->count] = end;
}

static void advance(struct search *search, const struct process *chain, struct components *found) {
    struct frame *frame = &search->path[search->depth - 1];
    const struct choice *choice = &chain->choices[frame->state];
    if (frame->edge == choice->edge_count) {
        leave(search, found);
        return;
    }
    const uint32_t next = chain->edges[choice->first_edge + frame->edge].next;
    if (search->low[next] == UNSEEN) {
        enter(search, next);
        return;
    }
    if (search->low[next] < search->low[frame->state]) {
        search->low[frame->state] = search->low[next];
    }
    frame->leaves |= search->low[next] == PLACED;
    frame->edge++;
}

struct components components_find(const struct process *chain) {
    assert(chain->choice_count == chain->state_count);
    const size_t size = chain->state_count;
    struct components found = {.states = xcalloc(size, sizeof *found.states),
                               .start = xcalloc(size + 1, sizeof *found.start),
                               .is_closed = xcalloc(size, sizeof *found.is_closed),
                               .place_of = xcalloc(size, sizeof *found.place_of)};
    struct search search = {.low = xcalloc(size, sizeof *search.low),
                            .open = xcalloc(size, sizeof *search.open),
                            .path = xmalloc(size, sizeof *search.path)};
    for (uint32_t root = 0; root < size; root++) {
        if (search.low[root] == UNSEEN) {
            enter(&search, root);
        }
        while (search.depth > 0) {
            advance(&search, chain, &found);
        }
    }
    assert(found.start[found.count] == size);
    free(search.low);
    free(search.open);
    free(search.path);
    return found;
}

void components_free(struct components *components) {
    free(components->states);
    free(components->start);
    free(components->is_closed);
    free(components->place_of);
}
