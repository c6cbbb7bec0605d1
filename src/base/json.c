#include "base/json.h"

#include "base/utf8.h"

static void append_ascii(struct buffer *out, uint8_t byte) {
    static const char short_forms[] = {['"'] = '"',  ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f',
                                       ['\n'] = 'n', ['\r'] = 'r',  ['\t'] = 't'};
    if (byte < sizeof short_forms && short_forms[byte]) {
        buffer_append_byte(out, '\\');
        buffer_append_byte(out, (uint8_t)short_forms[byte]);
    } else if (byte < ' ') {
        buffer_printf(out, "\\u%04x", byte);
    } else {
        buffer_append_byte(out, byte);
    }
}

void json_append_string(struct buffer *out, struct bytes text) {
    buffer_append_byte(out, '"');
    for (size_t at = 0; at < text.length;) {
        if (text.data[at] < 0x80) {
            append_ascii(out, text.data[at++]);
            continue;
        }
        uint32_t code_point;
        const size_t length = utf8_decode(bytes_slice(text, at, text.length), &code_point);
        buffer_append(out, length ? bytes_slice(text, at, at + length) : bytes_of("\\ufffd"));
        at += max_size(length, 1);
    }
    buffer_append_byte(out, '"');
}

static void append_base64(struct buffer *out, struct bytes data) {
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < data.length; at += 3) {
        const size_t present = min_size(3, data.length - at);
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (i < present ? data.data[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            buffer_append_byte(out, i <= present ? digits[(group >> (18 - 6 * i)) & 63] : '=');
        }
    }
}

void json_append_data(struct buffer *out, struct bytes text) {
    if (utf8_valid_prefix(text) == text.length) {
        buffer_append_text(out, "{\"text\":");
        json_append_string(out, text);
        buffer_append_byte(out, '}');
    } else {
        buffer_append_text(out, "{\"bytes\":\"");
        append_base64(out, text);
        buffer_append_text(out, "\"}");
    }
}

void json_append_text_member(struct buffer *out, const char *key, const char *text) {
    buffer_printf(out, ",\"%s\":%s", key, text ? "" : "null");
    if (text) {
        json_append_string(out, bytes_of(text));
    }
}

void json_append_number_member(struct buffer *out, const char *key, bool known, double value,
                               int places) {
    buffer_printf(out, known ? ",\"%s\":%.*f" : ",\"%s\":null", key, places, value);
}
