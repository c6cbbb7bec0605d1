/* libFuzzer target for the splitting of compressed files: decoding on several threads must give the
 * bytes and the fault that one ordinary decoder gives. The first byte of an input chooses the
 * threads, the size of chunks and the memory. */
#include "input/codec/decoder.h"
#include "input/parallel/parallel_decoder.h"
#include "input/stream/file_source.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A few bytes can decode to gigabytes. */
#define MOST_TEXT (1 * MIB)

struct outcome {
    struct buffer text;
    struct fault fault; /* none if there was more text than is kept */
};

/* Frees both sources. */
static struct outcome read_out(struct source *decoded, struct source *file) {
    struct outcome outcome = {0};
    for (struct bytes part;
         outcome.text.length < MOST_TEXT &&
         (part = source_take(decoded, MOST_TEXT - outcome.text.length)).length > 0;) {
        buffer_append(&outcome.text, part);
    }
    const struct fault *root = fault_claim(&decoded->fault);
    if (root && outcome.text.length < MOST_TEXT) {
        outcome.fault = *root;
    }
    source_free(decoded);
    source_free(file);
    return outcome;
}

static bool same(const struct outcome *a, const struct outcome *b) {
    return a->text.length == b->text.length &&
           (a->text.length == 0 || memcmp(a->text.data, b->text.data, a->text.length) == 0) &&
           a->fault.raised == b->fault.raised && a->fault.severity == b->fault.severity &&
           strcmp(a->fault.cause, b->fault.cause) == 0;
}

static void compare(const struct open_file *opened, enum format format, uint8_t choice) {
    static const size_t chunk_sizes[] = {1, 50, 300, 2 * KIB};
    static const uint64_t memories[] = {64 * MIB, 16 * MIB, 6 * MIB, 3 * MIB};
    struct memory_account memory = {.limit = memories[choice >> 3 & 3]};
    struct thread_pool *pool = thread_pool_new(2 + (choice & 1U), NULL);

    struct source *file = file_source_open(opened, NULL, NULL);
    struct outcome plain = read_out(decoder_open(file, format, &memory), file);
    file = file_source_open(opened, NULL, NULL);
    struct outcome parallel = read_out(
        parallel_decoder_open_chunked(file, format, pool, &memory, chunk_sizes[choice >> 1 & 3]),
        file);
    thread_pool_free(pool);
    if (!same(&plain, &parallel)) {
        abort();
    }
    buffer_free(&plain.text);
    buffer_free(&parallel.text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    const struct bytes input = {data + 1, size - 1};
    const enum format format = sniff_signature(input, false);
    if (format_is_compressed(format)) {
        const int fd = memfd_create("input", 0);
        if (fd < 0 || pwrite(fd, input.data, input.length, 0) != (ssize_t)input.length) {
            abort();
        }
        compare(&(struct open_file){.fd = fd, .regular = true, .size = input.length}, format,
                data[0]);
        close(fd);
    }
    return 0;
}
