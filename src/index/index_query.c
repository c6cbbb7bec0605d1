#include "index/index_query.h"

#include "base/alloc.h"
#include "index/keys.h"
#include "match/case/case.h"
#include "match/required_strings.h"

/* Each string costs about a pass over the list of chunks, and each key of a few a bucket. */
enum { MOST_STRINGS = 256, MOST_SHORT_KEYS = 16 };

enum { WORD_CHUNKS = 64 };

struct sought_key {
    uint32_t hash;
    uint16_t gram_length;
    uint16_t string;
};

/* Whether the index folds alike everything that the character stands for. */
static bool folds_alike(uint32_t character, const struct required_strings *required,
                        const struct query *query) {
    if (character >= STRAY_BYTE || !required->ignore_case || !query->rules.utf8) {
        return character < STRAY_BYTE;
    }
    const enum case_rule rule = case_rule_of(query);
    uint32_t forms[MAX_FORMS];
    const size_t count = case_forms(rule, case_fold(rule, character), forms);
    for (size_t i = 0; i < count; i++) {
        if (fold_for_keys(forms[i]) != fold_for_keys(character)) {
            return false;
        }
    }
    return true;
}

static void add_keys(struct index_query *sought, struct bytes piece, size_t length) {
    const size_t count = piece.length >= length ? piece.length - length + 1 : 0;
    const size_t step = length == SHORT_GRAM ? (count + MOST_SHORT_KEYS - 1) / MOST_SHORT_KEYS : 1;
    for (size_t at = 0; at < count; at += step) {
        const struct gram_key key = key_of(piece.data + at, length);
        if (key.is_kept) {
            APPEND(sought->keys, sought->key_count, sought->key_capacity,
                   (struct sought_key){key.hash, (uint16_t)length, (uint16_t)sought->string_count});
        }
    }
}

/* Only its longest piece that the index folds as the search does is used. Returns whether that has
 * any keys. */
static bool add_string(struct index_query *sought, struct bytes string,
                       const struct required_strings *required, const struct query *query,
                       uint16_t clause) {
    struct span best = {0, 0};
    for (struct span piece = {0, 0}; piece.end < string.length;) {
        const struct character character = character_at(string, piece.end, true);
        piece.end += character.length;
        piece.start = folds_alike(character.value, required, query) ? piece.start : piece.end;
        best = piece.end - piece.start > best.end - best.start ? piece : best;
    }
    struct buffer folded = {0};
    append_folded(&folded, bytes_slice(string, best.start, best.end), true, &(uint64_t){0});
    const struct bytes piece = first_bytes(buffer_bytes(&folded), CHUNK_OVERLAP);
    add_keys(sought, piece, SHORT_GRAM);
    add_keys(sought, piece, LONG_GRAM);
    add_keys(sought, piece, LONGEST_GRAM);
    APPEND(sought->clause_of, sought->string_count, sought->string_capacity, clause);
    buffer_free(&folded);
    return piece.length >= SHORT_GRAM;
}

static void add_clause(struct index_query *sought, const struct required_strings *required,
                       const struct query *query, uint16_t clause) {
    const struct index_query before = *sought;
    const struct literal_list *strings = &required->strings;
    bool is_usable = sought->string_count + strings->count <= MOST_STRINGS;
    for (size_t i = 0; is_usable && i < strings->count; i++) {
        is_usable = add_string(sought, literal_list_at(strings, i), required, query, clause);
    }
    if (!is_usable) {
        sought->key_count = before.key_count;
        sought->string_count = before.string_count;
    }
}

static int compare_hashes(const void *a, const void *b) {
    const uint32_t first = ((const struct sought_key *)a)->hash;
    const uint32_t second = ((const struct sought_key *)b)->hash;
    return (first > second) - (first < second);
}

bool index_query_init(struct index_query *sought, const struct query *query) {
    *sought = (struct index_query){0};
    struct requirements requirements = requirements_of(query, MOST_STRINGS);
    for (size_t i = 0; i < min_size(requirements.count, MOST_STRINGS); i++) {
        add_clause(sought, &requirements.items[i], query, (uint16_t)i);
    }
    requirements_free(&requirements);
    if (sought->key_count > 0) {
        qsort(sought->keys, sought->key_count, sizeof *sought->keys, compare_hashes);
    }
    return sought->key_count > 0;
}

void index_query_free(struct index_query *sought) {
    free(sought->keys);
    free(sought->clause_of);
}

/* One run of a query. */
struct lookup {
    const struct index_reader *reader;
    uint32_t *offsets; /* of each chunk's piece in a bucket */
    uint8_t *bucket;
    size_t words;
    uint64_t *refuted; /* for each string, `words` words: a bit for each chunk that lacks it */
};

static void refute(const struct lookup *lookup, struct sought_key key) {
    const size_t chunk_count = (size_t)lookup->reader->header.chunk_count;
    uint64_t *refuted = lookup->refuted + key.string * lookup->words;
    for (size_t word = 0; word < lookup->words; word++) {
        for (uint64_t rest = ~refuted[word]; rest; rest &= rest - 1) {
            const size_t i = word * WORD_CHUNKS + (size_t)__builtin_ctzll(rest);
            if (i >= chunk_count) {
                return;
            }
            const struct chunk chunk = lookup->reader->chunks[i];
            const size_t bit =
                bit_of(key.hash, chunk.width) - bucket_of(key.hash) * chunk.width * 8;
            const bool applies =
                key.gram_length == SHORT_GRAM || key.gram_length == chunk.long_gram;
            const bool is_set = lookup->bucket[lookup->offsets[i] + bit / 8] >> bit % 8 & 1;
            refuted[word] |= (uint64_t)(applies & !is_set) << i % WORD_CHUNKS;
        }
    }
}

/* A file may match if some chunk of it is left for some string of each clause. */
static void combine(const struct lookup *lookup, const struct index_query *sought,
                    bool *may_match) {
    const struct index_header *header = &lookup->reader->header;
    unsigned *clauses_met = xcalloc((size_t)header->file_count, sizeof *clauses_met);
    unsigned clauses = 0;
    for (size_t string = 0; string < sought->string_count; string++) {
        clauses += string == 0 || sought->clause_of[string] != sought->clause_of[string - 1];
        const uint64_t *refuted = lookup->refuted + string * lookup->words;
        for (size_t i = 0; i < header->chunk_count; i++) {
            if (!(refuted[i / WORD_CHUNKS] >> i % WORD_CHUNKS & 1)) {
                unsigned *met = &clauses_met[lookup->reader->chunks[i].file];
                *met += *met + 1 == clauses;
            }
        }
    }
    for (size_t i = 0; i < header->file_count; i++) {
        may_match[i] = clauses_met[i] == clauses;
    }
    free(clauses_met);
}

const char *index_query_run(const struct index_query *sought, const struct index_reader *reader,
                            bool *may_match) {
    const size_t chunk_count = (size_t)reader->header.chunk_count;
    struct lookup lookup = {.reader = reader,
                            .offsets = xmalloc(chunk_count, sizeof *lookup.offsets),
                            .bucket = xmalloc((size_t)reader->header.bucket_size, 1),
                            .words = (chunk_count + WORD_CHUNKS - 1) / WORD_CHUNKS};
    lookup.refuted = xcalloc(sought->string_count, lookup.words * sizeof *lookup.refuted);
    for (uint32_t i = 0, at = 0; i < chunk_count; at += reader->chunks[i++].width) {
        lookup.offsets[i] = at;
    }
    const char *flaw = NULL;
    for (size_t i = 0; i < sought->key_count && !flaw; i++) {
        const size_t bucket = bucket_of(sought->keys[i].hash);
        if (i == 0 || bucket != bucket_of(sought->keys[i - 1].hash)) {
            flaw = index_reader_bucket(reader, bucket, lookup.bucket);
        }
        if (!flaw) {
            refute(&lookup, sought->keys[i]);
        }
    }
    combine(&lookup, sought, may_match);
    free(lookup.offsets);
    free(lookup.bucket);
    free(lookup.refuted);
    return flaw;
}
