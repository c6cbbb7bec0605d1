#include "search/records/mates.h"

/* A place in the ring keeps this much memory for its next record. */
#define MOST_KEPT (4 * KIB)

/* The start of a text that is looked at for a hint. */
#define TELLING_HEAD (16 * KIB)

static size_t memory_of(const struct found_record *record) {
    return record->name.capacity + record->held.capacity +
           (record->sites.capacity + record->wrapped.capacity) * sizeof(struct site);
}

static void widen_ring(struct mates *mates) {
    const size_t capacity = max_size(2 * mates->capacity, 1);
    struct found_record *wider = xcalloc(capacity, sizeof *wider);
    for (size_t i = 0; i < mates->count; i++) {
        wider[i] = mates->waiting[(mates->first + i) % mates->capacity];
    }
    free(mates->waiting);
    mates->waiting = wider;
    mates->capacity = capacity;
    mates->first = 0;
}

static void add_waiting(struct mates *mates, struct found_record *record) {
    if (mates->count == mates->capacity) {
        widen_ring(mates);
    }
    found_record_hold(record);
    mates->memory += sizeof *record + memory_of(record);
    struct found_record *place =
        &mates->waiting[(mates->first + mates->count++) & (mates->capacity - 1)];
    const struct found_record spare = *place;
    *place = *record;
    *record = spare;
}

bool mates_join(struct mates *mates, struct found_record *record, size_t place,
                struct found_record *pair[2]) {
    if (mates->count < mates->capacity) {
        struct found_record *last_mate =
            &mates->waiting[(mates->first - 1) & (mates->capacity - 1)];
        if (memory_of(last_mate) > MOST_KEPT) {
            found_record_free(last_mate);
        }
    }
    if (mates->count == 0 || mates->place == place) {
        mates->place = place;
        add_waiting(mates, record);
        return false;
    }
    pair[place] = record;
    pair[!place] = &mates->waiting[mates->first];
    mates->memory -= sizeof *record + memory_of(pair[!place]);
    mates->first = (mates->first + 1) & (mates->capacity - 1);
    mates->count--;
    return true;
}

void mates_free(struct mates *mates) {
    for (size_t i = 0; i < mates->capacity; i++) {
        found_record_free(&mates->waiting[i]);
    }
    free(mates->waiting);
}

static struct bytes without_place(struct bytes name) {
    const bool has_place = name.length >= 2 && name.data[name.length - 2] == '/' &&
                           (name.data[name.length - 1] == '1' || name.data[name.length - 1] == '2');
    return first_bytes(name, name.length - (has_place ? 2 : 0));
}

bool names_agree(struct bytes first, struct bytes second) {
    return bytes_equal(without_place(first), without_place(second));
}

static struct bytes name_of_part(const struct section *section, size_t index) {
    const struct record_part *part = &section->parts[index];
    return name_in_header(bytes_slice(section->text, part->text.start + 1, part->header_end));
}

bool looks_interleaved(struct bytes head) {
    struct record_parser parser = {.kernels = vector_best()};
    struct section section = {0};
    record_parser_read(&parser, first_bytes(head, TELLING_HEAD), &section);
    /* The last header may be cut short. */
    const size_t count = section.part_count - (parser.state == IN_HEADER);
    bool is_interleaved = count >= 2 && name_of_part(&section, 0).length > 0;
    for (size_t i = 1; i < count && is_interleaved; i++) {
        is_interleaved =
            names_agree(name_of_part(&section, i - 1), name_of_part(&section, i)) == i % 2;
    }
    section_free(&section);
    return is_interleaved;
}
