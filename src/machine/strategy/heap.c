#include "machine/strategy/heap.h"

#include "base/alloc.h"

#include <assert.h>

void heap_push(struct heap *heap, struct weighted item) {
    heap->items = xgrow(heap->items, &heap->capacity, heap->count + 1, sizeof *heap->items);
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].weight < item.weight; at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = item;
}

struct weighted heap_pop(struct heap *heap) {
    assert(heap->count > 0);
    const struct weighted heaviest = heap->items[0];
    const struct weighted last = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child +=
            child + 1 < heap->count && heap->items[child + 1].weight > heap->items[child].weight;
        if (heap->items[child].weight <= last.weight) {
            break;
        }
        heap->items[at] = heap->items[child];
        at = child;
    }
    heap->items[at] = last;
    return heaviest;
}

void heap_free(struct heap *heap) {
    free(heap->items);
    *heap = (struct heap){0};
}
