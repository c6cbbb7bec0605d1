#include "base/decimal.h"

size_t digit_count(uint64_t number) {
    /* A double holds each of these exactly. */
    static const double powers_of_ten[MOST_DIGITS] = {0,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                      1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                      1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
    /* 1233 / 4096 is log10(2), so this is the count or one less. */
    const size_t estimate = (size_t)(64 - __builtin_clzll(number | 1)) * 1233 / 4096;
    return estimate + (number >= (uint64_t)powers_of_ten[estimate]);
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
