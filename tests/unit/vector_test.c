/* Every vector level against the kernels' definitions. */
#include "unit/unit.h"

#include "base/alloc.h"
#include "match/vector/levels.h"
#include "unit/guarded_text.h"

enum { CASES = 400, REACH = 20 };

static const struct vector_kernels *levels[MAX_VECTOR_LEVELS + 1];
static size_t level_count;

struct sample {
    struct bytes text;
    struct span stretch;
};

static struct sample draw_sample(struct random *random, size_t width) {
    const size_t windows = width + random_below(random, 1500);
    const size_t length = windows + REACH - 1;
    uint8_t *text = guarded_text(length);
    fill_randomly(random, text, length, random_below(random, 2) ? "aAb\xe1" : "");
    return (struct sample){{text, length}, {random_below(random, windows), windows}};
}

static bool is_listed(struct candidates *list, size_t window) {
    size_t found = 0;
    return candidates_seek(list, window, &found) && found == window;
}

static void assert_nothing_after(struct candidates *list, size_t end) {
    size_t found = 0;
    assert_int_equal(list->end, end);
    assert_false(candidates_seek(list, end, &found));
}

static void check_byte_skip(const struct vector_kernels *kernels, struct random *random) {
    const struct sample sample = draw_sample(random, kernels->width);
    struct byte_probes probes = {1 + random_below(random, 4), random_below(random, 2), {{0}}};
    for (size_t i = 0; i < probes.count; i++) {
        const uint8_t case_bit = probes.fold_case && random_below(random, 2) ? 0x20 : 0;
        probes.probe[i] = (struct byte_probe){random_below(random, REACH),
                                              sample.text.data[i] | case_bit, case_bit};
    }
    struct candidates list;
    kernels->skip_bytes(&probes, sample.text.data, sample.stretch, &list);
    for (size_t window = sample.stretch.start; window < sample.stretch.end; window++) {
        bool passes = true;
        for (const struct byte_probe *p = probes.probe; p < probes.probe + probes.count; p++) {
            passes &= (sample.text.data[window + p->offset] | p->case_bit) == p->symbol;
        }
        assert_int_equal(is_listed(&list, window), passes);
    }
    assert_nothing_after(&list, sample.stretch.end);
}

static void check_nibble_skip(const struct vector_kernels *kernels, struct random *random) {
    const struct sample sample = draw_sample(random, kernels->width);
    struct nibble_probes probes = {.count = 1 + random_below(random, MAX_NIBBLE_PROBES)};
    for (size_t i = 0; i < probes.count; i++) {
        probes.probe[i].offset = random_below(random, REACH);
        fill_randomly(random, probes.probe[i].low, NIBBLE_VALUES, "");
        fill_randomly(random, probes.probe[i].high, NIBBLE_VALUES, "");
    }
    struct candidates list;
    kernels->skip_nibbles(&probes, sample.text.data, sample.stretch, &list);
    for (size_t window = sample.stretch.start; window < sample.stretch.end; window++) {
        unsigned buckets = UINT8_MAX;
        for (const struct nibble_probe *p = probes.probe; p < probes.probe + probes.count; p++) {
            const uint8_t byte = sample.text.data[window + p->offset];
            buckets &= p->low[byte & 15] & p->high[byte >> 4];
        }
        assert_int_equal(is_listed(&list, window), buckets != 0);
    }
    assert_nothing_after(&list, sample.stretch.end);
}

static void check_tally_skip(const struct vector_kernels *kernels, struct random *random) {
    enum { TALLIES = 3, PROBES = 5 };
    const struct sample sample = draw_sample(random, kernels->width);
    struct masked_probe probes[TALLIES * PROBES];
    struct tally tallies[TALLIES];
    const struct tally_probes filter = {probes, tallies, 1 + random_below(random, TALLIES)};
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        const uint32_t mask = random_below(random, 2) ? 0xff : 0xdf;
        probes[i] = (struct masked_probe){random_below(random, REACH), mask * 0x01010101U,
                                          (sample.text.data[i] & mask) * 0x01010101U};
        tallies[i % TALLIES].count = 1 + random_below(random, PROBES);
        tallies[i % TALLIES].needed = 1 + random_below(random, tallies[i % TALLIES].count);
    }
    struct candidates list;
    kernels->skip_tallies(&filter, sample.text.data, sample.stretch, &list);
    for (size_t window = sample.stretch.start; window < sample.stretch.end; window++) {
        bool passes = false;
        const struct masked_probe *p = probes;
        for (size_t t = 0; t < filter.tally_count; t++) {
            size_t passed = 0;
            for (size_t i = 0; i < tallies[t].count; i++, p++) {
                passed += (sample.text.data[window + p->offset] & p->masks) == (uint8_t)p->values;
            }
            passes |= passed >= tallies[t].needed;
        }
        assert_int_equal(is_listed(&list, window), passes);
    }
    assert_nothing_after(&list, sample.stretch.end);
}

static void skips_list_exactly_the_windows_that_pass(void **state) {
    (void)state;
    struct random random = {1};
    for (size_t i = 0; i < CASES * level_count; i++) {
        const struct vector_kernels *kernels = levels[i % level_count];
        check_tally_skip(kernels, &random);
        if (kernels->skip_bytes) {
            check_byte_skip(kernels, &random);
        }
        if (kernels->skip_nibbles) {
            check_nibble_skip(kernels, &random);
        }
    }
}

static bool bit_at(const uint64_t *words, size_t index) {
    return words[index / 64] >> index % 64 & 1;
}

static void check_streams(const struct vector_kernels *kernels, struct random *random) {
    enum { MOST_WORDS = 3 * STREAM_WORD_GROUP };
    const size_t words = STREAM_WORD_GROUP * (1 + random_below(random, 3));
    uint8_t *text = guarded_text(64 * words);
    fill_randomly(random, text, 64 * words, random_below(random, 2) ? "aAb\xe1" : "");
    struct byte_class wanted = {.is_single = random_below(random, 2),
                                .symbol = random_below(random, 2) ? 'a' : 'z'};
    fill_randomly(random, wanted.low, NIBBLE_VALUES, "\1\2\200");
    fill_randomly(random, wanted.high, NIBBLE_VALUES, "\1\2\200");
    uint64_t members[1 + MOST_WORDS] = {UINT64_MAX};
    uint64_t markers[1 + MOST_WORDS];
    uint64_t moved[1 + MOST_WORDS];
    for (size_t i = 0; i <= words; i++) {
        moved[i] = markers[i] = random_next(random);
    }
    const bool has_members = kernels->classify(&wanted, text, words, members + 1);
    const bool has_moved = kernels->advance(moved + 1, members + 1, words);
    bool any_member = false;
    bool any_moved = false;
    for (size_t i = 0; i < 64 * words; i++) {
        const bool is_member = wanted.is_single
                                   ? text[i] == wanted.symbol
                                   : (wanted.low[text[i] & 15] & wanted.high[text[i] >> 4]) != 0;
        assert_int_equal(bit_at(members + 1, i), is_member);
        assert_int_equal(bit_at(moved + 1, i), bit_at(markers, 63 + i) && bit_at(members, 63 + i));
        any_member |= is_member;
        any_moved |= bit_at(moved + 1, i);
    }
    assert_int_equal(has_members, any_member);
    assert_int_equal(has_moved, any_moved);
}

/* Most words are one long run, so that carries cross them. */
static void check_spread(const struct vector_kernels *kernels, struct random *random) {
    enum { WORDS = 3 * STREAM_WORD_GROUP };
    uint64_t members[WORDS];
    uint64_t markers[WORDS];
    uint64_t reached[WORDS];
    for (size_t i = 0; i < WORDS; i++) {
        members[i] = random_below(random, 4) ? UINT64_MAX
                                             : ~(random_next(random) >> random_below(random, 64));
        reached[i] = markers[i] =
            random_below(random, 4) ? 0 : random_next(random) << random_below(random, 64);
    }
    bool enters = random_below(random, 2);
    const bool leaves = kernels->spread(reached, members, WORDS, enters);
    for (size_t i = 0; i < 64 * (size_t)WORDS; i++) {
        assert_int_equal(bit_at(reached, i), enters || bit_at(markers, i));
        enters = bit_at(reached, i) && bit_at(members, i);
    }
    assert_int_equal(leaves, enters);
}

static void markers_advance_over_the_bytes_of_a_class(void **state) {
    (void)state;
    struct random random = {3};
    for (size_t i = 0; i < CASES * level_count; i++) {
        if (levels[i % level_count]->classify) {
            check_streams(levels[i % level_count], &random);
            check_spread(levels[i % level_count], &random);
        }
    }
}

static void ranges_select_their_bytes(void **state) {
    (void)state;
    struct random random = {4};
    for (size_t i = 0; i < CASES * level_count; i++) {
        uint64_t members[3];
        const size_t words = 1 + random_below(&random, COUNT_OF(members));
        uint8_t *text = guarded_text(64 * words);
        fill_randomly(&random, text, 64 * words, "");
        struct byte_ranges ranges = {.count = 1 + random_below(&random, MAX_RANGES)};
        for (size_t r = 0; r < ranges.count; r++) {
            const size_t length = random_below(&random, r % 2 ? 2 : BYTE_VALUES);
            ranges.range[r] =
                (struct byte_range){text[r], (uint8_t)min_size(text[r] + length, UINT8_MAX)};
        }
        levels[i % level_count]->select_ranges(&ranges, text, words, members);
        for (size_t at = 0; at < 64 * words; at++) {
            bool is_member = false;
            for (size_t r = 0; r < ranges.count; r++) {
                is_member |= ranges.range[r].first <= text[at] && text[at] <= ranges.range[r].last;
            }
            assert_int_equal(bit_at(members, at), is_member);
        }
    }
}

static void check_unwrapping(const struct vector_kernels *kernels, struct random *random) {
    enum { LONGEST = 700 };
    const size_t length = 1 + random_below(random, LONGEST);
    uint8_t *text = guarded_text(length);
    fill_randomly(random, text, length,
                  random_below(random, 2) ? "ACGTacgtZz\n" : "ACGTacgtACGT\n\r \t*-7[`{\xc1");
    text[random_below(random, length)] = (uint8_t) "A>@+;\1"[random_below(random, 6)];
    uint8_t residues[LONGEST + UNWRAP_SLACK];
    const struct unwrapped done = kernels->unwrap_lines((struct bytes){text, length}, residues);
    struct unwrapped due = {0};
    for (; due.read < length && !strchr(">@+;\1", text[due.read]); due.read++) {
        const uint8_t byte = text[due.read];
        due.newlines += byte == '\n';
        due.has_digits |= byte == '7';
        if (!strchr("\n\r \t", byte)) {
            const uint8_t sign = byte == '*' ? RESIDUE_STOP : RESIDUE_OTHER;
            assert_int_equal(residues[due.written++], ascii_is_letter(byte) ? byte : sign);
        }
    }
    assert_int_equal(done.read, due.read);
    assert_int_equal(done.written, due.written);
    assert_int_equal(done.newlines, due.newlines);
    assert_int_equal(done.has_digits, due.has_digits);
}

static void check_translation(const struct vector_kernels *kernels, struct random *random) {
    uint8_t table[RESIDUE_VALUES];
    uint8_t residues[200];
    const size_t count = random_below(random, sizeof residues);
    fill_randomly(random, table, sizeof table, "");
    fill_randomly(random, residues, count, "");
    uint8_t *symbols = memcpy(guarded_text(count), residues, count);
    kernels->translate(table, symbols, count);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(symbols[i], table[residues[i] % RESIDUE_VALUES]);
    }
}

static void lines_become_residues_and_those_symbols(void **state) {
    (void)state;
    struct random random = {5};
    for (size_t i = 0; i < CASES * level_count; i++) {
        check_unwrapping(levels[i % level_count], &random);
        check_translation(levels[i % level_count], &random);
    }
}

static void bytes_are_counted_at_every_length(void **state) {
    (void)state;
    struct random random = {2};
    for (size_t length = 0; length < 300; length++) {
        uint8_t *text = guarded_text(length);
        fill_randomly(&random, text, length, "\nab");
        size_t expected = 0;
        for (size_t i = 0; i < length; i++) {
            expected += text[i] == '\n';
        }
        for (size_t i = 0; i < level_count; i++) {
            assert_int_equal(levels[i]->count_byte((struct bytes){text, length}, '\n'), expected);
        }
    }
}

static void the_environment_caps_the_level(void **state) {
    (void)state;
    setenv("KGREP_CPU", "portable", 1);
    assert_ptr_equal(vector_best(), levels[0]);
    unsetenv("KGREP_CPU");
    const struct vector_kernels *native[MAX_VECTOR_LEVELS];
    const size_t count = vector_levels(native);
    assert_ptr_equal(vector_best(), native[count - 1]);
}

int main(void) {
    level_count = vector_levels(levels);
#if defined(EMULATE_AVX512) && defined(VECTOR_X86)
    extern const struct vector_kernels emulated_avx512_kernels;
    levels[level_count++] = &emulated_avx512_kernels;
#endif
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skips_list_exactly_the_windows_that_pass),
        cmocka_unit_test(markers_advance_over_the_bytes_of_a_class),
        cmocka_unit_test(ranges_select_their_bytes),
        cmocka_unit_test(lines_become_residues_and_those_symbols),
        cmocka_unit_test(bytes_are_counted_at_every_length),
        cmocka_unit_test(the_environment_caps_the_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
