/* Sound files are split to their end, into blocks that decode alone, and within the memory allowed.
 * A failure here costs only speed, so no test of the output could show it. */
#include "unit/unit.h"

#include "base/alloc.h"
#include "input/parallel/budget.h"
#include "input/parallel/chunk_decoder.h"
#include "input/stream/file_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Writes this many bytes. */
#define TEXT "seq 100000 149999"
enum { TEXT_SIZE = 350000 };

struct fixture {
    int fd;
    struct source *file;
    struct splitter *splitter;
};

static struct fixture split_output_of(const char *command) {
    struct fixture fixture = {.fd = memfd_create("packed", 0)};
    struct buffer line = {0};
    buffer_printf(&line, "(%s) >&%d", command, fixture.fd);
    assert_int_equal(system(buffer_text(&line)), 0);
    buffer_free(&line);
    const struct open_file file = {
        .fd = fixture.fd, .regular = true, .size = (uint64_t)lseek(fixture.fd, 0, SEEK_END)};
    fixture.file = file_source_open(&file, NULL, NULL);
    const enum format format = sniff_signature(source_peek(fixture.file, 1), false);
    fixture.splitter = splitter_open(fixture.file, format);
    assert_non_null(fixture.splitter);
    return fixture;
}

static void fixture_free(const struct fixture *fixture) {
    splitter_free(fixture->splitter);
    source_free(fixture->file);
    close(fixture->fd);
}

static size_t decode_next_block(struct splitter *splitter) {
    static uint8_t text[TEXT_SIZE + 1];
    struct buffer chunk = {0};
    const size_t start = chunk_begin_stream(&chunk);
    buffer_reserve(&chunk, (size_t)splitter->next.size + SPLITTER_FRAMING);
    const char *failure;
    struct chunk_decoder decoder = {.codec = codec_for(splitter->kind->format, &failure),
                                    .account.limit = splitter->next.window};
    splitter_take(splitter, &chunk);
    chunk_end_stream(&chunk, start);
    chunk_decoder_load(&decoder, buffer_bytes(&chunk));
    const size_t size = chunk_decoder_read(&decoder, text, sizeof text);
    assert_true(chunk_decoder_is_done(&decoder) && !decoder.flawed);
    chunk_decoder_free(&decoder);
    buffer_free(&chunk);
    return size;
}

static void sound_files_are_split_to_their_end(void **state) {
    (void)state;
    static const struct {
        const char *command;
        size_t blocks;
        uint64_t left_over;
    } cases[] = {
        {TEXT " | bgzip", 6, 28},
#ifdef BZIP2_SONAME
        {TEXT " | bzip2 -1", 4, 0},
        {TEXT " | split -b 150000 --filter='bzip2 -1; head -c 5 /dev/zero'", 5, 5},
#endif
#ifdef LZMA_SONAME
        {TEXT " | xz -0 -T2 --block-size=100000 --check=sha256", 4, 0},
        {TEXT " | xz -T1 --block-size=2500 --check=none --delta --lzma2=dict=4KiB", 140, 0},
        {TEXT " | split -b 200000 --filter='xz -0 --check=crc32'", 2, 0},
#endif
#ifdef ZSTD_SONAME
        {TEXT " | split -b 200000 --filter='pzstd -q -1 -p 1'", 2, 0},
        {TEXT " | split -b 50000 --filter='zstd -q --no-check --stream-size=50000'", 7, 0},
#endif
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct fixture fixture = split_output_of(cases[i].command);
        size_t blocks = 0;
        size_t text_size = 0;
        for (; fixture.splitter->has_next; blocks++) {
            text_size += decode_next_block(fixture.splitter);
        }
        assert_int_equal(blocks, cases[i].blocks);
        assert_int_equal(text_size, TEXT_SIZE);
        assert_false(fixture.splitter->inside_stream);
        assert_int_equal(fixture.splitter->stream_end + cases[i].left_over, fixture.file->size);
        fixture_free(&fixture);
    }
}

static void less_memory_means_fewer_threads(void **state) {
    (void)state;
    const struct fixture fixture = split_output_of(TEXT " | bgzip");
    struct memory_account memory = {.limit = 64 * MIB};
    unsigned threads = 6;
    for (struct budget budget; budget_open(&budget, fixture.splitter, 512 * KIB, 6, &memory);
         memory.limit -= MIB) {
        assert_in_range(budget.threads, threads - 1, threads);
        assert_true(budget.threads * (budget.window + budget.input) +
                        budget.pieces * budget.piece <=
                    memory.limit);
        threads = budget.threads;
        budget_close(&budget);
    }
    assert_int_equal(threads, 2);
    fixture_free(&fixture);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sound_files_are_split_to_their_end),
        cmocka_unit_test(less_memory_means_fewer_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
