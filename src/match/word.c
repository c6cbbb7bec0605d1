/* PCRE2 has the tables, so asking it keeps every engine in agreement. */
#include "match/word.h"

#include "base/alloc.h"

#include <pthread.h>
#include <stdatomic.h>

enum { CODE_POINTS = 0x110000 };
enum wordness { NOT_ASKED, NOT_WORD, WORD };

static pcre2_code *word_class;

/* Caches an enum wordness for each code point. Unused scripts' pages are never touched. */
static atomic_uchar answers[CODE_POINTS];

static void compile_word_class(void) {
    int error;
    size_t offset;
    word_class =
        require_memory(pcre2_compile((const uint8_t *)"[" UNICODE_WORD_MEMBERS "]",
                                     PCRE2_ZERO_TERMINATED, PCRE2_UTF, &error, &offset, NULL));
}

__attribute__((noinline)) static enum wordness ask(uint32_t code_point) {
    static pthread_once_t compiled = PTHREAD_ONCE_INIT;
    pthread_once(&compiled, compile_word_class);
    uint8_t bytes[UTF8_MAX_LENGTH];
    const size_t length = utf8_encode(code_point, bytes);
    pcre2_match_data *data = require_memory(pcre2_match_data_create(1, NULL));
    const int status = pcre2_match(word_class, bytes, length, 0, 0, data, NULL);
    pcre2_match_data_free(data);
    if (status == PCRE2_ERROR_NOMEMORY) {
        require_memory(NULL);
    }
    return status >= 0 ? WORD : NOT_WORD;
}

static inline bool look_up(uint32_t code_point) {
    if (code_point < 0x80) {
        return ascii_is_word((uint8_t)code_point);
    }
    enum wordness answer = atomic_load_explicit(&answers[code_point], memory_order_relaxed);
    if (answer == NOT_ASKED) {
        answer = ask(code_point);
        atomic_store_explicit(&answers[code_point], (uint8_t)answer, memory_order_relaxed);
    }
    return answer == WORD;
}

bool is_unicode_word(uint32_t code_point) {
    return look_up(code_point);
}

/* PCRE2 asks this at every byte, so the usual characters are decoded without checks. */
static inline bool is_word_at(struct bytes text, size_t at) {
    const uint8_t *bytes = text.data + at;
    uint32_t code_point = bytes[0];
    if ((code_point & 0xe0) == 0xc0) {
        code_point = (code_point & 0x1f) << 6 | (bytes[1] & 0x3fU);
    } else if (code_point >= 0x80 &&
               !utf8_decode(bytes_slice(text, at, text.length), &code_point)) {
        return false;
    }
    return look_up(code_point);
}

bool is_unicode_word_edge(struct bytes text, size_t at) {
    size_t before = at;
    while (before > 0 && utf8_is_continuation(text.data[--before])) {
    }
    return (at > 0 && is_word_at(text, before)) != (at < text.length && is_word_at(text, at));
}
