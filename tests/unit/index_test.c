/* The index's writer, reader and queries, without files of text. */
#include "unit/unit.h"

#include "base/temporary.h"
#include "index/chunker.h"
#include "index/index_query.h"
#include "index/keys.h"

#include <stdio.h>
#include <unistd.h>

enum { FILES = 300 };

#define ROOT "/tree"
#define LITTLE_MEMORY (128 * KIB)

static struct stamp stamp_for(size_t file) {
    return (struct stamp){.device = 1, .inode = file, .size = 2, .modified = 3, .changed = 4};
}

/* Each file has a name of its own for a word, after some thousands of bytes of numbers. */
static void add_file(struct chunker *chunker, size_t file) {
    struct buffer text = {0};
    for (size_t i = 0; i < 20 * file; i++) {
        buffer_printf(&text, "%zu\n", i * file);
    }
    buffer_printf(&text, "Word-%c%c-of-%c%c", (int)('a' + file % 26), (int)('a' + file / 26),
                  (int)('A' + file / 26), (int)('A' + file % 26));
    chunker_begin_file(chunker);
    chunker_add(chunker, buffer_bytes(&text), true);
    chunker_end_file(chunker, (struct indexed_file){.stamp = stamp_for(file)});
    buffer_free(&text);
}

/* Keeps every third file of any old index, and adds the rest afresh. */
static void build(struct index_reader *reader, const struct index_reader *old, size_t memory) {
    struct chunker chunker = {.writer = index_writer_new(old, memory)};
    for (size_t file = 0; file < FILES; file++) {
        const struct stamp stamp = stamp_for(file);
        if (old && file % 3 == 0) {
            index_writer_keep(chunker.writer, index_reader_find(old, &stamp));
        } else {
            add_file(&chunker, file);
        }
    }
    const int fd = temporary_file();
    struct index_totals totals;
    assert_true(index_writer_finish(chunker.writer, fd, ROOT, &totals, &(struct buffer){0}));
    assert_int_equal(totals.files, FILES);
    index_writer_free(chunker.writer);
    chunker_free(&chunker);
    assert_null(index_reader_open(reader, fd, ROOT));
    assert_null(index_reader_load(reader));
    assert_int_equal(totals.bytes, reader->size);
}

static void check_words(const struct index_reader *reader) {
    size_t candidates = 0;
    for (size_t file = 0; file < FILES; file++) {
        char word[sizeof "word-aa-of-aa"];
        snprintf(word, sizeof word, "word-%c%c-of-%c%c", (int)('a' + file % 26),
                 (int)('a' + file / 26), (int)('a' + file / 26), (int)('a' + file % 26));
        const struct bytes pattern = bytes_of(word);
        struct index_query sought;
        assert_true(index_query_init(&sought, &(struct query){&pattern, 1, .rules.eol = '\n'}));
        bool may_match[FILES];
        assert_null(index_query_run(&sought, reader, may_match));
        const struct stamp stamp = stamp_for(file);
        assert_true(may_match[index_reader_find(reader, &stamp) - reader->files]);
        for (size_t i = 0; i < FILES; i++) {
            candidates += may_match[i];
        }
        index_query_free(&sought);
    }
    assert_in_range(candidates, FILES, FILES * FILES / 8);
}

static void filters_survive_spilling_and_updating(void **state) {
    (void)state;
    struct index_reader held;
    struct index_reader spilt;
    struct index_reader updated;
    build(&held, NULL, 8 * MIB);
    build(&spilt, NULL, LITTLE_MEMORY);
    assert_true(spilt.size > 2 * LITTLE_MEMORY);
    assert_memory_equal(&held.header, &spilt.header, sizeof held.header);
    check_words(&spilt);
    build(&updated, &spilt, LITTLE_MEMORY);
    assert_int_equal(updated.size, held.size);
    check_words(&updated);
    index_reader_close(&held);
    index_reader_close(&spilt);
    index_reader_close(&updated);
}

/* The checksum covers every byte of the index. If it changes, an index that was built before must
 * still give right answers, or else INDEX_VERSION must change too. */
static void the_format_is_that_of_version_1(void **state) {
    (void)state;
    struct index_reader reader;
    build(&reader, NULL, 8 * MIB);
    assert_int_equal(reader.header.version, 1);
    /* Its words are in the machine's own order. */
    assert_int_equal(reader.header.checksum, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
                                                 ? UINT64_C(0xd9e0aa82f7c3c0f5)
                                                 : UINT64_C(0x25e7fdefedc6ffc1));
    index_reader_close(&reader);
}

static void a_character_may_be_cut_between_pieces(void **state) {
    (void)state;
    const struct bytes text =
        bytes_of("@AZ[`az{ LONG WORDS \xc3\x89 \xd0\x96\xe2\x84\xaa\xc5\xbf \xff\xe2\x84");
    for (size_t cut = 0; cut <= text.length; cut++) {
        struct chunker chunker = {0};
        chunker_add(&chunker, first_bytes(text, cut), false);
        chunker_add(&chunker, bytes_slice(text, cut, text.length), true);
        assert_string_equal(buffer_text(&chunker.folded),
                            "@az[`az{ long words \xc3\xa9 \xd0\xb6ks \xff\xe2\x84");
        assert_int_equal(chunker.facts, FILE_IS_BEYOND_ASCII | FILE_IS_NOT_UTF8);
        chunker_free(&chunker);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(filters_survive_spilling_and_updating),
        cmocka_unit_test(the_format_is_that_of_version_1),
        cmocka_unit_test(a_character_may_be_cut_between_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
