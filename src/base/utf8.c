#include "base/utf8.h"

size_t utf8_decode(struct bytes text, uint32_t *code_point) {
    static const uint32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text.length == 0) {
        return 0;
    }
    const uint8_t lead = text.data[0];
    if (lead < 0x80) {
        *code_point = lead;
        return 1;
    }
    const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || length > text.length) {
        return 0;
    }
    uint32_t value = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(text.data[i])) {
            return 0;
        }
        value = value << 6 | (text.data[i] & 0x3fU);
    }
    if (value < smallest_of_length[length] || value > 0x10ffff ||
        (value >= 0xd800 && value <= 0xdfff)) {
        return 0;
    }
    *code_point = value;
    return length;
}

size_t utf8_encode(uint32_t code_point, uint8_t *out) {
    if (code_point < 0x80) {
        out[0] = (uint8_t)code_point;
        return 1;
    }
    const size_t length = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (uint8_t)(0x80 | (code_point & 0x3f));
        code_point >>= 6;
    }
    out[0] = (uint8_t)((0xf00U >> length) | code_point);
    return length;
}

size_t ascii_prefix(struct bytes text) {
    size_t at = 0;
    for (uint64_t words[4]; text.length - at >= sizeof words; at += sizeof words) {
        memcpy(words, text.data + at, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) {
            break;
        }
    }
    while (at < text.length && text.data[at] < 0x80) {
        at++;
    }
    return at;
}

size_t utf8_valid_prefix(struct bytes text) {
    size_t at = 0;
    while (at < text.length) {
        const struct bytes rest = bytes_slice(text, at, text.length);
        uint32_t code_point;
        const size_t valid =
            rest.data[0] < 0x80 ? ascii_prefix(rest) : utf8_decode(rest, &code_point);
        if (valid == 0) {
            break;
        }
        at += valid;
    }
    return at;
}

int compare_characters(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}
