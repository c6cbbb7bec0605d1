/* The part of kernels.h that turns the lines of a sequence into residues, and those into symbols.
 */
#pragma once

/* A bit for each of the next UNWRAP_SLACK bytes that is not a letter. */
INLINE uint64_t non_letters(const uint8_t *bytes) {
    uint64_t bits = 0;
    UNROLL for (size_t i = 0; i < UNWRAP_SLACK; i += WIDTH) {
        const vector seen = load(bytes + i);
        const vector capital = seen & splat(0x5f);
        const vector from_a = capital + splat(HIGH_BIT - 'A');
        const vector past_z = capital + splat(HIGH_BIT - 'Z' - 1);
        bits |= high_bits(seen | ~from_a | past_z) << i;
    }
    return bits;
}

INLINE void copy_chunk(uint8_t *to, const uint8_t *from) {
    UNROLL for (size_t i = 0; i < UNWRAP_SLACK; i += WIDTH) {
        const vector bytes = load(from + i);
        memcpy(to + i, &bytes, sizeof bytes);
    }
}

INLINE bool ends_sequence(uint8_t byte) {
    return byte < ' ' || byte == '>' || byte == '+' || byte == '@' || byte == ';';
}

INLINE uint8_t residue_of_sign(uint8_t byte) {
    return byte == '*' ? RESIDUE_STOP : RESIDUE_OTHER;
}

/* Copies a chunk, then copies again from after each line break in it, over the break. */
static TARGET struct unwrapped unwrap_lines(struct bytes text, uint8_t *residues) {
    size_t at = 0;
    size_t dropped = 0;
    size_t newlines = 0;
    bool has_digits = false;
    for (; text.length - at >= (size_t)2 * UNWRAP_SLACK; at += UNWRAP_SLACK) {
        copy_chunk(residues + (at - dropped), text.data + at);
        for (uint64_t bits = non_letters(text.data + at); bits; bits &= bits - 1) {
            const size_t place = at + (size_t)__builtin_ctzll(bits);
            const uint8_t byte = text.data[place];
            if (is_blank_or_break(byte)) {
                copy_chunk(residues + (place - dropped++), text.data + place + 1);
                newlines += byte == '\n';
            } else if (ends_sequence(byte)) {
                return (struct unwrapped){place, place - dropped, newlines, has_digits};
            } else {
                residues[place - dropped] = residue_of_sign(byte);
                has_digits |= ascii_is_digit(byte);
            }
        }
    }
    for (; at < text.length; at++) {
        const uint8_t byte = text.data[at];
        if (is_blank_or_break(byte)) {
            dropped++;
            newlines += byte == '\n';
        } else if (ends_sequence(byte)) {
            break;
        } else {
            residues[at - dropped] = ascii_is_letter(byte) ? byte : residue_of_sign(byte);
            has_digits |= ascii_is_digit(byte);
        }
    }
    return (struct unwrapped){at, at - dropped, newlines, has_digits};
}

static TARGET void translate(const uint8_t table[RESIDUE_VALUES], uint8_t *residues, size_t count) {
    uint8_t own[RESIDUE_VALUES]; /* which the stores below cannot change, so it is loaded once */
    memcpy(own, table, sizeof own);
    size_t at = 0;
#ifdef HAS_LOOK_UP
    for (; count - at >= WIDTH; at += WIDTH) {
        const vector seen = load(residues + at);
        const vector in_first_half = (vector)((seen & splat(16)) == splat(0));
        const vector entries = (look_up(own, seen & splat(15)) & in_first_half) |
                               (look_up(own + 16, seen & splat(15)) & ~in_first_half);
        memcpy(residues + at, &entries, sizeof entries);
    }
#endif
    UNROLL for (; at < count; at++) {
        residues[at] = own[residues[at] % RESIDUE_VALUES];
    }
}
