#include "base/hash_table.h"

#include "base/alloc.h"

enum { FIRST_SLOT_COUNT = 64 };

static void place(struct hash_table *table, struct hash_slot slot) {
    size_t at = slot.tag;
    while (table->slots[at & (table->slot_count - 1)].tag != 0) {
        at++;
    }
    table->slots[at & (table->slot_count - 1)] = slot;
}

void hash_table_add(struct hash_table *table, uint64_t hash, uint32_t value) {
    if (2 * ++table->count > table->slot_count) {
        const struct hash_table old = *table;
        table->slot_count = max_size(2 * old.slot_count, FIRST_SLOT_COUNT);
        table->slots = xcalloc(table->slot_count, sizeof *table->slots);
        for (size_t i = 0; i < old.slot_count; i++) {
            if (old.slots[i].tag != 0) {
                place(table, old.slots[i]);
            }
        }
        free(old.slots);
    }
    place(table, (struct hash_slot){hash_tag(hash), value});
}

void hash_table_free(struct hash_table *table) {
    free(table->slots);
    *table = (struct hash_table){0};
}
