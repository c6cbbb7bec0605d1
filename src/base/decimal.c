#include "base/decimal.h"

size_t digit_count(uint64_t number) {
    static const uint64_t powers_of_ten[MOST_DIGITS] = {0,
                                                        10,
                                                        100,
                                                        1000,
                                                        10000,
                                                        100000,
                                                        1000000,
                                                        10000000,
                                                        100000000,
                                                        1000000000,
                                                        10000000000,
                                                        100000000000,
                                                        1000000000000,
                                                        10000000000000,
                                                        100000000000000,
                                                        1000000000000000,
                                                        10000000000000000,
                                                        100000000000000000,
                                                        1000000000000000000,
                                                        10000000000000000000U};
    /* 1233 / 4096 is log10(2), so this is the count or one less. */
    const size_t estimate = (size_t)(64 - __builtin_clzll(number | 1)) * 1233 / 4096;
    return estimate + (number >= powers_of_ten[estimate]);
}

void buffer_append_number(struct buffer *out, uint64_t number, size_t width) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    const size_t digits = digit_count(number);
    uint8_t *const start = buffer_reserve(out, MOST_DIGITS);
    uint8_t *at = start + max_size(digits, width);
    out->length += (size_t)(at - start);
    for (; number >= 10; number /= 100) {
        at -= 2;
        memcpy(at, pairs + 2 * (number % 100), 2);
    }
    if (digits % 2 == 1) {
        *--at = (uint8_t)('0' + number);
    }
    while (at > start) {
        *--at = ' ';
    }
}
