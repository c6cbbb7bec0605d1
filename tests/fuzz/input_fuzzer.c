/* libFuzzer target for the parsers that kgrep has of its own: sniffing, decoding and models. The
 * first byte of an input chooses the options. tests/fuzz/run builds and runs it. */
#include "input/encoding/encoding.h"
#include "input/sniff.h"
#include "input/unwrap.h"
#include "machine/model_parse.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    AS_MODEL = 1 << 0,
    AS_PIPE = 1 << 1,
    NULL_DATA = 1 << 2,
    DECLARE_ENCODING = 1 << 3,
    STOP_EARLY = 1 << 4,
    SMALL_READS = 1 << 5,
    ENCODING_SHIFT = 6, /* the last two bits choose the encoding to declare */
};

struct outcome {
    unsigned flags;
    struct buffer text;
    size_t texts;
    size_t problems;
};

static void require(bool truth) {
    if (!truth) {
        abort();
    }
}

static bool on_text(void *context, const struct text_source *source) {
    struct outcome *outcome = context;
    const size_t capacity = outcome->flags & SMALL_READS ? 61 : 64 * KIB;
    size_t count;
    do {
        count = source->stream->read(source->stream, buffer_reserve(&outcome->text, capacity),
                                     capacity);
        require(count <= capacity);
        outcome->text.length += count;
    } while (count > 0 && !(outcome->flags & STOP_EARLY));
    outcome->texts++;
    return true;
}

static void on_problem(void *context, enum severity severity, const char *name, const char *cause) {
    (void)severity;
    struct outcome *outcome = context;
    require(strncmp(name, "input", strlen("input")) == 0 && *cause && !strchr(cause, '\n'));
    outcome->problems++;
}

static void fuzz_unwrap(struct bytes input, unsigned flags) {
    static const char *const encodings[] = {"SHIFT_JIS", "UTF-7", "CP1258", "UTF-16"};
    const int fd = memfd_create("input", 0);
    require(fd >= 0 && pwrite(fd, input.data, input.length, 0) == (ssize_t)input.length);
    const struct open_file file = {
        .fd = fd, .name = "input", .regular = !(flags & AS_PIPE), .size = input.length};
    const struct unwrap_options options = {
        .null_data = flags & NULL_DATA,
        .encoding = flags & DECLARE_ENCODING ? encodings[flags >> ENCODING_SHIFT] : NULL,
        .max_nesting = 4,
        .max_expansion = 256 * KIB,
        .max_decoder_memory = 16 * MIB,
    };
    struct outcome outcome = {.flags = flags};
    unwrap(&file, &options, &(struct text_visitor){on_text, on_problem, &outcome, NULL});
    close(fd);

    if (unwrap_is_plain(input, &options) && !(flags & STOP_EARLY)) {
        require(outcome.texts == 1 && outcome.problems == 0);
        require(outcome.text.length == input.length);
        require(memcmp(outcome.text.data, input.data, input.length) == 0);
    }
    buffer_free(&outcome.text);

    /* Here the head ends where its allocation does, so that reading past it is caught. */
    const enum format early = sniff(input, true);
    require(early == FORMAT_UNDECIDED || early == FORMAT_TEXT || early == sniff(input, false));
    const char *encoding =
        encoding_detect(bytes_slice(input, 0, input.length / 2), true, NULL, false).name;
    require(!encoding || encoding == encoding_detect(input, false, NULL, false).name);
}

static void fuzz_model(struct bytes input, enum model_syntax syntax) {
    struct model model;
    struct buffer error = {0};
    if (model_parse(&model, input, syntax, &error)) {
        double sum = 0;
        for (size_t i = 0; i < BYTE_VALUES; i++) {
            require(model.probability[i] >= 0);
            sum += model.probability[i];
        }
        require(sum > 1 - 1e-9 && sum < 1 + 1e-9);
    } else {
        require(error.length > 0);
    }
    buffer_free(&error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0) {
        const struct bytes input = {data + 1, size - 1};
        if (data[0] & AS_MODEL) {
            fuzz_model(input, MODEL_LIST);
            fuzz_model(input, MODEL_FILE);
        } else {
            fuzz_unwrap(input, data[0]);
        }
    }
    return 0;
}
